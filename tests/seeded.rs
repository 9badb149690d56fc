//! The properties of the fuzz targets of whole files, on their seeds and on seeded mutations of them.

#[path = "properties/character.rs"]
mod character;
#[path = "properties/container.rs"]
mod container;
#[path = "properties/convert.rs"]
mod convert;
#[path = "properties/limits.rs"]
mod limits;
#[path = "properties/mutate.rs"]
mod mutate;
#[path = "properties/nested.rs"]
mod nested;
#[path = "properties/pack.rs"]
mod pack;
#[path = "properties/seeds.rs"]
mod seeds;
#[path = "properties/stream.rs"]
mod stream;
#[path = "properties/wrap.rs"]
mod wrap;
#[path = "common/zip.rs"]
mod zip;

use mutate::run;
use spritenom::Format;

macro_rules! container_tests {
    ($($name:ident: $($format:ident),*;)*) => {$(
        #[test]
        fn $name() {
            $(run(stringify!($name), 1000, |data| container::check(Format::$format, data));)*
        }
    )*};
}

container_tests! {
    sff: Sff;
    msf: Msf;
    asf: Asf;
    mpc: Mpc, Shd;
    mif: Mif;
    pkg: Pkg;
    mpbin: Mpbin;
    h5animate: H5animate;
    animate: Animate;
}

#[test]
fn characters() {
    run("air", 500, character::air);
    run("def", 500, character::def);
    run("zip", 500, character::zip);
}

#[test]
fn convert() {
    run("convert", 500, convert::check);
}

#[test]
fn nested() {
    run("png", 1000, nested::png);
    run("webp", 1000, nested::webp);
    run("zstd", 1000, nested::zstd);
    run("gzip", 300, nested::gzip);
}

#[test]
fn pack() {
    run("pack", 300, pack::check);
}

#[test]
fn detect() {
    run("detect", 2000, container::detection);
}

#[test]
fn stream() {
    run("stream", 300, |data| stream::check_with(data, &container::options_for(data)));
    run("stream", 2500, stream::check);
}
