//! Local confluence at one term: each pair of its different results, and where they join.

use std::ops::Range;

use crate::calculus::{Budget, Extent, OrderedMap, Redex, Sorting, Stop, System, Term};
use crate::search::join::{Join, Verdict, join};

/// The terms that the search for one join may see.
pub const MAX_TERMS: usize = 4_000;
/// The results that are paired.
const MAX_RESULTS: usize = 100;
/// The nodes that all the searches together may see, for each term that one may.
const WORK_PER_TERM: u64 = 20_000;
/// A search that fails is costly, so only this many are made.
const MAX_UNKNOWN: usize = 5;

/// Two steps from one term, each with its result.
#[derive(Clone, Debug)]
pub struct Fork {
    pub sides: [(Redex, Term); 2],
    /// False for redexes in separate subterms.
    pub overlap: bool,
    pub join: Join,
}

impl Fork {
    pub fn search(sides: [(Redex, Term); 2], overlap: bool, system: System, max_terms: usize, budget: &Budget) -> Fork {
        let join = join([&sides[0].1, &sides[1].1], system, max_terms, &budget.quiet());
        Fork { sides, overlap, join }
    }

    pub fn meet(&self) -> Option<&Term> {
        if let Verdict::Joined { meet, .. } = &self.join.verdict { Some(meet) } else { None }
    }

    /// The steps of one side, from the fork to the meeting if there is one.
    pub fn steps(&self, side: usize) -> Vec<Redex> {
        let onward: &[Redex] = if let Verdict::Joined { sides, .. } = &self.join.verdict { &sides[side] } else { &[] };
        [&self.sides[side].0].into_iter().chain(onward).cloned().collect()
    }
}

#[derive(Clone, Debug)]
pub struct Forks {
    pub term: Term,
    pub system: System,
    /// Those that overlap come first.
    pub forks: Vec<Fork>,
    pub stop: Option<Stop>,
}

fn places(redex: &Redex, term: &Term) -> Vec<Range<u32>> {
    redex.extent(term.at(redex.at)).into_iter().map(|at| at..at + term.at(at).size()).collect()
}

impl Forks {
    pub fn of(term: &Term, system: System, max_terms: usize, budget: &Budget) -> Forks {
        let (mut results, mut stop): (OrderedMap<Term, Redex>, Option<Stop>) = Default::default();
        for (tried, redex) in system.redexes_less_repeats(term, Extent::Short).enumerate() {
            match budget.check().and_then(|()| redex.apply(term, system, budget.max_size)) {
                Ok(result) if results.contains_key(&result) && tried < 100 * MAX_RESULTS => {}
                Ok(result) if results.len() < MAX_RESULTS && tried < 100 * MAX_RESULTS => {
                    drop(results.insert(result, redex))
                }
                other => {
                    stop = other.err().or(Some(Stop::Size));
                    break;
                }
            }
        }
        let extents: Vec<Vec<Range<u32>>> = results.values().map(|redex| places(redex, term)).collect();
        let overlap = |a: usize, b: usize| {
            extents[a].iter().any(|x| extents[b].iter().any(|y| x.start < y.end && y.start < x.end))
        };
        let mut pairs: Vec<(bool, [usize; 2])> =
            (0..results.len()).flat_map(|a| (a + 1..results.len()).map(move |b| (overlap(a, b), [a, b]))).collect();
        pairs.arrange_by_key(|(overlap, _)| !overlap);
        let (sides, mut forks): (Vec<(Redex, Term)>, Vec<Fork>) =
            (results.into_iter().map(|(result, redex)| (redex, result)).collect(), Vec::new());
        let (mut unknown, mut work): (usize, u64) = (0, 0);
        let most: u64 = WORK_PER_TERM.saturating_mul(max_terms.max(MAX_TERMS) as u64);
        // A step of λalg rebuilds the whole term.
        let cost: u64 = u64::from(term.weight()) * if system.calculus.is_canonical() { 8 } else { 1 };
        for (overlap, pair) in pairs {
            let limit = (unknown >= MAX_UNKNOWN || work > most).then_some(Stop::Steps);
            if let Some(reason) = budget.check().err().or(limit) {
                stop = Some(reason);
                break;
            }
            budget.report(forks.len());
            let fork = Fork::search(pair.map(|index| sides[index].clone()), overlap, system, max_terms, budget);
            unknown += usize::from(matches!(fork.join.verdict, Verdict::Unknown));
            work += cost * fork.join.searched.iter().sum::<usize>() as u64;
            forks.push(fork);
        }
        Forks { term: term.clone(), system, forks, stop }
    }

    /// The forks worth a row: a pair in separate subterms is only counted, unless it was not seen to join.
    pub fn listed(&self) -> impl Iterator<Item = &Fork> {
        self.forks.iter().filter(|fork| fork.overlap || fork.meet().is_none())
    }
}
