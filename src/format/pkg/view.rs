//! An opened package.

use std::fmt;

use super::{
    Entry,
    grammar::{Header, NameCoding, Record},
};
use crate::{
    format::view::{Buffering, Open, View},
    model::{Format, Options, PRINTED, Result, WarningCode, Warnings, growing},
    source::{
        Budget, Coding, Halt, Rope, Source, Whole,
        grammar::{At, Parsed, parse},
    },
};

/// A byte of a name is decoded on opening, and again on checking its entry.
const NAME_WORK: u64 = 8;

/// A PKG file, borrowed.
#[derive(Clone)]
pub struct Pkg<'a> {
    data: Whole<'a>,
    options: Options,
    records: Vec<Record<'a>>,
    warnings: Warnings,
}

fn read_header<S: Source>(source: &mut S, options: &Options) -> Result<Header, S::Halt> {
    let header = source.record("a PKG header", 0, Header::grammar)?;
    options.limits.check_count(header.entry_count, At::<Header>::entry_count)?;
    Ok(header)
}

impl Record<'_> {
    pub(super) fn range(&self) -> std::ops::Range<u64> {
        self.offset.into()..u64::from(self.offset) + u64::from(self.packed)
    }

    fn points_at_zlib(&self, mut data: Whole<'_>) -> bool {
        matches!(data.range(self.range()), Ok(Some(&[method, flags, ..])) if method & 15 == 8 && u16::from_be_bytes([method, flags]) % 31 == 0)
    }
}

/// A one-letter UTF-16 name also reads as GBK, one byte off. Where both readings parse, the one
/// that points at zlib data is right.
fn either_record<'a>(data: Whole<'_>, input: &'a [u8]) -> Parsed<'a, Record<'a>> {
    match (Record::grammar(NameCoding::Gbk, input), Record::grammar(NameCoding::Utf16, input)) {
        (Ok(gbk), Ok(utf16)) if !gbk.1.points_at_zlib(data) && utf16.1.points_at_zlib(data) => {
            Ok(utf16)
        }
        (Ok(gbk), _) => Ok(gbk),
        (Err(_), utf16) => utf16,
    }
}

impl<'a> Pkg<'a> {
    /// Opens a package with the default options.
    ///
    /// # Errors
    /// If the header or the index is invalid, or over the limits.
    pub fn open(data: &'a [u8]) -> Result<Self> {
        Self::open_with(data, &Options::new())
    }

    /// Opens a package.
    ///
    /// # Errors
    /// As [`open`](Self::open).
    pub fn open_with(data: &'a [u8], options: &Options) -> Result<Self> {
        options.admit(Format::Pkg, data, |options| {
            let mut data = Whole(data);
            let header = read_header(&mut data, options)?;
            let mut pkg = Self {
                data,
                options: options.clone(),
                records: Vec::new(),
                warnings: Warnings::default(),
            };
            let (mut budget, mut at) = (Budget::new(options), u64::from(header.index));
            for index in 0..header.entry_count as usize {
                at = pkg
                    .add_record(at, &mut budget)
                    .map_err(|error| error.in_frame(index).at(at))?;
            }
            let longest = pkg.records.iter().map(|record| record.name.len() as u64).max();
            options.keep("a name", PRINTED * longest.unwrap_or(0))?;
            pkg.warnings.deny_if(options.strict)?;
            Ok(pkg)
        })
    }

    /// Reads the record at `at`, and gives the offset of the next.
    fn add_record(&mut self, at: u64, budget: &mut Budget) -> Result<u64> {
        let input = self.data.clipped(at..u64::MAX);
        let (rest, record) = parse("an index record", input, at, |input| {
            either_record(self.data, input).map(|parsed| (parsed.0, parsed))
        })?;
        self.options.spend("the index", NAME_WORK * record.name.len() as u64)?;
        self.options.keep("the index", growing(1, size_of::<Record<'_>>()))?;
        let _name = self.options.lease("a name", growing(record.name.len() as u64, 1))?;
        budget.inflate(record.size.into())?;
        if self.data.reaches(record.range().end)? {
            budget.read(record.range(), Coding::Deflate)?;
        }
        if !record.decode_name().1 {
            self.warnings.add(WarningCode::InvalidName, Some(self.records.len()));
        }
        self.records.push(record);
        Ok(at + (input.len() - rest.len()) as u64)
    }

    /// What is odd about the index.
    pub fn warnings(&self) -> &Warnings {
        &self.warnings
    }

    /// How many entries there are.
    pub fn entry_count(&self) -> usize {
        self.records.len()
    }

    /// An entry by its position in the index.
    pub fn entry(&self, index: usize) -> Option<Entry<'_>> {
        let record = *self.records.get(index)?;
        Some(Entry {
            index,
            record,
            packed: { self.data }.range(record.range()).ok()?,
            options: &self.options,
        })
    }

    /// Every entry, in index order.
    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        (0..self.entry_count()).filter_map(|index| self.entry(index))
    }

    /// The first entry with exactly this name.
    pub fn find(&self, name: &str) -> Option<Entry<'_>> {
        self.entries().find(|entry| entry.name() == name)
    }
}

impl View for Pkg<'_> {
    fn format(&self) -> Format {
        Format::Pkg
    }

    fn options(&self) -> &Options {
        &self.options
    }

    fn warnings(&self) -> &Warnings {
        self.warnings()
    }

    fn item_count(&self) -> usize {
        self.entry_count()
    }
}

impl<'a> Open<'a> for Pkg<'a> {
    const SIGNATURES: &'static [(&'static [u8], Format)] =
        &[(super::grammar::SIGNATURE, Format::Pkg)];
    type Machine = Buffering;

    fn open_as(_: Format, data: &'a [u8], options: &Options) -> Result<Self> {
        Self::open_with(data, options)
    }

    fn start(_: Format, input: &mut Rope, options: &Options) -> Result<Self::Machine, Halt> {
        // The index comes last.
        Ok(Buffering { count: Some(read_header(input, options)?.entry_count as usize) })
    }
}

impl fmt::Debug for Pkg<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pkg").field("entries", &self.entry_count()).finish_non_exhaustive()
    }
}
