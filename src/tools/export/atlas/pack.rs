//! Packs rectangles on shelves, tallest first, and the shelves on pages.

use std::cmp::Reverse;

use crate::tools::export::rect::Rect;

/// The widths that are tried, in percent of the side of a square with no waste.
const WIDTHS: [i64; 8] = [100, 103, 106, 110, 115, 122, 130, 145];

#[derive(Default)]
pub(super) struct Packing {
    /// For each size, its page and its place there.
    pub(super) places: Vec<(usize, Rect)>,
    pub(super) pages: Vec<Rect>,
}

fn tallest_first(sizes: &[(u32, u32)]) -> Vec<usize> {
    let mut order: Vec<_> = (0..sizes.len()).collect();
    order.sort_by_key(|&index| Reverse((sizes[index].1, sizes[index].0)));
    order
}

/// Puts all on one page, `padding` apart.
pub(super) fn on_one_page(sizes: &[(u32, u32)], padding: i64) -> Packing {
    let order = tallest_first(sizes);
    let padded = |side: u32| (i64::from(side) + padding) as f64;
    let area: f64 = sizes.iter().map(|&(width, height)| padded(width) * padded(height)).sum();
    let widest = sizes.iter().map(|&(width, _)| i64::from(width)).max().unwrap_or(0);
    let tries = WIDTHS.iter().map(|percent| (area.sqrt() as i64 * percent / 100).max(widest));
    // Graphics cards limit the sides, so a squarer page beats a slightly smaller one.
    tries
        .map(|width| shelve(sizes, &order, padding, (width, i64::MAX)))
        .min_by_key(|packing| packing.pages[0].right + packing.pages[0].bottom)
        .unwrap_or_default()
}

/// Fills pages of at most `side` by `side`. What is larger than that gets a page to itself.
pub(super) fn on_pages(sizes: &[(u32, u32)], padding: i64, side: u32) -> Packing {
    let is_small = |&index: &usize| sizes[index].0.max(sizes[index].1) <= side;
    let (small, large): (Vec<_>, Vec<_>) = tallest_first(sizes).into_iter().partition(is_small);
    let mut packing = shelve(sizes, &small, padding, (side.into(), side.into()));
    packing.pages.retain(|page| !page.is_empty());
    for index in large {
        packing.places[index] = (packing.pages.len(), Rect::new((0, 0), sizes[index]));
        packing.pages.push(packing.places[index].1);
    }
    packing
}

fn shelve(
    sizes: &[(u32, u32)],
    order: &[usize],
    padding: i64,
    (width, height): (i64, i64),
) -> Packing {
    let (mut places, mut pages) = (vec![(0, Rect::default()); sizes.len()], Vec::new());
    let (mut page, mut shelf_top, mut next_column) = (Rect::default(), 0, 0);
    // What is free below the last rectangle, down to the shelf's floor.
    let mut below = Rect::default();
    for &index in order {
        let mut place = Rect::new((below.left, below.top), sizes[index]);
        if place.right > below.right || place.bottom > below.bottom {
            if next_column + i64::from(sizes[index].0) > width {
                (shelf_top, next_column) = (page.bottom + padding, 0);
            }
            if shelf_top + i64::from(sizes[index].1) > height {
                pages.push(std::mem::take(&mut page));
                shelf_top = 0;
            }
            place = Rect::new((next_column, shelf_top), sizes[index]);
            next_column = place.right + padding;
            page = page.union(place);
            below = Rect { bottom: page.bottom, ..place };
        }
        below.top = place.bottom + padding;
        places[index] = (pages.len(), place);
    }
    pages.push(page);
    Packing { places, pages }
}
