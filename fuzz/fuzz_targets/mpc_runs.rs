#![no_main]

use spritenom_fuzz::{kernels, seed};

libfuzzer_sys::fuzz_target!(init: seed("mpc_runs"), |data: &[u8]| kernels::mpc_runs(data));
