//! Coarser steps: the rules that pass by themselves. They stay real steps, and only share a row.

use super::{History, PointId};
use crate::calculus::{Rule, RuleSet};

impl History {
    /// Whether the step to `id` shares the row of the step before it. A row ends wherever the user
    /// has branched, named or noted, and at a step that the rules lack.
    pub fn passes(&self, id: PointId, skip: RuleSet) -> bool {
        let (Some(parent), Some(rule)): (Option<PointId>, Option<Rule>) = (self[id].parent(), self[id].rule()) else {
            return false;
        };
        let before = &self[parent];
        let plain = before.from.is_some() && before.name.is_empty() && before.note.is_empty() && !before.foreign;
        skip.has(rule) && plain && !self[id].foreign && self.children(parent).nth(1).is_none()
    }
}
