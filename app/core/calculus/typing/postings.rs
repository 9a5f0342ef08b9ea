//! Finds the few items of a wide sum that could be another's partner, by the features that they have.

use foldhash::HashMap;

/// A longer union of lists is not built, and all the items stand in for it.
const LONGEST_UNION: usize = 256;

/// The items that have each feature, in order. Features are hashes: a collision only adds a candidate.
#[derive(Default)]
pub struct Postings(HashMap<u64, Vec<usize>>);

/// Some features, of which any partner has at least one.
#[derive(Default)]
pub struct Cover {
    features: Vec<u64>,
    /// How many items have them.
    pub cost: usize,
}

impl Cover {
    pub fn or(mut self, other: Cover) -> Cover {
        self.features.extend(other.features);
        Cover { cost: self.cost + other.cost, ..self }
    }
}

/// For each item on one side, those on the other that may be its partner, in order.
pub struct Candidates {
    /// The first has every item.
    lists: Vec<Vec<usize>>,
    chosen: Vec<usize>,
}

impl Postings {
    /// Items are posted in order.
    pub fn post(&mut self, feature: u64, item: usize) {
        let items: &mut Vec<usize> = self.0.entry(feature).or_default();
        items.extend((items.last() != Some(&item)).then_some(item));
    }

    pub fn cover(&self, feature: u64) -> Cover {
        self.0.get(&feature).map_or_else(Cover::default, |items| Cover { features: vec![feature], cost: items.len() })
    }

    /// What each cover leaves of so many `items`. With no cover, they are all left.
    pub fn candidates(&self, covers: Vec<Option<Cover>>, items: usize) -> Candidates {
        let (mut found, mut known): (Candidates, HashMap<Vec<u64>, usize>) =
            (Candidates::all(items), HashMap::default());
        for cover in covers {
            let cover: Option<Cover> = cover.filter(|cover| cover.features.len() == 1 || cover.cost <= LONGEST_UNION);
            let list: usize = cover.map_or(0, |cover| {
                *known.entry(cover.features).or_insert_with_key(|features| {
                    let mut list: Vec<usize> = features.iter().flat_map(|feature| &self.0[feature]).copied().collect();
                    list.sort_unstable();
                    list.dedup();
                    found.lists.push(list);
                    found.lists.len() - 1
                })
            });
            found.chosen.push(list);
        }
        found
    }
}

impl Candidates {
    pub fn all(items: usize) -> Candidates {
        Candidates { lists: vec![(0..items).collect()], chosen: Vec::new() }
    }

    pub fn of(&self, item: usize) -> &[usize] {
        &self.lists[self.chosen.get(item).copied().unwrap_or(0)]
    }

    /// How many pairs the covers have left.
    pub fn pairs(&self) -> usize {
        self.chosen.iter().map(|&list| self.lists[list].len()).sum()
    }

    /// The same pairs, seen from the other side.
    pub fn reversed(&self) -> Candidates {
        let (others, mut back): (usize, Candidates) = (self.lists[0].len(), Candidates::all(self.chosen.len()));
        back.lists.resize(1 + others, Vec::new());
        back.chosen.extend(1..=others);
        for item in 0..self.chosen.len() {
            self.of(item).iter().for_each(|other| back.lists[1 + other].push(item));
        }
        back
    }
}
