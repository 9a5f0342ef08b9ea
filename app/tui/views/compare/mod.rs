//! The compare view: two paths from their fork, and the search for where they meet.

mod draw;
mod runs;
mod timeline;

use ratatui::layout::{Position, Rect};
use runs::run_briefly;
pub use runs::{fork, steps, versus};
use timeline::{Row, Timeline};

use crate::calculus::order::Order;
use crate::explore::difference::difference;
use crate::explore::history::ROOT;
use crate::explore::run::Run;
use crate::explore::{History, PointId};
use crate::search::join::{self, Join, Verdict};
use crate::syntax::{Rich, rich};
use crate::tui::commands::Command;
use crate::tui::exportable::Exportable;
use crate::tui::panes::paths::{rule_id, type_change};
use crate::tui::panes::redex_list::RedexList;
use crate::tui::state::{Request, Stamp, State, too_large};
use crate::tui::task::{Progress, Task};
use crate::tui::views::order::OrderView;
use crate::tui::views::{Hints, LEFT_RIGHT, UP_DOWN, View};
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::cursor::Searched;

struct Side {
    title: String,
    /// The history in another calculus; `None` for the workspace's own.
    own: Option<History>,
    end: PointId,
    redexes: RedexList,
    /// The places in the end term that the other end lacks.
    different: Vec<u32>,
}

impl Side {
    fn new(title: &str, own: Option<History>, end: PointId, state: &State) -> Side {
        let redexes = RedexList::new(own.as_ref().unwrap_or(state.history()), end);
        Side { title: title.into(), own, end, redexes, different: Vec::new() }
    }

    fn history<'a>(&'a self, state: &'a State) -> &'a History {
        self.own.as_ref().unwrap_or(state.history())
    }
}

type Found = (Join, Option<(History, [PointId; 2])>);

pub struct Compare {
    sides: [Side; 2],
    fork: PointId,
    active: usize,
    join: Option<Join>,
    /// A copy of the history with the steps to the meeting, and each side's point there.
    onward: Option<(History, [PointId; 2])>,
    timeline: Timeline,
    /// Whether the keys are for the active side's redexes, and not for the steps.
    picking: bool,
    task: Option<Task<Found>>,
    /// A run of the side that has a history of its own.
    run: Option<Task<(History, PointId, String)>>,
    /// Where each side was last drawn.
    columns: [Rect; 2],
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
        let (join, onward, timeline, task, run, columns) = Default::default();
        let picking = sides[1].redexes.usable() > 0;
        let mut view = Compare { sides, fork: ROOT, active: 1, join, onward, timeline, picking, task, run, columns };
        view.update(state);
        view
    }

    fn across_calculi(&self) -> bool {
        self.sides[1].own.is_some()
    }

    /// The history of a side, with any steps that the search found.
    fn history<'a>(&'a self, side: usize, state: &'a State) -> &'a History {
        self.onward.as_ref().map_or(self.sides[side].history(state), |(history, _)| history)
    }

    fn last(&self, side: usize) -> PointId {
        self.onward.as_ref().map_or(self.sides[side].end, |(_, meets)| meets[side])
    }

    /// The step that the row of `id` tells of, before those that pass by themselves.
    fn first_step(&self, side: usize, id: PointId, state: &State) -> PointId {
        let (history, path) = (self.history(side, state), self.timeline.path(side));
        let rank = path.partition_point(|&other| history[other].depth < history[id].depth);
        let before = history[rank.checked_sub(1).map_or(self.fork, |rank| path[rank])].depth;
        history.ancestry(id).find(|&id| history[id].depth == before + 1).unwrap_or(id)
    }

    fn line_up(&mut self, state: &State) {
        let (cursor, sides) = (
            self.timeline.cursor,
            [0, 1].map(|side| (self.history(side, state), self.sides[side].end, self.last(side))),
        );
        let mut timeline = Timeline::new(sides, self.fork, !self.across_calculi(), state.settings.config.skip);
        timeline.fit(self.timeline.height, self.timeline.tall);
        self.timeline = timeline;
        self.timeline.cursor = cursor;
    }

    /// Closes the view, with the explorer at the selected step.
    fn visit(&mut self, state: &mut State) {
        let side = &self.sides[self.active];
        match self.timeline.selected() {
            Some(Row::Steps(points)) => match points[self.active] {
                Some(id) if side.own.is_none() && id <= side.end => {
                    state.go(side.end);
                    state.go(id);
                    state.request(Request::Close);
                }
                Some(_) if side.own.is_none() => {
                    state.say(rich!["The search found this step; ", state.key(Command::Adopt), " adopts it."])
                }
                Some(_) => state.say(rich![
                    "This step is in another calculus, which ",
                    state.key(Command::Calculus),
                    " opens."
                ]),
                None => {}
            },
            _ => self.timeline.toggle(),
        }
    }

    /// Starts again from the two ends.
    fn update(&mut self, state: &State) {
        for side in &mut self.sides {
            side.redexes = RedexList::new(side.history(state), side.end);
        }
        let (terms, ends) =
            (self.sides.each_ref().map(|side| side.redexes.term.clone()), self.sides.each_ref().map(|side| side.end));
        for (side, mut places) in self.sides.iter_mut().zip(difference(&terms[0], &terms[1])) {
            places.sort_unstable();
            side.different = places;
        }
        (self.join, self.onward) = (None, None);
        self.fork = if self.across_calculi() { ROOT } else { state.history().fork(ends[0], ends[1]) };
        self.line_up(state);
        if self.across_calculi() {
            return;
        }
        let (mut history, max_terms) =
            (state.history().clone(), state.settings.config.max_terms.unwrap_or(join::MAX_TERMS));
        self.task = state.spawn(("Looking for a common reduct", "term"), move |budget| {
            let join = join::join(terms.each_ref(), history.system, max_terms, budget);
            let onward = match &join.verdict {
                Verdict::Joined { sides, .. } => {
                    let meets = [0, 1].map(|side| history.extend(ends[side], &sides[side]));
                    Some((history, meets))
                }
                _ => None,
            };
            (join, onward)
        });
    }

    fn step(&mut self, state: &mut State) {
        let side = &mut self.sides[self.active];
        let next = match (side.redexes.choice(), &mut side.own) {
            (Err(reason), _) => return state.say(reason),
            (Ok(redex), Some(history)) => history
                .step(side.end, redex, state.settings.config.max_size)
                .map_err(|stop| state.warn(too_large(stop)))
                .ok(),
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
        self.timeline.select(self.active, end);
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
                let view = Compare::new(sides.map(|(title, own, end)| Side::new(&title, own, end, state)), state);
                state.push(Compare { active, ..view });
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
            Command::NextPane | Command::PreviousPane => self.picking ^= true,
            Command::NextTerm | Command::PreviousTerm => {
                self.picking = false;
                if !self.timeline.go_to_difference(command == Command::NextTerm) {
                    state.say("There is no further difference that way.");
                }
            }
            Command::Zoom => self.timeline.toggle(),
            Command::Accept if !self.picking => self.visit(state),
            Command::Accept | Command::Step => self.step(state),
            Command::Back => self.move_end(previous, state),
            Command::Forward => self.move_end(next, state),
            Command::Normalise => self.normalise(state),
            Command::Adopt => self.adopt(state),
            Command::Why => self.explain_types(state),
            Command::PageUp | Command::PageDown => {
                self.picking = false;
                self.timeline.travel(command);
            }
            _ if self.picking => return side.redexes.travel(command),
            _ => return self.timeline.travel(command),
        }
        // Stepping turns to the redexes, and the end of them to the steps.
        let stepped = matches!(command, Command::Back | Command::Forward | Command::Step);
        self.picking = (self.picking || stepped) && self.sides.iter().any(|side| !side.redexes.items.is_empty());
        true
    }

    fn hints(&self, _: &State) -> Hints {
        use Command::*;
        let adoptable = matches!(&self.join, Some(Join { verdict: Verdict::Joined { sides, .. }, .. }) if sides.iter().any(|steps| !steps.is_empty()));
        let mut first: Hints = match self.picking {
            true => vec![(LEFT_RIGHT, "side"), (UP_DOWN, "pick"), (&[Accept], "reduce")],
            false => vec![
                (&[Up, Down, Left, Right], "move"),
                (&[Accept], if matches!(self.timeline.selected(), Some(Row::Steps(_))) { "go there" } else { "open" }),
            ],
        };
        first.extend((self.timeline.place().1 > 1).then_some((&[PreviousTerm, NextTerm][..], "differences")));
        let rest: Hints = vec![
            (&[Cancel], "close"),
            (&[Back], "back"),
            (&[Export], "export"),
            (&[Normalise], "normalise"),
            (&[Why], "types"),
            (&[Zoom], "fold, open"),
            (&[NextPane], if self.picking { "steps" } else { "redexes" }),
        ];
        first.into_iter().chain(adoptable.then_some((&[Adopt][..], "adopt join"))).chain(rest).collect()
    }

    fn tip(&self, state: &State) -> Option<Rich> {
        if let (false, Some(Row::Steps(points))) = (self.picking, self.timeline.selected())
            && let Some(id) = points[self.active]
        {
            let (history, id) = (self.history(self.active, state), self.first_step(self.active, id, state));
            let (step, ty) = (state.point_line(history, id, 110), type_change(history, id, 40, state));
            return Some(rich![Rich::scoped(rule_id(history, id), "label"), " ", step, "  ", ty]);
        }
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
        } else if old.look != state.stamp().look {
            self.line_up(state);
        }
        self.sides.iter_mut().for_each(|side| side.redexes.forget());
        self.timeline.texts.clear();
        true
    }

    fn poll(&mut self, state: &mut State) {
        if let Some((history, end, ending)) = Task::finish(&mut self.run) {
            (self.sides[1].own, self.sides[1].end) = (Some(history), end);
            state.say(ending);
            self.update(state);
        }
        if let Some((join, onward)) = Task::finish(&mut self.task) {
            (self.join, self.onward) = (Some(join), onward);
            self.line_up(state);
        }
    }

    fn progress(&self) -> Option<&Progress> {
        Task::progress(&self.task).or(Task::progress(&self.run))
    }

    fn click(&mut self, position: Position, state: &mut State) {
        let Some(side) = self.columns.iter().position(|column| column.contains(position)) else { return };
        let same_side = std::mem::replace(&mut self.active, side) == side;
        let step = self.timeline.click(position);
        let again = step.unwrap_or_else(|| self.sides[side].redexes.click(position));
        if std::mem::replace(&mut self.picking, step.is_none()) == step.is_none() && same_side && again {
            self.command(Command::Accept, state);
        }
    }

    fn scroll(&mut self, _: Position, command: Command, _: &mut State) {
        self.picking = false;
        self.timeline.travel(command);
    }

    fn find(&mut self, needle: &str, state: &State) -> Searched {
        if self.picking {
            return self.sides[self.active].redexes.find(needle, state);
        }
        let (mut cursor, history) = (self.timeline.cursor, self.history(self.active, state));
        let found = cursor.find(needle, self.timeline.rows.len(), |index| match self.timeline.rows[index].1 {
            Row::Steps(points) => points[self.active]
                .map(|id| self.first_step(self.active, id, state))
                .map(|id| format!("{} {}", rule_id(history, id), state.point_line(history, id, 200).text))
                .unwrap_or_default(),
            _ => String::new(),
        });
        self.timeline.cursor = cursor;
        found
    }

    fn exportable(&self, state: &State) -> Option<Exportable> {
        Some(Exportable::Comparison(
            Box::new(self.sides.each_ref().map(|side| (side.history(state).clone(), self.fork, side.end))),
            self.join.clone(),
        ))
    }
}
