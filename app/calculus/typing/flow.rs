//! Gives every copy on the left a copy on the right to itself, by maximum flow.
//!
//! Counts are big numbers, which rules out the flow crates. Shortest augmenting paths make the
//! running time independent of them.

use std::collections::{BTreeMap, VecDeque};

use crate::calculus::Count;

/// `count` copies of left item `from` go to right item `to`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pairing {
    pub from: usize,
    pub to: usize,
    pub count: Count,
}

/// Left items that together have more copies than all their possible partners.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shortage {
    pub items: Vec<usize>,
    pub partners: Vec<usize>,
}

/// `likely` names a partner to try first, which spares most calls of `fits` on wide sums.
pub fn pair_up(
    supply: &[Count],
    capacity: &[Count],
    likely: impl Fn(usize) -> Option<usize>,
    mut fits: impl FnMut(usize, usize) -> bool,
) -> Result<Vec<Pairing>, Shortage> {
    let (mut left, mut room) = (supply.to_vec(), capacity.to_vec());
    let mut inflow: Vec<BTreeMap<usize, Count>> = vec![BTreeMap::new(); capacity.len()];
    for (from, left) in left.iter_mut().enumerate() {
        if let Some(to) = likely(from).filter(|&to| !left.is_zero() && !room[to].is_zero()) {
            let count = (&*left).min(&room[to]).clone();
            *left -= &count;
            room[to] -= &count;
            inflow[to].insert(from, count);
        }
    }
    let mut edges: Vec<Option<Vec<usize>>> = vec![None; supply.len()];
    for (source, left) in left.iter_mut().enumerate() {
        while !left.is_zero() {
            let mut partners = |from: usize| {
                edges[from].get_or_insert_with(|| (0..capacity.len()).filter(|&to| fits(from, to)).collect()).clone()
            };
            let path = augmenting_path(source, &mut partners, &room, &inflow)?;
            // Each left item after the first gives up copies of the right item before it.
            let given_up = path.windows(2).map(|pair| &inflow[pair[1].1][&pair[0].0]);
            let count = given_up.fold((&*left).min(&room[path[0].1]), Ord::min).clone();
            *left -= &count;
            room[path[0].1] -= &count;
            for (index, &(from, to)) in path.iter().enumerate() {
                *inflow[to].entry(from).or_default() += &count;
                if let Some(&(_, earlier)) = path.get(index + 1) {
                    *inflow[earlier].entry(from).or_default() -= &count;
                    inflow[earlier].retain(|_, count| !count.is_zero());
                }
            }
        }
    }
    let pairings = inflow.into_iter().enumerate();
    Ok(pairings
        .flat_map(|(to, flows)| flows.into_iter().map(move |(from, count)| Pairing { from, to, count }))
        .collect())
}

/// The forward edges of a shortest path from `source` to a right item with room, last edge first.
fn augmenting_path(
    source: usize,
    partners: &mut impl FnMut(usize) -> Vec<usize>,
    room: &[Count],
    inflow: &[BTreeMap<usize, Count>],
) -> Result<Vec<(usize, usize)>, Shortage> {
    let mut reached_left: BTreeMap<usize, Option<usize>> = BTreeMap::from([(source, None)]);
    let mut reached_right: BTreeMap<usize, usize> = BTreeMap::new();
    let mut queue = VecDeque::from([source]);
    while let Some(from) = queue.pop_front() {
        for to in partners(from) {
            if reached_right.contains_key(&to) {
                continue;
            }
            reached_right.insert(to, from);
            if !room[to].is_zero() {
                let back = |&(from, _): &(usize, usize)| reached_left[&from].map(|to| (reached_right[&to], to));
                return Ok(std::iter::successors(Some((from, to)), back).collect());
            }
            for &holder in inflow[to].keys() {
                reached_left.entry(holder).or_insert_with(|| {
                    queue.push_back(holder);
                    Some(to)
                });
            }
        }
    }
    Err(Shortage { items: reached_left.into_keys().collect(), partners: reached_right.into_keys().collect() })
}
