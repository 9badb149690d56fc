//! The conveniences of the public types.

mod common;

use std::io;

use common::*;
use spritenom::{
    Asset, Decoder, Error, ErrorCode, ErrorKind, Format, Options, SharedAsset, SpriteKey,
    asf::Asf,
    convert::{self, Settings},
    kernel,
    mpbin::Mpbin,
    reference,
    sff::{Codec, Sff},
};

#[test]
fn frames_views_and_assets_answer_alike() {
    let (coin, robot) = (read("asf/coin.asf"), read("sff/robot.sff"));
    let (asf, sff, asset) =
        (Asf::open(&coin).unwrap(), Sff::open(&robot).unwrap(), Asset::open(&coin).unwrap());
    assert!(asf.images().map(Result::unwrap).eq(asset.images().map(Result::unwrap)));
    assert_eq!((sff.images().len(), sff.warnings().len()), (21, 0));
    assert_eq!((asset.directions(), Asset::Sff(sff.clone()).directions()), (asf.directions(), 1));
    let mut decoder = Decoder::new();
    let frame = sff.decode(0, &mut decoder).unwrap();
    assert_eq!((frame.width(), frame.height()), (22, 45));
}

#[test]
fn warnings_and_keyframes_can_be_walked() {
    let file = [mpbin(&[(b"a", &[(1, 0.0), (5, 0.0)])]), vec![0]].concat();
    let mpbin = Mpbin::open(&file).unwrap();
    let codes: Vec<_> = mpbin.warnings().iter().map(|warning| warning.code().as_str()).collect();
    assert_eq!((mpbin.warnings().len(), codes), (1, vec!["surplus_bytes"]));
    let keyframes = mpbin.track(0).unwrap().keyframes();
    assert_eq!(keyframes.into_iter().rev().map(|it| it.tick).collect::<Vec<_>>(), [5, 1]);
    assert!(keyframes.iter().eq(&keyframes));
}

#[test]
fn names_parse_as_they_print() {
    assert_eq!(" 9000, 1".parse::<SpriteKey>().unwrap(), SpriteKey::new(9000, 1));
    assert_eq!("LZ5".parse::<Codec>().unwrap(), Codec::Lz5);
    for code in [ErrorCode::BadPng, ErrorCode::H5aWebp, ErrorCode::MemoryLimit] {
        assert_eq!(code.to_string().parse::<ErrorCode>().unwrap(), code);
    }
    let wrong = ["9000", "1,65536", "-1,0", "1,2,3"].map(|text| text.parse::<SpriteKey>().err());
    for error in
        wrong.into_iter().chain(["lz6".parse::<Codec>().err(), "".parse::<ErrorCode>().err()])
    {
        assert_eq!(error.unwrap().code(), ErrorCode::BadArgument);
    }
    assert_eq!(ErrorCode::MemoryLimit.kind(), ErrorKind::Limit);
}

#[test]
fn errors_become_io_errors_and_name_their_paths() {
    let path = corpus("no such file.sff");
    let missing = SharedAsset::read(&path, &Options::new()).unwrap_err();
    assert_eq!(missing.path(), Some(&*path));
    assert!(missing.to_string().contains("no such file.sff"));
    let unpacked = convert::pack(&path, &Options::new(), &Settings::new()).unwrap_err();
    assert_eq!(unpacked.path(), Some(&*path));
    assert_eq!(io::Error::from(missing).kind(), io::ErrorKind::NotFound);

    let cut = io::Error::from(Asset::open(b"ElecbyteSpr\0").unwrap_err());
    assert_eq!(cut.kind(), io::ErrorKind::UnexpectedEof);
    assert_eq!(cut.downcast::<Error>().unwrap().code(), ErrorCode::Truncated);
}

#[test]
fn a_kernels_fault_compares_with_its_references() {
    let ours = kernel::Kernels::fastest().rle8(&[], &mut [0; 1 + kernel::SLACK]).unwrap_err();
    assert_eq!(reference::rle8(&[], &mut [0]).unwrap_err(), ours);
    assert_ne!(ours, reference::Fault::BadPacket);
}

#[test]
fn a_quality_alone_makes_h5animate_lossy_and_nothing_else() {
    let file = read("animate/sparkle.animate");
    let convert =
        |format, settings: Settings| convert::to_format(&Asset::open(&file)?, format, &settings);
    let [alone, lossy, exact] =
        [Settings::new().quality(40), Settings::new().quality(40).lossy(true), Settings::new()]
            .map(|settings| convert(Format::H5animate, settings).unwrap().into_bytes());
    assert!(alone == lossy && alone != exact);
    assert_eq!(
        convert(Format::Msf, Settings::new().quality(40)).unwrap_err().code(),
        ErrorCode::Unrepresentable
    );
}

#[test]
fn an_sff_can_be_used_inside_catch_unwind() {
    let bytes = read("sff/robot.sff");
    let sff = Sff::open(&bytes).unwrap();
    let by_reference = std::panic::catch_unwind(|| sff.image_count()).unwrap();
    assert_eq!(std::panic::catch_unwind(move || sff.image_count()).unwrap(), by_reference);
}
