//! The ways a packet stream can be wrong.

use std::fmt;

use crate::kernel;

/// Why a reference decoder gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// The stream ends too soon.
    Short,
    /// A copy reaches back past the first pixel.
    CopyBeforeStart,
    /// A packet or a parameter breaks the codec's rules.
    BadPacket,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Short => "the stream ends too soon",
            Self::CopyBeforeStart => "a copy starts before the first pixel",
            Self::BadPacket => "invalid packet",
        })
    }
}

impl std::error::Error for Fault {}

impl From<Fault> for kernel::Fault {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Short => Self::Short,
            Fault::CopyBeforeStart => Self::CopyBeforeStart,
            Fault::BadPacket => Self::BadPacket,
        }
    }
}

/// A reference decoder and its kernel fail with equal faults.
impl PartialEq<kernel::Fault> for Fault {
    fn eq(&self, other: &kernel::Fault) -> bool {
        kernel::Fault::from(*self) == *other
    }
}

impl PartialEq<Fault> for kernel::Fault {
    fn eq(&self, other: &Fault) -> bool {
        other == self
    }
}
