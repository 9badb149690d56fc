//! The walk along version 1's chain of nodes.

use std::collections::HashSet;

use super::{
    Codec,
    grammar::{PcxHeader, V1Header, V1Node},
    pcx::Tail,
    player::{COMMENT_AT, OUR_COMMENT, SMALL_PORTRAIT, STANDING},
    record::{ADDRESSABLE, Payload, Record, Storage},
};
use crate::{
    kernel::Kernels,
    model::{
        Error, ErrorCode, Limit, Options, Result, SharedPalette, WarningCode, WarningSet, growing,
    },
    source::{
        Budget, Coding, Source,
        grammar::{At, Field},
    },
};

/// The header with its comment, as every tool writes it.
const USUAL_FIRST_NODE: u64 = 512;

/// For each sprite: its record and those of a recoloured copy, its palette's offset, its key, and
/// its place among the nodes seen.
const RECORD_LEN: u64 = growing(1, size_of::<Record>() + 48) + size_of::<Record>() as u64;

/// One node, read.
pub(super) struct Walked<C> {
    pub(super) record: Record,
    /// The PCX file, unless the sprite is a link.
    pub(super) data: Option<C>,
    /// Where in `data` a palette lies that the sprite adds to the file's.
    pub(super) new_palette: Option<usize>,
    /// The bytes that the node takes up, or that the chain then jumps over.
    pub(super) span: u64,
}

pub(super) struct Walker {
    header: V1Header,
    rule: SharedPalette,
    /// Whether the slot of 0,0 is shown in the colours of 9000,0, unless that is to be guessed.
    pub(super) stated: Option<bool>,
    options: Options,
    budget: Budget,
    /// The records so far: all of them, or those that a link can name.
    pub(super) records: Vec<Record>,
    keeps_all: bool,
    pub(super) walked: usize,
    next: u64,
    /// The end of the last node's head.
    passed: u64,
    /// The first stretch that the chain jumped over, and the nodes seen since. Only there can a
    /// node that goes back lie without repeating or overlapping an earlier one.
    gap: Option<(u64, HashSet<u64>)>,
    palettes: u32,
    current_palette: Option<u32>,
    slots: u32,
}

impl Walker {
    pub(super) fn start<S: Source>(
        source: &mut S,
        options: &Options,
        keeps_all: bool,
    ) -> Result<Self, S::Halt> {
        let header = source.record("an SFF header", 0, V1Header::grammar)?;
        options.limits.check_count(header.sprite_count, At::<V1Header>::sprite_count)?;
        let is_ours = *source.window(COMMENT_AT, OUR_COMMENT.len() as u64)? == *OUR_COMMENT;
        let stated = match options.shared_palette {
            SharedPalette::Auto => is_ours.then_some(header.shares_palettes),
            SharedPalette::Previous | SharedPalette::Spec => Some(false),
        };
        let next = u64::from(header.first_node);
        Ok(Self {
            header,
            rule: options.shared_palette,
            stated,
            options: options.clone(),
            budget: Budget::new(options),
            records: Vec::new(),
            keeps_all,
            walked: 0,
            next,
            passed: V1Node::LEN,
            gap: (next >= USUAL_FIRST_NODE + V1Node::LEN).then(|| (V1Node::LEN, HashSet::new())),
            palettes: 0,
            current_palette: None,
            slots: 0,
        })
    }

    pub(super) fn count(&self) -> usize {
        self.header.sprite_count as usize
    }

    /// The lowest offset that a later node may have.
    fn floor(&self) -> u64 {
        self.gap.as_ref().map_or(self.passed, |(start, _)| *start)
    }

    pub(super) fn step<S: Source>(&mut self, source: &mut S) -> Result<Walked<S::Chunk>, S::Halt> {
        let (offset, index) = (self.next, self.walked);
        let here = |error: Error| error.in_frame(index).at(offset);
        if offset < self.floor()
            || self.gap.as_ref().is_some_and(|(_, seen)| seen.contains(&offset))
        {
            let found = match offset {
                0 => format!("that the chain ends early, after {index}"),
                _ => format!("a chain that goes back to byte {offset}"),
            };
            return Err(here(Error::new(
                ErrorCode::BadOffset,
                format!("{} separate nodes", self.count()),
                found,
            ))
            .into());
        }
        source.release(self.gap.as_ref().map_or(offset, |(start, _)| *start));
        let node = source.try_record("a sprite node", offset, V1Node::grammar)?.map_err(here)?;
        let (start, next) = (offset + V1Node::LEN, u64::from(node.next));
        let stated_end = start + u64::from(node.len);
        let mut walked = if node.len == 0 {
            self.link(node)
        } else {
            // The length is often 768 too large.
            let end = if next > start && source.reaches(next)? { next } else { stated_end };
            self.sprite(node, start..end, source.window(start, end - start)?)
        };
        let held = start - offset + walked.data.as_ref().map_or(0, |data| data.len() as u64);
        walked.span = held.max(next.saturating_sub(offset));
        self.charge(&walked.record.payload).map_err(here)?;

        if next >= stated_end + V1Node::LEN {
            self.gap.get_or_insert_with(|| (stated_end, HashSet::new()));
        }
        if let Some((_, seen)) = &mut self.gap {
            seen.insert(offset);
        }
        (self.next, self.passed, self.walked) = (next, start, index + 1);
        if self.keeps_all || index < ADDRESSABLE {
            self.records.push(walked.record.clone());
        }
        Ok(walked)
    }

    fn charge(&mut self, payload: &Payload) -> Result<()> {
        self.budget.frames(payload.size, 1)?;
        // Padding is decoded like pixels before it is dropped.
        self.options.keep("the sprites' records", RECORD_LEN)?;
        self.options.limits.check(Limit::FramePixels, payload.inflated)?;
        self.budget.inflate(payload.inflated)?;
        self.budget.read(payload.data.clone(), Coding::Runs)
    }

    fn link<C>(&self, node: V1Node) -> Walked<C> {
        let target = self.records.get(usize::from(node.link));
        let mut warnings = WarningSet::default();
        warnings.add_if(target.is_none(), WarningCode::BadLink);
        let record = Record {
            key: node.key,
            axis: node.axis,
            link: target.map(|target| target.link.unwrap_or(node.link)),
            is_recolored: false,
            palette: target.and_then(|target| target.palette),
            slot: target.and_then(|target| target.slot),
            payload: target.map_or(Payload::NOTHING, |target| target.payload.clone()),
            warnings,
        };
        Walked { record, data: None, new_palette: None, span: 0 }
    }

    fn sprite<C: std::ops::Deref<Target = [u8]>>(
        &mut self,
        node: V1Node,
        range: std::ops::Range<u64>,
        data: C,
    ) -> Walked<C> {
        let header = PcxHeader::parse(&data, range.start).ok();
        let is_cut = (data.len() as u64) < range.end - range.start;
        let is_rgb = header.is_some_and(|header| header.is_rgb());
        let takes_first = self.palettes > 0
            && !is_rgb
            && self.rule == SharedPalette::Spec
            && matches!(node.key, STANDING | SMALL_PORTRAIT);
        self.slots += u32::from(!is_rgb && (!node.is_shared || self.slots == 0));
        // With no palette in the file so far, a sprite's own is used whatever its flag says.
        let wants_own = !is_rgb && !takes_first && (!node.is_shared || self.palettes == 0);
        let tail = header.filter(|_| wants_own && !is_cut).map_or(Tail::Nothing, |header| {
            // What lies between the stated end and the next node may be other sprites.
            let stated = data.get(..node.len as usize).filter(|stated| stated.len() < data.len());
            match stated.map(|stated| header.tail(stated, Kernels::fastest())) {
                Some(found @ Tail::Palette(_)) => found,
                _ => header.tail(&data, Kernels::fastest()),
            }
        });
        let new_palette = match tail {
            Tail::Palette(at) | Tail::EarlyPalette(at) => Some(at),
            Tail::Nothing => None,
        };
        if takes_first {
            self.current_palette = Some(0);
        } else if new_palette.is_some() {
            self.current_palette = Some(self.palettes);
            self.palettes += 1;
        }

        let mut warnings = WarningSet::default();
        warnings.add_if(wants_own && new_palette.is_none(), WarningCode::MissingPalette);
        let payload = Payload {
            data: range.start..range.start + data.len() as u64,
            storage: Storage::Coded(Codec::Pcx),
            size: header.map_or((0, 0), |header| {
                (header.bounds.width().into(), header.bounds.height().into())
            }),
            is_cut: is_cut && (wants_own || !node.is_shared || header.is_none()),
            is_short: matches!(tail, Tail::EarlyPalette(_)),
            inflated: header.map_or(0, |header| header.excess_padding()),
        };
        let palette = self.current_palette.filter(|_| !is_rgb);
        let record = Record {
            key: node.key,
            axis: node.axis,
            link: None,
            is_recolored: false,
            palette,
            slot: (!is_rgb).then(|| self.slots - 1),
            payload,
            warnings,
        };
        Walked { record, data: Some(data), new_palette, span: 0 }
    }
}
