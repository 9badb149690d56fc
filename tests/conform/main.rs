//! `spritenom conform`, on decoders in Python: right ones, faulty ones and unruly ones.

#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;

mod faults;
mod suite;
mod unruly;

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
    sync::LazyLock,
};

use common::program::{Ran, command, output_of};
use serde_json::Value;
use tempfile::TempDir;

const SFF_DECODER: &str = include_str!("../../docs/examples/sff_digest.py");
const OTHER_DECODERS: &str = include_str!("others.py");

/// The interpreter itself, as a version manager's launcher would take most of each run.
static PYTHON: LazyLock<String> = LazyLock::new(|| {
    let name = if cfg!(windows) { "python" } else { "python3" };
    let (_, path, _) =
        output_of(Command::new(name).args(["-c", "import sys; print(sys.executable)"]));
    path.trim().to_owned()
});

/// A decoder in a folder of its own.
struct Script(TempDir);

impl Script {
    fn new(source: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("decoder.py"), source).unwrap();
        Self(folder)
    }

    /// With each piece of `source` replaced.
    fn with_faults(source: &str, faults: &[(&str, &str)]) -> Self {
        Self::new(&faults.iter().fold(source.to_owned(), |source, (right, wrong)| {
            assert!(source.contains(right), "{right}");
            source.replace(right, wrong)
        }))
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    /// No limit on time is near enough to matter on a busy machine, unless `flags` sets one.
    fn command(&self, flags: &str, arguments: &[&str]) -> Command {
        let limits = ["--timeout", "--time-limit"].map(|flag| match flags.contains(flag) {
            true => String::new(),
            false => format!("{flag} 900"),
        });
        let mut command =
            command(self.0.path(), &format!("conform {flags} {} --", limits.join(" ")));
        command.args([&PYTHON, "-I", "-S", "decoder.py"]).args(arguments);
        command
    }

    fn run(&self, flags: &str) -> Ran {
        output_of(&mut self.command(flags, &["{}"]))
    }

    /// The summary, whose `ok` must agree with the status. Failures go to `out`.
    fn report(&self, flags: &str) -> Value {
        let (status, out, err) = self.run(&format!("{flags} --json -o out"));
        let report: Value =
            serde_json::from_str(&out).unwrap_or_else(|_| panic!("{status}: {err}"));
        assert_eq!(status, i32::from(report["ok"] == false), "{err}");
        report
    }
}

/// A field of each item of a list.
fn each<'a>(list: &'a Value, field: &str) -> Vec<&'a str> {
    list.as_array().unwrap().iter().map(|item| item[field].as_str().unwrap()).collect()
}

fn assert_all_passed(report: &Value, fewest: u64) {
    assert_eq!(each(&report["failures"], "message"), [""; 0]);
    assert!(each(&report["features"], "result").iter().all(|&result| result == "passed"));
    assert!(report["passed"].as_u64().unwrap() >= fewest && report["not_run"] == 0, "{report}");
}

#[test]
fn the_example_decoder_passes() {
    let script = Script::new(SFF_DECODER);
    assert_all_passed(&script.report("--format sff --count 60 --seed 7 --hostile"), 250);
    assert!(!script.path("out").exists());
}

#[test]
fn the_manuals_adapter_passes() {
    let page = include_str!("../../docs/conform.md");
    let adapter = page.split("```python").nth(1).unwrap().split("```").next().unwrap();
    let script = Script::new(&format!("import sys; sys.path.append('.'){adapter}"));
    fs::write(script.path("sff_digest.py"), SFF_DECODER).unwrap();
    assert_all_passed(&script.report("--codec png24 --count 0"), 20);
}

#[test]
fn decoders_of_the_other_formats_pass() {
    let flags = "--format msf,asf,mpc,shd,mif,pkg,mpbin,animate,air --skip msf/zstd --count 54";
    assert_all_passed(&Script::new(OTHER_DECODERS).report(flags), 250);
}

#[test]
fn without_a_placeholder_the_file_is_on_standard_input() {
    let line = "conform --format h5animate,msf,mif --count 20 --timeout 900 --";
    let mut conform = command(Path::new("."), line);
    let (status, out, _) =
        output_of(conform.args([env!("CARGO_BIN_EXE_spritenom"), "digest", "-"]));
    let row = out.lines().find(|line| line.starts_with("msf/zstd ")).unwrap();
    assert!(status == 0 && row.ends_with(" 0  passed") && out.ends_with(" 0 failed\n"), "{out}");
}
