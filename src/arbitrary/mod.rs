//! Generators of packet streams and valid files, for fuzzing this crate or another decoder.
//!
//! Every type implements [`Arbitrary`](::arbitrary::Arbitrary), and makes something from any
//! bytes, however few. Streams are mostly valid: most fill their picture exactly, and the rest
//! overrun it, fall short, are cut off or have a byte changed. Files are always valid, and know
//! their digest from the pictures they were made of, without any decoder having run.
//!
//! ```
//! use arbitrary::Unstructured;
//! use spritenom::arbitrary::{Lz5Stream, SffFile};
//!
//! let mut entropy = Unstructured::new(b"any bytes, such as a fuzzer's input");
//! let stream: Lz5Stream = entropy.arbitrary()?;
//! let mut indices = vec![0; stream.pixel_count()];
//! let verdict = spritenom::reference::lz5(stream.bytes(), &mut indices);
//!
//! let file: SffFile = entropy.arbitrary()?;
//! assert!(file.bytes().starts_with(b"ElecbyteSpr"));
//! assert!(file.digest().starts_with("image\t0\t"));
//! # Ok::<(), arbitrary::Error>(())
//! ```

mod file;
mod stream;

pub use file::{H5animateFile, MifFile, MpbinFile, MsfFile, SffFile};
pub use stream::{
    AsfStream, Lz5Stream, MifDeltaStream, MpcStream, MpcWordStream, PcxStream, Rle5Stream,
    Rle8Stream, ShdStream,
};
