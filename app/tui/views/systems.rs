//! The types along the path under all the type systems, side by side.

use ratatui::layout::{Position, Rect};

use crate::calculus::typing::Change;
use crate::calculus::{Rules, Sorting};
use crate::explain::{Explainer, change_symbol};
use crate::explore::PointId;
use crate::explore::workspace::Exploration;
use crate::syntax::layout::Wrap;
use crate::syntax::{Printer, Rich, rich};
use crate::tui::commands::Command;
use crate::tui::state::{Request, Stamp, State};
use crate::tui::task::{Progress, Task};
use crate::tui::views::{Hints, UP_DOWN, View};
use crate::tui::widgets::canvas::{Canvas, after, below, padded, row, split_bottom};
use crate::tui::widgets::cursor::{Cursor, Searched, pointer};
use crate::tui::widgets::scroller::{Paragraph, Scroller};

/// How many nodes of a type a cell is printed from, and the account below the table.
const IN_CELL: usize = 24;
const IN_ACCOUNT: usize = 80;
/// The step itself is shown where the types leave this many columns.
const STEP_WIDTH: usize = 24;

/// The same history under other rules, or why they cannot read the text.
struct Column {
    rules: Rules,
    reading: Result<Exploration, String>,
}

impl Column {
    /// `None` for a point that is newer than the column.
    fn at(&self, id: PointId) -> Option<Result<&Exploration, &String>> {
        Some(self.reading.as_ref()).filter(|reading| !reading.is_ok_and(|own| id >= own.history.len()))
    }

    /// The type, after the sign of its change. One that stays is dim.
    fn cell(&self, id: PointId, state: &State) -> Rich {
        let Some(Ok(own)) = self.at(id) else { return Rich::dim(if self.reading.is_err() { "  –" } else { "" }) };
        let point = &own.history[id];
        let mut printer = Printer::folding(state.fold.then_some(&own.scope)).within(IN_CELL);
        let ty = point.ty.as_ref().map_or_else(|| Rich::dim("none"), |ty| printer.ty(ty));
        match point.change {
            _ if point.foreign => rich![Rich::scoped("∅ ", "warning"), ty],
            _ if point.from.is_none() => rich!["  ", ty],
            change if change.alters_type() => rich![change_symbol(change), " ", ty],
            _ => rich!["  ", ty.over("ui.text.inactive")],
        }
    }

    /// The type in full with why it changed, or why there is none.
    fn account(&self, id: PointId, state: &State) -> Rich {
        let own = match self.at(id) {
            Some(Ok(own)) => own,
            Some(Err(reason)) => return Rich::dim(format!("no type: {reason}")),
            None => return Rich::default(),
        };
        let (history, explainer) = (&own.history, Explainer { scope: &own.scope, rules: self.rules, fold: state.fold });
        let Some(ty) = &history[id].ty else {
            return rich![Rich::dim("no type: "), explainer.why_untyped(history, id).unwrap_or_default()];
        };
        let remark = match &history[id].from {
            _ if history[id].foreign => Some("these rules lack the step".into()),
            Some((parent, redex)) if history[id].change == Change::Stronger => history[*parent]
                .ty
                .as_ref()
                .map(|before| explainer.strengthening(&history.term(*parent), redex, before, ty)),
            _ => None,
        };
        let remark = remark.map(|remark| rich![Rich::dim("  –  "), remark]).unwrap_or_default();
        rich![explainer.printer().within(IN_ACCOUNT).ty(ty), remark]
    }
}

pub struct SystemsView {
    task: Option<Task<Vec<Column>>>,
    columns: Vec<Column>,
    path: Vec<PointId>,
    cursor: Cursor,
    /// The account of one point, kept since it may type a large term.
    account: Option<(PointId, Vec<Rich>)>,
}

impl SystemsView {
    pub fn new(state: &State) -> SystemsView {
        let (columns, path, cursor) = Default::default();
        let mut view = SystemsView { task: None, columns, path, cursor, account: None };
        view.retype(state);
        view.follow(state);
        view
    }

    fn retype(&mut self, state: &State) {
        let workspace = state.workspace.clone();
        self.task = state.spawn(("Typing the path", "rule set"), move |budget| {
            let wanted = Rules::ALL.into_iter().enumerate().take_while(|_| budget.check().is_ok());
            let column = |(done, rules): (usize, Rules)| {
                budget.report(done);
                Column { rules, reading: workspace.exploration_under(rules) }
            };
            wanted.map(column).collect()
        });
    }

    fn follow(&mut self, state: &State) {
        let (history, position) = (state.history(), state.exploration().position);
        (self.path, self.cursor.selected) = (history.path(history.tip(position)), history[position].depth);
        self.account = None;
    }

    fn draw_table(&mut self, canvas: &mut Canvas<'_>, area: Rect, state: &State) {
        let (history, list) = (state.history(), below(area, 1));
        let window = self.cursor.window(list, 1, self.path.len());
        let heading = |column: &Column| rich!["  ", Rich::scoped(column.rules.id(), "label")];
        let cells = |column: &Column| -> Vec<Rich> {
            [heading(column)]
                .into_iter()
                .chain(self.path[window.clone()].iter().map(|&id| column.cell(id, state)))
                .collect()
        };
        let table: Vec<Vec<Rich>> = self.columns.iter().map(cells).collect();
        let digits = (self.path.len() - 1).to_string().len();
        let (margin, whole) = (digits + 6, usize::from(area.width));
        let wanted = table.iter().map(|cells| cells.iter().map(|cell| canvas.width(cell) + 1).max().unwrap_or(0));
        let widths = share_out(wanted.collect(), whole.saturating_sub(margin));
        let mut rest = after(area, margin);
        for (cells, width) in table.into_iter().zip(widths) {
            for (line, cell) in cells.into_iter().enumerate() {
                canvas.line(Rect { width: rest.width.min(width.saturating_sub(1) as u16), ..row(rest, line) }, cell);
            }
            rest = after(rest, width);
        }
        let rest = after(rest, 2);
        for (line, index) in window.enumerate() {
            let (id, selected) = (self.path[index], index == self.cursor.selected);
            let rule = Rich::scoped(history[id].rule().map_or("", |rule| rule.id()), "label");
            canvas.line(row(list, line), rich![pointer(selected), Rich::dim(format!("{index:>digits$} ")), rule]);
            if usize::from(rest.width) >= STEP_WIDTH {
                canvas.line(row(rest, line + 1), state.point_line(history, id, rest.width.into()));
            }
            canvas.select(row(list, line), selected);
        }
    }

    fn account(&mut self, state: &State) -> Vec<Rich> {
        let id = self.path[self.cursor.selected.min(self.path.len() - 1)];
        let known = self.account.take().filter(|(known, _)| *known == id);
        let account =
            known.unwrap_or_else(|| (id, self.columns.iter().map(|column| column.account(id, state)).collect()));
        self.account.insert(account).1.clone()
    }
}

/// Gives each column the width that it wants, but the widest ones less where `room` is short.
fn share_out(mut widths: Vec<usize>, mut room: usize) -> Vec<usize> {
    let mut order: Vec<usize> = (0..widths.len()).collect();
    order.arrange_by_key(|&index| widths[index]);
    for (done, &index) in order.iter().enumerate() {
        widths[index] = widths[index].min(room / (order.len() - done));
        room -= widths[index];
    }
    widths
}

impl View for SystemsView {
    fn name(&self) -> &'static str {
        "systems"
    }

    fn draw(&mut self, canvas: &mut Canvas<'_>, area: Rect, state: &State) {
        let (account, width) = (self.account(state), padded(padded(area)).width.saturating_sub(12));
        let rows: usize = account.iter().map(|text| canvas.height(text, width, Wrap::Prose).max(1)).sum();
        let height = usize::from(area.height);
        let (table, bottom) = split_bottom(area, (rows.max(Rules::ALL.len() + 1) + 2).min(height * 2 / 3));
        let inside = canvas.frame(table, "The types of this path under each rule set", true);
        self.draw_table(canvas, inside, state);
        let line = |(column, text): (&Column, Rich)| {
            Paragraph::labelled(Rich::scoped(column.rules.id(), "label"), text, Wrap::Prose)
        };
        let title = if self.cursor.selected == 0 {
            "At the start".into()
        } else {
            format!("After step {}", self.cursor.selected)
        };
        Scroller::new(self.columns.iter().zip(account).map(line).collect()).draw(canvas, bottom, title, false);
    }

    fn command(&mut self, command: Command, state: &mut State) -> bool {
        if command == Command::Accept {
            state.go(self.path[self.cursor.selected]);
            state.request(Request::Close);
        }
        command == Command::Accept || self.cursor.travel(command, self.path.len())
    }

    fn hints(&self, _: &State) -> Hints {
        use Command::*;
        vec![
            (UP_DOWN, "pick"),
            (&[Accept], "go there"),
            (&[Step], "step"),
            (&[Normalise], "normalise"),
            (&[Cancel], "close"),
        ]
    }

    fn refresh(&mut self, old: Stamp, state: &mut State) -> bool {
        let new = state.stamp();
        if !old.same_history(new) {
            self.columns.clear();
        }
        if !old.same_history(new) || old.points != new.points {
            self.retype(state);
        }
        self.follow(state);
        state.workspace.system().calculus.is_typed()
    }

    fn poll(&mut self, _: &mut State) {
        if let Some(columns) = Task::finish(&mut self.task) {
            (self.columns, self.account) = (columns, None);
        }
    }

    fn progress(&self) -> Option<&Progress> {
        Task::progress(&self.task)
    }

    fn click(&mut self, position: Position, state: &mut State) {
        if self.cursor.click(position, self.path.len()) == Some(true) {
            self.command(Command::Accept, state);
        }
    }

    fn find(&mut self, needle: &str, state: &State) -> Searched {
        let text =
            |index: usize| Rich::join(self.columns.iter().map(|column| column.cell(self.path[index], state)), " ").text;
        self.cursor.find(needle, self.path.len(), text)
    }
}
