//! The compare view: two paths from their fork, and the search for where they meet.

mod draw;

use ratatui::layout::{Position, Rect};

use crate::calculus::order::Order;
use crate::calculus::{Budget, Calculus};
use crate::explain;
use crate::explore::difference::difference;
use crate::explore::history::ROOT;
use crate::explore::join::{self, Join, Verdict};
use crate::explore::run::Run;
use crate::explore::{History, PointId, Strategy};
use crate::syntax::{Rich, rich};
use crate::tui::commands::Command;
use crate::tui::exportable::Exportable;
use crate::tui::panes::redex_list::RedexList;
use crate::tui::state::{Stamp, State, TOO_LARGE};
use crate::tui::task::{Progress, Task};
use crate::tui::views::order::OrderView;
use crate::tui::views::{Hints, LEFT_RIGHT, UP_DOWN, View};
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::cursor::Searched;

/// Unless the user sets the number of steps, how far each side of a fork is run.
const FORK_STEPS: usize = 200;

pub struct Side {
    pub title: String,
    /// The history in another calculus; `None` for the workspace's own.
    pub own: Option<History>,
    pub end: PointId,
    pub redexes: RedexList,
    /// The places in the end term that the other end lacks.
    pub different: Vec<u32>,
    /// How far the user has scrolled the steps from the end.
    pub scrolled: isize,
    /// A copy of the history with the steps to the meeting, and the meeting's point in it.
    pub onward: Option<(History, PointId)>,
}

impl Side {
    fn new(title: &str, own: Option<History>, end: PointId, state: &State) -> Side {
        let redexes = RedexList::new(own.as_ref().unwrap_or(state.history()), end);
        Side { title: title.into(), own, end, redexes, different: Vec::new(), scrolled: 0, onward: None }
    }

    pub fn history<'a>(&'a self, state: &'a State) -> &'a History {
        self.own.as_ref().unwrap_or(state.history())
    }
}

type Found = (Join, [Option<(History, PointId)>; 2]);

pub struct Compare {
    pub sides: [Side; 2],
    pub fork: PointId,
    pub active: usize,
    pub join: Option<Join>,
    task: Option<Task<Found>>,
    /// A run of the side that has a history of its own.
    run: Option<Task<(History, PointId, String)>>,
    /// Where each side was last drawn.
    pub columns: [Rect; 2],
}

fn run_briefly(history: &mut History, from: PointId, run: Run, budget: &Budget) -> (PointId, String) {
    let budget = budget.with_steps(budget.max_steps.unwrap_or(FORK_STEPS));
    let (end, ending) = run.go(history, from, &budget);
    (end, explain::ending(ending.stop(), history[end].depth - history[from].depth) + ".")
}

/// Runs two strategies from the current term, and compares them.
pub fn fork(state: &mut State) {
    let from = state.exploration().position;
    state.extend(move |history, budget| {
        let outermost = run_briefly(history, from, Run::default(), budget).0;
        // A run that takes the same steps finds them in the history, and adds nothing.
        let random = (0..16).map(|seed| Run { strategy: Strategy::Random, seed, ..Run::default() });
        let mut others = [Run { strategy: Strategy::Innermost, ..Run::default() }].into_iter().chain(random);
        let other = others.find_map(|run| {
            Some((run.strategy, run_briefly(history, from, run, budget).0)).filter(|(_, end)| *end != outermost)
        });
        Box::new(move |state| {
            let Some((strategy, end)) = other else {
                return state.say("There is no choice of redex on the way from here.");
            };
            state.go(end);
            state.push(Compare::new(
                [
                    Side::new(Strategy::Outermost.id(), None, outermost, state),
                    Side::new(strategy.id(), None, end, state),
                ],
                state,
            ));
        })
    });
}

/// Runs the first term in two calculi, and compares them.
pub fn versus(state: &mut State, calculus: Calculus) {
    let own = state.workspace.system().calculus;
    let mut other = match state.workspace.in_calculus(calculus) {
        _ if calculus == own => return state.warn(format!("This is {} already; name another calculus.", own.name())),
        Ok(mut workspace) => workspace.explorations.swap_remove(state.workspace.current).history,
        Err(refusal) => return state.warn(refusal.summary()),
    };
    let from = state.exploration().position;
    state.extend(move |history, budget| {
        let ends = [
            run_briefly(history, from, Run::default(), budget).0,
            run_briefly(&mut other, ROOT, Run::default(), budget).0,
        ];
        Box::new(move |state| {
            state.go(ends[0]);
            state.push(Compare::new(
                [Side::new(own.name(), None, ends[0], state), Side::new(calculus.name(), Some(other), ends[1], state)],
                state,
            ));
        })
    });
}

impl Compare {
    pub fn with_other_path(state: &State) -> Result<Compare, Rich> {
        let (history, position) = (state.history(), state.exploration().position);
        let mark = state.exploration().mark.filter(|&mark| mark != position && !history[mark].deleted);
        let Some(other) = mark.or_else(|| history.nearest_branch(position)) else {
            let (back, fork) = (state.key(Command::Back), state.key(Command::Fork));
            return Err(rich![
                "There is no other branch yet. Go back with ",
                back,
                " and take another redex, or let ",
                fork,
                " fork by two strategies."
            ]);
        };
        // From a point before the fork, "this path" is the one that going forward takes.
        let before_fork = mark.is_none() && history.fork(position, other) == position;
        let end = if before_fork { history.tip(position) } else { position };
        let title = if mark.is_some() { "marked path" } else { "other branch" };
        Ok(Compare::new([Side::new(title, None, other, state), Side::new("this path", None, end, state)], state))
    }

    fn new(sides: [Side; 2], state: &State) -> Compare {
        let mut view =
            Compare { sides, fork: ROOT, active: 1, join: None, task: None, run: None, columns: Default::default() };
        view.update(state);
        view
    }

    pub fn across_calculi(&self) -> bool {
        self.sides[1].own.is_some()
    }

    /// Starts again from the two ends.
    fn update(&mut self, state: &State) {
        for side in &mut self.sides {
            (side.redexes, side.onward, side.scrolled) = (RedexList::new(side.history(state), side.end), None, 0);
        }
        let (terms, ends) =
            (self.sides.each_ref().map(|side| side.redexes.term.clone()), self.sides.each_ref().map(|side| side.end));
        for (side, mut places) in self.sides.iter_mut().zip(difference(&terms[0], &terms[1])) {
            places.sort_unstable();
            side.different = places;
        }
        self.join = None;
        if self.across_calculi() {
            return;
        }
        self.fork = state.history().fork(ends[0], ends[1]);
        let (history, max_terms) =
            (state.history().clone(), state.settings.config.max_terms.unwrap_or(join::MAX_TERMS));
        self.task = state.spawn(("Looking for a common reduct", "term"), move |budget| {
            let join = join::join(terms.each_ref(), history.system, max_terms, budget);
            let onward = match &join.verdict {
                Verdict::Joined { sides, .. } => [0, 1].map(|side| Some(history.extended(ends[side], &sides[side]))),
                _ => [None, None],
            };
            (join, onward)
        });
    }

    fn step(&mut self, state: &mut State) {
        let side = &mut self.sides[self.active];
        let next = match (side.redexes.choice(), &mut side.own) {
            (Err(reason), _) => return state.say(reason),
            (Ok(redex), Some(history)) => {
                history.step(side.end, redex, state.settings.config.max_size).map_err(|_| state.warn(TOO_LARGE)).ok()
            }
            (Ok(redex), None) => state.reduce(side.end, redex),
        };
        self.move_end(next, state);
    }

    fn move_end(&mut self, end: Option<PointId>, state: &mut State) {
        let (Some(end), side) = (end, &mut self.sides[self.active]) else { return };
        side.end = end;
        if side.own.is_none() {
            state.go(end);
        }
        self.update(state);
    }

    fn normalise(&mut self, state: &mut State) {
        let (active, end) = (self.active, self.sides[self.active].end);
        if let Some(mut history) = self.sides[active].own.clone() {
            self.run = state.spawn(("Reducing", "step"), move |budget| {
                let (end, ending) = run_briefly(&mut history, end, Run::default(), budget);
                (history, end, ending)
            });
            return;
        }
        let mut sides = self.sides.each_ref().map(|side| (side.title.clone(), side.own.clone(), side.end));
        state.extend(move |history, budget| {
            let ending;
            (sides[active].2, ending) = run_briefly(history, end, Run::default(), budget);
            Box::new(move |state| {
                state.go(sides[active].2);
                state.say(ending);
                state.push(Compare {
                    active,
                    ..Compare::new(sides.map(|(title, own, end)| Side::new(&title, own, end, state)), state)
                });
            })
        });
    }

    fn adopt(&mut self, state: &mut State) {
        let Some(Verdict::Joined { sides: steps, .. }) = self.join.as_ref().map(|join| &join.verdict) else {
            return state.say("There is no join to adopt.");
        };
        let history = &mut state.workspace.exploration_mut().history;
        for (side, steps) in self.sides.iter_mut().zip(steps) {
            side.end = history.extend(side.end, steps);
        }
        state.go(self.sides[1].end);
        state.say("The steps to the meeting are now in the history.");
        self.update(state);
    }

    fn explain_types(&self, state: &mut State) {
        let [Some(left), Some(right)] = self.sides.each_ref().map(|side| side.redexes.ty.as_ref()) else {
            return state.say("Both ends need a type to be compared under ≼.");
        };
        let mut order = Order::new(state.workspace.system().rules);
        let (lower, upper) =
            if !order.holds(left, right) && order.holds(right, left) { (right, left) } else { (left, right) };
        state.push(OrderView::between("The types of the two ends".into(), lower, upper, state));
    }
}

impl View for Compare {
    fn name(&self) -> &'static str {
        "compare"
    }

    fn draw(&mut self, canvas: &mut Canvas<'_>, area: Rect, state: &State) {
        self.draw_diamond(canvas, area, state);
    }

    fn command(&mut self, command: Command, state: &mut State) -> bool {
        let side = &mut self.sides[self.active];
        let (previous, next) = (side.history(state)[side.end].parent(), side.history(state).forward(side.end));
        match command {
            Command::Left | Command::Right => self.active = usize::from(command == Command::Right),
            Command::NextPane | Command::PreviousPane => self.active = 1 - self.active,
            Command::PageUp => side.scrolled -= 4,
            Command::PageDown => side.scrolled += 4,
            Command::Accept | Command::Step => self.step(state),
            Command::Back => self.move_end(previous, state),
            Command::Forward => self.move_end(next, state),
            Command::Normalise => self.normalise(state),
            Command::Adopt => self.adopt(state),
            Command::Why => self.explain_types(state),
            _ => return side.redexes.travel(command),
        }
        true
    }

    fn hints(&self, _: &State) -> Hints {
        use Command::*;
        let adoptable = matches!(&self.join, Some(Join { verdict: Verdict::Joined { sides, .. }, .. }) if sides.iter().any(|steps| !steps.is_empty()));
        let first: Hints = vec![(LEFT_RIGHT, "side"), (UP_DOWN, "pick"), (&[Accept], "reduce")];
        let rest: Hints = vec![
            (&[Cancel], "close"),
            (&[Back], "back"),
            (&[Export], "export"),
            (&[Normalise], "normalise"),
            (&[Why], "types"),
            (&[PageUp], "scroll"),
        ];
        first.into_iter().chain(adoptable.then_some((&[Adopt][..], "adopt join"))).chain(rest).collect()
    }

    fn tip(&self, state: &State) -> Option<Rich> {
        let typed = self.sides.iter().all(|side| side.redexes.system.calculus.is_typed());
        typed.then(|| {
            crate::explain::findings::relation(
                self.sides.each_ref().map(|side| side.redexes.ty.as_ref()),
                state.explainer(),
            )
        })
    }

    fn refresh(&mut self, old: Stamp, state: &mut State) -> bool {
        let history = state.history();
        let gone = self
            .sides
            .iter()
            .any(|side| side.own.is_none() && (side.end >= history.len() || history[side.end].deleted));
        if gone || old.current != state.workspace.current || (old.reading != state.reading && self.across_calculi()) {
            return false;
        }
        if old.reading != state.reading {
            self.update(state);
        }
        self.sides.iter_mut().for_each(|side| side.redexes.forget());
        true
    }

    fn poll(&mut self, state: &mut State) {
        if let Some((history, end, ending)) = Task::finish(&mut self.run) {
            (self.sides[1].own, self.sides[1].end) = (Some(history), end);
            state.say(ending);
            self.update(state);
        }
        if let Some((join, [left, right])) = Task::finish(&mut self.task) {
            (self.join, self.sides[0].onward, self.sides[1].onward) = (Some(join), left, right);
        }
    }

    fn progress(&self) -> Option<&Progress> {
        Task::progress(&self.task).or(Task::progress(&self.run))
    }

    fn click(&mut self, position: Position, state: &mut State) {
        let Some(side) = self.columns.iter().position(|column| column.contains(position)) else { return };
        if (std::mem::replace(&mut self.active, side) == side) & self.sides[side].redexes.click(position) {
            self.step(state);
        }
    }

    fn scroll(&mut self, position: Position, command: Command, _: &mut State) {
        if let Some(side) = self.columns.iter().position(|column| column.contains(position)) {
            self.sides[side].scrolled += if command == Command::Up { -1 } else { 1 };
        }
    }

    fn find(&mut self, needle: &str, state: &State) -> Searched {
        self.sides[self.active].redexes.find(needle, state)
    }

    fn exportable(&self, state: &State) -> Option<Exportable> {
        Some(Exportable::Comparison(
            Box::new(self.sides.each_ref().map(|side| (side.history(state).clone(), self.fork, side.end))),
            self.join.clone(),
        ))
    }
}
