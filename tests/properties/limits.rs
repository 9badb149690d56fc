//! Limits small enough to reach, and the memory that they allow.

#![allow(dead_code, reason = "each test program uses its own part")]

use spritenom::{Limit, Limits};

pub const FRAMES: u64 = 256;
pub const FRAME_PIXELS: u64 = 1 << 16;
pub const INFLATED: u64 = 1 << 20;

pub const SMALL: Limits = Limits::new()
    .with(Limit::Input, 1 << 20)
    .with(Limit::Frames, FRAMES)
    .with(Limit::FramePixels, FRAME_PIXELS)
    .with(Limit::TotalPixels, 1 << 19)
    .with(Limit::Inflated, INFLATED);

/// [`SMALL`], with a memory limit that the input's length picks, from too little to plenty.
pub fn with_memory(data: &[u8]) -> Limits {
    let memory = [256 << 10, 800 << 10, 2 << 20, 8 << 20, 48 << 20][data.len() / 2 % 5];
    SMALL.with(Limit::Memory, memory).with(Limit::Work, 1 << 28)
}

/// Runs `work`, and checks that the allocator never held more for it than the memory limit.
pub fn within_memory<T>(limits: Limits, work: impl FnOnce() -> T) -> T {
    let mut result = None;
    let held = allocation_counter::measure(|| result = Some(work())).bytes_max;
    assert!(held <= limits.get(Limit::Memory), "{held} bytes held, under {limits:?}");
    result.expect("the work has run")
}

/// What the other limits alone keep the Rust allocator below.
pub fn memory_bound(input: usize, has_webp: bool) -> u64 {
    let webp_tables = if has_webp { (512 * input as u64).min(32 << 20) } else { 0 };
    6 * input as u64 + 32 * FRAME_PIXELS + 6 * INFLATED + 3072 * FRAMES + webp_tables + (2 << 20)
}
