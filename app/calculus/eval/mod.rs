//! The fast normaliser: evaluation to closures, then reading back. The stepper is the definition,
//! and this is tested against it.

mod node;
pub mod sharing;

use super::{Budget, Stop, System, Term};

/// Why the evaluator gave up, and after how many steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Halt {
    /// `Stop::Cycle` means only that evaluation came back to where it was; the stepper may do better.
    pub stop: Stop,
    pub steps: usize,
}

/// Whether `evaluate` knows a system. It has every rule built in.
pub fn knows(system: System) -> bool {
    system.without.is_empty()
}

/// The normal form, in a system that the evaluator `knows`.
pub fn evaluate(term: &Term, system: System, budget: &Budget) -> Result<Term, Halt> {
    sharing::evaluate(term, system, budget, &mut |steps| {
        budget.report(steps);
        budget.check()
    })
}
