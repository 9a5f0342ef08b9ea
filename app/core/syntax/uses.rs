//! Which variables the bodies of binders use. A search for each binder would walk a deep body once for
//! every binder around it, so once searches have cost a few whole walks, each body gets a set.

use foldhash::HashMap;

use super::referent::{Content, Part, Referent};
use crate::calculus::{Name, SharedSet, Term, Type};

/// A smaller body is always searched.
const SMALL: u32 = 64;
/// Making the sets costs about as much as this many walks.
const WALKS: u64 = 4;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Variable {
    /// An index, plus the binders that its set has left.
    Bound(u32),
    Free(Name),
}

/// Persistent, so that a body shares its set with the one around it.
#[derive(Clone, Default)]
struct Variables {
    set: SharedSet<Variable>,
    /// How many binders it has left. Their variables stay in the set, below this number.
    left: u32,
}

impl Variables {
    fn key(&self, referent: Referent<'_>) -> Variable {
        match referent {
            Referent::Bound(index) => Variable::Bound(index + self.left),
            Referent::Free(name) => Variable::Free(name.clone()),
        }
    }

    fn insert(&mut self, referent: Referent<'_>) {
        let key: Variable = self.key(referent);
        if !self.set.contains(&key) {
            self.set.insert_mut(key);
        }
    }

    /// The smaller set goes into the larger, so a variable moves only a few times.
    fn add(&mut self, mut other: Variables) {
        if other.set.size() > self.set.size() {
            std::mem::swap(self, &mut other);
        }
        for variable in &other.set {
            match variable {
                Variable::Bound(key) if *key < other.left => {}
                Variable::Bound(key) => self.insert(Referent::Bound(key - other.left)),
                Variable::Free(name) => self.insert(Referent::Free(name)),
            }
        }
    }
}

#[derive(Clone, Default)]
pub struct Uses {
    searched: u64,
    /// By the address of a body, and whether its type variables are meant.
    known: HashMap<(usize, bool), Variables>,
    /// Those bodies, kept so that the addresses stay their own.
    kept: (Vec<Term>, Vec<Type>),
}

impl Uses {
    pub fn has(&mut self, body: Part<'_>, referent: Referent<'_>) -> bool {
        let size: u32 = match body {
            Part::Term(term) => term.size(),
            Part::Annotations(term) => term.weight(),
            Part::Type(ty) => ty.summary().weight,
            Part::Unit(unit) => unit.summary().weight,
        };
        if size <= SMALL {
            return referent.search(body, &mut 0);
        }
        if body.settles(referent).is_some() || self.searched < WALKS * u64::from(size) {
            return referent.search(body, &mut self.searched);
        }
        self.set_has(body, referent)
    }

    pub fn set_has(&mut self, body: Part<'_>, referent: Referent<'_>) -> bool {
        let variables: Variables = self.of_body(body);
        variables.set.contains(&variables.key(referent))
    }

    fn of_body(&mut self, body: Part<'_>) -> Variables {
        let key: (usize, bool) = match body {
            Part::Term(term) => (term.address(), false),
            Part::Annotations(term) => (term.address(), true),
            Part::Type(ty) => (std::ptr::from_ref(ty.summary()).addr(), true),
            Part::Unit(unit) => (unit.address(), true),
        };
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        let mut variables = Variables::default();
        self.collect(body, &mut variables);
        match body {
            Part::Term(term) | Part::Annotations(term) => self.kept.0.push(term.clone()),
            Part::Type(ty) => self.kept.1.push(ty.clone()),
            Part::Unit(unit) => self.kept.1.push(unit.clone().into()),
        }
        self.known.insert(key, variables.clone());
        variables
    }

    fn collect(&mut self, part: Part<'_>, variables: &mut Variables) {
        part.any(&mut |content| {
            match content {
                Content::Variable(referent) => variables.insert(referent),
                Content::Part(inner) | Content::Body(inner) if !inner.may_be_open() => {}
                Content::Part(inner) => self.collect(inner, variables),
                Content::Body(body) => {
                    let inner: Variables = self.of_body(body);
                    variables.add(Variables { left: inner.left + 1, ..inner });
                }
            }
            false
        });
    }
}
