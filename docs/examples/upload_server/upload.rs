//! Takes one upload through the decoder.
//!
//! Waiting for bytes is async and costs no thread. Decoding runs on the blocking pool, in short
//! turns, so that one heavy file does not keep the others waiting. A ZIP lists its files at its
//! end, so it is gathered whole and takes one long turn.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::{Duration, Instant},
};

use axum::{
    body::{Body, BodyDataStream, Bytes, HttpBody},
    extract::{Path, State},
};
use futures_util::StreamExt;
use spritenom::{Archive, Error, Event, Options, Stream, Summary};
use tokio::{
    sync::OwnedSemaphorePermit,
    task::spawn_blocking,
    time::{timeout, timeout_at},
};

use super::{
    answer::{Accepted, Refused},
    character,
    preview::Preview,
    server::Server,
};

/// A turn ends at the first frame that completes after this long.
const TURN: Duration = Duration::from_millis(20);

/// It moves to the decoding thread and back, so its slot is taken for as long as its memory is.
struct Upload {
    stream: Stream,
    preview: Preview,
    _slot: OwnedSemaphorePermit,
}

enum Progress {
    NeedsBytes,
    NeedsAnotherTurn,
    Finished(Summary),
}

/// When the client goes away, the handler is dropped; a thread has to be told.
struct CancelOnDrop(Arc<AtomicBool>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

pub async fn handle(
    State(server): State<Arc<Server>>,
    name: Option<Path<String>>,
    body: Body,
) -> Result<Accepted, Refused> {
    let slot = server.uploads.clone().try_acquire_owned().map_err(|_| Refused::busy())?;
    let deadline = Instant::now() + server.settings.timeout;
    let cancel = CancelOnDrop(Arc::default());
    let mut options =
        server.settings.options.clone().deadline(deadline).cancel_flag(cancel.0.clone());
    if let Some(Path(name)) = name {
        // Only its extension is looked at, for the few files whose content cannot tell.
        options = options.file_name(name);
    }
    let mut stream = Stream::new(&options);
    // This is the Content-Length, if there is one.
    if let Some(len) = body.size_hint().exact() {
        stream.expect_len(len);
    }
    // With no bytes yet this decodes nothing, and refuses a length that is over the limit.
    stream.next_event()?;

    let upload = Upload { stream, preview: Preview::default(), _slot: slot };
    let verdict = timeout_at(deadline.into(), take(&server, upload, body, options)).await;
    verdict.map_err(|_| Refused::too_slow("the upload took too long"))?
}

/// `None` at the end of the body.
async fn next_chunk(
    server: &Server,
    chunks: &mut BodyDataStream,
) -> Result<Option<Bytes>, Refused> {
    match timeout(server.settings.idle_timeout, chunks.next()).await {
        Ok(chunk) => chunk.transpose().map_err(|_| Refused::broken_body()),
        Err(_) => Err(Refused::too_slow("no bytes came for too long")),
    }
}

async fn take(
    server: &Server,
    mut upload: Upload,
    body: Body,
    options: Options,
) -> Result<Accepted, Refused> {
    let (mut chunks, mut start) = (body.into_data_stream(), Vec::new());
    // Four bytes tell a ZIP, and most other files need no wait for them.
    let could_be_zip =
        |start: &[u8]| start.len() < 4 && b"PK".starts_with(&start[..start.len().min(2)]);
    while could_be_zip(&start) || Archive::is_zip(&start) {
        let Some(chunk) = next_chunk(server, &mut chunks).await? else { break };
        // The stream holds a ZIP to the input limit, though it is given none of it.
        upload.stream.expect_len((start.len() + chunk.len()) as u64);
        upload.stream.next_event()?;
        start.extend_from_slice(&chunk);
    }
    if !Archive::is_zip(&start) {
        upload.stream.push(start);
        return feed(server, upload, chunks).await;
    }
    let decoder = server.decoders.clone().acquire_owned().await.map_err(Refused::internal)?;
    let turn = spawn_blocking(move || {
        let _slots = (upload, decoder);
        character::accept(start, &options)
    });
    Ok(turn.await.map_err(Refused::internal)??)
}

async fn feed(
    server: &Server,
    mut upload: Upload,
    mut chunks: BodyDataStream,
) -> Result<Accepted, Refused> {
    let mut progress = Progress::NeedsAnotherTurn;
    loop {
        match progress {
            Progress::Finished(summary) => {
                return Ok(Accepted { summary, preview: upload.preview });
            }
            Progress::NeedsAnotherTurn => {}
            Progress::NeedsBytes => match next_chunk(server, &mut chunks).await? {
                Some(chunk) => upload.stream.push(chunk),
                None => upload.stream.end(),
            },
        }
        let decoder = server.decoders.clone().acquire_owned().await.map_err(Refused::internal)?;
        let turn = spawn_blocking(move || {
            let _decoder = decoder;
            upload.take_turn().map(|progress| (upload, progress))
        });
        (upload, progress) = turn.await.map_err(Refused::internal)??;
    }
}

impl Upload {
    fn take_turn(&mut self) -> Result<Progress, Error> {
        let start = Instant::now();
        while start.elapsed() < TURN {
            match self.stream.next_event()? {
                None => return Ok(Progress::NeedsBytes),
                Some(Event::Finished(summary)) => return Ok(Progress::Finished(summary)),
                // The stream would go on to the other frames, but one bad frame decides.
                Some(Event::Damaged(error)) => return Err(error),
                Some(event) => self.preview.add(event),
            }
        }
        Ok(Progress::NeedsAnotherTurn)
    }
}
