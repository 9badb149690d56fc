//! Writing zstd.

use zstd::zstd_safe::{self, CCtx, CParameter, InBuffer, OutBuffer, zstd_sys::ZSTD_EndDirective};

use crate::model::{Error, ErrorCode, Options, Result};

/// Higher levels would ask readers for more than the 8 MiB that zstd promises them.
const LARGEST_WINDOW: u32 = 23;

/// The most that `len` bytes compress to.
pub(crate) fn bound(len: usize) -> usize {
    zstd_safe::compress_bound(len)
}

/// Appends one frame, which states its content size, to an `out` that has room for [`bound`].
pub(crate) fn compress_onto(
    out: &mut Vec<u8>,
    content: &[u8],
    level: i32,
    options: &Options,
) -> Result<()> {
    // The most for one call, and for each byte its work and its share of the tables.
    let (step, work, tables) = match level {
        ..=5 => (8 << 20, 6, 2),
        6..=12 => (512 << 10, 80, 8),
        _ => (32 << 10, 800, 18),
    };
    let window = content.len().min(1 << LARGEST_WINDOW).next_power_of_two() as u64;
    let _held = options.lease(
        "a compressor",
        (512 << 10) + (tables + 16 * u64::from(window <= 128 << 10)) * window,
    )?;
    let failed = |code| {
        Error::new(
            ErrorCode::Unrepresentable,
            "pixels that zstd takes",
            zstd_safe::get_error_name(code),
        )
    };
    let mut context = CCtx::create();
    context.set_parameter(CParameter::CompressionLevel(level)).map_err(failed)?;
    if level > 19 {
        context.set_parameter(CParameter::WindowLog(LARGEST_WINDOW)).map_err(failed)?;
    }
    context.set_pledged_src_size(Some(content.len() as u64)).map_err(failed)?;
    let (mut rest, start) = (content, out.len());
    let mut output = OutBuffer::around_pos(out, start);
    loop {
        let mut input = InBuffer::around(&rest[..rest.len().min(step)]);
        options.spend("writing zstd", work * input.src.len() as u64)?;
        let is_last = rest.len() <= step;
        let directive = if is_last {
            ZSTD_EndDirective::ZSTD_e_end
        } else {
            ZSTD_EndDirective::ZSTD_e_continue
        };
        let unwritten =
            context.compress_stream2(&mut output, &mut input, directive).map_err(failed)?;
        rest = &rest[input.pos()..];
        match (is_last && unwritten == 0, output.pos() == output.capacity()) {
            (true, _) => return Ok(()),
            (false, true) => {
                return Err(Error::new(
                    ErrorCode::Unrepresentable,
                    "zstd data within its bound",
                    "more",
                ));
            }
            (false, false) => {}
        }
    }
}
