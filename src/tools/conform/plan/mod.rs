//! A plan is a file as its parts: sprites, packets, lines. It writes itself, says which features it
//! uses, and offers simpler plans, so that a shrunk file is as valid as the one it came from.
//!
//! Plans share no code with the writers, which choose their own packets and add our extensions.

mod air;
mod animation;
mod damaged;
mod dice;
mod editor;
mod layout;
mod mif;
mod mpbin;
mod msf;
mod opaque;
mod paint;
mod pkg;
mod png;
mod sff;
mod spans;

pub(super) use self::{
    damaged::{Damaged, HOSTILE_FEATURES},
    dice::Dice,
    editor::{Editor, Stage},
    layout::{Features, Layout},
    opaque::Opaque,
};
use super::Scope;
use crate::{asset::Asset, model::Format};

/// The feature that every file has.
pub(super) const BASIC: &str = "basic";

pub(super) trait Plan: Duplicate + Send + Sync {
    fn write(&self, out: &mut Layout);

    fn simplify(&mut self, editor: &mut Editor);

    /// Whether it keeps to the codecs and versions that were asked for.
    fn fits(&self, _: &Scope) -> bool {
        true
    }

    /// What was done to make the file hostile.
    fn damage(&self) -> Option<String> {
        None
    }
}

pub(super) trait Duplicate {
    fn duplicate(&self) -> Box<dyn Plan>;
}

impl<T: Plan + Clone + 'static> Duplicate for T {
    fn duplicate(&self) -> Box<dyn Plan> {
        Box::new(self.clone())
    }
}

/// A feature of a format, and a file that uses it and as little else as it can.
pub(super) struct Rule {
    pub(super) name: &'static str,
    pub(super) text: &'static str,
    pub(super) plan: Box<dyn Plan>,
}

/// Collects rules whose plans are changes to one plain plan.
struct Rules<P> {
    plain: P,
    all: Vec<Rule>,
}

impl<P: Plan + Clone + 'static> Rules<P> {
    fn new(text: &'static str, plain: P) -> Self {
        Self { all: vec![Rule { name: BASIC, text, plan: plain.duplicate() }], plain }
    }

    fn add(&mut self, name: &'static str, text: &'static str, change: impl FnOnce(&mut P)) {
        let mut plan = self.plain.clone();
        change(&mut plan);
        self.all.push(Rule { name, text, plan: Box::new(plan) });
    }
}

/// From the most general to the most particular. Some may not fit the scope.
pub(super) fn rules(format: Format, scope: &Scope) -> Vec<Rule> {
    match format {
        Format::Sff => sff::rules(scope),
        Format::Msf => msf::rules(),
        Format::Asf | Format::Mpc | Format::Shd => spans::rules(format),
        Format::Mif => mif::rules(),
        Format::Pkg => pkg::rules(),
        Format::Mpbin => mpbin::rules(),
        Format::H5animate | Format::Animate => animation::rules(format),
        Format::Air => air::rules(),
        Format::Def => Vec::new(),
    }
}

/// Each plan leaves out most features, so that one fault does not hide the others.
pub(super) fn random(format: Format, scope: &Scope, dice: &mut Dice) -> Option<Box<dyn Plan>> {
    Some(match format {
        Format::Sff => Box::new(sff::random(scope, dice)?),
        Format::Msf => Box::new(msf::random(dice)),
        Format::Asf | Format::Mpc | Format::Shd => Box::new(spans::random(format, dice)),
        Format::Mif => Box::new(mif::random(dice)),
        Format::Pkg => Box::new(pkg::random(dice)),
        Format::Mpbin => Box::new(mpbin::random(dice)),
        Format::H5animate | Format::Animate => Box::new(animation::random(format, dice)),
        Format::Air => Box::new(air::random(dice)),
        Format::Def => return None,
    })
}

/// A real file as a plan. It keeps the packets, but may lose an oddity of the container.
pub(super) fn lift(asset: &Asset<'_>, bytes: &[u8]) -> Option<Box<dyn Plan>> {
    Some(match asset {
        Asset::Sff(file) => Box::new(sff::lift(file)?),
        Asset::Msf(file) => Box::new(msf::lift(file)?),
        _ => match asset.format() {
            format @ (Format::Asf | Format::Mpc | Format::Shd) => {
                Box::new(spans::lift(format, bytes)?)
            }
            Format::Mif => Box::new(mif::lift(bytes)?),
            Format::Pkg => Box::new(pkg::lift(asset)?),
            Format::Mpbin => Box::new(mpbin::lift(asset)),
            Format::H5animate | Format::Animate => Box::new(animation::lift(asset)?),
            Format::Air => Box::new(air::lift(bytes)),
            _ => return None,
        },
    })
}

/// Takes a little-endian number of `N` bytes off the front.
fn take<const N: usize>(bytes: &mut &[u8]) -> Option<u32> {
    let taken = bytes.split_off(..N)?;
    Some(taken.iter().rev().fold(0, |number, &byte| number << 8 | u32::from(byte)))
}

/// The little-endian number of `N` bytes at an offset.
fn peek<const N: usize>(bytes: &[u8], at: usize) -> Option<u32> {
    take::<N>(&mut bytes.get(at..)?)
}

fn laid_out(plan: &dyn Plan) -> Layout {
    let mut layout = Layout::default();
    plan.write(&mut layout);
    layout
}

pub(super) fn features(plan: &dyn Plan) -> Features {
    laid_out(plan).features
}
