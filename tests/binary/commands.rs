//! What scripts rely on: fields, exit codes and flags.

use serde_json::{Value, json};

use super::{Home, has, lca};

const STRENGTHEN: &str = "assume t : T; (0.9).t + (1.1).t";
const Y: &str = "def Y = (λx. b + x x) (λx. b + x x);";

/// Runs a command with `--json`, and checks its exit code and the given fields of its one object.
#[track_caller]
fn answers(arguments: &[&str], code: i32, fields: Value) {
    let output = lca(&[arguments, &["--json"]].concat());
    let [object] = &output.json()[..] else { panic!("{output:?}") };
    assert_eq!(output.code, code, "{output:?}");
    fields
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(name, value)| assert_eq!(object.get(name), Some(value), "{name} in {object}"));
}

#[test]
fn check() {
    answers(&["check", "-e", STRENGTHEN], 0, json!({ "term": "(0.9).t + (1.1).t", "type": "T", "error": null }));
    answers(
        &["check", "--rules", "repaired", "-e", "assume v : V; 0.5.v"],
        0,
        json!({ "type": "0.V", "rules": "repaired" }),
    );
    answers(
        &["check", "--ascii", "-e", "def id = ΛX. λα:X. α; id"],
        0,
        json!({ "term": r"/\X. \α:X. α", "type": "forall X. X -> X" }),
    );
    let error = "→E fails at f v: the function takes U, and the argument has type V";
    answers(&["check", "-e", "assume f : U → U; assume v : V; f v"], 1, json!({ "type": null, "error": error }));
    has(&lca(&["check", "-e", "def twice = λx:U. x; twcie"]).out, &["did you mean twice?"]);
    has(
        &lca(&["check", "-e", "type Bool = ∀X. X → X; (λb:Bol. b) (ΛX. λx:X. x)"]).out,
        &["did you mean Bool for Bol?"],
    );
    let several = lca(&["check", "--json", "-e", "a; assume a : U; a"]);
    assert_eq!(
        (several.code, several.json().iter().map(|o| o["type"].clone()).collect::<Value>()),
        (1, json!([null, "U"]))
    );
}

#[test]
fn derive() {
    let axiom = json!({ "rule": "ax", "term": "x", "type": "U", "premises": [] });
    answers(&["derive", "-e", "λx:U. x"], 0, json!({ "rule": "→I", "type": "U → U", "premises": [axiom] }));
    answers(
        &["derive", "-e", "λx:U. x x"],
        1,
        json!({ "type": null, "premises": [{ "rule": "→E", "term": "x x", "type": null, "premises": [axiom, axiom] }] }),
    );
    has(&lca(&["derive", "-e", "assume v : X; ΛX. v"]).out, &["ΛX'. v", "Γ ⊢ v : X"]);
}

#[test]
fn redexes() {
    answers(
        &["redexes", "-e", "0.(0)"],
        0,
        json!({ "redexes": [{ "rule": "E2", "result": "0" }, { "rule": "E4", "result": "0" }] }),
    );
    let count = |flags: &[&str]| {
        lca(&[&["redexes", "--json", "-e", "f (a + b + c + d)"], flags].concat()).json()[0]["redexes"]
            .as_array()
            .unwrap()
            .len()
    };
    assert_eq!((count(&[]), count(&["--all"])), (4, 7));
    let wide = format!("f ({})", (0..60).map(|n| format!("x{n}")).collect::<Vec<_>>().join(" + "));
    answers(&["redexes", "--all", "--max-steps", "50", "-e", &wide], 3, json!({ "stopped": "steps" }));
    has(&lca(&["redexes", "--calculus", "lin", "-e", "x + x"]).out, &["F3  blocked", "u is not closed"]);
}

#[test]
fn trace() {
    let steps = json!([{ "rule": "F1", "result": "2.t", "type": "2.T", "change": "stronger" }]);
    answers(&["trace", "-e", STRENGTHEN], 0, json!({ "type": "T", "steps": steps, "stopped": null }));
    let changes =
        lca(&["trace", "--json", "--strategy", "innermost", "--example", "lost-type"]).json()[0]["steps"].clone();
    assert_eq!([&changes[0]["change"], &changes[1]["change"]], ["lost", "regained"]);
    let omega = "(λx. x x) (λx. x x)";
    answers(
        &["trace", "-e", omega],
        3,
        json!({ "stopped": "cycle", "steps": [{ "rule": "B1", "result": omega, "type": null, "change": "untyped" }] }),
    );
    answers(&["trace", "--max-steps", "3", "-e", &format!("{Y} Y")], 3, json!({ "stopped": "steps" }));
    answers(&["trace", "--max-size", "40", "-e", "(λx. x x x) (λx. x x x)"], 3, json!({ "stopped": "size" }));
    answers(&["trace", "--max-steps", "1", "-e", "1.x"], 0, json!({ "stopped": null }));
    let random = |seed| lca(&["trace", "--strategy", "random", "--seed", seed, "-e", "(f + g + h) (x + y + z)"]).out;
    assert!(random("1") == random("1") && random("1") != random("2"));
}

#[test]
fn the_text_trace_is_aligned() {
    let expected = "-- A reduction in λCA, paper rules\n#calculus ca\n#rules paper\nassume t : T;\n\n\
                    0  start  (0.9).t + (1.1).t  : T\n1  F1     2.t                : 2.T  -- type stronger\n\n-- Normal form after 1 step.\n";
    assert_eq!(lca(&["trace", "-e", STRENGTHEN]).out, expected);
}

#[test]
fn normalize() {
    answers(&["normalize", "-e", "(λx. x x) (y + z)"], 0, json!({ "normal_form": "y y + z z", "stopped": null }));
    answers(&["normalize", "-e", "(λx. x x) (λx. x x)"], 3, json!({ "normal_form": null, "stopped": "cycle" }));
    answers(&["normalize", "--calculus", "additive", "-e", "f (x + x + 0)"], 0, json!({ "normal_form": "f x + f x" }));
    answers(&["normalize", "--calculus", "ca", "-e", "#calculus lin\nx + x"], 0, json!({ "normal_form": "2.x" }));
    let squarings: String = (0..18).map(|n| format!("def s{} = λx. s{n} (s{n} x);", n + 1)).collect();
    answers(
        &["normalize", "--max-size", "9000000", "-e", &format!("def s0 = λx. 3.x; {squarings} s18 a")],
        3,
        json!({ "normal_form": null, "stopped": "size" }),
    );
}

#[test]
fn graph_join_and_order() {
    answers(
        &["graph", "-e", "0.(1.x)"],
        0,
        json!({ "terms": 3, "edges": 3, "normal_forms": ["0"], "cyclic": false, "complete": true }),
    );
    answers(&["graph", "--max-terms", "9", "-e", &format!("{Y} Y")], 3, json!({ "terms": 9, "complete": false }));
    answers(&["join", "-e", "1.x; x + 0"], 0, json!({ "verdict": "joined", "meet": "x" }));
    answers(&["join", "-e", "1.x; y"], 1, json!({ "verdict": "distinct", "meet": null }));
    answers(
        &["join", "--max-terms", "500", "--max-steps", "500", "-e", &format!("{Y} 2.Y; b + 2.Y")],
        3,
        json!({ "verdict": "unknown" }),
    );
    answers(&["join", "-e", "assume x : U; def d = x; 1.d; assume x : V; d"], 0, json!({ "meet": "x'" }));
    answers(&["join", "-e", "assume x : U; def d = x; 1.d; assume x : V; x"], 1, json!({ "verdict": "distinct" }));
    has(&lca(&["join", "-e", "x"]).err, &["exactly two terms"]);
    answers(&["order", "T", "T + R"], 0, json!({ "holds": true }));
    answers(&["order", "T", "T + R", "--rules", "repaired"], 1, json!({ "holds": false }));
    has(&lca(&["order", "2.T -> U", "U"]).err, &["T:1:1", "unit type"]);
    has(&lca(&["order", "A + B", "A"]).out, &["B has no partner"]);
}

#[test]
fn falsify_prints_programs_that_open() {
    let output = lca(&["falsify", "--json", "--tries", "300"]);
    let findings = output.json();
    assert_eq!(
        findings.iter().map(|f| f["claim"].clone()).collect::<Value>(),
        json!(["subject-reduction", "normalisation", "confluence", "abstraction"])
    );
    assert_eq!((output.code, &findings[2]["counterexample"], &findings[2]["tried"]), (1, &json!(null), &json!(300)));
    assert_eq!(lca(&["check", "-e", findings[0]["counterexample"].as_str().unwrap()]).code, 0);
    assert_eq!(
        lca(&["graph", "--json", "--max-terms", "2000", "-e", findings[1]["counterexample"].as_str().unwrap()]).json()
            [0]["cyclic"],
        true
    );
    assert_eq!(lca(&["falsify", "--rules", "repaired", "--tries", "300"]).code, 0);
}

#[test]
fn abstraction() {
    let fields = json!({ "sigma": "x + 0 + 0", "sigma_normal": "x", "left_square": true, "fp": "⟨⟨x, ⋆⟩, ⋆⟩", "fp_normal": "⟨⟨x, ⋆⟩, ⋆⟩", "right_square": "isomorphic" });
    answers(&["abstract", "-e", "assume x y : U; x + (0.5).y + (0.5).y"], 0, fields);
    answers(
        &["abstract", "-e", "2.x"],
        0,
        json!({ "sigma": "x + x", "left_square": true, "fp": null, "right_square": null }),
    );
    answers(&["abstract", "--example", "stuck-instance"], 0, json!({ "left_square": false }));
    answers(&["abstract", "-e", "1000000000.t"], 3, json!({ "sigma": null, "left_square": null }));
    has(&lca(&["trace", "--calculus", "additive", "-e", "2.x"]).err, &["lca abstract"]);
}

#[test]
fn colour_and_ascii_are_as_asked() {
    let coloured = lca(&["trace", "--color", "always", "-e", STRENGTHEN]).out;
    let mut parser = super::support::emulator(100, 20);
    parser.process(coloured.replace('\n', "\r\n").as_bytes());
    assert_eq!(parser.screen().contents(), lca(&["trace", "-e", STRENGTHEN]).out.trim_end());
    let colour = |column| parser.screen().cell(5, column).unwrap().fgcolor();
    assert!(colour(11) != colour(16) && colour(31) != colour(11) && colour(31) != colour(16));
    for command in ["check", "derive", "redexes", "trace", "normalize", "graph", "abstract"] {
        assert!(lca(&[command, "--ascii", "--example", "lost-type"]).out.is_ascii(), "{command}");
    }
}

#[test]
fn output_goes_to_a_file_in_the_format_that_it_names() {
    let home = Home::new();
    home.write("in.lca", STRENGTHEN);
    for (name, part) in
        [("t.md", "| 1 | F1 | `2.t` | `2.T` |"), ("t.tex", "\\documentclass"), ("t.json", "\"stronger\"")]
    {
        assert_eq!(home.run(&["trace", "in.lca", "-o", name]).out, "");
        has(&home.read(name), &[part]);
    }
    has(&home.run(&["trace", "in.lca", "-o", "in.lca"]).err, &["overwrite the input"]);
    has(&home.run(&["trace", "in.lca", "-o", "no/such/folder"]).err, &["cannot write no/such/folder"]);
    has(&home.run(&["trace", "in.lca", "--format", "dot"]).err, &["lca graph"]);
    has(&home.run(&["trace", "in.lca", "-o", "t.pdf"]).err, &["does not write .pdf"]);
    let piped = home
        .command(super::support::BINARY)
        .args(["normalize", "-"])
        .stdin(std::fs::File::open(home.path("in.lca")).unwrap())
        .output();
    assert_eq!(piped.unwrap().stdout, b"2.t\n");
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    use std::process::Stdio;
    let home = Home::new();
    let mut command = home.command(super::support::BINARY);
    let mut child = command
        .args(["graph", "-e", "(2.f + 3.g) (5.x + 7.y)"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn without_a_terminal_the_explorer_names_a_command() {
    let output = lca(&["-e", "x"]);
    assert!(output.code == 2 && output.err.contains("lca trace"), "{output:?}");
}

#[test]
fn a_bad_setting_is_named_and_the_rest_loads() {
    let home = Home::new();
    home.write("config/config.toml", "alphabet = \"ascii\"\nrules = \"mended\"\nthis is not toml\ncolour = 1\n[limits]\nmax-steps = 1\n[keys]\nx = \"explode\"");
    let output = home.run(&["trace", "-e", "1.(1.(λx. x))"]);
    has(&output.err, &["line 3", "`rules` must be one of", "`colour` is not a setting", "`explode` is not a command"]);
    assert!(output.code == 3 && output.out.contains(r"\x. x"), "{output:?}");
    home.write("other/config.toml", home.run(&["config"]).out);
    assert_eq!(
        home.run(&["--config", "other", "normalize", "-e", "λx. x"]).out
            + &home.run(&["--config", "other", "config"]).err,
        "λx. x\n"
    );
}

#[test]
fn completions_and_the_manual_cover_the_commands() {
    has(&lca(&["completions", "bash"]).out, &["normalize", "--max-terms"]);
    has(&lca(&["man"]).out, &[".TH LCA 1 20", "LCA FALSIFY", "\\-\\-tries"]);
}
