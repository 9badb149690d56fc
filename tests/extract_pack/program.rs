//! The `extract` and `pack` commands.

use super::*;

#[test]
fn the_program_selects_and_packs() {
    let folder = Folder(tempfile::tempdir().unwrap());
    fs::write(folder.path("a.sff"), read("sff/robot.sff")).unwrap();
    fs::write(folder.path("red.act"), read("sff/robot_red.act")).unwrap();
    let status = |line: &str| run(folder.0.path(), line).0;
    let listed = |line: &str| {
        assert_eq!(status(&format!("extract a.sff -o . --force {line}")), 0);
        let images = folder.manifest()["images"].as_array().unwrap().clone();
        images.iter().map(|image| image["index"].as_u64().unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(listed("--index 2,4-5,19-"), [2, 4, 5, 19, 20]);
    assert_eq!(listed("--group 0,7000-"), [0, 1, 2, 19, 20]);
    assert_eq!(listed("--group 20 --index 0-4"), [3, 4]);
    for wrong in ["--index 21", "--index 5-4", "--group 1", "--group 70000"] {
        assert_eq!(status(&format!("extract a.sff -o wrong {wrong}")), 2, "{wrong}");
    }
    assert_eq!(status("extract a.sff -o red --act red.act"), 0);
    assert_eq!(status("extract a.sff -o red"), 4);
    assert_eq!(status("pack red -o red.msf"), 2);
    assert_eq!(status("pack red -o red.sff"), 0);
    assert_eq!(status("pack red -o red.sff"), 4);
    assert_eq!(
        run(folder.0.path(), "digest red.sff").1,
        run(folder.0.path(), "digest a.sff --act red.act").1
    );
    assert_eq!(status("diff red.sff a.sff"), 1);
}

#[test]
fn damage_writes_nothing_unless_the_program_keeps_going() {
    let mut bytes = read("sff/robot.sff");
    let nodes = u32::from_le_bytes(bytes[36..40].try_into().unwrap()) as usize;
    // The portrait's codec.
    bytes[nodes + 19 * 28 + 14] = 7;
    let folder = Folder(tempfile::tempdir().unwrap());
    fs::write(folder.path("a.sff"), bytes).unwrap();
    let (status, _, text) = run(folder.0.path(), "extract a.sff -o out");
    assert!(status == 1 && text.contains("frame 19") && text.contains("--keep-going"), "{text}");
    assert_eq!(fs::read_dir(folder.0.path()).unwrap().count(), 1);

    assert_eq!(run(folder.0.path(), "extract a.sff -o . --keep-going").0, 1);
    assert!(folder.path("0020_7000-0.png").exists());
    assert_eq!(folder.pack().unwrap_err().code(), ErrorCode::BadManifest);
    folder.edit(|manifest| drop(manifest["images"].as_array_mut().unwrap().remove(19)));
    assert_eq!(Asset::open(folder.pack().unwrap().bytes()).unwrap().image_count(), 20);
}
