//! ZIP archives built from typed fields.

#![allow(dead_code, reason = "each program uses its own part")]

use std::io::Write;

pub const ENCRYPTED: u16 = 1;
pub const HAS_DESCRIPTOR: u16 = 8;
/// Made on Unix, so that the mode counts.
const MADE_BY: u16 = 3 << 8 | 20;
/// The first of January 1980.
const DATE: u16 = 0x21;

#[derive(Clone)]
pub struct Entry {
    pub name: Vec<u8>,
    pub flags: u16,
    pub method: u16,
    pub crc: u32,
    pub size: u32,
    pub data: Vec<u8>,
    pub mode: u32,
    /// It has no data of its own, but points at that of this earlier entry.
    pub overlaps: Option<usize>,
}

pub fn stored(name: impl AsRef<[u8]>, content: impl AsRef<[u8]>) -> Entry {
    let (name, data) = (name.as_ref().to_vec(), content.as_ref().to_vec());
    let (crc, size) = (crc32fast::hash(&data), data.len() as u32);
    Entry { name, flags: 0, method: 0, crc, size, data, mode: 0o100_644, overlaps: None }
}

pub fn deflated(name: impl AsRef<[u8]>, content: impl AsRef<[u8]>) -> Entry {
    let mut encoder =
        flate2::write::DeflateEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(content.as_ref()).unwrap();
    Entry { method: 8, data: encoder.finish().unwrap(), ..stored(name, content) }
}

fn halves(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

fn words(values: &[u32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

pub fn archive(entries: &[Entry]) -> Vec<u8> {
    let (mut file, mut directory, mut offsets) = (Vec::new(), Vec::new(), Vec::new());
    for entry in entries {
        let start = halves(&[20, entry.flags, entry.method, 0, DATE]);
        let sizes = words(&[entry.crc, entry.data.len() as u32, entry.size]);
        let lengths = halves(&[entry.name.len() as u16, 0]);
        let offset = entry.overlaps.map_or(file.len() as u32, |earlier| offsets[earlier]);
        offsets.push(offset);
        if entry.overlaps.is_none() {
            let (before, after) = match entry.flags & HAS_DESCRIPTOR {
                0 => (sizes.clone(), Vec::new()),
                _ => (vec![0; 12], [b"PK\x07\x08", &sizes[..]].concat()),
            };
            let head = [&b"PK\x03\x04"[..], &start, &before, &lengths, &entry.name].concat();
            file.extend([&head[..], &entry.data, &after].concat());
        }
        let place = [halves(&[0, 0, 0]), words(&[entry.mode << 16, offset])].concat();
        let made_by = halves(&[MADE_BY]);
        directory.extend(
            [&b"PK\x01\x02"[..], &made_by, &start, &sizes, &lengths, &place, &entry.name].concat(),
        );
    }
    let counts = halves(&[0, 0, entries.len() as u16, entries.len() as u16]);
    let place = words(&[directory.len() as u32, file.len() as u32]);
    [&file[..], &directory, b"PK\x05\x06", &counts, &place, &[0, 0]].concat()
}
