//! The Paths pane: the history, as a tree whose straight stretches are not indented.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use ratatui::layout::{Position, Rect};

use crate::calculus::RuleSet;
use crate::explain::values::numeral;
use crate::explain::{change_symbol, lacked};
use crate::explore::history::{ROOT, Twin};
use crate::explore::practice::Asked;
use crate::explore::{History, PointId};
use crate::syntax::diagnostic::excerpt;
use crate::syntax::rich::grouped;
use crate::syntax::{Rich, rich};
use crate::tui::commands::Command;
use crate::tui::state::{Stamp, State};
use crate::tui::widgets::canvas::{Canvas, inside, padded, row};
use crate::tui::widgets::cursor::{Cursor, Searched};

const REFITTED: u32 = 5_000;
/// Deeper forks share one indent.
const DEEPEST: usize = 6;

struct Row {
    /// The step that the row tells of, and the last of those that pass after it.
    first: PointId,
    point: PointId,
    branches: Rc<str>,
}

#[derive(Default)]
pub struct PathsPane {
    rows: Vec<Row>,
    laid_out: Option<Stamp>,
    cursor: Cursor,
    /// The points whose later steps are hidden.
    folded: HashSet<PointId>,
    /// The first steps of the rows whose passing steps are shown.
    opened: HashSet<PointId>,
    /// The steps last drawn, by point and width.
    texts: HashMap<(PointId, u16), Rich>,
}

/// The step with which the row of `id` starts, unless that row is opened.
pub fn row_start(history: &History, id: PointId, skip: RuleSet) -> PointId {
    history.ancestry(id).find(|&id| !history.passes(id, skip)).unwrap_or(ROOT)
}

pub fn rule_id(history: &History, id: PointId) -> &'static str {
    history[id].rule().map_or("start", |rule| rule.id())
}

impl PathsPane {
    pub fn new(state: &State) -> PathsPane {
        let mut pane = PathsPane::default();
        pane.lay_out(state, state.exploration().position);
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
            (self.folded, self.opened) = Default::default();
        }
        if !old.same_history(state.stamp()) || old.look != state.stamp().look {
            self.texts.clear();
        }
        let folded: usize = self.folded.len();
        self.folded.retain(|&id| id == position || history.fork(id, position) != id);
        // A move changes the rows only where it leaves or enters the middle of one.
        let cuts_a_row = |id: PointId| history.children(id).any(|next| history.passes(next, state.skip()));
        let serves = |then: Stamp| Stamp { position, ..then } == state.stamp() && !cuts_a_row(then.position);
        if self.laid_out.is_some_and(serves) && !cuts_a_row(position) && folded == self.folded.len() {
            return self.select(history, kept.unwrap_or(position));
        }
        self.lay_out(state, kept.unwrap_or(position));
    }

    fn lay_out(&mut self, state: &State, selected: PointId) {
        let (history, skip, exploration) = (state.history(), state.skip(), state.exploration());
        self.rows.clear();
        self.laid_out = Some(state.stamp());
        // A point, the branches drawn before it, and those drawn before the points that follow it.
        let mut pending: Vec<(PointId, Rc<str>, Rc<str>)> = vec![(ROOT, "".into(), "".into())];
        let mut open = false;
        while let Some((first, branches, onward)) = pending.pop() {
            open = self.opened.contains(&first) || (open && history.passes(first, skip));
            let goes_on = |id: &PointId| {
                !open
                    && ![Some(exploration.position), exploration.mark].contains(&Some(*id))
                    && !self.folded.contains(id)
            };
            let passing =
                |id: &PointId| history.children(*id).next().filter(|&next| history.passes(next, skip) && goes_on(id));
            let point = std::iter::successors(Some(first), passing).last().unwrap_or(first);
            self.rows.push(Row { first, point, branches });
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
        self.select(history, selected);
    }

    fn select(&mut self, history: &History, selected: PointId) {
        self.cursor.selected = self
            .rows
            .iter()
            .position(|row| {
                row.point == selected
                    || (row.first..row.point).contains(&selected) && history.fork(selected, row.point) == selected
            })
            .unwrap_or(0);
    }

    pub fn command(&mut self, command: Command, state: &mut State) -> bool {
        let Some(&Row { first, point, .. }) = self.rows.get(self.cursor.selected) else { return false };
        let history = state.history();
        let start = row_start(history, point, state.skip());
        let selected = match command {
            Command::Accept => {
                state.go(point);
                point
            }
            Command::Left if self.opened.remove(&start) => point,
            Command::Left if history.children(point).next().is_some() && self.folded.insert(point) => point,
            Command::Left => history[first].parent().unwrap_or(point),
            Command::Right if self.folded.remove(&point) || (first != point && self.opened.insert(start)) => first,
            Command::Right => history.forward(point).unwrap_or(point),
            _ => return self.cursor.travel(command, self.rows.len()),
        };
        self.lay_out(state, selected);
        true
    }

    pub fn need(&self) -> usize {
        self.rows.len()
    }

    pub fn click(&mut self, position: Position) -> bool {
        self.cursor.click(position, self.rows.len()) == Some(true)
    }

    pub fn find(&mut self, needle: &str, state: &State) -> Searched {
        let (rows, history) = (&self.rows, state.history());
        self.cursor.find(needle, rows.len(), |index| {
            let point = &history[rows[index].point];
            let ty = point.ty.as_ref().filter(|_| !is_asked(history, rows[index].point, state));
            let ty = ty.map(|ty| state.printer(200).ty(ty).text).unwrap_or_default();
            let term = state.point_line(history, rows[index].first, 200).text;
            format!("{} {} {} {} {ty} {term}", point.depth, rule_id(history, rows[index].first), point.name, point.note)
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
        let foreign = history[id].foreign.then(|| format!("This is {}. ", lacked(history, id)));
        let note = Some(&history[id].note).filter(|note| !note.is_empty()).map(|note| format!("{note}  "));
        Some(rich![
            Rich::scoped(note.unwrap_or_default(), "info"),
            foreign.unwrap_or_default(),
            twin,
            history.cheap_term(id).map(|term| state.printer(0).fitting(110).term(&term)).unwrap_or_default()
        ])
    }

    fn badges(&self, row: &Row, width: usize, state: &State) -> Rich {
        let (history, id) = (state.history(), row.point);
        let (point, passed) = (&history[id], history[id].depth - history[row.first].depth);
        let twin = history.twin(id).map(|twin| match twin {
            Twin::Ancestor(other) => Rich::scoped(format!("↺ cycle to {}", history[other].depth), "warning"),
            Twin::Elsewhere(other) => Rich::dim(format!("= {}", history[other].depth)),
        });
        let changed = history.ancestry(id).take(passed + 1).find(|&id| id == ROOT || history[id].change.alters_type());
        // In practice, that the first term is normal may be the very answer.
        let is_end: bool = point.normal && !(state.workspace.practice && history.asked(id) == Asked::Step);
        let number = is_end.then(|| numeral(&history.cheap_term(id)?)).flatten();
        let badges = [
            (passed > 0).then(|| Rich::dim(format!("+{passed} ▸"))),
            changed.map(|id| type_change(history, id, width / 3, state)).filter(|text| !text.text.is_empty()),
            (state.workspace.practice && point.credit.is_shown()).then(|| Rich::scoped("shown", "warning")),
            point.foreign.then(|| Rich::scoped("∅", "error")),
            twin,
            number.map(|number| Rich::scoped(format!("(numeral {number})"), "info")),
            (!point.name.is_empty()).then(|| Rich::scoped(format!("“{}”", excerpt(&point.name)), "info")),
            (!point.note.is_empty()).then(|| Rich::scoped("note", "info")),
            (state.exploration().mark == Some(id)).then(|| Rich::scoped("◆", "lca.key")),
            self.folded.contains(&id).then(|| Rich::dim("…")),
            is_end.then(|| Rich::scoped("■", "markup.heading")),
        ];
        Rich::join(badges.into_iter().flatten(), " ")
    }

    pub fn draw(&mut self, canvas: &mut Canvas<'_>, frame: Rect, focused: bool, state: &State) {
        let (inside, history) = (inside(frame), state.history());
        let window = self.cursor.window(inside, 1, self.rows.len());
        let outside = [("↑", window.start), ("↓", self.rows.len() - window.end)].into_iter().filter(|side| side.1 > 0);
        let outside: Vec<String> = outside.map(|(arrow, rows)| format!("{arrow} {}", grouped(rows))).collect();
        canvas.title(row(frame, 0), "Paths", Rich::dim(outside.join("  ")));
        let number = |row: &Row| match [row.first, row.point].map(|id| history[id].depth) {
            [from, to] if from < to => format!("{from}–{to}"),
            [depth, _] => depth.to_string(),
        };
        let digits = self.rows[window.clone()].iter().map(|row| number(row).chars().count()).max().unwrap_or(0);
        let mut old = std::mem::take(&mut self.texts);
        for (line, index) in window.enumerate() {
            let (step, area) = (&self.rows[index], row(inside, line));
            let (point, selected) = (&history[step.point], focused && index == self.cursor.selected);
            let dot = if step.point == state.exploration().position {
                Rich::scoped("●", "lca.key")
            } else {
                Rich::dim("○")
            };
            let passing = history.passes(step.first, state.skip());
            let rule = Rich::scoped(rule_id(history, step.first), if passing { "ui.text.inactive" } else { "label" });
            let head = rich![format!("{:>digits$} ", number(step)), rule];
            let rest = canvas.right(padded(area), self.badges(step, inside.width.into(), state));
            let rest = canvas.line(
                rest,
                rich![
                    Rich::dim(&*step.branches),
                    dot,
                    " ",
                    if selected { head.over("lca.cursor") } else { head },
                    "  "
                ],
            );
            // A large term is not printed again for a column more or less.
            let key = (step.first, if point.weight > REFITTED { inside.width } else { rest.width });
            let text = old.remove(&key).unwrap_or_else(|| state.point_line(history, step.first, rest.width.into()));
            canvas.line(rest, self.texts.entry(key).or_insert(text).clone());
            canvas.select(area, selected);
        }
    }
}

/// Whether the student has yet to give the type of a point.
fn is_asked(history: &History, id: PointId, state: &State) -> bool {
    state.workspace.practice && history.asked(id) == Asked::Type
}

/// The type at a point where it is new: at the start, and after a step that changes it.
pub fn type_change(history: &History, id: PointId, width: usize, state: &State) -> Rich {
    let (point, mut printer) = (&history[id], state.printer(width / 2));
    match &point.ty {
        _ if is_asked(history, id, state) => Rich::dim(": ?"),
        Some(ty) if id == ROOT => rich![Rich::dim(": "), printer.ty(ty)],
        _ if !point.change.alters_type() => Rich::default(),
        Some(ty) => rich![change_symbol(point.change), " ", printer.ty(ty)],
        None => Rich::scoped("✗ type lost", "error"),
    }
}
