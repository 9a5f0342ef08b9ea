//! Marking a class.

use super::{Home, has};

const SHEET: &str = "assume a b : U;
def id = λx:U. x;
-- Split, then substitute.
id (a + b);
-- Add up.
(0.5).a + (0.5).a;
-- Under a λ.
(λx:U. id x) b;
";
const ONE: &str = "id (a + b)\n→ id a + id b\n→ a + id b\n→ a + b\n";
const TWO: &str = "(0.5).a + (0.5).a → 1.a → a\n";
const THREE: &str = "(λx:U. id x) b\nB1 id b\nB1 b\n";

/// For each file, the first letter of each verdict, with its line.
fn marks(home: &Home, arguments: &[&str]) -> Vec<String> {
    let task = |task: &serde_json::Value| {
        task["verdict"].as_str().unwrap()[..1].to_string()
            + &task["line"].as_u64().map_or(String::new(), |n| n.to_string())
    };
    let rows = home.run(&[&["mark", "--json", "sheet.lca"], arguments].concat()).json();
    rows.iter().map(|row| row["tasks"].as_array().unwrap().iter().map(task).collect::<Vec<_>>().join(" ")).collect()
}

#[track_caller]
fn check(sheet: &str, flags: &[&str], cases: &[(&str, &str)]) {
    let (home, names) = (Home::new(), Vec::from_iter((0..cases.len()).map(|index| format!("{index}.txt"))));
    home.write("sheet.lca", sheet);
    for (name, (text, _)) in names.iter().zip(cases) {
        home.write(name, text.replace("{1}", ONE).replace("{2}", TWO).replace("{3}", THREE));
    }
    let found = marks(&home, &[flags, &Vec::from_iter(names.iter().map(String::as_str))].concat());
    assert_eq!(found.len(), cases.len());
    let misses: Vec<_> = cases.iter().zip(&found).filter(|((_, expected), found)| expected != found).collect();
    assert!(misses.is_empty(), "{misses:#?}");
}

#[test]
fn each_task_gets_its_verdict() {
    let cases = [
        ("{1}{2}{3}", "r r r"),
        ("{3}\n{1}\n{2}", "r r r"),
        ("{2}", "m r m"),
        ("", "m m m"),
        ("a + b\na\nb", "m m m"),
        ("{1}\na", "r m m"),
        ("id (a + b)\n→ id a + id b\n{2}(λx:U. id x) b", "u r u"),
        ("id (a + b)\n→ a + b\n{2}{3}", "w2 r r"),
        ("id (a + b)\na + b", "w2 m m"),
        ("{1}→ a\n{2}", "w5 r m"),
        ("id (b + a) = (λy:U. y) (a + b)\n→A id a + id b →β id a + b →β b + a", "r m m"),
        ("(0.5).a + (0.5).a : U\n→ 1.a\n→ a", "m w1 m"),
        ("(0.5).a + (0.5).a : 0 → 1.a : U → a : U", "m r m"),
        ("(0.5).a + (0.5).a\nE3 1.a\n→ a", "m w2 m"),
        ("(0.5).a + (0.5).a = a", "m w1 m"),
        ("(0.5).a + (0.5).a → 1.a\n1.a → a", "m r m"),
        ("(0.5).a + (0.5).a → a\nAgain:\n{2}", "m r m"),
        ("{2}(0.5).a + (0.5).a", "m r m"),
    ];
    check(SHEET, &[], &cases);
}

#[test]
fn labels_and_sentences_are_passed_over() {
    for labels in [
        ["1. ", "2. ", "3. "],
        ["1.\n", "2.\n", "3.\n"],
        ["1) ", "2)", "3) "],
        ["(a) ", "(b) ", "(c) "],
        ["a)\n", "b)\n", "c)\n"],
        ["Task 1\n", "Task 2\n------\n", "**Task 3**\n======\n"],
        ["Exercise 1: ", "Exercise 2 (3 points):\n", "Ex. 3. Reduce the term below.\n"],
        ["Q1 ", "# Question 2\n", "#3 "],
        ["Reduce ", "Now for the second one: ", "I don't know (sorry\n"],
        ["M = ", "start ", "• "],
    ] {
        let text = format!(
            "Name: Ana Pérez\nStudent ID: 12345\nE-mail: ana@example.org\n21/12/2026\n\n{}{{1}}{}{{2}}{}{{3}}Thank you!",
            labels[0], labels[1], labels[2]
        );
        check(SHEET, &[], &[(&text, "r r r")]);
    }
    let cases = [
        ("1. id (a + b)\n   id a + id b\n   a + id b\n   a + b\n   which is normal\n2. a", "r m m"),
        ("1. id (a + b)\n2. id a + id b\n3. a + id b\n4. a + b\n5. a", "w5 m m"),
        ("1.id (a + b)\n→ id a + id b\nso → a + id b\nStep 3: a + b\nAnswer: a + b", "r m m"),
        ("(0.5).a + (0.5).a → 1.a → a  (normal form)\n(λx:U. id x) b → id b → b ✓", "m r r"),
        ("Task 2\n→ 1.a\n→ a\nTask 3\nb", "m r m"),
        ("Task 1\nid (a + b)\nTask 2\nid a + id b\n→ a + id b\n→ a + b", "u m m"),
    ];
    check(SHEET, &[], &cases);
}

#[test]
fn what_is_said_under_an_answer_is_checked() {
    let cases = [
        ("{2}2.a", "m w2 m"),
        ("{2}Answer: 2.a", "m w2 m"),
        ("{2}The normal form is b", "m w2 m"),
        ("{2}Normal form: a\nType: 2.U", "m w3 m"),
        ("{2}Result: a : 2.U", "m w2 m"),
        ("{2}Normal form: a\nType: U\nResult: nothing left to reduce\nType: unsure", "m r m"),
        ("(0.5).a + (0.5).a → 1.a\nAnswer: a", "m r m"),
        ("{2}Check: (0.5).a + (0.5).a →* a", "m r m"),
        ("Task 2: `(0.5).a + (0.5).a → 1.a → a`\n```\n{3}```", "m r r"),
    ];
    check(SHEET, &[], &cases);
}

#[test]
fn a_copy_of_the_sheet_may_hold_the_work() {
    let worked = SHEET.replace(").a;\n", ").a;\n  → 1.a\n  → a\n").replace(" b;\n", &format!(" b;\n{THREE}"));
    check(SHEET, &[], &[(SHEET, "u u u"), (&worked, "u r r")]);
    let sheet = "k = λx. x;\n(λx. x x)\n  y; 1.c;\nj = λx. 1.x\nl = j\n;\nl\n  c";
    let worked = sheet.replace("y; 1.c;", "y;\n→ y y\n1.c; → c") + "\n→ 1.c → c";
    check(sheet, &[], &[(sheet, "u u u"), (&worked, "r r r")]);
}

#[test]
fn nothing_that_a_student_declares_changes_a_task() {
    let cases = [
        ("def id = λx:U. a;\n(λx:U. id x) b → id b → a", "m m w2"),
        ("def id = λx:U. a;\n{3}", "m m r"),
        ("id = λx:U. a;\n(λx:U. id x) b → id b\ndef b = a;\n→ a", "m m w4"),
        ("assume a : V;\ntype U = V;\n(0.5).a + (0.5).a → 1.a : V → a", "m w3 m"),
        ("#calculus alg\n(0.5).a + (0.5).a = a", "m w2 m"),
        ("#without F,E\n(0.5).a + (0.5).a\n#rules exact\n{3}", "m u r"),
        ("#import \"sheet.lca\"\n#import \"/nowhere\"\n#rules nonsense\n{2}", "m r m"),
        ("def half = (0.5).a; def broken = (;\nhalf + half → 1.a → a", "m r m"),
    ];
    check(SHEET, &[], &cases);
    check("(λx. x) y", &[], &[("def y = λz. z;\n(λx. x) y → λz. z", "w2"), ("def y = λz. z;\n(λx. x) y → y", "r")]);
    check("#calculus lin\nx + x", &[], &[("assume x : U;\nx + x → 2.x", "w2"), ("x + x", "r")]);
    check("assume t : T; assume α = 1; 1.(α.t)", &[], &[("assume α = 2;\n1.(α.t) → α.t : 2.T", "w2")]);
    check("1.(ΛX. λx:X. λy:X. x)", &[], &[("#import church\n1.true → true", "r")]);
    let twice = "def t = 1.a; t; def t = 1.b; t; 1.c; def c = λx. x;";
    check(twice, &[], &[("t → a\nt → b\n1.c → c", "r r r"), ("1.b → b\n1.c → λx. x", "m r w2")]);
}

#[test]
fn a_slip_of_the_pen_spoils_only_its_own_task() {
    let cases = [
        ("id (a + b)\n→ id (a + id b\n→ a + b\n{2}{3}", "w2 r r"),
        ("id (a + b)\nid (a + id b\n{2}{3}", "w2 r r"),
        ("id (a + b)\n→ (*2 a\n{2}// one\n{3}", "w2 r r"),
        ("id (a + b) →\n{2}{3}", "u r r"),
        ("{1}(0.5).a + (0.5.a\n→ 1.a\n→ a\n{3}", "r m r"),
        ("{1}(0.5).a + (0,5).a → 1.a → a\n{3}", "r m r"),
    ];
    check(SHEET, &[], &cases);
}

#[test]
fn a_term_may_be_set_twice_or_be_normal() {
    let cases = [
        ("1.a → a\n1.a → a\na", "r r r"),
        ("1.a → a", "r m m"),
        ("1.a → b\n1.a → a", "w1 r m"),
        ("Task 2\n1.a → a", "m r m"),
        ("-- Task 2\n1.a → a", "m r m"),
        ("-- Task 1\n-- Not answered.\n\n-- Task 2\n-- 1. Reduce.\n\n1.a → a", "m r m"),
        ("1.a;\n1.a;\na;", "u u r"),
        ("1.a\na", "r m m"),
        ("a → a", "m m w1"),
    ];
    check("1.a; 1.a; a", &[], &cases);
}

#[test]
fn flags_demand_an_order_and_allow_many_steps() {
    let [outer, inner] = ["(λx:U. id x) b → id b → b", "(λx:U. id x) b\n→ (λx:U. x) b\n→ b"];
    let [many, folded, unreached] = ["(λx:U. id x) b\n↠ b", "(λx:U. id x) b\nB1×2 b", "id (a + b) →* id a + b →* a"];
    check(SHEET, &[], &[(outer, "m m r"), (inner, "m m r"), (many, "m m w2"), (folded, "m m w2")]);
    check(SHEET, &["--many-steps"], &[(many, "m m r"), (folded, "m m r"), (unreached, "w1 m m")]);
    let sheet = "1.((λx. x) a)";
    let [outer, inner] = ["1.((λx. x) a) → (λx. x) a → a", "1.((λx. x) a)\nB1 1.a\nE3 a"];
    check(sheet, &["--strategy", "outermost"], &[(outer, "r"), (inner, "w2")]);
    check(sheet, &["--strategy", "innermost"], &[(outer, "w1"), (inner, "r")]);
    let cases = [("1.((λx. x) a) →* 1.a → a", "w1"), ("1.((λx. x) a) →* a", "r")];
    check(sheet, &["--strategy", "outermost", "--many-steps"], &cases);
    check("1.(λx. 1.x)", &["--strategy", "weak"], &[("1.(λx. 1.x) → λx. 1.x", "r"), ("1.(λx. 1.x) → 1.(λx. x)", "w1")]);
}

#[test]
fn what_trace_writes_for_a_sheet_is_right_under_its_strategy() {
    let home = Home::new();
    let sums = "def coin = (0.3).true + (0.7).false;\ndef flipped = (0.7).false + (0.3).true;";
    home.write("sheet.lca", format!("#import church\n{sums}\nnot coin; not flipped; plus one two; true"));
    for strategy in ["outermost", "innermost"] {
        home.run(&["trace", "sheet.lca", "--strategy", strategy, "-o", "plain.txt"]);
        home.run(&["trace", "sheet.lca", "--strategy", strategy, "--ascii", "--no-fold", "-o", "ascii.txt"]);
        for flags in [&[][..], &["--strategy", strategy]] {
            assert_eq!(marks(&home, &[flags, &["plain.txt", "ascii.txt"]].concat()), ["r r r r"; 2], "{flags:?}");
        }
    }
}

#[cfg(unix)]
#[test]
fn what_practice_exports_is_marked() {
    use super::support::ENTER;
    let home = Home::new();
    home.write(
        "sheet.lca",
        "-- B1 --> once.\n(λx. x) a;\ndef t = 1.b;\n-- Twice.\nt;\n-- Normal.\nb;\ndef t = 1.b;\nt",
    );
    let mut screen = home.open(&["practice", "sheet.lca"]);
    screen.sees("Task 1").press(ENTER).sees("⏎ check").press("a").press(ENTER).sees("1 done").press(ENTER);
    screen.sees("Task 2").press("!").sees("the place").press("!").sees("the rule").press("!!").sees("2 done").quit();
    home.run(&["practice", "sheet.lca", "-o", "answers.txt"]);
    assert_eq!(marks(&home, &["answers.txt"]), ["r r m u"], "{}", home.read("answers.txt"));
    has(&home.run(&["mark", "sheet.lca", "answers.txt"]).out, &["practice showed 1 answer."]);
}

#[test]
#[ignore = "slow without optimisation; .ci/run has it"]
fn slow_what_is_past_a_limit_is_neither_right_nor_wrong() {
    let growing = "(λx. x x x) (λx. x x x)";
    let wide = format!("1.a\n= {}1.a{}\n→ a\n1.b → b", "(  ".repeat(300_000), ")".repeat(300_000));
    let cases = [(&*format!("{growing} →* y\n1.a → a"), "u1 r m"), (&wide, "m u2 r")];
    check(&format!("{growing}; 1.a; 1.b"), &["--many-steps"], &cases);
    let doubling: String = (0..80).map(|n| format!("def d{} = d{n} + d{n};\n", n + 1)).collect();
    let text = doubling + &"def e = d19 + d19;\n".repeat(10) + "def c = a;\n1.a → c\n1.b → b";
    check("1.a; 1.b", &[], &[(&text, "u92 r")]);
}

#[test]
fn every_file_is_a_row_however_it_was_saved() {
    let (home, text) = (Home::new(), format!("Name: Ana Pérez\n{TWO}").replace('→', "->").replace('\n', "\r\n"));
    home.write("sheet.lca", SHEET);
    home.write("bom", format!("\u{feff}{text}"));
    home.write("utf16", [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    home.write("1252", text.chars().map(|c| c as u8).collect::<Vec<_>>());
    home.write("binary", b"PK\x03\x04\0\0\xff");
    home.write("folder/inside", TWO);
    let files = ["binary", "folder", "absent", "bom", "utf16", "1252"];
    assert_eq!(marks(&home, &files), ["m m m", "m m m", "m m m", "m r m", "m r m", "m r m"]);
    let output = home.run(&[&["mark", "sheet.lca"], &files[..]].concat());
    has(&output.out, &["unreadable", "binary file", "folder, not a file", "no such file", "Full marks: 0 of 6"]);
    assert_eq!(output.code, 1);
}

#[test]
fn a_class_is_marked_in_order_and_exits_with_0_only_if_all_is_right() {
    let (home, names) = (Home::new(), Vec::from_iter((0..40).map(|index| format!("{index}.txt"))));
    home.write("sheet.lca", SHEET);
    names.iter().for_each(|name| home.write(name, [ONE, TWO, THREE].concat()));
    let arguments = [vec!["mark", "--json", "sheet.lca"], names.iter().map(String::as_str).collect()].concat();
    let output = home.run(&arguments);
    assert_eq!(Vec::from_iter(output.json().iter().map(|row| row["file"].as_str().unwrap().to_string())), names);
    home.write("7.txt", ONE);
    assert_eq!((output.code, home.run(&arguments).code), (0, 1));
    for refused in [&["absent.lca", "1.txt"][..], &["sheet.lca"], &["sheet.lca", "1.txt", "-o", "1.txt"]] {
        assert_eq!(home.run(&[&["mark"], refused].concat()).code, 2, "{refused:?}");
    }
}

#[cfg(unix)]
#[test]
fn a_name_stays_text_in_every_output() {
    let (home, names) = (Home::new(), ["=1+1", "+a", "-b", "@c", " =d", "e,\"f\"", "g;=h", "i\x1b[2J\n\u{9b}"]);
    home.write("sheet.lca", "1.a");
    names.iter().for_each(|name| home.write(name, "1.a → a"));
    let run = |flags: &[&str]| home.run(&[&["mark"], flags, &["--", "sheet.lca"], &names].concat());
    assert_eq!(run(&["-o", "marks.csv"]).err, "");
    let cells = ["'=1+1", "'+a", "'-b", "'@c", "' =d", "\"e,\"\"f\"\"\"", "\"g;'=h\"", "i␛[2J␊\u{fffd}"];
    let rows: String = cells.map(|cell| format!("{cell},right,1,\r\n")).concat();
    assert_eq!(home.read("marks.csv"), format!("\u{feff}file,task 1,score,notes\r\n{rows}"));
    let json = run(&["--json"]);
    assert_eq!(json.json()[7]["file"], names[7]);
    assert!(![json.out, run(&[]).out].concat().contains(['\x1b', '\u{9b}']));
}
