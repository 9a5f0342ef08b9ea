//! Parameters in the explorer, and the corrections of the input line.

use super::support::{DOWN, ENTER, ESC, Home};

const SUM: &str = "assume t : T; assume α = 1; assume β = 1.1; α.t + β.t";
const CORRECT: &str = "\x14";

#[test]
fn the_types_along_the_path_follow_a_value() {
    let home = Home::new();
    let mut screen = home.open(&["-e", SUM]);
    screen.press(ENTER).sees("α = 1 ").sees("│   (α + β).t").sees("type  2.T ≡ 2.T");
    screen.press("-").sees("α = 0.9").sees("type  T ≺ 2.T").sees("step 1").sees("⌊α + β⌋");
    screen.press("$").press("9+").sees("β = 2 ").sees("type  2.T ≡ 2.T");
    screen.press("=").sees("The value of β").press("-1").press(ENTER).sees("negative");
    screen.press("\x151/3").press(ENTER).sees("β = 1/3").sees("type  0 ≺ T");
    screen.press("d").press("$50-").sees("α = 0 ").sees("⊢ (α + β).t : 0").press(ESC);
    screen.press(":set β = 3").press(ENTER).sees("β = 3").sees("type  3.T ≡ 3.T").quit();
    home.open(&["--resume"]).sees("β = 3").sees("type  3.T ≡ 3.T").quit();
}

#[test]
fn a_move_keeps_the_selected_redex_and_starts_at_one() {
    let home = Home::new();
    let mut screen = home.open(&["-e", "assume t : T; α.((λx:T. x) t) + 1.t"]);
    screen.sees("α = ?").press(DOWN).sees("▸ E3").press("+").sees("α = 1 ").sees("▸ E3").sees("type  2.T").quit();
    home.open(&["-e", "λx:U. x"]).press("+").sees("This term has no parameter").quit();
}

#[test]
fn a_narrow_screen_keeps_the_values() {
    Home::new().open_sized(&["-e", SUM], 30, 12).press("-").sees("α = 0.9   β = 1.1").quit();
}

#[test]
fn the_weights_follow_a_value() {
    let home = Home::new();
    let mut screen = home.open(&["-e", "assume a b : T; assume p = 0.3; p.a + (0.5).b"]);
    screen.sees("0.8  total").press("2+").sees("1    total").quit();
}

#[test]
fn one_key_takes_a_corrected_text() {
    let home = Home::new();
    let mut screen = home.open(&["-e", "assume y : U; y"]);
    screen
        .press("i")
        .press("(fun x:U => x) y")
        .sees("Ctrl-T corrects")
        .press(CORRECT)
        .sees("› (λx:U. x) y")
        .sees("type  U");
    screen.press("\x15def n : U → U = y").sees("U → U").sees("stated").press(ESC).quit();
}

#[test]
fn the_first_example_says_what_lambda_lin_needs() {
    Home::new().open(&["--calculus", "lin", "-e", "(λx. x x) (α.y + β.z)"]).sees("assume y z : U").quit();
}
