//! Timing several contenders against each other.

use std::time::{Duration, Instant};

const LEAST_ROUNDS: usize = 9;
const BUDGET: Duration = Duration::from_millis(500);

/// The best time of each contender, in seconds.
///
/// They take turns, so that a slow spell of the machine hits them all, and none has the branch
/// predictor to itself.
pub fn race(contenders: &mut [&mut dyn FnMut()]) -> Vec<f64> {
    let (started, mut best) = (Instant::now(), vec![f64::MAX; contenders.len()]);
    for round in 0.. {
        if round >= LEAST_ROUNDS && started.elapsed() > BUDGET {
            break;
        }
        for (contender, best) in contenders.iter_mut().zip(&mut best) {
            let start = Instant::now();
            contender();
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    best
}

/// Bytes that start on a cache line, as the decoder's own do.
pub fn aligned(storage: &mut Vec<u8>, len: usize) -> &mut [u8] {
    storage.resize(storage.len().max(len + 64), 0);
    let start = storage.as_ptr().addr().wrapping_neg() % 64;
    &mut storage[start..start + len]
}
