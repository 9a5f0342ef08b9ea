//! Puts findings into words, for every screen and export to share. Knows no format, terminal or file.

pub mod coaching;
pub mod confluence;
mod diagnosis;
pub mod faults;
pub mod findings;
mod hints;
pub mod marking;
mod order;
mod reduction;
pub mod scores;
pub mod step;
mod strengthening;
mod typing;
pub mod values;

pub use order::{change_scope, change_symbol, order_note, order_schemas};
pub use reduction::{blocked, constants, ending, limit, stopped, weak_ending};
pub use typing::{typing_schema, weight};

use crate::calculus::{Calculus, Name, Rules, System};
use crate::syntax::rich::grouped;
use crate::syntax::{Printer, Rich, Scope, Tone};

/// How many nodes of a term or type a sentence quotes.
const QUOTED: usize = 40;

pub fn system_name(system: System) -> String {
    let without =
        if system.without.is_empty() { String::new() } else { format!(" without {}", system.without.label()) };
    format!("{} · {} rules{without}", system.calculus.name(), system.rules.id())
}

/// What is said of a step that the rules in force do not have.
pub fn lacked(history: &crate::explore::History, id: crate::explore::PointId) -> String {
    match history[id].rule().filter(|&rule| history.system.without.has(rule)) {
        Some(rule) => format!("a step by {}, which is switched off", rule.id()),
        None => format!("a step that the {} rules lack", history.system.rules.id()),
    }
}

pub fn untyped_calculus(calculus: Calculus) -> String {
    format!("{} is untyped, so its terms have no derivation", calculus.name())
}

pub fn no_abstraction(rules: Rules) -> String {
    format!(
        "σ makes ⌊α⌋ copies, so it belongs to the floor: the paper and repaired rules have it, and the {} rules do not",
        rules.id()
    )
}

pub fn name(name: &Name) -> Rich {
    Rich::toned(name.as_str(), Tone::Term)
}

/// Ends a text with a full stop, unless it ends with a question.
pub fn sentence(mut text: Rich) -> Rich {
    text.push(if text.text.ends_with('?') { "" } else { "." });
    text
}

fn short(number: String) -> String {
    crate::syntax::diagnostic::excerpt(&number)
}

/// Explains things about the terms of one scope.
#[derive(Clone, Copy)]
pub struct Explainer<'a> {
    pub scope: &'a Scope,
    pub rules: Rules,
    pub fold: bool,
}

impl<'a> Explainer<'a> {
    pub fn printer(&self) -> Printer<'a> {
        Printer::folding(self.fold.then_some(self.scope)).within(QUOTED)
    }
}

pub fn at_least(count: usize, complete: bool) -> String {
    format!("{}{}", grouped(count), if complete { "" } else { "+" })
}
