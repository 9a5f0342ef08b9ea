//! Forks, overlaps and rules that are switched off, from outside.

use serde_json::{Value, json};

use super::support::{DOWN, ENTER, ESC, Home};

const SAVED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/saved");
const GROWS: &str = "def Y = (λx. b + x x) (λx. b + x x); 1.(f Y) + 2.(f Y)";

#[test]
#[ignore = "slow without optimisation; .ci/run has it"]
fn slow_too_many_forks_stop_at_the_limit() {
    let sum = (1..=60).map(|n| format!("{n}.y")).collect::<Vec<_>>().join(" + ");
    let many = Home::new().run(&["forks", "--json", "-e", &sum]);
    assert!(
        many.code == 3 && many.json()[0]["stopped"].is_string() && many.json()[0]["forks"][0]["verdict"] == "joined"
    );
}

#[test]
fn forks_have_the_exit_codes_of_join() {
    let home = Home::new();
    let found = home.run(&["forks", "--json", "-e", "1.x + 2.x + (λy. y) z"]);
    let forks = found.json()[0]["forks"].clone();
    let kinds: Vec<&Value> = forks.as_array().unwrap().iter().map(|fork| &fork["overlap"]).collect();
    assert_eq!((found.code, json!(kinds)), (0, json!([true, false, false])));
    assert_eq!((&forks[0]["meet"], &found.json()[0]["stopped"]), (&json!("3.x + (λy. y) z"), &Value::Null));
    assert_eq!(home.run(&["forks", "-e", "#without F2\n1.x + 2.x"]).code, 1);
    assert_eq!(home.run(&["forks", "--without", "none", "-e", "#without F2, E6\n1.x + 2.x"]).code, 0);
    assert_eq!(home.run(&["normalize", "-e", "#without F2\n#without F3\nx + 2.x + y + y"]).out, "x + 2.x + y + y\n");
    let unknown = home.run(&["forks", "--max-terms", "50", "--max-size", "100", "--without", "F2", "-e", GROWS]);
    assert!(unknown.code == 3 && unknown.out.contains("unknown"), "{unknown:?}");
    for bad in [&["forks", "--without", "F9", "-e", "x"][..], &["forks", "-e", "#without F9\nx"]] {
        let refused = home.run(bad);
        assert!(refused.code == 2 && refused.err.contains("`F9` is not a rule or a group"), "{refused:?}");
    }
}

#[test]
fn verify_replays_each_cell_of_the_table() {
    let home = Home::new();
    for (flags, code) in
        [(&[][..], 0), (&["--rules", "repaired"], 0), (&["--without", "F2"], 1), (&["--calculus", "additive"], 0)]
    {
        let table = home.run(&[&["overlaps", "--json"], flags].concat());
        let (mut trace, mut steps) = (String::new(), 0);
        for cell in table.json() {
            for (side, rule) in [&cell["left"], &cell["right"]].into_iter().zip(cell["rules"].as_array().unwrap()) {
                let path: Vec<&Value> =
                    [side].into_iter().chain(side["to_meet"].as_array().into_iter().flatten()).collect();
                assert_eq!(side["rule"], *rule);
                trace += &format!("\n0 start {}\n", cell["term"].as_str().unwrap());
                for (number, step) in (1..).zip(&path) {
                    let result = cell["meet"].as_str().filter(|_| number == path.len()).or(step["result"].as_str());
                    trace += &format!("{number} {} {}\n", step["rule"].as_str().unwrap(), result.unwrap());
                }
                steps += path.len();
            }
        }
        home.write("cells.txt", &trace);
        let verified = home.run(&[&["verify", "--json", "cells.txt"], flags].concat());
        assert_eq!((table.code, verified.code, &verified.json()[0]["steps"]), (code, 0, &json!(steps)), "{verified:?}");
        assert!(steps > 10);
    }
}

#[test]
fn a_trace_records_the_rules_that_are_off() {
    let home = Home::new();
    let trace = home.run(&["trace", "--without", "F,E3", "-e", "1.x + 2.x + 0"]).out;
    assert!(trace.contains("#without E3,F\n") && trace.contains("Normal form after 1 step"), "{trace}");
    home.write("good.txt", &trace);
    home.write("bad.txt", "#without F\n0 start 1.x + 2.x\n1 F1 3.x\n");
    let refused = home.run(&["verify", "bad.txt"]);
    assert_eq!((home.run(&["verify", "good.txt"]).code, refused.code), (0, 1));
    assert!(refused.out.contains("without F"), "{refused:?}");
    let found = home.run(&["falsify", "--rules", "repaired", "--without", "F2", "--tries", "300", "--json"]);
    assert!(found.json()[2]["counterexample"].as_str().unwrap().contains("#without F2"), "{found:?}");
}

#[test]
fn the_example_walks_through_f2() {
    let home = Home::new();
    let mut screen = home.open(&["--example", "why-f2"]);
    screen.sees("without F2").press("Y").sees("1 distinct").press(ENTER).sees("by E3").sees("distinct").press(ESC);
    screen.sees("1 distinct").press("X").sees("E3 against F1").sees("They are distinct").press(ESC).sees("overlapping");
    screen.press("R/F1").press(ENTER).sees("  off").press(DOWN).press(" ");
    screen.sees("Every rule is on").press(ESC).sees("1 joined").quit();
}

#[test]
fn saved_work_keeps_the_rules_that_are_off_and_the_parts_taken() {
    let home = Home::new();
    let mut screen = home.open(&["-e", "1.x + 2.x"]);
    screen.press(ENTER).sees("step 1").press(":without F").press(ENTER).sees("marked ∅").press("soff.lcx").press(ENTER);
    screen.sees("Saved").press("eoff.txt").press(ENTER).sees("under all the paper rules").quit();
    assert_eq!(home.run(&["verify", "off.txt"]).code, 0);
    for file in ["off.lcx", &format!("{SAVED}/version-5-without.lcx")] {
        home.open(&[file]).sees("without F").sees("∅").sees("step 1").quit();
    }

    home.open(&["off.lcx", "--without", "E6"]).sees("rules without E6 ").quit();

    let mut screen = home.open(&["--calculus", "alg", "-e", "3.((λx. x) y)"]);
    screen.sees("reduces one copy").press("%").press(ENTER).sees("y + 2.(λx. x) y").sees("only 1 of 3");
    screen.press("%5").press(ENTER).sees("at most the summand's 2").press("\x7f1/2").press(ENTER).sees("only 0.5 of 2");
    screen.press("spart.lcx").press(ENTER).sees("Saved").press("epart.txt").press(ENTER).sees("Exported").quit();
    assert_eq!(home.run(&["verify", "part.txt"]).code, 0);
    let mut screen = home.open(&["--calculus", "alg", "-e", "(α + β).((λx. x) y)"]);
    screen.press("%α").press(ENTER).sees("α.y + β.(λx. x) y").quit();
    for file in ["part.lcx", &format!("{SAVED}/version-5.lcx")] {
        home.open(&[file]).sees("only 1 of 3").sees("only 0.5 of 2").sees("(1.5).y").quit();
    }
}
