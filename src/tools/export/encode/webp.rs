//! Animated WebP. libwebp encodes each frame and the container is written here, because the
//! `webp` crate's animation encoder holds every frame and cannot be told the last one's delay.

use std::io::{Seek, SeekFrom, Write};

use super::{Encoder, Load, Traits, refused};
use crate::{
    model::{Error, ErrorCode, Options, Result},
    nested::webp::write::{Method, encode},
    tools::export::canvas::Canvas,
};

const HAS_ALPHA: u8 = 0x10;
const IS_ANIMATED: u8 = 0x02;
const DO_NOT_BLEND: u8 = 0x02;
const CLEAR_AFTERWARDS: u8 = 0x01;
/// `RIFF`, the length and `WEBP`.
const FILE_HEADER_LEN: usize = 12;
const LONGEST_RIFF: u32 = u32::MAX - 9;

pub(in crate::tools::export) struct Webp<W> {
    out: W,
    method: Method,
    start: u64,
    /// The bytes that follow the RIFF length.
    len: u32,
}

fn u24(value: u32) -> [u8; 3] {
    let [low, middle, high, _] = value.to_le_bytes();
    [low, middle, high]
}

impl<W: Write + Seek> Webp<W> {
    pub(in crate::tools::export) fn start(
        mut out: W,
        (width, height): (u32, u32),
        load: Load,
        job: &Options,
    ) -> Result<Self> {
        // A quarter is left for what was not foreseen, and a canvas is yet to be made.
        let work = (job.work_left() / 4 * 3).saturating_sub(load.drawing_work);
        let _canvas = job.lease("a canvas", 8 * load.largest);
        let method =
            Method::Small.or_quick((load.frames as u64, load.pixels, load.largest), work, job);
        let start = out.stream_position()?;
        out.write_all(b"RIFF\0\0\0\0WEBP")?;
        let mut webp = Self { out, method, start, len: 4 };
        let flags = [HAS_ALPHA | IS_ANIMATED, 0, 0, 0];
        webp.chunk(b"VP8X", &[&flags, &u24(width - 1), &u24(height - 1)])?;
        // A clear background, and the number of plays, where 0 has no end.
        webp.chunk(b"ANIM", &[&[0; 4], &[load.plays_once.into(), 0]])?;
        Ok(webp)
    }

    /// Every payload here has an even length, so none needs padding.
    fn chunk(&mut self, id: &[u8; 4], parts: &[&[u8]]) -> Result<()> {
        let payload: u64 = parts.iter().map(|part| part.len() as u64).sum();
        let total = u32::try_from(u64::from(self.len) + 8 + payload).ok();
        self.len = total
            .filter(|&total| total <= LONGEST_RIFF)
            .ok_or_else(|| Error::new(ErrorCode::Unrepresentable, "under 4 GiB of WebP", "more"))?;
        self.out.write_all(id)?;
        self.out.write_all(&(payload as u32).to_le_bytes())?;
        Ok(parts.iter().try_for_each(|part| self.out.write_all(part))?)
    }
}

impl<W: Write + Seek> Encoder for Webp<W> {
    const TRAITS: Traits = Traits {
        name: "WebP",
        longest_side: 16_383,
        unit_ms: 1,
        shortest_delay: 1,
        longest_delay: (1 << 24) - 1,
    };

    fn push(&mut self, part: &Canvas, (x, y): (u32, u32), delay: u32, job: &Options) -> Result<()> {
        let (width, height) = part.size();
        let still =
            encode((part.rgba(), part.size()), self.method, (job, ErrorCode::Unrepresentable))?;
        let bitstream = still.get(FILE_HEADER_LEN..).filter(|chunk| chunk.starts_with(b"VP8L"));
        let bitstream =
            bitstream.ok_or_else(|| refused("WebP", "no lossless data in its output"))?;
        let fields = [x / 2, y / 2, width - 1, height - 1, delay].map(u24);
        self.chunk(b"ANMF", &[fields.as_flattened(), &[DO_NOT_BLEND | CLEAR_AFTERWARDS], bitstream])
    }

    fn finish(mut self) -> Result<()> {
        self.out.seek(SeekFrom::Start(self.start + 4))?;
        self.out.write_all(&self.len.to_le_bytes())?;
        self.out.seek(SeekFrom::Start(self.start + 8 + u64::from(self.len)))?;
        Ok(self.out.flush()?)
    }
}
