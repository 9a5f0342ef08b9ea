//! Which left sides fit a node. They are shallow, so its head and those of its children decide.

use super::pattern::{Coefficient, Letter, Pattern};
use super::rule::RuleSet;
use super::table::TABLE;
use crate::calculus::{Kind, System, Term};

const HEADS: usize = 8;

fn head(term: &Term) -> usize {
    match term.kind() {
        Kind::Bound(_) | Kind::Free(_) | Kind::Constant(_) => 0,
        Kind::Zero => 1,
        Kind::Lam(..) => 2,
        Kind::TyLam(..) => 3,
        Kind::App(_) => 4,
        Kind::TyApp(..) => 5,
        Kind::Scale(..) => 6,
        Kind::Sum(_) => 7,
    }
}

const fn takes(pattern: &Pattern, head: usize, by_name: bool) -> bool {
    match pattern {
        Pattern::Any(Letter::B) => by_name || matches!(head, 0 | 2 | 3),
        Pattern::Any(_) | Pattern::Substituted | Pattern::Instantiated => true,
        Pattern::Zero => head == 1,
        Pattern::Lam => head == 2,
        Pattern::TyLam => head == 3,
        Pattern::App(_) => head == 4,
        Pattern::TyApp(_) => head == 5,
        Pattern::Scale(..) => head == 6,
        Pattern::Sum(_) => head == 7,
    }
}

/// By head: the rules that take it at the root, as the first child, and as the second.
const fn index(by_name: bool) -> [[RuleSet; 3]; HEADS] {
    let (mut index, mut cell) = ([[RuleSet::NONE; 3]; HEADS], 0);
    while cell < TABLE.len() * HEADS * 3 {
        let (row, head, place) = (&TABLE[cell / (HEADS * 3)], cell / 3 % HEADS, cell % 3);
        let fits = match (place, row.left.children()) {
            (0, _) => takes(&row.left, head, by_name),
            (1, [child, ..]) | (2, [_, child]) => takes(child, head, by_name),
            _ => true,
        };
        if fits {
            index[head][place] = index[head][place].or(RuleSet::of(&[row.rule]));
        }
        cell += 1;
    }
    index
}

/// The rules of `system` whose left side fits `node`. For a sum, it is the rules whose left side is one.
#[inline]
pub fn fitting(node: &Term, system: System) -> RuleSet {
    static INDEX: [[[RuleSet; 3]; HEADS]; 2] = [index(false), index(true)];
    let index = &INDEX[usize::from(system.calculus.is_by_name())];
    let rules = index[head(node)][0];
    let rules = match node.kind() {
        Kind::App([function, argument]) => rules.and(index[head(function)][1]).and(index[head(argument)][2]),
        Kind::TyApp(body, _) | Kind::Lam(.., body) | Kind::TyLam(_, body) => rules.and(index[head(body)][1]),
        Kind::Scale(scalar, body) => {
            let differs =
                |left: &Pattern| matches!(left, Pattern::Scale(Coefficient::Number(n), _) if !scalar.is_whole(*n));
            rules.and(index[head(body)][1]).filter(|rule| !differs(rule.left())).collect()
        }
        _ => rules,
    };
    if rules.is_empty() { rules } else { rules.and(system.reductions()) }
}
