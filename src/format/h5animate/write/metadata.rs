//! The timeline as JSON, checked by the format's validation rules on the way.

use std::io::Write;

use serde_json::Value;

use super::sheet::Cell;
use crate::{
    model::{Error, ErrorCode, Layer, Lease, Options, Result, Sound, Step, Timeline, UnknownKeys},
    nested::json::Json,
    source::Outflow,
};

const VALUE_WORK: u64 = 200;

pub(super) fn to_json(
    timeline: &Timeline,
    cells: &[Cell],
    job: &Options,
) -> Result<(Vec<u8>, Lease)> {
    let mut text =
        Text { out: Outflow::new("the timeline's JSON", job), job, pictures: cells.len() };
    let written = text.timeline(timeline, cells);
    text.out.finish(written)
}

struct Text<'a> {
    out: Outflow,
    job: &'a Options,
    pictures: usize,
}

/// A key, and what writes its value if it has one.
type Member<'a, 't> = (&'a str, Option<&'a dyn Fn(&mut Text<'t>) -> Result<()>>);

impl<'t> Text<'t> {
    fn timeline(&mut self, timeline: &Timeline, cells: &[Cell]) -> Result<()> {
        if timeline.ratio <= 0.0 {
            return Err(invalid("a ratio above 0", timeline.ratio));
        }
        let step =
            |text: &mut Self, (at, step)| text.step(step).map_err(|error| error.in_frame(at));
        let cell = |text: &mut Self, cell: &Cell| text.array(cell.map(f64::from), Self::number);
        let members: [Member<'_, 't>; 3] = [
            ("ratio", Some(&|text| text.number(timeline.ratio))),
            ("frame", Some(&|text| text.array(timeline.steps.iter().enumerate(), step))),
            ("cells", Some(&|text| text.array(cells, cell))),
        ];
        self.object(&members, &timeline.unknown)
    }

    fn step(&mut self, step: &Step) -> Result<()> {
        let layers = |text: &mut Self| text.array(&step.layers, Self::layer);
        let sounds = |text: &mut Self| text.array(&step.sounds, Self::sound);
        let members: [Member<'_, 't>; 2] = [
            ("objects", (!step.layers.is_empty()).then_some(&layers)),
            ("sound", (!step.sounds.is_empty()).then_some(&sounds)),
        ];
        self.object(&members, &step.unknown)
    }

    fn layer(&mut self, layer: &Layer) -> Result<()> {
        if layer.image >= self.pictures {
            return Err(invalid(format!("a picture index below {}", self.pictures), layer.image));
        }
        if !(0.0..=255.0).contains(&layer.opacity) {
            return Err(invalid("an opacity from 0 to 255", layer.opacity));
        }
        let Layer { image, x, y, scale, opacity, mirror, rotate } = *layer;
        self.array([image as f64, x, y, scale, opacity, mirror.into(), rotate], Self::number)
    }

    fn sound(&mut self, sound: &Sound) -> Result<()> {
        let [volume, pitch] = [sound.volume, sound.pitch]
            .map(|value| value.map(|value| move |text: &mut Self| text.number(value)));
        let members: [Member<'_, 't>; 3] = [
            ("name", Some(&|text| text.string(&sound.name))),
            ("volume", volume.as_ref().map(|write| write as _)),
            ("pitch", pitch.as_ref().map(|write| write as _)),
        ];
        self.object(&members, &sound.unknown)
    }

    /// The known members that have a value, then the unknown ones, which may not take their names.
    fn object(&mut self, known: &[Member<'_, 't>], unknown: &UnknownKeys) -> Result<()> {
        let mut before = &b""[..];
        let mut key = |text: &mut Self, key: &str| {
            text.out.push(std::mem::replace(&mut before, b","))?;
            text.string(key).and_then(|()| text.out.push(b":"))
        };
        self.out.push(b"{")?;
        for (name, write) in known.iter().filter_map(|&(name, write)| Some((name, write?))) {
            key(self, name).and_then(|()| write(self))?;
        }
        for (name, value) in unknown {
            if known.iter().any(|(known, _)| known == name) {
                return Err(invalid(
                    "an unknown key that the format does not use",
                    format!("{name:?}"),
                ));
            }
            let value =
                Json::parse(value, 0, self.job).map_err(|error| match error.is_final() {
                    true => error,
                    false => invalid(format!("JSON under the key {name:?}"), error.found()),
                })?;
            key(self, name).and_then(|()| self.out.push(value.text.as_bytes()))?;
        }
        self.out.push(b"}")
    }

    fn array<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        write: impl Fn(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        self.out.push(b"[")?;
        for (at, item) in items.into_iter().enumerate() {
            self.job.spend("writing JSON", VALUE_WORK)?;
            self.out.push(if at == 0 { b"" } else { b"," })?;
            write(self, item)?;
        }
        self.out.push(b"]")
    }

    fn string(&mut self, text: &str) -> Result<()> {
        Ok(write!(self.out, "{}", Value::from(text))?)
    }

    /// As in JavaScript: a whole number gets no fraction, and a very long one an exponent.
    fn number(&mut self, value: f64) -> Result<()> {
        match value.abs() {
            size if !size.is_finite() => Err(invalid("a finite number", value)),
            0.0 | 1e-7..1e21 => Ok(write!(self.out, "{value}")?),
            _ => Ok(write!(self.out, "{value:e}")?),
        }
    }
}

fn invalid(expected: impl ToString, found: impl ToString) -> Error {
    Error::new(ErrorCode::H5aValidation, expected, found)
}
