//! The fuzz targets' properties, on their seeds and on seeded mutations of them.

#[path = "properties/character.rs"]
mod character;
#[path = "properties/container.rs"]
mod container;
#[path = "properties/convert.rs"]
mod convert;
#[path = "properties/kernels.rs"]
mod kernels;
#[path = "properties/limits.rs"]
mod limits;
#[path = "properties/nested.rs"]
mod nested;
#[path = "properties/pack.rs"]
mod pack;
#[path = "properties/seeds.rs"]
mod seeds;
#[path = "properties/stream.rs"]
mod stream;
#[path = "properties/wrap.rs"]
mod wrap;
#[path = "common/zip.rs"]
mod zip;

use std::path::Path;

use fastrand::Rng;
use spritenom::Format;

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

fn run(target: &str, rounds: usize, property: impl Fn(&[u8])) {
    let seeds = seeds::for_target(Path::new(env!("CARGO_MANIFEST_DIR")), target);
    seeds.iter().for_each(|seed| property(seed));
    let mut random = Rng::with_seed(0x5EED);
    for _ in 0..rounds {
        property(&mutate(seeds[random.usize(..seeds.len())].clone(), &mut random));
    }
}

macro_rules! kernel_tests {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            run(stringify!($name), 500, kernels::$name);
            let mut random = Rng::with_seed(7);
            for _ in 0..1500 {
                let mut entropy = vec![0; random.usize(..1500)];
                random.fill(&mut entropy);
                kernels::$name(&entropy);
            }
        }
    )*};
}

kernel_tests!(sff_lz5, sff_rle5, sff_rle8, sff_pcx, mif_delta, asf_runs, mpc_runs, pixels);

/// ASF's vector path hands over near the end of the picture, and near the end of the data.
#[test]
fn asf_runs_at_every_size_and_cut() {
    let spans: Vec<u8> = (1..=240).flat_map(|step| [1, step, !step]).collect();
    let raw = |pixels: u8, len: usize| [&[0, pixels, 0], &spans[..len]].concat();
    (0..=255).for_each(|pixels| kernels::asf_runs(&raw(pixels, spans.len())));
    (0..spans.len()).for_each(|len| kernels::asf_runs(&raw(255, len)));
}

macro_rules! container_tests {
    ($($name:ident: $($format:ident),*;)*) => {$(
        #[test]
        fn $name() {
            $(run(stringify!($name), 1000, |data| container::check(Format::$format, data));)*
        }
    )*};
}

container_tests! {
    sff: Sff;
    msf: Msf;
    asf: Asf;
    mpc: Mpc, Shd;
    mif: Mif;
    pkg: Pkg;
    mpbin: Mpbin;
    h5animate: H5animate;
    animate: Animate;
}

#[test]
fn characters() {
    run("air", 500, character::air);
    run("def", 500, character::def);
    run("zip", 500, character::zip);
}

#[test]
fn convert() {
    run("convert", 500, convert::check);
}

#[test]
fn nested() {
    run("png", 1000, nested::png);
    run("webp", 1000, nested::webp);
    run("zstd", 1000, nested::zstd);
    run("gzip", 300, nested::gzip);
}

#[test]
fn pack() {
    run("pack", 300, pack::check);
}

#[test]
fn detect() {
    run("detect", 2000, container::detection);
}

#[test]
fn stream() {
    run("stream", 300, |data| stream::check_with(data, &container::options_for(data)));
    run("stream", 2500, stream::check);
}
