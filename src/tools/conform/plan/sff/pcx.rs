//! A PCX file, without its palette.

use super::runs::{self, PCX_MARKER, Packet};
use crate::tools::conform::plan::{Editor, Layout, paint, peek};

#[derive(Clone, Default)]
pub(super) struct Pcx {
    /// For the stored rows, padding included.
    pub(super) packets: Vec<Packet>,
    pub(super) padding: u8,
    pub(super) origin: u8,
    pub(super) is_rgb: bool,
    /// Otherwise a run is split at the end of its row.
    pub(super) crosses_rows: bool,
}

impl Pcx {
    /// With its width.
    pub(super) fn parse(file: &[u8]) -> Option<(Self, u16)> {
        let [left, top, right, bottom, stride] = [4, 6, 8, 10, 66].map(|at| peek::<2>(file, at));
        let (width, height) = (right?.checked_sub(left?)? + 1, bottom?.checked_sub(top?)? + 1);
        let count =
            (stride? as usize).checked_mul(height as usize * usize::from(*file.get(65)?))?;
        let data = file.get(128..)?;
        let pcx = Self {
            packets: match file[2] {
                0 => runs::encode(data.get(..count)?),
                _ => runs::parse(data, PCX_MARKER, count),
            },
            padding: stride?.checked_sub(width)?.try_into().ok()?,
            origin: left?.try_into().unwrap_or(u8::MAX),
            is_rgb: file[65] == 3,
            crosses_rows: true,
        };
        Some((pcx, width.try_into().ok()?))
    }

    fn planes(&self) -> usize {
        if self.is_rgb { 3 } else { 1 }
    }

    pub(super) fn size(&self, width: u16) -> [usize; 2] {
        let (count, padding) = (runs::pixel_count(&self.packets), usize::from(self.padding));
        let [width, _] = paint::around((count / self.planes()).saturating_sub(padding), width);
        [width, count.div_ceil((width + padding) * self.planes())]
    }

    /// Gives the samples without their padding.
    pub(super) fn write(&self, [width, height]: [usize; 2], out: &mut Layout) -> Vec<u8> {
        let (padding, planes) = (usize::from(self.padding), self.planes());
        let count = runs::pixel_count(&self.packets);
        if count == 0 {
            out.line(&[10, 5, 1, 8, 0, 0, 0, 0], format_args!("  PCX header")).uses("pcx-empty");
            out.int::<2>("last column", u16::MAX).int::<2>("last row", u16::MAX);
            out.zeros(53).int::<1>("planes", 1).zeros(62).require(!self.is_rgb);
            return Vec::new();
        }
        let (stride, origin) = (width + padding, usize::from(self.origin));

        out.uses_if(padding > 0, "pcx-padded-rows");
        out.uses_if(stride % 2 == 1, "pcx-odd-rows");
        out.uses_if(origin > 0, "pcx-origin");
        out.uses_if(self.is_rgb, "pcx-rgb");
        out.line(&[10, 5, 1, 8], format_args!("  PCX header"));
        out.int::<2>("first column", self.origin).int::<2>("first row", self.origin);
        out.size::<2>("last column", origin + width - 1).size::<2>("last row", origin + height - 1);
        out.raw(&[72, 0, 72, 0]).zeros(49).int::<1>("planes", planes as u8);
        out.size::<2>("bytes a row", stride).raw(&[1, 0]).zeros(58);

        let filler = runs::encode(&vec![1; stride * planes * height - count]);
        let mut stored = Vec::new();
        for &packet in self.packets.iter().chain(&filler) {
            let (mut left, color) = packet.count_and_color();
            while left > 0 {
                let room = stride - stored.len() % stride;
                let count = if self.crosses_rows { left } else { left.min(room) };
                out.uses_if(count > room, "pcx-run-crosses-rows");
                let is_run = matches!(packet, Packet::Run(..));
                let piece = if is_run { Packet::Run(count as u8, color) } else { packet };
                piece.write(PCX_MARKER, &mut stored, out);
                left -= count;
            }
        }
        stored.chunks(stride).flat_map(|row| &row[..width]).copied().collect()
    }

    pub(super) fn simplify(&mut self, editor: &mut Editor) {
        editor.set(&mut self.is_rgb, false);
        editor.set(&mut self.crosses_rows, false);
        editor.number(&mut self.origin, 0);
        editor.number(&mut self.padding, 0);
        editor.list(&mut self.packets, Packet::simplify);
    }
}
