//! Settings, routes and connections.

use std::{pin::pin, sync::Arc, time::Duration};

use axum::{
    Json, Router,
    extract::State,
    routing::{get, post},
};
use hyper::server::conn::http1;
use hyper_util::{
    rt::{TokioIo, TokioTimer},
    service::TowerToHyperService,
};
use serde_json::{Value, json};
use spritenom::{Limit, Limits, Options};
use tokio::{
    io::{self, AsyncWriteExt},
    net::{TcpListener, TcpStream},
    sync::Semaphore,
    time::{sleep, timeout},
};

use super::{page, upload};

/// What one upload may take besides its own bytes. Times `uploads`, it bounds the server's memory.
const MEMORY: u64 = 256 << 20;

pub struct Settings {
    /// The limits, and the formats that are allowed.
    pub options: Options,
    /// Open connections. More wait to be accepted.
    pub connections: usize,
    /// Uploads in flight, each of which may hold memory. More are answered 503.
    pub uploads: usize,
    /// Threads that decode at one time.
    pub decoders: usize,
    /// From a request's head to its verdict. It is the decoder's deadline too.
    pub timeout: Duration,
    /// The longest wait for a request's head, or for the next bytes of its body.
    pub idle_timeout: Duration,
    /// How long a refused client may go on sending before it is cut off.
    pub linger: Duration,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            options: Options::new().limits(Limits::upload().with(Limit::Memory, MEMORY)),
            connections: 256,
            uploads: 32,
            decoders: std::thread::available_parallelism().map_or(1, usize::from),
            timeout: Duration::from_secs(60),
            idle_timeout: Duration::from_secs(10),
            linger: Duration::from_secs(10),
        }
    }
}

pub struct Server {
    pub settings: Settings,
    pub uploads: Arc<Semaphore>,
    pub decoders: Arc<Semaphore>,
}

/// Runs until it is dropped. `axum::serve` would neither count connections nor time them out.
pub async fn serve(listener: TcpListener, settings: Settings) {
    let slots = |count| Arc::new(Semaphore::new(count));
    let connections = slots(settings.connections);
    let (uploads, decoders) = (slots(settings.uploads), slots(settings.decoders));
    let server = Arc::new(Server { settings, uploads, decoders });
    let router = page::routes()
        .route("/upload", post(upload::handle))
        .route("/upload/{name}", post(upload::handle))
        .route("/status", get(status))
        .layer(axum::middleware::map_response(page::with_policy))
        .with_state(server.clone());

    while let Ok(slot) = connections.clone().acquire_owned().await {
        match listener.accept().await {
            Ok((socket, _)) => {
                let (router, server) = (router.clone(), server.clone());
                tokio::spawn(async move {
                    converse(socket, router, &server.settings).await;
                    drop(slot);
                });
            }
            // Such as too many open files, which passes.
            Err(error) => {
                eprintln!("warning: cannot accept a connection: {error}");
                sleep(Duration::from_millis(100)).await;
            }
        }
    }
}

async fn status(State(server): State<Arc<Server>>) -> Json<Value> {
    Json(json!({
        "uploads": server.settings.uploads - server.uploads.available_permits(),
        "decoding": server.settings.decoders - server.decoders.available_permits(),
    }))
}

/// A connection's errors are the client's doing, and leave nobody to tell.
async fn converse(mut socket: TcpStream, router: Router, settings: &Settings) {
    let _ = socket.set_nodelay(true);
    {
        let mut connection = pin!(
            http1::Builder::new()
                .timer(TokioTimer::new())
                .header_read_timeout(settings.idle_timeout)
                .serve_connection(TokioIo::new(&mut socket), TowerToHyperService::new(router))
        );
        // No connection lives for ever, even if its client never reads the answers.
        if timeout(settings.timeout, &mut connection).await.is_err() {
            connection.as_mut().graceful_shutdown();
            let _ = timeout(settings.timeout + settings.idle_timeout, connection).await;
        }
    }
    // Closing with bytes unread resets the connection, which can destroy an early refusal before
    // the client has read it. Browsers read nothing until they have sent everything.
    let _ = socket.shutdown().await;
    let _ = timeout(settings.linger, io::copy(&mut socket, &mut io::sink())).await;
}
