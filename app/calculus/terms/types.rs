//! Types, as multisets of unit types. Equality is ≡, up to renaming.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use dashu_base::BitTest;
use dashu_int::UBig;

use crate::calculus::limits::{MAX_DEPTH, MAX_SIZE};
use crate::calculus::scalars::scalar::weight_of_bits;
use crate::calculus::{Name, OrderedMap, Rules, SHALLOW, deep, fixed_hash, mix, same_multiset};

pub type Count = UBig;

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
        self.weight > MAX_SIZE || self.depth > 2 * MAX_DEPTH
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

/// Distinct unit types with their counts, in the order they first appeared.
///
/// A count of 0 is kept: under the repaired rules it means "may be present". The paper's rules
/// never make one.
#[derive(Clone, Debug)]
pub struct Type(Arc<(Summary, Vec<(Unit, Count)>)>);

impl Type {
    pub fn new(summands: impl IntoIterator<Item = (Unit, Count)>) -> Type {
        let mut summands: Vec<(Unit, Count)> = summands.into_iter().collect();
        if summands.len() > 1 {
            let mut merged: OrderedMap<Unit, Count> = OrderedMap::default();
            for (unit, count) in summands {
                *merged.entry(unit).or_default() += count;
            }
            summands = merged.into_iter().collect();
        }
        let mut summary = Summary::default();
        for (unit, count) in &summands {
            summary = summary.above(unit.summary());
            summary.hash = summary.hash.wrapping_add(summand_hash(unit, count));
            summary.weight = summary.weight.saturating_add(weight_of_bits(count.bit_len()));
        }
        Type(Arc::new((summary, summands)))
    }

    pub fn zero() -> Type {
        Type::new([])
    }

    pub fn sum<'a>(parts: impl IntoIterator<Item = &'a Type>) -> Type {
        // Neighbours in a wide sum mostly have one type, and those are added up without hashing.
        let mut runs: Vec<(Unit, Count)> = Vec::new();
        for (unit, count) in parts.into_iter().flat_map(Type::summands) {
            match runs.last_mut() {
                Some((last, total)) if last == unit => *total += count,
                _ => runs.push((unit.clone(), count.clone())),
            }
        }
        Type::new(runs)
    }

    /// `count` copies of one unit type.
    pub fn copies(unit: &Unit, count: &Count, rules: Rules) -> Type {
        Type::from(unit.clone()).times(count, rules)
    }

    pub fn times(&self, factor: &Count, rules: Rules) -> Type {
        if factor.is_one() {
            self.clone()
        } else if factor.is_zero() && !rules.keeps_zero() {
            Type::zero()
        } else {
            Type::new(self.summands().iter().map(|(unit, count)| (unit.clone(), count * factor)))
        }
    }

    pub fn summands(&self) -> &[(Unit, Count)] {
        &self.0.1
    }

    pub fn summary(&self) -> &Summary {
        &self.0.0
    }

    pub fn as_unit(&self) -> Option<&Unit> {
        match self.summands() {
            [(unit, count)] if count.is_one() => Some(unit),
            _ => None,
        }
    }

    /// The copies that this type has and `other` lacks.
    pub fn minus(&self, other: &Type) -> Type {
        let theirs: OrderedMap<&Unit, &Count> = other.summands().iter().map(|(unit, count)| (unit, count)).collect();
        Type::new(self.summands().iter().filter_map(|(unit, count)| {
            let shared = theirs.get(unit).copied().cloned().unwrap_or_default();
            (*count > shared).then(|| (unit.clone(), count - shared))
        }))
    }
}

fn summand_hash(unit: &Unit, count: &Count) -> u64 {
    mix(unit.summary().hash, u64::try_from(count).unwrap_or_else(|_| fixed_hash(count)))
}

impl From<Unit> for Type {
    fn from(unit: Unit) -> Type {
        Type::new([(unit, Count::ONE)])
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
