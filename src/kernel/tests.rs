//! The kernels that are not public, and so have no fuzz target of their own, against plain loops.

use fastrand::Rng;

use super::Kernels;

/// After each packet, the bytes read and the pixels made.
fn pcx_progress(src: &[u8]) -> Vec<(usize, u64)> {
    let (mut progress, mut rest, mut pixels) = (vec![(0, 0)], src, 0);
    loop {
        (pixels, rest) = match rest {
            [count @ 0xC0..=0xFF, _, rest @ ..] => (pixels + u64::from(count - 0xC0), rest),
            [0..0xC0, rest @ ..] => (pixels + 1, rest),
            _ => return progress,
        };
        progress.push((src.len() - rest.len(), pixels));
    }
}

#[test]
fn pcx_len_stops_after_the_packet_that_fills_the_picture() {
    let mut random = Rng::with_seed(1);
    for len in (0..260).chain([1500; 6]) {
        let marked_in_four = random.u8(..=4);
        let src: Vec<_> = (0..len)
            .map(|_| random.u8(..) | if random.u8(..4) < marked_in_four { 0xC0 } else { 0 })
            .collect();
        let progress = pcx_progress(&src);
        for pixels in progress.iter().flat_map(|&(_, made)| [made, made + 1]) {
            let expected = progress.iter().find(|step| step.1 >= pixels).map(|step| step.0);
            for kernels in Kernels::available() {
                assert_eq!(kernels.pcx_len(&src, pixels), expected, "{pixels} from {src:x?}");
            }
        }
    }
}

#[test]
fn any_beyond_sees_only_drawn_pixels() {
    let mut random = Rng::with_seed(2);
    for _ in 0..2000 {
        let len = random.usize(..150);
        let indices: Vec<_> = (0..len).map(|_| random.u8(..200)).collect();
        let alpha: Vec<_> = (0..len).map(|_| [0, 255][random.usize(..2)]).collect();
        let colors = random.usize(190..=200) + 56 * usize::from(random.u8(..8) == 0);
        let mut beyond = (0..len).filter(|&at| usize::from(indices[at]) >= colors);
        let expected = [beyond.clone().count() > 0, beyond.any(|at| alpha[at] != 0)];
        for kernels in Kernels::available() {
            let found = [None, Some(&alpha[..])].map(|of| kernels.any_beyond(&indices, of, colors));
            assert_eq!(found, expected, "{colors} colours, {indices:?}, {alpha:?}");
        }
    }
}

#[test]
fn split_pairs_deals_in_turn() {
    let pairs: Vec<u8> = (0..=255).collect();
    for kernels in Kernels::available() {
        for len in 0..=128 {
            let (mut first, mut second) = (vec![7; len], vec![7; len]);
            kernels.split_pairs(&pairs[..2 * len], &mut first, &mut second);
            let dealt: Vec<_> = first.into_iter().zip(second).flat_map(<[u8; 2]>::from).collect();
            assert_eq!(dealt, pairs[..2 * len]);
        }
    }
}

/// A row as PNG's specification gives it, a byte at a time.
fn plain_png_row(filter: u8, row: &[u8], above: Option<&[u8]>, pixel_len: usize) -> Vec<u8> {
    let mut out: Vec<u8> = Vec::new();
    for (at, byte) in row.iter().enumerate() {
        let up = |at: usize| above.map_or(0, |above| i32::from(above[at]));
        let before = at.checked_sub(pixel_len);
        let [a, b, c] = [before.map_or(0, |at| out[at].into()), up(at), before.map_or(0, up)];
        let nearest = [a, b, c].into_iter().min_by_key(|it| (a + b - c - it).abs()).unwrap();
        out.push(byte.wrapping_add([0, a, b, (a + b) / 2, nearest][usize::from(filter)] as u8));
    }
    out
}

#[test]
fn png_rows_are_as_the_specification_says() {
    let mut random = Rng::with_seed(3);
    for round in 0..600 {
        // Small numbers make ties.
        let (len, most) = (12 * random.usize(1..20), [3, 9, 255][round % 3]);
        let [row, above] =
            [(); 2].map(|()| (0..len).map(|_| random.u8(..=most)).collect::<Vec<_>>());
        let (above, mut out) = (Some(&above[..]).filter(|_| round % 7 > 0), vec![0; len]);
        for kernels in Kernels::available() {
            for filter in 0..5 {
                kernels.png_row::<3>(filter, &row, above, &mut out).unwrap();
                assert_eq!(out, plain_png_row(filter, &row, above, 3), "filter {filter}");
                kernels.png_row::<4>(filter, &row, above, &mut out).unwrap();
                assert_eq!(out, plain_png_row(filter, &row, above, 4), "filter {filter}");
            }
            assert!(kernels.png_row::<4>(5, &row, above, &mut out).is_err());
        }
    }
}
