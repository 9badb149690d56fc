//! Finding and opening the files that a DEF names, wherever they are kept.

use std::{collections::BTreeMap, path::PathBuf};

use bytes::Bytes;

use super::path::is_absent;
use crate::{
    asset::SharedAsset,
    format::{
        air::Air,
        def::{Def, Kind, Value},
    },
    model::{Error, ErrorCode, Format, Options, Palette, Result, Warning, WarningCode, Warnings},
};

/// The engines read this much of an ACT, whatever follows.
const ACT_LEN: u64 = 768;
pub(super) const ACT_NUMBERS: std::ops::RangeInclusive<u16> = 1..=12;

self_cell::self_cell!(
    pub(super) struct OwnedDef {
        owner: Bytes,
        #[covariant]
        dependent: Def,
    }
);

self_cell::self_cell!(
    pub(super) struct OwnedAir {
        owner: Bytes,
        #[covariant]
        dependent: Air,
    }
);

/// A file that exists, with its path from the archive's root or the DEF's folder.
pub(super) struct Found<F> {
    pub(super) path: String,
    pub(super) file: F,
}

/// A folder or an archive, as seen from one DEF in it.
pub(super) trait Home {
    type File;

    fn find(&mut self, path: Value<'_>) -> Result<Found<Self::File>>;

    /// The first `most` bytes.
    fn read(&mut self, file: &Self::File, most: u64) -> Result<Bytes>;

    fn open_sff(&mut self, file: &Self::File, options: &Options) -> Result<SharedAsset>;
}

/// Something that was read from the file at `path`.
pub(super) struct Part<T> {
    pub(super) path: String,
    pub(super) content: T,
}

pub(super) struct Parts {
    pub(super) def: Part<OwnedDef>,
    pub(super) sff: Part<SharedAsset>,
    pub(super) air: Part<OwnedAir>,
    /// Those that can be read, by the number in their key.
    pub(super) acts: BTreeMap<u16, Part<Palette>>,
    pub(super) warnings: Warnings,
    pub(super) on_disk: Vec<PathBuf>,
}

impl<F> Found<F> {
    pub(super) fn open<T>(self, open: impl FnOnce(&F) -> Result<T>) -> Result<Part<T>> {
        let content = open(&self.file).map_err(|error| error.in_file(&self.path))?;
        Ok(Part { path: self.path, content })
    }
}

pub(super) fn open_def(bytes: Bytes, options: &Options) -> Result<OwnedDef> {
    OwnedDef::try_new(bytes, |bytes| Def::open_with(bytes, options))
}

/// The SFF and the AIR, without which an engine loads no character.
pub(super) fn find_required<H: Home>(def: &Def<'_>, home: &mut H) -> Result<[Found<H::File>; 2]> {
    let found = match (def.path("sprite"), def.path("anim"), def.kind()) {
        (Some(sff), Some(air), _) => return Ok([home.find(sff)?, home.find(air)?]),
        (.., Kind::Other) => "a DEF that does not".to_owned(),
        (.., kind) => format!("the DEF of a {kind}"),
    };
    let expected = "a DEF that names a `sprite` and an `anim` in [Files]";
    Err(Error::new(ErrorCode::NoCharacter, expected, found))
}

impl Parts {
    pub(super) fn open(
        def: Part<OwnedDef>,
        home: &mut impl Home,
        options: &Options,
    ) -> Result<Self> {
        let in_def = |error: Error| error.in_format(Format::Def).in_file(&def.path);
        let keys = def.content.borrow_dependent();
        let [sff, air] = find_required(keys, home).map_err(in_def)?;
        let sff = sff.open(|file| home.open_sff(file, &options.clone().format(Format::Sff)))?;
        let air = air.open(|file| {
            OwnedAir::try_new(home.read(file, u64::MAX)?, |bytes| Air::open_with(bytes, options))
        })?;

        let (mut acts, mut warnings) = (BTreeMap::new(), Warnings::default());
        for number in ACT_NUMBERS {
            let Some(path) = keys.path(&format!("pal{number}")) else { continue };
            match read_act(path, home).map_err(in_def)? {
                Some(act) => _ = acts.insert(number, act),
                None => _ = warnings.push(Warning::on_line(WarningCode::UnreadableAct, path.line)),
            }
        }
        warnings.deny_if(options.strict).map_err(in_def)?;
        Ok(Self { def, sff, air, acts, warnings, on_disk: Vec::new() })
    }
}

fn read_act(path: Value<'_>, home: &mut impl Home) -> Result<Option<Part<Palette>>> {
    let Part { path, content } = match home.find(path) {
        Err(error) if is_absent(&error) => return Ok(None),
        found => found?.open(|file| home.read(file, ACT_LEN))?,
    };
    Ok(Palette::from_act(&content).ok().map(|content| Part { path, content }))
}
