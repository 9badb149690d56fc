#![no_main]

use spritenom_fuzz::{roundtrip, seed};

libfuzzer_sys::fuzz_target!(init: seed("roundtrip"), |data: &[u8]| roundtrip::check(data));
