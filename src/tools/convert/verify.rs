//! Checking an output against its source.

use super::{job::Job, player};
use crate::{
    asset::Asset,
    format::sff::Sff,
    frames::Decoder,
    model::{Error, ErrorCode, Format, Options, Result},
    tools::compare::{self, Leeway},
};

/// Also checks which sprites take the player's colours.
pub(super) fn sff(
    source: &Sff<'_>,
    output: &Sff<'_>,
    job: &Job<'_>,
    decoder: &mut Decoder,
) -> Result<()> {
    player::verify(source, output, &job.freed).map_err(|error| error.in_format(Format::Sff))?;
    // Where colour 1 was replaced, the player's sprites are compared in it.
    let first = job.settings.colors.get(&1);
    let is_recolored =
        |index| first.is_some() && source.takes_act(index) && !job.freed.contains(&index);
    if let Some(colors) = first {
        let [a, b] = [source, output].map(|it| Asset::Sff(it.clone().recolored(colors.clone())));
        verify(&a, &b, job.leeway, &is_recolored, (decoder, job.options))?;
    }
    let (a, b) = (Asset::Sff(source.clone()), Asset::Sff(output.clone()));
    verify(&a, &b, job.leeway, &|index| !is_recolored(index), (decoder, job.options))
}

/// Of the pictures, only those that are `chosen` are compared.
pub(crate) fn verify(
    source: &Asset<'_>,
    output: &Asset<'_>,
    leeway: Leeway,
    chosen: &dyn Fn(usize) -> bool,
    (decoder, job): (&mut Decoder, &Options),
) -> Result<()> {
    let mut comparison = compare::pictures(source, output, leeway, chosen, (decoder, job))?;
    if output.timeline().is_some() {
        compare::timelines(source, output, &mut comparison);
    }
    compare::tracks(source, output, &mut comparison, job)?;
    match comparison.first_difference().or(comparison.first_label_difference()) {
        Some(difference) => {
            let error = Error::new(ErrorCode::VerifyFailed, "no difference", difference);
            Err(error.in_format(output.format()))
        }
        None => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{format::mif::write::Writer, tools::compare::Tolerance};

    fn passes(pixel: [u8; 4], delay: u32, leeway: Leeway) -> bool {
        let [source, output] = [([80, 80, 80, 255], 50), (pixel, delay)].map(|(pixel, delay)| {
            let mut writer = Writer::new(1, 1);
            writer.push(&pixel, delay).unwrap();
            writer.finish().unwrap()
        });
        let [source, output] = [&source, &output].map(|bytes| Asset::open(bytes).unwrap());
        verify(&source, &output, leeway, &|_| true, (&mut Decoder::new(), &Options::new())).is_ok()
    }

    #[test]
    fn only_the_allowed_losses_pass() {
        let exact = Leeway::default();
        let with = |tolerance| Leeway { tolerance, ..exact };
        assert!(passes([80, 80, 80, 255], 50, exact));
        assert!(!passes([80, 84, 80, 255], 50, exact));
        assert!(!passes([80, 80, 80, 255], 51, exact));
        assert!(passes([80, 80, 80, 255], 51, Leeway { any_delay: true, ..exact }));
        assert!(!passes([80, 80, 80, 255], 50, Leeway { shift: (1, 0), ..exact }));
        assert!(passes([80, 84, 80, 255], 50, with(Tolerance::Rounded)));
        assert!(!passes([88, 80, 80, 255], 50, with(Tolerance::Rounded)));
        assert!(passes([0, 0, 0, 255], 50, with(Tolerance::AnyColor)));
        assert!(!passes([80, 80, 80, 0], 50, with(Tolerance::Reduced)));
        assert!(!passes([80, 80, 80, 248], 50, with(Tolerance::AnyColor)));
    }
}
