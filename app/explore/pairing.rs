//! Which term of a changed text is which term of the old one.

use foldhash::HashMap;

use super::history::ROOT;
use super::workspace::Exploration;
use crate::calculus::{Sorting, Term, Unit};

/// A term with the types of its free variables.
type Key = (Term, Vec<Unit>);

fn key(exploration: &Exploration) -> Key {
    let term = exploration.history.term(ROOT);
    let mut assumed = exploration.scope.context.used_by(&term);
    assumed.arrange_by_key(|(name, _)| name.as_str());
    let types: Vec<Unit> = assumed.into_iter().map(|(_, unit)| unit.clone()).collect();
    (term, types)
}

/// Pairs of an old index and a new one. Equal terms are told apart by their assumptions, and then by their order.
pub fn pairs(old: &[Exploration], new: &[Exploration]) -> Vec<(usize, usize)> {
    let mut left: [Vec<(usize, Key)>; 2] = [old, new].map(|side| side.iter().map(key).enumerate().collect());
    let mut pairs: Vec<(usize, usize)> = Vec::new();
    // Where terms were added, the stretches around the change say which of several copies is the new one.
    for _ in (0..2).filter(|_| new.len() > old.len()) {
        let same = left[0].iter().zip(&left[1]).take_while(|(a, b)| a.1 == b.1).count();
        let [olds, news] = &mut left;
        pairs.extend(olds.drain(..same).zip(news.drain(..same)).map(|(a, b)| (a.0, b.0)));
        left.iter_mut().for_each(|side| side.reverse());
    }
    // Then a term whose assumptions have changed keeps its steps too.
    for with_types in [true, false] {
        let mut groups: HashMap<(&Term, &[Unit]), [Vec<usize>; 2]> = HashMap::default();
        for (side, items) in left.iter().enumerate() {
            for (index, (term, types)) in items {
                groups.entry((term, if with_types { types } else { &[] })).or_default()[side].push(*index);
            }
        }
        let mut taken: [Vec<bool>; 2] = [vec![false; old.len()], vec![false; new.len()]];
        for [mut olds, news] in groups.into_values() {
            // Where copies were removed, those with work stay.
            olds.arrange_by_key(|&index| !old[index].has_work());
            olds.truncate(news.len());
            olds.sort_unstable();
            for (from, to) in olds.into_iter().zip(news) {
                (taken[0][from], taken[1][to]) = (true, true);
                pairs.push((from, to));
            }
        }
        left.iter_mut().zip(&taken).for_each(|(side, taken)| side.retain(|(index, _)| !taken[*index]));
    }
    pairs
}
