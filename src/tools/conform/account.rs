//! A failure, told for the person who has to mend it.

use super::{
    Case,
    case::open,
    causes::Cause,
    plan::Layout,
    scope::catalogue,
    verdict::{Difference, shortened},
};
use crate::{
    frames::{Decoder, Frame},
    model::{Options, Result},
    nested::png::write::{Picture, PngWriter, Samples},
};

const MOST_LINES: usize = 12;
const MOST_NAMES: usize = 8;
const MOST_PIXELS: usize = 1200;

fn indented(lines: impl Iterator<Item = impl AsRef<str>>) -> String {
    let text: String =
        lines.take(MOST_LINES).map(|line| format!("    {}\n", shortened(line.as_ref()))).collect();
    if text.is_empty() { "    (nothing)\n".into() } else { text }
}

/// Each row's indices, or else its RGBA, with runs folded.
fn rows(frame: Frame<'_>) -> String {
    let (width, kind) =
        (frame.width() as usize, if frame.indices().is_some() { "indices" } else { "RGBA" });
    let indices: Option<Vec<_>> =
        frame.indices().map(|all| all.iter().map(u8::to_string).collect());
    let rgba = frame
        .into_rgba()
        .as_chunks()
        .0
        .iter()
        .map(|&it| format!("{:08x}", if it[3] == 0 { 0 } else { u32::from_be_bytes(it) }));
    let colors: Vec<_> = rgba.collect();
    let fold = |values: &[String]| {
        let row = |row: &[String]| {
            let runs = row.chunk_by(String::eq).map(|run| match run.len() {
                ..4 => run.join(" "),
                count => format!("{}(x{count})", run[0]),
            });
            runs.collect::<Vec<_>>().join(" ")
        };
        indented(values.chunks(width).map(row))
    };
    let mut text =
        format!("The right pixels, as {kind}:\n{}", fold(indices.as_ref().unwrap_or(&colors)));
    if indices.is_some() {
        text += &format!("and as RGBA:\n{}", fold(&colors));
    }
    text + "\n"
}

/// The picture of the line that differs, or else the first, as a PNG and as text.
fn picture(case: &Case, difference: Option<&Difference>) -> Result<Option<(Vec<u8>, String)>> {
    let Some(digest) = case.digest() else { return Ok(None) };
    let (asset, mut decoder) = (open(case.format, &case.bytes)?, Decoder::new());
    let line = difference.and_then(|it| digest.lines().nth(it.line - 1)?.strip_prefix("image\t"));
    let named = line.and_then(|line| asset.image_info(line.split('\t').next()?.parse().ok()?));
    let Some(info) = named.into_iter().chain(asset.image_infos()).find(|it| it.pixel_count() > 0)
    else {
        return Ok(None);
    };
    let (bytes, mut png) = (asset.decode(info.index, &mut decoder)?.into_rgba(), Vec::new());
    let picture = Picture { size: (info.width, info.height), samples: Samples::Rgba, bytes };
    PngWriter::new(6).write(picture, &mut png, &Options::new())?;
    let is_small = info.pixel_count() <= MOST_PIXELS as u64;
    let text = if is_small { rows(asset.decode(info.index, &mut decoder)?) } else { String::new() };
    Ok(Some((png, text)))
}

fn origin(cause: &Cause, seed: u64) -> String {
    let names: Vec<_> = cause.cases.iter().take(MOST_NAMES).map(|case| &*case.name).collect();
    let more = if cause.cases.len() > MOST_NAMES { ", ..." } else { "" };
    let ending = if cause.is_fully_shrunk { "" } else { " Shrinking was cut short." };
    format!(
        "It has {} bytes, and comes from a case of {}.{ending}\n\
         Cases with this cause ({}, with seed {seed}): {}{more}\n\n",
        cause.witness.case.bytes.len(),
        cause.first_len,
        cause.cases.len(),
        names.join(", "),
    )
}

/// The account, and the right picture.
pub(super) fn of(cause: &Cause, seed: u64) -> Result<(String, Option<Vec<u8>>)> {
    let (case, fault, feature) = (&cause.witness.case, &cause.witness.fault, cause.feature);
    let rule = catalogue(case.format).into_iter().find(|it| it.0 == feature).map_or("", |it| it.1);
    let mut text = format!("{}.{}: {}\n\n", case.name, case.format, fault.summary);
    text += &format!("The likeliest feature is {feature}. {rule}\n");
    if !cause.is_sure && case.digest().is_some() {
        text += "But many cases with it passed, so look for a value or a size in the file below.\n";
    }
    if let Some(damage) = case.plan.as_ref().and_then(|plan| plan.damage()) {
        text += &format!(
            "The file may be refused or decoded. It is listed as it was before {damage}.\n"
        );
    }
    let doubts: Vec<_> = case.reading.iter().flat_map(|reading| &reading.doubts).copied().collect();
    if !doubts.is_empty() {
        text += &format!(
            "The file is odd ({}), so our reading is only one choice.\n",
            doubts.join(", ")
        );
    }
    text += &origin(cause, seed);

    let agreed = fault.difference.as_ref().map_or(0, |difference| difference.line - 1);
    let from = if agreed > 0 { format!(", from line {}", agreed + 1) } else { String::new() };
    if let Some(digest) = case.digest() {
        text += &format!("Expected{from}:\n{}", indented(digest.lines().skip(agreed)));
    }
    text += &format!("Printed{from}:\n{}", indented(fault.answer.out.lines().skip(agreed)));
    if !fault.answer.err.trim().is_empty() {
        let lines: Vec<_> = fault.answer.err.lines().collect();
        // A trace ends with its error in some languages, and starts with it in others.
        let (start, rest) = lines.split_at(lines.len().min(MOST_LINES));
        text += &format!("Standard error:\n{}", indented(start.iter()));
        if !rest.is_empty() {
            text += if rest.len() > MOST_LINES { "    ...\n" } else { "" };
            text += &indented(rest[rest.len().saturating_sub(MOST_LINES)..].iter());
        }
    }
    text += "\n";

    let (png, pixels) = picture(case, fault.difference.as_ref())?.unzip();
    text += &pixels.unwrap_or_default();
    if let Some(plan) = &case.plan {
        let mut layout = Layout::listed();
        plan.write(&mut layout);
        text += &format!("The file, by offset:\n{}", layout.listing());
    }
    Ok((text, png))
}
