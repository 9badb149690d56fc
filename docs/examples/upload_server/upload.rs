//! Takes one upload through the decoder.
//!
//! Waiting for bytes is async and costs no thread. Decoding runs on the blocking pool, in short
//! turns, so that one heavy file does not keep the others waiting.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::{Duration, Instant},
};

use axum::{
    body::{Body, HttpBody},
    extract::{Path, State},
};
use futures_util::StreamExt;
use spritenom::{Error, Event, Stream, Summary};
use tokio::{
    sync::OwnedSemaphorePermit,
    task::spawn_blocking,
    time::{timeout, timeout_at},
};

use super::{
    answer::{Accepted, Refused},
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
    let verdict = timeout_at(deadline.into(), feed(&server, upload, body)).await;
    verdict.map_err(|_| Refused::too_slow("the upload took too long"))?
}

async fn feed(server: &Server, mut upload: Upload, body: Body) -> Result<Accepted, Refused> {
    let (mut chunks, mut progress) = (body.into_data_stream(), Progress::NeedsBytes);
    loop {
        match progress {
            Progress::Finished(summary) => {
                return Ok(Accepted { summary, preview: upload.preview });
            }
            Progress::NeedsAnotherTurn => {}
            Progress::NeedsBytes => {
                match timeout(server.settings.idle_timeout, chunks.next()).await {
                    Ok(Some(Ok(chunk))) => upload.stream.push(chunk),
                    Ok(None) => upload.stream.end(),
                    Ok(Some(Err(_))) => return Err(Refused::broken_body()),
                    Err(_) => return Err(Refused::too_slow("no bytes came for too long")),
                }
            }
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
