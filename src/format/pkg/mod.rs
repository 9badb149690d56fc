//! PKG, the package format of QQ Games: named entries, each a zlib stream.
//!
//! ```
//! use spritenom::pkg::Pkg;
//!
//! let bytes = std::fs::read("corpus/pkg/bundle.pkg")?;
//! let pkg = Pkg::open(&bytes)?;
//! let entry = pkg.entries().find(|entry| entry.name().ends_with(".mif")).unwrap();
//! assert_eq!(entry.read()?.len() as u64, entry.size());
//! assert!(entry.open()?.asset().image_count() > 0);
//! # Ok::<(), spritenom::Error>(())
//! ```

mod entry;
mod grammar;
mod view;

pub use entry::Entry;
pub use view::Pkg;
