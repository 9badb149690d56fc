//! What `spritenom conform` does, short of starting processes and printing. It is public only so
//! that the program can reach it, and is no part of the library's interface.
//!
//! A [`Suite`] makes cases from plans. A [`Session`] runs them, judges each answer against our own
//! reader's digest, shrinks what fails, and sorts the failures by cause into a [`Report`].

mod account;
mod bench;
mod case;
mod causes;
mod inquiry;
mod plan;
mod report;
mod scope;
mod session;
mod shrink;
mod suite;
mod tally;
#[cfg(test)]
mod tests;
mod verdict;

pub use self::{
    bench::Subject,
    case::Case,
    report::{Failure, Feature, Report},
    scope::Scope,
    session::Session,
    suite::Suite,
    verdict::{Answer, Difference, Ending},
};
