#![no_main]

use spritenom_fuzz::{kernels, seed};

libfuzzer_sys::fuzz_target!(init: seed("sff_rle5"), |data: &[u8]| kernels::sff_rle5(data));
