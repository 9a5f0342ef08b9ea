//! Polynomials in scalar parameters, in one canonical form.

use std::cmp::Ordering;

use foldhash::HashMap;

use crate::calculus::limits::{MAX_DEGREE, MAX_SYMBOLS};
use crate::calculus::{Name, Scalar, Sorting};

/// Powers of distinct parameters, in the order of their names. No exponent is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial(Vec<(Name, u32)>);

impl Monomial {
    pub fn powers(&self) -> &[(Name, u32)] {
        &self.0
    }

    fn degree(&self) -> u32 {
        self.0.iter().map(|(_, exponent)| exponent).sum()
    }

    /// The parameters, and one for the coefficient.
    fn symbols(&self) -> u32 {
        self.0.iter().fold(1, |total: u32, (name, _)| total.saturating_add(1 + name.weight()))
    }

    fn times(&self, other: &Monomial) -> Monomial {
        let mut powers: Vec<(Name, u32)> = [&self.0[..], &other.0[..]].concat();
        powers.arrange_by(|(a, _), (b, _)| a.cmp(b));
        powers.dedup_by(|(name, exponent), (kept, total)| {
            let same = name == kept;
            *total += if same { *exponent } else { 0 };
            same
        });
        Monomial(powers)
    }

    /// As people write them: `α^2`, `α*β`, `β^2`, `α`, `β`, `1`.
    fn compare(&self, other: &Monomial) -> Ordering {
        let pairs = self.0.iter().zip(&other.0);
        let mut orders = pairs.map(|((a, m), (b, n))| a.cmp(b).then(n.cmp(m)));
        other.degree().cmp(&self.degree()).then_with(|| orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal))
    }
}

/// Distinct monomials in order, each with a number other than 0. Past the limits it keeps none of
/// them, and all that is computed from it is past the limits too.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial {
    parts: Vec<(Monomial, Scalar)>,
    weight: u32,
}

const TOO_LARGE: Polynomial = Polynomial { parts: Vec::new(), weight: u32::MAX };

impl Polynomial {
    fn of(parts: impl IntoIterator<Item = (Monomial, Scalar)>) -> Polynomial {
        let mut parts: Vec<(Monomial, Scalar)> = parts.into_iter().filter(|(_, number)| !number.is_zero()).collect();
        let weight = parts.iter().fold(0, |total: u32, (monomial, number)| {
            total.saturating_add(monomial.symbols()).saturating_add(number.weight())
        });
        if weight > MAX_SYMBOLS || parts.iter().any(|(monomial, _)| monomial.degree() > MAX_DEGREE) {
            return TOO_LARGE;
        }
        parts.arrange_by(|(a, _), (b, _)| a.compare(b));
        Polynomial { parts, weight }
    }

    pub(super) fn constant(number: Scalar) -> Polynomial {
        Polynomial::of([(Monomial::default(), number)])
    }

    pub(super) fn parameter(name: Name) -> Polynomial {
        Polynomial::of([(Monomial(vec![(name, 1)]), Scalar::ONE)])
    }

    pub fn parts(&self) -> &[(Monomial, Scalar)] {
        &self.parts
    }

    /// Its numbers and parameters, where a long one counts for several.
    pub(super) fn weight(&self) -> u32 {
        self.weight
    }

    pub(super) fn is_too_large(&self) -> bool {
        self.weight == u32::MAX
    }

    /// The number that it is, if it has no parameter.
    pub(super) fn number(&self) -> Option<Scalar> {
        match self.parts() {
            [] if !self.is_too_large() => Some(Scalar::ZERO),
            [(monomial, number)] if monomial.0.is_empty() => Some(number.clone()),
            _ => None,
        }
    }

    pub(super) fn add(&self, other: &Polynomial) -> Polynomial {
        if self.is_too_large() || other.is_too_large() {
            return TOO_LARGE;
        }
        let mut parts: Vec<(Monomial, Scalar)> = [self.parts(), other.parts()].concat();
        parts.arrange_by(|(a, _), (b, _)| a.compare(b));
        parts.dedup_by(|(monomial, number), (kept, total)| {
            let same = monomial == kept;
            if same {
                *total = total.add(number);
            }
            same
        });
        Polynomial::of(parts)
    }

    pub(super) fn mul(&self, other: &Polynomial) -> Polynomial {
        if self.is_too_large() || other.is_too_large() {
            return TOO_LARGE;
        }
        let mut product: HashMap<Monomial, Scalar> = HashMap::default();
        // Parts may still cancel, so the work in hand gets more room than the result.
        let mut room: i64 = 8 * i64::from(MAX_SYMBOLS);
        for (a, x) in self.parts() {
            for (b, y) in other.parts() {
                let total = product.entry(a.times(b)).or_insert_with_key(|monomial| {
                    room -= i64::from(monomial.symbols());
                    Scalar::ZERO
                });
                room += i64::from(total.weight());
                *total = total.add(&x.mul(y));
                room -= i64::from(total.weight());
                if room < 0 {
                    return TOO_LARGE;
                }
            }
        }
        Polynomial::of(product)
    }
}
