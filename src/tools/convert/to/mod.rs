//! One file an output format: what goes into its writer, and what it cannot hold.

pub(crate) mod h5animate;
pub(crate) mod mif;
pub(crate) mod mpbin;
pub(crate) mod msf;
pub(crate) mod msf_header;
pub(crate) mod sff;
pub(crate) mod sff_builder;
pub(crate) mod sff_compress;
pub(crate) mod sff_engines;
pub(crate) mod sff_mend;
pub(crate) mod sff_palettes;

use super::job::Job;
use crate::{
    asset::Asset,
    model::{Format, Result},
};

/// The losses of writing a file as a plain list of frames.
fn flatten(asset: &Asset<'_>, format: Format, job: &mut Job<'_>) -> Result<()> {
    match asset {
        Asset::Sff(_) => job.lose(format_args!("{format} drops the sprites' groups and numbers")),
        Asset::Animation(_) => job.lose(format_args!("{format} drops the timeline")),
        _ => Ok(()),
    }
}

/// The top-left corner and the size of the box round the anchor and every picture.
fn bounds(asset: &Asset<'_>) -> ((i64, i64), (u32, u32)) {
    let (mut left, mut top, mut right, mut bottom) = (0, 0, 0, 0);
    for info in asset.image_infos() {
        (left, top) = (info.left.min(left), info.top.min(top));
        right = (info.left + i64::from(info.width)).max(right);
        bottom = (info.top + i64::from(info.height)).max(bottom);
    }
    let side = |length: i64| u32::try_from(length).unwrap_or(u32::MAX);
    ((left, top), (side(right - left), side(bottom - top)))
}
