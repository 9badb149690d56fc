//! One packet of each codec that skips some pixels and spells out the others.

use ::arbitrary::{Result, Unstructured};

use super::draft::{Draft, length};

pub(super) fn asf(u: &mut Unstructured, draft: &mut Draft) -> Result<()> {
    // Soft edges are rows of one-pixel spans, which a decoder may draw together.
    if u.int_in_range(0..=7)? == 7 {
        let [alpha, index]: [u8; 2] = u.arbitrary()?;
        for step in 0..length(u, 1, 40)? as u8 {
            draft.push(&[1, alpha.wrapping_add(step).max(1), index.wrapping_sub(step)], 1);
        }
    }
    let count = length(u, 0, 255)?;
    let any = u.arbitrary()?;
    let alpha = *u.choose(&[255, 0, any])?;
    draft.push(&[count as u8, alpha], count);
    draft.push_payload(u, if alpha == 0 { 0 } else { count })
}

pub(super) fn mpc(u: &mut Unstructured, draft: &mut Draft) -> Result<()> {
    let drawn = byte_control(u, draft)?;
    draft.push_payload(u, drawn)
}

pub(super) fn shd(u: &mut Unstructured, draft: &mut Draft) -> Result<()> {
    byte_control(u, draft).map(drop)
}

/// Returns how many pixels the control draws.
fn byte_control(u: &mut Unstructured, draft: &mut Draft) -> Result<usize> {
    if u.arbitrary()? {
        let skipped = length(u, 1, 127)?;
        draft.push(&[0x80 + skipped as u8], skipped);
        return Ok(0);
    }
    let drawn = length(u, 0, 128)?;
    draft.push(&[drawn as u8], drawn);
    Ok(drawn)
}

pub(super) fn mpc_word(u: &mut Unstructured, draft: &mut Draft) -> Result<()> {
    let (base, longest, pixel_bytes) = match u.int_in_range(0..=63)? {
        0..=23 => (0, 255, 1),
        24..=43 => (0x4000, 255, 2),
        44..=62 => (0x8000, 300, 0),
        _ => (0x8000, 0x7FFF, 0),
    };
    let count = length(u, 0, longest)?;
    draft.push(&u16::to_le_bytes(base + count as u16), count);
    draft.push_payload(u, count * pixel_bytes)
}

/// Skips and copies in turn, so that a stream may end after either.
pub(super) fn mif_delta() -> impl FnMut(&mut Unstructured, &mut Draft) -> Result<()> {
    let mut copying = true;
    move |u, draft| {
        copying = !copying;
        let count = length(u, 0, 200)?;
        draft.push(&(count as u32).to_le_bytes(), count);
        draft.push_payload(u, if copying { count } else { 0 })
    }
}
