//! A character on disk: the DEF's folder, and what lies below it.

use std::{
    ffi::OsString,
    fs::{self, File},
    io::Read,
    path::{Path, PathBuf},
};

use bytes::Bytes;

use super::{
    parts::{Found, Home, Parts, open_def},
    path::{self, Names},
};
use crate::{
    asset::SharedAsset,
    format::def::Value,
    model::{Error, Limit, Options, Result},
};

struct Folder<'o, O> {
    /// With its links followed.
    root: PathBuf,
    options: &'o Options,
    open_sff: O,
    found: Vec<PathBuf>,
}

pub(super) fn open(
    def: &Path,
    options: &Options,
    open_sff: impl Fn(&Path, &Options) -> Result<SharedAsset>,
) -> Result<Parts> {
    let options = &options.for_bundle(0);
    let bytes = read(def, u64::MAX, options)?;
    let root = def.with_file_name(".").canonicalize()?;
    let name = def.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let keys = Found { path: name, file: () }.open(|()| open_def(bytes, options))?;
    let mut folder = Folder { root, options, open_sff, found: vec![def.to_owned()] };
    let parts = Parts::open(keys, &mut folder, options)?;
    Ok(Parts { on_disk: folder.found, ..parts })
}

fn read(path: &Path, most: u64, options: &Options) -> Result<Bytes> {
    let read = || {
        let file = File::open(path)?;
        let len = file.metadata()?.len().min(most);
        options.limits.check(Limit::Input, len)?;
        options.add_input(len);
        let mut bytes = Vec::with_capacity(len as usize);
        let most = most.min(options.limits.get(Limit::Input).saturating_add(1));
        file.take(most).read_to_end(&mut bytes)?;
        Ok(bytes.into())
    };
    read().map_err(|error: Error| error.on_path(path))
}

/// The name in `folder` that is exactly `wanted`, or else the first that differs only in case.
fn child(folder: &Path, wanted: &[u8], options: &Options) -> Result<Option<OsString>> {
    if let Ok(name) = str::from_utf8(wanted)
        && folder.join(name).symlink_metadata().is_ok()
    {
        return Ok(Some(name.into()));
    }
    let mut alike = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten() {
        options.check_cancelled()?;
        let name = entry.map_err(|error| Error::from(error).on_path(folder))?.file_name();
        if name.as_encoded_bytes().eq_ignore_ascii_case(wanted) {
            alike.push(name);
        }
    }
    Ok(alike.into_iter().min_by_key(|name| (name.as_encoded_bytes() != wanted, name.clone())))
}

impl<O> Folder<'_, O> {
    fn look_up(&self, names: &Names, written: Value<'_>) -> Result<Option<Found<PathBuf>>> {
        let (mut file, mut found) = (self.root.clone(), Vec::new());
        for wanted in names {
            let Some(name) = child(&file, wanted, self.options)? else { return Ok(None) };
            // Each step is held inside, so that nothing outside is even listed.
            file = match file.join(&name).canonicalize() {
                Ok(real) if real.starts_with(&self.root) => real,
                Ok(_) => return Err(path::leads_outside(written)),
                Err(_) => return Ok(None),
            };
            found.push(name);
        }
        let path = path::shown(found.iter().map(|name| name.as_encoded_bytes()), written.code_page);
        // A pipe or a device could be read for ever.
        Ok(file.is_file().then_some(Found { path, file }))
    }
}

impl<O: Fn(&Path, &Options) -> Result<SharedAsset>> Home for Folder<'_, O> {
    type File = PathBuf;

    fn find(&mut self, path: Value<'_>) -> Result<Found<PathBuf>> {
        let found = path::find((&[], path), self.options, |names| self.look_up(names, path))?;
        self.found.push(found.file.clone());
        Ok(found)
    }

    fn read(&mut self, file: &PathBuf, most: u64) -> Result<Bytes> {
        read(file, most, self.options)
    }

    fn open_sff(&mut self, file: &PathBuf, options: &Options) -> Result<SharedAsset> {
        (self.open_sff)(file, options).inspect(|sff| options.add_input(sff.bytes().len() as u64))
    }
}
