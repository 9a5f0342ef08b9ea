//! What each type system decides. The typing rules, the order, the reader and the explanations ask
//! here, and never which system it is. The checker does not, so that it stays independent.

use serde::{Deserialize, Serialize};

/// A type system, by the name that `--rules` gives it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Rules {
    /// The paper's tables, to the letter
    #[default]
    Paper,
    /// A variant under which the paper's theorems have held in every test
    Repaired,
}

struct Definition {
    id: &'static str,
    /// ∀ takes any body and ∀E any sum of ∀s, and `@` is linear by the rules of group T.
    linear_forall: bool,
}

const PAPER: Definition = Definition { id: "paper", linear_forall: false };

const REPAIRED: Definition = Definition { id: "repaired", linear_forall: true };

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

    pub fn has_linear_forall(self) -> bool {
        self.definition().linear_forall
    }
}
