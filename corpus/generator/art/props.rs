//! A spinning coin and a tree in the wind.

use super::*;
use crate::picture::Picture;

/// One of eight frames of half a turn, over a translucent shadow.
pub fn coin(frame: usize) -> Picture {
    let turns = frame as f32 / 16.0;
    let (facing, edge) = (wave(turns + 0.25), wave(turns) * 1.5);
    let radius = (facing.abs() * 10.0).max(1.2);
    let (x, y) = (16.0 - edge * facing.signum(), 14.0 - wave(turns) * 2.0);

    let mut coin = Picture::clear(32, 32);
    coin.ellipse([16.0, 29.0], [radius * 0.6 + 3.0, 2.0], INK, 80);
    coin.outlined(BROWN, |part| {
        for center in [32.0 - x, 16.0] {
            part.ellipse([center, y], [radius, 10.0], GOLD_DARK, 255);
        }
        part.ellipse([x, y], [radius, 10.0], CREAM, 255);
        part.ellipse([x + 0.4, y + 0.5], [radius - 0.5, 9.5], YELLOW, 255);
        part.ellipse([x, y], [radius * 0.75, 7.5], GOLD_DARK, 255);
        part.ellipse([x + 0.4, y + 0.5], [radius * 0.75 - 0.5, 7.0], ORANGE, 255);
        part.paint(|column, row| {
            let across = (column as f32 + 0.5 - x) / (radius * 0.45);
            let down = (row as f32 + 0.5 - y) / 5.5;
            let color = if across < 0.0 { CREAM } else { YELLOW };
            (across.abs() + down.abs() <= 1.0).then_some((color, 255))
        });
    });
    coin
}

/// One of four frames.
pub fn tree(frame: usize) -> Picture {
    let sway = wave(frame as f32 / 4.0) * 1.2;
    let mut tree = Picture::clear(48, 56);
    tree.outlined(INK, |part| {
        part.rect([21, 28, 6, 22], BARK);
        part.rect([19, 49, 10, 2], BARK);
        part.rect([25, 28, 2, 22], BROWN);
        part.line([21, 38], [15, 31], 2, BARK);
    });
    tree.outlined(INK, |part| {
        for (x, y, radius) in
            [(24.0, 13.0, 11.0), (13.0, 23.0, 9.5), (35.0, 23.0, 9.5), (24.0, 26.0, 9.0)]
        {
            let x = x + sway * (40.0 - y) / 20.0;
            part.ellipse([x, y], [radius; 2], LEAF_DARK, 255);
            part.ellipse([x - 1.0, y - 1.5], [radius - 2.0; 2], LEAF, 255);
            part.ellipse([x - 2.5, y - 4.0], [radius * 0.45, radius * 0.3], LEAF_LIGHT, 255);
        }
        for (x, y) in [(28, 10), (10, 24), (36, 24), (23, 28), (17, 13)] {
            let x = x + sway.round() as i32;
            part.rect([x, y, 3, 3], RED);
            part.rect([x, y, 1, 1], CREAM);
        }
    });
    tree
}

/// At the alpha that readers give an SHD file.
pub fn tree_shadow(frame: usize) -> Picture {
    let mut shadow = Picture::clear(48, 56);
    shadow.ellipse([26.0 + wave(frame as f32 / 4.0), 51.0], [18.0, 4.5], BLACK, 153);
    shadow
}
