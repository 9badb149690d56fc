//! What every format gives the rest of the crate.

use std::{fmt, iter::FusedIterator, ops::Range};

use crate::{
    frames::{Decoder, Frame},
    model::{Error, Format, Image, ImageInfo, Options, Result, Warnings},
    source::{Halt, Rope},
};

/// An opened file. The defaults are those of a file with no pictures.
pub(crate) trait View: fmt::Debug + Send + Sync {
    fn format(&self) -> Format;

    fn options(&self) -> &Options;

    /// What was odd on opening.
    fn warnings(&self) -> &Warnings {
        Warnings::NONE
    }

    /// How many pictures, tracks or entries there are.
    fn item_count(&self) -> usize {
        self.image_count()
    }

    fn image_count(&self) -> usize {
        0
    }

    fn image_info(&self, _index: usize) -> Option<ImageInfo> {
        None
    }

    fn decode<'d>(&'d self, index: usize, _decoder: &'d mut Decoder) -> Result<Frame<'d>> {
        Err(Error::no_such("a picture", index, 0))
    }

    /// The most that decoding a picture can cost, in steps, for jobs that decode it again and again.
    #[cfg(feature = "write")]
    fn decoding_work(&self, index: usize) -> u64 {
        self.image_info(index).map_or(0, |info| runs_work(info, &[]))
    }

    /// Whether a picture is exactly an earlier one, and so need not be decoded to be checked.
    fn is_alias(&self, _index: usize) -> bool {
        false
    }

    /// As the header states it, which may be 0.
    fn directions(&self) -> u32 {
        1
    }
}

/// The [`View::decoding_work`] of a picture that our kernels decode.
#[cfg(feature = "write")]
pub(super) fn runs_work(info: ImageInfo, data: &[u8]) -> u64 {
    2 * (info.pixel_count() + data.len() as u64)
}

/// The [`View::decoding_work`] of a PNG or a WebP, whose pixels each cost `pixel_work`.
#[cfg(feature = "write")]
pub(super) fn nested_work(info: ImageInfo, data: &[u8], pixel_work: u64) -> u64 {
    pixel_work * info.pixel_count() + 130 * data.len() as u64
}

/// The ways into a view: from a whole file, or as a stream.
pub(crate) trait Open<'a>: View + Sized {
    /// How files start, for those of the view's formats that have a signature.
    const SIGNATURES: &'static [(&'static [u8], Format)];

    /// What a stream keeps of such a file.
    type Machine;

    fn open_as(format: Format, data: &'a [u8], options: &Options) -> Result<Self>;

    fn start(format: Format, input: &mut Rope, options: &Options) -> Result<Self::Machine, Halt>;
}

/// The stream of a file that opens only once it is whole.
pub(crate) struct Buffering {
    /// How many items there will be, if the header says.
    pub(crate) count: Option<usize>,
}

/// The methods of [`View`] that a view with pictures has in public too.
macro_rules! pictures_as_in_public {
    () => {
        fn image_count(&self) -> usize {
            self.image_count()
        }

        fn image_info(&self, index: usize) -> Option<ImageInfo> {
            self.image_info(index)
        }

        fn decode<'d>(&'d self, index: usize, decoder: &'d mut Decoder) -> Result<Frame<'d>> {
            self.decode(index, decoder)
        }
    };
}

pub(super) use pictures_as_in_public;

/// The iterator of [`Asset::images`](crate::Asset::images), and of each view's `images`.
#[derive(Debug)]
pub struct Images<'a> {
    view: &'a dyn View,
    decoder: Decoder,
    indices: Range<usize>,
}

impl<'a> Images<'a> {
    pub(crate) fn of(view: &'a dyn View) -> Self {
        Self { view, decoder: Decoder::new(), indices: 0..view.image_count() }
    }
}

impl Iterator for Images<'_> {
    type Item = Result<Image>;

    fn next(&mut self) -> Option<Self::Item> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        Some(
            self.view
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
