#![no_main]

use spritenom_fuzz::{nested, seed};

libfuzzer_sys::fuzz_target!(init: seed("gzip"), |data: &[u8]| nested::gzip(data));
