//! Links, limits, and the names of a package's entries.

use super::*;

#[cfg(unix)]
#[test]
fn a_symbolic_link_leads_nowhere_outside() {
    let [folder, other] = [(); 2].map(|()| Folder::of(&read("mif/flame.mif")));
    fs::remove_file(folder.first_png()).unwrap();
    std::os::unix::fs::symlink(other.first_png(), folder.first_png()).unwrap();
    assert_eq!(folder.pack().unwrap_err().code(), ErrorCode::BadManifest);

    std::os::unix::fs::symlink(other.0.path(), folder.path("palettes")).unwrap();
    let robot = read("sff/robot.sff");
    assert!(extract(&Asset::open(&robot).unwrap(), folder.0.path(), &Extraction::new()).is_err());
    assert!(!other.path("1-1.act").exists());
}

#[test]
fn pngs_are_read_under_the_limits() {
    let folder = Folder::of(&read("mif/flame.mif"));
    for (limit, value) in
        [(Limit::FramePixels, 1000), (Limit::TotalPixels, 5000), (Limit::Frames, 5)]
    {
        let options = Options::new().limits(Limits::new().with(limit, value));
        assert_eq!(
            pack(folder.0.path(), &options, &Settings::new()).unwrap_err().limit(),
            Some(limit)
        );
    }
}

/// A package whose entries each hold their index.
fn package(names: &[String]) -> Vec<u8> {
    let packed: Vec<_> = (0..names.len()).map(|at| zlib(&[at as u8])).collect();
    let entries: Vec<_> = names
        .iter()
        .zip(&packed)
        .map(|(name, packed)| (name.as_bytes(), name.len() as u16, 1, &packed[..]))
        .collect();
    pkg(&entries)
}

#[test]
fn entries_get_safe_names_of_their_own() {
    let mut names: Vec<_> =
        "../../up|/root/x|C:\\x|..|a\0b\x1b|con.txt|dir\\LPT1|dot.|same|same|SAME|same/in|\
        same/too|dir|Dir/y|manifest.json|MANIFEST.JSON/z|same_2"
            .split('|')
            .map(String::from)
            .collect();
    names.extend(["n".repeat(400) + ".mif", "n".repeat(401) + ".mif", "d/".repeat(3000) + "end"]);
    let folder = Folder::of(&package(&names));
    let (manifest, mut seen) = (folder.manifest(), HashSet::new());
    for (at, name) in names.iter().enumerate() {
        let entry = &manifest["entries"][at];
        let file = entry["file"].as_str().unwrap();
        assert_eq!(entry["name"], **name);
        assert_eq!(fs::read(folder.path(file)).unwrap(), [at as u8]);
        assert!(seen.insert(file.to_lowercase()) && file.len() < 240, "{file}");
        assert!(!file.contains(|it: char| it.is_control() || ":\\".contains(it)), "{file}");
        let is_bad = |part: &str| part.ends_with('.') || ["", "con.txt", "LPT1"].contains(&part);
        assert!(!file.split('/').any(is_bad), "{file}");
    }
    assert_eq!(manifest["entries"][14]["file"], "dir/y");
    assert_eq!(folder.pack().unwrap_err().code(), ErrorCode::Unrepresentable);
}
