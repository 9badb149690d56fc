//! The program on a folder, on two threads against one.

use std::{
    fs,
    path::Path,
    process::{Command, Stdio},
};

use spritenom::Format;

use crate::{Set, timing::race};

/// Copies of the files are added until the folder has this many bytes.
const FOLDER_LEN: usize = 100 << 20;

fn fill(folder: &Path, files: &[&Vec<u8>]) {
    fs::create_dir(folder).unwrap();
    let mut written = 0;
    for (number, file) in files.iter().cycle().enumerate() {
        if written >= FOLDER_LEN {
            break;
        }
        fs::write(folder.join(format!("{number}.{}", spritenom::detect(file).unwrap())), file)
            .unwrap();
        written += file.len();
    }
}

pub(crate) fn run(sets: &[Set]) {
    let (set, root) = (sets.last().unwrap(), tempfile::tempdir().unwrap());
    let of = |is_chosen: fn(Format) -> bool| {
        set.files
            .iter()
            .filter(|file| spritenom::detect(file).is_ok_and(is_chosen))
            .collect::<Vec<_>>()
    };
    fill(&root.path().join("any"), &of(|_| true));
    fill(&root.path().join("asf"), &of(|format| format == Format::Asf));
    println!(
        "| 100 MiB of {} | One thread, ms | Two threads, ms | Gain |\n|---|--:|--:|--:|",
        set.name
    );
    for command in ["check any", "convert asf msf --to msf --force"] {
        let on = |threads: &'static str| {
            let mut program = Command::new(env!("CARGO_BIN_EXE_spritenom"));
            program
                .args(command.split(' '))
                .env("RAYON_NUM_THREADS", threads)
                .current_dir(&root)
                .stdout(Stdio::null())
                .stderr(Stdio::null());
            move || assert!(program.status().unwrap().success())
        };
        let times = race(&mut [&mut on("1"), &mut on("2")]);
        println!(
            "| `{command}` | {:.0} | {:.0} | {:.2}x |",
            times[0] * 1e3,
            times[1] * 1e3,
            times[0] / times[1]
        );
    }
}
