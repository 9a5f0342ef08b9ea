//! Decides whether one term steps to another, without listing the full relation.

use super::matching::{classes, find_part};
use super::partial;
use crate::calculus::{Extent, Kind, Redex, Rule, Scalar, System, Term};

/// Up to this many instances at a place are simply tried.
const FEW: usize = 32;

/// A step of the full relation from `before` to `after`, by `rule` if one is given.
pub fn find_step(before: &Term, rule: Option<Rule>, after: &Term, system: System) -> Option<Redex> {
    let gives_after = |redex: &Redex| {
        // λalg's canonical form may be smaller than what the substitution builds.
        let room = after.weight().max(crate::calculus::limits::MAX_SIZE);
        rule.is_none_or(|rule| rule == redex.rule) && redex.apply(before, system, room).is_ok_and(|r| r == *after)
    };
    let whole = before.walk(|term| !system.is_normal(term)).find_map(|(at, node)| {
        let listed: Vec<Redex> = system.redexes_at(node, at, Extent::Full).take(FEW + 1).collect();
        let many = listed.len() > FEW;
        listed.into_iter().find(gives_after).or_else(|| {
            let guesses = if many { guess(node, at, after) } else { Vec::new() };
            guesses
                .into_iter()
                .find(|redex| rule.is_none_or(|r| r == redex.rule) && redex.holds(before, system) && gives_after(redex))
        })
    });
    whole.or_else(|| system.calculus.is_canonical().then(|| partial::find(before, rule, after, system))?)
}

/// Reads the choice of summands off the result: it must hold the right side of the rule.
fn guess(node: &Term, at: u32, after: &Term) -> Vec<Redex> {
    let results = || after.walk(|_| true).map(|(_, term)| term);
    let mut guesses: Vec<Redex> = Vec::new();
    if let Kind::Sum(summands) = node.kind() {
        let classes = classes(summands);
        let index = |term: &Term, nth: usize| classes.get(term).and_then(|indices| indices.get(nth)).copied();
        let mut scalars: foldhash::HashMap<&Term, Vec<(&Scalar, u32)>> = foldhash::HashMap::default();
        for (summand, indices) in &classes {
            if let Some((alpha, u)) = summand.as_scaled() {
                scalars.entry(u).or_default().push((alpha, indices[0]));
            }
        }
        // A summand that the step left alone is not its result.
        let mut kept: foldhash::HashMap<Term, usize> =
            classes.iter().map(|(s, indices)| (s.clone(), indices.len())).collect();
        let fresh =
            |term: &&Term| kept.get_mut(*term).is_none_or(|left| left.checked_sub(1).map(|n| *left = n).is_none());
        let unchanged_scalar = scalars.values().flatten().any(|(alpha, _)| alpha.is_zero());
        let candidates: Vec<&Term> =
            if unchanged_scalar { results().collect() } else { results().filter(fresh).collect() };
        for (total, u) in candidates.into_iter().filter_map(Term::as_scaled) {
            if *total == Scalar::whole(2)
                && let (Some(part), Some(other)) = (find_part(&classes, u, 0), find_part(&classes, u, 1))
            {
                guesses.push(Redex::on(Rule::F3, at, part, other));
            }
            for &(alpha, first) in scalars.get(u).into_iter().flatten() {
                let beta = total.add(&alpha.neg());
                if let Some(other) = find_part(&classes, u, 0).filter(|_| beta.is_one()) {
                    guesses.push(Redex::on(Rule::F2, at, vec![first], other));
                }
                let nth = usize::from(beta == *alpha);
                if let Some(second) = index(&Term::scale(beta, u.clone()), nth) {
                    guesses.push(Redex::on(Rule::F1, at, vec![first], vec![second]));
                }
            }
        }
        return guesses;
    }
    for rule in Rule::all() {
        let Some(child) = rule.split_child() else {
            guesses.push(Redex::new(rule, at));
            continue;
        };
        let Some(sum) = node.children().get(child).filter(|sum| sum.is_sum()) else { continue };
        let classes = classes(sum.children());
        let alike = results().filter(|term| std::mem::discriminant(term.kind()) == std::mem::discriminant(node.kind()));
        let parts = alike.filter_map(|term| find_part(&classes, &term.children()[child], 0));
        guesses.extend(parts.map(|part| Redex::on(rule, at, part, Vec::new())));
    }
    guesses
}
