//! Types with parameters: their instances, and which types are one.

use super::scope::Definition;
use crate::calculus::limits::MAX_SIZE;
use crate::calculus::{Type, Unit, UnitKind, deep};

/// A larger type is not matched, or printing would take time that grows with the square of its size.
const LARGEST_FOLDED: u32 = 2_000;

impl Definition<Type> {
    /// For each parameter, the fewest ∀s of the body that stand around a use of it.
    pub fn depths(&self) -> Vec<u32> {
        let mut depths: Vec<Option<u32>> = vec![None; self.parameters.len()];
        self.map_parameters(&mut |parameter, depth| {
            depths[parameter] = Some(depths[parameter].map_or(depth, |least| least.min(depth)));
            Unit::new(UnitKind::Bound(0))
        });
        depths.into_iter().map(Option::unwrap_or_default).collect()
    }

    /// The body with one argument for each parameter, and how many of its nodes are new. An argument stands at its
    /// parameter's depth already, so that nested instances need not copy it. `None` past the limit on size.
    pub fn instance(&self, arguments: &[Unit], depths: &[u32]) -> Option<(Type, u32)> {
        let (mut size, mut built): (u32, u32) = (0, self.body.summary().weight);
        let instance: Type = self.map_parameters(&mut |parameter, depth| {
            let (argument, by): (&Unit, u32) = (&arguments[parameter], depth - depths[parameter]);
            size = size.saturating_add(argument.summary().weight);
            if size > MAX_SIZE || by == 0 || argument.summary().loose == 0 {
                return argument.clone();
            }
            built += argument.summary().weight;
            argument.shift(by)
        });
        (size <= MAX_SIZE).then_some((instance, built))
    }

    /// `map` gets the rank of a parameter, and the number of ∀s around this use of it.
    fn map_parameters(&self, map: &mut dyn FnMut(usize, u32) -> Unit) -> Type {
        let last: usize = self.parameters.len() - 1;
        self.body.map_units(|unit| unit.map_loose(0, &mut |index, depth| map(last - index as usize, depth)))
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
        // An instance has all that its pattern has.
        _ if pattern.summary().depth > unit.summary().depth || pattern.summary().free & !unit.summary().free != 0 => {
            false
        }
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
