#![no_main]

use spritenom_fuzz::{character, seed};

libfuzzer_sys::fuzz_target!(init: seed("zip"), |data: &[u8]| character::zip(data));
