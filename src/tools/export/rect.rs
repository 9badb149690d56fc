//! Rectangles of whole pixels.

use crate::model::{Error, ErrorCode, ImageInfo, Limits, Result};

/// The right and bottom edges lie just outside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Rect {
    pub(super) left: i64,
    pub(super) top: i64,
    pub(super) right: i64,
    pub(super) bottom: i64,
}

/// No edge lies further from the anchor, so sums of edges neither overflow nor lose pixels as
/// floats. A rectangle out there is stretched back to half as far, which no limit allows.
const FURTHEST: f64 = (1_u64 << 40) as f64;

impl Rect {
    pub(super) fn new((left, top): (i64, i64), (width, height): (u32, u32)) -> Self {
        Self { left, top, right: left + i64::from(width), bottom: top + i64::from(height) }
    }

    /// The pixels that a box with fractional edges touches.
    pub(super) fn covering([left, top]: [f64; 2], [right, bottom]: [f64; 2]) -> Self {
        let start = |edge: f64| edge.floor().clamp(-FURTHEST, FURTHEST / 2.0) as i64;
        let end = |edge: f64| edge.ceil().clamp(-FURTHEST / 2.0, FURTHEST) as i64;
        Self { left: start(left), top: start(top), right: end(right), bottom: end(bottom) }
    }

    pub(super) fn of_picture(info: &ImageInfo, scale: u32) -> Self {
        let Self { left, top, right, bottom } =
            Self::new((info.left, info.top), (info.width, info.height));
        let scaled = |edge: i64| edge as f64 * f64::from(scale);
        Self::covering([left, top].map(scaled), [right, bottom].map(scaled))
    }

    /// The smallest rectangle round the pixels that are not clear.
    pub(super) fn of_visible(rgba: &[u8], width: u32) -> Self {
        let rows = (0..).zip(rgba.as_chunks::<4>().0.chunks(width.max(1) as usize));
        let spans = rows.filter_map(|(top, row)| {
            let left = row.iter().position(|pixel| pixel[3] > 0)? as i64;
            let right = row.iter().rposition(|pixel| pixel[3] > 0)? as i64 + 1;
            Some(Self { left, top, right, bottom: top + 1 })
        });
        spans.fold(Self::default(), Self::union)
    }

    /// Width and height, which stop at `u32::MAX`.
    pub(super) fn size(self) -> (u32, u32) {
        let side = |length: i64| length.clamp(0, u32::MAX.into()) as u32;
        (side(self.right - self.left), side(self.bottom - self.top))
    }

    pub(super) fn pixel_count(self) -> u64 {
        let (width, height) = self.size();
        u64::from(width) * u64::from(height)
    }

    pub(super) fn is_empty(self) -> bool {
        self.pixel_count() == 0
    }

    /// No image format has an empty picture, so one pixel in the corner of `home` stands in.
    pub(super) fn or_pixel_of(self, home: Self) -> Self {
        if self.is_empty() { Self::new((home.left, home.top), (1, 1)) } else { self }
    }

    pub(super) fn union(self, other: Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (_, true) => self,
            (true, false) => other,
            (false, false) => Self {
                left: self.left.min(other.left),
                top: self.top.min(other.top),
                right: self.right.max(other.right),
                bottom: self.bottom.max(other.bottom),
            },
        }
    }

    pub(super) fn intersection(self, other: Self) -> Self {
        let shared = Self {
            left: self.left.max(other.left),
            top: self.top.max(other.top),
            right: self.right.min(other.right),
            bottom: self.bottom.min(other.bottom),
        };
        if shared.is_empty() { Self::default() } else { shared }
    }

    /// Fails unless a canvas of this size is within the limits, and within what a PNG holds.
    pub(super) fn check(self, limits: &Limits, what: &str) -> Result<()> {
        let (width, height) = self.size();
        limits.frame_pixels(width, height).map_err(|error| error.inside(what))?;
        check_size("a picture", (width, height), i32::MAX as u32)
    }
}

pub(super) fn check_size(name: &str, (width, height): (u32, u32), longest: u32) -> Result<()> {
    if width.max(height) > longest {
        let expected = format!("at most {longest} pixels a side in {name}");
        return Err(Error::new(
            ErrorCode::Unrepresentable,
            expected,
            format!("{width} x {height}"),
        ));
    }
    Ok(())
}
