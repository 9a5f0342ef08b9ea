//! The rows of a comparison: two paths lined up at their shared terms, with the long stretches folded.

use foldhash::{HashMap, HashSet};
use ratatui::layout::Position;

use crate::calculus::{OrderedSet, RuleSet};
use crate::explore::alignment::{Kind, Stretch, align};
use crate::explore::{History, PointId};
use crate::syntax::Rich;
use crate::tui::commands::Command;
use crate::tui::widgets::cursor::Cursor;

/// A folded stretch shows at least this many rows: where it starts, what is left out, and how it ends.
const LEAST: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum Row {
    Steps([Option<PointId>; 2]),
    /// The second line of the steps above, which is never selected.
    Results([Option<PointId>; 2]),
    /// How many steps of each side are left out.
    Hidden([usize; 2]),
    /// The points at which both have the same term, after this many steps that were alike.
    Shared([PointId; 2], usize),
}

#[derive(Default)]
pub struct Timeline {
    /// The points of each side after the fork, but for those that the next step passes by itself.
    paths: [Vec<PointId>; 2],
    /// Whether a step has two lines.
    pub tall: bool,
    /// The width of a column for which that was decided.
    pub width: u16,
    stretches: Vec<Stretch>,
    opened: HashSet<usize>,
    /// Each row with its stretch.
    pub rows: Vec<(usize, Row)>,
    /// The height that the rows were folded for.
    pub height: usize,
    pub cursor: Cursor,
    /// The steps last drawn, by side, point and width.
    pub texts: HashMap<(usize, PointId, u16), [Rich; 3]>,
}

impl Timeline {
    /// Each side has its history, its end, and its last point. `shared` says that both are of one history.
    pub fn new(sides: [(&History, PointId, PointId); 2], fork: PointId, shared: bool, skip: RuleSet) -> Timeline {
        let paths: [Vec<PointId>; 2] = sides.map(|(history, end, last)| {
            let all = history.path(last).split_off(history[fork].depth + 1);
            let passed =
                |index: usize| all[index] != end && all.get(index + 1).is_some_and(|&id| history.passes(id, skip));
            (0..all.len()).filter(|&index| !passed(index)).map(|index| all[index]).collect()
        });
        let mut terms = OrderedSet::default();
        let [left, right]: [Vec<usize>; 2] = [0, 1].map(|side| {
            let history = sides[side].0;
            paths[side]
                .iter()
                .map(|&id| if shared { history.class(id) } else { terms.insert_full(history.term(id)).0 })
                .collect()
        });
        let mut timeline = Timeline { stretches: align([&left, &right]), paths, ..Timeline::default() };
        timeline.fold();
        timeline
    }

    /// The points of a side's rows.
    pub fn path(&self, side: usize) -> &[PointId] {
        &self.paths[side]
    }

    /// The rows that would leave no step out, if `most` are enough for that.
    pub fn need(&self, most: usize) -> usize {
        self.folded(most.max(LEAST)).len()
    }

    pub fn fit(&mut self, height: usize, tall: bool) {
        if (std::mem::replace(&mut self.height, height), std::mem::replace(&mut self.tall, tall)) != (height, tall) {
            let at_end = self.cursor.selected > 0 && self.cursor.selected + 1 == self.rows.len();
            let selected = self.selected();
            self.fold();
            let same = self.rows.iter().position(|row| Some(row.1) == selected);
            self.cursor.selected = if at_end { self.rows.len() - 1 } else { same.unwrap_or(self.cursor.selected) };
        }
        self.settle(false);
    }

    /// Takes the selection off a step's second line, to the next row if `onward`.
    fn settle(&mut self, onward: bool) {
        if let Some(Row::Results(_)) = self.selected() {
            let next = Some(self.cursor.selected + 1).filter(|&next| onward && next < self.rows.len());
            self.cursor.selected = next.unwrap_or(self.cursor.selected - 1);
        }
    }

    /// Says whether the step under the mouse was selected already.
    pub fn click(&mut self, position: Position) -> Option<bool> {
        let old = self.cursor.selected;
        self.cursor.click(position, self.rows.len())?;
        self.settle(false);
        Some(self.cursor.selected == old)
    }

    /// Shows as much of each stretch as lets them all be seen at once.
    fn fold(&mut self) {
        let fitting = (LEAST..=self.height).rev().map(|most| self.folded(most)).find(|rows| rows.len() <= self.height);
        self.rows = fitting.unwrap_or_else(|| self.folded(LEAST));
    }

    fn folded(&self, most: usize) -> Vec<(usize, Row)> {
        let mut rows: Vec<(usize, Row)> = Vec::new();
        for (index, Stretch { steps, kind }) in self.stretches.iter().enumerate() {
            let sides = [0, 1].map(|side| &self.paths[side][steps[side].clone()]);
            let (longer, open) = (sides[0].len().max(sides[1].len()), self.opened.contains(&index));
            let at = |line: usize| (index, Row::Steps(sides.map(|side| side.get(line).copied())));
            match kind {
                Kind::Alike if !open && longer > 1 => {}
                _ if open || longer <= most => rows.extend((0..longer).map(at)),
                _ => {
                    rows.extend((0..most - 2).map(at));
                    rows.push((index, Row::Hidden(sides.map(|side| side.len().saturating_sub(most - 1)))));
                    rows.push((
                        index,
                        Row::Steps(sides.map(|side| side.get(most - 2..).and_then(<[PointId]>::last).copied())),
                    ));
                }
            }
            if let ([.., left], [.., right], Kind::Alike | Kind::Meeting) = (sides[0], sides[1], kind) {
                rows.push((
                    index,
                    Row::Shared([*left, *right], if *kind == Kind::Alike && !open { longer } else { 0 }),
                ));
            }
        }
        let second = |(index, row): (usize, Row)| match row {
            Row::Steps(points) if self.tall => Some((index, Row::Results(points))),
            _ => None,
        };
        rows.into_iter().flat_map(|row| std::iter::once(row).chain(second(row))).collect()
    }

    pub fn selected(&self) -> Option<Row> {
        self.rows.get(self.cursor.selected).map(|row| row.1)
    }

    fn stretch(&self) -> usize {
        self.rows.get(self.cursor.selected).map_or(0, |row| row.0)
    }

    fn differences(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.stretches.len()).filter(|&index| self.stretches[index].kind != Kind::Alike)
    }

    /// Whether the first steps of the two sides differ.
    pub fn parts_at_once(&self) -> bool {
        self.stretches.first().is_none_or(|first| first.kind != Kind::Alike)
    }

    /// Which of the differences the selection is in or after, and how many there are.
    pub fn place(&self) -> (usize, usize) {
        (self.differences().filter(|&index| index <= self.stretch()).count(), self.differences().count())
    }

    fn select_stretch(&mut self, stretch: usize) {
        self.cursor.selected = self.rows.partition_point(|row| row.0 < stretch);
    }

    /// Returns whether there was one to go to.
    pub fn go_to_difference(&mut self, later: bool) -> bool {
        let here = self.stretch();
        let found = if later {
            self.differences().find(|&index| index > here)
        } else {
            self.differences().rfind(|&index| index < here)
        };
        found.inspect(|&stretch| self.select_stretch(stretch)).map(|_| self.cursor.scroll_to_selection()).is_some()
    }

    /// Opens the selected stretch, or folds it again.
    pub fn toggle(&mut self) {
        let (stretch, row) = (self.stretch(), self.selected());
        let opens = self.opened.insert(stretch) || !self.opened.remove(&stretch);
        self.fold();
        match self.rows.iter().position(|other| Some(other.1) == row) {
            Some(index) if matches!(row, Some(Row::Steps(_))) => self.cursor.selected = index,
            _ if opens && matches!(row, Some(Row::Hidden(_))) => {}
            _ => self.select_stretch(stretch),
        }
    }

    /// Selects the row of a point, or the last if that is hidden.
    pub fn select(&mut self, side: usize, point: PointId) {
        let found =
            self.rows.iter().position(|(_, row)| matches!(row, Row::Steps(points) if points[side] == Some(point)));
        self.cursor.selected = found.unwrap_or(self.rows.len().saturating_sub(1));
    }

    pub fn travel(&mut self, command: Command) -> bool {
        let moved = self.cursor.travel(command, self.rows.len());
        self.settle(command == Command::Down);
        moved
    }
}
