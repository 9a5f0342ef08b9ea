//! Every fork of the current term, each a key away from the compare view.

use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use super::compare;
use crate::explain::confluence::{forks_summary, outcome, sign};
use crate::explore::forks::{self, Fork, Forks};
use crate::syntax::layout::Wrap;
use crate::syntax::rich::grouped;
use crate::syntax::{Rich, rich};
use crate::tui::commands::Command;
use crate::tui::exportable::Exportable;
use crate::tui::state::{Stamp, State};
use crate::tui::task::{Progress, Task};
use crate::tui::views::{Hints, UP_DOWN, View};
use crate::tui::widgets::canvas::{Canvas, after, below, narrowed, padded, row, top};
use crate::tui::widgets::cursor::{Cursor, Searched, pointer};

pub struct ForksView {
    /// The point whose forks these are. It stays while a fork is being compared.
    from: crate::explore::PointId,
    task: Option<Task<Forks>>,
    found: Option<Arc<Forks>>,
    cursor: Cursor,
}

impl ForksView {
    pub fn new(state: &State) -> ForksView {
        let (term, system) = (state.exploration().term(), state.workspace.system());
        let max_terms = state.settings.config.max_terms.unwrap_or(forks::MAX_TERMS);
        let task =
            state.spawn(("Joining the forks", "pair"), move |budget| Forks::of(&term, system, max_terms, budget));
        ForksView { from: state.exploration().position, task, found: None, cursor: Cursor::default() }
    }

    fn listed(&self) -> Vec<&Fork> {
        self.found.iter().flat_map(|found| found.listed()).collect()
    }

    fn step(&self, fork: &Fork, side: usize, width: usize, state: &State) -> Rich {
        let (redex, found) = (&fork.sides[side].0, self.found.as_ref());
        let line = found.map(|found| state.step_line(&found.term, redex, width.saturating_sub(4)));
        rich![Rich::scoped(redex.rule.id(), "label"), "  ", line.unwrap_or_default()]
    }
}

impl View for ForksView {
    fn name(&self) -> &'static str {
        "forks"
    }

    fn draw(&mut self, canvas: &mut Canvas<'_>, area: Rect, state: &State) {
        let summary = self.found.as_ref().map(|found| forks_summary(found)).unwrap_or_default();
        let rest = below(area, canvas.paragraph(padded(top(area, 3)), &summary, Wrap::Prose));
        let title = format!("Forks at step {}", grouped(state.history()[self.from].depth));
        let inside = narrowed(canvas.frame(rest, title, true), 1);
        let window = self.cursor.window(inside, 2, self.listed().len());
        for (line, (index, fork)) in window.clone().zip(&self.listed()[window]).enumerate() {
            let (item, selected) = (top(below(inside, 2 * line), 2), index == self.cursor.selected);
            canvas.line(item, rich![pointer(selected), sign(fork)]);
            for (side, bracket) in ["╭ ", "╰ "].into_iter().enumerate() {
                let onward = fork.meet().map(|_| Rich::dim(format!("then {}", fork.steps(side).len() - 1)));
                let rest = canvas.right(after(row(item, side), 4), onward.unwrap_or_default());
                let rest = canvas.line(rest, Rich::dim(bracket));
                canvas.line(rest, self.step(fork, side, rest.width.into(), state));
            }
            canvas.select(item, selected);
        }
    }

    fn command(&mut self, command: Command, state: &mut State) -> bool {
        match self.listed().get(self.cursor.selected).filter(|_| command == Command::Accept) {
            Some(fork) => compare::steps(state, self.from, fork.sides.each_ref().map(|side| side.0.clone())),
            None => return self.cursor.travel(command, self.listed().len()),
        }
        true
    }

    fn hints(&self, _: &State) -> Hints {
        use Command::*;
        vec![
            (UP_DOWN, "pick"),
            (&[Accept], "compare"),
            (&[Export], "export"),
            (&[Cancel], "close"),
            (&[Overlaps], "rule against rule"),
        ]
    }

    fn tip(&self, state: &State) -> Option<Rich> {
        let fork = *self.listed().get(self.cursor.selected)?;
        Some(rich![
            if fork.meet().is_some() { "They meet at " } else { "They are " },
            outcome(fork, state.explainer()),
            "."
        ])
    }

    fn refresh(&mut self, old: Stamp, state: &mut State) -> bool {
        let (history, position) = (state.history(), state.exploration().position);
        // Comparing a fork takes its steps, which must not move the list.
        if !old.same_history(state.stamp())
            || history[self.from].deleted
            || history.fork(self.from, position) != self.from
        {
            *self = ForksView::new(state);
        }
        true
    }

    fn poll(&mut self, _: &mut State) {
        self.found = Task::finish(&mut self.task).map(Arc::new).or(self.found.take());
    }

    fn progress(&self) -> Option<&Progress> {
        Task::progress(&self.task)
    }

    fn click(&mut self, position: Position, state: &mut State) {
        if self.cursor.click(position, self.listed().len()) == Some(true) {
            self.command(Command::Accept, state);
        }
    }

    fn find(&mut self, needle: &str, state: &State) -> Searched {
        let (mut cursor, listed) = (self.cursor, self.listed());
        let found = cursor.find(needle, listed.len(), |index| {
            Rich::join([0, 1].map(|side| self.step(listed[index], side, 200, state)), " ").text
        });
        self.cursor = cursor;
        found
    }

    fn exportable(&self, _: &State) -> Option<Exportable> {
        self.found.clone().map(Exportable::Forks)
    }
}
