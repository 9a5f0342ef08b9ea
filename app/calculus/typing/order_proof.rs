//! Proofs of `T ≼ R` in the paper's own rules.

use super::flow::Pairing;
use super::order::{Obstacle, Order};
use crate::calculus::{Count, Type, Unit, UnitKind, deep};

#[derive(Clone, Debug, PartialEq)]
pub enum OrderRule {
    /// `α.U ≼ β.U`
    Wk {
        unit: Unit,
        alpha: Count,
        beta: Count,
    },
    Eq,
    Tr,
    Ctxt1,
    /// Sub-Ctxt₁ over this many copies of one premise, so that a proof does not grow with its counts.
    Ctxt1Times(Count),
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
fn add_up(mut parts: Vec<OrderProof>) -> Option<OrderProof> {
    if parts.len() < 2 {
        return parts.pop();
    }
    let rest = parts.split_off(parts.len().div_ceil(2));
    let (first, second) = (add_up(parts)?, add_up(rest)?);
    let (left, right) = (Type::sum([&first.left, &second.left]), Type::sum([&first.right, &second.right]));
    Some(proof(OrderRule::Ctxt1, left, right, vec![first, second]))
}

impl Order {
    pub fn prove(&mut self, left: &Type, right: &Type) -> Result<OrderProof, Obstacle> {
        let reflexive = || proof(OrderRule::Eq, left.clone(), right.clone(), Vec::new());
        if left == right {
            return Ok(reflexive());
        }
        let mut inflow: Vec<Vec<(&Unit, Count)>> = vec![Vec::new(); right.summands().len()];
        let mut used = vec![false; left.summands().len()];
        for Pairing { from, to, count } in self.pair(left, right)? {
            inflow[to].push((&left.summands()[from].0, count));
            used[from] = true;
        }
        let (mut parts, mut unchanged): (Vec<OrderProof>, Vec<Type>) = (Vec::new(), Vec::new());
        for (sources, (target, wanted)) in inflow.iter().zip(right.summands()) {
            match deep(|| self.fill(sources, target, wanted))? {
                Some(part) => parts.push(part),
                None => unchanged.push(Type::copies(target, wanted, self.rules)),
            }
        }
        if !unchanged.is_empty() {
            let unchanged = Type::sum(&unchanged);
            parts.push(proof(OrderRule::Eq, unchanged.clone(), unchanged, Vec::new()));
        }
        let dropped = Type::new(left.summands().iter().zip(used).filter(|(_, used)| !used).map(|(s, _)| s.clone()));
        if !dropped.summands().is_empty() {
            parts.push(proof(OrderRule::Drop, dropped, Type::zero(), Vec::new()));
        }
        let mut whole = add_up(parts).unwrap_or_else(reflexive);
        // The user's own order of summands, where the parts come to the same type.
        if whole.left == *left && whole.right == *right {
            (whole.left, whole.right) = (left.clone(), right.clone());
        }
        Ok(whole)
    }

    /// Proves `Σ sources ≼ wanted.target`; `None` when the two sides are equal.
    fn fill(
        &mut self,
        sources: &[(&Unit, Count)],
        target: &Unit,
        wanted: &Count,
    ) -> Result<Option<OrderProof>, Obstacle> {
        let rules = self.rules;
        let copies = |unit: &Unit, count: &Count| Type::copies(unit, count, rules);
        let mut raised: Vec<OrderProof> = Vec::new();
        for (unit, count) in sources.iter().filter(|_| sources.iter().any(|(unit, _)| *unit != target)) {
            let one = self.prove_units(unit, target)?;
            let many = |rule: OrderRule, premises| proof(rule, copies(unit, count), copies(target, count), premises);
            raised.push(match count {
                _ if *unit == target => many(OrderRule::Eq, Vec::new()),
                count if count.is_one() => one,
                count => many(OrderRule::Ctxt1Times(count.clone()), vec![one]),
            });
        }
        let arrived: Count = sources.iter().map(|(_, count)| count).sum();
        let weakening = (arrived != *wanted).then(|| {
            let (left, right) = (copies(target, &arrived), copies(target, wanted));
            proof(OrderRule::Wk { unit: target.clone(), alpha: arrived, beta: wanted.clone() }, left, right, Vec::new())
        });
        Ok(match (add_up(raised), weakening) {
            (Some(first), Some(second)) => {
                Some(proof(OrderRule::Tr, first.left.clone(), second.right.clone(), vec![first, second]))
            }
            (first, second) => first.or(second),
        })
    }

    fn prove_units(&mut self, left: &Unit, right: &Unit) -> Result<OrderProof, Obstacle> {
        let (rule, premises) = match (left.kind(), right.kind()) {
            (UnitKind::Arrow(u1, t1), UnitKind::Arrow(u2, t2)) => {
                (OrderRule::Ctxt2, vec![self.prove(&u2.clone().into(), &u1.clone().into())?, self.prove(t1, t2)?])
            }
            (UnitKind::Forall(_, t), UnitKind::Forall(_, r)) => (OrderRule::Ctxt3, vec![self.prove(t, r)?]),
            _ => (OrderRule::Eq, Vec::new()),
        };
        Ok(proof(rule, left.clone().into(), right.clone().into(), premises))
    }
}
