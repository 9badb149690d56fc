//! Running the program.

use std::{path::Path, process::Command};

/// The exit code, standard output and standard error.
pub type Ran = (i32, String, String);

/// The program in `folder`, with the words of `line` as its arguments.
pub fn command(folder: &Path, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_spritenom"));
    command.args(line.split_whitespace()).current_dir(folder);
    command
}

pub fn output_of(command: &mut Command) -> Ran {
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    (output.status.code().unwrap_or_else(|| panic!("{}: {err}", output.status)), out, err)
}

pub fn run(folder: &Path, line: &str) -> Ran {
    output_of(&mut command(folder, line))
}
