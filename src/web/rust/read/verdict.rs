//! Warnings, and what `check` found.

use spritenom::{Summary, Warnings, sff::Engine};

use super::content::Content;
use crate::{
    failure::{sentence, warning},
    json::{Json, object},
};

/// Of each code, so that a common finding hides no rare one.
const KEPT_FINDINGS: usize = 1000;

/// The warnings of the pictures' file, after those of a character's other files.
fn by_file<'a>(content: &'a Content, own: &'a Warnings) -> Vec<(&'a Warnings, Option<&'a str>)> {
    let Some((character, _)) = content.character() else { return vec![(own, None)] };
    vec![
        (character.warnings(), Some(character.def_path())),
        (character.air().warnings(), Some(character.air_path())),
        (own, Some(character.sff_path())),
    ]
}

fn listed(files: &[(&Warnings, Option<&str>)]) -> Json {
    Json::list(files.iter().flat_map(|&(all, file)| all.iter().map(move |it| warning(it, file))))
}

pub fn on_opening(content: &Content) -> Json {
    listed(&by_file(content, content.asset().warnings()))
}

fn summarized(summary: &Summary, files: &[(&Warnings, Option<&str>)]) -> Json {
    object! {
        "format": summary.format.as_str(),
        "count": summary.count,
        "pixels": summary.pixels,
        "warnings": listed(files),
        "warningsOmitted": files.iter().map(|(warnings, _)| warnings.omitted()).sum::<u64>(),
    }
}

pub fn of_stream(summary: &Summary) -> Json {
    summarized(summary, &[(&summary.warnings, None)])
}

pub fn of_check(content: &Content, summary: &Summary, engine: Option<Engine>) -> Json {
    let (mut counts, mut omitted) = (Vec::new(), 0_usize);
    let findings = content.sff().zip(engine).into_iter().flat_map(|(sff, it)| sff.findings(it));
    let kept = findings.filter(|finding| {
        let code = finding.code() as usize;
        counts.resize(counts.len().max(code + 1), 0);
        counts[code] += 1;
        omitted += usize::from(counts[code] > KEPT_FINDINGS);
        counts[code] <= KEPT_FINDINGS
    });
    let findings = Json::list(kept.map(|finding| {
        object! {
            "code": finding.code().as_str(),
            "message": sentence(&finding),
            "frame": finding.sprite(),
        }
    }));
    object! {
        "summary": summarized(summary, &by_file(content, &summary.warnings)),
        "findings": findings,
        "findingsOmitted": omitted,
    }
}
