//! The type line: the types along the path, the watch on the theorems, and a sentence on each change.

use ratatui::layout::Rect;

use super::redex_list::RedexList;
use crate::calculus::typing::Change;
use crate::calculus::{Redex, Term, Type};
use crate::explain::change_symbol;
use crate::explain::findings::counterexamples;
use crate::explore::history::ROOT;
use crate::explore::watch::{Watch, watch};
use crate::syntax::{Rich, rich};
use crate::tui::commands::Command;
use crate::tui::state::State;
use crate::tui::widgets::canvas::Canvas;

/// How many of the latest changes are printed; the width decides how many show.
const CHANGES: usize = 24;
const TYPE_WIDTH: usize = 60;

pub struct TypeLine {
    /// Each type after its symbol, the latest first.
    links: Vec<Rich>,
    cut: bool,
    watch: Watch,
    /// What has happened on the path, and what the selected redex would do.
    past: Option<Rich>,
    next: Option<(Rich, Rich)>,
}

fn link(change: Change, before: Option<&Type>, after: Option<&Type>, state: &State) -> Rich {
    let gained = after
        .zip(before)
        .filter(|_| change == Change::Stronger)
        .map_or_else(Type::zero, |(after, before)| after.minus(before, state.workspace.system().rules));
    let ty = after.map(|ty| state.printer(TYPE_WIDTH).marked_type(ty, &gained, "lca.changed"));
    let symbol = rich![
        change_symbol(change),
        Rich::scoped(if change == Change::Regained { " regained:" } else { "" }, "diff.plus")
    ];
    rich![" ", symbol, " ", ty.unwrap_or_else(|| Rich::scoped("type lost", "error"))]
}

fn gain(term: &Term, redex: &Redex, before: Option<&Type>, after: Option<&Type>, state: &State) -> Option<Rich> {
    Some(rich![
        state.explainer().strengthening(term, redex, before?, after?),
        ". ",
        state.key(Command::Why),
        " proves it."
    ])
}

impl TypeLine {
    pub fn new(state: &State) -> TypeLine {
        let (history, position) = (state.history(), state.exploration().position);
        let before = |id| history[id].parent().and_then(|parent| history[parent].ty.as_ref());
        // With a slider, the last step is shown even where it keeps the type, since a move may change that.
        let watched = |id| id == position && state.parameter().is_some() && history[id].ty.is_some();
        let mut changes =
            history.ancestry(position).filter(|&id| id != ROOT && (history[id].change.alters_type() || watched(id)));
        let mut links: Vec<Rich> = changes
            .by_ref()
            .take(CHANGES)
            .map(|id| link(history[id].change, before(id), history[id].ty.as_ref(), state))
            .collect();
        let cut = changes.next().is_some();
        let none = if history.system.calculus.is_typed() {
            "none".into()
        } else {
            format!("none: {} is untyped", history.system.calculus.name())
        };
        links.extend(
            (!cut).then(|| {
                history[ROOT].ty.as_ref().map_or_else(|| Rich::dim(none), |ty| state.printer(TYPE_WIDTH).ty(ty))
            }),
        );
        let (point, watch) = (&history[position], watch(history, position));
        let past = match (&point.from, point.change) {
            _ if watch.broken == Some(position) => {
                counterexamples(history, position, state.explainer()).into_iter().next()
            }
            _ if watch.cycle.is_some_and(|(_, again)| again == position) => {
                counterexamples(history, position, state.explainer()).pop()
            }
            (Some((parent, redex)), Change::Stronger) => {
                gain(&history.term(*parent), redex, before(position), point.ty.as_ref(), state)
                    .map(|gain| rich!["The type strengthened: ", gain])
            }
            (_, Change::Lost) => Some(Rich::scoped("This step lost the type.", "error")),
            _ => None,
        };
        TypeLine { links, cut, watch, past, next: None }
    }

    pub fn preview(&mut self, list: &mut RedexList, state: &State) {
        self.next = list.selected().cloned().and_then(|redex| {
            let (change, ty) = list.outcome(list.cursor.selected, state.history());
            let sentence = match change {
                Change::Same | Change::Untyped => return None,
                Change::Level => "the type is another, and just as precise.".into(),
                Change::Stronger => gain(&list.term, &redex, list.ty.as_ref(), ty.as_ref(), state)?,
                Change::Lost => "the term has no type.".into(),
                Change::Regained => "the term has a type.".into(),
                Change::Unrelated => "the type is not above the one before.".into(),
            };
            Some((link(change, list.ty.as_ref(), ty.as_ref(), state), rich!["After this step: ", sentence]))
        });
    }

    pub fn tip(&self) -> Option<Rich> {
        self.past.clone().or_else(|| Some(self.next.as_ref()?.1.clone()))
    }

    pub fn draw(&self, canvas: &mut Canvas<'_>, area: Rect, state: &State) {
        let area = canvas.line(area, Rich::dim("type  "));
        let next = self
            .next
            .as_ref()
            .map(|(link, _)| rich![" ", link.clone(), Rich::dim("  after this step")])
            .unwrap_or_default();
        let status = match self.watch {
            Watch { broken: Some(_), .. } => {
                rich![Rich::scoped("✗ subject reduction ", "error"), state.key(Command::Watch)]
            }
            Watch { cycle: Some(_), .. } => rich![Rich::scoped("✗ normalisation ", "error"), state.key(Command::Watch)],
            Watch { foreign: 1.., .. } => Rich::scoped("∅ steps of other rules", "warning"),
            Watch { checked: 0, .. } => Rich::default(),
            _ => Rich::dim("✓ subject reduction"),
        };
        // Where room is short, what has happened comes first, then a failure, then the preview.
        let latest = self.links.iter().take(3).map(|link| canvas.width(link)).sum::<usize>();
        let pressing = self.watch.broken.is_some() || self.watch.cycle.is_some();
        let fits = latest + canvas.width(&next) + canvas.width(&status) < area.width.into();
        let area = if pressing || fits { canvas.right(area, status) } else { area };
        let next = if self.links.len() == 1 || latest + canvas.width(&next) < area.width.into() {
            next
        } else {
            Rich::default()
        };
        let mut room = usize::from(area.width).saturating_sub(canvas.width(&next) + 1);
        let fitting = self
            .links
            .iter()
            .take_while(|link| room.checked_sub(canvas.width(link)).map(|left| room = left).is_some())
            .count()
            .max(1);
        let cut = Rich::dim(if self.cut || fitting < self.links.len() { "…" } else { "" });
        canvas.line(area, rich![cut, Rich::join(self.links[..fitting].iter().rev().cloned(), ""), next]);
    }
}

/// The comment that the source starts with, until the first step is taken.
pub fn introduction(state: &State) -> Option<Rich> {
    let comment = state.workspace.introduction();
    let advice = comment.get(1..).filter(|rest| !rest.is_empty()).unwrap_or(&comment).join(" ");
    (state.history().len() == 1 && state.workspace.current == 0 && !advice.is_empty()).then(|| Rich::dim(advice))
}
