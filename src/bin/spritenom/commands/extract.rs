//! `spritenom extract`.

use std::{ops::RangeInclusive, path::PathBuf, str::FromStr};

use clap::Args;
use spritenom::{
    ErrorKind, Format, SpriteKey,
    convert::{self, Extraction},
};

use crate::{
    companions::CompanionArgs,
    failure::{About, Failure, Outcome, Status},
    input::{ReadArgs, sprite_key},
    output::OutputArgs,
    terminal,
};

const EXAMPLES: &str = "\
Examples:
  spritenom extract kfm.sff -o kfm
  spritenom extract kfm.sff -o portraits --group 9000 --act palette.act
  spritenom extract tree.mpc -o tree --shadow tree.shd --index 0,4-7,20-
  spritenom extract broken.sff -o rescued --keep-going";

/// Write a PNG for each picture, or a package's entries, with a manifest.json
///
/// PNGs are indexed where the source is, and palettes come out as ACT files. `spritenom pack`
/// builds the file again, with any edits.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Extract {
    /// The file, or - for standard input
    file: PathBuf,
    /// The folder to write
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Only these pictures, tracks or entries, counted from 0: 3 or 0,4-7,20-
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = |text: &str| range(text, usize::MAX))]
    index: Vec<RangeInclusive<usize>>,
    /// SFF: only these groups, listed in the same way
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = |text: &str| range(text, u16::MAX))]
    group: Vec<RangeInclusive<u16>>,
    /// SFF: only the sprite of this name, such as 9000,1; repeat the flag for more
    #[arg(long, value_name = "GROUP,NUMBER", value_parser = sprite_key)]
    sprite: Vec<SpriteKey>,
    /// Write what can be read of a damaged file; the exit status is still 1
    #[arg(long)]
    keep_going: bool,
    #[command(flatten)]
    write: OutputArgs,
    #[command(flatten)]
    companions: CompanionArgs,
    #[command(flatten)]
    read: ReadArgs,
}

fn range<T: FromStr + PartialOrd>(text: &str, last: T) -> Result<RangeInclusive<T>, &'static str> {
    let (from, to) = text.split_once('-').unwrap_or((text, text));
    let to = if to.trim().is_empty() { Some(last) } else { to.trim().parse().ok() };
    let range = from.trim().parse().ok().zip(to).map(|(from, to)| from..=to);
    range
        .filter(|range| !range.is_empty())
        .ok_or("expected a number, or a rising range: 4-7 or 20-")
}

impl Extract {
    pub fn run(mut self) -> Outcome {
        self.read.keeps_going = true;
        let _watch = self.read.limits.watch(&self.file);
        self.write.check_free(&self.output.join("manifest.json"))?;
        let extraction = Extraction::new().keep_going(self.keep_going);
        let extraction = self.index.into_iter().fold(extraction, Extraction::indices);
        let extraction = self.group.into_iter().fold(extraction, Extraction::groups);
        let extraction = self.sprite.into_iter().fold(extraction, Extraction::sprite);
        let input = self.companions.open(&self.file, &self.read)?;
        let asset = input.asset()?;
        let extracted = self.write.write_folder(&self.output, |folder| {
            convert::extract(&asset, folder, &extraction).or_else(|error| match error.kind() {
                ErrorKind::Io => {
                    // The temporary folder's name would mean nothing to anyone.
                    let name = error.path().and_then(|path| path.strip_prefix(folder).ok());
                    Err(Failure::new(Status::Io, error.found()))
                        .about(&self.output.join(name.unwrap_or("".as_ref())))
                }
                ErrorKind::Malformed | ErrorKind::Truncated | ErrorKind::Unsupported => {
                    let hint = "nothing was written; --keep-going writes the rest";
                    Err(Failure::new(Status::Invalid, format!("{error}; {hint}"))).about(&self.file)
                }
                _ => Err(error).about(&self.file),
            })
        })?;

        terminal::warn(&self.file, extracted.warnings());
        for error in extracted.errors() {
            terminal::note(format_args!("error: {}: {error}", self.file.display()));
        }
        let (one, many) = match asset.format() {
            Format::Pkg => ("entry", "entries"),
            Format::Mpbin => ("track", "tracks"),
            _ => ("picture", "pictures"),
        };
        let (items, files, damaged) = (extracted.items(), extracted.files(), extracted.damaged());
        terminal::print(format_args!(
            "{}: {items} {} in {files} {}{}",
            self.output.display(),
            if items == 1 { one } else { many },
            if files == 1 { "file" } else { "files" },
            if damaged > 0 { format!(", {damaged} damaged") } else { String::new() },
        ))?;
        Ok(if damaged > 0 { Status::Invalid } else { Status::Fine })
    }
}
