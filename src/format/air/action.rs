//! One action of an opened file.

use std::fmt;

use super::{CollisionBox, Element, borrowing::Entry, reader::Row};

/// An animation: elements that are shown in turn, and then again from the loop's start.
#[derive(Clone, Copy)]
pub struct Action<'a> {
    pub(super) entry: &'a Entry,
    pub(super) text: &'a [u8],
    pub(super) rows: &'a [Row],
    /// Those of the whole file.
    pub(super) boxes: &'a [CollisionBox],
}

impl<'a> Action<'a> {
    /// The number in its header. 0 is the stance, and 20 walks forwards.
    pub fn number(&self) -> i32 {
        self.entry.number
    }

    /// The index of the element that follows the last.
    pub fn loop_start(&self) -> usize {
        self.entry.loop_start
    }

    /// How many elements there are.
    pub fn element_count(&self) -> usize {
        self.rows.len()
    }

    /// An element by its position, from 0, with default boxes filled in.
    pub fn element(&self, index: usize) -> Option<Element<'a>> {
        self.rows.get(index).map(|row| self.with_boxes(row))
    }

    /// Every element, in order.
    pub fn elements(&self) -> impl ExactSizeIterator<Item = Element<'a>> + Clone + use<'a> {
        let action = *self;
        self.rows.iter().map(move |row| action.with_boxes(row))
    }

    /// Its lines from the header on, with their comments, in the file's code page. A file in
    /// UTF-16 gives UTF-8.
    pub fn text(&self) -> &'a [u8] {
        self.text
    }

    fn with_boxes(&self, row: &Row) -> Element<'a> {
        let [attack_boxes, body_boxes] = row.boxes.clone().map(|list| &self.boxes[list]);
        Element { attack_boxes, body_boxes, ..row.element }
    }
}

impl fmt::Debug for Action<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Action")
            .field("number", &self.number())
            .field("loop_start", &self.loop_start())
            .field("elements", &self.element_count())
            .finish()
    }
}
