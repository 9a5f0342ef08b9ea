//! Validates derivations and proofs of ≼ rule by rule.
//!
//! It shares the data types and substitution with the code that builds them, and nothing else.
//! Where the repaired →E needs `U ≼ V`, it asks for a proof and checks that too.

use super::derivation::{Derivation, TypingRule};
use super::order::Order;
use super::order_proof::{OrderProof, OrderRule};
use crate::calculus::limits::MAX_SIZE;
use crate::calculus::{Context, Count, Kind, OrderedSet, Rules, Scalar, Type, Unit, UnitKind, Weight, deep};

/// The name of the first rule found to be misused.
pub type Verdict = Result<(), &'static str>;

fn scaled(ty: &Type, factor: &Weight, rules: Rules) -> Vec<(Unit, Weight)> {
    let summands = ty.summands().iter().map(|(unit, weight)| (unit.clone(), weight.times(factor)));
    summands.filter(|(_, weight)| rules != Rules::Paper || !weight.is_zero()).collect()
}

/// The sum of these summands. Under `truth`, 1 + 1 = 1.
fn added(summands: Vec<(Unit, Weight)>, rules: Rules) -> Type {
    let sum = Type::new(summands);
    if rules == Rules::Truth {
        Type::new(sum.summands().iter().map(|(unit, n)| (unit.clone(), n.truth())))
    } else {
        sum
    }
}

fn sum<'a>(parts: impl IntoIterator<Item = &'a Type>, rules: Rules) -> Type {
    let sum = Type::sum(parts);
    if rules == Rules::Truth { added(sum.summands().to_vec(), rules) } else { sum }
}

fn is_weight(weight: &Weight, rules: Rules) -> bool {
    match rules {
        Rules::Paper | Rules::Repaired => weight.count().is_some(),
        Rules::Interval => weight.ends().is_some(),
        Rules::Truth => weight.is_zero() || weight.is_one(),
        Rules::Exact => weight.scalar().is_some(),
    }
}

/// The side condition of Sub-Wk.
fn is_below(alpha: &Weight, beta: &Weight, rules: Rules) -> bool {
    match rules {
        Rules::Paper | Rules::Repaired => alpha.count() <= beta.count(),
        Rules::Interval => alpha.ends().zip(beta.ends()).is_some_and(|([a, b], [c, d])| a <= c && d <= b),
        Rules::Truth => alpha.is_one() || beta.is_zero(),
        Rules::Exact => alpha == beta,
    }
}

/// What sI multiplies by.
fn weight_of(alpha: Scalar, rules: Rules) -> Option<Weight> {
    let floor = || alpha.sign().filter(|sign| sign.is_ge()).map(|_| alpha.floor());
    Some(match rules {
        Rules::Paper | Rules::Repaired => floor()?.into(),
        Rules::Interval => Weight::interval(floor()?, alpha.ceiling()),
        Rules::Truth => Count::from(u8::from(!alpha.is_zero())).into(),
        Rules::Exact => Weight::exactly(alpha),
    })
}

pub fn check_order(proof: &OrderProof, rules: Rules) -> Verdict {
    let (left, right) = (&proof.left, &proof.right);
    let is = |ty: &Type, unit: &Unit| ty.as_unit() == Some(unit);
    let times = |ty: &Type, factor: &Weight| added(scaled(ty, factor, rules), rules);
    let heads = left.as_unit().map(Unit::kind).zip(right.as_unit().map(Unit::kind));
    let sides = std::iter::once(proof).chain(&proof.premises).flat_map(|judgement| [&judgement.left, &judgement.right]);
    let weighed = sides.flat_map(Type::summands).all(|(_, weight)| is_weight(weight, rules));
    let valid = match (&proof.rule, proof.premises.as_slice(), heads) {
        _ if !weighed => false,
        (OrderRule::Eq, [], _) => left == right,
        (OrderRule::Wk { unit, alpha, beta }, [], _) => {
            let one = Type::from(unit.clone());
            is_weight(alpha, rules)
                && is_weight(beta, rules)
                && is_below(alpha, beta, rules)
                && *left == times(&one, alpha)
                && *right == times(&one, beta)
        }
        (OrderRule::Tr, [a, b], _) => a.left == *left && a.right == b.left && b.right == *right,
        (OrderRule::Ctxt1, [a, b], _) => {
            *left == sum([&a.left, &b.left], rules) && *right == sum([&a.right, &b.right], rules)
        }
        (OrderRule::Ctxt1Times(n), [a], _) => {
            is_weight(n, rules) && *left == times(&a.left, n) && *right == times(&a.right, n)
        }
        (OrderRule::Ctxt2, [a, b], Some((UnitKind::Arrow(u1, t1), UnitKind::Arrow(u2, t2)))) => {
            is(&a.left, u2) && is(&a.right, u1) && b.left == *t1 && b.right == *t2
        }
        (OrderRule::Ctxt3, [a], Some((UnitKind::Forall(_, t), UnitKind::Forall(_, r)))) => {
            a.left == *t && a.right == *r
        }
        (OrderRule::Drop, [], _) => {
            rules != Rules::Paper && right.summands().is_empty() && left.summands().iter().all(|(_, n)| n.is_zero())
        }
        _ => false,
    };
    if !valid {
        return Err(proof.rule.id());
    }
    proof.premises.iter().try_for_each(|premise| deep(|| check_order(premise, rules)))
}

pub fn check_derivation(derivation: &Derivation, context: &Context, rules: Rules) -> Verdict {
    Checker { context, rules, variables: Vec::new(), type_binders: 0 }.check(derivation)
}

struct Checker<'a> {
    context: &'a Context,
    rules: Rules,
    variables: Vec<(&'a Unit, u32)>,
    type_binders: u32,
}

impl<'a> Checker<'a> {
    fn check(&mut self, node: &'a Derivation) -> Verdict {
        let subjects =
            if node.rule == TypingRule::Eq { std::slice::from_ref(&node.term) } else { node.term.children() };
        let about_subjects = node.premises.iter().map(|premise| &premise.term).eq(subjects);
        let premises: Option<Vec<&Type>> = node.premises.iter().map(|premise| premise.typing.as_ref().ok()).collect();
        let expected = premises.filter(|_| about_subjects).and_then(|premises| self.conclusion(node, &premises));
        let written = node.written.as_ref().map(|parts| sum(parts, self.rules));
        if expected.is_none()
            || expected.as_ref() != node.typing.as_ref().ok()
            || written.is_some_and(|w| Some(w) != expected)
        {
            return Err(node.rule.id());
        }
        let outside = (self.variables.len(), self.type_binders);
        match (node.rule, node.term.annotation()) {
            (TypingRule::ArrowI, Some(unit)) => self.variables.push((unit, self.type_binders)),
            // A fresh index stands for X, so X ∉ FV(Γ) holds by construction.
            (TypingRule::ForallI, _) => self.type_binders += 1,
            _ => {}
        }
        let verdict = node.premises.iter().try_for_each(|premise| deep(|| self.check(premise)));
        self.variables.truncate(outside.0);
        self.type_binders = outside.1;
        verdict
    }

    /// What the node's rule concludes from these premises, if it applies.
    fn conclusion(&self, node: &Derivation, premises: &[&Type]) -> Option<Type> {
        let paper = self.rules == Rules::Paper;
        match (node.rule, node.term.kind(), premises) {
            (TypingRule::Eq, _, [ty]) => Some((*ty).clone()),
            (TypingRule::AxZero, Kind::Zero, []) => Some(Type::zero()),
            (TypingRule::Ax, Kind::Free(name) | Kind::Constant(name), []) => {
                Some(self.context.get(name)?.clone().into())
            }
            (TypingRule::Ax, Kind::Bound(index), []) => {
                let (unit, outside) = self.variables.iter().rev().nth(*index as usize)?;
                Some(unit.shift(self.type_binders - outside).into())
            }
            (TypingRule::ArrowI, Kind::Lam(_, Some(unit), _), [body]) => {
                Some(Unit::arrow(unit.clone(), (*body).clone()).into())
            }
            (TypingRule::ForallI, Kind::TyLam(name, _), [body]) if !paper || body.as_unit().is_some() => {
                Some(Unit::forall(name.0.clone(), (*body).clone()).into())
            }
            (TypingRule::SumI, Kind::Sum(_), parts) => Some(sum(parts.iter().copied(), self.rules)),
            (TypingRule::ScalarI, Kind::Scale(alpha, _), [body]) => {
                let weight = weight_of(self.context.values.of(alpha).ok()?, self.rules)?;
                Some(added(scaled(body, &weight, self.rules), self.rules))
            }
            (TypingRule::ForallE, Kind::TyApp(_, argument), [function]) if !paper || function.as_unit().is_some() => {
                let mut result: Vec<(Unit, Weight)> = Vec::new();
                for (unit, m) in function.summands() {
                    let UnitKind::Forall(_, body) = unit.kind() else { return None };
                    result.extend(scaled(&body.substitute(argument, MAX_SIZE)?, m, self.rules));
                }
                Some(added(result, self.rules))
            }
            (TypingRule::ArrowE, Kind::App(_), [function, argument]) => self.application(function, argument),
            _ => None,
        }
    }

    fn application(&self, function: &Type, argument: &Type) -> Option<Type> {
        let given = || argument.summands().iter().map(|(unit, _)| unit);
        let total: Weight = Weight::total(argument.summands().iter().map(|(_, n)| n));
        let (mut domains, mut result): (OrderedSet<&Unit>, Vec<(Unit, Weight)>) = Default::default();
        for (unit, m) in function.summands() {
            let UnitKind::Arrow(domain, codomain) = unit.kind() else { return None };
            domains.insert(domain);
            if !argument.summands().is_empty() {
                result.extend(scaled(codomain, &m.times(&total), self.rules));
            }
        }
        for domain in &domains {
            for given in given().filter(|given| given != domain) {
                let (left, right) = (Type::from((*domain).clone()), Type::from(given.clone()));
                let proof = Order::new(self.rules).prove(&left, &right).ok()?;
                (proof.left == left && proof.right == right && check_order(&proof, self.rules).is_ok()).then_some(())?;
            }
        }
        domains.extend(given());
        (self.rules != Rules::Paper || domains.len() <= 1).then(|| added(result, self.rules))
    }
}
