//! The kernels' properties, on their seeds, on seeded mutations, and where a kernel changes its way.

#[path = "properties/kernels.rs"]
mod kernels;
#[path = "properties/mutate.rs"]
mod mutate;
#[path = "properties/seeds.rs"]
mod seeds;
#[path = "properties/wrap.rs"]
mod wrap;

use fastrand::Rng;
use mutate::run;
use spritenom::{Palette, kernel::Kernels, reference};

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
