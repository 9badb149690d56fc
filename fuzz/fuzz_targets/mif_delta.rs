#![no_main]

use spritenom_fuzz::{kernels, seed};

libfuzzer_sys::fuzz_target!(init: seed("mif_delta"), |data: &[u8]| kernels::mif_delta(data));
