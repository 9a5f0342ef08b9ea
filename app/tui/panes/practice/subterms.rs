//! The subterms that a redex could be. Many are none, so the list does not say where the redexes are.

use ratatui::layout::{Position, Rect};

use crate::calculus::{Extent, Kind, Term};
use crate::syntax::{Rich, rich};
use crate::tui::commands::Command;
use crate::tui::state::State;
use crate::tui::widgets::canvas::{Canvas, inside, narrowed, row};
use crate::tui::widgets::cursor::{Cursor, Searched, pointer};

const LONGEST: usize = 20_000;

pub struct Subterms {
    term: Term,
    /// In the order of the term.
    places: Vec<u32>,
    /// For each, the folded definition that has it.
    hidden_in: Vec<Option<Rich>>,
    cursor: Cursor,
}

impl Subterms {
    pub fn new(state: &State) -> Subterms {
        let (term, system, mut printer) = (state.exploration().term(), state.workspace.system(), state.printer(0));
        let (mut places, mut hidden_in, mut definition) = (Vec::new(), Vec::new(), (0, Rich::default()));
        for (at, node) in term.walk(|node| !node.children().is_empty()) {
            let is_hidden: bool = at < definition.0;
            // Of `f a b c` only `f a` is a likely guess, and inside a folded definition nothing can be guessed.
            let is_applied = |function: &Term| matches!(function.kind(), Kind::App(_) | Kind::TyApp(..));
            let is_guess =
                !is_hidden && node.binder().is_none() && !(is_applied(node) && is_applied(&node.children()[0]));
            if is_guess
                || (at == 0 && node.binder().is_none())
                || system.redexes_at(node, at, Extent::Short).next().is_some()
            {
                places.push(at);
                hidden_in.push(is_hidden.then(|| definition.1.clone()));
            }
            if !is_hidden && printer.folds(node) {
                definition = (at + node.size(), printer.term(node));
            }
            if places.len() == LONGEST {
                break;
            }
        }
        Subterms { term, places, hidden_in, cursor: Cursor::default() }
    }

    pub fn len(&self) -> usize {
        self.places.len()
    }

    /// Puts the cursor on the pick, which a hint may have moved. Returns whether it is listed.
    fn follow(&mut self, pick: Option<u32>) -> bool {
        let index = pick.and_then(|at| self.places.binary_search(&at).ok());
        self.cursor.selected = index.unwrap_or(0);
        index.is_some()
    }

    fn pick(&self, state: &mut State) {
        state.desk.pick(self.places.get(self.cursor.selected).copied());
    }

    /// The smallest listed subterm around a place.
    pub fn around(&self, at: u32) -> Option<u32> {
        let mut outwards = self.term.locate(at).ancestors.into_iter().map(|above| above.at).chain([at]).rev();
        outwards.find(|at| self.places.binary_search(at).is_ok())
    }

    pub fn travel(&mut self, command: Command, state: &mut State) -> bool {
        let enters: bool = !self.follow(state.desk.pick) && matches!(command, Command::Down | Command::Up);
        let first = if command == Command::Down { Command::First } else { Command::Last };
        let moved: bool = self.cursor.travel(if enters { first } else { command }, self.len());
        if moved {
            self.pick(state);
        }
        moved
    }

    /// Says whether the click was on the pick.
    pub fn click(&mut self, position: Position, state: &mut State) -> bool {
        let was_picked: bool = self.follow(state.desk.pick);
        self.cursor.click(position, self.len()).inspect(|_| self.pick(state)) == Some(true) && was_picked
    }

    fn text(&self, index: usize, width: usize, state: &State) -> Rich {
        let at: u32 = self.places[index];
        let within: Rich =
            self.hidden_in[index].as_ref().map(|name| Rich::dim(format!("  in {}", name.text))).unwrap_or_default();
        let mut printer = state.printer(width).under(&self.term, at).fitting(width.saturating_sub(within.width()));
        rich![printer.opened(self.term.at(at)), within]
    }

    /// The place of the next subterm whose text has `needle`.
    pub fn find(&mut self, needle: &str, state: &State) -> (Searched, Option<u32>) {
        let is_picked: bool = self.follow(state.desk.pick);
        let mut cursor = self.cursor;
        cursor.selected = if is_picked { cursor.selected } else { self.len().saturating_sub(1) };
        let searched = cursor.find(needle, self.len(), |index| self.text(index, 200, state).text);
        (searched, self.places.get(cursor.selected).copied().filter(|_| searched != Searched::Nothing))
    }

    pub fn draw(&mut self, canvas: &mut Canvas<'_>, frame: Rect, state: &State) {
        let (area, is_picked) = (narrowed(inside(frame), 1), self.follow(state.desk.pick));
        for (line, index) in self.cursor.window(area, 1, self.len()).enumerate() {
            let selected: bool = is_picked && index == self.cursor.selected;
            let text = self.text(index, usize::from(area.width).saturating_sub(2), state);
            canvas.line(row(area, line), rich![pointer(selected), text]);
            canvas.select(row(inside(frame), line), selected);
        }
        let place = match is_picked {
            _ if self.len() <= area.height.into() => String::new(),
            true => format!("{} of {}", self.cursor.selected + 1, self.len()),
            false => format!("{} in all", self.len()),
        };
        canvas.title(row(frame, 0), "Subterms", Rich::dim(place));
    }
}
