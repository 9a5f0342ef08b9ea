//! The commands about steps: `redexes`, `trace` and `normalize`.

use serde_json::{Value, json};

use super::args::{Formatted, Input};
use super::output::Session;
use super::progress::with_progress;
use super::{Outcome, Status};
use crate::calculus::stuck::{Stuck, stuck_places};
use crate::calculus::{Budget, Extent, OrderedSet, Rule, Stop, System, Term};
use crate::explain::confluence::whole_summands;
use crate::explain::values::{numeral, numeral_name};
use crate::explain::{self, Explainer};
use crate::explore::History;
use crate::explore::history::ROOT;
use crate::explore::run::{MAX_PRINTED, Run};
use crate::export::coq::Subject;
use crate::search::Strategy;
use crate::syntax::rich::counted;
use crate::syntax::{Entry, Rich, rich};

/// The default number of redexes listed for one term.
const MAX_REDEXES: usize = 100_000;
/// How many blocked redexes, and how many stuck applications, are explained.
const EXPLAINED: usize = 20;

/// Distinct pairs of a rule and a result, and the limit that cut the list short.
fn reducts(term: &Term, system: System, extent: Extent, budget: &Budget) -> (OrderedSet<(Rule, Term)>, Option<Stop>) {
    let (mut found, mut stop): (OrderedSet<(Rule, Term)>, Option<Stop>) = Default::default();
    let mut printed: u64 = 0;
    for redex in system.redexes_less_repeats(term, extent) {
        if found.len() >= budget.max_steps.unwrap_or(MAX_REDEXES) {
            return (found, Some(Stop::Steps));
        }
        if printed > MAX_PRINTED && budget.max_steps.is_none() {
            return (found, Some(Stop::Output));
        }
        let result = redex.apply(term, system, budget.max_size);
        printed += u64::from(result.as_ref().unwrap_or(term).weight());
        stop = stop.or(result.as_ref().err().copied());
        found.extend(result.ok().map(|result| (redex.rule, result)));
        budget.report(found.len());
    }
    (found, stop)
}

pub fn redexes(session: &mut Session, input: &Input, all: bool) -> Outcome {
    let (entries, system) = session.entries(input)?;
    let (budget, extent) = (session.settings.budget(), if all { Extent::Full } else { Extent::Short });
    let mut status = Status::Yes;
    for Entry { term, scope } in &entries {
        let (found, stop) = with_progress(&budget, "redex", || reducts(term, system, extent, &budget));
        status = status.max(Status::finished(stop.is_none()));
        let blocked = system.blocked_redexes(term).take(EXPLAINED);
        let blocked = blocked.map(|(redex, reason)| (redex.rule.id(), explain::blocked(redex.rule, reason), redex));
        if session.is_json() {
            let out = session.json(scope, system);
            let listed: Vec<Value> =
                found.iter().map(|(rule, result)| json!({ "rule": rule.id(), "result": out.term(result) })).collect();
            let blocked: Vec<Value> =
                blocked.map(|(rule, reason, _)| json!({ "rule": rule, "reason": reason })).collect();
            session.raw(&out.line(
                json!({ "term": out.term(term), "redexes": listed, "blocked": blocked, "stopped": stop.map(Stop::id) }),
            ))?;
            continue;
        }
        let mut printer = session.printer(scope);
        session.line(printer.term(term))?;
        for (rule, result) in &found {
            session.line(rich!["  ", Rich::scoped(rule.id(), "label"), "  → ", printer.term(result)])?;
        }
        let explainer = Explainer { scope, rules: system.rules, fold: session.fold };
        for (rule, reason, redex) in blocked {
            let place = explainer.printer().under(term, redex.at).term(&redex.matched(term.at(redex.at)));
            session.line(rich![
                Rich::dim(format!("  {rule}  blocked at ")),
                place,
                Rich::dim(format!(": {reason}"))
            ])?;
        }
        if let Some(advice) = explain::constants(term, system) {
            session.line(rich!["  ", advice, "."])?;
        }
        if let Some(stop) = stop {
            session.line(format!("  {}.", explain::stopped(stop, &counted(found.len(), "redex"))))?;
        } else if found.is_empty() {
            session.line("  Normal form: no rule applies.")?;
            for (at, reason) in stuck_places(term, system).take(EXPLAINED) {
                session.line(rich!["  ", explainer.stuck(term, at, reason)])?;
            }
        } else if let Some(remark) = whole_summands(system).filter(|_| !term.is_pure()) {
            session.line(Rich::dim(format!("  {remark}")))?;
        }
    }
    Ok(status)
}

fn with_numeral(mut object: Value, term: &Term) -> Value {
    numeral(term).into_iter().for_each(|number| object["numeral"] = number.into());
    object
}

pub fn trace(session: &mut Session, formatted: &Formatted, run: Run) -> Outcome {
    session.choose_format(formatted.format, false)?;
    let (entries, system) = session.entries(&formatted.input)?;
    let (budget, mut status) = (session.settings.budget(), Status::Yes);
    for Entry { term, scope } in &entries {
        let mut history = History::new(term, &scope.context, system);
        let (end, ending) = with_progress(&budget, "step", || run.go(&mut history, ROOT, &budget));
        status = status.max(Status::finished(ending.stop().is_none()));
        let (out, stop, length) = (session.json(scope, system), ending.stop(), history[end].depth);
        let (last, is_weak) = (history.term(end), run.strategy == Strategy::Weak);
        let ended = |mut object: Value| {
            object["stopped"] = stop.map(Stop::id).into();
            if is_weak {
                (object["weak_normal_form"], object["normal"]) = (stop.is_none().into(), history[end].normal.into());
            }
            out.line(with_numeral(object, &last))
        };
        match (run.printed, session.is_json()) {
            (true, true) => session.raw(&ended(out.path(&history, ROOT, end, stop)))?,
            (true, false) if session.is_coq() => {
                session.certify(Subject::Path(&history, end), &scope.narrowed(std::slice::from_ref(term)), system)?
            }
            (true, false) => session.author(scope).trace(&history, end, stop),
            (false, true) => session.raw(&ended(json!({ "length": length, "last": out.term(&last) })))?,
            (false, false) => {
                let finished = stop.is_some() || history[end].normal;
                let ending = if finished { explain::ending(stop, length) } else { explain::weak_ending(length) };
                let named = numeral_name(&last).map(|name| format!(" It is {}.", name.text)).unwrap_or_default();
                session.line(session.printer(scope).term(&last))?;
                session.line(Rich::scoped(format!("-- {ending}.{named}"), "comment"))?;
            }
        }
    }
    Ok(status)
}

pub fn normalize(session: &mut Session, input: &Input) -> Outcome {
    let (entries, system) = session.entries(input)?;
    let (budget, mut status) = (session.settings.budget(), Status::Yes);
    let mut explained = false;
    for (index, Entry { term, scope }) in entries.iter().enumerate() {
        let result = with_progress(&budget, "step", || crate::search::normalize::normalize(term, system, &budget));
        status = status.max(Status::finished(result.is_ok()));
        let out = session.json(scope, system);
        match (&result, session.is_json()) {
            (Ok(normal), true) => session
                .raw(&out.line(with_numeral(json!({ "normal_form": out.term(normal), "stopped": null }), normal)))?,
            (Ok(normal), false) => session.line(session.printer(scope).term(normal))?,
            (Err(unfinished), true) => {
                let reached = out.term(&unfinished.term);
                session.raw(
                    &out.line(json!({ "normal_form": null, "stopped": unfinished.stop.id(), "reached": reached })),
                )?;
            }
            (Err(unfinished), false) => {
                session.line(session.printer(scope).term(&unfinished.term))?;
                let ending = explain::ending(Some(unfinished.stop), unfinished.steps);
                session.line(Rich::scoped(format!("-- {ending}. This is not a normal form."), "warning"))?;
            }
        }
        let Ok(normal) = result else { continue };
        let subject = if entries.len() > 1 { format!("result {}", index + 1) } else { "the result".into() };
        if let Some(name) = numeral_name(&normal).filter(|_| !session.is_json()) {
            session.note(rich![format!("{subject} is "), name])?;
        } else if let Some(advice) = explain::constants(&normal, system) {
            session.note(rich![format!("in {subject}, "), advice])?;
        } else if let Some((at, reason)) = stuck_places(&normal, system).find(|place| place.1 == Stuck::NotBasis) {
            let stuck = Explainer { scope, rules: system.rules, fold: session.fold }.stuck(&normal, at, reason);
            let advice = format!(
                " That is a normal form of {}. With `--calculus alg`, B1 takes any argument.",
                system.calculus.name()
            );
            session.note(match std::mem::replace(&mut explained, true) {
                false => rich![format!("in {subject}, "), stuck, advice],
                true => format!("{subject} is stuck in the same way; see `--calculus alg`").into(),
            })?;
        }
    }
    Ok(status)
}
