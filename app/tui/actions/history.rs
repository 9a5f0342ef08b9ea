//! The commands that step, move about the history, or change it.

use std::cell::Cell;
use std::iter::successors;

use crate::calculus::{Budget, Extent, Name, Redex, Rule, RuleSet, Term, partial};
use crate::explain;
use crate::explain::step::Step;
use crate::explore::history::ROOT;
use crate::explore::run::{Ending, Run, Until};
use crate::explore::{History, PointId, subterm};
use crate::syntax::diagnostic::excerpt;
use crate::syntax::rich;
use crate::syntax::rich::{counted, grouped};
use crate::syntax::scalar_text::scalar_text;
use crate::tui::commands::Command;
use crate::tui::panes::paths::row_start;
use crate::tui::question::Question;
use crate::tui::screens::Screens;
use crate::tui::state::State;

pub fn run(state: &mut State, screens: &Screens, command: Command, argument: &str) {
    let here = state.exploration().position;
    let point = screens.point().unwrap_or(here);
    match command {
        Command::Step | Command::Back | Command::Forward => match count(argument) {
            Ok(count) if command == Command::Step => step(state, screens, count),
            Ok(count) => travel(state, command == Command::Back, count),
            Err(reason) => state.warn(reason),
        },
        Command::Go | Command::Skip | Command::UntilRule if argument.is_empty() => {
            state.ask(Question::Palette, &format!("{} ", command.entry().name))
        }
        Command::Part => part(state, screens, argument).unwrap_or_else(|reason| state.say(reason)),
        Command::Go => go(state, argument),
        Command::Skip => match RuleSet::parse(argument) {
            Ok(rules) => {
                state.settings.config.skip = rules;
                state.say(if rules.is_empty() {
                    "Each step is taken singly.".into()
                } else {
                    format!("Steps by {} now pass by themselves.", rules.label())
                });
            }
            Err(reason) => state.ask_again(Question::Palette, &format!("skip {argument}"), reason),
        },
        Command::NormalisePart => match screens.panes.subterm() {
            Some(at) => normalise_part(state, at),
            None => state.say("This is a normal form."),
        },
        Command::Normalise => run_until(state, Until::Normal),
        Command::UntilChoice => run_until(state, Until::Choice),
        Command::UntilTypeChange => run_until(state, Until::TypeChange),
        Command::UntilRule => until_named(state, argument),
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

/// The count that a command was given, or 1.
pub fn count(argument: &str) -> Result<usize, String> {
    if argument.is_empty() {
        Ok(1)
    } else {
        argument.replace(',', "").parse().map_err(|_| format!("`{argument}` is not a number."))
    }
}

/// Goes back or forward by rows, so that steps that pass by themselves go with the one before them.
fn travel(state: &mut State, back: bool, count: usize) {
    let (history, skip, here) = (state.history(), state.skip(), state.exploration().position);
    let passing = |id: &PointId| history.forward(*id).filter(|&next| history.passes(next, skip));
    let next = |id: &PointId| match back {
        true => history[row_start(history, *id, skip)].parent(),
        false => successors(history.forward(*id), passing).last(),
    };
    match successors(Some(here), next).skip(1).take(count).last() {
        Some(end) => {
            // So that going forward comes back here.
            state.go(here);
            state.go(end);
        }
        None => state.say(if back { "This is the first term." } else { "No step has been taken from here." }),
    }
}

/// Takes the selected redex, and then the outermost ones: `count` in all, beside those that pass by themselves.
fn step(state: &mut State, screens: &Screens, count: usize) {
    let (from, skip) = (state.exploration().position, state.skip());
    let next = match screens.panes.choice() {
        Ok(redex) => state.reduce(from, redex),
        Err(reason) => return state.say(reason),
    };
    let Some(next) = next.filter(|_| count > 1 || !skip.is_empty()) else { return };
    state.extend(move |history, budget| {
        let left: Cell<usize> = Cell::new(count.saturating_sub(1));
        let allowed = |_: usize, (_, redex): (&Term, &Redex)| {
            skip.has(redex.rule) || left.replace(left.get().saturating_sub(1)) > 0
        };
        let (end, ending) = Run::default().go_while(history, next, budget, allowed);
        let message =
            ending.stop().map(|stop| explain::ending(Some(stop), history[end].depth - history[from].depth) + ".");
        Box::new(move |state| {
            state.go(end);
            state.message = message.map(Into::into);
        })
    });
}

/// Takes the selected step on only so much of its summand: the nearest that has a scalar, or else the outermost.
fn part(state: &mut State, screens: &Screens, amount: &str) -> Result<(), String> {
    if !state.workspace.system().calculus.is_canonical() {
        return Err("Only λalg reduces part of a summand; `:calculus alg` opens it.".into());
    }
    let (redex, from) = (screens.panes.choice()?, state.exploration().position);
    let around = partial::summands_around(&state.exploration().term(), redex.at);
    let (place, alpha) =
        around.iter().rfind(|(_, alpha)| !alpha.is_one()).or(around.first()).ok_or("It is in no summand.")?;
    let refused =
        match state.workspace.read_value(amount).or_else(|error| state.workspace.reader.amount(amount).ok_or(error)) {
            _ if amount.is_empty() => None,
            Ok(beta) if partial::is_part(&beta, alpha) => {
                state.reduce(from, if beta == *alpha { redex } else { redex.of_part(*place, beta) });
                return Ok(());
            }
            Ok(_) => {
                Some(format!("The amount must be above 0, and at most the summand's {}.", excerpt(&scalar_text(alpha))))
            }
            Err(error) => Some(error.summary()),
        };
    match refused {
        Some(reason) => state.ask_again(Question::Palette, &format!("part {amount}"), reason),
        None => state.ask(Question::Palette, "part "),
    }
    Ok(())
}

/// A step past the end of the path is reached by the outermost strategy.
fn go(state: &mut State, argument: &str) {
    let (history, here) = (state.history(), state.exploration().position);
    let named = history.subtree(ROOT).find(|&id| history[id].name == argument);
    let (tip, Some(depth)) = (history.tip(here), count(argument).ok()) else {
        return match named {
            Some(point) => state.go(point),
            None => state.warn(format!("`{argument}` is not a step's number, nor the name of a point.")),
        };
    };
    match depth.checked_sub(history[tip].depth).filter(|&missing| missing > 0) {
        None => state.go(history.path(tip)[depth]),
        Some(_) if history[tip].normal => {
            state.say(format!("This path ends in a normal form at step {}.", grouped(history[tip].depth)));
            state.go(tip);
        }
        Some(missing) => run_from(state, tip, ["Stopped".into(), String::new()], move |history, budget| {
            Run::default().go_while(history, tip, budget, |steps, _| steps < missing)
        }),
    }
}

fn until_named(state: &mut State, name: &str) {
    let (system, from) = (state.workspace.system(), state.exploration().position);
    let definition = state.exploration().scope.terms.get(&Name::new(name)).cloned();
    match (Rule::from_id(name).filter(|&rule| system.has(rule)), definition) {
        (Some(rule), definition) if definition.is_none() || rule.id() == name => run_until(state, Until::Rule(rule)),
        (_, Some(body)) => {
            let wanted = Name::new(name);
            let (reached, missed) = (format!("{name} is next"), format!("No redex of {name} came. "));
            run_from(state, from, [reached, missed], move |history, budget| {
                // The steps that follow one of its redexes at once belong to the same use of it.
                let within: Cell<bool> = Cell::new(false);
                Run::default().go_while(history, from, budget, |steps, (term, redex)| {
                    let step = Step::new(term, redex);
                    let going_on = within.replace(step.definition() == Some(&wanted));
                    steps == 0 || !(step.enters(&body) || (within.get() && !going_on))
                })
            })
        }
        _ => state.warn(format!(
            "There is no definition {name} here, and no rule {name} in {}.",
            explain::system_name(system)
        )),
    }
}

fn run_until(state: &mut State, until: Until) {
    let from = state.exploration().position;
    let reached = match until {
        Until::Choice => "There is a choice".into(),
        Until::Rule(rule) => format!("{} applies", rule.id()),
        Until::TypeChange | Until::Normal => "The type changed".into(),
    };
    run_from(state, from, [reached, String::new()], move |history, budget| {
        Run { until, ..Run::default() }.go(history, from, budget)
    });
}

fn normalise_part(state: &mut State, at: u32) {
    let from = state.exploration().position;
    if state.workspace.system().is_normal(state.exploration().term().at(at)) {
        return state.say("The selected subterm is normal.");
    }
    run_from(state, from, ["The subterm is normal".into(), String::new()], move |history, budget| {
        match subterm::normalise(history, from, at, budget) {
            (end, Ending::Normal) if !history[end].normal => (end, Ending::Halted),
            other => other,
        }
    });
}

/// Runs in the background, and says how it ended: with `reached` if it got to where it was going, or after `missed`.
fn run_from(
    state: &mut State,
    from: PointId,
    [reached, missed]: [String; 2],
    run: impl FnOnce(&mut History, &Budget) -> (PointId, Ending) + Send + 'static,
) {
    if state.history()[from].normal {
        return state.say("This is a normal form.");
    }
    state.extend(move |history, budget| {
        let (end, ending) = run(history, budget);
        let (depth, steps) = (history[end].depth, history[end].depth - history[from].depth);
        let told = match ending {
            Ending::Reached(_) | Ending::Halted => format!("{reached} after {}", counted(steps, "step")),
            ending => missed + &explain::ending(ending.stop(), steps),
        };
        Box::new(move |state| {
            state.go(end);
            state.say(if steps == depth {
                format!("{told}.")
            } else {
                format!("{told}. This is step {}.", grouped(depth))
            });
            state.wanted = match ending {
                Ending::Reached(Until::Rule(rule)) => Some(rule),
                // The step that it halted before is the first of its rule.
                Ending::Halted => state
                    .workspace
                    .system()
                    .redexes(&state.exploration().term(), Extent::Short)
                    .next()
                    .map(|redex| redex.rule),
                _ => None,
            };
        })
    });
}
