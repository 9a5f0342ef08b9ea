//! What the letters of a rule stand for in one redex: its left side read, and its right side built.

use super::pattern::{Coefficient, Letter, Pattern};
use super::rule::Form;
use crate::calculus::{Kind, Redex, Scalar, Term, Unit};

/// A term, or some of its summands. Those are added up only when they are needed.
#[derive(Clone, Copy)]
enum Part<'a> {
    Whole(&'a Term),
    /// The summands in the redex's `part`.
    Chosen(&'a Term),
    /// Those in its `other`.
    Paired(&'a Term),
    /// Those that are not in its `part`.
    Rest(&'a Term),
}

pub struct Instance<'a> {
    redex: &'a Redex,
    terms: [Option<Part<'a>>; 5],
    /// The second occurrence of u.
    twin: Option<Part<'a>>,
    scalars: [Option<&'a Scalar>; 2],
    unit: Option<&'a Unit>,
}

impl Redex {
    /// Reads `node` as the rule's left side, by shape alone, and passes the instance to `then`.
    #[inline]
    pub(super) fn read<R>(&self, node: &Term, then: impl FnOnce(&Instance<'_>) -> Option<R>) -> Option<R> {
        let mut instance = Instance { redex: self, terms: [None; 5], twin: None, scalars: [None; 2], unit: None };
        instance.read_node(self.rule.left(), node)?;
        then(&instance)
    }

    /// Whether `part` is the left operand. In a split that is the side with the first summand, which
    /// keeps the written order.
    pub(super) fn is_chosen_first(&self) -> bool {
        match self.rule.form() {
            Form::Splits(_) => self.part.first() == Some(&0),
            form => form != Form::Drops,
        }
    }
}

impl<'a> Instance<'a> {
    #[inline]
    fn read(&mut self, pattern: &Pattern, part: Part<'a>) -> Option<()> {
        match (pattern, part) {
            (Pattern::Any(letter), _) if self.terms[*letter as usize].is_some() => self.twin = Some(part),
            (Pattern::Any(letter), _) => self.terms[*letter as usize] = Some(part),
            (_, Part::Whole(term)) => self.read_node(pattern, term)?,
            _ => return None,
        }
        Some(())
    }

    fn read_node(&mut self, pattern: &Pattern, term: &'a Term) -> Option<()> {
        match (pattern, term.kind()) {
            (Pattern::Zero, Kind::Zero) => Some(()),
            (Pattern::Sum(operands), Kind::Sum(_)) => self.read_sum(operands, term),
            (Pattern::Scale(coefficient, pattern), Kind::Scale(scalar, body)) => {
                match coefficient {
                    Coefficient::Any(letter) => self.scalars[*letter as usize] = Some(scalar),
                    Coefficient::Number(number) if scalar.is_whole(*number) => {}
                    _ => return None,
                }
                self.read(pattern, Part::Whole(body))
            }
            (Pattern::App([left, right]), Kind::App([function, argument])) => {
                self.read(left, Part::Whole(function))?;
                self.read(right, Part::Whole(argument))
            }
            (Pattern::TyApp(pattern), Kind::TyApp(function, unit)) => {
                self.unit = Some(unit);
                self.read(pattern, Part::Whole(function))
            }
            (Pattern::Lam, Kind::Lam(.., body)) | (Pattern::TyLam, Kind::TyLam(_, body)) => {
                self.read(&Pattern::Any(Letter::T), Part::Whole(body))
            }
            _ => None,
        }
    }

    /// Reads the operands of the left side's `+` among the summands that the redex chose.
    #[inline(never)]
    fn read_sum(&mut self, [left, right]: &[&Pattern; 2], sum: &'a Term) -> Option<()> {
        let (Redex { rule, part, other, .. }, summands) = (self.redex, sum.children());
        let some = |indices: &[u32], several: Part<'a>| match indices {
            [index] => summands.get(*index as usize).map(Part::Whole),
            _ => (*indices.iter().max()? < summands.len() as u32).then_some(several),
        };
        let chosen = some(part, Part::Chosen(sum))?;
        let beside = if rule.factorises() {
            some(other, Part::Paired(sum))?
        } else {
            (other.is_empty() && part.len() < summands.len() && part.is_sorted_by(|a, b| a < b))
                .then_some(Part::Rest(sum))?
        };
        let [first, second] = if self.redex.is_chosen_first() { [chosen, beside] } else { [beside, chosen] };
        self.read(left, first)?;
        self.read(right, second)
    }

    fn added_up(&self, part: Part<'_>) -> Term {
        let pick = |sum: &Term, indices: &[u32]| Term::sum(indices.iter().map(|&i| sum.children()[i as usize].clone()));
        match part {
            Part::Whole(term) => term.clone(),
            Part::Chosen(sum) => pick(sum, &self.redex.part),
            Part::Paired(sum) => pick(sum, &self.redex.other),
            Part::Rest(sum) => {
                let mut chosen = self.redex.part.iter().peekable();
                Term::sum(
                    (0..).zip(sum.children()).filter(|(i, _)| chosen.next_if_eq(&i).is_none()).map(|p| p.1.clone()),
                )
            }
        }
    }

    /// Whether u, if it occurs twice, stands for one term.
    pub fn agrees(&self) -> bool {
        self.twin.is_none_or(|twin| self.term(Letter::U) == Some(self.added_up(twin)))
    }

    /// Whether `b`, if the rule has one, stands for a basis term.
    pub fn is_basic(&self) -> bool {
        self.whole(Letter::B).is_none_or(Term::is_basis)
    }

    fn whole(&self, letter: Letter) -> Option<&'a Term> {
        if let Some(Part::Whole(term)) = self.terms[letter as usize] { Some(term) } else { None }
    }

    pub fn term(&self, letter: Letter) -> Option<Term> {
        self.terms[letter as usize].map(|part| self.added_up(part))
    }

    /// `None` when a substitution outgrows `max_size`.
    pub fn build(&self, pattern: &Pattern, max_size: u32) -> Option<Term> {
        let build = |pattern: &Pattern| self.build(pattern, max_size);
        match pattern {
            Pattern::Any(letter) => self.term(*letter),
            Pattern::Zero => Some(Term::zero()),
            Pattern::Sum([left, right]) => Some(Term::sum([build(left)?, build(right)?])),
            Pattern::Scale(scalar, body) => Some(Term::scale(self.scalar(scalar)?, build(body)?)),
            Pattern::App([function, argument]) => Some(Term::app(build(function)?, build(argument)?)),
            Pattern::TyApp(function) => Some(Term::ty_app(build(function)?, self.unit?.clone())),
            Pattern::Substituted => self.whole(Letter::T)?.substitute(self.whole(Letter::B)?, max_size),
            Pattern::Instantiated => self.whole(Letter::T)?.substitute_type(self.unit?, max_size),
            Pattern::Lam | Pattern::TyLam => None,
        }
    }

    fn scalar(&self, coefficient: &Coefficient) -> Option<Scalar> {
        match coefficient {
            Coefficient::Any(letter) => self.scalars[*letter as usize].cloned(),
            Coefficient::Number(number) => Some(Scalar::whole(*number)),
            Coefficient::Add(left, right) => Some(self.scalar(left)?.add(&self.scalar(right)?)),
            Coefficient::Mul(left, right) => Some(self.scalar(left)?.mul(&self.scalar(right)?)),
        }
    }
}
