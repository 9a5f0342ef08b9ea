//! The commands that step, move about the history, or change it.

use crate::calculus::Rule;
use crate::explain;
use crate::explore::history::ROOT;
use crate::explore::run::{Ending, Run, Until};
use crate::syntax::rich;
use crate::syntax::rich::counted;
use crate::tui::commands::Command;
use crate::tui::question::Question;
use crate::tui::screens::Screens;
use crate::tui::state::State;

pub fn run(state: &mut State, screens: &mut Screens, command: Command, argument: &str) {
    let here = state.exploration().position;
    let point = screens.point().unwrap_or(here);
    match command {
        Command::Step => screens.panes.reduce(state),
        Command::Back => match state.history()[here].parent() {
            Some(parent) => {
                state.go(here);
                state.go(parent);
            }
            None => state.say("This is the first term."),
        },
        Command::Forward => match state.history().forward(here) {
            Some(next) => state.go(next),
            None => state.say("No step has been taken from here."),
        },
        Command::Normalise => run_until(state, Until::Normal),
        Command::UntilChoice => run_until(state, Until::Choice),
        Command::UntilTypeChange => run_until(state, Until::TypeChange),
        Command::UntilRule if argument.is_empty() => state.ask(Question::Palette, "until "),
        Command::UntilRule => match Rule::from_id(argument).filter(|&rule| state.workspace.system().has(rule)) {
            Some(rule) => run_until(state, Until::Rule(rule)),
            None => state
                .warn(format!("There is no rule {argument} in {}.", explain::system_name(state.workspace.system()))),
        },
        Command::Mark => {
            let exploration = state.workspace.exploration_mut();
            exploration.mark = Some(point).filter(|_| exploration.mark != Some(point));
            let marked = rich!["Marked. Go elsewhere, and ", state.key(Command::Compare), " compares the two paths."];
            state.say(if state.exploration().mark.is_some() { marked } else { "The mark is cleared.".into() });
            state.edits += 1;
        }
        Command::Delete if point == ROOT => state.warn("The first term cannot be deleted; select a step."),
        Command::Delete => {
            let steps = state.workspace.exploration_mut().delete(point);
            state.say(rich![
                format!("Deleted {}. ", counted(steps, "step")),
                state.key(Command::Undelete),
                " undoes that."
            ]);
            state.edits += 1;
        }
        Command::Undelete => {
            let steps = state.workspace.exploration_mut().undelete();
            state.say(steps.map_or_else(
                || "Nothing has been deleted.".into(),
                |steps| format!("Restored {}.", counted(steps, "step")),
            ));
            state.edits += 1;
        }
        Command::Adopt => {
            state.say(rich!["A join is adopted in the compare view, on ", state.key(Command::Compare), "."])
        }
        _ => {}
    }
}

fn run_until(state: &mut State, until: Until) {
    let from = state.exploration().position;
    if state.history()[from].normal {
        return state.say("This is a normal form.");
    }
    state.extend(move |history, budget| {
        let (end, ending) = Run { until, ..Run::default() }.go(history, from, budget);
        let steps = history[end].depth - history[from].depth;
        let reached = |what: &str| format!("{what} after {}.", counted(steps, "step"));
        let (message, wanted) = match ending {
            Ending::Reached(Until::Choice) => (reached("There is a choice"), None),
            Ending::Reached(Until::Rule(rule)) => (reached(&format!("{} applies", rule.id())), Some(rule)),
            Ending::Reached(_) => (reached("The type changed"), None),
            ending => (explain::ending(ending.stop(), steps) + ".", None),
        };
        Box::new(move |state| {
            state.go(end);
            state.say(message);
            state.wanted = wanted;
        })
    });
}
