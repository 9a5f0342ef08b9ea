//! The order ⊑_F: to the letter, and up to isomorphism.

use foldhash::HashMap;

use super::below::{Unmatched, Witness, below};
use super::flatten::flatten;
use super::{Corner, Missing, Row};
use crate::calculus::fp::{self, Fp, view};
use crate::calculus::{Kind, Term, deep};

#[derive(Clone, Debug)]
pub struct RightSquare {
    pub literal: bool,
    /// Both normal forms, η-long, with pairs written as sums and `⋆` as `0`.
    pub flattened: [Term; 2],
    pub witness: Result<Witness, Unmatched>,
}

impl RightSquare {
    pub fn id(&self) -> &'static str {
        match (self.literal, self.witness.is_ok()) {
            (true, _) => "literal",
            (false, true) => "isomorphic",
            (false, false) => "fails",
        }
    }
}

pub fn decide(rows: &[Row; 2], max_size: u32) -> Corner<RightSquare> {
    let side = |row: &Row| {
        let (translation, normal) = (row.fp.as_ref().map_err(|missing| *missing)?, row.fp_normal.clone()?);
        let flat = flatten(&normal, &translation.ty, &translation.context, 4 * u64::from(max_size));
        Ok((fp::erase(&normal), flat.ok_or(Missing::TooLarge)?))
    };
    let ((lower, flat_lower), (upper, flat_upper)) = (side(&rows[0])?, side(&rows[1])?);
    let literal = literally_below(&lower, &upper, &mut HashMap::default());
    Ok(RightSquare { literal, witness: below(&flat_lower, &flat_upper), flattened: [flat_lower, flat_upper] })
}

/// The paper's rules, with transitivity folded into `t ⊑ ⟨t, t⟩`.
fn literally_below(left: &Term, right: &Term, known: &mut HashMap<(Term, Term), bool>) -> bool {
    if left == right || matches!(view(left), Fp::Star) {
        return true;
    }
    let key = (left.clone(), right.clone());
    if let Some(&holds) = known.get(&key) {
        return holds;
    }
    let same_shape = match (view(left), view(right)) {
        (Fp::Project(a, _), Fp::Project(b, _)) => a == b,
        (Fp::Pair(..), Fp::Pair(..)) => true,
        (Fp::Plain(Kind::Lam(..)), Fp::Plain(Kind::Lam(..))) | (Fp::Plain(Kind::App(_)), Fp::Plain(Kind::App(_))) => {
            true
        }
        _ => false,
    };
    // Pairs lean left, so the right part is the quicker to refute.
    let holds = deep(|| {
        (same_shape
            && fp::parts(left).into_iter().zip(fp::parts(right)).rev().all(|(a, b)| literally_below(a, b, known)))
            || (matches!(view(right), Fp::Pair(..))
                && fp::parts(right).into_iter().rev().all(|b| literally_below(left, b, known)))
    });
    known.insert(key, holds);
    holds
}
