//! Limits small enough to reach, and the memory that they allow.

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

/// The bound that docs/embedding.md states, on what the Rust allocator holds at once.
pub fn memory_bound(input: usize, has_webp: bool) -> u64 {
    let webp_tables = if has_webp { (512 * input as u64).min(32 << 20) } else { 0 };
    6 * input as u64 + 32 * FRAME_PIXELS + 6 * INFLATED + 3072 * FRAMES + webp_tables + (2 << 20)
}
