//! One pass over everything in an opened file.

use super::{Event, Header, Ledger, Summary, entries::EntryChecker};
use crate::{
    asset::Asset,
    format::mpbin::Scan,
    frames::Decoder,
    model::{Error, Result, Warning, WarningCode},
};

impl Asset<'_> {
    pub(crate) fn header(&self) -> Header {
        Header::new(self.format(), self.view().item_count(), self.options())
    }

    /// Decodes everything, and hands `handle` the [`Event`]s that a [`Stream`](crate::Stream) of
    /// the file would give.
    ///
    /// ```
    /// use spritenom::{Asset, Decoder, Event};
    ///
    /// let bytes = std::fs::read("corpus/mif/flame.mif")?;
    /// let mut rgba_len = 0;
    /// let summary = Asset::open(&bytes)?.visit(&mut Decoder::new(), |event| {
    ///     if let Event::Frame(frame) = event {
    ///         rgba_len += frame.into_rgba().len() as u64;
    ///     }
    ///     Ok::<(), spritenom::Error>(())
    /// })?;
    /// assert_eq!(rgba_len, 4 * summary.pixels);
    /// # Ok::<(), spritenom::Error>(())
    /// ```
    ///
    /// `handle` may fail with any error that ours converts to, so the compiler has to be told
    /// which: end it with `Ok::<(), spritenom::Error>(())` as above, or give it a return type, as
    /// in `|event| -> std::io::Result<()> { … }`.
    ///
    /// # Errors
    /// The error of `handle`, or of the first frame, track or entry that is invalid.
    pub fn visit<E: From<Error>>(
        &self,
        decoder: &mut Decoder,
        mut handle: impl FnMut(Event<'_>) -> Result<(), E>,
    ) -> Result<Summary, E> {
        let (mut ledger, count) = (Ledger::new(self.header()), self.header().count);
        let mut cursor = Cursor::new(self, &mut ledger);
        handle(Event::Header(self.header()))?;
        loop {
            while let Some(warning) = ledger.next_warning() {
                handle(warning)?;
            }
            if cursor.is_done(self) || ledger.is_cut_short() {
                break;
            }
            cursor.next(self, decoder, &mut ledger)?.map(&mut handle).transpose()?;
            self.options().report(cursor.item, count);
        }
        let summary = ledger.verdict()?;
        handle(Event::Finished(summary.clone()))?;
        Ok(summary)
    }

    /// Decodes everything, and stops at the first fault.
    ///
    /// # Errors
    /// The error of the first frame, track or entry that is invalid.
    pub fn check(&self, decoder: &mut Decoder) -> Result<Summary> {
        if self.has_independent_pictures() && self.options().thread_count() > 1 {
            return self.check_on_threads(decoder);
        }
        self.visit(
            decoder,
            |event| if let Event::Damaged(error) = event { Err(error) } else { Ok(()) },
        )
    }
}

/// A place in an opened file. It borrows nothing, so a stream can keep it beside the file.
pub(crate) struct Cursor {
    owes_timeline: bool,
    /// A warning about the end of the file, which a stream can only find there.
    pub(super) owed_warning: Option<Warning>,
    item: usize,
    part: usize,
    scan: Scan,
    entries: EntryChecker,
}

impl Cursor {
    pub(crate) fn new(asset: &Asset<'_>, ledger: &mut Ledger) -> Self {
        let warnings = asset.warnings().as_slice().iter().copied();
        let is_at_end = |warning: &Warning| warning.code() == WarningCode::SurplusBytes;
        ledger.warn(warnings.clone().filter(|warning| !is_at_end(warning)));
        ledger.count_omitted(asset.warnings());
        Self {
            owes_timeline: asset.timeline().is_some(),
            owed_warning: { warnings }.find(is_at_end),
            item: 0,
            part: 0,
            scan: Scan::default(),
            entries: EntryChecker::default(),
        }
    }

    pub(crate) fn is_done(&self, asset: &Asset<'_>) -> bool {
        !self.owes_timeline && self.owed_warning.is_none() && self.item == asset.header().count
    }

    /// Takes one step, which may add to the ledger and give no event of its own.
    pub(crate) fn next<'a>(
        &mut self,
        asset: &'a Asset<'_>,
        decoder: &'a mut Decoder,
        ledger: &mut Ledger,
    ) -> Result<Option<Event<'a>>> {
        asset.options().check_cancelled()?;
        if std::mem::take(&mut self.owes_timeline) {
            return Ok(asset.timeline().map(Event::Timeline));
        }
        let index = self.item;
        if index == asset.header().count {
            ledger.warn(self.owed_warning.take());
            return Ok(None);
        }
        if let Asset::Mpbin(mpbin) = asset {
            let part = mpbin.track(index).map(|track| track.part(self.part));
            (self.item, self.part) = if part.is_none_or(|part| part.is_last()) {
                (index + 1, 0)
            } else {
                (index, self.part + 1)
            };
            return part
                .map(|part| ledger.track(part, &mut self.scan, asset.options()))
                .transpose();
        }
        self.item += 1;
        match asset {
            _ if asset.view().is_alias(index) => {
                Ok(asset.image_info(index).map(|info| ledger.link(info)))
            }
            Asset::Air(air) => Ok(air.action(index).map(Event::Action)),
            Asset::Pkg(pkg) => {
                let checked = |entry| {
                    self.entries
                        .check(entry, decoder)
                        .map(|warnings| (Event::Entry(entry), 0, warnings))
                };
                pkg.entry(index).map(checked).map(|entry| ledger.item(entry)).transpose()
            }
            _ => ledger.frame(asset.decode(index, decoder)).map(Some),
        }
    }
}
