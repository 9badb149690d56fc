//! A picture as an editor saved it, brought back to its palette where that is exact.

use std::sync::{Arc, Mutex, PoisonError};

use super::{
    art::{Art, Scratch},
    folder::{Folder, in_file},
    palettes::Edited,
};
use crate::{
    model::{ImageInfo, Lease, Options, Palette, Result, Rgba},
    source::Budget,
    tools::convert::{
        colors::{Alpha, BATCH, Lookup, lookup_work},
        picture::{Picture, Planes},
    },
};

const PIXEL_WORK: u64 = 4;

pub(super) struct PictureReader<'a> {
    folder: &'a Folder<'a>,
    /// For SFF: an indexed picture keeps its own palette if it is given none, and its index 0 is clear.
    is_for_sff: bool,
    options: &'a Options,
    budget: Arc<Mutex<Budget>>,
    scratch: Scratch,
    own_palette: Option<Palette>,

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

impl<'a> PictureReader<'a> {
    pub(super) fn new(folder: &'a Folder<'a>, is_for_sff: bool, options: &'a Options) -> Self {
        Self {
            folder,
            options,
            budget: Arc::new(Budget::new(options).into()),
            is_for_sff,
            scratch: Scratch::new(options),
            own_palette: None,

            rgba: Vec::new(),
            indices: Vec::new(),
            alpha: Vec::new(),
            lease: options.share(),
        }
    }

    /// Makes readers for other threads, which count together with this one.
    pub(super) fn others(&self) -> impl Fn() -> Self + use<'a> {
        let (folder, options, budget) = (self.folder, self.options, self.budget.clone());
        let is_for_sff = self.is_for_sff;
        move || Self { budget: budget.clone(), ..Self::new(folder, is_for_sff, options) }
    }

    /// Counts from nothing again, for another pass over the same files.
    pub(super) fn restart(&mut self) {
        self.budget = Arc::new(Budget::new(self.options).into());
    }

    pub(super) fn own_palette(&self, name: &str) -> Result<Option<Palette>> {
        let bytes = self.folder.read(name)?;
        Ok(Art::parse(&bytes).map_err(|error| in_file(error, name))?.palette(self.is_for_sff))
    }

    pub(super) fn read<'s>(
        &'s mut self,
        name: &str,
        palette: Option<(&'s Edited, Alpha)>,
    ) -> Result<Painting<'s>> {
        self.options.check_cancelled()?;
        let bytes = self.folder.read(name)?;
        // A palette of 2.01 may say that index 0 is opaque.
        let keyed = self.is_for_sff && palette.is_none_or(|(it, _)| it.original.table()[0][3] == 0);
        let size = self.decode((name, &bytes), keyed).map_err(|error| in_file(error, name))?;
        let stray =
            palette.map_or(Ok(None), |(palette, alpha)| self.match_colors(palette, alpha))?;
        let planes = match palette.filter(|_| stray.is_none()) {
            Some((palette, alpha)) => Planes::Indexed {
                indices: &self.indices,
                alpha: (alpha == Alpha::Plane).then_some(&self.alpha),
                palette: &palette.current,
            },
            None => {
                match self.own_palette.as_ref().filter(|_| self.is_for_sff && palette.is_none()) {
                    Some(palette) => {
                        Planes::Indexed { indices: &self.indices, alpha: None, palette }
                    }
                    None => Planes::Rgba(self.rgba.as_flattened()),
                }
            }
        };
        Ok(Painting { picture: Picture { info: ImageInfo::new(0, size, (0, 0)), planes }, stray })
    }

    fn decode(&mut self, (name, bytes): (&str, &[u8]), keyed: bool) -> Result<(u32, u32)> {
        let art = Art::parse(bytes)?;
        let mut budget = self.budget.lock().unwrap_or_else(PoisonError::into_inner);
        budget.frames(art.size(), 1)?;
        // Many pictures may name one large file.
        budget.inflate(art.inflated_len().max(bytes.len() as u64))?;
        drop(budget);
        let pixels = art.size().0 as usize * art.size().1 as usize;
        self.options.spend("reading a picture", PIXEL_WORK * pixels as u64)?;
        if pixels > self.rgba.capacity() {
            (self.rgba, self.indices, self.alpha) = Default::default();
            self.lease.resize("a picture", 6 * pixels as u64)?;
            (self.rgba, self.indices, self.alpha) = (
                Vec::with_capacity(pixels),
                Vec::with_capacity(pixels),
                Vec::with_capacity(pixels),
            );
        }
        art.decode((keyed, self.options), &mut self.scratch, (&mut self.rgba, &mut self.indices))?;
        self.own_palette = art.palette(keyed);
        if !name.rsplit('.').next().is_some_and(|it| it.eq_ignore_ascii_case(art.extension())) {
            self.folder.misnamed().insert(name.to_owned(), art.extension());
        }
        Ok(art.size())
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
