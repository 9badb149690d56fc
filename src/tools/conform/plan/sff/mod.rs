//! SFF files of all versions, as one plan, so that a fault which they share shrinks to one file.

mod codec_rules;
mod data;
mod lift;
mod lz5;
mod lz5_rules;
mod pcx;
mod random;
mod rle5;
mod rules;
mod runs;
mod v1;
mod v2;

use std::collections::BTreeSet;

use self::data::{CODECS, Data};
pub(super) use self::{lift::lift, random::random, rules::rules};
use super::{Editor, Layout, Plan, Scope, editor::ONE_ROW, paint};
use crate::{
    format::sff::{Codec, Version},
    model::Rgba,
};

/// Where the tables or the first node are in the files of every tool.
const USUAL_HEADER_LEN: usize = 512;
/// From the one that a fault shrinks to.
const VERSIONS: [Version; 3] = [Version::V200, Version::V201, Version::V101];

#[derive(Clone)]
pub(super) struct Sff {
    version: Version,
    sprites: Vec<Sprite>,
    palettes: Vec<Colors>,
    has_short_header: bool,
    /// Version 2: palettes end after the last 32 colours that are used.
    has_tight_palettes: bool,
    /// Version 2: data comes before the tables, and the last sprite's first.
    is_shuffled: bool,
    /// Version 1: the group count and the node size are wrong.
    has_false_header: bool,
    /// Version 1: the last node's next offset is 0, and not the file's length.
    ends_in_zero: bool,
    /// Version 1: the first sprite is flagged as shared, though it brings a palette.
    starts_shared: bool,
}

#[derive(Clone, PartialEq)]
enum Colors {
    Own(Vec<Rgba>),
    /// To the palette before.
    Link,
}

#[derive(Clone)]
struct Sprite {
    key: [u16; 2],
    axis: [i16; 2],
    /// `None` for a link that keeps its target's. Version 1 shares a palette that is the current one.
    palette: Option<u16>,
    width: u16,
    body: Body,
    has_stray_link: bool,
    /// Version 2's prefix is eight times too large, or version 1's length 768 too large.
    has_false_length: bool,
    in_tdata: bool,
    /// Version 1: what follows the pixels if the palette is shared.
    tail: v1::Tail,
}

#[derive(Clone)]
enum Body {
    Data(Data),
    /// To the sprite this many before.
    Link(u16),
}

impl Colors {
    /// As every version reads it alike: only colour 0 is clear.
    fn plain(number: usize) -> Self {
        let mut colors = paint::palette(number);
        colors[0][3] = 0;
        Self::Own(colors)
    }
}

impl Sprite {
    fn new(number: u16, body: Body) -> Self {
        Self {
            key: [1, number],
            axis: [0, 0],
            palette: matches!(body, Body::Data(_)).then_some(0),
            width: ONE_ROW,
            body,
            has_stray_link: false,
            has_false_length: false,
            in_tdata: false,
            tail: v1::Tail::Nothing,
        }
    }

    fn data(&self) -> Option<&Data> {
        if let Body::Data(data) = &self.body { Some(data) } else { None }
    }

    fn recode(&mut self, codec: Codec) {
        if let Some((data, width)) = self.data().and_then(|data| data.recoded(codec, self.width)) {
            (self.body, self.width) = (Body::Data(data), width);
        }
    }

    fn simplify(editor: &mut Editor, sprite: &mut Self) {
        editor.set(&mut sprite.has_stray_link, false);
        editor.set(&mut sprite.has_false_length, false);
        editor.set(&mut sprite.in_tdata, false);
        editor.set(&mut sprite.tail, v1::Tail::Nothing);
        let plain = sprite.data().map(|_| 0);
        editor.set(&mut sprite.palette, plain);
        match &mut sprite.body {
            Body::Data(data) => {
                if let Some((width, indices)) = editor.plain_picture(data.size(sprite.width)) {
                    (sprite.width, *data) = (width, Data::encode(data.codec(), &indices));
                }
                data.simplify(editor);
            }
            Body::Link(back) => editor.number(back, 1),
        }
        if plain.is_none() && editor.takes() {
            sprite.body = Body::Data(Data::encode(CODECS[0], &[1]));
        }
        editor.width(&mut sprite.width);
        let now = sprite.data().map(Data::codec).filter(|&codec| codec != Codec::Pcx);
        for codec in CODECS.into_iter().take_while(|&codec| now.is_some_and(|now| now != codec)) {
            if editor.takes_recoding() {
                sprite.recode(codec);
            }
        }
        editor.number(&mut sprite.key[0], 1);
        editor.number(&mut sprite.key[1], 0);
        sprite.axis.iter_mut().for_each(|axis| editor.number(axis, 0));
    }
}

impl Sff {
    fn new(version: Version, sprites: Vec<Sprite>) -> Self {
        Self {
            version,
            sprites,
            palettes: vec![Colors::plain(0)],
            has_short_header: false,
            has_tight_palettes: false,
            is_shuffled: false,
            has_false_header: false,
            ends_in_zero: false,
            starts_shared: false,
        }
    }

    /// The sprite that this one links to.
    fn target(&self, index: usize) -> Option<usize> {
        let Body::Link(back) = self.sprites[index].body else { return None };
        Some(index.saturating_sub(back.max(1).into()))
    }

    /// For each sprite, the one that holds its pixels, and its palette.
    fn roots(&self) -> Vec<(usize, usize)> {
        let mut roots: Vec<(usize, usize)> = Vec::new();
        for (index, sprite) in self.sprites.iter().enumerate() {
            let (root, inherited) = self
                .target(index)
                .and_then(|target| roots.get(target).copied())
                .unwrap_or((index, 0));
            let named = sprite.palette.map_or(inherited, usize::from);
            roots.push((root, named.min(self.palettes.len().saturating_sub(1))));
        }
        roots
    }

    /// The palette at the end of this one's links, with its number.
    fn colors(&self, number: usize) -> (usize, &[Rgba]) {
        let own = (0..=number).rev().find_map(|number| match self.palettes.get(number)? {
            Colors::Own(colors) => Some((number, &colors[..])),
            Colors::Link => None,
        });
        own.unwrap_or_default()
    }
}

impl Plan for Sff {
    fn write(&self, out: &mut Layout) {
        let is_v1 = self.version == Version::V101;
        let suits = |data: &Data| {
            is_v1 == (data.codec() == Codec::Pcx)
                && (self.version == Version::V201 || !matches!(data, Data::Png(_)))
        };
        if !out.require(
            self.sprites.first().is_some_and(|first| first.data().is_some())
                && self.palettes.first() != Some(&Colors::Link)
                && self.sprites.iter().filter_map(Sprite::data).all(suits),
        ) {
            return;
        }
        let keys: BTreeSet<_> = self.sprites.iter().map(|sprite| sprite.key).collect();
        out.uses_if(self.sprites.len() > 1, "several-sprites");
        out.uses_if(self.sprites.len() > 256, "many-sprites");
        out.uses_if(keys.len() < self.sprites.len(), "repeated-name");
        out.uses_if(!self.sprites.is_sorted_by_key(|sprite| sprite.key), "unsorted-names");
        out.uses_if(keys.iter().flatten().any(|&half| half > 255), "large-name");
        out.uses_if(keys.iter().flatten().any(|&half| half > 0x7FFF), "unsigned-name");
        for axis in self.sprites.iter().flat_map(|sprite| sprite.axis) {
            out.uses_if(axis != 0, "axis");
            out.uses_if(axis < 0, "negative-axis");
            out.uses_if(i8::try_from(axis).is_err(), "large-axis");
        }
        if is_v1 { v1::write(self, out) } else { v2::write(self, out) }
    }

    fn simplify(&mut self, editor: &mut Editor) {
        editor.items(&mut self.sprites, Sprite::simplify);
        let (mut number, now) = (0, self.version);
        editor.list(&mut self.palettes, |editor, colors| {
            editor.set(colors, Colors::plain(number));
            number += 1;
        });
        for version in VERSIONS.into_iter().take_while(|&version| version != now) {
            if editor.takes_recoding() {
                self.version = version;
                if now == Version::V101 {
                    self.sprites.iter_mut().for_each(|sprite| sprite.recode(CODECS[0]));
                }
            }
        }
        editor.set(&mut self.is_shuffled, false);
        editor.set(&mut self.has_false_header, false);
        editor.set(&mut self.ends_in_zero, false);
        editor.set(&mut self.starts_shared, false);
        editor.recode(&mut self.has_short_header, true);
        editor.recode(&mut self.has_tight_palettes, true);
    }

    fn fits(&self, scope: &Scope) -> bool {
        scope.has_version(self.version)
            && self
                .sprites
                .iter()
                .filter_map(Sprite::data)
                .all(|data| scope.has_codec(data.codec()))
    }
}

/// The versions and codecs that go together and were asked for, the plainest first.
fn pairings(scope: &Scope) -> Vec<(Version, Codec)> {
    let pairs = CODECS.into_iter().flat_map(|codec| VERSIONS.map(|version| (version, codec)));
    pairs
        .filter(|&(version, codec)| match codec {
            Codec::Pcx => version == Version::V101,
            Codec::Png8 | Codec::Png24 | Codec::Png32 => version == Version::V201,
            _ => version != Version::V101,
        })
        .filter(|&(version, codec)| scope.has_version(version) && scope.has_codec(codec))
        .collect()
}
