//! Marking traces that were written by hand.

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

#[test]
fn what_cannot_be_checked_is_refused() {
    for (trace, part) in [
        ("1.a\n-->* a", "any number of steps"),
        ("1.a ->> a", "any number of steps"),
        ("1.a\n↠ a", "any number of steps"),
        ("1.a -->", "expected one term"),
    ] {
        let (code, text) = verdict(trace);
        assert!(code == 2 && text.contains(part), "{trace}\n{text}");
    }
}

#[test]
fn a_long_line_is_read_in_one_pass() {
    let (home, omega) = (super::Home::new(), "(λx. x x) (λx. x x)");
    for (text, code) in [(vec![omega; 2_000].join(" → "), 0), (format!("x {}", "=".repeat(1 << 20)), 2)] {
        home.write("trace.txt", text);
        assert_eq!(home.run(&["verify", "trace.txt"]).code, code);
    }
}

#[test]
fn a_trace_that_cannot_be_read_is_bad_input() {
    for (trace, part) in
        [("1.x\nE3 (x", "-e:2:4"), ("-- nothing", "no trace"), ("E3 x", "no term before"), ("1.x : U +", "-e:1:10")]
    {
        let (code, text) = verdict(trace);
        assert!(code == 2 && text.contains(part), "{trace}\n{text}");
    }
}

#[test]
fn the_first_form_of_the_text_trace_still_verifies() {
    assert_eq!(verdict(include_str!("../saved/trace.txt")).0, 0);
}
