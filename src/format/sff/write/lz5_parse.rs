//! The LZ5 encoder: pixels to the cheapest packets.
//!
//! This is a shortest path, found from the last pixel backwards. A shorter tail never costs
//! more, so at each pixel only the longest packet of each of the four kinds can be best. Copies
//! are searched once a run rather than once a pixel: a copy that leaves a run must leave an
//! earlier run of that colour at the same moment, which fixes its distance.

use std::iter;

use crate::model::{Options, Pace, Result};

const SHORT_RUN: usize = 7;
const LONG_RUN: usize = 263;
const SHORT_COPY: usize = 64;
const LONG_COPY: usize = 258;
const SHORT_REACH: usize = 256;
const LONG_REACH: usize = 1024;

/// How many earlier runs are tried for each run. The bound keeps the time linear.
const CANDIDATES: usize = 128;
/// A power of two above the longest packet: how far ahead costs are remembered.
const COST_WINDOW: usize = 512;

const PIXEL_WORK: u64 = 10;
/// For an earlier run that is tried. Each pixel that it has in common costs one more.
const CANDIDATE_WORK: u64 = 8;

/// A copy, or a run if the distance is 0.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Packet {
    pub(super) length: u16,
    pub(super) distance: u16,
}

impl Packet {
    fn new(length: usize, distance: usize) -> Self {
        Self { length: length as u16, distance: distance as u16 }
    }

    pub(super) fn is_short_copy(self) -> bool {
        usize::from(self.length) <= SHORT_COPY && usize::from(self.distance) <= SHORT_REACH
    }

    /// The size with its control bit. One short copy in four saves a byte.
    fn bits(self) -> u64 {
        match self.distance {
            0 if usize::from(self.length) <= SHORT_RUN => 9,
            0 => 17,
            _ if self.is_short_copy() => 15,
            _ => 25,
        }
    }
}

struct Run {
    color: u8,
    length: usize,
    end: usize,
    /// The index of the last run before this one that has its colour.
    previous: Option<u32>,
}

/// The copies that can start in one run.
#[derive(Default)]
struct Copies {
    /// For the pixel that has `n` pixels of the run left, the copy that goes furthest past the
    /// run: entry `n`, whose length counts only the pixels past the run.
    near: Vec<Packet>,
    /// The same, at any distance.
    far: Vec<Packet>,
    /// For the first pixel, the longest short copy of an earlier run, which may be the shorter.
    opening: Packet,
}

/// Each packet in order, with the colour of its first pixel.
pub(super) fn cheapest_packets<'a>(
    pixels: &'a [u8],
    options: &Options,
) -> Result<impl Iterator<Item = (u8, Packet)> + use<'a>> {
    let count = 1 + pixels.windows(2).filter(|pair| pair[0] != pair[1]).count();
    let held = count * size_of::<Run>() + pixels.len() * size_of::<Packet>();
    let (lease, mut pace) =
        (options.lease("encoding LZ5", held as u64)?, options.pace("encoding LZ5"));
    let runs = find_runs(pixels, count, &mut pace)?;
    let mut best = vec![Packet::default(); pixels.len()];
    let mut tail_bits = [0; COST_WINDOW];
    let mut copies = Copies::default();
    for (index, run) in runs.iter().enumerate().rev() {
        pace.add(copies.search(&runs, index))?;
        for left in 1..=run.length {
            pace.add(PIXEL_WORK)?;
            let at = run.end - left;
            let mut fewest = u64::MAX;
            copies.for_each_option(left, left < run.length, |packet| {
                let next = at + usize::from(packet.length);
                let bits = packet.bits() + tail_bits[next % COST_WINDOW];
                if bits < fewest {
                    (fewest, best[at]) = (bits, packet);
                }
            });
            tail_bits[at % COST_WINDOW] = fewest;
        }
    }
    pace.settle()?;
    let mut at = 0;
    Ok(iter::from_fn(move || {
        let _held = &lease;
        let (&color, &packet) = pixels.get(at).zip(best.get(at))?;
        at += usize::from(packet.length);
        Some((color, packet))
    }))
}

fn find_runs(pixels: &[u8], count: usize, pace: &mut Pace<'_>) -> Result<Vec<Run>> {
    let (mut runs, mut latest, mut end) = (Vec::with_capacity(count), [None; 256], 0);
    for (run, index) in pixels.chunk_by(|a, b| a == b).zip(0..=u32::MAX) {
        pace.add(CANDIDATE_WORK)?;
        end += run.len();
        let previous = latest[usize::from(run[0])].replace(index);
        runs.push(Run { color: run[0], length: run.len(), end, previous });
    }
    Ok(runs)
}

impl Copies {
    /// Gives the work that it took.
    fn search(&mut self, runs: &[Run], index: usize) -> u64 {
        let (run, mut work) = (&runs[index], 0);
        let entries = run.length.min(LONG_COPY);
        for table in [&mut self.near, &mut self.far] {
            table.clear();
            table.resize(entries + 1, Packet::default());
        }
        self.opening = Packet::default();
        let earlier = iter::successors(run.previous, |&source| runs[source as usize].previous);
        for source in earlier.take(CANDIDATES).map(|source| source as usize) {
            let shared = runs[source].length.min(run.length).min(SHORT_COPY);
            let back = run.end - run.length - (runs[source].end - shared);
            if back <= SHORT_REACH {
                self.opening = self.opening.max(Packet::new(shared, back));
            }
            let distance = run.end - runs[source].end;
            if distance > LONG_REACH {
                break;
            }
            let beyond = common_pixels(&runs[source + 1..], &runs[index + 1..]);
            work += CANDIDATE_WORK + beyond as u64;
            let (entry, copy) = (runs[source].length.min(entries), Packet::new(beyond, distance));
            self.far[entry] = self.far[entry].max(copy);
            if distance <= SHORT_REACH {
                self.near[entry] = self.near[entry].max(copy);
            }
            if entry == entries && beyond == LONG_COPY {
                break;
            }
        }
        // A source that covers `n` pixels of the run also covers fewer.
        for table in [&mut self.near, &mut self.far] {
            for entry in (1..entries).rev() {
                table[entry] = table[entry].max(table[entry + 1]);
            }
        }
        work
    }

    /// Offers the longest packet of each kind to a pixel with `left` pixels of its run to go.
    fn for_each_option(&self, left: usize, inside_run: bool, mut offer: impl FnMut(Packet)) {
        offer(Packet::new(left.min(SHORT_RUN), 0));
        if left > SHORT_RUN {
            offer(Packet::new(left.min(LONG_RUN), 0));
            if inside_run {
                offer(Packet::new(left.min(SHORT_COPY), 1));
            } else if usize::from(self.opening.length) > SHORT_RUN {
                offer(self.opening);
            }
        }
        for (table, lengths) in [(&self.near, 2..=SHORT_COPY), (&self.far, 3..=LONG_COPY)] {
            if let Some(copy) = table.get(left).filter(|copy| copy.distance > 0) {
                let length = (left + usize::from(copy.length)).min(*lengths.end());
                if lengths.contains(&length) {
                    offer(Packet::new(length, copy.distance.into()));
                }
            }
        }
    }
}

/// How many pixels two series of runs start with in common, up to the longest copy.
fn common_pixels(a: &[Run], b: &[Run]) -> usize {
    let mut common = 0;
    for (a, b) in a.iter().zip(b).take_while(|(a, b)| a.color == b.color) {
        common += a.length.min(b.length);
        if a.length != b.length || common >= LONG_COPY {
            break;
        }
    }
    common.min(LONG_COPY)
}
