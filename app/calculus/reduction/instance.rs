//! What the letters of a rule stand for in one redex: its left side read, and its right side built.

use super::pattern::{Coefficient, Letter, Pattern};
use super::rule::Form;
use crate::calculus::{Kind, Redex, Scalar, Term, Unit};

/// A term, or some summands of a sum. Those are added up only when they are needed.
#[derive(Clone, Copy)]
enum Part<'a> {
    Whole(&'a Term),
    Chosen(&'a [Term], &'a [u32]),
    /// All but these, which are in order.
    Others(&'a [Term], &'a [u32]),
}

impl<'a> Part<'a> {
    fn chosen(summands: &'a [Term], indices: &'a [u32]) -> Option<Part<'a>> {
        match indices {
            [index] => summands.get(*index as usize).map(Part::Whole),
            _ => (*indices.iter().max()? < summands.len() as u32).then_some(Part::Chosen(summands, indices)),
        }
    }

    fn term(self) -> Term {
        match self {
            Part::Whole(term) => term.clone(),
            Part::Chosen(summands, indices) => Term::sum(indices.iter().map(|&index| summands[index as usize].clone())),
            Part::Others(summands, indices) => {
                let mut left_out = indices.iter().peekable();
                Term::sum((0..).zip(summands).filter(|(i, _)| left_out.next_if_eq(&i).is_none()).map(|p| p.1.clone()))
            }
        }
    }
}

#[derive(Default)]
pub struct Instance<'a> {
    terms: [Option<Part<'a>>; 5],
    /// The second occurrence of a letter.
    twin: Option<(Part<'a>, Part<'a>)>,
    scalars: [Option<&'a Scalar>; 2],
    unit: Option<&'a Unit>,
}

impl<'a> Instance<'a> {
    /// Reads `node` as the redex's left side, by shape alone.
    pub fn of(redex: &'a Redex, node: &'a Term) -> Option<Instance<'a>> {
        let mut instance = Instance::default();
        instance.read(redex.rule.left(), Part::Whole(node), Some(redex))?;
        Some(instance)
    }

    /// Reads `term` as `pattern`, with no summands chosen yet: a sum fits any sum.
    pub fn outline(pattern: &Pattern, term: &'a Term) -> Option<Instance<'a>> {
        let mut instance = Instance::default();
        instance.read(pattern, Part::Whole(term), None)?;
        Some(instance)
    }

    fn read(&mut self, pattern: &Pattern, part: Part<'a>, redex: Option<&'a Redex>) -> Option<()> {
        if let Pattern::Any(letter) = pattern {
            match self.terms[*letter as usize] {
                Some(first) => self.twin = Some((first, part)),
                None => self.terms[*letter as usize] = Some(part),
            }
            return Some(());
        }
        let Part::Whole(term) = part else { return None };
        match (pattern, term.kind()) {
            (Pattern::Sum([left, right]), Kind::Sum(summands)) => {
                let Some(redex) = redex else { return Some(()) };
                let [first, second] = operands(redex, summands)?;
                self.read(left, first, None)?;
                return self.read(right, second, None);
            }
            (Pattern::Scale(Coefficient::Any(letter), _), Kind::Scale(scalar, _)) => {
                self.scalars[*letter as usize] = Some(scalar)
            }
            (Pattern::Scale(Coefficient::Number(n), _), Kind::Scale(scalar, _)) if scalar.is_whole(*n) => {}
            (Pattern::TyApp(_), Kind::TyApp(_, unit)) => self.unit = Some(unit),
            (Pattern::Zero, Kind::Zero)
            | (Pattern::App(_), Kind::App(_))
            | (Pattern::Lam, Kind::Lam(..))
            | (Pattern::TyLam, Kind::TyLam(..)) => {}
            _ => return None,
        }
        let mut children = pattern.children().iter().zip(term.children());
        children.try_for_each(|(pattern, child)| self.read(pattern, Part::Whole(child), redex))
    }

    /// Whether a letter that occurs twice stands for one term.
    pub fn agrees(&self) -> bool {
        match self.twin {
            Some((Part::Whole(first), Part::Whole(second))) => first == second,
            twin => twin.is_none_or(|(first, second)| first.term() == second.term()),
        }
    }

    /// Whether `b`, if the rule has one, stands for a basis term.
    pub fn is_basic(&self) -> bool {
        self.terms[Letter::B as usize].is_none_or(|part| matches!(part, Part::Whole(term) if term.is_basis()))
    }

    pub fn term(&self, letter: Letter) -> Option<Term> {
        self.terms[letter as usize].map(Part::term)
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
            Pattern::Substituted => self.term(Letter::T)?.substitute(&self.term(Letter::B)?, max_size),
            Pattern::Instantiated => self.term(Letter::T)?.substitute_type(self.unit?, max_size),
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

/// The two operands of the left side's `+`, among the summands that the redex chose.
fn operands<'a>(redex: &'a Redex, summands: &'a [Term]) -> Option<[Part<'a>; 2]> {
    let chosen = Part::chosen(summands, &redex.part)?;
    if redex.rule.factorises() {
        return Some([chosen, Part::chosen(summands, &redex.other)?]);
    }
    let cuts = redex.other.is_empty() && redex.part.len() < summands.len() && redex.part.is_sorted_by(|a, b| a < b);
    let others = cuts.then_some(Part::Others(summands, &redex.part))?;
    Some(if redex.is_chosen_first() { [chosen, others] } else { [others, chosen] })
}

impl Redex {
    /// Whether `part` is the left operand. In a split that is the side with the first summand, which
    /// keeps the written order.
    pub(super) fn is_chosen_first(&self) -> bool {
        match self.rule.form() {
            Form::Splits(_) => self.part.first() == Some(&0),
            form => form != Form::Drops,
        }
    }
}
