#![no_main]

use spritenom_fuzz::{seed, stream};

libfuzzer_sys::fuzz_target!(init: seed("stream"), |data: &[u8]| stream::check(data));
