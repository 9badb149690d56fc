//! A file's content as lines of text, to compare one decoder with another.

use std::{fmt, io};

use crc32fast::Hasher;

use crate::{
    asset::{Asset, Event},
    format::air::{Action, Element},
    frames::{Decoder, Frame},
    model::{Error, Format, ImageInfo, Limit, Result, Step},
    nested::inflate::Inflater,
    source::Outflow,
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
    steps: Vec<Step>,
    /// The memory limit, if there is one.
    memory: Option<u64>,
    inflater: Inflater,
}

impl Asset<'_> {
    /// The lines that `spritenom digest` prints.
    ///
    /// # Errors
    /// The error of the first frame, track or entry that is invalid, or that of the memory limit,
    /// which counts the lines too.
    pub fn digest(&self) -> Result<String> {
        let (mut digester, mut lines) =
            (Digester::new(), Outflow::new("the digest", self.options()));
        let mut put = |text: &str| {
            if text.ends_with([']', '\n']) {
                self.options().check_cancelled()?;
            }
            lines.push(text.as_bytes())
        };
        let visited =
            self.visit(&mut Decoder::new(), |event| digester.put(event, &mut Lines::new(&mut put)));
        let (lines, _lease) = lines.finish(visited.map(drop))?;
        Ok(String::from_utf8(lines).unwrap_or_default())
    }
}

/// Formats into a sink, and keeps that one's error whole.
struct Lines<'a> {
    sink: &'a mut dyn FnMut(&str) -> Result<()>,
    failure: Option<Error>,
}

impl<'a> Lines<'a> {
    fn new(sink: &'a mut dyn FnMut(&str) -> Result<()>) -> Self {
        Self { sink, failure: None }
    }

    fn put(&mut self, text: fmt::Arguments<'_>) -> Result<()> {
        let _ = fmt::Write::write_fmt(self, text);
        self.failure.take().map_or(Ok(()), Err)
    }
}

impl fmt::Write for Lines<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        (self.sink)(text).map_err(|error| (self.failure = Some(error), fmt::Error).1)
    }
}

impl Digester {
    /// A digester for one file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Appends the event's lines, if it has any, to `out`.
    ///
    /// A timeline's steps all come with the last event, and a number such as `1e308` prints as 309
    /// digits. [`write_to`](Self::write_to) holds none of that.
    ///
    /// # Errors
    /// The error of an [`Event::Damaged`], or that of the memory limit if one event's lines are
    /// over an eighth of it.
    pub fn write(&mut self, event: Event<'_>, out: &mut String) -> Result<()> {
        let (allowed, start) = (self.memory.unwrap_or(u64::MAX), out.len());
        let mut put = |text: &str| {
            if (out.len() + text.len() - start) as u64 > allowed / 8 {
                let found = "more lines for one event, which may be an eighth of the limit";
                return Err(Error::over_limit(Limit::Memory, allowed / 8, found));
            }
            out.push_str(text);
            Ok(())
        };
        self.put(event, &mut Lines::new(&mut put))
    }

    /// Writes the event's lines, if it has any, to `out`, in small pieces: give it a
    /// [`BufWriter`](io::BufWriter).
    ///
    /// ```
    /// use spritenom::{Digester, Options, Stream};
    ///
    /// let (file, mut digester) = (std::fs::File::open("corpus/mif/flame.mif")?, Digester::new());
    /// let mut out = std::io::BufWriter::new(std::io::stdout());
    /// Stream::new(&Options::new()).read_from(file, |event| digester.write_to(event, &mut out))?;
    /// # Ok::<(), spritenom::Error>(())
    /// ```
    ///
    /// # Errors
    /// The error of an [`Event::Damaged`], or of `out`.
    pub fn write_to(&mut self, event: Event<'_>, mut out: impl io::Write) -> Result<()> {
        self.put(event, &mut Lines::new(&mut |text| Ok(out.write_all(text.as_bytes())?)))
    }

    fn put(&mut self, event: Event<'_>, out: &mut Lines<'_>) -> Result<()> {
        match event {
            Event::Header(header) => {
                let (has_links, memory) = (header.format == Format::Sff, Some(header.memory));
                *self = Self { has_links, memory, ..Self::default() };
                Ok(())
            }
            Event::Timeline(timeline) => {
                self.steps.clone_from(&timeline.steps);
                out.put(format_args!("ratio\t{}\n", number(timeline.ratio)))
            }
            Event::Frame(frame) => self.image(frame.info(), visible_crc(frame), out),
            Event::Link(info) => {
                let crc = info.link.and_then(|target| self.crcs.get(target).copied());
                self.image(info, crc.unwrap_or(0), out)
            }
            Event::Track(part) => {
                self.track.update(part.keyframes().as_bytes());
                if !part.is_last() {
                    return Ok(());
                }
                let (index, name, count) =
                    (part.index(), quoted(&part.name()), part.start() + part.keyframes().len());
                let crc = std::mem::take(&mut self.track).finalize();
                out.put(format_args!("track\t{index}\t{name}\t{count}\t{crc:08x}\n"))
            }
            Event::Entry(entry) => {
                let mut crc = Hasher::new();
                entry.inflate(&mut self.inflater, |piece| {
                    crc.update(piece);
                    Ok(())
                })?;
                let (index, name, crc) = (entry.index(), quoted(&entry.name()), crc.finalize());
                out.put(format_args!("entry\t{index}\t{name}\t{}\t{crc:08x}\n", entry.size()))
            }
            Event::Action(action) => put_action(action, out),
            Event::Warning(_) => Ok(()),
            Event::Damaged(error) => Err(error),
            Event::Finished(_) => {
                let steps = std::mem::take(&mut self.steps);
                steps.iter().enumerate().try_for_each(|(index, step)| put_step(index, step, out))
            }
        }
    }

    fn image(&mut self, info: ImageInfo, crc: u32, out: &mut Lines<'_>) -> Result<()> {
        if self.has_links && info.index < LINKABLE {
            self.crcs.resize(info.index, 0);
            self.crcs.push(crc);
        }
        let ImageInfo { index, width, height, left, top, .. } = info;
        let name = info.key.map_or("-".into(), |key| key.to_string());
        let delay = info.delay.map_or("-".into(), |delay| delay.as_millis().to_string());
        out.put(format_args!(
            "image\t{index}\t{name}\t{width}\t{height}\t{left}\t{top}\t{delay}\t{crc:08x}\n"
        ))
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
fn number(value: f64) -> f64 {
    value + 0.0
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// What goes before item `at` of a list.
fn comma(at: usize) -> &'static str {
    if at == 0 { "" } else { "," }
}

fn put_action(action: Action<'_>, out: &mut Lines<'_>) -> Result<()> {
    out.put(format_args!("action\t{}\t{}\t[", action.number(), action.loop_start()))?;
    for (at, element) in action.elements().enumerate() {
        let Element { group, number, x, y, ticks, blend, x_scale, y_scale, angle, .. } = element;
        let flip = element.flip_letters();
        out.put(format_args!("{}[{group},{number},{x},{y},{ticks},", comma(at)))?;
        out.put(format_args!("\"{flip}\",\"{blend}\",{x_scale},{y_scale},{angle}]"))?;
    }
    out.put(format_args!("]\t["))?;
    for (at, element) in action.elements().enumerate() {
        out.put(format_args!("{}[", comma(at)))?;
        for (kind, boxes) in [element.attack_boxes, element.body_boxes].iter().enumerate() {
            out.put(format_args!("{}[", comma(kind)))?;
            for (at, [left, top, right, bottom]) in boxes.iter().map(|it| it.edges()).enumerate() {
                out.put(format_args!("{}[{left},{top},{right},{bottom}]", comma(at)))?;
            }
            out.put(format_args!("]"))?;
        }
        out.put(format_args!("]"))?;
    }
    out.put(format_args!("]\n"))
}

fn put_step(index: usize, step: &Step, out: &mut Lines<'_>) -> Result<()> {
    out.put(format_args!("step\t{index}\t["))?;
    for (at, layer) in step.layers.iter().enumerate() {
        let [x, y, scale, opacity, rotate] =
            [layer.x, layer.y, layer.scale, layer.opacity, layer.rotate].map(number);
        let (comma, image, mirror) = (comma(at), layer.image, u8::from(layer.mirror));
        out.put(format_args!("{comma}[{image},{x},{y},{scale},{opacity},{mirror},{rotate}]"))?;
    }
    out.put(format_args!("]\t["))?;
    for (at, sound) in step.sounds.iter().enumerate() {
        let pitch = sound.pitch.map_or("null".into(), |pitch| number(pitch).to_string());
        out.put(format_args!("{}[{},{pitch}]", comma(at), quoted(&sound.name)))?;
    }
    out.put(format_args!("]\n"))
}
