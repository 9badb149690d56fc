//! Which picture of one file is compared with which of the other.

use crate::asset::Asset;

/// For each picture of `a`, its partner in `b`. Two SFF files with the same names pair by name, as
/// the order of sprites means nothing to a game. All others pair by position.
pub(super) fn partners(a: &Asset<'_>, b: &Asset<'_>) -> Vec<usize> {
    let mut partners: Vec<_> = (0..a.image_count().min(b.image_count())).collect();
    if let (Asset::Sff(a), Asset::Sff(b)) = (a, b) {
        let [a, b] = [a, b].map(|sff| {
            let mut names: Vec<_> = sff.sprites().map(|sprite| sprite.key()).zip(0..).collect();
            names.sort_unstable();
            names
        });
        if a.iter().map(|it| it.0).eq(b.iter().map(|it| it.0)) {
            a.iter().zip(&b).for_each(|(a, b)| partners[a.1] = b.1);
        }
    }
    partners
}
