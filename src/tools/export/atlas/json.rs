//! TexturePacker's "JSON (Hash)" layout.

use std::{
    collections::{BTreeMap, HashSet},
    io::{self, Write},
    path::Path,
};

use serde::{Serialize, Serializer};

use super::{
    Cut,
    actions::{Listed, Step, Table},
};
use crate::{
    model::Result,
    tools::export::{Exporter, rect::Rect, scene::Shot},
};

pub(super) struct Layout<'a> {
    pub(super) png_name: &'a str,
    pub(super) page: Rect,
    /// These two have one entry a frame.
    pub(super) shots: &'a [Shot],
    pub(super) cuts: &'a [Cut],
    /// One entry a tile.
    pub(super) places: &'a [Rect],
    pub(super) actions: &'a [Listed<'a>],
    /// The frame that the actions' blanks show.
    pub(super) blank: Option<usize>,
}

#[derive(Serialize)]
struct Document<'a> {
    #[serde(serialize_with = "in_order")]
    frames: Vec<(&'a str, Frame)>,
    #[serde(serialize_with = "in_order")]
    animations: Vec<(String, Vec<&'a str>)>,
    #[serde(serialize_with = "in_order", skip_serializing_if = "Vec::is_empty")]
    actions: Vec<(String, Table<'a>)>,
    meta: Meta<'a>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Frame {
    frame: Place,
    rotated: bool,
    trimmed: bool,
    sprite_source_size: Place,
    source_size: Size,
    /// The same point twice: importers know it by one name or the other.
    pivot: Point,
    anchor: Point,
    /// In milliseconds.
    duration: u128,
}

#[derive(Serialize)]
struct Meta<'a> {
    app: &'static str,
    version: &'static str,
    image: &'a str,
    format: &'static str,
    size: Size,
    scale: &'static str,
}

#[derive(Serialize)]
struct Place {
    x: i64,
    y: i64,
    w: u32,
    h: u32,
}

#[derive(Serialize)]
struct Size {
    w: u32,
    h: u32,
}

#[derive(Clone, Copy, Serialize)]
struct Point {
    x: f64,
    y: f64,
}

fn place(rect: Rect) -> Place {
    Place { x: rect.left, y: rect.top, w: rect.size().0, h: rect.size().1 }
}

fn size(rect: Rect) -> Size {
    Size { w: rect.size().0, h: rect.size().1 }
}

fn in_order<S: Serializer>(
    pairs: &[(impl Serialize, impl Serialize)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(key, value)| (key, value)))
}

impl Layout<'_> {
    pub(super) fn write(&self, exporter: &Exporter<'_>, mut out: impl Write) -> Result<()> {
        let names = self.names();
        let named = |frames: Vec<usize>| frames.into_iter().map(|at| &*names[at]).collect();
        let name_of = |step: &Step<'_>| step.frame.or(self.blank).map_or("", |at| &*names[at]);
        let played =
            |action: &Listed<'_>| (action.name(), action.steps.iter().map(name_of).collect());
        let animations = self.animations(exporter).into_iter();
        let animations = animations.map(|(name, frames)| (name, named(frames)));
        let document = Document {
            frames: names.iter().map(String::as_str).zip(self.frames()).collect(),
            animations: animations.chain(self.actions.iter().map(played)).collect(),
            actions: self
                .actions
                .iter()
                .map(|it| (it.name(), it.table(exporter, name_of)))
                .collect(),
            meta: Meta {
                app: env!("CARGO_PKG_NAME"),
                version: env!("CARGO_PKG_VERSION"),
                image: self.png_name,
                format: "RGBA8888",
                size: size(self.page),
                scale: "1",
            },
        };
        serde_json::to_writer_pretty(&mut out, &document).map_err(io::Error::from)?;
        Ok(out.write_all(b"\n").and_then(|()| out.flush())?)
    }

    /// PixiJS keeps the frames of all atlases in one cache, so the stem tells them apart.
    fn names(&self) -> Vec<String> {
        let stem = Path::new(self.png_name).file_stem().unwrap_or_default().to_string_lossy();
        let mut taken = HashSet::new();
        let name = |(at, shot): (usize, &Shot)| match shot.key {
            _ if self.blank == Some(at) => format!("{stem}_blank"),
            Some(key) if taken.insert(key) => format!("{stem}_{}_{}", key.group, key.number),
            Some(key) => format!("{stem}_{}_{}_{}", key.group, key.number, shot.number),
            None => format!("{stem}_{}", shot.number),
        };
        self.shots.iter().enumerate().map(name).collect()
    }

    fn frames(&self) -> impl Iterator<Item = Frame> {
        let (mut nanoseconds, mut spent) = (0, 0);
        self.shots.iter().zip(self.cuts).map(move |(shot, cut)| {
            // Rounding the running time keeps 60 frames a second from drifting.
            nanoseconds += shot.delay.as_nanos();
            let duration = (nanoseconds + 500_000) / 1_000_000 - spent;
            spent += duration;
            let (width, height) = cut.source.size();
            let pivot = Point {
                x: -cut.source.left as f64 / f64::from(width),
                y: -cut.source.top as f64 / f64::from(height),
            };
            Frame {
                frame: place(self.places[cut.tile]),
                rotated: false,
                trimmed: cut.kept.size() != cut.source.size(),
                sprite_source_size: place(cut.kept),
                source_size: size(cut.source),
                pivot,
                anchor: pivot,
                duration,
            }
        })
    }

    /// Names, with positions among the frames: one for each group or direction, or else `all`.
    fn animations(&self, exporter: &Exporter<'_>) -> Vec<(String, Vec<usize>)> {
        let mut keys = BTreeMap::new();
        for (position, shot) in self.shots.iter().enumerate() {
            // Of sprites with one key, only the first is ever shown.
            shot.key.map(|key| keys.entry(key).or_insert(position));
        }
        let keys: Vec<_> = keys.into_iter().collect();
        if !keys.is_empty() {
            let groups = keys.chunk_by(|a, b| a.0.group == b.0.group);
            let positions = |group: &[(_, usize)]| group.iter().map(|&(_, at)| at).collect();
            return groups
                .map(|run| (format!("group_{}", run[0].0.group), positions(run)))
                .collect();
        }
        let (asset, every) = (exporter.asset, (0..self.shots.len()).collect());
        let name = |direction: u32| format!("direction_{direction}");
        match exporter.direction {
            _ if exporter.action.is_some() => Vec::new(),
            _ if asset.direction(1).is_none() => vec![("all".to_owned(), every)],
            Some(direction) => vec![(name(direction), every)],
            None => (0..).map_while(|n| Some((name(n), asset.direction(n)?.collect()))).collect(),
        }
    }
}
