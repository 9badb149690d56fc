//! Outputs count against the limits, and never hurt.

use std::fs;

use spritenom::{
    Asset, Decoder, Format, Limit, Limits, Options,
    convert::{self, Settings},
};

use crate::{
    common::{costly::*, *},
    folder_with, listing, status,
};

#[test]
fn what_is_drawn_or_extracted_counts() {
    let small = "--max-input 1M --max-inflated 1M";
    for (name, file, line) in [
        ("a.mif", repeated_mif(256, 300), format!("render a.mif -o new/a.apng {small}")),
        ("a.mif", repeated_mif(256, 300), format!("render a.mif -o new/a.gif {small}")),
        ("a.mif", repeated_mif(256, 300), format!("render a.mif -o new/a.webp {small}")),
        ("a.mif", repeated_mif(256, 30), "render a.mif -o new/a.png --max-inflated 100K".into()),
        ("a.mif", repeated_mif(256, 300), format!("extract a.mif -o new/a {small}")),
        ("a.animate", animate(&[&dot()], 1 << 20, ""), "atlas a.animate -o new/a.png".into()),
        (
            "a.animate",
            animate(&[&dot()], 5000, ""),
            format!("atlas a.animate -o new/a.png {small}"),
        ),
        ("a.pkg", deep_folders(2000), "extract a.pkg -o new/a --max-inflated 1M".into()),
        ("a.pkg", deep_folders(2000), "extract a.pkg -o new/a --max-frames 2000".into()),
    ] {
        let folder = folder_with(name, &file);
        assert_eq!(
            (status(&folder, &line), listing(&folder)),
            (3, vec![name.to_owned()]),
            "{line}"
        );
    }
}

#[test]
fn whatever_is_converted_passes_its_check() {
    let runs = [0x7F, 1].repeat((1 << 20) / 63 + 1);
    let links = [vec![sff::coded(2, (1024, 1024), &runs)], vec![sff::v2_link(0, 0); 600]].concat();
    let folder = folder_with("a.sff", &sff::v2(1, &[(1, 256)], &links));
    assert_eq!(status(&folder, "check a.sff --limits upload"), 0);
    let converted = status(&folder, "convert a.sff b.sff --codec png8 --limits upload");
    assert_eq!((converted, listing(&folder).len()), (3, 1));

    let (mut passed, mut refused) = (0, 0);
    for (name, format) in [
        ("sff/robot.sff", Format::Sff),
        ("asf/coin.asf", Format::Msf),
        ("animate/sparkle.animate", Format::H5animate),
    ] {
        let file = read(name);
        for limit in [
            Limit::Input,
            Limit::Inflated,
            Limit::FramePixels,
            Limit::TotalPixels,
            Limit::Memory,
            Limit::Work,
        ] {
            for options in
                (10..25).map(|power| Options::new().limits(Limits::new().with(limit, 1 << power)))
            {
                let Ok(asset) = Asset::open_with(&file, &options) else { continue };
                let Ok(output) = convert::to_format(&asset, format, &Settings::new()) else {
                    refused += 1;
                    continue;
                };
                Asset::open_with(output.bytes(), &options)
                    .unwrap()
                    .check(&mut Decoder::new())
                    .unwrap();
                passed += 1;
            }
        }
    }
    assert!(passed > 50 && refused > 10, "{passed} passed, {refused} refused");
}

#[test]
fn no_output_replaces_an_input() {
    let folder = folder_with("a.pkg", &package(&["a.pkg".into()], 1, &zlib(b"x")));
    for (name, source) in [
        ("a.sff", "sff/robot.sff"),
        ("b.png", "sff/robot.sff"),
        ("c.json", "sff/robot_red.act"),
        ("in/a.msf", "msf/coin.msf"),
    ] {
        fs::create_dir_all(folder.path().join("in")).unwrap();
        fs::copy(corpus(source), folder.path().join(name)).unwrap();
    }
    assert_eq!(status(&folder, "extract a.sff -o d"), 0);
    let contents = || {
        files_below(folder.path())
            .into_iter()
            .map(|path| (fs::read(&path).unwrap(), path))
            .collect::<Vec<_>>()
    };
    let before = contents();
    for line in [
        "extract a.pkg -o .",
        "convert a.sff ./a.sff",
        "convert in in --to msf",
        "render b.png -o b.png",
        "atlas a.sff -o c.png --act c.json",
        "pack d -o d/manifest.json",
        "pack d -o d/0000_0-0.png",
    ] {
        let (status, _, error) = program::run(folder.path(), &format!("{line} --force"));
        assert!(status == 4 && error.contains("one of the inputs"), "{line}: {error}");
    }
    assert!(contents() == before);
}

#[cfg(unix)]
mod unix {
    use std::{
        os::unix::{
            fs::{FileTypeExt, PermissionsExt, symlink},
            process::ExitStatusExt,
        },
        thread,
        time::Duration,
    };

    use super::*;
    use crate::shell;

    #[test]
    fn an_input_is_known_under_any_name() {
        let folder = folder_with("a.sff", &read("sff/robot.sff"));
        for line in [
            "ln -s a.sff b.sff; $0 convert a.sff b.sff",
            "ln a.sff c.sff; $0 convert c.sff a.sff",
            "<a.sff $0 convert - a.sff",
        ] {
            assert_eq!(shell(&folder, &format!("{line} --force")).0, 4, "{line}");
        }
    }

    #[test]
    fn replacing_keeps_the_mode_and_goes_through_a_link_or_a_pipe() {
        let folder = folder_with("a.asf", &read("asf/coin.asf"));
        let path = |name| folder.path().join(name);
        for (name, line) in [
            ("b.msf", "convert a.asf b.msf"),
            ("b.gif", "render a.asf -o b.gif"),
            ("d/0000.png", "extract a.asf -o d"),
        ] {
            assert_eq!(status(&folder, line), 0);
            let written = fs::read(path(name)).unwrap();
            fs::write(path(name), "old").unwrap();
            fs::set_permissions(path(name), fs::Permissions::from_mode(0o604)).unwrap();
            assert_eq!(status(&folder, &format!("{line} --force")), 0);
            let mode = path(name).metadata().unwrap().permissions().mode() & 0o777;
            assert_eq!((mode, fs::read(path(name)).unwrap()), (0o604, written), "{line}");
        }

        symlink("d/later.msf", path("link.msf")).unwrap();
        assert_eq!(status(&folder, "convert a.asf link.msf --force"), 0);
        assert!(
            path("link.msf").is_symlink()
                && fs::read(path("d/later.msf")).unwrap() == fs::read(path("b.msf")).unwrap()
        );

        let line = "mkfifo p.gif; cat p.gif >piped & $0 render a.asf -o p.gif --force; wait; cmp piped b.gif";
        assert_eq!(shell(&folder, line).0, 0);
        assert!(path("p.gif").metadata().unwrap().file_type().is_fifo());
    }

    #[test]
    fn a_file_size_limit_leaves_nothing() {
        let folder = folder_with("a.mif", &repeated_mif(256, 3));
        for line in [
            "render a.mif -o new/er/a.apng",
            "convert a.mif new/er/a.mif",
            "extract a.mif -o new/er",
            "atlas a.mif -o new/a.png",
        ] {
            let (status, _, error) = shell(&folder, &format!("ulimit -f 8; exec $0 {line}"));
            assert_eq!((status, listing(&folder).len()), (4, 1), "{line}: {error}");
            assert!(!error.contains(".spritenom-"), "{error}");
        }
    }

    /// Starts a line that takes a while, and waits until it has begun its output.
    fn started(folder: &tempfile::TempDir, line: &str) -> std::process::Child {
        let child = program::command(folder.path(), line).spawn().unwrap();
        let has_begun = || {
            fs::read_dir(folder.path().join("new")).is_ok_and(|mut names| names.next().is_some())
        };
        while !has_begun() {
            thread::sleep(Duration::from_millis(2));
        }
        child
    }

    #[test]
    fn a_signal_leaves_nothing() {
        let folder = folder_with("a.mif", &repeated_mif(256, 10_000));
        for (signal, line) in [(2, "render a.mif -o new/a.apng"), (15, "extract a.mif -o new/a")] {
            let mut child = started(&folder, line);
            shell(&folder, &format!("kill -{signal} {}", child.id()));
            assert_eq!(
                (child.wait().unwrap().signal(), listing(&folder).len()),
                (Some(signal), 1),
                "{line}"
            );
        }
    }

    #[test]
    fn an_output_folder_may_appear_meanwhile() {
        let folder = folder_with("a.mif", &repeated_mif(256, 100));
        let mut child = started(&folder, "extract a.mif -o new/a");
        fs::create_dir_all(folder.path().join("new/a/other")).unwrap();
        assert!(child.wait().unwrap().success());
        assert_eq!(fs::read_dir(folder.path().join("new/a")).unwrap().count(), 102);
    }
}
