//! A first guess at the partners of many summands that differ only in their counts, where the search for a flow
//! would compare every pair.

use super::order::{Order, reversed, twins};
use crate::calculus::{Count, Sorting, Type, Unit, UnitKind, Weight, deep, mix};

/// Fewer summands without a twin are paired quickly in any case.
const MANY: usize = 512;

/// What a unit type is without its weights, and a number that grows along ≼ among those of one shape.
type Rank = (u64, i128);

fn rank(unit: &Unit) -> Rank {
    let of_sum = |ty: &Type| {
        let ranks = ty.summands().iter().map(|(unit, weight)| (rank(unit), strength(weight)));
        ranks.fold((0, 0), |(shapes, total): Rank, ((shape, inner), own)| {
            (shapes.wrapping_add(mix(0, shape)), total + inner + own)
        })
    };
    deep(|| match unit.kind() {
        UnitKind::Arrow(domain, codomain) => {
            let (domain, codomain) = (rank(domain), of_sum(codomain));
            (mix(domain.0, codomain.0), codomain.1 - domain.1)
        }
        UnitKind::Forall(_, body) => {
            let (shape, strength) = of_sum(body);
            (mix(1, shape), strength)
        }
        UnitKind::Bound(_) | UnitKind::Free(_) => (unit.summary().hash, 0),
    })
}

/// Grows with a count, and as an interval narrows.
fn strength(weight: &Weight) -> i128 {
    let number = |count: &Count| i128::from(u64::try_from(count).unwrap_or(u64::MAX));
    weight.ends().map_or(0, |[lower, upper]| 2 * number(lower) - number(upper))
}

/// The summands that have no partner yet, the weakest of each shape first.
fn ranked(ty: &Type, partners: &[Option<usize>]) -> Vec<(Rank, usize)> {
    let single = (0..partners.len()).filter(|&index| partners[index].is_none());
    let mut ranked: Vec<(Rank, usize)> = single.map(|index| (rank(&ty.summands()[index].0), index)).collect();
    ranked.arrange_by(Ord::cmp);
    ranked
}

impl Order {
    /// For each summand of `left`, perhaps one of `right` that is above it and is given to no other.
    pub(super) fn likely_partners(&mut self, left: &Type, right: &Type) -> Vec<Option<usize>> {
        let mut partners: Vec<Option<usize>> = twins(left, right);
        let single: usize = partners.iter().filter(|partner| partner.is_none()).count();
        // Ranking walks both types to the end, at each level of a deep one.
        if single < MANY
            || single.saturating_mul(single) < left.summary().weight as usize + right.summary().weight as usize
        {
            return partners;
        }
        let mut theirs = ranked(right, &reversed(&partners, right)).into_iter().peekable();
        for (own, from) in ranked(left, &partners) {
            while theirs.next_if(|(other, _)| *other < own).is_some() {}
            let fits = |&(other, to): &(Rank, usize)| {
                other.0 == own.0 && self.units(&left.summands()[from].0, &right.summands()[to].0)
            };
            partners[from] = theirs.next_if(fits).map(|(_, to)| to);
        }
        partners
    }
}
