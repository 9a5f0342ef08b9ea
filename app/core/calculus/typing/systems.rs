//! What each type system decides. The typing rules, the order, the reader and the explanations ask
//! here, and never which system it is. The checker does not, so that it stays independent.

use serde::{Deserialize, Serialize};

use crate::calculus::{Rule, Scalar, Type, Weight};

/// A type system, by the name that `--rules` gives it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Rules {
    #[default]
    Paper,
    Repaired,
    Interval,
    Truth,
    Exact,
}

/// What a summand of a type carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weights {
    /// Natural numbers. α weighs ⌊α⌋, and ≼ gives each copy on the left a copy on the right.
    Floor,
    /// Pairs of those. α weighs [⌊α⌋,⌈α⌉], and ≼ lets an interval narrow.
    Interval,
    /// 0 and 1, with 1 + 1 = 1. α weighs 1 unless it is 0, and ≼ lets a weight fall.
    Truth,
    /// The scalars themselves, which ≼ keeps.
    Exact,
}

struct Definition {
    id: &'static str,
    summary: &'static str,
    weights: Weights,
    /// A summand of weight 0 stays, and says that it may be present. So `T ≼ R` also needs each
    /// summand of R to be above one of T.
    keeps_zero: bool,
    /// →E takes an argument that is more precise than the domain, and not only an equivalent one.
    subsumes: bool,
    /// ∀ takes any body and ∀E any sum of ∀s, and `@` is linear by the rules of group T.
    linear_forall: bool,
}

const PAPER: Definition = Definition {
    id: "paper",
    summary: "The paper's tables, to the letter",
    weights: Weights::Floor,
    keeps_zero: false,
    subsumes: false,
    linear_forall: false,
};

const REPAIRED: Definition = Definition {
    id: "repaired",
    summary: "A variant under which Coq proves the paper's theorems",
    weights: Weights::Floor,
    keeps_zero: true,
    subsumes: true,
    linear_forall: true,
};

const INTERVAL: Definition = Definition {
    id: "interval",
    summary: "Repaired, with intervals from floor to ceiling",
    weights: Weights::Interval,
    ..REPAIRED
};
const TRUTH: Definition = Definition {
    id: "truth",
    summary: "Repaired, with the weights 0 and 1; complex scalars",
    weights: Weights::Truth,
    ..REPAIRED
};
const EXACT: Definition = Definition {
    id: "exact",
    summary: "Repaired, with the scalars as weights; complex scalars",
    weights: Weights::Exact,
    ..REPAIRED
};

impl Rules {
    pub const ALL: [Rules; 5] = [Rules::Paper, Rules::Repaired, Rules::Interval, Rules::Truth, Rules::Exact];
    /// The word that asks for them all, side by side.
    pub const EVERY: &str = "all";

    fn definition(self) -> &'static Definition {
        &[PAPER, REPAIRED, INTERVAL, TRUTH, EXACT][self as usize]
    }

    pub fn id(self) -> &'static str {
        self.definition().id
    }

    pub fn summary(self) -> &'static str {
        self.definition().summary
    }

    pub fn from_id(id: &str) -> Option<Rules> {
        Rules::ALL.into_iter().find(|rules| rules.id() == id)
    }

    pub fn weights(self) -> Weights {
        self.definition().weights
    }

    /// What sI multiplies a type by, given the value of its scalar.
    pub fn weigh(self, alpha: &Scalar) -> Weight {
        match self.weights() {
            Weights::Floor => alpha.floor().into(),
            Weights::Interval => Weight::interval(alpha.floor(), alpha.ceiling()),
            Weights::Truth if alpha.is_zero() => Weight::ZERO,
            Weights::Truth => Weight::ONE,
            Weights::Exact => Weight::exactly(alpha.clone()),
        }
    }

    /// Whether a negative or a complex scalar has a weight.
    pub fn weighs_any_scalar(self) -> bool {
        matches!(self.weights(), Weights::Truth | Weights::Exact)
    }

    /// Whether σ, which makes ⌊α⌋ copies, agrees with the types.
    pub fn has_abstraction(self) -> bool {
        self.weights() == Weights::Floor
    }

    pub fn total<'a>(self, weights: impl IntoIterator<Item = &'a Weight>) -> Weight {
        let total = Weight::total(weights);
        if self.weights() == Weights::Truth { total.truth() } else { total }
    }

    pub fn keeps_zero(self) -> bool {
        self.definition().keeps_zero
    }

    pub fn subsumes(self) -> bool {
        self.definition().subsumes
    }

    /// Whether a type may be the body of a ∀, or be instantiated as a whole.
    pub fn quantifies(self, ty: &Type) -> bool {
        self.has_linear_forall() || ty.as_unit().is_some()
    }

    /// Whether `rule` splits a sum in a premise that the typing rule above it takes summand by summand, as sI and →E
    /// do. A split of a typable term then has its type, since products of weights distribute over sums.
    pub fn is_linear_in(self, rule: Rule) -> bool {
        matches!(rule, Rule::E6 | Rule::A1 | Rule::A2) || (rule == Rule::T1 && self.has_linear_forall())
    }

    pub fn has_linear_forall(self) -> bool {
        self.definition().linear_forall
    }
}
