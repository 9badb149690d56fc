//! Version 1's chain of nodes.

use std::collections::BTreeSet;

use super::{Sff, USUAL_HEADER_LEN, data::Coded};
use crate::{format::sff::SIGNATURE, model::Rgba, tools::conform::plan::Layout};

const NODE_LEN: usize = 32;
const SHORT_HEADER_LEN: usize = 36;

/// What follows the pixels of a sprite that shares a palette.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tail {
    Nothing,
    Marker,
    /// One that must not be used.
    Palette,
}

fn write_palette<'a>(colors: impl Iterator<Item = &'a Rgba>, meaning: &str, out: &mut Layout) {
    out.line(&[0x0C], format_args!("  palette marker, then {meaning}"));
    colors.for_each(|color| _ = out.raw(&color[..3]));
}

pub(super) fn write(file: &Sff, out: &mut Layout) {
    let first = if file.has_short_header { SHORT_HEADER_LEN } else { USUAL_HEADER_LEN };
    let groups = file.sprites.iter().map(|sprite| sprite.key[0]).collect::<BTreeSet<_>>().len();
    let (groups, node_len) = if file.has_false_header { (0, 512) } else { (groups, NODE_LEN) };
    out.uses_if(file.has_short_header, "v1-short-header");
    out.uses_if(file.has_false_header, "v1-false-header");
    out.uses_if(file.ends_in_zero, "v1-ends-in-zero");
    out.uses_if(file.starts_shared, "v1-first-shared");
    out.line(SIGNATURE, format_args!("header")).field("version", "1.01", &[0, 1, 0, 1]);
    out.int::<4>("groups", groups as u32).size::<4>("sprite count", file.sprites.len());
    out.size::<4>("first node", first).int::<4>("node size", node_len as u32).zeros(first - 32);

    let (roots, mut current, mut before) = (file.roots(), None, None);
    for (index, (sprite, &(root, palette))) in file.sprites.iter().zip(&roots).enumerate() {
        let (mut data, mut is_shared) = (out.part(), false);
        if let Some(pcx) = sprite.data() {
            let Coded { layout, indices, .. } = pcx.write(sprite.width, false, data);
            out.uses_if(indices.contains(&0), "clear-pixel");
            data = layout;
            let (colors, is_indexed) = (file.colors(palette).1, pcx.depth() == 8);
            is_shared = is_indexed && current == Some(palette);
            out.require(colors.len() == 256 || !is_indexed);
            out.uses_if(is_shared, "v1-shared-palette");
            out.uses_if(
                is_shared && Some(palette) != roots.first().map(|it| it.1),
                "v1-shared-later-palette",
            );
            out.uses_if(is_shared && before != current, "v1-shared-past-link");
            out.uses_if(is_shared && sprite.tail != Tail::Nothing, "v1-shared-tail");
            out.uses_if(is_indexed && !is_shared && current.is_some(), "several-palettes");
            match sprite.tail {
                _ if !is_indexed => {}
                _ if !is_shared => write_palette(colors.iter(), "256 colours", &mut data),
                Tail::Palette => {
                    write_palette(colors.iter().rev(), "256 unused colours", &mut data)
                }
                Tail::Marker => write_palette([].iter(), "nothing", &mut data),
                Tail::Nothing => {}
            }
            current = if is_indexed { Some(palette) } else { current };
        }
        before = if file.sprites[root].data().is_some_and(|it| it.depth() == 8) {
            Some(roots[root].1)
        } else {
            before
        };

        let (target, is_last) = (file.target(index), index + 1 == file.sprites.len());
        let is_too_long = sprite.has_false_length && is_shared && !is_last;
        let has_stray_link = sprite.has_stray_link && target.is_none();
        out.uses_if(target.is_some(), "v1-link");
        out.uses_if(target.is_some_and(|target| target != root), "v1-link-to-link");
        out.uses_if(has_stray_link, "v1-stray-link");
        out.uses_if(is_too_long, "v1-false-length");
        let next = if is_last && file.ends_in_zero { 0 } else { out.len() + NODE_LEN + data.len() };
        out.line(&[], format_args!("sprite {index}")).size::<4>("next node", next);
        out.size::<4>("data length", data.len() + if is_too_long { 768 } else { 0 });
        out.int::<2>("x", sprite.axis[0]).int::<2>("y", sprite.axis[1]);
        out.int::<2>("group", sprite.key[0]).int::<2>("number", sprite.key[1]);
        out.size::<2>("link", target.unwrap_or(has_stray_link.into()));
        out.int::<1>("shared", is_shared || index == 0 && file.starts_shared)
            .zeros(13)
            .append(data);
    }
}
