//! A stream's state once its format is known.

use crate::{
    asset::{Cursor, Event, Header, Ledger, SharedAsset},
    format::{
        asf, h5animate, mif,
        mpbin::{self, Scan},
        mpc, msf, pkg, sff,
    },
    frames::{Decoder, FrameMachine, Next},
    model::{Format, Options, Result},
    source::{Halt, Rope},
};

pub(super) enum Ready {
    /// An event that borrows nothing.
    Event(Event<'static>),
    /// [`Body::item`] has one that does.
    Item,
    /// The state has moved on, with nothing to hand out.
    Again,
    End,
}

pub(super) enum Body {
    Frames(Box<dyn FrameMachine>),
    Tracks(mpbin::stream::Machine, Scan),
    /// A package, whose index comes last.
    AwaitingIndex,
    /// A file that could only be opened once it was whole.
    Buffered(SharedAsset, Cursor),
    Done,
}

fn open_whole(format: Format, input: &mut Rope, options: &Options) -> Result<SharedAsset, Halt> {
    Ok(SharedAsset::open_with(input.take_all()?, &options.clone().format(format))?)
}

impl Body {
    pub(super) fn start(
        format: Format,
        input: &mut Rope,
        options: &Options,
    ) -> Result<(Self, Header, Ledger), Halt> {
        let begin = |count| (Header { format, count }, Ledger::new(Header { format, count }));
        let machine = match format {
            Format::Sff => sff::stream::start(input, options)?,
            Format::Msf => msf::stream::start(input, options)?,
            Format::Asf => asf::stream::start(input, options)?,
            Format::Mpc | Format::Shd => mpc::stream::start(input, format, options)?,
            Format::Mif => mif::stream::start(input, options)?,
            Format::Mpbin => {
                let machine = mpbin::stream::Machine::start(input, options)?;
                let (header, mut ledger) = begin(machine.count());
                ledger.warn(machine.warnings().as_slice().iter().copied());
                return Ok((Self::Tracks(machine, Scan::default()), header, ledger));
            }
            Format::Pkg => {
                let (header, ledger) = begin(pkg::check_header(input, options)?);
                return Ok((Self::AwaitingIndex, header, ledger));
            }
            Format::H5animate | Format::Animate => {
                if format == Format::H5animate {
                    h5animate::check_header(input, options)?;
                }
                let shared = open_whole(format, input, options)?;
                let (header, mut ledger) = begin(shared.asset().image_count());
                let cursor = Cursor::new(shared.asset(), &mut ledger);
                return Ok((Self::Buffered(shared, cursor), header, ledger));
            }
        };
        let (header, mut ledger) = begin(machine.count());
        ledger.warn(machine.warnings().as_slice().iter().copied());
        Ok((Self::Frames(machine), header, ledger))
    }

    pub(super) fn advance(
        &mut self,
        input: &mut Rope,
        options: &Options,
        ledger: &mut Ledger,
    ) -> Result<Ready, Halt> {
        match self {
            Self::Frames(machine) => match machine.advance(input)? {
                Next::Frame => return Ok(Ready::Item),
                Next::Link(info) => return Ok(Ready::Event(ledger.link(info))),
                Next::End => *self = Self::Done,
            },
            Self::Tracks(machine, _) => {
                let reported = machine.warnings().as_slice().len();
                if machine.advance(input)? {
                    return Ok(Ready::Item);
                }
                ledger.warn(machine.warnings().as_slice().iter().skip(reported).copied());
                *self = Self::Done;
            }
            Self::AwaitingIndex => {
                let shared = open_whole(Format::Pkg, input, options)?;
                let cursor = Cursor::new(shared.asset(), ledger);
                *self = Self::Buffered(shared, cursor);
            }
            Self::Buffered(shared, cursor) if cursor.is_done(shared.asset()) => *self = Self::Done,
            Self::Buffered(..) => return Ok(Ready::Item),
            Self::Done => return Ok(Ready::End),
        }
        Ok(Ready::Again)
    }

    /// Decodes what [`advance`](Self::advance) made ready.
    pub(super) fn item<'a>(
        &'a mut self,
        options: &Options,
        decoder: &'a mut Decoder,
        ledger: &mut Ledger,
    ) -> Result<Option<Event<'a>>> {
        match self {
            Self::Frames(machine) => {
                machine.decode(decoder).map(|frame| ledger.frame(frame)).transpose()
            }
            Self::Tracks(machine, scan) => {
                machine.part().map(|part| ledger.track(part, scan, options)).transpose()
            }
            Self::Buffered(shared, cursor) => cursor.next(shared.asset(), decoder, ledger),
            Self::AwaitingIndex | Self::Done => Ok(None),
        }
    }
}
