//! A particle fountain.

use spritenom::mpbin::{Keyframe, write::Writer};

use crate::{Corpus, Digest, Result, art::wave};

const DROPS: i32 = 48;
const LIFE: i32 = 28;

pub fn build(corpus: &mut Corpus) -> Result {
    let drops = (0..DROPS).map(|drop| (format!("drop {drop}"), flight(drop)));
    save(corpus, "mpbin/fountain.mpbin", drops)?;

    let mut jump = flight(3)[..4].to_vec();
    jump[2].tick = jump[1].tick;
    let odd = [("", flight(0)), ("", Vec::new()), ("水滴", jump)];
    save(corpus, "mpbin/drops.mpbin", odd.into_iter().map(|(name, track)| (name.into(), track)))
}

fn save(
    corpus: &mut Corpus,
    path: &str,
    tracks: impl Iterator<Item = (String, Vec<Keyframe>)>,
) -> Result {
    let (mut writer, mut digest) = (Writer::new(20.0), Digest::default());
    for (name, keyframes) in tracks {
        writer.push(name.as_bytes(), &keyframes)?;
        digest.track(&name, &keyframes);
    }
    corpus.add(path, writer.finish()?, digest);
    Ok(())
}

/// A keyframe a tick, from white at the spout to a fading blue.
fn flight(drop: i32) -> Vec<Keyframe> {
    // The golden angle spreads the drops evenly.
    let heading = drop as f32 * 0.382;
    let height = 3.0 + (drop % 4) as f32 * 0.3;
    let keyframe = |age: i32| {
        let time = age as f32 / (LIFE - 1) as f32;
        let fade = |from: f32, to: f32| (from + (to - from) * time) as u8;
        let (reach, y) = (2.0 * time, 4.0 * height * time * (1.0 - time));
        Keyframe {
            tick: drop / 2 + age,
            position: [reach * wave(heading), y, reach * wave(heading + 0.25)],
            color: [fade(220.0, 30.0), fade(250.0, 120.0), 255, fade(255.0, 110.0)],
            size: 0.16 - 0.06 * time,
        }
    };
    (0..LIFE).map(keyframe).collect()
}
