//! Frames that are a character's action, played tick by tick.

use super::{Painter, Plan, Shot, check_work, keep_shots};
use crate::{
    character::{
        Character,
        draw::{PIXEL_WORK, Placed, SpriteCache, on_screen},
    },
    format::air::{
        Action, CollisionBox, Element,
        play::{Moment, time_between},
    },
    model::{Error, ErrorCode, Limit, Options, Result, Rgba, Warnings},
    tools::export::{Exporter, canvas::Canvas, rect::Rect},
};

/// A file loops from its first frame only. So a loop that starts later is written out: twice at
/// least, and for this many ticks.
const LEAST_LOOPED_TICKS: u64 = 180;
/// How many of a character's actions an error names.
const LISTED_ACTIONS: usize = 40;
/// However short a side of a box is, it counts as this many pixels.
const SIDE_PIXELS: u64 = 64;
const ATTACK: Rgba = [255, 48, 48, 255];
const BODY: Rgba = [48, 112, 255, 255];

struct Player<'a> {
    /// One for each shot.
    figures: Vec<(Element<'a>, Option<Placed>)>,
    sprites: SpriteCache<'a>,
    job: Options,
    shows_boxes: bool,
    scale: u32,
}

/// The action that is asked for, if one is.
pub(in crate::tools::export) fn chosen<'a>(
    exporter: &Exporter<'a>,
) -> Result<Option<(&'a Character, Action<'a>)>> {
    let wrong = |expected, found| Err(Error::new(ErrorCode::BadArgument, expected, found));
    let (character, number) = match (exporter.character, exporter.action) {
        (_, None) if exporter.boxes || exporter.ticks.is_some() => {
            return wrong("an action to go with boxes or ticks", "none");
        }
        (_, None) => return Ok(None),
        (None, Some(_)) => {
            let found = exporter.asset.format().as_str();
            return wrong("a character's DEF or ZIP to take an action from", found);
        }
        _ if exporter.group.is_some() || !exporter.sprites.is_empty() => {
            return wrong("an action or a choice of sprites", "both");
        }
        (Some(character), Some(number)) => (character, number),
    };
    let air = character.air();
    let action = air.find(number).ok_or_else(|| {
        let listed: Vec<_> = air.actions().take(LISTED_ACTIONS).map(|it| it.number()).collect();
        let more = if air.action_count() > LISTED_ACTIONS { " and more" } else { "" };
        Error::new(ErrorCode::NoSuchItem, format!("one of the actions {listed:?}{more}"), number)
    })?;
    Ok(Some((character, action)))
}

/// How many ticks a viewer is shown before the file starts again, if that is not one pass.
fn running_time(exporter: &Exporter<'_>, action: Action<'_>) -> Option<u64> {
    exporter.ticks.or_else(|| {
        let (pass, looped) = (action.ticks()?, action.loop_ticks()?);
        (looped < pass).then(|| pass + looped * (LEAST_LOOPED_TICKS.div_ceil(looped).max(2) - 1))
    })
}

/// One pass, or else exactly `ticks` of playing.
fn moments(exporter: &Exporter<'_>, action: Action<'_>, ticks: Option<u64>) -> Result<Vec<Moment>> {
    let (mut played, mut pass) = (Vec::<Moment>::new(), action.moments().fuse());
    let (mut left, repeats) = (ticks.unwrap_or(u64::MAX), ticks.and(action.loop_ticks()).is_some());
    // How many moments the loop has, once a pass is over.
    let mut period = None;
    while left > 0 {
        let again = || {
            let in_loop = |moment: &&Moment| moment.element >= action.loop_start();
            let period = *period.get_or_insert_with(|| played.iter().filter(in_loop).count());
            played.get(played.len() - period).copied().filter(|_| repeats)
        };
        let Some(moment) = pass.next().or_else(again) else { break };
        exporter.limits().check(Limit::Frames, played.len() as u64 + 1)?;
        keep_shots(exporter, 1)?;
        played.push(Moment { ticks: moment.ticks.min(left), ..moment });
        left -= moment.ticks.min(left);
    }
    if let Some(last) = played.last_mut().filter(|_| ticks.is_some()) {
        last.ticks += left;
    }
    Ok(played)
}

/// An animation plays the action on. A sheet or an atlas shows one pass.
pub(super) fn plan<'a>(
    exporter: &Exporter<'a>,
    (character, action): (&'a Character, Action<'a>),
    is_animation: bool,
) -> Result<Plan<'a>> {
    let &Exporter { scale, boxes: shows_boxes, .. } = exporter;
    let (sprites, job) = (SpriteCache::new(character), exporter.job.clone());
    let mut player = Player { figures: Vec::new(), sprites, job, shows_boxes, scale };
    let (mut shots, mut tick, mut pixels) = (Vec::new(), 0, 0_u64);
    let ticks = running_time(exporter, action).filter(|_| is_animation);
    for moment in moments(exporter, action, ticks)? {
        let Some(element) = action.element(moment.element) else { continue };
        let sprite = character.sprite_of(&element);
        let placed = sprite.and_then(|sprite| Placed::new(sprite, moment.pose, scale));
        let mut area = placed.map_or(Rect::default(), |placed| rect(placed.edges()));
        let mut own = placed.map_or(0, |placed| placed.sprite.pixel_count());
        for (side, _) in player.outlines(element) {
            player.job.spend("placing boxes", SIDE_PIXELS)?;
            own = own.saturating_add(side.pixel_count().max(SIDE_PIXELS));
            area = area.union(side);
        }
        pixels = pixels.saturating_add(own);
        check_work(exporter, pixels, "the action's sprites and boxes")?;
        player.job.check_cancelled()?;
        let delay = time_between(tick, tick + moment.ticks);
        shots.push(Shot { number: shots.len() as i64, key: None, area, delay });
        player.figures.push((element, placed));
        tick += moment.ticks;
    }
    if shots.is_empty() {
        // The engines draw nothing for it, and so does one blank frame.
        let delay = time_between(0, ticks.unwrap_or(60));
        shots.push(Shot { number: 0, key: None, area: Rect::default(), delay });
    }
    Ok((shots, Box::new(player)))
}

fn rect([left, top, right, bottom]: [i64; 4]) -> Rect {
    Rect { left, top, right, bottom }
}

/// Lines of one pixel just inside a box, which is drawn one pixel wide if it has no width.
fn sides(corners: &CollisionBox, scale: u32) -> [Rect; 4] {
    let [left, top, right, bottom] = on_screen(corners.edges().map(f64::from), scale);
    let (right, bottom) = (right.max(left + 1), bottom.max(top + 1));
    let whole = Rect { left, top, right, bottom };
    [
        Rect { right: left + 1, ..whole },
        Rect { left: right - 1, ..whole },
        Rect { bottom: top + 1, ..whole },
        Rect { top: bottom - 1, ..whole },
    ]
}

impl<'a> Player<'a> {
    fn outlines(&self, element: Element<'a>) -> impl Iterator<Item = (Rect, Rgba)> + use<'a> {
        let lists = [(element.body_boxes, BODY), (element.attack_boxes, ATTACK)];
        let scale = self.scale;
        self.shows_boxes.then_some(lists).into_iter().flatten().flat_map(move |(boxes, color)| {
            boxes
                .iter()
                .flat_map(move |corners| sides(corners, scale))
                .map(move |side| (side, color))
        })
    }
}

impl Painter for Player<'_> {
    fn paint(&mut self, shot: &Shot, canvas: &mut Canvas, warnings: &mut Warnings) -> Result<()> {
        let Some(&(element, placed)) = self.figures.get(shot.number as usize) else {
            return Ok(());
        };
        if let Some(placed) = placed {
            let sprite = self.sprites.get(placed.sprite, &self.job, warnings)?;
            canvas.rows(rect(placed.edges()), PIXEL_WORK, |left, y, row| {
                (left..).zip(row).for_each(|(x, pixel)| placed.draw(sprite, (x, y), pixel));
            })?;
        }
        self.outlines(element).try_for_each(|(side, color)| canvas.paint(side, 2, |_, _| color))
    }

    fn work(&self) -> u64 {
        let drawn =
            self.figures.iter().filter_map(|(_, placed)| Some(rect(placed.as_ref()?.edges())));
        drawn.map(Rect::pixel_count).fold(0, u64::saturating_add).saturating_mul(PIXEL_WORK)
    }
}
