//! An SFF writer that applies the settings, mends sprites for the engine, and notes the losses.

use std::collections::{HashMap, HashSet};

use super::{
    sff_compress::{self, Compressor, Prepared},
    sff_engines::{self, some_sprites},
    sff_mend,
};
use crate::{
    asset::Asset,
    format::sff::{
        Codec, Engine, Version,
        player::{LARGE_PORTRAIT, PLAYER_PALETTE, SMALL_PORTRAIT},
        write::{Sprite, Writer},
    },
    model::{Error, ErrorCode, Format, Palette, Result, SpriteKey, growing},
    tools::{
        compare::Tolerance,
        convert::{job::Job, player},
    },
};

/// The group of the palettes that the source does not name.
const ADDED_GROUP: u16 = 3;

/// What is held for each sprite, here and in the notes and checks on the output.
const SPRITE_LEN: u64 = 128;

/// A sprite to add. With no pixels and no link, it is empty.
pub(crate) struct Item {
    pub(crate) key: SpriteKey,
    pub(crate) axis: (i16, i16),
    /// The earlier sprite that has the same pixels.
    pub(crate) link: Option<usize>,
    pub(crate) palette: Option<usize>,
    pub(crate) prepared: Prepared,
}

/// What became of a sprite, for the links to it.
#[derive(Clone, Copy)]
struct Fate {
    /// The palette that it came with.
    palette: Option<usize>,
    /// It has one that was made for it instead.
    is_given_palette: bool,
    /// Its indices were changed, and suit no other palette.
    is_reindexed: bool,
}

/// The first sprite of some kind, and how many there are.
#[derive(Default)]
struct Tally(Option<(SpriteKey, usize)>);

impl Tally {
    fn add(&mut self, key: SpriteKey) {
        self.0.get_or_insert((key, 0)).1 += 1;
    }

    fn sprites(&self) -> Option<String> {
        self.0.map(|(first, count)| some_sprites(first, count))
    }
}

pub(crate) struct Builder {
    writer: Writer,
    pub(crate) version: Version,
    source: Version,
    mends_alpha: bool,
    keys: Vec<SpriteKey>,
    /// The first palette named 1,1, as the source has it.
    player: Option<Palette>,
    taken: HashSet<SpriteKey>,
    added: HashMap<Palette, usize>,
    next_added: u16,
    fates: Vec<Fate>,
    /// Each sprite's key, and whether it is drawn in the player's colours.
    players: Vec<(SpriteKey, Option<bool>)>,
    translucent_palettes: usize,
    other_kind: Tally,
    reduced: Tally,
    filled: Tally,
    portraits: Tally,
}

impl Builder {
    pub(crate) fn new(source: Version, job: &Job<'_>) -> Result<Self> {
        let settings = job.settings;
        let version = sff_engines::version(source, settings)?;
        Ok(Self {
            writer: Writer::new(version).under(job.options).keep_player(),
            version,
            source,
            mends_alpha: sff_compress::mends_alpha(version, settings),
            keys: Vec::new(),
            player: None,
            taken: HashSet::new(),
            added: HashMap::new(),
            next_added: 0,
            fates: Vec::new(),
            players: Vec::new(),
            translucent_palettes: 0,
            other_kind: Tally::default(),
            reduced: Tally::default(),
            filled: Tally::default(),
            portraits: Tally::default(),
        })
    }

    pub(crate) fn add_palette(
        &mut self,
        key: SpriteKey,
        palette: &Palette,
        job: &Job<'_>,
    ) -> Result<usize> {
        let mut is_replaceable = key.group == PLAYER_PALETTE.group;
        if key == PLAYER_PALETTE {
            is_replaceable = self.player.get_or_insert_with(|| palette.clone()) == palette;
        }
        let given = job.settings.colors.get(&key.number).filter(|_| is_replaceable);
        let palette = given.unwrap_or(palette);
        self.translucent_palettes += usize::from(!palette.is_keyed());
        let hardened = self.mends_alpha.then(|| sff_mend::hardened(palette));
        let index = self.writer.push_palette(key, hardened.as_ref().unwrap_or(palette))?;
        self.keys.push(key);
        self.taken.insert(key);
        Ok(index)
    }

    /// Adds the settings' colours that have replaced no palette of the source.
    pub(crate) fn add_colors(&mut self, job: &Job<'_>) -> Result<()> {
        for (&number, palette) in &job.settings.colors {
            let key = SpriteKey::new(PLAYER_PALETTE.group, number);
            if !self.taken.contains(&key) {
                self.add_palette(key, palette, job)?;
            }
        }
        Ok(())
    }

    /// A palette that is not the player's, under a name that is free.
    pub(crate) fn other_palette(&mut self, palette: &Palette, job: &Job<'_>) -> Result<usize> {
        if let Some(&index) = self.added.get(palette) {
            return Ok(index);
        }
        job.options.keep("palettes", growing(1, size_of::<Palette>()))?;
        let key = |number| SpriteKey::new(ADDED_GROUP, number);
        let mut free = (self.next_added..=u16::MAX).filter(|&it| !self.taken.contains(&key(it)));
        self.next_added = free.next().unwrap_or(u16::MAX);
        let index = self.add_palette(key(self.next_added), palette, job)?;
        self.added.insert(palette.clone(), index);
        Ok(index)
    }

    pub(crate) fn compressors<'a>(&self, job: &Job<'a>) -> impl Fn() -> Compressor<'a> + use<'a> {
        let (version, settings, options) = (self.version, job.settings, job.options);
        move || Compressor::new(version, settings, options)
    }

    /// Whether indices may be changed to suit a palette, so that a link in another needs its own.
    pub(crate) fn reindexes(&self) -> bool {
        self.mends_alpha && self.source == Version::V201
    }

    pub(crate) fn push(&mut self, item: &Item, job: &mut Job<'_>) -> Result<()> {
        job.options.keep("the output's sprites", SPRITE_LEN)?;
        let (key, prepared) = (item.key, &item.prepared);
        if prepared.loses_colors {
            self.lose_colors(key, job)?;
        }
        if prepared.is_other_kind {
            self.other_kind.add(key);
        }
        let mut palette = self.portrait_palette(item, job)?.or(item.palette);
        let mut fate = Fate {
            palette: item.palette,
            is_given_palette: false,
            is_reindexed: prepared.is_reindexed,
        };
        let sprite = match (&prepared.pixels, item.link) {
            (Some(pixels), _) => {
                if let Some(reduced) = &prepared.reduced {
                    if prepared.is_reindexed && self.is_player(palette) {
                        job.lose(format_args!(
                            "sprite {key} shows index 0, and so leaves the player's palette"
                        ))?;
                    }
                    (palette, fate.is_given_palette) =
                        (Some(self.other_palette(reduced, job)?), true);
                }
                Sprite::compressed(key, pixels)
            }
            (None, Some(target)) => {
                fate = self.fates[target];
                if fate.is_reindexed && item.palette.is_some() && item.palette != fate.palette {
                    let expected =
                        format!("pixels of its own for sprite {key}, in SFF {}", self.version);
                    return Err(Error::new(
                        ErrorCode::Unrepresentable,
                        expected,
                        "a link in another palette",
                    ));
                }
                palette = palette.filter(|_| !fate.is_given_palette);
                Sprite::link(key, target)
            }
            (None, None)
                if matches!(job.settings.engine, Some(Engine::Mugen10 | Engine::Mugen11)) =>
            {
                // Only in version 1 does it matter whose palette it is, and there index 0 is clear.
                if palette.is_none() || self.version != Version::V101 {
                    palette = Some(self.other_palette(&[[0; 4]].into_iter().collect(), job)?);
                }
                fate.is_given_palette = true;
                self.filled.add(key);
                Sprite::indexed(key, 1, 1, &[0], 0)
            }
            (None, None) => Sprite::empty(key),
        };
        self.write(item, sprite, palette)?;
        let is_indexed = prepared.shown.is_some();
        if is_indexed && self.is_player(item.palette) && !self.is_player(palette) {
            job.freed.insert(self.fates.len());
        }
        self.players.push((key, is_indexed.then_some(self.is_player(palette))));
        self.fates.push(fate);
        job.check_output(self.writer.held_bytes())
    }

    fn is_player(&self, palette: Option<usize>) -> bool {
        palette.is_some_and(|index| self.keys[index] == PLAYER_PALETTE)
    }

    fn write(&mut self, item: &Item, sprite: Sprite<'_>, palette: Option<usize>) -> Result<()> {
        let sprite = palette.into_iter().fold(sprite, Sprite::palette);
        self.writer.push(sprite.axis(item.axis.0.into(), item.axis.1.into())).map(drop)
    }

    /// On MUGEN's select screen, a portrait in one of the player's slots of version 1 keeps its
    /// own colours. In version 2 it can do either that or take the player's in a match.
    fn portrait_palette(&mut self, item: &Item, job: &Job<'_>) -> Result<Option<usize>> {
        if self.version != Version::V101
            && matches!(item.key, SMALL_PORTRAIT | LARGE_PORTRAIT)
            && self.is_player(item.palette)
            && let Some(((palette, used), player)) =
                item.prepared.shown.as_ref().zip(self.player.as_ref())
            && !used.looks_alike(palette, player)
        {
            if job.settings.own_portraits {
                return self.other_palette(palette, job).map(Some);
            }
            self.portraits.add(item.key);
        }
        Ok(None)
    }

    fn lose_colors(&mut self, key: SpriteKey, job: &mut Job<'_>) -> Result<()> {
        if !job.settings.lossy {
            let engine = job.settings.engine.map_or("the engine", Engine::title);
            return job.lose(format_args!(
                "sprite {key} has to be reduced to 255 opaque colours for {engine} in SFF {}",
                self.version
            ));
        }
        job.leeway.tolerance = Tolerance::Reduced;
        self.reduced.add(key);
        Ok(())
    }

    pub(crate) fn finish(self, job: &mut Job<'_>) -> Result<Vec<u8>> {
        self.note_changes(job);
        let bytes = self.writer.finish()?;
        job.check_output(bytes.len() as u64)?;
        if let Asset::Sff(output) = job.open(&bytes, Format::Sff)? {
            if let Some(codec @ (Codec::Lz5 | Codec::Rle5)) = job.settings.codec {
                let mut deep = Tally::default();
                let drawn = output
                    .sprites()
                    .filter(|it| it.slot().is_some() && it.info().pixel_count() > 0);
                drawn.filter(|it| it.codec() != Some(codec)).for_each(|it| deep.add(it.key()));
                if let Some(sprites) = deep.sprites() {
                    job.note(format_args!("{codec} is not used for {sprites}: MUGEN reads it only with a palette of 32 colours"));
                }
            }
            sff_engines::note_findings(&output, job);
            player::note_changes(&self.players, &output, job);
        }
        Ok(bytes)
    }

    fn note_changes(&self, job: &mut Job<'_>) {
        let version = self.version;
        if let Some((codec, (_, count))) = job.settings.codec.zip(self.other_kind.0) {
            job.note(format_args!(
                "{count} sprites are not of {codec}'s kind, and keep the default"
            ));
        }
        if let Some(sprites) = self.reduced.sprites() {
            job.note(format_args!(
                "the colours of {sprites} are reduced to at most 255 opaque ones"
            ));
        }
        if let Some(sprites) = self.filled.sprites() {
            job.note(format_args!(
                "one clear pixel stands in for {sprites}, as MUGEN loads no sprite of 0 x 0"
            ));
        }
        if let Some(sprites) = self.portraits.sprites() {
            job.note(format_args!(
                "MUGEN's select screen will show {sprites} in the player's colours, as a match does; --own-portraits keeps the portrait's"
            ));
        }
        let mut high = Tally::default();
        let keys = self.players.iter().map(|&(key, _)| key);
        keys.filter(|key| i16::try_from(key.group).is_err()).for_each(|key| high.add(key));
        if let Some(sprites) =
            high.sprites().filter(|_| (version == Version::V101) != (self.source == Version::V101))
        {
            job.note(format_args!("MUGEN finds a group above 32767 as 65536 less in SFF 1.01 but not in version 2, so check the AIR file's names for {sprites}"));
        }
        if version == Version::V101 && self.source != Version::V101 && !self.keys.is_empty() {
            job.note("SFF 1.01 drops the palettes' keys, and palettes that no sprite uses");
        }
        if let (Version::V101 | Version::V200, count @ 1..) = (version, self.translucent_palettes) {
            let which = if self.mends_alpha { "" } else { " that no sprite shows" };
            job.note(format_args!("SFF {version} drops alpha{which} in {count} palettes"));
        }
    }
}
