//! The command line's contract, for the commands that only read.

#![cfg(feature = "cli")]

mod common;

use std::{
    fs::{self, File},
    process::{Command, Stdio},
};

use common::{program::output_of, *};
use serde_json::{Value, json};

fn program(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_spritenom"));
    command.args(arguments).current_dir(corpus(""));
    command
}

fn run(arguments: &[&str]) -> (i32, String, String) {
    output_of(&mut program(arguments))
}

fn json_of(arguments: &[&str]) -> Value {
    serde_json::from_str(&run(arguments).1).unwrap()
}

#[test]
fn exit_codes_follow_the_contract() {
    for command in ["info", "check", "digest"] {
        let code = |arguments: &[&str]| run(&[&[command], arguments].concat()).0;
        assert_eq!(code(&["sff/robot.sff"]), 0);
        assert_eq!(code(&["README.md"]), 1);
        assert_eq!(code(&["sff/robot.sff", "--format", "ASF", "--max-frames", "1T"]), 1);
        assert_eq!(
            [
                code(&[]),
                code(&["sff/robot.sff", "--format", "bmp"]),
                code(&["sff/robot.sff", "--max-input", "many"])
            ],
            [2; 3]
        );
        assert_eq!(
            [
                code(&["sff/robot.sff", "--max-input", "1KiB"]),
                code(&["sff/robot.sff", "--max-total-pixels", "9"])
            ],
            [3; 2]
        );
        assert_eq!(code(&["missing.sff"]), 4);
    }
    assert_eq!(
        run(&["check", "sff/robot.sff", "refused/short_lz5.sff", "refused/huge_sprite.sff"]).0,
        3
    );
    assert_eq!(run(&["digest", "mif/flame.mif", "--act", "sff/robot_red.act"]).0, 2);
}

#[test]
fn check_walks_folders_and_skips_what_is_no_sprite_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("deeper")).unwrap();
    let files = [
        ("deeper/UPLOAD", read("mif/flame.mif")),
        ("a.dat", read("sff/robot.sff")),
        ("b.MSF", b"junk".to_vec()),
        ("c.json", b"{}".to_vec()),
    ];
    files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
    #[cfg(unix)]
    std::os::unix::fs::symlink(folder.path(), folder.path().join("loop")).unwrap();
    let report = json_of(&["check", "--json", folder.path().to_str().unwrap()]);
    assert_eq!([&report["passed"], &report["failed"], &report["skipped"]], [2, 1, 1]);
    let formats: Vec<_> =
        report["files"].as_array().unwrap().iter().map(|file| file["format"].as_str()).collect();
    assert_eq!(formats, [Some("sff"), None, Some("mif")]);
}

#[test]
fn check_reports_errors_as_json() {
    let report = json_of(&["check", "--json", "refused/delta_first.mif"]);
    let (file, error) = (&report["files"][0], &report["files"][0]["error"]);
    assert_eq!(json!([file["ok"], file["status"], file["format"]]), json!([false, 1, "mif"]));
    assert_eq!(
        json!([error["code"], error["kind"], error["offset"], error["frame"], error["found"]]),
        json!(["bad_field", "malformed", 20, 0, "1"])
    );
}

#[test]
fn warnings_go_to_standard_error_and_strict_makes_them_errors() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("short.asf");
    fs::write(&path, miu::asf((2, 1), &[1, 0])).unwrap();
    let (code, results, notes) = run(&["check", path.to_str().unwrap()]);
    assert!(
        code == 0 && results.ends_with("ok (asf, 1 picture)\n") && notes.contains("short_runs"),
        "{results}{notes}"
    );
    assert_eq!(
        json_of(&["check", "--json", path.to_str().unwrap()])["files"][0]["warnings"][0]["code"],
        "short_runs"
    );
    assert_eq!(run(&["check", "--strict", path.to_str().unwrap()]).0, 1);
}

#[test]
fn info_describes_every_format_alike_from_a_file_and_a_pipe() {
    for (path, digest) in digested(&corpus("")) {
        let info = json_of(&["info", "--json", path.to_str().unwrap()]);
        assert_eq!(info["format"], path.extension().unwrap().to_str().unwrap());
        for (list, line) in
            [("images", "image"), ("steps", "step"), ("tracks", "track"), ("entries", "entry")]
        {
            assert_eq!(
                info[list].as_array().map_or(0, Vec::len),
                digest.lines().filter(|row| row.starts_with(line)).count()
            );
        }
        let piped = output_of(program(&["info", "-"]).stdin(File::open(&path).unwrap()));
        assert_eq!(piped, run(&["info", path.to_str().unwrap()]));
    }
    let sprite = &json_of(&["info", "--json", "sff/robot_lz5.sff"])["images"][0];
    assert_eq!(
        json!([sprite["name"], sprite["codec"], sprite["link"]]),
        json!(["0,0", "lz5", null])
    );
}

#[test]
fn options_reach_the_decoder() {
    let differs = |file: &str, flags: &[&str]| {
        let (code, digest, _) = run(&[&["digest", file], flags].concat());
        code == 0 && digest != run(&["digest", file]).1
    };
    assert!(differs("sff/robot.sff", &["--act", "sff/robot_red.act"]));
    assert!(differs("sff/robot_v1_quirks.sff", &["--shared-palette", "previous"]));
    assert!(differs("mpc/tree.mpc", &["--shadow", "mpc/tree.shd"]));
    assert!(differs("h5animate/sparkle_no_cells.h5animate", &["--cell-height", "1"]));
    assert!(differs("animate/sparkle.animate", &["--sound-keys-from-zero"]));
}

#[test]
fn names_never_become_control_codes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.mpbin");
    fs::write(&path, mpbin(&[("\x1b[2J\u{9b}\n\u{202e}".as_bytes(), &[])])).unwrap();
    for flags in [&[][..], &["--json"]] {
        let shown = run(&[&["info", path.to_str().unwrap()], flags].concat()).1;
        assert!(
            shown.contains("\\u001b[2J\\u009b") && !shown.contains(['\x1b', '\u{9b}', '\u{202e}']),
            "{shown}"
        );
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    for command in ["info", "check", "digest"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(
            output_of(program(&[command, "sff/robot.sff"]).stdout(Stdio::from(writer))),
            (0, String::new(), String::new())
        );
    }
}

#[test]
fn help_has_examples_and_completions_exist() {
    for command in [
        "info",
        "check",
        "digest",
        "extract",
        "pack",
        "convert",
        "render",
        "atlas",
        "diff",
        "conform",
        "completions",
    ] {
        assert!(
            run(&[command, "--help"]).1.contains(&format!("  spritenom {command} ")),
            "{command}"
        );
    }
    assert!(run(&["completions", "bash"]).1.contains("--max-frame-pixels"));
}
