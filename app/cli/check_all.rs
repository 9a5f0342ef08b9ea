//! `check --rules all`: each type under all the rule sets, side by side.

use serde_json::{Value, json};

use super::args::Input;
use super::check::{listed_definitions, status_of};
use super::output::Session;
use super::{Error, Outcome, Status};
use crate::calculus::typing::Typer;
use crate::calculus::{Name, Rules, System, Term, Type};
use crate::explain::{self, Explainer, untyped_calculus};
use crate::explore::definitions::{misstatements, typed};
use crate::store::open::{Opener, Terms, Unopened};
use crate::syntax::{Choice, Diagnostic, Entry, Rich, Scope, rich};

/// A term or a definition as one rule set reads it.
struct Subject {
    name: Option<Name>,
    term: Term,
    scope: Scope,
}

fn subjects(terms: &Terms, definitions: bool) -> Vec<Subject> {
    if !definitions && !terms.entries.is_empty() {
        let subject = |entry: &Entry| Subject { name: None, term: entry.term.clone(), scope: entry.scope.clone() };
        return terms.entries.iter().map(subject).collect();
    }
    let (scope, all) = typed(&terms.reader, listed_definitions(&terms.reader));
    all.into_iter()
        .map(|typed| Subject { name: typed.item.name.clone(), term: typed.body, scope: scope.clone() })
        .collect()
}

/// Each rule set reads the text for itself, since the types written there depend on the rules.
pub fn check(session: &mut Session, input: &Input, definitions: bool) -> Outcome {
    let (text, opener) = (session.text(input)?, session.settings.opener());
    let read = |rules: Option<Rules>| {
        Opener { flags: Choice { rules, ..opener.flags.clone() }, ..opener.clone() }.terms(text.clone(), input.line())
    };
    let mut readings: Vec<Result<Terms, Unopened>> = Rules::ALL.map(Some).map(read).into();
    let Some(first) = readings.iter().position(Result::is_ok) else {
        let error = read(None).and(readings.remove(0)).err();
        return error.map_or(Ok(Status::BadInput), |error| Err(session.unopened(error)));
    };
    let mut status = Status::Yes;
    let mut columns: Vec<Result<Vec<Subject>, String>> = Vec::new();
    let mut system = System::default();
    for (index, (reading, rules)) in readings.into_iter().zip(Rules::ALL).enumerate() {
        let terms = match reading {
            Ok(terms) => terms,
            Err(unopened) => {
                columns.push(Err(if let Unopened::Refused(refusal) = &unopened {
                    refusal.cause()
                } else {
                    unopened.into()
                }));
                continue;
            }
        };
        let subjects = subjects(&terms, definitions);
        if index == first {
            system = terms.reader.system;
            session.accept(&terms)?;
            if !system.calculus.is_typed() {
                return Err(untyped_calculus(system.calculus).into());
            }
            if subjects.is_empty() && !definitions {
                return Err(session.refuse_empty(terms));
            }
        }
        let under = |error: Diagnostic| Diagnostic {
            message: format!("under the {} rules, {}", rules.id(), error.message),
            ..error
        };
        let misstated: Vec<Diagnostic> = misstatements(&terms.reader, 0).into_iter().map(under).collect();
        session.warn(&terms.source, &misstated);
        status = status.max(Status::answer(misstated.is_empty()));
        columns.push(Ok(subjects));
    }
    for (index, shown) in columns[first].iter().flatten().enumerate() {
        if !session.is_json() {
            session.line(
                shown.name.as_ref().map_or_else(|| session.printer(&shown.scope).term(&shown.term), explain::name),
            )?;
        }
        for (column, rules) in columns.iter().zip(Rules::ALL) {
            let subject = column.as_ref().map_or(shown, |subjects| &subjects[index]);
            let explainer = Explainer { scope: &subject.scope, rules, fold: session.fold && !session.is_json() };
            let typing = column.is_ok().then(|| Typer::new(rules, &subject.scope.context).type_of(&subject.term));
            status = status.max(status_of(typing.as_ref()));
            let answer: Result<Type, Rich> = match typing {
                Some(typing) => typing.map_err(|failure| explainer.failure(&subject.term, &failure)),
                None => Err(column.as_ref().err().cloned().unwrap_or_default().into()),
            };
            print(session, subject, System { rules, ..system }, answer)?;
        }
    }
    Ok(status)
}

fn print(session: &mut Session, subject: &Subject, system: System, answer: Result<Type, Rich>) -> Result<(), Error> {
    if !session.is_json() {
        let answer = match answer {
            Ok(ty) => session.printer(&subject.scope).ty(&ty),
            Err(reason) => rich![Rich::scoped("no type", "error"), ": ", reason],
        };
        return session.line(rich!["  ", Rich::scoped(system.rules.id(), "label").padded(10), answer]);
    }
    let out = session.json(&subject.scope, system);
    let mut object: Value = match &subject.name {
        Some(name) => json!({ "name": name.as_str() }),
        None => json!({ "term": out.term(&subject.term) }),
    };
    object["type"] = out.ty(answer.as_ref().ok()).into();
    object["error"] = answer.err().map(|reason| out.text(reason)).into();
    session.raw(&out.line(object))
}
