//! The packets of RLE8 and PCX, which differ in the two bits that mark a run.

use crate::tools::conform::plan::{Editor, Layout};

pub(super) const RLE8_MARKER: u8 = 0x40;
pub(super) const PCX_MARKER: u8 = 0xC0;
const LONGEST: usize = 63;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Packet {
    Literal(u8),
    /// A count and a colour.
    Run(u8, u8),
}

impl Packet {
    pub(super) fn count_and_color(self) -> (usize, u8) {
        match self {
            Self::Literal(color) => (1, color),
            Self::Run(count, color) => (count.into(), color),
        }
    }

    pub(super) fn simplify(editor: &mut Editor, packet: &mut Self) {
        editor.set(packet, Self::Literal(packet.count_and_color().1));
        match packet {
            Self::Literal(color) => editor.number(color, 1),
            Self::Run(count, color) => {
                editor.number(count, 2);
                editor.number(color, 1);
            }
        }
    }

    pub(super) fn write(self, marker: u8, pixels: &mut Vec<u8>, out: &mut Layout) {
        let [run, longest, marker_color, high_literal] = match marker {
            RLE8_MARKER => ["rle8-run", "rle8-long-run", "rle8-marker-color", "rle8-high-literal"],
            _ => ["pcx-run", "pcx-long-run", "pcx-marker-color", "pcx-high-literal"],
        };
        let ((count, color), at) = (self.count_and_color(), pixels.len());
        if self == Self::Literal(color) && color & 0xC0 != marker {
            out.uses_if(color >= 0x40, high_literal);
            out.line(&[color], format_args!("  pixel {at}: literal {color}"));
        } else {
            out.uses(run);
            out.uses_if(count > 31, longest);
            out.uses_if(color & 0xC0 == marker, marker_color);
            let bytes = [marker | count as u8, color];
            out.line(&bytes, format_args!("  pixel {at}: run of {count}, colour {color}"));
        }
        pixels.resize(at + count, color);
    }
}

pub(super) fn encode(pixels: &[u8]) -> Vec<Packet> {
    let runs = pixels.chunk_by(u8::eq).flat_map(|run| run.chunks(LONGEST));
    runs.map(|run| match run.len() {
        1 => Packet::Literal(run[0]),
        count => Packet::Run(count as u8, run[0]),
    })
    .collect()
}

/// As many packets as there are, up to the one that reaches pixel `count`, which is clipped.
pub(super) fn parse(mut bytes: &[u8], marker: u8, mut count: usize) -> Vec<Packet> {
    let mut packets = Vec::new();
    while count > 0 {
        let packet;
        (packet, bytes) = match *bytes {
            [color, ref rest @ ..] if color & 0xC0 != marker => (Packet::Literal(color), rest),
            [head, color, ref rest @ ..] => {
                (Packet::Run(usize::from(head & 0x3F).min(count) as u8, color), rest)
            }
            _ => break,
        };
        count -= packet.count_and_color().0;
        packets.push(packet);
    }
    packets
}

pub(super) fn pixel_count(packets: &[Packet]) -> usize {
    packets.iter().map(|packet| packet.count_and_color().0).sum()
}

/// Writes RLE8, and fills up to `count` pixels.
pub(super) fn write_rle8(packets: &[Packet], count: usize, out: &mut Layout) -> Vec<u8> {
    let filler = encode(&vec![1; count - pixel_count(packets)]);
    // An empty run after the last pixel would be bytes left over.
    let used = match filler.is_empty() {
        true => {
            packets.iter().rposition(|it| it.count_and_color().0 > 0).map_or(0, |last| last + 1)
        }
        false => packets.len(),
    };
    let (mut pixels, all) = (Vec::new(), || packets[..used].iter().chain(&filler));
    all().for_each(|packet| packet.write(RLE8_MARKER, &mut pixels, out));
    out.uses_if(all().any(|packet| matches!(packet, Packet::Run(0, _))), "rle8-empty-run");
    out.uses_if(matches!(all().next_back(), Some(Packet::Run(..))), "rle8-ends-in-run");
    pixels
}
