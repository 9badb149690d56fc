//! A character's colours: ACT files for SFF version 1, and the SFF's palettes 1,N for version 2.

use std::collections::{BTreeMap, BTreeSet};

use super::parts::{Part, Parts};
use crate::{
    asset::Asset,
    format::sff::{Sff, Version},
    model::{Error, ErrorCode, Palette, Result},
};

/// The group of the palettes that a player chooses from.
const PLAYER_GROUP: u16 = 1;
/// How many of a character's colours an error names.
const LISTED_NUMBERS: usize = 40;

/// Where one colour comes from.
#[derive(Clone, Copy)]
pub(super) enum Origin<'a> {
    /// The palette of the SFF at this index.
    Stored(usize),
    Act(&'a Part<Palette>),
}

impl Parts {
    pub(super) fn sff(&self) -> Option<&Sff<'_>> {
        if let Asset::Sff(sff) = self.sff.content.asset() { Some(sff) } else { None }
    }

    /// Every colour by its number. An ACT counts only where the SFF lacks that number.
    pub(super) fn colors(&self) -> BTreeMap<u16, Origin<'_>> {
        let acts = self.acts.iter().map(|(&number, act)| (number, Origin::Act(act)));
        let mut colors: BTreeMap<_, _> = acts.collect();
        if let Some(sff) = self.sff() {
            // Backwards, so that the first of a repeated key stays.
            colors.extend((0..sff.palette_count()).rev().filter_map(|index| {
                let key = sff.palette_info(index)?.key.filter(|key| key.group == PLAYER_GROUP)?;
                Some((key.number, Origin::Stored(index)))
            }));
        }
        colors
    }

    /// The colour that an engine starts with, unless the SFF is shown as it is.
    pub(super) fn default_color(&self) -> Option<u16> {
        let numbers: BTreeSet<_> = self.colors().into_keys().collect();
        let otherwise = match self.sff()?.version() {
            Version::V101 => numbers.first(),
            _ => numbers.get(&1),
        };
        let mut favourites = self.def.content.borrow_dependent().favourite_palettes();
        favourites.find(|number| numbers.contains(number)).or(otherwise.copied())
    }

    pub(super) fn origin(&self, number: u16) -> Result<Origin<'_>> {
        let colors = self.colors();
        colors.get(&number).copied().ok_or_else(|| {
            let listed: Vec<_> = colors.keys().take(LISTED_NUMBERS).collect();
            Error::new(ErrorCode::NoSuchItem, format!("one of the palettes {listed:?}"), number)
        })
    }

    pub(super) fn palette(&self, number: u16) -> Result<Palette> {
        match (self.origin(number)?, self.sff()) {
            (Origin::Act(act), _) => Ok(act.content.clone()),
            (Origin::Stored(index), Some(sff)) => {
                sff.palette(index).map_err(|error| error.in_file(&self.sff.path))
            }
            (Origin::Stored(_), None) => Ok(Palette::new()),
        }
    }

    /// The sprites in one colour, or as they are stored.
    pub(super) fn recolored(&self, number: Option<u16>) -> Result<Asset<'_>> {
        let Some((number, sff)) = number.zip(self.sff()) else {
            return Ok(self.sff.content.asset().clone());
        };
        Ok(Asset::Sff(match self.origin(number)? {
            Origin::Act(act) => sff.clone().with_act(act.content.clone()),
            Origin::Stored(_) if number == 1 => sff.clone(),
            Origin::Stored(_) => sff.clone().recolored(self.palette(number)?),
        }))
    }
}
