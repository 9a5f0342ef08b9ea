//! The redexes that take exactly the summands that the user has marked.

use std::collections::BTreeSet;

use crate::calculus::{Redex, Rule, System, Term};

/// `marked` holds indices of summands of the sum at `at`.
pub fn redexes_for(term: &Term, at: u32, marked: &BTreeSet<u32>, system: System) -> Vec<Redex> {
    let path = term.locate(at);
    let (summands, part): (&[Term], Vec<u32>) = (path.subterm.summands(), marked.iter().copied().collect());
    let mut candidates: Vec<Redex> = Vec::new();
    if let Some(parent) = path.ancestors.last() {
        let splits = Rule::all().filter(|rule| rule.split_child() == Some(parent.index));
        candidates.extend(splits.map(|rule| Redex::on(rule, parent.at, part.clone(), Vec::new())));
    }
    let scaled = part.iter().filter(|&&index| summands[index as usize].as_scaled().is_some());
    for &first in scaled.take(16) {
        let other: Vec<u32> = part.iter().copied().filter(|&index| index != first).collect();
        candidates.extend((first == part[0]).then(|| Redex::on(Rule::F1, at, vec![first], other.clone())));
        candidates.push(Redex::on(Rule::F2, at, vec![first], other));
    }
    // The marks may be both copies of u, or one copy whose twin stands among the others.
    let (mut half, mut twins): (Vec<u32>, Vec<u32>) = Default::default();
    let mut unpaired: Vec<u32> = Vec::new();
    for &index in &part {
        match unpaired.iter().position(|&other| summands[other as usize] == summands[index as usize]) {
            Some(found) => {
                half.push(unpaired.remove(found));
                twins.push(index);
            }
            None => unpaired.push(index),
        }
    }
    candidates.extend(unpaired.is_empty().then(|| Redex::on(Rule::F3, at, half, twins)));
    let mut spare: Vec<u32> = (0..summands.len() as u32).filter(|index| !marked.contains(index)).collect();
    let mut twin = |index: &u32| {
        Some(spare.remove(spare.iter().position(|&other| summands[other as usize] == summands[*index as usize])?))
    };
    let copy: Option<Vec<u32>> = part.iter().map(&mut twin).collect();
    candidates.extend(copy.map(|copy| Redex::on(Rule::F3, at, part, copy)));
    candidates.retain(|redex| redex.holds(term, system));
    candidates
}
