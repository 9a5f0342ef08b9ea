//! Decides whether a given sequence of rules leads from one term to another, within a limit.

use foldhash::HashSet;

use super::Strategy;
use crate::calculus::{Extent, Redex, RuleSet, System, Term};

/// The most steps that one sequence may have.
pub const LONGEST: usize = 1_000_000;
/// The words that following one strategy may allocate.
const FOLLOWING: u64 = 2_000_000_000;
/// The effort of `verify`'s search. A redex that is looked at costs 1, and one that is taken more.
pub const EFFORT: u64 = 2_000_000;
/// What a step costs the search, beside one for each 16 words that it allocates.
const STEP: u64 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Replayed {
    Leads,
    /// Every way has been tried. The longest took this many steps.
    Fails(usize),
    Unknown,
}

/// Each step is by one rule of its set. There is at least one.
pub struct Sequence<'a> {
    pub before: &'a Term,
    pub rules: &'a [RuleSet],
    pub after: &'a Term,
    pub system: System,
    pub max_size: u32,
}

impl Sequence<'_> {
    pub fn replay(&self, mut effort: u64) -> Replayed {
        if [Strategy::Outermost, Strategy::Innermost, Strategy::Weak].into_iter().any(|strategy| self.follows(strategy))
        {
            return Replayed::Leads;
        }
        // People and strategies mostly keep to the short list, but only the full relation can refute.
        match self.search(Extent::Short, &mut effort) {
            Replayed::Leads => Replayed::Leads,
            _ => self.search(Extent::Full, &mut effort),
        }
    }

    fn follows(&self, strategy: Strategy) -> bool {
        let (mut random, mut work): (fastrand::Rng, u64) = (fastrand::Rng::with_seed(0), 0);
        let end = self.rules.iter().try_fold(self.before.clone(), |term, rules| {
            let redex = strategy.pick(&term, self.system, &mut random).filter(|redex| rules.has(redex.rule))?;
            work += redex.cost(&term);
            redex.apply(&term, self.system, self.max_size).ok().filter(|_| work <= FOLLOWING)
        });
        end.is_some_and(|end| end == *self.after)
    }

    /// Depth first, taking each redex only when its turn comes.
    fn search(&self, extent: Extent, effort: &mut u64) -> Replayed {
        let (mut seen, mut deepest, mut whole): (HashSet<(usize, Term)>, usize, bool) = (HashSet::default(), 0, true);
        let mut pending: Vec<(usize, Term, Option<Redex>)> = vec![(0, self.before.clone(), None)];
        while let Some((done, from, redex)) = pending.pop() {
            let cost: u64 = redex.as_ref().map_or(0, |redex| STEP + redex.cost(&from) / 16);
            let Some(left) = effort.checked_sub(cost) else { return Replayed::Unknown };
            *effort = left;
            let Ok(term) = redex.map_or(Ok(from.clone()), |redex| redex.apply(&from, self.system, self.max_size))
            else {
                whole = false;
                continue;
            };
            deepest = deepest.max(done);
            if done == self.rules.len() && term == *self.after {
                return Replayed::Leads;
            }
            if done == self.rules.len() || !seen.insert((done, term.clone())) {
                continue;
            }
            let start = pending.len();
            for redex in self.system.redexes(&term, extent) {
                let Some(left) = effort.checked_sub(1 + (redex.part.len() + redex.other.len()) as u64 / 16) else {
                    return Replayed::Unknown;
                };
                *effort = left;
                if self.rules[done].has(redex.rule) {
                    pending.push((done + 1, term.clone(), Some(redex)));
                }
            }
            pending[start..].reverse();
        }
        if whole { Replayed::Fails(deepest) } else { Replayed::Unknown }
    }
}
