//! Every file of a ZIP, for a host that shows more of an archive than its characters.

use std::fmt;

use bytes::Bytes;

use super::listing::Listing;
use crate::{
    model::{Error, Limit, Options, Result},
    nested::zip::Zip,
    source::Budget,
};

/// For `src/web` alone.
#[doc(hidden)]
pub struct HostZip {
    zip: Zip,
    listing: Listing,
    budget: Budget,
    options: Options,
}

impl HostZip {
    /// Lists the files.
    ///
    /// # Errors
    /// If it is no valid archive, or is over a limit.
    pub fn open(data: Bytes, options: &Options) -> Result<Self> {
        options.limits.check(Limit::Input, data.len() as u64)?;
        let options = options.for_bundle(data.len() as u64);
        let zip = Zip::open(data)?;
        let listing = Listing::new(&zip, &options)?;
        Ok(Self { zip, listing, budget: Budget::new(&options), options })
    }

    /// Each file's path and size.
    pub fn files(&self) -> impl Iterator<Item = (String, u64)> {
        let files = self.listing.files.iter().enumerate();
        files.map(|(at, file)| (self.listing.shown(at), file.entry.size))
    }

    /// The content of the file at a position in [`files`](Self::files).
    ///
    /// # Errors
    /// If there is none, or it is invalid or over a limit.
    pub fn read(&mut self, at: usize) -> Result<Bytes> {
        Error::check_index("an entry", at, self.listing.files.len())?;
        self.zip
            .read(&self.listing.files[at].entry, u64::MAX, &mut self.budget, &self.options)
            .map_err(|error| error.in_file(&self.listing.shown(at)))
    }
}

impl fmt::Debug for HostZip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("HostZip").field("files", &self.listing.files.len()).finish_non_exhaustive()
    }
}
