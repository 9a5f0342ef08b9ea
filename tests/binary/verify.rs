//! Marking traces that were written by hand.

use serde_json::json;

use super::{has, lca};

fn verdict(trace: &str) -> (i32, String) {
    let output = lca(&["verify", "-e", trace]);
    (output.code, output.out + &output.err)
}

#[test]
fn handwritten_forms_are_accepted() {
    for trace in [
        "assume t : T;\n(0.9).t + (1.1).t : T\n  -> F1 2.t : T + T",
        "> def id = \\x. x;\n> 0. id (a + b)\n> 1. (A2) id b + id a\n> 2. B1: b + id a   -- either order\n> 3) → b + a",
        "f (a + b + c + d)\nA2 f (a + c)\n + f (d + b)",
        "1.(1.((λx. x) (1.(1.(1.(1.y))))))\n--> 1.((λx. x) (1.(1.(1.(1.y)))))\n2. --E3--> (λx. x) (1.(1.(1.(1.y))))\n=> (λx. x) (1.(1.(1.y))) (E3)\n\
         → (λx. x) (1.(1.y)) by E5\n→ e3 (λx. x) (1.y)\n(λx. x) y [E3]\n→β y\n-- a -> comment",
        "λx : U. 1.x : U → U\nλy : U. y",
        "#rules repaired\n0  0@U : 0\n1  T3  0 : 0\n#calculus lin\nassume x : U;\nstart x - x\nF2 0.x : (no type)",
    ] {
        let (code, text) = verdict(trace);
        assert!(code == 0 && text.starts_with("valid"), "{trace}\n{text}");
    }
}

#[test]
fn the_first_wrong_line_is_named_with_what_the_rule_gives() {
    for (trace, parts) in [
        ("assume t : T;\n\n(0.9).t + (1.1).t\nF1 3.t\nE3 y", &["line 4", "It could give 2.t"][..]),
        ("1.x\nF3 x", &["line 2", "the rules that do are E3", "a step by E3"]),
        ("x\nE1 x", &["line 2", "normal form"]),
        ("(λx. x) y\n--> z", &["line 2"]),
        ("(λx. x) y\n--B1--> z", &["line 2", "B1 does not give z"]),
        ("(λx. x) (f y)\n→ B1 f y", &["line 2", "not a basis term"]),
        ("1.x\nE3 x\n\n1.y", &["line 4", "write `start`"]),
        ("0@U\nT3 0", &["line 2", "no rule T3"]),
        ("1.(1.x)\n-> x", &["line 2", "one step does not give x"]),
        ("assume t : T;\n(0.9).t + (1.1).t : T\nF1 2.t : T", &["line 3", "the type is 2.T, not T"]),
        ("x : U", &["line 1", "x is not in Γ"]),
        ("assume x : U;\nx : (no type)", &["line 2", "does have a type"]),
        ("#calculus lin\nx + x\nF3 2.x", &["line 3", "u is not closed"]),
    ] {
        let (code, text) = verdict(trace);
        assert_eq!(code, 1, "{text}");
        has(&text, parts);
    }
    let object = &lca(&["verify", "--json", "-e", "1.x\nE3 y"]).json()[0];
    assert!(object["valid"] == false && object["error"].as_str().unwrap().starts_with("line 2"));
}

/// The exit code, and the number of steps found right.
fn counted(trace: &str) -> (i32, Option<u64>) {
    let output = lca(&["verify", "--json", "-e", trace]);
    (output.code, output.json().first().and_then(|object| object["steps"].as_u64()))
}

#[test]
fn a_rule_may_be_named_in_a_remark_and_a_wrong_type_may_stand_mid_line() {
    for remark in [" (by B1)", ", by B1", " (rule B1)", " (β-reduction)"] {
        assert_eq!(counted(&format!("(λx. x) a → a{remark}")), (0, Some(1)), "{remark}");
        assert_eq!(counted(&format!("1.a → a{remark}")), (1, Some(0)), "{remark}");
    }
    let spaced = lca(&["verify", "-e", "(λx. x) a -- > b"]);
    assert!(spaced.code == 2 && spaced.err.contains("has a space"), "{spaced:?}");
    let mistyped = lca(&["verify", "-e", "assume a : U;\n(0.5).a + (0.5).a → 1.a : 2.U → a"]);
    assert!(mistyped.code == 1 && mistyped.out.contains("2.U"), "{mistyped:?}");
}

#[test]
fn every_arrow_is_checked_wherever_it_stands() {
    let arrows = "-->|--B1-->|--(B1)-->|--[B1]-->|--{b1}->|-- B1 -->|-- (B1) -->|-- by B1 -->|--B1 -->|--β-->|-- beta -->|\
                  -B1->|==>|—→|--B1--→|→|->|→_β|->_β|→β|→_B1|→_{B1}|→_{\\beta}|→_B|→ [B1]|--> B1|--> (B1)";
    for arrow in arrows.split('|') {
        for gap in ["\n", " ", "\n2. ", "\n      "] {
            let trace = |last: &str| format!("1. (λx. x) ((λx. x) a) --> (λx. x) a{gap}{arrow} {last}");
            assert_eq!(counted(&trace("a")), (0, Some(2)), "{}", trace("a"));
            assert_eq!(counted(&trace("b")), (1, Some(1)), "{}", trace("b"));
        }
    }
    for (trace, code, steps) in [
        ("(λx. x) a\n-- B1 -> b", 1, 0),
        ("(λx. x) a\n-- eta --> a", 1, 0),
        ("1.a\n→_β a", 1, 0),
        ("1.a\n→ β a", 1, 0),
        ("1.(1.a) → 1.a -> a", 0, 2),
        ("1.(λf:U → U. 1.f) → λf:U → U. 1.f → λf:U → U. f : (U → U) → U → U", 0, 2),
        ("assume a : U; 1.a --> b", 1, 0),
        ("1.(1.a) -->\n1.a\n--E3-->\na", 0, 2),
        ("1.a\n--B1-->\na", 1, 0),
        ("1.a\nE3 --> a", 0, 1),
        ("1.a\n1.--> b", 1, 0),
        ("assume B1 : U;\n1.B1\nB1 --> b", 1, 1),
        ("1.a -- not --> b\n-- --> b\n-- so a --> b\n--: B1 --> b\n--note: a -> b\n-----\n→ a -- E3 -> done", 0, 1),
    ] {
        assert_eq!(counted(trace), (code, Some(steps)), "{trace}");
    }
}

#[test]
fn a_variable_is_not_taken_for_a_rule() {
    for name in ["b1", "B1", "β", "start"] {
        for step in [format!("f {name}"), format!("{name} f"), format!("f ({name})"), format!("({name}) f")] {
            for arrow in ["", "→ "] {
                assert_eq!(counted(&format!("assume {name} : U;\n(λx. x) f\n{arrow}{step}")), (1, Some(0)), "{step}");
                assert_eq!(counted(&format!("(λ{name}. f) c\n{arrow}{step}")), (1, Some(0)), "{step}");
            }
        }
        assert_eq!(counted(&format!("def {name} = λy. y;\n1.{name} f\n→ {name} f\n→ [B1] f")), (0, Some(2)), "{name}");
    }
    assert_eq!(counted("(λx. x) f\nf b1"), (1, Some(0)));
    has(&verdict("assume B1 : U;\n(λx. x) f\nB1 f").1, &["`B1` is a variable here", "`[B1]`"]);
}

const TWICE: &str = "(λx. x) ((λx. x) a)";

#[test]
fn many_steps_are_searched_for_in_every_spelling() {
    let arrows = r"→*|->*|-->*|=>*|→^*|→^{*}|→∗|⟶*|→⋆|↠|->>|-->>|→⁺|→^+|→²|→^2|--*-->|-*->|--β*-->|→β*|→*β|→*_β|→_β^*|↠β|↠_B1|→*_{B,E}|\to^*|\to^{*}|\to^\ast|\to^{\star}|\rightarrow^*|\longrightarrow^{*}|\twoheadrightarrow|\twoheadrightarrow_\beta|\to_\beta^*|\to^*_{\beta}|\xrightarrow{*}|\overset{*}{\to}|$\to^*$|&\to^*";
    for arrow in arrows.split('|') {
        for gap in ["\n", " "] {
            assert_eq!(counted(&format!("{TWICE}{gap}{arrow} a")), (0, Some(2)), "{arrow}");
            assert_eq!(counted(&format!("{TWICE}{gap}{arrow} b")), (1, Some(0)), "{arrow}");
        }
    }
}

#[test]
fn many_steps_keep_to_their_rules_and_their_number() {
    for (trace, code) in [
        ("a →* a", 0),
        ("a →⁺ a", 1),
        ("(λx. x x) (λx. x x) →⁺ (λx. x x) (λx. x x)", 0),
        ("(λx. x x) (λx. x x) →* a", 1),
        ("1.((λx. x) a) →*β a", 1),
        ("1.(1.a) →³ a", 1),
        ("f (1.a + 1.b) (1.c + 1.a) →* f (a + 1.b) (1.c + a)", 0),
        ("#import church\nλf. f (times four four) (pred three) →* λf. f (times four four) two", 0),
        ("#calculus alg\n2.((λx. x) a) →* (λx. x) a + a", 0),
        ("#calculus alg\n2.((λx. x) a) →* a", 1),
        // Steps on parts of summands lead there, and the search does not take those.
        ("#calculus alg\n2.((λx. x) ((λx. x) a)) →* (λx. x) ((λx. x) a) + a", 3),
    ] {
        assert_eq!(counted(trace).0, code, "{trace}");
    }
}

#[test]
#[ignore = "slow without optimisation; .ci/run has it"]
fn slow_a_search_that_ends_at_its_limit_is_not_wrong() {
    let output = lca(&["verify", "--json", "-e", "(λx. x x x) (λx. x x x) →* 1.y\n→ y"]);
    let object = &output.json()[0];
    assert_eq!((output.code, &object["valid"], &object["errors"]), (3, &json!(false), &json!([])));
    assert_eq!((&object["unknown"][0]["line"], &object["stopped"]), (&json!(1), &json!("steps")));
    let limited = |trace: &str| lca(&["verify", "--max-steps", "1", "-e", trace]);
    assert_eq!(limited("1.(1.a) ↠ a").code, 3);
    let both = limited("1.(1.a) ↠ a\n→ b");
    has(&both.out, &["not checked: -e, line 1", "wrong: -e, line 2"]);
    assert_eq!(both.code, 1);
}

#[test]
fn an_equals_sign_takes_no_step() {
    for sign in ["=", "==", "≡", "=α", "=_α", "=_{AC}", "= (def)", "→α", r"\equiv", r"=_\alpha"] {
        for gap in ["\n", " "] {
            let trace = |last: &str| format!("def id = λx. x;\nid a + b{gap}{sign} {last}{gap}→ b + a");
            assert_eq!(counted(&trace("b + (λy. y) a")), (0, Some(1)), "{sign}");
            assert_eq!(counted(&trace("a + b")), (1, Some(0)), "{sign}");
        }
    }
    has(&verdict("1.a = a").1, &["a step by E3, so write →"]);
    // Before the first path, `n = t` defines n, unless steps follow and n has a meaning.
    for (trace, code) in [
        ("M = 1.a → a", 0),
        ("M = 1.a\n→ a\nstart M\n→ a", 0),
        ("def t = 1.a;\nt = 1.a → a", 0),
        ("def t = 1.a;\nt = 1.b\n→ b", 1),
        ("def t = 1.a;\nt = 1.b\nt → b", 0),
        ("let x = a in 1.x → let y = a in y", 0),
    ] {
        assert_eq!(counted(trace).0, code, "{trace}");
    }
}

#[test]
fn a_group_names_any_of_its_rules() {
    for arrow in ["→A", "→ A", "→_A", "→ (A)", "→ [A]", "--A-->", "-A->", r"\to_{\mathrm{A}}", r"\xrightarrow{A}"]
    {
        assert_eq!(counted(&format!("f (2.a) {arrow} 2.f a")), (0, Some(1)), "{arrow}");
        assert_eq!(counted(&format!("1.a {arrow} a")), (1, Some(0)), "{arrow}");
    }
    assert_eq!(counted("(λx. x + x) a →β a + a →F 2.a"), (0, Some(2)));
    assert_eq!(counted("1.a\na (E)"), (0, Some(1)));
    assert_eq!(counted("def F = λx y. y;\n1.F a →E F a\nstart a + a →F 2.a"), (0, Some(2)));
}

#[test]
fn one_line_holds_several_steps() {
    for (trace, steps) in [
        ("1.(1.(1.a)) →E3 1.(1.a) = 1.(1.a) ↠ a.", 3),
        ("1.(1.a)→1.a→a", 2),
        ("1.(1.a) → 1.a\n1.a → a", 2),
        ("1.(1.a) →\n1.a →E\na", 2),
        ("assume a : U; 1.(1.a) : U → 1.a : U → a : U", 2),
        ("assume a : U;\n1. 1.(1.a) : U\n   → 1.a : U\n   → a", 2),
        ("assume f : U → U;\n1.(1.f) : U → U → 1.f → f : U → U", 2),
        (r"1.(\x -> 1.x) -> \x -> 1.x -> \x -> x", 2),
        (r"1.(\f:forall X. X -> X. 1.f) -> \f:forall X. X -> X. 1.f -> \f:forall X. X -> X. f", 2),
        (r"$(\lambda x.\,x)~(\alpha.y) \to \alpha.(\lambda x.\,x)~y \to_\beta \alpha.y$", 2),
        ("& 1.(1.a) \\\\\n&\\to 1.a \\\\\n&\\to a", 2),
    ] {
        assert_eq!(counted(trace), (0, Some(steps)), "{trace}");
    }
    has(&verdict("assume f : U;\nf : U → U").1, &["the type is U, not U → U"]);
}

#[test]
fn every_wrong_line_is_reported_from_what_was_written() {
    let trace = "1.(1.a)\n→ 1.a\n→ 1.(1.b)\n→ 1.b\n→ (c\n→ 1.c\n→ c → d";
    let output = lca(&["verify", "--json", "-e", trace]);
    let object = &output.json()[0];
    let lines: Vec<_> = object["errors"].as_array().unwrap().iter().map(|error| &error["line"]).collect();
    assert_eq!((output.code, json!(lines)), (1, json!([3, 5, 7])));
    let fields = ["line", "steps", "start", "last", "normal"].map(|field| &object[field]);
    assert_eq!(json!(fields), json!([3, 1, "1.(1.a)", "d", true]));
    assert_eq!(object["error"], object["errors"][0]["error"]);
    has(&verdict(trace).1, &["line 3: one step", "line 5: this cannot be read", "line 7: one step"]);
}

#[test]
fn a_line_that_looks_like_the_printed_result_is_still_read_in_its_scope() {
    for (trace, code) in [
        ("1.y\ndef y = λz. z;\nE3 y", 1),
        ("def k = 1.y;\ndef y = λz. z;\nk\nE3 y", 1),
        ("assume a : U;\ntype U = V;\n1.a\nE3 a : U", 1),
        ("#calculus lin\n1.(a + a)\nassume a : U;\nE6 1.a + 1.a\nF1 2.a", 0),
        ("#calculus lin\nassume a : U;\n1.a\nE3 a : U", 1),
        ("assume a : U;\n1.(1.a) : U\nE3 1.a : U\nE3 a : 2.U", 1),
        ("assume a : U;\n1.a\nE3 a : (no type)", 1),
        ("1.a\nE3 ab", 1),
        ("1.a\nE3 a b", 1),
        ("1.(f a)\nE3 fa", 1),
    ] {
        assert_eq!(counted(trace).0, code, "{trace}");
    }
}

#[test]
#[ignore = "slow without optimisation; .ci/run has it"]
fn slow_a_long_line_is_read_in_one_pass() {
    let (home, omega) = (super::Home::new(), "(λx. x x) (λx. x x)");
    for (text, code) in [(vec![omega; 2_000].join(" → "), 0), (format!("x {}", "=".repeat(1 << 20)), 2)] {
        home.write("trace.txt", text);
        assert_eq!(home.run(&["verify", "trace.txt"]).code, code);
    }
}

#[test]
fn a_trace_that_cannot_be_read_is_bad_input() {
    for (trace, part) in [
        ("1.a -->", "expected one term"),
        ("1.x\nE3 (x", "-e:2:4"),
        ("-- nothing", "no trace"),
        ("E3 x", "no term before"),
        ("1.x : U +", "-e:1:10"),
    ] {
        let (code, text) = verdict(trace);
        assert!(code == 2 && text.contains(part), "{trace}\n{text}");
    }
}

#[test]
fn the_first_form_of_the_text_trace_still_verifies() {
    assert_eq!(verdict(include_str!("../saved/trace.txt")).0, 0);
}
