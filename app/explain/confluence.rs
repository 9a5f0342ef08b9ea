//! Forks and overlaps, put into words.

use super::Explainer;
use crate::calculus::{Stop, System};
use crate::explore::forks::{Fork, Forks};
use crate::explore::overlaps::Overlaps;
use crate::search::join::Verdict;
use crate::syntax::rich::{counted, grouped};
use crate::syntax::{Rich, rich};

pub const METHOD: &str = "Found by enumerating small instances of the left sides: evidence, not a proof.";

/// What lists, strategies and graphs leave out of a calculus, if anything.
pub fn whole_summands(system: System) -> Option<&'static str> {
    system.calculus.is_canonical().then_some("These are steps on whole summands; λalg may also reduce part of one.")
}

pub fn sign(fork: &Fork) -> Rich {
    match fork.join.verdict {
        Verdict::Joined { .. } => Rich::scoped("✓", "diff.plus"),
        Verdict::Distinct => Rich::scoped("✗", "error"),
        Verdict::Unknown => Rich::scoped("?", "warning"),
    }
}

/// How a fork ends, in short.
pub fn outcome(fork: &Fork, explainer: Explainer<'_>) -> Rich {
    let mut out = explainer.printer();
    match (&fork.join.verdict, &fork.join.normal_forms) {
        (Verdict::Joined { meet, .. }, _) => out.term(meet),
        (Verdict::Distinct, [Some(left), Some(right)]) => {
            rich![Rich::scoped("distinct", "error"), ": ", out.term(left), " and ", out.term(right)]
        }
        (Verdict::Distinct, _) => Rich::scoped("distinct", "error"),
        (Verdict::Unknown, _) => Rich::scoped("unknown", "warning"),
    }
}

/// `all join`, or how many do not.
fn tally<'a>(forks: impl Iterator<Item = &'a Fork> + Clone) -> Rich {
    let count = |id: &str| forks.clone().filter(|fork| fork.join.verdict.id() == id).count();
    let parts = [("joined", "diff.plus"), ("distinct", "error"), ("unknown", "warning")]
        .into_iter()
        .filter(|(id, _)| count(id) > 0);
    Rich::join(parts.map(|(id, scope)| Rich::scoped(format!("{} {id}", grouped(count(id))), scope)), ", ")
}

pub fn forks_summary(forks: &Forks) -> Rich {
    let part = |overlap: bool, kind: &str| {
        let own = forks.forks.iter().filter(move |fork| fork.overlap == overlap);
        Some(own.clone().count())
            .filter(|&count| count > 0)
            .map(|count| rich![format!("{} {kind}: ", counted(count, "pair")), tally(own), "."])
    };
    let stopped = forks.stop.map(|stop| {
        let reason = if stop == Stop::Cancelled { "was cancelled" } else { "reached its limit" };
        Rich::scoped(format!("There are more: the search {reason}."), "warning")
    });
    let none = (forks.forks.is_empty() && stopped.is_none())
        .then(|| "There is no fork: no two redexes give different results.".into());
    let whole = whole_summands(forks.system).filter(|_| !forks.term.is_pure()).map(Rich::dim);
    Rich::join(
        [part(true, "overlapping"), part(false, "in separate subterms"), stopped, none, whole].into_iter().flatten(),
        " ",
    )
}

pub fn overlaps_summary(overlaps: &Overlaps) -> Rich {
    match overlaps.cells.len() {
        0 => "No two of these rules overlap.".into(),
        count => rich![
            format!("Rules overlap in {}: ", counted(count, "pair")),
            tally(overlaps.cells.iter().map(|cell| &cell.fork)),
            "."
        ],
    }
}
