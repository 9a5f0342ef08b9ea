//! The order ≼ in words: its rules, why it holds or does not, and what a step gains.

use super::{Explainer, short};
use crate::calculus::order::Obstacle;
use crate::calculus::typing::Change;
use crate::calculus::{Redex, Rule, Rules, Term, Type};
use crate::syntax::scalar_text::scalar_text;
use crate::syntax::{Rich, rich};

pub fn change_symbol(change: Change) -> Rich {
    match change {
        Change::Same => Rich::dim("≡"),
        Change::Stronger => Rich::scoped("≺", "diff.plus"),
        Change::Lost => Rich::scoped("✗", "error"),
        Change::Regained => Rich::scoped("✓", "diff.plus"),
        Change::Untyped => Rich::from(" "),
        Change::Unrelated => Rich::scoped("⋠", "error"),
    }
}

pub fn change_scope(change: Change) -> &'static str {
    match change {
        Change::Same | Change::Untyped => "ui.text.inactive",
        Change::Stronger | Change::Regained => "diff.plus",
        Change::Lost | Change::Unrelated => "error",
    }
}

/// The rules of ≼, each with its schema.
pub fn order_schemas(rules: Rules) -> impl Iterator<Item = (&'static str, &'static str)> {
    let shared = [
        ("Sub-Wk", "α ≤ β  gives  α.T ≼ β.T"),
        ("Sub-Eq", "T ≡ R  gives  T ≼ R"),
        ("Sub-Tr", "T ≼ S and S ≼ R  give  T ≼ R"),
        ("Sub-Ctxt1", "T₁ ≼ T₂ and S₁ ≼ S₂  give  T₁ + S₁ ≼ T₂ + S₂"),
        ("Sub-Ctxt2", "U₂ ≼ U₁ and T₁ ≼ T₂  give  U₁ → T₁ ≼ U₂ → T₂"),
        ("Sub-Ctxt3", "T ≼ R  gives  ∀X. T ≼ ∀X. R"),
    ];
    shared.into_iter().chain(rules.keeps_zero().then_some(("Sub-Drop", "0.T ≼ 0")))
}

impl Explainer<'_> {
    /// What `after` has that `before` lacks, given that `before ≼ after`.
    pub fn gain(&self, before: &Type, after: &Type) -> Rich {
        let (gained, replaced) = (after.minus(before), before.minus(after));
        let mut out = self.printer();
        match (gained.summands(), replaced.summands()) {
            ([], _) => rich!["a summand that only might have been present is now known to be absent or more precise"],
            ([(unit, count)], []) => {
                let count = if count.is_one() { "one".into() } else { short(count.to_string()) };
                rich![count, " more ", out.unit(unit)]
            }
            (_, []) => rich!["gains ", out.ty(&gained)],
            _ => rich![out.ty(&replaced), " becomes ", out.ty(&gained)],
        }
    }

    /// One sentence on where the gain of a strengthening step came from.
    pub fn strengthening(&self, term: &Term, redex: &Redex, before: &Type, after: &Type) -> Rich {
        let left = redex.matched(term.at(redex.at));
        let scalar = |term: &Term| term.as_scaled().map(|(alpha, _)| alpha.clone());
        let floors = match (redex.rule, left.children()) {
            (Rule::F1, [a, b]) => scalar(a).zip(scalar(b)).map(|(a, b)| (a.add(&b), a, "+", b)),
            (Rule::E5, [inner]) => scalar(&left).zip(scalar(inner)).map(|(a, b)| (a.mul(&b), a, "×", b)),
            _ => None,
        };
        let reason = match floors {
            Some((whole, a, operator, b)) => {
                let [a, b, whole] = [a, b, whole].map(|alpha| short(scalar_text(&alpha)));
                format!("⌊{a}⌋ {operator} ⌊{b}⌋ < ⌊{whole}⌋")
            }
            None if redex.rule == Rule::B1 => "the argument is more precise than the binder's annotation".into(),
            None => format!("{} removed a part whose type had a count of 0", redex.rule.id()),
        };
        rich![self.gain(before, after), ", since ", reason]
    }

    /// Whether `left ≼ right` holds, and why, given the obstacle if there is one.
    pub fn order(&self, left: &Type, right: &Type, obstacle: Option<&Obstacle>) -> Rich {
        let reason = match obstacle {
            Some(obstacle) => rich![" does not hold: ", self.obstacle(obstacle)],
            None if left == right => " holds: the types are equivalent".into(),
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
