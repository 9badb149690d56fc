//! The layout of version 1.01: a header, then a chain of nodes, each with its PCX file.

use std::collections::HashSet;

use super::{
    HEADER_BYTES, SIGNATURE, fit,
    node::Node,
    palettes::Palettes,
    slots::{Place, Plan, Role},
};
use crate::{
    format::sff::{
        pcx::PALETTE_LEN,
        player::{COMMENT_AT, OUR_COMMENT},
    },
    model::{Options, Palette, Result, output},
};

const NODE_BYTES: usize = 32;
const PALETTE_MARKER: u8 = 0x0C;

pub(super) fn file(
    nodes: &[Node],
    palettes: &Palettes,
    plan: &Plan,
    options: &Options,
) -> Result<Vec<u8>> {
    const BLACK: &Palette = &Palette::new();
    let groups: HashSet<_> = nodes.iter().map(|node| node.key.group).collect();
    let data_len = |place: &Place| match place.role {
        Role::Own(_) => nodes[place.node].data.bytes.len() as u64 + 1 + PALETTE_LEN as u64,
        Role::Shared => nodes[place.node].data.bytes.len() as u64,
        Role::Link(_) => 0,
    };
    let len = (HEADER_BYTES + nodes.len() * NODE_BYTES) as u64
        + plan.places.iter().map(data_len).sum::<u64>();
    fit::<i32, _>(len, "a file size")?;
    let mut out = output(len, options)?;
    out.extend(SIGNATURE.iter().chain(&[0, 1, 0, 1]));
    for field in [groups.len(), nodes.len(), HEADER_BYTES, NODE_BYTES] {
        out.extend(i32::to_le_bytes(fit(field, "a count")?));
    }
    out.push(plan.borrowing.is_some().into());
    out.resize(COMMENT_AT as usize, 0);
    out.extend_from_slice(OUR_COMMENT);
    out.resize(HEADER_BYTES, 0);

    for place in &plan.places {
        options.check_cancelled()?;
        let node = &nodes[place.node];
        let (mut pcx, mut tail, mut link) = (&node.data.bytes[..], Vec::new(), 0);
        match place.role {
            Role::Own(palette) => {
                let palette = palette.map_or(BLACK, |index| &palettes.entry(index).stored);
                tail.push(PALETTE_MARKER);
                tail.extend(palette.table().iter().flat_map(|&[r, g, b, _]| [r, g, b]));
            }
            Role::Link(target) => (pcx, link) = (&[], target),
            Role::Shared => {}
        }
        let length = pcx.len() + tail.len();
        let data_start = out.len() + NODE_BYTES;
        out.extend(i32::to_le_bytes(fit(data_start + length, "an offset")?));
        out.extend(i32::to_le_bytes(fit(length, "a length")?));
        out.extend(node.axis.into_iter().flat_map(i16::to_le_bytes));
        out.extend([node.key.group, node.key.number, link].into_iter().flat_map(u16::to_le_bytes));
        out.push(tail.is_empty().into());
        out.resize(data_start, 0);
        out.extend_from_slice(pcx);
        out.extend_from_slice(&tail);
    }
    Ok(out)
}
