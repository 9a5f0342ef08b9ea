//! The commands that give proofs about types: `derive` and `order`.

use super::args::Formatted;
use super::check::status_of;
use super::output::Session;
use super::{Error, Outcome, Status};
use crate::calculus::Rules;
use crate::calculus::order::{Obstacle, Order};
use crate::explain::faults::Faults;
use crate::explore::workspace::Refusal;
use crate::export::Format;
use crate::export::coq::Subject;
use crate::syntax::{Scope, Source};

pub fn derive(session: &mut Session, formatted: &Formatted) -> Outcome {
    session.choose_format(formatted.format, false)?;
    let terms = session.workable(&formatted.input)?;
    let (system, faults, mut status) = (terms.reader.system, Faults::new(&terms.reader), Status::Yes);
    for entry in &terms.entries {
        let typing = system.type_of(&entry.term, &entry.scope.context);
        let whole = if session.is_json() {
            let (line, whole) = session.json(&entry.scope, system).derivation(&entry.term);
            session.raw(&line)?;
            whole
        } else if session.is_coq() {
            let scope: Scope = entry.scope.narrowed(std::slice::from_ref(&entry.term));
            session.certify(Subject::Typing(&entry.term), &scope, system)?;
            true
        } else {
            session.author(&entry.scope).derivation(&entry.term, system)
        };
        let failure = typing.as_ref().and_then(|typing| typing.as_ref().err()).filter(|_| !session.is_json());
        if let Some(site) = failure.and_then(|failure| faults.site(&entry.term, failure)) {
            session.author(&entry.scope).note(format!("That is at {}.", site.place()));
        }
        status = status.max(status_of(typing.as_ref())).max(Status::finished(whole));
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
    if session.is_coq() {
        session.certify(Subject::Order(&left, &right), &scope, system)?;
        return Ok(Status::answer(Order::new(system.rules).holds(&left, &right)));
    }
    if system.rules == Rules::Exact && Order::new(system.rules).prove(&left, &right).err() == Some(Obstacle::TooLarge) {
        let message = "error: adding up the weights of these types goes past the limit on size";
        return Err(Error::Rendered(message.into(), Status::Limit));
    }
    if !session.is_json() {
        return Ok(Status::answer(session.author(&scope).order(&left, &right, system)));
    }
    let out = session.json(&scope, system);
    let object = out.order(&left, &right);
    let status = Status::answer(object["holds"] == true);
    session.raw(&out.line(object))?;
    Ok(status)
}
