//! Packs rectangles on shelves, tallest first.

use std::cmp::Reverse;

use crate::tools::export::rect::Rect;

/// The widths that are tried, in percent of the side of a square with no waste.
const WIDTHS: [i64; 8] = [100, 103, 106, 110, 115, 122, 130, 145];

/// Gives each size its place, `padding` from the others, and the page that holds them all.
pub(super) fn pack(sizes: &[(u32, u32)], padding: i64) -> (Vec<Rect>, Rect) {
    let mut order: Vec<_> = (0..sizes.len()).collect();
    order.sort_by_key(|&index| Reverse((sizes[index].1, sizes[index].0)));
    let padded = |side: u32| (i64::from(side) + padding) as f64;
    let area: f64 = sizes.iter().map(|&(width, height)| padded(width) * padded(height)).sum();
    let widest = sizes.iter().map(|&(width, _)| i64::from(width)).max().unwrap_or(0);
    let tries = WIDTHS.iter().map(|percent| (area.sqrt() as i64 * percent / 100).max(widest));
    // Graphics cards limit the sides, so a squarer page beats a slightly smaller one.
    tries
        .map(|width| shelve(sizes, &order, padding, width))
        .min_by_key(|(_, page)| page.right + page.bottom)
        .unwrap_or_default()
}

fn shelve(sizes: &[(u32, u32)], order: &[usize], padding: i64, width: i64) -> (Vec<Rect>, Rect) {
    let (mut places, mut page) = (vec![Rect::default(); sizes.len()], Rect::default());
    let (mut shelf_top, mut next_column) = (0, 0);
    // What is free below the last rectangle, down to the shelf's floor.
    let mut below = Rect::default();
    for &index in order {
        let mut place = Rect::new((below.left, below.top), sizes[index]);
        if place.right > below.right || place.bottom > below.bottom {
            if next_column + i64::from(sizes[index].0) > width {
                (shelf_top, next_column) = (page.bottom + padding, 0);
            }
            place = Rect::new((next_column, shelf_top), sizes[index]);
            next_column = place.right + padding;
            page = page.union(place);
            below = Rect { bottom: page.bottom, ..place };
        }
        below.top = place.bottom + padding;
        places[index] = place;
    }
    (places, page)
}
