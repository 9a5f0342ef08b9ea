//! Practice, as a student meets it.

use super::support::{DOWN, ENTER, ESC, Home, Terminal};
use super::{has, lca};

const CLEAR: &str = "\x15";

/// The answers to each task of the course. One after `:` is a type, and `n` says that there is no redex.
const COURSE: [&[&str]; 22] = [
    &["f a"],
    &[r"\z:U. h z ((\x:U. f x) a)", "f a"],
    &[r"\w:U. h y w"],
    &["n"],
    &[r"(\x:U. x) a", "a"],
    &["a + b"],
    &["a + 2.(0.b)", "a + 2.(0)", "a + 0", "a"],
    &["2.a + 2.(3.c)", "6.c + 2.a"],
    &["5.a + 4.b"],
    &["3.a + c + c", "3.a + 2.c"],
    &["f a + (2.g) a", "f a + 2.(g a)"],
    &[r"(\x:U. h x x) a + (\x:U. h x x) b", r"h a a + (\x:U. h x x) b", "h a a + h b b"],
    &["3.(f a) + g 0", "3.(f a) + 0", "3.(f a)"],
    &[r"2.((\x:U. x) a)", "2.a"],
    &["0"],
    &["f (a + b) + g (a + b)", "f a + f b + g (a + b)", "f a + f b + g a + g b"],
    &["3.a", ":U + U + U"],
    &["1.c", ":V", "c"],
    &["(15/4).c", ":3.V"],
    &["2.a + c", ":2.U + V"],
    &[r"$\lambda x:U.\,2.2.x$", ":U -> 2.U"],
    &[r"(\k:U -> U. k) (\x:U. 2.x)", ":none", r"\x:U. 2.x", ":U -> 2.U"],
];

fn answer<'a>(screen: &'a mut Terminal, text: &str) -> &'a mut Terminal {
    screen.press(ENTER).sees("⏎ check").press(CLEAR).press(text).press(ENTER)
}

fn verdicts(home: &Home, sheet: &str, answers: &str) -> Vec<String> {
    let marks = home.run(&["mark", "--json", sheet, answers]).json();
    marks[0]["tasks"].as_array().unwrap().iter().map(|task| task["verdict"].as_str().unwrap().into()).collect()
}

fn practising(home: &Home, sheet: &str) -> Terminal {
    home.write("sheet.lca", sheet);
    home.open_sized(&["practice", "sheet.lca"], 80, 24)
}

#[test]
fn the_course_can_be_finished_and_its_answers_verify() {
    let home = Home::new();
    let mut screen = home.open_sized(&["practice"], 80, 24);
    for (task, answers) in (1..).zip(COURSE) {
        screen.sees(&format!("Task {task} of 22"));
        assert!(!screen.screen().contains("shows the whole text"), "{}", screen.screen());
        let mut steps = 0;
        for text in answers {
            match text.strip_prefix(':') {
                Some(ty) => screen.sees("The new type").press(ty).press(ENTER).sees("✓ Right"),
                None if *text == "n" => screen.press("n").sees("✓ Right"),
                None => {
                    steps += 1;
                    answer(screen.until("the panes", |seen| seen.screen().contains("⏎ answer")), text);
                    screen.sees(&format!("step {steps}"))
                }
            };
        }
        screen.sees(&format!("{task} done")).press(ENTER);
    }
    screen.sees("Every task is done").press("e").press(ENTER).sees("Exported the answers to course-answers.txt").quit();
    let trace = home.read("course-answers.txt");
    has(&trace, &["22 of 22 tasks done, with 0 answers shown", "-- Task 22\n-- As printed, that theorem"]);
    assert_eq!(trace.matches("  start  ").count(), 22);
    has(&home.run(&["verify", "course-answers.txt"]).out, &["valid: 38 steps"]);
    home.write("course.lca", home.run(&["examples", "course"]).out);
    assert_eq!(verdicts(&home, "course.lca", "course-answers.txt"), ["right"; 22]);
    assert_eq!(home.run(&["practice", "-o", "-"]).out, trace);
}

#[test]
fn each_kind_of_wrong_answer_gets_its_cause_and_stays_in_the_line() {
    let rows = [
        (r"(λx. λy. x) y", 0, r"\y. y", "y is captured"),
        (r"(λx. x x) (a + b)", 0, "(a + b) (a + b)", "not a basis term"),
        (r"(λx. x + x) a", 0, "2.a", "two steps at once"),
        ("1.a + 2.a", 1, "a + 2.a", "another rule: E3"),
        ("f (1.a) (1.b)", 3, "f (1.a) b", "another redex: E3 on 1.b"),
        ("(0.9).a + b + (1.1).a", 1, "(2.1).a", "slip in a scalar"),
        ("(0.9).a + (1.1).a", 0, "1.a", "You took a floor"),
        (r"(λx. x) a", 0, "zebra", "zebra is not a free variable"),
        (r"(λx. x) a", 0, "(a", "never closed"),
    ];
    let (home, sheet) = (Home::new(), rows.map(|row| row.0).join(";\n"));
    let mut screen = practising(&home, &sheet);
    for (task, (_, picks, text, cause)) in (1..).zip(rows) {
        screen.sees(&format!("Task {task} of")).press(&DOWN.repeat(picks));
        answer(&mut screen, text).sees(cause).sees(&format!("› {text}")).sees("step 0").press(ESC).press("]");
    }
    screen.sees("Task 1 of").press(ENTER).press(r"\y. y").press(ENTER).sees("captured");
    screen.press("\x01\x1b[Cz\x04").sees(r"› \z. y").sees("captured").press(ENTER).sees("✓ Right").quit();
}

#[test]
fn the_new_type_is_asked_and_stays_hidden_until_then() {
    let home = Home::new();
    let mut screen = practising(&home, "assume t : T; (1.3).t + (1.4).t + (0.6).t");
    answer(&mut screen, "(2.7).t + (0.6).t").sees("step 1").sees("⏎ answer");
    answer(&mut screen, "(3.3).t")
        .sees("The new type")
        .press("4.T")
        .press(ENTER)
        .sees("slip in a floor: you rounded up");
    screen.press(ESC).sees("give the type").press("d").sees("off while the type is asked");
    for key in ["d", "p", "b", "w", "\t", "y", "P", ESC] {
        assert!(!screen.press_and_settle(key).screen().contains("3.T"), "{key}\n{}", screen.screen());
    }
    screen.quit();
    assert!(!home.run(&["practice", "sheet.lca", "-o", "-"]).out.contains("3.T"));
    let mut screen = home.open(&["practice", "sheet.lca"]);
    answer(&mut screen, "2.T").sees("from before the step").press(CLEAR).press("3.T").press(ENTER).sees("2.T ≺ 3.T");
    screen.press("p").sees("Sub-Wk").quit();
}

#[test]
fn hints_come_by_degrees_and_a_shown_step_is_told_apart() {
    let home = Home::new();
    let mut screen =
        practising(&home, "-- Go on.\nassume a : U; assume f : U → U;\nf ((λx:U. f x) a); (0.5).a + (0.5).a");
    assert!(!screen.sees("Go on.").screen().contains("B1"));
    assert!(!screen.press("!").sees("the place: (λx:U. f x) a is a redex").screen().contains("B1"));
    screen.press(ENTER).sees("The result of").press("!").sees("the rule: B1 is").press("!").sees("t is f x; b is a");
    assert!(!screen.screen().contains("f a"));
    screen.press("!").sees("B1 turns (λx:U. f x) a into f a").sees("shown").press(ENTER);
    answer(screen.sees("Task 2"), "1.a")
        .sees("The new type")
        .press("!")
        .sees("comes from 1.a")
        .press("!")
        .sees("by sI");
    screen.press("!").sees("a has type U; ⌊1⌋ = 1").press("!").sees("the type is U").quit();
    assert_eq!(home.run(&["practice", "sheet.lca", "-o", "mine.txt"]).code, 0);
    has(
        &home.read("mine.txt"),
        &["1 of 2 tasks done, with 2 answers shown", "U  -- shown by lca", "-- type shown by lca"],
    );
    assert_eq!(home.run(&["verify", "mine.txt"]).code, 0);
}

#[test]
fn progress_outlasts_a_restart_and_an_edit_of_the_sheet() {
    let home = Home::new();
    let mut screen = practising(&home, "1.a;\n1.(1.b);\n1.c");
    answer(&mut screen, "a").sees("1 done").press(ENTER);
    answer(screen.sees("Task 2 of 3"), "1.b").sees("step 1").quit();
    home.open(&["practice", "./sheet.lca"]).sees("Task 2 of 3").sees("step 1").sees("1 done").quit();
    let mut screen = practising(&home, "-- New.\n0.z;\n1.d;\n-- Reworded.\n1.(1.b);\n1.c");
    screen.sees("Task 3 of 4").sees("Reworded.").sees("step 1").sees("1 task changed");
    answer(&mut screen, "b").sees("1 done");
    home.write("sheet.lca", "-- Again.\n1.(1.b)");
    screen.sees("Again.").sees("Task 1 of 1 ✓").quit();
    home.open(&["--resume"]).sees("Task 1 of 1 ✓").quit();
    std::fs::rename(home.path("sheet.lca"), home.path("moved.lca")).unwrap();
    home.open(&["practice", "moved.lca"]).sees("Task 1 of 1 ✓").quit();
    home.open(&["practice", "moved.lca", "--restart"]).sees("step 0").quit();
    home.open(&["practice", "moved.lca", "--without", "E3"]).sees("1 task changed").sees("step 0").quit();
    home.write("other.lca", "1.(1.b); 1.c");
    home.open(&["practice", "other.lca"]).sees("0 done").quit();
}

#[test]
fn answers_are_marked_as_far_as_they_go_whatever_is_declared_between_tasks() {
    let home = Home::new();
    let sheet =
        "assume x : U; def d = 1.x;\n-- -> B1 is no step\nd;\nassume x : V; def e = 1.x;\nd + e;\nx;\n0.x;\nx + d";
    let mut screen = practising(&home, sheet);
    screen.press("!!!!").sees("1 done").press(ENTER).sees("Task 2").press("!!!!").sees("step 1").quit();
    home.run(&["practice", "sheet.lca", "-o", "mine.txt"]);
    assert_eq!(home.run(&["verify", "mine.txt"]).code, 0, "{}", home.read("mine.txt"));
    let expected = ["right", "unfinished", "missing", "unfinished", "unfinished"];
    assert_eq!(verdicts(&home, "sheet.lca", "mine.txt"), expected, "{}", home.read("mine.txt"));
}

#[test]
fn a_key_hides_the_results_of_the_explorer_and_two_bring_them_back() {
    let home = Home::new();
    let mut screen = home.open(&["-e", "1.((λx. x x) ok)"]);
    screen.press(ENTER).sees("ok ok").press("W").sees("after 1 step that lca has shown").sees("practice · step 1");
    for key in [ESC, ESC, "W"] {
        assert!(!screen.press_and_settle(key).screen().contains("ok ok"));
    }
    screen.press(ENTER).sees("Redexes 1").sees("ok ok").press("W").sees("practice · step 1").quit();
    let mut screen = home.open(&[]);
    screen
        .press("W")
        .sees("Task 1 of 22")
        .press("W")
        .press(ENTER)
        .sees("Redexes 1")
        .press(ESC)
        .sees("Task 1 of 22")
        .quit();
}

#[test]
fn a_saved_practice_opens_as_it_was() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/saved/version-6.lcx");
    Home::new().open(&[file]).sees("Task 3 of 3").sees("2 done").sees("give the type").quit();
    has(&lca(&["practice", file, "-o", "-"]).out, &["2 of 3 tasks done, with 1 answer shown"]);
}

#[test]
fn bad_usage_names_its_cause() {
    for (arguments, cause) in [
        (&["practice"][..], "practice needs a terminal"),
        (&["practice", "absent.lca"], "cannot read absent.lca"),
        (&["practice", "-e", "def d = x"], "there is no term"),
        (&["practice", "-o", "answers.tex"], "name it .txt"),
        (&["practice", "--restart", "-o", "answers.txt"], "no answers"),
        (&["practice", "--json"], "a text trace"),
    ] {
        let output = lca(arguments);
        assert!(output.code == 2 && output.err.contains(cause), "{output:?}");
    }
}
