//! The formats that are a list of frames: MSF, MIF and h5animate.

use super::{
    folder::in_file,
    painting::PictureReader,
    palettes::{Edited, Palettes},
};
use crate::{
    format::{
        mif,
        msf::{PixelFormat, Version},
    },
    model::{Error, ErrorCode, ImageInfo, Palette, Result},
    tools::{
        convert::{
            colors::Alpha,
            job::Job,
            picture::{Picture, Pictures, Planes},
            to::{self, mif::Canvas, msf_header::Header},
        },
        manifest::{self, Image, Int, invalid, named},
    },
};

pub(super) struct Frames<'a, 'r> {
    images: &'a [Image],
    reader: &'a mut PictureReader<'r>,
    palette: Option<(&'a Edited, Alpha)>,
    anchor: (i64, i64),
    /// The size that every picture must have.
    size: Option<(u32, u32)>,
}

impl<'a, 'r> Frames<'a, 'r> {
    pub(super) fn new(images: &'a [Image], reader: &'a mut PictureReader<'r>) -> Self {
        Self { images, reader, palette: None, anchor: (0, 0), size: None }
    }

    pub(super) fn msf(
        mut self,
        fields: &manifest::Msf,
        palettes: &'a Palettes<'_>,
        job: &mut Job<'_>,
    ) -> Result<Vec<u8>> {
        use PixelFormat::{Indexed8, Indexed8Alpha8, Rgba8};
        if palettes.list.len() > 1 {
            return Err(invalid("at most one palette in msf", palettes.list.len()));
        }
        let pixel_format =
            named("pixel_format", &fields.pixel_format, &[Rgba8, Indexed8, Indexed8Alpha8])?;
        let (edited, no_palette) = (palettes.list.first(), Palette::new());
        self.palette = edited.map(|edited| (&**edited, to::msf::alpha_of(pixel_format)));
        self.anchor = fields.anchor.map(|Int(value)| i64::from(value)).into();
        let chunks = fields.chunks.iter().map(|chunk| {
            let id = chunk.id.0[..].try_into();
            Ok((
                id.map_err(|_| invalid("a chunk id of 4 bytes", chunk.id.0.len()))?,
                &*chunk.data.0,
            ))
        });
        let header = Header {
            version: named("version", &fields.version.0.to_string(), &[Version::V1, Version::V2])?,
            is_compressed: fields.compressed,
            flags: fields.flags.0,
            canvas: fields.canvas.map(|Int(side)| side).into(),
            anchor: self.anchor,
            directions: fields.directions.0,
            fps: fields.fps.map(|Int(fps)| fps),
            interval_ms: fields.interval_ms.0,
            pixel_format,
            tight_boxes: fields.tight_boxes,
            palette: edited.map_or(&no_palette, |edited| &edited.current),
            chunks: chunks.collect::<Result<_>>()?,
        };
        to::msf::write(&header, &mut self, job)
    }

    pub(super) fn mif(mut self, fields: &manifest::Mif, job: &mut Job<'_>) -> Result<Vec<u8>> {
        let mut size = fields.size.map(|Int(side)| side).into();
        if let Some(first) = self.images.iter().position(|image| image.file.is_some()) {
            let info = self.get(first)?.info;
            size = (info.width, info.height);
        }
        self.size = Some(size);
        let has_delay = |image: &Image| image.delay_ms.is_some_and(|Int(delay)| delay > 0);
        let writer = mif::write::Writer::new(size.0, size.1)
            .alpha(fields.alpha)
            .delays(fields.delays || self.images.iter().any(has_delay))
            .compression(fields.compressed);
        to::mif::write(writer, Canvas { corner: (0, 0), size }, &mut self, job)
    }
}

impl Pictures for Frames<'_, '_> {
    fn count(&self) -> usize {
        self.images.len()
    }

    fn get(&mut self, index: usize) -> Result<Picture<'_>> {
        if index == 0 {
            self.reader.restart();
        }
        let image = &self.images[index];
        let mut picture = Picture { info: ImageInfo::default(), planes: Planes::Rgba(&[]) };
        if let Some(name) = &*image.file {
            picture = self.reader.read(name, self.palette)?.picture;
            let ImageInfo { width, height, .. } = picture.info;
            if let Some(size) = self.size.filter(|&size| size != (width, height)) {
                let expected = format!("{} x {} pixels, as in the first frame", size.0, size.1);
                let error =
                    Error::new(ErrorCode::SizeMismatch, expected, format!("{width} x {height}"));
                return Err(in_file(error, name));
            }
            let [x, y] = image.offset.unwrap_or_default().map(|Int(value)| i64::from(value));
            (picture.info.left, picture.info.top) = (x - self.anchor.0, y - self.anchor.1);
        }
        picture.info = picture.info.with_delay_ms(image.delay_ms.unwrap_or_default().0);
        Ok(picture)
    }

    fn blame(&self, index: usize, error: Error) -> Error {
        match &*self.images[index].file {
            Some(name) => in_file(error, name),
            None => error.in_frame(index),
        }
    }
}
