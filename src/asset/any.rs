//! A file of any format.

use std::{iter::FusedIterator, ops::Range};

use super::detect::detect_whole;
use crate::{
    format::{
        asf::Asf,
        h5animate::Animation,
        mif::Mif,
        mpbin::{Mpbin, Track},
        mpc::Mpc,
        msf::Msf,
        pkg::{Entry, Pkg},
        sff::Sff,
    },
    frames::{Decoder, Frame},
    model::{Error, Format, Image, ImageInfo, Limit, Options, Result, Timeline, Warnings},
};

/// An opened file of any format, borrowed. Match on it for the format's own view.
///
/// ```
/// use spritenom::Asset;
///
/// let bytes = std::fs::read("corpus/sff/robot.sff")?;
/// let asset = Asset::open(&bytes)?;
/// for image in asset.images() {
///     let image = image?;
///     assert_eq!(image.rgba().len() as u64, 4 * image.info().pixel_count());
/// }
/// if let Asset::Sff(sff) = &asset {
///     assert_eq!(sff.version().to_string(), "2.01");
/// }
/// # Ok::<(), spritenom::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Asset<'a> {
    /// An SFF file.
    Sff(Sff<'a>),
    /// An MSF file.
    Msf(Msf<'a>),
    /// An ASF file.
    Asf(Asf<'a>),
    /// An MPC or SHD file.
    Mpc(Mpc<'a>),
    /// A MIF file.
    Mif(Mif<'a>),
    /// A PKG file.
    Pkg(Pkg<'a>),
    /// An mpbin file.
    Mpbin(Mpbin<'a>),
    /// An h5animate or `.animate` file.
    Animation(Animation<'a>),
}

/// Runs `$body` on a view that has images, and else gives `$none`.
macro_rules! with_images {
    ($asset:expr, $view:ident => $body:expr, $none:expr) => {
        match $asset {
            Asset::Sff($view) => $body,
            Asset::Msf($view) => $body,
            Asset::Asf($view) => $body,
            Asset::Mpc($view) => $body,
            Asset::Mif($view) => $body,
            Asset::Animation($view) => $body,
            Asset::Pkg(_) | Asset::Mpbin(_) => $none,
        }
    };
}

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
        match detect_whole(data, options)? {
            Format::Sff => Sff::open_with(data, options).map(Self::Sff),
            Format::Msf => Msf::open_with(data, options).map(Self::Msf),
            Format::Asf => Asf::open_with(data, options).map(Self::Asf),
            format @ (Format::Mpc | Format::Shd) => {
                Mpc::open_as(format, data, options).map(Self::Mpc)
            }
            Format::Mif => Mif::open_with(data, options).map(Self::Mif),
            Format::Pkg => Pkg::open_with(data, options).map(Self::Pkg),
            Format::Mpbin => Mpbin::open_with(data, options).map(Self::Mpbin),
            format @ (Format::H5animate | Format::Animate) => {
                Animation::open_as(format, data, options).map(Self::Animation)
            }
        }
    }

    /// The file's format.
    pub fn format(&self) -> Format {
        match self {
            Self::Sff(_) => Format::Sff,
            Self::Msf(_) => Format::Msf,
            Self::Asf(_) => Format::Asf,
            Self::Mpc(mpc) if mpc.is_shadow() => Format::Shd,
            Self::Mpc(_) => Format::Mpc,
            Self::Mif(_) => Format::Mif,
            Self::Pkg(_) => Format::Pkg,
            Self::Mpbin(_) => Format::Mpbin,
            Self::Animation(animation) => animation.format(),
        }
    }

    /// The options that the file was opened with.
    pub(crate) fn options(&self) -> &Options {
        match self {
            Self::Sff(view) => view.options(),
            Self::Msf(view) => view.options(),
            Self::Asf(view) => view.options(),
            Self::Mpc(view) => view.options(),
            Self::Mif(view) => view.options(),
            Self::Pkg(view) => view.options(),
            Self::Mpbin(view) => view.options(),
            Self::Animation(view) => view.options(),
        }
    }

    /// What was odd on opening. Each [`Frame`] and [`Track`] has its own.
    pub fn warnings(&self) -> &Warnings {
        match self {
            Self::Mif(view) => view.warnings(),
            Self::Pkg(view) => view.warnings(),
            Self::Mpbin(view) => view.warnings(),
            Self::Animation(view) => view.warnings(),
            Self::Sff(_) | Self::Msf(_) | Self::Asf(_) | Self::Mpc(_) => Warnings::NONE,
        }
    }

    /// How many pictures there are. A package and an mpbin file have none.
    pub fn image_count(&self) -> usize {
        with_images!(self, view => view.image_count(), 0)
    }

    /// A picture's size, place, delay and name, without decoding it.
    pub fn image_info(&self, index: usize) -> Option<ImageInfo> {
        with_images!(self, view => view.image_info(index), None)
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
        with_images!(self, view => view.decode(index, decoder), Err(Error::no_such("a picture", index, 0)))
    }

    /// Decodes every picture to RGBA that the caller owns. [`decode`](Self::decode) is faster,
    /// as it reuses one buffer.
    pub fn images(&self) -> Images<'_> {
        Images { asset: self, decoder: Decoder::new(), indices: 0..self.image_count() }
    }

    /// The frames of one direction, in MSF, ASF, MPC and SHD. The frames are shared out evenly,
    /// at least one each, so the last directions may have none. Other formats have one direction.
    pub fn direction(&self, direction: u32) -> Option<Range<usize>> {
        let directions = match self {
            Self::Msf(view) => view.directions(),
            Self::Asf(view) => view.directions(),
            Self::Mpc(view) => view.directions(),
            _ => 1,
        }
        .max(1);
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

/// The iterator of [`Asset::images`].
#[derive(Debug)]
pub struct Images<'a> {
    asset: &'a Asset<'a>,
    decoder: Decoder,
    indices: Range<usize>,
}

impl Iterator for Images<'_> {
    type Item = Result<Image>;

    fn next(&mut self) -> Option<Self::Item> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        Some(
            self.asset
                .decode(self.indices.nth(skipped)?, &mut self.decoder)
                .map(|frame| frame.to_image()),
        )
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl ExactSizeIterator for Images<'_> {}

impl FusedIterator for Images<'_> {}
