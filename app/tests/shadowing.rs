//! A second `assume` of a name does not capture what was written above it.

use super::documents::assert_verifies;
use super::*;
use crate::explore::verify::verify;
use crate::store::saved;
use crate::syntax::{Choice, Reader};

const SHADOWED: &str = "assume x : U; def d = x; def k = λy:W. d; assume x : V;";

#[test]
fn a_definition_keeps_its_variable() {
    for (text, printed, expected) in [
        ("d", "x'", "U"),
        ("x + d", "x + x'", "V + U"),
        ("λx':A. k", "λx':A. λy:W. x''", "A → W → U"),
        ("assume x' : A; d + x'", "x'' + x'", "U + A"),
        ("def e = x; assume x : W; def h = x; assume x : A; d + e + h + x", "x' + x'' + x'3 + x", "U + V + W + A"),
        ("def x = λz:A. z; assume x : U; d + x", "x' + x", "2.U"),
    ] {
        let text = format!("{SHADOWED} {text}");
        let expected = Some(ty(PAPER, expected));
        assert_eq!(type_of(PAPER, &text), expected, "{text}");
        let mut reader = reader(PAPER);
        let entry = reader.read(&text).entries.pop().unwrap();
        assert_eq!(show(&entry.term), printed);
        assert!(reader.term(&show(&entry.term)).unwrap() == entry.term);
        assert_verifies(PAPER, &entry);
    }
    assert_eq!(type_of(PAPER, &format!("{SHADOWED} x'")), None);
    assert_eq!(normal_text(LIN, &format!("{SHADOWED} d + x + d")), "2.x' + x");
}

#[test]
fn the_same_type_or_a_first_type_makes_no_new_variable() {
    assert_eq!(normal_text(PAPER, "assume x : U; def d = x; assume x : U; d + x"), "2.x");
    assert_eq!(type_of(PAPER, "def d = x; assume x : U; d"), Some(ty(PAPER, "U")));
    assert_eq!(entry(PAPER, "assume x : U; assume x : V; x").scope.context.variables().len(), 1);
}

#[test]
fn a_trace_keeps_its_variable_across_an_assumption() {
    let right = |last: &str| {
        let trace = format!("assume x : U;\n1.x : U\nassume x : V;\n→ {last}");
        verify(&trace, &Reader::new(PAPER, Choice::default(), MAX_SIZE), None).unwrap().mistakes.is_empty()
    };
    assert_eq!(["x : V", "x' : U"].map(right), [false, true]);
}

#[test]
#[ignore = "slow without optimisation; .ci/run has it"]
fn slow_many_shadowed_variables_stay_apart() {
    let text: String = (0..20_000).map(|n| format!("assume x : T{n}; def d{n} = f x;")).collect();
    let text = format!("assume f : T7 → R; {text} d7");
    assert_eq!(type_of(PAPER, &text), Some(ty(PAPER, "R")));
}

#[test]
fn what_the_first_release_saved_opens_whole() {
    // The steps of the second add up the two variables, so they need the reading that they were made under.
    for (text, steps, last, expected, warnings) in [
        (include_str!("../../tests/saved/shadowed.lcx"), 3, "x' + 1.x", "U + V", 0),
        (include_str!("../../tests/saved/shadowed-merged.lcx"), 2, "2.x", "2.V", 1),
    ] {
        let first = saved::open(text, MAX_SIZE).unwrap();
        for workspace in [saved::open(&saved::save(&first, false), MAX_SIZE).unwrap(), first] {
            let exploration = workspace.exploration();
            let point = &exploration.history[exploration.position];
            assert_eq!((point.depth, &*point.note, &*show(&exploration.term())), (steps, "kept", last));
            assert_eq!((&point.ty, workspace.warnings.len()), (&Some(ty(PAPER, expected)), warnings));
        }
    }
}
