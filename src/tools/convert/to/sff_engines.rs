//! The version that an engine needs, and notes on what the engines cannot show.

use std::collections::BTreeMap;

use crate::{
    format::sff::{Codec, Engine, Sff, Version},
    model::{Error, ErrorCode, Result},
    tools::convert::{Settings, job::Job},
};

/// The version to write: the chosen one, or the engine's, or the source's.
pub(crate) fn version(source: Version, settings: &Settings) -> Result<Version> {
    let Some(engine) = settings.engine else { return Ok(settings.sff_version.unwrap_or(source)) };
    let refused = |found: String| {
        Err(Error::new(ErrorCode::BadArgument, format!("what {} reads", engine.title()), found))
    };
    match (settings.sff_version, settings.codec) {
        (Some(version), _) if version > engine.newest() => refused(format!("SFF {version}")),
        (_, Some(codec @ (Codec::Png8 | Codec::Png24 | Codec::Png32)))
            if engine == Engine::Mugen10 =>
        {
            refused(codec.to_string())
        }
        (None, Some(Codec::Pcx)) => Ok(Version::V101),
        (version, _) => Ok(version.unwrap_or(engine.newest())),
    }
}

/// One note for each rule that the output breaks, in the chosen engine or else in any that reads
/// its version.
pub(super) fn note_findings(output: &Sff<'_>, job: &mut Job<'_>) {
    let chosen = job.settings.engine;
    for &engine in Engine::ALL {
        if chosen.is_some_and(|chosen| chosen != engine) || output.version() > engine.newest() {
            continue;
        }
        let mut broken = BTreeMap::new();
        for finding in output.findings(engine) {
            broken.entry(finding.code()).or_insert((finding.key().unwrap_or_default(), 0)).1 += 1;
        }
        for (code, (first, count)) in broken {
            let (title, what, sprites) =
                (engine.title(), code.summary(), some_sprites(first, count));
            let cure = if chosen.is_none() {
                format!("; --engine {engine} mends it")
            } else {
                String::new()
            };
            job.note(format_args!("{title} {what}: {sprites}{cure} [{code}]"));
        }
    }
}

pub(crate) fn some_sprites(first: impl std::fmt::Display, count: usize) -> String {
    match count {
        0 | 1 => format!("sprite {first}"),
        _ => format!("sprite {first} and {} more", count - 1),
    }
}
