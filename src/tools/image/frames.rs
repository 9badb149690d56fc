//! A file's pictures as the `image` crate's animation.

use image::Frames;

use crate::{
    asset::Asset,
    model::{Image, ImageInfo, Result},
    source::Budget,
};

/// Every picture of a file, with its delay, on one canvas that aligns their anchors. They are
/// decoded as they are taken. A timeline is not applied.
///
/// ```
/// let bytes = std::fs::read("corpus/msf/coin.msf")?;
/// let asset = spritenom::Asset::open(&bytes)?;
/// let frames = spritenom::image::frames(&asset)?.collect_frames()?;
/// assert_eq!(frames[0].delay().numer_denom_ms(), (60, 1));
/// assert_eq!(frames[0].buffer().dimensions(), frames[4].buffer().dimensions());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the canvas, or all the frames together, are over the limits that the file was opened with.
pub fn frames<'a>(asset: &'a Asset<'_>) -> Result<Frames<'a>> {
    let drawn = || asset.image_infos().filter(|info| info.pixel_count() > 0);
    let extent = |edges: fn(ImageInfo) -> (i64, u32)| {
        let spans = drawn().map(edges).map(|(start, len)| (start, start + i64::from(len)));
        let (start, end) = spans.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0, 1));
        (start, u32::try_from(end - start).unwrap_or(u32::MAX))
    };
    let (left, width) = extent(|info| (info.left, info.width));
    let (top, height) = extent(|info| (info.top, info.height));
    Budget::new(asset.options()).frames((width, height), asset.image_count() as u64)?;
    let canvas = ImageInfo::new(0, (width, height), (left, top));
    let frames = asset.images().map(move |image| Ok(on_canvas(&image?, canvas).into()));
    Ok(Frames::new(Box::new(frames)))
}

fn on_canvas(image: &Image, canvas: ImageInfo) -> Image {
    let mut rgba = vec![0; 4 * canvas.pixel_count() as usize];
    let (x, y) = ((image.info.left - canvas.left) as usize, (image.info.top - canvas.top) as usize);
    let rows = image.rgba().chunks(4 * image.width().max(1) as usize);
    for (row, target) in rows.zip(rgba.chunks_mut(4 * canvas.width as usize).skip(y)) {
        target.iter_mut().skip(4 * x).zip(row).for_each(|(target, &byte)| *target = byte);
    }
    Image { info: ImageInfo { delay: image.info.delay, ..canvas }, rgba }
}
