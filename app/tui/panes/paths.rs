//! The Paths pane: the history, as a tree whose straight stretches are not indented.

use std::rc::Rc;

use foldhash::HashSet;
use ratatui::layout::{Position, Rect};

use crate::calculus::typing::Change;
use crate::explain::change_symbol;
use crate::explore::history::{ROOT, Twin};
use crate::explore::{History, PointId};
use crate::syntax::rich::counted;
use crate::syntax::{Rich, rich};
use crate::tui::commands::Command;
use crate::tui::state::{Stamp, State};
use crate::tui::widgets::canvas::{Canvas, after, padded, row};
use crate::tui::widgets::cursor::{Cursor, Searched};

/// A larger term is given by its size, since showing it may mean replaying steps.
const SHOWN: u32 = 2_000;
/// Deeper forks share one indent.
const DEEPEST: usize = 6;

struct Row {
    point: PointId,
    branches: Rc<str>,
}

#[derive(Default)]
pub struct PathsPane {
    rows: Vec<Row>,
    cursor: Cursor,
    /// The points whose later steps are hidden.
    folded: HashSet<PointId>,
}

/// A point's term, or its size if that is large.
pub fn term_text(history: &History, point: PointId, width: usize, state: &State) -> Rich {
    match history[point].weight {
        weight if weight > SHOWN => Rich::dim(counted(weight as usize, "node")),
        _ => state.printer(width).term(&history.term(point)),
    }
}

impl PathsPane {
    pub fn new(state: &State) -> PathsPane {
        let mut pane = PathsPane::default();
        pane.lay_out(state.history(), state.exploration().position);
        pane
    }

    pub fn selected(&self) -> Option<PointId> {
        self.rows.get(self.cursor.selected).map(|row| row.point)
    }

    pub fn rebuild(&mut self, old: Stamp, state: &State) {
        let (history, position) = (state.history(), state.exploration().position);
        let kept = self
            .selected()
            .filter(|_| old.same_term(state.stamp()))
            .and_then(|id| history.ancestry(id).find(|&id| !history[id].deleted));
        if !old.same_history(state.stamp()) {
            self.folded.clear();
        }
        self.folded.retain(|&id| id == position || history.fork(id, position) != id);
        self.lay_out(history, kept.unwrap_or(position));
    }

    fn lay_out(&mut self, history: &History, selected: PointId) {
        self.rows.clear();
        // A point, the branches drawn before it, and those drawn before the points that follow it.
        let mut pending: Vec<(PointId, Rc<str>, Rc<str>)> = vec![(ROOT, "".into(), "".into())];
        while let Some((point, branches, onward)) = pending.pop() {
            self.rows.push(Row { point, branches });
            let mut children = history.children(point).rev().filter(|_| !self.folded.contains(&point)).peekable();
            let Some(last) = children.next() else { continue };
            if children.peek().is_none() {
                pending.push((last, Rc::clone(&onward), onward));
                continue;
            }
            let stem: String = onward.chars().take(2 * DEEPEST).collect();
            pending.push((last, format!("{stem}╰─").into(), format!("{stem}  ").into()));
            pending.extend(children.map(|child| (child, format!("{stem}├─").into(), format!("{stem}│ ").into())));
        }
        self.cursor.selected = self.rows.iter().position(|row| row.point == selected).unwrap_or(0);
    }

    pub fn command(&mut self, command: Command, state: &mut State) -> bool {
        let Some(point) = self.selected() else { return false };
        let history = state.history();
        match command {
            Command::Accept => state.go(point),
            Command::Left if history.children(point).next().is_some() && self.folded.insert(point) => {
                self.lay_out(history, point)
            }
            Command::Left => self.lay_out(history, history[point].parent().unwrap_or(point)),
            Command::Right if self.folded.remove(&point) => self.lay_out(history, point),
            Command::Right => self.lay_out(history, history.forward(point).unwrap_or(point)),
            _ => return self.cursor.travel(command, self.rows.len()),
        }
        true
    }

    pub fn click(&mut self, position: Position) -> bool {
        self.cursor.click(position, self.rows.len()) == Some(true)
    }

    pub fn find(&mut self, needle: &str, state: &State) -> Searched {
        let (rows, history) = (&self.rows, state.history());
        self.cursor.find(needle, rows.len(), |index| {
            let point = &history[rows[index].point];
            let ty = point.ty.as_ref().map(|ty| state.printer(200).ty(ty).text).unwrap_or_default();
            let term = term_text(history, rows[index].point, 200, state).text;
            format!(
                "{} {} {} {} {ty} {term}",
                point.depth,
                point.rule().map_or("start", |rule| rule.id()),
                point.name,
                point.note
            )
        })
    }

    pub fn tip(&self, state: &State) -> Option<Rich> {
        let (history, id) = (state.history(), self.selected()?);
        let twin = match history.twin(id) {
            Some(Twin::Ancestor(other)) => {
                format!("A cycle: the same term as step {} of this path. ", history[other].depth)
            }
            Some(Twin::Elsewhere(other)) => {
                format!("The same term as step {} of another branch. ", history[other].depth)
            }
            None => String::new(),
        };
        let foreign = history[id]
            .foreign
            .then(|| format!("Only the {} rules have this step. ", history.system.rules.other().id()));
        let note = Some(&history[id].note).filter(|note| !note.is_empty()).map(|note| format!("{note}  "));
        Some(rich![
            Rich::scoped(note.unwrap_or_default(), "info"),
            foreign.unwrap_or_default(),
            twin,
            term_text(history, id, 150, state)
        ])
    }

    fn badges(&self, id: PointId, state: &State) -> Rich {
        let (history, point) = (state.history(), &state.history()[id]);
        let twin = history.twin(id).map(|twin| match twin {
            Twin::Ancestor(other) => Rich::scoped(format!("↺ cycle to {}", history[other].depth), "warning"),
            Twin::Elsewhere(other) => Rich::scoped(format!("= {}", history[other].depth), "info"),
        });
        let badges = [
            point.foreign.then(|| Rich::scoped("∅", "error")),
            twin,
            (!point.note.is_empty()).then(|| Rich::scoped("note", "info")),
            (state.exploration().mark == Some(id)).then(|| Rich::scoped("◆", "warning")),
            self.folded.contains(&id).then(|| Rich::dim("…")),
            point.normal.then(|| Rich::scoped("■", "diff.plus")),
        ];
        Rich::join(badges.into_iter().flatten(), " ")
    }

    pub fn draw(&mut self, canvas: &mut Canvas<'_>, area: Rect, focused: bool, state: &State) {
        let (inside, history) = (canvas.frame(area, "Paths", focused), state.history());
        for (line, index) in self.cursor.window(inside, 1, self.rows.len()).enumerate() {
            let Row { point: id, ref branches } = self.rows[index];
            let (point, selected) = (&history[id], focused && index == self.cursor.selected);
            let dot =
                if id == state.exploration().position { Rich::scoped("●", "lca.key") } else { Rich::dim("○") };
            let step = rich![
                point.depth.to_string(),
                " ",
                Rich::scoped(point.rule().map_or("start", |rule| rule.id()), "label")
            ];
            let name =
                if point.name.is_empty() { Rich::default() } else { Rich::scoped(format!("{} ", point.name), "info") };
            let detail = match (&point.ty, point.change) {
                (Some(ty), Change::Same) => state.printer(inside.width.into()).ty(ty),
                (Some(ty), change) => rich![change_symbol(change), " ", state.printer(inside.width.into()).ty(ty)],
                (None, Change::Lost) => Rich::scoped("✗ type lost", "error"),
                (None, _) => term_text(history, id, inside.width.into(), state),
            };
            let rest = canvas.right(padded(row(inside, line)), self.badges(id, state));
            let rest = canvas.line(
                rest,
                rich![
                    Rich::dim(&**branches),
                    dot,
                    " ",
                    if selected { step.over("lca.cursor") } else { step },
                    "  ",
                    name,
                    detail
                ],
            );
            if point.ty.is_some() && rest.width > 20 {
                canvas.line(after(rest, 2), term_text(history, id, rest.width.into(), state).over("ui.text.inactive"));
            }
            canvas.select(row(inside, line), selected);
        }
    }
}
