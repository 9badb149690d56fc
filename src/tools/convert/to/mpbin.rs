//! To mpbin.

use crate::{
    format::{
        View,
        mpbin::{Keyframe, Mpbin, Track, write::Writer},
    },
    model::{Format, Options, Result, Warnings, growing},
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

/// Writes tracks, each given as its name and its keyframes.
pub(crate) fn write<'a, K: ExactSizeIterator<Item = Keyframe>>(
    fps: f32,
    tracks: impl Iterator<Item = Result<(&'a [u8], K)>>,
    job: &Options,
) -> Result<Vec<u8>> {
    let (mut writer, mut keyframes) = (Writer::new(fps), Vec::new());
    let (mut scratch, mut held, mut len) = (job.share(), job.share(), 0);
    for track in tracks {
        let (name, mut source) = track?;
        len += (8 + name.len() + size_of::<Keyframe>() * source.len()) as u64;
        held.resize("the output's tracks", growing(len, 1))?;
        keyframes.clear();
        scratch.reserve("a track", &mut keyframes, source.len())?;
        while source.len() > 0 {
            job.check_cancelled()?;
            keyframes.extend(source.by_ref().take(1 << 16));
        }
        writer.push(name, &keyframes)?;
    }
    let bytes = writer.finish()?;
    drop(held);
    job.keep("the output", bytes.len() as u64).map(|()| bytes)
}

pub(crate) fn convert(
    mpbin: &Mpbin<'_>,
    warnings: &mut Warnings,
    job: &Options,
) -> Result<Vec<u8>> {
    let tracks = mpbin.tracks().map(|track| {
        inspect(mpbin, &track, warnings).map(|()| (track.name_bytes(), track.keyframes().iter()))
    });
    write(mpbin.fps(), tracks, job)
}
