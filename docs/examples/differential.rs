//! Tests another decoder against the reference: `cargo run --example differential`.
//!
//! Put your own decoder, or a call to it, in the place of `their_rle8`. The second candidate has a
//! common fault, to show that the search finds one.

use std::process::ExitCode;

use arbitrary::Unstructured;
use spritenom::{arbitrary::Rle8Stream, reference};

const CASES: usize = 5000;

/// Gives `pixels` indices, or `None` if the data is too short.
type Candidate = fn(&[u8], usize) -> Option<Vec<u8>>;

fn their_rle8<const SHORTEST_RUN: u8>(data: &[u8], pixels: usize) -> Option<Vec<u8>> {
    let (mut data, mut indices) = (data.iter().copied(), Vec::new());
    while indices.len() < pixels {
        match data.next()? {
            count @ 0x40..0x80 => indices.resize(
                indices.len() + usize::from((count & 0x3F).max(SHORTEST_RUN)),
                data.next()?,
            ),
            index => indices.push(index),
        }
    }
    indices.truncate(pixels);
    Some(indices)
}

/// The shortest of the generated streams on which the candidate and the reference disagree.
fn disagreement(candidate: Candidate) -> Option<Rle8Stream> {
    let mut random = fastrand::Rng::with_seed(1);
    let streams = (0..CASES).filter_map(|_| {
        let mut entropy = vec![0; random.usize(..500)];
        random.fill(&mut entropy);
        Unstructured::new(&entropy).arbitrary::<Rle8Stream>().ok()
    });
    let disagrees = |stream: &Rle8Stream| {
        let mut indices = vec![0; stream.pixel_count()];
        let expected = reference::rle8(stream.bytes(), &mut indices).ok().map(|()| indices);
        candidate(stream.bytes(), stream.pixel_count()) != expected
    };
    streams.filter(disagrees).min_by_key(|stream| stream.bytes().len())
}

fn main() -> ExitCode {
    let candidates: [(&str, Candidate); 2] = [
        ("a correct decoder", their_rle8::<0>),
        ("one that reads a run of 0 as 1", their_rle8::<1>),
    ];
    let agrees = candidates.map(|(name, candidate)| {
        let found = disagreement(candidate);
        match &found {
            None => println!("{name}: agrees on {CASES} streams"),
            Some(stream) => println!(
                "{name}: differs on {:02x?} for {} pixels",
                stream.bytes(),
                stream.pixel_count()
            ),
        }
        found.is_none()
    });
    if agrees == [true, false] { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
