#![no_main]

use spritenom_fuzz::{kernels, seed};

libfuzzer_sys::fuzz_target!(init: seed("pixels"), |data: &[u8]| kernels::pixels(data));
