//! The program, on a DEF or a ZIP in place of an SFF.

use std::{fs::File, path::Path, process::Command};

use serde_json::{Value, json};

use super::*;

/// A copy of Bolt's folder, to run in.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        let (source, folder) = (common::corpus("character"), Self(tempfile::tempdir().unwrap()));
        for path in common::files_below(&source) {
            folder.write(path.strip_prefix(&source).unwrap(), fs::read(&path).unwrap());
        }
        folder
    }

    fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    /// The status, standard output and standard error. ` < FILE` may end the line.
    fn run(&self, line: &str) -> (i32, String, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_spritenom"));
        let (arguments, piped) = line.split_once(" < ").map_or((line, None), |(a, b)| (a, Some(b)));
        if let Some(name) = piped {
            command.stdin(File::open(self.0.path().join(name)).unwrap());
        }
        let output =
            command.args(arguments.split(' ')).current_dir(self.0.path()).output().unwrap();
        let [out, errors] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        (output.status.code().unwrap(), out, errors)
    }

    #[track_caller]
    fn ok(&self, line: &str) -> String {
        let (status, out, errors) = self.run(line);
        assert_eq!(status, 0, "{line}: {errors}");
        out
    }

    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.run(line).1).unwrap()
    }
}

#[test]
fn every_command_shows_the_default_colours() {
    let folder = Folder::new();
    let gold = folder.ok("digest bolt.sff --act colours/gold.act");
    assert_ne!(gold, folder.ok("digest bolt.sff"));
    folder.write("BOLT.DEF", folder.read("bolt.def"));
    folder.write("keys.txt", folder.read("bolt.def"));
    folder.write("upload", folder.read("bolt.zip"));
    for input in
        ["bolt.def", "BOLT.DEF", "keys.txt --format def", "bolt.zip", "upload", "- < bolt.zip"]
    {
        assert_eq!(folder.ok(&format!("digest {input}")), gold, "{input}");
    }
    let red = folder.ok("digest bolt.sff --act colours/red.act");
    assert_eq!(folder.ok("digest bolt.zip --palette 3"), red);
    assert_eq!(folder.ok("digest bolt.def --act colours/red.act"), red);

    folder.ok("extract bolt.zip -o pictures");
    folder.ok("pack pictures -o packed.sff");
    folder.ok("diff packed.sff bolt.def");
    assert_eq!(folder.run("diff bolt.sff bolt.zip").0, 1);
    folder.ok("render bolt.zip -o a.png");
    folder.ok("render bolt.sff --act colours/gold.act -o b.png");
    assert_eq!(folder.read("a.png"), folder.read("b.png"));
}

#[test]
fn info_lists_the_characters() {
    let folder = Folder::new();
    for (input, format, top) in [("bolt.def", "def", ""), ("bolt.zip", "zip", "bolt/")] {
        let info = folder.json(&format!("info {input} --json"));
        let [def, sff, air, act] = ["bolt.def", "bolt.sff", "bolt.air", "colours/gold.act"]
            .map(|name| format!("{top}{name}"));
        let expected = json!([{
            "def": def, "name": "Bolt", "display_name": "Bolt the Boxer", "author": "spritenom",
            "sff": sff, "air": air, "palette": act, "palette_number": 2, "palette_numbers": [1, 2, 3],
            "actions": 6, "missing_sprites": 1,
        }]);
        assert_eq!([&info["format"], &info["characters"]], [&json!(format), &expected]);
        assert_eq!(info["images"], folder.json("info bolt.sff --json")["images"]);
        assert!(folder.ok(&format!("info {input}")).contains("Bolt the Boxer"));
    }
    let expected =
        json!({ "index": 2, "number": 180, "elements": 3, "loop_start": 1, "ticks": 40 });
    assert_eq!(folder.json("info bolt.air --json")["actions"][2], expected);
    assert_eq!(folder.json("info - --json --format def < bolt.def")["kind"], "character");
}

#[test]
fn an_air_is_known_by_its_name_or_by_the_flag() {
    let folder = Folder::new();
    let expected = String::from_utf8(folder.read("bolt.air.digest")).unwrap();
    assert_eq!(
        [folder.ok("digest bolt.air"), folder.ok("digest - --format air < bolt.air")],
        [&*expected; 2]
    );
    assert_eq!(folder.run("digest - < bolt.air").0, 1);
    for line in [
        "render bolt.air -o a.gif",
        "extract bolt.air -o a",
        "convert bolt.air a.msf",
        "diff bolt.air bolt.air",
    ] {
        let (status, _, errors) = folder.run(line);
        assert!(status == 2 && errors.contains("DEF or ZIP"), "{line}: {errors}");
    }
}

#[test]
fn one_of_several_characters_is_picked() {
    let folder = Folder::new();
    let mut entries = whole("x/", FILES);
    entries.extend([
        zip::stored("x/two.def", format!("{FILES}pal1=p.act")),
        zip::stored("x/p.act", reddish(9).to_act()),
    ]);
    folder.write("pair.zip", zip::archive(&entries));
    folder.write("Two.zip", zip::archive(&entries));
    let defs = |line| {
        folder.json(line)["characters"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["def"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(defs("info pair.zip --json"), ["x/a.def", "x/two.def"]);
    assert_eq!(defs("info pair.zip --json --character x/two.def"), ["x/two.def"]);
    assert_eq!(folder.ok("check pair.zip"), "pair.zip: ok (zip, 2 characters, 1 picture)\n");

    let (status, _, errors) = folder.run("digest pair.zip");
    assert!(status == 2 && errors.contains("--character: x/a.def, x/two.def"), "{errors}");
    assert_eq!(folder.run("digest pair.zip --character three.def").0, 2);
    let second = folder.ok("digest pair.zip --character two.def");
    assert_ne!(second, folder.ok("digest Two.zip --character x/a.def"));
    assert_eq!(second, folder.ok("digest Two.zip"));
}

#[test]
fn check_covers_every_part() {
    let folder = Folder::new();
    folder.ok("check bolt.def bolt.zip --strict --limits upload");
    folder.write("bolt.air", "[Begin Action 0]\n0,0");
    folder.write("colours/red.act", "short");
    let report = folder.json("check bolt.def --json");
    let place = |at: usize| {
        ["code", "file", "line"].map(|field| report["files"][0]["warnings"][at][field].clone())
    };
    assert_eq!(
        json!([place(0), place(1)]),
        json!([["unreadable_act", "bolt.def", 13], ["ignored_line", "bolt.air", 2]])
    );
    assert_eq!(folder.run("check bolt.def --strict").0, 1);

    folder.write("bolt.sff", common::read("refused/short_lz5.sff"));
    let report = folder.json("check bolt.def --json");
    let error = &report["files"][0]["error"];
    assert_eq!([&error["code"], &error["file"]], ["short_data", "bolt.sff"]);
    assert_eq!(folder.run("check bolt.zip --max-inflated 1K").0, 3);
    assert_eq!(folder.run("check bolt.zip --timeout 0.000000001").0, 3);
    folder.write("rar.zip", b"Rar!\x1a\x07\0");
    let (status, _, errors) = folder.run("check rar.zip");
    assert!(status == 1 && errors.contains("RAR"), "{errors}");
}

#[test]
fn folder_walks_skip_characters_unless_asked() {
    let folder = Folder::new();
    folder.write("intro.def", "[SceneDef]");
    folder.write("._bolt.def", b"\0\x05\x16\x07");
    let checked = |line| {
        let name = |file: &Value| {
            Path::new(file["path"].as_str().unwrap()).file_name().unwrap().display().to_string()
        };
        folder.json(line)["files"].as_array().unwrap().iter().map(name).collect::<Vec<_>>()
    };
    assert_eq!(checked("check . --json"), ["bolt.sff"]);
    assert_eq!(
        checked("check . --json --characters"),
        ["bolt.air", "bolt.def", "bolt.sff", "bolt.zip"]
    );
    let (status, _, errors) = folder.run("check intro.def");
    assert!(status == 1 && errors.contains("storyboard"), "{errors}");
    assert!(folder.ok("convert . out --to sff").starts_with("1 converted, 0 failed"));
}

#[test]
fn actions_are_rendered_and_listed() {
    let folder = Folder::new();
    assert!(folder.ok("render bolt.zip --action 0 -o a.gif").starts_with("a.gif: 12 frames"));
    assert!(
        folder
            .ok("render bolt.def --action 0 --ticks 20 -o a.webp")
            .starts_with("a.webp: 4 frames")
    );
    let variants = ["", " --boxes", " --palette 1", " --act colours/red.act"].map(|flags| {
        folder.ok(&format!("render bolt.def --action 200 -o a.apng --force{flags}"));
        folder.read("a.apng")
    });
    assert_eq!(variants.iter().collect::<std::collections::HashSet<_>>().len(), 4);
    for wrong in
        ["bolt.def --action -1", "bolt.def --boxes", "bolt.sff --action 0", "bolt.def --palette 4"]
    {
        assert_eq!(folder.run(&format!("render {wrong} -o b.gif")).0, 2, "{wrong}");
    }
    folder.ok("atlas bolt.zip -o a.png");
    let atlas: Value = serde_json::from_slice(&folder.read("a.json")).unwrap();
    assert_eq!(
        atlas["animations"]["action_200"],
        json!(["a_200_0", "a_200_1", "a_200_2", "a_0_0"])
    );
}

#[test]
fn no_output_replaces_a_file_of_the_character() {
    let folder = Folder::new();
    for part in ["bolt.def", "bolt.sff", "bolt.air", "colours/blue.act"] {
        let before = folder.read(part);
        assert_ne!(folder.run(&format!("convert bolt.def {part} --to sff --force")).0, 0, "{part}");
        assert_eq!(folder.read(part), before);
    }
}

#[test]
fn convert_embeds_the_acts() {
    let folder = Folder::new();
    let names = |file: &str| {
        let info = folder.json(&format!("info {file} --json"));
        info["palettes"].as_array().unwrap().iter().map(|it| it["name"].clone()).collect::<Vec<_>>()
    };
    let shows = |a: &str, b: &str| {
        assert_eq!(folder.ok(&format!("digest {a}")), folder.ok(&format!("digest {b}")), "{a}")
    };
    folder.ok("convert bolt.zip new.sff --sff-version 2.00 --verify --strict");
    assert_eq!(names("new.sff"), ["1,1", "1,2", "1,3"]);
    for number in 1..=3 {
        shows(&format!("new.sff --palette {number}"), &format!("bolt.def --palette {number}"));
    }
    folder.ok("convert bolt.def old.sff --verify");
    shows("old.sff", "bolt.def");
    folder.ok("convert bolt.def red.sff --sff-version 2.01 --palette 3 --verify");
    shows("red.sff", "bolt.def --palette 3");

    // With no pal1, the sprites still need a palette 1,1.
    folder.write("gap.def", "[Files]\nsprite=bolt.sff\nanim=bolt.air\npal12=colours/red.act");
    folder.ok("convert gap.def gap.sff --sff-version 2.00 --verify");
    assert_eq!(names("gap.sff"), ["1,1", "1,12"]);
    shows("gap.sff", "gap.def");

    // Version 2 keeps the palettes that it has, whichever is the default.
    let keys = "sprite=new.sff\nanim=bolt.air\npal1=colours/red.act\npal5=colours/red.act";
    folder.write("v2.def", format!("[Info]\npal.defaults=2\n[Files]\n{keys}"));
    folder.ok("convert v2.def again.sff --verify");
    assert_eq!(names("again.sff"), ["1,1", "1,2", "1,3", "1,5"]);
    shows("again.sff", "new.sff");
}

#[test]
fn check_asks_an_engine_about_the_sff() {
    let folder = Folder::new();
    folder.ok("check bolt.zip --engine mugen-1.0");
    folder.write("bolt.sff", sff(Version::V201, &[1]));
    folder.ok("check bolt.def --engine mugen-1.1");
    let line = "check bolt.def --engine mugen-1.0 --json";
    let expected =
        &folder.json("check bolt.sff --engine mugen-1.0 --json")["files"][0]["findings"][0];
    let found = &folder.json(line)["files"][0]["findings"][0];
    assert_eq!(
        (folder.run(line).0, &found["code"], &found["file"]),
        (1, &expected["code"], &json!("bolt.sff"))
    );
}
