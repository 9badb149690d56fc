//! A file to give to a decoder, and what our own reader makes of it.

use std::{collections::BTreeSet, fmt, fs, path::Path};

use super::{
    Scope,
    plan::{self, Features, HOSTILE_FEATURES, Opaque, Plan},
    scope::REAL_FEATURES,
    tally::Label,
};
use crate::{
    asset::{Asset, Digester},
    format::sff::Version,
    frames::Decoder,
    model::{Format, Limit, Options, Result, SharedPalette},
};

/// The doubt about a version 1 SFF whose colours depend on the rule for shared palettes.
const GUESSED_COLORS: &str = "guessed_colors";
/// A larger real file is not taken apart just to see which features it uses.
const MOST_STUDIED_PIXELS: u64 = 64 << 20;

/// One test file.
pub struct Case {
    /// A file name without its extension.
    pub name: String,
    /// Its format, which is its extension.
    pub format: Format,
    /// The whole file.
    pub bytes: Vec<u8>,
    pub(super) features: Features,
    /// `None` for a hostile file, where any answer is right.
    pub(super) reading: Option<Reading>,
    /// `None` for a real file.
    pub(super) plan: Option<Box<dyn Plan>>,
}

pub(super) struct Reading {
    pub(super) digest: String,
    /// Digests that are as right as ours.
    pub(super) alternatives: Vec<String>,
    /// Our warnings and guesses. A generated case has none.
    pub(super) doubts: BTreeSet<&'static str>,
    pub(super) pixels: u64,
}

pub(super) fn open(format: Format, bytes: &[u8]) -> Result<Asset<'_>> {
    Asset::open_with(bytes, &Options::new().format(format))
}

impl Reading {
    fn of(format: Format, bytes: &[u8]) -> Result<Self> {
        let (asset, mut digester, mut digest) =
            (open(format, bytes)?, Digester::new(), String::new());
        let summary =
            asset.visit(&mut Decoder::new(), |event| digester.write(event, &mut digest))?;
        let mut alternatives = Vec::new();
        if matches!(&asset, Asset::Sff(sff) if sff.version() == Version::V101) {
            for rule in [SharedPalette::Previous, SharedPalette::Spec] {
                let options = Options::new().format(format).shared_palette(rule);
                let other = Asset::open_with(bytes, &options).and_then(|it| it.digest());
                alternatives.extend(other.ok().filter(|other| *other != digest));
            }
        }
        let warnings = summary.warnings.iter().map(|warning| warning.code().as_str());
        let doubts = warnings.chain(alternatives.first().map(|_| GUESSED_COLORS)).collect();
        Ok(Self { digest, alternatives, doubts, pixels: summary.pixels })
    }
}

impl Case {
    /// `None` if the plan is unwanted, or is meant to be valid and is not.
    pub(super) fn of_plan(
        name: String,
        format: Format,
        plan: Box<dyn Plan>,
        scope: &Scope,
    ) -> Option<Self> {
        let layout = scope.lay_out(format, &*plan)?;
        let reading = match plan.damage() {
            Some(_) => None,
            None => Some(Reading::of(format, &layout.bytes).ok()?),
        };
        Some(Self {
            name,
            format,
            bytes: layout.bytes,
            features: layout.features,
            reading,
            plan: Some(plan),
        })
    }

    /// `None` if the file is of a format, version or codec that is not wanted.
    pub(super) fn of_file(path: &Path, scope: &Scope) -> Result<Option<Self>> {
        let options = Options::new().file_name(path);
        options.limits.check(Limit::Input, fs::metadata(path)?.len())?;
        let bytes = fs::read(path)?;
        let opened = Asset::open_with(&bytes, &options);
        let format = opened.as_ref().map(Asset::format).ok().or(Format::from_path(path));
        let is_wanted = match &opened {
            Ok(Asset::Sff(sff)) => {
                scope.has_version(sff.version())
                    && sff.sprites().filter_map(|it| it.codec()).all(|it| scope.has_codec(it))
            }
            _ => true,
        };
        drop(opened);
        let Some(format) = format.filter(|format| is_wanted && scope.formats().contains(format))
        else {
            return Ok(None);
        };
        let reading = Reading::of(format, &bytes)?;
        let is_odd = reading.doubts.iter().any(|&doubt| doubt != GUESSED_COLORS);
        let features = Features::from([plan::BASIC, REAL_FEATURES[usize::from(is_odd)].0]);
        let name = path.display().to_string();
        let mut case = Self { name, format, bytes, features, reading: Some(reading), plan: None };
        if case.pixels() <= MOST_STUDIED_PIXELS || !scope.skipped.is_empty() {
            let lifted = case.liftings().next().map(|plan| plan::features(&*plan));
            case.features.extend(lifted.into_iter().flatten());
        }
        Ok(Some(case).filter(|case| scope.allows(format, &case.features)))
    }

    /// The lines that a decoder must print, unless the file is hostile.
    pub fn digest(&self) -> Option<&str> {
        self.reading.as_ref().map(|reading| &*reading.digest)
    }

    pub(super) fn pixels(&self) -> u64 {
        self.reading.as_ref().map_or(0, |reading| reading.pixels)
    }

    pub(super) fn has_no_doubt_beyond(&self, other: Option<&Self>) -> bool {
        let allowed = other.and_then(|other| other.reading.as_ref()).map(|it| &it.doubts);
        let mut doubts = self.reading.iter().flat_map(|reading| &reading.doubts);
        doubts.all(|doubt| allowed.is_some_and(|allowed| allowed.contains(doubt)))
    }

    pub(super) fn label(&self) -> Label {
        // A hostile file says nothing of the features of the valid one that it was.
        let is_hostile = |feature| HOSTILE_FEATURES.iter().any(|it| it.0 == feature);
        let tested =
            self.features.iter().copied().filter(|&it| self.reading.is_some() || is_hostile(it));
        Label { name: self.name.clone(), format: self.format, features: tested.collect() }
    }

    /// The plans that a real file could be shrunk from, the better first.
    pub(super) fn liftings(&self) -> impl Iterator<Item = Box<dyn Plan>> {
        let lifted =
            open(self.format, &self.bytes).ok().and_then(|it| plan::lift(&it, &self.bytes));
        let opaque = || Box::new(Opaque(self.bytes.clone())) as Box<dyn Plan>;
        lifted.into_iter().chain(std::iter::once_with(opaque))
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Case").field("name", &self.name).field("features", &self.features).finish()
    }
}
