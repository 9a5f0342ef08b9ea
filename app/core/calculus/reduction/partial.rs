//! The steps of λalg that reduce part of a summand: `α.t + u → β.t′ + (α − β).t + u`, for 0 < β ≤ α.
//!
//! A term in canonical form is a combination, and so is each argument in it. A step may take a part
//! at each of those on the way to its redex.

use std::cmp::Ordering;
use std::sync::Arc;

use super::canonical::canonical;
use crate::calculus::limits::MAX_SIZE;
use crate::calculus::terms::term::Path;
use crate::calculus::{Extent, Kind, OrderedMap, Redex, Rule, Scalar, System, Term, deep};

/// The places of summands, each with the β that is reduced of it.
pub type Amounts = Arc<Vec<(u32, Scalar)>>;

fn scaled(summand: &Term) -> (&Scalar, &Term) {
    summand.as_scaled().unwrap_or((Scalar::one(), summand))
}

/// The summands that hold a place, the outermost first: each with its place and its coefficient.
pub fn summands_around(term: &Term, at: u32) -> Vec<(u32, Scalar)> {
    let path = term.locate(at);
    let (mut found, mut starts): (Vec<(u32, Scalar)>, bool) = (Vec::new(), true);
    for (place, node, index) in
        path.ancestors.iter().map(|above| (above.at, above.term, above.index)).chain([(at, path.subterm, 0)])
    {
        if starts && !node.is_sum() {
            found.push((place, scaled(node).0.clone()));
        }
        starts = node.is_sum() || (matches!(node.kind(), Kind::App(_)) && index == 1);
    }
    found
}

/// Whether 0 < β ≤ α, for every value of their parameters.
pub fn is_part(beta: &Scalar, alpha: &Scalar) -> bool {
    beta.sign() == Some(Ordering::Greater) && alpha.add(&beta.neg()).sign().is_some_and(Ordering::is_ge)
}

impl Redex {
    /// The same step, on only β of the summand at `place`.
    pub fn of_part(&self, place: u32, beta: Scalar) -> Redex {
        let others = self.amounts.iter().flat_map(|amounts| amounts.iter().cloned());
        Redex { amounts: Some(Arc::new([(place, beta)].into_iter().chain(others).collect())), ..self.clone() }
    }

    /// Whether each amount is a part of a summand around the redex.
    pub(super) fn amounts_fit(&self, term: &Term) -> bool {
        self.amounts.as_ref().is_none_or(|amounts| {
            let around = summands_around(term, self.at);
            amounts.is_sorted_by(|a, b| a.0 < b.0)
                && amounts
                    .iter()
                    .all(|(place, beta)| around.iter().any(|(at, alpha)| at == place && is_part(beta, alpha)))
        })
    }
}

/// The whole term with `result` for the redex in the given amounts, and the rest of each summand as it was.
pub(super) fn replace(path: &Path<'_>, at: u32, result: Term, amounts: &Amounts) -> Term {
    let split = |place: u32, old: &Term, new: Term| match amounts.iter().find(|amount| amount.0 == place) {
        None => new,
        Some((_, beta)) => {
            let (alpha, body) = scaled(old);
            let reduct = if old.as_scaled().is_some() { scaled(&new).1.clone() } else { new };
            Term::sum([Term::scale(beta.clone(), reduct), Term::scale(alpha.add(&beta.neg()), body.clone())])
        }
    };
    let above = path.ancestors.iter().rev();
    above.fold(split(at, path.subterm, result), |child, parent| {
        split(parent.at, parent.term, parent.term.with_child(parent.index, child))
    })
}

/// `after − before`, by summand.
fn difference<'a>(before: &'a Term, after: &'a Term) -> OrderedMap<&'a Term, Scalar> {
    let mut parts: OrderedMap<&Term, Scalar> = OrderedMap::default();
    for (side, sign) in [(before, Scalar::whole(-1)), (after, Scalar::ONE)] {
        for (alpha, body) in side.summands().iter().filter(|summand| !summand.is_zero()).map(scaled) {
            let total = parts.entry(body).or_insert(Scalar::ZERO);
            *total = total.add(&alpha.mul(&sign));
        }
    }
    parts.retain(|_, alpha| !alpha.is_zero());
    parts
}

/// A step on part of a summand that leads from `before` to `after`. The difference of the two says how much.
pub fn find(before: &Term, rule: Option<Rule>, after: &Term, system: System) -> Option<Redex> {
    let leads_there = |redex: &Redex| {
        redex.holds(before, system)
            && redex.apply(before, system, after.weight().max(MAX_SIZE)).is_ok_and(|result| result == *after)
    };
    candidates(before, 0, after, system)
        .into_iter()
        .filter(|redex| rule.is_none_or(|rule| rule == redex.rule))
        .find(leads_there)
}

fn candidates(before: &Term, at: u32, after: &Term, system: System) -> Vec<Redex> {
    let (change, mut found): (OrderedMap<&Term, Scalar>, Vec<Redex>) = (difference(before, after), Vec::new());
    let summands: Vec<(u32, &Term)> = if before.is_sum() { before.places(at).collect() } else { vec![(at, before)] };
    for (place, summand) in summands {
        let (body, start) = (scaled(summand).1, place + u32::from(summand.as_scaled().is_some()));
        for redex in system.redexes(body, Extent::Full) {
            let Ok(reduct) = redex.apply(body, system, MAX_SIZE).and_then(|reduct| canonical(&reduct, MAX_SIZE)) else {
                continue;
            };
            let beta = difference(body, &reduct)
                .into_iter()
                .find_map(|(term, unit)| Some(change.get(term)?.mul(&unit.inverse()?)));
            found.extend(beta.map(|beta| Redex { at: start + redex.at, ..redex }.of_part(place, beta)));
        }
        // A step on part of an argument turns this summand into one other.
        let other =
            change.iter().find(|(term, _)| **term != body).filter(|_| change.len() == 2 && change.contains_key(body));
        if let Some(((at, old, new), beta)) =
            other.and_then(|(term, beta)| Some((changed_argument(body, start, term)?, beta)))
        {
            found.extend(
                deep(|| candidates(old, at, new, system)).into_iter().map(|redex| redex.of_part(place, beta.clone())),
            );
        }
    }
    found
}

/// The outermost argument in which two summands differ, with its place.
fn changed_argument<'a>(mut old: &'a Term, mut at: u32, mut new: &'a Term) -> Option<(u32, &'a Term, &'a Term)> {
    loop {
        match (old.children(), new.children()) {
            ([function, a], [_, b]) if a != b => return Some((at + 1 + function.size(), a, b)),
            ([first, ..], [second, ..]) => (old, new, at) = (first, second, at + 1),
            _ => return None,
        }
    }
}
