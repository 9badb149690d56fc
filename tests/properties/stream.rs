//! Any chunking of a file gives the events and the verdict of the whole file.

use spritenom::{Asset, Decoder, Error, Event, Options, Stream};

/// An event as text.
fn describe(event: Event<'_>) -> String {
    match event {
        Event::Frame(frame) => {
            let (info, indices) = (frame.info(), frame.indices().map(crc32fast::hash));
            format!("{info:?} {indices:?} {}", crc32fast::hash(frame.into_rgba()))
        }
        Event::Track(part) => format!(
            "{:?} {}",
            (part.index(), part.name_bytes(), part.start(), part.is_last()),
            crc32fast::hash(part.keyframes().as_bytes())
        ),
        Event::Damaged(error) => describe_error(&error),
        other => format!("{other:?}"),
    }
}

fn describe_error(error: &Error) -> String {
    format!("{:?}", (error.code(), error.kind(), error.format(), error.frame(), error.offset()))
}

/// The events, and the error if there was one.
pub type Reading = (Vec<String>, Option<String>);

/// `Err` if the file does not open.
pub fn whole(data: &[u8], options: &Options) -> Result<Reading, String> {
    let asset = Asset::open_with(data, options).map_err(|error| describe_error(&error))?;
    let mut events = Vec::new();
    let visited = asset.visit(&mut Decoder::new(), |event| {
        events.push(describe(event));
        Ok::<(), Error>(())
    });
    Ok((events, visited.err().as_ref().map(describe_error)))
}

pub fn streamed(
    mut data: &[u8],
    options: &Options,
    mut next_len: impl FnMut() -> usize,
) -> Reading {
    let (mut stream, mut events) = (Stream::new(options), Vec::new());
    stream.expect_len(data.len() as u64);
    loop {
        let has_ended = data.is_empty();
        match data.split_off(..next_len().min(data.len())) {
            Some(chunk) if !has_ended => stream.push(chunk.to_vec()),
            _ => stream.end(),
        }
        loop {
            match stream.next_event() {
                Ok(Some(event)) => events.push(describe(event)),
                Ok(None) => break,
                Err(error) => return (events, Some(describe_error(&error))),
            }
        }
        assert_eq!(stream.is_finished(), has_ended, "a stream finishes at its end, and only there");
        if has_ended {
            return (events, None);
        }
    }
}

const LONGEST_CHUNKS: [usize; 4] = [1, 9, 300, 9000];

pub fn check_with(data: &[u8], options: &Options) {
    check_chunkings(data, options, &LONGEST_CHUNKS);
}

fn check_chunkings(data: &[u8], options: &Options, longest_chunks: &[usize]) {
    let at_once = streamed(data, options, || usize::MAX);
    match whole(data, options) {
        Ok(reading) => assert_eq!(at_once, reading),
        // A stream may hand out frames before it meets what a whole file is refused for.
        Err(error) => assert_eq!(at_once.1, Some(error)),
    }
    let mut random = fastrand::Rng::with_seed(crc32fast::hash(data).into());
    for &longest in longest_chunks {
        // One byte at a time is left to files of a size that keeps it quick.
        if data.len() <= 8192 * longest {
            let chunked =
                streamed(data, options, || random.usize(usize::from(longest == 1)..=longest));
            assert_eq!(chunked, at_once, "chunks of up to {longest} bytes");
        }
    }
}

/// One chunking of each input, since a fuzzer gains more from many inputs.
pub fn check(data: &[u8]) {
    let name = ["upload", "a.mif", "a.animate", "a.h5animate"][data.len() / 3 % 4];
    let longest = LONGEST_CHUNKS[crc32fast::hash(data) as usize % LONGEST_CHUNKS.len()];
    check_chunkings(data, &super::container::options_for(data).file_name(name), &[longest]);
}
