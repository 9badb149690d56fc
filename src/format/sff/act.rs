//! Whether an ACT palette suits the character that it is put on.

use std::collections::HashMap;

use crate::model::{Palette, WarningCode};

/// What is odd about `act` on the picture with these indices.
pub(super) fn judge(act: &Palette, indices: &[u8]) -> Option<WarningCode> {
    let mut counts = [0_u64; 256];
    indices.iter().for_each(|&index| counts[usize::from(index)] += 1);
    counts[0] = 0;
    let visible: u64 = counts.iter().sum();
    // Whether one colour covers this many tenths of the picture.
    let covers = |tenths: u64, color_of: &dyn Fn(usize) -> [u8; 3]| {
        let mut areas = HashMap::<_, u64>::new();
        (0..256).for_each(|index| *areas.entry(color_of(index)).or_default() += counts[index]);
        areas.into_values().any(|area| area * 10 >= visible * tenths)
    };
    let rgb = |index: usize| {
        let [red, green, blue, _] = act.table()[index];
        [red, green, blue]
    };
    // A picture that is mostly one index is one colour in any palette.
    if !covers(9, &rgb) || covers(7, &|index| [index as u8; 3]) {
        return None;
    }
    let fits_reversed = !covers(7, &|index| rgb(255 - index));
    Some(if fits_reversed { WarningCode::ActReversed } else { WarningCode::ActOneColor })
}
