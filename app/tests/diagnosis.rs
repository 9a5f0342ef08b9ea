//! Each kind of wrong step or type gets its cause, and no right one gets any.

use super::{GAMMA, LIN, PAPER, REPAIRED, entry, generated, reducts, term, ty};
use crate::calculus::{Extent, Rule, RuleSet, System};
use crate::explain::Explainer;
use crate::explore::diagnosis::types::{TypeAttempt, TypeCause};
use crate::explore::diagnosis::{Attempt, Cause};

fn told(system: System, before: &str, at: Option<u32>, rules: RuleSet, after: &str) -> String {
    let (before, after) = (entry(system, before), term(system, after));
    let attempt = Attempt { before: &before.term, after: &after, at, rules, system };
    let explainer = Explainer { scope: &before.scope, rules: system.rules, fold: true };
    attempt.step().map_or_else(|| explainer.wrong_step(attempt, &attempt.cause()).text, |redex| redex.rule.id().into())
}

#[track_caller]
fn check(system: System, rows: &[(&str, &str, &str)]) {
    for (before, after, expected) in rows {
        let said = told(system, before, None, RuleSet::ALL, after);
        assert!(said.contains(expected), "{before} to {after}: {said}");
    }
}

#[test]
fn a_captured_variable() {
    check(
        PAPER,
        &[
            ("(λx. λy. x y) y", "λz. y z", "B1"),
            ("(λx. λy. x y) y", "λy. y y", "argument's y is captured"),
            ("(λx. λy. x y) y", "λz. z z", "argument's y is captured"),
            ("λy. (λx. λy. x) y", "λy. λy. y", "argument's y is captured"),
            ("(λx. λy. λz. x y z) (λw. y z)", "λu. λz. (λw. y z) u z", "argument's z is captured"),
            ("(λx. λy. λz. x y z) (λw. y z)", "λy. λz. (λw. y z) y z", "argument's y is captured"),
            ("(ΛX. ΛY. λx:X. x)@Y", "ΛY. λx:Y. x", "argument's Y is captured"),
            ("(ΛX. λf:∀Y. Y → X. f)@Y", "λf:∀Y. Y → Y. f", "argument's Y is captured"),
            ("(λx. x (λx. x)) a", "a (λx. a)", "has its own x"),
            ("(λx. x x) a", "a x", "x is still there"),
        ],
    );
}

#[test]
fn an_argument_that_is_no_basis_term() {
    check(
        PAPER,
        &[
            ("(λx. x x) (y + z)", "(y + z) (y + z)", "substituted y + z, which is not a basis"),
            ("(λx. x) (2.y)", "2.y", "substituted 2.y"),
            ("g ((λx. x x) (f y))", "g (f y (f y))", "substituted f y"),
            ("(λx. y) 0", "y", "substituted 0"),
            ("(λx. x x) (f y)", "y", "f y is not a basis term"),
        ],
    );
    let twice = "(λx. x) ((λy. y) a)";
    assert_eq!(told(PAPER, twice, None, RuleSet::ALL, "(λy. y) a"), "B1");
    assert!(told(PAPER, twice, Some(0), RuleSet::ALL, "(λy. y) a").contains("not a basis term"));
}

#[test]
fn several_steps_at_once() {
    check(
        PAPER,
        &[
            ("(λx. x + x) a", "2.a", "two steps at once: B1, then F3"),
            ("(0.5).a + (0.5).a", "a", "two steps at once: F1, then E3"),
            ("(λx. x x) (y + z)", "y y + z z", "3 steps at once: A2, B1, B1"),
            ("(λx. x x) (a + b + c + d + e + f)", "a a + b b + c c + d d + e e + f f", "many steps at once"),
        ],
    );
}

#[test]
fn another_rule_or_redex() {
    let by = |at, rules: &[Rule], after| told(PAPER, "1.a + 2.a + 1.b", at, RuleSet::of(rules), after);
    assert!(by(Some(0), &[Rule::F1, Rule::E3], "a + 2.a + 1.b").contains("another rule: E3 on 1.a"));
    assert!(by(Some(1), &[Rule::E3], "1.a + 2.a + b").contains("another redex: E3 on 1.b"));
    assert!(by(None, &[Rule::E3], "3.a + 1.b").contains("another rule, F1, on 1.a + 2.a"));
    assert_eq!(told(PAPER, "1.(1.a)", Some(1), RuleSet::ALL, "1.a"), "E3");
    check(
        PAPER,
        &[
            ("0.a", "a", "another rule: E3"),
            ("f 0", "f", "another rule: E1"),
            ("2.a + 3.b", "5.b", "another rule: F1"),
            ("2.a + 2.b", "2.(a + b)", "backwards: E6"),
            ("(f + g)@U", "f@U + g@U", "T1, a rule that λCA, paper rules lacks"),
        ],
    );
    check(LIN, &[("x + x", "2.x", "F3, but its side condition fails: u is not closed")]);
}

#[test]
fn a_slip_in_a_scalar() {
    check(
        PAPER,
        &[
            ("(0.9).t + (1.1).t", "(2.1).t", "2.1 is wrong. F1 adds"),
            ("f (2.(3.a)) + 5.b", "5.b + f (5.a)", "5 is wrong. E5 multiplies"),
            ("2.(a + b)", "2.a + b", "one is missing. E6"),
            ("α.t + t", "α.t", "α is wrong. F2"),
            ("(0.9).t + (1.1).t", "1.t", "You took a floor"),
            ("(0.9).t + (1.7).t", "2.t", "You took a floor"),
        ],
    );
}

#[test]
fn other_slips() {
    check(
        PAPER,
        &[
            ("(λx. x) a + b", "b + (λy. y) a", "the same term"),
            ("(λx:U. λy:U. x) a", "λy. a", "lost its type"),
            ("(ΛX. λx:X. x)@U", "λx:X. x", "B2 puts its argument"),
            ("(λx. f x) a", "f aa", "aa is not a free variable"),
            ("(λx. f x (g x)) a", "f a (f a)", "Look again at f."),
            ("(λx. x + f x + g) a", "a + g", "a summand is missing"),
            ("f a", "a", "No rule applies anywhere"),
        ],
    );
}

#[test]
fn a_redex_whose_result_is_too_large_to_try_is_still_a_redex() {
    let before = format!("(λx. f{}) (λy. g{})", " x".repeat(150), " y".repeat(150));
    assert_eq!(told(PAPER, &before, Some(0), RuleSet::ALL, "f"), "No single step gives that.");
}

#[test]
fn a_wrong_type() {
    let cause = |system: System, text: &str, stated: Option<&str>| {
        let (entry, earlier) = (entry(system, &format!("{GAMMA} {text}")), ty(system, "U"));
        let (stated, context) = (stated.map(|text| ty(system, text)), &entry.scope.context);
        TypeAttempt {
            term: &entry.term,
            stated: stated.as_ref(),
            earlier: Some(&earlier),
            context,
            rules: system.rules,
        }
        .cause()
    };
    assert_eq!(cause(PAPER, "(2.6).a", Some("U + U")), None);
    assert_eq!(cause(PAPER, "f c", None), None);
    for (text, stated, expected) in [
        ("(2.6).a", Some("U"), TypeCause::Stale),
        ("(2.6).a", Some("3.U"), TypeCause::RoundedUp),
        ("(2.6).a + (0.2).c", Some("3.U"), TypeCause::RoundedUp),
        ("λx:U. (2.6).x", Some("U → 4.U"), TypeCause::Weight),
        ("2.a + c", Some("V"), TypeCause::Below),
        ("2.a", Some("V"), TypeCause::Other),
        ("2.a", None, TypeCause::HasType),
        ("f c", Some("U"), TypeCause::NoType),
    ] {
        assert_eq!(cause(PAPER, text, stated), Some(expected), "{text}");
    }
    assert_eq!(cause(REPAIRED, "(0.5).c", Some("V")), Some(TypeCause::RoundedUp));
}

#[test]
fn every_step_is_right_at_its_place_and_two_are_never_left_unexplained() {
    let mut doubled = 0;
    for (system, before) in generated(60, false) {
        for redex in system.redexes(&before, Extent::Full).take(6) {
            let after = redex.apply(&before, system, 10_000).unwrap();
            let attempt = Attempt { before: &before, after: &after, at: Some(redex.at), rules: RuleSet::ALL, system };
            assert_eq!(attempt.step().map(|found| found.at), Some(redex.at));
            for (_, further) in reducts(system, &after, Extent::Short).into_iter().take(2) {
                let attempt = Attempt { after: &further, at: None, ..attempt };
                if attempt.step().is_none() {
                    let cause = attempt.cause();
                    doubled += usize::from(matches!(cause, Cause::Steps(_)));
                    assert!(cause.is_exact(), "{} to {}: {cause:?}", super::show(&before), super::show(&further));
                }
            }
        }
    }
    assert!(doubled > 50, "{doubled}");
}
