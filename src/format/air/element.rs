//! One line of an action: a sprite, and how it is shown.

use std::fmt;

use crate::model::SpriteKey;

/// A sprite, how long and how it is shown, and its boxes. Numbers are as the file has them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Element<'a> {
    /// The sprite's group.
    pub group: i32,
    /// The sprite's number.
    pub number: i32,
    /// How far the sprite's axis lies in front of the character's.
    pub x: i32,
    /// How far the sprite's axis lies below the character's.
    pub y: i32,
    /// How many sixtieths of a second it shows for. -1 is for good, and less is as 0.
    pub ticks: i32,
    /// Whether the sprite is mirrored left to right about its axis. The offset and boxes are not.
    pub flips_x: bool,
    /// Whether the sprite is mirrored top to bottom.
    pub flips_y: bool,
    /// How the sprite mixes with what is behind it.
    pub blend: Blend,
    /// How much wider the sprite is drawn, about its axis.
    pub x_scale: f32,
    /// How much taller the sprite is drawn.
    pub y_scale: f32,
    /// Degrees anticlockwise about the sprite's axis, after flipping and scaling.
    pub angle: f32,
    /// Which values move to this element's during the element before it.
    pub interpolation: Interpolation,
    /// The boxes that hit: `Clsn1`.
    pub attack_boxes: &'a [CollisionBox],
    /// The boxes that can be hit: `Clsn2`.
    pub body_boxes: &'a [CollisionBox],
}

impl Element<'_> {
    /// The sprite's name in the SFF, or `None` for a blank that is meant.
    pub fn sprite(&self) -> Option<SpriteKey> {
        (self.group != -1 && self.number != -1)
            .then(|| SpriteKey::new(self.group as u16, self.number as u16))
    }

    /// The flips as AIR writes them: `""`, `"H"`, `"V"` or `"HV"`.
    pub(crate) fn flip_letters(&self) -> &'static str {
        ["", "H", "V", "HV"][usize::from(self.flips_x) + 2 * usize::from(self.flips_y)]
    }
}

/// How a sprite mixes with the background. Weights are 256ths. It prints as AIR writes it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Blend {
    /// The sprite covers the background.
    #[default]
    Normal,
    /// `A`, `A1` or `AS`s`D`d: the sum of the two.
    Add {
        /// The sprite's weight.
        source: u16,
        /// The background's weight.
        destination: u16,
    },
    /// `S` or `SS`s`D`d: the background less the sprite.
    Subtract {
        /// The sprite's weight.
        source: u16,
        /// The background's weight.
        destination: u16,
    },
    /// Ikemen's `SA` or `SAS`s`D`d: the sprite is subtracted in grey, then added in colour.
    SubtractThenAdd {
        /// The weight of what is added.
        source: u16,
        /// The weight of what is subtracted.
        destination: u16,
    },
}

impl fmt::Display for Blend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (letters, source, destination) = match *self {
            Self::Normal => return Ok(()),
            Self::Add { source: 256, destination: 128 } => return f.write_str("A1"),
            Self::Add { source, destination } => ("A", source, destination),
            Self::Subtract { source, destination } => ("S", source, destination),
            Self::SubtractThenAdd { source, destination } => ("SA", source, destination),
        };
        match (source, destination) {
            (256, 256) => f.write_str(letters),
            _ => write!(f, "{letters}S{source}D{destination}"),
        }
    }
}

/// The `Interpolate` lines before an element.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Interpolation {
    /// The offset moves.
    pub offset: bool,
    /// The blend's weights move.
    pub blend: bool,
    /// Both scales move.
    pub scale: bool,
    /// The angle moves.
    pub angle: bool,
}

/// A rectangle measured from the character's axis, with x forwards and y down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct CollisionBox {
    /// The left edge, which is never beyond the right.
    pub left: i32,
    /// The top edge, which is never below the bottom.
    pub top: i32,
    /// The right edge.
    pub right: i32,
    /// The bottom edge.
    pub bottom: i32,
}

impl CollisionBox {
    /// Left, top, right and bottom.
    pub fn edges(&self) -> [i32; 4] {
        [self.left, self.top, self.right, self.bottom]
    }
}
