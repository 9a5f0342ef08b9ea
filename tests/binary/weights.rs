//! The type systems beyond the floor: in the explorer, in exports and in saved work.

use super::support::{ENTER, ESC};
use super::{Home, lca};

const TERM: &str = "assume t : T; (0.9).t + (1.1).t";

#[test]
fn r_returns_to_the_last_other_rules() {
    let home = Home::new();
    let mut screen = home.open(&["-e", TERM]);
    screen.press(":rules interval").press(ENTER).sees("· interval rules").press(ENTER).sees("[1,3].T ≺ 2.T");
    screen.sees("the interval narrows, since ⌈0.9⌉ + ⌈1.1⌉ > ⌈2⌉");
    screen.press("r").sees("· paper rules").press("r").sees("· interval rules");
    screen.press("p").sees("The proof, checked rule by rule").sees("1 ≤ 2, 3 ≥ 2").press(ESC).sees("Redexes");
    screen.press("w").sees("held on 1 step").press("a").sees("belongs to the floor").quit();
}

#[test]
fn only_work_that_needs_the_later_rules_is_saved_as_version_4() {
    let home = Home::new();
    let mut screen = home.open(&["-e", TERM, "--rules", "exact"]);
    screen.press(ENTER).press("sexact.lcx").press(ENTER).sees("Saved the exploration to exact.lcx");
    screen.press("r").sees("· paper rules").press("spaper.lcx").press(ENTER).sees("to paper.lcx").quit();
    assert!(home.read("exact.lcx").contains("\"version\":4") && home.read("paper.lcx").contains("\"version\":1"));
    home.open(&["exact.lcx"]).sees("· exact rules").sees("step 1").quit();
}

#[test]
fn version_4_keeps_opening() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/saved/version-4.lcx");
    let output = lca(&["check", file]);
    assert_eq!((output.out.as_str(), output.code), ("(λf:U → (-0.5).U. f a) (λx:U. (0.5).x + (-1).x) : (-0.5).U\n", 0));
    Home::new().open(&[file]).sees("· exact rules").sees("step 3").quit();
}

#[test]
fn a_trace_verifies_until_a_weight_is_changed() {
    let home = Home::new();
    for (example, weight, forged) in [("narrowing", ": [0,4].T", ": [0,3].T"), ("typed-hadamard", ": Bit", ": 0.Bit")] {
        let trace = home.run(&["trace", "--example", example]).out;
        let (head, tail) = trace.rsplit_once(weight).unwrap();
        home.write("true.txt", &trace);
        home.write("forged.txt", format!("{head}{forged}{tail}"));
        assert_eq!(["true.txt", "forged.txt"].map(|file| home.run(&["verify", file]).code), [0, 1], "{example}");
    }
}
