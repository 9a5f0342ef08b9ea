//! Applications that look reducible and are not.

use crate::calculus::{Extent, Kind, System, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stuck {
    /// `(λx. t) r`, where `r` is not a basis term.
    NotBasis,
    /// `@` on a sum, a scaled term or `0`, which the paper's rules do not take apart.
    TypeApplicationNotLinear,
    /// `(ΛX. t) r`
    TermForType,
    /// `(λx. t)@U`
    TypeForTerm,
    /// `f (u + v)` or `f (α.u)` in λalg.
    ArgumentNotLinear,
}

/// Boxed, so that the walk is compiled here and not with its caller.
pub fn stuck_places(term: &Term, system: System) -> Box<dyn Iterator<Item = (u32, Stuck)> + '_> {
    let combination = |term: &Term| matches!(term.kind(), Kind::Sum(_) | Kind::Scale(..) | Kind::Zero);
    Box::new(term.walk(|term| !term.children().is_empty()).filter_map(move |(at, node)| {
        let reason = match (node.kind(), node.children()[0].kind()) {
            (Kind::App([_, argument]), Kind::Lam(..)) if !combination(argument) => Stuck::NotBasis,
            (Kind::App(_), Kind::TyLam(..)) => Stuck::TermForType,
            (Kind::App([_, argument]), _) if system.calculus.is_canonical() && combination(argument) => {
                Stuck::ArgumentNotLinear
            }
            (Kind::TyApp(..), Kind::Lam(..)) => Stuck::TypeForTerm,
            (Kind::TyApp(function, _), _) if combination(function) => Stuck::TypeApplicationNotLinear,
            _ => return None,
        };
        system.redexes_at(node, at, Extent::Short).next().is_none().then_some((at, reason))
    }))
}
