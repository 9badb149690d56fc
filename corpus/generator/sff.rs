//! The robot in every version and codec of SFF.

use spritenom::{
    Palette, SpriteKey,
    sff::{
        Codec, Version,
        write::{Sprite, Writer},
    },
};

use crate::{Corpus, Digest, Result, art, patched, picture::Picture, word_at};

const BLUE: usize = 0;
const RED: usize = 1;
const SPARE_BLUE: usize = 2;

/// A file and its digest, written side by side.
struct Sheet {
    writer: Writer,
    palettes: [Palette; 3],
    digest: Digest,
}

impl Sheet {
    fn new(version: Version) -> Result<Self> {
        Self::with_groups(version, [1; 3])
    }

    fn with_groups(version: Version, groups: [u16; 3]) -> Result<Self> {
        let mut writer = Writer::new(version);
        // The third becomes a link to the first.
        let palettes = [art::palette(), art::red_palette(), art::palette()];
        for ((palette, group), number) in palettes.iter().zip(groups).zip(1..) {
            writer.push_palette(SpriteKey::new(group, number), palette)?;
        }
        Ok(Self { writer, palettes, digest: Digest::default() })
    }

    /// Adds a picture, trimmed, as whatever sprite `make` turns it into.
    fn add(
        &mut self,
        (group, number): (u16, u16),
        (picture, anchor): (&Picture, [i32; 2]),
        palette: usize,
        make: impl for<'a> FnOnce(Choices<'a>) -> Sprite<'a>,
    ) -> Result {
        let key = SpriteKey::new(group, number);
        let (part, corner) = picture.trimmed();
        let [x, y] = [0, 1].map(|axis| i64::from(anchor[axis] - corner[axis]));
        let pixels = part.rgba(&self.palettes[palette]);
        let rgb: Vec<u8> = pixels.iter().flat_map(|&[r, g, b, _]| [r, g, b]).collect();
        let choices = Choices {
            indexed: Sprite::indexed(key, part.width, part.height, &part.indices, palette),
            rgb: Sprite::rgb(key, part.width, part.height, &rgb),
            rgba: Sprite::rgba(key, part.width, part.height, pixels.as_flattened()),
        };
        self.writer.push(make(choices).axis(x, y))?;
        self.digest.image(Some(key), part.size(), [-x, -y], 0, &pixels);
        Ok(())
    }

    fn add_pose(
        &mut self,
        key: (u16, u16),
        pose: &Picture,
        palette: usize,
        codec: Option<Codec>,
    ) -> Result {
        self.add(key, (pose, art::FEET), palette, |all| match codec {
            Some(codec) => all.indexed.codec(codec),
            None => all.indexed,
        })
    }

    fn save(self, corpus: &mut Corpus, path: &str) -> Result {
        corpus.add(path, self.writer.finish()?, self.digest);
        Ok(())
    }
}

/// One picture, as each kind of sprite.
struct Choices<'a> {
    indexed: Sprite<'a>,
    rgb: Sprite<'a>,
    rgba: Sprite<'a>,
}

pub fn build(corpus: &mut Corpus) -> Result {
    let mut newest = character(Version::V201, None)?;
    newest.add((7000, 0), (&art::star(), [16, 16]), BLUE, |all| all.rgba)?;
    newest.save(corpus, "sff/robot.sff")?;
    character(Version::V200, Some(Codec::Lz5))?.save(corpus, "sff/robot_lz5.sff")?;

    let mut oldest = character(Version::V101, None)?;
    oldest.add((9000, 1), (&card(), [0, 0]), BLUE, |all| all.rgb)?;
    oldest.add((9000, 2), (&Picture::clear(0, 0), [0, 0]), BLUE, |all| all.indexed)?;
    oldest.save(corpus, "sff/robot_v1.sff")?;

    every_codec()?.save(corpus, "sff/robot_codecs.sff")?;
    quirks(corpus)?;
    corpus.add_plain("sff/robot_red.act", art::red_palette().to_act());
    Ok(())
}

/// Standing, walking, and the same walk in red, which v2 stores as links.
fn character(version: Version, codec: Option<Codec>) -> Result<Sheet> {
    let mut sheet = Sheet::new(version)?;
    for (number, blinking) in (0..).zip([false, true, false]) {
        sheet.add_pose((0, number), &art::standing(blinking), BLUE, codec)?;
    }
    for (group, palette) in [(20, BLUE), (21, RED)] {
        for frame in 0..8 {
            sheet.add_pose((group, frame), &art::walking(frame.into()), palette, codec)?;
        }
    }
    sheet.add((9000, 0), (&art::portrait(), [0, 0]), BLUE, |all| {
        codec.map_or(all.indexed, |codec| all.indexed.codec(codec))
    })?;
    Ok(sheet)
}

fn every_codec() -> Result<Sheet> {
    // Depth 5 needs a palette of 32 colours, and the player's are padded for depth 8.
    let mut sheet = Sheet::with_groups(Version::V201, [1, 1, 2])?;
    let codecs = [Codec::Raw, Codec::Rle8, Codec::Rle5, Codec::Lz5, Codec::Png8];
    for ((frame, codec), palette) in (0..).zip(codecs).zip([BLUE, RED, SPARE_BLUE, SPARE_BLUE, RED])
    {
        let pose = art::walking(frame.into());
        sheet.add((20, frame), (&pose, art::FEET), palette, |all| {
            all.indexed.codec(codec).tdata(frame % 2 == 1)
        })?;
    }
    let (star, card) = (art::star(), card());
    for (number, codec) in (0..).zip([Codec::Png32, Codec::Raw]) {
        sheet.add((7000, number), (&star, [16, 16]), BLUE, |all| all.rgba.codec(codec))?;
    }
    for (number, codec) in (0..).zip([Codec::Png24, Codec::Raw]) {
        sheet.add((9000, number), (&card, [0, 0]), RED, |all| all.rgb.codec(codec))?;
    }
    sheet.add((40_000, 0), (&Picture::clear(0, 0), [0, 0]), BLUE, |all| all.indexed)?;
    Ok(sheet)
}

/// The portrait on an opaque background.
fn card() -> Picture {
    let (portrait, mut card) = (art::portrait(), Picture::clear(25, 25));
    card.rect([0, 0, 25, 25], art::CREAM);
    card.paint(|x, y| Some(portrait.get(x, y)));
    card
}

/// What old tools write and the writer does not, patched in afterwards: padded rows, a length
/// that is 768 too large, and a shared 0,0 in the large portrait's slot.
fn quirks(corpus: &mut Corpus) -> Result {
    let mut sheet = Sheet::new(Version::V101)?;
    sheet.add((9000, 0), (&art::portrait(), [0, 0]), BLUE, |all| all.indexed)?;
    sheet.add((9000, 1), (&card(), [0, 0]), RED, |all| all.indexed)?;
    let [width, height] = art::standing(false).size();
    // Written as 0,2, the first shares the red palette; it is renamed below.
    for (written, read, blinking) in [(2, 0, false), (1, 1, true)] {
        let pose = art::standing(blinking);
        let key = SpriteKey::new(0, written);
        sheet.writer.push(Sprite::indexed(key, width, height, &pose.indices, RED))?;
        let seen = pose.cropped([0, 0], [width - 3, height]);
        let key = SpriteKey::new(0, read);
        sheet.digest.image(Some(key), seen.size(), [0, 0], 0, &seen.rgba(&art::palette()));
    }

    // Without our comment in the header, a reader has to guess the colours.
    let mut file = patched(patched(sheet.writer.finish()?, 32, &[1]), 36, &[0; 16]);
    let third = word_at(&file, word_at(&file, 512));
    for node in [third, word_at(&file, third)] {
        let last_column = (width - 4) as u16;
        file = patched(file, node + 32 + 8, &last_column.to_le_bytes());
    }
    let length = word_at(&file, third + 4) as u32 + 768;
    file = patched(patched(file, third + 14, &[0]), third + 4, &length.to_le_bytes());
    corpus.add("sff/robot_v1_quirks.sff", file, sheet.digest);
    Ok(())
}
