//! Finds a normal form wherever the outermost strategy does, and as fast as it can.

use super::Strategy;
use crate::calculus::eval::{self, evaluate};
use crate::calculus::limits::admit;
use crate::calculus::{Budget, Stop, System, Term};

/// The words that the stepper may allocate, and more for each step that the user allows.
const MAX_WORK: u64 = 150_000_000;
const WORK_PER_STEP: u64 = 100;

/// Why there is no normal form, and how far the stepper came.
#[derive(Clone, Debug)]
pub struct Unfinished {
    pub stop: Stop,
    pub term: Term,
    pub steps: usize,
}

pub fn normalize(term: &Term, system: System, budget: &Budget) -> Result<Term, Unfinished> {
    if !eval::knows(system) || system.is_normal(term) {
        return by_steps(term, system, Strategy::Outermost, budget);
    }
    // The stepper has the last word. It can also merge equal summands that have no normal form,
    // and it tells a cycle from endless growth.
    evaluate(term, system, budget).or_else(|stop| {
        by_steps(term, system, Strategy::Outermost, budget).map_err(|unfinished| match (stop, unfinished.stop) {
            (Stop::Size, Stop::Work) => Unfinished { stop, ..unfinished },
            _ => unfinished,
        })
    })
}

/// Normalises with the stepper, keeping no history.
pub fn by_steps(term: &Term, system: System, strategy: Strategy, budget: &Budget) -> Result<Term, Unfinished> {
    let mut random = fastrand::Rng::with_seed(term.digest());
    let (mut term, mut landmark) = (term.clone(), term.clone());
    let (mut steps, mut work): (usize, u64) = (0, 0);
    let stop = loop {
        let Some(redex) = strategy.pick(&term, system, &mut random) else {
            return admit(term.clone(), budget.max_size).map_err(|stop| Unfinished { stop, term, steps });
        };
        work += redex.cost(&term);
        if steps >= budget.max_steps.unwrap_or(eval::MAX_STEPS) {
            break Stop::Steps;
        }
        if work > WORK_PER_STEP.saturating_mul(budget.max_steps.unwrap_or(0) as u64).saturating_add(MAX_WORK) {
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
