use super::*;
use crate::calculus::order::Order;
use crate::calculus::typing::Change;
use crate::explore::History;
use crate::explore::history::ROOT;
use crate::explore::run::spread;
use crate::explore::watch::watch;

fn results(text: &str, extent: Extent) -> Vec<String> {
    reducts(PAPER, &term(PAPER, text), extent).iter().map(|(rule, result)| format!("{rule} {}", show(result))).collect()
}

#[test]
fn nothing_is_captured() {
    assert_eq!(normal_text(PAPER, r"(\x.\y. x) y"), "λy'. y");
    assert_eq!(normal_text(PAPER, "(ΛX. ΛY. λx:X. x)@Y"), "ΛY'. λx:Y. x");
    assert_eq!(normal_text(PAPER, r"def k = y; \y. k y"), "λy'. y y'");
    assert_eq!(normal_text(PAPER, "type T = X → X; ΛX. λf:T. λx:X. x"), "ΛX'. λf:X → X. λx:X'. x");
    assert_eq!(normal_text(PAPER, "λy. (λx. λy. λy'. x y y') y"), "λy. λy'. λy''. y y' y''");
    assert_eq!(Printer::plain().ty(&type_of(PAPER, "assume v : X; ΛX. λx:X. v").unwrap()).text, "∀X'. X' → X");
}

#[test]
fn printing_keeps_what_was_written() {
    let kept = [
        "(λx. x) c",
        "λf:(A → B) → C. f",
        "λx. λx. x",
        "z + y + x",
        "2.(3.t)",
        "2.(0)",
        "2.(0 x)",
        "(0.9).t + (1/3).f x",
        "f (2.x)",
        "f@U x@(A → B)",
        "λx:U → 0. x",
        "λx:U → (2.T + (A → B)). x",
        "λx:∀X. X → 2.X. x",
        "(λx. x) + y",
        "x₁ b' α_1 i",
    ];
    for text in kept {
        assert_eq!(show(&term(PAPER, text)), text);
    }
    assert_eq!(show(&term(REPAIRED, "λx:U → (0.V). x")), "λx:U → (0.V). x");
}

#[test]
fn other_spellings_mean_the_same() {
    let pairs = [
        (r"\x y -> x", "λx. λy. x"),
        (r"/\X Y. \x:X, y:forall Z. Z -> 0̄. x", "ΛX. ΛY. λx:X. λy:∀Z. Z → 0. x"),
        ("0.5.x + 1/3*y + (2)·z", "(1/2).x + (1/3).y + 2.z"),
        ("a + (b + c)", "(c + a) + b"),
        ("f λx. x + y", "f (λx. (x + y))"),
        ("λx:U → A + B + A. x", "λx:U → B + 2*A + 0. x"),
        ("λx:U → 0. 2.x", "λx:(U → 0). (2.x)"),
        ("def x = a; def x = x x; λy. x (λx. x)", "λy. a a (λz. z)"),
    ];
    for (left, right) in pairs {
        assert!(term(PAPER, left) == term(PAPER, right), "{left}");
    }
    assert!(term(PAPER, "x + 0") != term(PAPER, "x"));
}

#[test]
fn scalars_are_exact() {
    assert_eq!(normal_text(PAPER, "(0.1).t + (0.2).t + (0.7).t"), "t");
    assert_eq!(normal_text(PAPER, "4294967296.(4294967296.((1/3).t))"), "(18446744073709551616/3).t");
    assert_eq!(type_of(PAPER, "assume t : T; 1000000000000.t"), Some(ty(PAPER, "1000000000000.T")));
}

#[test]
fn a_result_stands_where_its_redex_stood() {
    assert_eq!(results("a + 2.x + b + 3.x + c", Extent::Short), ["F1 a + 5.x + b + c"]);
    assert_eq!(results("a + f (x + y) + b", Extent::Short), ["A2 a + f x + f y + b"]);
}

#[test]
fn rules_match_modulo_ac() {
    assert_eq!(results("x + y + x + y", Extent::Short), ["F3 2.x + y + y", "F3 x + 2.y + x", "F3 2.(x + y)"]);
    assert!(results("3.(x + y) + y + x", Extent::Short).contains(&"F2 4.(x + y)".into()));
    assert_eq!(results("0.(0)", Extent::Full), ["E2 0", "E4 0"]);
    assert_eq!(results("2.x + 2.x", Extent::Full), ["F1 4.x", "F3 2.(2.x)"]);
    assert_eq!(results("f (a + b + c + d + e)", Extent::Full).len(), 15);
    assert_eq!(results("f (a + b + c + d + e)", Extent::Short).len(), 5);
    assert!(results("(λx. x) (f y)", Extent::Full).is_empty());
}

#[test]
fn normalize_skips_what_is_discarded() {
    let omega = "def Ω = (λx. x x) (λx. x x);";
    for (text, expected) in [
        ("(λx. y) (λz. Ω)", "y"),
        ("0.Ω", "0"),
        ("Ω (0.x + 0)", "0"),
        ("(λx. 0) y Ω", "0"),
        ("(λx. y) (((0.5).(ΛX. λz. Ω) + (0.5).(ΛX. λz. Ω))@U)", "y"),
    ] {
        assert_eq!(normal_text(PAPER, &format!("{omega} {text}")), expected);
    }
}

#[test]
fn the_order_needs_more_than_greed() {
    let holds = |system: System, left, right| Order::new(system.rules).holds(&ty(system, left), &ty(system, right));
    assert!(holds(PAPER, "(U → X) + (U → Y)", "(U → X + Y) + (U → 2.X)"));
    assert!(holds(PAPER, "T", "T + R") && !holds(REPAIRED, "T", "T + R"));
    assert!(holds(REPAIRED, "T + 0.R", "T + R") && holds(REPAIRED, "T + 0.R", "T"));
}

#[test]
fn spreading_is_recorded_as_real_steps() {
    for (text, expected) in
        [("z + f (a + b + c + d)", "z + f a + f b + f c + f d"), ("λx. 2.(a + b + c)", "λx. 2.a + 2.b + 2.c")]
    {
        let entry = entry(PAPER, text);
        let mut history = History::new(&entry.term, &entry.scope.context, PAPER);
        let split = PAPER.redexes(&entry.term, Extent::Short).last().unwrap();
        let (end, _) = spread(&mut history, ROOT, &split, &Budget::default());
        assert_eq!(show(&history.term(end)), expected);
        assert!(history.path(end).iter().all(|&id| !history[id].foreign));
    }
}

/// Takes the first redex of each rule in turn, from a built-in example.
fn follow(system: System, example: &str, rules: &[&str]) -> (History, usize) {
    let entry = entry(system, crate::store::examples::Example::find(example).unwrap().text);
    let mut history = History::new(&entry.term, &entry.scope.context, system);
    let end = rules.iter().fold(ROOT, |here, rule| {
        let redex = system.redexes(&history.term(here), Extent::Short).find(|redex| redex.rule.id() == *rule).unwrap();
        history.step(here, redex, MAX_SIZE).unwrap()
    });
    (history, end)
}

#[test]
fn subject_reduction_fails_as_printed_and_is_repaired() {
    for (example, rule, repaired) in
        [("lost-type", "F1", true), ("lost-unit", "F1", true), ("lost-argument", "A4", false)]
    {
        let (history, end) = follow(PAPER, example, &[rule]);
        assert_eq!((history[end].change, watch(&history, end).broken), (Change::Lost, Some(end)));
        let (history, end) = follow(REPAIRED, example, &[rule]);
        assert_eq!((history[ROOT].ty.is_some(), history[end].ty.is_some()), (repaired, repaired));
    }
}

#[test]
fn a_typable_term_loops_as_printed() {
    let (history, end) = follow(PAPER, "typed-loop", &["F1", "E3", "B1"]);
    assert_eq!(watch(&history, end).cycle, Some((ROOT, end)));
    assert_eq!(follow(REPAIRED, "typed-loop", &[]).0[ROOT].ty, None);
}

#[test]
fn a_typable_term_diverges_as_printed() {
    let text = crate::store::examples::Example::find("typed-divergence").unwrap().text;
    let graph = crate::search::graph::Graph::explore(&term(PAPER, text), PAPER, 20_000, &Budget::default());
    assert_eq!((type_of(PAPER, text), type_of(REPAIRED, text)), (Some(Type::zero()), None));
    for end in ["2.Y", "(0.5).b + 2.Y"] {
        assert!(graph.find(&term(PAPER, &format!("{text}; {end}"))).is_some(), "{end}");
    }
}
