//! Packet streams, one type a codec.

mod draft;
mod runs;
mod sff;

use ::arbitrary::{Arbitrary, Result, Unstructured};

use self::draft::Draft;

macro_rules! streams {
    ($($(#[$doc:meta])* $name:ident = $packet:expr;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct $name(Draft);

        impl $name {
            /// The packets.
            pub fn bytes(&self) -> &[u8] {
                &self.0.bytes
            }

            /// The length of the plane to decode into.
            pub fn pixel_count(&self) -> usize {
                self.0.pixels
            }
        }

        impl<'a> Arbitrary<'a> for $name {
            fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
                Draft::generate(u, $packet).map(Self)
            }
        }
    )*};
}

streams! {
    /// SFF's LZ5 without the length prefix, with recycled bits and overlapping copies.
    Lz5Stream = sff::lz5();
    /// SFF's RLE5 without the length prefix.
    Rle5Stream = sff::rle5;
    /// SFF's RLE8 without the length prefix, with empty runs and colours that look like markers.
    Rle8Stream = sff::rle8;
    /// The packets of a MIF delta section. Its plane is counted in bytes.
    MifDeltaStream = runs::mif_delta();
    /// The runs of an ASF frame.
    AsfStream = runs::asf;
    /// The byte runs of an MPC frame.
    MpcStream = runs::mpc;
    /// The word runs of an MPC frame.
    MpcWordStream = runs::mpc_word;
    /// The runs of an SHD frame.
    ShdStream = runs::shd;
}

/// PCX runs without the header, which cross rows and their padding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PcxStream {
    bytes: Vec<u8>,
    width: usize,
    stride: usize,
    rows: usize,
}

impl PcxStream {
    /// The packets.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The length of the plane to decode into: a whole number of rows, without padding.
    pub fn pixel_count(&self) -> usize {
        self.width * self.rows
    }

    /// The pixels in a row, at least 1.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The bytes in a stored row, at least the width.
    pub fn stride(&self) -> usize {
        self.stride
    }
}

impl<'a> Arbitrary<'a> for PcxStream {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        let width = draft::length(u, 1, 300)?;
        let stride = width + if u.arbitrary()? { draft::length(u, 1, 70)? } else { 0 };
        let last_padding = if u.arbitrary()? { stride - width } else { 0 };
        let draft = Draft::generate_with(u, sff::pcx, |u, draft| {
            let end = (draft.pixels + stride - width).div_ceil(stride) * stride;
            let end = end.max(stride) - (stride - width) + last_padding;
            while draft.pixels < end {
                let count = (end - draft.pixels).min(63);
                draft.push(&[0xC0 | count as u8, u.arbitrary()?], count);
            }
            Ok(())
        })?;
        let rows = (draft.pixels + stride - width) / stride;
        Ok(Self { bytes: draft.bytes, width, stride, rows })
    }
}
