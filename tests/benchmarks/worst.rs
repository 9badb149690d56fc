//! The slowest inputs known for each kernel, at two lengths. Equal speeds mean linear time.

use fastrand::Rng;
use spritenom::kernel::{Fault, Kernels, SLACK};

use crate::{Set, common::words, timing::race};

/// Appends a few packets, and gives how many pixels they make.
type Packets = fn(&mut Rng, &mut Vec<u8>) -> usize;
type Kernel = fn(Kernels, &[u8], &mut [u8], &mut [u8]) -> Result<(), Fault>;

fn push(stream: &mut Vec<u8>, bytes: &[u8], pixels: usize) -> usize {
    stream.extend_from_slice(bytes);
    pixels
}

/// A run of one pixel, and then long-form copies made of `back` - 1 and length - 3.
fn lz5_group(stream: &mut Vec<u8>, mut copy: impl FnMut() -> Option<[u8; 2]>) -> usize {
    let control = stream.len();
    let mut pixels = push(stream, &[0, 0x01, 0], 8);
    for bit in 1..8 {
        pixels += match copy() {
            Some([back, length]) => {
                stream[control] |= 1 << bit;
                push(stream, &[0, back, length], usize::from(length) + 3)
            }
            None => push(stream, &[0x22], 1),
        };
    }
    pixels
}

const CASES: [(&str, Packets, Kernel); 10] = [
    (
        "LZ5: runs and tiny overlapping copies at random",
        |random, stream| {
            lz5_group(stream, || random.bool().then(|| [random.u8(..4), random.u8(..6)]))
        },
        |kernels, src, out, _| kernels.lz5(src, out),
    ),
    (
        "LZ5: the longest copies from one pixel back",
        |_, stream| lz5_group(stream, || Some([0, 255])),
        |kernels, src, out, _| kernels.lz5(src, out),
    ),
    (
        "RLE5: groups of 0 or 9 short runs at random",
        |random, stream| {
            if random.bool() {
                push(stream, &[0, 0], 1)
            } else {
                push(stream, &[0, 9, 1, 1, 1, 1, 1, 1, 1, 1, 1], 10)
            }
        },
        |kernels, src, out, _| kernels.rle5(src, out),
    ),
    (
        "RLE8: literals",
        |_, stream| push(stream, &[1], 1),
        |kernels, src, out, _| kernels.rle8(src, out),
    ),
    (
        "RLE8: runs of nothing",
        |_, stream| push(stream, &[0x40; 64], 0) + push(stream, &[1], 1),
        |kernels, src, out, _| kernels.rle8(src, out),
    ),
    (
        "PCX: padded rows of one pixel",
        |_, stream| push(stream, &[1, 1], 2),
        |kernels, src, out, _| kernels.pcx(src, 1, 2, out),
    ),
    (
        "MIF: copies of 0 to 3 bytes at random",
        |random, stream| {
            let len = random.usize(..4);
            push(stream, &words(&[0, len as u32]), 0) + push(stream, &[1; 3][..len], len)
        },
        |kernels, src, out, _| kernels.mif_delta(src, out),
    ),
    (
        "ASF: spans of 0 or 1 pixel at random",
        |random, stream| {
            if random.bool() { push(stream, &[0, 0], 0) } else { push(stream, &[1, 9, 1], 1) }
        },
        |kernels, src, indices, alpha| kernels.asf_runs(src, indices, alpha).map(drop),
    ),
    (
        "MPC: skips of one pixel",
        |_, stream| push(stream, &[0x81], 1),
        |kernels, src, indices, alpha| kernels.mpc_runs(src, indices, alpha).map(drop),
    ),
    (
        "MPC: words of each kind at random",
        |random, stream| {
            push(stream, [&[1, 0x80][..], &[1, 0, 1], &[1, 0x40, 1, 1]][random.usize(..3)], 1)
        },
        |kernels, src, indices, alpha| kernels.mpc_word_runs(src, indices, alpha).map(drop),
    ),
];

pub(crate) fn run(_: &[Set]) {
    println!("| Input | MB/s at 200 kB | MB/s at 2 MB | Mpixel/s at 2 MB |\n|---|--:|--:|--:|");
    for (name, packets, kernel) in CASES {
        let [short, long] = [200_000, 2_000_000].map(|len| {
            let (mut random, mut stream, mut pixels) = (Rng::with_seed(1), Vec::new(), 0);
            while stream.len() < len {
                pixels += packets(&mut random, &mut stream);
            }
            let (mut first, mut second) = (vec![0; pixels + SLACK], vec![0; pixels + SLACK]);
            let time = race(&mut [&mut || {
                kernel(Kernels::fastest(), &stream, &mut first, &mut second).unwrap()
            }])[0];
            (stream.len() as f64 / time / 1e6, pixels as f64 / time / 1e6)
        });
        println!("| {name} | {:.0} | {:.0} | {:.0} |", short.0, long.0, long.1);
    }
}
