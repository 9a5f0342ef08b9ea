//! Rule against rule: where two overlap, the smallest term on which they do, and the diamond that closes it.

use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use crate::calculus::{Rule, RuleSet};
use crate::explain::confluence::{METHOD, outcome, overlaps_summary, sign};
use crate::explore::History;
use crate::explore::history::ROOT;
use crate::explore::overlaps::{Overlap, Overlaps, VARIABLES};
use crate::store::open::{Opener, Text};
use crate::syntax::layout::Wrap;
use crate::syntax::{Printer, Rich, Scope, rich};
use crate::tui::actions::workspace::toggle_rules;
use crate::tui::commands::Command;
use crate::tui::exportable::Exportable;
use crate::tui::state::{Request, Stamp, State};
use crate::tui::task::{Progress, Task};
use crate::tui::views::{Hints, View};
use crate::tui::widgets::canvas::{Canvas, after, below, narrowed, padded, row};
use crate::tui::widgets::cursor::Cursor;

/// The columns of a cell, and the least that the selected one's diamond needs beside the table.
const CELL: usize = 3;
const BESIDE: usize = 40;

pub struct OverlapsView {
    task: Option<Task<Overlaps>>,
    found: Option<Arc<Overlaps>>,
    /// Those that are switched off too, so that the table holds still.
    rules: Vec<Rule>,
    rows: Cursor,
    column: usize,
    cells: Rect,
}

impl OverlapsView {
    pub fn new(state: &State) -> OverlapsView {
        let system = state.workspace.system();
        let task = state.spawn(("Joining the overlaps", "pair"), move |budget| Overlaps::of(system, budget));
        OverlapsView {
            task,
            found: None,
            rules: system.whole().reductions().collect(),
            rows: Cursor::default(),
            column: 0,
            cells: Rect::default(),
        }
    }

    fn pair(&self) -> [Rule; 2] {
        [self.rows.selected, self.column].map(|index| self.rules[index])
    }

    fn selected(&self) -> Option<&Overlap> {
        self.found.as_ref()?.cell(self.pair()[0], self.pair()[1])
    }

    /// Selects the next cell after this one that `wanted` takes, going round.
    fn seek(&mut self, by: isize, wanted: impl Fn(&Overlap) -> bool) -> bool {
        let (count, Some(found)) = (self.rules.len(), &self.found) else { return false };
        let here = (self.rows.selected * count + self.column) as isize;
        let mut places =
            (1..=(count * count) as isize).map(|step| (here + by * step).rem_euclid((count * count) as isize) as usize);
        let next = places.find(|place| {
            place / count <= place % count
                && found.cell(self.rules[place / count], self.rules[place % count]).is_some_and(&wanted)
        });
        next.inspect(|place| (self.rows.selected, self.column) = (place / count, place % count)).is_some()
    }

    /// Each side of the selected diamond, from the term to the meeting.
    fn diamond(&self, state: &State) -> Vec<Rich> {
        let ([a, b], system) = (self.pair(), state.workspace.system());
        let Some(cell) = self.selected() else {
            let off = [a, b].into_iter().find(|&rule| !system.has(rule));
            return vec![Rich::dim(
                off.map_or_else(|| "They do not overlap.".into(), |rule| format!("{} is switched off.", rule.id())),
            )];
        };
        let sides = [0, 1].map(|side| {
            let (history, end) = History::untyped(&cell.term, system).extended(ROOT, &cell.fork.steps(side));
            let step = |&id: &usize| {
                rich![
                    Rich::scoped(format!("→{} ", history[id].rule().map_or("", Rule::id)), "label"),
                    Printer::plain().term(&history.term(id))
                ]
            };
            Rich::join(history.path(end)[1..].iter().map(step), "  ")
        });
        let (scope, [left, right]) = (Scope::default(), sides);
        let ending = outcome(&cell.fork, crate::explain::Explainer { scope: &scope, ..state.explainer() });
        vec![
            Printer::plain().term(&cell.term),
            left,
            right,
            rich![sign(&cell.fork), if cell.fork.meet().is_some() { " They meet at " } else { " They are " }, ending],
        ]
    }

    /// Opens the selected term beside the work, with its two steps compared.
    fn open(&self, state: &mut State) {
        let Some(cell) = self.selected() else { return state.say("These two rules do not overlap.") };
        let text = format!("assume {} : U;\n{}\n", VARIABLES.join(" "), Printer::plain().term(&cell.term).text);
        let name = format!("{} against {}", cell.rules()[0].id(), cell.rules()[1].id());
        match (Opener { flags: state.workspace.system().into(), ..state.settings.opener() })
            .open(Text::new(&name, &text))
        {
            Ok(mut workspace) => {
                let exploration = workspace.exploration_mut();
                let [left, right] = cell
                    .fork
                    .sides
                    .each_ref()
                    .map(|side| exploration.history.extend(ROOT, std::slice::from_ref(&side.0)));
                (exploration.mark, exploration.position) = (Some(left), right);
                state.request(Request::Visit(Box::new(workspace)));
                state.request(Request::Run(Command::Compare, String::new()));
            }
            Err(reason) => state.warn(String::from(reason)),
        }
    }
}

impl View for OverlapsView {
    fn name(&self) -> &'static str {
        "overlaps"
    }

    fn draw(&mut self, canvas: &mut Canvas<'_>, area: Rect, state: &State) {
        let (system, diamond) = (state.workspace.system(), self.diamond(state));
        let summary = self.found.as_ref().map(|found| overlaps_summary(found));
        let inside = padded(canvas.frame(area, summary.unwrap_or_else(|| "Overlaps".into()), true));
        let width = CELL * (self.rules.len() + 1);
        let (table, mut detail) = match usize::from(inside.width).checked_sub(width + 2).filter(|&rest| rest >= BESIDE)
        {
            Some(rest) => (narrowed(inside, rest), after(inside, width + 2)),
            None => {
                let rows = usize::from(inside.height).saturating_sub(5).min(self.rules.len() + 1);
                (crate::tui::widgets::canvas::top(inside, rows), below(inside, rows))
            }
        };
        let name = |rule: Rule, selected: bool| {
            let name = Rich::scoped(rule.id(), if system.has(rule) { "label" } else { "ui.text.inactive" });
            if selected { name.over("lca.result") } else { name }.padded(CELL)
        };
        let first = (self.column + 2).saturating_sub(usize::from(table.width) / CELL);
        let columns = || self.rules.iter().copied().enumerate().skip(first);
        canvas.line(
            after(row(table, 0), CELL),
            Rich::join(columns().map(|(index, rule)| name(rule, index == self.column)), ""),
        );
        for (line, index) in self.rows.window(below(table, 1), 1, self.rules.len()).enumerate() {
            let (own, here) = (self.rules[index], index == self.rows.selected);
            let cell = |(column, other): (usize, Rule)| {
                let found = self.found.as_ref().and_then(|found| found.cell(own, other));
                let mark = found.map_or_else(
                    || Rich::dim(if system.has(own) && system.has(other) { "·" } else { " " }),
                    |cell| sign(&cell.fork),
                );
                let mark = mark.spell(canvas.painter.alphabet).padded(CELL - 1);
                rich![if here && column == self.column { mark.over("lca.cursor") } else { mark }, " "]
            };
            let text = rich![name(own, here), Rich::join(columns().map(cell), "")];
            canvas.line(row(table, line + 1), text);
        }
        self.cells = Rect { x: (table.x + CELL as u16).saturating_sub((CELL * first) as u16), ..table };
        let [a, b] = self.pair();
        let heading = Rich::scoped(format!("{} against {}  ", a.id(), b.id()), "markup.heading");
        for (index, text) in diamond.into_iter().enumerate() {
            let text = if index == 0 { rich![heading.clone(), text] } else { text };
            detail = below(detail, canvas.paragraph(detail, &text, Wrap::Prose));
        }
    }

    fn command(&mut self, command: Command, state: &mut State) -> bool {
        match command {
            Command::Left => self.column = self.column.saturating_sub(1),
            Command::Right => self.column = (self.column + 1).min(self.rules.len() - 1),
            Command::NextPane | Command::PreviousPane => {
                _ = self.seek(if command == Command::NextPane { 1 } else { -1 }, |_| true)
            }
            Command::MarkSummand => toggle_rules(state, RuleSet::of(&self.pair()[..1])),
            Command::Accept => self.open(state),
            _ => return self.rows.travel(command, self.rules.len()),
        }
        true
    }

    fn hints(&self, _: &State) -> Hints {
        use Command::*;
        vec![
            (&[Up, Down, Left, Right], "move"),
            (&[Accept], "compare"),
            (&[MarkSummand], "row's rule on, off"),
            (&[Cancel], "close"),
            (&[NextPane], "next"),
            (&[Export], "export"),
        ]
    }

    fn tip(&self, _: &State) -> Option<Rich> {
        Some(Rich::dim(METHOD))
    }

    fn refresh(&mut self, _: Stamp, state: &mut State) -> bool {
        if self.found.as_ref().is_none_or(|found| found.system != state.workspace.system()) {
            let (fresh, mut rows) = (OverlapsView::new(state), self.rows);
            let last = fresh.rules.len() - 1;
            rows.selected = rows.selected.min(last);
            *self = OverlapsView { rows, column: self.column.min(last), ..fresh };
        }
        true
    }

    fn poll(&mut self, _: &mut State) {
        let Some(found) = Task::finish(&mut self.task) else { return };
        self.found = Some(Arc::new(found));
        // It opens on what there is to see.
        if (self.rows.selected, self.column) == (0, 0) && !self.seek(1, |cell| cell.fork.meet().is_none()) {
            self.seek(1, |_| true);
        }
    }

    fn progress(&self) -> Option<&Progress> {
        Task::progress(&self.task)
    }

    fn click(&mut self, position: Position, state: &mut State) {
        let Some(same_row) = self.rows.click(position, self.rules.len()) else { return };
        let column = (usize::from(position.x.saturating_sub(self.cells.x)) / CELL).min(self.rules.len() - 1);
        if std::mem::replace(&mut self.column, column) == column && same_row {
            self.open(state);
        }
    }

    fn exportable(&self, _: &State) -> Option<Exportable> {
        self.found.clone().map(Exportable::Overlaps)
    }
}
