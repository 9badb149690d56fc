//! An open file or character.

use spritenom::{Asset, Decoder, Error, ErrorCode, Palette, mpbin::Sampling, pkg::Entry};
use wasm_bindgen::prelude::*;

use super::{
    content::{Colors, Content},
    describe,
    drawing::Drawing,
    rows, verdict,
};
use crate::{
    failure::{Failure, Result},
    host::Sink,
    json::{Json, object},
    options::Reading,
};

#[wasm_bindgen]
pub struct Opened {
    content: Content,
    decoder: Decoder,
}

impl From<Content> for Opened {
    fn from(content: Content) -> Self {
        Self { content, decoder: Decoder::new() }
    }
}

#[wasm_bindgen]
impl Opened {
    pub fn open(
        reading: &Reading,
        data: Vec<u8>,
        character: Option<String>,
        shadow: Option<Vec<u8>>,
    ) -> Result<Self> {
        Ok(Self::from(match shadow {
            Some(shadow) => Content::with_shadow(reading, data.into(), shadow.into())?,
            None => Content::open(reading, data.into(), character)?,
        }))
    }

    #[wasm_bindgen(js_name = withPalette)]
    pub fn with_palette(&self, number: u16) -> Result<Self> {
        self.content.with_colors(Colors::Numbered(number)).map(Self::from)
    }

    #[wasm_bindgen(js_name = withAct)]
    pub fn with_act(&self, act: &[u8]) -> Result<Self> {
        self.content.with_colors(Colors::Act(Box::new(Palette::from_act(act)?))).map(Self::from)
    }

    pub fn format(&self) -> String {
        self.content.asset().format().as_str().to_owned()
    }

    #[wasm_bindgen(js_name = imageCount)]
    pub fn image_count(&self) -> usize {
        self.content.asset().image_count()
    }

    /// A property of the package's `Asset` as JSON, or nothing if the file has none.
    pub fn describe(&self, property: &str) -> String {
        let (content, asset) = (&self.content, self.content.asset());
        let actions = content.air().into_iter().flat_map(|air| air.actions());
        let entry = |entry: Entry<'_>| object! { "name": entry.name(), "size": entry.size() };
        let json = match property {
            "info" => describe::header(asset),
            "warnings" => verdict::on_opening(content),
            "directions" => describe::directions(asset),
            "palettes" => describe::palettes(content),
            "character" => content.character().map(describe::character).into(),
            "timeline" => asset.timeline().map(describe::timeline).into(),
            "actions" => Json::list(actions.map(describe::action_info)),
            "tracks" => Json::list(asset.tracks().map(describe::track)),
            "entries" => Json::list(asset.entries().map(entry)),
            _ => Json(String::new()),
        };
        json.0
    }

    pub fn images(&self) -> Vec<f64> {
        self.content.asset().image_infos().flat_map(|info| rows::image(info, None)).collect()
    }

    pub fn image(&mut self, index: usize, sink: &Sink) -> Result<()> {
        rows::lend_rgba(self.content.asset().decode(index, &mut self.decoder)?, sink);
        Ok(())
    }

    /// Lends the indices, the palette and any alpha, or nothing if the picture has no indices.
    pub fn indexed(&mut self, index: usize, sink: &Sink) -> Result<()> {
        let frame = self.content.asset().decode(index, &mut self.decoder)?;
        if let Some((indices, palette)) = frame.indices().zip(frame.palette()) {
            sink.numbers(&rows::image(frame.info(), None));
            sink.bytes(indices);
            sink.bytes(palette.table().as_flattened());
            frame.alpha().inspect(|alpha| sink.bytes(alpha));
        }
        Ok(())
    }

    pub fn action(&self, number: i32) -> Result<String> {
        Ok(describe::action(self.content.action(number)?).0)
    }

    #[wasm_bindgen(js_name = drawAction)]
    pub fn draw_action(&self, number: i32) -> Result<Drawing> {
        Drawing::of_action(self.content.clone(), number)
    }

    #[wasm_bindgen(js_name = drawTimeline)]
    pub fn draw_timeline(&self) -> Result<Drawing> {
        Drawing::of_timeline(self.content.clone())
    }

    pub fn keyframes(&self, index: usize) -> Result<Vec<f64>> {
        let track = match self.content.asset() {
            Asset::Mpbin(mpbin) => mpbin.track(index),
            _ => None,
        };
        let keyframes = track.ok_or_else(|| no_such("a track's index", index))?.keyframes();
        Ok(keyframes.iter().flat_map(|keyframe| rows::keyframe(index, keyframe)).collect())
    }

    pub fn particles(&self, tick: f64, is_linear: bool) -> Vec<f64> {
        let sampling = if is_linear { Sampling::Linear } else { Sampling::Hold };
        let alive = self.content.asset().tracks().filter_map(|track| {
            Some(rows::keyframe(track.index(), track.at_tick(tick, sampling)?))
        });
        alive.flatten().collect()
    }

    #[wasm_bindgen(js_name = readEntry)]
    pub fn read_entry(&self, index: usize, sink: &Sink) -> Result<()> {
        sink.bytes(&self.entry(index)?.read()?);
        Ok(())
    }

    #[wasm_bindgen(js_name = openEntry)]
    pub fn open_entry(&self, index: usize) -> Result<Self> {
        Ok(Content::of_file(self.entry(index)?.open()?).into())
    }

    pub fn check(&mut self, engine: Option<String>) -> Result<String> {
        let engine = engine.map(|name| name.parse()).transpose()?;
        let summary = match self.content.character() {
            Some((character, _)) => character.check(&mut self.decoder)?,
            // It goes on past a bad frame, as the command line does, so a limit is the verdict.
            None => self.content.asset().visit(&mut self.decoder, |_| Ok::<_, Error>(()))?,
        };
        Ok(verdict::of_check(&self.content, &summary, engine).0)
    }

    pub fn digest(&self) -> Result<String> {
        Ok(self.content.asset().digest()?)
    }
}

impl Opened {
    fn entry(&self, index: usize) -> Result<Entry<'_>> {
        let entry = match self.content.asset() {
            Asset::Pkg(pkg) => pkg.entry(index),
            _ => None,
        };
        entry.ok_or_else(|| no_such("an entry's index", index))
    }
}

fn no_such(expected: &str, index: usize) -> Failure {
    Failure::usage(ErrorCode::NoSuchItem, expected, &index)
}
