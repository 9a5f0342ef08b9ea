//! The types of a text's definitions, and whether they are the types that it states.

use crate::calculus::order::Order;
use crate::calculus::typing::{Typer, Typing};
use crate::calculus::{Term, Type};
use crate::syntax::diagnostic::excerpt;
use crate::syntax::written::Written;
use crate::syntax::{Diagnostic, Printer, Reader, Scope};

/// How many nodes of each type a message quotes.
const QUOTED: usize = 200;
/// How many wrong statements are reported.
const WARNED: usize = 20;

pub struct Typed<'a> {
    pub item: &'a Written,
    /// Its body, as the scope at the end of the text writes it.
    pub body: Term,
    pub typing: Typing,
}

/// Types the definitions among `items`, in the Γ at the end of the text, which comes with them.
/// An untyped calculus has none to type.
pub fn typed<'a>(reader: &'a Reader, items: impl Iterator<Item = &'a Written>) -> (Scope, Vec<Typed<'a>>) {
    let mut scope = reader.scope.clone();
    let items = items.filter(|item| reader.system.calculus.is_typed() && item.name.is_some());
    let bodies: Vec<(&Written, Term)> =
        items.map(|item| (item, scope.carry_definition(&item.body, item.shadowed))).collect();
    let mut typer = Typer::new(reader.system.rules, &scope.context);
    (scope, bodies.into_iter().map(|(item, body)| Typed { item, typing: typer.type_of(&body), body }).collect())
}

impl Typed<'_> {
    /// Why the stated type is not the definition's, at its place in the definition's own text.
    /// No rule weakens a type, so the two must be equal up to ≡.
    pub fn misstatement(&self, reader: &Reader, fold: bool) -> Option<Diagnostic> {
        let (stated, span) = self.item.stated.as_ref().filter(|(stated, _)| self.typing.as_ref() != Ok(stated))?;
        let show = |ty: &Type| Printer::folding(fold.then_some(&reader.scope)).within(QUOTED).ty(ty).text;
        let head = format!("`{}` is stated to have type {}", excerpt(self.item.name.as_ref()?.as_str()), show(stated));
        let Ok(found) = &self.typing else {
            return Some(Diagnostic::error(span.clone(), head + ", and has no type").help("`lca check` says why"));
        };
        let error = Diagnostic::error(span.clone(), format!("{head}, and has type {}", show(found)));
        Some(match Order::new(reader.system.rules).holds(stated, found) {
            true => error.help("the stated type is ≼ the true one, but no rule weakens a type; state that one"),
            false => error,
        })
    }
}

/// The wrong statements of a type, from the item numbered `since` on.
pub fn misstatements(reader: &Reader, since: usize) -> Vec<Diagnostic> {
    let placed = |typed: &Typed<'_>| Some(typed.misstatement(reader, true)?.inside(&typed.item.source, 0..0));
    let stating = reader.written.iter().skip(since).filter(|item| item.stated.is_some());
    typed(reader, stating).1.iter().filter_map(placed).take(WARNED).collect()
}
