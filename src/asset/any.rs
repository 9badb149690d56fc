//! A file of any format.

use std::ops::Range;

use super::{Asset, detect::detect_whole};
use crate::{
    format::{Images, mpbin::Track, pkg::Entry},
    frames::{Decoder, Frame},
    model::{Format, ImageInfo, Limit, Options, Result, Timeline, Warnings},
};

impl<'a> Asset<'a> {
    /// Detects the format and opens the file with the default options. No pixel is decoded.
    ///
    /// # Errors
    /// If the format is unknown, or the headers or tables are invalid or over the limits.
    pub fn open(data: &'a [u8]) -> Result<Self> {
        Self::open_with(data, &Options::new())
    }

    /// Detects the format, unless the options give it, and opens the file.
    ///
    /// # Errors
    /// As [`open`](Self::open), or if the options do not allow the format.
    pub fn open_with(data: &'a [u8], options: &Options) -> Result<Self> {
        options.limits.check(Limit::Input, data.len() as u64)?;
        Self::open_as(detect_whole(data, options)?, data, options)
    }

    /// The file's format.
    pub fn format(&self) -> Format {
        self.view().format()
    }

    /// The options that the file was opened with.
    pub(crate) fn options(&self) -> &Options {
        self.view().options()
    }

    /// What was odd on opening. Each [`Frame`] and [`Track`] has its own.
    pub fn warnings(&self) -> &Warnings {
        self.view().warnings()
    }

    /// How many pictures there are. A package and an mpbin file have none.
    pub fn image_count(&self) -> usize {
        self.view().image_count()
    }

    /// A picture's size, place, delay and name, without decoding it.
    pub fn image_info(&self, index: usize) -> Option<ImageInfo> {
        self.view().image_info(index)
    }

    /// [`image_info`](Self::image_info) of every picture, in file order.
    pub fn image_infos(&self) -> impl Iterator<Item = ImageInfo> {
        (0..self.image_count()).filter_map(|index| self.image_info(index))
    }

    /// Decodes a picture into the decoder's buffers.
    ///
    /// # Errors
    /// If there is no such picture, or its data is invalid. The others stay readable, unless they
    /// are made from it.
    pub fn decode<'d>(&'d self, index: usize, decoder: &'d mut Decoder) -> Result<Frame<'d>> {
        self.view().decode(index, decoder)
    }

    /// An AIR or a DEF alone has no pictures, and a tool would make an empty result of it.
    #[cfg(feature = "write")]
    pub(crate) fn refuse_text(&self) -> Result<()> {
        use crate::model::{Error, ErrorCode};
        if !matches!(self, Self::Air(_) | Self::Def(_)) {
            return Ok(());
        }
        let found = format!("{} alone; open the character by its DEF or ZIP", self.format());
        Err(Error::new(ErrorCode::BadArgument, "a file with pictures", found))
    }

    /// As [`decode`](Self::decode), and pays from a job's account for that and for making RGBA.
    #[cfg(feature = "write")]
    pub(crate) fn decode_for<'d>(
        &'d self,
        job: &Options,
        index: usize,
        decoder: &'d mut Decoder,
    ) -> Result<Frame<'d>> {
        job.spend("decoding", self.view().decoding_work(index))?;
        self.decode(index, decoder)
    }

    /// Decodes every picture to RGBA that the caller owns. [`decode`](Self::decode) is faster,
    /// as it reuses one buffer.
    pub fn images(&self) -> Images<'_> {
        Images::of(self.view())
    }

    /// How many directions the frames are shared among: what the header of an MSF, ASF, MPC or
    /// SHD file says, and 1 at least. Other formats have one.
    pub fn directions(&self) -> u32 {
        self.view().directions().max(1)
    }

    /// The frames of one direction, in MSF, ASF, MPC and SHD. The frames are shared out evenly,
    /// at least one each, so the last directions may have none. Other formats have one direction.
    pub fn direction(&self, direction: u32) -> Option<Range<usize>> {
        let directions = self.directions();
        let each = (self.image_count() / directions as usize).max(1);
        let start = (direction as usize).checked_mul(each)?;
        (direction < directions && start < self.image_count()).then(|| start..start + each)
    }

    /// The timeline of an h5animate or `.animate` file.
    pub fn timeline(&self) -> Option<&Timeline> {
        if let Self::Animation(animation) = self { Some(animation.timeline()) } else { None }
    }

    /// The tracks of an mpbin file.
    pub fn tracks(&self) -> impl Iterator<Item = Track<'a>> {
        if let Self::Mpbin(mpbin) = self { Some(mpbin.tracks()) } else { None }
            .into_iter()
            .flatten()
    }

    /// The entries of a package.
    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        if let Self::Pkg(pkg) = self { Some(pkg.entries()) } else { None }.into_iter().flatten()
    }
}
