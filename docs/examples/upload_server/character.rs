//! A MUGEN character in a ZIP: checked whole, and shown by its name, portrait and stance.

use base64::{Engine, prelude::BASE64_STANDARD};
use serde_json::{Value, json};
use spritenom::{Character, Decoder, Error, ErrorKind, Event, Options, export::Exporter};

use super::{
    answer::Accepted,
    preview::{Preview, shortened, thumbnail},
};

const PORTRAIT_SIDE: u32 = 320;
/// A stance that takes more is left out. Real ones are tens of kilobytes.
const LONGEST_STANCE: usize = 4 << 20;

/// Of several characters it takes the likeliest.
pub fn accept(zip: Vec<u8>, options: &Options) -> Result<Accepted, Error> {
    let character = Character::from_zip(zip, options)?;
    let mut preview = Preview::default();
    let mut summary = character.sprites().visit(&mut Decoder::new(), |event| {
        match event {
            Event::Damaged(error) => return Err(error),
            event => preview.add(event),
        }
        Ok(())
    })?;
    summary.warnings.extend(character.warnings().iter().chain(character.air().warnings()).copied());

    let portrait = match character.large_portrait()? {
        None => character.small_portrait()?,
        large => large,
    };
    let portrait =
        portrait.and_then(|it| thumbnail(it.rgba(), (it.width(), it.height()), PORTRAIT_SIDE).ok());
    preview.character = json!({
        "name": shortened(&character.display_name()),
        "author": shortened(&character.author()),
        "actions": character.air().action_count(),
        "portrait": portrait.map(|png| BASE64_STANDARD.encode(png)),
        "stance": stance(&character)?,
    });
    Ok(Accepted { summary, preview })
}

/// An APNG, which browsers play. A stance that is too large to draw does not refuse the upload.
fn stance(character: &Character) -> Result<Value, Error> {
    let Some(action) = character.stance() else { return Ok(Value::Null) };
    let mut apng = vec![0; LONGEST_STANCE];
    let mut room = &mut apng[..];
    match Exporter::for_character(character).action(action.number()).write_apng(&mut room) {
        Ok(_) => {
            let len = LONGEST_STANCE - room.len();
            Ok(BASE64_STANDARD.encode(&apng[..len]).into())
        }
        Err(error) if error.kind() == ErrorKind::Cancelled => Err(error),
        Err(_) => Ok(Value::Null),
    }
}
