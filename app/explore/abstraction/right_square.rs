//! The order ⊑_F: to the letter, and up to isomorphism.

use foldhash::HashMap;

use super::below::{Unmatched, Witness, below};
use super::{Corner, Missing, Row};
use crate::calculus::fp::typing::FpChecker;
use crate::calculus::fp::{self, Fp, FpType, view, view_type};
use crate::calculus::subst::Depth;
use crate::calculus::{Kind, Name, Term, Unit, UnitKind, deep};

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
        let mut flattener = Flattener { room: 4 * u64::from(max_size) };
        let flat = flattener.long(&mut FpChecker::new(&translation.context), &normal, &translation.ty);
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
    let holds = deep(|| {
        (same_shape && fp::parts(left).into_iter().zip(fp::parts(right)).all(|(a, b)| literally_below(a, b, known)))
            || (matches!(view(right), Fp::Pair(..))
                && fp::parts(right).into_iter().all(|b| literally_below(left, b, known)))
    });
    known.insert(key, holds);
    holds
}

/// Expands by η and surjective pairing as far as the types allow, so that equal terms look equal.
struct Flattener {
    room: u64,
}

impl Flattener {
    fn long(&mut self, checker: &mut FpChecker<'_>, term: &Term, ty: &Unit) -> Option<Term> {
        let mut summands: Vec<Term> = Vec::new();
        let mut pending: Vec<(Term, &Unit)> = vec![(term.clone(), ty)];
        while let Some((term, ty)) = pending.pop() {
            self.room = self.room.checked_sub(1)?;
            match (view_type(ty), view(&term)) {
                (FpType::One, _) => {}
                (FpType::Product(a, b), Fp::Pair(left, right)) => {
                    pending.extend([(right.clone(), b), (left.clone(), a)])
                }
                (FpType::Product(a, b), _) => {
                    pending.extend([(fp::project(1, term.clone()), b), (fp::project(0, term), a)])
                }
                (FpType::Arrow(domain, codomain), _) => {
                    let function = match term.kind() {
                        Kind::Lam(..) => term,
                        _ => {
                            let call = Term::app(term.shift(Depth { terms: 1, types: 0 }), Term::bound(0));
                            Term::lam(Name::new("x"), Some(domain.clone()), call)
                        }
                    };
                    let body =
                        checker.inside(&function, |checker| self.long(checker, &function.children()[0], codomain))?;
                    summands.push(fp::erase(&function.with_child(0, Term::zero())).with_child(0, body));
                }
                (FpType::Forall(name, body_type), _) => {
                    let generic = match term.kind() {
                        Kind::TyLam(..) => term,
                        _ => {
                            let instance =
                                Term::ty_app(term.shift(Depth { terms: 0, types: 1 }), Unit::new(UnitKind::Bound(0)));
                            Term::ty_lam(name.clone(), instance)
                        }
                    };
                    summands.push(
                        checker.inside(&generic, |checker| self.long(checker, &generic.children()[0], body_type))?,
                    );
                }
                (FpType::Variable, _) => summands.push(self.neutral(checker, &term)?.0),
            }
        }
        Some(Term::sum(summands.into_iter().filter(|summand| !summand.is_zero())))
    }

    /// A variable under applications and projections, with its type.
    fn neutral(&mut self, checker: &mut FpChecker<'_>, term: &Term) -> Option<(Term, Unit)> {
        self.room = self.room.checked_sub(1)?;
        let Some(&inner) = fp::parts(term).first() else { return Some((term.clone(), checker.conclude(term, &[])?)) };
        let (head, ty) = deep(|| self.neutral(checker, inner))?;
        match (view(term), view_type(&ty)) {
            (Fp::Plain(Kind::App([_, argument])), FpType::Arrow(domain, codomain)) => {
                Some((Term::app(head, deep(|| self.long(checker, argument, domain))?), codomain.clone()))
            }
            (Fp::Project(side, _), _) => {
                Some((Term::app(Term::free(Name::new(["π₁", "π₂"][side])), head), checker.conclude(term, &[ty])?))
            }
            _ => Some((head, checker.conclude(term, &[ty])?)),
        }
    }
}
