//! What the public kernels do with arguments that a container never gives them.

use spritenom::{
    Error, ErrorCode, Palette,
    kernel::{Fault, Kernels, SLACK},
};

fn zeros(len: usize) -> Vec<u8> {
    vec![0; len]
}

#[test]
fn run_kernels_need_slack_and_planes_of_one_size() {
    let (short, whole) = (|| zeros(SLACK - 1), || zeros(SLACK + 4));
    for kernels in Kernels::available() {
        for expand in [Kernels::lz5, Kernels::rle5, Kernels::rle8] {
            assert_eq!(expand(kernels, &[], &mut short()), Err(Fault::BufferSize));
            assert_eq!(expand(kernels, &[], &mut zeros(SLACK)), Ok(()));
        }
        for expand in [Kernels::asf_runs, Kernels::mpc_runs, Kernels::mpc_word_runs] {
            assert_eq!(expand(kernels, &[], &mut short(), &mut short()), Err(Fault::BufferSize));
            assert_eq!(expand(kernels, &[], &mut whole(), &mut short()), Err(Fault::BufferSize));
            assert_eq!(expand(kernels, &[], &mut whole(), &mut whole()), Ok(0));
        }
        assert_eq!(kernels.shd_runs(&[], &mut short()), Err(Fault::BufferSize));
    }
}

#[test]
fn pcx_needs_whole_rows() {
    let pcx = |width, stride, len| {
        Kernels::fastest().pcx(&[1; 8], width, stride, &mut zeros(len + SLACK))
    };
    assert_eq!(pcx(3, 4, 8), Ok(()));
    assert_eq!(pcx(3, 4, 7), Err(Fault::BufferSize));
    assert_eq!(pcx(4, 3, 6), Err(Fault::BadPacket));
    assert_eq!([pcx(0, 0, 7), pcx(3, 4, 0)], [Ok(()); 2]);
}

#[test]
fn conversions_need_buffers_for_the_same_pixels() {
    let (kernels, palette) = (Kernels::fastest(), Palette::from_iter([[1, 2, 3, 4]]));
    let fits = |fits: bool| if fits { Ok(()) } else { Err(Fault::BufferSize) };
    for out_len in [4, 8, 9, 12] {
        let out = &mut zeros(out_len);
        for len in 1..8 {
            let src = &zeros(len);
            let has = |bytes_each: usize| out_len % 4 == 0 && len == bytes_each * out_len / 4;
            assert_eq!(kernels.indexed_to_rgba(src, &palette, out), fits(has(1)));
            assert_eq!(kernels.rgb565_to_rgba(src, None, out), fits(has(2)));
            assert_eq!(kernels.rgb_to_rgba(src, out), fits(has(3)));
            let alpha = &[9, 9];
            assert_eq!(
                kernels.indexed_alpha_to_rgba(src, alpha, &palette, out),
                fits(has(1) && len == 2)
            );
            assert_eq!(kernels.rgb565_to_rgba(src, Some(alpha), out), fits(has(2) && len == 4));
        }
    }
}

#[test]
fn a_fault_becomes_an_error_that_says_what_was_found() {
    for (fault, code, word) in [
        (Fault::Short, ErrorCode::ShortData, "early"),
        (Fault::CopyBeforeStart, ErrorCode::BadPacket, "copy"),
        (Fault::BadPacket, ErrorCode::BadPacket, "packet"),
        (Fault::BufferSize, ErrorCode::BadArgument, "buffers"),
    ] {
        let error = Error::from(fault);
        assert!(error.code() == code && error.found().contains(word), "{error}");
    }
}

/// The other kernel tests loop over these, and would pass with none.
#[test]
#[cfg(target_arch = "x86_64")]
fn every_level_below_the_fastest_is_available() {
    let names: Vec<_> = Kernels::available().into_iter().map(Kernels::name).collect();
    assert_eq!(names.first(), Some(&Kernels::fastest().name()));
    assert!(["avx512", "avx2", "sse4.2", "sse2"].ends_with(&names), "{names:?}");
}
