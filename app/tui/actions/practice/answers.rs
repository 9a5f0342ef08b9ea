//! Asks for a step or a type, judges the answer, and gives hints.

use crate::calculus::Redex;
use crate::explain::coaching::Degree;
use crate::explore::diagnosis::Cause;
use crate::explore::diagnosis::types::TypeAttempt;
use crate::explore::history::ROOT;
use crate::explore::practice::answer::Verdict;
use crate::explore::practice::{Asked, By, Credit};
use crate::store::files;
use crate::syntax::diagnostic::with_code;
use crate::syntax::{Rich, rich};
use crate::tui::commands::Command;
use crate::tui::desk::Desk;
use crate::tui::question::Question;
use crate::tui::state::{Request, State};

/// Opens the input line on what is asked here, or else goes to the next task.
pub fn ask(state: &mut State) {
    let draft: String = state.desk.draft.clone();
    match (state.asked(), state.workspace.next_task()) {
        (Asked::Step, _) => state.ask(Question::Step, &draft),
        (Asked::Type, _) => state.ask(Question::Type, &draft),
        (Asked::Nothing, Some(next)) => state.workspace.current = next,
        (Asked::Nothing, None) => state.say(onward(state)),
    }
}

/// What to do after a finished task.
pub fn onward(state: &State) -> Rich {
    match state.workspace.next_task() {
        Some(_) => rich![state.key(Command::Accept), " goes on to the next task."],
        None => rich!["Every task is done. ", state.key(Command::Export), " exports your answers."],
    }
}

fn right(text: impl Into<Rich>) -> Rich {
    rich![Rich::scoped("✓ Right", "diff.plus"), text]
}

fn hint_of(degree: Degree, text: Rich) -> Rich {
    rich![Rich::scoped(format!("Hint {} of 4, {}: ", degree as usize + 1, degree.name()), "info"), text]
}

/// Says why an answer is wrong, and leaves it in the line.
fn refuse(state: &mut State, text: String, cause: Rich) {
    (state.desk.draft, state.desk.said) = (text, Some(rich![Rich::scoped("✗ ", "error"), cause]));
    ask(state);
}

/// Records who answered at the current point, says `told`, and turns to what is asked next.
fn settle(state: &mut State, told: Rich, record: impl FnOnce(&mut Credit)) {
    let task = state.workspace.exploration_mut();
    record(&mut task.history[task.position].credit);
    (state.desk, state.edits) = (Desk::default(), state.edits + 1);
    state.tidy_desk();
    state.request(Request::Unask);
    let next: Rich = match state.asked() {
        Asked::Step => Rich::default(),
        Asked::Type => {
            ask(state);
            " Now give the type of the new term.".into()
        }
        Asked::Nothing => rich![" ", onward(state)],
    };
    state.say(rich![told, next]);
}

/// Takes a step. One that was taken before keeps its credit.
fn take(state: &mut State, redex: Redex, by: By, told: Rich) -> bool {
    let taken: bool = state.reduce(state.exploration().position, redex).is_some();
    if taken {
        settle(state, told, |credit| _ = credit.term.get_or_insert(by));
    }
    taken
}

pub fn step(state: &mut State, text: String) {
    if let Err(reason) = files::check_source_size(&text, "the line") {
        return state.ask_again(Question::Step, &text, reason);
    }
    let exercise = state.exercise();
    state.job(("Checking", "step"), move |_| {
        let (term, ty) = exercise.split(&text);
        let (verdict, ty) = (exercise.judge(&term), ty.map(String::from));
        Box::new(move |state| match verdict {
            Err(error) => state.ask_again(Question::Step, &text, with_code(&error.summary())),
            Ok(Verdict::Wrong(slip)) if slip.cause == Cause::Unchanged && is_normal(state) => claim_normal(state),
            Ok(Verdict::Wrong(slip)) => refuse(state, text, state.explainer().wrong_step(slip.attempt(), &slip.cause)),
            Ok(Verdict::Right(redex, alone)) => {
                let told = right(rich![": ", state.explainer().rewriting(&exercise.term, &redex), "."]);
                // A type after a part could be that of the part.
                let stated = ty.filter(|_| !alone);
                if take(state, redex, By::Student, told) {
                    stated.into_iter().for_each(|text| volunteered(state, text));
                }
            }
        })
    });
}

/// A type that was written after a right term.
fn volunteered(state: &mut State, text: String) {
    if state.asked() == Asked::Type {
        state.message = None;
        return ty(state, text);
    }
    let known = state.history()[state.exploration().position].ty.clone();
    if !state.exercise().read_type(&text).is_ok_and(|stated| stated == known) {
        state.warn("The term is right, but not the type after it. The type line has the true one.");
    }
}

pub fn ty(state: &mut State, text: String) {
    let exercise = state.exercise();
    let stated = match exercise.read_type(&text) {
        Ok(stated) => stated,
        Err(error) => return state.ask_again(Question::Type, &text, with_code(&error.summary())),
    };
    let (history, position) = (state.history(), state.exploration().position);
    let attempt = TypeAttempt {
        term: &exercise.term,
        stated: stated.as_ref(),
        earlier: history[position].parent().and_then(|parent| history[parent].ty.as_ref()),
        context: &exercise.scope.context,
        rules: exercise.system.rules,
    };
    match attempt.cause() {
        Some(cause) => refuse(state, text, state.explainer().wrong_type(cause)),
        None => {
            let told =
                right(state.explainer().change_of_type(history, position).map_or(".".into(), |why| rich![": ", why]));
            settle(state, told, |credit| credit.ty = Some(By::Student));
        }
    }
}

fn is_normal(state: &State) -> bool {
    state.history()[state.exploration().position].normal
}

pub fn claim_normal(state: &mut State) {
    match state.asked() {
        Asked::Step if is_normal(state) => {
            settle(state, right(": no rule applies."), |credit| credit.term = Some(By::Student))
        }
        Asked::Step => {
            state.warn(rich!["This is no normal form: it has a redex. ", state.key(Command::Hint), " gives a hint."])
        }
        Asked::Type => ask(state),
        Asked::Nothing => state.say("This is a normal form."),
    }
}

pub fn hint(state: &mut State) {
    let (degree, position) = (Degree::after(state.desk.hint), state.exploration().position);
    let exercise = state.exercise();
    let text: Rich = match (state.asked(), exercise.hinted()) {
        (Asked::Nothing, _) => return state.say(rich!["This task is done. ", onward(state)]),
        (Asked::Type, _) => {
            let text = state.explainer().type_hint(state.history(), position, degree);
            if degree == Degree::Answer {
                return settle(state, hint_of(degree, text), |credit| credit.ty = Some(By::Lca));
            }
            text
        }
        (Asked::Step, None) => {
            let text = state.explainer().normal_hint(&state.history().term(ROOT), exercise.system, degree);
            if degree == Degree::Answer {
                return settle(state, hint_of(degree, text), |credit| credit.term = Some(By::Lca));
            }
            text
        }
        (Asked::Step, Some(redex)) => {
            let text = state.explainer().step_hint(&exercise.term, &redex, degree);
            if degree == Degree::Answer {
                take(state, redex, By::Lca, hint_of(degree, text));
                return;
            }
            (state.desk.pick, state.desk.hinted) = (Some(redex.at), Some(redex));
            text
        }
    };
    let warning = Rich::dim(if degree == Degree::Parts { " The next hint is the answer." } else { "" });
    (state.desk.hint, state.desk.said) = (Some(degree), Some(rich![hint_of(degree, text), warning]));
}
