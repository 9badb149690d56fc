//! Writes h5animate files.

mod metadata;
mod sheet;

use self::sheet::Layout;
use crate::model::{Error, ErrorCode, Format, Image, Options, Result, Timeline};

/// Builds an h5animate file from a timeline and its pictures.
///
/// The pictures are stacked in one WebP sheet, and their rectangles stored under the extra key
/// `cells`. Alpha is always exact, and so is visible colour unless [`lossy`](Self::lossy) is set.
/// A call that fails leaves the writer as it was.
///
/// ```
/// use spritenom::{Image, Layer, Step, Timeline, h5animate::write::Writer};
///
/// let mut step = Step::default();
/// step.layers.push(Layer::new(0, 0.0, -8.0));
/// let mut writer = Writer::new(&Timeline::new(2.0, vec![step]));
/// writer.push(&Image::from_rgba(1, 1, vec![255, 200, 0, 128])?)?;
/// assert!(writer.finish()?.starts_with(b"ANIM"));
/// # Ok::<(), spritenom::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Writer {
    timeline: Timeline,
    lossy_quality: Option<u8>,
    layout: Layout,
    images: Vec<Image>,
}

impl Writer {
    /// A lossless writer.
    pub fn new(timeline: &Timeline) -> Self {
        Self {
            timeline: timeline.clone(),
            lossy_quality: None,
            layout: Layout::default(),
            images: Vec::new(),
        }
    }

    /// Makes the colours lossy, at a quality from 0 (smallest) to 100 (best).
    pub fn lossy(mut self, quality: u8) -> Self {
        self.lossy_quality = Some(quality);
        self
    }

    /// Adds a picture, and returns the index that layers name it by. Layers draw it by its centre,
    /// so its own place and delay are not stored.
    ///
    /// # Errors
    /// [`H5aConversion`](ErrorCode::H5aConversion) if the sheet would pass WebP's 16,383 pixels a
    /// side.
    pub fn push(&mut self, image: &Image) -> Result<usize> {
        let index = self.images.len();
        let placed = self.layout.place(image.width(), image.height());
        placed.map_err(|error| error.in_format(Format::H5animate).in_frame(index))?;
        self.images.push(image.clone());
        Ok(index)
    }

    /// The whole file. With no pictures, its sheet is one clear pixel.
    ///
    /// # Errors
    /// [`H5aValidation`](ErrorCode::H5aValidation) if the ratio is not above 0, a number is not
    /// finite, an opacity is outside 0 to 255, a layer names no picture, or an unknown key is
    /// reserved or holds invalid JSON; [`H5aConversion`](ErrorCode::H5aConversion) if the WebP
    /// encoder fails, or the quality is above 100.
    pub fn finish(self) -> Result<Vec<u8>> {
        self.finish_under(&Options::new())
    }

    pub(crate) fn finish_under(self, job: &Options) -> Result<Vec<u8>> {
        self.assemble(job).map_err(|error| error.in_format(Format::H5animate))
    }

    /// The width and height of the sheet so far.
    pub(crate) fn sheet_size(&self) -> [u32; 2] {
        self.layout.size()
    }

    fn assemble(&self, job: &Options) -> Result<Vec<u8>> {
        let (json, _lease) = metadata::to_json(&self.timeline, self.layout.cells(), job)?;
        let webp = sheet::encode(&self.layout, &self.images, self.lossy_quality, job)?;
        let [width, height] = self.layout.size();
        let sheet_list = [1, width, height].map(u32::to_le_bytes).concat();
        let sizes = [section_size(sheet_list.len() + webp.len())?, section_size(json.len())?];
        let header = [*b"ANIM", 1_u32.to_le_bytes(), sizes[0], sizes[1]];
        let parts = [header.as_flattened(), &sheet_list, &webp, &json];
        job.keep("the output", parts.iter().map(|part| part.len() as u64).sum())?;
        Ok(parts.concat())
    }
}

fn section_size(bytes: usize) -> Result<[u8; 4]> {
    let too_large = |_| Error::new(ErrorCode::H5aConversion, "a section below 4 GiB", bytes);
    u32::try_from(bytes).map(u32::to_le_bytes).map_err(too_large)
}
