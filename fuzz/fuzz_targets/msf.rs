#![no_main]

use spritenom::Format;
use spritenom_fuzz::{container, seed};

libfuzzer_sys::fuzz_target!(init: seed("msf"), |data: &[u8]| container::check(Format::Msf, data));
