//! Decides `T ≼ R`: R is at least as precise as T.

use foldhash::HashMap;

use super::exact::Erasures;
use super::flow::{Pairing, pair_up};
use super::relatives::Relatives;
use crate::calculus::{Count, Rules, Type, Unit, UnitKind, Weight, Weights, deep};

#[derive(Clone, Debug, PartialEq)]
pub enum Obstacle {
    /// These summands of T have more copies than all the summands of R that could take them.
    Unmatched { summands: Type, partners: Type },
    /// Where a weight of 0 is kept: this summand of R is above no summand of T.
    Unannounced(Unit),
    /// The upper ends of these summands of R add up to more than those of all the summands of T below them.
    Widened { summands: Type, partners: Type },
    /// This summand of R is true, and above no summand of T that is.
    Risen(Unit),
    /// With exact weights: what this unit type weighs in T and in R, once weights of 0 are dropped.
    Unequal(Unit, [Weight; 2]),
    /// The answer, or its proof, is past the limits.
    TooLarge,
}

pub struct Order {
    pub rules: Rules,
    known: HashMap<(Unit, Unit), bool>,
    /// The latest large unit types that were found equal, though they are not shared.
    equal: Vec<[Unit; 2]>,
    pub(super) erasures: Erasures,
    /// How much more the proof in hand may cancel, in nodes of types.
    pub(super) room: u32,
}

/// Past this many answers, only those about large types are remembered.
const REMEMBERED: usize = 200_000;
/// Two unit types with no more nodes than this are compared again rather than looked up.
const TINY: u32 = 12;
/// Past this many nodes, so many equalities are remembered.
const LARGE: u32 = 200;
const EQUALS: usize = 16;

impl Order {
    pub fn new(rules: Rules) -> Order {
        Order { rules, known: HashMap::default(), equal: Vec::new(), erasures: Erasures::default(), room: 0 }
    }

    pub fn holds(&mut self, left: &Type, right: &Type) -> bool {
        left == right
            || self.singles(left, right).unwrap_or_else(|| match self.rules.weights() {
                Weights::Floor => self.pair(left, right).is_ok(),
                _ => self.share(left, right).is_ok(),
            })
    }

    /// Most sums inside a type have one summand with a count, and two such need no flow.
    fn singles(&mut self, left: &Type, right: &Type) -> Option<bool> {
        let ([(below, alpha)], [(above, beta)]) = (left.summands(), right.summands()) else { return None };
        let ([a, b], [c, d]) = alpha.ends().filter(|_| !alpha.is_zero()).zip(beta.ends())?;
        match self.rules.weights() {
            Weights::Floor => Some(a <= c && self.units(below, above)),
            Weights::Interval => Some(a <= c && d <= b && self.units(below, above)),
            Weights::Truth | Weights::Exact => None,
        }
    }

    /// What keeps `left ≼ right` from holding, if anything does.
    pub fn obstacle(&mut self, left: &Type, right: &Type) -> Option<Obstacle> {
        (left != right).then(|| self.share(left, right).err()).flatten()
    }

    /// A large type that is written twice would otherwise be walked at each application that needs the two to agree.
    pub(super) fn are_equal(&mut self, left: &Unit, right: &Unit) -> bool {
        let key: (usize, usize) = (left.address(), right.address());
        if left.summary().weight <= LARGE || key.0 == key.1 {
            return left == right;
        }
        let is_known = |[a, b]: &[Unit; 2]| (a.address(), b.address()) == key;
        self.equal.iter().any(is_known) || {
            self.equal.truncate(EQUALS - 1);
            (left == right).then(|| self.equal.insert(0, [left.clone(), right.clone()])).is_some()
        }
    }

    pub fn units(&mut self, left: &Unit, right: &Unit) -> bool {
        if left == right {
            return true;
        }
        let (domains, bodies) = match (left.kind(), right.kind()) {
            (UnitKind::Arrow(u1, t1), UnitKind::Arrow(u2, t2)) => (Some((u2, u1)), (t1, t2)),
            (UnitKind::Forall(_, t), UnitKind::Forall(_, r)) => (None, (t, r)),
            _ => return false,
        };
        let compare =
            |order: &mut Order| domains.is_none_or(|(u2, u1)| order.units(u2, u1)) && order.holds(bodies.0, bodies.1);
        if left.summary().weight.max(right.summary().weight) <= TINY {
            return compare(self);
        }
        let key = (left.clone(), right.clone());
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let holds = deep(|| compare(self));
        if self.known.len() < REMEMBERED || left.summary().depth > 16 {
            self.known.insert(key, holds);
        }
        holds
    }

    /// Which copies of `left` go to which of `right`, where weights are counts.
    pub fn pair(&mut self, left: &Type, right: &Type) -> Result<Vec<Pairing>, Obstacle> {
        let (twins, relatives) = (self.likely_partners(left, right), Relatives::new(left, right, self.rules));
        let mut pairings = self.pair_lower_ends(&relatives, &twins)?;
        if self.rules.keeps_zero() {
            self.announce(&relatives, &twins, &mut pairings)?;
        }
        Ok(pairings)
    }

    pub(super) fn pair_lower_ends(
        &mut self,
        relatives: &Relatives<'_>,
        twins: &Twins,
    ) -> Result<Vec<Pairing>, Obstacle> {
        let [left, right] = relatives.types;
        let (ours, theirs) = (left.summands(), right.summands());
        pair_up(&ends(left, 0), &ends(right, 0), &|from| twins[from], &|from| relatives.above(from), &mut |from, to| {
            self.units(&ours[from].0, &theirs[to].0)
        })
        .map_err(|shortage| Obstacle::Unmatched {
            summands: part(left, &shortage.items),
            partners: part(right, &shortage.partners),
        })
    }

    /// Pairs each summand on the right that has no pairing with 0 copies of a summand below it.
    pub(super) fn announce(
        &mut self,
        relatives: &Relatives<'_>,
        twins: &Twins,
        pairings: &mut Vec<Pairing>,
    ) -> Result<(), Obstacle> {
        let [left, right] = relatives.types;
        let mut reached = vec![false; right.summands().len()];
        pairings.iter().for_each(|pairing| reached[pairing.to] = true);
        let back = reversed(twins, right);
        for (to, (unit, _)) in right.summands().iter().enumerate().filter(|(to, _)| !reached[*to]) {
            let is_below = |from: &usize| self.units(&left.summands()[*from].0, unit);
            let from = back[to].or_else(|| relatives.below(to).iter().copied().find(is_below));
            let from = from.ok_or_else(|| Obstacle::Unannounced(unit.clone()))?;
            pairings.push(Pairing { from, to, count: Count::ZERO });
        }
        Ok(())
    }
}

/// For each summand of one type, a summand of another that is known to be related to it. No two have the same one.
pub(super) type Twins = [Option<usize>];

/// Those that have the same unit type.
pub(super) fn twins(left: &Type, right: &Type) -> Vec<Option<usize>> {
    let index: HashMap<&Unit, usize> = right.summands().iter().enumerate().map(|(to, (unit, _))| (unit, to)).collect();
    left.summands().iter().map(|(unit, _)| index.get(unit).copied()).collect()
}

/// The same twins, seen from `right`.
pub(super) fn reversed(twins: &Twins, right: &Type) -> Vec<Option<usize>> {
    let mut back: Vec<Option<usize>> = vec![None; right.summands().len()];
    twins.iter().enumerate().filter_map(|(from, to)| Some((from, (*to)?))).for_each(|(from, to)| back[to] = Some(from));
    back
}

/// The lower ends of the weights for 0, and the upper for 1.
pub(super) fn ends(ty: &Type, end: usize) -> Vec<Count> {
    ty.summands().iter().map(|(_, weight)| weight.ends().map_or(Count::ZERO, |ends| ends[end].clone())).collect()
}

pub(super) fn part(ty: &Type, indices: &[usize]) -> Type {
    Type::new(indices.iter().map(|&index| ty.summands()[index].clone()))
}
