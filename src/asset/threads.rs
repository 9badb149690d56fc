//! Decoding many pictures of one file on several threads.

use super::{Asset, Cursor, Ledger, Summary};
use crate::{
    frames::Decoder,
    model::{Options, Result},
};

impl Asset<'_> {
    /// Whether a picture costs the same whichever was decoded before it.
    pub(crate) fn has_independent_pictures(&self) -> bool {
        match self {
            Self::Sff(_) | Self::Asf(_) | Self::Mpc(_) => true,
            Self::Msf(msf) => !msf.is_compressed(),
            _ => false,
        }
    }

    /// `job`, with no more threads than this file's pictures can use.
    pub(crate) fn decoding_options(&self, job: &Options) -> Options {
        if self.has_independent_pictures() { job.clone() } else { job.on_one_thread() }
    }

    pub(crate) fn pixel_count(&self, index: usize) -> u64 {
        self.image_info(index).map_or(0, |info| info.pixel_count())
    }

    /// What [`check`](Self::check) gives, for a file of pictures only.
    pub(super) fn check_on_threads(&self, decoder: &mut Decoder) -> Result<Summary> {
        let (mut ledger, kernels) = (Ledger::new(self.header()), decoder.workspace.kernels);
        let cursor = Cursor::new(self, &mut ledger);
        self.decoding_options(self.options()).in_order(
            (self.image_count(), |index| self.pixel_count(index)),
            (decoder, || Decoder::with_kernels(kernels)),
            |decoder, index| match self.view().is_alias(index) {
                true => Ok(None),
                false => self.decode(index, decoder).map(|frame| Some(frame.warnings())),
            },
            |index, warnings| {
                ledger.count(self.pixel_count(index), warnings?.into_iter().flatten());
                Ok(())
            },
        )?;
        ledger.warn(cursor.owed_warning);
        ledger.verdict()
    }
}
