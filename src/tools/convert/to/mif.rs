//! To MIF.

use crate::{
    asset::Asset,
    format::mif::write::Writer,
    model::{Format, ImageInfo, Result, Rgba, growing, hex},
    source::Budget,
    tools::{
        compare::Tolerance,
        convert::{
            job::Job,
            picture::{Pictures, Scratch, milliseconds},
        },
    },
};

const PIXEL_WORK: u64 = 6;

/// The one size of a MIF file's frames, and where its corner lies from the pictures' anchor.
#[derive(Clone, Copy)]
pub(crate) struct Canvas {
    pub(crate) corner: (i64, i64),
    pub(crate) size: (u32, u32),
}

pub(crate) fn convert(
    asset: &Asset<'_>,
    pictures: &mut dyn Pictures,
    job: &mut Job<'_>,
) -> Result<Vec<u8>> {
    if let Asset::Mif(mif) = asset {
        let size @ (width, height) = mif.canvas_size();
        let writer = Writer::new(width, height).alpha(mif.has_alpha()).delays(mif.has_delays());
        let writer = writer.compression(mif.is_compressed());
        return write(writer, Canvas { corner: (0, 0), size }, pictures, job);
    }
    super::flatten(asset, Format::Mif, job)?;
    let (corner @ (left, top), (width, height)) = super::bounds(asset);
    if corner != (0, 0) {
        job.lose(format_args!("mif drops the anchor, which lies at {},{}", -left, -top))?;
        job.leeway.shift = corner;
    }
    if asset.direction(1).is_some() {
        job.note("mif drops the number of directions");
    }
    if matches!(asset, Asset::Msf(msf) if msf.chunks().any(|chunk| &chunk.id != b"INTV")) {
        job.note("mif drops the extension chunks");
    }
    let size @ (width, height) = (width.max(1), height.max(1));
    write(Writer::new(width, height), Canvas { corner, size }, pictures, job)
}

/// Writes pictures that all lie inside the canvas.
pub(crate) fn write(
    mut writer: Writer,
    canvas: Canvas,
    pictures: &mut dyn Pictures,
    job: &mut Job<'_>,
) -> Result<Vec<u8>> {
    if pictures.count() > 0 {
        let charged = Budget::new(job.options).frames(canvas.size, pictures.count() as u64);
        charged.map_err(|error| error.inside("the output"))?;
    }
    let (mut scratch, mut padded, mut lease) =
        (Scratch::new(job.options), Vec::new(), job.options.share());
    let area = u64::from(canvas.size.0) * u64::from(canvas.size.1);
    let frame_work = PIXEL_WORK.saturating_mul(area);
    job.options.foresee("writing MIF", frame_work.saturating_mul(pictures.count() as u64))?;
    for index in 0..pictures.count() {
        // A padded frame, the planes of two, and the file with one more frame, stored whole and as changes.
        lease.cover(
            "the output's frames",
            10 * area + growing(writer.held_bytes() + 5 * area + 32, 1),
        )?;
        job.options.spend("writing MIF", frame_work)?;
        let picture = pictures.get(index)?;
        let (info, mut pixels) = (picture.info, picture.planes.rgba(&mut scratch)?);
        let mut accepted = Ok(());
        if job.leeway.tolerance == Tolerance::Exact
            && let Some(&color) = pixels.iter().find(|&&color| !is_exact(color))
        {
            job.leeway.tolerance = Tolerance::Rounded;
            let color = hex(color);
            accepted = job.lose(format_args!("mif rounds colours such as {color} to 16 bits"));
        }
        if (info.width, info.height) != canvas.size {
            pixels = canvas.pad(info, pixels, &mut padded);
        }
        accepted
            .and_then(|()| writer.push(pixels.as_flattened(), milliseconds(info.delay)))
            .map_err(|error| pictures.blame(index, error))?;
        job.check_output(writer.held_bytes())?;
    }
    let bytes = writer.finish()?;
    drop(lease);
    job.options.keep("the output", bytes.capacity() as u64).map(|()| bytes)
}

/// Whether 5, 6 and 5 bits of colour and 33 levels of alpha show this colour.
fn is_exact([r, g, b, a]: Rgba) -> bool {
    a == 0 || (r & 7) | (g & 3) | (b & 7) == 0 && (a == 255 || a & 7 == 0)
}

impl Canvas {
    fn pad<'a>(self, info: ImageInfo, pixels: &[Rgba], out: &'a mut Vec<Rgba>) -> &'a [Rgba] {
        let stride = self.size.0 as usize;
        out.clear();
        out.resize(stride * self.size.1 as usize, [0; 4]);
        let (x, y) = ((info.left - self.corner.0) as usize, (info.top - self.corner.1) as usize);
        let rows = pixels.chunks_exact(info.width.max(1) as usize);
        for (row, target) in rows.zip(out.chunks_exact_mut(stride.max(1)).skip(y)) {
            target[x..][..row.len()].copy_from_slice(row);
        }
        out
    }
}
