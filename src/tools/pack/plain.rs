//! The manifest that a folder of pictures would have, if it has none.

use std::{cmp::Ordering, collections::HashSet, io};

use super::{
    art::Art,
    folder::{Folder, in_file},
};
use crate::{
    format::{msf::PixelFormat, sff::Version},
    model::{Error, ErrorCode, Format, Layer, Limit, Options, Result, SpriteKey, Step, Timeline},
    tools::manifest::{self, Image, Int, Manifest},
};

/// How long each frame is shown, in the formats that have to say.
const DELAY_MS: u32 = 100;

pub(super) fn manifest(folder: &Folder<'_>, format: Format, options: &Options) -> Result<Manifest> {
    let mut names = folder.pictures(&HashSet::new())?;
    if names.is_empty() {
        let lack = format!("no {}, and no PNG or PCX file", manifest::FILE_NAME);
        return Err(io::Error::new(io::ErrorKind::NotFound, lack).into());
    }
    options.limits.check(Limit::Frames, names.len() as u64)?;
    names.sort_by(|a, b| natural_order(stem(a), stem(b)));

    let mut manifest = Manifest { format: format.to_string(), ..Manifest::default() };
    let (mut canvas, mut is_keyed) = ([0; 2], true);
    for name in names {
        options.check_cancelled()?;
        let mut image = Image::default();
        if format == Format::Sff {
            let key = key_of(stem(&name)).ok_or_else(|| {
                let expected = "a name such as 9000-1.png or 9000_1.pcx, whose group and number are at most 65535";
                Error::new(ErrorCode::BadArgument, expected, format!("{name:?}"))
            })?;
            (image.group, image.number) = (Some(Int(key.group)), Some(Int(key.number)));
        }
        let bytes = folder.read(&name)?;
        let art = Art::parse(&bytes).map_err(|error| in_file(error, &name))?;
        canvas = [canvas[0].max(art.size().0), canvas[1].max(art.size().1)];
        is_keyed &= art.palette(true).is_some_and(|palette| palette.is_keyed());
        *image.file = Some(name);
        image.file.is_stated = true;
        image.delay_ms = (format == Format::Mif).then_some(Int(DELAY_MS));
        manifest.images.push(image);
    }
    describe(&mut manifest, format, canvas.map(Int), is_keyed)?;
    Ok(manifest)
}

fn describe(
    manifest: &mut Manifest,
    format: Format,
    canvas: [Int<u32>; 2],
    is_keyed: bool,
) -> Result<()> {
    match format {
        Format::Sff => {
            // The oldest of version 2 that holds the pictures loads in the most engines.
            let version = if is_keyed { Version::V200 } else { Version::V201 };
            manifest.sff = Some(manifest::Sff { version: version.to_string() });
        }
        Format::Msf => {
            manifest.msf = Some(manifest::Msf {
                version: Int(2),
                pixel_format: PixelFormat::Rgba8.to_string(),
                compressed: true,
                tight_boxes: false,
                canvas,
                anchor: Default::default(),
                directions: Int(1),
                interval_ms: Int(DELAY_MS),
                fps: None,
                flags: Int(0),
                chunks: Vec::new(),
            });
        }
        Format::Mif => {
            manifest.mif =
                Some(manifest::Mif { size: canvas, alpha: true, delays: true, compressed: true });
        }
        Format::H5animate => {
            let step =
                |image| Step { layers: vec![Layer::new(image, 0.0, 0.0)], ..Step::default() };
            let steps = (0..manifest.images.len()).map(step).collect();
            manifest.set_timeline(&Timeline::new(1.0, steps))?;
        }
        _ => {
            let expected = "sff, msf, mif or h5animate for a folder of pictures";
            return Err(Error::new(ErrorCode::Unrepresentable, expected, format));
        }
    }
    Ok(())
}

fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

/// `GROUP-NUMBER` or `GROUP_NUMBER`, or `INDEX_GROUP-NUMBER` as `extract` names them.
fn key_of(stem: &str) -> Option<SpriteKey> {
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|it| it.is_ascii_digit());
    let indexed =
        stem.split_once('_').filter(|(index, rest)| is_number(index) && rest.contains('-'));
    let (group, number) = indexed.map_or(stem, |(_, rest)| rest).split_once(['-', '_'])?;
    let parse = |text: &str| text.parse().ok().filter(|_| is_number(text));
    Some(SpriteKey::new(parse(group)?, parse(number)?))
}

/// Runs of digits compare as numbers, and letters in any case: `walk2` comes before `Walk10`.
fn natural_order(a: &str, b: &str) -> Ordering {
    fn parts(name: &str) -> impl Iterator<Item = (u8, usize, &[u8])> {
        name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()).map(|part| {
            match part[0] {
                b'0'..=b'9' => {
                    let digits = &part[part.iter().take_while(|&&digit| digit == b'0').count()..];
                    (b'0', digits.len(), digits)
                }
                b'_' => (b'-', 0, &[][..]),
                other => (other.to_ascii_lowercase(), 0, &[][..]),
            }
        })
    }
    parts(a).cmp(parts(b))
}
