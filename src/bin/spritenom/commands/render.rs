//! `spritenom render`, and what `atlas` shares with it.

use std::{
    ffi::OsStr,
    fs::File,
    io::BufWriter,
    num::NonZeroU32,
    path::{Path, PathBuf},
    time::Duration,
};

use clap::Args;
use spritenom::{
    Asset, Character, Error, SpriteKey,
    export::{Exported, Exporter},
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
  spritenom render flame.mif -o flame.gif
  spritenom render kfm.sff -o walk.webp --group 20 --delay 80 --scale 2 --act palette.act
  spritenom render kfm.zip -o punch.apng --action 200 --boxes --palette 2
  spritenom render hero.asf -o hero.apng --direction 3
  spritenom render thunder.animate -o thunder.gif --background 101020
  spritenom render spiral.mpbin -o spiral.webp --view 0,90
  spritenom render kfm.sff -o sheet.png";

/// Draw a file as an animation (.gif, .apng, .webp) or a contact sheet (.png)
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Render {
    /// The file, or - for standard input
    file: PathBuf,
    /// What to write; its extension chooses the format
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// A colour behind the frames. GIF has no soft transparency, so glows and shadows need one
    #[arg(long, value_name = "RRGGBB", value_parser = color)]
    background: Option<[u8; 3]>,
    /// Outline the action's attack boxes in red, and its body boxes in blue
    #[arg(long, requires = "action")]
    boxes: bool,
    /// Play the action for exactly this many sixtieths of a second
    #[arg(long, value_name = "N", requires = "action")]
    ticks: Option<NonZeroU32>,
    #[command(flatten)]
    outputs: OutputArgs,
    #[command(flatten)]
    frames: FrameArgs,
    #[command(flatten)]
    companions: CompanionArgs,
    #[command(flatten)]
    read: ReadArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Frames")]
pub struct FrameArgs {
    /// MSF, ASF, MPC, SHD: only this direction, from 0
    #[arg(long, value_name = "N")]
    direction: Option<u32>,
    /// SFF: only this group, in the order of its numbers
    #[arg(long, value_name = "N", conflicts_with = "direction")]
    group: Option<u16>,
    /// SFF: only the sprite of this name, such as 9000,1; repeat the flag for more
    #[arg(long, value_name = "GROUP,NUMBER", value_parser = sprite_key, conflicts_with_all = ["direction", "group"])]
    sprite: Vec<SpriteKey>,
    /// A character: play this action; 0 is the stance
    #[arg(long, value_name = "N", conflicts_with_all = ["group", "sprite"], allow_negative_numbers = true)]
    action: Option<i32>,
    /// h5animate, .animate: the stored pictures, in place of the timeline's steps
    #[arg(long)]
    pictures: bool,
    /// Milliseconds for each frame that the file gives no time [default: 100]
    #[arg(long, value_name = "MS")]
    delay: Option<NonZeroU32>,
    /// Enlarge the frames this many times
    #[arg(long, value_name = "N", default_value = "1")]
    scale: NonZeroU32,
    /// mpbin: the camera's angles in degrees; 0,0 is the front, 0,90 the top [default: 30,25]
    #[arg(long, value_name = "YAW,PITCH", value_parser = angles, allow_hyphen_values = true)]
    view: Option<(i32, i32)>,
}

fn color(text: &str) -> Result<[u8; 3], &'static str> {
    let digits = text.strip_prefix('#').unwrap_or(text);
    let is_hex = digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    let value = u32::from_str_radix(digits, 16).ok().filter(|_| is_hex);
    let [_, rgb @ ..] = value.ok_or("expected six hex digits, such as 1e2026")?.to_be_bytes();
    Ok(rgb)
}

fn angles(text: &str) -> Result<(i32, i32), &'static str> {
    let pair = text.split_once(',');
    pair.and_then(|(yaw, pitch)| yaw.trim().parse().ok().zip(pitch.trim().parse().ok()))
        .ok_or("expected two whole numbers, such as 30,25")
}

impl FrameArgs {
    pub fn exporter<'a>(
        &self,
        asset: &'a Asset<'a>,
        character: Option<&'a Character>,
    ) -> Exporter<'a> {
        let delay = self.delay.map(|delay| Duration::from_millis(delay.get().into()));
        let mut exporter = character.map_or_else(|| Exporter::new(asset), Exporter::for_character);
        exporter = exporter.pictures(self.pictures).scale(self.scale);
        exporter = self.action.into_iter().fold(exporter, Exporter::action);
        exporter = self.direction.into_iter().fold(exporter, Exporter::direction);
        exporter = self.group.into_iter().fold(exporter, Exporter::group);
        exporter = self.sprite.iter().copied().fold(exporter, Exporter::sprite);
        exporter = delay.into_iter().fold(exporter, Exporter::delay);
        self.view.into_iter().fold(exporter, |exporter, (yaw, pitch)| exporter.view(yaw, pitch))
    }
}

type Output<'a> = BufWriter<&'a File>;

fn write_export(
    (source, path): (&Path, &Path),
    outputs: OutputArgs,
    export: impl FnOnce(Output<'_>) -> Result<Exported, Error>,
) -> Outcome {
    let exported = outputs.write_one(path, |file| {
        export(BufWriter::new(file)).or_else(|error| {
            let path = if error.io_error().is_some() { path } else { source };
            Err(error).about(path)
        })
    })?;
    let Exported { width, height, frames, skipped, .. } = exported;
    terminal::warn(source, &exported.warnings);
    if skipped > 0 {
        terminal::note(format_args!(
            "warning: {}: {skipped} of {} frames are too brief for this format, and are left out",
            path.display(),
            frames + skipped
        ));
    }
    let name = path.display();
    let plural = if frames == 1 { "" } else { "s" };
    terminal::print(format_args!("{name}: {frames} frame{plural}, {width} x {height}"))?;
    Ok(Status::Fine)
}

/// The extension in lower case.
pub fn extension(path: &Path) -> String {
    path.extension().and_then(OsStr::to_str).unwrap_or_default().to_ascii_lowercase()
}

impl Render {
    pub fn run(self) -> Outcome {
        let write: fn(&Exporter<'_>, Output<'_>) -> _ = match &*extension(&self.output) {
            "gif" => |exporter, out| exporter.write_gif(out),
            "apng" => |exporter, out| exporter.write_apng(out),
            "webp" => |exporter, out| exporter.write_webp(out),
            "png" => |exporter, out| exporter.write_contact_sheet(out),
            _ => {
                let advice = "the name must end in .gif, .apng, .webp or .png";
                return Err(Failure::usage(advice)).about(&self.output);
            }
        };
        let _watch = self.read.limits.watch(&self.file);
        self.outputs.check_free(&self.output)?;
        let input = self.companions.open(&self.file, &self.read)?;
        let asset = input.asset()?;
        let exporter = self.frames.exporter(&asset, input.character()).boxes(self.boxes);
        let exporter = self.ticks.into_iter().fold(exporter, Exporter::ticks);
        let exporter = self.background.into_iter().fold(exporter, Exporter::background);
        write_export((&self.file, &self.output), self.outputs, |out| write(&exporter, out))
    }
}
