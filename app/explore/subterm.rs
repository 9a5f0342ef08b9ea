//! Reduces one subterm to its normal form, and leaves the rest of the term as it is.

use super::run::{Ending, Run};
use super::{History, PointId};
use crate::calculus::canonical::canonical;
use crate::calculus::{Budget, Redex, Stop, System};

/// Takes, in `history`, the steps that the outermost strategy takes on the subterm at `at` alone.
pub fn normalise(history: &mut History, from: PointId, at: u32, budget: &Budget) -> (PointId, Ending) {
    let (whole, system): (_, System) = (history.term(from), history.system);
    let path = whole.locate(at);
    let mut own = History::untyped(path.subterm, system);
    let (last, ending) = Run::default().go(&mut own, super::history::ROOT, budget);
    let sum = path.ancestors.last().filter(|parent| parent.term.is_sum());
    let mut here: PointId = from;
    for id in own.path(last) {
        let Some((before, step)) = &own[id].from else { continue };
        let shifted = |indices: &[u32], by: usize| indices.iter().map(|index| index + by as u32).collect();
        let next = match sum.filter(|_| own.term(*before).is_sum()) {
            // The canonical form may have moved the subterm, so only the result is known.
            _ if system.calculus.is_canonical() => canonical(&path.replace(own.term(id)), budget.max_size)
                .and_then(|result| history.follow(here, step.rule, &result).ok_or(Stop::Steps)),
            // Its summands have joined those around it.
            Some(sum) if step.at == 0 => history.step(
                here,
                Redex::on(step.rule, sum.at, shifted(&step.part, sum.index), shifted(&step.other, sum.index)),
                budget.max_size,
            ),
            flattened => history.step(
                here,
                Redex { at: at + step.at - u32::from(flattened.is_some()), ..step.clone() },
                budget.max_size,
            ),
        };
        match next {
            Ok(next) => here = next,
            Err(stop) => return (here, Ending::Stopped(stop)),
        }
        if let (Err(stop), None) = (budget.check(), ending.stop()) {
            return (here, Ending::Stopped(stop));
        }
    }
    (here, ending)
}
