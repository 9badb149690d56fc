//! The cases as a folder, and the flags that choose them.

use std::{collections::BTreeSet, fs, path::Path};

use spritenom::{
    Asset, Format, Options,
    sff::{Codec, Sff, Version},
};

use super::common::{files_below, program::run};

/// The names and contents of what these flags write.
fn written(flags: &str) -> Vec<(String, Vec<u8>)> {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(run(folder.path(), &format!("conform -o . {flags}")).0, 0);
    let name = |path: &Path| path.strip_prefix(folder.path()).unwrap().to_str().unwrap().to_owned();
    let mut files: Vec<_> = files_below(folder.path())
        .iter()
        .map(|path| (name(path), fs::read(path).unwrap()))
        .collect();
    files.sort();
    files
}

#[test]
fn every_format_gets_cases_that_are_valid_without_a_warning() {
    let (files, mut formats, mut refused) = (written("--hostile --count 110"), BTreeSet::new(), 0);
    for (name, bytes) in &files {
        let Some(format) = Format::from_path(name) else { continue };
        let ours = Asset::open_with(bytes, &Options::new().strict(true).file_name(name));
        let ours = ours.and_then(|asset| asset.digest());
        let digest = files.iter().find(|file| file.0 == format!("{name}.digest"));
        assert_eq!(digest.is_none(), name.starts_with("hostile"), "{name}");
        match digest {
            Some((_, digest)) => assert_eq!(ours.unwrap().as_bytes(), digest, "{name}"),
            None => refused += usize::from(ours.is_err()),
        }
        formats.insert(format);
    }
    assert!(formats.len() == Format::ALL.len() - 1 && refused > 150, "{formats:?}, {refused}");
}

#[test]
fn the_seed_decides_the_random_cases_and_only_those() {
    let first = written("--format mif --seed 7 --count 5");
    assert_eq!(first, written("--format mif --seed 7 --count 5"));
    let more = written("--format mif --seed 7 --count 9");
    assert!(more.len() == first.len() + 8 && first.iter().all(|file| more.contains(file)));
    for (file, other) in first.iter().zip(written("--format mif --seed 8 --count 5")) {
        assert_eq!(*file != other, file.0.contains("random"), "{}", file.0);
    }
}

#[test]
fn codecs_and_versions_narrow_every_case() {
    for (flags, codec, version) in [
        ("--codec lz5 --sff-version 2.01", Codec::Lz5, Version::V201),
        ("--codec PNG32", Codec::Png32, Version::V201),
        ("--codec raw --sff-version 2.00", Codec::Raw, Version::V200),
        ("--sff-version 1.01", Codec::Pcx, Version::V101),
    ] {
        let files = written(&format!("{flags} --count 20"));
        assert!(
            files.len() > 80 && files.iter().any(|file| file.0.ends_with("link.sff")),
            "{flags}"
        );
        for (name, bytes) in files.iter().filter(|file| !file.0.ends_with(".digest")) {
            let sff = Sff::open(bytes).unwrap();
            assert!(
                sff.version() == version && sff.sprites().all(|it| it.codec() == Some(codec)),
                "{name}"
            );
        }
    }
}

#[test]
fn a_skipped_feature_is_in_no_case() {
    let has_link = |flags| {
        let files = written(flags);
        let mut all = files.iter().filter_map(|file| Sff::open(&file.1).ok());
        all.any(|sff| sff.sprites().any(|sprite| sprite.info().link.is_some()))
    };
    assert!(has_link("--format sff --count 30 --skip link"));
    assert!(!has_link("--format sff --count 30 --skip link,sff/v1-link"));
}

#[test]
fn wrong_usage_and_missing_things_have_their_statuses() {
    let folder = tempfile::tempdir().unwrap();
    for (flags, status) in [
        ("", 2),
        ("-o out --format def", 2),
        ("-o out --format mif --codec lz5", 2),
        ("-o out --codec lz5 --sff-version 1.01", 2),
        ("-o out --format mif --skip lz5", 2),
        ("-o out --files .", 2),
        ("--timeout 0 -- decoder", 2),
        ("-o out -- ./no-such-decoder {}", 4),
        ("-o out --files missing -- decoder", 4),
    ] {
        let (found, out, err) = run(folder.path(), &format!("conform {flags}"));
        assert!(found == status && out.is_empty() && err.starts_with("error: "), "{flags}: {err}");
    }
    assert!(!folder.path().join("out").exists());
}

#[test]
fn nothing_is_replaced_without_force() {
    let folder = tempfile::tempdir().unwrap();
    let kept = folder.path().join("pkg-basic.pkg");
    fs::write(&kept, "mine").unwrap();
    let line = "conform --format pkg --count 0 -o .";
    // That is found out before the decoder is looked for.
    for line in [line, &format!("{line} -- ./no-such-decoder")] {
        let (status, _, err) = run(folder.path(), line);
        assert!(status == 4 && err.contains("--force"), "{err}");
    }
    assert_eq!((fs::read(&kept).unwrap(), files_below(folder.path()).len()), (b"mine".into(), 1));
    assert_eq!(run(folder.path(), &format!("{line} --force")).0, 0);
    assert_eq!(spritenom::detect(&fs::read(&kept).unwrap()).unwrap(), Format::Pkg);
}
