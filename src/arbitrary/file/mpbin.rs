//! Valid mpbin files.

use ::arbitrary::{Result, Unstructured};

use super::{Digest, accepted};
use crate::format::mpbin::{Keyframe, write::Writer};

pub(super) fn generate(u: &mut Unstructured, digest: &mut Digest) -> Result<Vec<u8>> {
    let mut writer = Writer::new(*u.choose(&[60.0, 30.0, 23.976])?);
    for _ in 0..u.int_in_range(0..=6)? {
        let name = *u.choose(&["", "spark", "左翼", "a \"b\"\t\\"])?;
        let count = u.int_in_range(0..=20)?;
        let mut keyframes = (0..count).map(|_| keyframe(u)).collect::<Result<Vec<_>>>()?;
        keyframes.sort_by_key(|keyframe| keyframe.tick);
        accepted(writer.push(name.as_bytes(), &keyframes))?;
        digest.track(name, &keyframes);
    }
    accepted(writer.finish())
}

fn keyframe(u: &mut Unstructured) -> Result<Keyframe> {
    Ok(Keyframe {
        tick: if u.arbitrary()? { u.arbitrary()? } else { u.int_in_range(0..=30)? },
        position: u.arbitrary()?,
        color: u.arbitrary()?,
        size: u.arbitrary()?,
    })
}
