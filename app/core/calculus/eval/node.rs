//! Builds a normal form from the leaves up, so that reading back needs no recursion.

use crate::calculus::subst::Depth;
use crate::calculus::{Name, Term, Unit};

/// A node that waits for its children.
pub enum Node {
    Lam(Name, Option<Unit>),
    TyLam(Name),
    App,
    TyApp(Unit),
}

/// The subterms that are read and not yet under their parent.
#[derive(Default)]
pub struct Built {
    terms: Vec<Term>,
    /// The binders around the place being read.
    pub depth: Depth,
    /// By index, since a result has many copies of few variables.
    variables: Vec<Option<Term>>,
}

impl Built {
    pub fn push(&mut self, term: Term) {
        self.terms.push(term);
    }

    pub fn pop(&mut self) -> Term {
        self.terms.pop().expect("children are read before their parent")
    }

    /// The variable of the λ that has `level` others around it.
    pub fn variable(&mut self, level: u32) -> Term {
        let index: u32 = self.depth.terms - 1 - level;
        self.variables.resize(self.variables.len().max(index as usize + 1), None);
        self.variables[index as usize].get_or_insert_with(|| Term::bound(index)).clone()
    }

    /// Takes the node's children, and leaves its binder.
    pub fn finish(&mut self, node: Node) -> Term {
        let last: Term = self.pop();
        match node {
            Node::Lam(name, annotation) => {
                self.depth.terms -= 1;
                Term::lam(name, annotation, last)
            }
            Node::TyLam(name) => {
                self.depth.types -= 1;
                Term::ty_lam(name, last)
            }
            Node::App => Term::app(self.pop(), last),
            Node::TyApp(unit) => Term::ty_app(last, unit),
        }
    }
}
