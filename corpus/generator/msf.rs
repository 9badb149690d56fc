//! The coin and the flame in every version and pixel format of MSF.

use spritenom::msf::{
    PixelFormat, Version,
    write::{Frame, Writer},
};

use crate::{Corpus, Digest, Result, art, picture::Picture};

pub const COIN_ANCHOR: [i64; 2] = [16, 30];
pub const COIN_INTERVAL: u32 = 60;

struct Animation {
    frames: Vec<Picture>,
    anchor: [i64; 2],
    interval: u32,
    tight: bool,
}

pub fn build(corpus: &mut Corpus) -> Result {
    let frames = (0..8).map(art::coin).collect();
    let mut coin = Animation { frames, anchor: COIN_ANCHOR, interval: COIN_INTERVAL, tight: true };
    coin.save(corpus, "msf/coin.msf", Writer::new(PixelFormat::Indexed8Alpha8))?;

    coin.interval = 100;
    let oldest = Writer::new(PixelFormat::Indexed8Alpha8).version(Version::V1).compression(None);
    coin.save(corpus, "msf/coin_v1.msf", oldest)?;

    coin.frames = coin.frames.iter().map(Picture::solid).collect();
    coin.frames[7] = Picture::clear(32, 32);
    let mut extended = Writer::new(PixelFormat::Indexed8).directions(2).flags(0b10);
    extended.push_chunk(*b"META", br#"{"name":"coin"}"#)?;
    coin.save(corpus, "msf/coin_indexed.msf", extended)?;

    let frames = (0..6).map(art::flame).collect();
    let flame = Animation { frames, anchor: [14, 34], interval: 100, tight: false };
    flame.save(corpus, "msf/flame_rgba.msf", Writer::new(PixelFormat::Rgba8))
}

impl Animation {
    fn save(&self, corpus: &mut Corpus, path: &str, writer: Writer) -> Result {
        let (palette, [x, y]) = (art::palette(), self.anchor);
        let mut writer = writer
            .palette(&palette)
            .anchor(x, y)
            .interval_ms(self.interval)
            .tight_boxes(self.tight);
        let mut digest = Digest::default();
        for frame in &self.frames {
            let Picture { width, height, indices, alpha } = frame;
            writer.push(Frame::indexed_alpha(*width, *height, indices, alpha))?;
            let (part, corner) = if self.tight { frame.trimmed() } else { (frame.clone(), [0, 0]) };
            let place = [i64::from(corner[0]) - x, i64::from(corner[1]) - y];
            digest.image(None, part.size(), place, self.interval, &part.rgba(&palette));
        }
        corpus.add(path, writer.finish()?, digest);
        Ok(())
    }
}
