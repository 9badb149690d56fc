//! What this run has made that must not outlive a failure, a timeout or a signal.

use std::{
    collections::BTreeSet,
    fs, io,
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard, PoisonError},
};

use tempfile::Builder;

pub struct Leftovers {
    temporary: BTreeSet<PathBuf>,
    /// In the order made. Those that stay empty are removed.
    folders: Vec<PathBuf>,
    /// Processes that each lead a group of their own, which a terminal's signals do not reach.
    pub groups: BTreeSet<u32>,
}

static LEFTOVERS: Mutex<Leftovers> = Mutex::new(Leftovers {
    temporary: BTreeSet::new(),
    folders: Vec::new(),
    groups: BTreeSet::new(),
});

/// While this is held, no signal and no timeout ends the run.
pub fn hold() -> MutexGuard<'static, Leftovers> {
    #[cfg(unix)]
    signals::watch();
    LEFTOVERS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes every leftover. While the result is held, no other thread can make or keep anything.
pub fn sweep() -> MutexGuard<'static, Leftovers> {
    let mut leftovers = LEFTOVERS.lock().unwrap_or_else(PoisonError::into_inner);
    std::mem::take(&mut leftovers.groups).into_iter().for_each(kill_group);
    std::mem::take(&mut leftovers.temporary).iter().for_each(|path| remove(path));
    leftovers.folders.drain(..).rev().for_each(|folder| _ = fs::remove_dir(folder));
    leftovers
}

/// Ends a process and all that it has started.
#[cfg(unix)]
pub fn kill_group(leader: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};
    if let Some(leader) = i32::try_from(leader).ok().and_then(Pid::from_raw) {
        let _ = kill_process_group(leader, Signal::KILL);
    }
}

#[cfg(not(unix))]
pub fn kill_group(_: u32) {}

fn remove(path: &Path) {
    if path.is_dir() {
        // Another thread may still be filling it, and cannot find it under another name.
        let doomed = path.with_extension("gone");
        let doomed = if fs::rename(path, &doomed).is_ok() { &doomed } else { path };
        let _ = fs::remove_dir_all(doomed).or_else(|_| fs::remove_dir_all(doomed));
    } else {
        let _ = fs::remove_file(path);
    }
}

/// Makes a folder and those above it, unless they are there or appear meanwhile.
pub fn make_folder(path: &Path) -> io::Result<()> {
    let mut leftovers = hold();
    let missing: Vec<_> =
        path.ancestors().take_while(|it| !it.as_os_str().is_empty() && !it.is_dir()).collect();
    for folder in missing.into_iter().rev() {
        match fs::create_dir(folder) {
            Ok(()) => leftovers.folders.push(folder.to_owned()),
            Err(_) if folder.is_dir() => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}

/// A file or folder that is removed on drop, unless it has been moved away.
pub struct Temporary(PathBuf);

impl Temporary {
    /// Has `make` make something new under a free name in `folder`.
    pub fn new<T>(
        folder: &Path,
        make: impl FnMut(&Path) -> io::Result<T>,
    ) -> io::Result<(Self, T)> {
        let mut leftovers = hold();
        let made =
            Builder::new().prefix(".spritenom-").disable_cleanup(true).make_in(folder, make)?;
        let path = made.path().to_owned();
        leftovers.temporary.insert(path.clone());
        Ok((Self(path), made.into_file()))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let mut leftovers = hold();
        remove(&self.0);
        leftovers.temporary.remove(&self.0);
    }
}

#[cfg(unix)]
mod signals {
    use std::{fs, sync::Once, thread};

    use signal_hook::{
        consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ},
        iterator::Signals,
        low_level::emulate_default_handler,
    };

    /// Whether the run is known not to be under `nohup`.
    fn heeds_hangups() -> bool {
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        ignored
            .and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok())
            .is_some_and(|mask| mask & 1 == 0)
    }

    /// From now on a signal sweeps before it ends the run, and a file that grows past the system's
    /// limit is a failed write.
    pub(super) fn watch() {
        static WATCHING: Once = Once::new();
        WATCHING.call_once(|| {
            let wanted =
                [SIGINT, SIGTERM, SIGXFSZ].into_iter().chain(heeds_hangups().then_some(SIGHUP));
            let Ok(mut signals) = Signals::new(wanted) else { return };
            thread::spawn(move || {
                for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
                    let _swept = super::sweep();
                    let _ = emulate_default_handler(signal);
                }
            });
        });
    }
}
