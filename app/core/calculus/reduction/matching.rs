//! Finds redexes modulo AC, lazily and in leftmost-outermost order.

use std::iter::{empty, from_fn, once};
use std::sync::Arc;

use super::index::fitting;
use super::redex::Blocked;
use super::rule::Form;
use crate::calculus::{OrderedMap, Redex, Rule, RuleSet, System, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// Splits take off one summand, and F3 takes one summand or the largest repeated part.
    Short,
    /// Every instance of every rule.
    Full,
}

pub type Redexes = Box<dyn Iterator<Item = Redex> + Send>;

/// The indices of equal summands, by summand.
pub(super) type Classes = OrderedMap<Term, Vec<u32>>;

pub(super) fn classes(summands: &[Term]) -> Classes {
    let mut classes = Classes::with_capacity_and_hasher(summands.len(), Default::default());
    for (index, summand) in (0..).zip(summands) {
        classes.entry(summand.clone()).or_default().push(index);
    }
    classes
}

/// The indices of summands that add up to `part`, taken `skip` times over before these.
pub(super) fn find_part(classes: &Classes, part: &Term, skip: usize) -> Option<Vec<u32>> {
    if !part.summands().iter().all(|summand| classes.contains_key(summand)) {
        return None;
    }
    let mut found: Vec<u32> = Vec::new();
    for (summand, needed) in self::classes(part.summands()) {
        found.extend(classes.get(&summand)?.get(skip * needed.len()..(skip + 1) * needed.len())?);
    }
    found.sort_unstable();
    Some(found)
}

impl System {
    pub fn is_normal(self, term: &Term) -> bool {
        term.children().is_empty()
            || term.cached_normal(self, || {
                term.children().iter().all(|child| self.is_normal(child))
                    && (fitting(term, self).is_empty() || self.redexes_at(term, 0, Extent::Short).next().is_none())
            })
    }

    pub fn redexes(self, term: &Term, extent: Extent) -> Redexes {
        let mut pending: Vec<(u32, Term)> = vec![(0, term.clone())];
        let nodes = from_fn(move || {
            let (at, node) = pending.pop()?;
            let start = pending.len();
            let reducible = node.places(at).filter(|(_, child)| !self.is_normal(child));
            pending.extend(reducible.map(|(at, child)| (at, child.clone())));
            pending[start..].reverse();
            Some((at, node))
        });
        Box::new(nodes.flat_map(move |(at, node)| self.redexes_at(&node, at, extent)))
    }

    /// The redexes whose place is this very node, in the order of the rule table.
    pub fn redexes_at(self, node: &Term, at: u32, extent: Extent) -> Redexes {
        let found = self.instances(node, at, extent, self);
        if !self.calculus.has_side_conditions() {
            return found;
        }
        let node = node.clone();
        Box::new(found.filter(move |redex| redex.blocked(&node, self).is_none()))
    }

    /// The entries of the short list that a side condition keeps off it.
    pub fn blocked_redexes(self, term: &Term) -> impl Iterator<Item = (Redex, Blocked)> {
        term.walk(move |term| self.calculus.has_side_conditions() && !term.is_pure()).flat_map(move |(at, node)| {
            self.instances(node, at, Extent::Short, System::ca(self.rules))
                .take(node.children().len().max(64))
                .filter_map(move |redex| redex.blocked(node, self).map(|reason| (redex, reason)))
        })
    }

    /// Instances at one node. `guard` rules out whole families by its side conditions, since
    /// refusing their members one at a time could take for ever.
    fn instances(self, node: &Term, at: u32, extent: Extent, guard: System) -> Redexes {
        let rules = fitting(node, self);
        if rules.is_empty() {
            return Box::new(empty());
        }
        if node.is_sum() {
            return in_sum(rules, node.children(), at, extent, guard);
        }
        let node = node.clone();
        Box::new(rules.flat_map(move |rule| -> Redexes {
            match rule.split_child() {
                Some(child) if guard.objection(rule, &node.children()[child]).is_some() => Box::new(empty()),
                Some(child) => Box::new(
                    splits(&node.children()[child], extent).map(move |part| Redex::on(rule, at, part, Vec::new())),
                ),
                None => Box::new(once(Redex::new(rule, at))),
            }
        }))
    }
}

/// The instances of the rules whose left side is a sum.
fn in_sum(rules: RuleSet, summands: &[Term], at: u32, extent: Extent, guard: System) -> Redexes {
    let (mut dropping, mut factorising): (Vec<Redex>, RuleSet) = Default::default();
    for rule in rules {
        if rule.form() == Form::Drops {
            let found = summands.iter().position(Term::is_zero);
            dropping.extend(found.map(|index| Redex::on(rule, at, vec![index as u32], Vec::new())));
        } else {
            factorising = factorising.or(RuleSet::of(&[rule]));
        }
    }
    if factorising.is_empty() || !may_factorise(summands) {
        return if dropping.is_empty() { Box::new(empty()) } else { Box::new(dropping.into_iter()) };
    }
    let classes = Arc::new(classes(summands));
    Box::new(
        dropping.into_iter().chain(factorising.flat_map(move |rule| factorisations(rule, &classes, at, extent, guard))),
    )
}

fn factorisations(rule: Rule, classes: &Arc<Classes>, at: u32, extent: Extent, guard: System) -> Redexes {
    let allowed = move |u: &Term| guard.objection(rule, u).is_none();
    match rule.form() {
        Form::Factorises(2) => {
            Box::new(scaled_pairs(classes, allowed).map(move |(i, j)| Redex::on(rule, at, vec![i], vec![j])))
        }
        Form::Factorises(1) => {
            let classes = Arc::clone(classes);
            Box::new((0..classes.len()).filter_map(move |class| {
                let (summand, indices) = classes.get_index(class)?;
                let u = summand.as_scaled()?.1;
                let other = find_part(&classes, u, 0).filter(|_| allowed(u))?;
                Some(Redex::on(rule, at, vec![indices[0]], other))
            }))
        }
        _ => {
            let repeated = classes.iter().filter(|(u, indices)| indices.len() > 1 && allowed(u));
            let found = doubles(repeated.map(|(_, indices)| indices.clone()).collect(), extent);
            Box::new(found.map(move |(part, other)| Redex::on(rule, at, part, other)))
        }
    }
}

/// A cheap test on hashes that most sums fail.
fn may_factorise(summands: &[Term]) -> bool {
    let bodies = summands.iter().filter_map(Term::as_scaled).map(|(_, u)| u.summands()[0].digest());
    let mut hashes: Vec<u64> = Vec::with_capacity(2 * summands.len());
    hashes.extend(summands.iter().map(Term::digest).chain(bodies));
    hashes.sort_unstable();
    hashes.windows(2).any(|pair| pair[0] == pair[1])
}

/// The index of a summand, and of its second copy if it has one.
type Copies = (u32, Option<u32>);

/// The pairs `α.u`, `β.u`, one for each choice of α and β.
fn scaled_pairs<F: Fn(&Term) -> bool>(
    classes: &Classes,
    allowed: F,
) -> impl Iterator<Item = (u32, u32)> + Send + use<F> {
    let mut by_body: OrderedMap<&Term, Vec<Copies>> = OrderedMap::default();
    for (summand, indices) in classes {
        if let Some((_, u)) = summand.as_scaled() {
            by_body.entry(u).or_default().push((indices[0], indices.get(1).copied()));
        }
    }
    let groups = by_body.into_iter().filter(|(u, group)| (group.len() > 1 || group[0].1.is_some()) && allowed(u));
    let groups: Vec<Arc<[Copies]>> = groups.map(|(_, group)| group.into()).collect();
    groups.into_iter().flat_map(|group| {
        (0..group.len()).flat_map(move |i| {
            let group = Arc::clone(&group);
            let (first, twin) = group[i];
            twin.into_iter().chain((i + 1..group.len()).map(move |j| group[j].0)).map(move |second| (first, second))
        })
    })
}

/// Every non-zero vector up to `limits`, counting with the first digit fastest.
fn odometer(limits: Vec<usize>) -> impl Iterator<Item = Vec<usize>> + Send {
    let mut digits = vec![0; limits.len()];
    from_fn(move || {
        let place = digits.iter().zip(&limits).position(|(digit, limit)| digit < limit)?;
        digits[..place].fill(0);
        digits[place] += 1;
        Some(digits.clone())
    })
}

/// `counts[c]` indices from each class `c`, after skipping that many `skip` times.
fn take_from(classes: &[Vec<u32>], counts: &[usize], skip: usize) -> Vec<u32> {
    let mut part: Vec<u32> =
        classes.iter().zip(counts).flat_map(|(indices, &n)| &indices[skip * n..(skip + 1) * n]).copied().collect();
    part.sort_unstable();
    part
}

/// The ways to find `u + u` among classes of repeated summands.
fn doubles(classes: Vec<Vec<u32>>, extent: Extent) -> Box<dyn Iterator<Item = (Vec<u32>, Vec<u32>)> + Send> {
    let halves: Vec<usize> = classes.iter().map(|indices| indices.len() / 2).collect();
    let both = |classes: &[Vec<u32>], counts: &[usize]| (take_from(classes, counts, 0), take_from(classes, counts, 1));
    match extent {
        Extent::Full => Box::new(odometer(halves).map(move |counts| both(&classes, &counts))),
        Extent::Short => {
            let largest = (halves.iter().sum::<usize>() > 1).then(|| both(&classes, &halves));
            Box::new(classes.into_iter().map(|indices| (vec![indices[0]], vec![indices[1]])).chain(largest))
        }
    }
}

/// One side of each way to split a sum in two.
fn splits(sum: &Term, extent: Extent) -> Box<dyn Iterator<Item = Vec<u32>> + Send> {
    if sum.children().len() == 2 {
        return Box::new(once(vec![0]));
    }
    let sum = sum.clone();
    match extent {
        Extent::Short => {
            let mut seen: foldhash::HashSet<Term> = foldhash::HashSet::default();
            let fresh = (0..sum.children().len()).filter(move |&index| seen.insert(sum.children()[index].clone()));
            Box::new(fresh.map(|index| vec![index as u32]))
        }
        Extent::Full => {
            let classes: Vec<Vec<u32>> = classes(sum.children()).into_values().collect();
            let sizes: Vec<usize> = classes.iter().map(Vec::len).collect();
            // Past half way the odometer shows the complements of what it has shown.
            let first_half = odometer(sizes.clone()).take_while(move |counts| {
                counts.iter().rev().copied().le(sizes.iter().zip(counts).rev().map(|(s, n)| s - n))
            });
            Box::new(first_half.map(move |counts| take_from(&classes, &counts, 0)))
        }
    }
}
