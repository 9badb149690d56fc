//! The WebP sheet: where each picture goes, and its encoding.

use crate::{
    model::{Error, ErrorCode, Image, Options, Result},
    nested::webp::{self, write::Method},
    source::Leased,
};

const LONGEST_SIDE: u32 = 16_383;

/// x, y, width and height.
pub(super) type Cell = [u32; 4];

/// Pictures stacked top to bottom, with a new column only when WebP allows no more rows.
#[derive(Clone, Debug, Default)]
pub(super) struct Layout {
    cells: Vec<Cell>,
    /// The corner of the next picture, if it fits in this column.
    next: [u32; 2],
    extent: [u32; 2],
}

impl Layout {
    pub(super) fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// WebP has no empty picture, so each side is at least 1.
    pub(super) fn size(&self) -> [u32; 2] {
        self.extent.map(|side| side.max(1))
    }

    pub(super) fn place(&mut self, width: u32, height: u32) -> Result<()> {
        let fits = |start: u32, length: u32| length <= LONGEST_SIDE - start;
        let [x, y] = if fits(self.next[1], height) { self.next } else { [self.extent[0], 0] };
        if !fits(x, width) || !fits(y, height) {
            let expected = format!("pictures that fit a sheet of {LONGEST_SIDE} pixels a side");
            let found = format!("no room for {width} x {height}");
            return Err(Error::new(ErrorCode::H5aConversion, expected, found));
        }
        self.cells.push([x, y, width, height]);
        self.next = [x, y + height];
        self.extent = [self.extent[0].max(x + width), self.extent[1].max(y + height)];
        Ok(())
    }
}

pub(super) fn encode(
    layout: &Layout,
    images: &[Image],
    lossy: Option<u8>,
    job: &Options,
) -> Result<Leased> {
    let [width, height] = layout.size();
    let pixels = u64::from(width) * u64::from(height);
    let _sheet = job.lease("the sheet", 4 * pixels)?;
    let method = match lossy {
        Some(quality @ 101..) => {
            return Err(Error::new(ErrorCode::H5aConversion, "a quality up to 100", quality));
        }
        Some(quality) => Method::Lossy(quality),
        // Some work is left for checking the result.
        None => Method::Smallest.or_quick((1, pixels, pixels), job.work_left() / 4 * 3, job),
    };
    webp::write::encode(
        (&paint(layout, images), (width, height)),
        method,
        (job, ErrorCode::H5aConversion),
    )
}

fn paint(layout: &Layout, images: &[Image]) -> Vec<u8> {
    let [stride, height] = layout.size().map(|side| side as usize);
    let mut sheet = vec![0; stride * height * 4];
    for (image, cell) in images.iter().zip(layout.cells()) {
        let [x, y, width, _] = cell.map(|value| value as usize);
        let rows = image.rgba().chunks_exact(width.max(1) * 4);
        for (target, row) in sheet.chunks_exact_mut(stride * 4).skip(y).zip(rows) {
            target[x * 4..][..row.len()].copy_from_slice(row);
        }
    }
    sheet
}
