//! Why a step made a type more precise, in one sentence.

use super::Explainer;
use super::typing::scalar;
use crate::calculus::{Redex, Rule, Scalar, Term, Type, Weights};
use crate::syntax::{Rich, rich};

/// The two scalars that a step made one.
struct Merger {
    /// The two, and what they became.
    scalars: [Scalar; 3],
    is_product: bool,
}

impl Merger {
    fn of(rule: Rule, left: &Term) -> Option<Merger> {
        let scalar = |term: &Term| term.as_scaled().map(|(alpha, _)| alpha.clone());
        let (a, b) = match (rule, left.children()) {
            (Rule::F1, [a, b]) => (scalar(a)?, scalar(b)?),
            (Rule::F2, summands) => {
                // u may hold scalars of its own, and α.u is larger than any part of u.
                (scalar(summands.iter().max_by_key(|summand| summand.size())?)?, Scalar::ONE)
            }
            (Rule::E5, [inner]) => (scalar(left)?, scalar(inner)?),
            _ => return None,
        };
        let whole = if rule == Rule::E5 { a.mul(&b) } else { a.add(&b) };
        Some(Merger { scalars: [a, b, whole], is_product: rule == Rule::E5 })
    }

    /// `⌊a⌋ + ⌊b⌋ < ⌊a + b⌋`, with these brackets and this relation.
    fn sentence(&self, [open, close]: [&str; 2], relation: char) -> Rich {
        let [a, b, whole] = self.scalars.each_ref().map(|alpha| rich![open, scalar(alpha), close]);
        rich![a, if self.is_product { " × " } else { " + " }, b, format!(" {relation} "), whole]
    }
}

impl Explainer<'_> {
    /// One sentence on where the gain of a strengthening step came from.
    pub fn strengthening(&self, term: &Term, redex: &Redex, before: &Type, after: &Type) -> Rich {
        let merger = Merger::of(redex.rule, &redex.matched(term.at(redex.at)));
        let reason = match (merger, self.rules.weights()) {
            (Some(merger), Weights::Interval) => return rich!["the interval narrows, since ", self.narrowing(&merger)],
            (Some(merger), Weights::Floor) => merger.sentence(["⌊", "⌋"], '<'),
            (Some(Merger { scalars: [a, b, _], .. }), _) => {
                rich![scalar(&a), " and ", scalar(&b), " cancel"]
            }
            (None, _) if redex.rule == Rule::B1 => "the argument is more precise than the binder's annotation".into(),
            (None, Weights::Floor) => format!("{} removed a part whose type had a count of 0", redex.rule.id()).into(),
            (None, _) => format!("{} removed a part whose type had a weight of 0", redex.rule.id()).into(),
        };
        rich![self.gain(before, after), ", since ", reason]
    }

    /// The inequality of each end that moved.
    fn narrowing(&self, merger: &Merger) -> Rich {
        let [a, b, whole] = merger
            .scalars
            .each_ref()
            .map(|alpha| self.rules.weigh(&self.scope.context.values.of(alpha).unwrap_or(Scalar::ZERO)));
        let apart = if merger.is_product { a.times(&b) } else { self.rules.total([&a, &b]) };
        let moved = |end: usize| apart.ends().map(|ends| ends[end]) != whole.ends().map(|ends| ends[end]);
        let upper = moved(1).then(|| merger.sentence(["⌈", "⌉"], '>'));
        let lower = moved(0).then(|| merger.sentence(["⌊", "⌋"], '<'));
        Rich::join(upper.into_iter().chain(lower), " and ")
    }
}
