//! Which rules are worth trying at a node, from its head and those of its children.

use super::pattern::Pattern;
use super::rule::RuleSet;
use super::table::TABLE;
use crate::calculus::{Kind, Term};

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

const fn takes(pattern: &Pattern, head: usize) -> bool {
    match pattern {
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
static INDEX: [[RuleSet; 3]; HEADS] = {
    let (mut index, mut cell) = ([[RuleSet::NONE; 3]; HEADS], 0);
    while cell < TABLE.len() * HEADS * 3 {
        let (row, head, place) = (&TABLE[cell / (HEADS * 3)], cell / 3 % HEADS, cell % 3);
        let fits = match (place, row.left.children()) {
            (0, _) => takes(&row.left, head),
            (1, [child, ..]) | (2, [_, child]) => takes(child, head),
            _ => true,
        };
        if fits {
            index[head][place] = index[head][place].or(RuleSet::of(&[row.rule]));
        }
        cell += 1;
    }
    index
};

pub fn candidates(node: &Term) -> RuleSet {
    let rules = INDEX[head(node)][0];
    match node.children() {
        // Summands are matched in any order.
        _ if node.is_sum() => rules,
        [only] => rules.and(INDEX[head(only)][1]),
        [first, second] => rules.and(INDEX[head(first)][1]).and(INDEX[head(second)][2]),
        _ => rules,
    }
}
