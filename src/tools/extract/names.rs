//! Paths for a package's entries that stay inside the folder, and apart, on every file system.

use std::collections::{HashMap, HashSet};

use crate::{
    model::{Options, Result},
    tools::manifest,
};

/// In bytes. With its suffix a name stays far below 255, and a path near Windows' 260.
const LONGEST_NAME: usize = 100;
const LONGEST_FOLDER: usize = 120;
const DEEPEST: usize = 16;
const LONGEST_EXTENSION: usize = 16;
/// What is held for each file and folder, and the work for each part and each byte of a name.
const PATH_LEN: u64 = 1536;
const PART_WORK: u64 = 3000;
const NAME_WORK: u64 = 10;

pub(super) struct Names {
    /// Every file and folder so far, folded.
    taken: HashSet<String>,
    /// The path that each folder got, by the folded path that it asked for.
    folders: HashMap<String, String>,
    /// Never reused, so that many equal names cost no more than many different ones.
    suffix: usize,
}

impl Names {
    pub(super) fn new() -> Self {
        Self { taken: [fold(manifest::FILE_NAME)].into(), folders: HashMap::new(), suffix: 1 }
    }

    /// A new relative path, with `/` between its parts.
    pub(super) fn claim(&mut self, name: &str, job: &Options) -> Result<String> {
        job.spend("names", PART_WORK + NAME_WORK * name.len() as u64)?;
        job.keep("names", PATH_LEN)?;
        let mut parts = name.split(['/', '\\']).filter(|part| !matches!(*part, "" | "." | ".."));
        let file = safe(parts.next_back().unwrap_or("unnamed"));
        let mut folder = String::new();
        for part in parts.take(DEEPEST).map(safe) {
            if folder.len() + part.len() > LONGEST_FOLDER {
                break;
            }
            job.spend("names", PART_WORK)?;
            let wanted = fold(&format!("{folder}{part}"));
            if !self.folders.contains_key(&wanted) {
                job.keep("names", PATH_LEN)?;
                let path = self.unique(&folder, &part) + "/";
                self.folders.insert(wanted.clone(), path);
            }
            folder.clone_from(&self.folders[&wanted]);
        }
        Ok(self.unique(&folder, &file))
    }

    fn unique(&mut self, folder: &str, name: &str) -> String {
        let (stem, extension) = split(name);
        let mut path = format!("{folder}{name}");
        while !self.taken.insert(fold(&path)) {
            self.suffix += 1;
            path = format!("{folder}{stem}_{}{extension}", self.suffix);
        }
        path
    }
}

/// Through upper case, as file systems differ in which way they fold.
fn fold(path: &str) -> String {
    path.to_uppercase().to_lowercase()
}

fn split(name: &str) -> (&str, &str) {
    let dot = name.rfind('.').filter(|&at| at > 0 && name.len() - at <= LONGEST_EXTENSION);
    name.split_at(dot.unwrap_or(name.len()))
}

fn safe(part: &str) -> String {
    let is_unsafe = |character: char| {
        let reorders = matches!(character, '\u{061C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        character.is_control() || reorders || "<>:\"|?*".contains(character)
    };
    let part = part.replace(is_unsafe, "_");
    let (stem, extension) = split(&part);
    let fits = |&(at, character): &(usize, char)| {
        at + character.len_utf8() + extension.len() <= LONGEST_NAME
    };
    let mut name: String = stem.char_indices().take_while(fits).map(|(_, each)| each).collect();
    name.push_str(extension);
    // Windows drops these at the end of a name.
    if name.ends_with(['.', ' ']) {
        name.push('_');
    }
    if is_device(&name) { format!("_{name}") } else { name }
}

/// Whether Windows takes the name for a device, whatever its extension.
fn is_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let port = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
    matches!(&*stem, "CON" | "PRN" | "AUX" | "NUL" | "CONIN$" | "CONOUT$")
        || port.is_some_and(|port| port.chars().count() == 1 && "0123456789¹²³".contains(port))
}
