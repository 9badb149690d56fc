//! The layout of version 2: a header, the palette and sprite tables, then ldata and tdata.

use super::{HEADER_BYTES, SIGNATURE, fit, node::Node, palettes::Palettes};
use crate::{
    format::sff::{Codec, Version},
    model::{Options, Result, output},
};

pub(super) fn file(
    version: Version,
    nodes: &[Node],
    palettes: &Palettes,
    options: &Options,
) -> Result<Vec<u8>> {
    let mut colors = Vec::new();
    let palette_table = palette_table(version, palettes, &mut colors)?;
    let mut lengths = [colors.len(), 0];
    let sprite_table = sprite_table(nodes, &mut lengths)?;
    let [ldata_len, tdata_len] = lengths;
    let sprites_at = HEADER_BYTES + palette_table.len();
    let ldata_at = sprites_at + sprite_table.len();
    let tdata_at = ldata_at + ldata_len;
    fit::<i32, _>(tdata_at + tdata_len, "a file size")?;

    let version = [0, u8::from(version == Version::V201), 0, 2];
    // The second version is the oldest that can read the file.
    let mut header = [&SIGNATURE[..], &version, &[0; 8], &version, &[0; 8]].concat();
    for (offset, count) in [
        (sprites_at, nodes.len()),
        (HEADER_BYTES, palettes.entries().len()),
        (ldata_at, ldata_len),
        (tdata_at, tdata_len),
    ] {
        push_range(&mut header, offset, count)?;
    }
    header.resize(HEADER_BYTES, 0);
    let mut out = output((tdata_at + tdata_len) as u64, options)?;
    let block = |tdata| nodes.iter().filter(move |node| node.tdata == tdata).map(Node::stored);
    for part in [&header[..], &palette_table, &sprite_table, &colors]
        .into_iter()
        .chain(block(false))
        .chain(block(true))
    {
        options.check_cancelled()?;
        out.extend_from_slice(part);
    }
    Ok(out)
}

fn palette_table(version: Version, palettes: &Palettes, ldata: &mut Vec<u8>) -> Result<Vec<u8>> {
    let mut table = Vec::new();
    for entry in palettes.entries() {
        let count = fit(entry.stored.len(), "a colour count")?;
        let fields = [entry.key.group, entry.key.number, count, entry.link.unwrap_or(0)];
        table.extend(fields.into_iter().flat_map(u16::to_le_bytes));
        let start = ldata.len();
        if entry.link.is_none() {
            // In 2.00 the fourth byte is reserved.
            let alpha_mask = if version == Version::V201 { 0xFF } else { 0 };
            let colors = entry.stored.colors().iter();
            ldata.extend(colors.flat_map(|&[r, g, b, a]| [r, g, b, a & alpha_mask]));
        }
        push_range(&mut table, start, ldata.len() - start)?;
    }
    Ok(table)
}

/// Adds each sprite's data to the length of ldata or of tdata.
fn sprite_table(nodes: &[Node], lengths: &mut [usize; 2]) -> Result<Vec<u8>> {
    let mut table = Vec::new();
    for node in nodes {
        let [width, height] = node.data.size;
        let fields = [node.key.group, node.key.number, width, height];
        table.extend(fields.into_iter().flat_map(u16::to_le_bytes));
        table.extend(node.axis.into_iter().flat_map(i16::to_le_bytes));
        table.extend(node.link.unwrap_or(0).to_le_bytes());
        table.extend([codec_number(node.data.codec), node.data.depth]);
        let block = &mut lengths[usize::from(node.tdata)];
        push_range(&mut table, *block, node.stored().len())?;
        *block += node.stored().len();
        let fields = [node.palette.unwrap_or(0), node.tdata.into()];
        table.extend(fields.into_iter().flat_map(u16::to_le_bytes));
    }
    Ok(table)
}

fn push_range(out: &mut Vec<u8>, offset: usize, length: usize) -> Result<()> {
    out.extend(i32::to_le_bytes(fit(offset, "an offset")?));
    out.extend(i32::to_le_bytes(fit(length, "a length")?));
    Ok(())
}

fn codec_number(codec: Codec) -> u8 {
    match codec {
        // PCX is refused before it gets here.
        Codec::Raw | Codec::Pcx => 0,
        Codec::Rle8 => 2,
        Codec::Rle5 => 3,
        Codec::Lz5 => 4,
        Codec::Png8 => 10,
        Codec::Png24 => 11,
        Codec::Png32 => 12,
    }
}
