//! An opened character.

use std::{
    borrow::Cow,
    fmt,
    path::{Path, PathBuf},
    sync::Arc,
};

use bytes::Bytes;

use super::{Archive, colors::Origin, folder, frames::Frames, parts::Parts};
use crate::{
    asset::{Asset, SharedAsset, Summary},
    format::{
        air::{Action, Air, Element},
        def::Def,
    },
    frames::Decoder,
    model::{Image, ImageInfo, Options, Palette, Result, SpriteKey, Warnings},
};

const SMALL_PORTRAIT: SpriteKey = SpriteKey::new(9000, 0);
const LARGE_PORTRAIT: SpriteKey = SpriteKey::new(9000, 1);
const STANCE: i32 = 0;

self_cell::self_cell!(
    struct Colored {
        owner: Arc<Parts>,
        #[covariant]
        dependent: Asset,
    }
);

/// A MUGEN character in one of its colours: a DEF with the SFF, AIR and ACT files that it names.
/// It owns its bytes, is `Send + Sync + 'static`, and is cheap to clone.
///
/// ```
/// use spritenom::{Character, Limits, Options};
///
/// let upload = std::fs::read("corpus/character/bolt.zip")?;
/// let character = Character::from_zip(upload, &Options::new().limits(Limits::upload()))?;
/// let portrait = character.small_portrait()?.unwrap();
/// let stance = character.frames(character.stance().unwrap()).collect::<Result<Vec<_>, _>>()?;
/// assert_eq!((&*character.name(), portrait.width(), stance.len()), ("Bolt", 25, 12));
/// # Ok::<(), spritenom::Error>(())
/// ```
#[derive(Clone)]
pub struct Character {
    colored: Arc<Colored>,
    number: Option<u16>,
    /// The colours that the caller has put in place of the default.
    #[cfg_attr(not(feature = "write"), expect(dead_code, reason = "only converting asks"))]
    chosen: Option<Arc<Palette>>,
}

impl Character {
    /// Reads a DEF and the files that it names, in the character's default colours. No path may
    /// lead out of the DEF's folder, through a link or otherwise.
    ///
    /// ```
    /// use spritenom::{Character, Options};
    ///
    /// let bolt = Character::read("corpus/character/bolt.def", &Options::new())?;
    /// assert_eq!((bolt.palette_number(), bolt.act_path()), (Some(2), Some("colours/gold.act")));
    /// assert_eq!(bolt.with_palette(1)?.act_path(), Some("colours/blue.act"));
    /// # Ok::<(), spritenom::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the DEF is not a character's, its SFF or AIR is missing, or a file is invalid, over the
    /// limits or unreadable. [`Error::file`](crate::Error::file) says which. A missing ACT is only a warning.
    pub fn read(def: impl AsRef<Path>, options: &Options) -> Result<Self> {
        Self::read_with(def, options, |sff, options| SharedAsset::read(sff, options))
    }

    /// As [`read`](Self::read), but leaves the SFF to `open_sff`, which can
    /// [map](SharedAsset::map) it. It must open the file with the options that it is given.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    pub fn read_with(
        def: impl AsRef<Path>,
        options: &Options,
        open_sff: impl Fn(&Path, &Options) -> Result<SharedAsset>,
    ) -> Result<Self> {
        Self::new(folder::open(def.as_ref(), options, open_sff)?)
    }

    /// Opens the character in a ZIP archive. Of several it takes the first of [`Archive::defs`].
    ///
    /// # Errors
    /// As [`Archive::open`] and [`read`](Self::read).
    pub fn from_zip(zip: impl Into<Bytes>, options: &Options) -> Result<Self> {
        Archive::open(zip, options)?.open_character(0)
    }

    pub(super) fn new(parts: Parts) -> Result<Self> {
        let number = parts.default_color();
        Self::in_color(Arc::new(parts), number)
    }

    fn in_color(parts: Arc<Parts>, number: Option<u16>) -> Result<Self> {
        let colored = Colored::try_new(parts, |parts| parts.recolored(number))?;
        Ok(Self { colored: Arc::new(colored), number, chosen: None })
    }

    pub(super) fn parts(&self) -> &Parts {
        self.colored.borrow_owner()
    }

    /// The name that other characters' code knows it by.
    pub fn name(&self) -> Cow<'_, str> {
        self.def().name()
    }

    /// The name that players see.
    pub fn display_name(&self) -> Cow<'_, str> {
        self.def().display_name()
    }

    /// Who made it. It is empty if the DEF does not say.
    pub fn author(&self) -> Cow<'_, str> {
        self.def().author()
    }

    /// The DEF, for its other keys.
    pub fn def(&self) -> &Def<'_> {
        self.parts().def.content.borrow_dependent()
    }

    /// The actions.
    pub fn air(&self) -> &Air<'_> {
        self.parts().air.content.borrow_dependent()
    }

    /// The SFF in the chosen colours, for whatever takes an [`Asset`].
    pub fn sprites(&self) -> &Asset<'_> {
        self.colored.borrow_dependent()
    }

    /// The DEF's path from the archive's root, or its file name. Paths have `/` between names, and
    /// come from the input: do not write to them.
    pub fn def_path(&self) -> &str {
        &self.parts().def.path
    }

    /// The path of the SFF that was found, from the archive's root or the DEF's folder.
    pub fn sff_path(&self) -> &str {
        &self.parts().sff.path
    }

    /// The path of the AIR that was found.
    pub fn air_path(&self) -> &str {
        &self.parts().air.path
    }

    /// The path of the ACT that is shown, unless the colours are the SFF's.
    pub fn act_path(&self) -> Option<&str> {
        match self.parts().origin(self.number?).ok()? {
            Origin::Act(act) => Some(&act.path),
            Origin::Stored(_) => None,
        }
    }

    /// Every file that was read from disk. A character from an archive has none.
    pub fn files(&self) -> &[PathBuf] {
        &self.parts().on_disk
    }

    /// What is odd about the DEF: the ACTs that it names in vain. [`air`](Self::air) and
    /// [`sprites`](Self::sprites) have their own.
    pub fn warnings(&self) -> &Warnings {
        &self.parts().warnings
    }

    /// The numbers of the colours that a player can choose, in order.
    pub fn palette_numbers(&self) -> Vec<u16> {
        self.parts().colors().into_keys().collect()
    }

    /// The number of the colour that is shown, unless the SFF is shown as it is stored or in
    /// colours of your own.
    pub fn palette_number(&self) -> Option<u16> {
        self.number
    }

    /// Colour `number`: palette 1,`number` of the SFF, or else the DEF's ACT of that number.
    ///
    /// # Errors
    /// If there is no such colour, or the SFF ends inside it.
    pub fn palette(&self, number: u16) -> Result<Palette> {
        self.parts().palette(number)
    }

    /// The same character in another colour.
    ///
    /// # Errors
    /// As [`palette`](Self::palette).
    pub fn with_palette(&self, number: u16) -> Result<Self> {
        let chosen = Some(Arc::new(self.palette(number)?));
        Ok(Self { chosen, ..Self::in_color(self.colored.borrow_owner().clone(), Some(number))? })
    }

    /// The same character in colours of your own, as [`Sff::with_act`](crate::sff::Sff::with_act)
    /// applies them.
    #[must_use]
    pub fn with_act(&self, act: Palette) -> Self {
        let chosen = Some(Arc::new(act.clone()));
        let colored =
            Colored::new(self.colored.borrow_owner().clone(), |parts| match parts.sff() {
                Some(sff) => Asset::Sff(sff.clone().with_act(act)),
                None => parts.sff.content.asset().clone(),
            });
        Self { colored: Arc::new(colored), number: None, chosen }
    }

    /// The SFF in its own colours.
    #[cfg(feature = "write")]
    pub(crate) fn stored_sprites(&self) -> Option<&crate::format::sff::Sff<'_>> {
        self.parts().sff()
    }

    /// The colours that an SFF of version 2 needs besides its own, by their numbers.
    #[cfg(feature = "write")]
    pub(crate) fn colors_to_embed(&self) -> std::collections::BTreeMap<u16, Palette> {
        let colors = self.parts().colors();
        let shown = || self.palette(self.number?).ok().filter(|_| !colors.contains_key(&1));
        let first = self.chosen.as_deref().cloned().or_else(shown);
        let acts = colors.iter().filter_map(|(&number, origin)| match origin {
            Origin::Act(act) => Some((number, act.content.clone())),
            Origin::Stored(_) => None,
        });
        acts.chain(first.map(|palette| (1, palette))).collect()
    }

    /// Decodes every sprite, which is all that opening has left unread.
    ///
    /// # Errors
    /// The error of the first sprite that is invalid.
    pub fn check(&self, decoder: &mut Decoder) -> Result<Summary> {
        self.sprites().check(decoder).map_err(|error| error.in_file(self.sff_path()))
    }

    /// Sprite 9000,0, the face of about 25 x 25 pixels on the select screen.
    ///
    /// # Errors
    /// If the sprite is there, but invalid.
    pub fn small_portrait(&self) -> Result<Option<Image>> {
        self.picture(SMALL_PORTRAIT)
    }

    /// Sprite 9000,1, the picture of about 120 x 140 pixels on the versus screen.
    ///
    /// # Errors
    /// If the sprite is there, but invalid.
    pub fn large_portrait(&self) -> Result<Option<Image>> {
        self.picture(LARGE_PORTRAIT)
    }

    fn picture(&self, key: SpriteKey) -> Result<Option<Image>> {
        let Some(info) = self.find(key).filter(|info| info.pixel_count() > 0) else {
            return Ok(None);
        };
        let image = self.sprites().decode(info.index, &mut Decoder::new()).map(|it| it.to_image());
        image.map(Some).map_err(|error| error.in_file(self.sff_path()))
    }

    fn find(&self, key: SpriteKey) -> Option<ImageInfo> {
        // The stored file's index of keys serves every colour.
        Some(self.parts().sff()?.find(key)?.info())
    }

    /// The sprite that an element shows, unless it is a blank or the SFF lacks it.
    pub(crate) fn sprite_of(&self, element: &Element<'_>) -> Option<ImageInfo> {
        self.find(element.sprite()?)
    }

    /// Action 0, or the first action if there is none.
    pub fn stance(&self) -> Option<Action<'_>> {
        self.air().find(STANCE).or(self.air().action(0))
    }

    /// How many elements name a sprite that the SFF lacks. Most characters have some, and the
    /// engines show them as blanks.
    pub fn missing_sprites(&self) -> usize {
        let elements = self.air().actions().flat_map(|action| action.elements());
        elements
            .filter_map(|element| element.sprite())
            .filter(|&key| self.find(key).is_none())
            .count()
    }

    /// Draws one pass of an action: a picture for each element that shows, and for each tick while
    /// values are interpolated. Each has its delay, and its place measured from the axis. A blank
    /// is an empty picture, and a pose that stays for good is given one second.
    ///
    /// A sprite that is invalid, or drawing that passes the limits, ends it with an error.
    pub fn frames<'a>(&'a self, action: Action<'a>) -> impl Iterator<Item = Result<Image>> + 'a {
        Frames::new(self, action.moments(), action)
    }
}

impl fmt::Debug for Character {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Character")
            .field("def", &self.def_path())
            .field("palette", &self.number)
            .finish_non_exhaustive()
    }
}
