//! The field of rationals extended by `i` and square roots.
//!
//! Roots whose ratios are irrational are linearly independent over the rationals. So a number is a
//! sum of such roots in one way only, and equality compares their squares. To keep the ratios
//! irrational, the radicands of a number are products of distinct members of one coprime basis, none
//! of them a square. Finding that basis takes only greatest common divisors.

use std::hash::{Hash, Hasher};

use dashu_base::{BitTest, Gcd, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::scalar::bits;
use crate::calculus::Sorting;
use crate::calculus::limits::MAX_BITS;

/// How many different roots one scalar may add up.
pub const MAX_ROOTS: usize = 64;
/// Square factors are found by trial division up to here.
const TRIAL_DIVISORS: u32 = 1 << 12;
/// So a radicand of up to this many bits is square-free.
const SQUARE_FREE_BITS: usize = 36;

/// `√radicand`, times `i` when imaginary. The radicand is 1, or not a square.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Root {
    pub imaginary: bool,
    pub radicand: UBig,
}

const UNITY: Root = Root { imaginary: false, radicand: UBig::ONE };

/// Non-zero coefficients, in the order of their roots.
#[derive(Clone, Debug, Default)]
pub struct Surd(Vec<(Root, RBig)>);

impl PartialEq for Surd {
    fn eq(&self, other: &Surd) -> bool {
        self.squares() == other.squares()
    }
}

impl Eq for Surd {}

impl Hash for Surd {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.squares().hash(state);
    }
}

impl From<RBig> for Surd {
    fn from(value: RBig) -> Surd {
        Surd::of([(UNITY, value)])
    }
}

impl Surd {
    /// The radicands must be over one basis.
    fn of(parts: impl IntoIterator<Item = (Root, RBig)>) -> Surd {
        Surd::added_up(&mut parts.into_iter())
    }

    fn added_up(parts: &mut dyn Iterator<Item = (Root, RBig)>) -> Surd {
        let mut sum: Vec<(Root, RBig)> = Vec::new();
        for (root, coefficient) in parts {
            match sum.binary_search_by(|(other, _)| other.cmp(&root)) {
                Ok(index) => sum[index].1 += coefficient,
                Err(index) => sum.insert(index, (root, coefficient)),
            }
        }
        sum.retain(|(_, coefficient)| !coefficient.is_zero());
        Surd(sum)
    }

    pub fn i() -> Surd {
        Surd::of([(Root { imaginary: true, radicand: UBig::ONE }, RBig::ONE)])
    }

    /// The principal square root.
    pub fn sqrt(value: &RBig) -> Surd {
        let (above, above_rest) = split_square(value.numerator().unsigned_abs());
        let (below, below_rest) = split_square(value.denominator().clone());
        let root = Root { imaginary: *value < RBig::ZERO, radicand: above_rest * &below_rest };
        Surd::of([(root, RBig::from_parts(above.into(), below * below_rest))])
    }

    /// Each part by its direction and its square.
    fn squares(&self) -> Vec<(bool, bool, RBig)> {
        let square = |(root, value): (&Root, &RBig)| {
            (root.imaginary, *value < RBig::ZERO, value * value * root.radicand.clone())
        };
        let mut squares: Vec<(bool, bool, RBig)> = self.parts().map(square).collect();
        squares.arrange_by(Ord::cmp);
        squares
    }

    pub fn parts(&self) -> impl Iterator<Item = (&Root, &RBig)> {
        self.0.iter().map(|(root, coefficient)| (root, coefficient))
    }

    pub fn rational(&self) -> Option<RBig> {
        match &self.0[..] {
            [] => Some(RBig::ZERO),
            [(root, value)] if *root == UNITY => Some(value.clone()),
            _ => None,
        }
    }

    pub fn is_real(&self) -> bool {
        self.0.iter().all(|(root, _)| !root.imaginary)
    }

    pub fn complex_conjugate(&self) -> Surd {
        let part = |(root, coefficient): (&Root, &RBig)| {
            (root.clone(), if root.imaginary { -coefficient } else { coefficient.clone() })
        };
        Surd::of(self.parts().map(part))
    }

    pub fn bits(&self) -> usize {
        if self.0.len() > MAX_ROOTS {
            return usize::MAX;
        }
        self.parts().map(|(root, coefficient)| 128 + root.radicand.bit_len() + bits(coefficient)).sum()
    }

    pub fn add(&self, other: &Surd) -> Surd {
        let [left, right] = over_one_basis([self, other]);
        Surd::of(left.0.into_iter().chain(right.0))
    }

    pub fn mul(&self, other: &Surd) -> Surd {
        let [left, right] = over_one_basis([self, other]);
        Surd::of(left.parts().flat_map(|(a, x)| {
            right.parts().map(move |(b, y)| {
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
        // Each round removes one generator of the field.
        for _ in 0..2 * MAX_ROOTS.ilog2() {
            if let Some(value) = below.rational() {
                return (!value.is_zero()).then(|| above.mul(&Surd::from(RBig::ONE / value)));
            }
            let conjugate = below.conjugate();
            (above, below) = (above.mul(&conjugate), below.mul(&conjugate));
            if above.bits().max(below.bits()) > MAX_BITS {
                break;
            }
        }
        None
    }

    /// Flips the sign of one generator of the field, so that multiplying by the result removes it.
    fn conjugate(&self) -> Surd {
        let mut factor = UBig::ZERO;
        for (root, _) in &self.0 {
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

/// The same two numbers. A large radicand may hide a square that only another radicand reveals.
fn over_one_basis(numbers: [&Surd; 2]) -> [Surd; 2] {
    let radicands = || numbers.iter().flat_map(|number| &number.0).map(|(root, _)| &root.radicand);
    let covers = |all: &Surd, some: &Surd| {
        let has = |radicand: &UBig| radicand.is_one() || all.0.iter().any(|(root, _)| root.radicand == *radicand);
        some.0.iter().all(|(root, _)| has(&root.radicand))
    };
    let [left, right] = numbers;
    if radicands().all(|n| n.bit_len() <= SQUARE_FREE_BITS) || covers(left, right) || covers(right, left) {
        return numbers.map(Surd::clone);
    }
    // Each member with its square part and the rest. A large one has had its trial divisions.
    let split = |member: UBig| match member.bit_len() {
        ..=SQUARE_FREE_BITS => (split_square(member.clone()), member),
        _ => (exact_root(&member).map_or_else(|| (UBig::ONE, member.clone()), |root| (root, UBig::ONE)), member),
    };
    let mut distinct: Vec<UBig> = radicands().filter(|radicand| !radicand.is_one()).cloned().collect();
    distinct.arrange_by(Ord::cmp);
    distinct.dedup();
    let basis: Vec<((UBig, UBig), UBig)> = coprime_basis(distinct).into_iter().map(split).collect();
    numbers.map(|number| {
        Surd::of(number.parts().map(|(root, coefficient)| {
            let (mut left, mut outside, mut radicand) = (root.radicand.clone(), UBig::ONE, UBig::ONE);
            for ((square_root, rest), member) in &basis {
                let power = left.remove(member).unwrap_or(0);
                outside *= square_root.pow(power) * rest.pow(power / 2);
                radicand *= rest.pow(power % 2);
            }
            (Root { radicand, ..*root }, coefficient * outside)
        }))
    })
}

/// Pairwise coprime numbers above 1, such that each of `pending` is a product of their powers.
fn coprime_basis(mut pending: Vec<UBig>) -> Vec<UBig> {
    let mut basis: Vec<UBig> = Vec::new();
    while let Some(next) = pending.pop() {
        if next.is_one() {
            continue;
        }
        match basis.iter().map(|member| member.gcd(&next)).enumerate().find(|(_, common)| !common.is_one()) {
            None => basis.push(next),
            Some((index, common)) => {
                for mut number in [basis.swap_remove(index), next] {
                    number.remove(&common);
                    pending.push(number);
                }
                pending.push(common);
            }
        }
    }
    basis
}

fn exact_root(n: &UBig) -> Option<UBig> {
    Some(n.sqrt()).filter(|root| root.sqr() == *n)
}

/// Writes `n` as `root² × rest`, with `rest` free of every square that is easy to find.
fn split_square(mut n: UBig) -> (UBig, UBig) {
    let (mut root, mut rest) = (UBig::ONE, UBig::ONE);
    for divisor in 2..=TRIAL_DIVISORS {
        if n < u64::from(divisor).pow(3).into() {
            break;
        }
        let power = if &n % divisor == 0 { n.remove(&divisor.into()).unwrap_or(0) } else { continue };
        root *= UBig::from(divisor).pow(power / 2);
        rest *= UBig::from(divisor).pow(power % 2);
    }
    // Below the cube of the next divisor, there are at most two prime factors left.
    match exact_root(&n) {
        Some(last) => (root * last, rest),
        None => (root, rest * n),
    }
}
