//! Steps through a corner of the diagram that is a term of System F with pairs.

use ratatui::layout::{Position, Rect};

use crate::calculus::{Stop, Term, fp};
use crate::explain;
use crate::syntax::layout::Wrap;
use crate::syntax::rich::counted;
use crate::syntax::{Printer, Rich, rich};
use crate::tui::commands::Command;
use crate::tui::state::{Stamp, State, too_large};
use crate::tui::task::{Progress, Task};
use crate::tui::views::{Hints, UP_DOWN, View};
use crate::tui::widgets::canvas::{Canvas, below, cells, padded, row, split_bottom};
use crate::tui::widgets::cursor::{Cursor, pointer};

const LISTED: usize = 1_000;

pub struct FpStepper {
    /// The terms so far, each with what led to it. Never empty.
    terms: Vec<(&'static str, Term)>,
    redexes: Vec<(u32, &'static str)>,
    cursor: Cursor,
    task: Option<Task<Result<Term, Stop>>>,
}

impl FpStepper {
    pub fn new(typed: &Term) -> FpStepper {
        let mut view = FpStepper { terms: Vec::new(), redexes: Vec::new(), cursor: Cursor::default(), task: None };
        view.push("the translation", fp::erase(typed));
        view
    }

    fn term(&self) -> &Term {
        &self.terms[self.terms.len() - 1].1
    }

    fn push(&mut self, origin: &'static str, term: Term) {
        (self.redexes, self.cursor, self.task) = (fp::redexes(&term).take(LISTED).collect(), Cursor::default(), None);
        self.terms.push((origin, term));
    }

    fn result(&self, state: &State) -> Option<(&'static str, Result<Term, Stop>)> {
        self.redexes
            .get(self.cursor.selected)
            .map(|&(at, rule)| (rule, fp::step(self.term(), at, state.settings.config.max_size)))
    }
}

impl View for FpStepper {
    fn name(&self) -> &'static str {
        "pairs"
    }

    fn draw(&mut self, canvas: &mut Canvas<'_>, area: Rect, state: &State) {
        let (upper, lower) = split_bottom(area, usize::from(area.height) * 2 / 5);
        let title = format!(
            "System F with pairs, after {}: {}",
            counted(self.terms.len() - 1, "move"),
            self.terms[self.terms.len() - 1].0
        );
        let inside = padded(canvas.frame(upper, title, false));
        let printer = || Printer::plain().within(cells(inside) / 4);
        let used = canvas.paragraph(
            split_bottom(inside, usize::from(inside.height) / 2).0,
            &printer().fp_term(self.term()),
            Wrap::Code,
        );
        if let Some((_, Ok(result))) = self.result(state) {
            canvas.paragraph(
                below(inside, used + 1),
                &rich![Rich::scoped("→ ", "label"), printer().fp_term(&result)],
                Wrap::Code,
            );
        }
        let list = canvas.frame(
            lower,
            format!("Redexes {}", explain::at_least(self.redexes.len(), self.redexes.len() < LISTED)),
            true,
        );
        canvas.line(
            padded(list),
            Rich::scoped(if self.redexes.is_empty() { "■ Normal form" } else { "" }, "markup.heading"),
        );
        for (line, index) in self.cursor.window(list, 1, self.redexes.len()).enumerate() {
            let ((at, rule), selected) = (self.redexes[index], index == self.cursor.selected);
            let redex = Printer::plain().within(list.width.into()).under(self.term(), at).fp_term(self.term().at(at));
            canvas.line(row(list, line), rich![pointer(selected), Rich::scoped(rule, "label").padded(4), redex]);
            canvas.select(row(list, line), selected);
        }
    }

    fn command(&mut self, command: Command, state: &mut State) -> bool {
        match command {
            Command::Accept | Command::Step => match self.result(state) {
                Some((rule, Ok(result))) => self.push(rule, result),
                Some((_, Err(stop))) => state.warn(too_large(stop)),
                None => state.say("This is a normal form."),
            },
            Command::Back => {
                self.terms.truncate(self.terms.len().max(2) - 1);
                self.terms.pop().into_iter().for_each(|(origin, term)| self.push(origin, term));
            }
            Command::Normalise if !self.redexes.is_empty() => {
                let term = self.term().clone();
                self.task = state.spawn(("Normalising", "step"), move |budget| fp::normalise(&term, budget));
            }
            Command::Normalise | Command::Forward => {}
            _ => return self.cursor.travel(command, self.redexes.len()),
        }
        true
    }

    fn hints(&self, _: &State) -> Hints {
        use Command::*;
        vec![
            (UP_DOWN, "pick"),
            (&[Accept], "reduce"),
            (&[Back], "back"),
            (&[Normalise], "normalise"),
            (&[Cancel], "close"),
        ]
    }

    fn refresh(&mut self, old: Stamp, state: &mut State) -> bool {
        old.same_term(state.stamp())
    }

    fn poll(&mut self, state: &mut State) {
        match Task::finish(&mut self.task) {
            Some(Ok(normal)) => self.push("normalised", normal),
            Some(Err(stop)) if stop != Stop::Cancelled => state.warn(too_large(stop)),
            _ => {}
        }
    }

    fn progress(&self) -> Option<&Progress> {
        Task::progress(&self.task)
    }

    fn click(&mut self, position: Position, state: &mut State) {
        if self.cursor.click(position, self.redexes.len()) == Some(true) {
            self.command(Command::Accept, state);
        }
    }
}
