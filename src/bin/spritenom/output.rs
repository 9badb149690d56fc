//! Outputs that appear whole or not at all, and replace nothing unless told to.

use std::{
    fs::{self, File},
    io::{self, ErrorKind, Write},
    path::{Path, PathBuf},
};

use clap::Args;

use crate::{
    failure::{About, Failure, Outcome, Status},
    leftovers::{self, Temporary},
    sources,
};

/// As many as the system follows.
const MOST_LINKS: usize = 40;

#[derive(Args, Clone, Copy)]
pub struct OutputArgs {
    /// Replace files that exist already, but never one of the inputs
    #[arg(long)]
    pub force: bool,
}

fn refusal(path: &Path, reason: &str) -> Failure {
    Failure::new(Status::Io, format!("{}: {reason}", path.display()))
}

fn exists(path: &Path) -> Failure {
    refusal(path, "it exists already; use --force to replace it")
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where the links that `path` may be end, whether or not anything is there.
fn past_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path = folder_of(&path).join(target);
    }
    Err(io::Error::other("too many levels of links"))
}

/// Gives `new` the mode of the file that it will replace, and puts it on the disk, so that a crash
/// cannot cost both.
fn prepare_to_replace(new: &File, old: &Path) -> io::Result<()> {
    match old.symlink_metadata() {
        Ok(old) if old.is_file() => {
            new.set_permissions(old.permissions()).and_then(|()| new.sync_all())
        }
        _ => Ok(()),
    }
}

/// An output that is being written under another name.
struct Staged<'a> {
    named: &'a Path,
    /// The regular file that it will be, or `None` for a pipe or a device.
    place: Option<PathBuf>,
    temporary: Temporary,
}

impl<'a> Staged<'a> {
    fn new(named: &'a Path) -> io::Result<(Self, File)> {
        let is_special = named.metadata().is_ok_and(|found| !found.is_file());
        let place = if is_special { None } else { Some(past_links(named)?) };
        let folder =
            place.as_deref().map_or_else(std::env::temp_dir, |it| folder_of(it).to_owned());
        leftovers::make_folder(&folder)?;
        let (temporary, file) = Temporary::new(&folder, |path| File::create_new(path))?;
        // No one should be able to read the new content who could not read the old.
        if let Some(old) = place.as_deref().and_then(|place| place.metadata().ok()) {
            file.set_permissions(old.permissions())?;
        }
        Ok((Self { named, place, temporary }, file))
    }

    fn seal(&self, file: &File) -> Outcome<()> {
        self.place.iter().try_for_each(|place| prepare_to_replace(file, place)).about(self.named)
    }

    /// Sends it down its pipe, which a signal may still interrupt.
    fn prepare(&self) -> io::Result<()> {
        match &self.place {
            Some(_) => Ok(()),
            None => io::copy(
                &mut File::open(self.temporary.path())?,
                &mut File::options().write(true).open(self.named)?,
            )
            .map(drop),
        }
    }

    fn keep(&self, force: bool) -> io::Result<()> {
        let (from, Some(to)) = (self.temporary.path(), &self.place) else { return Ok(()) };
        if force {
            return fs::rename(from, to);
        }
        // A link cannot replace a file that has just appeared, but not every disk has links.
        match fs::hard_link(from, to) {
            Err(error) if error.kind() != ErrorKind::AlreadyExists => fs::rename(from, to),
            linked => linked,
        }
    }
}

impl OutputArgs {
    /// Fails if writing to `path` would, so that no work is wasted.
    pub fn check_free(self, path: &Path) -> Outcome<()> {
        match path.symlink_metadata() {
            Err(_) => Ok(()),
            Ok(_) if sources::contains(path) => {
                Err(refusal(path, "it is one of the inputs, and is never replaced"))
            }
            Ok(_) if !self.force => Err(exists(path)),
            Ok(_) => Ok(()),
        }
    }

    pub fn write_file(self, path: &Path, bytes: &[u8]) -> Outcome<()> {
        self.write_one(path, |mut file| file.write_all(bytes).about(path))
    }

    pub fn write_one<T>(self, path: &Path, fill: impl FnOnce(&File) -> Outcome<T>) -> Outcome<T> {
        self.check_files(&[path])?;
        let (output, file) = Staged::new(path).about(path)?;
        let filled = fill(&file)?;
        output.seal(&file)?;
        self.keep_all(&[path], &[output]).map(|()| filled)
    }

    /// Lets `fill` write files, which appear together once it has succeeded. A link is written
    /// through, and so is a pipe or a device.
    pub fn write_each(
        self,
        paths: &[&Path],
        mut fill: impl FnMut(usize, &File) -> Outcome<()>,
    ) -> Outcome<()> {
        self.check_files(paths)?;
        // One is open at a time, as an atlas may have more pages than a process may have files.
        let mut staged = Vec::new();
        for (index, path) in paths.iter().enumerate() {
            let (output, file) = Staged::new(path).about(path)?;
            fill(index, &file)?;
            output.seal(&file)?;
            staged.push(output);
        }
        self.keep_all(paths, &staged)
    }

    fn check_files(self, paths: &[&Path]) -> Outcome<()> {
        paths.iter().try_for_each(|path| match path.is_dir() {
            true => Err(refusal(path, "it is a folder")),
            false => self.check_free(path),
        })
    }

    fn keep_all(self, paths: &[&Path], staged: &[Staged<'_>]) -> Outcome<()> {
        self.check_files(paths)?;
        for output in staged {
            match output.prepare() {
                Err(error) if error.kind() == ErrorKind::BrokenPipe => {}
                prepared => prepared.about(output.named)?,
            }
        }
        let _uninterrupted = leftovers::hold();
        for output in staged {
            match output.keep(self.force) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                    return Err(exists(output.named));
                }
                kept => kept.about(output.named)?,
            }
        }
        Ok(())
    }

    /// Lets `fill` write into a temporary folder, and then moves what it wrote to `path`. If that
    /// folder exists, its other files stay, and nothing moves unless everything can.
    pub fn write_folder<T>(
        self,
        path: &Path,
        fill: impl FnOnce(&Path) -> Outcome<T>,
    ) -> Outcome<T> {
        if !path.is_dir() && path.symlink_metadata().is_ok() {
            return Err(refusal(path, "it exists and is not a folder"));
        }
        let home = if path.is_dir() { path } else { folder_of(path) };
        leftovers::make_folder(home).about(home)?;
        let (staged, ()) = Temporary::new(home, |path| fs::create_dir(path)).about(path)?;
        let filled = fill(staged.path())?;
        if !path.is_dir() {
            let _uninterrupted = leftovers::hold();
            match fs::rename(staged.path(), path) {
                Err(_) if path.is_dir() => {}
                renamed => return renamed.about(path).map(|()| filled),
            }
        }
        self.merge(staged.path(), path, &mut |from, to| match to.is_file() {
            true => File::options()
                .write(true)
                .open(from)
                .and_then(|new| prepare_to_replace(&new, to))
                .about(to),
            false => Ok(()),
        })?;
        let _uninterrupted = leftovers::hold();
        self.merge(staged.path(), path, &mut |from, to| fs::rename(from, to).about(to))?;
        Ok(filled)
    }

    /// Calls `shift` for each file or folder that has to move. Their names come from a file, so it
    /// never follows a link in `to`.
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
                (false, Some(false)) => {
                    self.check_free(&target).and_then(|()| shift(&source, &target))?
                }
                (_, None) => shift(&source, &target)?,
                _ => return Err(refusal(&target, "a file and a folder have this name")),
            }
        }
        Ok(())
    }
}
