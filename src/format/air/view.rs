//! An opened AIR file.

use std::{fmt, sync::Arc};

use super::{
    Action,
    borrowing::Entry,
    reader::{self, Tables},
};
use crate::{
    format::{Buffering, Open, View},
    model::{Format, Options, Result, Warnings},
    source::{Halt, Rope, text::Text},
};

/// An AIR file, borrowed, in any code page, UTF-8 or UTF-16.
#[derive(Clone)]
pub struct Air<'a> {
    read: Arc<(Text<'a>, Tables)>,
    options: Options,
}

impl<'a> Air<'a> {
    /// Opens a file with the default options.
    ///
    /// # Errors
    /// If it is over the limits. Lines that mean nothing are passed over, as the engines do.
    pub fn open(data: &'a [u8]) -> Result<Self> {
        Self::open_with(data, &Options::new())
    }

    /// Opens a file.
    ///
    /// # Errors
    /// As [`open`](Self::open).
    pub fn open_with(data: &'a [u8], options: &Options) -> Result<Self> {
        options.admit(Format::Air, data, |options| {
            let text = Text::new(data, options)?;
            let tables = reader::read(&text, options)?;
            tables.warnings.deny_if(options.strict)?;
            Ok(Self { read: Arc::new((text, tables)), options: options.clone() })
        })
    }

    /// What is odd about the file, each with its line.
    pub fn warnings(&self) -> &Warnings {
        &self.read.1.warnings
    }

    /// How many actions there are, without repeats.
    pub fn action_count(&self) -> usize {
        self.read.1.actions.len()
    }

    /// An action by its position in the file.
    pub fn action(&self, index: usize) -> Option<Action<'_>> {
        self.read.1.actions.get(index).map(|entry| self.view(entry))
    }

    /// Every action, in file order.
    pub fn actions(&self) -> impl ExactSizeIterator<Item = Action<'_>> {
        self.read.1.actions.iter().map(|entry| self.view(entry))
    }

    /// The first action with this number.
    pub fn find(&self, number: i32) -> Option<Action<'_>> {
        self.action(*self.read.1.by_number.get(&number)?)
    }

    fn view<'s>(&'s self, entry: &'s Entry) -> Action<'s> {
        let (text, tables) = &*self.read;
        Action {
            entry,
            text: &text.bytes()[entry.text.clone()],
            rows: &tables.rows[entry.rows.clone()],
            boxes: &tables.boxes,
        }
    }
}

impl View for Air<'_> {
    fn format(&self) -> Format {
        Format::Air
    }

    fn options(&self) -> &Options {
        &self.options
    }

    fn warnings(&self) -> &Warnings {
        self.warnings()
    }

    fn item_count(&self) -> usize {
        self.action_count()
    }
}

impl<'a> Open<'a> for Air<'a> {
    const SIGNATURES: &'static [(&'static [u8], Format)] = &[];
    type Machine = Buffering;

    fn open_as(_: Format, data: &'a [u8], options: &Options) -> Result<Self> {
        Self::open_with(data, options)
    }

    fn start(_: Format, _: &mut Rope, _: &Options) -> Result<Self::Machine, Halt> {
        Ok(Buffering { count: None })
    }
}

impl fmt::Debug for Air<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Air").field("actions", &self.action_count()).finish_non_exhaustive()
    }
}
