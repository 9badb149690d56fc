//! What is extracted and packed again is what it was.

use super::*;

fn files_of(root: &Path, formats: &[Format]) -> Vec<PathBuf> {
    let folders = formats.iter().filter_map(|format| fs::read_dir(root.join(format.as_str())).ok());
    let paths = folders.flatten().map(|entry| entry.unwrap().path());
    paths.filter(|path| Format::from_path(path).is_some_and(|it| it != Format::Pkg)).collect()
}

#[test]
fn every_corpus_file_comes_back() {
    let paths = files_of(Path::new("corpus"), Format::ALL);
    assert!(paths.len() > 20);
    for path in paths {
        let source = fs::read(&path).unwrap();
        let packed = Folder::of(&source).pack().unwrap();
        let [old, new] = [&source, packed.bytes()].map(|bytes| Asset::open(bytes).unwrap());
        let comparison = compare(&old, &new).unwrap();
        assert!(comparison.is_same() && comparison.first_label_difference().is_none(), "{path:?}");
        assert_eq!(old.timeline(), new.timeline());
        match (&old, &new) {
            (Asset::Asf(_), _) => {
                assert_eq!(digest(packed.bytes()), digest(&read("msf/coin.msf")))
            }
            _ => assert_eq!(digest(packed.bytes()), digest(&source), "{path:?}"),
        }
        if let (Asset::Msf(old), Asset::Msf(new)) = (&old, &new) {
            let fields = |it: &Msf| {
                let layout = (it.canvas_size(), it.anchor(), it.directions(), it.palette().clone());
                (it.version(), it.flags(), it.fps(), it.pixel_format(), layout)
            };
            assert!(fields(old) == fields(new) && old.chunks().eq(new.chunks()), "{path:?}");
        }
    }
}

#[test]
fn every_sff_mif_and_mpbin_sample_keeps_its_digest() {
    let Some(root) = std::env::var_os("SPRITENOM_SAMPLES") else { return };
    let paths = files_of(Path::new(&root), &[Format::Sff, Format::Mif, Format::Mpbin]);
    assert!(!paths.is_empty());
    for path in paths {
        let source = fs::read(&path).unwrap();
        // Trying PNG on every sprite of the largest files would take most of the time.
        let is_slow = Sff::open(&source).is_ok_and(|sff| {
            let pixels: u64 = sff.sprites().map(|sprite| sprite.info().pixel_count()).sum();
            sff.version() == sff::Version::V201 && pixels > 10 << 20
        });
        let settings = if is_slow { Settings::new().codec(Codec::Rle8) } else { Settings::new() };
        // Some MIF files are known only by their name.
        let asset = Asset::open_with(&source, &Options::new().file_name(&path)).unwrap();
        let folder = tempfile::tempdir().unwrap();
        extract(&asset, &folder, &Extraction::new()).unwrap();
        let packed = pack(&folder, &Options::new(), &settings).unwrap();
        assert_eq!(digest(packed.bytes()), asset.digest().unwrap(), "{path:?}");
    }
}

#[test]
fn pngs_keep_the_indices_and_links_are_made_again() {
    let source = read("sff/robot.sff");
    let folder = Folder::of(&source);
    let mut reader = png::Decoder::new(BufReader::new(File::open(folder.first_png()).unwrap()))
        .read_info()
        .unwrap();
    let mut indices = vec![0; reader.output_buffer_size().unwrap()];
    assert_eq!(reader.next_frame(&mut indices).unwrap().color_type, ColorType::Indexed);
    assert_eq!(reader.info().trns.as_ref().unwrap()[0], 0);
    assert_eq!(Some(indices), first_indices(&source));

    let manifest = folder.manifest();
    assert_eq!(manifest["images"][2]["file"], "0002_0-2.png");
    assert_eq!(manifest["images"][2]["link"], 0);
    assert_eq!(fs::read_dir(folder.path("palettes")).unwrap().count(), 2, "the third is a link");
    let packed = folder.pack().unwrap();
    let links =
        |bytes| Asset::open(bytes).unwrap().image_infos().map(|it| it.link).collect::<Vec<_>>();
    assert_eq!(links(packed.bytes()), links(&source));

    // With no file of their own, links take their targets' pixels, in their own palettes.
    let mut manifest = manifest;
    let images = manifest["images"].as_array_mut().unwrap();
    images
        .iter_mut()
        .filter(|image| image["link"].is_u64())
        .for_each(|image| assert!(image["file"].take().is_string()));
    fs::write(folder.path("manifest.json"), manifest.to_string()).unwrap();
    let digest = |bytes: &[u8]| Asset::open(bytes).unwrap().digest().unwrap();
    assert_eq!(digest(folder.pack().unwrap().bytes()), digest(&source));
    manifest["images"][2]["link"] = 2.into();
    fs::write(folder.path("manifest.json"), manifest.to_string()).unwrap();
    assert_eq!(folder.pack().unwrap_err().code(), ErrorCode::BadManifest);
}

#[test]
fn equal_colours_keep_their_own_indices() {
    let mut writer = sff::write::Writer::new(sff::Version::V201);
    let colors = [[0; 4], [9, 9, 9, 255], [9, 9, 9, 255], [7, 7, 7, 0]].into_iter().collect();
    let palette = writer.push_palette(SpriteKey::new(1, 1), &colors).unwrap();
    writer
        .push(sff::write::Sprite::indexed(SpriteKey::new(0, 0), 5, 1, &[2, 1, 3, 0, 99], palette))
        .unwrap();
    let packed = Folder::of(&writer.finish().unwrap()).pack().unwrap();
    assert_eq!(first_indices(packed.bytes()).unwrap(), [2, 1, 3, 0, 99]);
}
