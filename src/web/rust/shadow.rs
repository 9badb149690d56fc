//! An MPC with its SHD.

use spritenom::{Asset, ErrorCode, Format};

use crate::{
    failure::{Failure, Result},
    options::Reading,
};

pub fn lay_under<'a>(asset: &Asset<'a>, shadow: &'a [u8], reading: &Reading) -> Result<Asset<'a>> {
    if let Asset::Mpc(mpc) = asset
        && let Asset::Mpc(shadow) =
            Asset::open_with(shadow, &reading.options().clone().format(Format::Shd))?
    {
        return Ok(Asset::Mpc(mpc.clone().with_shadow(shadow)?));
    }
    Err(Failure::usage(ErrorCode::BadArgument, "an MPC to lay a shadow under", &asset.format()))
}
