//! Type errors as they stand in a text: each at the place where it was written.

use std::cell::{Cell, OnceCell};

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
    explained: Cell<usize>,
}

pub struct Fault<'a> {
    pub site: Site<'a>,
    pub message: Rich,
    pub hint: Option<Rich>,
}

impl<'a> Faults<'a> {
    pub fn new(reader: &'a Reader) -> Faults<'a> {
        Faults { reader, sites: OnceCell::new(), explained: Cell::new(0) }
    }

    pub fn site(&self, term: &Term, failure: &Failure) -> Option<Site<'a>> {
        self.sites.get_or_init(|| Sites::of(self.reader.written.iter())).find(term, failure.at)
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
