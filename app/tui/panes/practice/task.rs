//! The Task pane: the comment before the term, and the progress through the sheet.

use ratatui::layout::Rect;

use crate::syntax::layout::Wrap;
use crate::syntax::rich::grouped;
use crate::syntax::{Rich, Tone, rich};
use crate::tui::commands::Command;
use crate::tui::state::{Stamp, State};
use crate::tui::widgets::canvas::{Canvas, below, inside, padded, row, split_bottom};

/// Longer lines are hard to read.
const MEASURE: u16 = 100;

#[derive(Default)]
pub struct TaskPane {
    paragraphs: Vec<Rich>,
    /// For each task of the sheet.
    done: Vec<bool>,
}

/// The text of a task, in which what stands between backticks is a term.
pub fn text(index: usize, state: &State) -> Vec<Rich> {
    let paragraph = |text: String| {
        let part =
            |(index, part): (usize, &str)| if index % 2 == 1 { Rich::toned(part, Tone::Term) } else { part.into() };
        if text.matches('`').count() % 2 == 1 {
            text.into()
        } else {
            Rich::join(text.split('`').enumerate().map(part), "")
        }
    };
    state.workspace.task_texts().nth(index).into_iter().flatten().map(paragraph).collect()
}

fn done(state: &State) -> Vec<bool> {
    state.workspace.explorations.iter().map(|task| task.solution().is_some()).collect()
}

fn text_area(frame: Rect) -> Rect {
    let area: Rect = padded(inside(frame));
    Rect { width: area.width.min(MEASURE), ..area }
}

impl TaskPane {
    pub fn new(state: &State) -> TaskPane {
        let mut paragraphs: Vec<Rich> = text(state.workspace.current, state);
        paragraphs
            .extend(paragraphs.is_empty().then(|| Rich::dim("Reduce this term to a normal form, one step at a time.")));
        TaskPane { paragraphs, done: done(state) }
    }

    pub fn rebuild(&mut self, old: Stamp, state: &State) {
        match old.same_history(state.stamp()) {
            true => self.done = done(state),
            false => *self = TaskPane::new(state),
        }
    }

    pub fn need(&self, canvas: &mut Canvas<'_>, column: Rect) -> usize {
        let each = self.paragraphs.iter().take(column.height.into());
        each.map(|text| canvas.height(text, text_area(column).width, Wrap::Prose)).sum()
    }

    /// A sign for each task, where there is room.
    fn progress(&self, current: usize, width: usize) -> Rich {
        let sign = |(index, &done): (usize, &bool)| match done {
            true => Rich::scoped("●", "diff.plus"),
            false if index == current => Rich::scoped("○", "lca.key"),
            false => Rich::dim("○"),
        };
        let count = Rich::dim(format!("{} done", grouped(self.done.iter().filter(|done| **done).count())));
        match self.done.len() {
            1 => Rich::default(),
            tasks if tasks + 36 > width => count,
            _ => rich![Rich::join(self.done.iter().enumerate().map(sign), ""), " ", count],
        }
    }

    pub fn draw(&self, canvas: &mut Canvas<'_>, frame: Rect, state: &State) {
        let current: usize = state.workspace.current;
        let tick = Rich::scoped(if self.done[current] { " ✓" } else { "" }, "diff.plus");
        let title = rich![format!("Task {} of {}", grouped(current + 1), grouped(self.done.len())), tick];
        canvas.title(row(frame, 0), title, self.progress(current, frame.width.into()));
        let area: Rect = text_area(frame);
        let is_cut: bool = self.need(canvas, frame) > area.height.into() || self.paragraphs.len() > area.height.into();
        let (mut rest, last) = split_bottom(area, usize::from(is_cut && area.height > 2));
        for text in self.paragraphs.iter().take(area.height.into()) {
            rest = below(rest, canvas.paragraph(rest, text, Wrap::Prose));
        }
        canvas.line(last, rich![state.key(Command::Source), Rich::dim(" shows the whole text")]);
    }
}
