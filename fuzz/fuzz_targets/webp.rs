#![no_main]

use spritenom_fuzz::{nested, seed};

libfuzzer_sys::fuzz_target!(init: seed("webp"), |data: &[u8]| nested::webp(data));
