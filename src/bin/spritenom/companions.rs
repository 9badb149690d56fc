//! Files that belong to another: an SFF's ACT palette and an MPC's SHD shadows.

use std::{
    borrow::Cow,
    collections::{HashMap, HashSet},
    fs::{self, File},
    io::Read,
    path::{Path, PathBuf},
};

use clap::Args;
use spritenom::{Asset, Character, Error, Format, Palette, SharedAsset, sff::Sff};

use crate::{
    failure::{About, Failure, Outcome, Status},
    input::{Begun, ReadArgs},
    sources, terminal,
};

#[derive(Args)]
#[command(next_help_heading = "Companion files")]
pub struct CompanionArgs {
    /// SFF: recolour the character with this ACT palette
    #[arg(long, value_name = "FILE")]
    act: Option<PathBuf>,
    /// A character, or SFF v2: show colour N, which is palette 1,N or the ACT of palN
    #[arg(long, value_name = "N", conflicts_with = "act")]
    palette: Option<u16>,
    /// MPC: lay this SHD file's shadows under the frames
    #[arg(long, value_name = "FILE")]
    shadow: Option<PathBuf>,
}

enum Content {
    File(SharedAsset),
    Character(Character),
}

/// A file, opened with its companions.
pub struct Input {
    content: Content,
    /// A character has taken these two already.
    act: Option<Palette>,
    palette: Option<u16>,
    shadow: Option<SharedAsset>,
    strict: bool,
}

impl CompanionArgs {
    pub fn is_empty(&self) -> bool {
        self.act.is_none() && self.palette.is_none() && self.shadow.is_none()
    }

    pub fn open(&self, path: &Path, read: &ReadArgs) -> Outcome<Input> {
        self.finish(read.begin(path).about(path)?, path, read)
    }

    /// Opens what was begun at `path`.
    pub fn finish(&self, begun: Begun<'_>, path: &Path, read: &ReadArgs) -> Outcome<Input> {
        self.act.iter().chain(&self.shadow).for_each(|path| sources::add(path));
        let act = self.act.as_deref().map(|path| read_act(path).about(path)).transpose()?;
        let shadow = self
            .shadow
            .as_deref()
            .map(|path| SharedAsset::read(path, &read.options().format(Format::Shd)).about(path))
            .transpose()?;
        let (content, act, palette) = match begun {
            Begun::Plain(plain) => (Content::File(plain.open().about(path)?), act, self.palette),
            Begun::Cast(cast) => {
                let mut character = cast.one(path).about(path)?;
                terminal::warn(path, character.warnings());
                if let Some(number) = self.palette {
                    character = character.with_palette(number).about(path)?;
                }
                let character = act.into_iter().fold(character, |it, act| it.with_act(act));
                (Content::Character(character), None, None)
            }
        };
        Ok(Input { content, act, palette, shadow, strict: read.strict })
    }
}

fn read_act(path: &Path) -> Result<Palette, Error> {
    let mut act = Vec::new();
    File::open(path)?.take(1 << 20).read_to_end(&mut act)?;
    Palette::from_act(&act)
}

impl Input {
    /// The bytes of the file and its shadow.
    pub fn len(&self) -> u64 {
        let file = if let Content::File(file) = &self.content { Some(file) } else { None };
        self.shadow.iter().chain(file).map(|file| file.bytes().len() as u64).sum()
    }

    pub fn character(&self) -> Option<&Character> {
        if let Content::Character(character) = &self.content { Some(character) } else { None }
    }

    /// The file, with its companions applied.
    pub fn asset(&self) -> Outcome<Cow<'_, Asset<'_>>> {
        let recolors = self.act.is_some() || self.palette.is_some();
        let asset = match &self.content {
            Content::File(file) => file.asset(),
            Content::Character(character) => character.sprites(),
        };
        match (asset, recolors, self.shadow.as_ref().map(SharedAsset::asset)) {
            (asset, false, None) => Ok(Cow::Borrowed(asset)),
            (Asset::Sff(sff), true, None) => {
                let sff = self.palette.into_iter().try_fold(sff.clone(), Sff::with_palette)?;
                let sff = self.act.iter().cloned().fold(sff, Sff::with_act);
                match sff.warnings().iter().next().filter(|_| self.strict) {
                    Some(warning) => Err(Failure::new(
                        Status::Invalid,
                        format!("--strict refuses this: {warning}"),
                    )),
                    None => Ok(Cow::Owned(Asset::Sff(sff))),
                }
            }
            (Asset::Mpc(mpc), false, Some(Asset::Mpc(shadow))) => {
                Ok(Cow::Owned(Asset::Mpc(mpc.clone().with_shadow(shadow.clone())?)))
            }
            (asset, ..) => Err(Failure::usage(format!(
                "--act and --palette are for SFF and --shadow for MPC, but this is {}",
                asset.format()
            ))),
        }
    }
}

/// A file, and the SHD file of the same name if it is an MPC that has one.
pub struct Source {
    pub path: PathBuf,
    pub shadow: Option<PathBuf>,
}

/// A path without its extension, and with its file's name in lower case.
pub fn stem_of(path: &Path) -> PathBuf {
    path.with_file_name(path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase())
}

impl Source {
    /// Gives each MPC its SHD, which then is no source of its own.
    pub fn paired(paths: Vec<PathBuf>) -> Vec<Self> {
        let named =
            |format| paths.iter().filter(move |path| Format::from_path(path) == Some(format));
        let mut shadows: HashMap<_, Vec<_>> = HashMap::new();
        named(Format::Shd).for_each(|path| shadows.entry(stem_of(path)).or_default().push(path));
        let shadow_of = |path: &PathBuf| {
            let found = shadows.get(&stem_of(path))?;
            let exact = found.iter().find(|shadow| shadow.file_stem() == path.file_stem());
            exact.or(found.first()).copied()
        };
        let under: HashMap<_, _> =
            named(Format::Mpc).filter_map(|mpc| Some((mpc, shadow_of(mpc)?))).collect();
        let used: HashSet<_> = under.values().copied().collect();
        let source =
            |path: &PathBuf| Self { path: path.clone(), shadow: under.get(path).copied().cloned() };
        paths.iter().filter(|path| !used.contains(path)).map(source).collect()
    }

    /// One file, with the SHD beside it if that is wanted and there is one.
    pub fn single(path: &Path, wants_shadow: bool) -> Outcome<Self> {
        let mut shadow = None;
        if wants_shadow {
            let folder = path.with_file_name(".");
            let beside = fs::read_dir(&folder).about(&folder)?.flatten();
            let mut paths: Vec<_> =
                beside.map(|entry| path.with_file_name(entry.file_name())).collect();
            paths.sort();
            shadow = Self::paired(paths)
                .into_iter()
                .find(|found| found.path == path)
                .and_then(|found| found.shadow);
        }
        Ok(Self { path: path.to_owned(), shadow })
    }

    pub fn open(&self, read: &ReadArgs) -> Outcome<Input> {
        CompanionArgs { act: None, palette: None, shadow: self.shadow.clone() }
            .open(&self.path, read)
    }
}
