//! Comparing what two files draw.

mod difference;
mod pairs;
mod pixels;

pub use difference::Difference;
pub(crate) use pixels::Tolerance;

use self::pixels::{Placed, Tally};
use crate::{
    asset::Asset,
    frames::{Decoder, Frame},
    model::{Options, Result, Sound, Step},
};

/// How an output may differ from its source, after the losses that were allowed.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Leeway {
    pub(crate) tolerance: Tolerance,
    /// Where the output's anchor lies from the source's.
    pub(crate) shift: (i64, i64),
    pub(crate) any_delay: bool,
}

/// The result of [`compare`].
#[derive(Clone, Debug, Default)]
pub struct Comparison {
    pixels_compared: u64,
    pixels_differing: u64,
    first: Option<Difference>,
    first_label: Option<Difference>,
}

impl Comparison {
    /// Whether there is no difference, names and delays of pictures aside.
    pub fn is_same(&self) -> bool {
        self.first.is_none()
    }

    /// How many pixels lie in either of two paired pictures, over all pairs.
    pub fn pixels_compared(&self) -> u64 {
        self.pixels_compared
    }

    /// How many of those differ.
    pub fn pixels_differing(&self) -> u64 {
        self.pixels_differing
    }

    /// The first difference: in counts, then pixels, the timeline, tracks and entries.
    pub fn first_difference(&self) -> Option<&Difference> {
        self.first.as_ref()
    }

    /// The first picture with another name or delay, as a [`Difference::Label`]. Formats differ in
    /// how much of these they hold, so it does not count against [`is_same`](Self::is_same).
    pub fn first_label_difference(&self) -> Option<&Difference> {
        self.first_label.as_ref()
    }

    fn add(&mut self, difference: Option<Difference>) {
        self.first = self.first.take().or(difference);
    }

    fn count(&mut self, of: &'static str, counts: [usize; 2]) {
        self.add((counts[0] != counts[1]).then_some(Difference::Count { of, counts }));
    }
}

/// Compares two files of any formats: pictures pixel by pixel from their anchors, and timelines,
/// tracks and entries. Clear pixels are alike, so a tight box equals its padded original.
/// Two SFF files that hold the same names are paired by name, and all others by position.
///
/// ```
/// use spritenom::{Asset, convert::compare};
///
/// let (asf, msf) = (std::fs::read("corpus/asf/coin.asf")?, std::fs::read("corpus/msf/coin.msf")?);
/// let comparison = compare(&Asset::open(&asf)?, &Asset::open(&msf)?)?;
/// assert!(comparison.is_same() && comparison.pixels_compared() > 0);
/// # Ok::<(), spritenom::Error>(())
/// ```
///
/// # Errors
/// If a picture or entry that both files have is damaged, or over the limits, in either.
pub fn compare(a: &Asset<'_>, b: &Asset<'_>) -> Result<Comparison> {
    a.refuse_text().and(b.refuse_text())?;
    let job = &a.options().for_job();
    job.add_input(b.options().input_len());
    let mut comparison = pictures(a, b, Leeway::default(), &|_| true, (&mut Decoder::new(), job))?;
    timelines(a, b, &mut comparison);
    tracks(a, b, &mut comparison, job)?;
    let inflaters = &mut Default::default();
    comparison.count("entries", [a, b].map(|asset| asset.entries().count()));
    for (a, b) in a.entries().zip(b.entries()) {
        let is_same =
            a.name() == b.name() && a.size() == b.size() && a.has_content_of(&b, inflaters)?;
        comparison.add((!is_same).then_some(Difference::Entry(a.index())));
    }
    Ok(comparison)
}

pub(crate) fn pictures(
    a: &Asset<'_>,
    b: &Asset<'_>,
    leeway: Leeway,
    chosen: &dyn Fn(usize) -> bool,
    (decoder, job): (&mut Decoder, &Options),
) -> Result<Comparison> {
    fn placed(frame: Frame<'_>) -> Placed<'_> {
        Placed { info: frame.info(), pixels: frame.into_rgba().as_chunks().0 }
    }
    let (mut comparison, mut other_decoder) = (Comparison::default(), Decoder::new());
    comparison.count("pictures", [a.image_count(), b.image_count()]);
    let _pairs = job.lease("the pictures' names", 128 * a.image_count() as u64)?;
    for (image, partner) in pairs::partners(a, b).into_iter().enumerate().filter(|it| chosen(it.0))
    {
        let a = placed(a.decode_for(job, image, decoder)?);
        let mut b = placed(b.decode_for(job, partner, &mut other_decoder)?);
        (b.info.left, b.info.top) = (b.info.left + leeway.shift.0, b.info.top + leeway.shift.1);
        let tally = Tally::of(a, b, leeway.tolerance, job)?;
        comparison.pixels_compared += tally.compared;
        comparison.pixels_differing += tally.differing;
        let pixel = |(y, x, a, b)| Difference::Pixel { image, x, y, colors: [a, b] };
        comparison.add(tally.first.map(pixel));
        let is_renamed = a.info.key.zip(b.info.key).is_some_and(|(a, b)| a != b);
        if is_renamed || a.info.delay != b.info.delay && !leeway.any_delay {
            comparison.first_label.get_or_insert(Difference::Label([a.info, b.info]));
        }
    }
    Ok(comparison)
}

pub(crate) fn timelines(a: &Asset<'_>, b: &Asset<'_>, comparison: &mut Comparison) {
    fn heard(sound: &Sound) -> (&str, Option<f64>, Option<f64>) {
        (&sound.name, sound.volume, sound.pitch)
    }
    comparison.count("timelines", [a, b].map(|asset| asset.timeline().into_iter().len()));
    let Some((a, b)) = a.timeline().zip(b.timeline()) else { return };
    comparison.add((a.ratio != b.ratio).then_some(Difference::Ratio([a.ratio, b.ratio])));
    comparison.count("steps", [a.steps.len(), b.steps.len()]);
    let differs = |(a, b): (&Step, &Step)| {
        a.layers != b.layers || a.sounds.iter().map(heard).ne(b.sounds.iter().map(heard))
    };
    comparison.add(a.steps.iter().zip(&b.steps).position(differs).map(Difference::Step));
}

pub(crate) fn tracks(
    a: &Asset<'_>,
    b: &Asset<'_>,
    comparison: &mut Comparison,
    job: &Options,
) -> Result<()> {
    comparison.count("tracks", [a, b].map(|asset| asset.tracks().count()));
    if let (Asset::Mpbin(a), Asset::Mpbin(b)) = (a, b) {
        let is_same = a.fps().to_bits() == b.fps().to_bits();
        comparison.add((!is_same).then_some(Difference::Fps([a.fps(), b.fps()])));
    }
    for (a, b) in a.tracks().zip(b.tracks()) {
        job.check_cancelled()?;
        if a.name_bytes() != b.name_bytes() || a.keyframes() != b.keyframes() {
            comparison.add(Some(Difference::Track(a.index())));
            break;
        }
    }
    Ok(())
}
