//! Actions that have another's elements: empty ones, and those that say `Copy Action`.

use std::{collections::HashMap, ops::Range};

use crate::model::{Warning, WarningCode, Warnings};

/// The first action of its number, as it is written.
pub(super) struct Draft {
    pub(super) number: i32,
    pub(super) line: u32,
    pub(super) text: Range<usize>,
    pub(super) content: Content,
}

pub(super) enum Content {
    Own {
        rows: Range<usize>,
        loop_start: usize,
    },
    /// No elements, with the number of the next header if there is one.
    Empty(Option<i32>),
    Copy(i32),
}

/// An action that is kept, with the elements that it came to have.
pub(super) struct Entry {
    pub(super) number: i32,
    pub(super) text: Range<usize>,
    pub(super) rows: Range<usize>,
    pub(super) loop_start: usize,
}

#[derive(Clone, Copy)]
enum Fate {
    Unknown,
    /// At this place on the chain being followed.
    OnChain(usize),
    /// It plays what this draft holds itself, which may be nothing.
    Plays(usize),
    Dropped,
}

/// Follows every chain once. `by_number` gives positions in `drafts`.
pub(super) fn settle(
    drafts: &[Draft],
    by_number: &HashMap<i32, usize>,
    warnings: &mut Warnings,
) -> Vec<Entry> {
    let is_copy = |&at: &usize| matches!(drafts[at].content, Content::Copy(_));
    let (mut fates, mut chain) = (vec![Fate::Unknown; drafts.len()], Vec::new());
    let mut kept = Vec::with_capacity(drafts.len());
    for (first, draft) in drafts.iter().enumerate() {
        let mut at = first;
        let fate = loop {
            match fates[at] {
                Fate::Unknown => fates[at] = Fate::OnChain(chain.len()),
                Fate::OnChain(place) if chain[place..].iter().any(is_copy) => break Fate::Dropped,
                Fate::OnChain(_) => break Fate::Plays(at),
                known => break known,
            }
            chain.push(at);
            let (Content::Empty(Some(number)) | Content::Copy(number)) = &drafts[at].content else {
                break Fate::Plays(at);
            };
            let Some(&next) = by_number.get(number) else { break Fate::Dropped };
            at = next;
        };
        chain.drain(..).for_each(|at| fates[at] = fate);

        let Fate::Plays(source) = fate else {
            warnings.push(Warning::on_line(WarningCode::BadCopy, draft.line));
            continue;
        };
        if matches!(draft.content, Content::Empty(_)) {
            warnings.push(Warning::on_line(WarningCode::EmptyAction, draft.line));
        }
        let (rows, loop_start) = match &drafts[source].content {
            Content::Own { rows, loop_start } => (rows.clone(), *loop_start),
            _ => (0..0, 0),
        };
        kept.push(Entry { number: draft.number, text: draft.text.clone(), rows, loop_start });
    }
    kept
}
