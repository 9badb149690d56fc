//! ASF, MPC and SHD, assembled here since the library only reads them.

use crate::{
    Corpus, Digest, art,
    msf::{COIN_ANCHOR, COIN_INTERVAL},
    picture::Picture,
    words,
};

const TREE_INTERVAL: u32 = 200;

#[derive(Clone, Copy, PartialEq)]
enum Coding {
    Asf,
    Bytes,
    Words,
    Shadow,
}

pub fn build(corpus: &mut Corpus) {
    let coins: Vec<_> = (0..8).map(art::coin).collect();
    corpus.add("asf/coin.asf", asf(&coins), digest(&coins, COIN_ANCHOR, COIN_INTERVAL));

    let trees: Vec<_> = (0..4).map(art::tree).collect();
    let shadows: Vec<_> = (0..4).map(art::tree_shadow).collect();
    let mut both = shadows[..2].to_vec();
    for (frame, tree) in both.iter_mut().zip(&trees) {
        frame.paint(|x, y| Some(tree.get(x, y)));
    }
    for (path, frames, coding) in [
        ("mpc/tree.mpc", trees, Coding::Bytes),
        ("mpc/tree.shd", shadows, Coding::Shadow),
        ("mpc/tree_words.mpc", both, Coding::Words),
    ] {
        let [width, height] = frames[0].size().map(i64::from);
        corpus.add(
            path,
            mpc(&frames, coding),
            digest(&frames, [width / 2, height - 16], TREE_INTERVAL),
        );
    }
}

fn digest(frames: &[Picture], [x, y]: [i64; 2], interval: u32) -> Digest {
    let mut digest = Digest::default();
    for frame in frames {
        digest.image(None, frame.size(), [-x, -y], interval, &frame.rgba(&art::palette()));
    }
    digest
}

fn asf(frames: &[Picture]) -> Vec<u8> {
    let ([width, height], [x, y]) = (frames[0].size(), COIN_ANCHOR.map(|at| at as u32));
    let count = frames.len() as u32;
    let fields = words(&[width, height, count, 1, 256, COIN_INTERVAL, x, y, 0, 0, 0, 0]);
    let mut head = [padded("ASF 1.00", 16), fields, bgr_palette(256)].concat();
    let data_start = head.len() + 8 * frames.len();
    let mut data = Vec::new();
    for frame in frames {
        let runs = runs(frame, Coding::Asf);
        head.extend(words(&[(data_start + data.len()) as u32, runs.len() as u32]));
        data.extend(runs);
    }
    [head, data].concat()
}

fn mpc(frames: &[Picture], coding: Coding) -> Vec<u8> {
    let (mut offsets, mut records) = (Vec::new(), Vec::new());
    for frame in frames {
        let runs = runs(frame, coding);
        offsets.push(records.len() as u32);
        records.extend(words(&[20 + runs.len() as u32, frame.width, frame.height, 0, 0]));
        records.extend(runs);
    }
    let (signature, colors, coding_field) = match coding {
        Coding::Shadow => ("SHD File Ver2.0", 0, 0),
        Coding::Words => ("MPC File Ver2.10", art::palette().len(), 6),
        _ => ("MPC File Ver2.0", art::palette().len(), 0),
    };
    let [width, height] = frames[0].size();
    let sizes = words(&[records.len() as u32, width, height, frames.len() as u32]);
    let looks = words(&[1, colors as u32, TREE_INTERVAL, 0, coding_field]);
    let head = [padded(signature, 64), sizes, looks, vec![0; 28]].concat();
    [head, bgr_palette(colors), words(&offsets), records].concat()
}

/// Runs of equal alpha, which stop at the end of each row as in the games' files.
fn runs(frame: &Picture, coding: Coding) -> Vec<u8> {
    let pixels: Vec<_> = frame.alpha.iter().copied().zip(frame.indices.iter().copied()).collect();
    let rows = pixels.chunks(frame.width as usize);
    let mut out = Vec::new();
    for run in rows.flat_map(|row| row.chunk_by(|a, b| a.0 == b.0)) {
        let (count, alpha) = (run.len() as u8, run[0].0);
        match (coding, alpha) {
            (Coding::Asf, _) => out.extend([count, alpha]),
            (Coding::Words, 0) => out.extend([count, 0x80]),
            (Coding::Words, 255) => out.extend([count, 0]),
            (Coding::Words, _) => out.extend([count, 0x40]),
            (_, 0) => out.push(0x80 + count),
            _ => out.push(count),
        }
        for &(_, index) in run.iter().filter(|_| alpha != 0 && coding != Coding::Shadow) {
            out.extend((coding == Coding::Words && alpha != 255).then_some(alpha));
            out.push(index);
        }
    }
    out
}

fn bgr_palette(count: usize) -> Vec<u8> {
    art::palette().table()[..count].iter().flat_map(|&[r, g, b, a]| [b, g, r, a]).collect()
}

pub fn padded(text: &str, length: usize) -> Vec<u8> {
    text.bytes().chain(std::iter::repeat(0)).take(length).collect()
}
