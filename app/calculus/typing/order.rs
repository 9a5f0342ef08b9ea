//! Decides `T ≼ R`: R is at least as precise as T.

use foldhash::HashMap;

use super::flow::{Pairing, pair_up};
use crate::calculus::{Count, Rules, Type, Unit, UnitKind, deep};

#[derive(Clone, Debug, PartialEq)]
pub enum Obstacle {
    /// These summands of T have more copies than all the summands of R that could take them.
    Unmatched { summands: Type, partners: Type },
    /// Where a weight of 0 is kept: this summand of R is above no summand of T.
    Unannounced(Unit),
}

pub struct Order {
    pub rules: Rules,
    known: HashMap<(Unit, Unit), bool>,
}

/// Past this many answers, only those about large types are remembered.
const REMEMBERED: usize = 200_000;

impl Order {
    pub fn new(rules: Rules) -> Order {
        Order { rules, known: HashMap::default() }
    }

    pub fn holds(&mut self, left: &Type, right: &Type) -> bool {
        left == right || self.pair(left, right).is_ok()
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
        let key = (left.clone(), right.clone());
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let holds = deep(|| domains.is_none_or(|(u2, u1)| self.units(u2, u1)) && self.holds(bodies.0, bodies.1));
        if self.known.len() < REMEMBERED || left.summary().depth > 16 {
            self.known.insert(key, holds);
        }
        holds
    }

    /// Which copies of `left` go to which of `right`. Where a weight of 0 is kept, a summand of
    /// `right` that receives nothing is paired with 0 copies of a summand below it.
    pub fn pair(&mut self, left: &Type, right: &Type) -> Result<Vec<Pairing>, Obstacle> {
        let (ours, theirs) = (left.summands(), right.summands());
        let counts =
            |summands: &[(Unit, Count)]| summands.iter().map(|(_, count)| count.clone()).collect::<Vec<Count>>();
        let index: HashMap<&Unit, usize> = theirs.iter().enumerate().map(|(to, (unit, _))| (unit, to)).collect();
        let twin = |from: usize| index.get(&ours[from].0).copied();
        let mut pairings =
            pair_up(&counts(ours), &counts(theirs), twin, |from, to| self.units(&ours[from].0, &theirs[to].0))
                .map_err(|shortage| Obstacle::Unmatched {
                    summands: Type::new(shortage.items.iter().map(|&from| ours[from].clone())),
                    partners: Type::new(shortage.partners.iter().map(|&to| theirs[to].clone())),
                })?;
        if self.rules.keeps_zero() {
            let mut reached = vec![false; theirs.len()];
            pairings.iter().for_each(|pairing| reached[pairing.to] = true);
            let twins: HashMap<usize, usize> = (0..ours.len()).filter_map(|from| Some((twin(from)?, from))).collect();
            for (to, (unit, _)) in theirs.iter().enumerate().filter(|(to, _)| !reached[*to]) {
                let from =
                    twins.get(&to).copied().or_else(|| ours.iter().position(|(below, _)| self.units(below, unit)));
                let from = from.ok_or_else(|| Obstacle::Unannounced(unit.clone()))?;
                pairings.push(Pairing { from, to, count: Count::ZERO });
            }
        }
        Ok(pairings)
    }
}
