//! The generated cases, in the order that they run.

use super::{
    Case, Scope,
    plan::{self, Damaged, Dice},
};
use crate::model::Format;

/// How often a random case is drawn again because it uses a skipped feature.
const ATTEMPTS: usize = 60;

/// What to generate.
#[derive(Clone, Debug, Default)]
pub struct Suite {
    /// What narrows the cases.
    pub scope: Scope,
    /// The same seed gives the same random cases.
    pub seed: u64,
    /// How many random valid cases there are, over all formats.
    pub count: u64,
    /// Adds fixed hostile cases, and a random one for every second valid one.
    pub is_hostile: bool,
}

impl Suite {
    /// The valid ones first.
    pub fn fixed(&self) -> Vec<Case> {
        let (mut valid, mut hostile) = (Vec::new(), Vec::new());
        for format in self.scope.formats() {
            let rules = self.scope.rules(format);
            let case = |name: &str, plan| {
                Case::of_plan(format!("{format}-{name}"), format, plan, &self.scope)
            };
            if self.is_hostile {
                let damaged = Damaged::fixed(&rules).into_iter();
                hostile.extend(damaged.filter_map(|(name, plan)| case(&name, Box::new(plan))));
            }
            valid.extend(rules.into_iter().filter_map(|rule| case(rule.name, rule.plan)));
        }
        valid.into_iter().chain(hostile).collect()
    }

    /// How many random cases there are, hostile ones included.
    pub fn random_count(&self) -> u64 {
        self.count.saturating_add(if self.is_hostile { self.count / 2 } else { 0 })
    }

    /// The random case at this place. There is none if too many features are skipped.
    pub fn random(&self, place: u64) -> Option<Case> {
        let (number, is_hostile) = match (self.is_hostile, place % 3) {
            (true, 2) => (place / 3, true),
            (true, turn) => (place / 3 * 2 + turn, false),
            (false, _) => (place, false),
        };
        let formats = self.scope.formats();
        let format: Format = *formats.get(number.checked_rem(formats.len() as u64)? as usize)?;
        let mut dice = Dice::new(self.seed, number << 1 | u64::from(is_hostile));
        (0..ATTEMPTS).find_map(|_| {
            let mut plan = plan::random(format, &self.scope, &mut dice)?;
            if is_hostile {
                plan = Box::new(Damaged::random(plan, &mut dice));
            }
            let name =
                format!("{format}-{}-{number:04}", if is_hostile { "damaged" } else { "random" });
            Case::of_plan(name, format, plan, &self.scope).filter(|it| it.has_no_doubt_beyond(None))
        })
    }
}
