//! Remembers sums and products of roots. They are slow, and a quantum program has few different ones.

use foldhash::{HashMap, HashSet};

use crate::calculus::limits::admit_scalar;
use crate::calculus::{Scalar, Stop};

/// Results are forgotten once there are this many.
const MOST: usize = 1 << 16;
/// A longer number is unlikely to come again.
const HEAVIEST: u32 = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operation {
    Add,
    Mul,
}

#[derive(Default)]
pub struct Arithmetic {
    /// The result, and the operands, which must outlive their identities.
    known: HashMap<(Operation, [u64; 2]), [Scalar; 3]>,
    /// One copy of each result, so that equal results have one identity.
    results: HashSet<Scalar>,
}

impl Arithmetic {
    /// The result, and the work that it took.
    pub fn apply(&mut self, operation: Operation, alpha: &Scalar, beta: &Scalar) -> Result<(Scalar, u64), Stop> {
        let has_roots: bool = alpha.is_irrational() || beta.is_irrational();
        let key = (operation, [alpha.identity(), beta.identity()]);
        if has_roots && let Some([result, ..]) = self.known.get(&key) {
            return Ok((result.clone(), 0));
        }
        let mut result: Scalar = if operation == Operation::Add { alpha.add(beta) } else { alpha.mul(beta) };
        let weight: u32 = admit_scalar(&result)?;
        if has_roots && weight.max(alpha.weight()).max(beta.weight()) <= HEAVIEST {
            if self.known.len() == MOST {
                *self = Arithmetic::default();
            }
            self.results.insert(result.clone());
            result = self.results.get(&result).cloned().unwrap_or(result);
            self.known.insert(key, [result.clone(), alpha.clone(), beta.clone()]);
        }
        Ok((result, work(weight)))
    }
}

/// What a result of this weight costs, in units of about one small multiplication.
pub fn work(weight: u32) -> u64 {
    4 * u64::from(weight) + u64::from(weight).pow(2) / 32
}
