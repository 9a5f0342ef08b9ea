//! Coarser steps, and moving about a longer history.

use super::has;
use super::support::{DOWN, ENTER, ESC, Home, Terminal, UP};

const PROGRAM: &str = "def id = λx. x; def twice = λf. λx. f (f x); def two = λs. λz. s (s z);
    twice id (2.a + 3.b); two two; 1.(1.(1.(1.(1.x))))";

fn open(home: &Home, text: &str) -> Terminal {
    home.open(&["-e", text])
}

fn command<'a>(screen: &'a mut Terminal, line: &str) -> &'a mut Terminal {
    screen.press(":").press(line).press(ENTER)
}

#[test]
fn passing_steps_share_a_row_that_opens() {
    let home = Home::new();
    let mut screen = open(&home, "def id = λx. x; id (2.a + 3.b)");
    command(&mut screen, "skip e,a").sees("Steps by E,A now pass").press(ENTER).sees("step 2").sees("▸ B1");
    screen.press(ENTER).sees("● 3–4 B1").sees("+1 ▸").press("u").sees("step 2").press("U").sees("step 4");
    screen.press("\t\t\x1b[C").sees("○   3 B1").sees("●   4 A4").press("\x1b[D").sees("● 3–4 B1");
    screen.press(ESC).press(ENTER).sees("step 5").press("eall.txt").press(ENTER).sees("Exported");
    command(&mut screen, "skip Q").sees("`Q` is not a rule or a group").press(ESC).quit();
    has(&home.run(&["verify", "all.txt"]).out, &["valid: 5 steps"]);
}

#[test]
fn one_subterm_is_normalised_alone() {
    for (text, keys, result) in [
        ("(λx. 1.(1.a)) (f (1.b))", "x", "(λx. a) (f (1.b))"),
        ("1.c + 2.(a + a) + 1.d", "jx", "1.c + 4.a + 1.d"),
        ("λy. 1.c + (λx. x + x) y", "jx", "λy. 1.c + 2.y"),
        ("#calculus alg\nf ((λx. x) ((λx. x) a)) ((λx. x) b)", "x", "f a ((λx. x) b)"),
    ] {
        let home = Home::new();
        open(&home, text).press(keys).sees("The subterm is normal after").sees(&format!("│   {result}  "));
    }
}

#[test]
fn until_stops_where_a_definition_starts() {
    let home = Home::new();
    let mut screen = open(&home, PROGRAM);
    command(&mut screen, "until id").sees("id is next after 4 steps").sees("▸ B1  id");
    command(&mut screen, "until nothing").sees("There is no definition nothing");
}

#[test]
fn counts_and_numbers_move_along_the_path() {
    let home = Home::new();
    let mut screen = open(&home, PROGRAM);
    screen
        .press("2]")
        .sees("3/3")
        .press("3")
        .press(ENTER)
        .sees("step 3")
        .press("Nhere")
        .press(ENTER)
        .press("Awhy")
        .press(ENTER);
    screen.press("10u").sees("step 0").press("2U").sees("step 2");
    command(&mut screen, "go here").sees("step 3").sees("here: why");
    command(&mut screen, "go 4").sees("This is step 4");
    command(&mut screen, "go 1").sees("step 1").press("n").sees("after 4 steps. This is step 5");
    command(&mut screen, "go 9").sees("ends in a normal form at step 5");
}

#[test]
fn going_back_selects_the_redex_that_was_taken() {
    let home = Home::new();
    let mut screen = open(&home, "f (a + b + c + d)");
    screen.press("  ").press(DOWN).press(DOWN).press(" ").press(ENTER).sees("step 1");
    screen.press("u").sees("step 0").sees("your own").sees("→ f (a + c) + f (b + d)");
}

#[test]
fn the_picker_opens_terms_and_definitions() {
    let home = Home::new();
    let mut screen = open(&home, "def id = λx:U. x; assume a : U; id a; a a");
    screen.press("P").sees("2 terms and 1 definition").sees("id a : U").sees("no type").sees("id   : U → U");
    screen.press("\x1b[F").press(ENTER).sees("3/3").press("P").press(UP).press(ENTER).sees("2/3");
    screen.press("P\x1b[F").press(ENTER).sees("3/3");
}

#[test]
fn results_are_named_and_tabled() {
    let home = Home::new();
    open(&home, PROGRAM)
        .press("]@")
        .sees("hidden")
        .press("i λs. λz. s (s (s z))")
        .press(ENTER)
        .sees("is the Church numeral 3");
    assert!(!open(&home, "ΛX. λx:X. λy:X. y").screen().contains("numeral"));
    open(&home, "(0.25).a + (1/3).b").sees("1/3 ≈ 0.333").sees("7/12 ≈ 0.583  total");
    open(&home, "#calculus lin\nassume a b : U; (0.6).a + (-0.8*i).b")
        .sees("|α|²")
        .sees("0.36")
        .sees("0.64")
        .sees("1     total");
    open(&home, "(0.5).(a + 3.b)").press("B").sees("Weights").sees("1.5").sees("2    total");
}

#[test]
fn the_types_of_binders_can_be_hidden() {
    let home = Home::new();
    let mut screen = open(&home, "λx:U → V. x");
    assert!(!screen.sees("λx:U → V. x").press("@").sees("hidden").screen().contains("x:U"));
}
