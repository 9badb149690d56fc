//! `cargo bench`, or `cargo bench -- kernels` for one section.
//!
//! It runs on generated sprites, and on the real ones below `SPRITENOM_SAMPLES` when that is set.
//! Figures are meant to be compared within one run.

mod budget;
#[path = "../common/mod.rs"]
mod common;
mod generated;
mod kernels;
mod large_character;
mod opening;
mod rgba;
mod streaming;
mod threads;
mod timing;
mod worst;

use std::{env, fs, path::Path};

/// Files that are measured together.
struct Set {
    name: &'static str,
    files: Vec<Vec<u8>>,
}

type Section = fn(&[Set]);

/// One character in each of SFF's four codecs.
const KUNG_FU_MAN: [&str; 4] = [
    "elecbyte-kfm_kfm.sff",
    "jmugen-kfm_kfm.sff",
    "sprmake2-kfm_rle8.sff",
    "sprmake2-kfm_rle5.sff",
];

fn sets() -> Vec<Set> {
    let mut sets = vec![Set { name: "generated", files: generated::files() }];
    if let Some(folder) = env::var_os("SPRITENOM_SAMPLES") {
        let paths: Vec<_> =
            common::digested(Path::new(&folder)).into_iter().map(|(path, _)| path).collect();
        let read = |wanted: &dyn Fn(&Path) -> bool| {
            paths.iter().filter(|path| wanted(path)).map(|path| fs::read(path).unwrap()).collect()
        };
        sets.push(Set {
            name: "Kung Fu Man",
            files: read(&|path| KUNG_FU_MAN.iter().any(|name| path.ends_with(name))),
        });
        sets.push(Set { name: "all samples", files: read(&|_| true) });
    }
    sets
}

fn main() {
    if env::var_os(streaming::CHILD).is_some() {
        return streaming::child();
    }
    let wanted: Vec<_> =
        env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let sections: [(_, Section); 10] = [
        ("rgba", rgba::run),
        ("kernels", kernels::run),
        ("worst", worst::run),
        ("opening", opening::run),
        ("streaming", streaming::run),
        ("threads", threads::run),
        ("large-character", large_character::run),
        ("small-uploads", budget::run_small),
        ("large-uploads", budget::run_large),
        ("deadlines", budget::run_deadlines),
    ];
    let sets = sets();
    for (name, run) in sections {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            println!("\n## {name}\n");
            run(&sets);
        }
    }
}
