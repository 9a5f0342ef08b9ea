//! What follows from a rule's line in the table, and sets of rules.

use std::sync::LazyLock;

use super::pattern::{Coefficient, Greek, Letter, Pattern};
use super::table::{Rule, TABLE};

/// How a left side meets a sum, and so which summands an instance must choose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// It has no sum.
    Plain,
    /// This child is `u + v`, for any split of a sum in two.
    Splits(usize),
    /// `u + 0`, where u is all the other summands.
    Drops,
    /// Two parts of a sum with the same u, of which this many are scaled. The other summands stay.
    Factorises(usize),
}

/// A left side that the matcher could not enumerate is an error at compile time.
const fn form(left: &Pattern) -> Form {
    use Greek::{Alpha, Beta};
    use Letter::{U, V};
    use Pattern::{Any, Scale, Sum, Zero};
    match (left, left.children()) {
        (Sum([Any(U), Any(U)]), _) => Form::Factorises(0),
        (Sum([Scale(Coefficient::Any(Alpha), Any(U)), Any(U)]), _) => Form::Factorises(1),
        (Sum([Scale(Coefficient::Any(Alpha), Any(U)), Scale(Coefficient::Any(Beta), Any(U))]), _) => {
            Form::Factorises(2)
        }
        (Sum([Any(U), Zero]), _) => Form::Drops,
        (Sum(_), _) => panic!("a sum on the left is `u + 0`, `u + u`, `α.u + u` or `α.u + β.u`"),
        (_, [Sum([Any(U), Any(V)])]) => Form::Splits(0),
        (_, [Sum([Any(U), Any(V)]), other]) if is_flat(other) => Form::Splits(0),
        (_, [other, Sum([Any(U), Any(V)])]) if is_flat(other) => Form::Splits(1),
        (_, [only]) if is_flat(only) => Form::Plain,
        (_, [first, second]) if is_flat(first) && is_flat(second) => Form::Plain,
        _ => panic!("under the head of a left side stand letters, or heads over letters, and at most one `u + v`"),
    }
}

/// Whether a term's head alone decides if it fits.
const fn is_flat(pattern: &Pattern) -> bool {
    use Pattern::{Any, App, Lam, Scale, TyApp, TyLam, Zero};
    matches!(
        pattern,
        Any(_) | Zero | Lam | TyLam | Scale(Coefficient::Any(_), Any(_)) | App([Any(_), Any(_)]) | TyApp(Any(_))
    )
}

static FORMS: [Form; TABLE.len()] = {
    let (mut forms, mut index) = ([Form::Plain; TABLE.len()], 0);
    while index < TABLE.len() {
        forms[index] = form(&TABLE[index].left);
        index += 1;
    }
    forms
};

impl Rule {
    pub fn all() -> impl Iterator<Item = Rule> {
        RuleSet::ALL
    }

    pub fn from_id(id: &str) -> Option<Rule> {
        Rule::all().find(|rule| rule.id().eq_ignore_ascii_case(id))
    }

    pub fn id(self) -> &'static str {
        TABLE[self as usize].id
    }

    pub fn left(self) -> &'static Pattern {
        &TABLE[self as usize].left
    }

    pub fn right(self) -> &'static Pattern {
        &TABLE[self as usize].right
    }

    pub fn schema(self) -> &'static str {
        static SCHEMAS: LazyLock<Vec<String>> =
            LazyLock::new(|| Rule::all().map(|rule| format!("{} → {}", rule.left(), rule.right())).collect());
        &SCHEMAS[self as usize]
    }

    pub fn form(self) -> Form {
        FORMS[self as usize]
    }

    /// For a rule that splits a sum in two, which child of the redex that sum is.
    pub fn split_child(self) -> Option<usize> {
        if let Form::Splits(child) = self.form() { Some(child) } else { None }
    }

    pub fn factorises(self) -> bool {
        matches!(self.form(), Form::Factorises(_))
    }

    pub fn substitutes(self) -> bool {
        matches!(self.right(), Pattern::Substituted | Pattern::Instantiated)
    }
}

/// As an iterator it gives its rules in the order of the table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct RuleSet(u32);

impl RuleSet {
    pub const NONE: RuleSet = RuleSet(0);
    pub const ALL: RuleSet = RuleSet((1 << TABLE.len()) - 1);

    pub const fn of(rules: &[Rule]) -> RuleSet {
        match rules {
            [] => RuleSet::NONE,
            [first, rest @ ..] => RuleSet(1 << *first as u32).or(RuleSet::of(rest)),
        }
    }

    pub const fn group(letter: u8) -> RuleSet {
        let (mut group, mut index) = (0, 0);
        while index < TABLE.len() {
            group |= ((TABLE[index].id.as_bytes()[0] == letter) as u32) << index;
            index += 1;
        }
        RuleSet(group)
    }

    /// One rule, as `F2`, or a group, as `F`. Empty for any other name.
    pub fn named(name: &str) -> RuleSet {
        match name.as_bytes() {
            [letter] => RuleSet::group(*letter),
            _ => RuleSet::of(Rule::from_id(name).as_slice()),
        }
    }

    pub const fn or(self, other: RuleSet) -> RuleSet {
        RuleSet(self.0 | other.0)
    }

    pub const fn and(self, other: RuleSet) -> RuleSet {
        RuleSet(self.0 & other.0)
    }

    pub const fn minus(self, other: RuleSet) -> RuleSet {
        RuleSet(self.0 & !other.0)
    }

    pub const fn has(self, rule: Rule) -> bool {
        self.0 >> rule as u32 & 1 == 1
    }

    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub const fn bits(self) -> u32 {
        self.0
    }
}

impl Iterator for RuleSet {
    type Item = Rule;

    fn next(&mut self) -> Option<Rule> {
        let row = TABLE.get(self.0.trailing_zeros() as usize)?;
        self.0 &= self.0 - 1;
        Some(row.rule)
    }
}

impl FromIterator<Rule> for RuleSet {
    fn from_iter<I: IntoIterator<Item = Rule>>(rules: I) -> RuleSet {
        rules.into_iter().fold(RuleSet::NONE, |set, rule| set.or(RuleSet::of(&[rule])))
    }
}

impl RuleSet {
    /// Reads groups and rules such as `E,F,A,B2`, or `none`.
    pub fn parse(text: &str) -> Result<RuleSet, String> {
        let mut names = text
            .split(|c: char| c == ',' || c.is_whitespace())
            .filter(|name| !name.is_empty() && !name.eq_ignore_ascii_case("none"));
        names.try_fold(RuleSet::NONE, |set, name| match RuleSet::named(&name.to_uppercase()) {
            RuleSet::NONE => {
                Err(format!("`{name}` is not a rule or a group; write a list such as E,F,A,T,B2, or none"))
            }
            named => Ok(set.or(named)),
        })
    }

    /// The shortest text that `parse` reads as this set.
    pub fn label(self) -> String {
        let (mut rest, mut names): (RuleSet, Vec<&str>) = (self, Vec::new());
        while let Some(rule) = rest.next() {
            let group = RuleSet::named(&rule.id()[..1]);
            let whole = group.minus(rest).eq(RuleSet::of(&[rule]));
            names.push(if whole { &rule.id()[..1] } else { rule.id() });
            rest = if whole { rest.minus(group) } else { rest };
        }
        if names.is_empty() { "none".into() } else { names.join(",") }
    }
}
