//! A source that changes under the explorer, or between two runs of it.

use std::fs;
use std::os::unix::fs::symlink;

use super::has;
use super::support::{ENTER, ESC, Home};

#[test]
fn equal_terms_keep_their_own_histories() {
    let (u, v) = ("assume a : U; a + a;", "assume a : V; a + a;");
    for (before, after, place) in [
        (format!("{u} {v}"), format!("{u} {v} b"), "2/3"),
        (format!("{u} {v}"), format!("{v} {u}"), "1/2"),
        (format!("{u} {v}"), format!("{u} assume a : W; a + a"), "2/2"),
        (format!("{u} {u}"), format!("b; {u} {u} c"), "3/4"),
        (format!("b; {u}"), format!("{u} b; {u}"), "3/3"),
        (format!("{u} {u}"), u.into(), "1/1"),
    ] {
        let home = Home::new();
        home.write("f.lca", before);
        let mut screen = home.open(&["f.lca"]);
        screen.press("]").press(ENTER).sees("step 1");
        home.write("f.lca", &after);
        has(&screen.sees("Reloaded").screen(), &[place, "step 1"]);
    }
}

#[test]
fn steps_that_are_not_saved_outlast_a_change() {
    let home = Home::new();
    home.write("data", "a file where the folder should be");
    home.write("f.lca", "1.a");
    let mut screen = home.open(&["f.lca"]);
    screen.press(ENTER).sees("not being saved");
    home.write("f.lca", "1.b");
    screen.sees("f.lca has changed").sees("step 1").sees("not a directory").press("q").sees("saves it elsewhere");
    screen.press("skept.lcx").press(ENTER).sees("Reloaded f.lca").sees("1.b").quit();
    home.open(&["kept.lcx"]).sees("1.a").sees("step 1").quit();
}

#[test]
fn a_note_being_typed_outlasts_a_change() {
    let home = Home::new();
    home.write("f.lca", "1.a");
    let mut screen = home.open(&["f.lca"]);
    screen.press("Nhalf").sees("› half");
    home.write("f.lca", "1.a; b");
    // Long enough for a reload that does not wait.
    std::thread::sleep(std::time::Duration::from_millis(300));
    screen.press("way").press(ENTER).sees("Reloaded").sees("halfway").quit();
}

#[test]
fn resumed_work_follows_its_source() {
    let home = Home::new();
    home.write("f.lca", "1.a");
    home.open(&["f.lca"]).press(ENTER).sees("step 1").quit();
    home.write("f.lca", "#rules repaired\n1.a");
    let mut screen = home.open(&["--resume"]);
    screen.sees("has changed since").sees("repaired rules").sees("step 1");
    home.write("f.lca", "#calculus lin\n1.a");
    screen.sees("λlin · paper rules").sees("step 1").quit();
    home.write("f.lca", "1.b");
    let mut screen = home.open(&["--resume"]);
    screen
        .sees("f.lca has changed")
        .sees("step 1")
        .press(ESC)
        .press(":reload")
        .press(ENTER)
        .sees("1.b")
        .sees("λCA")
        .quit();
}

#[test]
fn a_flag_outweighs_a_new_setting_and_a_key_does_not() {
    for (arguments, key, rules) in
        [(&["f.lca", "--rules", "repaired"][..], "", "repaired rules"), (&["f.lca"], "r", "paper rules")]
    {
        let home = Home::new();
        home.write("f.lca", "1.a");
        let mut screen = home.open(arguments);
        screen.press(key).sees("· repaired rules");
        home.write("f.lca", "#rules paper\n1.a");
        has(&screen.sees("Reloaded").screen(), &[rules]);
    }
}

#[test]
fn watching_outlasts_a_replaced_link_or_folder() {
    let home = Home::new();
    let replace = |name: &str, text: &str| {
        home.write("new", text);
        fs::rename(home.path("new"), home.path(name)).unwrap();
    };
    home.write("real/f.lca", "first");
    fs::create_dir(home.path("d")).unwrap();
    symlink("../real/f.lca", home.path("d/f.lca")).unwrap();
    let mut screen = home.open(&["d/f.lca"]);
    for (name, text) in [("real/f.lca", "second"), ("d/f.lca", "third"), ("d/f.lca", "fourth")] {
        replace(name, text);
        screen.sees(text);
    }
    fs::remove_dir_all(home.path("d")).unwrap();
    screen.sees("no such file");
    home.write("d/f.lca", "fifth");
    screen.sees("fifth");
    fs::rename(home.path("d"), home.path("old")).unwrap();
    for text in ["sixth", "seventh"] {
        home.write("d/f.lca", text);
        screen.sees(text);
    }
}
