//! The runs of MPC frames, in both codings, and of their shadows.

use super::{
    Fault,
    cursor::{Input, Output, Planes},
};

const SHADOW_ALPHA: u8 = 153;

/// Fills a frame's two planes from MPC byte runs, and returns how many pixels the runs covered.
///
/// A control up to 128 is that many opaque indices; a larger one skips 128 fewer pixels than its
/// value. Clipping and uncovered pixels are as in [`asf_runs`](super::asf_runs).
///
/// # Errors
/// [`Fault::Short`] if the data ends inside a run.
///
/// ```
/// let (mut indices, mut alpha) = ([9; 3], [9; 3]);
/// let covered = spritenom::reference::mpc_runs(&[0x81, 2, 5, 6], &mut indices, &mut alpha)?;
/// assert_eq!((covered, indices, alpha), (3, [0, 5, 6], [0, 255, 255]));
/// # Ok::<(), spritenom::reference::Fault>(())
/// ```
pub fn mpc_runs(src: &[u8], indices: &mut [u8], alpha: &mut [u8]) -> Result<usize, Fault> {
    let (mut input, mut frame) = (Input(src), Planes::cleared(indices, alpha));
    while !frame.is_full() && !input.is_empty() {
        let control = usize::from(input.byte()?);
        if control > 0x80 {
            frame.skip(control - 0x80);
        } else {
            for _ in 0..frame.clip(control) {
                frame.put(input.byte()?, 255);
            }
        }
    }
    Ok(frame.covered())
}

/// Fills a frame's two planes from MPC word runs, and returns how many pixels the runs covered.
///
/// A 16-bit control skips pixels (`0x8000 + n`), or is followed by up to 255 opaque indices (`n`)
/// or pairs of alpha and index (`0x4000 + n`). A pair of alpha 0 keeps its index. Clipping and
/// uncovered pixels are as in [`asf_runs`](super::asf_runs).
///
/// # Errors
/// [`Fault::Short`] if the data ends inside a run, and [`Fault::BadPacket`] for any other control.
///
/// ```
/// let (mut indices, mut alpha) = ([9; 2], [9; 2]);
/// spritenom::reference::mpc_word_runs(&[1, 0x80, 1, 0x40, 64, 5], &mut indices, &mut alpha)?;
/// assert_eq!((indices, alpha), ([0, 5], [0, 64]));
/// # Ok::<(), spritenom::reference::Fault>(())
/// ```
pub fn mpc_word_runs(src: &[u8], indices: &mut [u8], alpha: &mut [u8]) -> Result<usize, Fault> {
    let (mut input, mut frame) = (Input(src), Planes::cleared(indices, alpha));
    while !frame.is_full() && !input.is_empty() {
        let control = usize::from(u16::from_le_bytes([input.byte()?, input.byte()?]));
        match control {
            0x0000..=0x00FF => {
                for _ in 0..frame.clip(control) {
                    frame.put(input.byte()?, 255);
                }
            }
            0x4000..=0x40FF => {
                for _ in 0..frame.clip(control - 0x4000) {
                    let opacity = input.byte()?;
                    frame.put(input.byte()?, opacity);
                }
            }
            0x8000.. => frame.skip(control - 0x8000),
            _ => return Err(Fault::BadPacket),
        }
    }
    Ok(frame.covered())
}

/// Fills a shadow's alpha plane from SHD runs, and returns how many pixels the runs covered.
///
/// These are MPC byte runs without the indices. Shadow pixels get alpha 153, and all others 0.
///
/// # Errors
/// None, as a run is a single byte. The result has the type of [`mpc_runs`] so that callers can
/// treat them alike.
///
/// ```
/// let mut alpha = [9; 4];
/// let covered = spritenom::reference::shd_runs(&[0x81, 2], &mut alpha)?;
/// assert_eq!((covered, alpha), (3, [0, 153, 153, 0]));
/// # Ok::<(), spritenom::reference::Fault>(())
/// ```
pub fn shd_runs(src: &[u8], alpha: &mut [u8]) -> Result<usize, Fault> {
    alpha.fill(0);
    let (mut input, mut output) = (Input(src), Output::new(alpha));
    while !output.is_full() && !input.is_empty() {
        let control = usize::from(input.byte()?);
        if control > 0x80 {
            output.repeat(0, control - 0x80);
        } else {
            output.repeat(SHADOW_ALPHA, control);
        }
    }
    Ok(output.filled())
}
