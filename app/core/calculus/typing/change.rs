//! What a step does to a type.

use super::order::Order;
use crate::calculus::{Rules, Type};

/// How the type after a step compares with the type before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Same,
    /// Another type, though each is below the other: ≼ is only a preorder.
    Level,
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
            (Some(before), Some(after)) => {
                let mut order = Order::new(rules);
                match order.holds(before, after) {
                    true if rules.keeps_zero() && order.holds(after, before) => Change::Level,
                    true => Change::Stronger,
                    false => Change::Unrelated,
                }
            }
            (Some(_), None) => Change::Lost,
            (None, Some(_)) => Change::Regained,
            (None, None) => Change::Untyped,
        }
    }

    pub fn id(self) -> &'static str {
        ["same", "same", "stronger", "lost", "regained", "untyped", "unrelated"][self as usize]
    }

    pub fn alters_type(self) -> bool {
        !matches!(self, Change::Same | Change::Untyped)
    }

    /// Whether such a step refutes subject reduction.
    pub fn breaks_subject_reduction(self) -> bool {
        matches!(self, Change::Lost | Change::Unrelated)
    }
}
