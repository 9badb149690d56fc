//! The runs of an ASF frame.

use super::{
    Fault,
    cursor::{Input, Planes},
};

/// Fills a frame's two planes from ASF runs, and returns how many pixels the runs covered.
///
/// A run is a count and an alpha, then that many indices unless the alpha is 0. Skipped and
/// uncovered pixels get index 0 and alpha 0. A run past the last pixel needs only the indices
/// that land inside the frame.
///
/// # Errors
/// [`Fault::Short`] if the data ends inside a run.
///
/// ```
/// let (mut indices, mut alpha) = ([9; 4], [9; 4]);
/// let covered = spritenom::reference::asf_runs(&[1, 0, 2, 128, 5, 6], &mut indices, &mut alpha)?;
/// assert_eq!((covered, indices, alpha), (3, [0, 5, 6, 0], [0, 128, 128, 0]));
/// # Ok::<(), spritenom::reference::Fault>(())
/// ```
pub fn asf_runs(src: &[u8], indices: &mut [u8], alpha: &mut [u8]) -> Result<usize, Fault> {
    let (mut input, mut frame) = (Input(src), Planes::cleared(indices, alpha));
    while !frame.is_full() && !input.is_empty() {
        let count = usize::from(input.byte()?);
        match input.byte()? {
            0 => frame.skip(count),
            opacity => {
                for _ in 0..frame.clip(count) {
                    frame.put(input.byte()?, opacity);
                }
            }
        }
    }
    Ok(frame.covered())
}
