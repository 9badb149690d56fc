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
use spritenom::{Format, Palette, kernel::Kernels, reference};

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

/// RLE8 and PCX fill a batch of long runs at once, if all have one colour.
#[test]
fn one_odd_run_among_long_ones() {
    for (lead, odd, place) in (0..2)
        .flat_map(|lead| (0..3).flat_map(move |odd| (0..140).map(move |place| (lead, odd, place))))
    {
        let runs = |marker: u8| {
            let mut runs = vec![[marker | 63, 9]; 200];
            runs[place] = [[marker | 63, 8], [marker | 32, 9], [marker | 33, 9]][odd];
            [&[7][..lead], runs.as_flattened()].concat()
        };
        kernels::sff_rle8(&[&[0, 0, 48], &runs(0x40)[..]].concat());
        kernels::sff_pcx(&[&[0, 192, 64], &runs(0xC0)[..]].concat());
    }
}

/// A strip is first looked up in the colours of the one before, which one index may miss.
#[test]
fn one_index_outside_the_colours_so_far() {
    let palette: Palette = (0..=255).map(|index| [index, !index, index ^ 85, index / 2]).collect();
    let (mut expected, mut found) = (vec![0; 4 * 4200], vec![0; 4 * 4200]);
    for (lowest, colors) in [(1, 31), (1, 8), (2, 31), (100, 20), (224, 31), (225, 31), (250, 6)] {
        let mut indices: Vec<_> = (0..4200_u32).map(|at| lowest + (at % colors) as u8).collect();
        for stray in 0..=255 {
            indices[3000] = stray;
            reference::indexed_to_rgba(&indices, &palette, &mut expected);
            for kernels in Kernels::available() {
                kernels.indexed_to_rgba(&indices, &palette, &mut found).unwrap();
                assert!(
                    found == expected,
                    "{stray} among {colors} from {lowest}, at {}",
                    kernels.name()
                );
            }
        }
    }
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
