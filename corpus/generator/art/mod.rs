//! The pictures, and the palette that they share.

mod effects;
mod fighter;
mod props;
mod robot;

pub use effects::{flame, glow, ring, smoke, star};
pub use fighter::{AXIS, Fighter, gold_palette};
pub use props::{coin, tree, tree_shadow};
pub use robot::{FEET, portrait, standing, walking};
use spritenom::Palette;

/// Names each colour's index. Index 0 is clear.
macro_rules! colors {
    ($($name:ident = $rgb:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Index { Clear, $($name,)* }
        $(pub const $name: u8 = Index::$name as u8;)*
        const COLORS: &[u32] = &[Index::Clear as u32, $($rgb,)*];
    };
}

colors! {
    INK = 0x1C1A33, WHITE = 0xFFFFFF, BLACK = 0x000000,
    SHELL_DARK = 0x2F5BA8, SHELL = 0x4A90E2, SHELL_LIGHT = 0x9CCBFF,
    STEEL_DARK = 0x5A6480, STEEL = 0xAAB4C8, SCREEN = 0x16304A, CYAN = 0x6FF7E8,
    RED = 0xE8403A, ORANGE = 0xFF8A24, YELLOW = 0xFFD83D, CREAM = 0xFFF6C0,
    GOLD_DARK = 0xC8801A, BROWN = 0x5E3A1E, BARK = 0x96602F,
    LEAF_DARK = 0x25683F, LEAF = 0x3F9E4A, LEAF_LIGHT = 0x86D15C, VIOLET = 0xA77BFF,
}

pub fn palette() -> Palette {
    recolored(&[])
}

/// The palette of the robot's twin.
pub fn red_palette() -> Palette {
    recolored(&[
        (SHELL_DARK, 0xA12A3A),
        (SHELL, 0xE5504A),
        (SHELL_LIGHT, 0xFFB09A),
        (CYAN, 0xFFE45C),
    ])
}

fn recolored(changes: &[(u8, u32)]) -> Palette {
    let colors = COLORS.iter().zip(0..).map(|(&usual, index)| {
        let change = changes.iter().find(|&&(changed, _)| changed == index);
        let [_, r, g, b] = change.map_or(usual, |&(_, rgb)| rgb).to_be_bytes();
        [r, g, b, if index == 0 { 0 } else { 255 }]
    });
    colors.collect()
}

/// Close to the sine of `turns` whole turns. The library's sine may differ between platforms.
pub fn wave(turns: f32) -> f32 {
    let phase = turns.rem_euclid(1.0) * 2.0 - 1.0;
    let parabola = -4.0 * phase * (1.0 - phase.abs());
    parabola * (0.775 + 0.225 * parabola.abs())
}
