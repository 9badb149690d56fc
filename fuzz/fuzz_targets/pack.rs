#![no_main]

use spritenom_fuzz::{pack, seed};

libfuzzer_sys::fuzz_target!(init: seed("pack"), |data: &[u8]| pack::check(data));
