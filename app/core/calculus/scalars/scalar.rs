//! Exact scalars: rationals, sums of rational multiples of square roots, and polynomials over those.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use dashu_base::{BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::polynomial::Polynomial;
use super::surd::Surd;
use crate::calculus::Name;
use crate::calculus::limits::MAX_BITS;

/// Each value has one representation, so the derived equality is exact.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Scalar(Repr);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Repr {
    /// Narrow enough that sums and products fit a machine word.
    Small(i32, i32),
    Big(Arc<RBig>),
    Irrational(Arc<Surd>),
    /// Never a number.
    Polynomial(Arc<Polynomial>),
}

impl Scalar {
    pub const ZERO: Scalar = Scalar::whole(0);
    pub const ONE: Scalar = Scalar::whole(1);

    pub fn one() -> &'static Scalar {
        static ONE: Scalar = Scalar::ONE;
        &ONE
    }

    pub const fn whole(value: i32) -> Scalar {
        Scalar(Repr::Small(value, 1))
    }

    /// `denominator` must be positive.
    pub fn ratio(numerator: i64, denominator: i64) -> Scalar {
        let common = if denominator == 1 { 1 } else { numerator.unsigned_abs().gcd(denominator as u64) as i64 };
        let (numerator, denominator) = (numerator / common, denominator / common);
        match (i32::try_from(numerator), i32::try_from(denominator)) {
            (Ok(numerator), Ok(denominator)) => Scalar(Repr::Small(numerator, denominator)),
            _ => RBig::from_parts(numerator.into(), (denominator as u64).into()).into(),
        }
    }

    pub fn parameter(name: Name) -> Scalar {
        Polynomial::parameter(name).into()
    }

    /// Whether it has no parameter.
    pub fn is_number(&self) -> bool {
        !matches!(self.0, Repr::Polynomial(_))
    }

    /// Whether it is a rational whose numerator or denominator does not fit an `i32`.
    pub fn is_big(&self) -> bool {
        matches!(self.0, Repr::Big(_))
    }

    /// Whether it is a number with a root or `i`.
    pub fn is_irrational(&self) -> bool {
        matches!(self.0, Repr::Irrational(_))
    }

    /// The same only for equal scalars, for caches that also keep them alive.
    pub fn identity(&self) -> u64 {
        match &self.0 {
            // Odd, as no address is.
            Repr::Small(numerator, denominator) => (*numerator as u64) << 32 | (*denominator as u64) << 1 | 1,
            Repr::Big(value) => Arc::as_ptr(value) as u64,
            Repr::Irrational(surd) => Arc::as_ptr(surd) as u64,
            Repr::Polynomial(polynomial) => Arc::as_ptr(polynomial) as u64,
        }
    }

    /// Its parameters, once for each monomial that has them.
    pub fn parameters(&self) -> impl Iterator<Item = &Name> {
        let parts = if let Repr::Polynomial(polynomial) = &self.0 { polynomial.parts() } else { &[] };
        parts.iter().flat_map(|(monomial, _)| monomial.powers()).map(|(name, _)| name)
    }

    pub fn polynomial(&self) -> Cow<'_, Polynomial> {
        match &self.0 {
            Repr::Polynomial(polynomial) => Cow::Borrowed(polynomial),
            _ => Cow::Owned(Polynomial::constant(self.clone())),
        }
    }

    pub fn is_too_large(&self) -> bool {
        self.weight() == u32::MAX
    }

    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0, _))
    }

    pub fn is_one(&self) -> bool {
        matches!(self.0, Repr::Small(1, 1))
    }

    pub fn is_whole(&self, value: i32) -> bool {
        matches!(self.0, Repr::Small(numerator, 1) if numerator == value)
    }

    pub fn rational(&self) -> Option<RBig> {
        self.as_rational().map(Cow::into_owned)
    }

    fn as_rational(&self) -> Option<Cow<'_, RBig>> {
        match &self.0 {
            Repr::Small(numerator, denominator) => {
                Some(Cow::Owned(RBig::from_parts((*numerator).into(), denominator.unsigned_abs().into())))
            }
            Repr::Big(value) => Some(Cow::Borrowed(value)),
            Repr::Irrational(_) | Repr::Polynomial(_) => None,
        }
    }

    /// The numerator and denominator, if both are small.
    pub fn as_small(&self) -> Option<(i32, i32)> {
        if let Repr::Small(numerator, denominator) = self.0 { Some((numerator, denominator)) } else { None }
    }

    /// Of a number.
    pub fn surd(&self) -> Surd {
        debug_assert!(self.is_number());
        match &self.0 {
            Repr::Irrational(surd) => (**surd).clone(),
            _ => Surd::from(self.rational().unwrap_or_default()),
        }
    }

    pub fn add(&self, other: &Scalar) -> Scalar {
        match (&self.0, &other.0) {
            (&Repr::Small(a, b), &Repr::Small(c, d)) => {
                Scalar::ratio(i64::from(a) * i64::from(d) + i64::from(c) * i64::from(b), i64::from(b) * i64::from(d))
            }
            _ => match (self.as_rational(), other.as_rational()) {
                (Some(left), Some(right)) => (&*left + &*right).into(),
                _ if self.is_number() && other.is_number() => self.surd().add(&other.surd()).into(),
                _ => self.polynomial().add(&other.polynomial()).into(),
            },
        }
    }

    pub fn mul(&self, other: &Scalar) -> Scalar {
        match (&self.0, &other.0) {
            (Repr::Small(1, 1), _) => other.clone(),
            (_, Repr::Small(1, 1)) => self.clone(),
            (&Repr::Small(a, b), &Repr::Small(c, d)) => {
                Scalar::ratio(i64::from(a) * i64::from(c), i64::from(b) * i64::from(d))
            }
            _ => match (self.as_rational(), other.as_rational()) {
                (Some(left), Some(right)) => (&*left * &*right).into(),
                _ if self.is_number() && other.is_number() => self.surd().mul(&other.surd()).into(),
                _ => self.polynomial().mul(&other.polynomial()).into(),
            },
        }
    }

    /// `self + α·β`, brought to lowest terms once and not three times. `None` unless all are rational, the
    /// product is surely within the limits, and its denominator serves for the sum too, as it mostly does among
    /// the probabilities of one program.
    pub fn add_product(&self, alpha: &Scalar, beta: &Scalar) -> Option<Scalar> {
        let (sum, alpha, beta) = (self.as_rational()?, alpha.as_rational()?, beta.as_rational()?);
        if bits(&alpha) + bits(&beta) > MAX_BITS {
            return None;
        }
        let below: UBig = alpha.denominator() * beta.denominator();
        let (factor, rest): (UBig, UBig) = (&below).div_rem(sum.denominator());
        let above = || sum.numerator() * factor + alpha.numerator() * beta.numerator();
        rest.is_zero().then(|| RBig::from_parts(above(), below).into())
    }

    pub fn neg(&self) -> Scalar {
        self.mul(&Scalar::whole(-1))
    }

    /// `|α|²`, of a number.
    pub fn norm(&self) -> Scalar {
        self.mul(&self.surd().complex_conjugate().into())
    }

    /// `None` when the power would be past the limits.
    pub fn pow(&self, exponent: u32) -> Option<Scalar> {
        let within = |scalar: Scalar| Some(scalar).filter(|scalar| !scalar.is_too_large());
        (0..u32::BITS - exponent.leading_zeros()).rev().try_fold(Scalar::ONE, |power, bit| {
            let square = within(power.mul(&power))?;
            if exponent >> bit & 1 == 1 { within(square.mul(self)) } else { Some(square) }
        })
    }

    /// `None` for zero, for a scalar with parameters, and when the inverse would be past the limits.
    pub fn inverse(&self) -> Option<Scalar> {
        match self.0 {
            Repr::Small(above, below) if above > 0 => Some(Scalar(Repr::Small(below, above))),
            Repr::Polynomial(_) => None,
            _ => self.surd().inverse().map(Scalar::from),
        }
    }

    /// The sign, or `None` for a number that is not real. A polynomial has the least of its coefficients'.
    pub fn sign(&self) -> Option<Ordering> {
        match &self.0 {
            Repr::Small(numerator, _) => Some(numerator.cmp(&0)),
            Repr::Big(value) => Some(value.numerator().cmp(&IBig::ZERO)),
            Repr::Irrational(surd) => {
                surd.is_real().then(|| if surd.floor() < IBig::ZERO { Ordering::Less } else { Ordering::Greater })
            }
            Repr::Polynomial(polynomial) => polynomial.parts().iter().map(|(_, number)| number.sign()).min()?,
        }
    }

    /// ⌊α⌋, for the non-negative reals that the typed calculi admit. `Values::of` makes α a number.
    pub fn floor(&self) -> UBig {
        let floor = match &self.0 {
            Repr::Small(numerator, denominator) => return u32::try_from(numerator / denominator).unwrap_or(0).into(),
            Repr::Big(value) => value.floor(),
            Repr::Irrational(surd) => surd.floor(),
            Repr::Polynomial(_) => unreachable!("only a number has a floor"),
        };
        floor.try_into().unwrap_or_default()
    }

    /// ⌈α⌉, for the same numbers.
    pub fn ceiling(&self) -> UBig {
        self.floor() + u8::from(!self.rational().is_some_and(|value| value.is_int()))
    }

    /// What the scalar adds to the size of a term. One that is past its own limit fills any term.
    pub fn weight(&self) -> u32 {
        let bits = match &self.0 {
            Repr::Small(..) => return 0,
            Repr::Big(value) => bits(value),
            Repr::Irrational(surd) => surd.bits(),
            Repr::Polynomial(polynomial) => return polynomial.weight(),
        };
        weight_of_bits(bits)
    }
}

pub fn bits(value: &RBig) -> usize {
    value.numerator().unsigned_abs().bit_len().max(value.denominator().bit_len())
}

pub fn weight_of_bits(bits: usize) -> u32 {
    if bits > MAX_BITS { u32::MAX } else { (bits / 128) as u32 }
}

impl From<RBig> for Scalar {
    fn from(value: RBig) -> Scalar {
        match (i32::try_from(value.numerator()), i32::try_from(value.denominator())) {
            (Ok(numerator), Ok(denominator)) => Scalar(Repr::Small(numerator, denominator)),
            _ => Scalar(Repr::Big(Arc::new(value))),
        }
    }
}

impl From<Surd> for Scalar {
    fn from(surd: Surd) -> Scalar {
        surd.rational().map_or_else(|| Scalar(Repr::Irrational(Arc::new(surd))), Scalar::from)
    }
}

impl From<Polynomial> for Scalar {
    fn from(polynomial: Polynomial) -> Scalar {
        polynomial.number().unwrap_or_else(|| Scalar(Repr::Polynomial(Arc::new(polynomial))))
    }
}
