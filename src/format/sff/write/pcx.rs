//! The PCX encoder.

use super::runs;

const HEADER_BYTES: usize = 128;

/// A PCX file without its palette, from `planes` interleaved bytes a pixel.
pub(super) fn encode([width, height]: [u16; 2], planes: u8, pixels: &[u8]) -> Vec<u8> {
    // Maker, version, run-length coding, bits a plane.
    let mut out = vec![0x0A, 5, 1, 8];
    // The corners are inclusive, so an empty picture ends at 65,535. Then the dots an inch.
    let bounds = [0, 0, width.wrapping_sub(1), height.wrapping_sub(1), 72, 72];
    out.extend(bounds.into_iter().flat_map(u16::to_le_bytes));
    out.resize(65, 0);
    out.push(planes);
    // Bytes a row, then "colour, not grey".
    out.extend([width, 1].into_iter().flat_map(u16::to_le_bytes));
    out.resize(HEADER_BYTES, 0);

    let planes = usize::from(planes);
    let mut line = Vec::new();
    for row in pixels.chunks((usize::from(width) * planes).max(1)) {
        for plane in 0..planes {
            line.clear();
            line.extend(row.iter().skip(plane).step_by(planes));
            push_line(&line, &mut out);
        }
    }
    out
}

/// Runs stop at the end of a line, as many readers need.
fn push_line(line: &[u8], out: &mut Vec<u8>) {
    for (color, length) in runs::split(line, 63) {
        if length > 1 || color >= 0xC0 {
            out.push(0xC0 | length as u8);
        }
        out.push(color);
    }
}
