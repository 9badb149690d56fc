//! The characters in a ZIP archive.

use std::{collections::HashMap, fmt};

use bytes::Bytes;

use super::{
    Character,
    listing::Listing,
    parts::{Found, Home, Part, Parts, find_required, open_def},
    path::{self, Names},
};
use crate::{
    asset::{SharedAsset, other_format},
    format::def::{Kind, Value},
    model::{Error, ErrorCode, Format, Limit, Options, Result, growing},
    nested::zip::{self, Zip},
    source::Budget,
};

/// How many of an archive's DEFs an error names.
const LISTED_DEFS: usize = 20;
/// What each sprite counts as against the inflated limit, when another DEF uses its SFF again.
const SPRITE_WEIGHT: u64 = 1024;
/// The same for each element, since a few lines can copy a million for each DEF.
const ELEMENT_WEIGHT: u64 = 128;

/// A ZIP archive with one character or several. Nothing is written to disk, a stored entry is not
/// copied, and only the entries that are needed are inflated.
///
/// The limits count over the whole archive, for every character that is taken from it.
///
/// ```
/// use spritenom::{Archive, Options};
///
/// let mut archive = Archive::open(std::fs::read("corpus/character/bolt.zip")?, &Options::new())?;
/// assert_eq!(archive.defs(), ["bolt/bolt.def"]);
/// assert_eq!(archive.character("bolt/bolt.def")?.sff_path(), "bolt/bolt.sff");
/// # Ok::<(), spritenom::Error>(())
/// ```
pub struct Archive {
    files: Files,
    /// The DEFs of characters, whole or not: those that are whole come first, the likeliest leading.
    defs: Vec<Candidate>,
    /// The position of each in `defs`, by its path.
    by_path: HashMap<String, usize>,
}

struct Candidate {
    at: usize,
    path: String,
    bytes: Bytes,
    /// Why it cannot be loaded.
    lack: Option<Error>,
}

struct Files {
    zip: Zip,
    listing: Listing,
    options: Options,
    budget: Budget,
    /// By position. Several DEFs of one character mostly share their SFF.
    sffs: HashMap<usize, SharedAsset>,
}

/// The archive, as seen from one DEF.
struct Inside<'a> {
    files: &'a mut Files,
    folder: Names,
}

impl Files {
    fn seen_from(&mut self, def: usize) -> Inside<'_> {
        let mut folder: Names = self.listing.names(def).map(<[u8]>::to_vec).collect();
        folder.pop();
        Inside { files: self, folder }
    }

    fn read(&mut self, at: usize, most: u64) -> Result<Bytes> {
        self.zip.read(&self.listing.files[at].entry, most, &mut self.budget, &self.options)
    }

    /// The inner error says what a DEF of another kind is.
    fn candidate(&mut self, at: usize, path: String) -> Result<Result<Candidate, Error>> {
        let def = open_def(self.read(at, u64::MAX)?, &self.options)?;
        let lack = match find_required(def.borrow_dependent(), &mut self.seen_from(at)) {
            Ok(_) => None,
            Err(error) if def.borrow_dependent().kind() != Kind::Character => {
                return Ok(Err(error.in_file(&path)));
            }
            Err(error) if path::is_absent(&error) => {
                Some(error.in_format(Format::Def).in_file(&path))
            }
            Err(error) => return Err(error),
        };
        let size = size_of::<Candidate>() + size_of::<(String, usize)>();
        let error_len = lack.as_ref().map_or(0, |error| 2 * error.to_string().len());
        self.options
            .keep("the archive's DEFs", growing(1, size + path.len()) + error_len as u64)?;
        Ok(Ok(Candidate { at, path, bytes: def.into_owner(), lack }))
    }

    fn nothing_found(&self) -> Error {
        let holds = |extension: &[u8]| self.listing.ending_in(extension).next();
        let found = match [&b".zip"[..], b".rar", b".7z", b".sff"].into_iter().find_map(holds) {
            Some(at) => format!("none; unpack {:?} and open that", self.listing.shown(at)),
            None => "none".to_owned(),
        };
        Error::new(ErrorCode::NoCharacter, "a DEF file in the ZIP archive", found)
    }
}

impl Home for Inside<'_> {
    type File = usize;

    fn find(&mut self, path: Value<'_>) -> Result<Found<usize>> {
        let Files { listing, options, .. } = &*self.files;
        let file = path::find((&self.folder, path), options, |names| {
            options.spend(
                "looking for a file",
                names.iter().map(|name| 200 + 40 * name.len() as u64).sum(),
            )?;
            Ok(listing.position(names))
        })?;
        Ok(Found { path: listing.shown(file), file })
    }

    fn read(&mut self, &at: &usize, most: u64) -> Result<Bytes> {
        let len = self.files.listing.files[at].entry.size.min(most);
        self.files.options.limits.check_held("text", len)?;
        self.files.read(at, most)
    }

    fn open_sff(&mut self, &at: &usize, options: &Options) -> Result<SharedAsset> {
        let files = &mut *self.files;
        let sff = match files.sffs.get(&at) {
            Some(sff) => {
                files.budget.inflate(sff.asset().image_count() as u64 * SPRITE_WEIGHT)?;
                sff.clone()
            }
            None => SharedAsset::open_with(files.read(at, u64::MAX)?, options)?,
        };
        if files.sffs.insert(at, sff.clone()).is_none() {
            let mut sizes = sff.asset().image_infos().map(|info| (info.width, info.height));
            sizes.try_for_each(|size| files.budget.frames(size, 1))?;
        }
        Ok(sff)
    }
}

/// Lower is likelier to be the one meant: a DEF named as its folder, then one near the root.
fn rank(path: &str) -> (bool, usize) {
    let mut names = path.rsplit('/');
    let stem = names.next().and_then(|name| name.rsplit_once('.')).map(|(stem, _)| stem);
    let is_namesake = stem.zip(names.next()).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b));
    (!is_namesake, path.matches('/').count())
}

impl Archive {
    /// Whether a file starts as a ZIP archive does. Four bytes tell.
    pub fn is_zip(start: &[u8]) -> bool {
        zip::SIGNATURES.iter().any(|signature| start.starts_with(signature))
    }

    /// Lists the archive and reads its DEFs.
    ///
    /// # Errors
    /// If it is no valid ZIP archive, is encrypted or over the limits, or holds no character with
    /// both its SFF and its AIR. The message names a RAR or 7z archive as that.
    pub fn open(zip: impl Into<Bytes>, options: &Options) -> Result<Self> {
        let data: Bytes = zip.into();
        options.limits.check(Limit::Input, data.len() as u64)?;
        if !Self::is_zip(&data) {
            let found = other_format(&data).map(|name| format!("what looks like {name}"));
            let found = found.as_deref().unwrap_or("another signature");
            return Err(Error::new(ErrorCode::UnknownFormat, "a ZIP archive", found).at(0));
        }
        let options = options.for_bundle(data.len() as u64);
        let (zip, budget) = (Zip::open(data)?, Budget::new(&options));
        let listing = Listing::new(&zip, &options)?;
        let places: Vec<_> = listing.ending_in(b".def").collect();
        let sizes = places.iter().map(|&at| listing.files[at].entry.size);
        options.limits.check_held("DEF files", sizes.fold(0, u64::saturating_add))?;

        let mut files = Files { zip, listing, options, budget, sffs: HashMap::new() };
        let (mut defs, mut other_kind) = (Vec::new(), None);
        for at in places {
            let path = files.listing.shown(at);
            match files.candidate(at, path.clone()).map_err(|error| error.in_file(&path))? {
                Ok(candidate) => defs.push(candidate),
                Err(error) => _ = other_kind.get_or_insert(error),
            }
        }
        defs.sort_by_cached_key(|def| (def.lack.is_some(), rank(&def.path)));
        match defs.first().map(|def| &def.lack) {
            Some(None) => {}
            Some(Some(lack)) => return Err(lack.clone()),
            None => return Err(other_kind.unwrap_or_else(|| files.nothing_found())),
        }
        let by_path =
            defs.iter().enumerate().rev().map(|(at, def)| (def.path.clone(), at)).collect();
        Ok(Self { files, defs, by_path })
    }

    /// The path of each DEF whose SFF and AIR are there. There is at least one. A DEF that is named
    /// as its folder comes first, then those nearest the root.
    pub fn defs(&self) -> Vec<String> {
        self.defs.iter().filter(|def| def.lack.is_none()).map(|def| def.path.clone()).collect()
    }

    /// Opens one character. `def` is its path from the archive's root, in any letter case, or the
    /// end of that path if only one DEF's ends so.
    ///
    /// # Errors
    /// If there is no such DEF, or as [`Character::read`].
    pub fn character(&mut self, def: &str) -> Result<Character> {
        self.open_character(self.position(def)?)
    }

    pub(super) fn open_character(&mut self, position: usize) -> Result<Character> {
        let (def, options) = (&self.defs[position], self.files.options.clone());
        let keys = Part { path: def.path.clone(), content: open_def(def.bytes.clone(), &options)? };
        let character =
            Character::new(Parts::open(keys, &mut self.files.seen_from(def.at), &options)?)?;
        let elements: usize = character.air().actions().map(|action| action.element_count()).sum();
        self.files.budget.inflate(elements as u64 * ELEMENT_WEIGHT)?;
        Ok(character)
    }

    fn position(&self, def: &str) -> Result<usize> {
        let path = def.replace('\\', "/");
        if let Some(&exact) = self.by_path.get(def).or(self.by_path.get(&path)) {
            return Ok(exact);
        }
        let wanted = format!("/{}", path.trim_start_matches("./").to_lowercase());
        let paths = || self.defs.iter().map(|def| format!("/{}", def.path.to_lowercase()));
        let mut endings = paths().enumerate().filter(|(_, path)| path.ends_with(&wanted));
        let only = endings.next().filter(|_| endings.next().is_none()).map(|(at, _)| at);
        paths().position(|path| path == wanted).or(only).ok_or_else(|| {
            let defs = self.defs();
            let more = if defs.len() > LISTED_DEFS { " and more" } else { "" };
            let expected = format!("one of {:?}{more}", &defs[..defs.len().min(LISTED_DEFS)]);
            Error::new(ErrorCode::NoSuchItem, expected, format!("{def:?}"))
        })
    }
}

impl fmt::Debug for Archive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Archive").field("defs", &self.defs()).finish_non_exhaustive()
    }
}
