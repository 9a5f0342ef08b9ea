//! Draws the input line, with its candidates above it and its feedback below.

use ratatui::layout::{Position, Rect};
use unicode_width::UnicodeWidthChar;

use super::Prompt;
use crate::syntax::layout::Wrap;
use crate::syntax::{Rich, Tone, rich};
use crate::tui::question::Question;
use crate::tui::widgets::canvas::{Canvas, after, below, row, split_bottom, top};
use crate::tui::widgets::cursor::pointer;

/// How many candidates show at once.
const MENU_ROWS: usize = 10;
/// A longer line is not highlighted on each key.
const HIGHLIGHTED: usize = 4_000;

impl Prompt {
    /// The rows that it takes, and how many of them list candidates.
    pub fn rows(&self, canvas: &mut Canvas<'_>, screen: Rect) -> (usize, usize) {
        let feedback = canvas.height(&self.review.feedback, screen.width.saturating_sub(4), Wrap::Prose).min(4);
        // A list that came and went would move the task above it.
        let most: usize = if self.question.is_exercise() { 0 } else { MENU_ROWS };
        let listed =
            self.review.candidates.len().min(most).min(usize::from(screen.height).saturating_sub(feedback + 6));
        (feedback + listed + 3, listed)
    }

    /// Returns where the terminal's cursor goes.
    pub fn draw(&mut self, canvas: &mut Canvas<'_>, screen: Rect) -> Option<Position> {
        let (rows, listed) = self.rows(canvas, screen);
        let area = split_bottom(screen, rows).1;
        canvas.clear(area);
        let title: String = match &self.question {
            Question::Export(exportables) => format!("Export the {}", exportables[0].name()),
            Question::Value(name) => format!("The value of {name}"),
            question => question.title().into(),
        };
        let inside = canvas.frame(area, self.review.title.clone().unwrap_or_else(|| title.into()), true);
        let (list, widest) =
            (top(inside, listed), self.review.candidates.iter().map(|c| c.text.chars().count()).max().unwrap_or(0));
        let window = self.menu.as_mut().map_or(0..listed, |menu| menu.window(list, 1, self.review.candidates.len()));
        for (line, index) in window.enumerate() {
            let (candidate, selected) =
                (&self.review.candidates[index], self.menu.is_some_and(|menu| menu.selected == index));
            let label = Rich::scoped(&candidate.text, "label").padded(widest.min(30) + 2);
            canvas.line(row(list, line), rich![pointer(selected), label, candidate.detail.clone()]);
            canvas.select(row(list, line), selected);
        }
        canvas.paragraph(after(below(inside, listed + 1), 2), &self.review.feedback, Wrap::Prose);
        let sign = if matches!(self.question, Question::Palette) { ": " } else { "› " };
        let line = canvas.line(row(inside, listed), Rich::scoped(sign, "lca.key"));
        self.draw_line(canvas, line)
    }

    fn draw_line(&self, canvas: &mut Canvas<'_>, line: Rect) -> Option<Position> {
        let (text, before) = (self.input.value(), self.halves().0);
        let tone = match self.question {
            _ if text.len() >= HIGHLIGHTED => None,
            Question::Term | Question::Step => Some(Tone::Term),
            Question::Type => Some(Tone::Type),
            _ => None,
        };
        let mut shown =
            Rich { text: format!("{text} "), spans: Vec::from_iter(tone.map(|tone| (0..text.len(), tone))) };
        if let Some(wrong) = self.review.wrong.clone().filter(|wrong| text.get(wrong.clone()).is_some()) {
            shown.mark(wrong.start..wrong.end.max(shown.text.ceil_char_boundary(wrong.start + 1)), "diff.minus");
        }
        let column: usize = before.chars().map(|c| c.width().unwrap_or(1)).sum();
        let scroll = (column + 1).saturating_sub(line.width.into());
        let styled = canvas.verbatim(shown);
        canvas.part(line, -(scroll as isize), &styled, 0..text.len() + 1);
        canvas.line(line, Rich::dim(if text.is_empty() { &self.review.default } else { "" }));
        (!line.is_empty()).then(|| Position::new(line.x + (column - scroll) as u16, line.y))
    }
}
