//! How answers are read and judged, and which comment is a task's text.

use super::{ALG, PAPER, entry, generated, reader};
use crate::calculus::{Extent, System};
use crate::explain::Explainer;
use crate::explore::practice::answer::{Exercise, Verdict};
use crate::syntax::caption::captions;
use crate::syntax::{Printer, Scope};

fn judged(system: System, task: &str, pick: Option<u32>, text: &str) -> String {
    let entry = entry(system, task);
    let explainer = Explainer { scope: &entry.scope, rules: system.rules, fold: true };
    let exercise = Exercise { term: entry.term.clone(), scope: entry.scope.clone(), system, pick };
    match exercise.judge(&exercise.split(text).0).unwrap() {
        Verdict::Right(redex, alone) => {
            format!("{} at {}{}", redex.rule.id(), redex.at, if alone { " alone" } else { "" })
        }
        Verdict::Wrong(slip) => explainer.wrong_step(slip.attempt(), &slip.cause).text,
    }
}

#[test]
fn an_answer_is_for_the_whole_term_or_the_redex_alone() {
    for (task, pick, text, expected) in [
        ("g (1.a + b)", Some(3), "a", "E3 at 3 alone"),
        ("g (1.a + b)", Some(3), "→ g (b + a)", "E3 at 3"),
        ("g (b + (λx. x) a)", None, "a", "B1 at 4 alone"),
        ("2.a + b + 3.a", Some(0), "5.a", "F1 at 0 alone"),
        ("g (2.a + b + 3.a)", Some(2), "b + 5.a", "F1 at 2 alone"),
        ("(a + b + c + d) w", Some(0), "(a + c) w + (b + d) w", "A1 at 0"),
        ("def y = λz. z; ΛX. λy:X. (λx:X. λw:X. x) y", Some(2), r"\v:X. y", "B1 at 2 alone"),
        ("def id = λz. z; (λx. x) (λy. y)", None, "id", "B1 at 0"),
        ("(λx:U. λy:U. x) a", None, r"\y:U. a : U -> U", "B1 at 0"),
        ("f ((λx. x) a)", Some(0), "f a", "B1 at 2"),
        ("(λx. x) ((λy. y) a)", Some(3), "a", "B1 at 3 alone"),
    ] {
        assert_eq!(judged(PAPER, task, pick, text), expected, "{task}");
    }
    assert_eq!(judged(ALG, "f ((λx. x + x) (a + b))", Some(2), "a + b + a + b"), "B1 at 3 alone");
    assert_eq!(judged(ALG, "2.((λx. x) a)", None, "a + (λx. x) a"), "B1 at 1");
}

#[test]
fn a_wrong_answer_for_the_redex_alone_gets_its_cause() {
    for (task, pick, text, expected) in [
        ("λy. f ((λx. λy. x) y)", Some(3), "λy. y", "y is captured"),
        ("f ((λx. λy. x) y)", None, "λy. y", "y is captured"),
        ("g g ((λx. x x) (f a))", Some(4), "f a (f a)", "not a basis term"),
        ("g ((λx. x + x) a)", Some(2), "2.a", "two steps at once"),
        ("(λx. x) ((λy. y) a)", None, "a", "two steps at once"),
        ("g (2.a + b + 3.a)", Some(2), "6.a", "6 is wrong"),
        ("(λx. x) a + (λx. x) b", Some(1), "b", "another redex"),
        ("f a + 1.b", Some(1), "a", "f a is not a redex"),
    ] {
        let said = judged(PAPER, task, pick, text);
        assert!(said.contains(expected), "{task}: {said}");
    }
}

#[test]
fn the_result_as_it_is_printed_under_its_binders_is_right() {
    let mut open = 0;
    for (system, term) in generated(40, false) {
        for redex in system.redexes(&term, Extent::Short).take(4) {
            let result = redex.contract(term.at(redex.at), 10_000).unwrap();
            let text = Printer::plain().under(&term, redex.at).term(&result).text;
            let exercise = Exercise { term: term.clone(), scope: Scope::default(), system, pick: Some(redex.at) };
            assert!(matches!(exercise.judge(&text), Ok(Verdict::Right(..))), "{text} in {}", super::show(&term));
            open += usize::from(!result.is_self_contained());
        }
    }
    assert!(open > 5, "{open}");
}

#[test]
fn the_comment_before_a_term_is_its_text() {
    let sheet = "-- Sheet 1\n\n-- One,\n-- wrapped.\na; -- not for b\nb;\n\n-- Helpers\ndef d = a;\n\nc;\n\
        // Four\nassume e : U;\nn = e;\nlet m = e in m;\n/* Five\n * (a) first\n *\n * more */\n\n# Also\n$x$;\n\
        f -- inside\n  -- inside\n  g;\nh";
    let mut reader = reader(PAPER);
    assert_eq!(reader.read(sheet).entries.len(), 7);
    let texts: Vec<String> = captions(sheet, &reader.scope).map(|text| text.join("|")).collect();
    assert_eq!(texts, ["One, wrapped.", "", "", "Four", "Five|(a) first|more|Also", "", ""]);
}
