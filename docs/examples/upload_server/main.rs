//! A server that checks uploaded sprite files as they arrive.
//!
//! ```sh
//! cargo run --release --example upload_server            # on 127.0.0.1:3000
//! cargo run --release --example upload_server -- 127.0.0.1:8080
//! curl --data-binary @corpus/sff/robot.sff http://127.0.0.1:3000/upload/robot.sff
//! curl --data-binary @corpus/character/bolt.zip http://127.0.0.1:3000/upload
//! ```

mod answer;
mod character;
mod page;
mod preview;
mod server;
mod upload;

use std::{io, process::ExitCode};

use tokio::net::TcpListener;

async fn run(address: &str) -> io::Result<()> {
    let listener = TcpListener::bind(address).await?;
    println!("Listening on http://{}", listener.local_addr()?);
    tokio::select! {
        () = server::serve(listener, server::Settings::default()) => Ok(()),
        interrupted = tokio::signal::ctrl_c() => interrupted,
    }
}

#[tokio::main]
async fn main() -> ExitCode {
    let address = std::env::args().nth(1).unwrap_or_else(|| "127.0.0.1:3000".to_owned());
    let Err(error) = run(&address).await else { return ExitCode::SUCCESS };
    eprintln!("error: cannot listen on {address}: {error}\nusage: upload_server [HOST:PORT]");
    ExitCode::FAILURE
}
