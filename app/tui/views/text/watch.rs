//! Whether the paper's theorems have held on the current path, and what Coq says of them.

use super::{row, section};
use crate::calculus::{Calculus, Rules, System};
use crate::explain::findings::counterexamples;
use crate::explain::system_name;
use crate::explore::history::ROOT;
use crate::syntax::rich::counted;
use crate::syntax::{Rich, rich};
use crate::tui::commands::Command;
use crate::tui::state::State;
use crate::tui::widgets::scroller::Paragraph;

pub fn write(state: &State) -> Vec<Paragraph> {
    let (history, position) = (state.history(), state.exploration().position);
    let (watch, mut page) = (crate::explore::watch::watch(history, position), Vec::new());
    section(
        &mut page,
        &format!("This path of {}, in {}", counted(history[position].depth, "step"), system_name(history.system)),
    );
    let held = |text: String| rich![Rich::scoped("✓ ", "diff.plus"), text];
    let failed = |step: usize| Rich::scoped(format!("✗ fails at step {step}"), "error");
    let silent = || {
        Rich::dim(if history[ROOT].ty.is_some() {
            "no step of these rules has been taken"
        } else {
            "says nothing of a term that has no type"
        })
    };
    let reduction = match watch.broken {
        Some(id) => failed(history[id].depth),
        None if watch.checked == 0 => silent(),
        None => held(format!("held on {} from a typable term", counted(watch.checked, "step"))),
    };
    let normalisation = match watch.cycle {
        Some((_, again)) => failed(history[again].depth),
        None if watch.foreign > 0 => Rich::dim("says nothing of a path with steps that these rules lack"),
        None if watch.checked == 0 => silent(),
        None => {
            held(if history[position].normal { "this path ends in a normal form" } else { "no cycle so far" }.into())
        }
    };
    let normal_forms =
        history.subtree(ROOT).filter(|&id| history[id].normal && history.ancestry(id).all(|id| !history[id].foreign));
    let mut normal_forms = normal_forms.map(|id| history.term(id));
    let confluence = match normal_forms.next().map(|first| normal_forms.all(|other| other == first)) {
        None => rich![
            Rich::dim("no branch has reached a normal form by these rules; "),
            state.key(Command::Compare),
            Rich::dim(" looks for a join")
        ],
        Some(true) => held("the branches that have ended have one normal form".into()),
        Some(false) => Rich::scoped("✗ two branches end in different normal forms", "error"),
    };
    page.extend([
        row("Subject reduction", reduction),
        row("Strong normalisation", normalisation),
        row("Confluence", confluence),
    ]);
    for finding in counterexamples(history, position, state.explainer()) {
        page.extend([Paragraph::prose(""), Paragraph::prose(finding)]);
    }
    proofs(&mut page, history.system);
    page
}

/// The theorems of tests/metatheory/Theorems.v about this system.
fn proofs(page: &mut Vec<Paragraph>, system: System) {
    section(page, "In general, as checked by Coq");
    if system.calculus != Calculus::Ca {
        return page.push(Paragraph::prose(format!("  Nothing is proved about {}.", system.calculus.name())));
    }
    if !system.without.is_empty() {
        return page.push(Paragraph::prose("  Nothing is proved with rules switched off."));
    }
    let (rules, refuted) = (system.rules.id(), system.rules == Rules::Paper);
    let verdict = |claim: &str| match refuted {
        true => rich![Rich::scoped("refuted", "error"), format!(" by {rules}_{claim}_fails")],
        false => rich![Rich::scoped("proved", "diff.plus"), format!(" by {rules}_{claim}")],
    };
    let has_square: bool = refuted || system.rules == Rules::Repaired;
    page.extend([
        row("Subject reduction", verdict("subject_reduction")),
        row("Strong normalisation", verdict("strong_normalisation")),
        row("Confluence", verdict("confluence")),
        row("Local confluence", rich![Rich::scoped("proved", "diff.plus"), " by local_confluence_holds"]),
    ]);
    page.extend(has_square.then(|| row("Left square", verdict("abstraction"))));
    page.extend([
        Paragraph::prose(""),
        Paragraph::prose(Rich::dim(
            "That lca follows these rules is only tested. `lca examples --proofs FOLDER` writes out the proofs, \
             and a path exported as .v is a certificate that they check.",
        )),
    ]);
}
