//! The main screen of practice: the task, its term, the subterms to pick from, and the steps answered.
//! Nothing here takes a step that has not been answered, so no result can show.

mod subterms;
pub mod task;
mod term;

use ratatui::layout::{Position, Rect};

use super::layout::{self, Need};
use super::paths::PathsPane;
use super::redex_list::RedexList;
use super::term::TermPane;
use super::type_line::TypeLine;
use super::{LISTED, arrival, redexes};
use crate::explore::PointId;
use crate::explore::history::{ROOT, Twin};
use crate::explore::practice::Asked;
use crate::syntax::{Rich, rich};
use crate::tui::actions::practice::answers::onward;
use crate::tui::commands::Command;
use crate::tui::state::{Request, Stamp, State};
use crate::tui::views::{Hints, UP_DOWN, View};
use crate::tui::widgets::canvas::{Canvas, inside, padded, row, split_bottom, top};
use crate::tui::widgets::cursor::Searched;
use subterms::Subterms;
use task::TaskPane;
use term::TaskTerm;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pane {
    Task,
    Term,
    Subterms,
    Paths,
}

pub struct PracticePanes {
    task: TaskPane,
    term: Option<TaskTerm>,
    subterms: Subterms,
    /// A finished task is drawn as the explorer draws a normal form.
    finished: Option<(TermPane, RedexList)>,
    paths: PathsPane,
    /// `None` while the type is asked.
    type_line: Option<TypeLine>,
    in_paths: bool,
    maximised: bool,
    /// What a search found, until it can be picked.
    found: Option<u32>,
    areas: [Rect; 4],
}

impl PracticePanes {
    pub fn new(state: &State) -> PracticePanes {
        PracticePanes::around(TaskPane::new(state), PathsPane::new(state), state)
    }

    fn around(task: TaskPane, paths: PathsPane, state: &State) -> PracticePanes {
        let list = || RedexList::new(state.history(), state.exploration().position);
        PracticePanes {
            task,
            term: None,
            subterms: Subterms::new(state),
            finished: (state.asked() == Asked::Nothing).then(|| (TermPane::default(), list())),
            paths,
            type_line: (state.asked() != Asked::Type).then(|| TypeLine::new(state)),
            in_paths: false,
            maximised: false,
            found: None,
            areas: Default::default(),
        }
    }

    pub fn point(&self) -> Option<PointId> {
        self.paths.selected().filter(|_| self.in_paths)
    }

    /// The panes of each column, from the top. On a low screen, the least needed give way.
    fn columns(&self, area: Rect, state: &State) -> Vec<(Rect, Vec<Pane>)> {
        use Pane::*;
        let list: Option<Pane> = (state.asked() != Asked::Type).then_some(Subterms);
        let focused: Option<Pane> = list.filter(|_| !self.in_paths).or(Some(Paths));
        let panes = |panes: &[Option<Pane>]| panes.iter().flatten().copied().collect();
        match layout::two_columns(area) {
            _ if area.height < 6 => vec![(area, vec![Term])],
            _ if self.maximised || area.height < 8 => vec![(area, panes(&[Some(Term), focused]))],
            Some([left, right]) => vec![(left, panes(&[Some(Task), Some(Term), list])), (right, vec![Paths])],
            None if area.height < 18 => vec![(area, panes(&[Some(Task), Some(Term), focused]))],
            None => vec![(area, panes(&[Some(Task), Some(Term), list, Some(Paths)]))],
        }
    }

    fn need(&mut self, pane: Pane, canvas: &mut Canvas<'_>, column: Rect, state: &State) -> Need {
        let area: Rect = inside(column);
        let (rows, weight) = match (pane, &mut self.finished) {
            (Pane::Task, _) => (self.task.need(canvas, column), 12),
            (Pane::Term, Some((term, list))) => {
                (term.need(top(area, usize::from(area.height) / 2), None, list, state), 12)
            }
            (Pane::Term, None) => {
                let area: Rect = TermPane::text_area(area);
                (TaskTerm::new(area, state).height(canvas, area.width), 14)
            }
            (Pane::Subterms, Some((_, list))) => (redexes::need(list, canvas, area, state), 8),
            (Pane::Subterms, None) => (self.subterms.len().min(if self.maximised { usize::MAX } else { LISTED }), 7),
            (Pane::Paths, _) => (self.paths.need(), if self.in_paths { 20 } else { 5 }),
        };
        Need { rows, weight }
    }

    fn draw_pane(&mut self, pane: Pane, canvas: &mut Canvas<'_>, frame: Rect, state: &State) {
        self.areas[pane as usize] = split_bottom(frame, 1).0;
        match (pane, &mut self.finished) {
            (Pane::Task, _) => self.task.draw(canvas, frame, state),
            (Pane::Term, Some((term, list))) => term.draw(canvas, frame, None, list, state),
            (Pane::Term, None) => {
                canvas.title(row(frame, 0), "Term", Rich::default());
                let area: Rect = TermPane::text_area(inside(frame));
                self.term.insert(TaskTerm::new(area, state)).draw(canvas, area);
            }
            (Pane::Subterms, Some((_, list))) => redexes::draw(list, canvas, frame, state),
            (Pane::Subterms, None) => self.subterms.draw(canvas, frame, state),
            (Pane::Paths, _) => self.paths.draw(canvas, frame, self.in_paths, state),
        }
    }

    fn draw_type(&self, canvas: &mut Canvas<'_>, line: Rect, state: &State) {
        let Some(type_line) = &self.type_line else {
            let history = state.history();
            let earlier = history[state.exploration().position].parent().and_then(|parent| history[parent].ty.as_ref());
            let earlier = earlier.map_or_else(|| Rich::dim("none"), |ty| state.printer(line.width.into()).ty(ty));
            canvas.line(line, rich![Rich::dim("type  "), earlier, Rich::dim(" before the step, and now "), "?"]);
            return;
        };
        type_line.draw(canvas, line, state);
    }
}

impl View for PracticePanes {
    fn name(&self) -> &'static str {
        "practice"
    }

    fn draw(&mut self, canvas: &mut Canvas<'_>, area: Rect, state: &State) {
        let (area, line) = split_bottom(area, usize::from(area.height > 4));
        self.draw_type(canvas, padded(line), state);
        self.areas = Default::default();
        for (column, panes) in self.columns(area, state) {
            let needs: Vec<Need> = panes.iter().map(|&pane| self.need(pane, canvas, column, state)).collect();
            let frames: Vec<Rect> = layout::stack(column, &needs, panes.len() - 1);
            let focus: Pane = if self.in_paths { Pane::Paths } else { Pane::Subterms };
            canvas.borders(&frames, panes.iter().position(|&pane| pane == focus));
            panes.into_iter().zip(frames).for_each(|(pane, frame)| self.draw_pane(pane, canvas, frame, state));
        }
    }

    fn command(&mut self, command: Command, state: &mut State) -> bool {
        match command {
            Command::NextPane | Command::PreviousPane => self.in_paths ^= true,
            Command::Zoom => self.maximised ^= true,
            Command::Cancel if self.maximised || self.in_paths => (self.maximised, self.in_paths) = (false, false),
            Command::Cancel => state.desk.pick(None),
            _ if self.in_paths => {
                let taken: bool = self.paths.command(command, state);
                self.in_paths = command != Command::Accept;
                return taken;
            }
            _ => return state.asked() == Asked::Step && self.subterms.travel(command, state),
        }
        true
    }

    fn hints(&self, state: &State) -> Hints {
        use Command::*;
        let at_start: bool = state.exploration().position == ROOT;
        let mut hints: Hints = match state.asked() {
            _ if self.in_paths => vec![(&[Accept], "go there"), (&[Note], "note"), (&[Delete], "delete")],
            Asked::Step => vec![(UP_DOWN, "pick"), (&[Accept], "answer"), (&[Hint], "hint")],
            Asked::Type => vec![(&[Accept], "give the type"), (&[Hint], "hint")],
            Asked::Nothing if state.workspace.next_task().is_some() => vec![(&[Accept], "next task")],
            Asked::Nothing => Vec::new(),
        };
        hints.extend((at_start && state.asked() == Asked::Step).then_some((&[Normalise][..], "no redex")));
        hints.extend((!at_start).then_some((&[Back][..], "back")));
        hints.extend((state.workspace.explorations.len() > 1).then_some((&[PreviousTerm, NextTerm][..], "task")));
        hints.extend::<Hints>(vec![(&[Export], "export"), (&[RuleTables], "rules"), (&[Practice], "leave")]);
        hints
    }

    fn tip(&self, state: &State) -> Option<Rich> {
        let cycle = matches!(state.history().twin(state.exploration().position), Some(Twin::Ancestor(_)));
        let advice = || match state.asked() {
            Asked::Step if cycle => "This path has come back to an earlier term, so it can go on for ever.".into(),
            Asked::Step if state.desk.pick.is_some() => Rich::dim("Write what this part becomes, or the whole term."),
            Asked::Step => Rich::dim("Write the whole term after one step, or pick a redex and write its result."),
            Asked::Type => Rich::dim("Give the type of the whole term, or write none if it has no type."),
            Asked::Nothing => onward(state),
        };
        let own = if self.in_paths { self.paths.tip(state) } else { state.desk.said.clone() };
        own.or_else(|| arrival(state)).or_else(|| Some(advice()))
    }

    fn refresh(&mut self, old: Stamp, state: &mut State) -> bool {
        let (mut task, mut paths) = (std::mem::take(&mut self.task), std::mem::take(&mut self.paths));
        task.rebuild(old, state);
        paths.rebuild(old, state);
        let fresh = PracticePanes::around(task, paths, state);
        *self = PracticePanes { in_paths: self.in_paths, maximised: self.maximised, ..fresh };
        true
    }

    fn poll(&mut self, state: &mut State) {
        state.tidy_desk();
        self.found.take().into_iter().for_each(|at| state.desk.pick(Some(at)));
    }

    fn click(&mut self, position: Position, state: &mut State) {
        let is_under = |pane: Pane| self.areas[pane as usize].contains(position);
        self.in_paths = is_under(Pane::Paths);
        let again: bool = match () {
            () if self.in_paths => self.paths.click(position),
            () if state.asked() != Asked::Step => false,
            () if is_under(Pane::Subterms) => self.subterms.click(position, state),
            () => {
                let at = self.term.as_ref().and_then(|shown| self.subterms.around(shown.term.place_at(position)?));
                let again: bool = at.is_some() && at == state.desk.pick;
                state.desk.pick(at.or(state.desk.pick));
                again
            }
        };
        if again {
            state.request(Request::Run(Command::Accept, String::new()));
        }
    }

    fn find(&mut self, needle: &str, state: &State) -> Searched {
        match state.asked() {
            _ if self.in_paths => self.paths.find(needle, state),
            Asked::Step => {
                let searched;
                (searched, self.found) = self.subterms.find(needle, state);
                searched
            }
            Asked::Type | Asked::Nothing => Searched::Nothing,
        }
    }
}
