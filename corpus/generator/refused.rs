//! Broken and oversized files, most of them a valid file with one field changed.

use serde_json::{Value, json};
use spritenom::{
    SpriteKey,
    msf::{self, PixelFormat, write::Frame},
    sff::{self, Codec, Version, write::Sprite},
};

use crate::{Corpus, Result, animate::edit_metadata, art, legacy, mif, patched, word_at, words};

/// The exit codes that `spritenom check` may give.
const INVALID: &str = "1";
const OVER_LIMIT: &str = "3";
const EITHER: &str = "1,3";

type Cases = Vec<(&'static str, &'static str, Vec<u8>)>;

pub fn build(corpus: &mut Corpus) -> Result {
    let groups = [sff()?, miu2d(corpus)?, qq_games()?, particles(corpus), animations(corpus)?];
    let mut cases = groups.concat();
    cases.sort();
    let mut expected = String::new();
    for (name, codes, bytes) in cases {
        expected += &format!("{name}\t{codes}\n");
        corpus.add_plain(&format!("refused/{name}"), bytes);
    }
    corpus.add_plain("refused/expected.tsv", expected.into());
    Ok(())
}

fn one_sprite(version: Version, codec: Codec) -> Result<Vec<u8>> {
    let (mut writer, face) = (sff::write::Writer::new(version), art::portrait());
    let palette = writer.push_palette(SpriteKey::new(1, 1), &art::palette())?;
    let key = SpriteKey::new(9000, 0);
    writer
        .push(Sprite::indexed(key, face.width, face.height, &face.indices, palette).codec(codec))?;
    Ok(writer.finish()?)
}

fn sff() -> Result<Cases> {
    let (v1, lz5) =
        (one_sprite(Version::V101, Codec::Pcx)?, one_sprite(Version::V200, Codec::Lz5)?);
    let node = word_at(&lz5, 36);
    let packets = word_at(&lz5, 52) + word_at(&lz5, node + 16) + 4;
    Ok(vec![
        ("cut_in_pcx.sff", INVALID, v1[..v1.len() - 850].to_vec()),
        ("copy_before_start.sff", INVALID, patched(lz5.clone(), packets, &[1, 5, 9])),
        ("short_lz5.sff", INVALID, patched(lz5.clone(), node + 20, &words(&[40]))),
        ("unknown_codec.sff", INVALID, patched(lz5.clone(), node + 14, &[7])),
        ("huge_sprite.sff", EITHER, patched(lz5.clone(), node + 4, &[0xFF; 4])),
        ("sprite_count.sff", EITHER, patched(lz5, 40, &words(&[0x7FFF_FFFF]))),
    ])
}

fn miu2d(corpus: &Corpus) -> Result<Cases> {
    let mut writer = msf::write::Writer::new(PixelFormat::Rgba8).compression(None);
    writer.push(Frame::rgba(1, 1, &[255; 4]))?;
    let (dot, coin) = (writer.finish()?, corpus.get("msf/coin.msf"));
    let (asf, words_mpc) = (corpus.get("asf/coin.asf"), corpus.get("mpc/tree_words.mpc"));
    let first_control = 128 + 4 * art::palette().len() + 4 * 2 + 20;
    Ok(vec![
        ("frame_outside_blob.msf", INVALID, patched(dot.clone(), 36, &words(&[1000]))),
        ("huge_frame.msf", EITHER, patched(dot, 32, &[0xFF; 4])),
        ("cut_in_zstd.msf", INVALID, coin[..coin.len() - 100].to_vec()),
        ("cut_in_runs.asf", INVALID, asf[..1300].to_vec()),
        ("huge_canvas.asf", EITHER, patched(asf[..1300].to_vec(), 16, &words(&[60_000, 60_000]))),
        ("bad_word_control.mpc", INVALID, patched(words_mpc, first_control, &[0, 0x20])),
        ("another_format.mpc", INVALID, legacy::padded("IMG File Ver1.0", 200)),
    ])
}

fn qq_games() -> Result<Cases> {
    // Opaque, compressed, with no delays.
    let mif = |side: u32, frames: &[Vec<u8>]| {
        [words(&[0, side, side, 9, frames.len() as u32]), frames.concat()].concat()
    };
    let raw = |side: usize| vec![0; 1 + 2 * side * side];
    let delta =
        |packets: &[u32]| [vec![1], words(&[4 * packets.len() as u32]), words(packets)].concat();
    let package = mif::package(&[("zeros.bin", false, vec![0; 100_000])])?;
    let size_field = package.len() - 8;
    Ok(vec![
        ("delta_first.mif", INVALID, mif(2, &[delta(&[8])])),
        ("skip_past_end.mif", INVALID, mif(2, &[raw(2), delta(&[9])])),
        ("understated_size.pkg", INVALID, patched(package, size_field, &words(&[10]))),
    ])
}

fn particles(corpus: &Corpus) -> Cases {
    let drops = corpus.get("mpbin/drops.mpbin");
    vec![
        ("missing_keyframes.mpbin", INVALID, drops[..drops.len() - 30].to_vec()),
        ("track_count.mpbin", EITHER, patched(drops, 16, &[0xFF; 4])),
    ]
}

fn animations(corpus: &Corpus) -> Result<Cases> {
    let smoke = corpus.get("h5animate/smoke_lossy.h5animate");
    let edited = |key: &str, value: Value| edit_metadata(&smoke, |metadata| metadata[key] = value);
    let legacy = |bitmap: &str, steps: u32| {
        let document = json!({"ratio": 1, "bitmaps": [bitmap], "frame_max": steps, "frames": []});
        document.to_string().into_bytes()
    };
    Ok(vec![
        ("cell_outside_sheet.h5animate", INVALID, edited("cells", json!([[16, 16, 32, 32]]))?),
        ("frames_not_a_list.h5animate", INVALID, edited("frame", json!("none"))?),
        ("huge_sheet.h5animate", EITHER, patched(smoke.clone(), 20, &words(&[16_000, 16_000]))),
        ("bitmap_is_a_name.animate", INVALID, legacy("star.png", 1)),
        ("endless.animate", OVER_LIMIT, legacy("", 2_000_000_000)),
    ])
}
