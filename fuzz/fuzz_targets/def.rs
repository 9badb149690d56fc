#![no_main]

use spritenom_fuzz::{character, seed};

libfuzzer_sys::fuzz_target!(init: seed("def"), |data: &[u8]| character::def(data));
