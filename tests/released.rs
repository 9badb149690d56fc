//! The two promises, against what earlier releases left.
//!
//! `SPRITENOM_RELEASED` names a folder with one folder a release: `written/` has files and
//! extracted folders with their digests, and `commands.json` has flags and command lines, which
//! read `corpus/`. `.ci/released` also builds each release's `client.rs`.

#![cfg(feature = "cli")]

mod common;

use std::{
    env, fs,
    path::{Path, PathBuf},
};

use common::{
    program::{command, output_of, run},
    *,
};
use serde_json::{Value, json};
use spritenom::{
    Options,
    convert::{Settings, pack},
};

fn releases() -> Vec<PathBuf> {
    let Some(root) = env::var_os("SPRITENOM_RELEASED") else { return Vec::new() };
    let releases: Vec<_> = fs::read_dir(root).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!releases.is_empty());
    releases
}

/// Where `now` lacks or has changed something of `then`. Fields may be added, and words for people
/// may change.
fn broken(then: &Value, now: &Value, place: &str) -> Option<String> {
    match (then, now) {
        (Value::Object(then), Value::Object(now)) => then.iter().find_map(|(key, then)| {
            let place = format!("{place}.{key}");
            match (then, now.get(key)) {
                (_, None) => Some(format!("{place} is gone")),
                (Value::String(_), Some(Value::String(_)))
                    if ["message", "expected", "found", "note", "error"].contains(&&**key) =>
                {
                    None
                }
                (_, Some(now)) => broken(then, now, &place),
            }
        }),
        (Value::Array(then), Value::Array(now)) if then.len() == now.len() => {
            let mut pairs = then.iter().zip(now).enumerate();
            pairs.find_map(|(at, (then, now))| broken(then, now, &format!("{place}[{at}]")))
        }
        _ => (then != now).then(|| format!("{place} was {then}, and is {now}")),
    }
}

#[test]
fn only_new_fields_and_new_words_are_no_break() {
    let then = json!({ "files": [{ "ok": true, "message": "so" }] });
    let is_broken = |now| broken(&then, &now, "").is_some();
    assert!(!is_broken(json!({ "files": [{ "ok": true, "message": "thus", "new": 1 }] })));
    assert!(is_broken(json!({ "files": [{ "ok": false, "message": "so" }] })));
    assert!(is_broken(json!({ "files": [{ "ok": true }] })));
    assert!(is_broken(json!({ "files": [] })));
}

#[test]
fn what_a_release_wrote_opens_whole() {
    for release in releases() {
        let written = digested(&release.join("written"));
        assert!(!written.is_empty());
        for (path, expected) in written {
            let bytes = match path.is_dir() {
                true => pack(&path, &Options::new(), &Settings::new()).unwrap().into_bytes(),
                false => fs::read(&path).unwrap(),
            };
            assert_eq!(digest(&bytes), expected, "{}", path.display());
        }
    }
}

fn replay(release: &Path, case: &Value) {
    let (line, scratch) = (case["line"].as_str().unwrap(), tempfile::tempdir().unwrap());
    let arguments = line.split(' ').map(|word| match word.starts_with("OUT") {
        true => scratch.path().join(word),
        false => word.into(),
    });
    let (status, out, error) = output_of(command(release, "").args(arguments));
    assert_eq!(Some(status.into()), case["status"].as_i64(), "{line}: {error}");
    if !case["json"].is_null() {
        assert_eq!(broken(&case["json"], &serde_json::from_str(&out).unwrap(), ""), None, "{line}");
    }
}

#[test]
fn a_releases_command_lines_still_work() {
    for release in releases() {
        let promised: Value =
            serde_json::from_slice(&fs::read(release.join("commands.json")).unwrap()).unwrap();
        for (name, flags) in promised["flags"].as_object().unwrap() {
            let help = run(&release, &format!("{name} --help")).1;
            for flag in flags.as_array().unwrap() {
                assert!(help.split([' ', '\n']).any(|word| word == flag), "{name} has lost {flag}");
            }
        }
        promised["commands"].as_array().unwrap().iter().for_each(|case| replay(&release, case));
    }
}
