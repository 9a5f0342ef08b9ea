//! The main screen: four panes and the type line, over the current term.

mod derivation;
mod layout;
pub mod paths;
pub mod practice;
pub mod redex_list;
pub mod redexes;
mod summands;
mod term;
mod type_line;

use ratatui::layout::{Position, Rect};

use crate::calculus::{Redex, partial};
use crate::explain;
use crate::explore::PointId;
use crate::explore::run::spread;
use crate::syntax::rich::counted;
use crate::syntax::{Rich, rich};
use crate::tui::commands::Command;
use crate::tui::exportable::Exportable;
use crate::tui::state::{Request, Stamp, State};
use crate::tui::views::{Hints, LEFT_RIGHT, UP_DOWN, View};
use crate::tui::widgets::canvas::{Canvas, inside, padded, split_bottom, top};
use crate::tui::widgets::cursor::Searched;
use derivation::DerivationPane;
use layout::Need;
use paths::PathsPane;
use redex_list::RedexList;
use term::TermPane;
use type_line::TypeLine;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Focus {
    Redexes,
    Derivation,
    Paths,
    Term,
}

const ORDER: [Focus; 4] = [Focus::Redexes, Focus::Derivation, Focus::Paths, Focus::Term];

/// A longer list of redexes scrolls, unless it is zoomed.
const LISTED: usize = 12;

pub struct Panes {
    focus: Focus,
    maximised: bool,
    redexes: RedexList,
    term: TermPane,
    derivation: DerivationPane,
    paths: PathsPane,
    type_line: TypeLine,
    /// Where each pane was last drawn, in `ORDER`.
    areas: [Rect; 4],
    /// The most rows that each has needed lately, so that borders hold still from one key to the next.
    needed: [usize; 4],
    width: u16,
}

impl Panes {
    pub fn new(state: &State) -> Panes {
        let mut panes = Panes {
            focus: Focus::Redexes,
            maximised: false,
            redexes: RedexList::new(state.history(), state.exploration().position),
            term: TermPane::default(),
            derivation: DerivationPane::default(),
            paths: PathsPane::new(state),
            type_line: TypeLine::new(state),
            areas: Default::default(),
            needed: Default::default(),
            width: 0,
        };
        panes.follow_selection(state);
        panes
    }

    pub fn selected(&self) -> Option<&Redex> {
        self.redexes.selected()
    }

    /// The point selected in the Paths pane, while that has the focus.
    pub fn point(&self) -> Option<PointId> {
        self.paths.selected().filter(|_| self.focus == Focus::Paths)
    }

    /// The place of the subterm that the focused pane has selected.
    pub fn subterm(&self) -> Option<u32> {
        self.pointed().or_else(|| Some(self.selected()?.at))
    }

    fn pointed(&self) -> Option<u32> {
        match self.focus {
            Focus::Term => Some(self.term.cursor),
            Focus::Derivation => self.derivation.place(),
            Focus::Redexes | Focus::Paths => None,
        }
    }

    /// Whether Enter would reduce.
    pub fn picks(&self) -> bool {
        matches!(self.focus, Focus::Redexes | Focus::Term)
    }

    /// The redex to take, or why there is none.
    pub fn choice(&self) -> Result<Redex, String> {
        self.redexes.choice()
    }

    /// Brings what depends on the selected redex up to date.
    fn follow_selection(&mut self, state: &State) {
        self.term.forget();
        self.derivation.rebuild(&self.redexes, state);
        self.type_line.preview(&mut self.redexes, state);
    }

    fn focus_on(&mut self, focus: Focus, state: &State) {
        if focus == Focus::Term && self.focus != focus {
            self.term.enter(&self.redexes);
        }
        self.focus = focus;
        self.follow_selection(state);
    }

    fn spread(&mut self, state: &mut State) {
        let splits = |redex: &&Redex| redex.rule.split_child().is_some();
        let Some(split) = self.selected().filter(splits).or_else(|| self.redexes.items.iter().find(splits)).cloned()
        else {
            return state.say("There is no sum to spread over: that needs E6, A1, A2 or T1.");
        };
        let from = state.exploration().position;
        state.extend(move |history, budget| {
            let (end, stop) = spread(history, from, &split, budget);
            let steps = history[end].depth - history[from].depth;
            let spread = format!("Spread by {} of {}.", counted(steps, "step"), split.rule.id());
            Box::new(move |state| {
                state.go(end);
                state.say(if stop.is_some() { explain::ending(stop, steps) } else { spread });
            })
        });
    }

    /// Sends a command to one pane. Returns whether it took it.
    fn route(&mut self, focus: Focus, command: Command, state: &mut State) -> bool {
        let taken = match focus {
            Focus::Redexes => self.redexes.travel(command),
            Focus::Term => self.term.command(command, &mut self.redexes, state),
            Focus::Derivation => return self.derivation.command(command, &self.redexes, state),
            Focus::Paths => return self.paths.command(command, state),
        };
        if taken {
            self.follow_selection(state);
        }
        taken
    }

    fn under(&self, position: Position) -> Option<Focus> {
        ORDER.into_iter().zip(self.areas).find(|(_, area)| area.contains(position)).map(|(focus, _)| focus)
    }

    fn need(&mut self, pane: Focus, canvas: &mut Canvas<'_>, column: Rect, state: &State) -> Need {
        let (area, focused, pointed) = (inside(column), pane == self.focus, self.pointed());
        let (rows, weight) = match pane {
            Focus::Term => {
                let most = usize::from(area.height) * if self.maximised { 4 + usize::from(focused) } else { 3 } / 5;
                (self.term.need(top(area, most), pointed, &self.redexes, state), 14)
            }
            Focus::Redexes => (
                redexes::need(&self.redexes, canvas, area, state).min(if self.maximised { usize::MAX } else { LISTED }),
                4,
            ),
            Focus::Derivation => (
                self.derivation.need(canvas, area, &self.redexes, state),
                if self.derivation.has_failure() { 6 } else { 3 },
            ),
            Focus::Paths => (self.paths.need(), 7),
        };
        let most = &mut self.needed[pane as usize];
        *most = rows.max(if pane == Focus::Paths { 0 } else { *most });
        match (self.maximised, focused) {
            (true, false) if pane == Focus::Term => Need { rows: *most, weight: 3 },
            (true, false) => Need { rows: 1, weight: 100 },
            (_, true) if pane != Focus::Redexes => Need { rows: *most, weight: weight + 14 },
            _ => Need { rows: *most, weight: weight + if focused { 3 } else { 0 } },
        }
    }

    fn draw_column(&mut self, canvas: &mut Canvas<'_>, column: Rect, panes: &[Focus], state: &State) {
        let needs: Vec<Need> = panes.iter().map(|&pane| self.need(pane, canvas, column, state)).collect();
        let focused = panes.iter().position(|&pane| pane == self.focus);
        let frames = layout::stack(column, &needs, focused.filter(|_| self.maximised).unwrap_or(panes.len() - 1));
        canvas.borders(&frames, focused);
        for (&pane, frame) in panes.iter().zip(frames) {
            // The row that two panes share has the title of the lower one.
            self.areas[pane as usize] = split_bottom(frame, 1).0;
            let (focused, pointed) = (pane == self.focus, self.pointed());
            match pane {
                Focus::Term => self.term.draw(canvas, frame, pointed, &self.redexes, state),
                Focus::Redexes => redexes::draw(&mut self.redexes, canvas, frame, state),
                Focus::Derivation => self.derivation.draw(canvas, frame, focused, &self.redexes, state),
                Focus::Paths => self.paths.draw(canvas, frame, focused, state),
            }
        }
    }
}

/// The name and the note of the current point.
fn arrival(state: &State) -> Option<Rich> {
    let point = &state.history()[state.exploration().position];
    let parts: Vec<Rich> = [(&point.name, "markup.heading"), (&point.note, "info")]
        .into_iter()
        .filter(|part| !part.0.is_empty())
        .map(|(text, scope)| Rich::scoped(text, scope))
        .collect();
    (!parts.is_empty()).then(|| Rich::join(parts, ": "))
}

impl View for Panes {
    fn name(&self) -> &'static str {
        "panes"
    }

    fn draw(&mut self, canvas: &mut Canvas<'_>, area: Rect, state: &State) {
        let (area, line) = split_bottom(area, usize::from(area.height > 4));
        self.type_line.draw(canvas, padded(line), state);
        if std::mem::replace(&mut self.width, area.width) != area.width {
            self.needed = Default::default();
        }
        self.areas = Default::default();
        for (column, panes) in layout::columns(area, self.focus, self.maximised) {
            self.draw_column(canvas, column, &panes, state);
        }
    }

    fn command(&mut self, command: Command, state: &mut State) -> bool {
        match command {
            Command::NextPane => self.focus_on(ORDER[(self.focus as usize + 1) % 4], state),
            Command::PreviousPane => self.focus_on(ORDER[(self.focus as usize + 3) % 4], state),
            Command::Zoom => (self.maximised, self.needed) = (!self.maximised, Default::default()),
            Command::Cancel if self.term.clear_marks(&mut self.redexes) => self.focus_on(Focus::Redexes, state),
            Command::Cancel if self.maximised => _ = self.command(Command::Zoom, state),
            Command::Cancel if self.focus != Focus::Redexes => self.focus_on(Focus::Redexes, state),
            Command::Spread => self.spread(state),
            Command::MarkSummand if self.focus != Focus::Term => self.focus_on(Focus::Term, state),
            Command::Accept if self.picks() => state.request(Request::Run(Command::Step, String::new())),
            _ => return self.route(self.focus, command, state),
        }
        true
    }

    fn hints(&self, state: &State) -> Hints {
        use Command::*;
        let own: Hints = match self.focus {
            Focus::Redexes if self.selected().is_none() => vec![(&[Back], "back"), (&[Input], "new term")],
            Focus::Redexes => {
                vec![(UP_DOWN, "pick"), (&[Accept], "reduce"), (&[Back], "back"), (&[Normalise], "normalise")]
            }
            Focus::Term => {
                vec![(UP_DOWN, "move"), (LEFT_RIGHT, "out, in"), (&[MarkSummand], "mark"), (&[Accept], "reduce")]
            }
            Focus::Derivation => {
                vec![(UP_DOWN, "move"), (LEFT_RIGHT, "fold, open"), (&[Derivation], "as in the paper")]
            }
            Focus::Paths => vec![
                (&[Accept], "go there"),
                (&[Mark], "mark"),
                (&[Name], "name"),
                (&[Note], "note"),
                (&[Delete], "delete"),
            ],
        };
        let more_terms = (state.workspace.explorations.len() > 1).then_some((&[NextTerm][..], "next term"));
        let common: Hints = vec![(&[Compare], "compare"), (&[Export], "export"), (&[NextPane], "pane")];
        let rest: Hints = vec![
            (&[Derivation], "derivation"),
            (&[Graph], "graph"),
            (&[SwitchRules], "rules"),
            (&[Palette], "commands"),
        ];
        let mut hints: Hints = own.into_iter().chain(common).chain(more_terms).collect();
        hints.extend(rest.into_iter().filter(|hint| self.focus != Focus::Derivation || hint.0 != [Derivation]));
        hints
    }

    fn tip(&self, state: &State) -> Option<Rich> {
        let own = match self.focus {
            Focus::Term => Some(self.term.tip(&self.redexes, state)),
            Focus::Derivation => self.derivation.tip(&self.redexes.term, state),
            Focus::Paths => self.paths.tip(state),
            Focus::Redexes => None,
        };
        let splitting = || {
            let child = self.selected()?.rule.split_child()?;
            (self.redexes.term.at(self.selected()?.at).children()[child].summands().len() > 2).then(|| {
                rich![
                    state.key(Command::Spread),
                    " spreads over the whole sum, and ",
                    state.key(Command::MarkSummand),
                    " lets you split it your own way."
                ]
            })
        };
        let in_part = || {
            let redex = self.selected().filter(|_| self.redexes.system.calculus.is_canonical())?;
            partial::summands_around(&self.redexes.term, redex.at).iter().any(|(_, alpha)| !alpha.is_one()).then(|| {
                rich![
                    "The list has steps on whole summands. ",
                    state.key(Command::Part),
                    " reduces one copy, or any amount."
                ]
            })
        };
        own.or_else(|| arrival(state))
            .or_else(|| self.type_line.tip())
            .or_else(splitting)
            .or_else(|| type_line::introduction(state))
            .or_else(in_part)
    }

    fn refresh(&mut self, old: Stamp, state: &mut State) -> bool {
        let (history, position) = (state.history(), state.exploration().position);
        let row = |id: PointId| history[paths::row_start(history, id, state.skip())].parent();
        let near = old.same_history(state.stamp())
            && (old.position == position || row(position) == Some(old.position) || row(old.position) == Some(position));
        if !near || old.look != state.stamp().look || history[position].normal {
            self.needed = Default::default();
        }
        self.derivation.forget();
        if !old.same_term(state.stamp()) {
            let before = std::mem::replace(&mut self.redexes, RedexList::new(history, position));
            // The same term, read or typed anew, keeps its selection.
            if let Some(kept) =
                before.selected().filter(|_| old.position == position && before.term == self.redexes.term)
            {
                self.redexes.select(|redex| redex == kept);
            }
            (self.term, self.derivation) = Default::default();
            self.term.enter(&self.redexes);
            self.focus = if self.focus == Focus::Term { Focus::Redexes } else { self.focus };
        }
        if let Some(rule) = state.wanted.take() {
            self.redexes.select(|redex| redex.rule == rule);
        }
        self.redexes.forget();
        self.paths.rebuild(old, state);
        self.type_line = TypeLine::new(state);
        self.follow_selection(state);
        true
    }

    fn click(&mut self, position: Position, state: &mut State) {
        let Some(focus) = self.under(position) else { return };
        self.focus_on(focus, state);
        let again = match focus {
            Focus::Redexes => self.redexes.click(position),
            Focus::Derivation => self.derivation.click(position),
            Focus::Paths => self.paths.click(position),
            Focus::Term => self.term.click(position, &mut self.redexes),
        };
        self.follow_selection(state);
        if again {
            self.command(if focus == Focus::Term { Command::MarkSummand } else { Command::Accept }, state);
        }
    }

    fn scroll(&mut self, position: Position, command: Command, state: &mut State) {
        if let Some(focus) = self.under(position) {
            self.focus_on(focus, state);
            self.route(focus, command, state);
        }
    }

    fn find(&mut self, needle: &str, state: &State) -> Searched {
        let found = match self.focus {
            Focus::Redexes => self.redexes.find(needle, state),
            Focus::Derivation => return self.derivation.find(needle, &self.redexes, state),
            Focus::Paths => return self.paths.find(needle, state),
            Focus::Term => self.term.find(needle, &mut self.redexes, state),
        };
        self.follow_selection(state);
        found
    }

    fn exportable(&self, state: &State) -> Option<Exportable> {
        match self.focus {
            Focus::Derivation => Some(Exportable::Derivation(self.redexes.term.clone())),
            Focus::Paths => Some(Exportable::Path(Box::new(state.history().clone()), self.point()?)),
            Focus::Redexes | Focus::Term => None,
        }
    }
}
