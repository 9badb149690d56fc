#![no_main]

use spritenom_fuzz::{kernels, seed};

libfuzzer_sys::fuzz_target!(init: seed("sff_pcx"), |data: &[u8]| kernels::sff_pcx(data));
