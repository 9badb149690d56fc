//! A file from a folder that `extract` wrote and people may have edited.

mod folder;
mod frames;
mod painting;
mod palettes;
mod sprites;

use std::path::Path;

use self::{folder::Folder, frames::Frames, painting::PngReader, palettes::Palettes};
use crate::{
    format::mpbin::Keyframe,
    frames::Decoder,
    model::{Error, ErrorCode, Format, Options, Result, Warnings},
    tools::{
        convert::{Converted, Settings, job::Job, to},
        manifest::{self, Float, Manifest, invalid, named},
    },
};

/// Builds a file from a folder with a `manifest.json`, as [`extract`](crate::convert::extract) writes it.
///
/// The manifest decides the format: its own, but MSF for ASF, MPC and SHD, and h5animate for
/// `.animate`. Only files inside the folder are read, under the limits of `options`.
///
/// ```
/// use spritenom::{Asset, Options, convert::{Extraction, Settings, extract, pack}};
///
/// let (bytes, folder) = (std::fs::read("corpus/sff/robot.sff")?, tempfile::tempdir()?);
/// let original = Asset::open(&bytes)?;
/// extract(&original, folder.path(), &Extraction::new())?;
/// let packed = pack(folder.path(), &Options::new(), &Settings::new())?;
/// assert_eq!(Asset::open(packed.bytes())?.digest()?, original.digest()?);
/// # Ok::<(), spritenom::Error>(())
/// ```
///
/// # Errors
/// [`BadManifest`](ErrorCode::BadManifest) if the manifest is invalid or names a file outside the
/// folder; [`UnsupportedVersion`](ErrorCode::UnsupportedVersion) if it is of a later version;
/// [`Unrepresentable`](ErrorCode::Unrepresentable) if the format cannot hold a picture; or the
/// error of a file that is unreadable, invalid or over the limits.
pub fn pack(folder: impl AsRef<Path>, options: &Options, settings: &Settings) -> Result<Converted> {
    let options = &options.for_job();
    let folder = Folder::open(folder.as_ref(), options)?;
    let manifest = Manifest::parse(&folder.read(manifest::FILE_NAME)?, options)?;
    let format = match named("format", &manifest.format, Format::ALL)? {
        Format::Asf | Format::Mpc | Format::Shd => Format::Msf,
        Format::Animate => Format::H5animate,
        format => format,
    };
    check_fields(&manifest, format)?;
    let mut job = Job::new(settings, options);
    let bytes = build(&manifest, format, &folder, &mut job)?;
    // Opening counts what the folder did not, such as links, against the limits.
    job.reopen(&bytes, format, &mut Decoder::new())?;
    let mut packed = job.finish(format, bytes, Warnings::default())?;
    packed.files_read = folder.into_files_read();
    Ok(packed)
}

fn build(
    manifest: &Manifest,
    format: Format,
    folder: &Folder,
    job: &mut Job<'_>,
) -> Result<Vec<u8>> {
    let lacks = |key| invalid(format!("{key:?} in a manifest for {format}"), "none");
    let palettes = Palettes::read(&manifest.palettes, folder, job.options)?;
    let reader = PngReader::new(folder, job.options);
    let frames = |reader| Frames::new(&manifest.images, reader);
    match format {
        Format::Sff => {
            let fields = manifest.sff.as_ref().ok_or_else(|| lacks("sff"))?;
            sprites::sff((manifest, fields), &palettes, reader, job)
        }
        Format::Msf => {
            frames(reader).msf(manifest.msf.as_ref().ok_or_else(|| lacks("msf"))?, &palettes, job)
        }
        Format::Mif => frames(reader).mif(manifest.mif.as_ref().ok_or_else(|| lacks("mif"))?, job),
        Format::H5animate => {
            let head = manifest.timeline.as_ref().ok_or_else(|| lacks("timeline"))?;
            to::h5animate::write(&manifest.to_timeline(head)?, &mut frames(reader), job)
        }
        Format::Mpbin => {
            mpbin(manifest, manifest.mpbin.as_ref().ok_or_else(|| lacks("mpbin"))?, job.options)
        }
        _ => Err(Error::new(ErrorCode::Unrepresentable, "a format that has a writer", format)),
    }
}

/// Refuses what would otherwise be dropped in silence.
fn check_fields(manifest: &Manifest, format: Format) -> Result<()> {
    use Format::{H5animate, Mif, Mpbin, Msf, Pkg, Sff};
    let any_image = |has: fn(&manifest::Image) -> bool| manifest.images.iter().any(has);
    let fields: [(&str, bool, &[Format]); 15] = [
        ("sff", manifest.sff.is_some(), &[Sff]),
        ("msf", manifest.msf.is_some(), &[Msf]),
        ("mif", manifest.mif.is_some(), &[Mif]),
        ("mpbin", manifest.mpbin.is_some(), &[Mpbin]),
        ("timeline", manifest.timeline.is_some(), &[H5animate]),
        ("images", !manifest.images.is_empty(), &[Sff, Msf, Mif, H5animate]),
        ("palettes", !manifest.palettes.is_empty(), &[Sff, Msf]),
        ("steps", !manifest.steps.is_empty(), &[H5animate]),
        ("tracks", !manifest.tracks.is_empty(), &[Mpbin]),
        ("entries", !manifest.entries.is_empty(), &[Pkg]),
        (
            "group, number or axis",
            any_image(|it| it.group.or(it.number).is_some() || it.axis.is_some()),
            &[Sff],
        ),
        ("palette", any_image(|image| image.palette.is_some()), &[Sff]),
        ("link", any_image(|image| image.link.is_some()), &[Sff]),
        ("offset", any_image(|image| image.offset.is_some()), &[Msf]),
        ("delay_ms", any_image(|image| image.delay_ms.is_some()), &[Mif]),
    ];
    let stray =
        fields.iter().find(|(_, is_there, formats)| *is_there && !formats.contains(&format));
    if let Some((name, ..)) = stray {
        return Err(invalid(format!("only fields that {format} has"), name));
    }
    match manifest.images.iter().position(|image| image.damaged.is_some() && image.file.is_none()) {
        Some(at) => {
            let expected = "a damaged picture to be given a file, or taken out of the manifest";
            Err(invalid(expected, format!("one as item {at} of \"images\"")))
        }
        None => Ok(()),
    }
}

fn mpbin(manifest: &Manifest, fields: &manifest::Mpbin, job: &Options) -> Result<Vec<u8>> {
    let keyframe = |&(tick, x, y, z, color, size): &manifest::Keyframe| {
        let position = [x, y, z].map(|Float(value)| value);
        Keyframe { tick: tick.0, position, color: color.0, size: size.0 }
    };
    let tracks = manifest
        .tracks
        .iter()
        .map(|track| Ok((&*track.name.0, track.keyframes.iter().map(keyframe))));
    to::mpbin::write(fields.fps.0, tracks, job)
}
