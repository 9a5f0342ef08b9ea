//! Leaves the imported definitions that a document never names out of it.

use foldhash::HashSet;

use super::Block;
use super::document::Author;
use crate::calculus::Name;
use crate::syntax::{Rich, is_name_char};

fn texts(block: &Block) -> Vec<&Rich> {
    match block {
        Block::Heading(_) | Block::Items(..) => Vec::new(),
        Block::Note(text) => vec![text],
        Block::Path(rows) => rows.iter().flat_map(|row| row.ty.iter().chain([&row.term])).collect(),
        Block::Proof(tree) => tree.nodes().flat_map(|(_, node)| [&node.judgement, &node.note]).collect(),
        Block::Graph(picture) => picture.nodes.iter().flat_map(|node| node.ty.iter().chain([&node.term])).collect(),
        Block::Table(rows) => rows.iter().map(|(_, text)| text).collect(),
        Block::Grid(rows) => rows.iter().flatten().collect(),
        Block::Diagram(corners, _) => corners.iter().flatten().collect(),
    }
}

/// A name may also hold marks, which are no letters. A ket falls into several words.
fn words(text: &Rich) -> impl Iterator<Item = &str> {
    text.text.split(|c: char| if c.is_ascii() { !is_name_char(c) } else { "λΛ∀→⊢≼≡…".contains(c) })
}

impl Author<'_> {
    /// For the blocks from `since` on.
    pub(super) fn drop_unused(&mut self, since: usize) {
        let (scope, blocks) = (self.scope, &mut self.document.blocks[since..]);
        let is_imported = |item: &Rich| {
            let mut words = item.text.split(' ');
            let (keyword, name) = (words.next()?, Name::new(words.next()?));
            let imported = match keyword {
                "def" => scope.terms.find(&name)?.imported,
                _ => keyword == "type" && scope.types.find(&name)?.imported,
            };
            imported.then_some(name)
        };
        let has_imports = |block: &Block| matches!(block, Block::Items(_, items) if items.iter().any(|item| is_imported(item).is_some()));
        if !blocks.iter().any(has_imports) {
            return;
        }
        let named: HashSet<&str> = blocks.iter().flat_map(texts).flat_map(words).collect();
        let mut used: HashSet<String> = named.into_iter().map(String::from).collect();
        for block in blocks {
            let Block::Items(_, items) = block else { continue };
            // An item names only those before it.
            items.reverse();
            items.retain(|item| {
                let kept =
                    is_imported(item).is_none_or(|name| words(&name.as_str().into()).all(|word| used.contains(word)));
                used.extend(words(item).filter(|_| kept).map(String::from));
                kept
            });
            items.reverse();
        }
    }
}
