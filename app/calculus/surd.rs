//! The field of rationals extended by `i` and square roots.
//!
//! The roots of distinct square-free numbers are linearly independent over the rationals, so a
//! number has one expansion, and equality is a comparison of coefficients.

use std::collections::BTreeMap;

use dashu_base::{BitTest, Gcd, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::limits::MAX_BITS;
use super::scalar::bits;

/// How many different roots one scalar may add up.
pub const MAX_ROOTS: usize = 256;
/// Square factors are found by trial division up to here, which settles any number below 2⁶³.
const TRIAL_DIVISORS: u32 = 1 << 21;

/// `√radicand`, times `i` when imaginary. The radicand is square-free.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Root {
    pub imaginary: bool,
    pub radicand: UBig,
}

const UNITY: Root = Root { imaginary: false, radicand: UBig::ONE };

/// Non-zero coefficients, by root.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Surd(BTreeMap<Root, RBig>);

impl From<RBig> for Surd {
    fn from(value: RBig) -> Surd {
        Surd::of([(UNITY, value)])
    }
}

impl Surd {
    fn of(parts: impl IntoIterator<Item = (Root, RBig)>) -> Surd {
        let mut sum: BTreeMap<Root, RBig> = BTreeMap::new();
        for (root, coefficient) in parts {
            *sum.entry(root).or_default() += coefficient;
        }
        sum.retain(|_, coefficient| !coefficient.is_zero());
        Surd(sum)
    }

    pub fn i() -> Surd {
        Surd::of([(Root { imaginary: true, radicand: UBig::ONE }, RBig::ONE)])
    }

    /// The principal square root, or `None` when the number is too hard to factorise.
    pub fn sqrt(value: &RBig) -> Option<Surd> {
        let (above, above_free) = split_square(value.numerator().unsigned_abs())?;
        let (below, below_free) = split_square(value.denominator().clone())?;
        let root = Root { imaginary: *value < RBig::ZERO, radicand: above_free * &below_free };
        Some(Surd::of([(root, RBig::from_parts(above.into(), below * below_free))]))
    }

    pub fn parts(&self) -> impl Iterator<Item = (&Root, &RBig)> {
        self.0.iter()
    }

    pub fn rational(&self) -> Option<RBig> {
        self.0.keys().all(|root| *root == UNITY).then(|| self.0.get(&UNITY).cloned().unwrap_or_default())
    }

    pub fn is_real(&self) -> bool {
        self.0.keys().all(|root| !root.imaginary)
    }

    pub fn bits(&self) -> usize {
        if self.0.len() > MAX_ROOTS {
            return usize::MAX;
        }
        self.parts().map(|(root, coefficient)| 128 + root.radicand.bit_len() + bits(coefficient)).sum()
    }

    pub fn add(&self, other: &Surd) -> Surd {
        Surd::of(self.0.clone().into_iter().chain(other.0.clone()))
    }

    pub fn mul(&self, other: &Surd) -> Surd {
        Surd::of(self.parts().flat_map(|(a, x)| {
            other.parts().map(move |(b, y)| {
                let common = (&a.radicand).gcd(&b.radicand);
                let radicand = (&a.radicand / &common) * (&b.radicand / &common);
                let coefficient = x * y * common;
                let root = Root { imaginary: a.imaginary != b.imaginary, radicand };
                (root, if a.imaginary && b.imaginary { -coefficient } else { coefficient })
            })
        }))
    }

    /// `None` for zero, and when the inverse would be past the limits.
    pub fn inverse(&self) -> Option<Surd> {
        let (mut above, mut below) = (Surd::from(RBig::ONE), self.clone());
        loop {
            if let Some(value) = below.rational() {
                return (!value.is_zero()).then(|| above.mul(&Surd::from(RBig::ONE / value)));
            }
            let conjugate = below.conjugate();
            (above, below) = (above.mul(&conjugate), below.mul(&conjugate));
            if above.bits().max(below.bits()) > MAX_BITS {
                return None;
            }
        }
    }

    /// Flips the sign of one generator of the field, so that multiplying by the result removes it.
    fn conjugate(&self) -> Surd {
        let mut factor = UBig::ZERO;
        for root in self.0.keys() {
            let common = (&factor).gcd(&root.radicand);
            if !common.is_one() {
                factor = common;
            }
        }
        let flips = |root: &Root| if factor.is_zero() { root.imaginary } else { (&root.radicand % &factor).is_zero() };
        Surd::of(self.parts().map(|(root, value)| (root.clone(), if flips(root) { -value } else { value.clone() })))
    }

    /// The floor of an irrational real. It is never whole, so narrowing its bounds settles it.
    pub fn floor(&self) -> IBig {
        let mut precision: usize = 32;
        loop {
            let (mut low, mut high) = (RBig::ZERO, RBig::ZERO);
            for (root, coefficient) in self.parts() {
                let under = (&root.radicand << (2 * precision)).sqrt();
                let over = &under + UBig::ONE;
                let [a, b] = [under, over].map(|n| coefficient * RBig::from_parts(n.into(), UBig::ONE << precision));
                low += (&a).min(&b);
                high += a.max(b);
            }
            if low.floor() == high.floor() {
                return low.floor();
            }
            precision *= 2;
        }
    }
}

/// Writes `n` as `square² × free`, with `free` square-free.
fn split_square(n: UBig) -> Option<(UBig, UBig)> {
    let root = n.sqrt();
    if root.sqr() == n {
        return Some((root, UBig::ONE));
    }
    let mut rest = u128::try_from(n).ok()?;
    let (mut square, mut free) = (1u128, 1u128);
    let mut divisor: u128 = 2;
    while divisor.pow(3) <= rest && divisor <= TRIAL_DIVISORS.into() {
        while rest.is_multiple_of(divisor * divisor) {
            (rest, square) = (rest / (divisor * divisor), square * divisor);
        }
        if rest.is_multiple_of(divisor) {
            (rest, free) = (rest / divisor, free * divisor);
        }
        divisor += 1;
    }
    // Below the cube of the next divisor there are at most two prime factors left.
    if rest.isqrt().pow(2) == rest {
        Some(((square * rest.isqrt()).into(), free.into()))
    } else {
        (divisor.pow(3) > rest).then(|| (square.into(), (free * rest).into()))
    }
}
