//! Which calculus, under which type system. A calculus is a choice of rules and side conditions.

use serde::{Deserialize, Serialize};

use super::Rule::{self, *};
use super::{RuleSet, Rules};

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalars {
    None,
    NotNegative,
    Complex,
}

struct Definition {
    id: &'static str,
    name: &'static str,
    typed: bool,
    scalars: Scalars,
    rules: RuleSet,
    /// The rules that need the sum they split, or else their u, to be closed and normal.
    guarded: RuleSet,
    /// Whether `b` is any term, and not only a basis term.
    by_name: bool,
    /// Whether the algebra is equality, so that terms are kept in canonical form.
    canonical: bool,
}

const CA: Definition = Definition {
    id: "ca",
    name: "λCA",
    typed: true,
    scalars: Scalars::NotNegative,
    rules: RuleSet::ALL,
    guarded: RuleSet::NONE,
    by_name: false,
    canonical: false,
};

const ADDITIVE: Definition = Definition {
    id: "additive",
    name: "Additive",
    scalars: Scalars::None,
    rules: RuleSet::of(&[E1, A1, A2, A5, A6, B1, B2, T1, T3]),
    ..CA
};

const LIN: Definition = Definition {
    id: "lin",
    name: "λlin",
    typed: false,
    scalars: Scalars::Complex,
    guarded: RuleSet::of(&[F1, F2, F3, A1, A2, A3, A4]),
    ..CA
};

const ALG: Definition = Definition {
    id: "alg",
    name: "λalg",
    typed: false,
    rules: RuleSet::of(&[B1, B2]),
    by_name: true,
    canonical: true,
    ..CA
};

impl Calculus {
    pub const ALL: [Calculus; 4] = [Calculus::Ca, Calculus::Additive, Calculus::Lin, Calculus::Alg];

    fn definition(self) -> &'static Definition {
        &[CA, ADDITIVE, LIN, ALG][self as usize]
    }

    pub fn id(self) -> &'static str {
        self.definition().id
    }

    pub fn from_id(id: &str) -> Option<Calculus> {
        Calculus::ALL.into_iter().find(|calculus| calculus.id() == id)
    }

    pub fn name(self) -> &'static str {
        self.definition().name
    }

    pub fn is_typed(self) -> bool {
        self.definition().typed
    }

    pub fn scalars(self) -> Scalars {
        self.definition().scalars
    }

    pub fn guards(self, rule: Rule) -> bool {
        self.definition().guarded.has(rule)
    }

    pub fn has_side_conditions(self) -> bool {
        !self.definition().guarded.is_empty()
    }

    pub fn is_by_name(self) -> bool {
        self.definition().by_name
    }

    pub fn is_canonical(self) -> bool {
        self.definition().canonical
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct System {
    pub calculus: Calculus,
    pub rules: Rules,
    /// The reduction rules that are switched off.
    pub without: RuleSet,
}

/// Where a term remembers whether it is normal in a system.
pub(super) enum Slot {
    /// Below 8: the systems with no rule switched off each have their own.
    Own(u32),
    /// The others share one, under this tag. It is not 0, and has at most 31 bits.
    Shared(u32),
}

impl System {
    pub const fn new(calculus: Calculus, rules: Rules) -> System {
        System { calculus, rules, without: RuleSet::NONE }
    }

    pub fn ca(rules: Rules) -> System {
        System::new(Calculus::Ca, rules)
    }

    /// Only a floor or a ceiling keeps λCA to the scalars that are not negative.
    pub fn scalars(self) -> Scalars {
        match self.calculus.scalars() {
            Scalars::NotNegative if self.calculus.is_typed() && self.rules.weighs_any_scalar() => Scalars::Complex,
            scalars => scalars,
        }
    }

    pub fn in_calculus(self, calculus: Calculus) -> System {
        System { calculus, ..self }
    }

    /// The same system with no rule switched off.
    pub fn whole(self) -> System {
        System { without: RuleSet::NONE, ..self }
    }

    /// The reduction rules in force.
    pub fn reductions(self) -> RuleSet {
        const LINEAR_AT: RuleSet = RuleSet::group(b'T');
        let lacking = if self.rules.has_linear_forall() { RuleSet::NONE } else { LINEAR_AT };
        self.calculus.definition().rules.minus(lacking).minus(self.without)
    }

    pub fn has(self, rule: Rule) -> bool {
        self.reductions().has(rule)
    }

    pub(super) fn slot(self) -> Slot {
        const _: () = assert!(Calculus::ALL.len() <= 4 && RuleSet::ALL.bits() < 1 << 28);
        let own = self.calculus as u32 * 2 + u32::from(self.rules.has_linear_forall());
        if self.without.is_empty() { Slot::Own(own) } else { Slot::Shared(self.without.bits() << 3 | own) }
    }
}
