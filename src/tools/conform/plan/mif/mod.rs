//! MIF files.

mod cases;

pub(super) use self::cases::{lift, random, rules};
use super::{Editor, Layout, Plan, layout::hex};

const OPAQUE: u8 = 32;

#[derive(Clone)]
pub(super) struct Mif {
    version: u8,
    size: [u16; 2],
    has_alpha: bool,
    has_delays: bool,
    is_compressed: bool,
    frames: Vec<Frame>,
}

#[derive(Clone)]
struct Frame {
    delay: u16,
    color: Section,
    alpha: Section,
}

#[derive(Clone)]
enum Section {
    /// Repeated or cut to the plane's length.
    Raw(Vec<u8>),
    /// Cut where it would leave the plane.
    Delta(Vec<Packet>),
}

#[derive(Clone)]
struct Packet {
    skip: u32,
    /// Only the last packet may end after its skip.
    copy: Option<Vec<u8>>,
}

fn note_alphas(alphas: &[u8], out: &mut Layout) {
    out.uses_if(alphas.contains(&0), "clear-pixel");
    out.uses_if(alphas.iter().any(|&alpha| alpha % OPAQUE > 0), "translucent-pixel");
}

fn write_packets(packets: &[Packet], len: usize, is_alpha: bool, out: &mut Layout) {
    let mut at = 0;
    out.uses_if(packets.len() > 1, "delta-several-packets");
    for (index, Packet { skip, copy }) in packets.iter().enumerate() {
        let skip = (*skip as usize).min(len - at);
        out.line(&[], format_args!("    byte {at}")).size::<4>("skip", skip);
        at += skip;
        if copy.is_none() && index + 1 == packets.len() {
            out.uses("delta-ends-in-skip");
            break;
        }
        let copy = copy.as_deref().unwrap_or_default();
        let copy = &copy[..copy.len().min(len - at)];
        out.uses_if(skip == 0 || copy.is_empty(), "delta-zero-length");
        out.uses_if(skip > 255 || copy.len() > 255, "delta-long-packet");
        out.uses_if(!is_alpha && (at | copy.len()) % 2 == 1, "delta-inside-pixel");
        out.size::<4>("copy", copy.len()).field("bytes", hex(&copy[..copy.len().min(16)]), copy);
        note_alphas(if is_alpha { copy } else { &[] }, out);
        at += copy.len();
    }
    out.uses_if(at == len, "delta-reaches-end");
}

impl Mif {
    fn write_section(&self, section: &Section, is_alpha: bool, is_first: bool, out: &mut Layout) {
        let pixels = usize::from(self.size[0]) * usize::from(self.size[1]);
        let (name, len) =
            if is_alpha { ("alpha", pixels) } else { ("colour", pixels.saturating_mul(2)) };
        out.line(&[], format_args!("  {name}"));
        if self.is_compressed {
            out.int::<1>("mode", matches!(section, Section::Delta(_)));
        }
        match section {
            Section::Raw(bytes) => {
                let plane: Vec<u8> = bytes.iter().copied().cycle().take(len).collect();
                out.field("raw", hex(&plane[..plane.len().min(24)]), &plane).require(len > 0);
                note_alphas(if is_alpha { &plane } else { &[] }, out);
                out.require(plane.len() == len);
            }
            Section::Delta(packets) => {
                let mut part = out.part();
                write_packets(packets, len, is_alpha, &mut part);
                out.require(self.is_compressed && !is_first && !packets.is_empty());
                out.uses(if is_alpha { "delta-alpha" } else { "delta" });
                out.size::<4>("data length", part.len()).append(part);
            }
        }
    }
}

impl Plan for Mif {
    fn write(&self, out: &mut Layout) {
        let bits = [true, self.has_alpha, self.has_delays, self.is_compressed];
        let flags = bits.iter().rev().fold(0, |flags, &bit| flags << 1 | u8::from(bit));
        // Without a frame, a file could not be told from noise on standard input.
        out.require(!self.frames.is_empty());
        out.picture(self.size.map(usize::from));
        out.uses_if(self.version > 0, "v1");
        out.uses_if(self.has_alpha, "alpha");
        out.uses_if(self.has_delays, "delays");
        out.uses_if(self.is_compressed, "compressed");
        out.uses_if(self.frames.len() > 1, "several-frames");
        out.line(&[], format_args!("header")).int::<4>("version", self.version);
        out.size::<4>("width", self.size[0].into()).size::<4>("height", self.size[1].into());
        out.int::<4>("flags", flags).size::<4>("frame count", self.frames.len());
        let is_delta = |section: &Section| matches!(section, Section::Delta(_));
        for (index, frame) in self.frames.iter().enumerate() {
            out.line(&[], format_args!("frame {index}"));
            if self.has_delays {
                out.int::<4>("delay", frame.delay).uses_if(frame.delay == 0, "no-delay");
            }
            let follows_delta = index > 1 && is_delta(&self.frames[index - 1].color);
            out.uses_if(follows_delta && is_delta(&frame.color), "delta-of-delta");
            out.uses_if(follows_delta && !is_delta(&frame.color), "raw-after-delta");
            self.write_section(&frame.color, false, index == 0, out);
            if self.has_alpha {
                self.write_section(&frame.alpha, true, index == 0, out);
            }
        }
    }

    fn simplify(&mut self, editor: &mut Editor) {
        let simplify = |editor: &mut Editor, section: &mut Section, plain: u8| match section {
            Section::Raw(bytes) => editor.samples(bytes, plain),
            Section::Delta(_) if editor.takes() => *section = Section::Raw(vec![plain]),
            Section::Delta(packets) => editor.list(packets, |editor, packet| {
                packet.copy.iter_mut().for_each(|bytes| editor.samples(bytes, plain - 1));
                editor.number(&mut packet.skip, 2);
            }),
        };
        editor.set(&mut self.has_alpha, false);
        editor.set(&mut self.has_delays, false);
        editor.set(&mut self.is_compressed, false);
        editor.set(&mut self.version, 0);
        self.size.iter_mut().rev().for_each(|side| editor.number(side, 1));
        editor.items(&mut self.frames, |editor, frame| {
            simplify(editor, &mut frame.color, 0x55);
            simplify(editor, &mut frame.alpha, OPAQUE);
            editor.number(&mut frame.delay, 100);
        });
    }
}
