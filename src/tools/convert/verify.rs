//! Checking an output against its source.

use crate::{
    asset::Asset,
    frames::Decoder,
    model::{Error, ErrorCode, Options, Result},
    tools::compare::{self, Leeway},
};

pub(crate) fn verify(
    source: &Asset<'_>,
    output: &Asset<'_>,
    leeway: Leeway,
    (decoder, job): (&mut Decoder, &Options),
) -> Result<()> {
    let mut comparison = compare::pictures(source, output, leeway, (decoder, job))?;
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
        verify(&source, &output, leeway, (&mut Decoder::new(), &Options::new())).is_ok()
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
        assert!(!passes([80, 80, 80, 248], 50, with(Tolerance::AnyColor)));
    }
}
