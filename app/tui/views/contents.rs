//! The file's terms and definitions with their types, to pick one from.

use std::cell::RefCell;

use ratatui::layout::{Position, Rect};

use crate::calculus::typing::{Typer, Typing};
use crate::calculus::{Name, Term};
use crate::explore::History;
use crate::explore::history::ROOT;
use crate::syntax::rich::counted;
use crate::syntax::{Printer, Rich, Scope, rich};
use crate::tui::commands::Command;
use crate::tui::panes::practice::task;
use crate::tui::state::{Request, Stamp, State};
use crate::tui::views::{Hints, UP_DOWN, View};
use crate::tui::widgets::canvas::{Canvas, narrowed, row};
use crate::tui::widgets::cursor::{Cursor, Searched, pointer};

pub struct Contents {
    /// They are listed after the terms.
    definitions: Vec<(Name, Term)>,
    /// For them all, since each may be made of those above it.
    typer: RefCell<Typer>,
    cursor: Cursor,
}

impl Contents {
    pub fn new(state: &State) -> Contents {
        let definitions = state
            .workspace
            .reader
            .scope
            .terms
            .in_order()
            .into_iter()
            .map(|found| (found.name.clone(), found.body.clone()));
        let mut cursor = Cursor::default();
        cursor.selected = state.workspace.current;
        let typer = Typer::new(state.workspace.system().rules, &state.workspace.reader.scope.context);
        Contents { definitions: definitions.collect(), typer: RefCell::new(typer), cursor }
    }

    fn len(&self, state: &State) -> usize {
        state.workspace.explorations.len() + self.definitions.len()
    }

    fn definition(&self, index: usize, state: &State) -> Option<&(Name, Term)> {
        self.definitions.get(index.checked_sub(state.workspace.explorations.len())?)
    }

    fn entry<'a>(&self, index: usize, state: &'a State) -> (Term, &'a Scope) {
        match self.definition(index, state) {
            Some((_, body)) => (body.clone(), &state.workspace.reader.scope),
            None => {
                (state.workspace.explorations[index].history.term(ROOT), &state.workspace.explorations[index].scope)
            }
        }
    }

    /// `None` in an untyped calculus.
    fn typing(&self, index: usize, state: &State) -> Option<Typing> {
        state.workspace.system().calculus.is_typed().then(|| match self.definition(index, state) {
            Some((_, body)) => self.typer.borrow_mut().type_of(body),
            None => {
                let history: &History = &state.workspace.explorations[index].history;
                history.typer.borrow_mut().type_of(&history.term(ROOT))
            }
        })
    }

    /// A row's label with its term, and its type.
    fn texts(&self, index: usize, width: usize, state: &State) -> [Rich; 2] {
        let (term, scope) = self.entry(index, state);
        let mut printer = Printer::folding(Some(scope)).fitting(width / 2);
        let (label, text) = match self.definition(index, state) {
            Some((name, _)) => ("def".into(), Rich::scoped(name.as_str(), "function")),
            None => ((index + 1).to_string(), printer.term(&term)),
        };
        let ty = self.typing(index, state).map(|typing| match typing {
            Ok(ty) => rich![Rich::dim(" : "), printer.ty(&ty)],
            Err(_) => Rich::scoped(" ✗ no type", "warning"),
        });
        [rich![Rich::dim(format!("{label:>3}  ")), text], ty.unwrap_or_default()]
    }
}

impl View for Contents {
    fn name(&self) -> &'static str {
        "contents"
    }

    fn draw(&mut self, canvas: &mut Canvas<'_>, area: Rect, state: &State) {
        let explorations = &state.workspace.explorations;
        let title =
            format!("{} and {}", counted(explorations.len(), "term"), counted(self.definitions.len(), "definition"));
        let inside = narrowed(canvas.frame(area, title, true), 1);
        let window = self.cursor.window(inside, 1, self.len(state));
        let texts: Vec<[Rich; 2]> = window.clone().map(|index| self.texts(index, inside.width.into(), state)).collect();
        let column = texts.iter().map(|[text, _]| text.width()).max().unwrap_or(0);
        for ((line, index), [text, ty]) in window.enumerate().zip(texts) {
            let at = explorations.get(index).filter(|found| found.has_work()).map(|found| {
                match state.workspace.practice && found.solution().is_some() {
                    true => "✓ done".into(),
                    false => format!("at step {}", found.history[found.position].depth),
                }
            });
            let (rest, selected) =
                (canvas.right(row(inside, line), Rich::dim(at.unwrap_or_default())), index == self.cursor.selected);
            canvas.line(rest, rich![pointer(selected), text.padded(column), ty]);
            canvas.select(row(inside, line), selected);
        }
    }

    fn command(&mut self, command: Command, state: &mut State) -> bool {
        if command != Command::Accept {
            return self.cursor.travel(command, self.len(state));
        }
        state.request(Request::Close);
        let Some((name, body)) = self.definition(self.cursor.selected, state) else {
            state.workspace.current = self.cursor.selected;
            return true;
        };
        match state.workspace.explorations.iter().position(|found| found.history.term(ROOT).address() == body.address())
        {
            Some(index) => state.workspace.current = index,
            None if state.workspace.practice => state.say("A definition is no task."),
            None => state.request(Request::Run(Command::Input, name.to_string())),
        }
        true
    }

    fn hints(&self, _: &State) -> Hints {
        use Command::*;
        vec![(UP_DOWN, "pick"), (&[Accept], "open"), (&[Search], "search"), (&[Cancel], "close")]
    }

    fn tip(&self, state: &State) -> Option<Rich> {
        if state.workspace.practice && self.definition(self.cursor.selected, state).is_none() {
            return task::text(self.cursor.selected, state).into_iter().next();
        }
        let (term, scope) = self.entry(self.cursor.selected, state);
        let explainer = crate::explain::Explainer { scope, ..state.explainer() };
        match self.typing(self.cursor.selected, state) {
            Some(Err(failure)) => Some(explainer.failure(&term, &failure)),
            _ => self.definition(self.cursor.selected, state).map(|(name, _)| {
                rich![Rich::scoped(name.as_str(), "function"), " = ", explainer.printer().opened(&term)]
            }),
        }
    }

    fn refresh(&mut self, _: Stamp, state: &mut State) -> bool {
        *self = Contents::new(state);
        true
    }

    fn click(&mut self, position: Position, state: &mut State) {
        if self.cursor.click(position, self.len(state)) == Some(true) {
            self.command(Command::Accept, state);
        }
    }

    fn find(&mut self, needle: &str, state: &State) -> Searched {
        let mut cursor = self.cursor;
        let found = cursor.find(needle, self.len(state), |index| Rich::join(self.texts(index, 400, state), "").text);
        self.cursor = cursor;
        found
    }
}
