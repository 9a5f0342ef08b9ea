//! The commands about types: `check`, `derive` and `order`.

use serde_json::json;

use super::args::{Formatted, Input};
use super::output::Session;
use super::{Outcome, Status};
use crate::calculus::typing::{Failure, TypeError};
use crate::calculus::{System, Type};
use crate::explain::{Explainer, untyped_calculus};
use crate::explore::workspace::Refusal;
use crate::export::Format;
use crate::syntax::{Entry, Rich, Scope, Source, rich};

/// The type, or `None` for the reason that the calculus has no types.
fn type_of(entry: &Entry, system: System) -> (Result<Type, Option<Failure>>, Status) {
    match system.type_of(&entry.term, &entry.scope.context) {
        Some(Ok(ty)) => (Ok(ty), Status::Yes),
        Some(Err(failure)) if failure.error == TypeError::TooLarge => (Err(Some(failure)), Status::Limit),
        failed => (Err(failed.and_then(Result::err)), Status::No),
    }
}

pub fn check(session: &mut Session, input: &Input) -> Outcome {
    let (entries, system) = session.entries(input)?;
    let mut status = Status::Yes;
    for entry in &entries {
        let (ty, answer) = type_of(entry, system);
        status = status.max(answer);
        let explainer =
            Explainer { scope: &entry.scope, rules: system.rules, fold: session.fold && !session.is_json() };
        let ty = ty.map_err(|failure| match failure {
            Some(failure) => explainer.failure(&entry.term, &failure),
            None => untyped_calculus(system.calculus).into(),
        });
        if session.is_json() {
            let out = session.json(&entry.scope, system);
            let error = ty.clone().err().map(|error| out.text(error));
            session.raw(
                &out.line(json!({ "term": out.term(&entry.term), "type": out.ty(ty.as_ref().ok()), "error": error })),
            )?;
            continue;
        }
        let mut printer = session.printer(&entry.scope);
        let term = printer.term(&entry.term);
        session.line(match ty {
            Ok(ty) => rich![term, " : ", printer.ty(&ty)],
            Err(error) => rich![term, "\n  ", Rich::scoped("no type", "error"), ": ", error],
        })?;
    }
    Ok(status)
}

pub fn derive(session: &mut Session, formatted: &Formatted) -> Outcome {
    session.choose_format(formatted.format, false)?;
    let (entries, system) = session.entries(&formatted.input)?;
    let mut status = Status::Yes;
    for entry in &entries {
        let whole = if session.is_json() {
            let (line, whole) = session.json(&entry.scope, system).derivation(&entry.term);
            session.raw(&line)?;
            whole
        } else {
            session.author(&entry.scope).derivation(&entry.term, system)
        };
        status = status.max(type_of(entry, system).1).max(Status::finished(whole));
    }
    Ok(status)
}

pub fn order(session: &mut Session, texts: [&str; 2], format: Option<Format>) -> Outcome {
    session.choose_format(format, false)?;
    let reader = session.settings.opener().reader();
    let (system, scope) = (reader.system, Scope::default());
    if !system.calculus.is_typed() {
        return Err(format!("{} is untyped, so it has no order on types", system.calculus.name()).into());
    }
    let read = |name: &str, text: &str| {
        let source = Source::new(name, text);
        reader.ty(&source.text).map_err(|error| session.refuse(Refusal { source, errors: vec![error] }))
    };
    let (left, right) = (read("T", texts[0])?, read("R", texts[1])?);
    if !session.is_json() {
        return Ok(Status::answer(session.author(&scope).order(&left, &right, system)));
    }
    let out = session.json(&scope, system);
    let object = out.order(&left, &right);
    let status = Status::answer(object["holds"] == true);
    session.raw(&out.line(object))?;
    Ok(status)
}
