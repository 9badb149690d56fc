//! The decoder that is pushed chunks.

use spritenom::{Event, Stream};
use wasm_bindgen::prelude::*;

use super::{describe, rows, verdict};
use crate::{
    failure::{Failure, Result, warning},
    host::Sink,
    json::object,
    options::Reading,
};

#[wasm_bindgen]
pub struct Pushed(Stream);

#[wasm_bindgen]
impl Pushed {
    #[wasm_bindgen(constructor)]
    pub fn new(reading: &Reading) -> Self {
        Self(Stream::new(reading.options()))
    }

    pub fn push(&mut self, chunk: Vec<u8>) {
        self.0.push(chunk);
    }

    pub fn format(&self) -> Option<String> {
        self.0.format().map(|format| format.as_str().to_owned())
    }

    pub fn end(&mut self) {
        self.0.end();
    }

    /// The next event as JSON, with its rows and bytes lent to `sink`. None if it needs input.
    pub fn advance(&mut self, sink: &Sink) -> Result<Option<String>> {
        self.0.next_event()?.map(|event| tell(event, sink)).transpose()
    }
}

fn tell(event: Event<'_>, sink: &Sink) -> Result<String> {
    let json = match event {
        Event::Header(header) => {
            object! { "type": "header", "format": header.format.as_str(), "count": header.count }
        }
        Event::Timeline(it) => object! { "type": "timeline", "timeline": describe::timeline(it) },
        Event::Frame(frame) => {
            rows::lend_rgba(frame, sink);
            object! { "type": "image" }
        }
        Event::Link(info) => {
            sink.numbers(&rows::image(info, None));
            object! { "type": "link" }
        }
        Event::Track(part) => {
            let keyframes = part.keyframes().iter().flat_map(|it| rows::keyframe(part.index(), it));
            sink.numbers(&keyframes.collect::<Vec<_>>());
            object! {
                "type": "track",
                "index": part.index(),
                "name": part.name(),
                "isLast": part.is_last(),
            }
        }
        Event::Entry(entry) => {
            sink.bytes(&entry.read()?);
            object! { "type": "entry", "index": entry.index(), "name": entry.name() }
        }
        Event::Action(it) => object! { "type": "action", "action": describe::action(it) },
        Event::Warning(it) => object! { "type": "warning", "warning": warning(&it, None) },
        Event::Damaged(error) => object! { "type": "damaged", "error": Failure::from(error).0 },
        Event::Finished(it) => object! { "type": "finished", "summary": verdict::of_stream(&it) },
        _ => object! {},
    };
    Ok(json.0)
}
