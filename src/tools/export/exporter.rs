//! What to export, and how.

use std::{
    io::{Seek, Write},
    num::NonZeroU32,
    time::Duration,
};

use super::{
    animation,
    atlas::{Atlas, Paging},
    contact_sheet,
    encode::{Apng, Gif, Webp},
};
use crate::{
    asset::Asset,
    character::Character,
    model::{Limits, Options, Result, SpriteKey, Warnings},
    tools::tally::Tally,
};

/// Draws the frames of a file, and encodes them.
///
/// The frames are the steps of a timeline, the ticks of an mpbin file, or else the pictures. The
/// canvas, the drawing work and the output's bytes are held against the limits that the file was
/// opened with, and its deadline and cancel flag are heeded. Outputs are written in small pieces, so
/// wrap a file in a [`BufWriter`](std::io::BufWriter); after an error they are incomplete.
///
/// ```
/// use spritenom::{Asset, export::Exporter};
///
/// let bytes = std::fs::read("corpus/h5animate/sparkle.h5animate")?;
/// let asset = Asset::open(&bytes)?;
/// let mut apng = Vec::new();
/// let exported = Exporter::new(&asset).background([16, 16, 32]).write_apng(&mut apng)?;
/// assert_eq!(exported.frames, 13);
/// # Ok::<(), spritenom::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Exporter<'a> {
    pub(super) asset: &'a Asset<'a>,
    /// The file's options, with an account of its own while a write runs.
    pub(super) job: Options,
    pub(super) direction: Option<u32>,
    pub(super) group: Option<u16>,
    pub(super) character: Option<&'a Character>,
    pub(super) action: Option<i32>,
    pub(super) boxes: bool,
    pub(super) ticks: Option<u64>,
    pub(super) sprites: Vec<SpriteKey>,
    pub(super) pictures: bool,
    pub(super) delay: Duration,
    pub(super) scale: u32,
    pub(super) view: (i32, i32),
    pub(super) background: Option<[u8; 3]>,
    pub(super) padding: u16,
    pub(super) trim: bool,
}

/// What an [`Exporter`] wrote.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exported {
    /// The output's width in pixels.
    pub width: u32,
    /// The output's height in pixels.
    pub height: u32,
    /// How many frames it holds.
    pub frames: usize,
    /// How many more were left out, as they are too brief for the output format.
    pub skipped: usize,
    /// What was odd about the file, and about the frames that were drawn.
    pub warnings: Warnings,
}

impl<'a> Exporter<'a> {
    /// An exporter of every frame, at its own size, on a clear background.
    pub fn new(asset: &'a Asset<'a>) -> Self {
        Self {
            asset,
            job: asset.options().clone(),
            direction: None,
            group: None,
            character: None,
            action: None,
            boxes: false,
            ticks: None,
            sprites: Vec::new(),
            pictures: false,
            delay: Duration::from_millis(100),
            scale: 1,
            view: (30, 25),
            background: None,
            padding: 2,
            trim: true,
        }
    }

    /// An exporter of a character's sprites in its chosen colours. It can play an
    /// [`action`](Self::action), and its atlas lists them all.
    ///
    /// ```
    /// use spritenom::{Character, Options, export::Exporter};
    ///
    /// let bolt = Character::read("corpus/character/bolt.def", &Options::new())?;
    /// let mut apng = Vec::new();
    /// let punch = Exporter::for_character(&bolt).action(200).boxes(true).write_apng(&mut apng)?;
    /// assert_eq!(punch.frames, 4);
    /// # Ok::<(), spritenom::Error>(())
    /// ```
    pub fn for_character(character: &'a Character) -> Self {
        Self { character: Some(character), ..Self::new(character.sprites()) }
    }

    /// A character: plays one action, in place of showing the sprites. An animation of it loops,
    /// unless the action comes to a pose that stays.
    pub fn action(mut self, number: i32) -> Self {
        self.action = Some(number);
        self
    }

    /// An action: outlines its attack boxes in red and its body boxes in blue.
    pub fn boxes(mut self, boxes: bool) -> Self {
        self.boxes = boxes;
        self
    }

    /// An action: makes its animation exactly this many sixtieths of a second long. The default is
    /// one pass; a loop that starts after the first element is repeated for three seconds or more.
    pub fn ticks(mut self, ticks: NonZeroU32) -> Self {
        self.ticks = Some(ticks.get().into());
        self
    }

    /// Takes only the frames of one [direction](Asset::direction), from 0.
    pub fn direction(mut self, direction: u32) -> Self {
        self.direction = Some(direction);
        self
    }

    /// SFF: takes only the sprites of one group, in the order of their numbers.
    pub fn group(mut self, group: u16) -> Self {
        self.group = Some(group);
        self
    }

    /// SFF: takes only this sprite and those of other calls, in the order of the calls and in place
    /// of a [`group`](Self::group).
    pub fn sprite(mut self, key: SpriteKey) -> Self {
        self.sprites.push(key);
        self
    }

    /// h5animate and `.animate`: takes the stored pictures in place of the timeline's steps.
    pub fn pictures(mut self, pictures: bool) -> Self {
        self.pictures = pictures;
        self
    }

    /// Sets how long a frame is shown if the file does not say. The default is 100 ms.
    pub fn delay(mut self, delay: Duration) -> Self {
        self.delay = delay;
        self
    }

    /// Enlarges every frame. A picture's pixels become squares; layers and particles are drawn
    /// at the larger size.
    pub fn scale(mut self, scale: NonZeroU32) -> Self {
        self.scale = scale.get();
        self
    }

    /// mpbin: turns the camera `yaw` degrees about the y axis, and raises it by `pitch`. At 0, 0
    /// x points right and y up. The default is 30, 25, which shows a figure in any of the planes.
    pub fn view(mut self, yaw: i32, pitch: i32) -> Self {
        self.view = (yaw, pitch);
        self
    }

    /// Puts this red, green and blue behind the frames of an animation or a contact sheet.
    pub fn background(mut self, color: [u8; 3]) -> Self {
        self.background = Some(color);
        self
    }

    /// Atlas: sets the clear pixels between two frames. The default is 2.
    pub fn padding(mut self, pixels: u16) -> Self {
        self.padding = pixels;
        self
    }

    /// Atlas: chooses whether clear margins are cut off, as they are by default.
    pub fn trim(mut self, trim: bool) -> Self {
        self.trim = trim;
        self
    }

    pub(super) fn limits(&self) -> &Limits {
        &self.job.limits
    }

    /// Runs `write` as a job of its own, with a tally for its outputs.
    fn run(&self, write: impl FnOnce(&Self, &Tally<'_>) -> Result<Exported>) -> Result<Exported> {
        let exporter = Self { job: self.job.for_job(), ..self.clone() };
        let tally = Tally::new(&exporter.job);
        write(&exporter, &tally).map_err(|error| tally.explain(error))
    }

    /// Writes a looping GIF. A frame keeps its exact colours if it has at most 256, counting
    /// clear as one. Alpha below 128 becomes clear and the rest opaque, so soft effects want a
    /// [`background`](Self::background). Frames under 20 ms are thinned out to keep the speed.
    ///
    /// # Errors
    /// If the file is a package, the choice of frames is empty, a frame is invalid, the output
    /// would be over the limits or over what its format holds, or writing fails.
    pub fn write_gif(&self, out: impl Write) -> Result<Exported> {
        self.run(|this, tally| {
            animation::write(this, |size, load| Gif::start(tally.count(out), size, load))
        })
    }

    /// Writes a looping, lossless APNG.
    ///
    /// # Errors
    /// As [`write_gif`](Self::write_gif).
    pub fn write_apng(&self, out: impl Write) -> Result<Exported> {
        self.run(|this, tally| {
            animation::write(this, |size, load| Apng::start(tally.count(out), size, load))
        })
    }

    /// Writes a looping, lossless WebP. It seeks back once, to fill in the file's length.
    ///
    /// ```
    /// use spritenom::{Asset, export::Exporter};
    ///
    /// let bytes = std::fs::read("corpus/mif/flame.mif")?;
    /// let mut webp = std::io::Cursor::new(Vec::new());
    /// Exporter::new(&Asset::open(&bytes)?).write_webp(&mut webp)?;
    /// assert!(webp.into_inner().starts_with(b"RIFF"));
    /// # Ok::<(), spritenom::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`write_gif`](Self::write_gif).
    pub fn write_webp(&self, out: impl Write + Seek) -> Result<Exported> {
        self.run(|this, tally| {
            animation::write(this, |size, load| {
                Webp::start(tally.count(out), size, load, &this.job)
            })
        })
    }

    /// Writes a PNG with the frames in rows, each above its index, name or tick. Of an mpbin
    /// file it shows up to 36 ticks, evenly spaced. Each direction starts a row, and the frames shrink
    /// if the sheet would be over the limits.
    ///
    /// # Errors
    /// As [`write_gif`](Self::write_gif).
    pub fn write_contact_sheet(&self, out: impl Write) -> Result<Exported> {
        self.run(|this, tally| contact_sheet::write(this, tally.count(out)))
    }

    /// Writes the frames packed into a PNG, and their places as TexturePacker's JSON hash, which
    /// Phaser and PixiJS load. `png_name` is the PNG's path as seen from the JSON; its stem
    /// starts the name of each frame. The PNG is indexed if it has at most 255 colours besides clear.
    ///
    /// ```
    /// use spritenom::{Asset, export::Exporter};
    ///
    /// let bytes = std::fs::read("corpus/sff/robot.sff")?;
    /// let (mut png, mut json) = (Vec::new(), Vec::new());
    /// Exporter::new(&Asset::open(&bytes)?).write_atlas("robot.png", &mut png, &mut json)?;
    /// assert!(String::from_utf8_lossy(&json).contains("\"robot_9000_0\""));
    /// # Ok::<(), spritenom::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`write_gif`](Self::write_gif).
    pub fn write_atlas(
        &self,
        png_name: &str,
        png: impl Write,
        json: impl Write,
    ) -> Result<Exported> {
        let mut atlas = Atlas::new(self, png_name, Paging::One)?;
        atlas.write_file(0, png)?;
        atlas.write_file(1, json).map(|()| atlas.exported())
    }

    /// Lays out an atlas that may have several pages. None is wider or higher than `max_size`.
    /// Without that there is one page, as from [`write_atlas`](Self::write_atlas), unless it would be
    /// over the limits.
    ///
    /// ```
    /// use spritenom::{Asset, export::Exporter};
    ///
    /// let (bytes, folder) = (std::fs::read("corpus/sff/robot.sff")?, tempfile::tempdir()?);
    /// let asset = Asset::open(&bytes)?;
    /// let mut atlas = Exporter::new(&asset).atlas("robot.png", std::num::NonZeroU32::new(64))?;
    /// assert_eq!(atlas.file_names()[..3], ["robot.png", "robot.json", "robot-1.png"]);
    /// for (index, name) in atlas.file_names().to_vec().iter().enumerate() {
    ///     let file = std::fs::File::create(folder.path().join(name))?;
    ///     atlas.write_file(index, std::io::BufWriter::new(file))?;
    /// }
    /// # Ok::<(), spritenom::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`write_gif`](Self::write_gif), or if a frame is larger than `max_size`.
    pub fn atlas(&self, png_name: &str, max_size: Option<NonZeroU32>) -> Result<Atlas<'a>> {
        Atlas::new(self, png_name, max_size.map_or(Paging::AsNeeded, Paging::AtMost))
    }
}
