//! A file from a folder that `extract` wrote and people may have edited, or of pictures alone.

mod art;
mod folder;
mod frames;
mod listed;
mod listing;
mod painting;
mod palettes;
mod plain;
mod sprites;

use std::path::Path;

use self::{folder::Folder, frames::Frames, painting::PictureReader, palettes::Palettes};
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
/// `.animate`. Only files inside the folder are read, under the limits of `options`. Their names
/// match in any letter case. [`Converted::notes`] names pictures that the manifest leaves out,
/// repeated keys and entries with no file.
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
    let mut folder = Folder::open(folder.as_ref(), options)?;
    pack_listed(&listed::read(&mut folder, options)?, folder, options, settings)
}

/// As [`pack`], but a folder with no manifest becomes a file of `format`, from its PNG and PCX
/// files in natural order. A folder that has one packs to the manifest's format, as ever.
///
/// For SFF the files are named `GROUP-NUMBER` or `GROUP_NUMBER`. Indexed ones stay indexed, with
/// index 0 clear unless a PNG says otherwise, and those in the colours of 0,0 are the player's.
///
/// ```
/// use spritenom::{Asset, Format, Options, convert::{Extraction, Settings, extract, pack_as}};
///
/// let (bytes, folder) = (std::fs::read("corpus/mif/flame.mif")?, tempfile::tempdir()?);
/// extract(&Asset::open(&bytes)?, folder.path(), &Extraction::new())?;
/// std::fs::remove_file(folder.path().join("manifest.json"))?;
/// let packed = pack_as(folder.path(), Format::Msf, &Options::new(), &Settings::new())?;
/// assert_eq!(Asset::open(packed.bytes())?.image_count(), 6);
/// # Ok::<(), spritenom::Error>(())
/// ```
///
/// # Errors
/// As [`pack`], and [`BadArgument`](ErrorCode::BadArgument) for a picture that has no sprite's name.
pub fn pack_as(
    folder: impl AsRef<Path>,
    format: Format,
    options: &Options,
    settings: &Settings,
) -> Result<Converted> {
    let options = &options.for_job();
    let mut folder = Folder::open(folder.as_ref(), options)?;
    let manifest = match folder.has(manifest::FILE_NAME)? {
        true => listed::read(&mut folder, options)?,
        false => plain::manifest(&folder, format, options)?,
    };
    pack_listed(&manifest, folder, options, settings)
}

fn pack_listed(
    manifest: &Manifest,
    folder: Folder<'_>,
    options: &Options,
    settings: &Settings,
) -> Result<Converted> {
    let format = match named("format", &manifest.format, Format::ALL)? {
        Format::Asf | Format::Mpc | Format::Shd => Format::Msf,
        Format::Animate => Format::H5animate,
        format => format,
    };
    check_fields(manifest, format)?;
    let mut job = Job::new(settings, options);
    let mut reader = PictureReader::new(&folder, format == Format::Sff, options);
    let bytes = build(manifest, format, (&folder, &mut reader), &mut job)?;
    listed::note_oddities(manifest, &folder, &mut job)?;
    for (name, kind) in folder.misnamed().iter() {
        job.note(format_args!(
            "the extension of {name:?} does not fit its format, which is {kind}"
        ));
    }
    drop(reader);
    // Opening counts what the folder did not, such as links, against the limits.
    job.reopen(&bytes, format, &mut Decoder::new())?;
    let mut packed = job.finish(format, bytes, Warnings::default())?;
    packed.files_read = folder.into_files_read();
    Ok(packed)
}

fn build(
    manifest: &Manifest,
    format: Format,
    (folder, reader): (&Folder<'_>, &mut PictureReader<'_>),
    job: &mut Job<'_>,
) -> Result<Vec<u8>> {
    let lacks = |key| {
        let found = format!("none; add {key:?}: {}", example(key));
        invalid(format!("{key:?} in a manifest for {format}"), found)
    };
    let palettes = Palettes::read(&manifest.palettes, folder, job.options)?;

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

/// A value to start from, for a key that the format needs.
fn example(key: &str) -> &'static str {
    match key {
        "sff" => r#"{"version": "2.01"}, or "2.00" for MUGEN 1.0, or "1.01""#,
        "msf" => concat!(
            r#"{"version": 2, "pixel_format": "rgba8", "compressed": true, "tight_boxes": false, "#,
            r#""canvas": [64, 64], "anchor": [0, 0], "directions": 1, "interval_ms": 100}"#
        ),
        "mif" => r#"{"size": [64, 64], "alpha": true, "delays": true, "compressed": true}"#,
        "timeline" => r#"{"ratio": 1}"#,
        _ => r#"{"fps": 20}"#,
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
