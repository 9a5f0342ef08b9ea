//! The direct machine, for terms with no sum, scalar or `0`. It remembers only the values of
//! arguments, so it is fast where little repeats. It can be paused at any step.

mod compile;
mod heap;
mod machine;
mod readback;

use self::machine::Machine;
use self::readback::Reading;
use crate::calculus::limits::{MAX_SIZE, admit};
use crate::calculus::{Budget, Stop, System, Term};

/// The default number of steps.
pub const MAX_STEPS: usize = 500_000_000;
/// The words that may be live, for each node that a term may have.
const WORDS_PER_NODE: usize = 16;

pub struct Direct<'a> {
    term: &'a Term,
    system: System,
    budget: &'a Budget,
    /// A term that is soon normalised by other means is never compiled.
    reading: Option<Reading>,
}

impl<'a> Direct<'a> {
    pub fn new(term: &'a Term, system: System, budget: &'a Budget) -> Option<Direct<'a>> {
        term.is_pure().then_some(Direct { term, system, budget, reading: None })
    }

    pub fn steps(&self) -> usize {
        self.reading.as_ref().map_or(0, |reading| reading.machine.steps)
    }

    /// Takes up to this many more steps, and gives the normal form if they reach it.
    pub fn advance(&mut self, steps: usize) -> Result<Option<Term>, Stop> {
        let (budget, most) = (self.budget, self.budget.max_steps.unwrap_or(MAX_STEPS));
        let until: usize = most.min(self.steps() + steps.max(compile::MAX_ARITY));
        let reading: &mut Reading = match &mut self.reading {
            Some(reading) => reading,
            unstarted => {
                let room: usize = WORDS_PER_NODE * budget.max_size.max(MAX_SIZE) as usize;
                let (program, start) = compile::compile(self.term, (room / 4).min(heap::MOST_WORDS / 8))?;
                let mut machine = Machine::new(program, !self.system.calculus.is_by_name(), room);
                machine.focus = start;
                unstarted.insert(Reading::new(machine, budget.max_size))
            }
        };
        match reading.advance(until)? {
            Some(normal) => admit(normal, budget.max_size).map(Some),
            None if until == most => Err(Stop::Steps),
            None => budget.check().map(|()| None),
        }
    }
}
