//! One instance of a rule at one place, and what it rewrites to.

use super::canonical::canonical;
use crate::calculus::limits::admit;
use crate::calculus::{Calculus, Kind, Rule, Scalar, Stop, System, Term};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Redex {
    pub rule: Rule,
    pub at: u32,
    /// Indices of summands: the `0` of E1, the left operand in group F, or one side of a split.
    pub part: Vec<u32>,
    /// The summands of the right operand in group F.
    pub other: Vec<u32>,
}

/// Why λlin refuses an instance of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blocked {
    NotClosed,
    NotNormal,
}

fn pick(summands: &[Term], indices: &[u32]) -> Option<Term> {
    let picked: Option<Vec<Term>> = indices.iter().map(|&index| summands.get(index as usize).cloned()).collect();
    picked.filter(|picked| !picked.is_empty()).map(Term::sum)
}

impl Redex {
    pub fn new(rule: Rule, at: u32) -> Redex {
        Redex::on(rule, at, Vec::new(), Vec::new())
    }

    pub fn on(rule: Rule, at: u32, part: Vec<u32>, other: Vec<u32>) -> Redex {
        Redex { rule, at, part, other }
    }

    /// Which of `width` summands the redex takes. `None` if an index is repeated or out of range.
    pub(super) fn taken(&self, width: usize) -> Option<Vec<bool>> {
        let mut taken = vec![false; width];
        for &index in self.part.iter().chain(&self.other) {
            if std::mem::replace(taken.get_mut(index as usize)?, true) {
                return None;
            }
        }
        Some(taken)
    }

    /// The sides `u` and `v` of a split. The first summand is in `u`, which keeps the written order.
    fn sides(&self, sum: &Term) -> Option<[Term; 2]> {
        let taken = self.taken(sum.summands().len())?;
        let side = |first: bool| {
            Term::sum(
                sum.summands().iter().zip(&taken).filter(|(_, t)| (**t == taken[0]) == first).map(|(s, _)| s.clone()),
            )
        };
        taken.contains(&!taken[0]).then(|| [side(true), side(false)])
    }

    /// The instance of the rule's left side, given the node at the redex's place.
    pub fn matched(&self, node: &Term) -> Term {
        if !self.rule.factorises() {
            return node.clone();
        }
        let mut indices = [self.part.as_slice(), &self.other].concat();
        indices.sort_unstable();
        pick(node.summands(), &indices).unwrap_or_else(|| node.clone())
    }

    /// The instance of the rule's right side. It looks at shapes only, so that a history can be
    /// replayed under rules that lack one of its steps; `holds` says whether the step is lawful.
    pub fn contract(&self, node: &Term, max_size: u32) -> Result<Term, Stop> {
        self.right_side(node, max_size).ok_or(Stop::Size)
    }

    fn right_side(&self, node: &Term, max_size: u32) -> Option<Term> {
        use Rule::*;
        let child = |index: usize| node.children().get(index);
        let operand = |indices: &[u32]| pick(node.summands(), indices);
        let lift = |index: usize| {
            let (alpha, u) = child(index)?.as_scaled()?;
            Some(Term::scale(alpha.clone(), node.with_child(index, u.clone())))
        };
        match self.rule {
            E1 => {
                let taken = self.taken(node.summands().len())?;
                Some(Term::sum(node.summands().iter().zip(taken).filter(|(_, t)| !t).map(|(s, _)| s.clone())))
            }
            E2 | E4 | A5 | A6 | T3 => Some(Term::zero()),
            E3 => child(0).cloned(),
            E5 => {
                let (alpha, inner) = node.as_scaled()?;
                let (beta, u) = inner.as_scaled()?;
                Some(Term::scale(alpha.mul(beta), u.clone()))
            }
            E6 | A1 | A2 | T1 => {
                let index = self.rule.split_child()?;
                Some(Term::sum(self.sides(child(index)?)?.map(|side| node.with_child(index, side))))
            }
            F1 | F2 => {
                let left = operand(&self.part)?;
                let (alpha, u) = left.as_scaled()?;
                let beta = if self.rule == F1 { operand(&self.other)?.as_scaled()?.0.clone() } else { Scalar::ONE };
                Some(Term::scale(alpha.add(&beta), u.clone()))
            }
            F3 => Some(Term::scale(Scalar::whole(2), operand(&self.part)?)),
            A3 | T2 => lift(0),
            A4 => lift(1),
            B1 => child(0)?.children().first()?.substitute(child(1)?, max_size),
            B2 => child(0)?.children().first()?.substitute_type(node.annotation()?, max_size),
        }
    }

    /// The whole term after the step. The result stands where the redex stood.
    pub fn apply(&self, term: &Term, system: System, max_size: u32) -> Result<Term, Stop> {
        let path = term.locate(self.at);
        let mut result = self.contract(path.subterm, max_size)?;
        if self.rule.factorises() {
            let summands = path.subterm.summands();
            let taken = self.taken(summands.len()).ok_or(Stop::Size)?;
            let mut contractum = Some(result);
            result = Term::sum(
                summands
                    .iter()
                    .zip(taken)
                    .filter_map(|(s, taken)| if taken { contractum.take() } else { Some(s.clone()) }),
            );
        }
        let result = admit(path.replace(result), max_size)?;
        if system.calculus == Calculus::Alg { canonical(&result, max_size) } else { Ok(result) }
    }

    /// About how many machine words the step allocates: the measure of work and of memory.
    pub fn cost(&self, term: &Term) -> u64 {
        const NODE: u64 = 12;
        let (mut node, mut here, mut cost) = (term, 0, 0);
        while let Some((at, child)) = node.places(here).take_while(|(at, _)| *at <= self.at).last() {
            cost += NODE + node.children().len() as u64;
            (node, here) = (child, at);
        }
        let copied = match self.rule {
            Rule::B1 | Rule::B2 => NODE * u64::from(node.children().first().map_or(0, Term::weight)),
            _ => node.children().iter().map(|child| 1 + child.children().len() as u64).sum(),
        };
        let digits = |term: &Term| term.as_scaled().map_or(0, |(alpha, _)| u64::from(alpha.weight().min(1 << 12)));
        let digits = digits(node) + node.children().iter().map(digits).max().unwrap_or(0);
        cost + 3 * NODE + copied + digits * (2 + digits / 4)
    }

    /// Whether this is a step of `system` from `term`.
    pub fn holds(&self, term: &Term, system: System) -> bool {
        let node = term.at(self.at);
        self.at < term.size()
            && system.has(self.rule)
            && self.matches(node, system).unwrap_or(false)
            && self.blocked(node, system).is_none()
    }

    /// Whether the step can be replayed on `term`. Which summands are equal depends on the rules
    /// in force, so that is not asked.
    pub fn has_shape(&self, term: &Term, system: System) -> bool {
        let node = term.at(self.at);
        self.at < term.size()
            && self.matches(node, system).is_some_and(|matches| matches || (self.rule.factorises() && node.is_sum()))
    }

    fn matches(&self, node: &Term, system: System) -> Option<bool> {
        use Rule::*;
        self.taken(self.rule.split_child().and_then(|i| node.children().get(i)).unwrap_or(node).summands().len())?;
        let (left, right) = (pick(node.summands(), &self.part), pick(node.summands(), &self.other));
        Some(match (self.rule, node.kind()) {
            (E1, Kind::Sum(_)) => left?.is_zero() && right.is_none(),
            (F1, Kind::Sum(_)) => left?.as_scaled()?.1 == right?.as_scaled()?.1,
            (F2, Kind::Sum(_)) => *left?.as_scaled()?.1 == right?,
            (F3, Kind::Sum(_)) => left? == right?,
            (E2, Kind::Scale(alpha, _)) => alpha.is_zero(),
            (E3, Kind::Scale(alpha, _)) => alpha.is_one(),
            (E4, Kind::Scale(_, u)) | (A5, Kind::App([u, _])) | (A6, Kind::App([_, u])) | (T3, Kind::TyApp(u, _)) => {
                u.is_zero()
            }
            (E5, Kind::Scale(_, u)) | (A3, Kind::App([u, _])) | (A4, Kind::App([_, u])) | (T2, Kind::TyApp(u, _)) => {
                u.as_scaled().is_some()
            }
            (E6, Kind::Scale(_, u)) | (A1, Kind::App([u, _])) | (A2, Kind::App([_, u])) | (T1, Kind::TyApp(u, _)) => {
                self.sides(u).is_some()
            }
            (B1, Kind::App([function, argument])) => takes(function, argument, system),
            (B2, Kind::TyApp(function, _)) => matches!(function.kind(), Kind::TyLam(..)),
            _ => false,
        })
    }

    /// The side condition of λlin that this instance breaks.
    pub fn blocked(&self, node: &Term, system: System) -> Option<Blocked> {
        use Rule::*;
        if system.calculus != Calculus::Lin {
            return None;
        }
        let body = |term: &Term| term.as_scaled().map(|(_, u)| u.clone());
        let guarded = match self.rule {
            F1 | F2 => body(&pick(node.summands(), &self.part)?)?,
            F3 => pick(node.summands(), &self.part)?,
            A1 | A2 => node.children().get(self.rule.split_child()?)?.clone(),
            A3 => body(node.children().first()?)?,
            A4 => body(node.children().get(1)?)?,
            _ => return None,
        };
        side_condition(&guarded, system)
    }
}

/// Whether B1 applies: only λalg substitutes a term that is not a basis term.
pub(super) fn takes(function: &Term, argument: &Term, system: System) -> bool {
    matches!(function.kind(), Kind::Lam(..)) && (argument.is_basis() || system.calculus == Calculus::Alg)
}

/// What λlin holds against a term that must be closed and normal.
pub(super) fn side_condition(term: &Term, system: System) -> Option<Blocked> {
    if system.calculus != Calculus::Lin {
        None
    } else if !term.is_closed() {
        Some(Blocked::NotClosed)
    } else {
        (!system.is_normal(term)).then_some(Blocked::NotNormal)
    }
}
