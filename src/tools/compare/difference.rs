//! The ways in which two files differ.

use std::fmt;

use crate::model::{ImageInfo, Rgba, hex};

/// One thing that differs between two files. It prints as a sentence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Difference {
    /// The files hold different numbers of something.
    #[non_exhaustive]
    Count {
        /// `pictures`, `timelines`, `steps`, `tracks` or `entries`.
        of: &'static str,
        /// The number in each file.
        counts: [usize; 2],
    },
    /// A pixel differs.
    #[non_exhaustive]
    Pixel {
        /// The picture's index.
        image: usize,
        /// How far the pixel lies to the right of the anchor.
        x: i64,
        /// How far the pixel lies below the anchor.
        y: i64,
        /// The colour in each file.
        colors: [Rgba; 2],
    },
    /// The timelines have these ratios.
    Ratio([f64; 2]),
    /// The step with this index has other layers or sounds.
    Step(usize),
    /// The tracks play at these rates.
    Fps([f32; 2]),
    /// The track with this index has another name or other keyframes.
    Track(usize),
    /// The entry with this index has another name or content.
    Entry(usize),
    /// A picture has another name or delay.
    Label([ImageInfo; 2]),
}

fn label(info: &ImageInfo) -> String {
    let name = info.key.map_or("no name".into(), |key| format!("name {key}"));
    let delay = info.delay.map_or("no delay".into(), |delay| format!("{} ms", delay.as_millis()));
    format!("{name} and {delay}")
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Count { of, counts: [a, b] } => write!(f, "{a} {of} against {b}"),
            Self::Pixel { image, x, y, colors } => {
                let [a, b] =
                    colors.map(|color| if color[3] == 0 { "clear".into() } else { hex(color) });
                write!(f, "picture {image} at {x},{y} from the anchor is {a} against {b}")
            }
            Self::Ratio([a, b]) => write!(f, "ratio {a} against {b}"),
            Self::Step(index) => write!(f, "step {index} has other layers or sounds"),
            Self::Fps([a, b]) => write!(f, "{a} ticks a second against {b}"),
            Self::Track(index) => write!(f, "track {index} has another name or other keyframes"),
            Self::Entry(index) => write!(f, "entry {index} has another name or content"),
            Self::Label([a, b]) => {
                write!(f, "picture {} has {} against {}", a.index, label(a), label(b))
            }
        }
    }
}
