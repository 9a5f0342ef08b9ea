//! Seeded properties of generated terms.

use super::documents::rounds;
use super::*;
use crate::calculus::eval::evaluate;
use crate::calculus::recognise::find_step;
use crate::explore::falsify::{Claim, Tester, falsify};
use crate::search::Strategy;
use crate::search::normalize::by_steps;
use crate::syntax::Alphabet;
use crate::syntax::layout::{Wrap, wrap};

fn budget() -> Budget {
    Budget::new(None, 5_000).with_steps(3_000)
}

#[test]
fn printing_reads_back_in_both_alphabets_and_at_any_width() {
    for (system, start) in generated(rounds(80), false) {
        let normal = normal(system, &start);
        for original in [start].into_iter().chain(normal) {
            assert_eq!(Printer::plain().revealing(&original, &[]).rich, Printer::plain().term(&original));
            for alphabet in [Alphabet::Unicode, Alphabet::Ascii] {
                let text = Printer::plain().term(&original).spell(alphabet).text;
                let lines: Vec<_> = wrap(&text, 24, Wrap::Code).into_iter().map(|line| &text[line.range]).collect();
                assert!(term(system, &lines.join("\n ")) == original, "{text}");
                assert!(alphabet == Alphabet::Unicode || text.is_ascii());
                if let Ok(found) = typer(system).type_of(&original) {
                    assert_eq!(ty(system, &Printer::plain().ty(&found).spell(alphabet).text), found);
                }
            }
        }
    }
}

#[test]
fn strategies_and_the_evaluator_agree() {
    let mut compared = 0;
    for (system, term) in generated(rounds(200), false) {
        let Ok(expected) = by_steps(&term, system, Strategy::Outermost, &budget()) else { continue };
        assert!(normal(system, &term) == Some(expected.clone()), "{}", show(&term));
        let others =
            [Strategy::Innermost, Strategy::Random].map(|strategy| by_steps(&term, system, strategy, &budget()).ok());
        for other in others.into_iter().chain([evaluate(&term, system, &budget()).ok()]).flatten() {
            assert!(other == expected, "{}", show(&term));
            compared += 1;
        }
    }
    assert!(compared > 1_000, "{compared}");
}

#[test]
fn the_evaluator_agrees_with_the_stepper_in_additive_and_alg() {
    let (mut compared, budget) = (0, || Budget::new(Some(200), 2_000));
    for (system, term) in generated(rounds(500), false) {
        let additive =
            (System { calculus: Calculus::Additive, ..system }, crate::explore::abstraction::sigma(&term, MAX_SIZE));
        let alg = (ALG, crate::calculus::canonical::canonical(&term, MAX_SIZE));
        for (system, term) in [additive, alg] {
            let term = term.unwrap();
            if let (Ok(slow), Ok(fast)) =
                (by_steps(&term, system, Strategy::Outermost, &budget()), evaluate(&term, system, &budget()))
            {
                assert!(slow == fast, "{system:?} {}", show(&term));
                compared += 1;
            }
        }
    }
    assert!(compared > 1_850, "{compared}");
}

#[test]
fn every_listed_redex_holds_and_is_recognised() {
    for (system, term) in generated(300, false) {
        for redex in system.redexes(&term, Extent::Full).take(20) {
            let result = redex.apply(&term, system, MAX_SIZE).unwrap();
            assert!(redex.holds(&term, system) && find_step(&term, Some(redex.rule), &result, system).is_some());
        }
    }
}

#[test]
fn steps_are_recognised_among_too_many_to_list() {
    let wide =
        "a + b + 0 + 2.a + 3.a + 0.a + 5.a + 6.a + 7.a + 8.a + 9.a + 2.(a + b) + a + b + c + c + d + d + e + e + 2.a";
    for text in [wide.into(), format!("f ({wide})"), format!("({wide}) x"), format!("y + 3.({wide})")] {
        let start = term(PAPER, &text);
        let listed =
            PAPER.redexes(&start, Extent::Short).chain(PAPER.redexes(&start, Extent::Full).take(2_000).step_by(37));
        for redex in listed {
            let result = redex.apply(&start, PAPER, MAX_SIZE).unwrap();
            assert!(find_step(&start, Some(redex.rule), &result, PAPER).is_some(), "{}", show(&result));
        }
        assert!(find_step(&start, None, &start, PAPER).is_none());
    }
}

#[test]
fn the_shortcut_for_types_after_a_step_is_right() {
    for (system, term) in generated(500, true) {
        let (mut typer, known) = (typer(system), typer(system).type_of(&term).ok());
        for redex in system.redexes(&term, Extent::Short).take(10) {
            let after = redex.apply(&term, system, MAX_SIZE).unwrap();
            assert_eq!(typer.type_after(&term, known.as_ref(), &redex, &after), typer.clone().type_of(&after).ok());
        }
    }
}

#[test]
fn the_repaired_rules_keep_every_claim() {
    for finding in falsify(System::ca(Rules::Repaired), 1, rounds(500), &Budget::default()).findings {
        assert_eq!((finding.tried, finding.counterexample.map(|(term, _)| show(&term))), (rounds(500), None));
    }
}

#[test]
fn typable_terms_terminate_under_the_repaired_rules() {
    for (system, term) in generated(1_500, true).filter(|(system, _)| *system == REPAIRED) {
        assert!(by_steps(&term, system, Strategy::Random, &Budget::default()).is_ok(), "{}", show(&term));
    }
}

#[test]
fn search_refutes_the_printed_claims_with_small_terms() {
    for seed in 0..rounds(1) as u64 {
        let report = falsify(System::ca(Rules::Paper), seed, 1_000, &Budget::default());
        for finding in &report.findings[..2] {
            let (term, _) = finding.counterexample.clone().unwrap();
            assert!(term.size() <= if finding.claim == Claim::SubjectReduction { 10 } else { 30 }, "{}", show(&term));
            assert!(Tester::new(System::ca(Rules::Paper), &report.context).refute(finding.claim, &term).is_some());
        }
    }
}

#[test]
fn reaching_a_limit_refutes_nothing() {
    let growing = entry(PAPER, "assume b : U; def d = λx:U. b + ((0.5).(2.x)) x; ((0.5).(2.d)) d");
    let mut tester = Tester::new(System::ca(Rules::Paper), &growing.scope.context);
    assert!(tester.refute(Claim::SubjectReduction, &growing.term).is_some());
    assert!(
        tester.refute(Claim::Normalisation, &growing.term).is_none()
            && tester.refute(Claim::Confluence, &growing.term).is_none()
    );
}
