//! The definitions that a printed text names.

use super::scope::Definition;
use super::{Rich, Scope, Tone, is_name_char};
use crate::calculus::{Name, OrderedSet, Term, Type};

/// The names in a text. One may hold marks, which are no letters, or be a ket.
fn words(text: &Rich) -> impl Iterator<Item = &str> {
    text.text.split(|c: char| " ().,:;@λΛ∀→⊢≼≡…".contains(c)).flat_map(|piece| {
        let is_ket: bool = piece.starts_with('|');
        piece.split(move |c: char| !is_ket && c.is_ascii() && !is_name_char(c))
    })
}

impl Scope {
    pub fn types_named(&self, text: &Rich) -> Vec<&Definition<Type>> {
        let words: OrderedSet<&str> = if self.types.count() > 0 { words(text).collect() } else { Default::default() };
        words.iter().filter_map(|word| self.types.find(&Name::new(word))).filter(|found| found.foldable).collect()
    }

    /// Those that the printer has folded. A bound variable of the same name is none.
    pub fn terms_named(&self, text: &Rich) -> Vec<&Definition<Term>> {
        let names = text.spans.iter().filter(|(_, tone)| *tone == Tone::Scope("function"));
        names.filter_map(|(range, _)| self.terms.find(&Name::new(&text.text[range.clone()]))).collect()
    }
}
