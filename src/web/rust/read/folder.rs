//! A DEF and the files beside it, of which the host loads only those that it names.

use spritenom::{Bytes, Character, def::Def};
use wasm_bindgen::prelude::*;

use super::{content::Content, opened::Opened};
use crate::{failure::Result, options::Reading};

#[wasm_bindgen]
pub struct Folder {
    def: Bytes,
    paths: Vec<String>,
    contents: Vec<Bytes>,
}

#[wasm_bindgen]
impl Folder {
    #[wasm_bindgen(constructor)]
    pub fn new(def: Vec<u8>, paths: Vec<String>) -> Self {
        Self { def: def.into(), contents: vec![Bytes::new(); paths.len()], paths }
    }

    /// Positions in the paths.
    pub fn wanted(&self, reading: &Reading) -> Result<Vec<usize>> {
        let def = Def::open_with(&self.def, reading.options())?;
        Ok(Character::host_wanted(&def, &self.paths, reading.options()))
    }

    pub fn supply(&mut self, position: usize, content: Vec<u8>) {
        if let Some(slot) = self.contents.get_mut(position) {
            *slot = content.into();
        }
    }

    pub fn open(&self, reading: &Reading) -> Result<Opened> {
        let (def, files) = (self.def.clone(), (&self.paths[..], &self.contents[..]));
        let character = Character::from_host((&reading.name, def), files, reading.options())?;
        Ok(Content::of_character(character, [reading.name.clone()].into()).into())
    }
}
