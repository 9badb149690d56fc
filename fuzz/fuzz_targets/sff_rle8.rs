#![no_main]

use spritenom_fuzz::{kernels, seed_sff_codec};

libfuzzer_sys::fuzz_target!(init: seed_sff_codec("sff_rle8"), |data: &[u8]| kernels::sff_rle8(data));
