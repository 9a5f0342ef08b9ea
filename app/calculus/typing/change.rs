//! What a step does to a type.

use super::order::Order;
use crate::calculus::{Rules, Type};

/// How the type after a step compares with the type before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Same,
    Stronger,
    Lost,
    Regained,
    Untyped,
    Unrelated,
}

impl Change {
    pub fn between(before: Option<&Type>, after: Option<&Type>, rules: Rules) -> Change {
        match (before, after) {
            (Some(before), Some(after)) if before == after => Change::Same,
            (Some(before), Some(after)) if Order::new(rules).holds(before, after) => Change::Stronger,
            (Some(_), Some(_)) => Change::Unrelated,
            (Some(_), None) => Change::Lost,
            (None, Some(_)) => Change::Regained,
            (None, None) => Change::Untyped,
        }
    }

    pub fn id(self) -> &'static str {
        ["same", "stronger", "lost", "regained", "untyped", "unrelated"][self as usize]
    }

    pub fn alters_type(self) -> bool {
        !matches!(self, Change::Same | Change::Untyped)
    }

    /// Whether such a step refutes subject reduction.
    pub fn breaks_subject_reduction(self) -> bool {
        matches!(self, Change::Lost | Change::Unrelated)
    }
}
