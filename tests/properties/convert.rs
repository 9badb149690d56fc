//! Whatever opens is converted, drawn and packed again faithfully, or refused with an error.
//!
//! An input gets one of the jobs, by its checksum.

use std::io::Cursor;

use spritenom::{
    Asset, Decoder, ErrorCode, Format,
    convert::{self, Extraction, Settings},
    export::Exporter,
    msf::PixelFormat,
    sff::Version,
};

use super::{container::options_for, limits::memory_bound};

pub fn check(data: &[u8]) {
    let Ok(asset) = Asset::open_with(data, &options_for(data)) else { return };
    let choice = crc32fast::hash(data) as usize;
    let used = allocation_counter::measure(|| match choice % 8 {
        0..4 => converts(&asset, choice / 8),
        4..7 => draws(&asset, choice / 8),
        _ => packs(&asset),
    });
    // A source and its output may be open at once.
    assert!(
        used.bytes_max <= 2 * memory_bound(data.len(), asset.timeline().is_some()),
        "{} bytes held",
        used.bytes_max
    );
}

fn converts(asset: &Asset<'_>, choice: usize) {
    let targets: Vec<_> =
        Format::ALL.iter().filter(|&&to| convert::can_convert(asset.format(), to)).collect();
    let Some(&&target) = targets.get(choice % targets.len().max(1)) else { return };
    let is_lossy = (choice / 6).is_multiple_of(3);
    let settings = Settings::new().verify(true).lossy(is_lossy);
    let settings = match choice / 18 % 4 {
        0 => settings.sff_version(Version::V101).pixel_format(PixelFormat::Indexed8),
        1 => settings.sff_version(Version::V200).pixel_format(PixelFormat::Rgba8).zstd_level(None),
        _ => settings,
    };
    match convert::to_format(asset, target, &settings) {
        Ok(converted) => {
            let output =
                Asset::open_with(converted.bytes(), &spritenom::Options::new().format(target))
                    .unwrap();
            output.check(&mut Decoder::new()).unwrap();
            assert!(is_lossy || convert::compare(asset, &output).unwrap().pixels_differing() == 0);
        }
        Err(error) => assert_ne!(error.code(), ErrorCode::VerifyFailed, "{error}"),
    }
}

fn draws(asset: &Asset<'_>, choice: usize) {
    let (exporter, mut out) = (Exporter::new(asset), Cursor::new(Vec::new()));
    let (written, signature): (_, &[u8]) = match choice % 5 {
        0 => (exporter.write_gif(&mut out), b"GIF89a"),
        1 => (exporter.write_apng(&mut out), b"\x89PNG"),
        2 => (exporter.write_webp(&mut out), b"RIFF"),
        3 => (exporter.write_contact_sheet(&mut out), b"\x89PNG"),
        _ => (exporter.write_atlas("atlas", &mut out, Vec::new()), b"\x89PNG"),
    };
    assert!(written.is_err() || out.get_ref().starts_with(signature));
}

fn packs(asset: &Asset<'_>) {
    let root = tempfile::tempdir().unwrap();
    let folder = root.path().join("out");
    std::fs::create_dir(&folder).unwrap();
    let extracted = convert::extract(asset, &folder, &Extraction::new());
    assert_eq!(
        std::fs::read_dir(&root).unwrap().count(),
        1,
        "nothing is written beside the folder"
    );
    let Ok(packed) = extracted
        .and_then(|_| convert::pack(&folder, &spritenom::Options::new(), &Settings::new()))
    else {
        return;
    };
    let output =
        Asset::open_with(packed.bytes(), &spritenom::Options::new().format(packed.format()))
            .unwrap();
    assert!(convert::compare(asset, &output).unwrap().is_same());
    if matches!(asset.format(), Format::Sff | Format::Mif | Format::Mpbin) {
        assert_eq!(output.digest().unwrap(), asset.digest().unwrap());
    }
}
