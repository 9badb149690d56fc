//! A file as a folder that people can edit.

mod names;
mod output;
mod palettes;
mod pictures;
mod png;
mod selection;

use std::path::Path;

pub use selection::Extraction;

use self::{names::Names, output::Output, pictures::Extractor};
use crate::{
    asset::Asset,
    format::mpbin::Mpbin,
    frames::Decoder,
    model::{Error, Options, Result, Warnings, growing},
    nested::inflate::Inflater,
    tools::{
        convert::{picture::AssetPictures, to},
        manifest::{self, Bytes, Color, Float, Int, Manifest},
    },
};

/// What [`extract`] did.
#[derive(Clone, Debug)]
pub struct Extracted {
    items: usize,
    files: usize,
    damaged: usize,
    errors: Vec<Error>,
    warnings: Warnings,
}

impl Extracted {
    /// How many pictures, tracks or entries the manifest lists.
    pub fn items(&self) -> usize {
        self.items
    }

    /// How many files were written, the manifest included.
    pub fn files(&self) -> usize {
        self.files
    }

    /// How many pictures, palettes and entries [`Extraction::keep_going`] passed over.
    pub fn damaged(&self) -> usize {
        self.damaged
    }

    /// The errors of the first of those.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// What was odd about the file.
    pub fn warnings(&self) -> &Warnings {
        &self.warnings
    }
}

/// Writes a PNG for each picture, an ACT for each palette, a package's entries, and a
/// `manifest.json` from which [`pack`](crate::convert::pack) builds the file again.
///
/// The folder is made if need be. No file is replaced, and none is written outside it. The
/// manifest comes last, so after an error the folder holds some files and no manifest.
///
/// ```
/// use spritenom::{Asset, convert::{Extraction, extract}};
///
/// let (bytes, folder) = (std::fs::read("corpus/sff/robot.sff")?, tempfile::tempdir()?);
/// extract(&Asset::open(&bytes)?, folder.path(), &Extraction::new().groups(0..=0))?;
/// assert!(folder.path().join("manifest.json").exists());
/// # Ok::<(), spritenom::Error>(())
/// ```
///
/// # Errors
/// If the selection names nothing; an item is damaged and the extraction does not keep going; the
/// files and folders together are over the limits; or a file exists already or cannot be written.
pub fn extract(
    asset: &Asset<'_>,
    folder: impl AsRef<Path>,
    extraction: &Extraction,
) -> Result<Extracted> {
    asset.refuse_text()?;
    let job = &asset.options().for_job();
    job.keep("the selection", growing(asset.view().item_count() as u64, size_of::<usize>()))?;
    let chosen = &extraction.select(asset)?;
    job.keep("the manifest", manifest::ITEM_LEN * chosen.len() as u64)?;
    let mut output = Output::new(folder.as_ref(), job, extraction.keep_going)?;
    let (version, format) = (Int(manifest::VERSION), asset.format().to_string());
    let mut manifest = Manifest { version, format, ..Manifest::default() };
    let mut decoder = Decoder::new();
    let mut pictures = AssetPictures::new(asset, &mut decoder, job);
    match asset {
        Asset::Pkg(_) => entries(asset, chosen, &mut output, &mut manifest)?,
        Asset::Mpbin(mpbin) => tracks(mpbin, chosen, &mut pictures.warnings, &mut manifest, job)?,
        _ => {
            let (pictures, output, manifest) = (&mut pictures, &mut output, &mut manifest);
            Extractor { asset, chosen, pictures, output, manifest }.run()?;
        }
    }
    output.write(manifest::FILE_NAME, |out| manifest.write(out))?;
    let Output { files, damaged, errors, .. } = output;
    Ok(Extracted { items: chosen.len(), files, damaged, errors, warnings: pictures.warnings })
}

fn entries(
    asset: &Asset<'_>,
    chosen: &[usize],
    output: &mut Output<'_>,
    manifest: &mut Manifest,
) -> Result<()> {
    let (mut names, mut inflater) = (Names::new(), Inflater::default());
    for entry in asset.entries().filter(|entry| chosen.binary_search(&entry.index()).is_ok()) {
        output.job.keep("the manifest", growing(entry.name_bytes().len() as u64, 1))?;
        let name = entry.name().into_owned();
        let path = names.claim(&name, output.job)?;
        let (file, damaged) = match output
            .write(&path, |out| entry.inflate(&mut inflater, |piece| Ok(out.write_all(piece)?)))
        {
            Ok(()) => (Some(path), None),
            Err(error) => (None, Some(output.tolerate(error)?)),
        };
        manifest.entries.push(manifest::Entry { index: Int(entry.index()), name, file, damaged });
    }
    Ok(())
}

fn tracks(
    mpbin: &Mpbin<'_>,
    chosen: &[usize],
    warnings: &mut Warnings,
    manifest: &mut Manifest,
    job: &Options,
) -> Result<()> {
    manifest.mpbin = Some(manifest::Mpbin { fps: Float(mpbin.fps()) });
    for track in chosen.iter().filter_map(|&index| mpbin.track(index)) {
        to::mpbin::inspect(mpbin, &track, warnings)?;
        let len = size_of::<manifest::Keyframe>() * track.keyframes().len()
            + 3 * track.name_bytes().len();
        job.keep("the manifest", len as u64)?;
        let keyframes = track.keyframes().iter().map(|keyframe| {
            let [x, y, z] = keyframe.position.map(Float);
            (Int(keyframe.tick), x, y, z, Color(keyframe.color), Float(keyframe.size))
        });
        let name = Bytes(track.name_bytes().to_vec());
        manifest.tracks.push(manifest::Track { name, keyframes: keyframes.collect() });
    }
    Ok(())
}
