//! Why a run ended, and why a redex is blocked or an application stuck.

use super::{Explainer, QUOTED};
use crate::calculus::redex::Blocked;
use crate::calculus::stuck::Stuck;
use crate::calculus::{Kind, OrderedSet, Rule, Stop, System, Term};
use crate::syntax::rich::counted;
use crate::syntax::{Rich, Tone, rich};

/// What a limit bounds, and how to raise it where that can be done.
pub fn limit(stop: Stop) -> (&'static str, Option<&'static str>) {
    match stop {
        Stop::Steps | Stop::Cycle | Stop::Cancelled => ("steps", None),
        Stop::Size => ("size", None),
        Stop::Scalar => ("the size of a scalar", None),
        Stop::Type => ("the size of a type", None),
        Stop::Memory => ("memory", Some("a high --max-size raises it")),
        Stop::Work => ("total work", Some("a high --max-steps raises it")),
        Stop::Output => ("the size of the output", Some("--max-steps lifts it")),
    }
}

pub fn ending(stop: Option<Stop>, steps: usize) -> String {
    let steps = counted(steps, "step");
    match stop {
        None => format!("Normal form after {steps}"),
        Some(Stop::Cycle) => format!("Stopped after {steps}: the path has come back to an earlier term, a cycle"),
        Some(Stop::Cancelled) => format!("Cancelled after {steps}"),
        Some(stop) => stopped(stop, &steps),
    }
}

/// `Stopped at the limit on size, after 3 steps`
pub fn stopped(stop: Stop, after: &str) -> String {
    let (subject, remedy) = limit(stop);
    let remedy: String = remedy.map(|remedy| format!("; {remedy}")).unwrap_or_default();
    format!("Stopped at the limit on {subject}, after {after}{remedy}")
}

pub fn weak_ending(steps: usize) -> String {
    format!("Weak normal form after {}: every redex left is under a binder", counted(steps, "step"))
}

pub fn blocked(rule: Rule, reason: Blocked) -> String {
    let subject = if rule.split_child().is_some() { "u + v" } else { "u" };
    format!("{subject} is not {}", if reason == Blocked::NotClosed { "closed" } else { "normal" })
}

/// How to free the redexes of λlin that only undeclared variables block.
pub fn constants(term: &Term, system: System) -> Option<Rich> {
    let open =
        |term: &Term| system.blocked_redexes(term).take(1_000).filter(|found| found.1 == Blocked::NotClosed).count();
    Some(open(term)).filter(|&before| before > 0 && open(&term.with_constants(|_| true)) < before)?;
    let free = term.walk(|term| !term.is_closed()).filter_map(|(_, node)| match node.kind() {
        Kind::Free(name) => Some(name.as_str()),
        _ => None,
    });
    let names: Vec<&str> = free.collect::<OrderedSet<&str>>().into_iter().take(QUOTED).collect();
    Some(rich![
        format!("{} splits and factorises only closed terms; ", system.calculus.name()),
        Rich::toned(format!("assume {} : U", names.join(" ")), Tone::Term),
        if names.len() == 1 { " makes that variable a constant" } else { " makes those variables constants" },
        ", and so closed"
    ])
}

impl Explainer<'_> {
    pub fn stuck(&self, term: &Term, at: u32, reason: Stuck) -> Rich {
        let node = term.at(at);
        let mut out = self.printer().under(term, at);
        let (whole, culprit) = (out.term(node), out.term(node.children().last().unwrap_or(node)));
        let why = match reason {
            Stuck::NotBasis => rich![culprit, " is not a basis term. B1 substitutes only a variable, a λ or a Λ"],
            Stuck::TypeApplicationNotLinear => {
                rich![culprit, " is not a Λ, and the paper has no rule that moves @ into a sum, a scalar or 0"]
            }
            Stuck::TermForType => rich!["a Λ takes a type, written with @, and not a term"],
            Stuck::TypeForTerm => rich!["a λ takes a term, and not a type"],
            Stuck::ArgumentNotLinear => rich!["arguments are not linear in λalg"],
        };
        rich![whole, " does not reduce: ", why, "."]
    }
}
