//! TexturePacker's "JSON (Hash)" layout, with its two ways to list further pages.

use std::{
    collections::{BTreeMap, HashSet},
    io::{self, Write},
    path::Path,
};

use serde::{Serialize, Serializer};

use super::{
    Atlas,
    actions::{Listed, Step, Table},
};
use crate::{
    model::Result,
    tools::export::{
        rect::Rect,
        scene::{Scene, Shot},
    },
};

#[derive(Serialize)]
struct Document<'a> {
    #[serde(serialize_with = "in_order")]
    frames: Vec<(&'a str, Frame)>,
    #[serde(serialize_with = "in_order")]
    animations: Vec<(String, Vec<&'a str>)>,
    #[serde(serialize_with = "in_order", skip_serializing_if = "Vec::is_empty")]
    actions: Vec<(String, Table<'a>)>,
    /// Every page, for Phaser.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    textures: Vec<Texture<'a>>,
    meta: Meta<'a>,
}

#[derive(Serialize)]
struct Texture<'a> {
    #[serde(flatten)]
    picture: Picture<'a>,
    frames: Vec<NamedFrame<'a>>,
}

#[derive(Serialize)]
struct NamedFrame<'a> {
    filename: &'a str,
    #[serde(flatten)]
    frame: Frame,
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
    #[serde(flatten)]
    picture: Picture<'a>,
    /// The other pages' JSON, for PixiJS.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related_multi_packs: Vec<&'a str>,
}

#[derive(Serialize)]
struct Picture<'a> {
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

/// PixiJS keeps the frames of all atlases in one cache, so the stem tells them apart.
pub(super) fn frame_names(png_name: &str, scene: &Scene<'_>) -> Vec<String> {
    let stem = Path::new(png_name).file_stem().unwrap_or_default().to_string_lossy();
    let mut taken = HashSet::new();
    let name = |(at, shot): (usize, &Shot)| match shot.key {
        _ if scene.blank == Some(at) => format!("{stem}_blank"),
        Some(key) if taken.insert(key) => format!("{stem}_{}_{}", key.group, key.number),
        Some(key) => format!("{stem}_{}_{}_{}", key.group, key.number, shot.number),
        None => format!("{stem}_{}", shot.number),
    };
    scene.shots.iter().enumerate().map(name).collect()
}

/// Rounding the running time keeps 60 frames a second from drifting.
pub(super) fn durations(shots: &[Shot]) -> Vec<u128> {
    let (mut nanoseconds, mut spent) = (0, 0);
    let duration = |shot: &Shot| {
        nanoseconds += shot.delay.as_nanos();
        let now = (nanoseconds + 500_000) / 1_000_000;
        now - std::mem::replace(&mut spent, now)
    };
    shots.iter().map(duration).collect()
}

/// Both engines look for a further page beside the first JSON.
fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

impl Atlas<'_> {
    pub(super) fn write_json(&self, page: usize, mut out: impl Write) -> Result<()> {
        let mut document = Document {
            frames: self.frames[page]
                .iter()
                .map(|&at| (&*self.names[at], self.frame(at)))
                .collect(),
            animations: Vec::new(),
            actions: Vec::new(),
            textures: Vec::new(),
            meta: Meta {
                app: env!("CARGO_PKG_NAME"),
                version: env!("CARGO_PKG_VERSION"),
                picture: self.picture(page),
                related_multi_packs: Vec::new(),
            },
        };
        if page == 0 {
            let names = &self.names;
            let named = |frames: Vec<usize>| frames.into_iter().map(|at| &*names[at]).collect();
            let name_of =
                |step: &Step<'_>| step.frame.or(self.scene.blank).map_or("", |at| &*names[at]);
            let played =
                |action: &Listed<'_>| (action.name(), action.steps.iter().map(name_of).collect());
            let animations =
                self.animations().into_iter().map(|(name, frames)| (name, named(frames)));
            document.animations = animations.chain(self.actions.iter().map(played)).collect();
            let tables =
                self.actions.iter().map(|it| (it.name(), it.table(&self.exporter, name_of)));
            document.actions = tables.collect();
            let others = self.files.iter().skip(3).step_by(2);
            document.meta.related_multi_packs = others.map(|path| file_name(path)).collect();
            let pages = 0..if self.lists_pages { self.frames.len() } else { 0 };
            document.textures = pages.map(|page| self.texture(page)).collect();
        }
        serde_json::to_writer_pretty(&mut out, &document).map_err(io::Error::from)?;
        Ok(out.write_all(b"\n")?)
    }

    fn picture(&self, page: usize) -> Picture<'_> {
        let (image, size) = (&self.files[2 * page], size(self.packing.pages[page]));
        Picture { image, format: "RGBA8888", size, scale: "1" }
    }

    fn texture(&self, page: usize) -> Texture<'_> {
        let named = |&at: &usize| NamedFrame { filename: &self.names[at], frame: self.frame(at) };
        Texture {
            picture: self.picture(page),
            frames: self.frames[page].iter().map(named).collect(),
        }
    }

    fn frame(&self, at: usize) -> Frame {
        let cut = &self.cutting.cuts[at];
        let (width, height) = cut.source.size();
        let pivot = Point {
            x: -cut.source.left as f64 / f64::from(width),
            y: -cut.source.top as f64 / f64::from(height),
        };
        Frame {
            frame: place(self.packing.places[cut.tile].1),
            rotated: false,
            trimmed: cut.kept.size() != cut.source.size(),
            sprite_source_size: place(cut.kept),
            source_size: size(cut.source),
            pivot,
            anchor: pivot,
            duration: self.durations[at],
        }
    }

    /// Names, with positions among the frames: one for each group or direction, or else `all`.
    fn animations(&self) -> Vec<(String, Vec<usize>)> {
        let mut keys = BTreeMap::new();
        for (position, shot) in self.scene.shots.iter().enumerate() {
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
        let exporter = &self.exporter;
        let (asset, every) = (exporter.asset, (0..self.scene.shots.len()).collect());
        let name = |direction: u32| format!("direction_{direction}");
        match exporter.direction {
            _ if exporter.action.is_some() => Vec::new(),
            _ if asset.direction(1).is_none() => vec![("all".to_owned(), every)],
            Some(direction) => vec![(name(direction), every)],
            None => (0..).map_while(|n| Some((name(n), asset.direction(n)?.collect()))).collect(),
        }
    }
}
