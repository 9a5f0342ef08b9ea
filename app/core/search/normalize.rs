//! Finds a normal form wherever the outermost strategy does, and as fast as it can.

use super::Strategy;
use crate::calculus::eval::{self, Halt, evaluate};
use crate::calculus::limits::admit;
use crate::calculus::{Budget, Stop, System, Term};

/// The words that the stepper may allocate, and more for each step that the user allows.
const MAX_WORK: u64 = 150_000_000;
const WORK_PER_STEP: u64 = 100;
/// The words that it may allocate before the evaluator starts, and after that has met a limit.
const GLANCE: u64 = 200_000;
const SECOND_OPINION: u64 = 5_000_000;

/// Why there is no normal form, after how many steps, and the last term that the stepper reached.
#[derive(Clone, Debug)]
pub struct Unfinished {
    pub stop: Stop,
    pub term: Term,
    pub steps: usize,
}

pub fn normalize(term: &Term, system: System, budget: &Budget) -> Result<Term, Unfinished> {
    let step = |work: u64| within(work, term, system, Strategy::Outermost, budget);
    if !eval::knows(system) || system.is_normal(term) {
        return step(allowance(budget));
    }
    // Side conditions make the order of summands depend on the path, so a small term gets that of `trace`.
    if system.calculus.has_side_conditions()
        && let Ok(normal) = step(GLANCE)
    {
        return Ok(normal);
    }
    // The stepper can still cancel summands that have no normal form, it tells a cycle from endless
    // growth, and it has a term to show. It would only meet a limit again, and more slowly.
    evaluate(term, system, budget).or_else(|Halt { stop, steps }| {
        if stop == Stop::Cycle {
            return step(allowance(budget));
        }
        step(SECOND_OPINION).map_err(|unfinished| match unfinished.stop {
            own if own == stop || matches!(own, Stop::Cycle | Stop::Cancelled) => unfinished,
            _ => Unfinished { stop, steps, ..unfinished },
        })
    })
}

fn allowance(budget: &Budget) -> u64 {
    WORK_PER_STEP.saturating_mul(budget.max_steps.unwrap_or(0) as u64).saturating_add(MAX_WORK)
}

/// Normalises with the stepper, keeping no history.
pub fn by_steps(term: &Term, system: System, strategy: Strategy, budget: &Budget) -> Result<Term, Unfinished> {
    within(allowance(budget), term, system, strategy, budget)
}

fn within(
    allowance: u64,
    term: &Term,
    system: System,
    strategy: Strategy,
    budget: &Budget,
) -> Result<Term, Unfinished> {
    let mut random = fastrand::Rng::with_seed(term.digest());
    let (mut term, mut landmark) = (term.clone(), term.clone());
    let (mut steps, mut work): (usize, u64) = (0, 0);
    let stop = loop {
        let Some(redex) = strategy.pick(&term, system, &mut random) else {
            return admit(term.clone(), budget.max_size).map_err(|stop| Unfinished { stop, term, steps });
        };
        work += redex.cost(&term);
        if steps >= budget.max_steps.unwrap_or(eval::sharing::MAX_STEPS) {
            break Stop::Steps;
        }
        if work > allowance {
            break Stop::Work;
        }
        match budget.check().and_then(|()| redex.apply(&term, system, budget.max_size)) {
            Ok(next) => term = next,
            Err(stop) => break stop,
        }
        steps += 1;
        budget.report(steps);
        // Brent's method: a landmark that moves at each power of two falls inside any cycle.
        if term == landmark && strategy != Strategy::Random {
            break Stop::Cycle;
        }
        if steps.is_power_of_two() {
            landmark = term.clone();
        }
    };
    Err(Unfinished { stop, term, steps })
}
