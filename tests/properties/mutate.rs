//! Running a property on its seeds, and on seeded mutations of them.

use std::path::Path;

use fastrand::Rng;

use super::seeds;

fn mutate(mut bytes: Vec<u8>, random: &mut Rng) -> Vec<u8> {
    for _ in 0..random.usize(1..4) {
        if bytes.is_empty() {
            break;
        }
        // Headers and tables are near the start.
        let reach = [40, 160, 1200, usize::MAX][random.usize(..4)].min(bytes.len());
        let at = random.usize(..reach);
        match random.u8(..12) {
            0 => bytes.truncate(random.usize(..bytes.len())),
            1 => _ = bytes.remove(at),
            2 => bytes.push(random.u8(..)),
            3..6 => bytes[at] = [0, 1, 0x7F, 0x80, 0xFF][random.usize(..5)],
            6..9 => bytes[at] ^= 1 << random.u8(..8),
            _ => bytes[at] = random.u8(..),
        }
    }
    bytes
}

pub fn run(target: &str, rounds: usize, property: impl Fn(&[u8])) {
    let seeds = seeds::for_target(Path::new(env!("CARGO_MANIFEST_DIR")), target);
    seeds.iter().for_each(|seed| property(seed));
    let mut random = Rng::with_seed(0x5EED);
    for _ in 0..rounds {
        property(&mutate(seeds[random.usize(..seeds.len())].clone(), &mut random));
    }
}
