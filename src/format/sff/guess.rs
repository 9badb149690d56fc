//! The rule `auto`: which colours the slot of sprite 0,0 is shown in when there is no ACT.
//!
//! A match always replaces that palette, so files often store a portrait's there, or junk. The
//! other candidate is the palette of 9000,0, and the one that fits the pixels of 0,0 better wins.
//! A whole file and a stream feed the same sprites in the same order, and so agree.

use std::ops::Deref;

use super::{
    fit::misfits,
    pcx,
    player::{LARGE_PORTRAIT, SMALL_PORTRAIT, STANDING},
    record::Record,
    v1::Walked,
};
use crate::model::{Options, Palette, Result, SpriteKey};

/// How many bytes of sprites may wait for the answer, which a stream has to hold.
const HORIZON: u64 = 16 << 20;
/// The head start that 9000,0's palette has if 0,0 shares another sprite's,
const SHARED_BIAS: f64 = 0.15;
/// and if that sprite is the large portrait, which nearly always has colours of its own.
const PORTRAIT_BIAS: f64 = 0.3;

/// One of the file's palettes, by its number.
type Numbered = (u32, Palette);

/// The colours that the slot of 0,0 is shown in, in place of those that it stores.
pub(super) struct Choice {
    slot: u32,
    /// The sprite that the stored colours came with, which they do fit.
    spared: Option<usize>,
    pub(super) palette: Numbered,
}

impl Choice {
    pub(super) fn apply(&self, record: &mut Record, index: usize) {
        let origin = record.link.map_or(index, usize::from);
        if record.slot == Some(self.slot) && Some(origin) != self.spared {
            record.palette = Some(self.palette.0);
        }
    }
}

#[derive(Clone)]
struct Slot {
    number: u32,
    /// The sprite that opened it with a palette.
    owner: Option<(usize, SpriteKey)>,
    stored: Option<Numbered>,
}

struct Standing<C> {
    slot: Slot,
    is_owner: bool,
    /// The PCX file, unless it is a link.
    data: Option<C>,
}

pub(super) struct Guess<C> {
    /// The file says that the answer is 9000,0's palette.
    is_stated: bool,
    is_settled: bool,
    open: Option<Slot>,
    first: Option<Numbered>,
    standing: Option<Standing<C>>,
    /// The slot of 9000,0, and its colours if they are at hand.
    small_portrait: Option<(Option<u32>, Option<Numbered>)>,
    /// The first sprite whose colours may still change, and the bytes read since.
    waiting: Option<(usize, u64)>,
    pub(super) choice: Option<Choice>,
}

impl<C: Deref<Target = [u8]> + Clone> Guess<C> {
    /// `stated` is whether the slot takes 9000,0's colours, if that is not to be guessed.
    pub(super) fn new(stated: Option<bool>) -> Self {
        Self {
            is_stated: stated == Some(true),
            is_settled: stated == Some(false),
            open: None,
            first: None,
            standing: None,
            small_portrait: None,
            waiting: None,
            choice: None,
        }
    }

    /// Whether the colours of a sprite that has been seen may still change.
    pub(super) fn holds(&self, index: usize) -> bool {
        self.waiting.is_some_and(|(first, _)| first <= index)
    }

    /// Takes the next sprite of the file.
    pub(super) fn see(
        &mut self,
        index: usize,
        walked: &Walked<C>,
        options: &Options,
    ) -> Result<()> {
        if self.is_settled {
            return Ok(());
        }
        let record = &walked.record;
        self.follow_slots(index, walked);
        let open = self.open.as_ref().filter(|open| Some(open.number) == record.slot);
        if record.key == SMALL_PORTRAIT && self.small_portrait.is_none() {
            let at_hand = [open.and_then(|open| open.stored.as_ref()), self.first.as_ref()];
            let colors = at_hand.into_iter().flatten().find(|it| Some(it.0) == record.palette);
            self.small_portrait = Some((record.slot, colors.cloned()));
        }
        if self.standing.is_none() {
            let origin = record.link.map_or(index, usize::from);
            let is_owner = open.and_then(|open| open.owner).is_some_and(|owner| owner.0 == origin);
            let is_portraits =
                matches!(self.small_portrait, Some((slot, Some(_))) if slot == record.slot);
            let may_change = open.filter(|_| !is_portraits);
            if record.key == STANDING {
                // A link to a sprite that is already shown cannot differ from it.
                let Some(slot) = may_change.filter(|_| !is_owner || origin == index) else {
                    return self.settle(options);
                };
                let data = walked.data.clone();
                self.standing = Some(Standing { slot: slot.clone(), is_owner, data });
                self.waiting.get_or_insert((index, 0));
            } else if may_change.is_some() && !is_owner {
                self.waiting.get_or_insert((index, 0));
            }
        }
        if let Some((_, held)) = &mut self.waiting {
            *held += walked.span;
            if *held > HORIZON || self.knows_enough() {
                return self.settle(options);
            }
        }
        Ok(())
    }

    fn follow_slots(&mut self, index: usize, walked: &Walked<C>) {
        let record = &walked.record;
        let (Some(number), Some(data)) = (record.slot, &walked.data) else { return };
        let brought = record.palette.zip(walked.new_palette);
        let brought = brought.map(|(it, at)| (it, pcx::palette(&data[at..at + pcx::PALETTE_LEN])));
        if self.first.is_none() {
            self.first.clone_from(&brought);
        }
        match &mut self.open {
            Some(open) if open.number == number => {
                let standing = self.standing.as_mut().map(|standing| &mut standing.slot);
                for slot in standing.into_iter().chain([open]).filter(|it| it.number == number) {
                    if slot.stored.is_none() {
                        slot.stored.clone_from(&brought);
                    }
                }
            }
            open => {
                let owner = brought.is_some().then_some((index, record.key));
                let stored = brought.or_else(|| open.take()?.stored);
                *open = Some(Slot { number, owner, stored });
                self.waiting.take_if(|_| self.standing.is_none());
            }
        }
    }

    /// A sprite 0,0 that brings a palette does not wait for a 9000,0 further on.
    fn knows_enough(&self) -> bool {
        let has_rivals = |it: &Standing<C>| it.is_owner || self.small_portrait.is_some();
        self.standing.as_ref().is_some_and(has_rivals) && self.first.is_some()
    }

    /// Decides with what has been seen. The end of the chain calls for it too.
    pub(super) fn settle(&mut self, options: &Options) -> Result<()> {
        (self.is_settled, self.waiting) = (true, None);
        let Some(standing) = self.standing.take() else { return Ok(()) };
        let rival = self.small_portrait.take().and_then(|(_, colors)| colors);
        let palette = match (&standing.slot.stored, rival) {
            (None, rival) => rival.or(self.first.take()),
            (Some(stored), Some(rival))
                if self.is_stated || standing.prefers(&rival.1, &stored.1, options)? =>
            {
                Some(rival)
            }
            // Sprites before the one that brought it have no colours yet.
            (Some(stored), _) => Some(stored.clone()),
        };
        let spared = standing.slot.owner.filter(|_| !standing.is_owner).map(|owner| owner.0);
        self.choice = palette.map(|palette| Choice { slot: standing.slot.number, spared, palette });
        Ok(())
    }
}

impl<C: Deref<Target = [u8]>> Standing<C> {
    fn prefers(&self, rival: &Palette, stored: &Palette, options: &Options) -> Result<bool> {
        let bias = match self.slot.owner {
            _ if self.is_owner => 0.0,
            Some((_, LARGE_PORTRAIT)) => PORTRAIT_BIAS,
            _ => SHARED_BIAS,
        };
        if rival == stored {
            return Ok(false);
        }
        let judged = self.data.as_deref().map(|pcx| misfits(pcx, [rival, stored], options));
        Ok(match judged.transpose()?.flatten() {
            Some([rival, stored]) => rival < stored + bias,
            None => !self.is_owner,
        })
    }
}
