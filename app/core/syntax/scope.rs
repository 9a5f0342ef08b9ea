//! The definitions and assumptions in force at one place of a file.

use std::hash::Hash;
use std::sync::Arc;

use rpds::{ListSync, RedBlackTreeMapSync, RedBlackTreeSetSync};

use super::naming::Referent;
use crate::calculus::{Context, Name, OrderedSet, Scalar, SharedMap, Sorting, Term, Type, Unit};

#[derive(Clone, Debug)]
pub struct Definition<T> {
    pub name: Name,
    /// Only a type has any. Its body stands under one binder for each.
    pub parameters: Vec<Name>,
    pub body: T,
    /// Its rank among the definitions of its sort.
    pub order: usize,
    /// False when an earlier item uses the name as a free variable: printing it would be ambiguous.
    pub foldable: bool,
}

/// Persistent, so that each term of a file keeps its own scope at no cost.
#[derive(Clone, Debug)]
pub struct Definitions<T: Eq + Hash> {
    by_name: SharedMap<Name, Definition<T>>,
    by_body: SharedMap<T, Vec<Name>>,
    /// Every name ever defined, the latest first.
    defined: ListSync<Name>,
    /// Those that were given parameters, the latest first.
    families: ListSync<Name>,
}

impl<T: Eq + Hash> Default for Definitions<T> {
    fn default() -> Definitions<T> {
        Definitions {
            by_name: SharedMap::default(),
            by_body: SharedMap::default(),
            defined: ListSync::default(),
            families: ListSync::default(),
        }
    }
}

/// How many names for one body are kept for folding.
const SYNONYMS: usize = 8;
/// How many definitions with parameters are tried for folding. They cannot be looked up by their bodies.
const FAMILIES: usize = 64;

impl<T: Clone + Eq + Hash> Definitions<T> {
    pub fn define(&mut self, name: Name, parameters: Vec<Name>, body: T, foldable: bool) {
        let definition = Definition { name: name.clone(), parameters, body, order: self.count(), foldable };
        if definition.parameters.is_empty() {
            self.insert(definition);
        } else {
            self.by_name.insert_mut(name.clone(), definition);
            self.families.push_front_mut(name.clone());
        }
        self.defined.push_front_mut(name);
    }

    fn insert(&mut self, definition: Definition<T>) {
        let mut names = self.by_body.get(&definition.body).cloned().unwrap_or_default();
        names.insert(0, definition.name.clone());
        names.truncate(SYNONYMS);
        self.by_body.insert_mut(definition.body.clone(), names);
        self.by_name.insert_mut(definition.name.clone(), definition);
    }

    /// How many definitions there have been.
    pub fn count(&self) -> usize {
        self.defined.len()
    }

    pub fn forget(&mut self, name: &Name) {
        self.by_name.remove_mut(name);
    }

    pub fn get(&self, name: &Name) -> Option<&T> {
        self.by_name.get(name).map(|definition| &definition.body)
    }

    pub fn find(&self, name: &Name) -> Option<&Definition<T>> {
        self.by_name.get(name)
    }

    /// How many arguments a name takes.
    pub fn arity(&self, name: &str) -> usize {
        self.find(&Name::new(name)).map_or(0, |definition| definition.parameters.len())
    }

    pub fn has_had_families(&self) -> bool {
        !self.families.is_empty()
    }

    /// The latest definitions with parameters that may be printed.
    pub fn families(&self) -> impl Iterator<Item = &Definition<T>> {
        let found = self.families.iter().take(FAMILIES).filter_map(|name| self.find(name));
        found.filter(|definition| definition.foldable && !definition.parameters.is_empty())
    }

    /// The definitions that `body` may be printed as, the oldest first.
    pub fn equal_to<'a>(&'a self, body: &'a T) -> impl Iterator<Item = &'a Definition<T>> {
        let names = self.by_body.get(body).into_iter().flatten().rev();
        names.filter_map(|name| self.by_name.get(name)).filter(move |found| found.foldable && found.body == *body)
    }

    /// Those in force among the last `most`, the oldest first.
    fn latest(&self, most: usize) -> impl Iterator<Item = &Definition<T>> {
        let names: OrderedSet<&Name> = self.defined.iter().take(most).collect();
        names.into_iter().rev().filter_map(|name| self.by_name.get(name))
    }

    pub fn in_order(&self) -> Vec<&Definition<T>> {
        let mut all: Vec<&Definition<T>> = self.by_name.values().collect();
        all.arrange_by_key(|definition| definition.order);
        all
    }
}

/// A variable that a later `assume` has shadowed with one of another type.
#[derive(Clone, Debug)]
pub struct Shadowed {
    pub name: Name,
    /// What it is called from there on.
    pub renamed: Name,
    pub unit: Unit,
}

/// Each once, in the order in which they were shadowed.
fn by_rank<'a>(entries: &mut dyn Iterator<Item = (&'a (Name, usize), &'a Shadowed)>) -> Vec<&'a Shadowed> {
    let mut ranked: Vec<(usize, &Shadowed)> = entries.map(|((_, rank), variable)| (*rank, variable)).collect();
    ranked.arrange_by_key(|(rank, _)| *rank);
    ranked.dedup_by_key(|(rank, _)| *rank);
    ranked.into_iter().map(|(_, variable)| variable).collect()
}

#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub context: Context,
    pub terms: Definitions<Term>,
    pub types: Definitions<Type>,
    /// Those that are declared, or that the definitions or the term of this scope have. Their values are in `context`.
    pub parameters: RedBlackTreeSetSync<Name>,
    /// The definitions at the end of the text, which tell a name that is used too early from an unknown one.
    pub ahead: Option<Arc<(Definitions<Term>, Definitions<Type>)>>,
    /// How many terms the text has.
    pub siblings: usize,
    /// By name, and by how many were shadowed before.
    shadowed: RedBlackTreeMapSync<(Name, usize), Shadowed>,
}

/// How many names of each sort the hints for all the terms of a text look through, and how many one always may.
const SUGGESTED: usize = 500_000;
const LEAST_SUGGESTED: usize = 32;
/// With more parameters than this, a term's scope lists only its own.
const LISTED_PARAMETERS: usize = 64;

impl Scope {
    /// Whether a name is an assumed variable or a defined term.
    pub fn knows(&self, name: &Name) -> bool {
        self.context.get(name).is_some() || self.terms.get(name).is_some()
    }

    /// The parameters that have values, in the order of their names.
    pub fn values(&self) -> impl Iterator<Item = (&Name, &Scalar)> {
        self.parameters.iter().filter_map(|name| Some((name, self.context.values.get(name)?)))
    }

    /// The definitions that use a variable, the oldest first, among those from rank `since` on.
    pub fn users(&self, variable: &Name, since: usize) -> Vec<Definition<Term>> {
        let definitions = self.terms.latest(self.terms.count() - since);
        definitions.filter(|definition| Referent::Free(variable).in_term(&definition.body)).cloned().collect()
    }

    /// Frees a variable's name for another. It stays in Γ under its new name if it has `users`.
    pub fn shadow(&mut self, variable: Shadowed, users: Vec<Definition<Term>>) {
        if !users.is_empty() {
            self.context.assume(variable.renamed.clone(), variable.unit.clone());
        }
        for user in users {
            self.terms.insert(Definition { body: user.body.rename(&variable.name, &variable.renamed), ..user });
        }
        self.shadowed.insert_mut((variable.name.clone(), self.shadowed()), variable);
    }

    /// How many variables have been shadowed.
    pub fn shadowed(&self) -> usize {
        self.shadowed.size()
    }

    /// The shadowings that reach the variables of a term from when there had been `earlier`, in order.
    fn shadowings(&self, term: &Term, earlier: usize) -> Vec<Shadowed> {
        let mut names: OrderedSet<Name> = OrderedSet::default();
        if earlier < self.shadowed() {
            term.collect_free_names(&mut names, &mut OrderedSet::default());
        }
        let next =
            |name: &Name, since: usize| self.shadowed.range((name.clone(), since)..(name.clone(), usize::MAX)).next();
        let chain = |name| {
            std::iter::successors(next(name, earlier), |((_, rank), variable)| next(&variable.renamed, rank + 1))
        };
        by_rank(&mut names.iter().flat_map(chain)).into_iter().cloned().collect()
    }

    /// A term from when `earlier` variables had been shadowed, as this scope must write it. Γ gains what it needs.
    pub fn carry(&mut self, term: &Term, earlier: usize) -> Term {
        term.parameters().into_iter().for_each(|name| self.parameters.insert_mut(name));
        self.carry_definition(term, earlier)
    }

    /// The same for the body of a definition, whose parameters the scope has already.
    pub fn carry_definition(&mut self, term: &Term, earlier: usize) -> Term {
        self.shadowings(term, earlier).iter().fold(term.clone(), |term, Shadowed { name, renamed, unit }| {
            if self.context.get(renamed).is_none() {
                self.context.assume(renamed.clone(), unit.clone());
            }
            term.rename(name, renamed)
        })
    }

    /// The term with each shadowed variable under its first name, as `Choice::captures` reads it.
    pub fn captured(&self, term: &Term) -> Term {
        let latest_first = by_rank(&mut self.shadowed.iter()).into_iter().rev();
        latest_first.fold(term.clone(), |term, variable| term.rename(&variable.renamed, &variable.name))
    }

    /// This scope, less the definitions whose names `term` uses as free variables.
    pub fn also_for(&self, term: &Term) -> Scope {
        let (mut scope, mut terms, mut types) = (self.clone(), OrderedSet::default(), OrderedSet::default());
        term.collect_free_names(&mut terms, &mut types);
        terms.iter().for_each(|name| scope.terms.forget(name));
        types.iter().for_each(|name| scope.types.forget(name));
        term.parameters().into_iter().for_each(|name| scope.parameters.insert_mut(name));
        scope
    }

    /// This scope, with only the variables and the parameters that `terms` have.
    pub fn narrowed(&self, terms: &[Term]) -> Scope {
        let all: Term = Term::sum(terms.iter().cloned());
        let mut context = Context::default();
        self.context.used_by(&all).into_iter().for_each(|(name, unit)| context.assume(name.clone(), unit.clone()));
        context.values = self.context.values.clone();
        Scope { context, parameters: all.parameters().into_iter().collect(), ..self.clone() }
    }

    /// This scope as that of `term`. If each of many terms listed as many values, they would fill the output.
    pub fn of_term(mut self, term: &Term) -> Scope {
        if self.parameters.size() > LISTED_PARAMETERS {
            self.parameters = term.parameters().into_iter().collect();
        }
        self
    }

    /// The names of terms and of types that a hint may suggest: all, or in a long text of many terms the latest.
    pub fn suggestions(&self) -> [Vec<&Name>; 2] {
        let most: usize = (SUGGESTED / self.siblings.max(1)).max(LEAST_SUGGESTED);
        let terms = self.terms.latest(most).map(|definition| &definition.name).chain(self.context.latest(most));
        [terms.collect(), self.types.latest(most).map(|definition| &definition.name).collect()]
    }

    /// The names that a term may use.
    pub fn term_names(&self) -> Vec<&Name> {
        let assumed = self.context.variables().into_iter().map(|(name, _)| name);
        self.terms.in_order().into_iter().map(|definition| &definition.name).chain(assumed).collect()
    }
}
