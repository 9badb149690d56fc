//! `spritenom info`.

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;
use serde_json::{Value, json};
use spritenom::{Asset, Character, ImageInfo, Step, mpc::RunCoding};

use crate::{
    characters::Cast,
    failure::{About, Outcome, Status},
    input::{Begun, ReadArgs},
    report::{Oddities, WarningReport},
    terminal,
};

/// Rows of each list that a person is shown unless they ask for all.
const SHOWN_ROWS: usize = 20;

/// Show what is inside a file, without decoding it
#[derive(Args)]
#[command(after_help = "Examples:\n  spritenom info kfm.sff\n  spritenom info kfm.zip --json")]
pub struct Info {
    /// The file, or - for standard input
    file: PathBuf,
    /// Print everything as JSON
    #[arg(long)]
    json: bool,
    /// List every item, not only the first 20
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    read: ReadArgs,
}

/// Named values, in the order in which they are shown.
struct Fields(Vec<(&'static str, Value)>);

macro_rules! fields {
    ($($name:literal: $value:expr),* $(,)?) => { Fields(vec![$(($name, json!($value))),*]) };
}

impl Serialize for Fields {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

/// A list whose rows are made as they are printed, since there may be a million.
struct List<'a> {
    name: &'static str,
    len: usize,
    row: Box<dyn Fn(usize) -> Option<Fields> + 'a>,
}

impl<'a> List<'a> {
    fn new(name: &'static str, len: usize, row: impl Fn(usize) -> Option<Fields> + 'a) -> Self {
        Self { name, len, row: Box::new(row) }
    }
}

impl Serialize for List<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.len).filter_map(&self.row))
    }
}

struct Description<'a> {
    header: Fields,
    characters: Vec<Fields>,
    lists: Vec<List<'a>>,
    warnings: Vec<WarningReport>,
}

impl Serialize for Description<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeMap;
        let mut map = serializer.serialize_map(None)?;
        self.header.0.iter().try_for_each(|(name, value)| map.serialize_entry(name, value))?;
        if !self.characters.is_empty() {
            map.serialize_entry("characters", &self.characters)?;
        }
        self.lists.iter().try_for_each(|list| map.serialize_entry(list.name, list))?;
        map.serialize_entry("warnings", &self.warnings)?;
        map.end()
    }
}

fn milliseconds(delay: Option<std::time::Duration>) -> Option<u128> {
    delay.map(|delay| delay.as_millis())
}

fn header(asset: &Asset<'_>) -> Fields {
    match asset {
        Asset::Sff(sff) => fields! { "version": sff.version().to_string() },
        Asset::Msf(msf) => fields! {
            "version": msf.version().to_string(), "flags": msf.flags(), "compressed": msf.is_compressed(),
            "pixel_format": msf.pixel_format().to_string(), "canvas": msf.canvas_size(), "anchor": msf.anchor(),
            "directions": msf.directions(), "fps": msf.fps(), "delay_ms": milliseconds(msf.delay()), "colors": msf.palette().len(),
        },
        Asset::Asf(asf) => fields! {
            "canvas": asf.canvas_size(), "anchor": asf.anchor(), "directions": asf.directions(),
            "delay_ms": milliseconds(asf.delay()), "colors": asf.palette().len(),
        },
        Asset::Mpc(mpc) => fields! {
            "canvas": mpc.canvas_size(), "anchor": mpc.anchor(), "directions": mpc.directions(),
            "delay_ms": milliseconds(mpc.delay()), "colors": mpc.palette().len(),
            "run_coding": if mpc.run_coding() == RunCoding::Bytes { "bytes" } else { "words" },
        },
        Asset::Mif(mif) => fields! {
            "version": mif.version().to_string(), "flags": mif.flags(), "compressed": mif.is_compressed(),
            "alpha": mif.has_alpha(), "canvas": mif.canvas_size(),
        },
        Asset::Mpbin(mpbin) => {
            fields! { "version": mpbin.version().to_string(), "fps": mpbin.fps() }
        }
        Asset::Animation(animation) => {
            fields! { "ratio": animation.timeline().ratio, "sheet": animation.sheet_sizes().next() }
        }
        Asset::Def(def) => fields! {
            "kind": def.kind().to_string(), "name": def.name(), "display_name": def.display_name(), "author": def.author(),
        },
        _ => fields! {},
    }
}

fn image(asset: &Asset<'_>, info: ImageInfo) -> Fields {
    let mut row = fields! {
        "index": info.index, "name": info.key.map(|key| key.to_string()), "width": info.width, "height": info.height,
        "left": info.left, "top": info.top, "delay_ms": milliseconds(info.delay),
    };
    if let Asset::Sff(sff) = asset
        && let Some(sprite) = sff.sprite(info.index)
    {
        row.0.extend(fields! { "codec": sprite.codec().map(|codec| codec.to_string()), "palette": sprite.palette(), "link": info.link }.0);
    }
    row
}

fn step(index: usize, step: &Step) -> Fields {
    fields! { "index": index, "layers": step.layers.len(), "sounds": step.sounds.iter().map(|sound| &sound.name).collect::<Vec<_>>() }
}

fn lists<'a>(asset: &'a Asset<'_>) -> Vec<List<'a>> {
    let images = List::new("images", asset.image_count(), |index| {
        Some(image(asset, asset.image_info(index)?))
    });
    match asset {
        Asset::Sff(sff) => vec![
            images,
            List::new("palettes", sff.palette_count(), |index| {
                let (info, colors) = (
                    sff.palette_info(index)?,
                    sff.palette(index).ok().map(|palette| palette.len()),
                );
                Some(
                    fields! { "index": index, "name": info.key.map(|key| key.to_string()), "colors": colors, "link": info.link },
                )
            }),
        ],
        Asset::Msf(msf) => {
            let chunks: Vec<_> = msf.chunks().collect();
            vec![
                images,
                List::new("chunks", chunks.len(), move |index| {
                    chunks.get(index).map(|chunk| fields! { "id": chunk.id.escape_ascii().to_string(), "size": chunk.data.len() })
                }),
            ]
        }
        Asset::Pkg(pkg) => vec![List::new("entries", pkg.entry_count(), |index| {
            let entry = pkg.entry(index)?;
            Some(
                fields! { "index": index, "size": entry.size(), "packed": entry.data().map(<[u8]>::len), "name": entry.name() },
            )
        })],
        Asset::Mpbin(mpbin) => vec![List::new("tracks", mpbin.track_count(), |index| {
            let track = mpbin.track(index)?;
            let ticks = track.keyframes().iter().map(|keyframe| keyframe.tick);
            Some(fields! {
                "index": index, "keyframes": ticks.len(), "first_tick": ticks.clone().next(), "last_tick": ticks.clone().next_back(), "name": track.name(),
            })
        })],
        Asset::Animation(animation) => {
            let steps = &animation.timeline().steps;
            vec![
                images,
                List::new("steps", steps.len(), |index| Some(step(index, steps.get(index)?))),
            ]
        }
        Asset::Air(air) => vec![List::new("actions", air.action_count(), |index| {
            let action = air.action(index)?;
            Some(fields! {
                "index": index, "number": action.number(), "elements": action.element_count(),
                "loop_start": action.loop_start(), "ticks": action.ticks(),
            })
        })],
        Asset::Def(_) => Vec::new(),
        _ => vec![images],
    }
}

fn plain(value: &Value) -> String {
    match value {
        Value::Null => "-".to_owned(),
        Value::String(text) => text.clone(),
        Value::Array(items) if items.is_empty() => "-".to_owned(),
        Value::Array(items) => items.iter().map(plain).collect::<Vec<_>>().join(", "),
        other => other.to_string(),
    }
}

fn print_table(list: &List<'_>, shown: usize) -> Outcome<()> {
    // Made twice and never held, as there may be a million.
    let (count, Some(first)) = (list.len.min(shown), (list.row)(0)) else { return Ok(()) };
    let names = first.0.iter().map(|(name, _)| (*name).to_owned()).collect::<Vec<_>>();
    let cells = || {
        let rows = (0..count)
            .filter_map(&list.row)
            .map(|row| row.0.iter().map(|(_, value)| plain(value)).collect());
        std::iter::once(names.clone()).chain(rows)
    };
    let mut widths = vec![0; names.len()];
    for row in cells() {
        row.iter()
            .zip(&mut widths)
            .for_each(|(cell, width)| *width = cell.chars().take(60).count().max(*width));
    }
    terminal::print("")?;
    terminal::print(format_args!("{} {}:", list.len, list.name))?;
    for row in cells() {
        let line: String =
            row.iter().zip(&widths).map(|(cell, &width)| format!("  {cell:width$}")).collect();
        terminal::print(line.trim_end())?;
    }
    if list.len > count {
        terminal::print(format_args!("  and {} more; --all lists them", list.len - count))?;
    }
    Ok(())
}

fn character(it: &Character) -> Fields {
    fields! {
        "def": it.def_path(), "name": it.name(), "display_name": it.display_name(), "author": it.author(),
        "sff": it.sff_path(), "air": it.air_path(), "palette": it.act_path(),
        "palette_number": it.palette_number(), "palette_numbers": it.palette_numbers(),
        "actions": it.air().action_count(), "missing_sprites": it.missing_sprites(),
    }
}

fn print_fields(fields: &Fields) -> Outcome<()> {
    let width = fields.0.iter().map(|(name, _)| name.len() + 2).fold(14, usize::max);
    fields.0.iter().try_for_each(|(name, value)| {
        terminal::print(format_args!("{:width$}{}", format!("{name}:"), plain(value)))
    })
}

impl Info {
    pub fn run(self) -> Outcome {
        let _watch = self.read.limits.watch(&self.file);
        match self.read.begin(&self.file).about(&self.file)? {
            Begun::Cast(cast) => self.show_cast(cast),
            Begun::Plain(plain) => {
                let file = plain.open().about(&self.file)?;
                let asset = file.asset();
                let fields =
                    fields! { "format": asset.format().as_str(), "size": file.bytes().len() };
                self.show(fields, Vec::new(), asset, &Oddities::of_file(asset.warnings()))
            }
        }
    }

    /// Every character, and the SFF of the first.
    fn show_cast(&self, cast: Cast) -> Outcome {
        let fields = fields! { "format": cast.format_name(), "size": cast.len };
        let (mut first, mut characters, mut oddities) = (None, Vec::new(), Oddities::default());
        for opened in cast.all(&self.file) {
            let opened = opened.about(&self.file)?;
            characters.push(character(&opened));
            oddities.add(&opened, opened.sprites().warnings());
            first.get_or_insert(opened);
        }
        first.map_or(Ok(Status::Fine), |it| self.show(fields, characters, it.sprites(), &oddities))
    }

    fn show(
        &self,
        mut fields: Fields,
        characters: Vec<Fields>,
        asset: &Asset<'_>,
        oddities: &Oddities,
    ) -> Outcome {
        fields.0.extend(header(asset).0);
        if self.json {
            let (lists, warnings) = (lists(asset), oddities.reports());
            terminal::print_json(&Description { header: fields, characters, lists, warnings })?;
            return Ok(Status::Fine);
        }
        oddities.print(&self.file);
        print_fields(&fields)?;
        for character in &characters {
            terminal::print("").and_then(|()| print_fields(character))?;
        }
        lists(asset).iter().try_for_each(|list| {
            print_table(list, if self.all { usize::MAX } else { SHOWN_ROWS })
        })?;
        Ok(Status::Fine)
    }
}
