#![no_main]

use spritenom_fuzz::{character, seed};

libfuzzer_sys::fuzz_target!(init: seed("air"), |data: &[u8]| character::air(data));
