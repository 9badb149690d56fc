//! The stable names of everything that can go wrong.

use std::fmt;

/// The broad class of an [`Error`](crate::Error).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input breaks its format's rules.
    Malformed,
    /// The input ends too soon.
    Truncated,
    /// The input is of a kind that is not read, or the output format cannot hold the content.
    Unsupported,
    /// The input asks for more than the [`Limits`](crate::Limits) allow.
    Limit,
    /// Reading or writing failed.
    Io,
    /// The caller cancelled the work, or its deadline passed.
    Cancelled,
    /// The caller asked for something that does not exist or makes no sense.
    Usage,
}

impl ErrorKind {
    /// The kind's stable name, as it appears in JSON.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Malformed => "malformed",
            Self::Truncated => "truncated",
            Self::Unsupported => "unsupported",
            Self::Limit => "limit",
            Self::Io => "io",
            Self::Cancelled => "cancelled",
            Self::Usage => "usage",
        }
    }
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

macro_rules! error_codes {
    ($($variant:ident = $name:literal, $kind:ident, $summary:literal;)*) => {
        /// What went wrong, in a form that programs can match on.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum ErrorCode {
            $(#[doc = concat!("`", $name, "`: ", $summary, ".")] $variant,)*
        }

        impl ErrorCode {
            pub(super) const ALL: &'static [Self] = &[$(Self::$variant,)*];

            /// The code's stable name, as it appears in messages and JSON.
            pub const fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// The kind of errors with this code. An h5animate file that is cut short is the one
            /// exception: its error keeps the kind [`Truncated`](ErrorKind::Truncated).
            pub const fn kind(self) -> ErrorKind {
                match self { $(Self::$variant => ErrorKind::$kind,)* }
            }

            pub(crate) const fn summary(self) -> &'static str {
                match self { $(Self::$variant => $summary,)* }
            }
        }
    };
}

error_codes! {
    UnknownFormat = "unknown_format", Unsupported, "not a known format";
    FormatNotAllowed = "format_not_allowed", Unsupported, "this format is not allowed";
    UnsupportedVersion = "unsupported_version", Unsupported, "unsupported version";
    UnsupportedFeature = "unsupported_feature", Unsupported, "unsupported feature";
    Unrepresentable = "unrepresentable", Unsupported, "the output format cannot hold this";
    Truncated = "truncated", Truncated, "the file ends too soon";
    BadSignature = "bad_signature", Malformed, "wrong signature";
    BadField = "bad_field", Malformed, "a field has an impossible value";
    BadOffset = "bad_offset", Malformed, "an offset points to the wrong place";
    ShortData = "short_data", Malformed, "the data ends before the picture is full";
    BadPacket = "bad_packet", Malformed, "invalid packet";
    BadCompression = "bad_compression", Malformed, "invalid compressed data";
    BadPng = "bad_png", Malformed, "invalid PNG";
    SizeMismatch = "size_mismatch", Malformed, "sizes disagree";
    BadManifest = "bad_manifest", Malformed, "invalid manifest";
    VerifyFailed = "verify_failed", Malformed, "the output differs from its source";
    Strict = "strict", Malformed, "a warning in strict mode";
    InputLimit = "limit_input", Limit, "over the input limit";
    FramesLimit = "limit_frames", Limit, "over the frames limit";
    FramePixelsLimit = "limit_frame_pixels", Limit, "over the frame-pixels limit";
    TotalPixelsLimit = "limit_total_pixels", Limit, "over the total-pixels limit";
    InflatedLimit = "limit_inflated", Limit, "over the inflated limit";
    Io = "io", Io, "I/O error";
    Cancelled = "cancelled", Cancelled, "cancelled";
    DeadlinePassed = "deadline_passed", Cancelled, "the deadline has passed";
    NoSuchItem = "no_such_item", Usage, "no such item";
    BadArgument = "bad_argument", Usage, "invalid argument";
    H5aSignature = "H5A001", Malformed, "wrong signature";
    H5aVersion = "H5A002", Unsupported, "unsupported version";
    H5aHeader = "H5A003", Malformed, "corrupt header";
    H5aImageData = "H5A004", Malformed, "invalid image data";
    H5aMetadata = "H5A005", Malformed, "invalid metadata";
    H5aConversion = "H5A006", Unsupported, "conversion failed";
    H5aWebp = "H5A007", Malformed, "invalid WebP";
    H5aValidation = "H5A008", Malformed, "a value is out of range";
    // New codes go last, so that the others keep their numbers.
    MemoryLimit = "limit_memory", Limit, "over the memory limit";
    WorkLimit = "limit_work", Limit, "over the work limit";
    BadArchive = "bad_archive", Malformed, "invalid ZIP archive";
    NoCharacter = "no_character", Unsupported, "no character";
    MissingFile = "missing_file", Malformed, "a file of the character is missing";
    BadPath = "bad_path", Malformed, "a path leads outside the character's files";
}

impl fmt::Display for ErrorCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
