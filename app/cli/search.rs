//! The commands that search: `graph`, `join`, `falsify` and `abstract`.

use super::args::Formatted;
use super::output::Session;
use super::progress::with_progress;
use super::{Outcome, Status};
use crate::calculus::Calculus;
use crate::explain::findings;
use crate::explain::system_name;
use crate::explore::History;
use crate::explore::abstraction::Diagram;
use crate::explore::history::ROOT;
use crate::export::coq::Subject;
use crate::search::graph::{self, Graph};
use crate::search::join;
use crate::syntax::rich::counted;
use crate::syntax::{Entry, Rich, Scope, rich};

pub fn graph(session: &mut Session, formatted: &Formatted, max_terms: Option<usize>) -> Outcome {
    let summary_only = session.is_json() && formatted.format.is_none();
    session.choose_format(formatted.format, true)?;
    let (entries, system) = session.entries(&formatted.input)?;
    let max_terms = max_terms.or(session.settings.config.max_terms).unwrap_or(graph::MAX_TERMS);
    let (budget, mut status) = (session.settings.budget(), Status::Yes);
    for Entry { term, scope } in &entries {
        let graph = with_progress(&budget, "term", || Graph::explore(term, system, max_terms, &budget));
        let mut whole = graph.is_complete();
        if session.is_json() {
            let out = session.json(scope, system);
            let object = out.graph(&graph, !summary_only);
            whole &= object["nodes"].as_array().is_none_or(|nodes| nodes.len() == graph.len());
            session.raw(&out.line(object))?;
        } else {
            whole &= session.author(scope).graph(&graph);
        }
        status = status.max(Status::finished(whole));
    }
    Ok(status)
}

pub fn join(session: &mut Session, formatted: &Formatted, max_terms: Option<usize>) -> Outcome {
    session.choose_format(formatted.format, false)?;
    let (entries, system) = session.entries(&formatted.input)?;
    let [left, right] = entries.as_slice() else {
        return Err(
            format!("join needs exactly two terms, separated by `;`, and the input has {}", entries.len()).into()
        );
    };
    let max_terms = max_terms.or(session.settings.config.max_terms).unwrap_or(join::MAX_TERMS);
    let budget = session.settings.budget();
    let mut scope = right.scope.clone();
    let terms = [&scope.carry(&left.term, left.scope.shadowed()), &right.term];
    let join = with_progress(&budget, "term", || join::join(terms, system, max_terms, &budget));
    let scope = scope.also_for(terms[0]);
    let histories = terms.map(|term| History::new(term, &scope.context, system));
    let sides = histories.each_ref().map(|history| (history, ROOT, ROOT));
    if session.is_json() {
        let out = session.json(&scope, system);
        session.raw(&out.line(out.comparison(sides, Some(&join))))?;
    } else if session.is_coq() {
        session.certify(Subject::Join(sides, Some(&join)), &scope, system)?;
    } else {
        session.author(&scope).comparison(sides, Some(&join));
    }
    Ok(Status::from(&join.verdict))
}

pub fn falsify(session: &mut Session, seed: u64, tries: usize) -> Outcome {
    let system = session.settings.choice.over(session.settings.default_system());
    if system.calculus != Calculus::Ca {
        return Err(format!("the claims are about λCA, so falsify cannot run in {}", system.calculus.name()).into());
    }
    let budget = session.settings.budget();
    let report = with_progress(&budget, "term", || crate::explore::falsify::falsify(system, seed, tries, &budget));
    if session.is_json() {
        session.raw(&session.json(&Scope::default(), system).findings(&report))?;
    } else {
        // Each counterexample is a program, and so is the whole output.
        session.line(Rich::scoped(format!("-- {}, seed {seed}", system_name(system)), "comment"))?;
        for finding in &report.findings {
            let tried = counted(finding.tried, "term");
            let heading = |text: String| {
                rich!["\n", Rich::scoped(format!("-- {}: {text}", finding.claim.id()), "markup.heading")]
            };
            let Some((term, evidence)) = &finding.counterexample else {
                session.line(heading(format!("no counterexample in {tried}")))?;
                continue;
            };
            session.line(heading(format!(
                "a counterexample of {}, found after {tried}",
                counted(term.size() as usize, "node")
            )))?;
            session.line(rich![Rich::join(findings::program(term, evidence, &report.context, system), "\n"), ";"])?;
        }
    }
    Ok(Status::answer(report.findings.iter().all(|finding| finding.counterexample.is_none())))
}

pub fn abstraction(session: &mut Session, formatted: &Formatted) -> Outcome {
    session.choose_format(formatted.format, false)?;
    let (entries, system) = session.entries(&formatted.input)?;
    if system.calculus.is_typed() && !system.rules.has_abstraction() {
        return Err(crate::explain::no_abstraction(system.rules).into());
    }
    let (budget, mut status) = (session.settings.budget(), Status::Yes);
    for Entry { term, scope } in &entries {
        let diagram = with_progress(&budget, "step", || Diagram::of(term, &scope.context, system, &budget));
        let diagram = diagram
            .ok_or_else(|| format!("the abstraction starts from λCA, and {} is untyped", system.calculus.name()))?;
        status = status.max(Status::finished(!diagram.reached_limit()));
        let system = system.in_calculus(Calculus::Ca);
        if session.is_json() {
            let out = session.json(scope, system);
            session.raw(&out.line(out.diagram(&diagram)))?;
        } else {
            session.author(scope).diagram(&diagram, system);
        }
    }
    Ok(status)
}
