//! The explorer, through a pseudo-terminal.

use super::has;
use super::support::{DOWN, ENTER, ESC, Home, Terminal, UP};

pub const TWO_WAYS: &str = "assume t : T; assume b : U; assume r : R; (0.9).t + (1.1).t + (λx:U. r) b";

#[test]
fn open_pick_reduce_go_back_branch_export_quit() {
    let home = Home::new();
    home.write("two.lca", TWO_WAYS);
    home.write("out.txt", "precious");
    let mut screen = home.open_sized(&["two.lca"], 80, 24);
    screen.sees("Redexes 2").press(DOWN).sees("→ (0.9).t + (1.1).t + r").press(ENTER).sees("1 B1");
    screen
        .press("u")
        .sees("step 0")
        .sees("▸ B1")
        .press(UP)
        .press(ENTER)
        .sees("╰─● 1 F1")
        .sees("├─○ 1 B1")
        .sees("T + R ≺ 2.T + R");
    screen.press("ejunk\x15ut.txt\x01o").press(ENTER).sees("Overwrite it?").press("n").sees("Export the path");
    assert_eq!(home.read("out.txt"), "precious");
    screen.press(ENTER).sees("Overwrite it?").press("y").sees("Exported the path to out.txt").quit();
    has(&home.read("out.txt"), &["1  F1     2.t + (λx:U. r) b", ": 2.T + R"]);
    assert_eq!(home.run(&["verify", "out.txt"]).code, 0);
}

#[test]
fn a_bare_start_offers_the_examples() {
    let home = Home::new();
    let mut screen = home.open(&[]);
    screen.sees("Examples").press(ENTER).sees("strengthen.lca  1/2").press(ENTER).sees("step 1").sees("T ≺ 2.T");
    screen.press("p").sees("Sub-Wk").sees("checked rule by rule").press(ESC).press("]").sees("2/2");
    screen
        .press("ocoi\t")
        .press(ENTER)
        .sees("coin.lca")
        .press("inot true")
        .press(ENTER)
        .sees("4/4")
        .press("n")
        .sees("Normal form after");
    screen.press("onothing").press(ENTER).sees("no such file").press(ESC).sees("4/4").quit();
}

#[test]
fn divergent_paths_are_compared_joined_and_adopted() {
    let home = Home::new();
    let mut screen = home.open(&["-e", TWO_WAYS]);
    screen.press("c").sees("no other branch").press(ENTER).press("u").press(DOWN).press(ENTER).press("c");
    screen.sees("joined at 2.t + r, after 1 step on the left and 1 on the right").sees("2.T + R ≻ T + R");
    screen.press(ENTER).sees("and 0 on the right").press("eboth.txt").press(ENTER).sees("Exported the comparison");
    screen.press("J").sees("now in the history").press(ESC).sees("= 2 ■");
    screen.press("e\tall.md").press(ENTER).sees("Exported the history").press("y").sees("Copied the term").quit();
    has(&String::from_utf8_lossy(&screen.raw), &["\x1b]52;c;Mi50ICsgcg=="]);
    has(&home.read("all.md"), &["Path 2, from step 0"]);
    has(&home.run(&["verify", "both.txt"]).out, &["valid: 4 steps"]);
}

#[test]
#[ignore = "slow without optimisation; .ci/run has it"]
fn slow_the_papers_divergence_stays_unknown() {
    let home = Home::new();
    let mut screen = home.open(&["--example", "y-combinator"]);
    screen
        .press(ENTER)
        .press("mu")
        .press(DOWN)
        .press(ENTER)
        .press(ENTER)
        .sees("b + 2.Y_b")
        .press("c")
        .sees("unknown")
        .sees("marked path")
        .quit();
}

#[test]
fn strategies_and_calculi_are_compared_in_one_key() {
    let home = Home::new();
    home.open(&["-e", TWO_WAYS]).press("F").sees("outermost, 2 steps").sees("innermost, 2 steps").sees("joined").quit();
    home.open(&["-e", "(f + g) (x + y)"]).press("F").sees("random, 3 steps").quit();
    home.open(&["-e", "(λx. x x) (2.y + 3.z)"])
        .press("v")
        .sees("2.y y + 3.z z")
        .sees("2.y (2.y + 3.z) + 3.z (2.y + 3.z)")
        .quit();
}

#[test]
fn points_are_named_deleted_and_run_to() {
    let home = Home::new();
    let mut screen = home.open(&["-e", "assume a : U; 1.((λx:U. (0.5).x + (0.5).a) a)"]);
    screen
        .press(":until f1")
        .press(ENTER)
        .sees("F1 applies after 2 steps")
        .press("Nbefore")
        .press(ENTER)
        .sees("“before”");
    screen
        .press("T")
        .sees("The type changed after 1 step")
        .press("\t\t")
        .press(UP)
        .press("D")
        .sees("Deleted 2 steps")
        .sees("step 1");
    screen.press("Z").sees("Restored 2 steps").sees("before").quit();
}

#[test]
fn the_graph_leads_the_explorer_and_can_go_on() {
    let home = Home::new();
    let mut screen = home.open(&["-e", "0.(1.x)"]);
    screen.press("g").sees("3 terms, 3 edges").sees("shortest path 1 step, longest 2 steps").sees("▾E3,E5");
    screen
        .press("eg.dot")
        .press(ENTER)
        .sees("Exported the graph")
        .press(DOWN)
        .press(ENTER)
        .sees("1 E5  0.(1.x) → 0.x")
        .quit();
    has(&home.read("g.dot"), &["digraph", "n0 -> n1"]);
    home.write("config/config.toml", "[limits]\nmax-terms = 400");
    home.open(&["-e", "(f + g + h) (x + y + z)"])
        .press("g")
        .sees("incomplete")
        .press("n")
        .sees("745 terms")
        .sees("around one term")
        .quit();
}

#[test]
fn a_failed_theorem_is_shown_and_repaired() {
    let home = Home::new();
    let mut screen = home.open(&["--example", "lost-type"]);
    screen.press(DOWN).press(ENTER).sees("Counterexample to subject reduction").sees("type lost");
    screen
        .press("w")
        .sees("fails at step 1")
        .press(ESC)
        .press("r")
        .sees("repaired rules")
        .sees("✓ subject reduction")
        .sees("step 1")
        .quit();
    let mut screen = home.open(&["--example", "typed-loop"]);
    screen
        .press(":until F1")
        .press(ENTER)
        .press("g")
        .sees("cyclic")
        .press(ESC)
        .press(":falsify")
        .press(ENTER)
        .sees("Testing the claims");
    screen
        .press(ESC)
        .sees("subject-reduction")
        .sees("✗ a counterexample")
        .press(ENTER)
        .sees("subject-reduction.lca")
        .press(ESC)
        .sees("typed-loop.lca")
        .quit();
}

#[test]
fn a_path_with_steps_of_the_other_rules_is_exported_under_those() {
    let home = Home::new();
    let mut screen = home.open(&["--example", "stuck-instance", "--rules", "repaired"]);
    screen.press("n").sees("Normal form after").press("r").sees("∅ steps of other rules");
    screen.press("emixed.txt").press(ENTER).sees("under the repaired rules").quit();
    has(&home.run(&["verify", "mixed.txt"]).out, &["valid", "repaired rules"]);
}

#[test]
fn the_diagram_follows_steps_and_opens_its_corners() {
    let home = Home::new();
    let mut screen = home.open(&["--example", "abstraction"]);
    screen
        .press("a")
        .sees("holds to the letter")
        .sees("the floor lost  t")
        .press(".")
        .sees("the floor lost  nothing")
        .press("u");
    screen
        .press("kl")
        .sees("0 + t : T")
        .press(ENTER)
        .sees("Additive · paper rules")
        .press(ENTER)
        .sees("1 E1")
        .press(ESC);
    screen
        .sees("left square")
        .press("l")
        .sees("1 × T")
        .press(ENTER)
        .sees("System F with pairs, after 0 moves")
        .press(ESC);
    screen.press("efigure.tex").press(ENTER).sees("Exported the diagram").quit();
}

#[test]
fn endless_work_stops_on_esc_and_keeps_its_steps() {
    let home = Home::new();
    let mut screen = home.open(&["--max-steps", "100000000", "-e", "(λx. x x x) (λx. x x x)"]);
    screen
        .press("n")
        .sees(" steps  Esc stops")
        .press("?")
        .sees("Help")
        .press(ESC)
        .sees("Cancelled after")
        .press(ESC)
        .sees("Paths");
    assert!(!screen.screen().contains("step 0"));
    assert_eq!(screen.press("\x03").ends(), 0);
    home.open(&["-e", "(λx. x x) (λx. x x)"]).press(ENTER).sees("step 1").sees("cycle to 0").quit();
}

#[test]
fn a_changed_file_reloads_and_a_broken_one_changes_nothing() {
    let mut home = Home::new();
    home.write("f.lca", "1.a; 1.b");
    home.write("edit.sh", "echo '1.fresh; 1.a' > \"$1\"");
    home.env.push(("VISUAL", "sh edit.sh".into()));
    let mut screen = home.open(&["f.lca"]);
    screen.press(ENTER).sees("step 1");
    home.write("f.lca", "1.a; (");
    screen.sees("f.lca:1:7").sees("last good version").sees("step 1");
    screen.press("E").sees("Reloaded f.lca").sees("2/2").sees("step 1").press("[").sees("1.fresh").quit();
}

#[test]
fn any_size_and_a_suspension_are_survived() {
    let home = Home::new();
    let mut screen = home.open_sized(&["-e", TWO_WAYS], 80, 24);
    for (cols, rows) in [(1, 1), (3, 20), (60, 2), (80, 24)] {
        screen.resize(cols, rows);
    }
    screen.press("\x1a").until("the shell's screen", |terminal| !terminal.parser.screen().alternate_screen());
    screen
        .until("the process to stop", Terminal::is_stopped)
        .signal("CONT")
        .sees("Redexes 2")
        .press(ENTER)
        .sees("step 1")
        .quit();
}

#[test]
fn configured_keys_work_and_show_in_the_hints() {
    let home = Home::new();
    home.write("config/config.toml", "mouse = false\ntheme = \"nowhere\"\n[keys]\nx = \"normalise\"\nn = \"none\"");
    let mut screen = home.open(&["-e", "1.(1.x)"]);
    screen
        .sees("there is no theme `nowhere`")
        .sees("x normalise")
        .press("nt")
        .sees("Theme: dark")
        .sees("step 0")
        .press("x")
        .sees("step 2");
    assert_eq!(screen.parser.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    screen.quit();
}
