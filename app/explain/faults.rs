//! Type errors as they stand in a text: each at the place where it was written.

use std::cell::{Cell, OnceCell, RefCell};

use foldhash::HashMap;

use super::Explainer;
use crate::calculus::Term;
use crate::calculus::typing::Failure;
use crate::syntax::written::{Site, Sites};
use crate::syntax::{Diagnostic, Reader, Rich, rich};

/// A hint looks through every name, so only this many errors get one.
const HINTED: usize = 200;

pub struct Faults<'a> {
    reader: &'a Reader,
    /// A text with no error never needs them.
    sites: OnceCell<Sites<'a>>,
    /// By a term's address and a place in it. The term is kept, so that its address stays its own.
    found: RefCell<HashMap<(usize, u32), (Term, Site<'a>)>>,
    explained: Cell<usize>,
}

pub struct Fault<'a> {
    pub site: Site<'a>,
    pub message: Rich,
    pub hint: Option<Rich>,
}

/// The child that holds a place, and the place within it.
fn step_down(node: &Term, at: u32) -> Option<(&Term, u32)> {
    node.places(0).take_while(|(start, _)| *start <= at).last().map(|(start, child)| (child, at - start))
}

impl<'a> Faults<'a> {
    pub fn new(reader: &'a Reader) -> Faults<'a> {
        Faults { reader, sites: OnceCell::new(), found: RefCell::default(), explained: Cell::new(0) }
    }

    pub fn site(&self, term: &Term, failure: &Failure) -> Option<Site<'a>> {
        // In a chain of definitions, the way down soon meets one that has been asked about.
        let mut way = std::iter::successors(Some((term, failure.at)), |&(node, at)| step_down(node, at));
        let known = way.find_map(|(node, at)| Some(self.found.borrow().get(&(node.address(), at))?.1.clone()));
        let sites = self.sites.get_or_init(|| Sites::of(self.reader.written.iter()));
        let site = known.or_else(|| sites.find(term, failure.at))?;
        self.found.borrow_mut().insert((term.address(), failure.at), (term.clone(), site.clone()));
        Some(site)
    }

    pub fn at(&self, site: Site<'a>, term: &Term, failure: &Failure, explainer: Explainer<'_>) -> Fault<'a> {
        let stated = site.item.stated.as_ref().map(|(stated, _)| (&site.item.body, stated));
        let message = explainer.failure_in(site.item.name.as_ref(), term, failure);
        let hinted = self.explained.replace(self.explained.get() + 1) < HINTED;
        Fault { hint: hinted.then(|| explainer.hint(term, failure, stated)).flatten(), message, site }
    }
}

impl Fault<'_> {
    pub fn in_one_line(&self) -> Rich {
        let hint = self.hint.clone().map(|hint| rich!["; ", hint]);
        rich![self.message.clone(), hint.unwrap_or_default()]
    }

    /// In the text of its own item.
    pub fn diagnostic(&self) -> Diagnostic {
        let error = Diagnostic::error(self.site.span.clone(), &self.message.text);
        Diagnostic { help: self.hint.as_ref().map(|hint| hint.text.clone()), ..error }
    }
}
