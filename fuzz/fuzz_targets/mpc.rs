#![no_main]

use spritenom::Format;
use spritenom_fuzz::{container, seed};

libfuzzer_sys::fuzz_target!(init: seed("mpc"), |data: &[u8]| { container::check(if data.starts_with(b"S") { Format::Shd } else { Format::Mpc }, data); });
