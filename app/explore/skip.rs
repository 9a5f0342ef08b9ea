//! Coarser steps: the rules that pass by themselves. They stay real steps, and only share a row.

use super::{History, PointId};
use crate::calculus::{Rule, RuleSet};

/// Reads groups and rules such as `E,F,A,B2`, or `none`.
pub fn parse(text: &str) -> Result<RuleSet, String> {
    let mut names = text.split([',', ' ']).filter(|name| !name.is_empty() && !name.eq_ignore_ascii_case("none"));
    names.try_fold(RuleSet::NONE, |set, name| match RuleSet::named(&name.to_uppercase()) {
        RuleSet::NONE => Err(format!("`{name}` is not a rule or a group; write a list such as E,F,A,T,B2, or none")),
        named => Ok(set.or(named)),
    })
}

/// The shortest text that `parse` reads as this set.
pub fn label(mut skip: RuleSet) -> String {
    let mut names: Vec<&str> = Vec::new();
    while let Some(rule) = skip.next() {
        let group = RuleSet::named(&rule.id()[..1]);
        let whole = group.minus(skip).eq(RuleSet::of(&[rule]));
        names.push(if whole { &rule.id()[..1] } else { rule.id() });
        skip = if whole { skip.minus(group) } else { skip };
    }
    if names.is_empty() { "none".into() } else { names.join(",") }
}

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
