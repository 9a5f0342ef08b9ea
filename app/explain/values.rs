//! What a result stands for: a Church numeral, or a combination with the share of each of its terms.

use crate::calculus::{Kind, Scalar, Term, UnitKind};
use crate::syntax::Rich;

/// The n of `λs. λz. sⁿ z`, with or without its types.
pub fn numeral(term: &Term) -> Option<usize> {
    let untyped = if let Kind::TyLam(_, body) = term.kind() { body } else { term };
    let Kind::Lam(_, successor, inner) = untyped.kind() else { return None };
    let Kind::Lam(_, _, body) = inner.kind() else { return None };
    // `false` is 0 but for its types.
    if successor.as_ref().is_some_and(|unit| !matches!(unit.kind(), UnitKind::Arrow(..))) {
        return None;
    }
    let (mut count, mut rest): (usize, &Term) = (0, body);
    while let Kind::App([function, argument]) = rest.kind()
        && matches!(function.kind(), Kind::Bound(1))
    {
        (count, rest) = (count + 1, argument);
    }
    // Without types, only its names tell 0 from `false`.
    let named = || {
        ["s", "f"].contains(&untyped.binder().map_or("", |name| name.as_str()))
            && inner.binder().is_some_and(|name| ["z", "x"].contains(&name.as_str()))
    };
    (matches!(rest.kind(), Kind::Bound(0)) && (count > 0 || successor.is_some() || named())).then_some(count)
}

/// `the Church numeral 4`
pub fn numeral_name(term: &Term) -> Option<Rich> {
    numeral(term)
        .map(|number| Rich::scoped(format!("the Church numeral {}", crate::syntax::rich::grouped(number)), "info"))
}

/// A term read as `Σ αᵢ.tᵢ`.
pub struct Combination {
    pub terms: Vec<Weighted>,
    /// Whether the weights are amplitudes, so that a term's share is `|α|²`, and not α.
    pub amplitudes: bool,
    /// The sum of the shares.
    pub total: Scalar,
}

pub struct Weighted {
    pub weight: Scalar,
    pub share: Scalar,
    pub term: Term,
}

impl Combination {
    /// `None` for a term with no sum or scalar at its root, or with weights that have parameters or are past the limits.
    pub fn of(term: &Term) -> Option<Combination> {
        let mut pending: Vec<(Scalar, &Term)> = vec![(Scalar::ONE, term)];
        let mut leaves: Vec<(Scalar, &Term)> = Vec::new();
        let bounded = |alpha: Scalar| (alpha.weight() <= 64).then_some(alpha);
        while let Some((weight, part)) = pending.pop() {
            match part.kind() {
                Kind::Scale(alpha, _) if !alpha.is_number() => return None,
                Kind::Scale(alpha, body) => pending.push((bounded(weight.mul(alpha))?, body)),
                Kind::Sum(summands) => pending.extend(summands.iter().rev().map(|summand| (weight.clone(), summand))),
                Kind::Zero => {}
                _ if part.address() == term.address() => return None,
                _ => leaves.push((weight, part)),
            }
        }
        let sum = |share: &dyn Fn(&Scalar) -> Scalar| {
            leaves.iter().try_fold(Scalar::ZERO, |sum, leaf| bounded(sum.add(&share(&leaf.0))))
        };
        let signed = leaves.iter().any(|(weight, _)| weight.sign().is_none_or(std::cmp::Ordering::is_lt));
        // Weights that are no distribution, and whose squares are one, are a quantum state too.
        let amplitudes =
            signed || (!sum(&Scalar::clone)?.is_one() && sum(&Scalar::norm).is_some_and(|total| total.is_one()));
        let share: &dyn Fn(&Scalar) -> Scalar = if amplitudes { &Scalar::norm } else { &Scalar::clone };
        let total = sum(share)?;
        let terms: Vec<Weighted> = leaves
            .iter()
            .map(|(weight, term)| Weighted { weight: weight.clone(), share: share(weight), term: (*term).clone() })
            .collect();
        (!terms.is_empty()).then_some(Combination { terms, amplitudes, total })
    }
}
