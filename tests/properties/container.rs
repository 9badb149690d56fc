//! Whatever opens can have every accessor and decoder called, in any order, without a panic, with
//! answers that agree with each other, and within the stated memory.

use std::{hint::black_box, time::Duration};

use spritenom::{
    Asset, Bytes, Decoder, Digester, Format, Image, Limit, Options, Palette, SharedPalette,
    SoundKeys, Stream,
    h5animate::Animation,
    mpbin::{Mpbin, Sampling},
    mpc::Mpc,
    msf::Msf,
    sff::Sff,
};

use super::limits::{SMALL, memory_bound, with_memory, within_memory};

/// The options that the file's length picks, so that a changed byte keeps them.
pub fn options_for(data: &[u8]) -> Options {
    let pick = |choices: usize, stride: usize| data.len() / stride % choices;
    let options = Options::new()
        .limits(SMALL)
        .strict(pick(7, 1) == 3)
        .shared_palette(
            [SharedPalette::Auto, SharedPalette::Previous, SharedPalette::Spec][pick(3, 1)],
        )
        .palette_alpha(pick(2, 1) == 1)
        .sound_keys([SoundKeys::FromOne, SoundKeys::FromZero][pick(2, 2)]);
    [None, None, None, None, std::num::NonZeroU32::new(4)][pick(5, 1)]
        .into_iter()
        .fold(options, Options::cell_height)
}

pub fn check(format: Format, data: &[u8]) {
    let options = options_for(data).format(format);
    let used = allocation_counter::measure(|| match Asset::open_with(data, &options) {
        Ok(asset) => exercise(&asset, data, &options),
        Err(error) => assert!(!error.to_string().contains(char::is_control), "{error:?}"),
    });
    let bound = memory_bound(data.len(), matches!(format, Format::H5animate | Format::Animate));
    assert!(used.bytes_max <= bound, "{} bytes held, of {bound} allowed", used.bytes_max);
    keeps_to_the_memory_limit(format, data);
}

/// Gives the digest, if the file is valid and the limit that its length picks is enough.
pub fn keeps_to_the_memory_limit(format: Format, data: &[u8]) -> Option<String> {
    let limits = with_memory(data);
    let options = options_for(data).format(format).limits(limits).strict(false);
    let digest = within_memory(limits, || Asset::open_with(data, &options)?.digest());
    let chunks: Vec<_> = data.chunks(700).map(Bytes::copy_from_slice).collect();
    // A stream owns its input, which does not count.
    let streamed = within_memory(
        limits.with(Limit::Memory, limits.get(Limit::Memory) + data.len() as u64),
        || {
            let (mut stream, mut digester) = (Stream::new(&options), Digester::new());
            for chunk in chunks.iter().map(Some).chain([None]) {
                match chunk {
                    Some(chunk) => stream.push(chunk.clone()),
                    None => stream.end(),
                }
                while let Some(event) = stream.next_event()? {
                    digester.write_to(event, std::io::sink())?;
                }
            }
            Ok(())
        },
    );
    for error in [digest.as_ref().err(), streamed.as_ref().err()].into_iter().flatten() {
        assert!(!error.found().contains("that it panicked"), "{error}");
    }
    digest.ok()
}

/// Detection looks at the start alone, and the asset is of the format that it names.
pub fn detection(data: &[u8]) {
    let detected = spritenom::detect(data).map_err(|error| error.code());
    assert_eq!(
        spritenom::detect(&data[..data.len().min(4096)]).map_err(|error| error.code()),
        detected
    );
    let opened = Asset::open_with(data, &Options::new().limits(SMALL)).map(|asset| asset.format());
    match detected {
        Ok(format) => {
            assert_eq!(
                opened.unwrap_or_else(|error| error.format().expect("the error names the format")),
                format
            );
            // A name can only break a tie.
            let named =
                Asset::open_with(data, &Options::new().limits(SMALL).file_name("wrong.asf"));
            assert_eq!(
                named.map_or_else(|error| error.format(), |asset| Some(asset.format())),
                Some(format)
            );
        }
        Err(code) => assert_eq!(opened.map_err(|error| error.code()), Err(code)),
    }
}

fn fingerprint(image: Image) -> u32 {
    crc32fast::hash(image.rgba())
}

fn exercise(asset: &Asset<'_>, data: &[u8], options: &Options) {
    let mut decoder = Decoder::new();
    let count = asset.image_count();
    let in_order: Vec<_> = asset.images().map(|image| image.ok().map(fingerprint)).collect();
    assert_eq!((in_order.len(), asset.image_infos().count()), (count, count));
    assert!(asset.image_info(count).is_none() && asset.decode(count, &mut decoder).is_err());

    // Out of order and on a used decoder, each picture is the same.
    let is_whole = in_order.iter().all(Option::is_some);
    for index in (0..count).rev().take(6).chain((0..count).step_by(3).take(6)) {
        let again = asset.decode(index, &mut decoder).ok().map(|frame| {
            let info = frame.info();
            assert_eq!(Some(info), asset.image_info(index));
            assert_eq!(frame.indices().is_some(), frame.palette().is_some());
            assert!(
                [frame.indices(), frame.alpha()]
                    .iter()
                    .flatten()
                    .all(|plane| plane.len() as u64 == info.pixel_count())
            );
            let rgba = frame.into_rgba();
            assert_eq!(rgba.len() as u64, 4 * info.pixel_count());
            crc32fast::hash(rgba)
        });
        // Where a corrupt zstd blob fails depends on how it is read.
        if is_whole
            || asset.format() != Format::Msf
            || (again.is_some() && in_order[index].is_some())
        {
            assert_eq!(again, in_order[index], "picture {index}");
        }
    }
    let checked = asset.check(&mut decoder);
    assert!(is_whole || checked.is_err());
    assert_eq!(asset.digest().is_ok(), checked.is_ok());
    for direction in [0, 1, 7, u32::MAX] {
        assert!(asset.direction(direction).is_none_or(|frames| frames.end <= count));
    }
    black_box((
        format!("{asset:?}"),
        asset.warnings().as_slice().iter().map(ToString::to_string).count(),
    ));

    match asset {
        Asset::Sff(sff) => exercise_sff(sff, &mut decoder),
        Asset::Msf(msf) => exercise_msf(msf, &mut decoder),
        Asset::Asf(asf) => {
            _ = black_box((
                asf.anchor(),
                asf.delay(),
                asf.palette().len(),
                asf.frame_data(0),
                asf.frame_data(usize::MAX),
            ))
        }
        Asset::Mpc(mpc) => exercise_mpc(mpc, data, options, &mut decoder),
        Asset::Mif(mif) => {
            _ = black_box((
                mif.version(),
                mif.flags(),
                mif.has_alpha(),
                mif.has_delays(),
                mif.canvas_size(),
            ))
        }
        Asset::Mpbin(mpbin) => exercise_mpbin(mpbin),
        Asset::Animation(animation) => exercise_animation(animation, &mut decoder),
        _ => {}
    }
    for entry in asset.entries() {
        assert!(
            entry.read().is_ok_and(|content| content.len() as u64 == entry.size())
                || checked.is_err()
        );
        black_box((entry.name(), entry.name_bytes(), entry.data(), entry.open().is_ok()));
    }
}

fn exercise_sff(sff: &Sff<'_>, decoder: &mut Decoder) {
    for sprite in sff.sprites() {
        let (info, first) = (sprite.info(), sff.find(sprite.key()).expect("every key is found"));
        assert!(first.key() == sprite.key() && first.info().index <= info.index);
        assert!(info.link.is_none_or(|target| target < info.index
            && sff.image_info(target).is_some_and(|target| target.link.is_none())));
        assert!(sprite.palette().is_none_or(|palette| palette < sff.palette_count()));
        black_box((sprite.axis(), sprite.codec(), sprite.data()));
    }
    for index in 0..=sff.palette_count() {
        black_box((sff.palette_info(index), sff.palette(index).is_ok()));
    }
    let recolored = sff.clone().with_act(Palette::new());
    for index in 0..sff.image_count().min(4) {
        assert!(recolored.decode(index, decoder).is_ok() || sff.decode(index, decoder).is_err());
    }
}

fn exercise_msf(msf: &Msf<'_>, decoder: &mut Decoder) {
    black_box((
        msf.version(),
        msf.flags(),
        msf.fps(),
        msf.delay(),
        msf.chunks().map(|chunk| chunk.data.len()).sum::<usize>(),
    ));
    let (width, height) = msf.canvas_size();
    for index in 0..msf.image_count() {
        if let Ok(frame) = msf.decode_canvas(index, decoder) {
            assert_eq!(frame.into_rgba().len(), 4 * width as usize * height as usize);
        }
    }
}

/// The file under the other signature is its own shadow, with frames of other sizes.
fn exercise_mpc(mpc: &Mpc<'_>, data: &[u8], options: &Options, decoder: &mut Decoder) {
    black_box((
        mpc.anchor(),
        mpc.delay(),
        mpc.run_coding(),
        mpc.frame_data(0),
        mpc.frame_data(usize::MAX),
    ));
    let twin = [if mpc.is_shadow() { b"MPC" } else { b"SHD" }, &data[3..]].concat();
    let Ok(twin) = Mpc::open_with(&twin, options) else { return };
    let Ok(merged) = (if mpc.is_shadow() {
        twin.with_shadow(mpc.clone())
    } else {
        mpc.clone().with_shadow(twin)
    }) else {
        return;
    };
    for index in 0..merged.image_count() {
        if let Ok(frame) = merged.decode(index, decoder) {
            assert_eq!(Some(frame.to_image().info()), merged.image_info(index));
        }
    }
}

fn exercise_mpbin(mpbin: &Mpbin<'_>) {
    for track in mpbin.tracks() {
        let keyframes = track.keyframes();
        assert_eq!(keyframes.as_bytes().len(), 24 * keyframes.iter().count());
        assert!(
            str::from_utf8(track.name_bytes()).is_err()
                || mpbin.find(&track.name()).is_some_and(|first| first.index() <= track.index())
        );
        let is_sorted = keyframes.iter().is_sorted_by_key(|keyframe| keyframe.tick);
        black_box(track.warnings().count());
        for tick in keyframes.iter().take(8).map(|keyframe| keyframe.tick) {
            let held = track.at_tick(f64::from(tick) + 0.5, Sampling::Hold);
            let latest = keyframes.iter().rfind(|keyframe| keyframe.tick <= tick);
            assert!(!is_sorted || format!("{held:?}") == format!("{latest:?}"));
            black_box(track.at_tick(f64::from(tick) + 0.5, Sampling::Linear));
        }
    }
    for tick in [f64::NAN, f64::INFINITY, f64::MIN] {
        assert_eq!(mpbin.at_tick(tick, Sampling::Linear).count(), 0);
    }
    black_box(
        [Duration::ZERO, Duration::MAX].map(|time| mpbin.at_time(time, Sampling::Linear).count()),
    );
}

fn exercise_animation(animation: &Animation<'_>, decoder: &mut Decoder) {
    let timeline = animation.timeline();
    assert!(timeline.ratio > 0.0);
    for layer in timeline.steps.iter().flat_map(|step| &step.layers) {
        assert!(layer.image < animation.image_count() && (0.0..=255.0).contains(&layer.opacity));
    }
    if let Ok(sheet) = animation.decode_sheet(decoder) {
        assert_eq!(Some((sheet.info().width, sheet.info().height)), animation.sheet_sizes().next());
    }
    black_box((animation.webp(), animation.cells()));
}
