//! PKG files.

use super::{Dice, Editor, Layout, Plan, Rule, Rules, paint, png::zlib};
use crate::asset::Asset;

const HEADER_LEN: usize = 16;
const PLAIN_NAME: &str = "a.txt";

#[derive(Clone)]
pub(super) struct Pkg {
    entries: Vec<Entry>,
    /// The index comes first, and then the last entry's data.
    is_shuffled: bool,
}

#[derive(Clone)]
struct Entry {
    name: String,
    is_utf16: bool,
    content: Vec<u8>,
}

impl Entry {
    fn new(name: &str, len: usize) -> Self {
        Self { name: name.into(), is_utf16: false, content: paint::ramp(len) }
    }

    fn write_record(&self, index: usize, [offset, packed]: [usize; 2], out: &mut Layout) {
        let units: Vec<_> = self.name.encode_utf16().map(u16::to_le_bytes).collect();
        let (gbk, _, is_lossy) = encoding_rs::GBK.encode(&self.name);
        let (len, name) = match self.is_utf16 {
            true => (units.len(), units.as_flattened()),
            false => (gbk.len(), &*gbk),
        };
        // Nothing but a guess tells one letter of UTF-16 from one of GBK.
        out.require(if self.is_utf16 { len > 1 } else { len > 0 && !is_lossy });
        out.uses_if(self.is_utf16, "utf16-name");
        out.uses_if(!self.is_utf16 && !self.name.is_ascii(), "gbk-name");
        out.uses_if(self.name.contains('\\'), "folder-name");
        out.uses_if(len > 255, "long-name");
        out.uses_if(self.content.is_empty(), "empty-entry");
        out.uses_if(self.content.len() > 255, "long-entry");
        out.line(&[], format_args!("entry {index}")).size::<2>("name length", len);
        out.field(
            if self.is_utf16 { "UTF-16" } else { "GBK" },
            format_args!("{:?}", self.name),
            name,
        );
        out.zeros(4).size::<4>("data offset", offset).size::<4>("size", self.content.len());
        out.size::<4>("data length", packed);
    }
}

impl Plan for Pkg {
    fn write(&self, out: &mut Layout) {
        let (mut data, mut places) = (out.part(), vec![[0, 0]; self.entries.len()]);
        for turn in 0..places.len() {
            let index = if self.is_shuffled { places.len() - 1 - turn } else { turn };
            let packed = zlib(&self.entries[index].content);
            places[index] = [data.len(), packed.len()];
            data.line(&packed, format_args!("zlib stream of entry {index}"));
        }
        let index = |data_start: usize| {
            let mut part = out.part();
            for (index, (entry, [at, len])) in self.entries.iter().zip(&places).enumerate() {
                entry.write_record(index, [data_start + at, *len], &mut part);
            }
            part
        };
        let index_len = index(0).len();
        let (index_start, parts) = match self.is_shuffled {
            true => (HEADER_LEN, [index(HEADER_LEN + index_len), data]),
            false => (HEADER_LEN + data.len(), [data, index(HEADER_LEN)]),
        };
        out.require(!places.is_empty());
        out.uses_if(places.len() > 1, "several-entries");
        out.uses_if(self.is_shuffled, "shuffled-parts");
        out.line(&[100, 0, 0, 0], format_args!("header")).size::<4>("entry count", places.len());
        out.size::<4>("index offset", index_start).size::<4>("index length", index_len);
        parts.into_iter().for_each(|part| out.append(part));
    }

    fn simplify(&mut self, editor: &mut Editor) {
        editor.items(&mut self.entries, |editor, entry| {
            editor.samples(&mut entry.content, 1);
            editor.text(&mut entry.name, PLAIN_NAME);
            editor.set(&mut entry.is_utf16, false);
        });
        editor.set(&mut self.is_shuffled, false);
    }
}

pub(super) fn rules() -> Vec<Rule> {
    let plain = Pkg { entries: vec![Entry::new(PLAIN_NAME, 5)], is_shuffled: false };
    let mut rules = Rules::new("One entry, which is a zlib stream.", plain);
    let mut add = |name, text, entry| rules.add(name, text, |it| it.entries = vec![entry]);
    add("gbk-name", "A name followed by four zero bytes is GBK.", Entry::new("图标.mif", 5));
    let wide = Entry { is_utf16: true, ..Entry::new("a图标.mif", 5) };
    add("utf16-name", "Any other is UTF-16, and its length counts units.", wide);
    add(
        "folder-name",
        "A name stays as it is, and is printed as JSON.",
        Entry::new("ui\\a.mif", 5),
    );
    add("long-name", "A name's length has 16 bits.", Entry::new(&"name".repeat(65), 5));
    add("empty-entry", "An entry may be empty.", Entry::new(PLAIN_NAME, 0));
    add("long-entry", "An entry's lengths have 32 bits.", Entry::new(PLAIN_NAME, 70_000));
    rules.add("several-entries", "Lines keep the index's order.", |it| {
        it.entries.insert(0, Entry::new("b.txt", 9));
    });
    rules.add("shuffled-parts", "The index and the data are where the offsets say.", |it| {
        it.is_shuffled = true;
        it.entries.push(Entry::new("b.txt", 9));
    });
    rules.all
}

pub(super) fn random(dice: &mut Dice) -> Pkg {
    let pieces =
        &["aa", "Res", "_1", ".mif", " x", "dir\\", "图标", "牌桌"][..dice.pick(&[5, 6, 8])];
    let has_utf16 = dice.one_in(3);
    let entries = dice.many(1..=5, |dice| {
        let most = dice.edgy(0..=2000);
        Entry {
            name: dice.many(1..=4, |dice| dice.pick(pieces)).concat(),
            is_utf16: has_utf16 && dice.one_in(2),
            content: dice.many(most..=most, Dice::byte),
        }
    });
    Pkg { entries, is_shuffled: dice.one_in(5) }
}

pub(super) fn lift(asset: &Asset<'_>) -> Option<Pkg> {
    let entries = asset.entries().map(|entry| {
        let name = entry.name().into_owned();
        let is_utf16 = name.len() > 1 && encoding_rs::GBK.encode(&name).0 != entry.name_bytes();
        Some(Entry { name, is_utf16, content: entry.read().ok()? })
    });
    Some(Pkg { entries: entries.collect::<Option<_>>()?, is_shuffled: false })
}
