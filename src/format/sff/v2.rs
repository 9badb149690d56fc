//! Version 2's tables of sprites and palettes.

use std::ops::{Deref, Range};

use super::{
    Codec, Version,
    grammar::{PaletteNode, SpriteNode, V2Header},
    pixels::PREFIX_LEN,
    record::{ADDRESSABLE, Payload, Record, Storage},
};
use crate::{
    model::{Error, Limits, Options, Palette, Result, WarningCode, WarningSet},
    nested::png,
    source::{
        Budget, Coding, Source,
        grammar::{At, Field, nth},
    },
};

/// For each sprite: its root and its place among the keys, in a view and in a recoloured copy.
const INDEX_LEN: u64 = 56;

/// The nodes, read on access, and where each chain of links ends.
#[derive(Clone)]
pub(super) struct Tables<C> {
    pub(super) header: V2Header,
    sprites: C,
    palettes: C,
    sprite_roots: Roots,
    palette_roots: Roots,
}

/// For each node that a link can name, the end of its own chain of links.
#[derive(Clone)]
struct Roots(Vec<u16>);

impl Roots {
    /// `links` gives what each node links to, if it is a link. Only links that go back count.
    fn new(links: impl ExactSizeIterator<Item = Option<u16>>) -> Self {
        let mut roots = Vec::with_capacity(links.len().min(ADDRESSABLE));
        for (link, index) in links.zip(0..=u16::MAX) {
            let root = link.and_then(|link| roots.get(usize::from(link)).copied());
            roots.push(root.unwrap_or(index));
        }
        Self(roots)
    }

    fn follow(&self, index: usize, link: u16) -> Option<u16> {
        self.0.get(usize::from(link)).copied().filter(|_| usize::from(link) < index)
    }
}

impl SpriteNode {
    fn storage(&self) -> Storage {
        match (self.codec, self.depth) {
            _ if self.len == 0 => Storage::Nothing,
            (0, 1..=8) => Storage::Raw(1),
            (0, 24) => Storage::Raw(3),
            (0, 32) => Storage::Raw(4),
            (2, _) => Storage::Coded(Codec::Rle8),
            (3, _) => Storage::Coded(Codec::Rle5),
            (4, _) => Storage::Coded(Codec::Lz5),
            (10, _) => Storage::Coded(Codec::Png8),
            (11, _) => Storage::Coded(Codec::Png24),
            (12, _) => Storage::Coded(Codec::Png32),
            (codec, depth) => Storage::Unknown(codec, depth),
        }
    }

    fn stated_size(&self) -> (u32, u32) {
        if self.len == 0 { (0, 0) } else { (self.size.0.into(), self.size.1.into()) }
    }
}

fn header<S: Source>(source: &mut S, limits: &Limits) -> Result<V2Header, S::Halt> {
    let header = source.record("an SFF header", 0, V2Header::grammar)?;
    limits.check_count(header.sprite_count, At::<V2Header>::sprite_count)?;
    limits.check_count(header.palette_count, At::<V2Header>::palette_count)?;
    Ok(header)
}

impl<C: Deref<Target = [u8]>> Tables<C> {
    /// Reads the tables, and checks the sizes that they state.
    pub(super) fn read<S: Source<Chunk = C>>(
        source: &mut S,
        options: &Options,
    ) -> Result<Self, S::Halt> {
        let header = header(source, &options.limits)?;
        let sprites = source.table::<SpriteNode>(
            "sprite nodes",
            header.sprite_table.into(),
            header.sprite_count.into(),
        )?;
        let palettes = source.table::<PaletteNode>(
            "palette nodes",
            header.palette_table.into(),
            header.palette_count.into(),
        )?;
        options.keep(
            "the tables",
            INDEX_LEN * u64::from(header.sprite_count) + 4 * u64::from(header.palette_count),
        )?;
        let mut tables = Self {
            header,
            sprites,
            palettes,
            sprite_roots: Roots(Vec::new()),
            palette_roots: Roots(Vec::new()),
        };
        tables.sprite_roots = Roots::new(
            (0..tables.count())
                .map(|index| tables.node(index))
                .map(|node| (node.len == 0).then_some(node.link)),
        );
        tables.palette_roots = Roots::new(
            (0..tables.palette_count())
                .map(|number| tables.palette_node(number))
                .map(|node| (node.len == 0).then_some(node.link)),
        );

        let mut budget = Budget::new(options);
        for index in 0..tables.count() {
            let size = tables.source_node(index).stated_size();
            budget.frames(size, 1).map_err(|error| tables.at_node(error, index))?;
        }
        Ok(tables)
    }

    fn at_node(&self, error: Error, index: usize) -> Error {
        error
            .in_frame(index)
            .at(u64::from(self.header.sprite_table) + index as u64 * SpriteNode::LEN)
    }

    pub(super) fn count(&self) -> usize {
        self.header.sprite_count as usize
    }

    pub(super) fn palette_count(&self) -> usize {
        self.header.palette_count as usize
    }

    #[inline]
    pub(super) fn node(&self, index: usize) -> SpriteNode {
        nth(&self.sprites, index, SpriteNode::grammar).unwrap_or_default()
    }

    pub(super) fn palette_node(&self, number: usize) -> PaletteNode {
        nth(&self.palettes, number, PaletteNode::grammar).unwrap_or_default()
    }

    /// The sprite at the end of this one's chain, if it is a link that leads somewhere.
    #[inline]
    pub(super) fn link(&self, index: usize) -> Option<u16> {
        self.link_of(&self.node(index), index)
    }

    #[inline]
    fn link_of(&self, node: &SpriteNode, index: usize) -> Option<u16> {
        if node.len == 0 { self.sprite_roots.follow(index, node.link) } else { None }
    }

    /// The node that holds this sprite's pixels.
    #[inline]
    fn source_node(&self, index: usize) -> SpriteNode {
        let node = self.node(index);
        self.link_of(&node, index).map_or(node, |link| self.node(link.into()))
    }

    pub(super) fn data_range(&self, node: &SpriteNode) -> Range<u64> {
        let start =
            u64::from(if node.flags & 1 != 0 { self.header.tdata } else { self.header.ldata })
                + u64::from(node.offset);
        start..start + u64::from(node.len)
    }

    /// Finds a sprite's data, and its true size if that is a PNG.
    #[inline]
    pub(super) fn payload<S: Source>(
        &self,
        source: &mut S,
        index: usize,
    ) -> Result<Payload, S::Halt> {
        let node = self.source_node(index);
        if node.len == 0 {
            return Ok(Payload::NOTHING);
        }
        let (data, storage) = (self.data_range(&node), node.storage());
        let is_cut = !source.reaches(data.end)?;
        let mut payload =
            Payload { data, storage, size: node.stated_size(), is_cut, ..Payload::NOTHING };
        if storage.is_png() && !is_cut && node.len as usize >= PREFIX_LEN + png::Head::LEN as usize
        {
            let start = payload.data.start + PREFIX_LEN as u64;
            if let Ok(head) = png::Head::parse(&source.window(start, png::Head::LEN)?, start) {
                (payload.size, payload.inflated) = (head.size, head.inflated_len());
            }
        }
        Ok(payload)
    }

    pub(super) fn charge(
        &self,
        budget: &mut Budget,
        payload: &Payload,
        index: usize,
    ) -> Result<()> {
        let coding = if payload.storage.is_png() { Coding::Deflate } else { Coding::Runs };
        budget
            .frames(payload.size, 1)
            .and_then(|()| budget.inflate(payload.inflated))
            .and_then(|()| {
                if payload.is_cut { Ok(()) } else { budget.read(payload.data.clone(), coding) }
            })
            .map_err(|error| self.at_node(error, index))
    }

    /// Whether this is a link that names another palette than its target.
    pub(super) fn is_recolored(&self, index: usize) -> bool {
        let source = self.source_node(index);
        source.storage().may_be_indexed() && source.palette != self.node(index).palette
    }

    #[inline]
    pub(super) fn record(&self, index: usize, payload: Payload) -> Record {
        let node = self.node(index);
        let link = self.link_of(&node, index);
        let is_indexed = payload.storage.may_be_indexed();
        let exists = |number: &u16| self.palette_range((*number).into()).is_some();
        let named = Some(node.palette).filter(|_| is_indexed).filter(exists);
        let palette = named.or_else(|| Some(0).filter(|_| is_indexed).filter(exists));
        let mut warnings = WarningSet::default();
        warnings.add_if(node.len == 0 && link.is_none(), WarningCode::BadLink);
        warnings.add_if(
            is_indexed && named.is_none() && payload.size.0 > 0 && payload.size.1 > 0,
            WarningCode::MissingPalette,
        );
        warnings.add_if(link.is_none() && payload.size != node.stated_size(), WarningCode::PngSize);
        let is_recolored = link.is_some() && self.is_recolored(index);
        Record {
            key: node.key,
            axis: node.axis,
            link,
            is_recolored,
            palette: palette.map(u32::from),
            slot: None,
            payload,
            warnings,
        }
    }

    /// The depth of a sprite's data, and the number of colours in the palette that it names.
    pub(super) fn depth_and_colors(&self, index: usize) -> (u8, u64) {
        let range = self.palette_range(self.node(index).palette.into());
        (self.source_node(index).depth, range.map_or(0, |range| (range.end - range.start) / 4))
    }

    /// The palette at the end of this one's chain, if it is a link that leads somewhere.
    pub(super) fn palette_link(&self, number: usize) -> Option<u16> {
        let node = self.palette_node(number);
        if node.len == 0 { self.palette_roots.follow(number, node.link) } else { None }
    }

    /// Where a palette's colours are, unless it is missing.
    pub(super) fn palette_range(&self, number: usize) -> Option<Range<u64>> {
        if number >= self.palette_count() {
            return None;
        }
        let node = match self.palette_node(number) {
            node if node.len > 0 => node,
            _ => self.palette_node(self.palette_link(number)?.into()),
        };
        let start = u64::from(self.header.ldata) + u64::from(node.offset);
        (node.len > 0).then(|| start..start + u64::from(node.len).min(1024))
    }

    /// The palette in `bytes`, which are `None` if the file ends first.
    pub(super) fn palette(&self, range: &Range<u64>, bytes: Option<&[u8]>) -> Result<Palette> {
        let colors = bytes
            .ok_or_else(|| Error::truncated("a palette", range.start))?
            .as_chunks()
            .0
            .iter()
            .copied();
        Ok(match self.header.preamble.version() {
            Version::V201 => colors.collect(),
            _ => Palette::keyed(colors.map(|[r, g, b, _]| [r, g, b])),
        })
    }
}
