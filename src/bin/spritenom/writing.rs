//! The flags that say how files are written.

use std::path::Path;

use clap::{
    Args,
    builder::{PossibleValuesParser, TypedValueParser},
    value_parser,
};
use spritenom::{
    Format,
    convert::{Converted, Settings},
    msf::{self, PixelFormat},
    sff::{self, Codec, Engine},
};

use crate::{
    failure::{Failure, Outcome},
    output::OutputArgs,
    terminal,
};

pub const SFF_VERSIONS: &[(&str, sff::Version)] =
    &[("1.01", sff::Version::V101), ("2.00", sff::Version::V200), ("2.01", sff::Version::V201)];
pub const CODECS: &[(&str, Codec)] = &[
    ("raw", Codec::Raw),
    ("pcx", Codec::Pcx),
    ("rle8", Codec::Rle8),
    ("rle5", Codec::Rle5),
    ("lz5", Codec::Lz5),
    ("png8", Codec::Png8),
    ("png24", Codec::Png24),
    ("png32", Codec::Png32),
];
const MSF_VERSIONS: &[(&str, msf::Version)] = &[("1", msf::Version::V1), ("2", msf::Version::V2)];
const PIXEL_FORMATS: &[(&str, PixelFormat)] = &[
    ("rgba8", PixelFormat::Rgba8),
    ("indexed8", PixelFormat::Indexed8),
    ("indexed8alpha8", PixelFormat::Indexed8Alpha8),
];

pub fn one_of<T: Copy + Send + Sync>(
    all: &'static [(&str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|choice| choice.0)).try_map(|name| {
        let found = all.iter().find(|choice| choice.0.eq_ignore_ascii_case(&name));
        found.map(|choice| choice.1).ok_or("no such choice")
    })
}

pub fn engine_parser() -> impl TypedValueParser<Value = Engine> {
    PossibleValuesParser::new(Engine::ALL.iter().map(|engine| engine.as_str()))
        .try_map(|name| name.parse::<Engine>())
}

#[derive(Args)]
#[command(next_help_heading = "Writing")]
pub struct WriteArgs {
    /// Decode each output before keeping it; convert also compares it with its source
    #[arg(long)]
    verify: bool,
    /// Make h5animate lossy, let MSF and MIF drop or round what they cannot hold, and reduce true
    /// colour to a palette in SFF below 2.01
    #[arg(long)]
    lossy: bool,
    /// h5animate: lossy at this quality, from 0 to 100 (90 with --lossy)
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(..=100))]
    quality: Option<u8>,
    /// SFF: choose the version and codecs for this game, and mend what it would not show
    #[arg(long, ignore_case = true, value_parser = engine_parser())]
    engine: Option<Engine>,
    /// SFF v1 to v2: keep the portraits' own colours on the select screen, so that a match no
    /// longer recolours them
    #[arg(long)]
    own_portraits: bool,
    /// SFF: the version (the engine's, or the source's)
    #[arg(long, value_name = "VERSION", value_parser = one_of(SFF_VERSIONS))]
    sff_version: Option<sff::Version>,
    /// SFF: the codec for sprites of its kind, indexed or true-colour (the smallest)
    #[arg(long, ignore_case = true, value_parser = one_of(CODECS))]
    codec: Option<Codec>,
    /// MSF: the version (2, or the manifest's)
    #[arg(long, value_name = "VERSION", value_parser = one_of(MSF_VERSIONS))]
    msf_version: Option<msf::Version>,
    /// MSF: how pixels are stored; refused where it would lose any
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = one_of(PIXEL_FORMATS))]
    pixel_format: Option<PixelFormat>,
    /// MSF: the zstd level, from 1 to 22 (3)
    #[arg(long, value_name = "LEVEL", value_parser = value_parser!(i32).range(1..=22))]
    zstd_level: Option<i32>,
    /// MSF: leave the pixels uncompressed
    #[arg(long, conflicts_with = "zstd_level")]
    no_zstd: bool,
    #[command(flatten)]
    pub output: OutputArgs,
}

impl WriteArgs {
    pub fn settings(&self) -> Settings {
        let mut settings =
            Settings::new().verify(self.verify).lossy(self.lossy || self.quality.is_some());
        settings = self.quality.into_iter().fold(settings, Settings::quality);
        settings = self.sff_version.into_iter().fold(settings, Settings::sff_version);
        settings = self
            .engine
            .into_iter()
            .fold(settings, Settings::engine)
            .own_portraits(self.own_portraits);
        settings = self.codec.into_iter().fold(settings, Settings::codec);
        settings = self.msf_version.into_iter().fold(settings, Settings::msf_version);
        settings = self.pixel_format.into_iter().fold(settings, Settings::pixel_format);
        if self.no_zstd || self.zstd_level.is_some() {
            settings.zstd_level(self.zstd_level)
        } else {
            settings
        }
    }

    /// Refuses a flag that would do nothing for this format.
    pub fn check(&self, format: Format) -> Outcome<()> {
        let flags = [
            ("--quality", self.quality.is_some(), Format::H5animate),
            ("--sff-version", self.sff_version.is_some(), Format::Sff),
            ("--engine", self.engine.is_some(), Format::Sff),
            ("--own-portraits", self.own_portraits, Format::Sff),
            ("--codec", self.codec.is_some(), Format::Sff),
            ("--msf-version", self.msf_version.is_some(), Format::Msf),
            ("--pixel-format", self.pixel_format.is_some(), Format::Msf),
            ("--zstd-level", self.zstd_level.is_some(), Format::Msf),
            ("--no-zstd", self.no_zstd, Format::Msf),
        ];
        match flags.into_iter().find(|&(_, is_given, owner)| is_given && owner != format) {
            Some((flag, _, owner)) => {
                Err(Failure::usage(format!("{flag} is for {owner}, but the output is {format}")))
            }
            None => Ok(()),
        }
    }
}

/// Prints what was odd about a source, and what its output leaves out.
pub fn warn(source: &Path, converted: &Converted) {
    terminal::warn(source, converted.warnings());
    for note in converted.notes() {
        terminal::note(format_args!("warning: {}: {note}", source.display()));
    }
}
