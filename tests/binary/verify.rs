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
