//! Fixed, random and real animations.

use super::{Animation, PLAIN_SOUND, plain_layer};
use crate::{
    asset::Asset,
    model::{Format, Layer, Rgba, Sound, Step},
    tools::conform::plan::{Dice, Rule, Rules, paint},
};

fn picture(width: u16, count: usize) -> (u16, Vec<Rgba>) {
    (width, paint::pixels(&paint::ramp(count)))
}

fn step(layers: Vec<Layer>) -> Step {
    Step { layers, ..Step::default() }
}

fn plain(format: Format) -> Animation {
    Animation {
        is_legacy: format == Format::Animate,
        ratio: 1.0,
        pictures: vec![picture(2, 4)],
        steps: vec![step(vec![plain_layer(0)])],
        has_short_layers: false,
        has_unknown_keys: false,
        omits_last_steps: false,
        has_sound_string: false,
    }
}

pub(crate) fn rules(format: Format) -> Vec<Rule> {
    let mut rules = Rules::new("One picture, and one step that draws it.", plain(format));
    let placed = Layer { scale: 50.0, opacity: 120.0, ..Layer::new(0, -12.0, 34.0) };
    let mut add = |name, text, layers: &[Layer]| {
        rules.add(name, text, |it| it.steps[0].layers = layers.into())
    };
    add("placed-layer", "A layer is a picture, x, y, scale, opacity, mirror and angle.", &[placed]);
    add("fractions", "Numbers may have fractions.", &[Layer::new(0, 0.5, -1.1)]);
    add("mirror", "The sixth number mirrors.", &[Layer { mirror: true, ..plain_layer(0) }]);
    add("rotation", "The seventh is the angle.", &[Layer { rotate: 270.0, ..plain_layer(0) }]);
    add("several-layers", "Layers keep their order.", &[placed, plain_layer(0)]);
    rules.add("short-layer", "A missing mirror or angle is 0.", |it| it.has_short_layers = true);
    rules.add("ratio", "The ratio is printed, and changes no other number.", |it| it.ratio = 2.0);
    rules.add("unknown-keys", "Unknown keys are passed over.", |it| it.has_unknown_keys = true);
    rules.add("several-steps", "Each step has a line.", |it| it.steps.push(step(vec![placed])));
    rules.add("empty-step", "So has one that draws nothing.", |it| {
        it.steps.insert(0, Step::default())
    });
    rules.add("odd-size", "Left and top are minus half the size, rounded towards 0.", |it| {
        it.pictures = vec![picture(3, 9)];
    });
    rules.add("clear-pixel", "A pixel of alpha 0 counts as 0,0,0,0.", |it| {
        it.pictures[0].1[1][3] = 0
    });
    rules.add("translucent-pixel", "Alpha is straight.", |it| it.pictures[0].1[1][3] = 100);
    let mut add = |name, text, sounds: &[Sound]| {
        rules.add(name, text, |it| it.steps[0].sounds = sounds.into())
    };
    let sound = || Sound::new(PLAIN_SOUND);
    add("sound", "A sound is listed with its step. Keys in .animate count from 1.", &[sound()]);
    add("pitch", "A sound may have a pitch.", &[Sound { pitch: Some(80.0), ..sound() }]);
    add("sound-name", "A name is UTF-8, and is printed as JSON.", &[Sound::new("剑 \"2\".mp3")]);
    if format == Format::H5animate {
        add("volume", "A volume is not printed.", &[Sound { volume: Some(50.0), ..sound() }]);
        add("several-sounds", "A step may start several sounds.", &[sound(), Sound::new("b.ogg")]);
        return rules.all;
    }
    rules.add("sound-string", "A lone name plays on the first step.", |it| {
        (it.has_sound_string, it.steps[0].sounds) = (true, vec![sound()]);
    });
    rules.add("oblong-picture", "A picture has its PNG's size.", |it| {
        it.pictures = vec![picture(4, 8)]
    });
    rules.add("several-pictures", "Each picture has a line.", |it| {
        it.pictures.push(picture(4, 16));
        it.steps[0].layers[0].image = 1;
    });
    rules.add("empty-slot", "Pictures and layers are numbered without the empty slots.", |it| {
        it.pictures.insert(0, picture(2, 0));
    });
    rules.add("missing-steps", "frame_max decides the number of steps.", |it| {
        it.omits_last_steps = true;
        it.steps.push(Step::default());
    });
    rules.all
}

pub(crate) fn random(format: Format, dice: &mut Dice) -> Animation {
    let mut file = plain(format);
    file.pictures = dice.many(1..=if file.is_legacy { 4 } else { 1 }, paint::random);
    let (count, parts) = (file.pictures.len(), dice.pick(&[1, 1, 10]));
    if file.is_legacy && dice.one_in(3) {
        file.pictures.insert(dice.below(count + 1), picture(2, 0));
    }
    let number = |dice: &mut Dice, least: i32, most: i32| {
        f64::from(dice.edgy(least * parts..=most * parts)) / f64::from(parts)
    };
    let most_sounds = dice.pick(&[0, if file.is_legacy { 1 } else { 2 }]);
    let turns = dice.one_in(2);
    file.steps = dice.many(1..=5, |dice| {
        let layers = dice.many(0..=3, |dice| Layer {
            image: dice.below(count),
            x: number(dice, -300, 300),
            y: number(dice, -300, 300),
            scale: number(dice, 1, 500),
            opacity: number(dice, 0, 255),
            mirror: turns && dice.one_in(2),
            rotate: if turns { number(dice, 0, 360) } else { 0.0 },
        });
        let sounds = dice.many(0..=most_sounds, |dice| Sound {
            pitch: dice.seldom(2, None, |dice| Some(dice.within(30..=300).into())),
            volume: dice.seldom(3, None, |dice| Some(dice.within(0..=100).into())),
            ..Sound::new(dice.pick(&[PLAIN_SOUND, "b.ogg", "剑.mp3"]))
        });
        Step { sounds, ..step(layers) }
    });
    file.ratio = dice.pick(&[1.0, 1.0, 2.0, 4.0, 0.75]);
    [file.has_short_layers, file.has_unknown_keys, file.omits_last_steps, file.has_sound_string] =
        [3, 5, 5, 2].map(|odds| dice.one_in(odds));
    file
}

pub(crate) fn lift(asset: &Asset<'_>) -> Option<Animation> {
    let pictures = asset.images().map(|image| {
        let image = image.ok()?;
        Some((image.width().try_into().ok()?, image.rgba().as_chunks().0.to_vec()))
    });
    let timeline = asset.timeline()?;
    Some(Animation {
        ratio: timeline.ratio,
        pictures: pictures.collect::<Option<_>>()?,
        steps: timeline.steps.clone(),
        ..plain(asset.format())
    })
}
