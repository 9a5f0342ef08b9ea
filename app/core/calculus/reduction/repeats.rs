//! Passes over a redex that only repeats the result of one around it, as each does in `id (id (id a))`.
//! Building every such result, to find that it is not new, would take the square of the depth.

use crate::calculus::limits::MAX_SIZE;
use crate::calculus::matching::Redexes;
use crate::calculus::{Extent, Redex, System, Term};

impl System {
    /// Like `redexes`, with the first of each pair of a rule and a result, and some of the later ones.
    pub fn redexes_less_repeats(self, term: &Term, extent: Extent) -> Redexes {
        // The latest redex of each rule, with its node.
        let (whole, mut latest): (Term, Vec<(Redex, Term)>) = (term.clone(), Vec::new());
        // The canonical form of λalg would not tell two results apart either, and takes a pass over the term.
        let step = move |redex: &Redex, at: u32, node: &Term| {
            Redex { at, ..redex.clone() }.apply(node, System::ca(self.rules), MAX_SIZE).ok()
        };
        Box::new(self.redexes(term, extent).filter(move |redex| {
            let before = latest.iter().position(|(other, _)| other.rule == redex.rule).map(|i| latest.swap_remove(i));
            let Some((outer, node)) =
                before.filter(|(outer, node)| (outer.at + 1..outer.at + node.size()).contains(&redex.at))
            else {
                latest.push((redex.clone(), whole.at(redex.at).clone()));
                return true;
            };
            latest.push((redex.clone(), node.at(redex.at - outer.at).clone()));
            step(&outer, 0, &node).is_none_or(|known| Some(known) != step(redex, redex.at - outer.at, &node))
        }))
    }
}
