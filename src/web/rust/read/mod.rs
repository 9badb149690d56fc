//! The readers.

mod content;
mod describe;
mod drawing;
mod folder;
mod opened;
mod rows;
mod stream;
mod verdict;
mod zip;
