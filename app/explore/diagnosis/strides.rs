//! A short search for the steps that were written as one.

use super::WORK;
use crate::calculus::{Extent, OrderedMap, Rule, System, Term};
use crate::search::Strategy;

/// How many terms the search meets, and how far a strategy is then followed.
const MET: usize = 400;
const FOLLOWED: usize = 300;

/// The rules of steps from `before` to `after`: the fewest if they are few, or else a strategy's.
pub(super) fn between(before: &Term, after: &Term, system: System) -> Option<Vec<Rule>> {
    let followed = |strategy: Strategy| follow(before, after, system, strategy);
    nearby(before, after, system).or_else(|| [Strategy::Outermost, Strategy::Innermost].into_iter().find_map(followed))
}

fn nearby(before: &Term, after: &Term, system: System) -> Option<Vec<Rule>> {
    let mut met: OrderedMap<Term, Vec<Rule>> = OrderedMap::from_iter([(before.clone(), Vec::new())]);
    let mut room: u32 = WORK;
    for next in 0..MET {
        let (term, rules) = met.get_index(next).map(|(term, rules)| (term.clone(), rules.clone()))?;
        for redex in system.redexes(&term, Extent::Short).take(MET.saturating_sub(met.len())) {
            let result = redex.apply(&term, system, room).ok()?;
            let way: Vec<Rule> = [rules.as_slice(), &[redex.rule]].concat();
            if result == *after {
                return Some(way);
            }
            room = room.saturating_sub(result.weight());
            met.entry(result).or_insert(way);
        }
    }
    None
}

fn follow(before: &Term, after: &Term, system: System, strategy: Strategy) -> Option<Vec<Rule>> {
    let (mut term, mut rules, mut room): (Term, Vec<Rule>, u32) = (before.clone(), Vec::new(), WORK);
    while term != *after {
        let redex = strategy.first(&term, system).filter(|_| rules.len() < FOLLOWED)?;
        term = redex.apply(&term, system, room).ok()?;
        room = room.saturating_sub(term.weight());
        rules.push(redex.rule);
    }
    Some(rules)
}
