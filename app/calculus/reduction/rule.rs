//! The reduction rules, as data.

#[rustfmt::skip]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Rule { E1, E2, E3, E4, E5, E6, F1, F2, F3, A1, A2, A3, A4, A5, A6, B1, B2, T1, T2, T3 }

const TABLE: [(Rule, &str, &str); 20] = [
    (Rule::E1, "E1", "u + 0 → u"),
    (Rule::E2, "E2", "0.u → 0"),
    (Rule::E3, "E3", "1.u → u"),
    (Rule::E4, "E4", "α.0 → 0"),
    (Rule::E5, "E5", "α.(β.u) → (α×β).u"),
    (Rule::E6, "E6", "α.(u + v) → α.u + α.v"),
    (Rule::F1, "F1", "α.u + β.u → (α+β).u"),
    (Rule::F2, "F2", "α.u + u → (α+1).u"),
    (Rule::F3, "F3", "u + u → 2.u"),
    (Rule::A1, "A1", "(u + v) w → u w + v w"),
    (Rule::A2, "A2", "w (u + v) → w u + w v"),
    (Rule::A3, "A3", "(α.u) v → α.(u v)"),
    (Rule::A4, "A4", "v (α.u) → α.(v u)"),
    (Rule::A5, "A5", "0 u → 0"),
    (Rule::A6, "A6", "u 0 → 0"),
    (Rule::B1, "B1", "(λx:U. t) b → t[b/x]"),
    (Rule::B2, "B2", "(ΛX. t)@U → t[U/X]"),
    (Rule::T1, "T1", "(u + v)@U → u@U + v@U"),
    (Rule::T2, "T2", "(α.u)@U → α.(u@U)"),
    (Rule::T3, "T3", "0@U → 0"),
];

impl Rule {
    pub fn all() -> impl Iterator<Item = Rule> {
        TABLE.iter().map(|row| row.0)
    }

    pub fn from_id(id: &str) -> Option<Rule> {
        TABLE.iter().find(|row| row.1.eq_ignore_ascii_case(id)).map(|row| row.0)
    }

    pub fn id(self) -> &'static str {
        TABLE[self as usize].1
    }

    pub fn schema(self) -> &'static str {
        TABLE[self as usize].2
    }

    /// For a rule that splits a sum in two, which child of the redex that sum is.
    pub fn split_child(self) -> Option<usize> {
        match self {
            Rule::E6 | Rule::A1 | Rule::T1 => Some(0),
            Rule::A2 => Some(1),
            _ => None,
        }
    }

    pub fn factorises(self) -> bool {
        matches!(self, Rule::F1 | Rule::F2 | Rule::F3)
    }
}
