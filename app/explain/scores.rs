//! The marks of one file, with the reasons in words.

use super::marking::mistake;
use crate::explore::mark::{Marks, Verdict};
use crate::syntax::rich::{counted, listed};
use crate::syntax::{Rich, rich};

/// How many lines of work that belongs to no task are named.
const STRAYS: usize = 5;

pub struct Cell {
    pub verdict: &'static str,
    /// The line that is wrong, or that could not be checked.
    pub line: Option<usize>,
    pub reason: Option<Rich>,
}

pub struct Row {
    pub file: String,
    pub tasks: Vec<Cell>,
    /// Why the file could not be read.
    pub error: Option<String>,
    /// What may explain a task that is not right.
    pub remarks: Vec<String>,
}

impl Cell {
    fn of(verdict: &Verdict) -> Cell {
        let (line, reason): (Option<usize>, Option<Rich>) = match verdict {
            Verdict::Wrong(wrong) => (Some(wrong.line), Some(rich![format!("line {}: ", wrong.line), mistake(wrong)])),
            Verdict::Unfinished(Some(open)) => {
                (Some(open.line), Some(rich![format!("line {} is not checked: ", open.line), mistake(open)]))
            }
            Verdict::Missing(Some(line)) => {
                (None, Some(format!("line {line} cannot be read as the task's term.").into()))
            }
            Verdict::Right | Verdict::Unfinished(None) | Verdict::Missing(None) => (None, None),
        };
        Cell { verdict: verdict.id(), line, reason }
    }

    pub fn is_right(&self) -> bool {
        self.verdict == Verdict::Right.id()
    }
}

impl Row {
    /// `warning` is what decoding the file had to assume.
    pub fn marked(file: String, marks: &Marks, warning: Option<&str>) -> Row {
        let mut row = Row { file, tasks: marks.verdicts.iter().map(Cell::of).collect(), error: None, remarks: vec![] };
        let mut lines: Vec<String> = marks.strays.iter().take(STRAYS).map(usize::to_string).collect();
        lines.extend((marks.strays.len() > STRAYS).then(|| "others".into()));
        if !lines.is_empty() {
            let (noun, lines) =
                (if lines.len() > 1 { "lines" } else { "line" }, Vec::from_iter(lines.iter().map(|s| &**s)));
            row.remarks.push(format!("the work at {noun} {} starts from no task's term.", listed(&lines, "and")));
        }
        let unread = |line: usize| format!("marking reached its limit at line {line}; `--max-steps` raises that.");
        let shown: String = format!("its comments say that practice showed {}.", counted(marks.shown, "answer"));
        row.remarks.extend((marks.shown > 0).then_some(shown));
        row.remarks.extend(marks.unread.map(unread));
        row.remarks.extend(warning.filter(|_| !row.is_all_right()).map(|warning| format!("{warning}.")));
        row
    }

    pub fn unreadable(file: String, tasks: usize, reason: String) -> Row {
        let tasks: Vec<Cell> = (0..tasks).map(|_| Cell::of(&Verdict::Missing(None))).collect();
        Row { file, tasks, error: Some(reason), remarks: Vec::new() }
    }

    pub fn score(&self) -> usize {
        self.tasks.iter().filter(|cell| cell.is_right()).count()
    }

    pub fn is_all_right(&self) -> bool {
        self.score() == self.tasks.len()
    }

    /// Every reason and remark, each with its task.
    pub fn notes(&self) -> impl Iterator<Item = Rich> {
        let reasons = (1..).zip(&self.tasks).filter_map(|(task, cell): (usize, &Cell)| {
            cell.reason.clone().map(|reason| rich![format!("task {task}, "), reason])
        });
        self.error.iter().map(Rich::from).chain(reasons).chain(self.remarks.iter().map(Rich::from))
    }
}
