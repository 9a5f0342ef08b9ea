//! Types with parameters: their instances, and which types are one.

use super::scope::Definition;
use crate::calculus::limits::MAX_SIZE;
use crate::calculus::{Type, Unit, UnitKind, deep};

/// A larger type is not matched, or printing would take time that grows with the square of its size.
const LARGEST_FOLDED: u32 = 2_000;

impl Definition<Type> {
    /// The body, with one argument for each parameter. `None` when their copies outgrow the limit on size.
    pub fn instance(&self, arguments: &[Unit]) -> Option<Type> {
        let mut size: u32 = 0;
        let instance = self.body.map_units(|unit| {
            unit.map_loose(0, &mut |index, depth| {
                let argument = &arguments[arguments.len() - 1 - index as usize];
                size = size.saturating_add(argument.summary().weight);
                argument.shift(if size > MAX_SIZE { 0 } else { depth })
            })
        });
        (size <= MAX_SIZE).then_some(instance)
    }

    /// The arguments of which `unit` is the instance, if writing it so is any shorter.
    pub fn arguments_for(&self, unit: &Unit) -> Option<Vec<Unit>> {
        let body = self.body.as_unit().filter(|body| body.summary().weight as usize > 1 + self.parameters.len())?;
        matching(body, self.parameters.len(), unit)?.into_iter().collect()
    }
}

/// What the variables of `binders` binders around `pattern` must be for it to equal `unit`, the outermost first.
pub fn matching(pattern: &Unit, binders: usize, unit: &Unit) -> Option<Vec<Option<Unit>>> {
    let mut found: Vec<Option<Unit>> = vec![None; binders];
    let fits = unit.summary().weight <= LARGEST_FOLDED && match_unit(pattern, unit, 0, &mut found);
    fits.then(|| found.into_iter().rev().collect())
}

/// `depth` counts the ∀s passed, and `found` holds the arguments by the index of their parameter.
fn match_unit(pattern: &Unit, unit: &Unit, depth: u32, found: &mut [Option<Unit>]) -> bool {
    deep(|| match (pattern.kind(), unit.kind()) {
        _ if pattern.summary().loose <= depth => pattern == unit,
        (UnitKind::Bound(index), other) if (index - depth) as usize >= found.len() => {
            *other == UnitKind::Bound(index - found.len() as u32)
        }
        (UnitKind::Bound(index), _) => outside(unit, depth)
            .is_some_and(|argument| *found[(index - depth) as usize].get_or_insert(argument.clone()) == argument),
        (UnitKind::Arrow(a, t), UnitKind::Arrow(b, r)) => {
            match_unit(a, b, depth, found) && match_type(t, r, depth, found)
        }
        (UnitKind::Forall(_, t), UnitKind::Forall(_, r)) => match_type(t, r, depth + 1, found),
        _ => false,
    })
}

fn match_type(pattern: &Type, ty: &Type, depth: u32, found: &mut [Option<Unit>]) -> bool {
    let (patterns, summands) = (pattern.summands(), ty.summands());
    patterns.len() == summands.len()
        && patterns.iter().zip(summands).all(|((a, m), (b, n))| m == n && match_unit(a, b, depth, found))
}

/// The same type, seen from outside `binders` ∀s, unless it uses one of them.
fn outside(unit: &Unit, binders: u32) -> Option<Unit> {
    let mut captured = false;
    let moved = unit.map_loose(0, &mut |index, depth| {
        captured |= index < binders;
        Unit::new(UnitKind::Bound(index.saturating_sub(binders) + depth))
    });
    (!captured).then_some(moved)
}
