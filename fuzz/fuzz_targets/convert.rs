#![no_main]

use spritenom_fuzz::{convert, seed};

libfuzzer_sys::fuzz_target!(init: seed("convert"), |data: &[u8]| convert::check(data));
