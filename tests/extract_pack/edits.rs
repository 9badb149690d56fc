//! Pictures and palettes that were changed before packing.

use super::*;

const NEW_COLOR: Rgba = [1, 2, 3, 255];

#[test]
fn a_resaved_png_goes_back_to_its_palette() {
    let source = read("sff/robot_v1.sff");
    let (folder, image) = (Folder::of(&source), first_image(&source));
    let size = (image.width(), image.height());
    let check = || {
        let packed = folder.pack().unwrap();
        assert_eq!(digest(packed.bytes()), digest(&source));
        assert!(first_indices(packed.bytes()).is_some());
        assert!(
            packed.notes().iter().all(|note| note.contains("--engine")),
            "only the source's flaws"
        );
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
