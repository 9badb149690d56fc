//! The writers: what they accept reads back unchanged, and what would not is refused.

#[path = "properties/roundtrip.rs"]
mod property;

use spritenom::{
    Asset, Decoder, ErrorCode, ErrorCode::Unrepresentable, Image, Options, Palette, Result,
};

fn seeded_round_trips(format: spritenom::Format, cases: u64) {
    let choice = property::FORMATS.iter().position(|&each| each == format).unwrap();
    for seed in 0..cases {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut data = vec![0; 1 << rng.u32(0..=13)];
        rng.fill(&mut data);
        data[0] = choice as u8;
        let outcome = std::panic::catch_unwind(|| property::check(&data));
        assert!(outcome.is_ok(), "{format} failed with seed {seed}");
    }
}

/// Every picture of a file that must give no warning.
fn pictures(file: &[u8], options: Options) -> Vec<Image> {
    let asset = Asset::open_with(file, &options.strict(true)).unwrap();
    asset.images().collect::<Result<_>>().unwrap()
}

fn refusal<T: std::fmt::Debug>(result: Result<T>) -> ErrorCode {
    result.unwrap_err().code()
}

/// Clear, then one colour.
fn two_colors(color: [u8; 4]) -> Palette {
    [[0; 4], color].into_iter().collect()
}

const RED: [u8; 4] = [255, 0, 0, 255];

mod sff {
    use spritenom::{
        Format, SharedPalette, SpriteKey,
        sff::{
            Codec, Sff, Version,
            write::{Sprite, Writer},
        },
    };

    use super::*;

    const KEY: SpriteKey = SpriteKey::new(5, 0);
    const BLUE: [u8; 4] = [0, 0, 255, 255];

    fn writer(version: Version, colors: &[[u8; 4]]) -> Writer {
        let mut writer = Writer::new(version);
        for (&color, number) in colors.iter().zip(1..) {
            writer.push_palette(SpriteKey::new(1, number), &two_colors(color)).unwrap();
        }
        writer
    }

    #[test]
    fn round_trips() {
        seeded_round_trips(Format::Sff, 500);
    }

    #[test]
    fn refuses_what_a_version_cannot_hold() {
        let dot = Sprite::indexed(KEY, 1, 1, &[1], 0);
        let glass = Sprite::rgba(KEY, 1, 1, &[1, 2, 3, 4]);
        for (version, sprite, code) in [
            (Version::V201, Sprite::indexed(KEY, 65_536, 1, &[0; 65_536], 0), Unrepresentable),
            (Version::V201, dot.axis(32_768, 0), Unrepresentable),
            (
                Version::V201,
                Sprite::indexed(KEY, 1, 1, &[32], 0).codec(Codec::Lz5),
                Unrepresentable,
            ),
            (Version::V201, dot.codec(Codec::Pcx), Unrepresentable),
            (Version::V201, dot.codec(Codec::Png32), Unrepresentable),
            (Version::V201, glass.codec(Codec::Png24), Unrepresentable),
            (Version::V201, glass.codec(Codec::Rle8), Unrepresentable),
            (Version::V200, dot.palette(1), Unrepresentable),
            (Version::V101, dot.palette(1), Unrepresentable),
            (Version::V101, dot.codec(Codec::Rle8), Unrepresentable),
            (Version::V101, glass, Unrepresentable),
            (Version::V201, dot.palette(2), ErrorCode::NoSuchItem),
            (Version::V201, Sprite::link(KEY, 0), ErrorCode::NoSuchItem),
            (Version::V201, Sprite::rgb(KEY, 1, 1, &[0; 4]), ErrorCode::BadArgument),
        ] {
            let mut writer = writer(version, &[RED, [255, 0, 0, 128]]);
            assert_eq!(refusal(writer.push(sprite)), code, "{version} {sprite:?}");
            assert_eq!(writer.push(dot).unwrap(), 0);
        }
    }

    #[test]
    fn links_duplicates_where_the_version_can() {
        for (version, link, expected) in [
            (Version::V201, true, [None, Some(0), Some(0)]),
            (Version::V101, true, [None, Some(0), None]),
            (Version::V201, false, [None; 3]),
        ] {
            let mut writer = writer(version, &[RED, BLUE]).link_duplicates(link);
            for palette in [0, 0, 1] {
                writer.push(Sprite::indexed(KEY, 1, 1, &[1], palette)).unwrap();
            }
            let images = pictures(&writer.finish().unwrap(), Options::new());
            assert_eq!(images.iter().map(|image| image.info().link).collect::<Vec<_>>(), expected);
            assert_eq!(images[2].rgba(), BLUE);
        }
    }

    #[test]
    fn empty_sprites_need_no_palette() {
        for version in [Version::V101, Version::V200, Version::V201] {
            let mut writer = Writer::new(version);
            writer.push(Sprite::empty(KEY)).unwrap();
            writer.push(Sprite::rgb(KEY, 1, 1, &RED[..3])).unwrap();
            let images = pictures(&writer.finish().unwrap(), Options::new());
            assert_eq!((images[0].width(), images[1].rgba()), (0, &RED[..]));
        }
    }

    #[test]
    fn v1_reads_the_same_under_every_palette_rule() {
        let sprites = [(9000, 0, 0), (9000, 1, 1), (0, 0, 0), (0, 1, 0), (7000, 0, 1)];
        let mut writer = writer(Version::V101, &[RED, BLUE]).link_duplicates(false);
        for (group, number, palette) in sprites {
            writer
                .push(Sprite::indexed(SpriteKey::new(group, number), 1, 1, &[1], palette))
                .unwrap();
        }
        let file = writer.finish().unwrap();
        for rule in [SharedPalette::Auto, SharedPalette::Previous, SharedPalette::Spec] {
            let images = pictures(&file, Options::new().shared_palette(rule));
            let colors: Vec<_> = images.iter().map(Image::rgba).collect();
            assert_eq!(colors, [RED, BLUE, RED, RED, BLUE], "{rule:?}");
        }
    }

    #[test]
    fn kung_fu_man_is_no_larger_than_elecbytes_own() {
        let Some(samples) = std::env::var_os("SPRITENOM_SAMPLES") else { return };
        let path = std::path::Path::new(&samples).join("sff/elecbyte-kfm_kfm.sff");
        let original = std::fs::read(path).unwrap();
        let digest = |file| Asset::open(file).unwrap().digest().unwrap();
        let copies = [Version::V200, Version::V201].map(|version| resave(&original, version));
        for copy in &copies {
            assert!(copy.len() <= original.len(), "{} > {}", copy.len(), original.len());
            assert_eq!(digest(copy), digest(&original));
        }
    }

    fn resave(file: &[u8], version: Version) -> Vec<u8> {
        let (source, mut decoder) = (Sff::open(file).unwrap(), Decoder::new());
        let mut writer = Writer::new(version);
        for index in 0..source.palette_count() {
            let key = SpriteKey::new(1, index as u16);
            writer.push_palette(key, &source.palette(index).unwrap()).unwrap();
        }
        for sprite in source.sprites() {
            let (info, (x, y)) = (sprite.info(), sprite.axis());
            let indices = source.decode(info.index, &mut decoder).unwrap().indices().unwrap();
            let palette = sprite.palette().unwrap();
            let copy = Sprite::indexed(sprite.key(), info.width, info.height, indices, palette);
            writer.push(copy.axis(x.into(), y.into())).unwrap();
        }
        writer.finish().unwrap()
    }
}

mod msf {
    use spritenom::{
        Format,
        msf::{
            Msf,
            PixelFormat::{Indexed8, Rgba8},
            write::{Frame, Writer},
        },
    };

    use super::*;

    #[test]
    fn round_trips() {
        seeded_round_trips(Format::Msf, 400);
    }

    #[test]
    fn refuses_numbers_too_large_for_their_fields() {
        let new = || Writer::new(Rgba8);
        for mut writer in [new(), new().tight_boxes(false)] {
            assert_eq!(
                refusal(writer.push(Frame::rgba(1, 1, &RED).at(32_768, 0))),
                Unrepresentable
            );
            let wide = RED.repeat(65_536);
            assert_eq!(refusal(writer.push(Frame::rgba(65_536, 1, &wide))), Unrepresentable);
        }
        for writer in [new().canvas(65_536, 1), new().anchor(0, -32_769), new().directions(256)] {
            assert_eq!(refusal(writer.finish()), Unrepresentable);
        }
        let mut writer = new();
        (0..65_535).for_each(|index| assert_eq!(writer.push(Frame::empty()).unwrap(), index));
        assert_eq!(refusal(writer.push(Frame::empty())), Unrepresentable);
        assert_eq!(refusal(writer.push_chunk(*b"END\0", &[])), Unrepresentable);
    }

    #[test]
    fn indexed8_takes_only_the_alpha_that_its_palette_has() {
        let new = || Writer::new(Indexed8).palette(&two_colors(RED)).tight_boxes(false);
        let (mut writer, mut untroubled) = (new(), new());
        let translucent = Frame::indexed_alpha(1, 2, &[1, 1], &[255, 128]);
        assert_eq!(refusal(writer.push(translucent)), Unrepresentable);
        for writer in [&mut writer, &mut untroubled] {
            writer.push(Frame::indexed_alpha(1, 2, &[1, 1], &[255, 0])).unwrap();
        }
        let file = writer.finish().unwrap();
        assert_eq!(file, untroubled.finish().unwrap());
        assert_eq!(pictures(&file, Options::new())[0].rgba(), [RED, [0; 4]].concat());
    }

    #[test]
    fn stores_the_interval_only_where_fps_loses_it() {
        for (interval, fps, chunk) in
            [(100, 10, false), (60, 16, true), (0, 15, true), (2000, 0, true)]
        {
            let file = Writer::new(Rgba8).interval_ms(interval).finish().unwrap();
            assert_eq!(Msf::open(&file).unwrap().fps(), fps);
            assert_eq!(file.windows(4).any(|id| id == b"INTV"), chunk, "{interval} ms");
        }
    }
}

mod mif {
    use spritenom::{Format, mif::write::Writer};

    use super::*;

    #[test]
    fn round_trips() {
        seeded_round_trips(Format::Mif, 400);
    }

    #[test]
    fn encoding_undoes_decoding_for_every_pixel_value() {
        let mut file = [0_u32, 256, 256, 3, 1].map(u32::to_le_bytes).concat();
        file.extend((0..=u16::MAX).flat_map(u16::to_le_bytes));
        file.extend((0..=32).cycle().take(1 << 16));
        let mut writer = Writer::new(256, 256).delays(false).compression(false);
        writer.push(pictures(&file, Options::new())[0].rgba(), 0).unwrap();
        assert!(writer.finish().unwrap() == file);
    }

    #[test]
    fn each_section_takes_the_smaller_form() {
        let mut writer = Writer::new(100, 1).delays(false);
        writer.push(&RED.repeat(100), 0).unwrap();
        writer.push(&[0, 255, 255, 255].repeat(100), 0).unwrap();
        let (raw_rgb, raw_alpha, empty_delta) = (201, 101, 5);
        assert_eq!(writer.finish().unwrap().len(), 20 + 2 * raw_rgb + raw_alpha + empty_delta);
    }

    #[test]
    fn refuses_what_is_switched_off() {
        let mut writer = Writer::new(1, 1).alpha(false).delays(false);
        assert_eq!(refusal(writer.push(&[0; 4], 0)), Unrepresentable);
        assert_eq!(refusal(writer.push(&RED, 100)), Unrepresentable);
        assert_eq!(refusal(writer.push(&RED[..3], 0)), ErrorCode::BadArgument);
        writer.push(&RED, 0).unwrap();
        assert_eq!(refusal(writer.alpha(true).push(&RED, 0)), ErrorCode::BadArgument);
        assert_eq!(refusal(Writer::new(0, 1).push(&[], 0)), Unrepresentable);
    }
}

mod mpbin {
    use spritenom::{
        Format,
        mpbin::{Keyframe, Mpbin, write::Writer},
    };

    use super::*;

    #[test]
    fn round_trips() {
        seeded_round_trips(Format::Mpbin, 400);
    }

    #[test]
    fn keeps_odd_bytes_but_refuses_unsorted_ticks() {
        let signalling_nan = 0x7FA0_1234;
        let at =
            |tick| Keyframe { tick, size: f32::from_bits(signalling_nan), ..Keyframe::default() };
        let mut writer = Writer::new(60.0);
        assert_eq!(refusal(writer.push(b"", &[at(2), at(1)])), Unrepresentable);
        writer.push(b"\xFF", &[at(1), at(1)]).unwrap();
        let file = writer.finish().unwrap();
        assert_eq!(Mpbin::open(&file).unwrap().track(0).unwrap().name_bytes(), b"\xFF");
        assert!(file.ends_with(&signalling_nan.to_be_bytes()));
    }
}

mod h5animate {
    use spritenom::{Format, Layer, Step, Timeline, h5animate::write::Writer};

    use super::*;

    fn one_layer() -> Timeline {
        let mut step = Step::default();
        step.layers.push(Layer::new(0, 0.0, 0.0));
        Timeline::new(1.0, vec![step])
    }

    fn write(mut writer: Writer, images: &[Image]) -> Result<Vec<u8>> {
        images.iter().try_for_each(|image| writer.push(image).map(drop))?;
        writer.finish()
    }

    fn column(height: u32) -> Image {
        let rgba = (0..height).flat_map(|y| [y as u8, 0, 200, 255 - (y % 200) as u8]).collect();
        Image::from_rgba(1, height, rgba).unwrap()
    }

    #[test]
    fn round_trips() {
        seeded_round_trips(Format::H5animate, 150);
    }

    #[test]
    fn refuses_invalid_timelines() {
        let faults: [fn(&mut Timeline); 6] = [
            |timeline| timeline.ratio = 0.0,
            |timeline| timeline.steps[0].layers[0].image = 1,
            |timeline| timeline.steps[0].layers[0].x = f64::NAN,
            |timeline| timeline.steps[0].layers[0].opacity = 256.0,
            |timeline| drop(timeline.unknown.insert("cells".into(), "[]".into())),
            |timeline| drop(timeline.steps[0].unknown.insert("a".into(), "1,\"b\":2".into())),
        ];
        for fault in faults {
            let mut timeline = one_layer();
            fault(&mut timeline);
            let file = write(Writer::new(&timeline), &[column(1)]);
            assert_eq!(refusal(file), ErrorCode::H5aValidation, "{timeline:?}");
        }
    }

    #[test]
    fn keeps_unknown_keys() {
        let mut timeline = one_layer();
        timeline.unknown.insert("title".into(), r#"{"big":18446744073709551616}"#.into());
        timeline.steps[0].unknown.insert("shake".into(), "true".into());
        let file = write(Writer::new(&timeline), &[column(1)]).unwrap();
        assert_eq!(Asset::open(&file).unwrap().timeline(), Some(&timeline));
    }

    #[test]
    fn starts_a_column_at_the_webp_limit() {
        let images = [column(16_000), column(383), Image::default(), column(2)];
        let file = write(Writer::new(&one_layer()), &images).unwrap();
        assert_eq!(file[20..28], [2_u32, 16_383].map(u32::to_le_bytes).concat());
        let read = pictures(&file, Options::new());
        assert!(read.iter().map(Image::rgba).eq(images.iter().map(Image::rgba)));
        let too_tall = write(Writer::new(&one_layer()), &[column(16_384)]);
        assert_eq!(refusal(too_tall), ErrorCode::H5aConversion);
    }

    #[test]
    fn lossy_keeps_alpha_exact() {
        let source = [column(300)];
        let file = write(Writer::new(&one_layer()).lossy(30), &source).unwrap();
        let read = pictures(&file, Options::new());
        let alpha =
            |image: &Image| image.rgba().chunks(4).map(|pixel| pixel[3]).collect::<Vec<_>>();
        assert_eq!(alpha(&read[0]), alpha(&source[0]));
        assert_ne!(read[0].rgba(), source[0].rgba());
    }
}
