//! The example upload server, over HTTP on loopback.

#[path = "../docs/examples/upload_server/answer.rs"]
mod answer;
#[path = "../docs/examples/upload_server/character.rs"]
mod character;
#[path = "../docs/examples/upload_server/page.rs"]
mod page;
#[path = "../docs/examples/upload_server/preview.rs"]
mod preview;
#[path = "../docs/examples/upload_server/server.rs"]
mod server;
#[path = "../docs/examples/upload_server/upload.rs"]
mod upload;

use std::{
    fs,
    io::{BufRead, BufReader, Cursor, Read, Write},
    net::{SocketAddr, TcpStream},
    path::Path,
    thread,
    time::{Duration, Instant},
};

use base64::{Engine, prelude::BASE64_STANDARD};
use serde_json::{Value, json};
use server::Settings;
use spritenom::{Asset, Format, Limit, Limits, Options, SpriteKey, mpbin, sff};
use tokio::{net::TcpListener, runtime::Runtime};

/// Only a broken server makes a test wait this long.
const PATIENCE: Duration = Duration::from_secs(60);
const NEVER: Duration = Duration::from_secs(3600);
const SOON: Duration = Duration::from_secs(1);

fn patient() -> Settings {
    Settings { timeout: NEVER, idle_timeout: NEVER, linger: NEVER, ..Settings::default() }
}

fn corpus(name: &str) -> Vec<u8> {
    fs::read(Path::new("corpus").join(name)).unwrap()
}

struct Running {
    address: SocketAddr,
    _runtime: Runtime,
}

impl Running {
    fn start(settings: Settings) -> Self {
        let runtime = Runtime::new().unwrap();
        let listener = runtime.block_on(TcpListener::bind("127.0.0.1:0")).unwrap();
        let address = listener.local_addr().unwrap();
        runtime.spawn(server::serve(listener, settings));
        Self { address, _runtime: runtime }
    }

    fn connect(&self) -> Client {
        let socket = TcpStream::connect(self.address).unwrap();
        socket.set_read_timeout(Some(PATIENCE)).unwrap();
        socket.set_nodelay(true).unwrap();
        Client(BufReader::new(socket))
    }

    /// Announces `len` bytes, and sends only `start`.
    fn begin(&self, len: usize, start: &[u8]) -> Client {
        let mut client = self.connect();
        client.post("/upload", len, start);
        client
    }

    fn upload(&self, file: &[u8]) -> Reply {
        self.begin(file.len(), file).reply()
    }

    fn get(&self, path: &str) -> Reply {
        let mut client = self.connect();
        client.send(format!("GET {path} HTTP/1.1\r\nHost: test\r\n\r\n").as_bytes());
        client.reply()
    }

    fn wait_for(&self, uploads: usize, decoding: usize) {
        let (start, wanted) = (Instant::now(), json!({ "uploads": uploads, "decoding": decoding }));
        while self.get("/status").json() != wanted {
            assert!(start.elapsed() < PATIENCE, "the status never became {wanted}");
            thread::sleep(Duration::from_millis(5));
        }
    }
}

struct Client(BufReader<TcpStream>);

impl Client {
    fn send(&mut self, bytes: &[u8]) {
        self.0.get_mut().write_all(bytes).unwrap();
    }

    fn post(&mut self, path: &str, len: usize, start: &[u8]) {
        let head = format!("POST {path} HTTP/1.1\r\nHost: test\r\nContent-Length: {len}\r\n\r\n");
        self.send(&[head.as_bytes(), start].concat());
    }

    fn reply(&mut self) -> Reply {
        let mut head = String::new();
        while !head.ends_with("\r\n\r\n") {
            assert_ne!(self.0.read_line(&mut head).unwrap(), 0, "no answer came");
        }
        let len = head.lines().find_map(|line| line.strip_prefix("content-length: ")).unwrap();
        let mut body = vec![0; len.parse().unwrap()];
        self.0.read_exact(&mut body).unwrap();
        Reply { status: head[9..12].parse().unwrap(), head, body }
    }
}

struct Reply {
    status: u16,
    head: String,
    body: Vec<u8>,
}

impl Reply {
    fn json(&self) -> Value {
        assert!(self.head.contains("content-type: application/json"), "{}", self.head);
        serde_json::from_slice(&self.body).unwrap()
    }

    #[track_caller]
    fn assert_refused(&self, status: u16, code: &str) {
        assert_eq!((self.status, self.json()["error"]["code"].as_str()), (status, Some(code)));
    }
}

/// Every sprite file of the corpus: its name, its bytes, and the statuses that are right for it.
fn mixed_uploads() -> Vec<(String, Vec<u8>, Vec<u16>)> {
    let mut uploads = Vec::new();
    for format in Format::ALL {
        for entry in fs::read_dir(format!("corpus/{format}")).into_iter().flatten().flatten() {
            if Format::from_path(entry.path()).is_some() {
                let name = entry.file_name().into_string().unwrap();
                uploads.push((name, fs::read(entry.path()).unwrap(), vec![200]));
            }
        }
    }
    for line in String::from_utf8(corpus("refused/expected.tsv")).unwrap().lines() {
        let (name, exits) = line.split_once('\t').unwrap();
        let invalid = if name == "another_format.mpc" { 415 } else { 422 };
        let statuses = exits.split(',').map(|exit| if exit == "3" { 413 } else { invalid });
        uploads.push((name.to_owned(), corpus(&format!("refused/{name}")), statuses.collect()));
    }
    assert!(uploads.len() > 40);
    uploads
}

/// A file that takes many minutes to decode, and settings that allow it.
fn endless_work() -> (Vec<u8>, Settings) {
    use sff::write::{Sprite, Writer};
    let mut writer = Writer::new(sff::Version::V200);
    for (number, color) in [(0, [255; 4]), (1, [99, 0, 0, 255])] {
        writer
            .push_palette(SpriteKey::new(1, number), &[[0; 4], color].into_iter().collect())
            .unwrap();
    }
    let (key, stripes) = (SpriteKey::default(), [1, 1, 1, 0].repeat(1 << 20));
    writer.push(Sprite::indexed(key, 2048, 2048, &stripes, 0).codec(sff::Codec::Rle8)).unwrap();
    for _ in 0..400_000 {
        writer.push(Sprite::link(key, 0).palette(1)).unwrap();
    }
    let limits = Limits::new().with(Limit::TotalPixels, u64::MAX).with(Limit::Inflated, u64::MAX);
    let options = Options::new().limits(limits);
    (writer.finish().unwrap(), Settings { options, decoders: 1, ..patient() })
}

#[test]
fn every_corpus_file_gets_its_status() {
    let server = Running::start(patient());
    for (name, file, statuses) in mixed_uploads() {
        let mut client = server.connect();
        client.post(&format!("/upload/{name}"), file.len(), &file);
        let reply = client.reply();
        assert!(statuses.contains(&reply.status), "{name}: {}", reply.json());
        assert_eq!(reply.json()["ok"], reply.status == 200);
    }
}

fn thumbnail(frame: &Value) -> ((u32, u32), Vec<u8>) {
    let png = BASE64_STANDARD.decode(frame["png"].as_str().unwrap()).unwrap();
    let mut reader = png::Decoder::new(Cursor::new(png)).read_info().unwrap();
    let mut rgba = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut rgba).unwrap();
    (reader.info().size(), rgba)
}

#[test]
fn a_good_file_is_described_with_its_first_frames() {
    let robot = corpus("sff/robot.sff");
    let answer = Running::start(patient()).upload(&robot).json();
    assert_eq!((&answer["format"], &answer["count"]), (&json!("sff"), &json!(21)));
    assert_eq!(answer["frames"].as_array().unwrap().len(), 8);
    let first = Asset::open(&robot).unwrap().images().next().unwrap().unwrap();
    assert_eq!(thumbnail(&answer["frames"][0]), ((22, 45), first.into_rgba()));
}

#[test]
fn previews_and_names_are_bounded() {
    let server = Running::start(patient());
    let mut mif = spritenom::mif::write::Writer::new(1000, 3);
    mif.push(&[255; 12_000], 10).unwrap();
    assert_eq!(thumbnail(&server.upload(&mif.finish().unwrap()).json()["frames"][0]).0, (125, 1));

    let mut tracks = mpbin::write::Writer::new(20.0);
    for _ in 0..50 {
        tracks.push("<b>水".repeat(500).as_bytes(), &[]).unwrap();
    }
    let answer = server.upload(&tracks.finish().unwrap()).json();
    assert_eq!(answer["names"], json!(vec!["<b>水".repeat(25); 16]));
}

#[test]
fn a_bad_file_gets_the_decoders_code_and_offset() {
    let file = corpus("refused/short_lz5.sff");
    let error = Asset::open(&file).unwrap().images().find_map(Result::err).unwrap();
    let reply = Running::start(patient()).upload(&file);
    reply.assert_refused(422, error.code().as_str());
    assert_eq!(reply.json()["error"]["offset"], error.offset().unwrap());
}

#[test]
fn refusals_come_before_the_rest_is_sent() {
    let options = Options::new().limits(Limits::upload()).allow([Format::Sff]);
    let server = Running::start(Settings { options, ..patient() });
    server.begin(1 << 20, b"Rar!\x1a\x07").reply().assert_refused(415, "unknown_format");
    server.begin(1 << 20, b"MSF2").reply().assert_refused(415, "format_not_allowed");
    server.begin((256 << 20) + 1, b"").reply().assert_refused(413, "limit_input");
    assert_eq!(server.begin(1 << 20, &corpus("refused/unknown_codec.sff")).reply().status, 422);
}

#[test]
fn a_client_that_sends_everything_first_still_sees_the_refusal() {
    let reply = Running::start(patient()).upload(&b"Rar!\x1a\x07".repeat(8 << 20));
    reply.assert_refused(415, "unknown_format");
}

#[test]
fn a_body_of_unknown_length_is_held_to_the_limit() {
    let options = Options::new().limits(Limits::upload().with(Limit::Input, 5000));
    let server = Running::start(Settings { options, ..patient() });
    for (name, status) in [("sff/robot.sff", 200), ("sff/robot_v1.sff", 413)] {
        let mut client = server.connect();
        client.send(b"POST /upload HTTP/1.1\r\nHost: test\r\nTransfer-Encoding: chunked\r\n\r\n");
        for chunk in corpus(name).chunks(700).chain([&[][..]]) {
            client.send(&[format!("{:x}\r\n", chunk.len()).as_bytes(), chunk, b"\r\n"].concat());
        }
        assert_eq!(client.reply().status, status, "{name}");
    }
}

#[test]
fn slow_senders_hold_no_decoder_and_are_bounded() {
    let server = Running::start(Settings { uploads: 3, decoders: 1, ..patient() });
    let flame = corpus("mif/flame.mif");
    let mut slow = vec![server.begin(flame.len(), &flame[..3000]), server.begin(flame.len(), b"")];
    server.wait_for(2, 0);
    assert_eq!(server.upload(&flame).status, 200);

    slow.push(server.begin(flame.len(), b""));
    server.wait_for(3, 0);
    server.upload(&flame).assert_refused(503, "busy");
    flame[3000..].chunks(97).for_each(|chunk| slow[0].send(chunk));
    assert_eq!(slow[0].reply().json()["count"], 6);
}

#[test]
fn a_stalled_sender_times_out() {
    let flame = corpus("mif/flame.mif");
    for settings in
        [Settings { idle_timeout: SOON, ..patient() }, Settings { timeout: SOON, ..patient() }]
    {
        let reply = Running::start(settings).begin(flame.len(), &flame[..3000]).reply();
        reply.assert_refused(408, "deadline_passed");
    }
}

#[test]
fn a_head_that_never_ends_loses_its_connection() {
    let server = Running::start(Settings { idle_timeout: SOON, ..patient() });
    let mut client = server.connect();
    client.send(b"POST /upl");
    client.0.read_to_end(&mut Vec::new()).unwrap();
}

#[test]
fn long_decoding_times_out() {
    let (file, settings) = endless_work();
    let server = Running::start(Settings { timeout: SOON, ..settings });
    server.upload(&file).assert_refused(408, "deadline_passed");
    server.wait_for(0, 0);
}

#[test]
fn abandoned_uploads_stop_and_free_their_slots() {
    let (file, settings) = endless_work();
    let server = Running::start(settings);
    let clients = [server.begin(file.len(), &file[..1000]), server.begin(file.len(), &file)];
    server.wait_for(2, 1);
    assert_eq!(server.upload(&corpus("sff/robot.sff")).status, 200, "the decoder is shared");
    drop(clients);
    server.wait_for(0, 0);
}

#[test]
fn the_page_comes_with_a_policy() {
    let server = Running::start(patient());
    for path in ["/", "/page.js", "/page.css"] {
        let reply = server.get(path);
        assert_eq!(reply.status, 200);
        assert!(
            reply.head.contains("content-security-policy: default-src 'none'; script-src 'self'")
        );
    }
}

/// Of this process, so of the clients too.
#[cfg(target_os = "linux")]
fn resident_kib() -> u64 {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find(|line| line.starts_with("VmRSS:")).unwrap();
    line.split_whitespace().nth(1).unwrap().parse().unwrap()
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "measures the whole process: cargo test --test server -- --ignored --nocapture"]
fn load() {
    let (server, uploads) = (Running::start(Settings::default()), mixed_uploads());
    let mut clients: Vec<_> = (0..32).map(|_| server.connect()).collect();
    let (start, mut resident) = (Instant::now(), Vec::new());
    for sent in (1000..=5000).step_by(1000) {
        thread::scope(|scope| {
            for (first, client) in (sent - 1000..).zip(&mut clients) {
                let (server, uploads) = (&server, &uploads);
                scope.spawn(move || {
                    for number in (first..sent).step_by(32) {
                        let (name, file, statuses) = &uploads[number % uploads.len()];
                        client.post(&format!("/upload/{name}"), file.len(), file);
                        let reply = client.reply();
                        assert!(statuses.contains(&reply.status), "{name}: {}", reply.json());
                        if reply.head.contains("connection: close") {
                            *client = server.connect();
                        }
                    }
                });
            }
        });
        let kib = resident_kib();
        println!("{sent} uploads: {kib} KiB resident, {:.1?}", start.elapsed());
        resident.push(kib);
    }
    // The first thousand warm the allocator up.
    assert!(resident.iter().all(|&kib| kib < resident[0] + (8 << 10)), "{resident:?}");
}

#[test]
fn a_zip_shows_its_character() {
    let (server, zip) = (Running::start(patient()), corpus("character/bolt.zip"));
    // Its signature comes in two pieces.
    let mut client = server.begin(zip.len(), &zip[..2]);
    server.wait_for(1, 0);
    client.send(&zip[2..]);
    let answer = client.reply().json();
    let character = &answer["character"];
    assert_eq!([&character["name"], &character["actions"]], [&json!("Bolt the Boxer"), &json!(6)]);
    let shape = |field: &str| {
        let png = BASE64_STANDARD.decode(character[field].as_str().unwrap()).unwrap();
        let reader = png::Decoder::new(Cursor::new(png)).read_info().unwrap();
        (reader.info().height, reader.info().animation_control.map(|it| it.num_frames))
    };
    assert_eq!([shape("portrait"), shape("stance")], [(96, None), (45, Some(12))]);
    assert_eq!(server.upload(&corpus("sff/robot.sff")).json()["character"], Value::Null);

    server.upload(&zip[..zip.len() - 30]).assert_refused(422, "truncated");
    server.upload(b"PK").assert_refused(415, "unknown_format");
    let rar = server.upload(b"Rar!\x1a\x07\0").json();
    assert!(rar["error"]["message"].as_str().unwrap().contains("RAR"));
}

#[test]
fn a_zip_of_unstated_length_meets_the_input_limit() {
    let options = Options::new().limits(Limits::upload().with(Limit::Input, 8));
    let server = Running::start(Settings { options, ..patient() });
    let mut client = server.connect();
    client.send(b"POST /upload HTTP/1.1\r\nHost: test\r\nTransfer-Encoding: chunked\r\n\r\n");
    client.send(b"5\r\nPK\x03\x04.\r\n5\r\n.....\r\n");
    client.reply().assert_refused(413, "limit_input");
}
