//! Reads values back as normal forms, going under binders with fresh variables.

use super::compile::Binder;
use super::machine::{Combination, Id, Machine, Value};
use crate::calculus::canonical::{self, canonical};
use crate::calculus::limits::admit;
use crate::calculus::subst::map_unit;
use crate::calculus::system::Scalars;
use crate::calculus::{Name, Stop, Term, Unit, UnitKind, deep};

impl Machine<'_> {
    pub fn read_combination(&mut self, combination: &Combination) -> Result<Term, Stop> {
        let term = self.read_sum(combination, 0)?;
        if self.system.calculus.is_canonical() { canonical(&term, self.budget.max_size) } else { Ok(term) }
    }

    /// Different values may have one normal form, so equal summands are merged again here.
    fn read_sum(&mut self, combination: &Combination, nesting: u32) -> Result<Term, Stop> {
        if let Combination::One(id) = combination {
            return self.read_value(*id, nesting);
        }
        let max_size = self.budget.max_size;
        let mut sum = canonical::Combination::default();
        for (id, alpha) in combination.parts() {
            self.occupy(4)?;
            sum.add(alpha, &self.read_value(id, nesting + 1)?, max_size)?;
        }
        if self.system.calculus.scalars() != Scalars::None {
            return Ok(sum.into_term());
        }
        let mut copies: Vec<Term> = Vec::new();
        for (term, count) in sum.into_parts() {
            let count = usize::try_from(count.floor()).ok().filter(|&n| n <= max_size as usize - copies.len());
            copies.extend(std::iter::repeat_n(term, count.ok_or(Stop::Size)?));
        }
        self.occupy(copies.len())?;
        Ok(Term::sum(copies))
    }

    fn read_value(&mut self, id: Id, nesting: u32) -> Result<Term, Stop> {
        if let Some(term) = self.read.get(&(id, self.depth)) {
            return Ok(term.clone());
        }
        if nesting > self.budget.max_size {
            return Err(Stop::Size);
        }
        self.occupy(12)?;
        self.spend(1)?;
        let term = admit(deep(|| self.read_fresh(id, nesting + 1))?, self.budget.max_size)?;
        self.read.insert((id, self.depth), term.clone());
        Ok(term)
    }

    fn read_fresh(&mut self, id: Id, nesting: u32) -> Result<Term, Stop> {
        let outside = self.depth;
        Ok(match self.values[id as usize] {
            Value::Free(name) => self.program.names[name as usize].clone(),
            Value::Level(level) => Term::bound(outside.terms - 1 - level),
            Value::App(function, argument) => {
                let (function, argument) = (self.read_value(function, nesting)?, self.force(argument)?);
                Term::app(function, self.read_sum(&argument, nesting)?)
            }
            Value::TyApp(function, unit) => {
                let function = self.stuck[function as usize].clone();
                Term::ty_app(self.read_sum(&function, nesting)?, self.read_type(&self.types[unit as usize]))
            }
            Value::Closure(function, start) => match &self.program.functions[function as usize].binder {
                Binder::Lam(name, annotation) => {
                    let frame = self.frame(function, start);
                    let annotation = annotation.as_ref().map(|unit| self.eval_type(unit, frame)).transpose()?;
                    let annotation = annotation.map(|unit| self.read_type(&unit));
                    let variable = self.intern(Value::Level(outside.terms))?;
                    self.depth.terms += 1;
                    let body = self.read_body(id, variable, nesting);
                    self.depth = outside;
                    Term::lam(name.clone(), annotation, body?)
                }
                Binder::TyLam(name) => {
                    // No name in a source text starts with a digit.
                    let variable = Unit::free(Name::new(&outside.types.to_string()));
                    let variable = self.types.insert_full(variable).0 as Id;
                    self.depth.types += 1;
                    let body = self.read_body(id, variable, nesting);
                    self.depth = outside;
                    Term::ty_lam(name.clone(), body?)
                }
                Binder::Delay => self.read_body(id, 0, nesting)?,
            },
        })
    }

    fn read_body(&mut self, closure: Id, variable: Id, nesting: u32) -> Result<Term, Stop> {
        let body = self.enter(closure, variable)?;
        self.read_sum(&body, nesting)
    }

    fn read_type(&self, unit: &Unit) -> Unit {
        let binders = self.depth.types;
        map_unit(unit, 0, &|summary, _| binders > 0 && summary.free != 0, &mut |variable, inner| {
            let level =
                if let UnitKind::Free(name) = variable.kind() { name.as_str().parse::<u32>().ok() } else { None };
            level.map_or_else(|| variable.clone(), |level| Unit::new(UnitKind::Bound(inner + binders - 1 - level)))
        })
    }
}
