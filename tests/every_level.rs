//! The corpus at each vector level, without the program, so that an emulator can run it.

mod common;

use std::{fs, path::PathBuf};

use common::{corpus, digested};
use spritenom::{Asset, Decoder, Digester, Options, kernel::Kernels};

#[test]
fn valid_files_give_their_digests() {
    let samples = std::env::var_os("SPRITENOM_SAMPLES").filter(|path| !path.is_empty());
    for folder in [corpus("")].into_iter().chain(samples.map(PathBuf::from)) {
        let files = digested(&folder);
        assert!(!files.is_empty(), "no digests in {}", folder.display());
        for (path, expected) in files {
            let bytes = fs::read(&path).unwrap();
            let asset = Asset::open_with(&bytes, &Options::new().file_name(&path)).unwrap();
            for kernels in Kernels::available() {
                let (mut digester, mut lines) = (Digester::new(), String::new());
                let mut decoder = Decoder::with_kernels(kernels);
                asset.visit(&mut decoder, |event| digester.write(event, &mut lines)).unwrap();
                assert!(lines == expected, "{} differs at {}", path.display(), kernels.name());
            }
        }
    }
}

#[test]
fn refused_files_are_refused() {
    for line in fs::read_to_string(corpus("refused/expected.tsv")).unwrap().lines() {
        let (name, _) = line.split_once('\t').unwrap();
        let bytes = fs::read(corpus("refused").join(name)).unwrap();
        for kernels in Kernels::available() {
            let checked = Asset::open_with(&bytes, &Options::new().file_name(name))
                .and_then(|asset| asset.check(&mut Decoder::with_kernels(kernels)));
            assert!(checked.is_err(), "{name} passes at {}", kernels.name());
        }
    }
}
