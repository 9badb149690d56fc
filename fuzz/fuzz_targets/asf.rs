#![no_main]

use spritenom::Format;
use spritenom_fuzz::{container, seed};

libfuzzer_sys::fuzz_target!(init: seed("asf"), |data: &[u8]| container::check(Format::Asf, data));
