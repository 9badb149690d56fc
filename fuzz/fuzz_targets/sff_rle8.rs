#![no_main]

use spritenom_fuzz::{kernels, seed};

libfuzzer_sys::fuzz_target!(init: seed("sff_rle8"), |data: &[u8]| kernels::sff_rle8(data));
