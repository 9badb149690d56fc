//! The reusable memory of decoding.

use std::fmt;

use super::{Decoded, Frame};
use crate::{
    kernel::{Fault, Kernels, SLACK},
    model::{ErrorCode, Format, ImageInfo, Lease, Options, Palette, Result},
    nested::{inflate::Inflater, zstd::Blob},
    source::{Buffer, FileId, could_fill, idle, needed},
};

/// Pixels that later frames of the same file are made from.
#[derive(Default)]
pub(crate) struct History {
    /// The file, and the frame that the planes hold.
    pub(crate) holds: Option<(FileId, usize)>,
    pub(crate) color: Buffer,
    pub(crate) alpha: Buffer,
}

/// The palette last used. Neighbouring sprites mostly share one, and many are so small that
/// building it would take as long as decoding them.
#[derive(Default)]
pub(crate) struct PaletteCache {
    holds: Option<(FileId, Option<u32>)>,
    palette: Palette,
}

impl PaletteCache {
    #[inline]
    pub(crate) fn get(
        &mut self,
        file: FileId,
        number: Option<u32>,
        load: impl FnOnce() -> Result<Palette>,
    ) -> Result<&Palette> {
        if self.holds != Some((file, number)) {
            self.palette = load()?;
            self.holds = Some((file, number));
        }
        Ok(&self.palette)
    }
}

/// Everything that a frame's pixels may borrow.
#[derive(Default)]
pub(crate) struct Workspace {
    pub(crate) kernels: Kernels,
    pub(crate) color: Buffer,
    pub(crate) alpha: Buffer,
    /// For a picture that is put together from decoded parts.
    pub(crate) composed: Buffer,
    pub(crate) palette: PaletteCache,
    pub(crate) history: History,
    pub(crate) inflater: Inflater,
    pub(crate) blob: Blob,
}

/// Frames up to this size may be left mostly undrawn. The largest real one has 2.8 million pixels.
const SPARSE_PIXELS: usize = 4 << 20;

/// No span that covers anything takes more bytes for a pixel.
const SPARSEST_SPANS: usize = 8;

/// An index plane and an alpha plane to decode into.
pub(crate) struct Planes<'a> {
    pub(crate) kernels: Kernels,
    pub(crate) indices: &'a mut Buffer,
    pub(crate) alpha: &'a mut Buffer,
}

impl<'a> Planes<'a> {
    /// Runs a kernel of skipped and drawn spans into the index and alpha planes. Returns them, and
    /// whether the spans ended early. `densest` is the most pixels that a byte of `src` can cover.
    pub(crate) fn spans(
        self,
        src: &[u8],
        pixels: usize,
        densest: usize,
        kernel: impl FnOnce(Kernels, &[u8], &mut [u8], &mut [u8]) -> Result<usize, Fault>,
    ) -> Result<(&'a mut [u8], &'a mut [u8], bool)> {
        if pixels > SPARSE_PIXELS {
            could_fill(src, densest, pixels)?;
        }
        let (indices, alpha) =
            (self.indices.sized(pixels + SLACK)?, self.alpha.sized(pixels + SLACK)?);
        let runs = needed(src, SPARSEST_SPANS, pixels);
        let covered = kernel(self.kernels, runs, indices, alpha);
        if runs.len() < src.len() && !covered.is_ok_and(|covered| covered >= pixels) {
            return Err(idle(ErrorCode::BadPacket));
        }
        let covered = covered?;
        Ok((&mut indices[..pixels], &mut alpha[..pixels], covered < pixels))
    }
}

impl Workspace {
    pub(crate) fn planes(&mut self) -> Planes<'_> {
        Planes { kernels: self.kernels, indices: &mut self.color, alpha: &mut self.alpha }
    }

    /// Runs a run-length kernel into `padded` bytes of the index plane, and returns the plane.
    pub(crate) fn runs(
        kernels: Kernels,
        plane: &mut Buffer,
        padded: usize,
        kernel: impl FnOnce(Kernels, &mut [u8]) -> Result<(), Fault>,
    ) -> Result<&[u8]> {
        let out = plane.sized(padded + SLACK)?;
        kernel(kernels, out)?;
        Ok(&out[..padded])
    }
}

/// The buffers that frames are decoded into. Keep one for each thread and pass it to every
/// `decode`, of any file: once it has seen the largest frame, our kernels allocate nothing.
///
/// It also remembers its place in the last MIF, zstd blob or WebP sheet, so frames are
/// cheapest in order.
///
/// ```
/// use spritenom::{Asset, Decoder};
///
/// let bytes = std::fs::read("corpus/sff/robot.sff")?;
/// let asset = Asset::open(&bytes)?;
/// let mut decoder = Decoder::new();
/// for index in 0..asset.image_count() {
///     let frame = asset.decode(index, &mut decoder)?;
///     let pixels = frame.info().pixel_count();
///     assert_eq!(frame.into_rgba().len() as u64, 4 * pixels);
/// }
/// # Ok::<(), spritenom::Error>(())
/// ```
#[derive(Default)]
pub struct Decoder {
    pub(crate) workspace: Workspace,
    rgba: Buffer,
    /// An empty share of the memory that the buffers are counted in.
    owner: Lease,
}

impl Decoder {
    /// A decoder on the fastest kernels of this processor. It allocates nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// A decoder on the given kernels, for testing one vector level against another.
    pub fn with_kernels(kernels: Kernels) -> Self {
        let mut decoder = Self::new();
        decoder.workspace.kernels = kernels;
        decoder
    }

    #[cold]
    fn assign(&mut self, options: &Options) {
        let Workspace { color, alpha, composed, history, blob, .. } = &mut self.workspace;
        (history.holds, *blob, self.owner) = (None, Blob::new(options), options.share());
        for buffer in
            [color, alpha, composed, &mut history.color, &mut history.alpha, &mut self.rgba]
        {
            buffer.assign(options);
        }
    }

    /// Makes a frame of what `decode` gives, and says in its errors where they lie.
    #[inline]
    pub(crate) fn frame<'a>(
        &'a mut self,
        (format, options): (Format, &Options),
        (info, offset): (ImageInfo, u64),
        decode: impl FnOnce(&'a mut Workspace) -> Result<Decoded<'a>>,
    ) -> Result<Frame<'a>> {
        if !options.owns(&self.owner) {
            self.assign(options);
        }
        let kernels = self.workspace.kernels;
        let decoded = options
            .check_cancelled()
            .and_then(|()| decode(&mut self.workspace))
            .and_then(|decoded| {
                decoded.warnings.deny_if(options.strict, info.index)?;
                // Asking a frame for RGBA cannot fail, so that is paid for now.
                self.rgba.reserve(4 * info.pixel_count() as usize).map(|()| decoded)
            })
            .map_err(|error| error.in_format(format).in_frame(info.index).at(offset))?;
        Ok(Frame::new(info, decoded, kernels, &mut self.rgba))
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder")
            .field("kernels", &self.workspace.kernels.name())
            .finish_non_exhaustive()
    }
}
