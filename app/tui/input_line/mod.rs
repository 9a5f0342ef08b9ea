//! The input line: editing, earlier answers and completion. What is done with an answer is not its concern.

mod draw;
mod exercise;
mod review;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::{Position, Rect};
use review::{Review, review};
use tui_input::backend::crossterm::to_input_request;
use tui_input::{Input, InputRequest};

use crate::syntax::Rich;
use crate::syntax::decode::clean;
use crate::syntax::rich::printable;
use crate::tui::commands::Command;
use crate::tui::question::Question;
use crate::tui::state::{Request, State, warning};
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::cursor::Cursor;

/// The key that takes the corrected text of an error or a warning.
const CORRECT: &str = "Ctrl-T";

#[derive(Default)]
pub struct InputLine {
    prompt: Option<Prompt>,
    /// Earlier answers, by their question's title.
    answers: Vec<(&'static str, String)>,
}

/// One question, while it is being answered.
struct Prompt {
    question: Question,
    /// Whether a term is read on its own, and not in the workspace's scope.
    scratch: bool,
    input: Input,
    review: Review,
    /// Whether the line has changed since its review.
    unreviewed: bool,
    menu: Option<Cursor>,
    /// How far back among the earlier answers the line is, and the line that was being typed.
    recalled: (usize, String),
}

impl Prompt {
    fn set(&mut self, before: &str, rest: &str) {
        self.input = Input::new(format!("{before}{rest}")).with_cursor(before.chars().count());
        self.unreviewed = true;
    }

    /// The line, split at the cursor.
    fn halves(&self) -> (&str, &str) {
        let text = self.input.value();
        text.split_at(text.char_indices().nth(self.input.cursor()).map_or(text.len(), |(offset, _)| offset))
    }

    fn take_candidate(&mut self, index: usize) {
        let (Some(candidate), (before, rest)) = (self.review.candidates.get(index), self.halves()) else { return };
        let (before, rest) = (format!("{}{}", &before[..candidate.start], candidate.text), rest.to_string());
        self.set(&before, &rest);
    }

    fn catch_up(&mut self, state: &State) {
        if std::mem::take(&mut self.unreviewed) {
            self.review = review(&self.question, self.input.value(), self.halves().0, self.scratch, state);
            let preselected = matches!(self.question, Question::Palette) && !self.review.candidates.is_empty();
            self.menu = preselected.then(Cursor::default);
        }
    }

    fn edit(&mut self, key: KeyEvent) {
        let request = match (key.modifiers, key.code) {
            (KeyModifiers::CONTROL, KeyCode::Char('d')) => InputRequest::DeleteNextChar,
            (KeyModifiers::ALT, KeyCode::Char('b') | KeyCode::Left) => InputRequest::GoToPrevWord,
            (KeyModifiers::ALT, KeyCode::Char('f') | KeyCode::Right) => InputRequest::GoToNextWord,
            (KeyModifiers::ALT, KeyCode::Char('d') | KeyCode::Delete) => InputRequest::DeleteNextWord,
            (KeyModifiers::ALT, KeyCode::Char(c)) => InputRequest::InsertChar(c),
            (KeyModifiers::ALT, KeyCode::Backspace) => InputRequest::DeletePrevWord,
            _ => {
                return to_input_request(&Event::Key(key))
                    .into_iter()
                    .for_each(|request| _ = self.input.handle(request));
            }
        };
        self.input.handle(request);
    }

    fn recall(&mut self, answers: &[(&str, String)], step: isize) {
        let earlier: Vec<&String> =
            answers.iter().rev().filter(|old| old.0 == self.question.title()).map(|old| &old.1).collect();
        if self.recalled.0 == 0 {
            self.recalled.1 = self.input.value().into();
        }
        self.recalled.0 = self.recalled.0.saturating_add_signed(-step).min(earlier.len());
        let text = self.recalled.0.checked_sub(1).map_or(&self.recalled.1, |index| earlier[index]).clone();
        self.set(&text, "");
    }
}

impl InputLine {
    /// With a `complaint`, `text` is an answer that was refused for that reason.
    pub fn ask(&mut self, question: Question, text: &str, complaint: Option<Rich>, scratch: bool, state: &State) {
        let (input, (review, menu, recalled)) = (Input::new(printable(text)), Default::default());
        let prompt = self.prompt.insert(Prompt { question, scratch, input, review, unreviewed: true, menu, recalled });
        prompt.catch_up(state);
        if let Some(complaint) = complaint {
            prompt.review.feedback = warning(complaint);
        }
    }

    /// `None` while the line is closed.
    pub fn question(&self) -> Option<&Question> {
        self.prompt.as_ref().map(|prompt| &prompt.question)
    }

    #[cfg(test)]
    pub fn text(&self) -> &str {
        self.prompt.as_ref().map_or("", |prompt| prompt.input.value())
    }

    /// The word motions, and the signs for which some terminals send AltGr as Alt.
    pub fn takes_alt(&self, key: KeyEvent) -> bool {
        self.prompt.is_some() && matches!(key.code, KeyCode::Backspace | KeyCode::Char('b' | 'f' | 'd' | '\\' | '@'))
    }

    /// Closes the line. Even one that was given up can be recalled.
    pub fn close(&mut self) -> Option<Question> {
        let prompt = self.prompt.take()?;
        let answer = (prompt.question.title(), prompt.input.value().to_string());
        self.answers.retain(|old| *old != answer);
        self.answers.extend(Some(answer).filter(|(_, text)| !text.trim().is_empty()));
        Some(prompt.question)
    }

    pub fn paste(&mut self, text: &str) {
        let Some(prompt) = &mut self.prompt else { return };
        let text = match prompt.question {
            Question::Overwrite(..) => return,
            Question::Term => clean(text),
            Question::Step | Question::Type => clean(text).replace('\n', " "),
            _ => text.trim().replace(['\r', '\n'], " "),
        };
        let (before, rest) = prompt.halves();
        let (before, rest) = (format!("{before}{}", printable(&text)), rest.to_string());
        prompt.set(&before, &rest);
    }

    /// Returns the question with its answer, once that is given.
    pub fn key(&mut self, key: KeyEvent, state: &mut State) -> Option<(Question, String)> {
        let prompt = self.prompt.as_mut()?;
        // A letter needs no candidates, so a line that is pasted as keys is read only once.
        if !key.modifiers.is_empty() || key.code.as_char().is_none() {
            prompt.catch_up(state);
        }
        let control = key.modifiers == KeyModifiers::CONTROL;
        let step: Option<isize> = match key.code {
            KeyCode::Up | KeyCode::BackTab => Some(-1),
            KeyCode::Down => Some(1),
            KeyCode::Char(c @ ('p' | 'n')) if control => Some(if c == 'p' { -1 } else { 1 }),
            _ => None,
        };
        // No term has this sign, but for LaTeX's `\!`.
        let wants_hint = key.code == KeyCode::Char('!') && !prompt.halves().0.ends_with('\\');
        match (key.code, step, &mut prompt.question) {
            (.., Question::Step | Question::Type) if wants_hint => {
                state.request(Request::Run(Command::Hint, String::new()))
            }
            (code, ..) if code == KeyCode::Esc || (control && code == KeyCode::Char('c')) => {
                if let Some(Question::Overwrite(..)) = self.close() {
                    state.say("Nothing was written.");
                }
                return None;
            }
            (code, _, Question::Overwrite(..)) => {
                let answer = if code == KeyCode::Enter { 'n' } else { code.as_char()?.to_ascii_lowercase() };
                return "yn".contains(answer).then(|| Some((self.close()?, answer.into())))?;
            }
            (KeyCode::Enter, ..) => return self.accept(),
            (KeyCode::Char('t'), ..) if control => {
                let corrected = prompt.review.corrected.take()?;
                prompt.set(&printable(&corrected), "");
            }
            (KeyCode::Tab, _, Question::Export(exportables)) => exportables.rotate_left(1),
            (KeyCode::Tab, ..) => prompt.take_candidate(prompt.menu.map_or(0, |menu| menu.selected)),
            (_, Some(step), question) if question.is_menu() => {
                let from = prompt.menu.map_or(if step > 0 { -1 } else { 0 }, |menu| menu.selected as isize);
                let count = prompt.review.candidates.len().max(1) as isize;
                prompt.menu.get_or_insert_default().selected = (from + step).rem_euclid(count) as usize;
                return None;
            }
            (KeyCode::Home | KeyCode::End, _, question) if question.is_menu() && prompt.input.value().is_empty() => {
                let last = prompt.review.candidates.len().checked_sub(1)?;
                prompt.menu.get_or_insert_default().selected = if key.code == KeyCode::Home { 0 } else { last };
                return None;
            }
            (_, Some(step), _) => prompt.recall(&self.answers, step),
            _ => prompt.edit(key),
        }
        prompt.unreviewed = true;
        None
    }

    fn accept(&mut self) -> Option<(Question, String)> {
        let prompt = self.prompt.as_mut()?;
        if let Some(menu) = prompt.menu.filter(|_| prompt.halves().1.is_empty()) {
            prompt.take_candidate(menu.selected);
        }
        // An empty search repeats the last.
        let last = self.answers.iter().rfind(|old| old.0 == prompt.question.title());
        let default =
            last.filter(|_| matches!(prompt.question, Question::Search)).map_or(&prompt.review.default, |old| &old.1);
        let answer: String =
            Some(prompt.input.value().trim()).filter(|text| !text.is_empty()).unwrap_or(default).into();
        Some((self.close()?, answer))
    }

    /// The rows that the screen must leave free. Most questions are drawn over it instead.
    pub fn room(&mut self, canvas: &mut Canvas<'_>, screen: Rect, state: &State) -> usize {
        self.prompt.as_mut().filter(|prompt| prompt.question.is_exercise()).map_or(0, |prompt| {
            prompt.catch_up(state);
            prompt.rows(canvas, screen).0
        })
    }

    /// Returns where the terminal's cursor goes.
    pub fn draw(&mut self, canvas: &mut Canvas<'_>, screen: Rect, state: &State) -> Option<Position> {
        let prompt = self.prompt.as_mut()?;
        prompt.catch_up(state);
        prompt.draw(canvas, screen)
    }
}
