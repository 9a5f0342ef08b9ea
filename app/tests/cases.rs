//! The expected answers in tests/cases, which come from a separate model of the rules.

use std::collections::HashSet;

use serde_json::Value;

use super::*;
use crate::calculus::order::Order;
use crate::explore::abstraction::{left_square, sigma};
use crate::search::Strategy;
use crate::search::graph::Graph;
use crate::search::normalize::by_steps;

fn cases(kind: &str, count: usize) -> Vec<(System, Value)> {
    let read = |system: System| {
        let path = format!("{}/tests/cases/{kind}-{}.jsonl", env!("CARGO_MANIFEST_DIR"), system.rules.id());
        let text = std::fs::read_to_string(path).unwrap();
        text.lines().map(|line| (system, serde_json::from_str(line).unwrap())).collect::<Vec<_>>()
    };
    let cases = Rules::ALL.map(System::ca).map(read).concat();
    assert_eq!(cases.len(), count);
    cases
}

/// The cases that have a field, each with its term.
fn with(field: &str, count: usize) -> Vec<(System, Term, Value)> {
    let found = cases("terms", 860).into_iter().filter(|(_, case)| case.get(field).is_some());
    let found: Vec<_> =
        found.map(|(system, case)| (system, read(system, &case["term"]), case[field].clone())).collect();
    assert_eq!(found.len(), count);
    found
}

fn read(system: System, text: &Value) -> Term {
    term(system, text.as_str().unwrap())
}

#[test]
fn types() {
    for (system, term, expected) in with("type", 860) {
        assert_eq!(
            typer(system).type_of(&term).ok(),
            expected.as_str().map(|text| ty(system, text)),
            "{}",
            show(&term)
        );
    }
}

#[test]
fn full_relation_and_short_list() {
    for (system, term, expected) in with("reducts", 500) {
        let expected: HashSet<_> =
            expected.as_array().unwrap().iter().map(|r| (r[0].as_str().unwrap(), read(system, &r[1]))).collect();
        assert!(HashSet::from_iter(reducts(system, &term, Extent::Full)) == expected, "{}", show(&term));
        let short = reducts(system, &term, Extent::Short);
        assert!(short.iter().all(|reduct| expected.contains(reduct)) && short.is_empty() == expected.is_empty());
    }
}

#[test]
fn normal_forms() {
    for (system, term, expected) in with("normal_form", 752) {
        let expected = Some(read(system, &expected));
        assert!(normal(system, &term) == expected, "{}", show(&term));
        assert!(by_steps(&term, system, Strategy::Outermost, &Budget::default()).ok() == expected, "{}", show(&term));
    }
}

#[test]
fn graphs() {
    for (system, term, expected) in with("graph", 268) {
        let graph = Graph::explore(&term, system, 100_000, &Budget::default());
        assert!(graph.is_complete());
        assert_eq!(
            serde_json::json!({ "terms": graph.len(), "edges": graph.edge_count() }),
            expected,
            "{}",
            show(&term)
        );
    }
}

#[test]
fn sigmas_and_left_squares() {
    for (system, term, expected) in with("sigma", 435) {
        assert!(sigma(&term, MAX_SIZE) == Ok(read(system, &expected)), "{}", show(&term));
    }
    for (system, term, expected) in with("left_square", 435) {
        let square = left_square(&term, system, &Budget::default()).unwrap();
        assert_eq!(square.witness.is_ok(), expected, "{}", show(&term));
    }
}

#[test]
fn order() {
    for (system, case) in cases("order", 380) {
        let [left, right] = ["left", "right"].map(|side| ty(system, case[side].as_str().unwrap()));
        assert_eq!(Order::new(system.rules).holds(&left, &right), case["holds"], "{case}");
    }
}
