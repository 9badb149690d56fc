//! One format to another.

mod character;
pub(crate) mod colors;
pub(crate) mod job;
pub(crate) mod picture;
mod player;
pub(crate) mod quantize;
mod settings;
pub(crate) mod to;
mod verify;

pub use job::Converted;
pub use settings::Settings;

use self::{job::Job, picture::AssetPictures};
use crate::{
    asset::Asset,
    frames::Decoder,
    model::{Error, ErrorCode, Format, Result},
};

/// Whether there is a conversion between two formats. A given file may still be refused.
///
/// ```
/// use spritenom::{Format, convert::can_convert};
///
/// assert!(can_convert(Format::Asf, Format::Msf));
/// assert!(!can_convert(Format::Mpbin, Format::Msf));
/// ```
pub fn can_convert(from: Format, to: Format) -> bool {
    match to {
        Format::Msf | Format::Mif => {
            !matches!(from, Format::Pkg | Format::Mpbin | Format::Air | Format::Def)
        }
        Format::H5animate => matches!(from, Format::H5animate | Format::Animate),
        Format::Sff | Format::Mpbin => from == to,
        _ => false,
    }
}

/// Converts a file, under the limits that it was opened with.
///
/// Pixels, positions, names, delays and timelines are kept exactly, or the conversion is refused
/// unless it may be [`lossy`](Settings::lossy). Whatever is left out is named in
/// [`Converted::notes`].
///
/// ```
/// use spritenom::{Asset, Format, convert::{self, Settings}};
///
/// let bytes = std::fs::read("corpus/asf/coin.asf")?;
/// let msf = convert::to_format(&Asset::open(&bytes)?, Format::Msf, &Settings::new().verify(true))?;
/// assert!(msf.bytes().starts_with(b"MSF2"));
/// # Ok::<(), spritenom::Error>(())
/// ```
///
/// # Errors
/// [`Unrepresentable`](ErrorCode::Unrepresentable) if there is no such conversion or the format
/// cannot hold the content; the error of a damaged frame; a limit's error if the output would be
/// over it; [`VerifyFailed`](ErrorCode::VerifyFailed) if the output differs from its source.
pub fn to_format(asset: &Asset<'_>, format: Format, settings: &Settings) -> Result<Converted> {
    to_format_with(asset, format, settings, &mut Decoder::new())
}

/// As [`to_format`], with a decoder that is kept from one file to the next.
///
/// ```
/// use spritenom::{Asset, Decoder, Format, convert::{self, Settings}};
///
/// let mut decoder = Decoder::new();
/// for path in ["corpus/asf/coin.asf", "corpus/mpc/tree.mpc"] {
///     let bytes = std::fs::read(path)?;
///     convert::to_format_with(&Asset::open(&bytes)?, Format::Msf, &Settings::new(), &mut decoder)?;
/// }
/// # Ok::<(), spritenom::Error>(())
/// ```
///
/// # Errors
/// As [`to_format`].
pub fn to_format_with(
    asset: &Asset<'_>,
    format: Format,
    settings: &Settings,
    decoder: &mut Decoder,
) -> Result<Converted> {
    asset.refuse_text()?;
    let options = &asset.options().for_job();
    let mut job = Job::new(settings, options);
    let mut pictures = AssetPictures::new(asset, decoder, options);
    let has_route = can_convert(asset.format(), format);
    let bytes = match (asset, format) {
        (Asset::Sff(sff), Format::Sff) => to::sff::convert(sff, &mut pictures, &mut job)?,
        (Asset::Mpbin(mpbin), Format::Mpbin) => {
            to::mpbin::convert(mpbin, &mut pictures.warnings, options)?
        }
        (Asset::Animation(animation), Format::H5animate) => {
            to::h5animate::write(animation.timeline(), &mut pictures, &mut job)?
        }
        (_, Format::Msf) if has_route => to::msf::convert(asset, &mut pictures, &mut job)?,
        (_, Format::Mif) if has_route => to::mif::convert(asset, &mut pictures, &mut job)?,
        _ => return Err(no_route(asset.format(), format)),
    };
    let warnings = pictures.warnings;
    let output = job.reopen(&bytes, format, decoder)?;
    if settings.verify {
        match (asset, &output) {
            (Asset::Sff(source), Asset::Sff(output)) => verify::sff(source, output, &job, decoder)?,
            (_, output) => {
                verify::verify(asset, output, job.leeway, &|_| true, (decoder, options))?
            }
        }
    }
    drop(output);
    job.finish(format, bytes, warnings)
}

fn no_route(from: Format, to: Format) -> Error {
    let targets = Format::ALL.iter().filter(|&&target| can_convert(from, target));
    let targets: Vec<_> = targets.map(|target| target.as_str()).collect();
    let expected = match targets.is_empty() {
        true => format!("a file to convert, not a {from}, which can only be extracted"),
        false => format!("a format that {from} converts to ({})", targets.join(", ")),
    };
    Error::new(ErrorCode::Unrepresentable, expected, to)
}
