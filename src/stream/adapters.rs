//! Feeding a [`Stream`] from a reader or an async stream.

use std::io::{ErrorKind, Read};

use bytes::BytesMut;

use crate::{
    asset::{Event, Summary},
    model::{Error, ErrorCode, Result},
    stream::Stream,
};

const READ_LEN: usize = 128 << 10;
/// A buffer with less room than this is left to the chunks that were cut from it.
const LEAST_ROOM: usize = 4 << 10;

impl Stream {
    /// Hands out the events that are ready. Gives the summary once there is one.
    fn drain<E: From<Error>>(
        &mut self,
        handle: &mut impl FnMut(Event<'_>) -> Result<(), E>,
    ) -> Result<Option<Summary>, E> {
        if self.is_finished() {
            return Err(Error::new(
                ErrorCode::BadArgument,
                "a stream with more to read",
                "a finished one",
            )
            .into());
        }
        let mut summary = None;
        while let Some(event) = self.next_event()? {
            if let Event::Finished(finished) = &event {
                summary = Some(finished.clone());
            }
            handle(event)?;
        }
        Ok(summary)
    }

    /// Reads a file from `reader`, and hands every event to `handle`. It reads no further once
    /// the file is refused.
    ///
    /// ```
    /// use spritenom::{Event, Options, Stream};
    ///
    /// let file = std::fs::File::open("corpus/asf/coin.asf")?;
    /// let mut frames = 0;
    /// let summary = Stream::new(&Options::new()).read_from(file, |event| {
    ///     frames += usize::from(matches!(event, Event::Frame(_)));
    ///     Ok::<(), spritenom::Error>(())
    /// })?;
    /// assert_eq!(frames, summary.count);
    /// # Ok::<(), spritenom::Error>(())
    /// ```
    ///
    /// `handle` may fail with any error that ours converts to. If it never fails, nothing says
    /// which, so write its result as `Ok::<(), spritenom::Error>(())`.
    ///
    /// # Errors
    /// The error of `handle`, of `reader`, or of [`next_event`](Self::next_event).
    pub fn read_from<E: From<Error>>(
        &mut self,
        mut reader: impl Read,
        mut handle: impl FnMut(Event<'_>) -> Result<(), E>,
    ) -> Result<Summary, E> {
        let mut room = BytesMut::new();
        loop {
            if let Some(summary) = self.drain(&mut handle)? {
                return Ok(summary);
            }
            if room.len() < LEAST_ROOM {
                room = BytesMut::zeroed(READ_LEN);
            }
            match reader.read(&mut room) {
                Ok(0) => self.end(),
                Ok(len) => self.push(room.split_to(len)),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(Error::from(error).into()),
            }
        }
    }

    /// As [`read_from`](Self::read_from), from an async stream of chunks, on any runtime.
    ///
    /// Frames are decoded on the polling thread. A server that takes large files should rather
    /// call [`push`](Self::push) and [`next_event`](Self::next_event) on a blocking pool.
    ///
    /// ```
    /// # tokio::runtime::Builder::new_current_thread().build()?.block_on(async {
    /// use spritenom::{Bytes, Options, Stream};
    ///
    /// let upload = Bytes::from(std::fs::read("corpus/msf/coin.msf")?);
    /// let body = futures_util::stream::iter([Ok::<_, std::io::Error>(upload)]);
    /// let mut stream = Stream::new(&Options::new());
    /// let summary = stream.read_from_async(body, |_| Ok::<(), spritenom::Error>(())).await?;
    /// assert!(summary.count > 0);
    /// # Ok::<(), spritenom::Error>(()) })?;
    /// # Ok::<(), spritenom::Error>(())
    /// ```
    ///
    /// # Errors
    /// The error of `handle` or of [`next_event`](Self::next_event), or that of `chunks` as an
    /// I/O error.
    #[cfg(feature = "async")]
    pub async fn read_from_async<
        E: From<Error>,
        C: Into<Box<dyn std::error::Error + Send + Sync>>,
    >(
        &mut self,
        chunks: impl futures_core::Stream<Item = Result<bytes::Bytes, C>>,
        mut handle: impl FnMut(Event<'_>) -> Result<(), E>,
    ) -> Result<Summary, E> {
        let mut chunks = std::pin::pin!(chunks);
        loop {
            if let Some(summary) = self.drain(&mut handle)? {
                return Ok(summary);
            }
            match std::future::poll_fn(|context| chunks.as_mut().poll_next(context)).await {
                None => self.end(),
                Some(Ok(chunk)) => self.push(chunk),
                Some(Err(error)) => return Err(Error::from(std::io::Error::other(error)).into()),
            }
        }
    }
}
