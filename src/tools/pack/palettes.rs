//! The manifest's palettes, with the edits made to them and to their ACT files.

use std::{collections::HashMap, sync::Arc};

use super::folder::{Folder, in_file};
use crate::{
    model::{Options, Palette, Result},
    tools::manifest::{self, invalid},
};

/// What is held for a palette with colours of its own: them twice, and its ACT in a map that grows.
const HELD_BYTES: u64 = 6 << 10;

/// How many palettes an error names.
const LISTED_IDS: usize = 40;

pub(super) struct Edited {
    /// The colours that the PNGs were written with.
    pub(super) original: Palette,
    /// The colours to store.
    pub(super) current: Palette,
}

pub(super) struct Palettes<'a> {
    pub(super) list: Vec<Arc<Edited>>,
    slots: HashMap<&'a str, usize>,
}

impl<'a> Palettes<'a> {
    pub(super) fn read(
        listed: &'a [manifest::Palette],
        folder: &Folder<'_>,
        job: &Options,
    ) -> Result<Self> {
        let (mut palettes, mut acts) =
            (Self { list: Vec::new(), slots: HashMap::new() }, HashMap::new());
        for palette in listed {
            let id = &palette.id;
            let has_own = palette.file.is_some() || palette.colors.is_some();
            let edited = match &palette.link {
                None if has_own => {
                    job.keep("palettes", HELD_BYTES)?;
                    if let Some(name) =
                        palette.file.as_deref().filter(|name| !acts.contains_key(name))
                    {
                        let act = Palette::from_act(&folder.read(name)?);
                        acts.insert(name, act.map_err(|error| in_file(error, name))?);
                    }
                    Arc::new(edited(
                        palette,
                        palette.file.as_deref().and_then(|name| acts.get(name)),
                    )?)
                }
                Some(link) if !has_own => Arc::clone(&palettes.list[palettes.slot(link)?]),
                _ => {
                    let expected = format!("either a link, or colors or a file, in palette {id:?}");
                    return Err(invalid(expected, if has_own { "both" } else { "none" }));
                }
            };
            if palettes.slots.insert(id, palettes.list.len()).is_some() {
                return Err(invalid("an id of its own for each palette", format!("{id:?} twice")));
            }
            palettes.list.push(edited);
        }
        Ok(palettes)
    }

    pub(super) fn slot(&self, id: &str) -> Result<usize> {
        let missing = || {
            let mut ids: Vec<_> =
                self.slots.iter().map(|(id, slot)| (slot, format!("{id:?}"))).collect();
            ids.sort_unstable();
            let more = if ids.len() > LISTED_IDS { ", ..." } else { "" };
            let ids: Vec<_> = ids.into_iter().take(LISTED_IDS).map(|(_, id)| id).collect();
            let expected = format!(
                "the id of a palette listed before its use, one of [{}{more}]",
                ids.join(", ")
            );
            invalid(expected, format!("{id:?}"))
        };
        self.slots.get(id).copied().ok_or_else(missing)
    }
}

/// Entry by entry: an edit in the ACT wins, then the manifest. Alpha is always the manifest's.
fn edited(palette: &manifest::Palette, act: Option<&Palette>) -> Result<Edited> {
    let listed = palette.colors.as_ref().map(|colors| colors.iter().map(|color| color.0));
    let original = palette.original.as_ref().map(|bytes| bytes.0.as_chunks::<4>());
    if listed.as_ref().is_some_and(|colors| colors.len() > 256)
        || original.is_some_and(|(colors, rest)| colors.len() > 256 || !rest.is_empty())
    {
        let expected = format!("at most 256 whole colours in palette {:?}", palette.id);
        return Err(invalid(expected, "more"));
    }
    let listed: Option<Palette> = listed.map(Iterator::collect);
    let original: Option<Palette> = original.map(|(colors, _)| colors.iter().copied().collect());
    let original = original.or(listed.clone()).or(act.cloned()).unwrap_or_default();
    let listed = listed.unwrap_or(original.clone());

    let (mut table, mut len) = (*listed.table(), listed.len());
    let pairs = act.iter().flat_map(|act| act.table().iter().zip(original.table())).enumerate();
    for (index, (&[r, g, b, _], _)) in pairs.filter(|(_, (new, old))| new[..3] != old[..3]) {
        // An ACT always has 256 entries, so an edit can lengthen the palette.
        table.iter_mut().take(index + 1).skip(len).for_each(|added| added[3] = 255);
        (table[index], len) = ([r, g, b, table[index][3]], len.max(index + 1));
    }
    Ok(Edited { original, current: table.into_iter().take(len).collect() })
}
