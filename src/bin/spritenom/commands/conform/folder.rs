//! The output folder: failures, or a whole suite.

use std::{
    fs,
    path::{Path, PathBuf},
};

use spritenom::conform::{Case, Failure, Suite};

use crate::{
    failure::{self, About, Outcome, Status},
    output::OutputArgs,
    terminal,
};

const HOSTILE: &str = "hostile";

/// Where a failure's files are.
pub struct Paths {
    pub file: PathBuf,
    pub digest: Option<PathBuf>,
    pub picture: Option<PathBuf>,
    pub account: PathBuf,
}

fn case_path(folder: &Path, case: &Case) -> PathBuf {
    folder.join(format!("{}.{}", case.name, case.format))
}

fn digest_path(folder: &Path, case: &Case) -> PathBuf {
    folder.join(format!("{}.{}.digest", case.name, case.format))
}

impl Paths {
    pub fn new(folder: &Path, Failure { case, picture, .. }: &Failure) -> Self {
        Self {
            file: case_path(folder, case),
            digest: case.digest().map(|_| digest_path(folder, case)),
            picture: picture.as_ref().map(|_| folder.join(format!("{}.png", case.name))),
            account: folder.join(format!("{}.txt", case.name)),
        }
    }
}

/// Fails now, and not after all the runs, if the folder has an earlier run's files.
pub fn check_free(folder: &Path, suite: &Suite, replace: OutputArgs) -> Outcome<()> {
    if folder.symlink_metadata().is_err() {
        return Ok(());
    }
    if !folder.is_dir() {
        return Err(
            failure::Failure::new(Status::Io, "it exists and is not a folder").about(folder)
        );
    }
    let prefixes: Vec<_> =
        suite.scope.formats().iter().map(|format| format!("{format}-")).collect();
    for entry in fs::read_dir(folder).about(folder)? {
        let entry = entry.about(folder)?;
        let is_ours = |prefix: &String| entry.file_name().to_string_lossy().starts_with(prefix);
        if !replace.force && prefixes.iter().any(is_ours) {
            replace.check_free(&entry.path())?;
        }
    }
    Ok(())
}

fn write(path: &Path, content: impl AsRef<[u8]>) -> Outcome<()> {
    fs::write(path, content).about(path)
}

fn write_case(folder: &Path, case: &Case) -> Outcome<()> {
    write(&case_path(folder, case), &case.bytes)?;
    case.digest().map_or(Ok(()), |digest| write(&digest_path(folder, case), digest))
}

pub fn write_failures(folder: &Path, failures: &[Failure]) -> Outcome<()> {
    for failure in failures {
        let paths = Paths::new(folder, failure);
        write_case(folder, &failure.case)?;
        write(&paths.account, terminal::escaped(&failure.account, &['\n', '\t']))?;
        paths.picture.iter().zip(&failure.picture).try_for_each(|(path, png)| write(path, png))?;
    }
    Ok(())
}

/// Gives how many valid and hostile cases there are.
pub fn write_suite(folder: &Path, suite: &Suite) -> Outcome<[u64; 2]> {
    let (mut counts, places) = ([0, 0], [folder.to_owned(), folder.join(HOSTILE)]);
    if suite.is_hostile {
        fs::create_dir(&places[1]).about(&places[1])?;
    }
    let random = (0..suite.random_count()).filter_map(|place| suite.random(place));
    for case in suite.fixed().into_iter().chain(random) {
        let kind = usize::from(case.digest().is_none());
        write_case(&places[kind], &case)?;
        counts[kind] += 1;
    }
    Ok(counts)
}
