//! How the weights of T are shared out among the summands of R, when `T ≼ R`.

use std::collections::BTreeMap;

use super::flow::{Pairing, pair_up};
use super::order::{Obstacle, Order, ends, part, reversed, twins};
use super::relatives::Relatives;
use crate::calculus::{Count, Type, Weight, Weights};

/// Summand `from` of T gives this much of its weight to summand `to` of R, which is above it.
pub(super) struct Share {
    pub from: usize,
    pub to: usize,
    pub weight: Weight,
}

impl Order {
    /// What a summand of `right` receives is below its own weight. A summand of `left` gives all of its
    /// weight or has no share, except that exact weights may keep a rest, which cancels.
    pub(super) fn share(&mut self, left: &Type, right: &Type) -> Result<Vec<Share>, Obstacle> {
        let share = |Pairing { from, to, count }: Pairing| Share { from, to, weight: count.into() };
        match self.rules.weights() {
            Weights::Floor => Ok(self.pair(left, right)?.into_iter().map(share).collect()),
            Weights::Interval => self.share_intervals(left, right),
            Weights::Truth => self.share_truths(left, right),
            Weights::Exact => self.share_exactly(left, right),
        }
    }

    /// The lower ends flow from left to right, and the upper ends, separately, from right to left.
    fn share_intervals(&mut self, left: &Type, right: &Type) -> Result<Vec<Share>, Obstacle> {
        let (ours, theirs, twins) = (left.summands(), right.summands(), self.likely_partners(left, right));
        let (back, mut spare) = (reversed(&twins, right), ends(left, 1));
        let relatives = Relatives::new(left, right, self.rules);
        let mut pairings = self.pair_lower_ends(&relatives, &twins)?;
        let lower_flows = pairings.len();
        self.announce(&relatives, &twins, &mut pairings)?;
        let fits = &mut |to: usize, from: usize| self.units(&ours[from].0, &theirs[to].0);
        let upper =
            pair_up(&ends(right, 1), &spare, &|to| back[to], &|to| relatives.below(to), fits).map_err(|shortage| {
                Obstacle::Widened { summands: part(right, &shortage.items), partners: part(left, &shortage.partners) }
            })?;
        let mut flows: BTreeMap<(usize, usize), [Count; 2]> = BTreeMap::new();
        let mut fed = vec![false; theirs.len()];
        for Pairing { from: to, to: from, count } in upper {
            spare[from] -= &count;
            (flows.entry((from, to)).or_default()[1], fed[to]) = (count, true);
        }
        for (index, Pairing { from, to, count }) in pairings.into_iter().enumerate() {
            if index < lower_flows || !fed[to] {
                flows.entry((from, to)).or_default()[0] = count;
            }
        }
        // The spare part of an upper end goes first where it puts the two ends of a share in order.
        for ((from, _), [lower, upper]) in flows.iter_mut().filter(|(_, [lower, upper])| lower > upper) {
            let moved = (&*lower - &*upper).min(spare[*from].clone());
            spare[*from] -= &moved;
            *upper += moved;
        }
        let share = |((from, to), [lower, upper]): ((usize, usize), [Count; 2])| Share {
            from,
            to,
            weight: Weight::interval(lower, upper + std::mem::take(&mut spare[from])),
        };
        Ok(flows.into_iter().map(share).collect())
    }

    /// As 1 + 1 = 1, a summand can give all of its weight to any number of others.
    fn share_truths(&mut self, left: &Type, right: &Type) -> Result<Vec<Share>, Obstacle> {
        let (ours, back, relatives) = (left.summands(), twins(right, left), Relatives::new(left, right, self.rules));
        let mut shares: Vec<Share> = Vec::new();
        for (to, (unit, wanted)) in right.summands().iter().enumerate() {
            let others = std::iter::once(to).flat_map(|to| relatives.below(to)).copied();
            let mut below = back[to].into_iter().chain(others).filter(|&from| self.units(&ours[from].0, unit));
            let first = below.next().ok_or_else(|| Obstacle::Unannounced(unit.clone()))?;
            let from = std::iter::once(first).chain(below).find(|&from| wanted.is_zero() || !ours[from].1.is_zero());
            let from = from.ok_or_else(|| Obstacle::Risen(unit.clone()))?;
            shares.push(Share { from, to, weight: ours[from].1.clone() });
        }
        Ok(shares)
    }
}
