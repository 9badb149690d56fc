//! The layout of version 2: a header, the palette and sprite tables, then ldata and tdata.

use std::{collections::HashMap, sync::Arc};

use super::{
    HEADER_BYTES, SIGNATURE,
    encode::{Encoded, Encoder},
    fit,
    node::{Node, Stored},
    palettes::{NARROW, Palettes},
};
use crate::{
    format::sff::{Codec, Version},
    model::{Result, output},
};

pub(super) fn file(
    version: Version,
    nodes: &[Node],
    (palettes, links_palettes): (&Palettes, bool),
    encoder: &mut Encoder,
) -> Result<Vec<u8>> {
    let (mut colors, narrow) = (Vec::new(), palettes.narrow(nodes));
    let palette_table = palette_table(version, (palettes, &narrow), links_palettes, &mut colors)?;
    let (mut lengths, mut blocks) = ([colors.len(), 0], [Vec::new(), Vec::new()]);
    let sprite_table = sprite_table(nodes, &narrow, (&mut lengths, &mut blocks), encoder)?;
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
    let options = &encoder.options;
    let mut out = output((tdata_at + tdata_len) as u64, options)?;
    let data = blocks.iter().flatten().map(|data| &data.bytes[..]);
    for part in [&header[..], &palette_table, &sprite_table, &colors].into_iter().chain(data) {
        options.check_cancelled()?;
        out.extend_from_slice(part);
    }
    Ok(out)
}

fn palette_table(
    version: Version,
    (palettes, narrow): (&Palettes, &[bool]),
    links: bool,
    ldata: &mut Vec<u8>,
) -> Result<Vec<u8>> {
    let (mut table, mut first_with) = (Vec::new(), HashMap::new());
    for ((entry, &is_narrow), index) in palettes.entries().iter().zip(narrow).zip(0..=u16::MAX) {
        let colors = &entry.stored.colors()[..if is_narrow { NARROW } else { 256 }];
        let first = *first_with.entry(colors).or_insert(index);
        let link = (links && first != index).then_some(first);
        let fields = [entry.key.group, entry.key.number, colors.len() as u16, link.unwrap_or(0)];
        table.extend(fields.into_iter().flat_map(u16::to_le_bytes));
        let start = ldata.len();
        if link.is_none() {
            // In 2.00 the fourth byte is reserved.
            let alpha_mask = if version == Version::V201 { 0xFF } else { 0 };
            ldata.extend(colors.iter().flat_map(|&[r, g, b, a]| [r, g, b, a & alpha_mask]));
        }
        push_range(&mut table, start, ldata.len() - start)?;
    }
    Ok(table)
}

/// Adds each sprite's data to the block of ldata or of tdata, and to its length.
fn sprite_table(
    nodes: &[Node],
    narrow: &[bool],
    (lengths, blocks): (&mut [usize; 2], &mut [Vec<Arc<Encoded>>; 2]),
    encoder: &mut Encoder,
) -> Result<Vec<u8>> {
    let (mut table, mut stored) = (Vec::new(), Stored::new());
    let mut codings: Vec<[u8; 2]> = Vec::with_capacity(nodes.len());
    for (position, node) in nodes.iter().enumerate() {
        let palette = node.palette.unwrap_or(0);
        let is_narrow = node.data.depth <= 8 && narrow.get(usize::from(palette)) == Some(&true);
        // A link has its target's depth, so their palettes must be of one size.
        let link = stored.link(node, is_narrow, position);
        let recoded = if link.is_none() { node.data.at_depth(is_narrow, encoder)? } else { None };
        encoder
            .options
            .keep("the output's sprites", recoded.as_ref().map_or(0, |it| it.bytes.len() as u64))?;
        let data = recoded.map_or_else(|| Arc::clone(&node.data), Arc::new);
        let coding = [codec_number(data.codec), data.depth];
        codings.push(link.map_or(coding, |link| codings[usize::from(link)]));
        let [width, height] = node.data.size;
        let fields = [node.key.group, node.key.number, width, height];
        table.extend(fields.into_iter().flat_map(u16::to_le_bytes));
        table.extend(node.axis.into_iter().flat_map(i16::to_le_bytes));
        table.extend(link.unwrap_or(0).to_le_bytes());
        table.extend(codings[position]);
        let (block, len) =
            (usize::from(node.tdata), if link.is_some() { 0 } else { data.bytes.len() });
        push_range(&mut table, lengths[block], len)?;
        lengths[block] += len;
        blocks[block].extend(link.is_none().then_some(data));
        let fields = [palette, node.tdata.into()];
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
