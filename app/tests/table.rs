//! The table of rules, and what is drawn from it.

use super::*;
use crate::calculus::places::Binding;
use crate::calculus::{Redex, Rule, RuleSet};
use crate::search::graph::Graph;

/// A side of a schema, as a term.
fn instance(side: &str) -> Term {
    let side = side.replace("t[b/x]", "b").replace("t[U/X]", "t").replace("U. t", "U. x");
    term(REPAIRED, &side.replace('α', "5").replace('β', "7").replace("5.0", "5.(0)"))
}

#[test]
fn the_manual_has_each_schema() {
    let manual = [include_str!("../../docs/calculi.md"), include_str!("../../docs/theorems.md")].concat();
    Rule::all().for_each(|rule| assert!(manual.contains(rule.schema()), "{}", rule.schema()));
}

#[test]
fn each_schema_read_as_terms_is_a_step_by_its_rule() {
    for rule in Rule::all() {
        let (left, right) = rule.schema().split_once(" → ").unwrap();
        assert!(reducts(REPAIRED, &instance(left), Extent::Short).contains(&(rule.id(), instance(right))), "{rule:?}");
    }
}

#[test]
fn the_letters_of_a_schema_are_found_in_the_term() {
    let letters = |text: &str, redex: Redex| {
        let term = term(PAPER, text);
        assert!(redex.holds(&term, PAPER), "{text}");
        let each = redex.bindings(&term).into_iter().map(|binding| match binding {
            Binding::Term(letter, at) => format!("{letter}={}", show(term.at(at))),
            Binding::Scalar(letter, at) => format!("{letter}:{}", show(term.at(at))),
        });
        each.collect::<Vec<String>>().join(" ")
    };
    let on = |rule: Rule, part: &[u32], other: &[u32]| Redex::on(rule, 0, part.into(), other.into());
    assert_eq!(letters("x + 0 + y", on(Rule::E1, &[1], &[])), "u=x u=y");
    assert_eq!(letters("2.(3.x)", on(Rule::E5, &[], &[])), "α:2.(3.x) β:3.x u=x");
    assert_eq!(letters("y + z + 2.(x + y) + x", on(Rule::F2, &[2], &[0, 3])), "α:2.(x + y) u=x + y u=y u=x");
    assert_eq!(letters("f (x + y + z)", on(Rule::A2, &[1], &[])), "w=f u=x v=y u=z");
    assert_eq!(letters("(λx. f) y", on(Rule::B1, &[], &[])), "t=f b=y");
}

#[test]
fn a_wrong_choice_of_summands_is_no_redex() {
    let sum = term(PAPER, "x + x + 0 + 2.y");
    for (rule, part, other) in [
        (Rule::F3, &[0][..], &[0][..]),
        (Rule::F3, &[0], &[9]),
        (Rule::F3, &[0], &[]),
        (Rule::F2, &[3], &[0]),
        (Rule::F1, &[3], &[0]),
        (Rule::E1, &[0], &[]),
        (Rule::E1, &[2], &[0]),
    ] {
        assert!(!Redex::on(rule, 0, part.into(), other.into()).holds(&sum, PAPER), "{rule:?} {part:?} {other:?}");
    }
    for part in [&[][..], &[0, 1, 2], &[1, 1], &[3]] {
        assert!(!Redex::on(Rule::A2, 0, part.into(), Vec::new()).holds(&term(PAPER, "f (x + y + z)"), PAPER));
    }
}

#[test]
fn a_rule_is_switched_off_by_name() {
    let without = |name: &str| System { without: RuleSet::named(name), ..PAPER };
    // One term for all, so that what it remembers of one system must not answer for another.
    let sum = term(PAPER, "1.x + 2.x");
    for (name, expected) in [("F2", &["3.x", "x + 2.x"][..]), ("", &["3.x"]), ("F", &["x + 2.x"]), ("E3", &["3.x"])] {
        let graph = Graph::explore(&sum, without(name), 100, &Budget::default());
        let mut found: Vec<String> = graph.analyse().normal_forms.iter().map(|&node| show(graph.term(node))).collect();
        found.sort();
        assert_eq!(found, expected, "{name}");
    }
    assert_eq!(normal_text(without("E3"), "(λy. y) (1.x)"), "1.x");
}

#[test]
fn switching_a_rule_off_removes_its_steps_and_no_others() {
    for ((system, term), rule) in generated(200, false).zip(Rule::all().collect::<Vec<Rule>>().into_iter().cycle()) {
        let fewer = System { without: RuleSet::named(rule.id()), ..system };
        let expected: Vec<Redex> = system.redexes(&term, Extent::Short).filter(|redex| redex.rule != rule).collect();
        assert_eq!(fewer.redexes(&term, Extent::Short).collect::<Vec<Redex>>(), expected, "{}", show(&term));
        assert_eq!(fewer.is_normal(&term), expected.is_empty());
    }
}
