//! A texture atlas: the distinct frames packed into pages, and JSON that finds them.

mod actions;
mod cutter;
mod json;
mod pack;
mod page;
mod tile;

use std::{fmt, io::Write, num::NonZeroU32, path::Path};

use self::{
    actions::Listed,
    cutter::{Cutting, Pictures},
    pack::Packing,
};
use super::{
    Exported, Exporter,
    rect::Rect,
    scene::{Scene, check_work},
};
use crate::{
    model::{Error, ErrorCode, Limit, Result, growing},
    tools::tally::Tally,
};

/// The JSON of a frame, without its name.
const LEAST_JSON: u64 = 400;
/// The side of pages that nobody has chosen a size for. Every graphics card in use takes it.
const USUAL_SIDE: u32 = 4096;
/// What a file takes on most disks, and the work of making it and of starting a compressor.
const FILE_LEN: u64 = 4096;
const FILE_WORK: u64 = 300_000;

/// An atlas that is laid out and ready to be written, from [`Exporter::atlas`].
pub struct Atlas<'a> {
    exporter: Exporter<'a>,
    scene: Scene<'a>,
    actions: Vec<Listed<'a>>,
    cutting: Cutting,
    packing: Packing,
    /// Each page's PNG, and then its JSON.
    files: Vec<String>,
    /// The frames of each page, and each frame's name and milliseconds.
    frames: Vec<Vec<usize>>,
    names: Vec<String>,
    durations: Vec<u128>,
    /// Whether the first JSON also describes all pages, in the form that Phaser takes.
    lists_pages: bool,
    written: u64,
}

/// How many pages there may be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Paging {
    One,
    AsNeeded,
    AtMost(NonZeroU32),
}

fn lay_out(exporter: &Exporter<'_>, cutting: &Cutting, paging: Paging) -> Result<Packing> {
    let sizes: Vec<_> = cutting.originals.iter().map(|original| original.size).collect();
    let (limits, padding) = (exporter.limits(), exporter.padding.into());
    let longest = |(width, height): (u32, u32)| width.max(height);
    let side = if let Paging::AtMost(side) = paging { side.get() } else { u32::MAX };
    if let Some(large) = cutting.originals.iter().find(|original| longest(original.size) > side) {
        let expected = format!("frames that fit a page of {side} x {side}");
        let found = format!("frame {} of {} x {}", large.frame, large.size.0, large.size.1);
        return Err(Error::new(ErrorCode::Unrepresentable, expected, found));
    }
    let single = pack::on_one_page(&sizes, padding);
    let fits = single.pages[0].check(limits, "the atlas");
    if paging == Paging::One || fits.is_ok() && longest(single.pages[0].size()) <= side {
        return fits.map(|()| single);
    }
    let allowed = limits.get(Limit::FramePixels).isqrt().min(i32::MAX as u64) as u32;
    let side = if paging == Paging::AsNeeded { USUAL_SIDE } else { side };
    Ok(pack::on_pages(&sizes, padding, side.min(allowed)))
}

/// The first page has the name that was given, and the others a number after its stem.
fn file_names(png_name: &str, page: usize) -> [String; 2] {
    let extension = Path::new(png_name).extension().map_or(0, |it| it.len() + 1);
    let (stem, extension) =
        png_name.split_at_checked(png_name.len() - extension).unwrap_or((png_name, ""));
    let number = if page == 0 { String::new() } else { format!("-{page}") };
    [extension, ".json"].map(|extension| format!("{stem}{number}{extension}"))
}

impl<'a> Atlas<'a> {
    pub(super) fn new(exporter: &Exporter<'a>, png_name: &str, paging: Paging) -> Result<Self> {
        let exporter = Exporter { job: exporter.job.for_job(), ..exporter.clone() };
        let mut scene = Scene::new(&exporter)?;
        let actions = actions::list(&exporter, png_name.len())?;
        if actions.iter().flat_map(|action| &action.steps).any(|step| step.frame.is_none()) {
            scene.add_blank(exporter.delay);
        }
        // Its reader has to hold the JSON whole.
        let count = scene.shots.len() as u64;
        let json_len = count.saturating_mul(LEAST_JSON + 2 * png_name.len() as u64);
        exporter.limits().check_held("JSON", json_len)?;
        exporter.job.keep("names", growing(count, png_name.len()))?;

        let cutting = Cutting::of(&exporter, &mut scene)?;
        let packing = lay_out(&exporter, &cutting, paging)?;
        let pages = packing.pages.len();
        let pixels =
            packing.pages.iter().map(|page| page.pixel_count()).fold(0, u64::saturating_add);
        check_work(&exporter, pixels, "the atlas's pages")?;
        let written = 2 * FILE_LEN * (pages as u64 - 1);
        exporter
            .limits()
            .check(Limit::Inflated, written)
            .map_err(|it| it.inside("the atlas's files"))?;
        exporter.job.spend("the atlas's files", 2 * FILE_WORK * pages as u64)?;
        exporter.job.keep("names", growing(2 * pages as u64, png_name.len() + 256))?;

        let mut frames = vec![Vec::new(); pages];
        for (frame, cut) in cutting.cuts.iter().enumerate() {
            frames[packing.places[cut.tile].0].push(frame);
        }
        Ok(Self {
            files: (0..pages).flat_map(|page| file_names(png_name, page)).collect(),
            names: json::frame_names(png_name, &scene),
            durations: json::durations(&scene.shots),
            lists_pages: pages > 1 || matches!(paging, Paging::AtMost(_)),
            exporter,
            scene,
            actions,
            cutting,
            packing,
            frames,
            written,
        })
    }

    /// The names that the files must have for the JSON to find them: each page's PNG, and then its
    /// JSON. A game loads the first JSON.
    pub fn file_names(&self) -> &[String] {
        &self.files
    }

    /// The frames and warnings, with the greatest width and height of any page.
    pub fn exported(&self) -> Exported {
        let (width, height) =
            self.packing.pages.iter().copied().fold(Rect::default(), Rect::union).size();
        let (frames, warnings) = (self.cutting.cuts.len(), self.scene.warnings.clone());
        Exported { width, height, frames, skipped: 0, warnings }
    }

    /// Writes the file that has this place among the [`file_names`](Self::file_names).
    ///
    /// # Errors
    /// If there is no such file, the files together are over the limits, or writing fails.
    pub fn write_file(&mut self, index: usize, out: impl Write) -> Result<()> {
        if index >= self.files.len() {
            return Err(Error::no_such("a file", index, self.files.len()));
        }
        let tally = Tally::after(&self.exporter.job, self.written);
        let mut out = tally.count(out);
        let written = match index % 2 {
            0 => self.write_png(index / 2, &mut out),
            _ => self.write_json(index / 2, &mut out),
        };
        written.and_then(|()| Ok(out.flush()?)).map_err(|error| tally.explain(error))?;
        self.written = tally.bytes();
        Ok(())
    }

    fn write_png(&self, page: usize, out: &mut dyn Write) -> Result<()> {
        let Cutting { cuts, originals, .. } = &self.cutting;
        let firsts = self.frames[page].iter().filter(|&&at| originals[cuts[at].tile].frame == at);
        let numbers = firsts.map(|&at| cuts[at].tile);
        let dropped = numbers.clone().map(|it| &originals[it]).filter(|it| it.tile.is_none());
        let dropped: Vec<_> = dropped.map(|original| original.frame).collect();
        let again = Pictures::of(&self.exporter, &self.scene).map(|it| it.recut(&dropped));
        let again = again.transpose()?.unwrap_or_default();
        let mut again = again.iter();
        let placed = numbers.filter_map(|number| {
            let tile = originals[number].tile.as_ref().or_else(|| again.next())?;
            Some((tile, self.packing.places[number].1))
        });
        let (job, pages) = (&self.exporter.job, self.packing.pages.len());
        let bands = if pages > 1 { job.without_progress() } else { job.clone() };
        job.report(page, pages);
        page::write(self.packing.pages[page], &placed.collect::<Vec<_>>(), out, &bands)
    }
}

impl fmt::Debug for Atlas<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Atlas").field("files", &self.files).finish_non_exhaustive()
    }
}
