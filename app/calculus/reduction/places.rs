//! Where the parts of a redex, and its result, stand in the term.

use crate::calculus::{Calculus, Redex, Rule, System, Term};

/// Where a letter of the rule's schema stands in the term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    Term(char, u32),
    /// The scalar of the node at this place.
    Scalar(char, u32),
}

impl Redex {
    /// The places that the redex covers: its node, or the summands it takes from a sum.
    pub fn extent(&self, node: &Term) -> Vec<u32> {
        match self.taken(node.children().len()).filter(|taken| self.rule.factorises() && taken.contains(&false)) {
            Some(taken) => node.places(self.at).zip(taken).filter(|(_, taken)| *taken).map(|((at, _), _)| at).collect(),
            None => vec![self.at],
        }
    }

    /// Where each letter of the schema stands.
    pub fn bindings(&self, node: &Term) -> Vec<Binding> {
        use Binding::{Scalar as S, Term as T};
        use Rule::*;
        let places: Vec<u32> = node.places(self.at).map(|(at, _)| at).collect();
        let place = |index: u32| places.get(index as usize).copied().unwrap_or(self.at);
        let (first, second) = (place(0), place(1));
        let summands = |indices: &[u32]| indices.iter().map(|&index| T('u', place(index))).collect::<Vec<Binding>>();
        let scaled = |letter: char, indices: &[u32]| {
            indices
                .iter()
                .flat_map(|&index| [S(letter, place(index)), T('u', place(index) + 1)])
                .collect::<Vec<Binding>>()
        };
        let split = |index: usize| {
            let Some(sum) = node.children().get(index) else { return Vec::new() };
            let taken = self.taken(sum.children().len()).unwrap_or_default();
            let letters = taken.iter().map(|side| if *side == taken[0] { 'u' } else { 'v' });
            sum.places(place(index as u32)).zip(letters).map(|((at, _), letter)| T(letter, at)).collect()
        };
        match self.rule {
            E1 => (0..places.len() as u32).filter(|i| !self.part.contains(i)).map(|i| T('u', place(i))).collect(),
            E2 | E3 | A6 => vec![T('u', first)],
            E4 => vec![S('α', self.at)],
            E5 => vec![S('α', self.at), S('β', first), T('u', first + 1)],
            E6 => [vec![S('α', self.at)], split(0)].concat(),
            F1 => [scaled('α', &self.part), scaled('β', &self.other)].concat(),
            F2 => [scaled('α', &self.part), summands(&self.other)].concat(),
            F3 => [summands(&self.part), summands(&self.other)].concat(),
            A1 => [split(0), vec![T('w', second)]].concat(),
            A2 => [split(1), vec![T('w', first)]].concat(),
            A3 => vec![S('α', first), T('u', first + 1), T('v', second)],
            A4 => vec![T('v', first), S('α', second), T('u', second + 1)],
            A5 => vec![T('u', second)],
            B1 => vec![T('t', first + 1), T('b', second)],
            B2 => vec![T('t', first + 1)],
            T1 => split(0),
            T2 => vec![S('α', first), T('u', first + 1)],
            T3 => Vec::new(),
        }
    }

    /// Whether the summands that it takes are neighbours.
    pub fn is_contiguous(&self) -> bool {
        let indices = || self.part.iter().chain(&self.other);
        indices()
            .max()
            .zip(indices().min())
            .is_none_or(|(last, first)| (last - first) as usize + 1 == indices().count())
    }

    /// The places that must be in sight for the match to be seen, the most telling first.
    pub fn parts_in_view(&self, node: &Term) -> Vec<u32> {
        let holder =
            self.rule.split_child().and_then(|child| node.places(self.at).nth(child)).unwrap_or((self.at, node));
        let chosen =
            self.part.first().and_then(|&index| holder.1.places(holder.0).nth(index as usize)).map(|(at, _)| at);
        let named = self.bindings(node).into_iter().map(|(Binding::Term(_, at) | Binding::Scalar(_, at))| at);
        let few = holder.1.children().len() <= 16;
        chosen
            .into_iter()
            .chain(named.filter(|_| few || self.rule.factorises()))
            .chain([self.at + 1].into_iter().filter(|_| few))
            .collect()
    }

    /// Where the result stands in `after`. `None` in λalg, whose canonical form may move it.
    pub fn results(&self, before: &Term, after: &Term, system: System) -> Option<Vec<u32>> {
        if system.calculus == Calculus::Alg {
            return None;
        }
        let path = before.locate(self.at);
        let Some(sum) = path.ancestors.last().filter(|parent| parent.term.is_sum()) else {
            return Some(self.extent(path.subterm).into_iter().take(1).collect());
        };
        let grown = after.at(sum.at);
        let added = grown.children().len() + 1 - sum.term.children().len();
        Some(grown.places(sum.at).skip(sum.index).take(added).map(|(at, _)| at).collect())
    }
}
