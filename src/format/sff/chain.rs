//! Version 1's chain of a whole file, walked once on opening.

use std::{panic::AssertUnwindSafe, sync::Arc};

use super::{
    guess::Guess,
    player::{SMALL_PORTRAIT, STANDING},
    record::Record,
    v1::Walker,
};
use crate::{
    model::{Error, ErrorKind, Format, Options, Result},
    source::Whole,
};

#[derive(Clone, Copy)]
pub(super) struct StoredPalette {
    pub(super) offset: u64,
    /// The slot of the sprite that brought it.
    pub(super) slot: u32,
}

#[derive(Clone)]
pub(super) struct Chain {
    pub(super) records: Vec<Record>,
    pub(super) palettes: Vec<StoredPalette>,
    /// The slots that a match recolours.
    pub(super) player_slots: [Option<u32>; 2],
    /// Why the chain ends before its count, if the options let it.
    pub(super) early_end: Option<EarlyEnd>,
}

/// It is never changed, and an `Sff` has to stay usable inside `catch_unwind`.
type EarlyEnd = Arc<AssertUnwindSafe<Error>>;

impl Chain {
    pub(super) fn read(mut source: Whole<'_>, options: &Options) -> Result<Self> {
        let mut walker = Walker::start(&mut source, options, true)?;
        let (mut guess, mut palettes, mut early_end) =
            (Guess::new(walker.stated), Vec::new(), None);
        while walker.walked < walker.count() {
            let index = walker.walked;
            let walked = match walker.step(&mut source) {
                Err(error) if options.keep_going && index > 0 && is_damage(&error) => {
                    early_end = Some(Arc::new(AssertUnwindSafe(error.in_format(Format::Sff))));
                    break;
                }
                walked => walked?,
            };
            if let Some((at, slot)) = walked.new_palette.zip(walked.record.slot) {
                palettes.push(StoredPalette {
                    offset: walked.record.payload.data.start + at as u64,
                    slot,
                });
            }
            guess.see(index, &walked, options)?;
        }
        guess.settle(options)?;

        let mut records = walker.records;
        if let Some(choice) = guess.choice {
            records.iter_mut().enumerate().for_each(|(index, record)| choice.apply(record, index));
        }
        let [standing, small_portrait] =
            [STANDING, SMALL_PORTRAIT].map(|key| records.iter().find(|record| record.key == key));
        let player_slots = [standing, standing.and(small_portrait)].map(|record| record?.slot);
        Ok(Self { records, palettes, player_slots, early_end })
    }
}

fn is_damage(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Malformed | ErrorKind::Truncated)
}
