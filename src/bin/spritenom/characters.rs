//! The characters of a DEF or a ZIP, and which of them a command is about.

use std::path::Path;

use spritenom::{Archive, Character, Error};

use crate::failure::{Failure, Outcome};

/// How many of an archive's DEFs a message names.
const LISTED_DEFS: usize = 20;

/// What a DEF or a ZIP holds.
pub struct Cast {
    /// Of the DEF or the ZIP itself.
    pub len: usize,
    members: Members,
}

enum Members {
    Def(Character),
    /// With the DEF that `--character` names.
    Zip(Box<Archive>, Option<String>),
}

impl Cast {
    pub fn of_def(len: usize, character: Character) -> Self {
        Self { len, members: Members::Def(character) }
    }

    pub fn of_zip(len: usize, archive: Archive, chosen: Option<String>) -> Self {
        Self { len, members: Members::Zip(Box::new(archive), chosen) }
    }

    pub fn format_name(&self) -> &'static str {
        match self.members {
            Members::Def(_) => "def",
            Members::Zip(..) => "zip",
        }
    }

    /// The DEFs that are meant: at least one, and first that which is named as the ZIP at `path`.
    fn defs(&self, path: &Path) -> Vec<String> {
        match &self.members {
            Members::Def(character) => vec![character.def_path().to_owned()],
            Members::Zip(_, Some(chosen)) => vec![chosen.clone()],
            Members::Zip(archive, None) => {
                let mut defs = archive.defs();
                defs.sort_by_cached_key(|def| !is_named_as(def, path));
                defs
            }
        }
    }

    fn open(&mut self, def: &str) -> Result<Character, Error> {
        match &mut self.members {
            Members::Def(character) => Ok(character.clone()),
            Members::Zip(archive, _) => archive.character(def),
        }
    }

    /// Opens the characters one at a time.
    pub fn all(mut self, path: &Path) -> impl Iterator<Item = Result<Character, Error>> + use<> {
        self.defs(path).into_iter().map(move |def| self.open(&def))
    }

    /// For a command that takes one character. Like Ikemen, it prefers the DEF named as the ZIP.
    pub fn one(mut self, path: &Path) -> Outcome<Character> {
        let defs = self.defs(path);
        let namesakes = defs.iter().filter(|def| is_named_as(def, path)).count();
        if defs.len() > 1 && namesakes != 1 {
            let more = if defs.len() > LISTED_DEFS { ", ..." } else { "" };
            return Err(Failure::usage(format!(
                "it holds {} characters; pick one with --character: {}{more}",
                defs.len(),
                defs[..defs.len().min(LISTED_DEFS)].join(", ")
            )));
        }
        Ok(self.open(&defs[0])?)
    }
}

fn is_named_as(def: &str, zip: &Path) -> bool {
    Path::new(def).file_stem().zip(zip.file_stem()).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b))
}
