#![no_main]

use spritenom_fuzz::{nested, seed};

libfuzzer_sys::fuzz_target!(init: seed("zstd"), |data: &[u8]| nested::zstd(data));
