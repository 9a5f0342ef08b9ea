//! Makes two paths to compare: by two strategies, in two calculi, or by two steps.

use super::{Compare, Side};
use crate::calculus::{Budget, Calculus, Redex};
use crate::explain;
use crate::explore::history::ROOT;
use crate::explore::run::Run;
use crate::explore::{History, PointId};
use crate::search::Strategy;
use crate::syntax::rich::counted;
use crate::tui::state::State;

/// Unless the user sets the number of steps, how far each side is run.
const FORK_STEPS: usize = 1_000;

pub fn run_briefly(history: &mut History, from: PointId, run: Run, budget: &Budget) -> (PointId, String) {
    let budget = budget.with_steps(budget.max_steps.unwrap_or(FORK_STEPS));
    let (end, ending) = run.go(history, from, &budget);
    (end, explain::ending(ending.stop(), history[end].depth - history[from].depth) + ".")
}

/// Runs two strategies from the current term, and compares them.
pub fn fork(state: &mut State) {
    let from = state.exploration().position;
    state.extend(move |history, budget| {
        let outermost = run_briefly(history, from, Run::default(), budget).0;
        // A run that takes the same steps finds them in the history, and adds nothing.
        let random = (0..16).map(|seed| Run { strategy: Strategy::Random, seed, ..Run::default() });
        let mut others = [Run { strategy: Strategy::Innermost, ..Run::default() }].into_iter().chain(random);
        let other = others.find_map(|run| {
            Some((run.strategy, run_briefly(history, from, run, budget).0)).filter(|(_, end)| *end != outermost)
        });
        Box::new(move |state| {
            let Some((strategy, end)) = other else {
                let steps = counted(state.history()[outermost].depth - state.history()[from].depth, "step");
                return state.say(format!("There is no choice of redex on the way from here: one path of {steps}."));
            };
            // The explorer stays where it was, and going forward takes the right side.
            state.go(end);
            state.go(from);
            if strategy == Strategy::Random {
                state.say("Innermost takes the same steps as outermost, so the right side is a random path.");
            }
            state.push(Compare::new(
                [
                    Side::new(Strategy::Outermost.id(), None, outermost, state),
                    Side::new(strategy.id(), None, end, state),
                ],
                state,
            ));
        })
    });
}

/// Runs the first term in two calculi, and compares them.
pub fn versus(state: &mut State, calculus: Calculus) {
    let own = state.workspace.system().calculus;
    let mut other = match state.workspace.in_calculus(calculus) {
        _ if calculus == own => return state.warn(format!("This is {} already; name another calculus.", own.name())),
        Ok(mut workspace) => workspace.explorations.swap_remove(state.workspace.current).history,
        Err(refusal) => return state.warn(refusal.summary()),
    };
    let from = state.exploration().position;
    state.extend(move |history, budget| {
        let ends = [
            run_briefly(history, from, Run::default(), budget).0,
            run_briefly(&mut other, ROOT, Run::default(), budget).0,
        ];
        Box::new(move |state| {
            state.go(ends[0]);
            state.go(from);
            state.push(Compare::new(
                [Side::new(own.name(), None, ends[0], state), Side::new(calculus.name(), Some(other), ends[1], state)],
                state,
            ));
        })
    });
}

/// Takes two steps from one point, and compares them.
pub fn steps(state: &mut State, from: PointId, redexes: [Redex; 2]) {
    let titles = redexes.each_ref().map(|redex| format!("by {}", redex.rule.id()));
    if let [Some(left), Some(right)] = redexes.map(|redex| state.reduce(from, redex)) {
        state.go(from);
        state.push(Compare::new(
            [Side::new(&titles[0], None, left, state), Side::new(&titles[1], None, right, state)],
            state,
        ));
    }
}
