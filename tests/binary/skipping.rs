//! A trace with folded rows verifies, and only if each of its steps is there.

use super::{Home, has};

const PROGRAM: &str = "#import church
def coin = (0.3).true + (0.7).false;
def flipped = (0.7).false + (0.3).true;
and coin flipped; not (not flipped); pred two";

#[test]
#[ignore = "slow without optimisation; .ci/run has it"]
fn slow_folded_rows_verify_under_every_strategy() {
    let home = Home::new();
    home.write("p.lca", PROGRAM);
    for strategy in ["outermost", "innermost", "random", "weak"] {
        for (skip, rules) in [("E,F,A", "paper"), ("E,F,A,T,B2", "repaired"), ("E,F,A,T,B", "repaired")] {
            let trace = ["trace", "p.lca", "--strategy", strategy, "--rules", rules];
            let summaries = home.run(&[&trace[..], &["--summary", "--json"]].concat()).json();
            let steps: u64 = summaries.iter().map(|summary| summary["length"].as_u64().unwrap()).sum();
            let [whole, folded] = ["none", skip].map(|skip| home.run(&[&trace[..], &["--skip", skip]].concat()).out);
            assert!(folded.lines().count() < whole.lines().count(), "{strategy} {skip}");
            home.write("t.txt", folded);
            has(&home.run(&["verify", "t.txt"]).out, &[&format!("valid: {steps} steps")]);
        }
    }
}

#[test]
fn a_search_that_reaches_its_limit_passes_nothing() {
    let sum: Vec<String> = (0..24).map(|n| format!("1.x{n}")).collect();
    let output = super::lca(&["verify", "-e", &format!("{}\n12  E3×12  y", sum.join(" + "))]);
    has(&output.out, &["not checked", "line 2", "reached its limit"]);
    assert_eq!(output.code, 3);
}

#[test]
#[ignore = "slow without optimisation; .ci/run has it"]
fn slow_a_million_steps_round_a_cycle_get_a_verdict() {
    let (omega, there, back) =
        ("(λx. x x) (λx. x x)", "(λx. 1.(x x)) (λx. 1.(x x))", "1.((λx. 1.(x x)) (λx. 1.(x x)))");
    let (pairs, growing) = (vec!["B1,E3"; 2_000].join(","), "(λx. x x x) (λx. x x x)");
    for (trace, code) in [
        (format!("{omega} → B1×1000000 {omega}"), 0),
        (format!("{omega} → B1×1000000 y"), 1),
        (format!("{omega} → B1×999999,E3 {omega}"), 3),
        (format!("{there} → {pairs},B1 {back}"), 0),
        (format!("{growing} → B1×1000000 y"), 3),
    ] {
        assert_eq!(super::lca(&["verify", "-e", &trace]).code, code, "{}", &trace[..trace.floor_char_boundary(99)]);
    }
}

#[cfg(unix)]
#[test]
fn the_explorer_exports_the_rows_that_it_shows() {
    use super::support::ENTER;
    let home = Home::new();
    let mut screen = home.open(&["--skip", "E", "-e", "(λx. 1.(1.x)) a"]);
    screen.press(ENTER).sees("step 3").press("ep.txt").press(ENTER).sees("p.txt").quit();
    has(&home.read("p.txt"), &["3  B1,E3×2  a"]);
    has(&home.run(&["verify", "p.txt"]).out, &["valid: 3 steps"]);
}
