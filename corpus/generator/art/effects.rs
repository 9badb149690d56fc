//! Fire, light and smoke, which need alpha.

use super::*;
use crate::picture::{Picture, distance};

/// One of six frames of a camp fire.
pub fn flame(frame: usize) -> Picture {
    let turns = frame as f32 / 6.0;
    let mut fire = Picture::clear(28, 36);
    for (radius, alpha) in [(13.0, 32), (10.5, 64)] {
        fire.ellipse([14.0, 22.0], [radius; 2], ORANGE, alpha);
    }
    for (height, width, color) in
        [(27.0, 9.0, RED), (21.0, 6.8, ORANGE), (15.0, 4.6, YELLOW), (8.0, 2.6, CREAM)]
    {
        let height = height * (1.0 + 0.08 * wave(turns * 2.0));
        fire.paint(|x, y| {
            let up = (30.5 - y as f32) / height;
            let middle = 14.0 + wave(up * height / 24.0 - turns) * up * width / 3.5;
            let half_width = width * 2.2 * up.abs().sqrt() * (1.0 - up);
            (up > 0.0 && (x as f32 + 0.5 - middle).abs() < half_width).then_some((color, 255))
        });
    }
    let rise = frame as i32 * 2;
    fire.rect([5 + frame as i32 % 2, 13 - rise, 1, 2], YELLOW);
    fire.rect([22 - frame as i32 % 2, 14 - (rise + 6) % 12, 1, 1], ORANGE);
    fire.outlined(INK, |log| log.line([6, 29], [20, 32], 3, BROWN));
    fire.outlined(INK, |log| log.line([5, 32], [20, 29], 3, BARK));
    fire
}

/// A soft ball of light, 32 pixels a side like the others below.
pub fn glow() -> Picture {
    let mut glow = Picture::clear(32, 32);
    glow.paint(|x, y| {
        let strength = (1.0 - distance([x, y], [16.0; 2], [15.0; 2])).max(0.0);
        Some((if strength > 0.67 { WHITE } else { CYAN }, (strength * 8.0).round() as u8 * 31))
    });
    glow
}

pub fn star() -> Picture {
    let mut star = Picture::clear(32, 32);
    star.paint(|x, y| {
        let [x, y] = [x, y].map(|at| ((at as f32 - 15.5).abs() / 22.0).sqrt());
        let bands =
            [(0.65, WHITE, 255), (0.85, CREAM, 255), (1.0, YELLOW, 255), (1.12, ORANGE, 96)];
        bands.into_iter().find(|band| x + y < band.0).map(|(_, color, alpha)| (color, alpha))
    });
    star
}

pub fn ring() -> Picture {
    let mut ring = Picture::clear(32, 32);
    ring.paint(|x, y| {
        let off = (distance([x, y], [16.0; 2], [1.0; 2]) - 13.0).abs();
        [(0.8, 255), (1.8, 112)].into_iter().find(|band| off < band.0).map(|band| (VIOLET, band.1))
    });
    ring
}

/// All black, so that even a lossy encoder keeps it exactly.
pub fn smoke() -> Picture {
    let mut smoke = Picture::clear(32, 32);
    for (shrink, alpha) in [(0.0, 72), (2.0, 136)] {
        for (x, y, radius) in
            [(9.0, 19.0, 7.0), (17.0, 13.0, 9.0), (23.0, 20.0, 7.0), (16.0, 21.0, 7.0)]
        {
            smoke.ellipse([x, y], [radius - shrink; 2], BLACK, alpha);
        }
    }
    smoke
}
