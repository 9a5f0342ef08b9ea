//! Why a written type is wrong.

use super::rounded;
use crate::calculus::order::Order;
use crate::calculus::typing::Typer;
use crate::calculus::{Context, Rules, Scalar, Term, Type, Unit, UnitKind, Weight, Weights, deep};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeCause {
    /// The term was said to have no type, and has one.
    HasType,
    NoType,
    /// It is the type from before the step.
    Stale,
    /// A scalar was rounded up, where sI takes its floor.
    RoundedUp,
    /// The summands are those of the term, and a weight is wrong.
    Weight,
    /// It is below the true type, in other ways than by its weights.
    Below,
    Other,
}

/// The claim that a term has a type, or with `None` that it has none.
#[derive(Clone, Copy)]
pub struct TypeAttempt<'a> {
    pub term: &'a Term,
    pub stated: Option<&'a Type>,
    /// The type of the term before it, if there is one.
    pub earlier: Option<&'a Type>,
    pub context: &'a Context,
    pub rules: Rules,
}

/// The type with every weight 1.
fn outline(ty: &Type) -> Type {
    fn of_unit(unit: &Unit) -> Unit {
        deep(|| match unit.kind() {
            UnitKind::Arrow(domain, codomain) => Unit::arrow(of_unit(domain), outline(codomain)),
            UnitKind::Forall(name, body) => Unit::forall(name.0.clone(), outline(body)),
            UnitKind::Bound(_) | UnitKind::Free(_) => unit.clone(),
        })
    }
    Type::new(ty.map_units(of_unit).summands().iter().map(|(unit, _)| (unit.clone(), Weight::ONE)))
}

impl TypeAttempt<'_> {
    /// `None` when the claim is true.
    pub fn cause(self) -> Option<TypeCause> {
        let type_of = |term: &Term| Typer::new(self.rules, self.context).type_of(term).ok();
        let (found, stated): (Type, &Type) = match (type_of(self.term), self.stated) {
            (None, None) => return None,
            (None, Some(_)) => return Some(TypeCause::NoType),
            (Some(_), None) => return Some(TypeCause::HasType),
            (Some(found), Some(stated)) if found == *stated => return None,
            (Some(found), Some(stated)) => (found, stated),
        };
        let valued: Term = self.term.with_values(&self.context.values).unwrap_or_else(|_| self.term.clone());
        let ceilings = type_of(&rounded(&valued, &|alpha| alpha.ceiling().into()));
        let nearest = type_of(&rounded(&valued, &|alpha| alpha.add(&Scalar::ratio(1, 2)).floor().into()));
        let has_floors: bool = self.rules.weights() == Weights::Floor;
        let has_outline = |ty: &Type| outline(ty) == outline(stated);
        Some(match () {
            () if self.earlier == Some(stated) => TypeCause::Stale,
            () if has_floors && [&ceilings, &nearest].iter().any(|ty| ty.as_ref() == Some(stated)) => {
                TypeCause::RoundedUp
            }
            () if [Some(&found), ceilings.as_ref(), self.earlier].into_iter().flatten().any(has_outline) => {
                TypeCause::Weight
            }
            () if Order::new(self.rules).holds(stated, &found) => TypeCause::Below,
            () => TypeCause::Other,
        })
    }
}
