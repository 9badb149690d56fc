//! A stream's state once its format is known.

use crate::{
    asset::{self, Cursor, Event, Header, Ledger, SharedAsset, Started},
    format::{
        Buffering,
        mpbin::{self, Scan},
    },
    frames::{Decoder, FrameMachine, Next},
    model::{Format, Options, Result, Warnings},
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
    /// A file whose header has been read, and whose rest is of use only once it is whole.
    Awaiting(Format),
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
        let begin = |count, warnings: &Warnings| {
            let header = Header::new(format, count, options);
            let mut ledger = Ledger::new(header);
            ledger.warn(warnings.iter().copied());
            (header, ledger)
        };
        let (body, (header, ledger)) = match asset::start(format, input, options)? {
            Started::Frames(machine) => {
                let begun = begin(machine.count(), machine.warnings());
                (Self::Frames(machine), begun)
            }
            Started::Tracks(machine) => {
                let begun = begin(machine.count(), machine.warnings());
                (Self::Tracks(*machine, Scan::default()), begun)
            }
            Started::Buffering(Buffering { count: Some(count) }) => {
                (Self::Awaiting(format), begin(count, Warnings::NONE))
            }
            Started::Buffering(_) => {
                let shared = open_whole(format, input, options)?;
                let (header, mut ledger) = begin(shared.asset().header().count, Warnings::NONE);
                let cursor = Cursor::new(shared.asset(), &mut ledger);
                (Self::Buffered(shared, cursor), (header, ledger))
            }
        };
        Ok((body, header, ledger))
    }

    pub(super) fn advance(
        &mut self,
        input: &mut Rope,
        options: &Options,
        ledger: &mut Ledger,
    ) -> Result<Ready, Halt> {
        match self {
            _ if ledger.is_cut_short() => return Ok(Ready::End),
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
            Self::Awaiting(format) => {
                let shared = open_whole(*format, input, options)?;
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
            Self::Awaiting(_) | Self::Done => Ok(None),
        }
    }
}
