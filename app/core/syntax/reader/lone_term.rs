//! Reads one term with none of the work that only messages need.

use super::Reader;
use crate::calculus::Term;
use crate::syntax::comments::without_comments;
use crate::syntax::lower::Lowering;
use crate::syntax::parse::{is_term, named_children, try_parse};
use crate::syntax::plain::Plain;

impl Reader {
    /// What `term` gives, for a caller that tries several readings: finding the place of an error is slow.
    pub fn try_term(&self, text: &str) -> Option<Term> {
        let code: String = without_comments(text);
        let plain = Plain::of(code.trim(), &self.scope, !self.choice.binds_lambda).ok()?;
        let tree = try_parse(&plain.text)?;
        let [node] = named_children(tree.root_node())[..] else { return None };
        if !is_term(node) {
            return None;
        }
        let mut room: usize = 16 * self.max_size as usize;
        let mut lowering = Lowering::new(&plain.text, &self.scope, self.system, self.max_size, &mut room);
        let term: Term = lowering.term(node).ok()?;
        let free = lowering.free_terms.iter().map(|(name, (_, start))| (*name, *start));
        self.keep_apart(free, &lowering.parameters).ok()?;
        self.prepare(term, node).ok().map(|term| self.with_constants(term))
    }

    /// In λlin, what is declared counts as closed.
    pub(super) fn with_constants(&self, term: Term) -> Term {
        match self.system.calculus.has_side_conditions() {
            true => term.with_constants(|name| self.scope.context.get(name).is_some()),
            false => term,
        }
    }
}
