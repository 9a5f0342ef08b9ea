//! The views that are one scrolling text.

mod help;
mod rules;
mod watch;

use ratatui::layout::Rect;

use crate::syntax::Rich;
use crate::syntax::comments::comments;
use crate::syntax::layout::Wrap;
use crate::tui::commands::Command;
use crate::tui::state::{Stamp, State};
use crate::tui::views::{Hints, UP_DOWN, View};
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::cursor::Searched;
use crate::tui::widgets::scroller::{Paragraph, Scroller};
use crate::tui::widgets::weights::table;

/// What the narrowest usual terminal has room for.
const TABLE_WIDTH: usize = 76;

pub fn help(state: &State) -> TextView {
    TextView::new("Help", help::write, state)
}

pub fn rules(state: &State) -> rules::RulesView {
    rules::RulesView::new(state)
}

pub fn watch(state: &State) -> TextView {
    TextView::new("Theorem watch", watch::write, state)
}

pub fn weights(state: &State) -> TextView {
    let write = |state: &State| match state.combination(&state.exploration().term()) {
        Some(combination) => {
            let unfinished = (!state.history()[state.exploration().position].normal)
                .then(|| Rich::dim("This is no normal form: a term here may still hold weights of its own."));
            let rows = table(&combination, &state.printer(0), TABLE_WIDTH);
            rows.into_iter().chain(unfinished).map(Paragraph::prose).collect()
        }
        None => {
            vec![Paragraph::prose(
                "This term is not a combination of terms, or its weights have no value or are too long to add up.",
            )]
        }
    };
    TextView::new("Weights", write, state)
}

/// A line is highlighted alone, so it is told how much of it a block comment from above takes.
pub fn source_lines(text: &str) -> Vec<Paragraph> {
    let (mut spans, mut start) = (comments(text).map(|comment| comment.span).peekable(), 0);
    let line = |line: &str| {
        while spans.next_if(|span| span.end <= start).is_some() {}
        let commented = spans.peek().filter(|span| span.start < start).map_or(0, |span| span.end - start);
        start += line.len();
        Paragraph::source(line.trim_end_matches(['\r', '\n']), commented)
    };
    text.split_inclusive('\n').map(line).collect()
}

pub fn source(state: &State) -> TextView {
    let write = |state: &State| {
        let texts =
            std::iter::once(&*state.workspace.source.text).chain(state.workspace.typed.iter().map(String::as_str));
        texts.flat_map(source_lines).collect()
    };
    TextView::new("Source", write, state)
}

fn section(paragraphs: &mut Vec<Paragraph>, title: &str) {
    paragraphs.extend((!paragraphs.is_empty()).then(|| Paragraph::prose("")));
    paragraphs.push(Paragraph::heading(title));
}

fn row(label: &str, text: impl Into<Rich>) -> Paragraph {
    Paragraph::labelled(Rich::scoped(format!("  {label}"), "label"), text, Wrap::Prose)
}

pub struct TextView {
    title: &'static str,
    write: fn(&State) -> Vec<Paragraph>,
    scroller: Scroller,
}

impl TextView {
    fn new(title: &'static str, write: fn(&State) -> Vec<Paragraph>, state: &State) -> TextView {
        TextView { title, write, scroller: Scroller::new(write(state)) }
    }
}

impl View for TextView {
    fn name(&self) -> &'static str {
        self.title
    }

    fn draw(&mut self, canvas: &mut Canvas<'_>, area: Rect, _: &State) {
        self.scroller.draw(canvas, area, self.title, true);
    }

    fn command(&mut self, command: Command, _: &mut State) -> bool {
        self.scroller.scroll(if command == Command::MarkSummand { Command::PageDown } else { command })
    }

    fn hints(&self, _: &State) -> Hints {
        vec![
            (UP_DOWN, "scroll"),
            (&[Command::PageDown], "page"),
            (&[Command::Search], "search"),
            (&[Command::Cancel], "close"),
        ]
    }

    fn refresh(&mut self, _: Stamp, state: &mut State) -> bool {
        self.scroller.rewrite((self.write)(state));
        true
    }

    fn find(&mut self, needle: &str, _: &State) -> Searched {
        self.scroller.find(needle)
    }
}
