#![no_main]

use spritenom_fuzz::{container, seed};

libfuzzer_sys::fuzz_target!(init: seed("detect"), |data: &[u8]| container::detection(data));
