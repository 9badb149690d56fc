//! Decoders for `image::open` and its kin.

use std::io::{Read, Seek, SeekFrom};

use image::{
    ColorType, ImageDecoder, ImageResult,
    hooks::{GenericReader, register_decoding_hook, register_format_detection_hook},
};

use crate::{
    asset::{Asset, SharedAsset},
    format::{asf, h5animate, mpc, sff},
    frames::Decoder,
    model::{Error, ErrorCode, Format, ImageInfo, Limit, Options, Result},
};

/// MIF has no signature. This is version 0 or 1, sides below 65,536, and known flags with an
/// image, which none of the `image` crate's own signatures matches.
const MIF_START: &[u8] = &[0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0];
const MIF_MASK: &[u8] = &[!1, !0, !0, !0, 0, 0, !0, !0, 0, 0, !0, !0, !0b1110, !0, !0, !0];

/// The formats that hold pictures, with the ways they start.
const FORMATS: [(Format, &[&[u8]]); 8] = [
    (Format::Sff, &[sff::SIGNATURE]),
    (Format::Msf, &[b"MSF1", b"MSF2"]),
    (Format::Asf, &[asf::SIGNATURE]),
    (Format::Mpc, &[mpc::MPC_SIGNATURE]),
    (Format::Shd, &[mpc::SHD_SIGNATURE]),
    (Format::Mif, &[MIF_START]),
    (Format::H5animate, &[h5animate::SIGNATURE]),
    (Format::Animate, &[]),
];

/// Lets the `image` crate read the first picture that is not empty from an SFF, MSF, ASF, MPC,
/// SHD, MIF, h5animate or `.animate` file, under our default limits and its own. All are known by
/// their extension, and all but `.animate` by their content.
///
/// ```
/// spritenom::image::register_hooks();
/// assert_eq!(image::open("corpus/sff/robot.sff")?.height(), 45);
/// assert_eq!(image::load_from_memory(&std::fs::read("corpus/mif/flame.mif")?)?.width(), 28);
/// # Ok::<(), image::ImageError>(())
/// ```
pub fn register_hooks() {
    register_hooks_with(&Options::new());
}

/// As [`register_hooks`], with other limits or choices. Hooks last as long as the process, and an
/// extension keeps its first one: this gives `false` if any had one already.
///
/// The `image` crate tells its limits only once the file has been read and opened, so until then
/// these alone apply.
///
/// ```
/// use spritenom::{Limits, Options};
///
/// assert!(spritenom::image::register_hooks_with(&Options::new().limits(Limits::upload())));
/// ```
pub fn register_hooks_with(options: &Options) -> bool {
    let mut are_all_new = true;
    for (format, signatures) in FORMATS {
        let mut options = options.clone();
        options.extension = Some(format);
        let is_new = register_decoding_hook(
            format.as_str().into(),
            Box::new(move |reader| Ok(Box::new(FirstPicture::open(reader, &options)?))),
        );
        are_all_new &= is_new;
        for signature in signatures.iter().filter(|_| is_new) {
            let mask = (format == Format::Mif).then_some(MIF_MASK);
            register_format_detection_hook(format.as_str().into(), signature, mask);
        }
    }
    are_all_new
}

struct FirstPicture {
    file: SharedAsset,
    info: ImageInfo,
}

impl FirstPicture {
    fn open(mut reader: GenericReader<'_>, options: &Options) -> Result<Self> {
        let start = reader.stream_position()?;
        options.limits.check(Limit::Input, reader.seek(SeekFrom::End(0))?.saturating_sub(start))?;
        reader.seek(SeekFrom::Start(start))?;
        let mut data = Vec::new();
        reader.take(options.limits.get(Limit::Input).saturating_add(1)).read_to_end(&mut data)?;
        let file = SharedAsset::open_with(data, options)?;
        let asset = file.asset();
        let info = asset.image_infos().find(|info| info.pixel_count() > 0).ok_or_else(|| {
            Error::new(ErrorCode::NoSuchItem, "a picture", "none").in_format(asset.format())
        })?;
        Ok(Self { file, info })
    }

    /// The pixels that are decoded on the way: the picture, and the sheet that it is cut from.
    fn working_pixels(&self) -> u64 {
        let sheet = match self.file.asset() {
            Asset::Animation(animation) => animation.sheet_sizes().next(),
            _ => None,
        };
        let sheet = sheet.map_or(0, |(width, height)| u64::from(width) * u64::from(height));
        self.info.pixel_count().saturating_add(sheet)
    }
}

impl ImageDecoder for FirstPicture {
    fn dimensions(&self) -> (u32, u32) {
        (self.info.width, self.info.height)
    }

    fn color_type(&self) -> ColorType {
        ColorType::Rgba8
    }

    fn set_limits(&mut self, mut limits: image::Limits) -> ImageResult<()> {
        limits.check_support(&image::LimitSupport::default())?;
        limits.check_dimensions(self.info.width, self.info.height)?;
        limits.reserve_usize(self.file.bytes().len())?;
        limits.reserve(self.working_pixels().saturating_mul(4))
    }

    fn read_image(self, buffer: &mut [u8]) -> ImageResult<()> {
        Ok(self.file.asset().decode(self.info.index, &mut Decoder::new())?.write_rgba(buffer)?)
    }

    fn read_image_boxed(self: Box<Self>, buffer: &mut [u8]) -> ImageResult<()> {
        (*self).read_image(buffer)
    }
}
