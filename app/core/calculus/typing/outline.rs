//! A derivation as rows, each judgement above its premises. Nothing is typed here.

use foldhash::HashMap;

use crate::calculus::Term;

pub struct Row {
    pub at: u32,
    pub term: Term,
    pub depth: usize,
    pub open: bool,
    /// The row of the judgement that this one is a premise of.
    pub conclusion: Option<usize>,
}

/// The rows are in the order of their places.
#[derive(Default)]
pub struct Outline {
    rows: Vec<Row>,
}

/// Which judgements show their premises.
pub struct Opening<'a> {
    /// What the user has opened or folded, which outweighs the rest.
    pub chosen: &'a HashMap<u32, bool>,
    /// The places to reach.
    pub wanted: &'a [u32],
    /// Which other subterms are open, besides the whole.
    pub others: Option<&'a dyn Fn(&Term) -> bool>,
}

impl Outline {
    pub fn lay_out(&mut self, whole: &Term, Opening { chosen, wanted, others }: Opening<'_>) {
        self.rows.clear();
        let mut pending: Vec<(u32, &Term, Option<usize>)> = vec![(0, whole, None)];
        while let Some((at, term, conclusion)) = pending.pop() {
            let leads_on = || wanted.iter().any(|&place| place > at && place - at < term.size());
            let by_itself = || at == 0 || leads_on() || others.is_some_and(|is_open| is_open(term));
            let open: bool = term.size() > 1 && chosen.get(&at).copied().unwrap_or_else(by_itself);
            let (row, start) = (Some(self.rows.len()), pending.len());
            let depth: usize = conclusion.map_or(0, |row| self.rows[row].depth + 1);
            self.rows.push(Row { at, term: term.clone(), depth, open, conclusion });
            pending.extend(term.places(at).take_while(|_| open).map(|(at, child)| (at, child, row)));
            pending[start..].reverse();
        }
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The row of a place, or of the folded node that hides it.
    pub fn row_of(&self, at: u32) -> usize {
        self.rows.partition_point(|row| row.at <= at).saturating_sub(1)
    }

    /// The rows from the root to `row`.
    pub fn way(&self, row: usize) -> Vec<usize> {
        let last: Option<usize> = self.rows.len().checked_sub(1).map(|last| last.min(row));
        let mut way: Vec<usize> = std::iter::successors(last, |&row| self.rows[row].conclusion).collect();
        way.reverse();
        way
    }
}

/// So that the loop over the rows is compiled in this crate.
impl Drop for Outline {
    #[inline(never)]
    fn drop(&mut self) {
        self.rows.clear();
    }
}
