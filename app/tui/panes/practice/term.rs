//! The term of a task, with the pick and the hints marked in it, over what its names stand for.

use ratatui::layout::Rect;

use crate::calculus::{Name, OrderedSet, Sorting, Term};
use crate::explain::coaching::{Degree, type_place};
use crate::explore::practice::Asked;
use crate::syntax::layout::Wrap;
use crate::syntax::{Rich, Tone, rich};
use crate::tui::panes::term::mark_redex;
use crate::tui::state::State;
use crate::tui::widgets::canvas::{Canvas, below};
use crate::tui::widgets::marked_term::MarkedTerm;

/// How many definitions, or variables of Γ, are given under the term.
const GLOSSED: usize = 8;

pub struct TaskTerm {
    pub term: MarkedTerm,
    glosses: Vec<Rich>,
}

/// The definitions that the term shows by name, those in the pick first.
fn definitions(shown: &MarkedTerm, state: &State) -> Vec<Rich> {
    let (text, scope) = (&shown.printed.rich, &state.exploration().scope);
    let picked = state.desk.pick.and_then(|at| shown.printed.range(at)).unwrap_or_default();
    let mut named: Vec<_> = text.spans.iter().filter(|(_, tone)| *tone == Tone::Scope("function")).collect();
    named.arrange_by_key(|(range, _)| !picked.contains(&range.start));
    let names: OrderedSet<Name> = named.into_iter().map(|(range, _)| Name::new(&text.text[range.clone()])).collect();
    let gloss = |name: &Name| {
        let body: Rich = state.printer(600).opened(scope.terms.get(name)?);
        Some(rich![Rich::scoped(name.as_str(), "function"), Rich::dim(" = "), body])
    };
    names.iter().filter_map(gloss).take(GLOSSED).collect()
}

/// The part of Γ that the term uses.
fn assumptions(term: &Term, state: &State) -> Option<Rich> {
    let used = state.exploration().scope.context.used_by(term);
    let each = used
        .iter()
        .take(GLOSSED)
        .map(|(name, unit)| rich![crate::explain::name(name), Rich::dim(" : "), state.printer(90).unit(unit)]);
    (!used.is_empty()).then(|| rich![Rich::dim("where "), Rich::join(each, ", ")])
}

impl TaskTerm {
    pub fn new(area: Rect, state: &State) -> TaskTerm {
        let (term, desk, asks_type) = (state.exploration().term(), &state.desk, state.asked() == Asked::Type);
        let typed = || Some(type_place(state.history(), state.exploration().position)).filter(|_| desk.hint.is_some());
        let pick: Option<u32> = if asks_type { typed() } else { desk.pick };
        let hinted = desk.hinted.as_ref().map(|redex| (redex, term.at(redex.at)));
        let with_parts: bool = desk.hint >= Some(Degree::Parts);
        // What is picked is shown open, and so is a function once its parts are named.
        let inner = pick.filter(|&at| term.at(at).size() > 1).map(|at| at + 1);
        let parts = hinted.filter(|_| with_parts).map(|(redex, node)| redex.parts_in_view(node)).unwrap_or_default();
        let places: Vec<u32> = pick.into_iter().chain(inner).chain(parts).collect();
        let mut shown = MarkedTerm::new(&term, &places, pick.is_some(), area, state);
        match (hinted, pick) {
            (Some((redex, node)), _) => mark_redex(&mut shown, redex, node, with_parts),
            (None, Some(at)) => shown.underscore(at),
            (None, None) => {}
        }
        let mut glosses: Vec<Rich> = definitions(&shown, state);
        let context = assumptions(&term, state).filter(|_| state.workspace.system().calculus.is_typed());
        let place: usize = if asks_type { 0 } else { glosses.len() };
        glosses.splice(place..place, context);
        TaskTerm { term: shown, glosses }
    }

    /// A row is kept for the line under a pick, so that picking moves nothing.
    fn term_rows(&self) -> usize {
        self.term.height() + usize::from(self.term.signs.is_empty())
    }

    pub fn height(&self, canvas: &mut Canvas<'_>, width: u16) -> usize {
        self.term_rows() + self.glosses.iter().map(|gloss| canvas.height(gloss, width, Wrap::Code)).sum::<usize>()
    }

    pub fn draw(&mut self, canvas: &mut Canvas<'_>, area: Rect) {
        self.term.draw(canvas, area);
        let mut rest: Rect = below(area, self.term_rows());
        for gloss in &self.glosses {
            rest = below(rest, canvas.paragraph(rest, gloss, Wrap::Code));
        }
    }
}
