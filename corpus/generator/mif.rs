//! The flame as MIF, and a package that holds it.

use std::io::Write;

use flate2::{Compression, write::ZlibEncoder};
use spritenom::{Rgba, mif::write::Writer};

use crate::{Corpus, Digest, Result, art, picture::Picture, words};

pub fn build(corpus: &mut Corpus) -> Result {
    let flames: Vec<_> = (0..6).map(art::flame).collect();
    let new = || Writer::new(flames[0].width, flames[0].height);
    save(corpus, "mif/flame.mif", new(), &flames, &[100, 100, 80, 100, 100, 120])?;
    save(corpus, "mif/flame_raw.mif", new().compression(false), &flames[..2], &[100, 100])?;

    let mut night = Picture::clear(flames[0].width, flames[0].height);
    night.rect([0, 0, 28, 36], art::SCREEN);
    let fire = flames[0].solid();
    night.paint(|x, y| Some(fire.get(x, y)));
    let bare = || new().alpha(false).delays(false);
    save(corpus, "mif/flame_still.mif", bare().compression(false), &[night.clone()], &[0])?;
    save(corpus, "mif/flame_repeat.mif", bare(), &[night.clone(), night], &[0, 0])?;

    let entries = [
        ("res\\flame.mif", false, corpus.get("mif/flame.mif")),
        ("图片\\火.mif", true, corpus.get("mif/flame_still.mif")),
        ("说明.txt", false, b"A camp fire, moving and still.\n".to_vec()),
        ("a", true, Vec::new()),
    ];
    let mut digest = Digest::default();
    for (name, _, content) in &entries {
        let fields = format!("{}\t{}", serde_json::to_string(name)?, content.len());
        digest.item("entry", &fields, content.iter().copied());
    }
    corpus.add("pkg/bundle.pkg", package(&entries)?, digest);
    Ok(())
}

fn save(
    corpus: &mut Corpus,
    path: &str,
    mut writer: Writer,
    frames: &[Picture],
    delays: &[u32],
) -> Result {
    let mut digest = Digest::default();
    for (frame, &delay) in frames.iter().zip(delays) {
        let pixels = frame.rgba(&art::palette());
        writer.push(pixels.as_flattened(), delay)?;
        let stored: Vec<_> = pixels.into_iter().map(without_low_bits).collect();
        digest.image(None, frame.size(), [0, 0], delay, &stored);
    }
    corpus.add(path, writer.finish()?, digest);
    Ok(())
}

/// The flame's alphas are all ones that MIF keeps.
fn without_low_bits([r, g, b, a]: Rgba) -> Rgba {
    [r & 0xF8, g & 0xFC, b & 0xF8, a]
}

/// Each entry is a name, whether that is stored as UTF-16 rather than GBK, and the content.
pub fn package(entries: &[(&str, bool, Vec<u8>)]) -> Result<Vec<u8>> {
    let (mut data, mut index) = (Vec::new(), Vec::new());
    for (name, utf16, content) in entries {
        let mut zlib = ZlibEncoder::new(Vec::new(), Compression::best());
        zlib.write_all(content)?;
        let packed = zlib.finish()?;
        let (name, unit): (Vec<u8>, _) = match utf16 {
            true => (name.encode_utf16().flat_map(u16::to_le_bytes).collect(), 2),
            false => (encoding_rs::GBK.encode(name).0.into(), 1),
        };
        index.extend(((name.len() / unit) as u16).to_le_bytes());
        index.extend(name);
        index.extend(words(&[
            0,
            16 + data.len() as u32,
            content.len() as u32,
            packed.len() as u32,
        ]));
        data.extend(packed);
    }
    let header = words(&[100, entries.len() as u32, 16 + data.len() as u32, index.len() as u32]);
    Ok([header, data, index].concat())
}
