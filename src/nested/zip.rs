//! The files in a ZIP archive, read in memory. rawzip finds them, and inflating is ours.

use std::ops::Range;

use bytes::Bytes;
use rawzip::{
    CompressionMethod, ErrorKind, ZipArchive, ZipArchiveEntryWayfinder, ZipFileHeaderRecord,
    ZipSliceArchive,
};

use super::{guard, inflate::Inflater};
use crate::{
    model::{Error, ErrorCode, Limit, Options, Result},
    source::{Budget, Coding, Leased, could_fill},
};

/// A file's header, and the end of an archive that has none.
pub(crate) const SIGNATURES: [&[u8]; 2] = [b"PK\x03\x04", b"PK\x05\x06"];
/// The most bytes that one byte of deflate data can give.
const DENSEST: usize = 1032;
/// The work of listing one entry, and of sorting it among the others.
const ENTRY_STEPS: u64 = 2000;
const NAME_BYTE_STEPS: u64 = 40;
/// How many bytes are summed between two looks at the deadline.
const STRIDE: usize = 1 << 20;

pub(crate) struct Zip {
    archive: ZipSliceArchive<Bytes>,
    inflater: Inflater,
}

/// A regular file, as the central directory lists it.
#[derive(Clone)]
pub(crate) struct Entry {
    /// In no stated code page.
    pub(crate) name: Bytes,
    pub(crate) size: u64,
    offset: u64,
    crc: u32,
    method: CompressionMethod,
    is_encrypted: bool,
    wayfinder: ZipArchiveEntryWayfinder,
}

fn refused(error: rawzip::Error) -> Error {
    match error.kind() {
        ErrorKind::MissingEndOfCentralDirectory => {
            Error::new(ErrorCode::Truncated, "the list of files that ends a ZIP archive", "none")
        }
        ErrorKind::Eof => {
            Error::new(ErrorCode::BadArchive, "a record inside the archive", "its end")
        }
        _ => Error::new(ErrorCode::BadArchive, "a valid record", error),
    }
}

fn guarded<T>(call: impl FnOnce() -> Result<T, rawzip::Error>) -> Result<T> {
    guard(ErrorCode::BadArchive, call)?.map_err(refused)
}

impl Zip {
    pub(crate) fn open(data: Bytes) -> Result<Self> {
        Ok(Self {
            archive: guarded(|| ZipArchive::from_slice(data))?,
            inflater: Inflater::default(),
        })
    }

    /// Hands over each regular file. Folders and links are passed over.
    pub(crate) fn list(
        &self,
        options: &Options,
        mut add: impl FnMut(Entry) -> Result<()>,
    ) -> Result<()> {
        let mut records = guarded(|| Ok(self.archive.entries()))?;
        let mut count = 0;
        while let Some(record) = guarded(|| records.next_entry())? {
            count += 1;
            options.limits.check(Limit::Frames, count)?;
            if let Some(entry) = guarded(|| Ok(self.entry(&record)))? {
                let steps = ENTRY_STEPS + NAME_BYTE_STEPS * entry.name.len() as u64;
                options.spend("the archive's list of files", steps)?;
                add(entry)?;
            }
        }
        Ok(())
    }

    fn entry(&self, record: &ZipFileHeaderRecord<'_>) -> Option<Entry> {
        // `is_dir` takes a last byte of 0x5C for a separator, but it may be half a letter.
        let name = record.file_path().as_bytes();
        (!name.ends_with(b"/") && !record.mode().is_symlink()).then(|| Entry {
            name: self.archive.get_ref().slice_ref(name),
            size: record.uncompressed_size_hint(),
            offset: record.local_header_offset(),
            crc: record.crc32(),
            method: record.compression_method(),
            is_encrypted: record.flags().is_encrypted(),
            wayfinder: record.wayfinder(),
        })
    }

    /// The first `most` bytes of an entry. A stored one is not copied.
    pub(crate) fn read(
        &mut self,
        entry: &Entry,
        most: u64,
        budget: &mut Budget,
        options: &Options,
    ) -> Result<Bytes> {
        self.content(entry, entry.size.min(most), budget, options)
            .map_err(|error| error.at(entry.offset))
    }

    fn content(
        &mut self,
        entry: &Entry,
        len: u64,
        budget: &mut Budget,
        options: &Options,
    ) -> Result<Bytes> {
        let unsupported =
            |expected, found| Error::new(ErrorCode::UnsupportedFeature, expected, found);
        if entry.is_encrypted {
            return Err(unsupported(
                "a ZIP archive with no password",
                "an encrypted ZIP".to_owned(),
            ));
        }
        let place = self.place(entry)?;
        let stored = self.archive.get_ref().slice(place.start as usize..place.end as usize);
        options.limits.check(Limit::Input, len)?;
        let content = match entry.method {
            CompressionMethod::STORE if stored.len() as u64 != entry.size => {
                return Err(wrong_size(entry, stored.len()));
            }
            CompressionMethod::STORE => {
                budget.read(place.start..place.start + len, Coding::Runs)?;
                stored.slice(..len as usize)
            }
            CompressionMethod::DEFLATE => {
                budget.inflate(len)?;
                budget.read(place, Coding::Deflate)?;
                self.inflate(entry, &stored, len, options)?
            }
            other => {
                let found = format!("compression method {other}");
                return Err(unsupported("a stored or deflated entry", found));
            }
        };
        if len == entry.size {
            check_crc(entry, &content, options)?;
        }
        Ok(content)
    }

    fn place(&self, entry: &Entry) -> Result<Range<u64>> {
        let (start, end) =
            guarded(|| Ok(self.archive.get_entry(entry.wayfinder)?.compressed_data_range()))?;
        Ok(start..end)
    }

    fn inflate(
        &mut self,
        entry: &Entry,
        mut src: &[u8],
        len: u64,
        options: &Options,
    ) -> Result<Bytes> {
        let len = usize::try_from(len).unwrap_or(usize::MAX);
        could_fill(src, DENSEST, len).map_err(|_| wrong_size(entry, "too little data for them"))?;
        let memory = options.lease("an inflated entry", len as u64)?;
        let (mut bytes, mut inflation) =
            (vec![0; len], self.inflater.start(false, options.meter()));
        let (mut made, mut surplus) = (0, 0);
        inflation.fill(&mut src, &mut bytes, &mut made)?;
        if made < len {
            return Err(wrong_size(entry, made));
        }
        if len as u64 == entry.size {
            inflation.fill(&mut src, &mut [0], &mut surplus)?;
        }
        if surplus > 0 {
            return Err(wrong_size(entry, "more"));
        }
        Ok(Leased::new(bytes, memory).into())
    }
}

fn wrong_size(entry: &Entry, found: impl ToString) -> Error {
    Error::new(ErrorCode::SizeMismatch, format!("{} bytes of content", entry.size), found)
}

fn check_crc(entry: &Entry, content: &[u8], options: &Options) -> Result<()> {
    let mut crc = crc32fast::Hasher::new();
    for piece in content.chunks(STRIDE) {
        options.spend("an entry's checksum", piece.len() as u64 / 4)?;
        crc.update(piece);
    }
    let [expected, found] = [entry.crc, crc.finalize()].map(|crc| format!("the CRC {crc:08x}"));
    if expected == found { Ok(()) } else { Err(Error::new(ErrorCode::BadArchive, expected, found)) }
}
