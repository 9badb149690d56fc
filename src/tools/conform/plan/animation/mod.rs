//! h5animate and `.animate` files.
//!
//! An h5animate here has one square picture, as only a guess or our own `cells` could tell several
//! apart.

mod cases;

use base64::{Engine, prelude::BASE64_STANDARD};
use serde_json::Value;

pub(super) use self::cases::{lift, random, rules};
use super::{Editor, Layout, Plan, layout::Spelling, paint, png::Png};
use crate::{
    model::{ErrorCode, Layer, Options, Rgba, Sound, Step},
    nested::webp::write::{self as webp, Method},
};

const PLAIN_SOUND: &str = "hit.wav";

#[derive(Clone)]
pub(super) struct Animation {
    /// An `.animate`.
    is_legacy: bool,
    ratio: f64,
    /// Each with its width. One with no pixels is an empty slot.
    pictures: Vec<(u16, Vec<Rgba>)>,
    /// A layer's picture counts those that are not empty.
    steps: Vec<Step>,
    /// Layers leave out a mirror and an angle of 0.
    has_short_layers: bool,
    has_unknown_keys: bool,
    /// `.animate`: empty steps at the end are left to `frame_max`.
    omits_last_steps: bool,
    /// `.animate`: a lone sound on the first step is a string, and not a map.
    has_sound_string: bool,
}

fn plain_layer(image: usize) -> Layer {
    Layer::new(image, 0.0, 0.0)
}

fn text(out: &mut Layout, json: &str) {
    out.line(json.as_bytes(), format_args!("{json}"));
}

fn listed(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(",")
}

impl Animation {
    /// `slots` has the index that each picture is stored under.
    fn layers(&self, step: &Step, slots: &[usize], out: &mut Layout) -> String {
        out.uses_if(step.layers.is_empty(), "empty-step");
        out.uses_if(step.layers.len() > 1, "several-layers");
        listed(step.layers.iter().map(|it| {
            let slot = slots.get(it.image).or(slots.last()).copied().unwrap_or(0);
            let all = [slot as f64, it.x, it.y, it.scale, it.opacity, it.mirror.into(), it.rotate];
            let is_short = self.has_short_layers && all[5..] == [0.0, 0.0];
            out.uses_if(is_short, "short-layer");
            out.uses_if(all[1..5] != [0.0, 0.0, 100.0, 255.0], "placed-layer");
            out.uses_if(all.iter().any(|number| number.fract() != 0.0), "fractions");
            out.uses_if(it.mirror, "mirror");
            out.uses_if(it.rotate != 0.0, "rotation");
            format!("[{}]", listed(all[..if is_short { 5 } else { 7 }].iter().map(f64::to_string)))
        }))
    }

    fn note_picture(size: [usize; 2], pixels: &[Rgba], out: &mut Layout) {
        out.uses_if(size[0] % 2 == 1 || size[1] % 2 == 1, "odd-size");
        out.uses_if(size[0] != size[1], "oblong-picture");
        out.uses_if(pixels.iter().any(|pixel| pixel[3] == 0), "clear-pixel");
        out.uses_if(pixels.iter().any(|pixel| pixel[3] % 255 > 0), "translucent-pixel");
    }

    fn opening(&self) -> String {
        let unknown = if self.has_unknown_keys { r#""note":{"ratio":[9]},"# } else { "" };
        format!("{{{unknown}\"ratio\":{},", self.ratio)
    }

    fn write_h5animate(&self, out: &mut Layout) {
        let mut json = out.part();
        text(&mut json, &(self.opening() + "\"frame\":["));
        for (index, step) in self.steps.iter().enumerate() {
            let sounds = listed(step.sounds.iter().map(|sound| {
                let optional = [("volume", sound.volume), ("pitch", sound.pitch)].into_iter();
                let rest =
                    optional.filter_map(|(key, value)| Some(format!(",\"{key}\":{}", value?)));
                format!("{{\"name\":{}{}}}", Value::from(&*sound.name), rest.collect::<String>())
            }));
            out.uses_if(step.sounds.len() > 1, "several-sounds");
            out.uses_if(step.sounds.iter().any(|sound| sound.volume.is_some()), "volume");
            let lists = [("objects", self.layers(step, &[0], out)), ("sound", sounds)].into_iter();
            let members = lists
                .filter(|it| !it.1.is_empty())
                .map(|(key, list)| format!("\"{key}\":[{list}]"));
            text(
                &mut json,
                &format!("{}{{{}}}", if index > 0 { "," } else { "" }, listed(members)),
            );
        }
        text(&mut json, "]}");

        let pixels = self.pictures.first().map_or(&[][..], |picture| &picture.1);
        let side = pixels.len().isqrt();
        let sheet = (pixels[..side * side].as_flattened(), (side as u32, side as u32));
        let webp =
            webp::encode(sheet, Method::Quick, (&Options::new(), ErrorCode::Unrepresentable));
        let Some(webp) = webp.ok().filter(|_| side > 0) else {
            out.is_unfit = true;
            return;
        };
        Self::note_picture([side, side], &pixels[..side * side], out);
        out.line(b"ANIM", format_args!("header")).int::<4>("version", 1);
        out.size::<4>("data length", 12 + webp.len()).size::<4>("metadata length", json.len());
        out.line(&[], format_args!("sheets")).size::<4>("sheet count", 1);
        out.size::<4>("width", side).size::<4>("height", side);
        out.line(&webp, format_args!("lossless WebP")).append(json);
    }

    fn write_sound_maps(&self, out: &mut Layout) {
        let sounds =
            || (1..).zip(&self.steps).filter_map(|(key, step)| Some((key, step.sounds.first()?)));
        match sounds().collect::<Vec<(usize, _)>>()[..] {
            [] => {}
            [(1, Sound { name, pitch: None, .. })] if self.has_sound_string => {
                out.uses("sound-string");
                text(out, &format!("\"se\":{},", Value::from(&**name)));
            }
            _ => {
                let names =
                    sounds().map(|(key, it)| format!("\"{key}\":{}", Value::from(&*it.name)));
                let pitches =
                    sounds().filter_map(|(key, it)| Some(format!("\"{key}\":{}", it.pitch?)));
                text(
                    out,
                    &format!("\"se\":{{{}}},\"pitch\":{{{}}},", listed(names), listed(pitches)),
                );
            }
        }
    }

    fn write_legacy(&self, out: &mut Layout) {
        text(out, &self.opening());
        self.write_sound_maps(out);
        text(out, "\"bitmaps\":[");
        let mut slots = Vec::new();
        for (slot, (width, pixels)) in self.pictures.iter().enumerate() {
            out.line(if slot > 0 { b",\"" } else { b"\"" }, format_args!("  slot {slot}"));
            if pixels.is_empty() {
                out.uses("empty-slot");
            } else {
                let (mut png, (size, rows)) =
                    (Layout::default(), paint::whole_rows(pixels, *width));
                Png::new(4, rows.into()).write(*width, true, &mut png);
                Self::note_picture(size, rows, out);
                let address =
                    format!("data:image/png;base64,{}", BASE64_STANDARD.encode(png.bytes));
                out.field("PNG of", format_args!("{} x {}", size[0], size[1]), address.as_bytes());
                slots.push(slot);
            }
            out.raw(b"\"");
        }
        out.uses_if(slots.len() > 1, "several-pictures");
        out.require(!slots.is_empty());
        out.line(b"],\"frame_max\":", format_args!("]"));
        let count = self.steps.len();
        out.spelt_size("frame_max count", count, count.to_string().as_bytes(), Spelling::Decimal);
        text(out, ",\"frames\":[");
        let drawn =
            self.steps.iter().rposition(|step| !step.layers.is_empty()).map_or(0, |at| at + 1);
        let stored = if self.omits_last_steps { drawn } else { count };
        out.uses_if(stored < count, "missing-steps");
        for (index, step) in self.steps[..stored].iter().enumerate() {
            let layers = self.layers(step, &slots, out);
            text(out, &format!("{}[{layers}]", if index > 0 { "," } else { "" }));
        }
        text(out, "]}");
    }
}

impl Plan for Animation {
    fn write(&self, out: &mut Layout) {
        out.require(!self.steps.is_empty());
        out.uses_if(self.ratio != 1.0, "ratio");
        out.uses_if(self.steps.len() > 1, "several-steps");
        out.uses_if(self.has_unknown_keys, "unknown-keys");
        for sound in self.steps.iter().flat_map(|step| &step.sounds) {
            out.uses("sound");
            out.uses_if(sound.pitch.is_some(), "pitch");
            out.uses_if(!sound.name.is_ascii() || sound.name.contains('"'), "sound-name");
            out.require(!sound.name.is_empty());
        }
        if self.is_legacy { self.write_legacy(out) } else { self.write_h5animate(out) }
    }

    fn simplify(&mut self, editor: &mut Editor) {
        editor.list(&mut self.pictures, |editor, (width, pixels)| {
            editor.set(pixels, vec![paint::PLAIN; 4]);
            editor.picture(width, pixels);
            editor.number(width, 2);
        });
        editor.list(&mut self.steps, |editor, step| {
            editor.list(&mut step.layers, |editor, it| {
                let plain = plain_layer(0);
                editor.set(it, plain_layer(it.image));
                editor.set(&mut it.image, 0);
                editor.set(&mut it.mirror, false);
                let numbers =
                    [&mut it.x, &mut it.y, &mut it.scale, &mut it.opacity, &mut it.rotate];
                for (number, plain) in
                    numbers.into_iter().zip([0.0, 0.0, plain.scale, plain.opacity, 0.0])
                {
                    editor.set(number, plain);
                    editor.set(number, number.trunc());
                }
            });
            editor.list(&mut step.sounds, |editor, sound| {
                editor.text(&mut sound.name, PLAIN_SOUND);
                editor.set(&mut sound.pitch, None);
                editor.set(&mut sound.volume, None);
            });
        });
        editor.set(&mut self.ratio, 1.0);
        editor.set(&mut self.has_short_layers, false);
        editor.set(&mut self.has_unknown_keys, false);
        editor.set(&mut self.omits_last_steps, false);
        editor.set(&mut self.has_sound_string, false);
    }
}
