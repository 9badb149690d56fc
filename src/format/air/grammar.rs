//! What a line of AIR means. It comes trimmed and without its comment, and case does not count.

#![deny(clippy::indexing_slicing, clippy::arithmetic_side_effects)]

use nom::{
    Parser,
    branch::alt,
    bytes::complete::take_till,
    character::complete::{char, one_of},
    combinator::{eof, opt, peek, rest, value, verify},
    sequence::{preceded, terminated},
};

use super::{Blend, CollisionBox, Element, Interpolation};
use crate::source::{
    grammar::Parsed,
    text::{digits, field, integer, trim, up_to, word},
};

/// The weight that leaves a colour as it is, and the most that one can be.
const WHOLE: u16 = 256;

#[derive(Clone, Copy, Debug)]
pub(super) enum Statement {
    /// `[Begin Action 200]`
    Header(i32),
    /// `[Begin Action200]`, or any other line that starts with a bracket.
    Bracket,
    /// `200,1, 0,0, 4, H, AS128D128, 1.5,1.5, 90`, and whether it has a field that means nothing.
    Element(Element<'static>, bool),
    /// `Clsn2Default: 3`
    List(ListHead),
    /// `Clsn2[0] = -13, 0, 16, -79`, which is `or_else` outside a list.
    Box {
        corners: CollisionBox,
        or_else: Option<ListHead>,
    },
    /// `Loopstart`
    LoopStart,
    /// `Interpolate Offset`
    Interpolate(fn(&mut Interpolation)),
    /// `Copy Action 20`
    Copy(i32),
    Other,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct ListHead {
    pub(super) is_attack: bool,
    pub(super) is_default: bool,
    pub(super) len: u32,
}

pub(super) fn statement(line: &[u8]) -> Statement {
    let boxed = (peek(collision_box), opt(list_head));
    alt((
        element.map(|(element, has_junk)| Statement::Element(element, has_junk)),
        boxed.map(|(corners, or_else)| Statement::Box { corners, or_else }),
        list_head.map(Statement::List),
        header.map(Statement::Header),
        value(Statement::Bracket, char('[')),
        value(Statement::LoopStart, word("Loopstart")),
        preceded(word("Interpolate "), interpolated).map(Statement::Interpolate),
        preceded(word("Copy Action "), rest).map(integer).map(Statement::Copy),
    ))
    .parse(line)
    .map_or(Statement::Other, |(_, statement)| statement)
}

fn header(line: &[u8]) -> Parsed<'_, i32> {
    preceded(word("[Begin Action "), verify(rest, |rest: &[u8]| rest.ends_with(b"]")))
        .map(integer)
        .parse(line)
}

fn first_integer(input: &[u8]) -> Parsed<'_, i32> {
    field.map(integer).parse(input)
}

fn next_integer(input: &[u8]) -> Parsed<'_, i32> {
    preceded(char(','), first_integer).parse(input)
}

/// A field that is absent is blank.
fn next_field(input: &[u8]) -> Parsed<'_, &[u8]> {
    preceded(opt(char(',')), field).parse(input)
}

fn element(line: &[u8]) -> Parsed<'_, (Element<'static>, bool)> {
    let (line, _) = peek(one_of("-0123456789")).parse(line)?;
    let (line, (group, number, x, y, ticks)) =
        (first_integer, next_integer, next_integer, next_integer, next_integer).parse(line)?;
    let last_field = preceded(opt(char(',')), rest).map(trim);
    let (line, (flip, blend_text, x_scale, y_scale, angle)) =
        (next_field, next_field, next_field, next_field, last_field).parse(line)?;

    let flips = |letter: u8| flip.iter().any(|byte| byte.eq_ignore_ascii_case(&letter));
    let blend = blend(blend_text).map_or(Blend::Normal, |(_, blend)| blend);
    let mut has_junk = flip.iter().any(|byte| !b"HhVv ".contains(byte))
        || blend == Blend::Normal && !blend_text.is_empty();
    let mut decimal_or = |text: &[u8], default: f32| {
        decimal(text).unwrap_or_else(|| {
            // Spare commas at the end of a line are common, and lose nothing.
            has_junk |= text.iter().any(|byte| !b", ".contains(byte));
            default
        })
    };
    let element = Element {
        group,
        number,
        x,
        y,
        ticks,
        flips_x: flips(b'H'),
        flips_y: flips(b'V'),
        blend,
        x_scale: decimal_or(x_scale, 1.0),
        y_scale: decimal_or(y_scale, 1.0),
        angle: decimal_or(angle, 0.0),
        interpolation: Interpolation::default(),
        attack_boxes: &[],
        body_boxes: &[],
    };
    Ok((line, (element, has_junk)))
}

/// A field that is wholly a number. Adding zero turns -0 into 0.
fn decimal(text: &[u8]) -> Option<f32> {
    let number = str::from_utf8(text).ok()?.parse::<f64>().ok()? as f32;
    number.is_finite().then_some(number + 0.0)
}

fn blend(field: &[u8]) -> Parsed<'_, Blend> {
    let add = |(source, destination)| Blend::Add { source, destination };
    let subtract = |(source, destination)| Blend::Subtract { source, destination };
    let both = |(source, destination)| Blend::SubtractThenAdd { source, destination };
    let modes = alt((
        preceded(word("AS"), |input| weights(input, 0)).map(add),
        value((WHOLE, WHOLE / 2), terminated(word("A1"), eof)).map(add),
        value((WHOLE, WHOLE), word("A")).map(add),
        preceded(word("SAS"), |input| weights(input, WHOLE)).map(both),
        value((WHOLE, WHOLE), word("SA")).map(both),
        preceded(word("SS"), |input| weights(input, WHOLE)).map(subtract),
        value((WHOLE, WHOLE), word("S")).map(subtract),
    ));
    preceded(take_till(|byte| b"AaSs".contains(&byte)), modes).parse(field)
}

/// `64D192`. A source that is missing is 0, and a destination `usual`.
fn weights(input: &[u8], usual: u16) -> Parsed<'_, (u16, u16)> {
    let weight = || digits.map(|weight| weight.min(WHOLE.into()) as u16);
    let destination = preceded((word("D"), peek(one_of("0123456789"))), weight());
    (weight(), opt(destination).map(|weight| weight.unwrap_or(usual))).parse(input)
}

fn list_head(line: &[u8]) -> Parsed<'_, ListHead> {
    let len = rest.map_opt(|text| u32::try_from(integer(text)).ok());
    (word("Clsn"), one_of("12"), opt(word("Default")), up_to(b':'), len)
        .map(|((), kind, default, _, len)| ListHead {
            is_attack: kind == '1',
            is_default: default.is_some(),
            len,
        })
        .parse(line)
}

fn collision_box(line: &[u8]) -> Parsed<'_, CollisionBox> {
    let corners = (first_integer, next_integer, next_integer, next_integer);
    preceded((word("Clsn"), up_to(b'=')), corners)
        .map(|(x1, y1, x2, y2)| CollisionBox {
            left: x1.min(x2),
            top: y1.min(y2),
            right: x1.max(x2),
            bottom: y1.max(y2),
        })
        .parse(line)
}

fn interpolated(input: &[u8]) -> Parsed<'_, fn(&mut Interpolation)> {
    let setting = |name, set: fn(&mut Interpolation)| value(set, word(name));
    alt((
        setting("Offset", |moves| moves.offset = true),
        setting("Blend", |moves| moves.blend = true),
        setting("Scale", |moves| moves.scale = true),
        setting("Angle", |moves| moves.angle = true),
    ))
    .parse(input)
}
