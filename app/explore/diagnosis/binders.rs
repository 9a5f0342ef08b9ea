//! Substitution as it goes wrong on paper, where a variable is only its name.

use super::{Attempt, Cause};
use crate::calculus::limits::MAX_SIZE;
use crate::calculus::{Kind, Name, OrderedSet, Redex, Term, Unit, UnitKind, deep};
use crate::syntax::Printer;

/// Each name costs a pass over the term, and so does each binder around a variable.
const NAMES: usize = 16;
const LARGEST: u32 = 5_000;

/// An equal term, whose binders have the names that they are printed with.
pub(super) fn with_printed_names(term: &Term) -> Term {
    fn named(term: &Term, printer: &mut Printer<'_>) -> Term {
        printer.inside(term, |printer, name| match (term.kind(), name) {
            (Kind::Lam(_, unit, body), Some(name)) => Term::lam(name, unit.clone(), named(body, printer)),
            (Kind::TyLam(_, body), Some(name)) => Term::ty_lam(name, named(body, printer)),
            _ => term.map_children(|_, child| named(child, printer)),
        })
    }
    if term.weight() > LARGEST { term.clone() } else { named(term, &mut Printer::plain()) }
}

/// Reads a term anew by its names alone.
struct Reading<'a> {
    /// The names that are read so. Other variables keep their binders.
    names: &'a [Name],
    /// Whether a name goes to the outermost binder that has it, and not to the innermost.
    outermost: bool,
    terms: Vec<Name>,
    types: Vec<Name>,
}

impl Reading<'_> {
    fn of(term: &Term, names: &[Name], outermost: bool) -> Term {
        Reading { names, outermost, terms: Vec::new(), types: Vec::new() }.term(term)
    }

    /// The index that a variable gets among `binders`, given its free name or its own index.
    fn index(&self, binders: &[Name], variable: Result<&Name, u32>) -> Option<u32> {
        let name = variable.map_or_else(|index| binders.iter().rev().nth(index as usize), Some)?;
        let mut alike = binders.iter().rev().enumerate().filter(|(_, other)| *other == name);
        let found = if self.outermost { alike.next_back() } else { alike.next() };
        found.filter(|_| self.names.contains(name)).map(|(index, _)| index as u32)
    }

    fn term(&mut self, term: &Term) -> Term {
        let variable = |found: Option<u32>| found.map_or_else(|| term.clone(), Term::bound);
        deep(|| match term.kind() {
            Kind::Bound(index) => variable(self.index(&self.terms, Err(*index))),
            Kind::Free(name) | Kind::Constant(name) => variable(self.index(&self.terms, Ok(name))),
            Kind::Lam(name, unit, body) => {
                let unit = unit.as_ref().map(|unit| self.unit(unit));
                self.terms.push(name.0.clone());
                let body = self.term(body);
                self.terms.pop();
                Term::lam(name.0.clone(), unit, body)
            }
            Kind::TyLam(name, body) => {
                self.types.push(name.0.clone());
                let body = self.term(body);
                self.types.pop();
                Term::ty_lam(name.0.clone(), body)
            }
            Kind::TyApp(function, unit) => Term::ty_app(self.term(function), self.unit(unit)),
            _ => term.map_children(|_, child| self.term(child)),
        })
    }

    fn unit(&mut self, unit: &Unit) -> Unit {
        let variable = |found: Option<u32>| found.map_or_else(|| unit.clone(), |i| Unit::new(UnitKind::Bound(i)));
        deep(|| match unit.kind() {
            UnitKind::Bound(index) => variable(self.index(&self.types, Err(*index))),
            UnitKind::Free(name) => variable(self.index(&self.types, Ok(name))),
            UnitKind::Arrow(domain, codomain) => {
                Unit::arrow(self.unit(domain), codomain.map_units(|unit| self.unit(unit)))
            }
            UnitKind::Forall(name, body) => {
                self.types.push(name.0.clone());
                let body = body.map_units(|unit| self.unit(unit));
                self.types.pop();
                Unit::forall(name.0.clone(), body)
            }
        })
    }
}

/// The names of the variables that the argument of a β-redex brings in.
fn brought_in(before: &Term, redex: &Redex) -> Vec<Name> {
    let (path, mut names) = (before.locate(redex.at), <[OrderedSet<Name>; 2]>::default());
    let [terms, types] = &mut names;
    match path.subterm.kind() {
        Kind::App([_, argument]) => argument.collect_free_names(terms, types),
        Kind::TyApp(_, unit) => unit.collect_free_names(types),
        _ => {}
    }
    let outer = path.ancestors.iter().rev().filter_map(|above| above.term.binder()).cloned();
    names.into_iter().flatten().chain(outer).take(NAMES).collect()
}

/// A β-step that confused two variables of one name. `result` is what it should have given.
pub(super) fn confusion(attempt: Attempt<'_>, redex: &Redex, result: &Term) -> Option<Cause> {
    if !redex.rule.substitutes() || result.weight().max(attempt.before.weight()) > LARGEST {
        return None;
    }
    let mut clashing: Vec<Name> = brought_in(attempt.before, redex);
    clashing.retain(|name| Reading::of(result, std::slice::from_ref(name), false) != *result);
    let mut captures = clashing.chunks(1).chain([clashing.as_slice()]);
    if let Some([name, ..]) = captures.find(|names| Reading::of(result, names, false) == *attempt.after) {
        return Some(Cause::Captured(name.clone()));
    }
    let function = attempt.before.locate(redex.at + 1);
    let name: &Name = function.subterm.binder()?;
    let blind = function.replace(Reading::of(function.subterm, std::slice::from_ref(name), true));
    let is_written = redex.apply(&blind, attempt.system, MAX_SIZE).is_ok_and(|term| term == *attempt.after);
    is_written.then(|| Cause::Shadowed(name.clone()))
}
