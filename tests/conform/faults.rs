//! Planted faults are caught, named, shrunk, and reported once.

use std::{fs, process::Command};

use serde_json::Value;
use spritenom::{Asset, Options};

use super::{OTHER_DECODERS, PYTHON, SFF_DECODER, Script, common::corpus, each};

const RECYCLED: (&str, &str) =
    ("(recycled << 2 | first >> 6) & 0xFF", "recycled >> 2 | first & 0xC0");
const OVERLAP: (&str, &str) = (
    "for _ in range(length):\n            out.append(out[-distance])",
    "out += out[-distance:][:length].ljust(length, b'\\0')",
);
const FAR: (&str, &str) = ("(first << 2 | byte()) + 1", "byte() + 1");

fn text(script: &Script, failure: &Value, field: &str) -> String {
    fs::read_to_string(script.path(failure[field].as_str().unwrap())).unwrap()
}

/// The decoder must fail for just these features, each on a valid file of at most `most` bytes
/// that it does get wrong.
fn assert_caught(script: &Script, flags: &str, features: &[&str], most: usize) -> Value {
    let report = script.report(flags);
    assert_eq!(each(&report["failures"], "feature"), features, "{}", report["failures"]);
    let rows = report["features"].as_array().unwrap().iter();
    let failed = rows.filter(|row| row["result"] == "failed" && row["name"] != "real-files");
    assert_eq!(failed.count(), features.len());
    for failure in report["failures"].as_array().unwrap() {
        let path = script.path(failure["file"].as_str().unwrap());
        let (bytes, digest) = (fs::read(&path).unwrap(), text(script, failure, "digest"));
        assert!(bytes.len() <= most && failure["size"] == bytes.len(), "{failure}");
        let asset =
            Asset::open_with(&bytes, &Options::new().strict(true).file_name(&path)).unwrap();
        assert_eq!(asset.digest().unwrap(), digest);
        assert_eq!(failure["picture"].is_null(), asset.image_count() == 0);
        let again =
            Command::new(&*PYTHON).arg(script.path("decoder.py")).arg(path).output().unwrap();
        assert_ne!(String::from_utf8_lossy(&again.stdout).replace('\r', ""), digest);
    }
    report
}

#[test]
fn three_faults_in_one_codec_are_told_apart() {
    let script = Script::with_faults(SFF_DECODER, &[RECYCLED, OVERLAP, FAR]);
    let features = ["lz5-far-copy", "lz5-overlap", "lz5-recycled-bits"];
    let report = assert_caught(&script, "--codec lz5 --count 40", &features, 300);
    let overlap = &report["failures"][1];
    assert!(overlap["cases"].as_array().unwrap().len() > 1);
    assert!(overlap["kind"] == "wrong" && overlap["line"] == 1 && overlap["field"] == "crc");

    let account = text(&script, overlap, "account");
    let packets: Vec<_> = account.lines().filter(|line| line.contains("  pixel ")).collect();
    assert!(account.contains("field crc") && packets.len() <= 3, "{account}");
    assert!(packets.iter().any(|line| line.contains("short copy of 2 from 1 back")), "{account}");

    let picture = fs::read(script.path(overlap["picture"].as_str().unwrap())).unwrap();
    let mut reader = png::Decoder::new(std::io::Cursor::new(picture)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    assert_eq!(overlap["expected"], format!("{:08x}", crc32fast::hash(&pixels)));
}

#[test]
fn a_fault_that_codecs_and_versions_share_is_one_cause() {
    let faults = [("<4H2hH2B2I2H", "<6HH2B2I2H"), ("<IIhhHHHB", "<II5HB")];
    let script = Script::with_faults(SFF_DECODER, &faults);
    let report = assert_caught(&script, "--codec rle5,pcx --count 30", &["negative-axis"], 300);
    assert_eq!(report["failures"][0]["expected"], "1");
    assert_eq!(report["failures"][0]["found"], "-65535");
}

#[test]
fn faults_of_the_containers_are_caught() {
    let faults = [
        ("palettes[named] if", "palettes[named if length else 0] if"),
        ("(tdata if flags & 1 else ldata)", "ldata"),
        ("range(0, len(stored), stride or 1)", "range(0, width * planes * height, width or 1)"),
    ];
    let features = ["link-own-palette", "tdata", "pcx-padded-rows"];
    // Version 1 cannot do without its 768 bytes of colours.
    assert_caught(
        &Script::with_faults(SFF_DECODER, &faults),
        "--codec rle8,pcx --count 0",
        &features,
        1000,
    );
}

#[test]
fn a_fault_that_no_fixed_case_shows_is_found_by_chance() {
    let script = Script::with_faults(SFF_DECODER, &[("* (run + 1)", "* (run + 1 - (run == 4))")]);
    assert_eq!(script.report("--codec rle5 --count 0")["ok"], true);
    let report = script.report("--codec rle5 --count 30 --seed 1 --threads 2");
    let [failure] = &report["failures"].as_array().unwrap()[..] else { panic!("{report}") };
    let account = text(&script, failure, "account");
    assert!(failure["size"].as_u64() < Some(300) && account.contains(": run of 5,"), "{account}");
}

#[test]
fn a_real_file_is_shrunk_too() {
    let fault = ("place = (width", "x += group == 9000\n        place = (width");
    let script = Script::with_faults(SFF_DECODER, &[fault]);
    fs::create_dir(script.path("real")).unwrap();
    for name in ["sff/robot_v1.sff", "mif/flame.mif", "refused/short_lz5.sff"] {
        fs::copy(corpus(name), script.path("real").join(name.split_once('/').unwrap().1)).unwrap();
    }
    let report =
        assert_caught(&script, "--sff-version 1.01 --count 0 --files real", &["large-name"], 1000);
    assert_eq!(report["failed"], 1);
    assert!(report["failures"][0]["cases"][0].as_str().unwrap().ends_with("robot_v1.sff"));
}

#[test]
fn faults_in_the_other_formats_are_caught() {
    let faults = [
        ("(2000 + fps) // (2 * fps)", "1000 // fps"),
        ("coding != 6 and run > 0x80", "coding != 6 and run >= 0x80"),
        ("place += word()", "place += word() & ~1"),
        ("if \"DEFAULT\" in text:", "if True:"),
    ];
    let script = Script::with_faults(OTHER_DECODERS, &faults);
    let features = ["rounded-delay", "long-run", "delta-inside-pixel", "boxes-for-one-element"];
    assert_caught(
        &script,
        "--format msf,mpc,mif,air --skip zstd,delta-alpha --count 12",
        &features,
        400,
    );
}
