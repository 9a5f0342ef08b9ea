//! A printed term that can tell where each of its nodes went.

use std::ops::Range;

use super::{Alphabet, Rich, Tone};
use crate::calculus::places::Binding;
use crate::calculus::{Redex, Term};

#[derive(Clone, Default)]
pub struct Printed {
    pub rich: Rich,
    pub(super) nodes: Vec<PrintedNode>,
}

#[derive(Clone)]
pub(super) struct PrintedNode {
    pub places: Range<u32>,
    pub text: Range<usize>,
    pub scalar_end: usize,
}

impl Printed {
    /// The text of the node at `at`, or of the folded or elided part that hides it.
    pub fn range(&self, at: u32) -> Option<Range<usize>> {
        self.node(at).map(|node| node.text.clone())
    }

    fn scalar_range(&self, at: u32) -> Option<Range<usize>> {
        self.node(at).filter(|node| node.places.start == at).map(|node| node.text.start..node.scalar_end)
    }

    /// The text that each letter of a redex's schema stands for, where `node` is the redex's own. The many
    /// summands behind one ellipsis give it once.
    pub fn letters(&self, redex: &Redex, node: &Term) -> Vec<(char, Range<usize>)> {
        let found = redex.bindings(node).into_iter().filter_map(|binding| match binding {
            Binding::Term(letter, at) => Some((letter, self.range(at)?)),
            Binding::Scalar(letter, at) => Some((letter, self.scalar_range(at)?)),
        });
        let mut letters: Vec<(char, Range<usize>)> = found.collect();
        letters.dedup();
        letters
    }

    /// The innermost node whose text covers an offset.
    pub fn place_at(&self, offset: usize) -> Option<u32> {
        self.nodes.iter().rfind(|node| node.text.contains(&offset)).map(|node| node.places.start)
    }

    /// Draws a scope over the node at `at`, if it is in sight.
    pub fn mark(&mut self, at: u32, scope: &'static str) {
        self.rich.spans.extend(self.range(at).map(|range| (range, Tone::Scope(scope))));
    }

    /// The same text in another alphabet, with the places moved to match.
    pub fn spell(mut self, alphabet: Alphabet) -> Printed {
        let own = self.rich.spans.len();
        let ranges = self.nodes.iter().flat_map(|node| [node.text.clone(), node.text.start..node.scalar_end]);
        self.rich.spans.extend(ranges.map(|range| (range, Tone::Elided)));
        self.rich = self.rich.spell(alphabet);
        for (node, moved) in self.nodes.iter_mut().zip(self.rich.spans.split_off(own).chunks(2)) {
            (node.text, node.scalar_end) = (moved[0].0.clone(), moved[1].0.end);
        }
        self
    }

    fn node(&self, at: u32) -> Option<&PrintedNode> {
        let node = &self.nodes[self.nodes.partition_point(|node| node.places.start <= at).checked_sub(1)?];
        node.places.contains(&at).then_some(node)
    }
}
