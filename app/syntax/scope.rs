//! The definitions and assumptions in force at one place of a file.

use std::hash::Hash;

use rpds::HashTrieMapSync;

use crate::calculus::{Context, Name, OrderedSet, Term, Type};

#[derive(Clone, Debug)]
pub struct Definition<T> {
    pub name: Name,
    pub body: T,
    /// Its rank among the definitions of its sort.
    pub order: usize,
    /// False when an earlier item uses the name as a free variable: printing it would be ambiguous.
    pub foldable: bool,
}

/// Persistent, so that each term of a file keeps its own scope at no cost.
#[derive(Clone, Debug)]
pub struct Definitions<T: Eq + Hash> {
    by_name: HashTrieMapSync<Name, Definition<T>>,
    by_body: HashTrieMapSync<T, Vec<Name>>,
    count: usize,
}

impl<T: Eq + Hash> Default for Definitions<T> {
    fn default() -> Definitions<T> {
        Definitions { by_name: HashTrieMapSync::default(), by_body: HashTrieMapSync::default(), count: 0 }
    }
}

/// How many names for one body are kept for folding.
const SYNONYMS: usize = 8;

impl<T: Clone + Eq + Hash> Definitions<T> {
    pub fn define(&mut self, name: Name, body: T, foldable: bool) {
        let mut names = self.by_body.get(&body).cloned().unwrap_or_default();
        names.insert(0, name.clone());
        names.truncate(SYNONYMS);
        self.by_body.insert_mut(body.clone(), names);
        self.by_name.insert_mut(name.clone(), Definition { name, body, order: self.count, foldable });
        self.count += 1;
    }

    pub fn forget(&mut self, name: &Name) {
        self.by_name.remove_mut(name);
    }

    pub fn get(&self, name: &Name) -> Option<&T> {
        self.by_name.get(name).map(|definition| &definition.body)
    }

    /// The definitions that `body` may be printed as, the oldest first.
    pub fn equal_to<'a>(&'a self, body: &'a T) -> impl Iterator<Item = &'a Definition<T>> {
        let names = self.by_body.get(body).into_iter().flatten().rev();
        names.filter_map(|name| self.by_name.get(name)).filter(move |found| found.foldable && found.body == *body)
    }

    pub fn in_order(&self) -> Vec<&Definition<T>> {
        let mut all: Vec<&Definition<T>> = self.by_name.values().collect();
        all.sort_unstable_by_key(|definition| definition.order);
        all
    }
}

#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub context: Context,
    pub terms: Definitions<Term>,
    pub types: Definitions<Type>,
}

impl Scope {
    /// This scope, less the definitions whose names `term` uses as free variables.
    pub fn also_for(&self, term: &Term) -> Scope {
        let (mut scope, mut terms, mut types) = (self.clone(), OrderedSet::default(), OrderedSet::default());
        term.collect_free_names(&mut terms, &mut types);
        terms.iter().for_each(|name| scope.terms.forget(name));
        types.iter().for_each(|name| scope.types.forget(name));
        scope
    }

    /// The names that a term may use.
    pub fn term_names(&self) -> Vec<&Name> {
        let assumed = self.context.variables().into_iter().map(|(name, _)| name);
        self.terms.in_order().into_iter().map(|definition| &definition.name).chain(assumed).collect()
    }
}
