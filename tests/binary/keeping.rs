//! Nothing is lost: saved explorations, and work saved as it goes.

use super::explorer::TWO_WAYS;
use super::has;
use super::support::{DOWN, ENTER, ESC, Home};

const VERSION_1: &str = include_str!("../saved/version-1.lcx");

fn recent(home: &Home) -> Vec<String> {
    let files = home.path("data/recent").read_dir().into_iter().flatten().map(|entry| entry.unwrap().path());
    files
        .filter(|path| path.extension().is_some_and(|extension| extension == "lcx"))
        .filter_map(|path| std::fs::read_to_string(path).ok())
        .collect()
}

#[test]
fn an_exploration_saves_and_reopens() {
    let home = Home::new();
    let mut screen = home.open(&["-e", TWO_WAYS]);
    screen
        .press(ENTER)
        .press("Nfirst")
        .press(ENTER)
        .press("Aa note")
        .press(ENTER)
        .press("u")
        .press(DOWN)
        .press(ENTER)
        .press("r")
        .sees("repaired rules are in force");
    screen.press("swork.lcx").press(ENTER).sees("Saved the exploration").quit();
    home.open(&["work.lcx"])
        .sees("repaired rules")
        .sees("“first” note")
        .sees("╰─● 1 B1")
        .press("\t\tk")
        .sees("a note")
        .quit();
    assert_eq!(home.run(&["normalize", "work.lcx"]).out, "2.t + r\n");
}

#[test]
fn a_version_1_file_opens_whole() {
    let home = Home::new();
    home.write("old.lcx", VERSION_1);
    let mut screen = home.open(&["old.lcx"]);
    screen
        .sees("2/3")
        .sees("paper rules")
        .sees("“floors” note ◆")
        .sees("◆")
        .sees("╰─○ 1 B1")
        .sees("● 2 F1")
        .press("\t\tkk")
        .sees("F1 first: é, \"quoted\"");
    screen.press("]").sees("1 T2").sees("∅").quit();
}

#[test]
fn a_damaged_or_newer_file_is_refused_and_left_alone() {
    let home = Home::new();
    for (text, reason) in [
        (VERSION_1.replace("\"version\":1", "\"version\":99"), "newer lca"),
        (VERSION_1[..VERSION_1.floor_char_boundary(VERSION_1.len() / 2)].into(), "damaged"),
        (VERSION_1.replace("\"term\":\"2.t + r\"", "\"term\":\"3.t + r\""), "is not a step from its parent"),
        ("{\"steps\":[]}".into(), "not a saved exploration"),
    ] {
        home.write("bad.lcx", &text);
        let mut screen = home.spawn(&["bad.lcx"], 200, 24);
        assert_eq!((screen.ends(), home.read("bad.lcx")), (2, text));
        has(&screen.screen(), &[reason]);
    }
}

#[test]
fn work_comes_back_after_a_quit_a_signal_or_a_kill() {
    for ending in ["quit", "TERM", "HUP", "KILL"] {
        let home = Home::new();
        let mut screen = home.open(&["-e", TWO_WAYS]);
        screen.press(DOWN).press(ENTER).sees("step 1");
        match ending {
            "quit" => screen.quit(),
            "KILL" => _ = screen.until("the work to be saved", |_| recent(&home).len() == 1).signal(ending),
            _ => assert_eq!(screen.signal(ending).ends(), 0),
        }
        drop(screen);
        home.open(&["--resume"]).sees("● 1 B1").press(ENTER).sees("step 2").quit();
        home.open(&[]).sees("Recent work").sees("2 steps").press("\t").press(ENTER).sees("● 2 F1").quit();
        assert_eq!(recent(&home).len(), 1);
    }
}

#[test]
fn two_running_copies_keep_their_own_work() {
    let home = Home::new();
    let mut first = home.open(&["-e", TWO_WAYS]);
    first.press("Nshared").press(ENTER).until("the work to be saved", |_| recent(&home).len() == 1);
    home.open(&["--resume"]).sees("shared").press("Asecond").press(ENTER).sees("note").quit();
    first.press("Afirst").press(ENTER).sees("note").quit();
    let saved = recent(&home);
    assert!(saved.len() == 2 && ["first", "second"].iter().all(|note| saved.iter().any(|text| text.contains(note))));
}

#[test]
fn a_folder_that_cannot_be_written_gives_a_message_and_keeps_the_work() {
    let home = Home::new();
    home.write("data", "a file where the folder should be");
    let mut screen = home.open(&["-e", TWO_WAYS]);
    screen.press(ENTER).sees("The work is not being saved").press("q").sees("saves it elsewhere").sees("step 1");
    screen.press("sdata/work.lcx").press(ENTER).sees("cannot write data/work.lcx").press(ESC).sees("step 1");
    if std::path::Path::new("/dev/full").exists() {
        screen.press("e/dev/full").press(ENTER).sees("no space left").press(ESC);
    }
    screen.press("swork.lcx").press(ENTER).sees("Saved the exploration").quit();
}

#[test]
fn two_resumed_copies_keep_their_own_work() {
    let home = Home::new();
    home.open(&["-e", TWO_WAYS]).press(ENTER).sees("step 1").quit();
    for (mut copy, note) in [home.open(&["--resume"]), home.open(&["--resume"])].into_iter().zip(["first", "second"]) {
        copy.press("A").press(note).press(ENTER).sees("note").quit();
    }
    let saved = recent(&home);
    assert!(saved.len() == 2 && ["first", "second"].iter().all(|note| saved.iter().any(|text| text.contains(note))));
}

#[test]
#[ignore = "slow without optimisation; .ci/run has it"]
fn slow_long_scalars_do_not_swell_the_file() {
    let home = Home::new();
    let text = format!("(λx. 1{0}.(x x)) (λx. 1{0}.(x x))", "0".repeat(30));
    home.open(&["--max-steps", "900", "-e", &text]).press("n").sees("after 900 steps").quit();
    assert!(recent(&home)[0].len() < 5 << 20);
    home.open(&["--resume"]).sees("step 900").quit();
}

#[test]
fn work_reopens_whatever_the_limit_on_size_was_or_is() {
    let home = Home::new();
    let doubling: String = (0..20).map(|n| format!("def d{} = d{n} d{n};", n + 1)).collect();
    let text = format!("{doubling} 1.d20");
    home.open(&["--max-size", "3000000", "-e", &text]).press(ENTER).sees("step 1").quit();
    home.open(&["--resume"]).sees("step 1").quit();
    home.open(&["-e", "1.f a b c"]).press(ENTER).sees("step 1").quit();
    home.open(&["--resume", "--max-size", "2"]).sees("f a b c").sees("step 1").quit();
}

#[test]
fn only_an_exploration_is_called_a_damaged_one() {
    let home = Home::new();
    for (text, reason) in
        [("{x} y", "1:1"), ("{\"a\":1}\n{\"a\":2}", "not a saved exploration"), ("{\"form", "damaged")]
    {
        let output = home.run(&["check", "-e", text]);
        has(&output.err, &[reason]);
        assert_eq!((output.code, output.err.contains("damaged")), (2, reason == "damaged"));
    }
}

#[test]
fn an_export_to_an_unknown_extension_says_that_it_is_text() {
    Home::new().open(&["-e", "x"]).press("eout.typ").press(ENTER).sees("to out.typ as text").quit();
}

#[test]
fn flags_apply_to_saved_work_however_it_is_opened() {
    let home = Home::new();
    home.open(&["-e", TWO_WAYS]).press(ENTER).press("swork.lcx").press(ENTER).sees("Saved the").quit();
    home.open(&["--rules", "repaired"]).press("owork.lcx").press(ENTER).sees("· repaired rules").sees("step 1").quit();
    home.open(&["--resume", "--rules", "repaired"]).sees("· repaired rules").sees("step 1").quit();
    home.open(&["--resume", "--calculus", "alg"]).sees("λalg").press(ENTER).sees("step 1").quit();
    assert!(recent(&home).iter().any(|text| text.contains("\"F1\"")));
}

#[test]
#[ignore = "slow without optimisation; .ci/run has it"]
fn slow_a_saved_file_opens_however_large_it_is() {
    let home = Home::new();
    home.write("large.lcx", VERSION_1.to_string() + &" ".repeat(128 << 20));
    assert_eq!(home.run(&["normalize", "large.lcx"]).code, 0);
}
