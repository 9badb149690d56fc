#![no_main]

use spritenom_fuzz::{nested, seed};

libfuzzer_sys::fuzz_target!(init: seed("png"), |data: &[u8]| nested::png(data));
