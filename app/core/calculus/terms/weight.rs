//! What a summand of a type carries: a count, an interval or a scalar.
//!
//! Every type system has the natural numbers, and they mean the same in each. So one arithmetic
//! serves them all, and only `interval` and `exact` ever leave its quick path.

use std::sync::Arc;

use dashu_base::BitTest;
use dashu_int::UBig;
use dashu_ratio::RBig;

use crate::calculus::scalars::scalar::weight_of_bits;
use crate::calculus::{Scalar, fixed_hash};

pub type Count = UBig;

/// Each value has one representation, so the derived equality is exact.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Weight(Repr);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Repr {
    Whole(Count),
    Wide(Arc<Wide>),
}

#[derive(Debug, PartialEq, Eq, Hash)]
enum Wide {
    /// The ends differ. Inside a proof of ≼ they need not be in order.
    Interval([Count; 2]),
    /// A number that is not natural.
    Scalar(Scalar),
}

impl Weight {
    pub const ZERO: Weight = Weight(Repr::Whole(Count::ZERO));
    pub const ONE: Weight = Weight(Repr::Whole(Count::ONE));

    pub fn interval(lower: Count, upper: Count) -> Weight {
        if lower == upper { lower.into() } else { Weight(Repr::Wide(Arc::new(Wide::Interval([lower, upper])))) }
    }

    /// `number` has no parameter.
    pub fn exactly(number: Scalar) -> Weight {
        let whole = number.rational().filter(RBig::is_int).and_then(|value| Count::try_from(value.floor()).ok());
        whole.map_or_else(|| Weight(Repr::Wide(Arc::new(Wide::Scalar(number)))), Weight::from)
    }

    /// The natural number that it is, if it is one.
    #[inline]
    pub fn count(&self) -> Option<&Count> {
        if let Repr::Whole(count) = &self.0 { Some(count) } else { None }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.count().is_some_and(Count::is_zero)
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        self.count().is_some_and(Count::is_one)
    }

    /// The lower and the upper end, unless it is a scalar that is not natural.
    pub fn ends(&self) -> Option<[&Count; 2]> {
        match &self.0 {
            Repr::Whole(count) => Some([count; 2]),
            Repr::Wide(wide) => {
                if let Wide::Interval(ends) = &**wide {
                    Some(ends.each_ref())
                } else {
                    None
                }
            }
        }
    }

    /// The number that it is, unless it is an interval with two ends.
    pub fn scalar(&self) -> Option<Scalar> {
        match &self.0 {
            Repr::Whole(count) => Some(RBig::from(count.clone()).into()),
            Repr::Wide(wide) => {
                if let Wide::Scalar(scalar) = &**wide {
                    Some(scalar.clone())
                } else {
                    None
                }
            }
        }
    }

    /// The truth value that it stands for.
    pub fn truth(&self) -> Weight {
        if self.is_zero() { Weight::ZERO } else { Weight::ONE }
    }

    /// Adds `other` to it.
    #[inline]
    pub fn add(&mut self, other: &Weight) {
        match (&mut self.0, &other.0) {
            (Repr::Whole(total), Repr::Whole(count)) => *total += count,
            _ => *self = self.combine(other, |a, b| a + b, Scalar::add),
        }
    }

    #[inline]
    pub fn times(&self, other: &Weight) -> Weight {
        match (&self.0, &other.0) {
            (Repr::Whole(a), Repr::Whole(b)) => (a * b).into(),
            _ => self.combine(other, |a, b| a * b, Scalar::mul),
        }
    }

    /// What is past the limits stays so, and nothing more is computed from it.
    #[cold]
    fn combine(
        &self,
        other: &Weight,
        on_ends: fn(&Count, &Count) -> Count,
        on_scalars: fn(&Scalar, &Scalar) -> Scalar,
    ) -> Weight {
        if let Some(too_large) = [self, other].into_iter().find(|weight| weight.size() == u32::MAX) {
            return too_large.clone();
        }
        if let Some(([a, b], [c, d])) = self.ends().zip(other.ends()) {
            return Weight::interval(on_ends(a, c), on_ends(b, d));
        }
        let (a, b) = self.scalar().zip(other.scalar()).expect("no type system has both intervals and scalars");
        Weight::exactly(on_scalars(&a, &b))
    }

    pub fn total<'a>(weights: impl IntoIterator<Item = &'a Weight>) -> Weight {
        let mut total = Weight::ZERO;
        weights.into_iter().for_each(|weight| total.add(weight));
        total
    }

    /// What it adds to the size of a type.
    #[inline]
    pub fn size(&self) -> u32 {
        match &self.0 {
            Repr::Whole(count) => weight_of_bits(count.bit_len()),
            Repr::Wide(wide) => match &**wide {
                Wide::Interval([lower, upper]) => weight_of_bits(lower.max(upper).bit_len()),
                Wide::Scalar(scalar) => scalar.weight(),
            },
        }
    }

    #[inline]
    pub(super) fn digest(&self) -> u64 {
        self.count().and_then(|count| u64::try_from(count).ok()).unwrap_or_else(|| fixed_hash(self))
    }
}

impl Default for Weight {
    fn default() -> Weight {
        Weight::ZERO
    }
}

impl From<Count> for Weight {
    fn from(count: Count) -> Weight {
        Weight(Repr::Whole(count))
    }
}
