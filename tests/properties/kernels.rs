//! Every kernel, at every vector level and into a dirty buffer, agrees with its reference on the
//! pixels and on whether it fails.
//!
//! An input's first byte says what follows. If it is even, a two-byte size and a raw stream; if
//! it is odd, entropy for a generated stream of packets.

use std::{cell::RefCell, sync::LazyLock};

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

static LEVELS: LazyLock<Vec<Kernels>> = LazyLock::new(Kernels::available);

/// Planes that last from one input to the next. Under a sanitizer, allocating them takes longer
/// than decoding.
struct Planes {
    /// Bytes that no 5-bit codec makes, and that differ from their neighbours.
    dirt: Vec<u8>,
    expected: Vec<u8>,
    actual: Vec<u8>,
}

thread_local! {
    static PLANES: RefCell<Planes> =
        const { RefCell::new(Planes { dirt: Vec::new(), expected: Vec::new(), actual: Vec::new() }) };
}

/// Runs both sides on `N` dirty planes of `len` bytes. The kernel's have `spare` more.
fn agree<const N: usize, T: PartialEq + std::fmt::Debug>(
    (len, spare): (usize, usize),
    expected: impl FnOnce([&mut [u8]; N]) -> Result<T, reference::Fault>,
    actual: impl Fn(Kernels, [&mut [u8]; N]) -> Result<T, kernel::Fault>,
) {
    fn split<const N: usize>(mut bytes: &mut [u8], len: usize) -> [&mut [u8]; N] {
        std::array::from_fn(|_| bytes.split_off_mut(..len).expect("there is room for each"))
    }
    PLANES.with_borrow_mut(|planes| {
        let all = N * (len + spare);
        if planes.dirt.len() < all {
            let dirt = std::array::from_fn::<_, 61, _>(|at| 0xA0 + at as u8).repeat(all / 30 + 1);
            *planes = Planes { expected: dirt.clone(), actual: dirt.clone(), dirt };
        }
        let Planes { dirt, expected: right, actual: ours } = planes;
        let soil = |bytes: &mut [u8], len: usize| {
            split::<N>(bytes, len).into_iter().for_each(|plane| plane.copy_from_slice(&dirt[..len]))
        };
        soil(right, len);
        let verdict = expected(split(right, len)).map_err(kernel::Fault::from);
        for &kernels in LEVELS.iter() {
            // After a fault, no pixel is looked at.
            if verdict.is_ok() {
                soil(ours, len + spare);
            }
            let found = actual(kernels, split(ours, len + spare));
            assert_eq!(found, verdict, "verdict at {}", kernels.name());
            for plane in (0..N).filter(|_| verdict.is_ok()) {
                let is_same = ours[plane * (len + spare)..][..len] == right[plane * len..][..len];
                assert!(is_same, "pixels differ at {}", kernels.name());
            }
        }
    });
}

pub fn sff_lz5(data: &[u8]) {
    let (src, pixels) = stream_of!(Lz5Stream, data);
    agree(
        (pixels, SLACK),
        |[out]| reference::lz5(&src, out),
        |kernels, [out]| kernels.lz5(&src, out),
    );
}

pub fn sff_rle5(data: &[u8]) {
    let (src, pixels) = stream_of!(Rle5Stream, data);
    agree(
        (pixels, SLACK),
        |[out]| reference::rle5(&src, out),
        |kernels, [out]| kernels.rle5(&src, out),
    );
}

pub fn sff_rle8(data: &[u8]) {
    let (src, pixels) = stream_of!(Rle8Stream, data);
    agree(
        (pixels, SLACK),
        |[out]| reference::rle8(&src, out),
        |kernels, [out]| kernels.rle8(&src, out),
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
        |[out]| reference::pcx(&src, width, stride, out),
        |kernels, [out]| kernels.pcx(&src, width, stride, out),
    );
}

pub fn mif_delta(data: &[u8]) {
    let (src, len) = stream_of!(MifDeltaStream, data);
    agree(
        (len, 0),
        |[plane]| reference::mif_delta(&src, plane),
        |kernels, [plane]| kernels.mif_delta(&src, plane),
    );
}

pub fn asf_runs(data: &[u8]) {
    let (src, pixels) = stream_of!(AsfStream, data);
    agree(
        (pixels, SLACK),
        |[indices, alpha]| reference::asf_runs(&src, indices, alpha),
        |kernels, [indices, alpha]| kernels.asf_runs(&src, indices, alpha),
    );
}

/// Byte runs, word runs and shadow runs.
pub fn mpc_runs(data: &[u8]) {
    let (src, pixels) = stream_of!(MpcStream, data);
    agree(
        (pixels, SLACK),
        |[indices, alpha]| reference::mpc_runs(&src, indices, alpha),
        |kernels, [indices, alpha]| kernels.mpc_runs(&src, indices, alpha),
    );
    let (src, pixels) = stream_of!(MpcWordStream, data);
    agree(
        (pixels, SLACK),
        |[indices, alpha]| reference::mpc_word_runs(&src, indices, alpha),
        |kernels, [indices, alpha]| kernels.mpc_word_runs(&src, indices, alpha),
    );
    let (src, pixels) = stream_of!(ShdStream, data);
    agree(
        (pixels, SLACK),
        |[alpha]| reference::shd_runs(&src, alpha),
        |kernels, [alpha]| kernels.shd_runs(&src, alpha),
    );
}

type Conversion<'a> = dyn Fn(Kernels, &mut [u8]) -> Result<(), kernel::Fault> + 'a;

/// Indices and alpha as sprites have them, for five bytes a stretch: flat or noisy, within a range
/// of indices, and with or without clear pixels between.
fn stretches(data: &[u8]) -> (Vec<u8>, Vec<u8>) {
    let (mut indices, mut alpha, mut noise) = (Vec::new(), Vec::new(), data.iter().cycle());
    for &[kind, lowest, spread, length, opacity] in data.as_chunks().0.iter().take(12) {
        let spread = [0, spread % 34, 30, spread][usize::from(kind % 4)];
        let lowest =
            [lowest, 1, 225, indices.last().copied().unwrap_or(0)][usize::from(kind / 4 % 4)];
        let length = usize::from(length) * [1, 17][usize::from(kind / 16 % 2)];
        for (at, &noise) in noise.by_ref().take(length).enumerate() {
            let noise = noise.wrapping_add(at as u8);
            let is_clear = kind & 32 != 0 && (at / 24 + usize::from(noise / 128)) % 3 == 0;
            let index = lowest.saturating_add((u16::from(noise) % (u16::from(spread) + 1)) as u8);
            indices.push(if is_clear { 0 } else { index });
            alpha.push(if is_clear {
                0
            } else if kind & 64 != 0 {
                noise
            } else {
                opacity
            });
        }
    }
    (indices, alpha)
}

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
    let converts = |count: usize, expected: &dyn Fn(&mut [u8]), actual: &Conversion<'_>| {
        let expected = |[out]: [&mut [u8]; 1]| {
            expected(out);
            Ok(())
        };
        agree((4 * count, 0), expected, |kernels, [out]| actual(kernels, out));
    };
    let (drawn, drawn_alpha) = stretches(data);
    for (indices, alpha) in [(&data[..count], single), (&drawn, &drawn_alpha)] {
        let count = indices.len();
        converts(
            count,
            &|out| reference::indexed_to_rgba(indices, &palette, out),
            &|kernels, out| kernels.indexed_to_rgba(indices, &palette, out),
        );
        converts(
            count,
            &|out| reference::indexed_alpha_to_rgba(indices, alpha, &palette, out),
            &|kernels, out| kernels.indexed_alpha_to_rgba(indices, alpha, &palette, out),
        );
    }
    for alpha in [None, Some(single)] {
        converts(count, &|out| reference::rgb565_to_rgba(double, alpha, out), &|kernels, out| {
            kernels.rgb565_to_rgba(double, alpha, out)
        });
    }
    converts(count, &|out| reference::rgb_to_rgba(triple, out), &|kernels, out| {
        kernels.rgb_to_rgba(triple, out)
    });
}
