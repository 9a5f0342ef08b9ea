//! The fast normaliser: evaluation to closures, then reading back.
//!
//! Values are interned, so equal closures merge in a combination by number, and an application
//! is computed once. The stepper is the definition, and this is tested against it.

mod compile;
mod machine;
mod readback;

use super::limits::admit;
use super::{Budget, Stop, System, Term};

/// The default number of applications.
pub const MAX_STEPS: usize = 10_000_000;

/// Whether `evaluate` knows a system. It has every rule built in, and side conditions look at the
/// term as written.
pub fn knows(system: System) -> bool {
    system.without.is_empty() && !system.calculus.has_side_conditions()
}

/// The normal form, in a system that the evaluator `knows`.
///
/// `Stop::Cycle` means only that evaluation came back to where it was; the stepper may do better.
pub fn evaluate(term: &Term, system: System, budget: &Budget) -> Result<Term, Stop> {
    let (program, start) = compile::compile(term, system, budget)?;
    let mut machine = machine::Machine::new(&program, system, budget);
    let value = machine.run(start)?;
    admit(machine.read_combination(&value)?, budget.max_size)
}
