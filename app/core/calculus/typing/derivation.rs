//! Typing derivations, as plain values.

pub use super::rules::TypingRule;
use super::typer::{Typer, Typing};
use crate::calculus::{Rules, Scalar, Term, Type, UnitKind, deep};

/// A derivation, or as much of one as exists. +I takes all the summands of a sum at once.
#[derive(Clone, Debug)]
pub struct Derivation {
    pub rule: TypingRule,
    /// The type system that it was derived in.
    pub rules: Rules,
    pub term: Term,
    pub at: u32,
    /// A failure's place counts from this node, so it is 0 where this very rule fails.
    pub typing: Typing,
    /// Above an Eq: the sum as the rule wrote it, before ≡ tidied it.
    pub written: Option<Vec<Type>>,
    /// At an sI: the value of the scalar, if it has one.
    pub value: Option<Scalar>,
    pub premises: Vec<Derivation>,
    /// Whether the premises were left out.
    pub folded: bool,
}

impl Drop for Derivation {
    fn drop(&mut self) {
        if !self.premises.is_empty() {
            deep(|| self.premises.clear());
        }
    }
}

pub type Opener<'a> = dyn FnMut(u32, &Term, &Typing) -> bool + 'a;

impl Typer {
    /// The derivation of the subterm at `at`, with premises wherever `open` accepts the judgement.
    pub fn derive(&mut self, term: &Term, at: u32, open: &mut Opener<'_>) -> Derivation {
        let path = term.locate_in_scope(at);
        self.within(&path, |typer| typer.derive_here(path.subterm, at, open))
    }

    fn derive_here(&mut self, term: &Term, at: u32, open: &mut Opener<'_>) -> Derivation {
        let typing = self.infer(term);
        let folded = !term.children().is_empty() && !open(at, term, &typing);
        let mut premises: Vec<Derivation> = self.inside(term, |typer| {
            term.places(at).take_while(|_| !folded).map(|(at, child)| typer.derive_here(child, at, open)).collect()
        });
        let types: Vec<Type> = premises.iter().filter_map(|premise| premise.typing.clone().ok()).collect();
        let rule = TypingRule::of(term);
        let concluded = typing.is_ok() && !folded;
        if concluded && rule == TypingRule::ArrowE {
            reorder_argument(&types[0], &mut premises);
        }
        let written = (concluded && rule == TypingRule::SumI && needs_tidying(&types)).then_some(types);
        let value = term.as_scaled().and_then(|(alpha, _)| self.context.values.of(alpha).ok());
        let derivation =
            Derivation { rule, rules: self.rules, term: term.clone(), at, typing, written, value, premises, folded };
        match &derivation.typing {
            Ok(ty) if derivation.written.is_some() => equivalence(ty.clone(), derivation),
            _ => derivation,
        }
    }
}

fn equivalence(ty: Type, premise: Derivation) -> Derivation {
    let (rules, term, at) = (premise.rules, premise.term.clone(), premise.at);
    Derivation {
        rule: TypingRule::Eq,
        rules,
        term,
        at,
        typing: Ok(ty),
        written: None,
        value: None,
        premises: vec![premise],
        folded: false,
    }
}

/// Whether ≡ has to drop a `0` or move a summand. `T + T` is `2.T` by notation alone.
fn needs_tidying(parts: &[Type]) -> bool {
    let mut units: Vec<_> = parts.iter().flat_map(Type::summands).map(|(unit, _)| unit).collect();
    units.dedup();
    parts.iter().any(|part| part.summands().is_empty()) || units.len() != Type::sum(parts).summands().len()
}

/// Adds an Eq where the argument's type is the domain only after reordering a sum.
fn reorder_argument(function: &Type, premises: &mut Vec<Derivation>) {
    let Some(UnitKind::Arrow(domain, _)) = function.summands().first().map(|(unit, _)| unit.kind()) else { return };
    let Ok(given) = premises[1].typing.clone() else { return };
    let wanted = given.map_units(|unit| if unit == domain { domain.clone() } else { unit.clone() });
    if !same_order(&given, &wanted) {
        let argument = premises.remove(1);
        premises.push(equivalence(wanted, argument));
    }
}

/// Whether two equivalent types list their summands in the same order throughout.
fn same_order(left: &Type, right: &Type) -> bool {
    std::ptr::eq(left.summands(), right.summands())
        || left.summands().iter().zip(right.summands()).all(|((a, _), (b, _))| {
            a == b
                && deep(|| match (a.kind(), b.kind()) {
                    (UnitKind::Arrow(u, t), UnitKind::Arrow(v, r)) => {
                        same_order(&u.clone().into(), &v.clone().into()) && same_order(t, r)
                    }
                    (UnitKind::Forall(_, t), UnitKind::Forall(_, r)) => same_order(t, r),
                    _ => true,
                })
        })
}
