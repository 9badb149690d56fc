//! A character's actions, as an atlas lists them: a frame, a time and boxes for each element.

use serde::{Serialize, Serializer};

use crate::{
    character::Character,
    format::air::{
        Action, CollisionBox, Element,
        play::{Moment, milliseconds_at},
    },
    model::{Result, growing},
    tools::export::{Exporter, scene},
};

/// The JSON of an element without its frame's name, and of a box.
const LEAST_JSON: [u64; 2] = [400, 100];
/// The work of printing a byte of it.
const JSON_WORK: u64 = 10;

pub(super) struct Listed<'a> {
    pub(super) number: i32,
    loop_start: Option<usize>,
    pub(super) steps: Vec<Step<'a>>,
}

pub(super) struct Step<'a> {
    /// The frame's position among the atlas's. `None` is a blank.
    pub(super) frame: Option<usize>,
    element: Element<'a>,
    /// -1 is for good.
    ticks: i64,
    milliseconds: u64,
}

/// Every action that shows something, or the one that is drawn. A choice of sprites has none.
pub(super) fn list<'a>(exporter: &Exporter<'a>, name_len: usize) -> Result<Vec<Listed<'a>>> {
    let mut json_len = 0;
    let mut list = |action: Action<'a>, character: Option<&Character>| {
        let moments: &mut dyn Iterator<Item = Moment> = match character {
            Some(_) => &mut action.stills(),
            None => &mut action.moments(),
        };
        let (mut steps, mut tick, mut loop_start) = (Vec::new(), 0, None);
        for (position, moment) in moments.enumerate() {
            let Some(element) = action.element(moment.element) else { continue };
            let boxes = (element.attack_boxes.len() + element.body_boxes.len()) as u64;
            let len = LEAST_JSON[0] + 2 * name_len as u64 + boxes * LEAST_JSON[1];
            json_len += len;
            exporter.limits().check_held("JSON", json_len)?;
            exporter.job.spend("listing actions", len * JSON_WORK)?;
            exporter.job.keep("the actions", growing(1, size_of::<(Step, Entry, Listed)>()))?;

            loop_start = loop_start.or((moment.element >= action.loop_start()).then_some(position));
            let frame = match character {
                Some(character) => character.sprite_of(&element).map(|sprite| sprite.index),
                None => Some(position),
            };
            let ticks = if element.watched_ticks().is_some() { moment.ticks as i64 } else { -1 };
            let milliseconds = milliseconds_at(tick + moment.ticks) - milliseconds_at(tick);
            steps.push(Step { frame, element, ticks, milliseconds });
            tick += moment.ticks;
        }
        let loop_start = loop_start.filter(|_| action.loop_ticks().is_some());
        Ok(Listed { number: action.number(), loop_start, steps })
    };
    let listed: Result<Vec<_>> = match (scene::chosen(exporter)?, exporter.character) {
        (Some((_, action)), _) => list(action, None).map(|one| vec![one]),
        (None, Some(character)) if exporter.group.is_none() && exporter.sprites.is_empty() => {
            character.air().actions().map(|action| list(action, Some(character))).collect()
        }
        _ => Ok(Vec::new()),
    };
    Ok(listed?.into_iter().filter(|action| !action.steps.is_empty()).collect())
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Table<'a> {
    loop_start: Option<usize>,
    frames: Vec<Entry<'a>>,
}

#[derive(Serialize)]
struct Entry<'a> {
    frame: &'a str,
    ticks: i64,
    duration: u64,
    /// An action that is drawn has these in its frames already.
    #[serde(flatten)]
    pose: Option<Pose>,
    clsn1: Boxes<'a>,
    clsn2: Boxes<'a>,
}

#[derive(Serialize)]
struct Pose {
    x: i64,
    y: i64,
    flip: &'static str,
    blend: String,
    scale: [f32; 2],
    angle: f32,
}

/// With how much they are enlarged.
struct Boxes<'a>(&'a [CollisionBox], i64);

impl Serialize for Boxes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let scaled = |corners: &CollisionBox| corners.edges().map(|edge| i64::from(edge) * self.1);
        serializer.collect_seq(self.0.iter().map(scaled))
    }
}

impl<'a> Listed<'a> {
    pub(super) fn name(&self) -> String {
        format!("action_{}", self.number)
    }

    pub(super) fn table(
        &self,
        exporter: &Exporter<'_>,
        name_of: impl Fn(&Step<'a>) -> &'a str,
    ) -> Table<'a> {
        let scale = i64::from(exporter.scale);
        let entry = |step: &Step<'a>| {
            let element = &step.element;
            let pose = || Pose {
                x: i64::from(element.x) * scale,
                y: i64::from(element.y) * scale,
                flip: element.flip_letters(),
                blend: element.blend.to_string(),
                scale: [element.x_scale, element.y_scale],
                angle: element.angle,
            };
            Entry {
                frame: name_of(step),
                ticks: step.ticks,
                duration: step.milliseconds,
                pose: exporter.action.is_none().then(pose),
                clsn1: Boxes(element.attack_boxes, scale),
                clsn2: Boxes(element.body_boxes, scale),
            }
        };
        Table { loop_start: self.loop_start, frames: self.steps.iter().map(entry).collect() }
    }
}
