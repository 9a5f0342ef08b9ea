//! Estimates how long Coq takes over a certificate, so that one it cannot finish is never written.
//!
//! The unit is about a microsecond. Each formula follows the test that decides the fact.

use super::Refusal;
use crate::calculus::scalars::scalar::bits;
use crate::calculus::typing::{TypeError, Typer};
use crate::calculus::{Kind, Rule, Term, Type, Unit, UnitKind, deep};
use crate::syntax::weight_text::weight_text;

/// What one subject may take.
const ALLOWED: f64 = 60e6;
/// Coq reads and checks by recursion, on a stack of 8 MiB. A sum nests as deep as it is long.
const MAX_NESTING: usize = 2_000;
const MAX_NODES: u32 = 100_000;
const MAX_BITS: usize = 4_000;

const TOO_SLOW: &str = "Coq would take more than about a minute to check it";

/// The measures of a term or type that the tests' times depend on.
#[derive(Clone, Copy, Default)]
struct Shape {
    nodes: f64,
    nesting: usize,
    widest: usize,
    /// The sizes of all its parts, each times the number of its summands: the work of one pass of comparisons.
    comparisons: f64,
    /// Fractions are reduced bit by bit, each time that the term is used.
    arithmetic: f64,
    bits: usize,
}

impl Shape {
    fn over(parts: impl Iterator<Item = Shape>, summands: usize, bits: usize) -> Shape {
        let mut shape =
            Shape { nodes: 1.0, widest: summands, arithmetic: (bits * bits) as f64, bits, ..Shape::default() };
        for part in parts {
            shape.nodes += part.nodes;
            shape.nesting = shape.nesting.max(part.nesting);
            shape.widest = shape.widest.max(part.widest);
            shape.comparisons += part.comparisons;
            shape.arithmetic += part.arithmetic;
            shape.bits = shape.bits.max(part.bits);
        }
        shape.nesting += summands.max(1);
        shape.comparisons += shape.nodes * summands as f64;
        shape
    }

    fn of_unit(unit: &Unit) -> Shape {
        let parts: Vec<Shape> = deep(|| match unit.kind() {
            UnitKind::Arrow(domain, codomain) => vec![Shape::of_unit(domain), Shape::of_type(codomain)],
            UnitKind::Forall(_, body) => vec![Shape::of_type(body)],
            UnitKind::Bound(_) | UnitKind::Free(_) => Vec::new(),
        });
        Shape::over(parts.into_iter(), 1, 0)
    }

    fn of_type(ty: &Type) -> Shape {
        let digits = ty.summands().iter().map(|(_, count)| weight_text(count).len()).max().unwrap_or(0);
        let parts = ty.summands().iter().map(|(unit, _)| Shape::of_unit(unit));
        ty.as_unit().map_or_else(|| Shape::over(parts, ty.summands().len(), digits * 10 / 3), Shape::of_unit)
    }

    fn of_term(term: &Term) -> Shape {
        let children = term.children().iter().map(|child| deep(|| Shape::of_term(child)));
        let bits = term.as_scaled().and_then(|(scalar, _)| scalar.rational()).map_or(0, |value| bits(&value));
        Shape::over(children.chain(term.annotation().map(Shape::of_unit)), term.summands().len(), bits)
    }

    fn admitted(self) -> Result<Shape, Refusal> {
        match () {
            () if self.nesting > MAX_NESTING => Err(Refusal::limit(format!(
                "a term or type nests more than {MAX_NESTING} deep, counting each summand, which is too deep for Coq"
            ))),
            () if self.bits > MAX_BITS => {
                Err(Refusal::limit(format!("a number has more than {MAX_BITS} bits, which is too long for Coq")))
            }
            () => Ok(self),
        }
    }

    /// Building it, and comparing it with another.
    fn pass(self) -> f64 {
        self.comparisons + self.arithmetic / 100.0
    }
}

fn within_size(weight: u32) -> Result<(), Refusal> {
    let reason = || format!("a term or type has more than {MAX_NODES} nodes, which is too large for Coq");
    (weight <= MAX_NODES).then_some(()).ok_or_else(|| Refusal::limit(reason()))
}

fn term_shape(term: &Term) -> Result<Shape, Refusal> {
    within_size(term.weight()).and_then(|()| Shape::of_term(term).admitted())
}

fn type_shape(ty: &Type) -> Result<Shape, Refusal> {
    within_size(ty.summary().weight).and_then(|()| Shape::of_type(ty).admitted())
}

#[derive(Default)]
pub struct Effort {
    spent: f64,
    facts: f64,
    variables: f64,
}

impl Effort {
    fn spend(&mut self, amount: f64) -> Result<(), Refusal> {
        self.spent += amount;
        (self.spent <= ALLOWED).then_some(()).ok_or_else(|| Refusal::limit(TOO_SLOW))
    }

    /// Each fact of a conjunction is split off from all that follow it.
    fn fact(&mut self, amount: f64) -> Result<(), Refusal> {
        self.facts += 1.0;
        self.spend(4_000.0 + 60.0 * self.facts + amount * (1.5 + self.variables / 40.0))
    }

    fn text(&mut self, shape: Shape) -> Result<(), Refusal> {
        self.spend(shape.nodes * (100.0 + shape.nesting as f64 / 3.0) + shape.arithmetic)
    }

    /// Free variables are numbered in unary, and Γ nests as deep as it is long.
    pub fn variables(&mut self, count: usize) -> Result<(), Refusal> {
        let reason = || format!("it has more than {MAX_NESTING} free variables, which is too many for Coq");
        (count <= MAX_NESTING).then_some(()).ok_or_else(|| Refusal::limit(reason()))?;
        self.variables = count as f64;
        self.spend(self.variables * (1_000.0 + self.variables))
    }

    /// Reading a term's definition. Comes before any other use of it, since it bounds its size.
    pub fn term(&mut self, term: &Term) -> Result<(), Refusal> {
        self.text(term_shape(term)?)
    }

    pub fn ty(&mut self, ty: &Type) -> Result<(), Refusal> {
        self.text(type_shape(ty)?)
    }

    /// That a term is normal, or equal to another.
    pub fn comparison(&mut self, term: &Term) -> Result<(), Refusal> {
        self.fact(term_shape(term)?.pass())
    }

    pub fn step(&mut self, rule: Rule, from: &Term, to: &Term) -> Result<(), Refusal> {
        let (from, to) = (term_shape(from)?, term_shape(to)?);
        // These are tried with each summand as the partner, and a step that keeps its redex at each place.
        let guesses = if matches!(rule, Rule::F1 | Rule::F2 | Rule::B1) { 1.0 + from.widest as f64 / 4.0 } else { 1.0 };
        self.fact(guesses * (from.pass() + to.pass()))
    }

    /// The type of each part is computed again for each application around it.
    pub fn typing(&mut self, typer: &mut Typer, term: &Term) -> Result<(), Refusal> {
        let ty: Shape = self.premises(typer, term, 1.0)?;
        self.fact(term_shape(term)?.pass() + ty.pass())
    }

    fn premises(&mut self, typer: &mut Typer, term: &Term, depth: f64) -> Result<Shape, Refusal> {
        let parts: Vec<Shape> = typer.inside(term, |typer| {
            term.children().iter().map(|child| self.premises(typer, child, depth + 1.0)).collect::<Result<_, _>>()
        })?;
        let shape = match typer.infer(term) {
            Ok(ty) => type_shape(&ty)?,
            Err(failure) if failure.error == TypeError::TooLarge => {
                return Err(Refusal::limit("its type is too large"));
            }
            Err(_) => Shape::default(),
        };
        let fitting = if let (Kind::App(_), &[f, a]) = (term.kind(), parts.as_slice()) { matching(f, a) } else { 0.0 };
        self.spend(shape.nodes * (1.0 + depth / 10.0) + fitting).map(|()| shape)
    }

    pub fn order(&mut self, left: &Type, right: &Type) -> Result<(), Refusal> {
        self.fact(matching(type_shape(left)?, type_shape(right)?))
    }

    /// One term of a list of this length that must hold each of its reducts.
    pub fn listed(&mut self, term: &Term, length: usize) -> Result<(), Refusal> {
        let shape = term_shape(term)?;
        // Each sum is parted in two, and each part in two again.
        let partings: f64 = term.walk(|_| true).map(|(_, part)| 3_f64.powf(part.summands().len() as f64)).sum();
        self.spend(shape.pass() * partings * length as f64 / 10.0)
    }
}

/// Each part of one type is tried against each part of the other, and then a flow is found.
fn matching(left: Shape, right: Shape) -> f64 {
    let width = left.widest.max(right.widest) as f64;
    left.nodes * right.nodes * (1.0 + width * width / 100.0) + left.pass() + right.pass()
}
