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

/// The normal form, in any calculus but λlin, whose side conditions look at the term as written.
///
/// `Stop::Cycle` means only that evaluation came back to where it was; the stepper may do better.
pub fn evaluate(term: &Term, system: System, budget: &Budget) -> Result<Term, Stop> {
    let (program, start) = compile::compile(term, system, budget)?;
    let mut machine = machine::Machine::new(&program, system, budget);
    let value = machine.run(start)?;
    admit(machine.read_combination(&value)?, budget.max_size)
}
