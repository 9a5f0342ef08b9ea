//! The redexes of one term, listed as far as the user has looked.

use foldhash::HashMap;
use ratatui::layout::Position;

use crate::calculus::limits::MAX_SIZE;
use crate::calculus::matching::Redexes;
use crate::calculus::redex::Blocked;
use crate::calculus::typing::Change;
use crate::calculus::{Extent, Redex, System, Term, Type};
use crate::explain;
use crate::explore::{History, PointId};
use crate::syntax::Rich;
use crate::tui::commands::Command;
use crate::tui::state::State;
use crate::tui::widgets::cursor::{Cursor, Searched};

/// How far past the selection the list is kept, and how far it ever goes.
const AHEAD: usize = 200;
const LONGEST: usize = 20_000;

pub struct RedexList {
    pub term: Term,
    pub system: System,
    pub ty: Option<Type>,
    /// The user's own splits come first, and λlin's blocked redexes last.
    pub items: Vec<Redex>,
    pub own: usize,
    pub blocked: Vec<Blocked>,
    pub cursor: Cursor,
    /// Whether the marked summands match no rule.
    pub marks_unusable: bool,
    rest: Option<Redexes>,
    outcomes: HashMap<usize, (Change, Option<Type>)>,
    texts: HashMap<(usize, usize), Rich>,
}

impl RedexList {
    pub fn new(history: &History, point: PointId) -> RedexList {
        let (term, system, ty) = (history.term(point), history.system, history[point].ty.clone());
        let rest = Some(system.redexes(&term, Extent::Short));
        let (items, own, blocked, cursor, marks_unusable, outcomes, texts) = Default::default();
        let mut list =
            RedexList { term, system, ty, items, own, blocked, cursor, marks_unusable, rest, outcomes, texts };
        list.fetch(AHEAD);
        // Where a step has been taken from here, its redex is the selected one.
        if let Some((_, taken)) =
            history.forward(point).filter(|&next| !history[next].foreign).and_then(|next| history[next].from.as_ref())
        {
            match list.items[..list.usable()].iter().position(|redex| redex == taken) {
                Some(index) => list.cursor.selected = index,
                None => list.set_own(vec![taken.clone()], false),
            }
        }
        list
    }

    fn fetch(&mut self, count: usize) {
        let wanted = count.min(LONGEST).saturating_sub(self.items.len());
        let Some(rest) = &mut self.rest else { return };
        let before = self.items.len();
        self.items.extend(rest.take(wanted));
        if self.items.len() - before < wanted {
            self.rest = None;
            let (blocked, reasons): (Vec<Redex>, Vec<Blocked>) =
                self.system.blocked_redexes(&self.term).take(AHEAD).unzip();
            self.items.extend(blocked);
            self.blocked = reasons;
        }
    }

    /// How many can be taken.
    pub fn usable(&self) -> usize {
        self.items.len() - self.blocked.len()
    }

    pub fn count_text(&self) -> String {
        explain::at_least(self.usable() - self.own, self.rest.is_none())
    }

    pub fn reason(&self, index: usize) -> Option<String> {
        Some(explain::blocked(self.items.get(index)?.rule, *self.blocked.get(index.checked_sub(self.usable())?)?))
    }

    /// The selected row's redex, even if it is blocked.
    pub fn shown(&self) -> Option<&Redex> {
        self.items.get(self.cursor.selected).filter(|_| !self.marks_unusable)
    }

    pub fn selected(&self) -> Option<&Redex> {
        self.shown().filter(|_| self.cursor.selected < self.usable())
    }

    /// The redex to take, or why there is none.
    pub fn choice(&self) -> Result<Redex, String> {
        self.selected().cloned().ok_or_else(|| match self.reason(self.cursor.selected) {
            _ if self.marks_unusable => "No rule takes exactly the marked summands.".into(),
            Some(reason) => format!("λlin blocks this redex: {reason}."),
            None => "This is a normal form.".into(),
        })
    }

    pub fn travel(&mut self, command: Command) -> bool {
        self.fetch(if command == Command::Last { LONGEST } else { self.cursor.selected + AHEAD });
        let moved = self.cursor.travel(command, self.items.len());
        self.marks_unusable &= !moved;
        moved
    }

    pub fn click(&mut self, position: Position) -> bool {
        self.marks_unusable = false;
        self.cursor.click(position, self.items.len()) == Some(true)
    }

    /// Selects the first redex that `wanted` accepts.
    pub fn select(&mut self, wanted: impl Fn(&Redex) -> bool) {
        if !self.items.iter().any(&wanted) {
            self.fetch(LONGEST);
        }
        self.cursor.selected = self.items.iter().position(wanted).unwrap_or(self.cursor.selected);
    }

    /// Selects a redex at this place, if one is listed.
    pub fn select_at(&mut self, at: u32) {
        let has_redex = self.system.redexes_at(self.term.at(at), at, Extent::Short).next().is_some();
        if self.own == 0 && self.shown().is_some_and(|redex| redex.at != at) && has_redex {
            self.select(|redex| redex.at == at);
        }
    }

    pub fn set_own(&mut self, own: Vec<Redex>, marked: bool) {
        self.marks_unusable = marked && own.is_empty();
        let count = own.len();
        self.items.splice(..self.own, own);
        (self.own, self.cursor.selected) = (count, 0);
        self.outcomes.clear();
        self.forget();
    }

    /// Drops the printed texts, after folding has changed.
    pub fn forget(&mut self) {
        self.texts.clear();
    }

    /// The step that a redex would take, in `width` columns.
    pub fn text(&mut self, index: usize, width: usize, state: &State) -> Rich {
        let (term, redex) = (&self.term, &self.items[index]);
        self.texts.entry((index, width)).or_insert_with(|| state.step_line(term, redex, width)).clone()
    }

    /// What a redex would do to the type, and the type that it would give.
    pub fn outcome(&mut self, index: usize, history: &History) -> (Change, Option<Type>) {
        if index >= self.usable() || !self.system.calculus.is_typed() {
            return (Change::Untyped, None);
        }
        let (term, redex, known) = (&self.term, &self.items[index], self.ty.as_ref());
        let compute = || {
            let mut typer = history.typer.borrow_mut();
            // A failure beside the redex stays whatever the step does.
            let overlaps = |a: u32, b: u32| (a..a + term.at(a).size()).contains(&b);
            let stays_untyped = known.is_none()
                && typer.type_of(term).is_err_and(|f| !overlaps(f.at, redex.at) && !overlaps(redex.at, f.at));
            let ty = if stays_untyped || typer.type_sides(term, redex).is_some_and(|(left, right)| left == right) {
                known.cloned()
            } else {
                redex.apply(term, self.system, MAX_SIZE).ok().and_then(|after| typer.type_of(&after).ok())
            };
            (Change::between(known, ty.as_ref(), self.system.rules), ty)
        };
        self.outcomes.entry(index).or_insert_with(compute).clone()
    }

    pub fn find(&mut self, needle: &str, state: &State) -> Searched {
        self.fetch(LONGEST);
        let (term, items) = (&self.term, &self.items);
        self.cursor.find(needle, items.len(), |index| {
            format!("{} {}", items[index].rule.id(), state.step_line(term, &items[index], 200).text)
        })
    }
}
