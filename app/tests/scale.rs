//! Deep and wide terms, on a test thread's small stack.

use super::search::workspace;
use super::*;
use crate::calculus::order::Order;
use crate::explore::abstraction::Diagram;
use crate::store::saved;
use crate::syntax::highlight::scopes;

const DEEP: usize = 10_000;

fn nested(open: &str, core: &str, close: &str) -> String {
    format!("{}{core}{}", open.repeat(DEEP), close.repeat(DEEP))
}

#[test]
#[ignore = "slow without optimisation; .ci/run has it"]
fn slow_deep_terms_parse_type_step_print_highlight_and_save() {
    let redex = "(λy:U. y) a";
    for text in [
        nested("f (", redex, ")"),
        nested("λx:U. ", redex, ""),
        nested("ΛX. ", redex, ""),
        nested("λx:U. c + (", redex, ")"),
        format!("(λy:U. {}) a{}", nested("λx:U. ", "y", ""), " (f b)".repeat(DEEP)),
        format!(
            "(λh:{0}. h) (λk:{1}. a)",
            nested("(", "U", ") → U"),
            &nested("(", "U", ") → U")[1..].strip_suffix(") → U").unwrap()
        ),
    ] {
        let workspace = workspace(&format!("{GAMMA} {text}"), PAPER);
        let (history, end) = (&workspace.exploration().history, workspace.exploration().term());
        assert!(history.len() == 2 && history[1].normal && history[1].ty.is_some() && history[0].ty == history[1].ty);
        let printed = Printer::plain().term(&end);
        assert!(term(PAPER, &printed.text) == end && scopes(&printed).len() >= DEEP);
        assert!(normal(PAPER, &history.term(0)).is_none_or(|normal| normal == end));
        assert!(crate::calculus::eval::evaluate(&history.term(0), PAPER, &Budget::default()) == Ok(end.clone()));
        assert!(saved::open(&saved::save(&workspace, false), MAX_SIZE).unwrap().exploration().term() == end);
        let derivation = typer(PAPER).derive(&end, 0, &mut |_, _, _| true);
        assert_eq!(
            crate::calculus::checker::check_derivation(&derivation, &typer(PAPER).context, Rules::Paper),
            Ok(())
        );
        assert!(
            Diagram::of(&history.term(0), &typer(PAPER).context, PAPER, &Budget::default())
                .unwrap()
                .left
                .unwrap()
                .witness
                .is_ok()
        );
    }
}

#[test]
fn deep_types_are_ordered_and_printed() {
    let (left, right) = (ty(PAPER, &nested("U → ", "V", "")), ty(PAPER, &nested("U → ", "2.V", "")));
    let proof = Order::new(Rules::Paper).prove(&left, &right).unwrap();
    assert_eq!(crate::calculus::checker::check_order(&proof, Rules::Paper), Ok(()));
    assert!(!Order::new(Rules::Paper).holds(&right, &left) && ty(PAPER, &Printer::plain().ty(&right).text) == right);
}

#[test]
#[ignore = "slow without optimisation; .ci/run has it"]
fn slow_wide_sums_work() {
    let sum = |name: &str| (0..100_000).map(|index| format!("{name}{index}")).collect::<Vec<_>>().join(" + ");
    let start = term(PAPER, &format!("f ({} + x7)", sum("x")));
    let normal = crate::search::normalize::normalize(&start, PAPER, &Budget::default()).unwrap();
    assert_eq!((normal.summands().len(), show(&normal.summands()[7])), (100_000, "2.f x7".into()));
    assert_eq!(PAPER.redexes(&start, Extent::Full).take(3).count(), 3);
}

#[test]
fn a_long_history_replays_the_terms_it_did_not_keep() {
    let summands: Vec<_> = (0..1_000).map(|index| format!("1.x{index}")).collect();
    let workspace = workspace(&summands.join(" + "), PAPER);
    for id in [1_000, 3, 517, 516, 999] {
        let scaled =
            workspace.exploration().history.term(id).summands().iter().filter(|s| s.as_scaled().is_some()).count();
        assert_eq!(scaled, 1_000 - id);
    }
}

#[test]
fn an_elided_view_is_small_and_shows_its_focus() {
    let wide = (0..5_000).map(|index| format!("g x{index}")).collect::<Vec<_>>().join(" + ");
    for text in [nested("f (", "1.here", ")"), format!("{wide} + 1.here + {}", wide.replace('g', "h"))] {
        let term = term(PAPER, &text);
        let at = PAPER.redexes(&term, Extent::Short).find(|redex| redex.rule.id() == "E3").unwrap().at;
        let printed = Printer::plain().within(200).revealing(&term, &[at, at + 1]);
        assert_eq!(&printed.rich.text[printed.range(at).unwrap()], "1.here");
        assert!(printed.rich.text.len() < 1_000 && printed.rich.text.contains('…'));
    }
}

#[test]
#[ignore = "slow without optimisation; .ci/run has it"]
fn slow_depth_has_no_limit_of_its_own() {
    let text = "λx. ".repeat(100_001) + "(λy. y) x";
    let start = term(ALG, &text);
    let end = crate::search::normalize::by_steps(&start, ALG, crate::search::Strategy::Outermost, &Budget::default());
    assert_eq!(end.unwrap().depth(), 100_001);
}
