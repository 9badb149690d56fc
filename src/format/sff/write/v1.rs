//! The layout of version 1.01: a header, then a chain of nodes, each with its PCX file.

use std::collections::HashSet;

use super::{HEADER_BYTES, SIGNATURE, fit, node::Node, palettes::Palettes};
use crate::{
    format::sff::pcx::PALETTE_LEN,
    model::{Options, Palette, Result, SpriteKey, output},
};

const NODE_BYTES: usize = 32;
const PALETTE_MARKER: u8 = 0x0C;
/// Some readers give these sprites the file's first palette, whatever came in between.
const TAKE_FIRST_PALETTE: [SpriteKey; 2] = [SpriteKey::new(0, 0), SpriteKey::new(9000, 0)];

pub(super) fn file(nodes: &[Node], palettes: &Palettes, options: &Options) -> Result<Vec<u8>> {
    let groups: HashSet<_> = nodes.iter().map(|node| node.key.group).collect();
    let tails = own_palettes(nodes, palettes).flatten().count() * (1 + PALETTE_LEN);
    let len = HEADER_BYTES
        + nodes.iter().map(|node| NODE_BYTES + node.stored().len()).sum::<usize>()
        + tails;
    let mut out = output(len as u64, options)?;
    out.extend(SIGNATURE.iter().chain(&[0, 1, 0, 1]));
    for field in [groups.len(), nodes.len(), HEADER_BYTES, NODE_BYTES] {
        out.extend(i32::to_le_bytes(fit(field, "a count")?));
    }
    // Byte 32 stays 0, so that no reader takes "shared" for anything but the previous palette.
    out.resize(HEADER_BYTES, 0);

    for (node, own) in nodes.iter().zip(own_palettes(nodes, palettes)) {
        options.check_cancelled()?;
        let pcx = node.stored();
        let mut tail = Vec::new();
        if let Some(palette) = own {
            tail.push(PALETTE_MARKER);
            tail.extend(palette.table().iter().flat_map(|&[r, g, b, _]| [r, g, b]));
        }
        let length = pcx.len() + tail.len();
        let data_start = out.len() + NODE_BYTES;
        out.extend(i32::to_le_bytes(fit(data_start + length, "an offset")?));
        out.extend(i32::to_le_bytes(fit(length, "a length")?));
        out.extend(node.axis.into_iter().flat_map(i16::to_le_bytes));
        let names = [node.key.group, node.key.number, node.link.unwrap_or(0)];
        out.extend(names.into_iter().flat_map(u16::to_le_bytes));
        out.push(u8::from(own.is_none() && node.data.depth == 8));
        out.resize(data_start, 0);
        out.extend_from_slice(pcx);
        out.extend_from_slice(&tail);
    }
    Ok(out)
}

/// For each node, the palette that follows its pixels, unless it can share the one before.
fn own_palettes<'a>(
    nodes: &'a [Node],
    palettes: &'a Palettes,
) -> impl Iterator<Item = Option<&'a Palette>> {
    const BLACK: &Palette = &Palette::new();
    let first_used = nodes.iter().find_map(|node| node.palette);
    let (mut current, mut written) = (None, 0);
    nodes.iter().map(move |node| {
        if node.link.is_some() || node.data.depth != 8 {
            return None;
        }
        // An empty sprite has no colours, but at the head of the file it must bring a palette.
        let wanted = node.palette.or(current).or(first_used).map(|at| palettes.original(at));
        let disputed = written > 1 && TAKE_FIRST_PALETTE.contains(&node.key);
        if written > 0 && wanted == current && !disputed {
            return None;
        }
        (current, written) = (wanted, written + 1);
        let entry = wanted.and_then(|index| palettes.entries().get(usize::from(index)));
        Some(entry.map_or(BLACK, |entry| &entry.stored))
    })
}
