//! The list of formats: the one place outside its folder that names a format's view.

use crate::{
    format::{self, Buffering, Open, View},
    frames::FrameMachine,
    model::{Format, Options, Result},
    source::{Halt, Rope},
};

macro_rules! formats {
    (
        $(#[$meta:meta])*
        pub enum Asset {
            $($(#[$doc:meta])* $variant:ident($module:ident::$view:ident) = $($format:ident)|+,)*
        }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        pub enum Asset<'a> {
            $($(#[$doc])* $variant(format::$module::$view<'a>),)*
        }

        impl<'a> Asset<'a> {
            pub(super) fn open_as(format: Format, data: &'a [u8], options: &Options) -> Result<Self> {
                match format {
                    $($(Format::$format)|+ => Open::open_as(format, data, options).map(Self::$variant),)*
                }
            }

            #[inline]
            pub(crate) fn view(&self) -> &dyn View {
                match self {
                    $(Self::$variant(view) => view,)*
                }
            }
        }

        /// Reads as much of a stream as tells how many items it has.
        pub(crate) fn start(format: Format, input: &mut Rope, options: &Options) -> Result<Started, Halt> {
            match format {
                $($(Format::$format)|+ => format::$module::$view::start(format, input, options).map(Into::into),)*
            }
        }

        pub(super) fn signatures() -> impl Iterator<Item = (&'static [u8], Format)> {
            [$(format::$module::$view::SIGNATURES),*].into_iter().flatten().copied()
        }
    };
}

formats! {
    /// An opened file of any format, borrowed. Match on it for the format's own view.
    ///
    /// ```
    /// use spritenom::Asset;
    ///
    /// let bytes = std::fs::read("corpus/sff/robot.sff")?;
    /// let asset = Asset::open(&bytes)?;
    /// for image in asset.images() {
    ///     let image = image?;
    ///     assert_eq!(image.rgba().len() as u64, 4 * image.info().pixel_count());
    /// }
    /// if let Asset::Sff(sff) = &asset {
    ///     assert_eq!(sff.version().to_string(), "2.01");
    /// }
    /// # Ok::<(), spritenom::Error>(())
    /// ```
    pub enum Asset {
        /// An SFF file.
        Sff(sff::Sff) = Sff,
        /// An MSF file.
        Msf(msf::Msf) = Msf,
        /// An ASF file.
        Asf(asf::Asf) = Asf,
        /// An MPC or SHD file.
        Mpc(mpc::Mpc) = Mpc | Shd,
        /// A MIF file.
        Mif(mif::Mif) = Mif,
        /// A PKG file.
        Pkg(pkg::Pkg) = Pkg,
        /// An mpbin file.
        Mpbin(mpbin::Mpbin) = Mpbin,
        /// An h5animate or `.animate` file.
        Animation(h5animate::Animation) = H5animate | Animate,
        /// An AIR file.
        Air(air::Air) = Air,
        /// A DEF file, without the files that it names. [`Character`](crate::Character) opens those too.
        Def(def::Def) = Def,
    }
}

/// The kinds of state that a format's stream may have.
pub(crate) enum Started {
    Frames(Box<dyn FrameMachine>),
    Tracks(Box<format::mpbin::stream::Machine>),
    Buffering(Buffering),
}

impl From<Box<dyn FrameMachine>> for Started {
    fn from(machine: Box<dyn FrameMachine>) -> Self {
        Self::Frames(machine)
    }
}

impl From<format::mpbin::stream::Machine> for Started {
    fn from(machine: format::mpbin::stream::Machine) -> Self {
        Self::Tracks(Box::new(machine))
    }
}

impl From<Buffering> for Started {
    fn from(buffering: Buffering) -> Self {
        Self::Buffering(buffering)
    }
}
