//! Animations and contact sheets, read back with other crates' decoders.

mod common;

use std::{fs, io::Cursor, num::NonZeroU32, time::Duration};

use common::{corpus_asset as corpus, opened, png_pixels};
use spritenom::{
    Asset, ErrorCode, Image, Layer, Limit, Limits, Options, Rgba, SpriteKey, Step, Timeline,
    export::Exporter,
    h5animate, mif,
    mpbin::{self, Keyframe},
    sff::{self, write::Sprite},
};

const RED: Rgba = [255, 0, 0, 255];
const GREEN: Rgba = [0, 255, 0, 255];
const BLUE: Rgba = [0, 0, 255, 255];
const CLEAR: Rgba = [0; 4];

/// An animation as a viewer shows it.
#[derive(Debug, Default, PartialEq)]
struct Played {
    size: (u32, u32),
    frames: Vec<Vec<Rgba>>,
    delays_ms: Vec<u32>,
}

impl Played {
    fn add(&mut self, (left, top, width): (u32, u32, u32), rgba: &[u8], delay_ms: u32) {
        let mut frame = vec![CLEAR; (self.size.0 * self.size.1) as usize];
        for (at, &pixel) in (0..).zip(rgba.as_chunks::<4>().0).filter(|(_, pixel)| pixel[3] > 0) {
            frame[((top + at / width) * self.size.0 + left + at % width) as usize] = pixel;
        }
        self.frames.push(frame);
        self.delays_ms.push(delay_ms);
    }
}

fn apng(exporter: &Exporter<'_>) -> Played {
    let mut file = Vec::new();
    let frames = exporter.write_apng(&mut file).unwrap().frames;
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
    let mut played = Played { size: reader.info().size(), ..Played::default() };
    let mut rgba = vec![0; reader.output_buffer_size().unwrap()];
    for _ in 0..frames {
        let len = reader.next_frame(&mut rgba).unwrap().buffer_size();
        let frame = reader.info().frame_control.unwrap();
        assert_eq!(frame.dispose_op, png::DisposeOp::Background);
        let delay = 1000 * u32::from(frame.delay_num) / u32::from(frame.delay_den);
        played.add((frame.x_offset, frame.y_offset, frame.width), &rgba[..len], delay);
    }
    played
}

fn gif(exporter: &Exporter<'_>) -> Played {
    let (mut file, mut options) = (Vec::new(), gif::DecodeOptions::new());
    exporter.write_gif(&mut file).unwrap();
    options.set_color_output(gif::ColorOutput::RGBA);
    let mut reader = options.read_info(&file[..]).unwrap();
    let size = (reader.width().into(), reader.height().into());
    let mut played = Played { size, ..Played::default() };
    while let Some(frame) = reader.read_next_frame().unwrap() {
        assert_eq!(frame.dispose, gif::DisposalMethod::Background);
        let place = (frame.left.into(), frame.top.into(), frame.width.into());
        played.add(place, &frame.buffer, 10 * u32::from(frame.delay));
    }
    played
}

fn webp(exporter: &Exporter<'_>) -> Played {
    let mut file = Cursor::new(Vec::new());
    exporter.write_webp(&mut file).unwrap();
    let animation = webp::AnimDecoder::new(file.get_ref()).decode().unwrap();
    let (mut played, mut start) = (Played::default(), 0);
    for frame in &animation {
        played.size = (frame.width(), frame.height());
        played.add((0, 0, frame.width()), frame.get_image(), (frame.get_time_ms() - start) as u32);
        start = frame.get_time_ms();
    }
    played
}

fn sff_of<'a>(sprites: impl IntoIterator<Item = Sprite<'a>>) -> Asset<'static> {
    let mut writer = sff::write::Writer::new(sff::Version::V201);
    for sprite in sprites {
        writer.push(sprite).unwrap();
    }
    opened(writer.finish().unwrap())
}

fn dot(number: u16, color: &Rgba) -> Sprite<'_> {
    Sprite::rgba(SpriteKey::new(0, number), 1, 1, color)
}

fn blinking(delays_ms: &[u32]) -> Asset<'static> {
    let mut writer = mif::write::Writer::new(1, 1);
    for &delay in delays_ms {
        writer.push(&RED, delay).unwrap();
    }
    opened(writer.finish().unwrap())
}

/// One step, over a picture with red and green above blue and clear.
fn one_step(ratio: f64, changes: &[fn(&mut Layer)]) -> Asset<'static> {
    let mut step = Step::default();
    for change in changes {
        step.layers.push(Layer::new(0, 0.0, 0.0));
        change(step.layers.last_mut().unwrap());
    }
    let mut writer = h5animate::write::Writer::new(&Timeline::new(ratio, vec![step]));
    writer.push(&Image::from_rgba(2, 2, [RED, GREEN, BLUE, CLEAR].concat()).unwrap()).unwrap();
    opened(writer.finish().unwrap())
}

fn key(tick: i32, position: [f32; 3], color: Rgba) -> Keyframe {
    Keyframe { tick, position, color, size: 1.0 }
}

fn particle_file(fps: f32, tracks: &[&[Keyframe]]) -> Vec<u8> {
    let mut writer = mpbin::write::Writer::new(fps);
    for track in tracks {
        writer.push(b"", track).unwrap();
    }
    writer.finish().unwrap()
}

fn refusal(exporter: &Exporter<'_>) -> ErrorCode {
    let mut out = Vec::new();
    let code = exporter.write_gif(&mut out).unwrap_err().code();
    assert!(out.is_empty(), "refused only after work was spent");
    code
}

#[test]
fn pictures_keep_their_pixels_places_and_delays() {
    for name in ["sff/robot_v1.sff", "msf/coin.msf", "msf/coin_indexed.msf", "mif/flame.mif"] {
        let asset = corpus(name);
        let drawn = || asset.image_infos().filter(|info| info.width > 0);
        let left = drawn().map(|info| info.left).min().unwrap();
        let top = drawn().map(|info| info.top).min().unwrap();
        let played = apng(&Exporter::new(&asset));
        let mut expected = Played { size: played.size, ..Played::default() };
        for image in asset.images().map(Result::unwrap) {
            let info = image.info();
            let place = ((info.left - left) as u32, (info.top - top) as u32, info.width);
            expected.add(place, image.rgba(), info.delay.map_or(100, |d| d.as_millis() as u32));
        }
        assert!(played == expected, "{name} as APNG");
        assert!(webp(&Exporter::new(&asset)) == expected, "{name} as WebP");
        for pixel in expected.frames.iter_mut().flatten() {
            *pixel = if pixel[3] < 128 { CLEAR } else { [pixel[0], pixel[1], pixel[2], 255] };
        }
        assert!(gif(&Exporter::new(&asset)) == expected, "{name} as GIF");
    }
}

#[test]
fn gif_keeps_256_colours_and_stays_near_more() {
    for (side, tolerance) in [(16_u8, 0), (64, 14)] {
        let pixels: Vec<_> =
            (0..side).flat_map(|y| (0..side).map(move |x| [4 * x, 4 * y, 77, 255])).collect();
        let (side, rgba) = (side.into(), pixels.as_flattened());
        let asset = sff_of([Sprite::rgba(SpriteKey::default(), side, side, rgba)]);
        let shown = gif(&Exporter::new(&asset)).frames[0].concat();
        assert!(shown.iter().zip(rgba).all(|(a, b)| a.abs_diff(*b) <= tolerance), "{side}");
    }
}

#[test]
fn delays_are_rounded_without_drift() {
    assert_eq!(gif(&Exporter::new(&blinking(&[33; 6]))).delays_ms, [30, 40, 30, 30, 40, 30]);
    let brief = blinking(&[10, 10, 10, 500, 10]);
    assert_eq!(gif(&Exporter::new(&brief)).delays_ms, [20, 520]);
    assert_eq!(Exporter::new(&brief).write_gif(Vec::new()).unwrap().skipped, 3);
    assert_eq!(gif(&Exporter::new(&blinking(&[1]))).delays_ms, [20]);

    let uneven = blinking(&[0, 7, 700_000]);
    let exporter = Exporter::new(&uneven).delay(Duration::from_millis(45));
    assert_eq!(apng(&exporter).delays_ms, [45, 7, 700_000]);
    assert_eq!(webp(&exporter).delays_ms, [45, 7, 700_000]);
    assert_eq!(refusal(&exporter), ErrorCode::Unrepresentable);
    assert_eq!(refusal(&exporter.delay(Duration::MAX)), ErrorCode::Unrepresentable);
}

#[test]
fn a_group_or_a_direction_is_chosen() {
    let other = Sprite::rgba(SpriteKey::new(5, 0), 1, 1, &BLUE);
    let sff = sff_of([dot(2, &GREEN), other, dot(1, &RED)]);
    assert_eq!(apng(&Exporter::new(&sff).group(0)).frames, [[RED], [GREEN]]);
    let error = Exporter::new(&sff).group(1).write_gif(Vec::new()).unwrap_err();
    assert_eq!(error.expected(), "one of the groups [0, 5]");

    let coin = corpus("msf/coin_indexed.msf");
    let back = apng(&Exporter::new(&coin).direction(1));
    assert_eq!((back.frames.len(), back.size), (4, (18, 23)));
    assert_eq!(refusal(&Exporter::new(&coin).direction(2)), ErrorCode::NoSuchItem);
    assert_eq!(refusal(&Exporter::new(&coin).group(0)), ErrorCode::BadArgument);
}

#[test]
fn scale_and_background_apply() {
    let sff = sff_of([dot(0, &[255, 0, 0, 51]), dot(1, &GREEN).axis(-1, 0)]);
    let played =
        apng(&Exporter::new(&sff).scale(NonZeroU32::new(2).unwrap()).background([0, 0, 255]));
    let tinted = [51, 0, 204, 255];
    assert_eq!(played.frames[0], [tinted, tinted, BLUE, BLUE].repeat(2));
    assert_eq!(played.frames[1], [BLUE, BLUE, GREEN, GREEN].repeat(2));
}

#[test]
fn layers_turn_counter_clockwise_and_then_mirror() {
    let drawn = |change| apng(&Exporter::new(&one_step(1.0, &[change]))).frames.remove(0);
    assert_eq!(drawn(|_| {}), [RED, GREEN, BLUE, CLEAR]);
    assert_eq!(drawn(|layer| layer.mirror = true), [GREEN, RED, CLEAR, BLUE]);
    assert_eq!(drawn(|layer| layer.rotate = 90.0), [GREEN, CLEAR, RED, BLUE]);
    assert_eq!(drawn(|l| (l.rotate, l.mirror) = (90.0, true)), [CLEAR, GREEN, BLUE, RED]);
    assert_eq!(drawn(|layer| layer.opacity = 51.0)[0], [255, 0, 0, 51]);
}

#[test]
fn layers_are_sized_by_ratio_and_scale_and_painted_in_order() {
    let apart = one_step(4.0, &[|l| l.scale = 50.0, |l| (l.scale, l.x, l.y) = (50.0, 10.0, 1.0)]);
    let played = apng(&Exporter::new(&apart));
    assert_eq!((played.size, played.delays_ms), ((14, 5), vec![50]));
    assert_eq!([0, 3, 10, 14 + 10].map(|at| played.frames[0][at]), [RED, GREEN, CLEAR, RED]);
    let stacked = one_step(1.0, &[|_| {}, |layer| layer.x = 1.0]);
    assert_eq!(apng(&Exporter::new(&stacked)).frames[0][..3], [RED, RED, GREEN]);

    let sparkle = corpus("h5animate/sparkle.h5animate");
    assert_eq!(apng(&Exporter::new(&sparkle).pictures(true)).frames.len(), 3);
}

#[test]
fn particles_hold_their_keyframes_in_a_fitted_view() {
    let rising = [key(5, [0.0; 3], RED), key(7, [9.0, 4.0, 0.0], GREEN)];
    let hidden = [key(5, [900.0; 3], [9, 9, 9, 4]), key(6, [f32::NAN, f32::INFINITY, 0.0], BLUE)];
    let asset = opened(particle_file(20.0, &[&rising, &hidden]));
    let Played { size, frames, delays_ms } = apng(&Exporter::new(&asset).view(0, 0));
    assert_eq!((size, delays_ms), ((402, 202), vec![50; 3]));
    let (low_left, high_right) = (180 * 402 + 20, 20 * 402 + 380);
    assert!(frames[0] == frames[1]);
    assert_eq!([frames[0][low_left], frames[0][high_right]], [RED, CLEAR]);
    assert_eq!([frames[2][low_left], frames[2][high_right]], [CLEAR, GREEN]);
}

#[test]
fn odd_particle_files_end_well() {
    let speck = |tick| Keyframe { size: 0.0, ..key(tick, [f32::MAX; 3], RED) };
    let delays = |file| apng(&Exporter::new(&opened(file))).delays_ms;
    for fps in [0.0, -5.0, f32::NAN, f32::INFINITY, 1e30, 1e-30] {
        assert_eq!(delays(particle_file(fps, &[&[speck(0), speck(2)]])), [100; 3], "{fps}");
    }
    assert_eq!(delays(particle_file(1000.0, &[&[speck(0), speck(39)]])), [17, 17, 6]);

    let mut unsorted = particle_file(20.0, &[&[speck(0), speck(1), speck(2)]]);
    let middle = unsorted.len() - 48;
    unsorted[middle..][..4].copy_from_slice(&i32::MAX.to_be_bytes());
    assert_eq!(delays(unsorted), [50; 3]);

    let ages = opened(particle_file(60.0, &[&[speck(i32::MIN), speck(i32::MAX)]]));
    assert_eq!(refusal(&Exporter::new(&ages)), ErrorCode::FramesLimit);
    assert_eq!(Exporter::new(&ages).write_contact_sheet(Vec::new()).unwrap().frames, 36);
    let empty = opened(particle_file(60.0, &[&[]]));
    assert_eq!(refusal(&Exporter::new(&empty)), ErrorCode::Unrepresentable);
}

#[test]
fn no_file_can_demand_a_huge_canvas() {
    let far_flung =
        sff_of([dot(0, &RED).axis(30_000, 30_000), dot(1, &RED).axis(-30_000, -30_000)]);
    let enlarged = one_step(1e300, &[|layer| layer.scale = 1e300]);
    for asset in [far_flung, enlarged, one_step(1.0, &[|layer| layer.x = 1e300])] {
        assert_eq!(refusal(&Exporter::new(&asset)), ErrorCode::FramePixelsLimit);
    }
    for name in ["sff/robot.sff", "mpbin/drops.mpbin", "animate/sparkle.animate"] {
        let asset = corpus(name);
        let exporter = Exporter::new(&asset).scale(NonZeroU32::MAX);
        assert!(exporter.write_apng(Vec::new()).unwrap_err().limit().is_some());
        assert!(exporter.write_contact_sheet(Vec::new()).unwrap_err().limit().is_some());
        assert!(exporter.write_atlas("", Vec::new(), Vec::new()).unwrap_err().limit().is_some());
    }
    let wide = sff_of([dot(0, &RED), dot(1, &RED).axis(16_383, 0)]);
    let error = Exporter::new(&wide).write_webp(Cursor::new(Vec::new())).unwrap_err();
    assert_eq!(error.code(), ErrorCode::Unrepresentable);
}

#[test]
fn drawing_work_is_limited() {
    let read = |name| fs::read(format!("corpus/{name}")).unwrap();
    let crowd = particle_file(20.0, &[&[key(0, [0.0; 3], RED)][..]; 50]);
    for (file, most, cause) in [
        (read("sff/robot.sff"), 30_000, "21 frames of"),
        (read("animate/sparkle.animate"), 30_000, "the layers"),
        (read("mpbin/fountain.mpbin"), 10_000, "following every particle"),
        (crowd, 1 << 20, "the particles as they are drawn"),
    ] {
        let options = Options::new().limits(Limits::new().with(Limit::TotalPixels, most));
        let asset = Asset::open_with(&file, &options).unwrap();
        let error = Exporter::new(&asset).write_gif(Vec::new()).unwrap_err();
        assert_eq!(error.limit(), Some(Limit::TotalPixels));
        assert!(error.found().contains(cause), "{error}");
    }
}

#[test]
fn a_contact_sheet_shows_every_picture_whole() {
    let (asset, mut file) = (corpus("sff/robot_lz5.sff"), Vec::new());
    Exporter::new(&asset).write_contact_sheet(&mut file).unwrap();
    let (stride, sheet) = png_pixels(&file);
    for image in asset.images().map(Result::unwrap) {
        let (pixels, width) = (image.rgba().as_chunks::<4>().0, image.width() as usize);
        let lies_at = |corner: usize| {
            let mut drawn = pixels.iter().enumerate().filter(|(_, pixel)| pixel[3] > 0);
            drawn.all(|(at, pixel)| {
                sheet.get(corner + at / width * stride + at % width) == Some(pixel)
            })
        };
        assert!((0..sheet.len()).any(lies_at), "{image:?}");
    }
}

#[cfg(feature = "cli")]
#[test]
fn the_command_writes_whole_files_or_none() {
    let folder = tempfile::tempdir().unwrap();
    let render = |file: &str, out: &str, flags: &[&str]| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_spritenom"));
        command.args(["render", &format!("corpus/{file}"), "-o"]).arg(folder.path().join(out));
        let output = command.args(flags).output().unwrap();
        (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
    };
    let written = |name: &str| fs::read(folder.path().join(name)).unwrap();
    for (name, start) in
        [("a.GIF", "GIF89a"), ("a.apng", "PNG"), ("a.webp", "RIFF"), ("a.png", "PNG")]
    {
        assert_eq!(render("sff/robot.sff", name, &["--group", "20"]), (0, String::new()));
        assert!(String::from_utf8_lossy(&written(name)[..6]).contains(start));
    }
    let (blue, red) =
        (written("a.GIF"), ["--group=20", "--act=corpus/sff/robot_red.act", "--force"]);
    assert_eq!(render("sff/robot.sff", "a.GIF", &red[..2]).0, 4);
    assert_eq!(render("refused/short_lz5.sff", "a.GIF", &["--force"]).0, 1);
    assert_eq!(written("a.GIF"), blue);
    assert_eq!(render("sff/robot.sff", "a.GIF", &red).0, 0);
    assert_ne!(written("a.GIF"), blue);

    assert_eq!(render("sff/robot.sff", "b.jpg", &[]).0, 2);
    assert_eq!(render("sff/robot.sff", "b.gif", &["--scale", "1000"]).0, 3);
    let (status, message) = render("pkg/bundle.pkg", "b.gif", &[]);
    assert!(status == 2 && message.contains("spritenom extract"), "{message}");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 4);
}
