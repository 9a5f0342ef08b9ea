//! The fast normaliser: evaluation to closures, then reading back. The stepper is the definition,
//! and this is tested against it.
//!
//! Remembering applications can save exponentially many steps, and makes each about ten times as
//! slow. No test tells which a term will do, so two machines take turns, and the first to end wins.
//! The turns are counted in steps, so the same one wins on every run.

pub mod direct;
mod node;
pub mod sharing;

use self::direct::Direct;
use super::{Budget, Stop, System, Term};

/// The turns that the sharing machine takes alone, in which it ends most terms that it is better at.
const HEAD_START: usize = 4;
/// The steps in a turn of the direct machine, which give it most of the time.
const TURN: usize = 1 << 20;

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

/// Whether the other machine may still find the normal form.
fn is_own_limit(stop: Stop) -> bool {
    matches!(stop, Stop::Steps | Stop::Work | Stop::Memory)
}

/// The normal form, in a system that the evaluator `knows`.
pub fn evaluate(term: &Term, system: System, budget: &Budget) -> Result<Term, Halt> {
    let mut rival = Rival { machine: Direct::new(term, system, budget), outcome: None, budget };
    let mut turns: usize = 0;
    let shared: Result<Term, Halt> = sharing::evaluate(term, system, budget, &mut |steps| {
        turns += 1;
        if turns > HEAD_START && rival.machine.is_some() {
            rival.take_turn();
        } else {
            budget.report(steps.max(budget.progress()));
        }
        if rival.has_decided() { Err(Stop::Cancelled) } else { budget.check() }
    });
    if !rival.has_decided() && !shared.as_ref().is_err_and(|halt| is_own_limit(halt.stop)) {
        return shared;
    }
    while rival.machine.is_some() {
        rival.take_turn();
    }
    rival.outcome.unwrap_or(shared)
}

struct Rival<'a> {
    /// Until it ends.
    machine: Option<Direct<'a>>,
    outcome: Option<Result<Term, Halt>>,
    budget: &'a Budget,
}

impl Rival<'_> {
    fn take_turn(&mut self) {
        let Some(machine) = &mut self.machine else { return };
        self.outcome = machine.advance(TURN).map_err(|stop| Halt { stop, steps: machine.steps() }).transpose();
        self.budget.report(machine.steps());
        self.machine.take_if(|_| self.outcome.is_some());
    }

    fn has_decided(&self) -> bool {
        self.outcome.as_ref().is_some_and(|outcome| !outcome.as_ref().is_err_and(|halt| is_own_limit(halt.stop)))
    }
}
