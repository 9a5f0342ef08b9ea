//! Takes many steps at once, and records each in the history.

use super::history::Twin;
use super::{History, PointId};
use crate::calculus::{Budget, Extent, Redex, Rule, Stop, Term};
use crate::search::Strategy;

/// The default number of steps in one run.
pub const MAX_STEPS: usize = 10_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Until {
    #[default]
    Normal,
    /// There is more than one redex.
    Choice,
    /// This rule applies somewhere.
    Rule(Rule),
    TypeChange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Normal,
    Reached(Until),
    /// Before a step that the caller did not allow.
    Halted,
    Stopped(Stop),
}

impl Ending {
    pub fn stop(self) -> Option<Stop> {
        if let Ending::Stopped(stop) = self { Some(stop) } else { None }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Run {
    pub strategy: Strategy,
    pub seed: u64,
    pub until: Until,
    /// Whether the path will be printed whole, so that its total size must be bounded too.
    pub printed: bool,
}

/// Unless the user sets the number of steps: the words a run may allocate, and the nodes it may print.
const MAX_WORK: u64 = 2_000_000_000;
pub const MAX_PRINTED: u64 = 5_000_000;
/// How far down the short list a rule is looked for.
const LOOKED_AT: usize = 10_000;

impl Run {
    /// Returns the last point and why it is the last. A condition is tested from the first step on.
    pub fn go(&self, history: &mut History, from: PointId, budget: &Budget) -> (PointId, Ending) {
        self.go_while(history, from, budget, |_, _| true)
    }

    /// Also halts before the first step that `allowed` refuses, given the steps taken so far.
    pub fn go_while(
        &self,
        history: &mut History,
        from: PointId,
        budget: &Budget,
        allowed: impl Fn(usize, (&Term, &Redex)) -> bool,
    ) -> (PointId, Ending) {
        let (system, mut random) = (history.system, fastrand::Rng::with_seed(self.seed));
        let (mut here, mut work, mut printed): (PointId, u64, u64) = (from, 0, 0);
        let mut last_choice: usize = 0;
        for steps in 0.. {
            let term = history.term(here);
            let short_list = || system.redexes(&term, Extent::Short);
            let reached = match self.until {
                Until::Normal => false,
                Until::Choice => short_list().nth(1).is_some(),
                Until::Rule(rule) => short_list().take(LOOKED_AT).any(|redex| redex.rule == rule),
                Until::TypeChange => history[here].change.alters_type(),
            };
            if reached && steps > 0 {
                return (here, Ending::Reached(self.until));
            }
            let Some(redex) = self.strategy.pick(&term, system, &mut random) else { break };
            if !allowed(steps, (&term, &redex)) {
                return (here, Ending::Halted);
            }
            // A random walk may still leave a loop that offered it a choice.
            let trapped = |twin: PointId| history[twin].depth >= history[from].depth.max(last_choice);
            if matches!(history.twin(here), Some(Twin::Ancestor(twin)) if trapped(twin)) {
                return (here, Ending::Stopped(Stop::Cycle));
            }
            if self.strategy == Strategy::Random && short_list().nth(1).is_some() {
                last_choice = history[here].depth + 1;
            }
            work += redex.cost(&term);
            printed += u64::from(term.weight()) + history[here].ty.as_ref().map_or(0, |ty| ty.summary().weight.into());
            budget.report(steps);
            let step = match budget.check() {
                Err(stop) => Err(stop),
                Ok(()) if steps >= budget.max_steps.unwrap_or(MAX_STEPS) => Err(Stop::Steps),
                Ok(()) if budget.max_steps.is_none() && work > MAX_WORK => Err(Stop::Work),
                Ok(()) if budget.max_steps.is_none() && self.printed && printed > MAX_PRINTED => Err(Stop::Output),
                Ok(()) => history.step(here, redex, budget.max_size),
            };
            match step {
                Ok(next) => here = next,
                Err(stop) => return (here, Ending::Stopped(stop)),
            }
        }
        (here, Ending::Normal)
    }
}

/// Distributes over the whole of the sum that `split` splits, one summand at a time.
pub fn spread(history: &mut History, from: PointId, split: &Redex, budget: &Budget) -> (PointId, Option<Stop>) {
    let (mut here, mut at) = (from, split.at);
    let Some(child) = split.rule.split_child() else { return (here, None) };
    for steps in 0.. {
        let term = history.term(here);
        let redex = Redex::on(split.rule, at, vec![0], Vec::new());
        let path = term.locate(at);
        let width = path.subterm.children().get(child).map_or(0, |sum| sum.summands().len());
        if !redex.holds(&term, history.system) {
            break;
        }
        budget.report(steps);
        match budget.check().and_then(|()| history.step(here, redex, budget.max_size)) {
            Ok(next) => here = next,
            Err(stop) => return (here, Some(stop)),
        }
        if width == 2 {
            break;
        }
        // The rest follows the part just split off, inside a new sum or the one already around it.
        let first = at + u32::from(!path.ancestors.last().is_some_and(|parent| parent.term.is_sum()));
        at = first + history.term(here).at(first).size();
    }
    (here, None)
}
