//! Where the items of a text were written, so that an error in a term can be shown in its file.

use std::ops::Range;

use foldhash::HashMap;

use super::Source;
use crate::calculus::{Name, Term, Type};

/// A definition, or a term to work on.
#[derive(Debug)]
pub struct Written {
    pub source: Source,
    pub imported: bool,
    /// `None` for a term.
    pub name: Option<Name>,
    pub body: Term,
    pub stated: Option<(Type, Range<usize>)>,
    /// Whether its own text has a type anywhere.
    pub annotated: bool,
    /// How many variables had been shadowed by then.
    pub shadowed: usize,
    /// Each node that typing may fail at, with its text. A definition's name stands for its body.
    pub nodes: Vec<(Term, Range<u32>)>,
}

pub type SiteKey = (usize, Range<usize>);

/// A place in an item.
#[derive(Clone)]
pub struct Site<'a> {
    pub item: &'a Written,
    pub span: Range<usize>,
}

impl Site<'_> {
    /// `file:line:column`
    pub fn place(&self) -> String {
        self.item.source.place(self.span.start)
    }

    /// Equal for one place, however it was reached.
    pub fn key(&self) -> SiteKey {
        (std::ptr::from_ref(self.item) as usize, self.span.clone())
    }
}

/// Definitions are expanded by sharing their nodes, so a node's identity tells where it was written.
pub struct Sites<'a>(HashMap<usize, (&'a Written, &'a Range<u32>)>);

impl<'a> Sites<'a> {
    pub fn of(items: impl Iterator<Item = &'a Written>) -> Sites<'a> {
        let mut sites: HashMap<usize, (&Written, &Range<u32>)> = HashMap::default();
        for item in items {
            for (node, span) in &item.nodes {
                sites.entry(node.address()).or_insert((item, span));
            }
        }
        Sites(sites)
    }

    /// Where the node at a place was written, or else the nearest one above it that was.
    pub fn find(&self, term: &Term, at: u32) -> Option<Site<'a>> {
        let path = term.locate(at);
        let mut upwards = std::iter::once(path.subterm).chain(path.ancestors.iter().rev().map(|above| above.term));
        let (item, span) = upwards.find_map(|node| self.0.get(&node.address()))?;
        Some(Site { item, span: span.start as usize..span.end as usize })
    }
}
