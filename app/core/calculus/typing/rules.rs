//! The typing rules, with an arm for each. Knows no cache or traversal, and asks `systems` wherever
//! the type systems differ.

use foldhash::HashSet;

use super::order::Order;
use crate::calculus::limits::MAX_SIZE;
use crate::calculus::{Kind, Name, Rules, Term, Type, Unit, UnitKind, Unvalued, Values, Weight};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypingRule {
    Ax,
    AxZero,
    ArrowI,
    ArrowE,
    ForallI,
    ForallE,
    SumI,
    ScalarI,
    Eq,
}

impl TypingRule {
    /// Typing is syntax-directed: the head of a term picks its rule.
    pub fn of(term: &Term) -> TypingRule {
        match term.kind() {
            Kind::Bound(_) | Kind::Free(_) | Kind::Constant(_) => TypingRule::Ax,
            Kind::Zero => TypingRule::AxZero,
            Kind::Lam(..) => TypingRule::ArrowI,
            Kind::App(_) => TypingRule::ArrowE,
            Kind::TyLam(..) => TypingRule::ForallI,
            Kind::TyApp(..) => TypingRule::ForallE,
            Kind::Sum(_) => TypingRule::SumI,
            Kind::Scale(..) => TypingRule::ScalarI,
        }
    }

    pub fn id(self) -> &'static str {
        ["ax", "ax0", "→I", "→E", "∀I", "∀E", "+I", "sI", "Eq"][self as usize]
    }
}

/// Why a rule does not apply to premises that were themselves derived.
#[derive(Clone, Debug, PartialEq)]
pub enum TypeError {
    Undeclared(Name),
    Unannotated(Name),
    /// →E: a summand of the function's type is not an arrow.
    NotAFunction {
        function: Unit,
        argument: Type,
    },
    /// →E: two arrows take different types.
    MixedDomains(Unit, Unit),
    /// →E: the argument's summands differ, and there is no arrow to compare them with.
    MixedArguments(Unit, Unit),
    WrongArgument {
        domain: Unit,
        argument: Unit,
    },
    /// ∀I: the body's type is not a unit type.
    NotAUnit(Type),
    /// ∀E
    NotAForall(Type),
    /// sI: the scalar has this parameter, which has no value.
    NoValue(Name),
    TooLarge,
}

impl From<Unvalued> for TypeError {
    fn from(unvalued: Unvalued) -> TypeError {
        match unvalued {
            Unvalued::Parameter(name) => TypeError::NoValue(name),
            Unvalued::TooLarge => TypeError::TooLarge,
        }
    }
}

/// The type of `term`, given those of its children. `in_context` looks a variable up in Γ, and
/// `order` is the ≼ of the type system in force.
pub fn conclude(
    term: &Term,
    premises: &[Type],
    in_context: impl FnOnce() -> Result<Type, TypeError>,
    values: &Values,
    order: &mut Order,
) -> Result<Type, TypeError> {
    let rules = order.rules;
    match term.kind() {
        // ax
        Kind::Bound(_) | Kind::Free(_) | Kind::Constant(_) => in_context(),
        // ax0
        Kind::Zero => Ok(Type::zero()),
        // →I
        Kind::Lam(_, Some(domain), _) => Ok(Unit::arrow(domain.clone(), premises[0].clone()).into()),
        Kind::Lam(name, None, _) => Err(TypeError::Unannotated(name.0.clone())),
        // →E
        Kind::App(_) => arrow_elimination(&premises[0], &premises[1], order),
        // ∀I. A fresh index stands for X, so X ∉ FV(Γ).
        Kind::TyLam(name, _) if rules.quantifies(&premises[0]) => {
            Ok(Unit::forall(name.0.clone(), premises[0].clone()).into())
        }
        Kind::TyLam(..) => Err(TypeError::NotAUnit(premises[0].clone())),
        // ∀E
        Kind::TyApp(_, argument) => forall_elimination(&premises[0], argument, rules),
        // +I
        Kind::Sum(_) => Ok(Type::sum(premises).under(rules)),
        // sI
        Kind::Scale(alpha, _) => Ok(premises[0].times(&rules.weigh(&values.of(alpha)?), rules)),
    }
}

/// `Σ mᵢ.(Uᵢ → Tᵢ)` applied to `Σ nⱼ.Vⱼ` gives `Σ (mᵢ×nⱼ).Tᵢ`. Without subsumption, all the Uᵢ and Vⱼ are one type.
fn arrow_elimination(function: &Type, argument: &Type, order: &mut Order) -> Result<Type, TypeError> {
    let (rules, mut arrows): (Rules, Vec<(&Unit, &Type, &Weight)>) = (order.rules, Vec::new());
    let mut accepted: HashSet<&Unit> = HashSet::default();
    for (unit, weight) in function.summands() {
        let UnitKind::Arrow(domain, codomain) = unit.kind() else {
            return Err(TypeError::NotAFunction { function: unit.clone(), argument: argument.clone() });
        };
        if !rules.subsumes() && arrows.first().is_some_and(|first| first.0 != domain) {
            return Err(TypeError::MixedDomains(arrows[0].0.clone(), domain.clone()));
        }
        // Many arrows may share a domain, and many summands of the argument be compared with it.
        let is_new: bool = argument.summands().len() == 1 || accepted.insert(domain);
        for (given, _) in argument.summands().iter().take_while(|_| is_new) {
            if !(order.are_equal(domain, given) || (rules.subsumes() && order.units(domain, given))) {
                return Err(TypeError::WrongArgument { domain: domain.clone(), argument: given.clone() });
            }
        }
        arrows.push((domain, codomain, weight));
    }
    match argument.summands() {
        [] => return Ok(Type::zero()),
        [(first, _), (second, _), ..] if !rules.subsumes() => {
            return Err(TypeError::MixedArguments(first.clone(), second.clone()));
        }
        _ => {}
    }
    let beta: Weight = rules.total(argument.summands().iter().map(|(_, weight)| weight));
    let parts: Vec<Type> = arrows.iter().map(|(_, ty, weight)| ty.times(&weight.times(&beta), rules)).collect();
    Ok(if let [only] = parts.as_slice() { only.clone() } else { Type::sum(&parts).under(rules) })
}

/// `Σ mᵢ.(∀X. Tᵢ)` at V gives `Σ mᵢ.Tᵢ[V/X]`.
fn forall_elimination(function: &Type, argument: &Unit, rules: Rules) -> Result<Type, TypeError> {
    if !rules.quantifies(function) {
        return Err(TypeError::NotAForall(function.clone()));
    }
    let instance = |(unit, weight): &(Unit, Weight)| match unit.kind() {
        UnitKind::Forall(_, body) => {
            Ok(body.substitute(argument, MAX_SIZE).ok_or(TypeError::TooLarge)?.times(weight, rules))
        }
        _ => Err(TypeError::NotAForall(function.clone())),
    };
    Ok(Type::sum(&function.summands().iter().map(instance).collect::<Result<Vec<Type>, TypeError>>()?).under(rules))
}
