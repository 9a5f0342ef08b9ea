//! Prints a term of which nothing is left out or looked up afterwards. Results can be a million
//! deep, so arguments and bodies are followed in a loop.

use super::{Level, Printer, needs_parentheses};
use crate::calculus::{Kind, Term, deep};
use crate::syntax::Tone;

impl Printer<'_> {
    pub(super) fn write_whole(&mut self, mut term: &Term, mut level: Level) {
        // What is still to be closed: a binder, or else a parenthesis.
        let mut open: Vec<Option<&Term>> = Vec::new();
        loop {
            if let Some(name) = self.folded_term(term) {
                break self.toned(name.as_str(), Tone::Scope("function"));
            }
            if needs_parentheses(term, level) {
                self.text("(");
                open.push(None);
            }
            (term, level) = match term.kind() {
                Kind::App([function, argument]) => {
                    deep(|| self.write_whole(function, Level::Function));
                    self.text(" ");
                    (argument, Level::Argument)
                }
                Kind::Lam(.., body) | Kind::TyLam(_, body) => {
                    let name = self.enter(term);
                    self.write_binder(term, name, u32::MAX);
                    open.push(Some(term));
                    (body, Level::Top)
                }
                _ => break self.write_node(term, 0, u32::MAX, usize::MAX),
            };
        }
        for closed in open.into_iter().rev() {
            match closed {
                Some(binder) => self.leave(binder),
                None => self.text(")"),
            }
        }
    }
}
