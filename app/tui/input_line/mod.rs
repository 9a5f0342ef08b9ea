//! The input line: editing, history, completion, and how it is drawn.

mod review;

use std::ops::Range;
use std::path::PathBuf;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::{Position, Rect};
use tui_input::backend::crossterm::EventHandler;
use tui_input::{Input, InputRequest};
use unicode_width::UnicodeWidthChar;

use crate::explore::PointId;
use crate::syntax::decode::clean;
use crate::syntax::layout::Wrap;
use crate::syntax::rich::printable;
use crate::syntax::{Rich, Tone, rich};
use crate::tui::app::App;
use crate::tui::exportable::Exportable;
use crate::tui::state::warning;
use crate::tui::widgets::canvas::{Canvas, after, below, row, split_bottom, top};
use crate::tui::widgets::cursor::{Cursor, pointer};
use review::Candidate;

#[derive(Clone)]
pub enum Question {
    Term,
    Open,
    /// The first is the chosen one.
    Export(Vec<Exportable>),
    Save,
    Palette,
    Search,
    Name(PointId),
    Note(PointId),
    /// The question to go back to, with its answer, and the file that the answer names.
    Overwrite(Box<Question>, String, PathBuf),
}

impl Question {
    pub fn title(&self) -> &'static str {
        match self {
            Question::Term => "Type a term",
            Question::Open => "Open a file or example",
            Question::Export(_) => "Export",
            Question::Save => "Save the exploration",
            Question::Palette => "Command",
            Question::Search => "Search",
            Question::Name(_) => "Name this point",
            Question::Note(_) => "Note on this point",
            Question::Overwrite(..) => "Overwrite?",
        }
    }

    /// Whether it would mean something else once the workspace has been replaced.
    pub fn is_about_the_work(&self) -> bool {
        matches!(self, Question::Name(_) | Question::Note(_) | Question::Export(_) | Question::Overwrite(..))
    }

    /// Whether the arrows pick among the candidates, and not among earlier answers.
    pub fn is_menu(&self) -> bool {
        matches!(self, Question::Open | Question::Palette)
    }
}

pub struct Prompt {
    pub question: Question,
    pub input: Input,
    /// The answer that Enter gives on an empty line.
    pub default: String,
    pub feedback: Rich,
    /// The part of the line that the feedback is about.
    pub wrong: Option<Range<usize>>,
    pub candidates: Vec<Candidate>,
    pub menu: Option<Cursor>,
    /// How far back among the earlier answers the line is, and the line that was being typed.
    recalled: (usize, String),
    /// Whether the line has changed since the feedback and the candidates were worked out.
    unreviewed: bool,
}

/// How many candidates show at once.
const MENU_ROWS: usize = 10;
/// A longer line is not highlighted on each key.
const HIGHLIGHTED: usize = 4_000;

impl Prompt {
    /// The word motions, and the signs for which some terminals send AltGr as Alt.
    pub fn takes_alt(key: KeyEvent) -> bool {
        matches!(key.code, KeyCode::Backspace | KeyCode::Char('b' | 'f' | 'd' | '\\' | '@'))
    }

    fn set(&mut self, before: &str, rest: &str) {
        self.input = Input::new(format!("{before}{rest}")).with_cursor(before.chars().count());
    }

    /// The line, split at the cursor.
    pub fn halves(&self) -> (&str, &str) {
        let text = self.input.value();
        text.split_at(text.char_indices().nth(self.input.cursor()).map_or(text.len(), |(offset, _)| offset))
    }

    fn take_candidate(&mut self, index: usize) {
        let (Some(candidate), (before, rest)) = (self.candidates.get(index), self.halves()) else { return };
        let (before, rest) = (format!("{}{}", &before[..candidate.start], candidate.text), rest.to_string());
        self.set(&before, &rest);
    }

    /// Returns where the terminal's cursor goes.
    pub fn draw(&mut self, canvas: &mut Canvas<'_>, screen: Rect) -> Option<Position> {
        let feedback = canvas.height(&self.feedback, screen.width.saturating_sub(4), Wrap::Prose).min(4);
        let listed = self.candidates.len().min(MENU_ROWS).min(usize::from(screen.height).saturating_sub(feedback + 6));
        let area = split_bottom(screen, feedback + listed + 3).1;
        canvas.clear(area);
        let title = match &self.question {
            Question::Export(exportables) => format!("Export the {}", exportables[0].name()),
            question => question.title().into(),
        };
        let inside = canvas.frame(area, title, true);
        let (list, widest) =
            (top(inside, listed), self.candidates.iter().map(|c| c.text.chars().count()).max().unwrap_or(0));
        let window = self.menu.as_mut().map_or(0..listed, |menu| menu.window(list, 1, self.candidates.len()));
        for (line, index) in window.enumerate() {
            let (candidate, selected) = (&self.candidates[index], self.menu.is_some_and(|menu| menu.selected == index));
            let label = Rich::scoped(&candidate.text, "label").padded(widest.min(30) + 2);
            canvas.line(row(list, line), rich![pointer(selected), label, candidate.detail.clone()]);
            canvas.select(row(list, line), selected);
        }
        canvas.paragraph(after(below(inside, listed + 1), 2), &self.feedback, Wrap::Prose);
        let sign = if matches!(self.question, Question::Palette) { ": " } else { "› " };
        let line = canvas.line(row(inside, listed), Rich::scoped(sign, "lca.key"));
        self.draw_line(canvas, line)
    }

    fn draw_line(&self, canvas: &mut Canvas<'_>, line: Rect) -> Option<Position> {
        let (text, before) = (self.input.value(), self.halves().0);
        let code = matches!(self.question, Question::Term) && text.len() < HIGHLIGHTED;
        let mut shown =
            Rich { text: format!("{text} "), spans: Vec::from_iter(code.then_some((0..text.len(), Tone::Term))) };
        if let Some(wrong) = self.wrong.clone().filter(|wrong| text.get(wrong.clone()).is_some()) {
            shown.mark(wrong.start..wrong.end.max(shown.text.ceil_char_boundary(wrong.start + 1)), "diff.minus");
        }
        let column: usize = before.chars().map(|c| c.width().unwrap_or(1)).sum();
        let scroll = (column + 1).saturating_sub(line.width.into());
        let styled = canvas.verbatim(shown);
        canvas.part(line, -(scroll as isize), &styled, 0..text.len() + 1);
        canvas.line(line, Rich::dim(if text.is_empty() { &self.default } else { "" }));
        (!line.is_empty()).then(|| Position::new(line.x + (column - scroll) as u16, line.y))
    }
}

impl App {
    pub fn ask(&mut self, question: Question, text: &str) {
        let (default, feedback, wrong, candidates, menu, recalled) = Default::default();
        self.prompt = Some(Prompt {
            question,
            input: Input::new(printable(text)),
            default,
            feedback,
            wrong,
            candidates,
            menu,
            recalled,
            unreviewed: true,
        });
        self.review();
    }

    /// Asks, unless the palette has already given the answer.
    pub fn ask_unless(&mut self, question: Question, answer: &str, text: &str) {
        if answer.is_empty() { self.ask(question, text) } else { self.reply(question, answer.into()) }
    }

    /// Asks again with the answer kept, and says what was wrong with it.
    pub fn ask_again(&mut self, question: Question, text: &str, reason: impl Into<Rich>) {
        self.ask(question, text);
        if let Some(prompt) = &mut self.prompt {
            prompt.feedback = warning(reason);
        }
    }

    pub fn review(&mut self) {
        let scratch = self.at_start();
        if let Some(prompt) = self.prompt.as_mut().filter(|prompt| prompt.unreviewed) {
            prompt.unreviewed = false;
            review::review(prompt, &self.state, scratch);
        }
    }

    pub fn paste(&mut self, text: &str) {
        let Some(prompt) = self.prompt.as_mut().filter(|prompt| !matches!(prompt.question, Question::Overwrite(..)))
        else {
            return;
        };
        let text = if matches!(prompt.question, Question::Term) {
            clean(text)
        } else {
            text.trim().replace(['\r', '\n'], " ")
        };
        let (before, rest) = prompt.halves();
        let (before, rest) = (format!("{before}{}", printable(&text)), rest.to_string());
        prompt.set(&before, &rest);
        prompt.unreviewed = true;
    }

    pub fn prompt_key(&mut self, key: KeyEvent) {
        // A letter needs no candidates, so a line that is pasted as keys is read only once.
        if !key.modifiers.is_empty() || key.code.as_char().is_none() {
            self.review();
        }
        let Some(mut prompt) = self.prompt.take() else { return };
        let control = key.modifiers == KeyModifiers::CONTROL;
        let cancels = key.code == KeyCode::Esc || (control && key.code == KeyCode::Char('c'));
        if let Question::Overwrite(question, answer, path) = prompt.question.clone() {
            return match key.code {
                _ if cancels => self.state.say("Nothing was written."),
                KeyCode::Char('y' | 'Y') => self.write(*question, answer, path),
                KeyCode::Char('n' | 'N') | KeyCode::Enter => self.ask(*question, &answer),
                _ => self.prompt = Some(prompt),
            };
        }
        let step = match key.code {
            KeyCode::Up | KeyCode::BackTab => Some(-1),
            KeyCode::Down => Some(1),
            KeyCode::Char(c @ ('p' | 'n')) if control => Some(if c == 'p' { -1 } else { 1 }),
            _ => None,
        };
        match (key.code, step, &mut prompt.question) {
            _ if cancels => return self.remember(&prompt),
            (KeyCode::Enter, ..) => return self.accept(prompt),
            (KeyCode::Tab, _, Question::Export(exportables)) => exportables.rotate_left(1),
            (KeyCode::Tab, ..) => prompt.take_candidate(prompt.menu.map_or(0, |menu| menu.selected)),
            (_, Some(step), question) if question.is_menu() => {
                let from = prompt.menu.map_or(if step > 0 { -1 } else { 0 }, |menu| menu.selected as isize);
                prompt.menu.get_or_insert_default().selected =
                    (from + step).rem_euclid(prompt.candidates.len().max(1) as isize) as usize;
                return self.prompt = Some(prompt);
            }
            (_, Some(step), _) => self.recall(&mut prompt, step),
            (KeyCode::Char('d'), ..) if control => _ = prompt.input.handle(InputRequest::DeleteNextChar),
            (code, ..) if key.modifiers == KeyModifiers::ALT => {
                prompt.input.handle(match code {
                    KeyCode::Char('b') | KeyCode::Left => InputRequest::GoToPrevWord,
                    KeyCode::Char('f') | KeyCode::Right => InputRequest::GoToNextWord,
                    KeyCode::Char('d') | KeyCode::Delete => InputRequest::DeleteNextWord,
                    KeyCode::Backspace => InputRequest::DeletePrevWord,
                    KeyCode::Char(c) => InputRequest::InsertChar(c),
                    _ => return self.prompt = Some(prompt),
                });
            }
            _ => _ = prompt.input.handle_event(&Event::Key(key)),
        }
        self.prompt = Some(Prompt { unreviewed: true, ..prompt });
    }

    /// Even a line that was given up can be recalled.
    fn remember(&mut self, prompt: &Prompt) {
        let answer = (prompt.question.title(), prompt.input.value().to_string());
        self.answers.retain(|old| *old != answer);
        self.answers.extend(Some(answer).filter(|(_, text)| !text.trim().is_empty()));
    }

    fn recall(&self, prompt: &mut Prompt, step: isize) {
        let earlier: Vec<&String> =
            self.answers.iter().rev().filter(|old| old.0 == prompt.question.title()).map(|old| &old.1).collect();
        if prompt.recalled.0 == 0 {
            prompt.recalled.1 = prompt.input.value().into();
        }
        prompt.recalled.0 = prompt.recalled.0.saturating_add_signed(-step).min(earlier.len());
        let text = prompt.recalled.0.checked_sub(1).map_or(&prompt.recalled.1, |index| earlier[index]).clone();
        prompt.set(&text, "");
    }

    fn accept(&mut self, mut prompt: Prompt) {
        if let Some(menu) = prompt.menu.filter(|_| prompt.halves().1.is_empty()) {
            prompt.take_candidate(menu.selected);
        }
        self.remember(&prompt);
        let answer = Some(prompt.input.value().trim()).filter(|text| !text.is_empty()).unwrap_or(&prompt.default);
        self.reply(prompt.question.clone(), answer.into());
    }
}
