#![no_main]

use spritenom::Format;
use spritenom_fuzz::{container, seed};

libfuzzer_sys::fuzz_target!(init: seed("mpbin"), |data: &[u8]| container::check(Format::Mpbin, data));
