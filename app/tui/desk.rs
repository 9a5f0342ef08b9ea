//! What a student has in hand at one point of a task.

use crate::calculus::Redex;
use crate::explain::coaching::Degree;
use crate::explore::PointId;
use crate::explore::practice::Asked;
use crate::explore::practice::answer::Exercise;
use crate::syntax::Rich;
use crate::tui::state::State;

#[derive(Default)]
pub struct Desk {
    /// The reading, the task and the point that it was cleared for.
    pub point: Option<(usize, usize, PointId)>,
    /// The place of the subterm that the answer is about.
    pub pick: Option<u32>,
    /// The last hint given, and the step that it was for.
    pub hint: Option<Degree>,
    pub hinted: Option<Redex>,
    /// The last wrong answer, kept to be corrected.
    pub draft: String,
    /// The last hint, or the cause of the last wrong answer.
    pub said: Option<Rich>,
}

impl Desk {
    /// Hints are about one place, so they start again at another.
    pub fn pick(&mut self, pick: Option<u32>) {
        if pick != self.pick {
            *self = Desk { point: self.point, pick, draft: std::mem::take(&mut self.draft), ..Desk::default() };
        }
    }
}

impl State {
    /// Clears the desk, unless it is for the current point already.
    pub fn tidy_desk(&mut self) {
        let point = Some((self.reading, self.workspace.current, self.exploration().position));
        if self.desk.point != point {
            self.desk = Desk { point, ..Desk::default() };
        }
    }

    pub fn asked(&self) -> Asked {
        self.history().asked(self.exploration().position)
    }

    pub fn exercise(&self) -> Exercise {
        let task = self.exploration();
        Exercise { term: task.term(), scope: task.scope.clone(), system: task.history.system, pick: self.desk.pick }
    }
}
