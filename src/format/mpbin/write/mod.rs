//! Writes mpbin files.

use std::fmt;

use super::Keyframe;
use crate::model::{Error, ErrorCode, Format, Result};

/// Builds an mpbin file from particle tracks.
///
/// Floats are stored bit for bit, NaN and infinity included. A call that fails leaves the writer
/// as it was.
///
/// ```
/// use spritenom::mpbin::{Keyframe, write::Writer};
///
/// let start = Keyframe { tick: 0, position: [0.0; 3], color: [255; 4], size: 0.1 };
/// let mut writer = Writer::new(60.0);
/// writer.push(b"spark", &[start, Keyframe { tick: 30, ..start }])?;
/// assert!(writer.finish()?.starts_with(b"MPATICLE"));
/// # Ok::<(), spritenom::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Writer {
    fps: f32,
    track_count: usize,
    index: Vec<u8>,
    keyframes: Vec<u8>,
}

impl Writer {
    /// A writer of version 1, whose ticks pass at `fps` a second.
    pub fn new(fps: f32) -> Self {
        Self { fps, track_count: 0, index: Vec::new(), keyframes: Vec::new() }
    }

    /// Adds a track, and returns its index. The name should be UTF-8, and may be empty or repeated.
    ///
    /// # Errors
    /// [`Unrepresentable`](ErrorCode::Unrepresentable) if a tick is below the one before it, or a
    /// length passes 32 bits.
    pub fn push(&mut self, name: &[u8], keyframes: &[Keyframe]) -> Result<usize> {
        let index = self.track_count;
        self.add(name, keyframes).map_err(|e| e.in_format(Format::Mpbin).in_frame(index))?;
        self.track_count += 1;
        Ok(index)
    }

    /// The whole file.
    ///
    /// # Errors
    /// [`Unrepresentable`](ErrorCode::Unrepresentable) if the number of tracks passes 32 bits.
    pub fn finish(self) -> Result<Vec<u8>> {
        let tracks = count(self.track_count, "tracks").map_err(|e| e.in_format(Format::Mpbin))?;
        let header = [1_u32.to_be_bytes(), self.fps.to_be_bytes(), tracks];
        Ok([b"MPATICLE", header.as_flattened(), &self.index, &self.keyframes].concat())
    }

    fn add(&mut self, name: &[u8], keyframes: &[Keyframe]) -> Result<()> {
        let mut pairs = keyframes.iter().zip(keyframes.iter().skip(1));
        if let Some((before, after)) = pairs.find(|(before, after)| after.tick < before.tick) {
            let found = format!("tick {} after tick {}", after.tick, before.tick);
            return Err(Error::new(ErrorCode::Unrepresentable, "keyframes sorted by tick", found));
        }
        let name_length = count(name.len(), "bytes in a name")?;
        let keyframe_count = count(keyframes.len(), "keyframes")?;
        self.index.extend(name_length.iter().chain(name).chain(&keyframe_count));
        for keyframe in keyframes {
            let [x, y, z] = keyframe.position.map(f32::to_be_bytes);
            let (tick, size) = (keyframe.tick.to_be_bytes(), keyframe.size.to_be_bytes());
            self.keyframes.extend_from_slice([tick, x, y, z, keyframe.color, size].as_flattened());
        }
        Ok(())
    }
}

impl fmt::Debug for Writer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer")
            .field("fps", &self.fps)
            .field("track_count", &self.track_count)
            .finish_non_exhaustive()
    }
}

fn count(value: usize, what: &str) -> Result<[u8; 4]> {
    u32::try_from(value).map(u32::to_be_bytes).map_err(|_| {
        Error::new(ErrorCode::Unrepresentable, format!("at most {} {what}", u32::MAX), value)
    })
}
