//! The RLE8 and RLE5 encoders.

/// The colour and length of each run of equal pixels, cut into pieces of at most `longest`.
pub(super) fn split(pixels: &[u8], longest: usize) -> impl Iterator<Item = (u8, usize)> {
    let pieces = pixels.chunk_by(|a, b| a == b).flat_map(move |run| run.chunks(longest));
    pieces.filter_map(|piece| Some((*piece.first()?, piece.len())))
}

/// Appends `pixels` to `out` as RLE8.
pub(super) fn rle8(pixels: &[u8], mut out: Vec<u8>) -> Vec<u8> {
    for (color, length) in split(pixels, 63) {
        if length > 1 || color & 0xC0 == 0x40 {
            out.push(0x40 | length as u8);
        }
        out.push(color);
    }
    out
}

/// Appends `pixels`, which are all below 32, to `out` as RLE5.
pub(super) fn rle5(pixels: &[u8], mut out: Vec<u8>) -> Vec<u8> {
    let mut runs = split(pixels, 256).peekable();
    while let Some((color, length)) = runs.next() {
        out.push((length - 1) as u8);
        let head = out.len();
        out.push(if color == 0 { 0 } else { 0x80 });
        out.extend((color != 0).then_some(color));

        let mut packets = 0;
        while let Some((color, length)) = runs.next_if(|&run| joins_group(run, packets)) {
            for start in (0..length).step_by(8) {
                out.push((((length - start).min(8) - 1) as u8) << 5 | color);
                packets += 1;
            }
        }
        out[head] |= packets as u8;
    }
    out
}

/// Whether a run fits in the open group, and is cheaper there than at the head of a new one.
fn joins_group((color, length): (u8, usize), packets: usize) -> bool {
    let head_bytes = if color == 0 { 2 } else { 3 };
    let needed = length.div_ceil(8);
    needed < head_bytes && packets + needed <= 127
}
