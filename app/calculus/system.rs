//! Which calculus, under which rules.

use serde::{Deserialize, Serialize};

use super::Rule;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Calculus {
    /// λCA: System F with linear combinations
    #[default]
    Ca,
    /// λCA without scalars and without group F
    Additive,
    /// λlin: untyped, with side conditions and complex scalars
    Lin,
    /// λalg: untyped, call-by-name, in canonical form
    Alg,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Rules {
    /// The paper's tables, to the letter
    #[default]
    Paper,
    /// A variant under which the paper's theorems have held in every test
    Repaired,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct System {
    pub calculus: Calculus,
    pub rules: Rules,
}

impl Calculus {
    pub const ALL: [Calculus; 4] = [Calculus::Ca, Calculus::Additive, Calculus::Lin, Calculus::Alg];

    pub fn id(self) -> &'static str {
        ["ca", "additive", "lin", "alg"][self as usize]
    }

    pub fn from_id(id: &str) -> Option<Calculus> {
        Calculus::ALL.into_iter().find(|calculus| calculus.id() == id)
    }

    pub fn name(self) -> &'static str {
        ["λCA", "Additive", "λlin", "λalg"][self as usize]
    }

    pub fn is_typed(self) -> bool {
        matches!(self, Calculus::Ca | Calculus::Additive)
    }
}

impl Rules {
    pub const ALL: [Rules; 2] = [Rules::Paper, Rules::Repaired];

    pub fn id(self) -> &'static str {
        ["paper", "repaired"][self as usize]
    }

    pub fn from_id(id: &str) -> Option<Rules> {
        Rules::ALL.into_iter().find(|rules| rules.id() == id)
    }

    pub fn other(self) -> Rules {
        Rules::ALL[1 - self as usize]
    }
}

impl System {
    pub const fn new(calculus: Calculus, rules: Rules) -> System {
        System { calculus, rules }
    }

    pub fn ca(rules: Rules) -> System {
        System::new(Calculus::Ca, rules)
    }

    pub fn has(self, rule: Rule) -> bool {
        use Rule::*;
        let in_calculus = match self.calculus {
            Calculus::Ca | Calculus::Lin => true,
            Calculus::Additive => matches!(rule, E1 | A1 | A2 | A5 | A6 | B1 | B2 | T1 | T3),
            Calculus::Alg => matches!(rule, B1 | B2),
        };
        in_calculus && (self.rules == Rules::Repaired || !matches!(rule, T1 | T2 | T3))
    }

    /// A number below 8, for caches kept per system.
    pub(super) fn index(self) -> u32 {
        self.calculus as u32 * 2 + self.rules as u32
    }
}
