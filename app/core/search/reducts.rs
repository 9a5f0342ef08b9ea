//! The full relation for a search over many similar terms.
//!
//! The terms of one graph are sums of the same few summands. So the reducts of a summand are worked
//! out once, and a sum that has been seen is recognised without being built.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use crate::calculus::limits::admit;
use crate::calculus::{Extent, OrderedSet, Rule, Stop, System, Term};

/// A larger summand, or one with more reducts, is not worth remembering.
const LARGEST: u32 = 200;
const MOST_REDUCTS: usize = 64;
const MOST_REMEMBERED: usize = 100_000;

type Known = Arc<[(Rule, Term)]>;
/// A summand's index, and the place of its sum.
type InSum = (usize, u32);

pub enum Reduct {
    /// By its index among the terms seen.
    Seen(usize),
    Built(Result<Term, Stop>),
}

#[derive(Clone, Default)]
pub struct Reducts {
    known: HashMap<Term, Option<Known>>,
    /// One copy of each summand, so that equal ones compare by address.
    summands: HashSet<Term>,
}

/// `sum`, with `result` in place of the summand at `index`.
struct Replaced<'a> {
    sum: &'a Term,
    index: usize,
    result: &'a Term,
    /// The digests of the other summands, added up.
    others: u64,
}

impl Hash for Replaced<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(Term::digest_of_sum(self.others.wrapping_add(Term::added_digests(self.result.summands()))));
    }
}

impl indexmap::Equivalent<Term> for Replaced<'_> {
    fn equivalent(&self, other: &Term) -> bool {
        let (old, theirs) = (self.sum.children(), other.summands());
        // A wider sum is built and compared in the usual way.
        if theirs.len() > 64 || theirs.len() + 1 != old.len() + self.result.summands().len() {
            return false;
        }
        let mut unpaired: u64 = u64::MAX >> (64 - theirs.len());
        for part in [&old[..self.index], self.result.summands(), &old[self.index + 1..]] {
            for summand in part {
                let mut untried: u64 = unpaired;
                while untried != 0 && theirs[untried.trailing_zeros() as usize] != *summand {
                    untried &= untried - 1;
                }
                if untried == 0 {
                    return false;
                }
                unpaired ^= 1 << untried.trailing_zeros();
            }
        }
        true
    }
}

impl Reducts {
    fn of_summand(&mut self, summand: &Term, system: System, max_size: u32) -> Option<Known> {
        if summand.weight() > LARGEST || system.calculus.is_canonical() {
            return None;
        }
        if let Some(known) = self.known.get(summand) {
            return known.clone();
        }
        if self.summands.len() + self.known.len() > MOST_REMEMBERED {
            *self = Reducts::default();
        }
        let mut shared = |summand: &Term| {
            self.summands.get(summand).cloned().unwrap_or_else(|| {
                self.summands.insert(summand.clone());
                summand.clone()
            })
        };
        let reducts = system.redexes(summand, Extent::Full).take(MOST_REDUCTS + 1).map(|redex| {
            let result = redex.apply(summand, system, max_size).ok()?;
            Some((redex.rule, Term::sum(result.summands().iter().map(&mut shared))))
        });
        let known = reducts.collect::<Option<Known>>().filter(|reducts| reducts.len() <= MOST_REDUCTS);
        self.known.insert(summand.clone(), known.clone());
        known
    }

    /// Passes each step from `term` to `visit`, leftmost-outermost first, with its cost in words.
    pub fn each(
        &mut self,
        term: &Term,
        system: System,
        max_size: u32,
        seen: &mut OrderedSet<Term>,
        mut visit: impl FnMut(&mut OrderedSet<Term>, Rule, u64, Reduct) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let mut pending: Vec<(u32, &Term, Option<InSum>)> = vec![(0, term, None)];
        let digests: u64 = Term::added_digests(term.summands());
        while let Some((at, node, within)) = pending.pop() {
            if let Some(((index, sum_at), known)) =
                within.and_then(|within| Some((within, self.of_summand(node, system, max_size)?)))
            {
                let path = term.locate(sum_at);
                let cost = 24 * (path.ancestors.len() as u64 + 1)
                    + path
                        .ancestors
                        .iter()
                        .map(|a| a.term)
                        .chain([path.subterm])
                        .map(|t| t.children().len() as u64)
                        .sum::<u64>();
                let others: u64 = digests.wrapping_sub(node.digest());
                for (rule, result) in known.iter() {
                    let found = (sum_at == 0)
                        .then(|| seen.get_index_of(&Replaced { sum: term, index, result, others }))
                        .flatten();
                    let build =
                        || Reduct::Built(admit(path.replace(path.subterm.with_child(index, result.clone())), max_size));
                    visit(seen, *rule, cost, found.map_or_else(build, Reduct::Seen))?;
                }
                continue;
            }
            for redex in system.redexes_at(node, at, Extent::Full) {
                visit(seen, redex.rule, redex.cost(term), Reduct::Built(redex.apply(term, system, max_size)))?;
            }
            let start = pending.len();
            let reducible = node.places(at).enumerate().filter(|(_, (_, child))| !system.is_normal(child));
            pending
                .extend(reducible.map(|(index, (place, child))| (place, child, node.is_sum().then_some((index, at)))));
            pending[start..].reverse();
        }
        Ok(())
    }
}
