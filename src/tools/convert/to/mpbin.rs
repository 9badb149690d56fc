//! To mpbin.

use crate::{
    format::{
        View,
        mpbin::{Mpbin, Track, write::Writer},
    },
    model::{Format, Result, Warnings},
};

/// Adds a track's warnings to the file's. In strict mode they are errors.
pub(crate) fn inspect(mpbin: &Mpbin<'_>, track: &Track<'_>, warnings: &mut Warnings) -> Result<()> {
    mpbin.options().check_cancelled()?;
    let mut own = Warnings::default();
    for warning in track.warnings() {
        own.add(warning.code(), warning.frame());
        warnings.add(warning.code(), warning.frame());
    }
    own.deny_if(mpbin.options().strict).map_err(|error| error.in_format(Format::Mpbin))
}

pub(crate) fn convert(mpbin: &Mpbin<'_>, warnings: &mut Warnings) -> Result<Vec<u8>> {
    let (mut writer, mut keyframes) = (Writer::new(mpbin.fps()), Vec::new());
    for track in mpbin.tracks() {
        inspect(mpbin, &track, warnings)?;
        keyframes.clear();
        keyframes.extend(track.keyframes().iter());
        writer.push(track.name_bytes(), &keyframes)?;
    }
    writer.finish()
}
