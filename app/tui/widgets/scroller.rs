//! Paragraphs that scroll.

use ratatui::layout::Rect;

use crate::syntax::layout::{Line, Wrap, fit};
use crate::syntax::{Alphabet, Rich, Tone, rich};
use crate::tui::commands::Command;
use crate::tui::widgets::canvas::{Canvas, after, padded, row, split_bottom};
use crate::tui::widgets::cursor::{Searched, matches};

/// A text after a label; further lines hang under the text.
pub struct Paragraph {
    pub label: Rich,
    pub text: Rich,
    pub style: Wrap,
}

impl Paragraph {
    pub fn prose(text: impl Into<Rich>) -> Paragraph {
        Paragraph { label: Rich::default(), text: text.into(), style: Wrap::Prose }
    }

    pub fn heading(text: &str) -> Paragraph {
        Paragraph::prose(Rich::scoped(text, "markup.heading"))
    }

    /// A line of a source text, whose first `commented` bytes end a comment.
    pub fn source(line: &str, commented: usize) -> Paragraph {
        const LONGEST: usize = 4_000;
        let (shown, cut) =
            (&line[..line.floor_char_boundary(LONGEST)], Rich::dim(if line.len() > LONGEST { " …" } else { "" }));
        let (comment, code) = shown.split_at(shown.floor_char_boundary(commented));
        match line.trim_start().starts_with("--") || code.is_empty() {
            true => Paragraph::prose(rich![Rich::scoped(shown, "comment"), cut]),
            false => Paragraph::labelled(
                "",
                rich![Rich::scoped(comment, "comment"), Rich::toned(code, Tone::Term), cut],
                Wrap::Code,
            ),
        }
    }

    pub fn labelled(label: impl Into<Rich>, text: impl Into<Rich>, style: Wrap) -> Paragraph {
        Paragraph { label: label.into(), text: text.into(), style }
    }
}

#[derive(Default)]
pub struct Scroller {
    paragraphs: Vec<Paragraph>,
    /// Each line with its paragraph, for the width and alphabet last drawn.
    lines: Vec<(usize, Line)>,
    laid_out: Option<(u16, Alphabet)>,
    label_width: usize,
    top: usize,
    rows: usize,
    found: Option<usize>,
}

impl Scroller {
    pub fn new(paragraphs: Vec<Paragraph>) -> Scroller {
        Scroller { paragraphs, ..Scroller::default() }
    }

    /// Shows another text, from the same line on.
    pub fn rewrite(&mut self, paragraphs: Vec<Paragraph>) {
        *self = Scroller { top: self.top, ..Scroller::new(paragraphs) };
    }

    pub fn scroll(&mut self, command: Command) -> bool {
        self.top = match command {
            Command::Up => self.top.saturating_sub(1),
            Command::Down => self.top + 1,
            Command::PageUp => self.top.saturating_sub(self.rows),
            Command::PageDown => self.top + self.rows,
            Command::First => 0,
            Command::Last => self.lines.len(),
            _ => return false,
        };
        true
    }

    pub fn find(&mut self, needle: &str) -> Searched {
        let (count, from) = (self.paragraphs.len(), self.found.map_or(0, |found| found + 1));
        let has = |index: &usize| {
            [&self.paragraphs[*index].label, &self.paragraphs[*index].text]
                .iter()
                .any(|rich| matches(&rich.text, needle))
        };
        self.found = (0..count).map(|step| (from + step) % count).find(has);
        self.top = self.lines.iter().position(|(paragraph, _)| Some(*paragraph) == self.found).unwrap_or(self.top);
        self.found.map_or(Searched::Nothing, |_| Searched::Found)
    }

    /// Highlights a paragraph, and scrolls as little as shows it.
    pub fn select(&mut self, paragraph: Option<usize>) {
        self.found = paragraph;
        if let Some(line) = self.lines.iter().position(|(index, _)| Some(*index) == paragraph) {
            self.top = self.top.min(line.saturating_sub(1)).max((line + 2).saturating_sub(self.rows));
        }
    }

    pub fn selected(&self) -> Option<usize> {
        self.found
    }

    /// Draws inside a frame, whose lower border says how much more there is.
    pub fn draw(&mut self, canvas: &mut Canvas<'_>, frame: Rect, title: impl Into<Rich>, focused: bool) {
        let (area, alphabet) = (padded(canvas.frame(frame, title, focused)), canvas.painter.alphabet);
        if self.laid_out.replace((area.width, alphabet)) != Some((area.width, alphabet)) {
            let widest = self.paragraphs.iter().map(|paragraph| canvas.width(&paragraph.label)).max().unwrap_or(0);
            self.label_width = (widest + 2).min(usize::from(area.width) / 2);
            self.lines.clear();
            for (index, paragraph) in self.paragraphs.iter().enumerate() {
                let width =
                    usize::from(area.width) - if paragraph.label.text.is_empty() { 0 } else { self.label_width };
                let text = paragraph.text.clone().spell(alphabet).text;
                self.lines.extend(fit(&text, width, paragraph.style).into_iter().map(|line| (index, line)));
            }
        }
        self.rows = area.height.into();
        self.top = self.top.min(self.lines.len().saturating_sub(self.rows));
        for (offset, (index, line)) in self.lines.iter().skip(self.top).take(self.rows).enumerate() {
            let (paragraph, area) = (&self.paragraphs[*index], row(area, offset));
            let indent = if paragraph.label.text.is_empty() { 0 } else { self.label_width };
            if line.range.start == 0 {
                canvas.line(Rect { width: indent as u16, ..area }, paragraph.label.clone());
            }
            let styled = canvas.styled(&paragraph.text);
            canvas.part(after(area, indent), line.indent as isize, &styled, line.range.clone());
            canvas.select(area, self.found == Some(*index));
        }
        if self.lines.len() > self.rows {
            let seen = format!("lines {} to {} of {}", self.top + 1, self.top + self.rows, self.lines.len());
            canvas.caption(split_bottom(frame, 1).1, Rich::dim(seen));
        }
    }
}
