//! Shifts and substitutions. One traversal for terms and one for types own all binders.

use foldhash::HashMap;

use super::types::Summary;
use crate::calculus::{Kind, Name, OrderedSet, Term, Type, Unit, UnitKind, deep};

/// How many binders of each sort a traversal has passed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Depth {
    pub terms: u32,
    pub types: u32,
}

impl Depth {
    pub fn inside(self, term: &Term) -> Depth {
        match term.kind() {
            Kind::Lam(..) => Depth { terms: self.terms + 1, ..self },
            Kind::TyLam(..) => Depth { types: self.types + 1, ..self },
            _ => self,
        }
    }
}

/// Rebuilds the parts of `term` that `enter` accepts, mapping its variables and annotations.
fn map_term(
    term: &Term,
    depth: Depth,
    enter: &impl Fn(&Term, Depth) -> bool,
    variable: &mut impl FnMut(&Term, Depth) -> Term,
    annotation: &mut impl FnMut(&Unit, Depth) -> Unit,
) -> Term {
    if !enter(term, depth) {
        return term.clone();
    }
    let inner = depth.inside(term);
    deep(|| match term.kind() {
        Kind::Bound(_) | Kind::Free(_) | Kind::Constant(_) => variable(term, depth),
        Kind::Lam(name, Some(unit), body) => {
            let unit = annotation(unit, depth);
            Term::lam(name.0.clone(), Some(unit), map_term(body, inner, enter, variable, annotation))
        }
        Kind::TyApp(function, unit) => {
            Term::ty_app(map_term(function, inner, enter, variable, annotation), annotation(unit, depth))
        }
        _ => term.map_children(|_, child| map_term(child, inner, enter, variable, annotation)),
    })
}

/// Rebuilds the parts of `unit` that `enter` accepts, mapping its variables.
pub fn map_unit(
    unit: &Unit,
    depth: u32,
    enter: &impl Fn(&Summary, u32) -> bool,
    variable: &mut impl FnMut(&Unit, u32) -> Unit,
) -> Unit {
    if !enter(unit.summary(), depth) {
        return unit.clone();
    }
    deep(|| match unit.kind() {
        UnitKind::Bound(_) | UnitKind::Free(_) => variable(unit, depth),
        UnitKind::Arrow(domain, codomain) => Unit::arrow(
            map_unit(domain, depth, enter, variable),
            codomain.map_units(|unit| map_unit(unit, depth, enter, variable)),
        ),
        UnitKind::Forall(name, body) => {
            Unit::forall(name.0.clone(), body.map_units(|unit| map_unit(unit, depth + 1, enter, variable)))
        }
    })
}

impl Unit {
    /// Maps the variables that point past `cutoff` binders. `map` gets the index counted from
    /// there, and the number of binders around the variable.
    pub fn map_loose(&self, cutoff: u32, map: &mut impl FnMut(u32, u32) -> Unit) -> Unit {
        map_unit(self, cutoff, &|summary, depth| summary.loose > depth, &mut |unit, depth| match unit.kind() {
            UnitKind::Bound(index) => map(index - depth, depth),
            _ => unit.clone(),
        })
    }

    /// The indices that point outside the type, each once and in order.
    pub fn loose_indices(&self) -> Vec<u32> {
        let mut indices: Vec<u32> = Vec::new();
        self.map_loose(0, &mut |index, _| {
            indices.push(index);
            Unit::new(UnitKind::Bound(0))
        });
        indices.sort_unstable();
        indices.dedup();
        indices
    }

    fn shift_past(&self, cutoff: u32, by: u32) -> Unit {
        if by == 0 {
            return self.clone();
        }
        self.map_loose(cutoff, &mut |index, depth| Unit::new(UnitKind::Bound(index + depth + by)))
    }

    /// The same type, seen from under `by` more type binders.
    pub fn shift(&self, by: u32) -> Unit {
        self.shift_past(0, by)
    }

    fn instantiate(&self, cutoff: u32, arguments: &[Unit], room: &mut Room) -> Unit {
        self.map_loose(cutoff, &mut |index, depth| match arguments.iter().rev().nth(index as usize) {
            Some(argument) if room.take(argument.summary().weight) => argument.shift(depth),
            _ => Unit::new(UnitKind::Bound((index + depth).saturating_sub(arguments.len() as u32))),
        })
    }

    pub fn collect_free_names(&self, names: &mut OrderedSet<Name>) {
        match self.kind() {
            _ if self.summary().free == 0 => {}
            UnitKind::Bound(_) => {}
            UnitKind::Free(name) => drop(names.insert(name.clone())),
            UnitKind::Arrow(domain, body) => deep(|| {
                domain.collect_free_names(names);
                body.collect_free_names(names);
            }),
            UnitKind::Forall(_, body) => deep(|| body.collect_free_names(names)),
        }
    }
}

impl Type {
    /// `T[U/X]`, where this type is the body of `∀X`. `None` when the copies of U outgrow `max_size`.
    pub fn substitute(&self, argument: &Unit, max_size: u32) -> Option<Type> {
        self.substitute_all(std::slice::from_ref(argument), max_size)
    }

    /// The same under as many binders as there are `arguments`, the outermost first.
    pub fn substitute_all(&self, arguments: &[Unit], max_size: u32) -> Option<Type> {
        let mut room = Room(Some(max_size));
        let result = self.map_units(|unit| unit.instantiate(0, arguments, &mut room));
        room.0.map(|_| result)
    }

    pub fn collect_free_names(&self, names: &mut OrderedSet<Name>) {
        self.summands().iter().for_each(|(unit, _)| unit.collect_free_names(names));
    }
}

/// The size left for copies of an argument, so that a substitution gives up before it fills memory.
struct Room(Option<u32>);

impl Room {
    fn take(&mut self, weight: u32) -> bool {
        self.0 = self.0.and_then(|left| left.checked_sub(weight));
        self.0.is_some()
    }
}

impl Term {
    /// The same term, seen from under more binders.
    pub fn shift(&self, by: Depth) -> Term {
        map_term(
            self,
            Depth::default(),
            &|term, depth| {
                (by.terms > 0 && term.loose() > depth.terms) || (by.types > 0 && term.loose_types() > depth.types)
            },
            &mut |term, _| match term.kind() {
                Kind::Bound(index) => Term::bound(index + by.terms),
                _ => term.clone(),
            },
            &mut |unit, depth| unit.shift_past(depth.types, by.types),
        )
    }

    /// `t[b/x]`, where this term is the body of `λx`. `None` when the copies of b outgrow `max_size`.
    pub fn substitute(&self, argument: &Term, max_size: u32) -> Option<Term> {
        let mut room = Room(Some(max_size));
        let mut shifted: HashMap<Depth, Term> = HashMap::default();
        let closed = argument.is_self_contained();
        let result = map_term(
            self,
            Depth::default(),
            &|term, depth| term.loose() > depth.terms,
            &mut |term, depth| match *term.kind() {
                Kind::Bound(index) if index > depth.terms => Term::bound(index - 1),
                _ if !room.take(argument.weight()) || closed => argument.clone(),
                _ => shifted.entry(depth).or_insert_with(|| argument.shift(depth)).clone(),
            },
            &mut |unit, _| unit.clone(),
        );
        room.0.map(|_| result)
    }

    /// `t[U/X]`, where this term is the body of `ΛX`. `None` when the copies of U outgrow `max_size`.
    pub fn substitute_type(&self, argument: &Unit, max_size: u32) -> Option<Term> {
        let mut room = Room(Some(max_size));
        let result = map_term(
            self,
            Depth::default(),
            &|term, depth| term.loose_types() > depth.types,
            &mut |term, _| term.clone(),
            &mut |unit, depth| unit.instantiate(depth.types, std::slice::from_ref(argument), &mut room),
        );
        room.0.map(|_| result)
    }

    /// Turns the free variables that are `declared` into constants.
    pub fn with_constants(&self, declared: impl Fn(&Name) -> bool) -> Term {
        map_term(
            self,
            Depth::default(),
            &|term, _| term.has_free_names(),
            &mut |term, _| match term.kind() {
                Kind::Free(name) if declared(name) => Term::constant(name.clone()),
                _ => term.clone(),
            },
            &mut |unit, _| unit.clone(),
        )
    }

    /// The same term, with another name for a free variable.
    pub fn rename(&self, old: &Name, new: &Name) -> Term {
        map_term(
            self,
            Depth::default(),
            &|term, _| term.may_mention(old),
            &mut |term, _| match term.kind() {
                Kind::Free(name) if name == old => Term::free(new.clone()),
                Kind::Constant(name) if name == old => Term::constant(new.clone()),
                _ => term.clone(),
            },
            &mut |unit, _| unit.clone(),
        )
    }

    /// Adds the free term variables to `terms`, and the free type variables to `types`.
    pub fn collect_free_names(&self, terms: &mut OrderedSet<Name>, types: &mut OrderedSet<Name>) {
        for (_, term) in self.walk(Term::has_free_names) {
            if let Kind::Free(name) | Kind::Constant(name) = term.kind() {
                terms.insert(name.clone());
            }
            if let Some(unit) = term.annotation() {
                unit.collect_free_names(types);
            }
        }
    }
}
