//! Version 2's tables and its two blocks of data.

use super::{Colors, Sff, USUAL_HEADER_LEN, data::Coded};
use crate::{
    format::sff::{Codec, SIGNATURE, Version},
    tools::conform::plan::Layout,
};

const SHORT_HEADER_LEN: usize = 68;

/// How many colours each palette stores: 32 if only sprites of depth 5 use it.
fn palette_lens(file: &Sff, coded: &[Option<Coded>], out: &mut Layout) -> Vec<usize> {
    let mut lens = vec![32; file.palettes.len()];
    for (root, palette) in file.roots() {
        let Some((data, coded)) = file.sprites[root].data().zip(coded[root].as_ref()) else {
            continue;
        };
        let (own, colors) = file.colors(palette);
        if data.depth() > 8 || !out.require(colors.len() == 256) {
            continue;
        }
        let highest = coded.indices.iter().max().map_or(0, |&index| usize::from(index));
        let is_full = data.depth() == 8 && !file.has_tight_palettes;
        lens[own] = lens[own].max(if is_full { 256 } else { (highest + 1).next_multiple_of(32) });
        out.uses_if(data.depth() == 8 && file.has_tight_palettes, "~tight-palette");
        out.uses_if(palette > 0, "several-palettes");
        out.uses_if(own != palette, "palette-link");
        out.uses_if(own + 1 < palette, "palette-link-to-link");
        let alpha = |index: &u8| colors[usize::from(*index)][3];
        let has_odd_alpha = coded.indices.iter().any(|index| *index > 0 && alpha(index) < 255);
        let shows_zero = coded.indices.contains(&0) && alpha(&0) > 0;
        let is_clear = |index: &u8| {
            if file.version == Version::V201 { alpha(index) == 0 } else { *index == 0 }
        };
        out.uses_if(coded.indices.iter().any(is_clear), "clear-pixel");
        match file.version {
            Version::V201 => {
                out.uses_if(has_odd_alpha, "palette-alpha");
                out.uses_if(shows_zero, "visible-index-zero");
            }
            _ => out.uses_if(has_odd_alpha || shows_zero, "palette-fourth-byte"),
        }
    }
    lens
}

/// Appends the colours to `ldata`, and gives the table.
fn palettes(file: &Sff, lens: &[usize], ldata: &mut Layout) -> Layout {
    let mut table = ldata.part();
    for (number, palette) in file.palettes.iter().enumerate() {
        let (start, len) = (ldata.len(), lens[file.colors(number).0]);
        if let Colors::Own(colors) = palette {
            ldata.line(colors[..len].as_flattened(), format_args!("colours of palette {number}"));
        }
        let link = if *palette == Colors::Link { number - 1 } else { 0 };
        table.line(&[], format_args!("palette {number}")).int::<2>("group", 1);
        table.int::<2>("number", number as u32 + 1).size::<2>("colour count", len);
        table.size::<2>("palette link", link).size::<4>("palette offset", start);
        table.size::<4>("palette length", ldata.len() - start);
    }
    table
}

/// Appends the data to `blocks`, and gives the table.
fn sprites(file: &Sff, coded: Vec<Option<Coded>>, blocks: &mut [Layout; 2]) -> Layout {
    let mut places = vec![([0, 0], 0, 0); coded.len()];
    let mut stored: Vec<_> = coded.into_iter().zip(&file.sprites).enumerate().collect();
    if file.is_shuffled {
        stored.reverse();
    }
    for (index, (coded, sprite)) in stored {
        let Some((Coded { layout, size, .. }, data)) = coded.zip(sprite.data()) else { continue };
        let block = &mut blocks[usize::from(sprite.in_tdata)];
        let start = block.len();
        block.uses_if(sprite.in_tdata, "tdata");
        block.line(&[], format_args!("data of sprite {index}"));
        if data.codec() != Codec::Raw {
            let len = size[0] * size[1] * usize::from(data.depth().div_ceil(8));
            block.uses_if(sprite.has_false_length, "false-prefix");
            block.size::<4>("decoded length", if sprite.has_false_length { 8 * len } else { len });
        }
        block.append(layout);
        places[index] = (size, start, block.len() - start);
    }

    let (mut table, roots) = (blocks[0].part(), file.roots());
    for (index, (sprite, &(root, palette))) in file.sprites.iter().zip(&roots).enumerate() {
        let Some((_, codec, depth, name)) = file.sprites[root].data().map(|it| it.kind()) else {
            continue;
        };
        let ([width, height], (_, offset, len)) = (places[root].0, places[index]);
        let (target, has_stray_link) = (file.target(index), sprite.has_stray_link && root == index);
        table.uses_if(target.is_some(), "link");
        table.uses_if(target.is_some_and(|target| target != root), "link-to-link");
        table.uses_if(depth <= 8 && palette != roots[root].1, "link-own-palette");
        table.uses_if(has_stray_link, "stray-link");
        table.line(&[], format_args!("sprite {index}"));
        table.int::<2>("group", sprite.key[0]).int::<2>("number", sprite.key[1]);
        table.size::<2>("width", width).size::<2>("height", height);
        table.int::<2>("x", sprite.axis[0]).int::<2>("y", sprite.axis[1]);
        table.size::<2>("link", target.unwrap_or(has_stray_link.into()));
        table.field("codec", format_args!("{codec} ({name})"), &[codec]).int::<1>("depth", depth);
        table.size::<4>("data offset", offset).size::<4>("data length", len);
        table.size::<2>("palette", if depth > 8 { 0 } else { palette });
        table.int::<2>("in tdata", sprite.in_tdata && root == index);
    }
    table
}

pub(super) fn write(file: &Sff, out: &mut Layout) {
    let coded: Vec<_> = (file.sprites.iter())
        .map(|it| it.data().map(|data| data.write(it.width, file.has_tight_palettes, out.part())))
        .collect();
    let lens = palette_lens(file, &coded, out);
    let mut blocks = [out.part(), out.part()];
    let palette_table = palettes(file, &lens, &mut blocks[0]);
    let sprite_table = sprites(file, coded, &mut blocks);
    let [ldata, tdata] = blocks;
    let parts = [palette_table, sprite_table, ldata, tdata];

    let order = if file.is_shuffled { [3, 2, 1, 0] } else { [0, 1, 2, 3] };
    let header_len = if file.has_short_header { SHORT_HEADER_LEN } else { USUAL_HEADER_LEN };
    let start = |part: usize| {
        let before = order.iter().take_while(|&&other| other != part);
        header_len + before.map(|&other| parts[other].len()).sum::<usize>()
    };
    let minor = u8::from(file.version == Version::V201);
    out.uses("v2");
    out.uses_if(minor == 1, "v2.01");
    out.uses_if(file.has_short_header, "short-header");
    out.uses_if(file.is_shuffled, "shuffled-parts");
    out.uses_if(file.palettes.is_empty(), "no-palettes");
    out.line(SIGNATURE, format_args!("header"));
    out.field("version", format_args!("2.0{minor}"), &[0, minor, 0, 2]);
    out.zeros(8).raw(&[0, minor, 0, 2]).zeros(8);
    out.size::<4>("sprite table", start(1)).size::<4>("sprite count", file.sprites.len());
    out.size::<4>("palette table", start(0)).size::<4>("palette count", file.palettes.len());
    out.size::<4>("ldata", start(2)).size::<4>("ldata length", parts[2].len());
    out.size::<4>("tdata", start(3)).size::<4>("tdata length", parts[3].len());
    out.zeros(header_len - SHORT_HEADER_LEN);
    let mut parts = parts.map(Some);
    order.iter().filter_map(|&part| parts[part].take()).for_each(|part| out.append(part));
}
