//! Chooses the printed names of binders: the user's own, unless that would capture.

use foldhash::HashMap;

use crate::calculus::subst::Depth;
use crate::calculus::{Kind, Name, Term, Type, Unit, UnitKind, deep};

/// The printed names of the enclosing binders of one sort.
#[derive(Clone, Default)]
pub struct Names {
    stack: Vec<Name>,
    levels: HashMap<Name, Vec<usize>>,
}

/// What a name would refer to, were it not rebound.
#[derive(Clone, Copy)]
pub enum Referent<'a> {
    /// A de Bruijn index, seen from inside the new binder.
    Bound(u32),
    Free(&'a Name),
}

impl Names {
    pub fn get(&self, index: u32) -> &str {
        self.stack.iter().rev().nth(index as usize).map_or("_", Name::as_str)
    }

    pub fn binds(&self, name: &Name) -> bool {
        self.levels.get(name).is_some_and(|levels| !levels.is_empty())
    }

    /// Enters a binder. `clashes` says whether the body needs what a name refers to outside.
    pub fn push(&mut self, hint: &Name, clashes: impl Fn(Referent<'_>) -> bool) -> Name {
        let keeps_hint = !clashes(match self.levels.get(hint).and_then(|levels| levels.last()) {
            Some(level) => Referent::Bound((self.stack.len() - level) as u32),
            None => Referent::Free(hint),
        });
        let mut name = hint.clone();
        // Primes first; then numbers from the depth on, which few other binders can have taken.
        let mut attempt: usize = 0;
        while !keeps_hint && (attempt == 0 || self.binds(&name) || clashes(Referent::Free(&name))) {
            attempt += 1;
            let suffix = if attempt < 3 { "'".repeat(attempt) } else { (self.stack.len() + attempt - 3).to_string() };
            // Digits follow a ket only after a prime.
            let joint = if attempt >= 3 && hint.as_str().ends_with('⟩') { "'" } else { "" };
            name = Name::new(&format!("{hint}{joint}{suffix}"));
        }
        self.levels.entry(name.clone()).or_default().push(self.stack.len());
        self.stack.push(name.clone());
        name
    }

    pub fn pop(&mut self) {
        if let Some(levels) = self.stack.pop().and_then(|name| self.levels.get_mut(&name)) {
            levels.pop();
        }
    }
}

impl Referent<'_> {
    fn under(self, binders: u32) -> Self {
        match self {
            Referent::Bound(index) => Referent::Bound(index + binders),
            free => free,
        }
    }

    /// Whether `term` uses this term variable.
    pub fn in_term(self, term: &Term) -> bool {
        match (self, term.kind()) {
            (Referent::Bound(index), _) if term.loose() <= index + 1 => term.loose() == index + 1,
            (Referent::Free(name), _) if !term.may_mention(name) => false,
            (Referent::Free(name), Kind::Free(other) | Kind::Constant(other)) => name == other,
            // Under a binder of its name, a parameter would not read back.
            (Referent::Free(name), Kind::Scale(alpha, _)) if alpha.parameters().any(|other| name == other) => true,
            _ => {
                let inner = self.under(Depth::default().inside(term).terms);
                deep(|| term.children().iter().any(|child| inner.in_term(child)))
            }
        }
    }

    /// Whether the annotations of `term` use this type variable.
    pub fn in_annotations(self, term: &Term) -> bool {
        match self {
            Referent::Bound(index) if term.loose_types() <= index + 1 => term.loose_types() == index + 1,
            Referent::Free(name) if !term.may_mention(name) => false,
            _ => {
                let inner = self.under(Depth::default().inside(term).types);
                term.annotation().is_some_and(|unit| self.in_unit(unit))
                    || deep(|| term.children().iter().any(|child| inner.in_annotations(child)))
            }
        }
    }

    pub fn in_type(self, ty: &Type) -> bool {
        ty.summands().iter().any(|(unit, _)| self.in_unit(unit))
    }

    fn in_unit(self, unit: &Unit) -> bool {
        let summary = unit.summary();
        match (self, unit.kind()) {
            (Referent::Bound(index), _) if summary.loose <= index + 1 => summary.loose == index + 1,
            (Referent::Free(name), _) if summary.free & name.bit() == 0 => false,
            (Referent::Free(name), UnitKind::Free(other)) => name == other,
            (_, UnitKind::Arrow(domain, codomain)) => deep(|| self.in_unit(domain) || self.in_type(codomain)),
            (_, UnitKind::Forall(_, body)) => deep(|| self.under(1).in_type(body)),
            _ => false,
        }
    }
}
