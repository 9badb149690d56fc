use spritenom::{
    Asset, Decoder, ErrorCode, ErrorKind, Layer, Options, WarningCode, h5animate::Animation,
};

use crate::common::{web::*, *};

fn using(indices: &[u32], members: &str) -> String {
    let layers: Vec<_> = indices.iter().map(|index| format!("[{index},0,0,100,255]")).collect();
    format!(r#"{{"ratio":1,"frame":[{{"objects":[{}]}}]{members}}}"#, layers.join(","))
}

fn images_used(file: &[u8]) -> Vec<usize> {
    Animation::open(file).unwrap().timeline().steps[0]
        .layers
        .iter()
        .map(|layer| layer.image)
        .collect()
}

#[test]
fn stored_cells_are_cut_from_the_sheet() {
    let file =
        h5animate((3, 2), &using(&[1], r#","cells":[[1,0,2,1],[2.0,0,1,2],[0,1,3,1],[3,2,0,0]]"#));
    let at = |x, y| [y, x, 0, 255];
    assert_eq!(
        pictures(&file),
        [
            vec![at(1, 0), at(2, 0)],
            vec![at(2, 0), at(2, 1)],
            vec![at(0, 1), at(1, 1), at(2, 1)],
            vec![]
        ]
    );
    assert_eq!(images_used(&file), [1]);
    let info = Asset::open(&file).unwrap().image_info(2).unwrap();
    assert_eq!((info.left, info.top), (-1, 0));
}

#[test]
fn without_cells_squares_are_stacked_and_indices_recovered() {
    assert_eq!(images_used(&h5animate((2, 4), &using(&[9, 4, 9], ""))), [1, 0, 1]);
    assert_eq!(images_used(&h5animate((2, 6), &using(&[2, 1], ""))), [2, 1]);
    let beyond = h5animate((2, 6), &using(&[3, 1], ""));
    assert_eq!(
        (images_used(&beyond), warnings(&beyond)),
        (vec![1], vec![WarningCode::MissingPicture])
    );
}

#[test]
fn any_other_sheet_is_one_picture_unless_the_cell_height_is_given() {
    let file = h5animate((4, 6), &using(&[0], ""));
    assert_eq!((pictures(&file).len(), warnings(&file)), (1, vec![WarningCode::UnknownCells]));
    let with_height = |height: u32| {
        verdict_with(&file, &Options::new().strict(true).cell_height(height.try_into().unwrap()))
    };
    assert_eq!(with_height(2).unwrap().count, 3);
    assert_eq!(with_height(4).unwrap_err().code(), ErrorCode::H5aValidation);
}

#[test]
fn metadata_has_defaults_and_keeps_unknown_keys() {
    let json = r#"{"x":[1],"ratio":1.5,"frame":[{},{"y":2,"objects":[[0,1,2,3,4,null],[0,1,2,3,4,1,90]],"sound":[{"name":"a","volume":5,"z":null}]}]}"#;
    let file = h5animate((1, 1), json);
    let animation = Animation::open(&file).unwrap();
    let (timeline, step) = (animation.timeline(), &animation.timeline().steps[1]);
    let mut layer = Layer::new(0, 1.0, 2.0);
    (layer.scale, layer.opacity) = (3.0, 4.0);
    assert_eq!(step.layers[0], layer);
    (layer.mirror, layer.rotate) = (true, 90.0);
    assert_eq!(step.layers[1], layer);
    assert_eq!((step.sounds[0].volume, step.sounds[0].pitch), (Some(5.0), None));
    assert_eq!(
        [&timeline.unknown["x"], &step.unknown["y"], &step.sounds[0].unknown["z"]],
        ["[1]", "2", "null"]
    );
}

#[test]
fn the_container_does_not_look_inside_the_webp() {
    let file = h5animate_with(&[(1, 1), (5, 5)], b"not a picture", &using(&[0], ""));
    let animation = Animation::open(&file).unwrap();
    assert_eq!(animation.webp(), Some(&b"not a picture"[..]));
    assert_eq!(animation.sheet_sizes().collect::<Vec<_>>(), [(1, 1), (5, 5)]);
    assert_eq!(animation.warnings().as_slice()[0].code(), WarningCode::SeveralSheets);
    assert_eq!(animation.decode(0, &mut Decoder::new()).unwrap_err().code().as_str(), "H5A007");
}

#[test]
fn every_kind_of_webp_that_libwebp_writes_passes_the_checks_before_decoding() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..48 {
        // Patches of different noise make libwebp use several groups, segments and transforms.
        let shades = [2, 4, 16, 255][round % 4];
        let mut sample = |at: u32| match (at % 4, at / 4 % 96 / 24, round % 8 < 4) {
            (1.., _, true) => 255,
            (_, 0, _) => (at / 384) as u8 % shades,
            (channel, patch, _) => random.u8(..shades) / (1 + (patch * channel * 7) as u8),
        };
        let rgba: Vec<_> = (0..96 * 96 * 4).map(&mut sample).collect();
        let mut config = webp::WebPConfig::new().unwrap();
        (config.lossless, config.partitions) = (i32::from(round % 3 > 0), round as i32 / 3 % 4);
        (config.method, config.segments) = (round as i32 % 7, 1 + round as i32 % 4);
        let webp = webp::Encoder::from_rgba(&rgba, 96, 96).encode_advanced(&config).unwrap();
        let file = h5animate_with(&[(96, 96)], &webp, &using(&[0], ""));
        let picture = pictures(&file).remove(0);
        assert!(picture.iter().map(|pixel| pixel[3]).eq(rgba.iter().copied().skip(3).step_by(4)));
    }
}

#[test]
fn errors_carry_the_specs_codes() {
    let good = h5animate((1, 1), &using(&[0], ""));
    let with_json = |json: &str| h5animate((1, 1), json);
    let cases = [
        ("H5A001", patched(good.clone(), 0, b"X")),
        ("H5A002", patched(good.clone(), 4, &[2])),
        ("H5A003", good[..10].to_vec()),
        ("H5A003", patched(good.clone(), 8, &words(&[3]))),
        ("H5A004", patched(good.clone(), 16, &[99])),
        ("H5A004", good[..30].to_vec()),
        ("H5A004", h5animate_with(&[(1, 2)], &webp(1, 1), &using(&[0], ""))),
        ("H5A005", good[..good.len() - 1].to_vec()),
        ("H5A005", with_json("{")),
        ("H5A005", with_json("[]")),
        ("H5A005", with_json(r#"{"ratio":"1","frame":[]}"#)),
        ("H5A005", with_json(r#"{"ratio":1,"frame":[{"sound":[{}]}]}"#)),
        ("H5A005", with_json(r#"{"ratio":1e999,"frame":[]}"#)),
        ("H5A008", with_json(r#"{"ratio":0,"frame":[]}"#)),
        ("H5A008", with_json(r#"{"ratio":1,"frame":[{"objects":[[-1,0,0,1,1]]}]}"#)),
        ("H5A008", with_json(r#"{"ratio":1,"frame":[{"objects":[[0,0,0,1,256]]}]}"#)),
        ("H5A008", with_json(&using(&[0], r#","cells":[[0,1,1,1]]"#))),
        ("H5A008", patched(good.clone(), 20, &[0])),
    ];
    for (code, file) in cases {
        let error = verdict_with(&file, &Options::new().file_name("a.h5animate")).unwrap_err();
        assert_eq!(error.code().as_str(), code, "{error}");
        assert!(error.offset().is_some());
    }
    assert_eq!(Asset::open(&good[..30]).unwrap_err().kind(), ErrorKind::Truncated);
}

#[test]
fn errors_give_the_position_the_type_and_the_missing_fields() {
    let error_of = |json: &str| Asset::open(&h5animate((1, 1), json)).unwrap_err();
    assert!(error_of("{}").found().ends_with("ratio, frame"));
    assert!(
        error_of(r#"{"ratio":1,"frame":[{"objects":[[0,0,0]]}]}"#)
            .found()
            .ends_with("scale, opacity")
    );
    let json = r#"{"ratio":1,"frame":[{},{"objects":[[0,true,0,1,1]]}]}"#;
    let (error, file) = (error_of(json), h5animate((1, 1), json));
    assert_eq!((error.expected(), error.frame()), ("a number for x", Some(1)));
    assert!(file[error.offset().unwrap() as usize..].starts_with(b"true"));
}
