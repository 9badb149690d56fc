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
    Archive, Bytes, Character, Decoder, Error, Event, Format, Limit, Options, SharedAsset,
    SharedPalette, SoundKeys, SpriteKey, Stream, Summary,
};

use crate::{characters::Cast, limits::LimitArgs, sources};

const TOO_SMALL_FOR_THREADS: usize = 32 << 10;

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
    /// ZIP: the DEF to open, where there are several
    #[arg(long, value_name = "PATH")]
    character: Option<String>,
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
        self.added_to(self.limits.options())
    }

    fn added_to(&self, options: Options) -> Options {
        let mut options = options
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

    /// Finds out what is at `path`. Of a stream, it reads only what tells a ZIP from the rest.
    pub fn begin(&self, path: &Path) -> Result<Begun<'_>, Error> {
        sources::add(path);
        let mut options = self.added_to(self.limits.options_on_one_thread()).file_name(path);
        if is_stream(path) {
            options = options.threads(self.limits.threads());
            let (mut rest, mut start) = (reader(path)?, Vec::new());
            rest.by_ref().take(1).read_to_end(&mut start)?;
            rest.by_ref().take(if start == b"P" { 3 } else { 0 }).read_to_end(&mut start)?;
            if self.is_zip(&start) {
                return self.unzip(self.read_rest(start, rest)?.into(), &options);
            }
            let rest = Box::new(io::Cursor::new(start).chain(rest));
            return Ok(Begun::Plain(Plain::Stream(self, rest, options)));
        }
        let bytes = self.load(path)?;
        // A DEF is small, but what it names is not.
        let is_def = self.format.or(Format::from_path(path)) == Some(Format::Def);
        if bytes.len() > TOO_SMALL_FOR_THREADS || is_def {
            options = options.threads(self.limits.threads());
        }
        if self.is_zip(&bytes) {
            return self.unzip(bytes, &options);
        }
        let file = SharedAsset::open_with(bytes, &options)?;
        if file.asset().format() != Format::Def {
            return Ok(Begun::Plain(Plain::File(file)));
        }
        let open_sff =
            |sff: &Path, options: &Options| SharedAsset::open_with(self.load(sff)?, options);
        let character = Character::read_with(path, &options, open_sff)?;
        character.files().iter().for_each(|path| sources::add(path));
        Ok(Begun::Cast(Cast::of_def(file.bytes().len(), character)))
    }

    fn is_zip(&self, start: &[u8]) -> bool {
        self.format.is_none() && Archive::is_zip(start)
    }

    fn unzip(&self, zip: Bytes, options: &Options) -> Result<Begun<'_>, Error> {
        let (len, archive) = (zip.len(), Archive::open(zip, options)?);
        Ok(Begun::Cast(Cast::of_zip(len, archive, self.character.clone())))
    }

    /// Reads on to the end, or to one byte past the input limit.
    fn read_rest(&self, mut data: Vec<u8>, rest: impl Read) -> io::Result<Vec<u8>> {
        let most = self.limits.limits().get(Limit::Input).saturating_add(1);
        rest.take(most.saturating_sub(data.len() as u64)).read_to_end(&mut data).map(|_| data)
    }

    /// The bytes of a regular file.
    #[allow(unsafe_code)]
    fn load(&self, path: &Path) -> io::Result<Bytes> {
        let file = File::open(path)?;
        // SAFETY: a user who changes a file while the program reads it can only crash this run.
        // The program's own outputs replace files by renaming, which leaves a mapping intact.
        match unsafe { memmap2::Mmap::map(&file) } {
            Ok(map) => Ok(Bytes::from_owner(map)),
            // Some file systems cannot map.
            Err(_) => self.read_rest(Vec::new(), file).map(Bytes::from),
        }
    }
}

pub enum Begun<'a> {
    Plain(Plain<'a>),
    Cast(Cast),
}

/// A file that stands alone.
pub enum Plain<'a> {
    File(SharedAsset),
    Stream(&'a ReadArgs, Box<dyn Read>, Options),
}

impl Plain<'_> {
    /// Opens the whole file, for commands that look at its frames more than once.
    pub fn open(self) -> Result<SharedAsset, Error> {
        let (read, reader, options) = match self {
            Self::File(file) => return Ok(file),
            Self::Stream(read, reader, options) => (read, reader, options),
        };
        // The stream refuses a bad start before the rest is read. `None` stops it at the header.
        let mut recorder = Recorder(reader, Vec::new());
        if let Err(Some(error)) =
            Stream::new(&options).read_from(&mut recorder, |_| Err(None::<Error>))
        {
            return Err(error);
        }
        SharedAsset::open_with(read.read_rest(recorder.1, recorder.0)?, &options)
    }

    /// The verdict. Going on past a damaged frame gives a pipe the verdict of the whole file, so
    /// threads, which stop there, only ever say that a file is fine.
    pub fn check(self, decoder: &mut Decoder) -> Result<Summary, Error> {
        let ignore = |_: Event<'_>| Ok(());
        match self {
            Self::File(file) => {
                file.asset().check(decoder).or_else(|_| file.asset().visit(decoder, ignore))
            }
            stream => stream.visit(decoder, ignore),
        }
    }

    /// Decodes it once from start to end, and holds no more of a stream than that needs.
    pub fn visit<E: From<Error>>(
        self,
        decoder: &mut Decoder,
        handle: impl FnMut(Event<'_>) -> Result<(), E>,
    ) -> Result<Summary, E> {
        match self {
            Self::File(file) => file.asset().visit(decoder, handle),
            Self::Stream(_, reader, options) => Stream::new(&options).read_from(reader, handle),
        }
    }
}
