//! Whether the sprites that take the player's colours are the same before and after.

use std::collections::HashSet;

use super::{job::Job, to::sff_engines::some_sprites};
use crate::{
    format::sff::{
        Sff, Version,
        player::{SMALL_PORTRAIT, STANDING},
    },
    model::{Error, ErrorCode, Result, SpriteKey},
};

pub(super) fn has_sprites(sff: &Sff<'_>) -> bool {
    (0..sff.image_count()).any(|index| sff.takes_act(index))
}

/// The sprites whose answer in `output` is not the one in `wanted`, which is `None` for a sprite
/// that has no indices to recolour. Of sprites with one name, the engines draw only the first.
fn changes(
    wanted: impl Iterator<Item = (SpriteKey, Option<bool>)>,
    output: &Sff<'_>,
) -> impl Iterator<Item = (SpriteKey, bool)> {
    let mut seen = HashSet::new();
    wanted.filter(move |(key, _)| seen.insert(*key)).filter_map(|(key, wanted)| {
        let takes_act = output.takes_act(output.find(key)?.info().index);
        (wanted? != takes_act).then_some((key, takes_act))
    })
}

pub(super) fn note_changes(
    wanted: &[(SpriteKey, Option<bool>)],
    output: &Sff<'_>,
    job: &mut Job<'_>,
) {
    for (gains, what) in [(true, "now recolour"), (false, "no longer recolour")] {
        let mut changed = changes(wanted.iter().copied(), output).filter(|it| it.1 == gains);
        if let Some((first, _)) = changed.next() {
            let sprites = some_sprites(first, changed.count() + 1);
            job.note(format_args!(
                "as a character, MUGEN and Ikemen GO would {what} {sprites}: in SFF 1.01 the player's palettes are those of 0,0 and 9000,0"
            ));
        }
    }
}

/// Allows only what version 1 forces, and the sprites that the job has `freed` on purpose.
pub(super) fn verify(source: &Sff<'_>, output: &Sff<'_>, freed: &HashSet<usize>) -> Result<()> {
    let is_player = |key| source.find(key).map(|sprite| source.takes_act(sprite.info().index));
    let is_forced = output.version() == Version::V101 && source.version() != Version::V101;
    let has_anchor =
        is_player(STANDING).is_some_and(|it| it || is_player(SMALL_PORTRAIT) == Some(true));
    if is_forced && !has_anchor {
        return Ok(());
    }
    let wanted = source.sprites().enumerate().map(|(index, sprite)| {
        let (key, takes_act) = (sprite.key(), source.takes_act(index));
        let is_drawn = sprite.info().pixel_count() > 0 && (takes_act || sprite.palette().is_some());
        let is_exempt =
            freed.contains(&index) || is_forced && matches!(key, STANDING | SMALL_PORTRAIT);
        (key, (is_drawn && !is_exempt).then_some(takes_act))
    });
    let Some((key, takes_act)) = changes(wanted, output).next() else { return Ok(()) };
    let found =
        format!("that sprite {key} {} them", if takes_act { "now takes" } else { "has lost" });
    Err(Error::new(ErrorCode::VerifyFailed, "the player's colours on the same sprites", found))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        format::sff::write::{Sprite, Writer},
        model::Palette,
    };

    /// Sprite 0,0 on palette 1,1, and 7000,0 on it or on another with the same colours.
    fn file(version: Version, is_shared: bool) -> Vec<u8> {
        let mut writer = Writer::new(version);
        for (group, key) in [(1, STANDING), (2, SpriteKey::new(7000, 0))] {
            let own = writer.push_palette(SpriteKey::new(group, 1), &Palette::gray_ramp()).unwrap();
            writer.push(Sprite::indexed(key, 1, 1, &[1], if is_shared { 0 } else { own })).unwrap();
        }
        writer.finish().unwrap()
    }

    #[test]
    fn equal_colours_do_not_hide_another_slot() {
        let versions = [Version::V101, Version::V200];
        for (from, to) in versions.into_iter().flat_map(|from| versions.map(|to| (from, to))) {
            for (before, after) in [(true, true), (true, false), (false, true), (false, false)] {
                let files = [file(from, before), file(to, after)];
                let [source, output] = files.each_ref().map(|it| Sff::open(it).unwrap());
                assert_eq!(verify(&source, &output, &HashSet::new()).is_ok(), before == after);
            }
        }
    }
}
