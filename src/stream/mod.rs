//! The push decoder.

mod adapters;
mod body;

use std::fmt;

use bytes::Bytes;

use self::body::{Body, Ready};
use crate::{
    asset::{Event, Ledger, detect_from},
    format::h5animate::text::PROBE_LEN,
    frames::Decoder,
    model::{Error, Format, Limit, Options, Result},
    source::{Halt, Rope, Source},
};

/// A decoder for a file of any format that arrives in chunks. It does no I/O of its own.
///
/// [`push`](Self::push) a chunk, take [`next_event`](Self::next_event) until it gives `None`, and
/// repeat; call [`end`](Self::end) after the last chunk. Any chunking gives the events and the
/// verdict of [`Asset::visit`](crate::Asset::visit) on the whole file. An error comes at the first
/// bytes that decide it, and is final.
///
/// ```
/// use spritenom::{Event, Limits, Options, Stream};
///
/// let upload = std::fs::read("corpus/mif/flame.mif")?;
/// let mut stream = Stream::new(&Options::new().limits(Limits::upload()));
/// let mut chunks = upload.chunks(100);
/// while !stream.is_finished() {
///     match chunks.next() {
///         Some(chunk) => stream.push(chunk.to_vec()),
///         None => stream.end(),
///     }
///     while let Some(event) = stream.next_event()? {
///         if let Event::Frame(frame) = event {
///             println!("{:?}", frame.info());
///         }
///     }
/// }
/// # Ok::<(), spritenom::Error>(())
/// ```
pub struct Stream {
    options: Options,
    input: Rope,
    decoder: Decoder,
    state: State,
    /// Every later call gives this error again.
    failure: Option<Error>,
}

enum State {
    Detecting,
    Starting(Format),
    Reading(Format, Box<(Body, Ledger)>),
    Finished(Format),
}

impl Stream {
    /// A stream for one file.
    pub fn new(options: &Options) -> Self {
        Self::with_decoder(options, Decoder::new())
    }

    /// A stream that reuses the buffers of an earlier one.
    pub fn with_decoder(options: &Options, decoder: Decoder) -> Self {
        let options = options.for_file(0);
        Self {
            input: Rope::new(&options),
            options,
            decoder,
            state: State::Detecting,
            failure: None,
        }
    }

    /// Takes back the buffers.
    pub fn into_decoder(self) -> Decoder {
        self.decoder
    }

    /// Says how long the file will be, as a `Content-Length` does, so that one over the input
    /// limit is refused before any of it is read. The length is not otherwise trusted.
    pub fn expect_len(&mut self, len: u64) {
        if let Err(error) = self.options.limits.check(Limit::Input, len) {
            self.fail(error);
        }
    }

    /// Adds the next bytes of the file. A payload that lies within one chunk is not copied.
    /// Chunks after [`end`](Self::end) or an error are ignored.
    pub fn push(&mut self, chunk: impl Into<Bytes>) {
        let chunk = chunk.into();
        if !self.input.has_ended() {
            self.expect_len(self.input.received() + chunk.len() as u64);
        }
        if !self.input.has_ended() {
            self.input.push(chunk);
        }
    }

    /// Says that the file has no more bytes.
    pub fn end(&mut self) {
        self.input.end();
    }

    /// The format, once the first bytes have shown it.
    pub fn format(&self) -> Option<Format> {
        match self.state {
            State::Starting(format) | State::Reading(format, _) | State::Finished(format) => {
                Some(format)
            }
            State::Detecting => None,
        }
    }

    /// Whether [`Event::Finished`] has been given.
    pub fn is_finished(&self) -> bool {
        matches!(self.state, State::Finished(_))
    }

    fn fail(&mut self, error: Error) -> Error {
        self.input = Rope::default();
        self.input.end();
        self.failure.get_or_insert(error).clone()
    }

    /// The next event, or `None` if that needs more input or the stream is finished.
    ///
    /// # Errors
    /// If the file is refused, or the options' deadline or cancel flag says to stop.
    pub fn next_event(&mut self) -> Result<Option<Event<'_>>> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        let ready = match self.advance() {
            Ok(ready) => ready,
            Err(Halt::Pending) => return Ok(None),
            Err(Halt::Failed(error)) => {
                let error = self.format().into_iter().fold(error, Error::in_format);
                return Err(self.fail(error));
            }
        };
        match (ready, &mut self.state) {
            (Ready::Event(event), _) => Ok(Some(event)),
            (Ready::Item, State::Reading(_, reading)) => {
                let (body, ledger) = &mut **reading;
                body.item(&self.options, &mut self.decoder, ledger)
                    .inspect_err(|error| self.failure = Some(error.clone()))
            }
            _ => Ok(None),
        }
    }

    /// Moves on until there is something to hand out.
    fn advance(&mut self) -> Result<Ready, Halt> {
        loop {
            if self.is_finished() {
                return Err(Halt::Pending);
            }
            self.options.check_cancelled()?;
            if let State::Reading(_, reading) = &mut self.state
                && let Some(warning) = reading.1.next_warning()
            {
                return Ok(Ready::Event(warning));
            }
            if self.input.is_waiting() {
                return Err(Halt::Pending);
            }
            match &mut self.state {
                State::Detecting => self.state = State::Starting(self.detect()?),
                &mut State::Starting(format) => {
                    self.options.check_allowed(format)?;
                    let (body, header, ledger) =
                        Body::start(format, &mut self.input, &self.options)?;
                    self.state = State::Reading(format, Box::new((body, ledger)));
                    return Ok(Ready::Event(Event::Header(header)));
                }
                State::Reading(format, reading) => {
                    match reading.0.advance(&mut self.input, &self.options, &mut reading.1)? {
                        Ready::Again => {}
                        Ready::End => {
                            let summary = reading.1.verdict()?;
                            // What follows means nothing, but still counts against the input limit.
                            self.input.release(u64::MAX);
                            self.input.reaches(u64::MAX)?;
                            self.state = State::Finished(*format);
                            return Ok(Ready::Event(Event::Finished(summary)));
                        }
                        ready => return Ok(ready),
                    }
                }
                State::Finished(_) => {}
            }
        }
    }

    fn detect(&mut self) -> Result<Format, Halt> {
        let len = self.input.received().min(PROBE_LEN as u64);
        let start = self.input.window(0, len)?;
        match detect_from(&start, self.input.has_ended(), &self.options)? {
            Some(format) => Ok(format),
            None => {
                // Signatures are tried at every byte; longer probes cost more, and are spaced out.
                self.input.reaches(len + 1 + len / 32 * 8)?;
                Err(Halt::Pending)
            }
        }
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("format", &self.format())
            .field("received", &self.input.received())
            .finish_non_exhaustive()
    }
}
