//! Decoders that crash, hang, flood, or leave things behind.

use std::fs;

use super::{OTHER_DECODERS, SFF_DECODER, Script, common::program::output_of, each};

/// The format with the fewest cases.
const FEW: &str = "--format pkg --count 0";

/// The right decoder, which first runs `code` for an empty entry.
fn on_empty_entry(code: &str) -> Script {
    let planted = format!("if size == 0:\n            {code}\n        line(\"entry\"");
    Script::with_faults(
        &format!("import os, time\n{OTHER_DECODERS}"),
        &[("line(\"entry\"", &planted)],
    )
}

#[test]
fn each_way_to_fail_is_told_apart_and_shrunk() {
    for (code, flags, kind) in [
        ("os.abort()", "", "crash"),
        ("sys.exit('panic: out of range')", "", "crash"),
        ("sys.exit('not supported')", "", "refusal"),
        ("while True: print('x' * 9999)", "", "flood"),
        ("time.sleep(9999)", "--timeout 3", "hang"),
    ] {
        let report = on_empty_entry(code).report(&format!("{FEW} {flags}"));
        let failures = &report["failures"];
        assert_eq!(
            (each(failures, "kind"), each(failures, "feature")),
            (vec![kind], vec!["empty-entry"])
        );
        assert!(failures[0]["size"].as_u64() < Some(60), "{failures}");
    }
}

#[test]
fn hostile_files_may_be_refused_but_must_not_crash() {
    let fault = (
        "byte = iter(data[4:]).__next__",
        "rest = iter(data[4:])\n    byte = lambda: (list(zip([0], rest)) or __import__('os').abort())[0][1]",
    );
    let script = Script::with_faults(SFF_DECODER, &[fault]);
    let report = script.report("--codec rle8 --sff-version 2.00 --count 0 --hostile");
    let [failure] = &report["failures"].as_array().unwrap()[..] else { panic!("{report}") };
    assert!(failure["kind"] == "crash" && failure["feature"] == "hostile-cut", "{failure}");
    assert!(failure["size"].as_u64() < Some(300) && failure["digest"].is_null());
    assert!(failure["cases"].as_array().unwrap().len() > 3);
    let rows = report["features"].as_array().unwrap().iter();
    assert!(
        rows.filter(|row| row["result"] != "passed")
            .all(|row| row["name"].to_string().contains("hostile"))
    );
}

#[test]
fn its_words_never_become_control_codes() {
    let script =
        Script::new("import os\nfor to in 1, 2: os.write(to, b'\\x1b[2J\\xff\\xc2\\x9b\\n')");
    let (status, table, _) = script.run(&format!("{FEW} -o out"));
    let account = fs::read_to_string(script.path("out/pkg-basic.txt")).unwrap();
    let json = script.run(&format!("{FEW} --json")).1;
    assert_eq!(status, 1);
    for text in [table, account, json] {
        assert!(text.contains("\\u001b[2J") && !text.contains(['\x1b', '\u{9b}']), "{text}");
    }
}

#[test]
fn arguments_pass_as_they_are() {
    let check = "import sys\nassert sys.argv[2:] == ['$HOME; *', '--in=' + sys.argv[1]]\n";
    let script = Script::new(&format!("{check}{OTHER_DECODERS}"));
    assert_eq!(output_of(&mut script.command(FEW, &["{}", "$HOME; *", "--in={}"])).0, 0);
}

#[test]
fn cases_that_there_is_no_time_for_are_counted() {
    let (_, out, err) =
        Script::new(OTHER_DECODERS).run("--format pkg --count 900 --time-limit 1e-9");
    assert!(out.ends_with(" not run\n") && err.contains("--time-limit"), "{out}{err}");
}

/// Each run leaves a child that holds the pipes, and a lock for as long as it lives.
#[cfg(unix)]
const FORKING: &str = "\
import fcntl, os, time
lock = open('lock', 'a')
fcntl.flock(lock, fcntl.LOCK_SH)
if os.fork() == 0:
    time.sleep(9999)
";

/// This would wait for good if a child were left.
#[cfg(unix)]
fn assert_nothing_is_left(script: &Script) {
    fs::File::open(script.path("lock")).unwrap().lock().unwrap();
    assert_eq!(fs::read_dir(script.path("tmp")).unwrap().count(), 0);
}

#[test]
#[cfg(unix)]
fn children_end_with_their_run() {
    let script = Script::new(&format!("{FORKING}{OTHER_DECODERS}"));
    fs::create_dir(script.path("tmp")).unwrap();
    assert_eq!(output_of(script.command(FEW, &["{}"]).env("TMPDIR", script.path("tmp"))).0, 0);
    assert_nothing_is_left(&script);
}

#[test]
#[cfg(unix)]
fn a_signal_ends_the_decoder_too() {
    use std::os::unix::process::ExitStatusExt;

    let script = Script::new(&format!("{FORKING}os.kill(os.getppid(), 15)\ntime.sleep(9999)"));
    fs::create_dir(script.path("tmp")).unwrap();
    let mut conform = script.command(&format!("{FEW} --threads 1"), &["{}"]);
    assert_eq!(conform.env("TMPDIR", script.path("tmp")).status().unwrap().signal(), Some(15));
    assert_nothing_is_left(&script);
}
