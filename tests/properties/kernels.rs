//! Every kernel, at every vector level and into a dirty buffer, agrees with its reference on the
//! pixels and on whether it fails.
//!
//! An input's first byte says what follows. If it is even, a two-byte size and a raw stream; if
//! it is odd, entropy for a generated stream of packets.

use arbitrary::{Arbitrary, Unstructured};
use spritenom::{
    Palette,
    arbitrary::{
        AsfStream, Lz5Stream, MifDeltaStream, MpcStream, MpcWordStream, PcxStream, Rle5Stream,
        Rle8Stream, ShdStream,
    },
    kernel::{self, Kernels, SLACK},
    reference,
};

enum Input<'a, S> {
    Raw([u8; 2], &'a [u8]),
    Generated(S),
}

fn input<'a, S: Arbitrary<'a>>(data: &'a [u8]) -> Input<'a, S> {
    match data {
        [mode, low, high, stream @ ..] if mode % 2 == 0 => Input::Raw([*low, *high], stream),
        _ => Input::Generated(
            S::arbitrary(&mut Unstructured::new(data.get(1..).unwrap_or_default()))
                .expect("any bytes make a stream"),
        ),
    }
}

/// The stream's bytes, and how many pixels it is to make.
macro_rules! stream_of {
    ($stream:ty, $data:expr) => {
        match input::<$stream>($data) {
            Input::Raw(size, bytes) => (bytes.to_vec(), usize::from(u16::from_le_bytes(size))),
            Input::Generated(stream) => (stream.bytes().to_vec(), stream.pixel_count()),
        }
    };
}

/// Bytes that no 5-bit codec makes, and that differ from their neighbours.
fn dirty(len: usize) -> Vec<u8> {
    let pattern: [u8; 61] = std::array::from_fn(|at| 0xA0 + at as u8);
    let mut bytes = pattern.repeat(len / pattern.len() + 1);
    bytes.truncate(len);
    bytes
}

/// Runs both sides on two planes of `len` bytes. The kernel's have `spare` more.
fn agree<T: PartialEq + std::fmt::Debug>(
    (len, spare): (usize, usize),
    expected: impl FnOnce(&mut [u8], &mut [u8]) -> Result<T, reference::Fault>,
    actual: impl Fn(Kernels, &mut [u8], &mut [u8]) -> Result<T, kernel::Fault>,
) {
    let (mut first, mut second) = (dirty(len), dirty(len));
    let verdict = expected(&mut first, &mut second).map_err(kernel::Fault::from);
    for kernels in Kernels::available() {
        let (mut our_first, mut our_second) = (dirty(len + spare), dirty(len + spare));
        assert_eq!(
            actual(kernels, &mut our_first, &mut our_second),
            verdict,
            "verdict at {}",
            kernels.name()
        );
        if verdict.is_ok() {
            assert!(
                our_first[..len] == first && our_second[..len] == second,
                "pixels differ at {}",
                kernels.name()
            );
        }
    }
}

pub fn sff_lz5(data: &[u8]) {
    let (src, pixels) = stream_of!(Lz5Stream, data);
    agree(
        (pixels, SLACK),
        |out, _| reference::lz5(&src, out),
        |kernels, out, _| kernels.lz5(&src, out),
    );
}

pub fn sff_rle5(data: &[u8]) {
    let (src, pixels) = stream_of!(Rle5Stream, data);
    agree(
        (pixels, SLACK),
        |out, _| reference::rle5(&src, out),
        |kernels, out, _| kernels.rle5(&src, out),
    );
}

pub fn sff_rle8(data: &[u8]) {
    let (src, pixels) = stream_of!(Rle8Stream, data);
    agree(
        (pixels, SLACK),
        |out, _| reference::rle8(&src, out),
        |kernels, out, _| kernels.rle8(&src, out),
    );
}

/// A raw stream's size is its width and its rows; the first byte gives the padding.
pub fn sff_pcx(data: &[u8]) {
    let (src, width, padding, rows) = match input::<PcxStream>(data) {
        Input::Raw([width, rows], bytes) => {
            (bytes.to_vec(), usize::from(width).max(1), usize::from(data[0] / 2), usize::from(rows))
        }
        Input::Generated(pcx) => (
            pcx.bytes().to_vec(),
            pcx.width(),
            pcx.stride() - pcx.width(),
            pcx.pixel_count() / pcx.width(),
        ),
    };
    let stride = width + padding;
    let sizes = (width * rows, padding * rows + SLACK);
    agree(
        sizes,
        |out, _| reference::pcx(&src, width, stride, out),
        |kernels, out, _| kernels.pcx(&src, width, stride, out),
    );
}

pub fn mif_delta(data: &[u8]) {
    let (src, len) = stream_of!(MifDeltaStream, data);
    agree(
        (len, 0),
        |plane, _| reference::mif_delta(&src, plane),
        |kernels, plane, _| kernels.mif_delta(&src, plane),
    );
}

pub fn asf_runs(data: &[u8]) {
    let (src, pixels) = stream_of!(AsfStream, data);
    agree(
        (pixels, SLACK),
        |indices, alpha| reference::asf_runs(&src, indices, alpha),
        |kernels, indices, alpha| kernels.asf_runs(&src, indices, alpha),
    );
}

/// Byte runs, word runs and shadow runs.
pub fn mpc_runs(data: &[u8]) {
    let (src, pixels) = stream_of!(MpcStream, data);
    agree(
        (pixels, SLACK),
        |indices, alpha| reference::mpc_runs(&src, indices, alpha),
        |kernels, indices, alpha| kernels.mpc_runs(&src, indices, alpha),
    );
    let (src, pixels) = stream_of!(MpcWordStream, data);
    agree(
        (pixels, SLACK),
        |indices, alpha| reference::mpc_word_runs(&src, indices, alpha),
        |kernels, indices, alpha| kernels.mpc_word_runs(&src, indices, alpha),
    );
    let (src, pixels) = stream_of!(ShdStream, data);
    agree(
        (pixels, SLACK),
        |alpha, _| reference::shd_runs(&src, alpha),
        |kernels, alpha, _| kernels.shd_runs(&src, alpha),
    );
}

type Conversion<'a> = dyn Fn(Kernels, &mut [u8]) -> Result<(), kernel::Fault> + 'a;

/// The four conversions to RGBA. The input is both the palette and the pixels.
pub fn pixels(data: &[u8]) {
    let colors = data.first().map_or(0, |&count| usize::from(count) * 2);
    let palette: Palette = data
        .iter()
        .rev()
        .cycle()
        .copied()
        .take(4 * colors)
        .collect::<Vec<_>>()
        .as_chunks()
        .0
        .iter()
        .copied()
        .collect();
    let count = data.len() / 3;
    let (single, double, triple) =
        (&data[2 * count..3 * count], &data[..2 * count], &data[..3 * count]);
    let converts = |expected: &dyn Fn(&mut [u8]), actual: &Conversion<'_>| {
        let expected = |out: &mut [u8], _: &mut [u8]| {
            expected(out);
            Ok(())
        };
        agree((4 * count, 0), expected, |kernels, out, _| actual(kernels, out));
    };
    let indices = &data[..count];
    converts(&|out| reference::indexed_to_rgba(indices, &palette, out), &|kernels, out| {
        kernels.indexed_to_rgba(indices, &palette, out)
    });
    converts(
        &|out| reference::indexed_alpha_to_rgba(indices, single, &palette, out),
        &|kernels, out| kernels.indexed_alpha_to_rgba(indices, single, &palette, out),
    );
    for alpha in [None, Some(single)] {
        converts(&|out| reference::rgb565_to_rgba(double, alpha, out), &|kernels, out| {
            kernels.rgb565_to_rgba(double, alpha, out)
        });
    }
    converts(&|out| reference::rgb_to_rgba(triple, out), &|kernels, out| {
        kernels.rgb_to_rgba(triple, out)
    });
}
