//! Decides whether any number of steps lead from one term to another, within a limit.

use foldhash::HashSet;

use super::Strategy;
use crate::calculus::recognise::find_step;
use crate::calculus::{Extent, OrderedMap, Redex, RuleSet, System, Term};

/// What a step costs a search, beside one for each `WORDS` words that it allocates.
const STEP: u64 = 8;
pub const WORDS: u64 = 16;

/// The best outcome comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reached {
    /// By this many steps, which need not be the fewest.
    In(usize),
    Unknown,
    /// Every way has been tried.
    Never,
}

/// Takes `cost` from `effort`, or all that is left if that is too little.
pub fn spend(effort: &mut u64, cost: u64) -> Option<()> {
    let left: Option<u64> = effort.checked_sub(cost);
    *effort = left.unwrap_or(0);
    left.map(drop)
}

pub fn cost_of_listing(redex: &Redex) -> u64 {
    1 + (redex.part.len() + redex.other.len()) as u64 / WORDS
}

pub fn cost_of_taking(redex: &Redex, term: &Term) -> u64 {
    STEP + redex.cost(term) / WORDS
}

#[derive(Clone, Copy)]
pub struct Reach<'a> {
    pub before: &'a Term,
    pub after: &'a Term,
    pub rules: RuleSet,
    /// Whether no step at all will do.
    pub reflexive: bool,
    pub system: System,
    pub max_size: u32,
    pub max_steps: usize,
}

impl Reach<'_> {
    /// Tries every method briefly, and then each at length.
    pub fn search(&self, effort: &mut u64) -> Reached {
        // A redex that still stands in `after` was most likely left alone.
        let kept: HashSet<&Term> = self.after.walk(|term| !self.system.is_normal(term)).map(|(_, term)| term).collect();
        let strategies: [Strategy; 3] = [Strategy::Outermost, Strategy::Innermost, Strategy::Weak];
        for whole in [*effort / 32, *effort - *effort / 32] {
            let mut share = |parts: u64, method: &dyn Fn(&mut u64) -> Reached| {
                let mut left: u64 = whole / parts;
                let reached = method(&mut left);
                *effort -= whole / parts - left;
                reached
            };
            let guided = |index: usize, left: &mut u64| match strategies.get(index) {
                Some(&strategy) => self.by(strategy, left),
                None if index == strategies.len() => self.follow(&|term| self.first_not_in(&kept, term), left),
                None => self.breadth_first(Extent::Short, &kept, left),
            };
            // Only the outermost strategy gets far on programs, and only the full relation can refute.
            for (index, parts) in [4, 16, 16, 16, 16].into_iter().enumerate() {
                if let reached @ Reached::In(_) = share(parts, &|left| guided(index, left)) {
                    return reached;
                }
            }
            match share(2, &|left| self.breadth_first(Extent::Full, &HashSet::default(), left)) {
                Reached::Unknown => {}
                Reached::Never if self.system.calculus.is_canonical() => return self.by_parts(),
                reached => return reached,
            }
        }
        Reached::Unknown
    }

    /// Whether the steps of one strategy lead there.
    pub fn by(&self, strategy: Strategy, effort: &mut u64) -> Reached {
        self.follow(&|term| strategy.first(term, self.system), effort)
    }

    /// The searches take whole summands, and λalg also has steps on parts of them. Those reach no other normal
    /// form, by Vaux's confluence theorem, on which `join` rests too.
    fn by_parts(&self) -> Reached {
        match find_step(self.before, None, self.after, self.system) {
            Some(redex) if self.rules.has(redex.rule) => Reached::In(1),
            _ if self.system.is_normal(self.after) || self.system.is_normal(self.before) => Reached::Never,
            _ => Reached::Unknown,
        }
    }

    fn first_not_in(&self, kept: &HashSet<&Term>, term: &Term) -> Option<Redex> {
        term.walk(|node| !self.system.is_normal(node) && !kept.contains(node)).find_map(|(at, node)| {
            self.system.redexes_at(node, at, Extent::Short).find(|redex| self.rules.has(redex.rule))
        })
    }

    fn follow(&self, pick: &dyn Fn(&Term) -> Option<Redex>, effort: &mut u64) -> Reached {
        let (mut term, mut landmark, mut steps): (Term, Term, usize) = (self.before.clone(), self.before.clone(), 0);
        while term != *self.after || (steps == 0 && !self.reflexive) {
            if steps > 0 && term == landmark {
                return Reached::Never;
            }
            if steps.is_power_of_two() {
                landmark = term.clone();
            }
            let Some(redex) = pick(&term).filter(|redex| self.rules.has(redex.rule)) else { return Reached::Never };
            // Picking looks at every summand of a sum that it passes.
            let next = spend(effort, cost_of_taking(&redex, &term) + term.children().len() as u64)
                .filter(|()| steps < self.max_steps)
                .and_then(|()| redex.apply(&term, self.system, self.max_size).ok());
            let Some(next) = next else { return Reached::Unknown };
            (term, steps) = (next, steps + 1);
        }
        Reached::In(steps)
    }

    /// Leaves the subterms in `kept` alone.
    fn breadth_first(&self, extent: Extent, kept: &HashSet<&Term>, effort: &mut u64) -> Reached {
        let mut seen: OrderedMap<Term, usize> = OrderedMap::from_iter([(self.before.clone(), 0)]);
        let (mut next, mut whole): (usize, bool) = (0, true);
        while let Some((term, steps)) = seen.get_index(next).map(|(term, steps)| (term.clone(), *steps)) {
            for (at, node) in term.walk(|node| !self.system.is_normal(node) && !kept.contains(node)) {
                if spend(effort, node.children().len() as u64 / 2).is_none() {
                    return Reached::Unknown;
                }
                for redex in self.system.redexes_at(node, at, extent) {
                    let allowed: bool = self.rules.has(redex.rule);
                    let cost: u64 = cost_of_listing(&redex) + if allowed { cost_of_taking(&redex, &term) } else { 0 };
                    if spend(effort, cost).is_none() || (allowed && steps >= self.max_steps) {
                        return Reached::Unknown;
                    }
                    match allowed.then(|| redex.apply(&term, self.system, self.max_size)) {
                        Some(Ok(result)) if result == *self.after => return Reached::In(steps + 1),
                        Some(Ok(result)) => _ = seen.entry(result).or_insert(steps + 1),
                        Some(Err(_)) => whole = false,
                        None => {}
                    }
                }
            }
            next += 1;
        }
        if whole { Reached::Never } else { Reached::Unknown }
    }
}
