//! The pictures that a file is written from, whether they come from another file or from PNGs.

use crate::{
    asset::Asset,
    frames::{Decoder, Frame},
    kernel::Kernels,
    model::{Error, ImageInfo, Options, Palette, Result, Rgba, Warnings},
    source::Buffer,
};

#[derive(Clone, Copy)]
pub(crate) enum Planes<'a> {
    /// With no alpha plane, alpha comes from the palette.
    Indexed {
        indices: &'a [u8],
        alpha: Option<&'a [u8]>,
        palette: &'a Palette,
    },
    Rgba(&'a [u8]),
}

/// Room to put the colours of indexed pictures together.
pub(crate) struct Scratch<'a> {
    buffer: Buffer,
    kernels: Kernels,
    job: &'a Options,
}

impl<'a> Scratch<'a> {
    pub(crate) fn new(job: &'a Options) -> Self {
        Self { buffer: Buffer::new(job), kernels: Kernels::fastest(), job }
    }
}

impl<'a> Planes<'a> {
    /// The colours, put together in `scratch` if they are indexed.
    pub(crate) fn rgba<'s>(self, scratch: &'s mut Scratch<'_>) -> Result<&'s [Rgba]>
    where
        'a: 's,
    {
        let (indices, alpha, palette) = match self {
            Self::Rgba(rgba) => return Ok(rgba.as_chunks().0),
            Self::Indexed { indices, alpha, palette } => (indices, alpha, palette),
        };
        scratch.job.spend("looking colours up", indices.len() as u64)?;
        let out = scratch.buffer.sized(4 * indices.len())?;
        scratch.kernels.indexed_to_rgba(indices, palette, out)?;
        let pixels = out.as_chunks_mut::<4>().0;
        for (pixel, &alpha) in pixels.iter_mut().zip(alpha.unwrap_or_default()) {
            pixel[3] = alpha;
        }
        Ok(pixels)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Picture<'a> {
    pub(crate) info: ImageInfo,
    pub(crate) planes: Planes<'a>,
}

impl<'a> From<Frame<'a>> for Picture<'a> {
    fn from(frame: Frame<'a>) -> Self {
        let info = frame.info();
        let planes = match frame.indices().zip(frame.palette()) {
            Some((indices, palette)) => Planes::Indexed { indices, alpha: frame.alpha(), palette },
            None => Planes::Rgba(frame.into_rgba()),
        };
        Self { info, planes }
    }
}

/// The delay in milliseconds, which every format stores in 32 bits at most; 0 for none.
pub(crate) fn milliseconds(delay: Option<std::time::Duration>) -> u32 {
    delay.map_or(0, |delay| u32::try_from(delay.as_millis()).unwrap_or(u32::MAX))
}

/// Pictures that are read in order, once or several times.
pub(crate) trait Pictures {
    fn count(&self) -> usize;

    fn get(&mut self, index: usize) -> Result<Picture<'_>>;

    /// Says in an error which picture it is about.
    fn blame(&self, index: usize, error: Error) -> Error;
}

pub(crate) struct AssetPictures<'a> {
    asset: &'a Asset<'a>,
    decoder: &'a mut Decoder,
    job: &'a Options,
    pub(crate) warnings: Warnings,
    /// Pictures below this index have given their warnings.
    unseen: usize,
}

impl<'a> AssetPictures<'a> {
    pub(crate) fn new(asset: &'a Asset<'a>, decoder: &'a mut Decoder, job: &'a Options) -> Self {
        Self { asset, decoder, job, warnings: asset.warnings().clone(), unseen: 0 }
    }

    /// Reads `count` pictures once, of which `index_at` gives the indices. `prepare` may run on
    /// other threads, each with what `start` makes; `take` gets the results in order. Their outer
    /// error is that of decoding.
    pub(crate) fn each<S, T: Send>(
        &mut self,
        (count, index_at): (usize, impl Fn(usize) -> usize + Sync),
        start: impl Fn() -> S + Sync,
        prepare: impl Fn(&mut S, Picture<'_>) -> Result<T> + Sync,
        mut take: impl FnMut(usize, Result<Result<T>>) -> Result<()>,
    ) -> Result<()> {
        let (asset, job) = (self.asset, self.job);
        let mut own = (std::mem::take(self.decoder), start());
        let kernels = own.0.workspace.kernels;
        let result = asset.decoding_options(job).in_order(
            (count, |at| asset.pixel_count(index_at(at))),
            (&mut own, || (Decoder::with_kernels(kernels), start())),
            |(decoder, state), at| {
                let frame = asset.decode_for(job, index_at(at), decoder)?;
                Ok((frame.warnings(), prepare(state, frame.into())))
            },
            |at, decoded: Result<_>| {
                let prepared = decoded.map(|(warnings, prepared)| {
                    warnings.for_each(|odd| self.warnings.add(odd.code(), odd.frame()));
                    prepared
                });
                take(index_at(at), prepared)
            },
        );
        *self.decoder = own.0;
        result
    }
}

impl Pictures for AssetPictures<'_> {
    fn count(&self) -> usize {
        self.asset.image_count()
    }

    fn get(&mut self, index: usize) -> Result<Picture<'_>> {
        let frame = self.asset.decode_for(self.job, index, self.decoder)?;
        self.job.report(index + 1, self.asset.image_count());
        if index >= self.unseen {
            self.unseen = index + 1;
            frame.warnings().for_each(|odd| self.warnings.add(odd.code(), odd.frame()));
        }
        Ok(frame.into())
    }

    fn blame(&self, index: usize, error: Error) -> Error {
        error.in_frame(index)
    }
}
