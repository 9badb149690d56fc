//! One run of the decoder under test, which is trusted with nothing: not to end, to stop printing,
//! or to take its children with it.

use std::{
    env,
    ffi::{OsStr, OsString},
    fs::{self, File},
    io::{self, Read},
    path::Path,
    process::{Child, Command, ExitStatus, Stdio},
    sync::{Arc, Mutex, PoisonError},
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use spritenom::conform::{Answer, Case, Ending};

use crate::leftovers::{self, Temporary};

const PLACEHOLDER: &str = "{}";
/// Beyond twice the right digest.
const MOST_OUTPUT: usize = 1 << 20;
/// A hostile file may well decode to a million lines.
const MOST_HOSTILE_OUTPUT: usize = 64 << 20;
const KEPT_ERRORS: usize = 32 << 10;
/// Several runs at once that believe an oversized file must not exhaust the machine.
const MOST_MEMORY_KIB: u64 = 2 << 20;
const LONGEST_NAP: Duration = Duration::from_millis(10);
/// How long its pipes may stay open after it has ended, before and after its children are ended.
const LINGERING: [Duration; 2] = [Duration::from_millis(100), Duration::from_secs(2)];

pub struct Decoder<'a> {
    pub program: &'a OsStr,
    pub arguments: &'a [OsString],
}

/// A pipe that a thread empties.
struct Drain {
    kept: Arc<Mutex<Vec<u8>>>,
    thread: JoinHandle<()>,
}

impl Drain {
    fn new(pipe: Option<impl Read + Send + 'static>, most: usize) -> io::Result<Self> {
        let (mut pipe, kept) =
            (pipe.ok_or(io::ErrorKind::BrokenPipe)?, Arc::new(Mutex::new(Vec::new())));
        let shared = Arc::downgrade(&kept);
        let thread = thread::Builder::new().spawn(move || {
            let mut piece = [0; 16 << 10];
            loop {
                match (pipe.read(&mut piece), shared.upgrade()) {
                    (Ok(len @ 1..), Some(kept)) => {
                        let mut kept = kept.lock().unwrap_or_else(PoisonError::into_inner);
                        let room = most - kept.len();
                        kept.extend_from_slice(&piece[..len.min(room)]);
                    }
                    (Err(error), _) if error.kind() == io::ErrorKind::Interrupted => {}
                    _ => break,
                }
            }
        })?;
        Ok(Self { kept, thread })
    }

    fn len(&self) -> usize {
        self.kept.lock().unwrap_or_else(PoisonError::into_inner).len()
    }

    fn text(&self) -> String {
        String::from_utf8_lossy(&self.kept.lock().unwrap_or_else(PoisonError::into_inner)).into()
    }
}

/// A process that is ended, with all that it started, on drop or on a signal.
struct Running(Child);

impl Running {
    fn start(command: &mut Command) -> io::Result<Self> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        let mut leftovers = leftovers::hold();
        let child = command.spawn()?;
        leftovers.groups.insert(child.id());
        Ok(Self(child))
    }

    /// Known only on Linux.
    fn resident_kib(&self) -> Option<u64> {
        let status = fs::read_to_string(format!("/proc/{}/status", self.0.id())).ok()?;
        status
            .lines()
            .find_map(|line| line.strip_prefix("VmRSS:"))?
            .split_whitespace()
            .next()?
            .parse()
            .ok()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        leftovers::kill_group(self.0.id());
        let _ = self.0.kill();
        leftovers::hold().groups.remove(&self.0.id());
        let _ = self.0.wait();
    }
}

/// Asks more and more seldom, until there is an answer or the time is up.
fn poll<T>(time: Duration, mut ask: impl FnMut(Duration) -> Option<T>) -> Option<T> {
    let start = Instant::now();
    loop {
        let waited = start.elapsed();
        match ask(waited) {
            None if waited < time => {
                thread::sleep((waited / 8).clamp(LONGEST_NAP / 50, LONGEST_NAP))
            }
            answer => return answer,
        }
    }
}

fn ending(status: ExitStatus) -> Ending {
    match status.code() {
        // A shell or a launcher passes on a signal this way, and Windows an exception as a negative.
        Some(code @ 129..=159) if cfg!(unix) => Ending::Crashed(format!("signal {}", code - 128)),
        Some(code @ -0xFFFF..) => Ending::Exited(code),
        _ => Ending::Crashed(status.to_string()),
    }
}

/// The argument with the path for each `{}`, if it has any.
fn filled_in(argument: &OsStr, path: &Path) -> Option<OsString> {
    let mut parts = argument.to_str().filter(|it| it.contains(PLACEHOLDER))?.split(PLACEHOLDER);
    let mut filled = OsString::from(parts.next()?);
    parts.for_each(|part| filled.extend([path.as_os_str(), part.as_ref()]));
    Some(filled)
}

impl Decoder<'_> {
    fn start(&self, path: &Path) -> io::Result<Running> {
        let (mut command, mut input) = (Command::new(self.program), Some(path));
        for argument in self.arguments {
            let filled = filled_in(argument, path).inspect(|_| input = None);
            command.arg(filled.as_ref().unwrap_or(argument));
        }
        command.stdin(input.map(File::open).transpose()?.map_or(Stdio::null(), Stdio::from));
        Running::start(command.stdout(Stdio::piped()).stderr(Stdio::piped())).map_err(|error| {
            io::Error::new(error.kind(), format!("cannot run {}: {error}", self.program.display()))
        })
    }

    pub fn run(&self, case: &Case, timeout: Duration) -> io::Result<Answer> {
        // Each run has a folder and a copy of its own, so it may leave or change what it likes.
        let (folder, ()) = Temporary::new(&env::temp_dir(), |path| fs::create_dir(path))?;
        let path = std::path::absolute(folder.path().join(format!("case.{}", case.format)))?;
        fs::write(&path, &case.bytes)?;

        let most =
            case.digest().map_or(MOST_HOSTILE_OUTPUT, |digest| MOST_OUTPUT + 2 * digest.len());
        let mut running = self.start(&path)?;
        let out = Drain::new(running.0.stdout.take(), most)?;
        let err = Drain::new(running.0.stderr.take(), KEPT_ERRORS)?;
        let ended = poll(timeout, |waited| match running.0.try_wait() {
            Ok(None) if out.len() == most => Some(Ok(Ending::Flooded)),
            Ok(None) if waited > LONGEST_NAP && running.resident_kib() > Some(MOST_MEMORY_KIB) => {
                Some(Ok(Ending::Crashed("stopped at 2 GiB of memory".into())))
            }
            status => status.map(|status| status.map(ending)).transpose(),
        });
        let ending = ended.transpose()?.unwrap_or(Ending::Hung);

        let is_drained = |_| (out.thread.is_finished() && err.thread.is_finished()).then_some(());
        if matches!(ending, Ending::Exited(_)) {
            poll(LINGERING[0], is_drained);
        }
        drop(running);
        poll(LINGERING[1], is_drained);
        let ending = if out.len() == most { Ending::Flooded } else { ending };
        // The folder's name differs each time, which would make like errors look unlike.
        let name = folder.path().file_name().unwrap_or_default().to_string_lossy();
        Ok(Answer { ending, out: out.text(), err: err.text().replace(&*name, "...") })
    }
}
