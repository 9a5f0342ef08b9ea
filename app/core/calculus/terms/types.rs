//! Types, as multisets of unit types. Equality is ≡, up to renaming.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use hashbrown::HashTable;

use crate::calculus::limits::MAX_SIZE;
use crate::calculus::{Name, OrderedMap, Rules, SHALLOW, Weight, Weights, deep, mix, same_multiset};

/// How many summands are compared in pairs.
const FEW: usize = 8;

/// What a type caches about itself.
#[derive(Clone, Copy, Debug, Default)]
pub struct Summary {
    pub hash: u64,
    pub weight: u32,
    pub depth: u32,
    /// One more than the highest index that points outside the type.
    pub loose: u32,
    /// The bits of the free names.
    pub free: u32,
}

impl Summary {
    fn above(self, part: &Summary) -> Summary {
        Summary {
            hash: self.hash,
            weight: self.weight.saturating_add(part.weight),
            depth: self.depth.max(part.depth + 1),
            loose: self.loose.max(part.loose),
            free: self.free | part.free,
        }
    }

    pub fn is_too_large(&self) -> bool {
        self.weight > MAX_SIZE
    }
}

#[derive(Debug, PartialEq)]
pub enum UnitKind {
    /// A de Bruijn index among the type binders.
    Bound(u32),
    Free(Name),
    Arrow(Unit, Type),
    Forall(Hint, Type),
}

/// A binder's name, kept for printing and ignored by equality.
#[derive(Clone, Debug)]
pub struct Hint(pub Name);

impl PartialEq for Hint {
    fn eq(&self, _: &Hint) -> bool {
        true
    }
}

#[derive(Debug)]
struct UnitNode {
    kind: UnitKind,
    summary: Summary,
}

impl Drop for UnitNode {
    fn drop(&mut self) {
        if self.summary.depth > SHALLOW {
            deep(|| self.kind = UnitKind::Bound(0));
        }
    }
}

#[derive(Clone, Debug)]
pub struct Unit(Arc<UnitNode>);

impl Unit {
    pub fn new(kind: UnitKind) -> Unit {
        let node = |hash: u64| Summary { hash, weight: 1, ..Summary::default() };
        let summary = match &kind {
            UnitKind::Bound(index) => Summary { loose: index + 1, ..node(mix(1, (*index).into())) },
            UnitKind::Free(name) => {
                Summary { free: name.bit(), weight: 1 + name.weight(), ..node(mix(2, name.digest())) }
            }
            UnitKind::Arrow(domain, codomain) => node(mix(mix(3, domain.summary().hash), codomain.summary().hash))
                .above(domain.summary())
                .above(codomain.summary()),
            UnitKind::Forall(_, body) => {
                let summary = node(mix(4, body.summary().hash)).above(body.summary());
                Summary { loose: summary.loose.saturating_sub(1), ..summary }
            }
        };
        Unit(Arc::new(UnitNode { kind, summary }))
    }

    pub fn free(name: Name) -> Unit {
        Unit::new(UnitKind::Free(name))
    }

    pub fn arrow(domain: Unit, codomain: Type) -> Unit {
        Unit::new(UnitKind::Arrow(domain, codomain))
    }

    pub fn forall(name: Name, body: Type) -> Unit {
        Unit::new(UnitKind::Forall(Hint(name), body))
    }

    pub fn kind(&self) -> &UnitKind {
        &self.0.kind
    }

    pub fn summary(&self) -> &Summary {
        &self.0.summary
    }

    /// The same for all clones of one value, for as long as one is kept.
    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }
}

impl PartialEq for Unit {
    fn eq(&self, other: &Unit) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.summary().hash == other.summary().hash && deep(|| self.kind() == other.kind()))
    }
}

impl Eq for Unit {}

impl Hash for Unit {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.summary().hash);
    }
}

/// Distinct unit types with their weights, in the order they first appeared.
///
/// A weight of 0 is kept: it means "may be present". The paper's rules never make one.
#[derive(Clone, Debug)]
pub struct Type(Arc<TypeNode>);

#[derive(Debug)]
struct TypeNode {
    summary: Summary,
    summands: Vec<(Unit, Weight)>,
    /// Whether 1 + 1 = 1. A substitution may make two summands equal, and it knows no rules.
    truth_valued: bool,
}

impl Type {
    /// Adds up the weights of equal summands as numbers. `under` makes truth values of them.
    pub fn new(summands: impl IntoIterator<Item = (Unit, Weight)>) -> Type {
        Type::merged(summands.into_iter().collect(), false)
    }

    fn merged(mut summands: Vec<(Unit, Weight)>, truth_valued: bool) -> Type {
        // A few summands are mostly distinct, which their hashes show without a table.
        let is_new = |index: usize| summands[..index].iter().all(|(unit, _)| *unit != summands[index].0);
        if summands.len() > FEW || !(1..summands.len()).all(is_new) {
            // The first `distinct` summands are the result so far, and the table has their indices.
            let (mut table, mut distinct): (HashTable<(u64, usize)>, usize) =
                (HashTable::with_capacity(summands.len()), 0);
            for index in 0..summands.len() {
                let hash: u64 = summands[index].0.summary().hash;
                match table.find(hash, |&(other, at)| other == hash && summands[at].0 == summands[index].0) {
                    Some(&(_, at)) => {
                        let weight: Weight = std::mem::take(&mut summands[index].1);
                        summands[at].1.add(&weight);
                    }
                    None => {
                        table.insert_unique(hash, (hash, distinct), |&(hash, _)| hash);
                        summands.swap(distinct, index);
                        distinct += 1;
                    }
                }
            }
            summands.truncate(distinct);
            summands.shrink_to_fit();
        }
        Type::of_distinct(summands, truth_valued)
    }

    fn of_distinct(mut summands: Vec<(Unit, Weight)>, truth_valued: bool) -> Type {
        if truth_valued {
            summands.iter_mut().for_each(|(_, weight)| *weight = weight.truth());
        }
        let mut summary = Summary::default();
        for (unit, weight) in &summands {
            summary = summary.above(unit.summary());
            summary.hash = summary.hash.wrapping_add(mix(unit.summary().hash, weight.digest()));
            summary.weight = summary.weight.saturating_add(weight.size());
        }
        Type(Arc::new(TypeNode { summary, summands, truth_valued }))
    }

    /// The same sum as `rules` add it up: with truth values, `2.T` is `T`.
    #[inline]
    pub fn under(self, rules: Rules) -> Type {
        // One summand has no other to merge with.
        let stays = rules.weights() != Weights::Truth || self.as_unit().is_some();
        if stays { self } else { Type::of_distinct(self.summands().to_vec(), true) }
    }

    pub fn zero() -> Type {
        Type::new([])
    }

    /// Adds up as `new` does.
    pub fn sum<'a>(parts: impl IntoIterator<Item = &'a Type>) -> Type {
        // Neighbours in a wide sum mostly have one type, and those are added up without hashing.
        let mut runs: Vec<(Unit, Weight)> = Vec::new();
        for (unit, weight) in parts.into_iter().flat_map(Type::summands) {
            match runs.last_mut() {
                Some((last, total)) if last == unit => total.add(weight),
                _ => runs.push((unit.clone(), weight.clone())),
            }
        }
        Type::merged(runs, false)
    }

    /// One unit type with a weight.
    pub fn copies(unit: &Unit, weight: &Weight, rules: Rules) -> Type {
        Type::from(unit.clone()).times(weight, rules)
    }

    pub fn times(&self, factor: &Weight, rules: Rules) -> Type {
        if factor.is_one() {
            self.clone()
        } else if factor.is_zero() && !rules.keeps_zero() {
            Type::zero()
        } else {
            let summands = self.summands().iter().map(|(unit, weight)| (unit.clone(), weight.times(factor)));
            Type::of_distinct(summands.collect(), rules.weights() == Weights::Truth)
        }
    }

    pub fn map_units(&self, mut map: impl FnMut(&Unit) -> Unit) -> Type {
        let summands = self.summands().iter().map(|(unit, weight)| (map(unit), weight.clone()));
        Type::merged(summands.collect(), self.0.truth_valued)
    }

    pub fn summands(&self) -> &[(Unit, Weight)] {
        &self.0.summands
    }

    pub fn summary(&self) -> &Summary {
        &self.0.summary
    }

    pub fn as_unit(&self) -> Option<&Unit> {
        match self.summands() {
            [(unit, weight)] if weight.is_one() => Some(unit),
            _ => None,
        }
    }

    /// What this type has and `other` lacks: the further copies, or where weights are no counts, each
    /// summand that has another weight there.
    pub fn minus(&self, other: &Type, rules: Rules) -> Type {
        let theirs: OrderedMap<&Unit, &Weight> = other.summands().iter().map(|(unit, weight)| (unit, weight)).collect();
        Type::new(self.summands().iter().filter_map(|(unit, weight)| {
            let shared = theirs.get(unit).copied();
            match weight.count().filter(|_| rules.weights() == Weights::Floor) {
                Some(count) => {
                    let shared = shared.and_then(Weight::count).cloned().unwrap_or_default();
                    (*count > shared).then(|| (unit.clone(), (count - shared).into()))
                }
                None => (shared != Some(weight)).then(|| (unit.clone(), weight.clone())),
            }
        }))
    }
}

impl From<Unit> for Type {
    fn from(unit: Unit) -> Type {
        Type::of_distinct(vec![(unit, Weight::ONE)], false)
    }
}

impl PartialEq for Type {
    fn eq(&self, other: &Type) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.summary().hash == other.summary().hash
                && same_multiset(self.summands(), other.summands(), |(unit, _)| unit.summary().hash))
    }
}

impl Eq for Type {}

impl Hash for Type {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.summary().hash);
    }
}
