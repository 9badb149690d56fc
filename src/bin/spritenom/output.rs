//! Outputs that appear whole or not at all, and replace nothing unless told to.

use std::{
    fs,
    io::{ErrorKind, Write},
    path::Path,
};

use clap::Args;
use tempfile::Builder;

use crate::failure::{About, Failure, Outcome, Status};

#[derive(Args, Clone, Copy)]
pub struct OutputArgs {
    /// Replace files that exist already
    #[arg(long)]
    pub force: bool,
}

fn exists(path: &Path) -> Failure {
    Failure::new(
        Status::Io,
        format!("{}: it exists already; use --force to replace it", path.display()),
    )
}

/// The folder that holds `path`, made if need be.
fn parent(path: &Path) -> Outcome<&Path> {
    let parent =
        path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(parent).about(parent)?;
    Ok(parent)
}

/// A temporary name, with the permissions of an ordinary new file or folder.
fn temporary(mode: u32) -> Builder<'static, 'static> {
    let mut builder = Builder::new();
    builder.prefix(".spritenom-");
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(mode));
    #[cfg(not(unix))]
    let _ = mode;
    builder
}

impl OutputArgs {
    /// Fails if writing to `path` would, so that no work is wasted.
    pub fn check_free(self, path: &Path) -> Outcome<()> {
        if !self.force && path.symlink_metadata().is_ok() { Err(exists(path)) } else { Ok(()) }
    }

    pub fn write_file(self, path: &Path, bytes: &[u8]) -> Outcome<()> {
        let mut file = temporary(0o666).tempfile_in(parent(path)?).about(path)?;
        file.write_all(bytes).about(path)?;
        match if self.force { file.persist(path) } else { file.persist_noclobber(path) } {
            Err(error) if error.error.kind() == ErrorKind::AlreadyExists => Err(exists(path)),
            persisted => persisted.map(drop).map_err(|error| error.error).about(path),
        }
    }

    /// Lets `fill` write into a temporary folder, and then moves what it wrote to `path`. If that
    /// folder exists, its other files stay, and nothing moves unless everything can.
    pub fn write_folder<T>(
        self,
        path: &Path,
        fill: impl FnOnce(&Path) -> Outcome<T>,
    ) -> Outcome<T> {
        let is_new = !path.is_dir();
        if is_new && path.symlink_metadata().is_ok() {
            return Err(Failure::new(
                Status::Io,
                format!("{}: it exists and is not a folder", path.display()),
            ));
        }
        let staged =
            temporary(0o777).tempdir_in(if is_new { parent(path)? } else { path }).about(path)?;
        let filled = fill(staged.path())?;
        if is_new {
            fs::rename(staged.path(), path).about(path)?;
        } else {
            self.merge(staged.path(), path, &mut |_, _| Ok(()))?;
            self.merge(staged.path(), path, &mut |from, to| fs::rename(from, to).about(to))?;
        }
        Ok(filled)
    }

    /// Calls `shift` for each file or folder that has to move. It never follows a link in `to`.
    fn merge(
        self,
        from: &Path,
        to: &Path,
        shift: &mut dyn FnMut(&Path, &Path) -> Outcome<()>,
    ) -> Outcome<()> {
        for entry in fs::read_dir(from).about(from)?.collect::<Result<Vec<_>, _>>().about(from)? {
            let (source, target) = (entry.path(), to.join(entry.file_name()));
            match (
                source.is_dir(),
                target.symlink_metadata().ok().map(|metadata| metadata.is_dir()),
            ) {
                (true, Some(true)) => self.merge(&source, &target, shift)?,
                (false, Some(false)) if !self.force => return Err(exists(&target)),
                (_, None) | (false, Some(false)) => shift(&source, &target)?,
                _ => {
                    return Err(Failure::new(
                        Status::Io,
                        format!("{}: a file and a folder have this name", target.display()),
                    ));
                }
            }
        }
        Ok(())
    }
}
