//! Extracting and packing, through the library and the program.

#![cfg(feature = "cli")]

mod common;

use std::{
    collections::HashSet,
    fs::{self, File},
    io::BufReader,
    path::{Path, PathBuf},
    process::Command,
};

use common::{pkg, read, zlib};
use png::{BitDepth, ColorType};
use serde_json::{Value, json};
use spritenom::{
    Asset, Decoder, Error, ErrorCode, Format, Image, Limit, Limits, Options, Rgba, SpriteKey,
    convert::{Converted, Extraction, Settings, compare, extract, pack},
    mpbin,
    msf::{Msf, PixelFormat},
    sff::{self, Codec, Sff},
};
use tempfile::TempDir;

const NEW_COLOR: Rgba = [1, 2, 3, 255];

fn digest(bytes: &[u8]) -> String {
    Asset::open(bytes).unwrap().digest().unwrap()
}

fn first_image(bytes: &[u8]) -> Image {
    Asset::open(bytes).unwrap().images().next().unwrap().unwrap()
}

fn first_indices(bytes: &[u8]) -> Option<Vec<u8>> {
    Asset::open(bytes).unwrap().decode(0, &mut Decoder::new()).unwrap().indices().map(Vec::from)
}

/// A folder to edit.
struct Folder(TempDir);

impl Folder {
    fn of(bytes: &[u8]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        extract(&Asset::open(bytes).unwrap(), folder.0.path(), &Extraction::new()).unwrap();
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn manifest(&self) -> Value {
        serde_json::from_slice(&fs::read(self.path("manifest.json")).unwrap()).unwrap()
    }

    fn edit(&self, change: impl FnOnce(&mut Value)) {
        let mut manifest = self.manifest();
        change(&mut manifest);
        fs::write(self.path("manifest.json"), manifest.to_string()).unwrap();
    }

    fn first_png(&self) -> PathBuf {
        self.path(self.manifest()["images"][0]["file"].as_str().unwrap())
    }

    fn encoder(
        &self,
        (width, height): (u32, u32),
        color: ColorType,
    ) -> png::Encoder<'static, File> {
        let mut encoder = png::Encoder::new(File::create(self.first_png()).unwrap(), width, height);
        encoder.set_color(color);
        encoder
    }

    fn paint(&self, size: (u32, u32), rgba: &[u8]) {
        self.encoder(size, ColorType::Rgba).write_header().unwrap().write_image_data(rgba).unwrap();
    }

    /// Saves `image` as the first picture with its first pixel changed, and returns its pixels.
    fn dab(&self, image: &Image, color: Rgba) -> Vec<u8> {
        let rgba = [&color, &image.rgba()[4..]].concat();
        self.paint((image.width(), image.height()), &rgba);
        rgba
    }

    fn pack(&self) -> Result<Converted, Error> {
        pack(self.0.path(), &Options::new(), &Settings::new().verify(true))
    }
}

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

#[test]
fn a_resaved_png_goes_back_to_its_palette() {
    let source = read("sff/robot_v1.sff");
    let (folder, image) = (Folder::of(&source), first_image(&source));
    let size = (image.width(), image.height());
    let check = || {
        let packed = folder.pack().unwrap();
        assert_eq!(digest(packed.bytes()), digest(&source));
        assert!(first_indices(packed.bytes()).is_some() && packed.notes().is_empty());
    };
    folder.dab(&image, [200, 100, 50, 0]);
    check();

    let mut encoder = folder.encoder(size, ColorType::Rgba);
    encoder.set_depth(BitDepth::Sixteen);
    let wide: Vec<_> = image.rgba().iter().flat_map(|&byte| [byte, byte]).collect();
    encoder.write_header().unwrap().write_image_data(&wide).unwrap();
    check();

    let palette = Sff::open(&source).unwrap().palette(0).unwrap();
    let mut encoder = folder.encoder(size, ColorType::Indexed);
    encoder.set_palette(palette.to_act());
    encoder.set_trns(palette.table().iter().rev().map(|color| color[3]).collect::<Vec<_>>());
    let reversed: Vec<_> =
        first_indices(&source).unwrap().iter().map(|index| 255 - index).collect();
    encoder.write_header().unwrap().write_image_data(&reversed).unwrap();
    check();

    folder.paint((2, 1), &[palette.table()[4], [0; 4]].concat());
    assert_eq!(first_indices(folder.pack().unwrap().bytes()).unwrap(), [4, 0]);
}

#[test]
fn a_new_colour_is_stored_or_named() {
    let dabbed = |name| {
        let folder = Folder::of(&read(name));
        let rgba = folder.dab(&first_image(&read(name)), NEW_COLOR);
        (folder.pack(), rgba, folder)
    };
    let (packed, rgba, _) = dabbed("sff/robot.sff");
    let packed = packed.unwrap();
    assert_eq!(first_image(packed.bytes()).rgba(), rgba);
    assert!(packed.notes()[0].contains("0000_0-0.png") && packed.notes()[0].contains("#010203"));

    let (packed, rgba, _) = dabbed("msf/coin.msf");
    let packed = packed.unwrap();
    assert_eq!(first_image(packed.bytes()).rgba()[..4], rgba[..4]);
    assert_eq!(Msf::open(packed.bytes()).unwrap().pixel_format(), PixelFormat::Indexed8Alpha8);

    for name in ["sff/robot_v1.sff", "mif/flame.mif"] {
        let message = dabbed(name).0.unwrap_err().to_string();
        assert!(message.contains("0000") && message.contains("#010203"), "{message}");
    }
    let folder = Folder::of(&read("mif/flame.mif"));
    folder.paint((1, 1), &[0; 4]);
    assert_eq!(folder.pack().unwrap_err().code(), ErrorCode::SizeMismatch);
}

#[test]
fn editing_the_act_or_the_manifest_recolours() {
    let source = read("sff/robot.sff");
    let folder = Folder::of(&source);
    // Even a PNG that has lost its indices follows its palette.
    folder.dab(&first_image(&source), [0; 4]);
    let mut act = fs::read(folder.path("palettes/1-1.act")).unwrap();
    act[3 * (255 - 4)..][..3].copy_from_slice(&[4, 4, 4]);
    act[3 * (255 - 6)..][..3].copy_from_slice(&[6, 6, 6]);
    fs::write(folder.path("palettes/1-1.act"), act).unwrap();
    folder.edit(|manifest| {
        manifest["palettes"][0]["colors"][5] = json!("#050505");
        manifest["palettes"][0]["colors"][6] = json!("#ffffff80");
    });
    let packed = folder.pack().unwrap();
    assert_eq!(first_indices(packed.bytes()), first_indices(&source));
    let palette = Sff::open(packed.bytes()).unwrap().palette(0).unwrap();
    assert_eq!(palette.colors()[4..7], [[4, 4, 4, 255], [5, 5, 5, 255], [6, 6, 6, 128]]);
}

#[test]
fn keyframes_and_names_come_back_bit_for_bit() {
    let mut random = fastrand::Rng::with_seed(1);
    let odd = [
        0x7FC0_0000,
        0xFFC0_0001,
        0x7F80_0000,
        0xFF80_0000,
        0x8000_0000,
        1,
        0x15AE_43FD,
        0x7F7F_FFFF,
    ];
    let floats = odd.into_iter().chain((0..2000).map(|_| random.u32(..))).map(f32::from_bits);
    let keyframe =
        |size| mpbin::Keyframe { tick: i32::MIN, position: [size; 3], color: [1, 2, 3, 0], size };
    let mut writer = mpbin::write::Writer::new(f32::NAN);
    writer.push(b"\xFF\0\"", &floats.map(keyframe).collect::<Vec<_>>()).unwrap();
    let source = writer.finish().unwrap();
    assert_eq!(Folder::of(&source).pack().unwrap().bytes(), source);
}

#[test]
fn a_manifest_saved_by_notepad_opens() {
    let source = read("sff/robot.sff");
    let folder = Folder::of(&source);
    let text = fs::read_to_string(folder.path("manifest.json")).unwrap().replace('\n', "\r\n");
    let text =
        format!("\u{FEFF}{}", text.replace(": 1,", ": 1.0,").replace("palettes/", "palettes\\\\"));
    let wide = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    for bytes in [text.clone().into_bytes(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)] {
        fs::write(folder.path("manifest.json"), bytes).unwrap();
        assert_eq!(digest(folder.pack().unwrap().bytes()), digest(&source));
    }
}

/// Never change these texts: every later release has to open them.
#[test]
fn manifests_of_version_1_open_for_good() {
    let folder = Folder(tempfile::tempdir().unwrap());
    let packed = |text: &str| {
        fs::write(folder.path("manifest.json"), text).unwrap();
        folder.pack().unwrap().into_bytes()
    };
    let mut encoder = png::Encoder::new(File::create(folder.path("a.png")).unwrap(), 1, 1);
    encoder.set_color(ColorType::Rgb);
    encoder.write_header().unwrap().write_image_data(&[248, 0, 0]).unwrap();
    let [red, blue] =
        [[248, 0, 0, 255], [0, 0, 255, 255]].map(|it| format!("{:08x}", crc32fast::hash(&it)));

    let sff = packed(
        r##"{"version": 1, "format": "sff", "sff": {"version": "2.01"},
        "images": [{"index": 0, "group": 5, "number": 6, "file": "a.png", "axis": [1, -2], "palette": "q"},
            {"index": 1, "group": 5, "number": 7, "file": null, "axis": [0, 0]}],
        "palettes": [{"id": "p", "group": 1, "number": 1, "colors": ["#00000000", "#0000ff"],
            "original": {"base64": "AAAAAPgAAP8="}}, {"id": "q", "group": 1, "number": 2, "link": "p"}]}"##,
    );
    assert_eq!(
        digest(&sff),
        format!("image\t0\t5,6\t1\t1\t-1\t2\t-\t{blue}\nimage\t1\t5,7\t0\t0\t0\t0\t-\t00000000\n")
    );
    let msf = packed(
        r#"{"version": 1, "format": "asf", "msf": {"version": 2, "pixel_format": "indexed8alpha8",
        "compressed": true, "tight_boxes": true, "canvas": [9, 9], "anchor": [4, 8], "directions": 1,
        "interval_ms": 60, "fps": 16, "flags": 2, "chunks": [{"id": "META", "data": {"base64": "AA=="}}]},
        "images": [{"index": 0, "file": "a.png", "offset": [1, 2]}]}"#,
    );
    assert_eq!(digest(&msf), format!("image\t0\t-\t1\t1\t-3\t-6\t60\t{red}\n"));
    let mif = packed(
        r#"{"version": 1, "format": "mif", "mif": {"size": [1, 1], "alpha": true, "delays": true,
        "compressed": false}, "images": [{"index": 0, "file": "a.png", "delay_ms": 70}]}"#,
    );
    assert_eq!(digest(&mif), format!("image\t0\t-\t1\t1\t0\t0\t70\t{red}\n"));
    let animation = packed(
        r#"{"version": 1, "format": "animate", "timeline": {"ratio": 2.0, "unknown": {"by": [1]}},
        "images": [{"index": 7, "file": "a.png"}], "steps": [{"layers": [{"image": 7, "x": 1.0, "y": 2.0,
        "scale": 50.0, "opacity": 9.0, "mirror": true, "rotate": 3.0}],
        "sounds": [{"name": "s", "volume": 1.0, "pitch": 80.0}], "unknown": {"k": null}}]}"#,
    );
    assert!(digest(&animation).ends_with("step\t0\t[[0,1,2,50,9,1,3]]\t[[\"s\",80]]\n"));
    let tracks = packed(
        r##"{"version": 1, "format": "mpbin", "mpbin": {"fps": 60.0},
        "tracks": [{"name": "t", "keyframes": [[1, 2.0, "inf", "0x7fc00001", "#01020304", "nan"]]}]}"##,
    );
    let fields = [1, 0x4000_0000, 0x7F80_0000, 0x7FC0_0001, 0x0102_0304, 0x7FC0_0000];
    assert!(tracks.ends_with(&fields.map(u32::to_be_bytes).concat()));
}

#[test]
fn a_wrong_manifest_is_refused() {
    let refusal = |change: &dyn Fn(&mut Value)| {
        let folder = Folder::of(&read("sff/robot_lz5.sff"));
        folder.edit(change);
        folder.pack().unwrap_err()
    };
    let newer = refusal(&|manifest| *manifest = json!({"version": 2, "images": 5}));
    assert!(newer.code() == ErrorCode::UnsupportedVersion && newer.found().contains("newer"));
    let elsewhere = fs::canonicalize("Cargo.toml").unwrap();
    for (key, value) in [
        ("axsi", json!([1, 1])),
        ("axis", json!([1.5, 1])),
        ("group", json!(70_000)),
        ("number", json!(null)),
        ("delay_ms", json!(5)),
        ("palette", json!("none")),
        ("file", json!("../outside.png")),
        ("file", json!("palettes\\..\\..\\outside.png")),
        ("file", json!("C:outside.png")),
        ("file", json!("palettes")),
        ("file", json!(elsewhere)),
    ] {
        let error = refusal(&|manifest| manifest["images"][0][key] = value.clone());
        assert_eq!(error.code(), ErrorCode::BadManifest, "{key}: {value}: {error}");
    }
}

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

#[test]
fn the_program_selects_and_packs() {
    let folder = Folder(tempfile::tempdir().unwrap());
    fs::write(folder.path("a.sff"), read("sff/robot.sff")).unwrap();
    fs::write(folder.path("red.act"), read("sff/robot_red.act")).unwrap();
    let status = |line: &str| run(&folder, line).0;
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
    assert_eq!(run(&folder, "digest red.sff").1, run(&folder, "digest a.sff --act red.act").1);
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
    let (status, text) = run(&folder, "extract a.sff -o out");
    assert!(status == 1 && text.contains("frame 19") && text.contains("--keep-going"), "{text}");
    assert_eq!(fs::read_dir(folder.0.path()).unwrap().count(), 1);

    assert_eq!(run(&folder, "extract a.sff -o . --keep-going").0, 1);
    assert!(folder.path("0020_7000-0.png").exists());
    assert_eq!(folder.pack().unwrap_err().code(), ErrorCode::BadManifest);
    folder.edit(|manifest| drop(manifest["images"].as_array_mut().unwrap().remove(19)));
    assert_eq!(Asset::open(folder.pack().unwrap().bytes()).unwrap().image_count(), 20);
}

/// The exit status, and all that was printed.
fn run(folder: &Folder, line: &str) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_spritenom"));
    let output = command.current_dir(folder.0.path()).args(line.split(' ')).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}
