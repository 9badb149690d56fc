//! Pictures as PNG files, and the fields that go with them in each format.

use super::{output::Output, palettes::Palettes, png::PngWriter};
use crate::{
    asset::Asset,
    format::{msf, sff::Sff},
    model::{Error, ErrorCode, ImageInfo, Result},
    source::Leased,
    tools::{
        convert::{
            picture::{AssetPictures, Picture, milliseconds},
            to::{msf_header::Header, sff_palettes::Table},
        },
        manifest::{self, Bytes, Chunk, Image, Int, Manifest},
    },
};

pub(super) struct Extractor<'a, 'o> {
    pub(super) asset: &'a Asset<'a>,
    pub(super) chosen: &'a [usize],
    pub(super) pictures: &'a mut AssetPictures<'o>,
    pub(super) output: &'a mut Output<'o>,
    pub(super) manifest: &'a mut Manifest,
}

/// A picture as a PNG file, if it is not empty.
struct Drawing {
    info: ImageInfo,
    png: Option<Leased>,
}

impl Drawing {
    fn new(png: &mut PngWriter<'_>, picture: Picture<'_>) -> Result<Self> {
        let info = picture.info;
        Ok(Self { info, png: (info.pixel_count() > 0).then(|| png.file(picture)).transpose()? })
    }

    /// Gives the file's name.
    fn save(self, output: &mut Output<'_>) -> Result<Option<String>> {
        let Some(png) = self.png else { return Ok(None) };
        let name = match self.info {
            ImageInfo { index, key: Some(key), .. } => {
                format!("{index:04}_{}-{}.png", key.group, key.number)
            }
            ImageInfo { index, .. } => format!("{index:04}.png"),
        };
        output.write(&name, |out| out.write_all(&png))?;
        Ok(Some(name))
    }
}

fn point((x, y): (i64, i64)) -> Result<[Int<i32>; 2]> {
    let both = i32::try_from(x).ok().zip(i32::try_from(y).ok());
    both.map(|(x, y)| [Int(x), Int(y)]).ok_or_else(|| {
        Error::new(ErrorCode::Unrepresentable, "an anchor that fits i32", format!("{x},{y}"))
    })
}

impl Extractor<'_, '_> {
    pub(super) fn run(mut self) -> Result<()> {
        match self.asset {
            Asset::Sff(sff) => self.sprites(sff),
            Asset::Mif(mif) => {
                let size = <[u32; 2]>::from(mif.canvas_size()).map(Int);
                let (alpha, delays, compressed) =
                    (mif.has_alpha(), mif.has_delays(), mif.is_compressed());
                self.manifest.mif = Some(manifest::Mif { size, alpha, delays, compressed });
                self.frames(|info| {
                    let delay_ms = delays.then_some(Int(milliseconds(info.delay)));
                    Ok(Image { delay_ms, ..Image::default() })
                })
            }
            Asset::Animation(animation) => {
                self.manifest.set_timeline(animation.timeline())?;
                self.frames(|_| Ok(Image::default()))
            }
            asset => self.msf(&Header::of(asset)),
        }
    }

    fn frames(&mut self, describe: impl Fn(ImageInfo) -> Result<Image>) -> Result<()> {
        let (chosen, job) = (self.chosen, self.output.job);
        self.pictures.each(
            (chosen.len(), |at| chosen[at]),
            || PngWriter::new(job),
            Drawing::new,
            |index, drawing| {
                let Some(info) = self.asset.image_info(index) else { return Ok(()) };
                let mut image = Image { index: Some(Int(index)), ..describe(info)? };
                match drawing {
                    Ok(drawing) => *image.file = drawing?.save(self.output)?,
                    Err(error) => image.damaged = Some(self.output.tolerate(error)?),
                }
                self.manifest.images.push(image);
                Ok(())
            },
        )
    }

    fn msf(&mut self, header: &Header<'_>) -> Result<()> {
        let chunk = |(id, data): &([u8; 4], &[u8])| Chunk {
            id: Bytes(id.to_vec()),
            data: Bytes(data.to_vec()),
        };
        // The data, and its text while that is written.
        self.output
            .job
            .keep("chunks", header.chunks.iter().map(|(_, data)| 3 * data.len() as u64).sum())?;
        // Left out where the interval gives it, so that editing the interval is enough.
        let derived = 1000_u32.checked_div(header.interval_ms).map_or(15, |fps| fps.min(255));
        self.manifest.msf = Some(manifest::Msf {
            version: Int(if header.version == msf::Version::V1 { 1 } else { 2 }),
            pixel_format: header.pixel_format.to_string(),
            compressed: header.is_compressed,
            tight_boxes: header.tight_boxes,
            canvas: <[u32; 2]>::from(header.canvas).map(Int),
            anchor: point(header.anchor)?,
            directions: Int(header.directions),
            interval_ms: Int(header.interval_ms),
            fps: header.fps.filter(|&fps| u32::from(fps) != derived).map(Int),
            flags: Int(header.flags),
            chunks: header.chunks.iter().map(chunk).collect(),
        });
        if !header.palette.is_empty() {
            let mut palettes = Palettes::default();
            palettes.add(None, Ok(header.palette.clone()), self.output)?;
            self.manifest.palettes = palettes.listed;
        }
        self.frames(|info| {
            let place = (info.left + header.anchor.0, info.top + header.anchor.1);
            let offset = (info.pixel_count() > 0).then(|| point(place)).transpose()?;
            Ok(Image { offset, ..Image::default() })
        })
    }

    fn sprites(&mut self, sff: &Sff<'_>) -> Result<()> {
        self.manifest.sff = Some(manifest::Sff { version: sff.version().to_string() });
        let table = Table::of(sff, self.chosen.iter().copied(), false, self.output.job)?;
        let (mut palettes, chosen, job) = (Palettes::default(), self.chosen, self.output.job);
        for (key, colors) in table.entries() {
            palettes.add(Some(key), colors, self.output)?;
        }
        if let Some(error) = sff.early_end() {
            self.output.tolerate(error.clone())?;
        }
        self.pictures.each(
            (chosen.len(), |at| chosen[at]),
            || PngWriter::new(job),
            Drawing::new,
            |index, drawn| {
                let Some(sprite) = sff.sprite(index) else { return Ok(()) };
                let (info, key) = (sprite.info(), sprite.key());
                let is_drawn = info.pixel_count() > 0;
                let mut image = Image {
                    index: Some(Int(info.index)),
                    group: Some(Int(key.group)),
                    number: Some(Int(key.number)),
                    link: info
                        .link
                        .filter(|target| is_drawn && self.chosen.binary_search(target).is_ok())
                        .map(Int),
                    axis: Some(<[i16; 2]>::from(sprite.axis()).map(Int)),
                    palette: table.place(&sprite).map(|place| palettes.listed[place].id.clone()),
                    ..Image::default()
                };
                match drawn {
                    Err(error) => image.damaged = Some(self.output.tolerate(error)?),
                    Ok(drawing) => *image.file = drawing?.save(self.output)?,
                }
                self.manifest.images.push(image);
                Ok(())
            },
        )?;
        self.manifest.palettes = palettes.listed;
        Ok(())
    }
}
