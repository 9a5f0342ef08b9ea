//! The order on exact weights. Unit types that are equal without their summands of weight 0 are of
//! one *class*, and ≼ keeps the total weight of each class.

use foldhash::HashMap;

use super::order::{Obstacle, Order, twins};
use super::relatives::Relatives;
use super::shares::Share;
use crate::calculus::{OrderedMap, OrderedSet, Scalar, Type, Unit, UnitKind, Weight, deep};

/// Unit types without their summands of weight 0. Equal ones are one value, so that comparing deep
/// types level by level never walks them again.
#[derive(Default)]
pub(super) struct Erasures {
    /// By address: the unit type, kept so that the address stays its own, and its erasure.
    known: HashMap<usize, (Unit, Unit)>,
    distinct: OrderedSet<Unit>,
}

/// `minuend − subtrahend`
pub(super) fn difference(minuend: &Weight, subtrahend: &Weight) -> Weight {
    Weight::total([minuend, &subtrahend.times(&Weight::exactly(Scalar::whole(-1)))])
}

/// The partners of a summand are both of its class and among its relatives, so either list will do.
fn fewer<'a>(class: Option<&'a Vec<usize>>, relatives: &dyn Fn() -> &'a [usize]) -> &'a [usize] {
    let class: &[usize] = class.map_or(&[], Vec::as_slice);
    if class.len() > 1 { std::cmp::min_by_key(class, relatives(), |list| list.len()) } else { class }
}

/// The domains of arrows, and the bodies of arrows or ∀s.
fn parts(units: &[Unit]) -> (Vec<Unit>, Vec<&Type>) {
    let (mut domains, mut bodies): (Vec<Unit>, Vec<&Type>) = (Vec::new(), Vec::new());
    for unit in units {
        match unit.kind() {
            UnitKind::Arrow(domain, body) => {
                domains.push(domain.clone());
                bodies.push(body);
            }
            UnitKind::Forall(_, body) => bodies.push(body),
            UnitKind::Bound(_) | UnitKind::Free(_) => {}
        }
    }
    (domains, bodies)
}

impl Order {
    /// The unit type without its summands of weight 0, at any depth. It names the class.
    fn erase_unit(&mut self, unit: &Unit) -> Unit {
        if let Some((_, known)) = self.erasures.known.get(&unit.address()) {
            return known.clone();
        }
        let erased = deep(|| match unit.kind() {
            UnitKind::Arrow(domain, body) => Unit::arrow(self.erase_unit(domain), self.erase(body)),
            UnitKind::Forall(name, body) => Unit::forall(name.0.clone(), self.erase(body)),
            UnitKind::Bound(_) | UnitKind::Free(_) => unit.clone(),
        });
        let index = self.erasures.distinct.insert_full(erased).0;
        let erased = self.erasures.distinct[index].clone();
        self.erasures.known.insert(unit.address(), (unit.clone(), erased.clone()));
        erased
    }

    fn erase(&mut self, ty: &Type) -> Type {
        let added = ty.map_units(|unit| self.erase_unit(unit));
        Type::new(added.summands().iter().filter(|(_, weight)| !weight.is_zero()).cloned())
    }

    /// The indices of the summands, by class.
    pub(super) fn classes(&mut self, ty: &Type) -> OrderedMap<Unit, Vec<usize>> {
        let mut classes: OrderedMap<Unit, Vec<usize>> = OrderedMap::default();
        for (index, (unit, _)) in ty.summands().iter().enumerate() {
            classes.entry(self.erase_unit(unit)).or_default().push(index);
        }
        classes
    }

    fn compare_totals(&mut self, left: &Type, right: &Type) -> Result<(), Obstacle> {
        let erased = [left, right].map(|ty| self.erase(ty));
        if erased.iter().any(|ty| ty.summary().is_too_large()) {
            return Err(Obstacle::TooLarge);
        }
        let mut totals: OrderedMap<&Unit, [Weight; 2]> = OrderedMap::default();
        for (side, ty) in erased.iter().enumerate() {
            ty.summands().iter().for_each(|(class, total)| totals.entry(class).or_default()[side] = total.clone());
        }
        let unequal = totals.into_iter().find(|(_, [ours, theirs])| ours != theirs);
        unequal.map_or(Ok(()), |(class, totals)| Err(Obstacle::Unequal(class.clone(), totals)))
    }

    /// Each summand on the left gives its weight to one above it, if there is one. Each on the right then
    /// takes what it still lacks from one below it. Since the totals agree, what that leaves cancels.
    pub(super) fn share_exactly(&mut self, left: &Type, right: &Type) -> Result<Vec<Share>, Obstacle> {
        self.compare_totals(left, right)?;
        let (ours, theirs, twins) = (left.summands(), right.summands(), twins(left, right));
        let [sources, targets] = [left, right].map(|ty| self.classes(ty));
        let relatives = Relatives::new(left, right, self.rules);
        let mut inflow: Vec<Vec<Share>> = theirs.iter().map(|_| Vec::new()).collect();
        for (from, (unit, weight)) in ours.iter().enumerate() {
            let above = || {
                let kin: &[usize] = fewer(targets.get(&self.erase_unit(unit)), &|| relatives.above(from));
                kin.iter().copied().take_while(|_| !weight.is_zero()).find(|&to| self.units(unit, &theirs[to].0))
            };
            if let Some(to) = twins[from].or_else(above) {
                inflow[to].push(Share { from, to, weight: weight.clone() });
            }
        }
        let mut shares: Vec<Share> = Vec::new();
        for (to, ((unit, wanted), mut inflow)) in theirs.iter().zip(inflow).enumerate() {
            if inflow.is_empty() {
                let kin: &[usize] = fewer(sources.get(&self.erase_unit(unit)), &|| relatives.below(to));
                let below: Option<usize> = kin.iter().copied().find(|&from| self.units(&ours[from].0, unit));
                let from: usize = below.ok_or_else(|| Obstacle::Unannounced(unit.clone()))?;
                inflow.push(Share { from, to, weight: Weight::default() });
            }
            let lacking = difference(wanted, &Weight::total(inflow.iter().map(|share| &share.weight)));
            inflow[0].weight.add(&lacking);
            shares.append(&mut inflow);
        }
        Ok(shares)
    }

    /// A unit type that is above all the `units`, or else below them all. They are of one class.
    pub(super) fn bound(&mut self, units: &[Unit], above: bool) -> Unit {
        if units.iter().all(|unit| *unit == units[0]) {
            return units[0].clone();
        }
        let (domains, bodies) = parts(units);
        deep(|| {
            // The first body, with every summand of the others as one that may be present.
            let others: Vec<Type> = bodies[1..].iter().map(|body| body.times(&Weight::ZERO, self.rules)).collect();
            let below = Type::sum(bodies[..1].iter().copied().chain(&others));
            let body = if above { self.gathered(&below) } else { below };
            match units[0].kind() {
                UnitKind::Forall(name, _) => Unit::forall(name.0.clone(), body),
                _ => Unit::arrow(self.bound(&domains, !above), body),
            }
        })
    }

    /// The type with one summand for each class that weighs anything, above all the summands of that class.
    fn gathered(&mut self, ty: &Type) -> Type {
        let mut summands: Vec<(Unit, Weight)> = Vec::new();
        for members in self.classes(ty).into_values() {
            let (units, weights): (Vec<Unit>, Vec<Weight>) =
                members.iter().map(|&at| ty.summands()[at].clone()).unzip();
            let total = Weight::total(&weights);
            summands.extend((!total.is_zero()).then(|| (self.bound(&units, true), total)));
        }
        Type::new(summands)
    }
}
