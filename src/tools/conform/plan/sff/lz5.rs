//! The packets of LZ5.

use crate::tools::conform::plan::{Editor, Layout, take};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Packet {
    /// A count and a colour. From 8 pixels on it has the long form.
    Run(u16, u8),
    /// A count and a distance.
    ShortCopy(u16, u16),
    LongCopy(u16, u16),
}

use Packet::{LongCopy, Run, ShortCopy};

#[derive(Clone, Default)]
pub(super) struct Lz5 {
    pub(super) packets: Vec<Packet>,
    /// Sets the control bits and the recycled bits that no packet needs.
    pub(super) sets_spare_bits: bool,
}

impl Packet {
    pub(super) fn count(self) -> usize {
        let (Run(count, _) | ShortCopy(count, _) | LongCopy(count, _)) = self;
        count.into()
    }

    fn simplify(editor: &mut Editor, packet: &mut Self) {
        if let ShortCopy(count, _) | LongCopy(count, _) = *packet {
            editor.set(packet, Run(count, 2));
        }
        if let LongCopy(count @ ..=64, distance @ ..=256) = *packet {
            editor.recode(packet, ShortCopy(count, distance));
        }
        let least = if matches!(packet, LongCopy(..)) { 3 } else { 2 };
        match packet {
            Run(count, color) => {
                editor.number(count, 1);
                editor.number(color, 1);
            }
            ShortCopy(count, distance) | LongCopy(count, distance) => {
                editor.number(count, least);
                editor.number(distance, 1);
            }
        }
    }
}

impl Lz5 {
    pub(super) fn encode(pixels: &[u8]) -> Self {
        let runs = pixels.chunk_by(u8::eq).flat_map(|run| run.chunks(255));
        Self { packets: runs.map(|run| Run(run.len() as u16, run[0])).collect(), ..Self::default() }
    }

    /// As many packets as there are, up to the one that reaches pixel `count`.
    pub(super) fn parse(mut bytes: &[u8], count: usize) -> Self {
        let (mut control, mut recycled, mut short_copies, mut filled) = (0, 0, 0, 0);
        let mut byte = || take::<1>(&mut bytes).map(|byte| byte as u16);
        let packets = (0_usize..).map_while(|index| {
            if index % 8 == 0 {
                control = byte()?;
            }
            let first = byte().filter(|_| filled < count)?;
            let packet = match (control >> (index % 8) & 1, first >> 5, first & 63) {
                (0, 0, _) => Run(byte()? + 8, first as u8),
                (0, count, _) => Run(count, first as u8 & 31),
                (_, _, 0) => {
                    let offset = first >> 6 << 8 | byte()?;
                    LongCopy(byte()? + 3, offset + 1)
                }
                (_, _, count) => {
                    (recycled, short_copies) =
                        ((recycled << 2 | first >> 6) & 255, short_copies + 1);
                    ShortCopy(count + 1, if short_copies % 4 == 0 { recycled } else { byte()? } + 1)
                }
            };
            filled += packet.count();
            Some(packet)
        });
        Self { packets: packets.collect(), ..Self::default() }
    }

    pub(super) fn pixel_count(&self) -> usize {
        self.packets.iter().map(|packet| packet.count()).sum()
    }

    /// The packets as they can be written: no copy reaches before the first pixel, and there are
    /// `count` pixels.
    fn settled(&self, count: usize) -> Vec<Packet> {
        let mut filled = 0_usize;
        let filler = Self::encode(&vec![1; count - self.pixel_count()]).packets;
        let settle = |&packet: &Packet| {
            let reach = filled.min(1024) as u16;
            filled += packet.count();
            match packet {
                ShortCopy(count, _) | LongCopy(count, _) if reach == 0 => Run(count, 1),
                ShortCopy(count, distance) => ShortCopy(count, distance.min(reach)),
                LongCopy(count, distance) => LongCopy(count, distance.min(reach)),
                run => run,
            }
        };
        self.packets.iter().chain(&filler).map(settle).collect()
    }

    pub(super) fn write(&self, count: usize, out: &mut Layout) -> Vec<u8> {
        let packets = self.settled(count);
        let short_offsets = packets.iter().filter_map(|packet| match packet {
            ShortCopy(_, distance) => Some((distance - 1) as u8),
            _ => None,
        });
        let spare = if self.sets_spare_bits { 0xFF } else { 0 };
        let recycled: Vec<u8> = short_offsets.skip(3).step_by(4).chain([spare]).collect();
        let (mut pixels, mut short_copies, mut has_interruption) = (Vec::new(), 0, false);
        for eight in packets.chunks(8) {
            let bits = eight.iter().rev().map(|packet| u8::from(!matches!(packet, Run(..))));
            let control = bits.fold(spare, |control, bit| control << 1 | bit);
            out.line(&[control], format_args!("  control byte {control:08b}, lowest bit first"));
            for &packet in eight {
                let lent = recycled[short_copies / 4] << (2 * (short_copies % 4)) & 0xC0;
                let is_fourth = short_copies % 4 == 3 && matches!(packet, ShortCopy(..));
                has_interruption |= short_copies % 4 > 0 && matches!(packet, LongCopy(..));
                out.uses_if(is_fourth && has_interruption, "lz5-recycled-past-long-copy");
                short_copies += usize::from(matches!(packet, ShortCopy(..)));
                write_packet(packet, (lent, is_fourth), &mut pixels, out);
            }
        }
        out.uses_if(short_copies >= 8, "lz5-recycled-twice");
        out.uses_if(packets.len() > 8, "lz5-second-control");
        out.uses_if(packets.len().is_multiple_of(8), "lz5-ends-at-control");
        out.uses_if(!matches!(packets.last(), Some(Run(..))), "lz5-ends-in-copy");
        out.uses_if(self.sets_spare_bits, "lz5-spare-bits");
        pixels
    }

    pub(super) fn simplify(&mut self, editor: &mut Editor) {
        editor.set(&mut self.sets_spare_bits, false);
        editor.list(&mut self.packets, Packet::simplify);
        // What a far copy jumps over may be many packets, and could be few.
        for at in (1..self.packets.len().min(200)).rev() {
            let count = (self.packets[at - 1].count() + self.packets[at].count()) as u16;
            if count <= 263 && editor.takes() {
                let color = if let Run(_, color) = self.packets[at - 1] { color } else { 2 };
                self.packets.splice(at - 1..=at, [Run(count, color)]);
                return;
            }
        }
    }
}

/// `lent` is a short copy's top two bits.
fn write_packet(
    packet: Packet,
    (lent, is_fourth): (u8, bool),
    pixels: &mut Vec<u8>,
    out: &mut Layout,
) {
    let (at, count) = (pixels.len(), packet.count());
    let distance = match packet {
        Run(_, color) => {
            out.uses_if(count >= 8, "lz5-long-run");
            out.uses_if(count > 255, "lz5-longest-run");
            let (form, bytes): (_, &[u8]) = match count {
                ..8 => ("short", &[(count as u8) << 5 | color]),
                _ => ("long", &[color, (count - 8) as u8]),
            };
            out.line(bytes, format_args!("  pixel {at}: {form} run of {count}, colour {color}"));
            return pixels.resize(at + count, color);
        }
        ShortCopy(_, distance) => {
            out.uses("lz5-short-copy");
            out.uses_if(count > 32, "lz5-longest-short-copy");
            out.uses_if(distance > 128, "lz5-farthest-short-copy");
            out.uses_if(is_fourth, "lz5-recycled-bits");
            let bytes = [lent | (count - 1) as u8, (distance - 1) as u8];
            let source = if is_fourth { " (from the recycled bits)" } else { "" };
            out.line(
                &bytes[..if is_fourth { 1 } else { 2 }],
                format_args!(
                    "  pixel {at}: short copy of {count} from {distance} back{source}, top bits {:02b}",
                    lent >> 6
                ),
            );
            usize::from(distance)
        }
        LongCopy(_, distance) => {
            out.uses("lz5-long-copy");
            out.uses_if(count > 255, "lz5-longest-copy");
            out.uses_if(distance > 256, "lz5-far-copy");
            out.uses_if(distance > 512, "lz5-farthest-copy");
            let [high, low] = (distance - 1).to_be_bytes();
            let meaning = format_args!("  pixel {at}: long copy of {count} from {distance} back");
            out.line(&[high << 6, low, (count - 3) as u8], meaning);
            usize::from(distance)
        }
    };
    out.uses_if(distance < count, "lz5-overlap");
    out.uses_if(distance == at, "lz5-copy-from-start");
    (at..at + count).for_each(|to| pixels.push(pixels[to - distance]));
}
