//! What a stream promises beyond reading as the whole file does.

mod common;

use std::{
    io::{self, Read},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::Instant,
};

use common::{miu, sff, *};
use spritenom::{
    Asset, Bytes, Decoder, Error, ErrorCode, ErrorKind, Event, Format, Limit, Limits, Options,
    SharedAsset, Stream,
};

fn ignore(_: Event<'_>) -> Result<(), Error> {
    Ok(())
}

/// Takes what is ready, and counts the frames in it.
fn frames_ready(stream: &mut Stream) -> Result<usize, Error> {
    let mut frames = 0;
    while let Some(event) = stream.next_event()? {
        frames += usize::from(matches!(event, Event::Frame(_)));
    }
    Ok(frames)
}

/// How many bytes, pushed one at a time, it takes to be refused, and the code.
fn refused_after(file: &[u8], options: &Options) -> (usize, ErrorCode) {
    let mut stream = Stream::new(options);
    for (&byte, pushed) in file.iter().zip(1..) {
        stream.push(vec![byte]);
        if let Err(error) = frames_ready(&mut stream) {
            assert_eq!(stream.next_event().unwrap_err().code(), error.code(), "an error is final");
            return (pushed, error.code());
        }
    }
    panic!("not refused before the end");
}

#[test]
fn every_corpus_file_streams_as_it_opens() {
    for path in files_below(&corpus("")).iter().filter(|path| Format::from_path(path).is_some()) {
        stream::check_with(&std::fs::read(path).unwrap(), &Options::new());
    }
}

#[test]
fn a_file_cut_at_any_byte_is_an_error_or_reads_as_the_whole_one() {
    for (path, digest) in digested(&corpus("")) {
        let file = std::fs::read(&path).unwrap();
        let options = Options::new().file_name(&path);
        for len in 0..file.len() {
            let cut = Asset::open_with(&file[..len], &options).and_then(|asset| asset.digest());
            assert!(cut.as_ref().map_or(true, |cut| *cut == digest), "{} at {len}", path.display());
            let streamed = Stream::new(&options).read_from(&file[..len], ignore);
            assert_eq!(
                streamed.err().map(|error| error.code()),
                cut.err().map(|error| error.code()),
                "{} at {len}",
                path.display()
            );
        }
    }
}

#[test]
fn refusal_comes_at_the_first_bytes_that_decide() {
    let (any, padded) =
        (Options::new().limits(Limits::upload()), |start: &[u8]| [start, &[0; 100]].concat());
    assert_eq!(refused_after(&padded(b"PK\x03\x04"), &any), (4, ErrorCode::UnknownFormat));
    assert_eq!(refused_after(&padded(b"hello, world"), &any), (5, ErrorCode::UnknownFormat));
    assert_eq!(
        refused_after(&read("sff/robot.sff"), &any.clone().allow([Format::Mif])),
        (12, ErrorCode::FormatNotAllowed)
    );
    let cases = [
        (patched(read("sff/robot_v1.sff"), 20, &words(&[65537])), 33, ErrorCode::FramesLimit),
        (patched(read("sff/robot.sff"), 40, &words(&[65537])), 68, ErrorCode::FramesLimit),
        (read("refused/huge_canvas.asf"), 64, ErrorCode::FramePixelsLimit),
        (miu::mpc((5000, 5000), &[0; 99]), 164, ErrorCode::FramePixelsLimit),
        (
            miu::msf(0, 0, &[((0, 0), (5000, 5000), 0, !0)], &[], &[]),
            56,
            ErrorCode::FramePixelsLimit,
        ),
        (padded(&mif((4096, 4096), 1, 65, &[])), 20, ErrorCode::TotalPixelsLimit),
        (padded(&words(&[100, 65537, 16, 0])), 16, ErrorCode::FramesLimit),
        (padded(&read("refused/track_count.mpbin")), 20, ErrorCode::FramesLimit),
        (read("refused/huge_sheet.h5animate"), 28, ErrorCode::FramePixelsLimit),
    ];
    for (file, len, code) in cases {
        assert_eq!(refused_after(&file, &any), (len, code));
    }
}

#[test]
fn the_input_limit_counts_what_follows_the_last_frame_too() {
    let file = read("mif/flame.mif");
    let options = Options::new().limits(Limits::new().with(Limit::Input, file.len() as u64));
    assert!(Stream::new(&options).read_from(&file[..], ignore).is_ok());
    let endless = Stream::new(&options).read_from((&file[..]).chain(io::repeat(0)), ignore);
    assert_eq!(endless.unwrap_err().code(), ErrorCode::InputLimit);
    let mut announced = Stream::new(&options);
    announced.expect_len(file.len() as u64 + 1);
    assert_eq!(announced.next_event().unwrap_err().code(), ErrorCode::InputLimit);
}

#[test]
fn frames_come_as_they_complete() {
    let (file, mut stream) = (mif((2, 2), 1, 3, &[0; 24]), Stream::new(&Options::new()));
    let ready: Vec<_> = [0..27, 27..28, 28..44]
        .map(|part| (stream.push(file[part].to_vec()), frames_ready(&mut stream).unwrap()).1)
        .into();
    assert_eq!(ready, [0, 1, 2]);
}

#[test]
fn a_payload_within_one_chunk_is_not_copied() {
    let files = [
        sff::v2(1, &[(9, 256)], &[sff::raw((2, 2), &[1; 4])]),
        miu::msf(0, 1, &[((0, 0), (2, 2), 0, 4)], &[], &[1; 4]),
    ];
    for file in files {
        let (head, payload) = file.split_at(file.len() - 4);
        let (payload, mut stream) = (Bytes::copy_from_slice(payload), Stream::new(&Options::new()));
        stream.push(head.to_vec());
        assert_eq!(frames_ready(&mut stream).unwrap(), 0);
        stream.push(payload.clone());
        let Some(Event::Frame(frame)) = stream.next_event().unwrap() else { panic!("no frame") };
        assert_eq!(frame.indices().unwrap().as_ptr(), payload.as_ptr());
    }
}

/// Files of about 8 MB in frames of 40 kB.
fn long_files() -> Vec<Vec<u8>> {
    let mut random = fastrand::Rng::with_seed(1);
    let blob: Vec<_> = std::iter::repeat_with(|| random.u8(..)).take(200 * 40_000).collect();
    let frames: Vec<_> =
        (0..200).map(|frame| ((0, 0), (100, 100), frame * 40_000, 40_000)).collect();
    let spans: Vec<_> = (0..200).map(|frame| (frame * 40_000, 40_000)).collect();
    let pcx = [sff::pcx_with((200, 200), 1, 200, &[1; 40_000]), sff::pcx_palette(1)].concat();
    let record = miu::mpc_frame((100, 200), &[1; 40_000]);
    vec![
        sff::v1(0, &vec![sff::V1Node { data: pcx, ..Default::default() }; 200]),
        sff::v2(
            1,
            &[(9, 256), (4, 256)],
            &[vec![sff::raw((200, 200), &[1; 40_000]); 200], vec![sff::v2_link(0, 1)]].concat(),
        ),
        miu::msf(0, 0, &frames, &[], &blob),
        miu::msf(1, 0, &frames, &[], &miu::zstd(&blob)),
        miu::asf_with((100, 100), &spans, &vec![1; blob.len()]),
        miu::mpc_with(
            "MPC",
            0,
            &(0..200).map(|frame| frame * record.len() as u32).collect::<Vec<_>>(),
            &record.repeat(200),
        ),
        mif((100, 200), 1, 200, &blob),
        mpbin(&[(b"one long track", &vec![(0, 0.0); 330_000])]),
    ]
}

#[test]
fn memory_is_the_tables_and_a_few_frames() {
    for file in long_files() {
        let used = allocation_counter::measure(|| {
            drop(Stream::new(&Options::new()).read_from(&file[..], ignore).unwrap())
        });
        assert!(
            used.bytes_max < 1 << 20,
            "{:?} held {} bytes",
            spritenom::detect(&file),
            used.bytes_max
        );
    }
}

#[test]
fn one_byte_at_a_time_copies_each_byte_only_a_few_times() {
    for file in [
        mif((300, 300), 1, 1, &[0; 180_000]),
        pkg(&[(b"name", 4, 0, &[zlib(b""), vec![0; 180_000]].concat())]),
    ] {
        let file = Bytes::from(file);
        let used = allocation_counter::measure(|| {
            let mut stream = Stream::new(&Options::new());
            for at in 0..file.len() {
                stream.push(file.slice(at..=at));
                frames_ready(&mut stream).unwrap();
            }
            stream.end();
            frames_ready(&mut stream).unwrap();
            assert!(stream.is_finished());
        });
        assert!(used.bytes_total < 12 * file.len() as u64, "{used:?}");
    }
}

#[test]
fn cancelling_and_deadlines_stop_between_frames() {
    let (file, flag) = (read("sff/robot.sff"), Arc::new(AtomicBool::new(false)));
    let options = Options::new().cancel_flag(flag.clone());
    let mut frames = 0;
    let mut cancel_at_first_frame = |event: Event<'_>| {
        frames += usize::from(matches!(event, Event::Frame(_)));
        flag.store(matches!(event, Event::Frame(_)), Ordering::Relaxed);
        Ok::<(), Error>(())
    };
    assert_eq!(
        Stream::new(&options).read_from(&file[..], &mut cancel_at_first_frame).unwrap_err().code(),
        ErrorCode::Cancelled
    );
    assert_eq!(Asset::open_with(&file, &options).unwrap_err().code(), ErrorCode::Cancelled);
    flag.store(false, Ordering::Relaxed);
    let visited = Asset::open_with(&file, &options)
        .unwrap()
        .visit(&mut Decoder::new(), &mut cancel_at_first_frame);
    assert_eq!((visited.unwrap_err().kind(), frames), (ErrorKind::Cancelled, 2));
    let late = Stream::new(&Options::new().deadline(Instant::now())).read_from(&file[..], ignore);
    assert_eq!(late.unwrap_err().code(), ErrorCode::DeadlinePassed);
}

/// Is interrupted before every byte, and fails at the end.
struct Flaky<'a>(&'a [u8], bool);

impl Read for Flaky<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1 = !self.1;
        match self.0 {
            _ if self.1 => Err(io::ErrorKind::Interrupted.into()),
            [] => Err(io::ErrorKind::ConnectionReset.into()),
            _ => self.0.read(&mut buffer[..1]),
        }
    }
}

#[test]
fn a_reader_may_be_interrupted_and_its_errors_are_passed_on() {
    let (file, mut frames) = (read("asf/coin.asf"), 0);
    let error = Stream::new(&Options::new()).read_from(Flaky(&file, false), |event| {
        frames += usize::from(matches!(event, Event::Frame(_)));
        Ok::<(), Error>(())
    });
    assert_eq!(
        error.unwrap_err().io_error().map(io::Error::kind),
        Some(io::ErrorKind::ConnectionReset)
    );
    assert_eq!(frames, Asset::open(&file).unwrap().image_count());
}

#[tokio::test]
async fn an_async_stream_can_be_read_on_another_task() {
    let file = read("msf/coin.msf");
    let chunks: Vec<_> =
        file.chunks(50).map(|chunk| Ok::<_, io::Error>(Bytes::copy_from_slice(chunk))).collect();
    let task = tokio::spawn(async {
        Stream::new(&Options::new())
            .read_from_async(futures_util::stream::iter(chunks), ignore)
            .await
    });
    assert_eq!(
        task.await.unwrap().unwrap(),
        Asset::open(&file).unwrap().check(&mut Decoder::new()).unwrap()
    );
    let broken = futures_util::stream::iter([Err::<Bytes, _>("gone")]);
    assert_eq!(
        Stream::new(&Options::new()).read_from_async(broken, ignore).await.unwrap_err().kind(),
        ErrorKind::Io
    );
}

const _: () = {
    const fn crosses_threads<T: Send + Sync + 'static>() {}
    crosses_threads::<(SharedAsset, Stream, Decoder, Options, Error)>();
};
