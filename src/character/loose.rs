//! A character whose files the host hands over, where there is no file system.

use bytes::Bytes;

use super::{
    Character,
    parts::{ACT_NUMBERS, Found, Home, Parts, open_def},
    path,
};
use crate::{
    asset::SharedAsset,
    format::def::{Def, Value},
    model::{Limit, Options, Result},
};

struct Loose<'a> {
    paths: &'a [String],
    contents: &'a [Bytes],
    options: &'a Options,
}

impl Character {
    /// The positions in `paths` of the files that `def` names. For `src/web` alone.
    #[doc(hidden)]
    pub fn host_wanted(def: &Def<'_>, paths: &[String], options: &Options) -> Vec<usize> {
        let mut home = Loose { paths, contents: &[], options };
        let acts = ACT_NUMBERS.map(|number| format!("pal{number}"));
        let keys = ["sprite", "anim"].map(String::from).into_iter().chain(acts);
        keys.filter_map(|key| Some(home.find(def.path(&key)?).ok()?.file)).collect()
    }

    /// As [`read`](Self::read), for `src/web` alone. `paths` start at the DEF's folder and have `/`
    /// between names. `contents` are in their order, and may be empty where they are not wanted.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    #[doc(hidden)]
    pub fn from_host(
        (name, def): (&str, Bytes),
        (paths, contents): (&[String], &[Bytes]),
        options: &Options,
    ) -> Result<Self> {
        let options = &options.for_bundle(def.len() as u64);
        let keys = Found { path: name.to_owned(), file: () }.open(|()| open_def(def, options))?;
        Self::new(Parts::open(keys, &mut Loose { paths, contents, options }, options)?)
    }
}

impl Home for Loose<'_> {
    type File = usize;

    fn find(&mut self, path: Value<'_>) -> Result<Found<usize>> {
        let file = path::find((&[], path), self.options, |names| {
            self.options.check_cancelled()?;
            let (wanted, paths) = (names.join(&b'/'), || self.paths.iter().map(String::as_bytes));
            let exact = paths().position(|path| path == wanted);
            Ok(exact.or_else(|| paths().position(|path| path.eq_ignore_ascii_case(&wanted))))
        })?;
        Ok(Found { path: self.paths[file].clone(), file })
    }

    fn read(&mut self, &at: &usize, most: u64) -> Result<Bytes> {
        let bytes = self.contents.get(at).cloned().unwrap_or_default();
        let len = most.min(bytes.len() as u64);
        self.options.limits.check(Limit::Input, len)?;
        self.options.add_input(len);
        Ok(bytes.slice(..len as usize))
    }

    fn open_sff(&mut self, at: &usize, options: &Options) -> Result<SharedAsset> {
        SharedAsset::open_with(self.read(at, u64::MAX)?, options)
    }
}
