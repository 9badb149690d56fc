//! To MSF.

use super::msf_header::Header;
use crate::{
    asset::Asset,
    format::msf::{
        PixelFormat, Version,
        write::{Frame, Writer},
    },
    model::{Error, ErrorCode, Format, Options, Palette, Result, growing, hex},
    source::Buffer,
    tools::convert::{
        colors::{Alpha, BATCH, Fitter, Lookup, lookup_work},
        job::Job,
        picture::{Pictures, Planes, Scratch, milliseconds},
    },
};

const DEFAULT_ZSTD_LEVEL: i32 = 3;
const PIXEL_WORK: u64 = 3;

pub(crate) fn convert(
    asset: &Asset<'_>,
    pictures: &mut dyn Pictures,
    job: &mut Job<'_>,
) -> Result<Vec<u8>> {
    super::flatten(asset, Format::Msf, job)?;
    let header = Header { version: Version::V2, is_compressed: true, ..Header::of(asset) };
    let interval = header.interval_ms;
    if asset.image_infos().any(|info| milliseconds(info.delay) != interval) {
        job.lose(format_args!("msf replaces the frames' own delays with one of {interval} ms"))?;
        job.leeway.any_delay = true;
    }
    write(&header, pictures, job)
}

pub(crate) fn write(
    header: &Header<'_>,
    pictures: &mut dyn Pictures,
    job: &mut Job<'_>,
) -> Result<Vec<u8>> {
    if job.settings.msf_version.unwrap_or(header.version) == Version::V1 {
        job.note("Miu2D rejects MSF version 1; --msf-version 2 loads there");
    }
    let mut format = job.settings.pixel_format.unwrap_or(header.pixel_format);
    let mut palette = header.palette.clone();
    // Nearly always the palette has every colour, and the pictures are read once.
    if let Some(bytes) = attempt(header, (format, &palette), pictures, job)? {
        return Ok(bytes);
    }
    match survey(header, format, pictures, job.options)?.finish() {
        Ok(fitted) => palette = fitted,
        Err((color, index)) if job.settings.pixel_format.is_some() => {
            let expected = format!("colours that fit one palette, for {format}");
            let found = format!("no room for {}", hex(color));
            let error = Error::new(ErrorCode::Unrepresentable, expected, found);
            return Err(pictures.blame(index, error.in_format(Format::Msf)));
        }
        Err((color, _)) => {
            job.note(format_args!(
                "the pixels are rgba8: no room in the palette for {}",
                hex(color)
            ));
            format = PixelFormat::Rgba8;
        }
    }
    attempt(header, (format, &palette), pictures, job)?.ok_or_else(|| {
        Error::new(ErrorCode::Unrepresentable, "pictures that stay as they are", "new colours")
    })
}

pub(crate) fn alpha_of(format: PixelFormat) -> Alpha {
    if format == PixelFormat::Indexed8 { Alpha::Palette } else { Alpha::Plane }
}

/// The indices and alpha of a picture that the writer can take as it is.
fn native<'a>(
    planes: Planes<'a>,
    header: &Header<'_>,
    format: PixelFormat,
) -> Option<(&'a [u8], Option<&'a [u8]>)> {
    let Planes::Indexed { indices, alpha, palette } = planes else { return None };
    let holds_alpha = alpha.is_none() || format != PixelFormat::Indexed8;
    (holds_alpha && palette == header.palette).then_some((indices, alpha))
}

fn survey<'a>(
    header: &Header<'a>,
    format: PixelFormat,
    pictures: &mut dyn Pictures,
    job: &Options,
) -> Result<Fitter<'a>> {
    let (mut fitter, mut scratch) =
        (Fitter::new(alpha_of(format), header.palette), Scratch::new(job));
    for index in 0..pictures.count() {
        let planes = pictures.get(index)?.planes;
        match native(planes, header, format) {
            Some((indices, _)) => fitter.add_indices(indices),
            None => {
                for colors in planes.rgba(&mut scratch)?.chunks(BATCH) {
                    job.spend("fitting a palette", 2 * lookup_work(colors))?;
                    fitter.add_colors(colors, index);
                }
            }
        }
        if fitter.is_hopeless() {
            break;
        }
    }
    Ok(fitter)
}

fn writer(header: &Header<'_>, format: PixelFormat, job: &Job<'_>) -> Result<Writer> {
    let level = header.is_compressed.then_some(DEFAULT_ZSTD_LEVEL);
    let writer = Writer::new(format)
        .version(job.settings.msf_version.unwrap_or(header.version))
        .compression(job.settings.zstd_level.unwrap_or(level))
        .flags(header.flags)
        .canvas(header.canvas.0, header.canvas.1)
        .anchor(header.anchor.0, header.anchor.1)
        .directions(header.directions)
        .interval_ms(header.interval_ms)
        .tight_boxes(header.tight_boxes);
    let mut writer = header.fps.into_iter().fold(writer, Writer::fps);
    header.chunks.iter().try_for_each(|&(id, data)| writer.push_chunk(id, data))?;
    Ok(writer)
}

/// The file, unless `palette` lacks a colour. It agrees with the header's on every index in use.
fn attempt(
    header: &Header<'_>,
    (format, palette): (PixelFormat, &Palette),
    pictures: &mut dyn Pictures,
    job: &Job<'_>,
) -> Result<Option<Vec<u8>>> {
    let options = job.options;
    let chunks = header.chunks.iter().map(|(_, data)| 8 + data.len() as u64).sum::<u64>();
    let tables = growing(chunks + 16 * pictures.count() as u64, 1);
    let mut lease = options.lease("the output's pixels", tables)?;
    let mut writer = writer(header, format, job)?.palette(palette);
    let (mut lookup, mut scratch) = (None, Scratch::new(options));
    let (mut indices, mut alpha) = (Buffer::new(options), Buffer::new(options));
    for index in 0..pictures.count() {
        let picture = pictures.get(index)?;
        let (width, height, pixels) =
            (picture.info.width, picture.info.height, picture.info.pixel_count());
        // The writer holds the pixels so far, and one plane of alpha.
        let held =
            writer.held_bytes() + pixels * (format.bytes_per_pixel() as u64 + 1) + u64::from(width);
        lease.cover("the output's pixels", tables + growing(held, 1))?;
        options.spend("writing MSF", PIXEL_WORK * pixels)?;
        let frame = match native(picture.planes, header, format) {
            Some((indices, Some(alpha))) => Frame::indexed_alpha(width, height, indices, alpha),
            Some((indices, None)) => Frame::indexed(width, height, indices),
            None if format == PixelFormat::Rgba8 => {
                Frame::rgba(width, height, picture.planes.rgba(&mut scratch)?.as_flattened())
            }
            None => {
                let lookup =
                    lookup.get_or_insert_with(|| Lookup::new(alpha_of(format), &[palette]));
                let (indices, alpha) =
                    (indices.sized(pixels as usize)?, alpha.sized(pixels as usize)?);
                let mut planes = indices.iter_mut().zip(alpha.iter_mut());
                for colors in picture.planes.rgba(&mut scratch)?.chunks(BATCH) {
                    options.spend("finding indices", lookup_work(colors))?;
                    for (&color, (index, alpha)) in colors.iter().zip(&mut planes) {
                        let Some(found) = lookup.find(color) else { return Ok(None) };
                        (*index, *alpha) = (found, color[3]);
                    }
                }
                Frame::indexed_alpha(width, height, indices, alpha)
            }
        };
        let (x, y) = (picture.info.left + header.anchor.0, picture.info.top + header.anchor.1);
        writer.push(frame.at(x, y)).map_err(|error| pictures.blame(index, error))?;
        job.options.limits.check_held("output pixels", writer.held_bytes())?;
    }
    writer.finish_under(options).map(Some)
}
