//! Marks what a class hands in for a sheet.
//!
//! An answer is known by its first term, since students reorder, skip and number tasks as they please. Where it
//! starts and ends is guessed, but `Right` is not: it takes the task's own term, a check of every line, and a normal form.

mod paper;
mod scopes;
mod sheet;

use paper::Paper;
use scopes::Scopes;
pub use sheet::Sheet;

use super::run::MAX_STEPS;
use super::verify::{Demands, Judge, Mistake};
use crate::syntax::trace::Trace;

/// The work of one answer, in bytes parsed or what takes as long. A file may take that of three.
const ANSWER: u64 = 1_000_000;

pub enum Verdict {
    Right,
    /// With the line that could not be checked, if that is why.
    Unfinished(Option<Box<Mistake>>),
    Wrong(Box<Mistake>),
    /// With the line of what stands under the task's number, and starts from another term.
    Missing(Option<usize>),
}

impl Verdict {
    pub fn id(&self) -> &'static str {
        match self {
            Verdict::Right => "right",
            Verdict::Unfinished(_) => "unfinished",
            Verdict::Wrong(_) => "wrong",
            Verdict::Missing(_) => "missing",
        }
    }
}

pub struct Marks {
    /// One for each task.
    pub verdicts: Vec<Verdict>,
    /// The lines where work starts that belongs to no task.
    pub strays: Vec<usize>,
    /// The line at which the limit on the work for one file was reached.
    pub unread: Option<usize>,
    /// How many steps and types a practice's export owns up to having shown.
    pub shown: usize,
}

/// Marks one file after another. What it remembers of one never changes the marks of the next.
pub struct Marker<'s> {
    sheet: &'s Sheet,
    scopes: Scopes<'s>,
    judge: Judge,
    demands: Demands,
    /// The work that one answer may take.
    limit: u64,
}

impl<'s> Marker<'s> {
    pub fn new(sheet: &'s Sheet, demands: Demands) -> Marker<'s> {
        let scale: u64 = demands.max_steps.map_or(1, |steps| (steps / MAX_STEPS).clamp(1, 1 << 20)) as u64;
        Marker { sheet, scopes: Scopes::new(sheet), judge: Judge::new(demands), demands, limit: scale * ANSWER }
    }

    /// `text` is clean.
    pub fn mark(&mut self, text: &str) -> Marks {
        self.scopes.start_file(2 * self.limit);
        self.judge.start_file();
        // Markdown's quotes for code.
        let text: String = text.replace('`', " ");
        Paper::new(self, &Trace::new(&text), &text).mark()
    }
}
