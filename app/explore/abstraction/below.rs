//! The order ⊑ on Additive terms, with `0` read as the empty sum.

use std::cell::OnceCell;

use foldhash::HashMap;

use crate::calculus::typing::flow::{Pairing, Shortage, pair_up};
use crate::calculus::typing::postings::{Candidates, Cover, Postings};
use crate::calculus::{Count, OrderedMap, Term, deep, mix};
use crate::explore::difference::{placed_summands, same_head};

#[derive(Clone, Debug, Default)]
pub struct Witness {
    /// Which summand went to which, and how many copies did.
    pub pairs: Vec<(Term, Term, usize)>,
    /// The places on the right that nothing went to: what the floor lost.
    pub surplus: Vec<u32>,
}

/// Summands on the left that cannot each have a partner to itself.
#[derive(Clone, Debug)]
pub struct Unmatched(pub Term);

/// The distinct summands other than `0`, each with its places.
type Classes<'a> = OrderedMap<&'a Term, Vec<(u32, &'a Term)>>;

fn classes(term: &Term, at: u32) -> Classes<'_> {
    let mut classes: Classes<'_> = OrderedMap::default();
    for (at, summand) in placed_summands(term, at).into_iter().filter(|(_, summand)| !summand.is_zero()) {
        classes.entry(summand).or_default().push((at, summand));
    }
    classes
}

/// Each variable of a term, hashed with the path to it through all but sums. A term above has them all too.
fn features(term: &Term) -> impl Iterator<Item = u64> {
    let mut pending: Vec<(u64, &Term)> = vec![(0, term)];
    std::iter::from_fn(move || {
        loop {
            let (path, term) = pending.pop()?;
            if term.children().is_empty() && !term.is_zero() {
                return Some(mix(path, term.digest()));
            }
            let onward = |index: u64| if term.is_sum() { path } else { mix(path, index) };
            pending.extend((0..).map(onward).zip(term.children()));
        }
    })
}

/// For each of `ours`, those of `theirs` that have its rarest feature. Finding them walks all `size` nodes.
fn candidates(ours: &Classes<'_>, theirs: &Classes<'_>, size: usize) -> Candidates {
    if ours.len() * theirs.len() <= size {
        return Candidates::all(theirs.len());
    }
    let mut postings = Postings::default();
    for (index, term) in theirs.keys().enumerate() {
        features(term).for_each(|feature| postings.post(feature, index));
    }
    let rarest = |term: &&Term| features(term).map(|feature| postings.cover(feature)).min_by_key(|cover| cover.cost);
    let covers: Vec<Option<Cover>> = ours.keys().map(rarest).collect();
    postings.candidates(covers, theirs.len())
}

#[derive(Default)]
struct Comparison {
    known: HashMap<(Term, Term), bool>,
}

impl Comparison {
    fn pair(&mut self, left: &Term, right: &Term) -> Result<Vec<Pairing>, Shortage> {
        let (ours, theirs) = (classes(left, 0), classes(right, 0));
        let [supply, capacity] =
            [&ours, &theirs].map(|side| side.values().map(|c| c.len().into()).collect::<Vec<Count>>());
        let twin = |from: usize| theirs.get_index_of(ours[from][0].1);
        let found: OnceCell<Candidates> = OnceCell::new();
        let find = || candidates(&ours, &theirs, left.size() as usize + right.size() as usize);
        let of = |from: usize| found.get_or_init(find).of(from);
        pair_up(&supply, &capacity, &twin, &of, &mut |from, to| self.summands(ours[from][0].1, theirs[to][0].1))
    }

    fn summands(&mut self, left: &Term, right: &Term) -> bool {
        if left == right || !same_head(left, right) {
            return left == right;
        }
        let key = (left.clone(), right.clone());
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let holds = deep(|| left.children().iter().zip(right.children()).all(|(a, b)| self.pair(a, b).is_ok()));
        if holds || left.depth() > 8 {
            self.known.insert(key, holds);
        }
        holds
    }

    fn witness(
        &mut self,
        left: &Term,
        right: &Term,
        at: u32,
        surplus: &mut Vec<u32>,
    ) -> Result<Vec<(Term, Term, usize)>, Unmatched> {
        let (ours, mut theirs) = (classes(left, 0), classes(right, at));
        let pairings = self.pair(left, right).map_err(|shortage| {
            Unmatched(Term::sum(shortage.items.iter().flat_map(|&from| &ours[from]).map(|(_, term)| (*term).clone())))
        })?;
        let mut pairs: Vec<(Term, Term, usize)> = Vec::new();
        for Pairing { from, to, count } in pairings {
            let (count, summand) = (usize::try_from(count).unwrap_or(0), ours[from][0].1);
            pairs.push((summand.clone(), theirs[to][0].1.clone(), count));
            for (at, partner) in theirs[to].drain(..count).filter(|(_, partner)| *partner != summand) {
                for (child, (at, partner)) in summand.children().iter().zip(partner.places(at)) {
                    deep(|| self.witness(child, partner, at, surplus))?;
                }
            }
        }
        surplus.extend(theirs.values().flatten().map(|(at, _)| at));
        Ok(pairs)
    }
}

/// Decides `left ⊑ right`.
pub fn below(left: &Term, right: &Term) -> Result<Witness, Unmatched> {
    let mut surplus: Vec<u32> = Vec::new();
    let pairs = Comparison::default().witness(left, right, 0, &mut surplus)?;
    Ok(Witness { pairs, surplus })
}
