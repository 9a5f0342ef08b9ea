//! Where two terms differ, modulo renaming and AC.

use foldhash::HashMap;

use crate::calculus::{Kind, Term};

/// The places in each term of the smallest parts that the other lacks.
pub fn difference(left: &Term, right: &Term) -> [Vec<u32>; 2] {
    let mut places: [Vec<u32>; 2] = Default::default();
    let mut pending: Vec<[(u32, &Term); 2]> = vec![[(0, left), (0, right)]];
    while let Some([(left_at, left), (right_at, right)]) = pending.pop() {
        if left == right {
            continue;
        }
        if left.is_sum() || right.is_sum() {
            let (ours, theirs) = (unmatched(left, left_at, right), unmatched(right, right_at, left));
            if let ([ours], [theirs]) = (ours.as_slice(), theirs.as_slice()) {
                pending.push([*ours, *theirs]);
            } else {
                places[0].extend(ours.iter().map(|(at, _)| at));
                places[1].extend(theirs.iter().map(|(at, _)| at));
            }
        } else if same_head(left, right) {
            pending.extend(left.places(left_at).zip(right.places(right_at)).map(<[(u32, &Term); 2]>::from));
        } else {
            places[0].push(left_at);
            places[1].push(right_at);
        }
    }
    places
}

/// Whether two nodes are equal but for their children.
pub fn same_head(left: &Term, right: &Term) -> bool {
    match (left.kind(), right.kind()) {
        (Kind::Scale(alpha, _), Kind::Scale(beta, _)) => alpha == beta,
        _ if left.children().is_empty() => left == right,
        (a, b) => std::mem::discriminant(a) == std::mem::discriminant(b) && left.annotation() == right.annotation(),
    }
}

/// The summands of `term` with their places; a term that is not a sum is its own summand.
pub fn placed_summands(term: &Term, at: u32) -> Vec<(u32, &Term)> {
    if term.is_sum() { term.places(at).collect() } else { vec![(at, term)] }
}

fn unmatched<'a>(term: &'a Term, at: u32, other: &Term) -> Vec<(u32, &'a Term)> {
    let mut spare: HashMap<Term, usize> = HashMap::default();
    other.summands().iter().for_each(|summand| *spare.entry(summand.clone()).or_default() += 1);
    let mut summands = placed_summands(term, at);
    summands.retain(|(_, summand)| spare.get_mut(*summand).filter(|left| **left > 0).map(|left| *left -= 1).is_none());
    summands
}
