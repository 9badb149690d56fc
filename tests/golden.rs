//! Every file with a `.digest` sidecar gives it, and every refused file its exit code: in
//! `corpus/`, and in the folder that `SPRITENOM_SAMPLES` names.

#![cfg(feature = "cli")]

mod common;

use std::{
    fs::{self, File},
    path::{Path, PathBuf},
    process::{Command, Output},
};

use common::{corpus, digested, stream};
use spritenom::{Format, Options};

fn folders() -> Vec<PathBuf> {
    [corpus("")]
        .into_iter()
        .chain(
            std::env::var_os("SPRITENOM_SAMPLES")
                .filter(|path| !path.is_empty())
                .map(PathBuf::from),
        )
        .collect()
}

/// Runs a command on a file, both by name and through standard input.
fn by_name_and_piped(command: &str, path: &Path) -> [Output; 2] {
    let program = || Command::new(env!("CARGO_BIN_EXE_spritenom"));
    let mut piped = program();
    piped.args([command, "-"]).stdin(File::open(path).unwrap());
    // A MIF with an odd header is known by its name alone, which a pipe does not have.
    if Format::from_path(path) == Some(Format::Mif)
        && spritenom::detect(&fs::read(path).unwrap()).is_err()
    {
        piped.args(["--format", "mif"]);
    }
    [program().arg(command).arg(path).output().unwrap(), piped.output().unwrap()]
}

#[test]
fn valid_files_give_their_digests() {
    for folder in folders() {
        let files = digested(&folder);
        assert!(!files.is_empty(), "no digests in {}", folder.display());
        for (path, expected) in files {
            for output in by_name_and_piped("digest", &path) {
                assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
                assert!(
                    output.stdout == expected.as_bytes(),
                    "{} has another digest",
                    path.display()
                );
            }
        }
    }
}

#[test]
fn refused_files_give_their_exit_codes() {
    for folder in folders()
        .iter()
        .map(|folder| folder.join("refused"))
        .filter(|folder| folder.exists() || folder.starts_with(corpus("")))
    {
        for line in fs::read_to_string(folder.join("expected.tsv")).unwrap().lines() {
            let (name, allowed) = line.split_once('\t').unwrap();
            let path = folder.join(name);
            let [named, piped] =
                by_name_and_piped("check", &path).map(|output| output.status.code().unwrap());
            assert!(
                allowed.split(',').any(|code| code.parse() == Ok(named)),
                "{name} gave {named}, not {allowed}"
            );
            assert_eq!(piped, named, "{name}");
            let file = fs::read(&path).unwrap();
            let used = allocation_counter::measure(|| {
                stream::check_with(&file, &Options::new().file_name(name))
            });
            assert!(used.bytes_max < 16 << 20, "{name} took {} bytes", used.bytes_max);
        }
    }
}
