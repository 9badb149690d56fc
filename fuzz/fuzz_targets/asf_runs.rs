#![no_main]

use spritenom_fuzz::{kernels, seed};

libfuzzer_sys::fuzz_target!(init: seed("asf_runs"), |data: &[u8]| kernels::asf_runs(data));
