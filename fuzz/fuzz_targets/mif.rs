#![no_main]

use spritenom::Format;
use spritenom_fuzz::{container, seed};

libfuzzer_sys::fuzz_target!(init: seed("mif"), |data: &[u8]| container::check(Format::Mif, data));
