//! The items at the head of a document: only those that its terms need, found without a look at the others.

use std::collections::BTreeMap;

use super::Block;
use super::document::Author;
use crate::calculus::{System, Term};
use crate::syntax::scalar_text::scalar_text;
use crate::syntax::{Rich, Scope, Tone};

fn texts(block: &Block) -> Vec<&Rich> {
    match block {
        Block::Heading(_) => Vec::new(),
        Block::Items(_, items) => items.iter().collect(),
        Block::Note(text) => vec![text],
        Block::Path(rows) => rows.iter().flat_map(|row| row.ty.iter().chain([&row.term])).collect(),
        Block::Proof(tree) => tree.nodes().flat_map(|(_, node)| [&node.judgement, &node.note]).collect(),
        Block::Graph(picture) => picture.nodes.iter().flat_map(|node| node.ty.iter().chain([&node.term])).collect(),
        Block::Table(rows) => rows.iter().map(|(_, text)| text).collect(),
        Block::Grid(rows) => rows.iter().flatten().collect(),
        Block::Diagram(corners, _) => corners.iter().flatten().collect(),
    }
}

fn item(head: String, body: Rich) -> Rich {
    Rich::toned(format!("{head} {};", body.text), Tone::Term)
}

/// The definitions of one sort that are needed so far, as items by rank.
type Needed = BTreeMap<usize, Rich>;

impl Author<'_> {
    /// The values and the context of the whole scope, as items that read back.
    pub fn items(&mut self, system: System, with_context: bool) {
        let values =
            self.scope.values().map(|(name, value)| item(format!("assume {name} ="), scalar_text(value).into()));
        let mut items: Vec<Rich> = values.collect();
        for group in self.scope.context.variables().chunk_by(|a, b| a.1 == b.1).filter(|_| with_context) {
            let names: Vec<&str> = group.iter().map(|(name, _)| name.as_str()).collect();
            items.push(item(format!("assume {} :", names.join(" ")), self.printer().unit(group[0].1)));
        }
        self.preface(Block::Items(system, items));
    }

    /// Those of them that `terms` have, since no step brings another. Returns the scope that they make.
    pub(super) fn assume_for(&mut self, terms: &[Term], system: System, with_context: bool) -> Scope {
        self.entitle(terms);
        let scope: Scope = self.scope.narrowed(terms);
        Author { document: self.document, scope: &scope, fold: self.fold, skip: self.skip }.items(system, with_context);
        scope
    }

    /// Adds to the items from block `since` on the definitions that those blocks name, and those that these name.
    pub(super) fn define_named(&mut self, since: usize) {
        let (mut types, mut terms): (Needed, Needed) = Default::default();
        let mut bodies: Vec<Rich> = Vec::new();
        for text in self.document.blocks[since..].iter().filter(|_| self.fold).flat_map(texts) {
            self.define(text, &mut types, &mut terms, &mut bodies);
        }
        while let Some(body) = bodies.pop() {
            self.define(&body, &mut types, &mut terms, &mut bodies);
        }
        for block in &mut self.document.blocks[since..] {
            if let Block::Items(_, items) = block {
                items.splice(..0, types.values().cloned());
                items.extend(terms.values().cloned());
            }
        }
    }

    /// Prints the definitions that `text` is the first to name, and keeps their `bodies` to be read in turn.
    fn define(&self, text: &Rich, types: &mut Needed, terms: &mut Needed, bodies: &mut Vec<Rich>) {
        let scope: &Scope = self.scope;
        for definition in scope.types_named(text) {
            types.entry(definition.order).or_insert_with(|| {
                let printer = self.printer().below(0, definition.order);
                let (parameters, body) = printer.family(&definition.parameters, &definition.body);
                let parameters: String = parameters.iter().map(|name| format!(" {name}")).collect();
                bodies.push(body.clone());
                item(format!("type {}{parameters} =", definition.name), body)
            });
        }
        for definition in scope.terms_named(text) {
            terms.entry(definition.order).or_insert_with(|| {
                let body: Rich = self.printer().below(definition.order, usize::MAX).term(&definition.body);
                bodies.push(body.clone());
                item(format!("def {} =", definition.name), body)
            });
        }
    }
}
