//! Where bytes come from, what reading them may cost, and the combinators that parse them.

mod budget;
mod buffer;
pub(crate) mod code_page;
mod file_id;
mod floors;
pub(crate) mod grammar;
mod leased;
mod outflow;
mod record;
mod request;
mod rope;
pub(crate) mod text;

pub(crate) use budget::{Budget, Coding, LONGEST_IDLE, could_fill, idle, needed};
pub(crate) use buffer::Buffer;
pub(crate) use file_id::FileId;
pub(crate) use floors::Floors;
pub(crate) use leased::Leased;
pub(crate) use outflow::Outflow;
pub(crate) use request::{Source, Whole};
pub(crate) use rope::{Halt, Rope};
