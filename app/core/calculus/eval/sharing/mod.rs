//! The sharing machine, for any term. Values are interned, so equal closures merge in a combination
//! by number, and an application is computed once.

mod arithmetic;
mod compile;
mod conditions;
mod linear;
mod machine;
mod readback;

use super::Halt;
use crate::calculus::limits::admit;
use crate::calculus::{Budget, Stop, System, Term};

/// The default number of applications.
pub const MAX_STEPS: usize = 10_000_000;

/// Calls `pause` after every few thousand units of work, with the number of steps so far.
pub fn evaluate(
    term: &Term,
    system: System,
    budget: &Budget,
    pause: &mut dyn FnMut(usize) -> Result<(), Stop>,
) -> Result<Term, Halt> {
    let (program, start) = compile::compile(term, system, budget).map_err(|stop| Halt { stop, steps: 0 })?;
    let mut machine = machine::Machine::new(&program, system, budget, pause);
    let normal: Result<Term, Stop> = machine.run(start).and_then(|value| machine.read_combination(value));
    normal.and_then(|normal| admit(normal, budget.max_size)).map_err(|stop| Halt { stop, steps: machine.steps })
}
