//! Proofs of `T ≼ R` in the paper's own rules, and the two that the repair adds.

use super::exact::difference;
use super::order::{Obstacle, Order, part};
use super::shares::Share;
use crate::calculus::{Rules, Type, Unit, UnitKind, Weight, Weights, deep};

/// Cancelling exact weights builds a bound at each level of a type, so a proof can far outgrow its types.
const ROOM_TO_CANCEL: u32 = 1_000_000;

#[derive(Clone, Debug, PartialEq)]
pub enum OrderRule {
    /// `α.U ≼ β.U`
    Wk {
        unit: Unit,
        alpha: Weight,
        beta: Weight,
    },
    Eq,
    Tr,
    Ctxt1,
    /// Sub-Ctxt₁ over this many copies of one premise, so that a proof does not grow with its counts.
    /// With a weight that is no count it is a rule of its own.
    Ctxt1Times(Weight),
    Ctxt2,
    Ctxt3,
    /// `0.T ≼ 0`, where a weight of 0 is kept.
    Drop,
}

impl OrderRule {
    pub fn id(&self) -> &'static str {
        match self {
            OrderRule::Wk { .. } => "Sub-Wk",
            OrderRule::Eq => "Sub-Eq",
            OrderRule::Tr => "Sub-Tr",
            OrderRule::Ctxt1Times(weight) if weight.count().is_none() => "Sub-Times",
            OrderRule::Ctxt1 | OrderRule::Ctxt1Times(_) => "Sub-Ctxt1",
            OrderRule::Ctxt2 => "Sub-Ctxt2",
            OrderRule::Ctxt3 => "Sub-Ctxt3",
            OrderRule::Drop => "Sub-Drop",
        }
    }
}

/// Both sides of a judgement are read up to ≡.
#[derive(Clone, Debug)]
pub struct OrderProof {
    pub rule: OrderRule,
    pub left: Type,
    pub right: Type,
    pub premises: Vec<OrderProof>,
}

impl OrderProof {
    /// The judgements in pre-order.
    pub fn nodes(&self) -> impl Iterator<Item = &OrderProof> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|node| pending.extend(node.premises.iter().rev())))
    }
}

impl Drop for OrderProof {
    fn drop(&mut self) {
        if !self.premises.is_empty() {
            deep(|| self.premises.clear());
        }
    }
}

fn proof(rule: OrderRule, left: Type, right: Type, premises: Vec<OrderProof>) -> OrderProof {
    OrderProof { rule, left, right, premises }
}

/// Adds up judgements with Sub-Ctxt₁, as a balanced tree.
fn add_up(mut parts: Vec<OrderProof>, rules: Rules) -> Option<OrderProof> {
    if parts.len() < 2 {
        return parts.pop();
    }
    let rest = parts.split_off(parts.len().div_ceil(2));
    let (first, second) = (add_up(parts, rules)?, add_up(rest, rules)?);
    let [left, right] =
        [[&first.left, &second.left], [&first.right, &second.right]].map(|side| Type::sum(side).under(rules));
    Some(proof(OrderRule::Ctxt1, left, right, vec![first, second]))
}

/// One judgement after the other, by Sub-Tr.
fn chain(first: Option<OrderProof>, second: Option<OrderProof>) -> Option<OrderProof> {
    match (first, second) {
        (Some(first), Some(second)) => {
            Some(proof(OrderRule::Tr, first.left.clone(), second.right.clone(), vec![first, second]))
        }
        (first, second) => first.or(second),
    }
}

impl Order {
    pub fn prove(&mut self, left: &Type, right: &Type) -> Result<OrderProof, Obstacle> {
        self.room = ROOM_TO_CANCEL;
        self.prove_sums(left, right)
    }

    fn prove_sums(&mut self, left: &Type, right: &Type) -> Result<OrderProof, Obstacle> {
        let (rules, reflexive) = (self.rules, || proof(OrderRule::Eq, left.clone(), right.clone(), Vec::new()));
        if left == right {
            return Ok(reflexive());
        }
        let mut inflow: Vec<Vec<(&Unit, Weight)>> = vec![Vec::new(); right.summands().len()];
        let mut given: Vec<Option<Weight>> = vec![None; left.summands().len()];
        for Share { from, to, weight } in self.share(left, right)? {
            given[from].get_or_insert_default().add(&weight);
            inflow[to].push((&left.summands()[from].0, weight));
        }
        let (mut parts, mut unchanged): (Vec<OrderProof>, Vec<Type>) = (Vec::new(), Vec::new());
        for (sources, (target, wanted)) in inflow.iter().zip(right.summands()) {
            match deep(|| self.fill(sources, target, wanted))? {
                Some(part) => parts.push(part),
                None => unchanged.push(Type::copies(target, wanted, rules)),
            }
        }
        if !unchanged.is_empty() {
            let unchanged = Type::sum(&unchanged).under(rules);
            parts.push(proof(OrderRule::Eq, unchanged.clone(), unchanged, Vec::new()));
        }
        let rest = Type::new(left.summands().iter().zip(given).filter_map(|((unit, weight), given)| {
            match given {
                None => Some((unit.clone(), weight.clone())),
                Some(given) => (rules.weights() == Weights::Exact && given != *weight)
                    .then(|| (unit.clone(), difference(weight, &given))),
            }
        }));
        parts.extend(deep(|| self.discard(&rest))?);
        let mut whole = add_up(parts, rules).unwrap_or_else(reflexive);
        // The parts miss the whole only where a sum of weights went past the limits.
        if whole.left != *left || whole.right != *right {
            return Err(Obstacle::TooLarge);
        }
        // The user's own order of summands.
        (whole.left, whole.right) = (left.clone(), right.clone());
        Ok(whole)
    }

    /// Proves `rest ≼ 0`: its weights fall to 0 or cancel, and then it is dropped.
    fn discard(&mut self, rest: &Type) -> Result<Option<OrderProof>, Obstacle> {
        let groups: Vec<Vec<usize>> = match self.rules.weights() {
            Weights::Exact => self.classes(rest).into_values().collect(),
            _ => (0..rest.summands().len()).map(|index| vec![index]).collect(),
        };
        let (mut parts, mut nought): (Vec<OrderProof>, Vec<usize>) = (Vec::new(), Vec::new());
        let drop = |ty: Type| Some(proof(OrderRule::Drop, ty, Type::zero(), Vec::new()));
        for group in groups {
            let (zero, weighty): (Vec<usize>, Vec<usize>) =
                group.iter().partition(|&&at| rest.summands()[at].1.is_zero());
            nought.extend(zero);
            let sources: Vec<(&Unit, Weight)> =
                weighty.iter().map(|&at| &rest.summands()[at]).map(|(unit, weight)| (unit, weight.clone())).collect();
            let units: Vec<Unit> = sources.iter().map(|(unit, _)| (*unit).clone()).collect();
            for unit in units.iter().skip(1) {
                self.room = self.room.checked_sub(unit.summary().weight).ok_or(Obstacle::TooLarge)?;
            }
            if !units.is_empty() {
                let target = self.bound(&units, true);
                let fallen = self.fill(&sources, &target, &Weight::ZERO)?;
                parts.extend(chain(fallen, drop(Type::copies(&target, &Weight::ZERO, self.rules))));
            }
        }
        parts.extend(drop(part(rest, &nought)).filter(|_| !nought.is_empty()));
        Ok(add_up(parts, self.rules))
    }

    /// Proves `Σ sources ≼ wanted.target`; `None` when the two sides are equal.
    fn fill(
        &mut self,
        sources: &[(&Unit, Weight)],
        target: &Unit,
        wanted: &Weight,
    ) -> Result<Option<OrderProof>, Obstacle> {
        let rules = self.rules;
        let copies = |unit: &Unit, weight: &Weight| Type::copies(unit, weight, rules);
        let mut raised: Vec<OrderProof> = Vec::new();
        for (unit, weight) in sources.iter().filter(|_| sources.iter().any(|(unit, _)| *unit != target)) {
            let many = |rule: OrderRule, premises| proof(rule, copies(unit, weight), copies(target, weight), premises);
            raised.push(match weight {
                _ if *unit == target => many(OrderRule::Eq, Vec::new()),
                weight if weight.is_one() => self.prove_units(unit, target)?,
                weight => many(OrderRule::Ctxt1Times(weight.clone()), vec![self.prove_units(unit, target)?]),
            });
        }
        let arrived: Weight = rules.total(sources.iter().map(|(_, weight)| weight));
        if arrived != *wanted && rules.weights() == Weights::Exact {
            return Err(Obstacle::TooLarge);
        }
        let weakening = (arrived != *wanted).then(|| {
            let (left, right) = (copies(target, &arrived), copies(target, wanted));
            proof(OrderRule::Wk { unit: target.clone(), alpha: arrived, beta: wanted.clone() }, left, right, Vec::new())
        });
        Ok(chain(add_up(raised, rules), weakening))
    }

    fn prove_units(&mut self, left: &Unit, right: &Unit) -> Result<OrderProof, Obstacle> {
        let (rule, premises) = match (left.kind(), right.kind()) {
            (UnitKind::Arrow(u1, t1), UnitKind::Arrow(u2, t2)) => (
                OrderRule::Ctxt2,
                vec![self.prove_sums(&u2.clone().into(), &u1.clone().into())?, self.prove_sums(t1, t2)?],
            ),
            (UnitKind::Forall(_, t), UnitKind::Forall(_, r)) => (OrderRule::Ctxt3, vec![self.prove_sums(t, r)?]),
            _ => (OrderRule::Eq, Vec::new()),
        };
        Ok(proof(rule, left.clone().into(), right.clone().into(), premises))
    }
}
