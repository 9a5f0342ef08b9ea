//! What the input line says of an answer while it is being typed: how it reads, and never whether it is right.

use super::review::{LIVE, Review, candidate, names, read_term};
use crate::calculus::Term;
use crate::syntax::diagnostic::with_code;
use crate::syntax::{Printer, Rich, rich};
use crate::tui::state::State;

/// A larger term is not copied into the line.
const COPIED: u32 = 2_000;

fn reads_as(text: Rich) -> Rich {
    rich![Rich::dim("reads as  "), text]
}

pub fn step(review: &mut Review, text: &str, before: &str, state: &State) {
    let exercise = state.exercise();
    let part: Term = exercise.part(exercise.pick.unwrap_or(0));
    let reader = exercise.reader(&part);
    // On a tall screen the Term pane is far from the line.
    let subject: Rich = state.printer(0).fitting(58).term(&part);
    review.title = Some(rich![if exercise.pick.is_some() { "The result of " } else { "One step from " }, subject]);
    review.candidates = names(&reader, before);
    if text.is_empty() && part.weight() <= COPIED {
        // With its function unfolded, a β-redex is a few deletions from its result.
        let function = part.children().first().filter(|_| exercise.pick.is_some()).and_then(Term::binder);
        let printer = Printer::folding(state.fold.then_some(&reader.scope));
        let copy = printer.revealing(&part, &[if function.is_some() { 2 } else { 1 }]).rich;
        review.candidates.push(candidate(0, &copy.spell(state.settings.alphabet()).text, ""));
    }
    review.feedback = Rich::dim(r"Write \x:U. t, /\X. t and ->. Tab copies the term here, to be edited.");
    let term: String = if text.len() > LIVE { text.into() } else { exercise.split(text).0 };
    read_term(review, reader, &term, &|_, entries| match entries {
        [entry] => reads_as(state.printer(0).fitting(200).term(&entry.term)),
        _ => Rich::dim("Write one term."),
    });
}

pub fn ty(review: &mut Review, text: &str, before: &str, state: &State) {
    let exercise = state.exercise();
    review.candidates = names(&exercise.reader(&exercise.term), before);
    let read = (!text.trim().is_empty() && text.len() <= LIVE).then(|| exercise.read_type(text));
    review.feedback = match read {
        None => Rich::dim("Write n.T for n copies, + and ->; 0 for the empty type; or none."),
        Some(Ok(Some(ty))) => reads_as(state.printer(200).ty(&ty)),
        Some(Ok(None)) => reads_as("no type".into()),
        Some(Err(error)) => with_code(&error.summary()),
    };
}
