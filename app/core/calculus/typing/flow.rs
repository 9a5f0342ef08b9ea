//! Gives every copy on the left a copy on the right to itself, by maximum flow.
//!
//! Counts are big numbers, which rules out the flow crates. Shortest augmenting paths make the
//! running time independent of them.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, VecDeque};

use foldhash::HashMap;

use crate::calculus::{Count, Sorting};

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

/// The edges from left items to right ones, found as they are asked for.
struct Edges<'a, 'b> {
    candidates: &'b dyn Fn(usize) -> &'a [usize],
    fits: &'b mut dyn FnMut(usize, usize) -> bool,
    /// How many candidates of each left item are full or do not fit. One that is full stays so.
    passed: Vec<usize>,
    partners: Vec<Option<Vec<usize>>>,
    /// How many the searches for paths have followed.
    followed: usize,
}

impl Edges<'_, '_> {
    /// The first partner that has room.
    fn free(&mut self, from: usize, room: &[Count]) -> Option<usize> {
        let rest: &[usize] = &(self.candidates)(from)[self.passed[from]..];
        let skipped = rest.iter().take_while(|&&to| room[to].is_zero() || !(self.fits)(from, to)).count();
        self.passed[from] += skipped;
        rest.get(skipped).copied()
    }

    /// All the partners of an item that has no free one.
    fn take_full(&mut self, from: usize, room: &[Count]) -> Vec<usize> {
        self.partners[from].take().unwrap_or_else(|| {
            (self.candidates)(from).iter().copied().filter(|&to| room[to].is_zero() && (self.fits)(from, to)).collect()
        })
    }
}

/// How many edges for each item the searches may follow in the items' own order, and how many in any case.
const PATIENCE: usize = 64;
const LEAST_PATIENCE: usize = 1_000_000;

/// `likely` names a partner to try first. The `candidates` of an item are in order, and include all that fit.
pub fn pair_up<'a>(
    supply: &[Count],
    capacity: &[Count],
    likely: &dyn Fn(usize) -> Option<usize>,
    candidates: &dyn Fn(usize) -> &'a [usize],
    fits: &mut dyn FnMut(usize, usize) -> bool,
) -> Result<Vec<Pairing>, Shortage> {
    let mut sources: Vec<usize> = (0..supply.len()).collect();
    let mut patience: usize = LEAST_PATIENCE.max(PATIENCE * (supply.len() + capacity.len()));
    loop {
        let (passed, partners) = (vec![0; supply.len()], vec![None; supply.len()]);
        let edges = Edges { candidates, fits, passed, partners, followed: 0 };
        if let Some(pairings) = flow([supply, capacity], likely, &sources, edges, patience)? {
            return Ok(pairings);
        }
        // Items keep taking partners that later ones need, so those with the least choice now go first.
        sources.arrange_by_key(|&from| candidates(from).iter().filter(|&&to| fits(from, to)).count());
        patience = usize::MAX;
    }
}

/// Serves the `sources` in turn. `None` once it has followed more edges than it has `patience` for.
fn flow(
    [supply, capacity]: [&[Count]; 2],
    likely: &dyn Fn(usize) -> Option<usize>,
    sources: &[usize],
    mut edges: Edges<'_, '_>,
    patience: usize,
) -> Result<Option<Vec<Pairing>>, Shortage> {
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
    for &source in sources {
        let left: &mut Count = &mut left[source];
        while !left.is_zero() {
            if edges.followed > patience {
                return Ok(None);
            }
            let path = augmenting_path(source, &mut edges, &room, &inflow)?;
            // Each left item after the first gives up copies of the right item before it.
            let given_up = path.windows(2).map(|pair| &inflow[pair[1].1][&pair[0].0]);
            let count = given_up.fold((&*left).min(&room[path[0].1]), Ord::min).clone();
            *left -= &count;
            room[path[0].1] -= &count;
            for (index, &(from, to)) in path.iter().enumerate() {
                *inflow[to].entry(from).or_default() += &count;
                if let Some(&(_, earlier)) = path.get(index + 1) {
                    let kept: Count = inflow[earlier].remove(&from).unwrap_or_default() - &count;
                    inflow[earlier].extend((!kept.is_zero()).then_some((from, kept)));
                }
            }
        }
    }
    let pairings = inflow.into_iter().enumerate();
    let pairings =
        pairings.flat_map(|(to, flows)| flows.into_iter().map(move |(from, count)| Pairing { from, to, count }));
    Ok(Some(pairings.collect()))
}

/// The forward edges of a shortest path from `source` to a right item with room, last edge first.
fn augmenting_path(
    source: usize,
    edges: &mut Edges<'_, '_>,
    room: &[Count],
    inflow: &[BTreeMap<usize, Count>],
) -> Result<Vec<(usize, usize)>, Shortage> {
    if let Some(to) = edges.free(source, room) {
        return Ok(vec![(source, to)]);
    }
    let mut reached_left: HashMap<usize, Option<usize>> = HashMap::from_iter([(source, None)]);
    let mut reached_right: HashMap<usize, usize> = HashMap::default();
    let mut queue = VecDeque::from([source]);
    while let Some(from) = queue.pop_front() {
        let partners: Vec<usize> = edges.take_full(from, room);
        let last: Option<(usize, usize)> = partners.iter().find_map(|&to| {
            let Entry::Vacant(unreached) = reached_right.entry(to) else { return None };
            unreached.insert(from);
            inflow[to].keys().find_map(|&holder| {
                let Entry::Vacant(unreached) = reached_left.entry(holder) else { return None };
                unreached.insert(Some(to));
                queue.push_back(holder);
                Some((holder, edges.free(holder, room)?))
            })
        });
        edges.followed += partners.len();
        edges.partners[from] = Some(partners);
        if last.is_some() {
            let back = |&(from, _): &(usize, usize)| reached_left[&from].map(|to| (reached_right[&to], to));
            return Ok(std::iter::successors(last, back).collect());
        }
    }
    let mut shortage =
        Shortage { items: reached_left.into_keys().collect(), partners: reached_right.into_keys().collect() };
    shortage.items.sort_unstable();
    shortage.partners.sort_unstable();
    Err(shortage)
}
