//! Practice: each term is a task, and its history holds the steps that the student has answered.

pub mod answer;

use serde::{Deserialize, Serialize};

use super::history::ROOT;
use super::workspace::Exploration;
use super::{History, PointId, Workspace};
use crate::calculus::limits::HIGHEST_MAX_SIZE;
use crate::syntax::caption::captions;

/// The comment on an answer that lca gave, which an export writes and `mark` counts.
pub const SHOWN: &str = "shown by lca";

/// Who gave an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum By {
    Student,
    /// The last hint, or the explorer.
    Lca,
}

/// Who gave a point's term, and its type. At the root, the term is the claim that it is normal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Credit {
    pub term: Option<By>,
    pub ty: Option<By>,
}

impl Credit {
    pub fn is_shown(self) -> bool {
        self.term == Some(By::Lca) || self.ty == Some(By::Lca)
    }
}

/// What is asked at a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Asked {
    Step,
    /// The step here has changed the type.
    Type,
    Nothing,
}

impl History {
    pub fn asked(&self, id: PointId) -> Asked {
        let point = &self[id];
        match () {
            // A task that starts with no type is not about types.
            () if point.change.alters_type() && point.credit.ty.is_none() && self[ROOT].ty.is_some() => Asked::Type,
            // That a task has no redex at all is for the student to find.
            () if point.normal && (id != ROOT || point.credit.term.is_some()) => Asked::Nothing,
            () => Asked::Step,
        }
    }

    /// How many answers on the way to a point were not the student's.
    pub fn shown(&self, id: PointId) -> usize {
        self.ancestry(id).filter(|&id| self[id].credit.is_shown()).count()
    }
}

impl Exploration {
    /// The end of the finished path that needed the least help.
    pub fn solution(&self) -> Option<PointId> {
        let ends = self.history.subtree(ROOT).filter(|&id| self.history.asked(id) == Asked::Nothing);
        ends.min_by_key(|&id| (self.history.shown(id), id != self.position))
    }

    /// The end of the path to hand in. A step whose type is still asked is left out, since its row would give that.
    pub fn handed_in(&self) -> PointId {
        let mut back = self.history.ancestry(self.solution().unwrap_or_else(|| self.history.tip(self.position)));
        back.find(|&id| self.history.asked(id) != Asked::Type).unwrap_or(ROOT)
    }

    /// Drops the steps that the rules in force lack. Returns whether there were any.
    pub(super) fn drop_foreign(&mut self) -> bool {
        let foreign: Vec<PointId> = self.history.subtree(ROOT).filter(|&id| self.history[id].foreign).collect();
        foreign.iter().for_each(|&id| _ = self.delete(id));
        self.deleted.clear();
        !foreign.is_empty()
    }
}

impl Workspace {
    /// The paragraphs of each task's text. It goes on for ever, since typed terms have none.
    pub fn task_texts(&self) -> impl Iterator<Item = Vec<String>> {
        captions(&self.source.text, &self.reader.scope).chain(std::iter::repeat(Vec::new()))
    }

    /// The next task that is not finished, going round.
    pub fn next_task(&self) -> Option<usize> {
        let count: usize = self.explorations.len();
        (1..=count).map(|by| (self.current + by) % count).find(|&index| self.explorations[index].solution().is_none())
    }

    /// Goes on from where `explorer` stands on the same terms, unless that is an end. Returns how many steps are new.
    pub fn stand_as(&mut self, explorer: &Workspace) -> usize {
        self.current = explorer.current;
        let (theirs, own) = (explorer.exploration(), self.exploration_mut());
        if theirs.position == ROOT || theirs.history[theirs.position].normal {
            return 0;
        }
        let (known, mut here): (usize, PointId) = (own.history.len(), ROOT);
        let lawful = theirs.history.path(theirs.position).into_iter().take_while(|&id| !theirs.history[id].foreign);
        for (_, redex) in lawful.filter_map(|id| theirs.history[id].from.clone()) {
            let Ok(next) = own.history.step(here, redex, HIGHEST_MAX_SIZE) else { break };
            let alters: bool = own.history[next].change.alters_type();
            let credit: &mut Credit = &mut own.history[next].credit;
            *credit = Credit { term: credit.term.or(Some(By::Lca)), ty: credit.ty.or(alters.then_some(By::Lca)) };
            here = next;
        }
        own.position = here;
        own.history.len() - known
    }
}
