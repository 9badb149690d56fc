//! The fixed cases of SFF's containers. They use the plainest codec that was asked for.

use super::{
    Body, Colors, Sff, Sprite, codec_rules,
    data::{CODECS, Data},
    pairings,
    v1::Tail,
};
use crate::{
    format::sff::{Codec, Version},
    tools::conform::{
        Scope,
        plan::{Rule, Rules, paint, png::Png},
    },
};

impl Sff {
    pub(super) fn plain(version: Version, codec: Codec) -> Self {
        let data = Data::encode(codec, &[1, 2, 3, 4]);
        Self::new(version, vec![Sprite::new(0, Body::Data(data))])
    }

    fn codec(&self) -> Codec {
        self.sprites[0].data().map_or(CODECS[0], Data::codec)
    }

    fn paint(&mut self, width: u16, indices: &[u8]) {
        self.sprites[0].body = Body::Data(Data::encode(self.codec(), indices));
        self.sprites[0].width = width;
    }

    fn push(&mut self, body: Body) -> &mut Sprite {
        let index = self.sprites.len();
        self.sprites.push(Sprite::new(index as u16, body));
        &mut self.sprites[index]
    }

    /// Adds a sprite that differs from those before it, and has this palette.
    fn draw(&mut self, palette: u16) -> &mut Sprite {
        let missing = self.palettes.len()..=usize::from(palette);
        self.palettes.extend(missing.map(Colors::plain));
        let data = Data::encode(self.codec(), &[5 + self.sprites.len() as u8 % 9, 2]);
        let sprite = self.push(Body::Data(data));
        sprite.palette = Some(palette);
        sprite
    }

    fn set_alphas(&mut self, alphas: &[u8]) {
        if let Colors::Own(colors) = &mut self.palettes[0] {
            colors.iter_mut().zip(alphas).for_each(|(color, &alpha)| color[3] = alpha);
        }
    }
}

pub(crate) fn rules(scope: &Scope) -> Vec<Rule> {
    let pairs = pairings(scope);
    let Some(&(version, codec)) = pairs.first() else { return Vec::new() };
    let mut rules =
        Rules::new("One sprite of one row, with one palette.", Sff::plain(version, codec));
    any_version(&mut rules);
    if version != Version::V101 {
        version_2(&mut rules);
    }
    rules.plain = Sff::plain(Version::V101, Codec::Pcx);
    version_1(&mut rules);
    for codec in CODECS {
        let Some(&(version, _)) = pairs.iter().find(|pair| pair.1 == codec) else { continue };
        rules.plain = Sff::plain(version, codec);
        codec_rules::add(codec, &mut rules);
    }
    rules.all
}

fn any_version(rules: &mut Rules<Sff>) {
    let stripes = |count: usize| (0..count).map(|at| (1 + at / 30 % 15) as u8).collect::<Vec<_>>();
    rules.add("rows", "Rows go from the top, each from the left.", |it| {
        it.paint(4, &paint::ramp(12))
    });
    rules.add("wide", "A width may pass 255.", |it| it.paint(300, &stripes(300)));
    rules.add("tall", "A height may pass 255.", |it| it.paint(2, &stripes(600)));
    rules.add("large", "A sprite may have over 65,535 pixels.", |it| {
        it.paint(300, &stripes(66_000))
    });
    rules.add("clear-pixel", "A pixel of alpha 0 counts as 0,0,0,0.", |it| {
        it.paint(2, &[1, 0]);
        if it.codec() == Codec::Png32 {
            it.sprites[0].body = Body::Data(Data::Png(Png::new(4, vec![[9, 8, 7, 0]])));
        }
    });
    rules.add("index-zero", "Below 2.01, index 0 is clear and no other is.", |it| {
        it.paint(4, &[1, 0, 2, 3]);
    });
    rules.add("high-index", "Every entry of a palette can be used.", |it| {
        it.paint(4, &[16, 31, 63, 17])
    });
    rules.add("axis", "Left and top are minus the axis.", |it| it.sprites[0].axis = [3, 7]);
    rules.add("negative-axis", "The axis is signed.", |it| it.sprites[0].axis = [-3, -7]);
    rules.add("large-axis", "The axis has 16 bits.", |it| it.sprites[0].axis = [300, i16::MAX]);
    rules.add("large-name", "Group and number have 16 bits.", |it| it.sprites[0].key = [9001, 300]);
    rules.add("unsigned-name", "Group and number are unsigned.", |it| {
        it.sprites[0].key = [40_000, 65_535]
    });
    rules.add("several-sprites", "Each sprite has a line.", |it| _ = it.draw(0));
    rules.add("unsorted-names", "Lines keep the file's order.", |it| it.draw(0).key = [0, 5]);
    rules.add("repeated-name", "Sprites of one name are all listed.", |it| it.draw(0).key = [1, 0]);
    rules.add("several-palettes", "Each sprite has the palette that it names or brings.", |it| {
        it.draw(1);
        it.draw(0);
    });
    rules.add("many-sprites", "The sprite count and a link's index may pass 255.", |it| {
        (0..258).for_each(|_| _ = it.draw(0));
        it.push(Body::Link(2));
    });
}

fn version_2(rules: &mut Rules<Sff>) {
    rules.add("v2", "Version 2 has tables of sprites and palettes.", |it| {
        it.sprites[0].key = [0, 0]
    });
    rules.add("v2.01", "Byte 13 marks version 2.01.", |it| it.version = Version::V201);
    rules.add("palette-fourth-byte", "In 2.00 a colour's fourth byte means nothing.", |it| {
        it.version = Version::V200;
        it.paint(4, &[0, 1, 2, 3]);
        it.set_alphas(&[255, 0, 128, 1]);
    });
    rules.add("palette-alpha", "In 2.01 a colour's fourth byte is straight alpha.", |it| {
        it.version = Version::V201;
        it.set_alphas(&[0, 0, 128, 1]);
    });
    rules.add("visible-index-zero", "In 2.01 index 0 has its palette's alpha too.", |it| {
        it.version = Version::V201;
        it.paint(4, &[1, 0, 2, 3]);
        it.set_alphas(&[255]);
    });
    rules.add("palette-link", "A palette of length 0 is the one that it links to.", |it| {
        it.draw(1);
        it.draw(2);
        it.palettes[2] = Colors::Link;
    });
    rules.add("palette-link-to-link", "A palette may link to another link.", |it| {
        it.draw(2);
        it.palettes[1..].fill(Colors::Link);
    });
    rules.add(
        "link",
        "A sprite of length 0 has its target's pixels, and its own name and axis.",
        |it| {
            it.draw(0);
            it.push(Body::Link(1)).axis = [2, 1];
            it.push(Body::Link(3));
        },
    );
    rules.add("link-to-link", "A sprite may link to another link.", |it| {
        it.draw(0);
        (0..2).for_each(|_| _ = it.push(Body::Link(1)));
    });
    rules.add("link-own-palette", "A link is shown in the palette that it names itself.", |it| {
        it.palettes.push(Colors::plain(1));
        it.push(Body::Link(1)).palette = Some(1);
    });
    rules.add("stray-link", "Only length 0 makes a link.", |it| {
        (0..2).for_each(|_| it.draw(0).has_stray_link = true);
    });
    rules.add("tdata", "Bit 0 of the flags counts the offset from tdata.", |it| {
        it.sprites[0].in_tdata = true;
    });
    rules.add(
        "false-prefix",
        "The length before the packets is often wrong in real files.",
        |it| {
            it.sprites[0].has_false_length = true;
        },
    );
    rules.add("short-header", "The tables are where the header says.", |it| {
        it.has_short_header = true
    });
    rules.add("shuffled-parts", "Tables and data may come in any order.", |it| {
        it.is_shuffled = true;
        it.draw(0);
    });
}

fn version_1(rules: &mut Rules<Sff>) {
    rules.add("v1", "Version 1 is a chain of PCX files, each with its palette at its end.", |it| {
        it.sprites[0].key = [0, 0];
    });
    rules.add("v1-shared-palette", "A shared sprite has the palette before it.", |it| {
        _ = it.draw(0)
    });
    rules.add(
        "v1-first-shared",
        "The first sprite has its own palette, whatever its flag says.",
        |it| {
            it.starts_shared = true;
        },
    );
    rules.add("v1-shared-later-palette", "That is the latest palette, and not the first.", |it| {
        (0..2).for_each(|_| _ = it.draw(1));
    });
    rules.add("v1-shared-tail", "What follows a shared sprite's pixels is ignored.", |it| {
        it.draw(0).tail = Tail::Palette;
        it.draw(0).tail = Tail::Marker;
    });
    rules.add(
        "v1-link",
        "A link has its target's pixels and palette, and its own name and axis.",
        |it| {
            it.draw(1);
            it.push(Body::Link(1)).axis = [2, 1];
            it.push(Body::Link(3));
        },
    );
    rules.add("v1-link-to-link", "A sprite may link to another link.", |it| {
        it.draw(1);
        (0..2).for_each(|_| _ = it.push(Body::Link(1)));
    });
    rules.add("v1-shared-past-link", "A link does not change which palette is shared.", |it| {
        it.draw(1);
        it.push(Body::Link(2));
        it.draw(1);
    });
    rules.add("v1-stray-link", "Only length 0 makes a link.", |it| {
        (1..3).for_each(|palette| it.draw(palette).has_stray_link = true);
    });
    rules.add(
        "v1-false-length",
        "A shared sprite's length is often 768 too large in real files.",
        |it| {
            it.draw(0).has_false_length = true;
            it.draw(1);
        },
    );
    rules.add(
        "v1-false-header",
        "The group count and node size are often wrong in real files.",
        |it| {
            it.has_false_header = true;
        },
    );
    rules.add("v1-ends-in-zero", "The last node's next offset may be 0.", |it| {
        it.ends_in_zero = true
    });
    rules.add("v1-short-header", "The first node is where the header says.", |it| {
        it.has_short_header = true;
    });
}
