//! Each module imports only from the layers above it, by that layer's own path.

mod common;

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

/// From the top. A folder may use itself and those before it.
const LAYERS: &[&str] = &[
    "model",
    "kernel",
    "source",
    "nested",
    "frames",
    "format",
    "asset",
    "stream",
    "character",
    "tools/tally",
    "tools/compare",
    "tools/convert",
    "tools/manifest",
    "tools/extract",
    "tools/pack",
    "tools/export",
    "tools/image",
    "arbitrary",
    "tools/conform",
];
/// The reference decoders share no code with the others, and name only their types.
const REFERENCE_MAY_USE: &[&str] = &["reference", "kernel", "model"];
/// Other people's codecs, which only `nested` calls.
const FOREIGN: &[&str] = &["png", "image_webp", "webp", "zlib_rs", "zstd", "rawzip"];
const FOREIGN_JSON: &[&str] = &["from_str", "from_slice", "from_reader", "Deserializer"];

type Item = Vec<String>;

/// The code of a file, without comments and unit tests, as words and marks.
fn tokens(text: &str) -> Vec<&str> {
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = code.lines().map(|line| line.split("//").next().unwrap());
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let pieces = lines.flat_map(|line| line.split_inclusive(move |character| !is_word(character)));
    let split = pieces.flat_map(|piece| {
        <[_; 2]>::from(piece.split_at(piece.trim_end_matches(|it| !is_word(it)).len()))
    });
    split.filter(|token| !token.trim().is_empty()).collect()
}

/// Every path of the tree that `tokens` starts with, such as `a::{b, c::d}`.
fn paths(tokens: &mut &[&str], mut prefix: Item, found: &mut Vec<Item>) {
    loop {
        match *tokens {
            ["{", rest @ ..] => {
                *tokens = rest;
                while tokens[0] != "}" {
                    paths(tokens, prefix.clone(), found);
                    *tokens =
                        &tokens[tokens.iter().position(|it| [",", "}"].contains(it)).unwrap()..];
                    *tokens = tokens.strip_prefix(&[","]).unwrap_or(tokens);
                }
                *tokens = &tokens[1..];
                return;
            }
            [name, ":", ":", rest @ ..] => (_, *tokens) = (prefix.push(name.to_string()), rest),
            _ => return found.push([prefix, vec![tokens[0].to_owned()]].concat()),
        }
    }
}

/// What a file at `module` names: our own items from the crate's root, and other crates' in `use`.
fn named(module: &[String], text: &str) -> [Vec<Item>; 2] {
    let (tokens, mut ours, mut others) = (tokens(text), Vec::new(), Vec::new());
    for at in 1..tokens.len() {
        match tokens[at - 1..] {
            [before, "crate" | "super", ":", ":", ..] if ![":", "in"].contains(&before) => {
                paths(&mut &tokens[at..], Vec::new(), &mut ours)
            }
            ["use", ..] | [_, "serde_json" | "zlib_rs" | "image_webp", ":", ":", ..] => {
                paths(&mut &tokens[at..], Vec::new(), &mut others)
            }
            _ => {}
        }
    }
    let from_root = |path: Item| match path.iter().take_while(|name| *name == "super").count() {
        0 => path[1..].to_vec(),
        up => [&module[..module.len().saturating_sub(up)], &path[up..]].concat(),
    };
    [ours.into_iter().map(from_root).collect(), others]
}

fn layer(path: &[String]) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.split('/').eq(path.iter().take(layer.split('/').count())))
}

/// What is wrong with the imports of the library's file at `module`.
fn faults(module: &[String], text: &str) -> Vec<String> {
    let [ours, others] = named(module, text);
    let format_of = |path: &[String]| {
        let name = path.get(1).filter(|_| path[0] == "format")?;
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("src/format")
            .join(name)
            .is_dir()
            .then(|| name.clone())
    };
    let is_allowed = |path: &Item| match (layer(module), layer(path)) {
        _ if module[0] == "reference" => REFERENCE_MAY_USE.contains(&&*path[0]),
        (Some(own), Some(used)) => {
            used <= own
                && (module[0] != "format"
                    || format_of(path).is_none_or(|it| Some(it) == format_of(module)))
        }
        _ => false,
    };
    let is_foreign = |path: &Item| {
        FOREIGN.contains(&&*path[0]) || path[0] == "serde_json" && FOREIGN_JSON.contains(&&*path[1])
    };
    let wrong = ours.into_iter().filter(|path| !is_allowed(path));
    let foreign = others.into_iter().filter(|path| module[0] != "nested" && is_foreign(path));
    wrong
        .chain(foreign)
        .map(|path| format!("{} uses {}", module.join("::"), path.join("::")))
        .collect()
}

/// Each file below `folder` as its module and its text.
fn modules(folder: &str) -> Vec<(Item, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let module = |path: &Path| -> Item {
        let names = path.strip_prefix(&root).unwrap().with_extension("");
        names
            .iter()
            .map(|name| name.to_str().unwrap().to_owned())
            .filter(|name| name != "mod")
            .collect()
    };
    // The JavaScript package is a crate of its own.
    common::files_below(&root)
        .iter()
        .filter(|path| !path.starts_with(root.join("web")))
        .map(|path| (module(path), fs::read_to_string(path).unwrap()))
        .collect()
}

#[test]
fn no_import_goes_the_wrong_way() {
    let library =
        modules("src").into_iter().filter(|(module, _)| !["lib", "bin"].contains(&&*module[0]));
    let wrong: Vec<_> = library.flat_map(|(module, text)| faults(&module, &text)).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn wrong_imports_are_seen() {
    let module = ["format", "sff", "view"].map(String::from);
    for (text, is_wrong) in [
        ("use crate::{model::{Error, Result}, format::{View, sff::Codec}};", false),
        ("use super::grammar; // crate::asset::Asset", false),
        ("use crate::{model::Error, Palette};", true),
        ("use crate::{model::Error, asset::{self as any}};", true),
        ("use super::super::msf::Msf;", true),
        ("fn f() { crate::tools::export::f() }", true),
        ("use png::Decoder;", true),
        ("fn f() { serde_json::from_str(text) }", true),
    ] {
        assert_eq!(faults(&module, text).len(), usize::from(is_wrong), "{text}");
    }
}

/// In these folders even the files import one way.
#[test]
fn files_make_no_circle() {
    for (root, folder) in
        [("src/bin/spritenom", &[][..]), ("src", &["tools".to_owned(), "export".to_owned()])]
    {
        let mut uses: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for (module, text) in modules(root).iter().filter(|(module, _)| module.starts_with(folder))
        {
            let Some(own) = module.get(folder.len()) else { continue };
            let [ours, _] = named(module, text);
            let used = ours.iter().filter_map(|path| path.strip_prefix(folder)?.first());
            uses.entry(own.clone()).or_default().extend(used.filter(|it| *it != own).cloned());
        }
        while let Some(leaf) =
            uses.keys().find(|it| uses[*it].iter().all(|used| !uses.contains_key(used))).cloned()
        {
            uses.remove(&leaf);
        }
        assert!(uses.is_empty(), "{uses:#?}");
    }
}
