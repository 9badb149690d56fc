//! Valid files, one type a writer.

mod digest;
mod h5animate;
mod mif;
mod mpbin;
mod msf;
mod paint;
mod sff;

use ::arbitrary::{Arbitrary, Result, Unstructured};

use self::digest::Digest;
use crate::{
    format::mpbin::Keyframe,
    model::{Rgba, SpriteKey, Timeline},
};

macro_rules! files {
    ($($(#[$doc:meta])* $name:ident = $generate:path;)*) => {$(
        $(#[$doc])*
        ///
        /// Generating one fails only if the writer refuses valid content, which is a bug.
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct $name {
            bytes: Vec<u8>,
            digest: String,
        }

        impl $name {
            /// The whole file.
            pub fn bytes(&self) -> &[u8] {
                &self.bytes
            }

            /// The digest lines that a correct decoder gives for the file.
            pub fn digest(&self) -> &str {
                &self.digest
            }
        }

        impl<'a> Arbitrary<'a> for $name {
            fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
                let mut digest = Digest::default();
                let bytes = $generate(u, &mut digest)?;
                Ok(Self { bytes, digest: digest.into_text() })
            }
        }
    )*};
}

files! {
    /// An SFF file of any version, with any codecs, links and empty sprites.
    SffFile = sff::generate;
    /// An MSF file of any version and pixel format, compressed or not.
    MsfFile = msf::generate;
    /// A MIF file with any flags, and raw and delta sections.
    MifFile = mif::generate;
    /// An mpbin file, whose floats may be NaN or infinite.
    MpbinFile = mpbin::generate;
    /// A lossless h5animate file with pictures of mixed sizes, sounds and unknown keys.
    H5animateFile = h5animate::generate;
}

fn accepted<T>(written: crate::model::Result<T>) -> Result<T> {
    written.or(Err(::arbitrary::Error::IncorrectFormat))
}
