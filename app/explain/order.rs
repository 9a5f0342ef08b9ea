//! The order ≼ in words: its rules, and why it holds or does not.

use super::{Explainer, short};
use crate::calculus::order::Obstacle;
use crate::calculus::order_proof::OrderRule;
use crate::calculus::typing::Change;
use crate::calculus::{Rules, Type, Weight, Weights};
use crate::syntax::weight_text::weight_text;
use crate::syntax::{Rich, rich};

pub fn change_symbol(change: Change) -> Rich {
    match change {
        Change::Same => Rich::dim("≡"),
        Change::Level => Rich::dim("≼"),
        Change::Stronger => Rich::scoped("≺", "diff.plus"),
        Change::Lost => Rich::scoped("✗", "error"),
        Change::Regained => Rich::scoped("✓", "diff.plus"),
        Change::Untyped => Rich::from(" "),
        Change::Unrelated => Rich::scoped("⋠", "error"),
    }
}

pub fn change_scope(change: Change) -> &'static str {
    match change {
        Change::Same | Change::Level | Change::Untyped => "ui.text.inactive",
        Change::Stronger | Change::Regained => "diff.plus",
        Change::Lost | Change::Unrelated => "error",
    }
}

/// The rules of ≼, each with its schema.
pub fn order_schemas(rules: Rules) -> impl Iterator<Item = (&'static str, &'static str)> {
    let weakening = match rules.weights() {
        Weights::Floor => Some("α ≤ β  gives  α.T ≼ β.T"),
        Weights::Interval => Some("m ≤ m' and n ≥ n'  give  [m,n].T ≼ [m',n'].T"),
        Weights::Truth => Some("T ≼ 0.T"),
        Weights::Exact => None,
    };
    let has_more_than_counts = matches!(rules.weights(), Weights::Interval | Weights::Exact);
    let shared = [
        ("Sub-Eq", "T ≡ R  gives  T ≼ R"),
        ("Sub-Tr", "T ≼ S and S ≼ R  give  T ≼ R"),
        ("Sub-Ctxt1", "T₁ ≼ T₂ and S₁ ≼ S₂  give  T₁ + S₁ ≼ T₂ + S₂"),
        ("Sub-Ctxt2", "U₂ ≼ U₁ and T₁ ≼ T₂  give  U₁ → T₁ ≼ U₂ → T₂"),
        ("Sub-Ctxt3", "T ≼ R  gives  ∀X. T ≼ ∀X. R"),
    ];
    (weakening.map(|schema| ("Sub-Wk", schema)).into_iter().chain(shared))
        .chain(rules.keeps_zero().then_some(("Sub-Drop", "0.T ≼ 0")))
        .chain(has_more_than_counts.then_some(("Sub-Times", "T ≼ R  gives  w.T ≼ w.R, for any weight w")))
}

/// What stands beside a rule in a proof of ≼.
pub fn order_note(rule: &OrderRule) -> String {
    let text = |weight: &Weight| short(weight_text(weight));
    match rule {
        OrderRule::Wk { alpha, beta, .. } => match alpha.count().zip(beta.count()) {
            Some((m, n)) => format!("{} {} {}", text(alpha), if m <= n { "≤" } else { "≥" }, text(beta)),
            None => {
                let [[a, b], [c, d]] = [alpha, beta]
                    .map(|weight| weight.ends().map(|ends| ends.map(|end| short(end.to_string()))).unwrap_or_default());
                format!("{a} ≤ {c}, {b} ≥ {d}")
            }
        },
        OrderRule::Ctxt1Times(weight) if weight.count().is_some() => format!("for {} copies", text(weight)),
        OrderRule::Ctxt1Times(weight) => format!("by {}", text(weight)),
        _ => String::new(),
    }
}

impl Explainer<'_> {
    /// What `after` has that `before` lacks, given that `before ≼ after`.
    pub(super) fn gain(&self, before: &Type, after: &Type) -> Rich {
        let (gained, replaced) = (after.minus(before, self.rules), before.minus(after, self.rules));
        let (mut out, counts) = (self.printer(), self.rules.weights() == Weights::Floor);
        match (gained.summands(), replaced.summands()) {
            ([], _) if counts => {
                rich!["a summand that only might have been present is now known to be absent or more precise"]
            }
            ([], _) => rich![out.ty(&replaced), " is dropped"],
            ([(unit, weight)], []) if counts => {
                let count = if weight.is_one() { "one".into() } else { short(weight_text(weight)) };
                rich![count, " more ", out.unit(unit)]
            }
            (_, []) => rich!["gains ", out.ty(&gained)],
            _ => rich![out.ty(&replaced), " becomes ", out.ty(&gained)],
        }
    }

    /// Whether `left ≼ right` holds, and why, given the obstacle if there is one.
    pub fn order(&self, left: &Type, right: &Type, obstacle: Option<&Obstacle>) -> Rich {
        let reason = match obstacle {
            Some(obstacle @ Obstacle::TooLarge) => rich![" has no proof here: ", self.obstacle(obstacle)],
            Some(obstacle) => rich![" does not hold: ", self.obstacle(obstacle)],
            None if left == right => " holds: the types are equivalent".into(),
            None if Change::between(Some(left), Some(right), self.rules) == Change::Level => {
                " holds, and so does the converse: each is as precise as the other".into()
            }
            None => rich![" holds: ", self.gain(left, right)],
        };
        rich![self.printer().ty(left), " ≼ ", self.printer().ty(right), reason, "."]
    }

    pub fn obstacle(&self, obstacle: &Obstacle) -> Rich {
        let mut out = self.printer();
        match obstacle {
            Obstacle::Unmatched { summands, partners } if partners.summands().is_empty() => {
                rich![out.ty(summands), " has no partner: no summand on the right is at least as precise"]
            }
            Obstacle::Unmatched { summands, partners } if self.rules.weights() == Weights::Interval => {
                rich![
                    "a lower end cannot fall, and ",
                    out.ty(summands),
                    " promises more copies than ",
                    out.ty(partners),
                    " on the right"
                ]
            }
            Obstacle::Widened { summands, partners } => {
                rich![
                    "an upper end cannot rise, and ",
                    out.ty(summands),
                    " allows more copies than ",
                    out.ty(partners),
                    " on the left"
                ]
            }
            Obstacle::Risen(unit) => {
                rich!["a weight cannot rise, and every summand below ", out.unit(unit), " on the left weighs 0"]
            }
            Obstacle::Unequal(unit, totals) => {
                let [left, right] = totals.each_ref().map(|total| short(weight_text(total)));
                rich![
                    "a weight cannot change, and ",
                    out.unit(unit),
                    format!(" weighs {left} on the left and {right} on the right")
                ]
            }
            Obstacle::TooLarge => "adding up its weights goes past the limit on size".into(),
            Obstacle::Unmatched { summands, partners } => {
                rich![
                    out.ty(summands),
                    " has too few partners: each copy needs its own, and only ",
                    out.ty(partners),
                    " would do"
                ]
            }
            Obstacle::Unannounced(unit) => {
                rich![
                    out.unit(unit),
                    " on the right has no partner: no summand on the left says that it may be present"
                ]
            }
        }
    }
}
