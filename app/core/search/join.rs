//! Looks for a common reduct of two terms.

use super::Strategy;
use crate::calculus::{Budget, Extent, OrderedMap, OrderedSet, Redex, Scalar, System, Term, partial};

pub const MAX_TERMS: usize = 40_000;
/// The first search, for a short join, looks at this many terms.
const NEARBY: usize = 4_000;
/// Past this many redexes of one term, only its short list is followed.
const REDEXES_PER_TERM: usize = 2_000;
/// The default number of steps on a path towards a normal form.
const PATH_STEPS: usize = 20_000;
/// For each term allowed, the words that a search may allocate.
const WORK_PER_TERM: u64 = 1_200;
/// The words that each path towards a normal form may allocate.
const PATH_WORK: u64 = 25_000_000;

/// How many amounts of a summand are tried, and the largest term for which one is solved for.
const AMOUNTS: usize = 8;
const SOLVED: u32 = 5_000;

#[derive(Clone, Debug)]
pub enum Verdict {
    /// The steps from each term to the common reduct.
    Joined {
        meet: Term,
        sides: [Vec<Redex>; 2],
    },
    /// Both reachable sets are complete, and disjoint.
    Distinct,
    Unknown,
}

impl Verdict {
    pub fn id(&self) -> &'static str {
        match self {
            Verdict::Joined { .. } => "joined",
            Verdict::Distinct => "distinct",
            Verdict::Unknown => "unknown",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Join {
    pub verdict: Verdict,
    pub searched: [usize; 2],
    pub complete: [bool; 2],
    /// Whether `complete` speaks only of the steps on whole summands, as in λalg.
    pub by_whole_summands: bool,
    pub normal_forms: [Option<Term>; 2],
    pub cancelled: bool,
}

struct Side {
    /// Each term reached, with its distance and the step that reached it.
    seen: OrderedMap<Term, (usize, Option<(usize, Redex)>)>,
    expanded: usize,
    /// Whether any reduct of an expanded term was left out.
    partial: bool,
    normal_form: Option<Term>,
}

impl Side {
    fn new(term: &Term) -> Side {
        Side {
            seen: OrderedMap::from_iter([(term.clone(), (0, None))]),
            expanded: 0,
            partial: false,
            normal_form: None,
        }
    }

    fn frontier_depth(&self) -> Option<usize> {
        self.seen.get_index(self.expanded).map(|(_, (depth, _))| *depth)
    }

    fn steps_to(&self, term: &Term) -> Vec<Redex> {
        let first = self.seen.get(term).and_then(|(_, from)| from.as_ref());
        let back = std::iter::successors(first, |(parent, _)| self.seen[*parent].1.as_ref());
        let mut steps: Vec<Redex> = back.map(|(_, redex)| redex.clone()).collect();
        steps.reverse();
        steps
    }
}

struct Search<'a> {
    system: System,
    budget: &'a Budget,
    sides: [Side; 2],
    /// The meeting with the fewest steps so far.
    best: Option<(usize, Term)>,
    work: u64,
    /// In λalg, the amounts of a summand that are reduced besides the whole.
    amounts: Vec<Scalar>,
}

pub fn join(terms: [&Term; 2], system: System, max_terms: usize, budget: &Budget) -> Join {
    let best = (terms[0] == terms[1]).then(|| (0, terms[0].clone()));
    let mut search = Search { system, budget, sides: terms.map(Side::new), best, work: 0, amounts: Vec::new() };
    search.breadth_first(NEARBY.min(max_terms));
    for side in 0..2 {
        search.head_for_normal_form(side);
    }
    if search.best.is_none()
        && system.calculus.is_canonical()
        && let Some(verdict) = by_parts(terms, system, NEARBY.min(max_terms), budget)
    {
        let searched = search.sides.each_ref().map(|side| side.seen.len());
        return Join {
            verdict,
            searched,
            complete: [false; 2],
            by_whole_summands: true,
            normal_forms: search.sides.map(|side| side.normal_form),
            cancelled: false,
        };
    }
    search.breadth_first(max_terms);
    let complete = search.sides.each_ref().map(|side| !side.partial && side.frontier_depth().is_none());
    // Parts of summands lead out of any finite set of terms. What they reach can still go on to a term that no
    // step leaves, if the whole summands do: Vaux's confluence theorem, on which this verdict rests in λalg.
    let settles =
        |side: &Side| !system.calculus.is_canonical() || side.seen.keys().any(|term| is_final(term, system, budget));
    let apart = complete == [true; 2] && search.sides.iter().all(settles);
    let verdict = search.meeting().unwrap_or(if apart { Verdict::Distinct } else { Verdict::Unknown });
    let searched = search.sides.each_ref().map(|side| side.seen.len());
    Join {
        verdict,
        searched,
        complete,
        by_whole_summands: system.calculus.is_canonical(),
        normal_forms: search.sides.map(|side| side.normal_form),
        cancelled: budget.check().is_err(),
    }
}

/// Whether every step from a term, if it has any, leads back to it.
fn is_final(term: &Term, system: System, budget: &Budget) -> bool {
    system
        .redexes(term, Extent::Full)
        .all(|redex| redex.apply(term, system, budget.max_size).is_ok_and(|result| result == *term))
}

/// A join in λalg that reduces parts of summands: one copy, or an amount that the two terms suggest.
fn by_parts(terms: [&Term; 2], system: System, max_terms: usize, budget: &Budget) -> Option<Verdict> {
    for (side, (from, to)) in [(terms[0], terms[1]), (terms[1], terms[0])].into_iter().enumerate() {
        if let Some(step) = (from.weight() <= SOLVED).then(|| partial::find(from, None, to, system)).flatten() {
            let mut sides: [Vec<Redex>; 2] = Default::default();
            sides[side].push(step);
            return Some(Verdict::Joined { meet: to.clone(), sides });
        }
    }
    let written =
        terms.into_iter().flat_map(|term| term.walk(|term| !term.is_pure())).filter_map(|(_, term)| term.as_scaled());
    let written: OrderedSet<Scalar> =
        [Scalar::ONE].into_iter().chain(written.map(|(alpha, _)| alpha.clone()).take(AMOUNTS)).collect();
    let differences = written.iter().flat_map(|a| written.iter().map(|b| a.add(&b.neg())));
    let amounts: OrderedSet<Scalar> =
        written.iter().cloned().chain(differences).filter(|beta| partial::is_part(beta, beta)).collect();
    let amounts: Vec<Scalar> = amounts.into_iter().take(AMOUNTS).collect();
    let mut search = Search { system, budget, sides: terms.map(Side::new), best: None, work: 0, amounts };
    search.breadth_first(max_terms);
    search.meeting()
}

impl Search<'_> {
    fn meeting(&self) -> Option<Verdict> {
        let (_, meet) = self.best.clone()?;
        Some(Verdict::Joined { sides: self.sides.each_ref().map(|side| side.steps_to(&meet)), meet })
    }

    /// The same step on each of the amounts that is a proper part of a summand around it.
    fn parts(&self, term: &Term, redex: &Redex) -> Vec<Redex> {
        let around = if self.amounts.is_empty() { Vec::new() } else { partial::summands_around(term, redex.at) };
        let pairs =
            around.iter().take(AMOUNTS).flat_map(|summand| self.amounts.iter().map(move |beta| (summand, beta)));
        pairs
            .filter(|((_, alpha), beta)| alpha != *beta && partial::is_part(beta, alpha))
            .map(|((at, _), beta)| redex.of_part(*at, beta.clone()))
            .collect()
    }

    fn seen(&self) -> usize {
        self.sides.iter().map(|side| side.seen.len()).sum()
    }

    /// Takes a step from the term at `from`, and returns where its result is kept.
    fn visit(&mut self, side: usize, from: usize, redex: Redex) -> Option<usize> {
        let (term, (depth, _)) = self.sides[side].seen.get_index(from)?;
        let depth = depth + 1;
        self.work += redex.cost(term);
        let result = redex.apply(term, self.system, self.budget.max_size).ok()?;
        if let Some((other, _)) = self.sides[1 - side].seen.get(&result)
            && self.best.as_ref().is_none_or(|(steps, _)| depth + other < *steps)
        {
            self.best = Some((depth + other, result.clone()));
        }
        let entry = self.sides[side].seen.entry(result);
        let index = entry.index();
        entry.or_insert((depth, Some((from, redex))));
        Some(index)
    }

    /// Widens the shallower side, until no shorter meeting is likely or the limit is reached.
    fn breadth_first(&mut self, max_terms: usize) {
        let (limit, work_limit) = (
            self.seen().saturating_add(max_terms),
            self.work.saturating_add(WORK_PER_TERM.saturating_mul(max_terms.max(NEARBY) as u64)),
        );
        let spent =
            |search: &Search<'_>| search.seen() >= limit || search.work > work_limit || search.budget.check().is_err();
        if self.best.is_some() {
            return;
        }
        while let Some((depth, side)) = (0..2).filter_map(|side| Some((self.sides[side].frontier_depth()?, side))).min()
        {
            if self.best.as_ref().is_some_and(|(steps, _)| *steps <= depth + 1) {
                return;
            }
            let from = self.sides[side].expanded;
            let Some(term) = self.sides[side].seen.keys().nth(from).cloned() else { return };
            let too_deep = self.budget.max_steps.is_some_and(|limit| depth >= limit) && !self.system.is_normal(&term);
            let crowded = self.system.redexes(&term, Extent::Full).nth(REDEXES_PER_TERM).is_some();
            self.sides[side].partial |= crowded || too_deep;
            let extent = if crowded { Extent::Short } else { Extent::Full };
            for redex in self.system.redexes(&term, extent).take(if too_deep { 0 } else { REDEXES_PER_TERM }) {
                if spent(self) {
                    return;
                }
                let parts = self.parts(&term, &redex);
                for step in [redex].into_iter().chain(parts) {
                    self.sides[side].partial |= self.visit(side, from, step).is_none();
                }
            }
            self.sides[side].expanded += 1;
            self.budget.report(self.seen());
        }
    }

    fn head_for_normal_form(&mut self, side: usize) {
        let (mut here, work_limit) = (0, self.work + PATH_WORK);
        let mut passed: foldhash::HashSet<usize> = foldhash::HashSet::default();
        let max_steps = self.budget.max_steps.unwrap_or(PATH_STEPS);
        while self.best.is_none() && passed.insert(here) && self.work < work_limit && self.budget.check().is_ok() {
            let Some((term, _)) = self.sides[side].seen.get_index(here) else { return };
            let Some(redex) = Strategy::Outermost.first(term, self.system) else {
                self.sides[side].normal_form = Some(term.clone());
                return;
            };
            let Some(next) = (passed.len() <= max_steps).then(|| self.visit(side, here, redex)).flatten() else {
                return;
            };
            here = next;
        }
    }
}
