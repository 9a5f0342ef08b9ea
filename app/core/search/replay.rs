//! Decides whether a given sequence of rules leads from one term to another, within a limit.

use foldhash::HashSet;

use super::Strategy;
use super::reach::{Reach, Reached, WORDS, cost_of_listing, cost_of_taking, spend};
use crate::calculus::{Extent, Redex, RuleSet, System, Term};

/// The most steps that one sequence may have.
pub const LONGEST: usize = 1_000_000;
/// The words that following the strategies may allocate.
pub const FOLLOWING: u64 = 2_000_000_000;
/// Past this many words a strategy is followed only while its steps cost about as much as the terms at the two ends.
const DETOUR: u64 = 8_000_000;
/// The effort of `verify`'s search. A redex that is looked at costs 1, and one that is taken more.
pub const EFFORT: u64 = 2_000_000;
/// A longer sequence is first held against all that its rules can reach.
const LONG: usize = 1_000;

/// The best outcome comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Replayed {
    Leads,
    Unknown,
    /// Every way has been tried. The longest took this many steps.
    Fails(usize),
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
        self.replay_within(&mut effort, &mut { FOLLOWING })
    }

    /// `words` is for following the strategies, and `effort` for the search after that.
    pub fn replay_within(&self, effort: &mut u64, words: &mut u64) -> Replayed {
        let strategies: [Strategy; 3] = [Strategy::Outermost, Strategy::Innermost, Strategy::Weak];
        if strategies.into_iter().any(|strategy| self.follow(strategy, words) == Replayed::Leads) {
            return Replayed::Leads;
        }
        let Sequence { before, after, system, max_size, .. } = *self;
        let rules: RuleSet = self.rules.iter().fold(RuleSet::NONE, |all, rules| all.or(*rules));
        let reach = Reach { before, after, rules, reflexive: false, system, max_size, max_steps: LONGEST };
        if self.rules.len() > LONG && reach.search(&mut (*effort / 16)) == Reached::Never {
            return Replayed::Fails(self.rules.len());
        }
        // People and strategies mostly keep to the short list, but only the full relation can refute.
        match self.search(Extent::Short, effort) {
            Replayed::Leads => Replayed::Leads,
            _ => self.search(Extent::Full, effort),
        }
    }

    /// Whether these are the steps of one strategy.
    pub fn follow(&self, strategy: Strategy, words: &mut u64) -> Replayed {
        let (mut term, mut done, mut work): (Term, usize, u64) = (self.before.clone(), 0, 0);
        let mut landmark: (Term, usize) = (term.clone(), 0);
        let usual: u64 = 24 * u64::from(self.before.weight().max(self.after.weight()));
        while let Some(rules) = self.rules.get(done) {
            let picked = strategy.first(&term, self.system);
            let Some(redex) = picked.filter(|redex| rules.has(redex.rule)) else { return Replayed::Fails(done) };
            let cost: u64 = redex.cost(&term) + WORDS;
            (done, work) = (done + 1, work + cost);
            let next = spend(words, cost).filter(|()| work <= DETOUR + usual * done as u64);
            let Some(Ok(next)) = next.map(|()| redex.apply(&term, self.system, self.max_size)) else {
                return Replayed::Unknown;
            };
            term = next;
            // A cycle is gone round once, however often the rules repeat it.
            if term == landmark.0 {
                let period: usize = done - landmark.1;
                let repeated = self.rules[done..].iter().zip(&self.rules[landmark.1..]).take_while(|(a, b)| a == b);
                done += repeated.count() / period * period;
                landmark.1 = done;
            } else if done.is_power_of_two() {
                landmark = (term.clone(), done);
            }
        }
        if term == *self.after { Replayed::Leads } else { Replayed::Fails(done) }
    }

    /// Depth first, taking each redex only when its turn comes.
    fn search(&self, extent: Extent, effort: &mut u64) -> Replayed {
        let (mut seen, mut deepest, mut whole): (HashSet<(usize, Term)>, usize, bool) = (HashSet::default(), 0, true);
        let mut pending: Vec<(usize, Term, Option<Redex>)> = vec![(0, self.before.clone(), None)];
        while let Some((done, from, redex)) = pending.pop() {
            if spend(effort, redex.as_ref().map_or(0, |redex| cost_of_taking(redex, &from))).is_none() {
                return Replayed::Unknown;
            }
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
                if spend(effort, cost_of_listing(&redex)).is_none() {
                    return Replayed::Unknown;
                }
                if self.rules[done].has(redex.rule) {
                    pending.push((done + 1, term.clone(), Some(redex)));
                }
            }
            pending[start..].reverse();
        }
        if whole { Replayed::Fails(deepest) } else { Replayed::Unknown }
    }
}
