//! Hostile files: valid ones that are then cut, or made to lie about a size.

use std::collections::BTreeSet;

use super::{
    Dice, Editor, Layout, Plan, Rule, Scope, laid_out,
    layout::{Size, Spelling},
};

pub(crate) const HOSTILE_FEATURES: [(&str, &str); 3] = [
    ("hostile-cut", "The file ends too soon."),
    ("hostile-oversized", "A count, a length, an offset or a side is far too large."),
    ("hostile-undersized", "A count, a length, an offset or a side is too small for the data."),
];

/// The features whose fixed cases are damaged: one for each way of storing pixels.
const VICTIMS: &[&str] = &[
    "basic",
    "raw",
    "rle8-run",
    "rle5-short-runs",
    "lz5-recycled-bits",
    "png8",
    "png32",
    "v1",
    "pcx-run",
    "link",
    "zstd",
    "word-runs",
    "delta",
    "attack-boxes",
];
/// The sizes that bound a picture's packets, and so are tried with each codec.
const OF_PIXELS: &[&str] = &["data length", "height"];

#[derive(Clone, Copy)]
enum Damage {
    /// The file loses this many bytes.
    CutEnd(u32),
    /// This and the next three are done to the last size of that name.
    CutIn(&'static str),
    Largest(&'static str),
    /// The largest that is positive as a signed number.
    LargestSigned(&'static str),
    Halved(&'static str),
    /// Every width and height is the largest.
    Vast,
}

pub(crate) struct Damaged {
    valid: Box<dyn Plan>,
    damage: Damage,
}

impl Clone for Damaged {
    fn clone(&self) -> Self {
        Self { valid: self.valid.duplicate(), damage: self.damage }
    }
}

impl Damaged {
    /// Each kind of damage to each size that the format has, with a name.
    pub(crate) fn fixed(rules: &[Rule]) -> Vec<(String, Self)> {
        let (mut all, mut tried) = (Vec::new(), BTreeSet::new());
        for rule in rules.iter().filter(|rule| VICTIMS.contains(&rule.name)) {
            let layout = laid_out(&*rule.plan);
            let mut damages = vec![Damage::CutEnd(1), Damage::Vast];
            if all.is_empty() {
                damages
                    .extend([layout.len() / 2, layout.len()].map(|it| Damage::CutEnd(it as u32)));
            }
            for name in layout.sizes.iter().map(|size| size.name).collect::<BTreeSet<_>>() {
                let is_new = tried.insert(name);
                damages.extend(is_new.then_some(Damage::Largest(name)));
                damages.extend(OF_PIXELS.contains(&name).then_some(Damage::Halved(name)));
                if is_new && name.ends_with("count") {
                    damages.extend([Damage::LargestSigned(name), Damage::CutIn(name)]);
                }
            }
            all.extend(damages.into_iter().map(|damage| {
                let name = format!("{}-{}", rule.name, damage.name()).replace(' ', "-");
                (name, Self { valid: rule.plan.duplicate(), damage })
            }));
        }
        all
    }

    pub(crate) fn random(valid: Box<dyn Plan>, dice: &mut Dice) -> Self {
        let layout = laid_out(&*valid);
        let name = layout.sizes.get(dice.below(layout.sizes.len())).map(|size| size.name);
        let damage = match (name, dice.below(8)) {
            (Some(name), 0) => Damage::Largest(name),
            (Some(name), 1) => Damage::LargestSigned(name),
            (Some(name), 2 | 3) => Damage::Halved(name),
            (Some(name), 4) => Damage::CutIn(name),
            _ => Damage::CutEnd(dice.edgy(1..=layout.len().max(1) as u32)),
        };
        Self { valid, damage }
    }
}

impl Damage {
    fn name(self) -> String {
        match self {
            Self::CutEnd(count) => format!("cut by {count}"),
            Self::CutIn(name) => format!("cut in {name}"),
            Self::Largest(name) => format!("largest {name}"),
            Self::LargestSigned(name) => format!("largest signed {name}"),
            Self::Halved(name) => format!("half the {name}"),
            Self::Vast => "largest sides".to_owned(),
        }
    }

    fn rewrite(self, size: &Size, bytes: &mut Vec<u8>) {
        let mut digits = bytes[size.bytes.clone()].to_vec();
        if size.spelling == Spelling::LittleEndian {
            digits.reverse();
        }
        match (self, size.spelling) {
            (Self::Halved(_), Spelling::Decimal) => digits = b"0".into(),
            (Self::LargestSigned(_), Spelling::Decimal) => digits = b"2147483647".into(),
            (_, Spelling::Decimal) => digits = b"99999999999999999999".into(),
            (Self::Halved(_), _) => {
                let number = digits.iter().fold(0, |number, &byte| number << 8 | u64::from(byte));
                digits = (number / 2).to_be_bytes()[8 - digits.len()..].into();
            }
            _ => {
                digits.fill(0xFF);
                // Sides stay positive, and a PCX's corner of 65,535 would make it empty.
                digits[0] >>= u8::from(!matches!(self, Self::Largest(_)));
            }
        }
        if size.spelling == Spelling::LittleEndian {
            digits.reverse();
        }
        bytes.splice(size.bytes.clone(), digits);
    }
}

impl Plan for Damaged {
    fn write(&self, out: &mut Layout) {
        self.valid.write(out);
        let (sizes, valid) = (std::mem::take(&mut out.sizes), out.bytes.clone());
        let last = |name| sizes.iter().rfind(|size| size.name == name);
        let [cut, oversized, undersized] = HOSTILE_FEATURES.map(|(name, _)| name);
        match self.damage {
            Damage::CutEnd(count) => out.bytes.truncate(out.len().saturating_sub(count as usize)),
            Damage::CutIn(name) => {
                out.bytes.truncate(last(name).map_or(usize::MAX, |size| size.bytes.end - 1));
            }
            Damage::Largest(name) | Damage::LargestSigned(name) | Damage::Halved(name) => {
                last(name).inspect(|size| self.damage.rewrite(size, &mut out.bytes));
            }
            Damage::Vast => {
                let sides = ["width", "height", "last column", "last row", "bytes a row"];
                for size in sizes.iter().filter(|size| sides.contains(&size.name)) {
                    self.damage.rewrite(size, &mut out.bytes);
                }
            }
        }
        out.require(out.bytes != valid);
        out.uses(match self.damage {
            Damage::CutEnd(_) | Damage::CutIn(_) => cut,
            Damage::Halved(_) => undersized,
            _ => oversized,
        });
    }

    fn simplify(&mut self, editor: &mut Editor) {
        self.valid.simplify(editor);
        if let Damage::CutEnd(count) = &mut self.damage {
            editor.number(count, 1);
        }
    }

    fn fits(&self, scope: &Scope) -> bool {
        self.valid.fits(scope)
    }

    fn damage(&self) -> Option<String> {
        Some(match self.damage {
            Damage::CutEnd(count) => format!("its last bytes were cut off, {count} of them"),
            Damage::CutIn(name) => format!("it was cut off inside the last {name}"),
            Damage::Largest(name) => format!("the last {name} was made as large as it can be"),
            Damage::LargestSigned(name) => {
                format!("the last {name} was made the largest signed number")
            }
            Damage::Halved(name) => format!("the last {name} was made smaller"),
            Damage::Vast => "every width and height was made the largest signed number".to_owned(),
        })
    }
}
