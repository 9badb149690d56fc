//! A PNG as an editor saved it, brought back to its palette where that is exact.

use std::sync::{Arc, Mutex, PoisonError};

use super::{
    folder::{Folder, in_file},
    palettes::Edited,
};
use crate::{
    kernel::Kernels,
    model::{ImageInfo, Lease, Options, Result, Rgba},
    nested::{inflate::Inflater, png},
    source::{Budget, Buffer},
    tools::convert::{
        colors::{Alpha, BATCH, Lookup, lookup_work},
        picture::{Picture, Planes},
    },
};

const PIXEL_WORK: u64 = 4;

pub(super) struct PngReader<'a> {
    folder: &'a Folder,
    options: &'a Options,
    budget: Arc<Mutex<Budget>>,
    inflater: Inflater,
    buffers: (Buffer, Buffer),
    rgba: Vec<Rgba>,
    indices: Vec<u8>,
    alpha: Vec<u8>,
    /// For those three.
    lease: Lease,
}

pub(super) struct Painting<'a> {
    pub(super) picture: Picture<'a>,
    /// The first colour that the palette lacks, which leaves the picture in true colour.
    pub(super) stray: Option<Rgba>,
}

impl<'a> PngReader<'a> {
    pub(super) fn new(folder: &'a Folder, options: &'a Options) -> Self {
        Self {
            folder,
            options,
            budget: Arc::new(Budget::new(options).into()),
            inflater: Inflater::default(),
            buffers: (Buffer::new(options), Buffer::new(options)),
            rgba: Vec::new(),
            indices: Vec::new(),
            alpha: Vec::new(),
            lease: options.share(),
        }
    }

    /// Makes readers for other threads, which count together with this one.
    pub(super) fn others(&self) -> impl Fn() -> Self + use<'a> {
        let (folder, options, budget) = (self.folder, self.options, self.budget.clone());
        move || Self { budget: budget.clone(), ..Self::new(folder, options) }
    }

    /// Counts from nothing again, for another pass over the same files.
    pub(super) fn restart(&mut self) {
        self.budget = Arc::new(Budget::new(self.options).into());
    }

    pub(super) fn read<'s>(
        &'s mut self,
        name: &str,
        palette: Option<(&'s Edited, Alpha)>,
    ) -> Result<Painting<'s>> {
        self.options.check_cancelled()?;
        let bytes = self.folder.read(name)?;
        let size = self.decode(&bytes, palette.is_some()).map_err(|error| in_file(error, name))?;
        let stray =
            palette.map_or(Ok(None), |(palette, alpha)| self.match_colors(palette, alpha))?;
        let planes = match palette.filter(|_| stray.is_none()) {
            Some((palette, alpha)) => Planes::Indexed {
                indices: &self.indices,
                alpha: (alpha == Alpha::Plane).then_some(&self.alpha),
                palette: &palette.current,
            },
            None => Planes::Rgba(self.rgba.as_flattened()),
        };
        Ok(Painting { picture: Picture { info: ImageInfo::new(0, size, (0, 0)), planes }, stray })
    }

    /// Fills the colours and, if they are wanted, the PNG's own indices, or zeros if it has none.
    fn decode(&mut self, bytes: &[u8], wants_indices: bool) -> Result<(u32, u32)> {
        let head = png::Head::parse(bytes, 0)?;
        let mut budget = self.budget.lock().unwrap_or_else(PoisonError::into_inner);
        budget.frames(head.size, 1)?;
        // Many pictures may name one large file.
        budget.inflate(head.inflated_len().max(bytes.len() as u64))?;
        drop(budget);
        let (kernels, (first, second)) = (Kernels::fastest(), &mut self.buffers);
        let colors = png::colors(
            (bytes, head),
            (&mut self.inflater, self.options.meter()),
            (first, second),
        )?;
        let pixels = head.size.0 as usize * head.size.1 as usize;
        self.options.spend("reading a PNG", PIXEL_WORK * pixels as u64)?;
        if pixels > self.rgba.capacity() {
            (self.rgba, self.indices, self.alpha) = Default::default();
            self.lease.resize("a picture", 6 * pixels as u64)?;
            (self.rgba, self.indices, self.alpha) = (
                Vec::with_capacity(pixels),
                Vec::with_capacity(pixels),
                Vec::with_capacity(pixels),
            );
        }
        self.rgba.resize(pixels, [0; 4]);
        colors.write_rgba(kernels, self.rgba.as_flattened_mut())?;
        self.indices.clear();
        if wants_indices && head.has_indices() {
            let indices = png::indices(
                (bytes, head),
                (kernels, &mut self.inflater, self.options.meter()),
                (first, second),
            )?;
            self.indices.extend_from_slice(indices);
        }
        self.indices.resize(self.rgba.len(), 0);
        Ok(head.size)
    }

    /// Gives each pixel its index, and the colour that the index has now. Returns the first colour
    /// that has none.
    fn match_colors(
        &mut self,
        Edited { original, current }: &Edited,
        alpha: Alpha,
    ) -> Result<Option<Rgba>> {
        let (mut lookup, mut stray) = (None, None);
        let entries = original.table().map(|color| alpha.entry(color));
        self.alpha.clear();
        if alpha == Alpha::Plane {
            self.alpha.extend(self.rgba.iter().map(|color| color[3]));
        }
        for (colors, indices) in self.rgba.chunks_mut(BATCH).zip(self.indices.chunks_mut(BATCH)) {
            self.options.spend("finding indices", lookup_work(colors))?;
            for (color, index) in colors.iter_mut().zip(indices) {
                // The PNG's own index comes first, as only it tells equal entries apart.
                let is_blank = alpha == Alpha::Plane && color[3] == 0;
                if is_blank || entries[usize::from(*index)] != alpha.entry(*color) {
                    let lookup =
                        lookup.get_or_insert_with(|| Lookup::new(alpha, &[original, current]));
                    let Some(found) = lookup.find(*color) else {
                        stray = stray.or(Some(*color));
                        continue;
                    };
                    *index = found;
                }
                let [r, g, b, a] = current.table()[usize::from(*index)];
                *color = [r, g, b, if alpha == Alpha::Plane { color[3] } else { a }];
            }
        }
        Ok(stray)
    }
}
