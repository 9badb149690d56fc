//! JSON laid out for editing: a line for each picture, step and keyframe, and for eight colours.

use std::io::{Result, Write};

use serde_json::ser::Formatter;

#[derive(Default)]
pub(super) struct Layout {
    open: Vec<Container>,
    /// The last string, which is its key when an array begins.
    key: String,
}

struct Container {
    /// `None` keeps it on one line.
    items_a_line: Option<usize>,
    items: usize,
}

impl Layout {
    fn begin(&mut self, out: &mut (impl Write + ?Sized), bracket: &[u8]) -> Result<()> {
        let items_a_line = match self.key.as_str() {
            _ if self.open.len() < 2 => Some(1),
            "keyframes" => Some(1),
            "colors" => Some(8),
            _ => None,
        };
        self.key.clear();
        self.open.push(Container { items_a_line, items: 0 });
        out.write_all(bracket)
    }

    fn new_line(&self, out: &mut (impl Write + ?Sized)) -> Result<()> {
        let depth = self.open.iter().filter(|open| open.items_a_line.is_some()).count();
        write!(out, "\n{:1$}", "", 2 * depth)
    }

    fn item(&mut self, out: &mut (impl Write + ?Sized)) -> Result<()> {
        let Some(container) = self.open.last_mut() else { return Ok(()) };
        let before = container.items;
        container.items += 1;
        if before > 0 {
            out.write_all(b",")?;
        }
        match container.items_a_line {
            Some(each) if before.is_multiple_of(each) => self.new_line(out),
            _ if before > 0 => out.write_all(b" "),
            _ => Ok(()),
        }
    }

    fn end(&mut self, out: &mut (impl Write + ?Sized), bracket: &[u8]) -> Result<()> {
        if self.open.pop().is_some_and(|ended| ended.items_a_line.is_some() && ended.items > 0) {
            self.new_line(out)?;
        }
        out.write_all(bracket)
    }
}

impl Formatter for Layout {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> Result<()> {
        self.begin(out, b"[")
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, _: bool) -> Result<()> {
        self.item(out)
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> Result<()> {
        self.end(out, b"]")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> Result<()> {
        self.key.clear();
        self.begin(out, b"{")
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, _: bool) -> Result<()> {
        self.item(out)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> Result<()> {
        out.write_all(b": ")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> Result<()> {
        self.end(out, b"}")
    }

    fn write_string_fragment<W: Write + ?Sized>(&mut self, out: &mut W, text: &str) -> Result<()> {
        text.clone_into(&mut self.key);
        out.write_all(text.as_bytes())
    }
}
