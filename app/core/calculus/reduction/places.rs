//! Where the parts of a redex, and its result, stand in the term.

use super::pattern::{Coefficient, Pattern};
use crate::calculus::{Redex, System, Term};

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
        let mut found: Vec<Binding> = Vec::new();
        self.bind(self.rule.left(), node, self.at, &mut found);
        found
    }

    fn bind(&self, pattern: &Pattern, term: &Term, at: u32, found: &mut Vec<Binding>) {
        match pattern {
            Pattern::Any(letter) => return found.push(Binding::Term(letter.symbol(), at)),
            Pattern::Scale(Coefficient::Any(letter), _) => found.push(Binding::Scalar(letter.symbol(), at)),
            Pattern::Sum(operands) if self.rule.factorises() => {
                let summands: Vec<(u32, &Term)> = term.places(at).collect();
                for (operand, indices) in operands.iter().zip([&self.part, &self.other]) {
                    let chosen = indices.iter().filter_map(|&index| summands.get(index as usize));
                    chosen.for_each(|&(at, summand)| self.bind(operand, summand, at, found));
                }
                return;
            }
            Pattern::Sum(operands) => {
                for ((at, summand), chosen) in
                    term.places(at).zip(self.taken(term.children().len()).unwrap_or_default())
                {
                    self.bind(operands[usize::from(chosen != self.is_chosen_first())], summand, at, found);
                }
                return;
            }
            _ => {}
        }
        for (pattern, (at, child)) in pattern.children().iter().zip(term.places(at)) {
            self.bind(pattern, child, at, found);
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
        if system.calculus.is_canonical() {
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
