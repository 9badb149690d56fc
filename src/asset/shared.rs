//! An opened file that owns its bytes.

use std::{fmt, fs::File, io::Read, path::Path, sync::Arc};

use bytes::Bytes;

use crate::{
    asset::Asset,
    format::pkg::Entry,
    model::{Error, Limit, Options, Result},
    source::Leased,
};

/// The most that is read between two looks at the deadline.
const READ_STEP: u64 = 8 << 20;

self_cell::self_cell!(
    struct Opened {
        owner: Bytes,
        #[covariant]
        dependent: Asset,
    }
);

/// An [`Asset`] together with its bytes: `Send + Sync + 'static`, and cheap to clone.
///
/// ```
/// use spritenom::{Options, SharedAsset};
///
/// let shared = SharedAsset::read("corpus/msf/coin.msf", &Options::new())?;
/// let for_worker = shared.clone();
/// let count = std::thread::spawn(move || for_worker.asset().images().count()).join().unwrap();
/// assert_eq!(count, shared.asset().image_count());
/// # Ok::<(), spritenom::Error>(())
/// ```
#[derive(Clone)]
pub struct SharedAsset(Arc<Opened>);

impl SharedAsset {
    /// Opens bytes with the default options, without copying them.
    ///
    /// # Errors
    /// As [`Asset::open`].
    pub fn open(data: impl Into<Bytes>) -> Result<Self> {
        Self::open_with(data, &Options::new())
    }

    /// Opens bytes, without copying them.
    ///
    /// # Errors
    /// As [`Asset::open_with`].
    pub fn open_with(data: impl Into<Bytes>, options: &Options) -> Result<Self> {
        Ok(Self(Arc::new(Opened::try_new(data.into(), |data| Asset::open_with(data, options))?)))
    }

    /// Reads a file into memory, but never more than the input limit, and opens it.
    ///
    /// # Errors
    /// As [`Asset::open_with`], or if reading fails.
    pub fn read(path: impl AsRef<Path>, options: &Options) -> Result<Self> {
        let read = || {
            let file = File::open(&path)?;
            let len = file.metadata()?.len();
            options.limits.check(Limit::Input, len)?;
            let (mut data, mut file) = (
                Vec::with_capacity(len as usize),
                file.take(options.limits.get(Limit::Input).saturating_add(1)),
            );
            while file.by_ref().take(READ_STEP).read_to_end(&mut data)? > 0 {
                options.check_cancelled()?;
            }
            Ok(data)
        };
        let data = read().map_err(|error: Error| error.on_path(&path))?;
        Self::open_with(data, &options.clone().file_name(path))
    }

    /// Maps a file and opens it, so that only the pages in use are read.
    ///
    /// # Safety
    /// Nothing may change or truncate the file while this asset or a clone of it lives. Touching
    /// a page that was truncated away kills the process. For a file that others can write to, use
    /// [`read`](Self::read).
    ///
    /// # Errors
    /// As [`Asset::open_with`], or if the file cannot be mapped.
    #[allow(unsafe_code)]
    pub unsafe fn map(path: impl AsRef<Path>, options: &Options) -> Result<Self> {
        let failed = |error| Error::from(error).on_path(&path);
        let file = File::open(&path).map_err(failed)?;
        // SAFETY: the caller promises that the file stays as it is.
        let map = unsafe { memmap2::Mmap::map(&file) }.map_err(failed)?;
        Self::open_with(Bytes::from_owner(map), &options.clone().file_name(path))
    }

    /// The opened file.
    pub fn asset(&self) -> &Asset<'_> {
        self.0.borrow_dependent()
    }

    /// The file's bytes.
    pub fn bytes(&self) -> &Bytes {
        self.0.borrow_owner()
    }
}

impl fmt::Debug for SharedAsset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SharedAsset").field(self.asset()).finish()
    }
}

impl Entry<'_> {
    /// Inflates the content and opens it, with the package's options.
    ///
    /// # Errors
    /// As [`read`](Self::read) and [`Asset::open_with`].
    pub fn open(&self) -> Result<SharedAsset> {
        self.options.limits.check(Limit::Input, self.size())?;
        // It counts as the package's memory for as long as it is open.
        let mut options = self.options.clone().file_name(&*self.name());
        options.format = None;
        let (content, lease) = self.read_leased()?;
        SharedAsset::open_with(Leased::new(content, lease), &options)
    }
}
