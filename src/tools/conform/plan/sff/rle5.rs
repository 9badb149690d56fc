//! The packets of RLE5.

use crate::tools::conform::plan::{Editor, Layout, take};

/// One run of up to 256 pixels, and up to 127 short ones.
#[derive(Clone)]
pub(super) struct Group {
    pub(super) count: u16,
    /// Without one, the colour is 0.
    pub(super) color: Option<u8>,
    /// Each a count of up to 8, and a colour.
    pub(super) short_runs: Vec<(u8, u8)>,
}

impl Group {
    pub(super) fn run(count: u16, color: u8) -> Self {
        Self { count, color: Some(color), short_runs: Vec::new() }
    }

    pub(super) fn simplify(editor: &mut Editor, group: &mut Self) {
        editor.list(&mut group.short_runs, |editor, (count, color)| {
            editor.number(count, 1);
            editor.number(color, 1);
        });
        editor.number(&mut group.count, 1);
        editor.set(&mut group.color, Some(1));
    }
}

pub(super) fn encode(pixels: &[u8]) -> Vec<Group> {
    let runs = pixels.chunk_by(u8::eq).flat_map(|run| run.chunks(128));
    runs.map(|run| Group::run(run.len() as u16, run[0])).collect()
}

/// As many groups as there are, up to the one that reaches pixel `count`.
pub(super) fn parse(mut bytes: &[u8], count: usize) -> Vec<Group> {
    let mut filled = 0;
    let groups = std::iter::from_fn(|| {
        let [run, head] =
            take::<2>(&mut bytes).filter(|_| filled < count).map(|it| (it as u16).to_le_bytes())?;
        let color = if head < 0x80 { None } else { Some(take::<1>(&mut bytes)? as u8 & 31) };
        let short = bytes.split_off(..usize::from(head & 0x7F).min(bytes.len()))?;
        let short_runs = short.iter().map(|byte| ((byte >> 5) + 1, byte & 31)).collect();
        let group = Group { count: u16::from(run) + 1, color, short_runs };
        filled += pixel_count(std::slice::from_ref(&group));
        Some(group)
    });
    groups.collect()
}

pub(super) fn pixel_count(groups: &[Group]) -> usize {
    let short = groups.iter().flat_map(|group| &group.short_runs).map(|run| usize::from(run.0));
    groups.iter().map(|group| usize::from(group.count)).chain(short).sum()
}

/// Writes the groups, and fills up to `count` pixels.
pub(super) fn write(groups: &[Group], count: usize, out: &mut Layout) -> Vec<u8> {
    let (mut pixels, filler) = (Vec::new(), encode(&vec![1; count - pixel_count(groups)]));
    for Group { count, color, short_runs } in groups.iter().chain(&filler) {
        let (at, more, shown) = (pixels.len(), short_runs.len(), color.unwrap_or(0));
        out.uses_if(color.is_none(), "rle5-zero-run");
        out.uses_if(*count > 128, "rle5-long-run");
        out.uses_if(more > 0, "rle5-short-runs");
        out.uses_if(more > 63, "rle5-many-short-runs");
        out.line(
            &[(count - 1) as u8, u8::from(color.is_some()) << 7 | more as u8],
            format_args!("  pixel {at}: run of {count}, colour {shown}, then {more} short runs"),
        );
        out.raw(color.as_slice());
        pixels.resize(at + usize::from(*count), shown);
        for &(count, color) in short_runs {
            let at = pixels.len();
            out.uses_if(count > 4, "rle5-long-short-run");
            let meaning = format_args!("  pixel {at}: short run of {count}, colour {color}");
            out.line(&[(count - 1) << 5 | color], meaning);
            pixels.resize(at + usize::from(count), color);
        }
    }
    let last = filler.last().or(groups.last());
    out.uses_if(last.is_some_and(|group| !group.short_runs.is_empty()), "rle5-ends-in-short-run");
    pixels
}
