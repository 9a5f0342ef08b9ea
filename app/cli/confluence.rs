//! The commands about local confluence: `forks` and `overlaps`.

use super::args::Formatted;
use super::output::Session;
use super::progress::with_progress;
use super::{Outcome, Status};
use crate::explore::forks::{self, Forks};
use crate::explore::overlaps::Overlaps;
use crate::export::Format;
use crate::syntax::{Entry, Scope};

pub fn forks(session: &mut Session, formatted: &Formatted, max_terms: Option<usize>) -> Outcome {
    session.choose_format(formatted.format, false)?;
    let (entries, system) = session.entries(&formatted.input)?;
    let max_terms = max_terms.or(session.settings.config.max_terms).unwrap_or(forks::MAX_TERMS);
    let (budget, mut status) = (session.settings.budget(), Status::Yes);
    for Entry { term, scope, .. } in &entries {
        let found = with_progress(&budget, "pair", || Forks::of(term, system, max_terms, &budget));
        let verdicts = found.forks.iter().map(|fork| Status::from(&fork.join.verdict));
        status = verdicts.fold(status.max(Status::finished(found.stop.is_none())), Status::max);
        if session.is_json() {
            let out = session.json(scope, system);
            session.raw(&out.line(out.forks(&found)))?;
        } else {
            session.author(scope).forks(&found);
        }
    }
    Ok(status)
}

pub fn overlaps(session: &mut Session, format: Option<Format>) -> Outcome {
    session.choose_format(format, false)?;
    let (system, scope) = (session.settings.choice.over(session.settings.default_system()), Scope::default());
    let found = Overlaps::of(system, &session.settings.budget());
    if session.is_json() {
        session.raw(&session.json(&scope, system).overlaps(&found))?;
    } else {
        session.author(&scope).overlaps(&found);
    }
    Ok(found.cells.iter().map(|cell| Status::from(&cell.fork.join.verdict)).fold(Status::Yes, Status::max))
}
