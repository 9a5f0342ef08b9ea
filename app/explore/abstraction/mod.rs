//! The paper's Figure 1, computed for one term: λCA, Additive and System F with pairs.

pub mod below;
mod flatten;
mod right_square;
pub mod translate;

use below::{Unmatched, Witness, below};
pub use right_square::RightSquare;
use translate::Translation;

use crate::calculus::limits::admit;
use crate::calculus::typing::Typer;
use crate::calculus::{Budget, Calculus, Context, Kind, Stop, System, Term, Unvalued, Values, deep, fp};
use crate::search::normalize::normalize;

/// Why a corner of the diagram does not exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Missing {
    NoType,
    /// A parameter has no value, so its scalar has no floor.
    NoValue,
    NoNormalForm(Stop),
    TooLarge,
    /// The F_p checker did not confirm `[t] : |T|`.
    Rejected,
}

pub type Corner<T> = Result<T, Missing>;

/// σ: each `α.t` becomes ⌊α⌋ copies of t. The scalars must be numbers.
pub fn sigma(term: &Term, max_size: u32) -> Result<Term, Stop> {
    if term.is_pure() {
        return admit(term.clone(), max_size);
    }
    let copies = match term.kind() {
        Kind::Scale(alpha, _) => u32::try_from(alpha.floor()).map_err(|_| Stop::Size)?,
        _ => 1,
    };
    let (mut children, mut room): (Vec<Term>, u32) = (Vec::new(), max_size / copies.max(1));
    for child in term.children().iter().filter(|_| copies > 0) {
        let child = deep(|| sigma(child, room))?;
        room -= child.weight();
        children.push(child);
    }
    let result = match term.kind() {
        Kind::Scale(..) => Term::sum(children.iter().cycle().take(copies as usize).cloned()),
        _ => term.map_children(|index, _| children[index].clone()),
    };
    admit(result, max_size)
}

/// γ: an Additive term is a λCA term as it stands.
pub fn gamma(term: &Term) -> Term {
    term.clone()
}

/// `σ(t) ≲ σ(t↓)`: the two Additive normal forms, and whether ⊑ holds between them.
#[derive(Clone, Debug)]
pub struct LeftSquare {
    pub below: Term,
    pub above: Term,
    pub witness: Result<Witness, Unmatched>,
}

/// One row of the figure.
#[derive(Clone, Debug)]
pub struct Row {
    pub ca: Corner<Term>,
    pub additive: Corner<Term>,
    pub additive_normal: Corner<Term>,
    pub fp: Corner<Translation>,
    /// With its types.
    pub fp_normal: Corner<Term>,
}

impl Row {
    /// The left half only.
    fn abstracted(ca: Corner<Term>, values: &Values, system: System, budget: &Budget) -> Row {
        let valued = ca.clone().and_then(|term| {
            term.with_values(values)
                .map_err(|unvalued| if unvalued == Unvalued::TooLarge { Missing::TooLarge } else { Missing::NoValue })
        });
        let additive = valued.and_then(|term| sigma(&term, budget.max_size).map_err(|_| Missing::TooLarge));
        let additive_normal =
            additive.clone().and_then(|term| normal_form(&term, system.in_calculus(Calculus::Additive), budget));
        Row { ca, additive, additive_normal, fp: Err(Missing::NoType), fp_normal: Err(Missing::NoType) }
    }

    fn translated(self, typer: &mut Typer, budget: &Budget) -> Row {
        let fp = self.additive.clone().and_then(|term| translate::translate(&term, typer, budget.max_size));
        let fp_normal = fp.clone().and_then(|fp| fp::normalise(&fp.term, budget).map_err(Missing::NoNormalForm));
        Row { fp, fp_normal, ..self }
    }
}

fn normal_form(term: &Term, system: System, budget: &Budget) -> Corner<Term> {
    normalize(term, system, budget).map_err(|unfinished| Missing::NoNormalForm(unfinished.stop))
}

fn left_rows(term: &Term, values: &Values, system: System, budget: &Budget) -> ([Row; 2], Corner<LeftSquare>) {
    let rows = [Ok(term.clone()), normal_form(term, system.in_calculus(Calculus::Ca), budget)]
        .map(|ca| Row::abstracted(ca, values, system, budget));
    let square = rows[0].additive_normal.clone().and_then(|lower| {
        let above = rows[1].additive_normal.clone()?;
        Ok(LeftSquare { witness: below(&lower, &above), below: lower, above })
    });
    (rows, square)
}

/// Of a term without parameters.
pub fn left_square(term: &Term, system: System, budget: &Budget) -> Option<LeftSquare> {
    left_rows(term, &Values::default(), system, budget).1.ok()
}

#[derive(Clone, Debug)]
pub struct Diagram {
    /// For t, and for t↓.
    pub rows: [Row; 2],
    pub left: Corner<LeftSquare>,
    pub right: Corner<RightSquare>,
}

impl Diagram {
    /// An Additive term enters through γ. `None` in an untyped calculus.
    pub fn of(term: &Term, context: &Context, system: System, budget: &Budget) -> Option<Diagram> {
        let term = match system.calculus {
            Calculus::Ca => term.clone(),
            Calculus::Additive => gamma(term),
            Calculus::Lin | Calculus::Alg => return None,
        };
        let (rows, left) = left_rows(&term, &context.values, system, budget);
        let mut typer = Typer::new(system.rules, context);
        let rows = rows.map(|row| row.translated(&mut typer, budget));
        let right = right_square::decide(&rows, budget.max_size);
        Some(Diagram { rows, left, right })
    }

    /// Whether a limit, and not the lack of a type, kept some part from being computed.
    pub fn reached_limit(&self) -> bool {
        let reasons =
            self.rows.iter().flat_map(|row| [&row.additive_normal, &row.fp_normal]).filter_map(|c| c.as_ref().err());
        reasons
            .chain(self.right.as_ref().err())
            .any(|reason| matches!(reason, Missing::NoNormalForm(_) | Missing::TooLarge))
    }
}
