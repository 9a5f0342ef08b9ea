//! What each type system decides. The typing rules, the order, the reader and the explanations ask
//! here, and never which system it is. The checker does not, so that it stays independent.

use serde::{Deserialize, Serialize};

use crate::calculus::{Count, Scalar, Type};

/// A type system, by the name that `--rules` gives it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Rules {
    /// The paper's tables, to the letter
    #[default]
    Paper,
    /// A variant under which Coq proves the paper's theorems, up to the left square of Figure 1
    Repaired,
}

/// What a summand of a type carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weights {
    /// Natural numbers. α weighs ⌊α⌋, and ≼ gives each copy on the left a copy on the right.
    Floor,
}

struct Definition {
    id: &'static str,
    weights: Weights,
    /// A summand of weight 0 stays, and says that it may be present. So `T ≼ R` also needs each
    /// summand of R to be above one of T.
    keeps_zero: bool,
    /// →E takes an argument that is more precise than the domain, and not only an equivalent one.
    subsumes: bool,
    /// ∀ takes any body and ∀E any sum of ∀s, and `@` is linear by the rules of group T.
    linear_forall: bool,
}

const PAPER: Definition =
    Definition { id: "paper", weights: Weights::Floor, keeps_zero: false, subsumes: false, linear_forall: false };

const REPAIRED: Definition =
    Definition { id: "repaired", weights: Weights::Floor, keeps_zero: true, subsumes: true, linear_forall: true };

impl Rules {
    pub const ALL: [Rules; 2] = [Rules::Paper, Rules::Repaired];

    fn definition(self) -> &'static Definition {
        match self {
            Rules::Paper => &PAPER,
            Rules::Repaired => &REPAIRED,
        }
    }

    pub fn id(self) -> &'static str {
        self.definition().id
    }

    pub fn from_id(id: &str) -> Option<Rules> {
        Rules::ALL.into_iter().find(|rules| rules.id() == id)
    }

    /// The system that this one is set against: the paper's, or for those their repair.
    pub fn other(self) -> Rules {
        if self == Rules::Paper { Rules::Repaired } else { Rules::Paper }
    }

    pub fn weights(self) -> Weights {
        self.definition().weights
    }

    /// What sI multiplies a type by, given the value of its scalar.
    pub fn weigh(self, alpha: &Scalar) -> Count {
        match self.weights() {
            Weights::Floor => alpha.floor(),
        }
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

    pub fn has_linear_forall(self) -> bool {
        self.definition().linear_forall
    }
}
