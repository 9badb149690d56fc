//! Whatever a writer accepts reads back as the content that it was given.

use arbitrary::{Arbitrary, Unstructured};
use spritenom::{
    Asset, Format,
    arbitrary::{H5animateFile, MifFile, MpbinFile, MsfFile, SffFile},
};

/// The writers, in the order that the first byte of the input picks them.
pub const FORMATS: [Format; 5] =
    [Format::Sff, Format::Msf, Format::Mif, Format::Mpbin, Format::H5animate];

pub fn check(data: &[u8]) {
    let Some((&choice, entropy)) = data.split_first() else { return };
    let format = FORMATS[usize::from(choice) % FORMATS.len()];
    macro_rules! read_back {
        ($file:ty) => {{
            let file = <$file>::arbitrary(&mut Unstructured::new(entropy));
            let file = file.expect("the writer refused valid content");
            let asset = Asset::open(file.bytes()).expect("the written file does not open");
            assert_eq!(asset.format(), format);
            assert_eq!(asset.digest().expect("the written file does not decode"), file.digest());
        }};
    }
    match format {
        Format::Sff => read_back!(SffFile),
        Format::Msf => read_back!(MsfFile),
        Format::Mif => read_back!(MifFile),
        Format::Mpbin => read_back!(MpbinFile),
        _ => read_back!(H5animateFile),
    }
}
