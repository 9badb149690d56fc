//! A file's content as lines of text, to compare one decoder with another.

use std::fmt::Write;

use crc32fast::Hasher;

use crate::{
    asset::{Asset, Event},
    frames::{Decoder, Frame},
    model::{Format, ImageInfo, Result, Step},
    nested::inflate::Inflater,
};

/// A link's target has a 16-bit index.
const LINKABLE: usize = 1 << 16;

/// Turns [`Event`]s into the lines that `spritenom digest` prints.
///
/// ```
/// use spritenom::{Asset, Digester, Options, Stream};
///
/// let bytes = std::fs::read("corpus/sff/robot.sff")?;
/// let (mut digester, mut lines) = (Digester::new(), String::new());
/// Stream::new(&Options::new()).read_from(&bytes[..], |event| digester.write(event, &mut lines))?;
/// assert_eq!(lines, Asset::open(&bytes)?.digest()?);
/// # Ok::<(), spritenom::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Digester {
    has_links: bool,
    crcs: Vec<u32>,
    track: Hasher,
    /// A timeline's steps, which are printed after the pictures.
    steps: String,
}

impl Asset<'_> {
    /// The lines that `spritenom digest` prints.
    ///
    /// # Errors
    /// The error of the first frame, track or entry that is invalid.
    pub fn digest(&self) -> Result<String> {
        let (mut digester, mut lines) = (Digester::new(), String::new());
        self.visit(&mut Decoder::new(), |event| digester.write(event, &mut lines))?;
        Ok(lines)
    }
}

/// Writing to a `String` cannot fail.
macro_rules! put_line {
    ($out:expr, $($format:tt)*) => {{ let _ = writeln!($out, $($format)*); }};
}

impl Digester {
    /// A digester for one file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Appends the event's lines, if it has any, to `out`.
    ///
    /// # Errors
    /// The error of an [`Event::Damaged`].
    pub fn write(&mut self, event: Event<'_>, out: &mut String) -> Result<()> {
        match event {
            Event::Header(header) => {
                *self = Self { has_links: header.format == Format::Sff, ..Self::default() }
            }
            Event::Timeline(timeline) => {
                put_line!(out, "ratio\t{}", number(timeline.ratio));
                for (index, step) in timeline.steps.iter().enumerate() {
                    put_line!(self.steps, "step\t{index}\t{}", step_fields(step));
                }
            }
            Event::Frame(frame) => self.image(frame.info(), visible_crc(frame), out),
            Event::Link(info) => self.image(
                info,
                info.link.and_then(|target| self.crcs.get(target).copied()).unwrap_or(0),
                out,
            ),
            Event::Track(part) => {
                self.track.update(part.keyframes().as_bytes());
                if part.is_last() {
                    let (count, crc) = (
                        part.start() + part.keyframes().len(),
                        std::mem::take(&mut self.track).finalize(),
                    );
                    put_line!(
                        out,
                        "track\t{}\t{}\t{count}\t{crc:08x}",
                        part.index(),
                        quoted(&part.name())
                    );
                }
            }
            Event::Entry(entry) => {
                let mut crc = Hasher::new();
                entry.inflate(&mut Inflater::default(), |piece| {
                    crc.update(piece);
                    Ok(())
                })?;
                put_line!(
                    out,
                    "entry\t{}\t{}\t{}\t{:08x}",
                    entry.index(),
                    quoted(&entry.name()),
                    entry.size(),
                    crc.finalize()
                );
            }
            Event::Warning(_) => {}
            Event::Damaged(error) => return Err(error),
            Event::Finished(_) => out.push_str(&std::mem::take(&mut self.steps)),
        }
        Ok(())
    }

    fn image(&mut self, info: ImageInfo, crc: u32, out: &mut String) {
        if self.has_links && info.index < LINKABLE {
            self.crcs.resize(info.index, 0);
            self.crcs.push(crc);
        }
        let ImageInfo { index, width, height, left, top, .. } = info;
        let name = info.key.map_or("-".into(), |key| key.to_string());
        let delay = info.delay.map_or("-".into(), |delay| delay.as_millis().to_string());
        put_line!(
            out,
            "image\t{index}\t{name}\t{width}\t{height}\t{left}\t{top}\t{delay}\t{crc:08x}"
        );
    }
}

/// The CRC of the RGBA rows, with every pixel of alpha 0 taken as 0,0,0,0.
fn visible_crc(frame: Frame<'_>) -> u32 {
    let (mut crc, mut visible) = (Hasher::new(), [[0; 4]; 1024]);
    for pixels in frame.into_rgba().as_chunks::<4>().0.chunks(visible.len()) {
        for (&pixel, visible) in pixels.iter().zip(&mut visible) {
            let pixel = u32::from_le_bytes(pixel);
            *visible = if pixel >> 24 == 0 { 0 } else { pixel }.to_le_bytes();
        }
        crc.update(visible[..pixels.len()].as_flattened());
    }
    crc.finalize()
}

/// Adding zero turns -0 into 0.
fn number(value: f64) -> String {
    (value + 0.0).to_string()
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn step_fields(step: &Step) -> String {
    let layers = step.layers.iter().map(|layer| {
        let [x, y, scale, opacity, rotate] =
            [layer.x, layer.y, layer.scale, layer.opacity, layer.rotate].map(number);
        format!("[{},{x},{y},{scale},{opacity},{},{rotate}]", layer.image, u8::from(layer.mirror))
    });
    let sounds = step.sounds.iter().map(|sound| {
        format!("[{},{}]", quoted(&sound.name), sound.pitch.map_or("null".into(), number))
    });
    format!(
        "[{}]\t[{}]",
        layers.collect::<Vec<_>>().join(","),
        sounds.collect::<Vec<_>>().join(",")
    )
}
