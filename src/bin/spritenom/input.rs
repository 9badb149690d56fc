//! The flags that say how files are read, and the reading itself.

use std::{
    fs::{self, File},
    io::{self, Read},
    num::NonZeroU32,
    path::Path,
};

use clap::{
    Args, ValueEnum,
    builder::{PossibleValuesParser, TypedValueParser},
};
use spritenom::{
    Decoder, Error, Event, Format, Limit, Options, SharedAsset, SharedPalette, SoundKeys,
    SpriteKey, Stream, Summary,
};

use crate::{limits::LimitArgs, sources};

#[derive(Clone, Copy, ValueEnum)]
enum PaletteRule {
    Auto,
    Previous,
    Spec,
}

/// `9000,1`, or as in a file's name: `9000-1` or `9000_1`.
pub fn sprite_key(text: &str) -> Result<SpriteKey, &'static str> {
    let pair = text.split_once([',', '-', '_']);
    pair.and_then(|(group, number)| {
        Some(SpriteKey::new(group.trim().parse().ok()?, number.trim().parse().ok()?))
    })
    .ok_or("expected a group and a number, such as 9000,1")
}

pub fn format_parser(formats: &'static [Format]) -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(formats.iter().map(|format| format.as_str()))
        .try_map(|name| name.parse::<Format>())
}

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct ReadArgs {
    /// Read the input as this format, without detection
    #[arg(long, ignore_case = true, value_parser = format_parser(Format::ALL))]
    format: Option<Format>,
    /// Treat warnings as errors
    #[arg(long)]
    pub strict: bool,
    /// SFF v1: the colours of sprites that share a palette, when there is no ACT
    #[arg(long, value_enum, value_name = "RULE", default_value = "auto")]
    shared_palette: PaletteRule,
    /// MPC: take the palette's fourth byte as alpha
    #[arg(long)]
    palette_alpha: bool,
    /// h5animate: the height of a cell, for a sheet that stores no rectangles
    #[arg(long, value_name = "PIXELS")]
    cell_height: Option<NonZeroU32>,
    /// .animate: count sound keys from 0, not from 1 as the engine does
    #[arg(long)]
    sound_keys_from_zero: bool,
    #[command(flatten)]
    pub limits: LimitArgs,
    /// For a command that deals with the early end of an SFF v1 chain itself.
    #[arg(skip)]
    pub keeps_going: bool,
}

/// Whether a path is read as a stream: standard input, a pipe or a device.
pub fn is_stream(path: &Path) -> bool {
    path == Path::new("-") || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
}

fn reader(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if path == Path::new("-") {
        Box::new(io::stdin().lock())
    } else {
        Box::new(File::open(path)?)
    })
}

/// Keeps a copy of what is read.
struct Recorder<R>(R, Vec<u8>);

impl<R: Read> Read for Recorder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&len| self.1.extend_from_slice(&buffer[..len]))
    }
}

impl ReadArgs {
    pub fn options(&self) -> Options {
        let mut options = self
            .limits
            .options()
            .strict(self.strict)
            .keep_going(self.keeps_going)
            .palette_alpha(self.palette_alpha)
            .sound_keys(if self.sound_keys_from_zero {
                SoundKeys::FromZero
            } else {
                SoundKeys::FromOne
            })
            .shared_palette(match self.shared_palette {
                PaletteRule::Auto => SharedPalette::Auto,
                PaletteRule::Previous => SharedPalette::Previous,
                PaletteRule::Spec => SharedPalette::Spec,
            });
        options = self.format.into_iter().fold(options, Options::format);
        self.cell_height.into_iter().fold(options, Options::cell_height)
    }

    /// Opens a whole file, for commands that look at its frames more than once.
    pub fn open(&self, path: &Path) -> Result<SharedAsset, Error> {
        sources::add(path);
        open(path, &self.options(), self.limits.limits().get(Limit::Input))
    }

    /// The verdict on a file. Going on past a damaged frame gives a pipe the verdict of the whole
    /// file, so threads, which stop there, only ever say that a file is fine.
    pub fn check(&self, path: &Path, decoder: &mut Decoder) -> Result<Summary, Error> {
        let ignore = |_: Event<'_>| Ok(());
        if is_stream(path) || self.limits.threads().get() == 1 {
            return self.visit(path, decoder, ignore);
        }
        let file = self.open(path)?;
        file.asset().check(decoder).or_else(|_| file.asset().visit(decoder, ignore))
    }

    /// Decodes a file once from start to end, as a stream if it cannot be mapped.
    pub fn visit<E: From<Error>>(
        &self,
        path: &Path,
        decoder: &mut Decoder,
        handle: impl FnMut(Event<'_>) -> Result<(), E>,
    ) -> Result<Summary, E> {
        if is_stream(path) {
            return Stream::new(&self.options().file_name(path))
                .read_from(reader(path).map_err(Error::from)?, handle);
        }
        self.open(path)?.asset().visit(decoder, handle)
    }
}

#[allow(unsafe_code)]
fn open(path: &Path, options: &Options, most: u64) -> Result<SharedAsset, Error> {
    if !is_stream(path) {
        // SAFETY: a user who changes a file while the program reads it can only crash this run.
        // The program's own outputs replace files by renaming, which leaves a mapping intact.
        return match unsafe { SharedAsset::map(path, options) } {
            // Some file systems cannot map.
            Err(error) if error.io_error().is_some() => SharedAsset::read(path, options),
            mapped => mapped,
        };
    }
    // The stream refuses a bad start before the rest is read. `None` stops it at the header.
    let options = options.clone().file_name(path);
    let mut recorder = Recorder(reader(path)?, Vec::new());
    if let Err(Some(error)) = Stream::new(&options).read_from(&mut recorder, |_| Err(None::<Error>))
    {
        return Err(error);
    }
    let Recorder(rest, mut data) = recorder;
    rest.take(most.saturating_add(1).saturating_sub(data.len() as u64)).read_to_end(&mut data)?;
    SharedAsset::open_with(data, &options)
}
