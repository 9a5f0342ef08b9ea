//! What is written reads back, and what is read never brings the program down.

use super::search::workspace;
use super::*;
use crate::calculus::RuleSet;
use crate::explain::marking::mistake;
use crate::explore::History;
use crate::explore::history::ROOT;
use crate::explore::run::Run;
use crate::explore::verify::verify;
use crate::export::document::Author;
use crate::export::json::Json;
use crate::export::{Document, Format, render};
use crate::search::Strategy;
use crate::store::examples::EXAMPLES;
use crate::store::saved;
use crate::syntax::{Alphabet, Choice};

/// A history with two branches, exported whole, and how many steps it has.
fn exported(system: System, entry: &Entry, alphabet: Alphabet) -> (String, usize) {
    let mut history = History::new(&entry.term, &entry.scope.context, system);
    for strategy in [Strategy::Random, Strategy::Innermost] {
        Run { strategy, ..Run::default() }.go(&mut history, ROOT, &Budget::new(Some(25), 2_000));
    }
    history[ROOT].note = "a note; with : odd\n→ F1 (text\u{2028}→ y\u{2029}z\u{85}w".into();
    let last = history.len() - 1;
    history[last].note.insert_str(0, "B1 —> ");
    let mut document = Document::default();
    Author { document: &mut document, scope: &entry.scope, fold: true, skip: RuleSet::NONE }.history(&history);
    (render(&document, Format::Text, alphabet), history.len() - 1)
}

pub fn assert_verifies(system: System, entry: &Entry) {
    for alphabet in [Alphabet::Unicode, Alphabet::Ascii] {
        let (text, steps) = exported(system, entry, alphabet);
        // A step that is just as lca prints it is not parsed, so one alphabet is given a space more.
        let text =
            if alphabet == Alphabet::Ascii { text.replace('(', "( ").replace("( no type)", "(no type)") } else { text };
        let verified =
            verify(&Source::new("trace", &text).text, &Reader::new(PAPER, Choice::default(), MAX_SIZE), None)
                .unwrap_or_else(|error| panic!("{error:?}\n{text}"));
        assert_eq!(
            (verified.mistakes.first().map(|wrong| mistake(wrong).text), verified.steps),
            (None, steps),
            "{text}"
        );
    }
}

#[test]
fn every_exported_path_verifies() {
    let definitions = "type E = U → U; def id = λx:U. x; def x = (0.5).a + (0.5).a;";
    for (system, term) in generated(rounds(15), false) {
        assert_verifies(system, &entry(system, &format!("{GAMMA} {definitions} {}", show(&term))));
    }
    for example in EXAMPLES {
        let mut reader = Reader::new(PAPER, Choice::default(), MAX_SIZE);
        reader.read(example.text).entries.iter().for_each(|entry| assert_verifies(reader.system, entry));
    }
}

#[test]
fn an_export_has_only_the_items_that_it_needs() {
    let entry = entry(
        PAPER,
        "type Spare = V → V; type E = U → U; type |+⟩ = E → U; type Twice A = A → A → A;
         assume p = 0.5, q = 2; assume spare a : U; assume unused : Spare; assume h : |+⟩; assume g : Twice V; assume c : V;
         def x = h (λy:U. spare); def |0⟩ = λx:U. x; def inner = h |0⟩; def outer = λx:U. inner; def other = g c;
         p.outer a + g c c",
    );
    let text = exported(PAPER, &entry, Alphabet::Unicode).0;
    let expected = [
        "type E = U → U;",
        "type |+⟩ = E → U;",
        "type Twice A = A → A → A;",
        "assume p = 0.5;",
        "assume a : U;",
        "assume h : |+⟩;",
        "assume g : Twice V;",
        "assume c : V;",
        "def |0⟩ = λx:U. x;",
        "def inner = h |0⟩;",
        "def outer = λx:U. inner;",
        "def other = g c;",
    ];
    assert_eq!(text.lines().filter(|line| line.ends_with(';')).collect::<Vec<_>>(), expected);
    assert_verifies(PAPER, &entry);
}

/// A path of no steps, with a note.
fn noted(note: &str) -> (Entry, History) {
    let entry = entry(PAPER, "x");
    let mut history = History::new(&entry.term, &entry.scope.context, PAPER);
    history[ROOT].note = note.into();
    (entry, history)
}

#[test]
fn a_note_keeps_its_value_on_one_line_of_json() {
    let note = "a\u{2028}b\u{9b}2J\u{7f}é";
    let (entry, history) = noted(note);
    let out = Json { scope: &entry.scope, system: PAPER, alphabet: Alphabet::Unicode, skip: RuleSet::NONE };
    let line = out.line(out.path(&history, ROOT, ROOT, None));
    assert!(line.contains(r"a\u2028b\u009b2J\u007fé"), "{line}");
    assert_eq!(serde_json::from_str::<serde_json::Value>(&line).unwrap()["note"], note);
}

#[test]
#[ignore = "needs TeX Live and poppler"]
fn exports_compile_with_a_note_as_it_was_written() {
    let note = "\"q\" ?` !` ``a'' b--c---d ,,e ~^";
    let ((entry, history), mut document) = (noted(note), Document::default());
    Author { document: &mut document, scope: &entry.scope, fold: true, skip: RuleSet::NONE }
        .trace(&history, ROOT, None);
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("note.tex"), render(&document, Format::Latex, Alphabet::Unicode)).unwrap();
    let script = "pdflatex -interaction=nonstopmode -halt-on-error note.tex >&2 && pdftotext note.pdf -";
    let output = std::process::Command::new("sh").args(["-c", script]).current_dir(folder.path()).output().unwrap();
    let text = String::from_utf8_lossy(&output.stdout);
    assert!(text.replace(' ', "").contains(&note.replace(' ', "")), "{text}");
}

#[test]
fn names_that_clash_still_verify() {
    for text in [
        "def k = λz. y; def y = λx. x; k y",
        "assume v : T; type T = U → U; (λf:T. v) (λx:U. x)",
        "def F1 = λx. x; def start = F1 F1; F1 start (B1 x)",
        "def id = λx. x; def k = λa. id; def id = λx. x x; λid. k id (k k)",
        "0 (1.x) + 0",
    ] {
        assert_verifies(PAPER, &entry(PAPER, text));
    }
}

fn mutate(text: &str, random: &mut fastrand::Rng) -> String {
    const PIECES: &[&str] = &[
        "(",
        ")",
        "λ",
        "Λ",
        ".",
        ":",
        ";",
        "+",
        "0",
        "7",
        "→",
        "@",
        "√",
        "/",
        "-",
        "\n",
        " ",
        "\"",
        "#",
        "é",
        "日",
        "\u{1b}",
        "def ",
        "F3",
        ",",
        "99999999999",
        "α",
        "^",
        "½",
        "²",
        "$",
        "{",
        "}",
        "_",
        "~",
        "\\lambda ",
        "\\ve",
        "\\frac",
        "|0>",
        "[",
        "]",
        "let ",
        " in ",
        "=",
        "(*",
        "*)",
        "# ",
        "fun ",
        "=>",
    ];
    let mut chars: Vec<String> = text.chars().map(String::from).collect();
    for _ in 0..random.usize(1..4) {
        let at = random.usize(..chars.len());
        match random.u8(..4) {
            0 => chars[at].clear(),
            1 => chars[at] = PIECES[random.usize(..PIECES.len())].into(),
            2 => chars[at].push_str(PIECES[random.usize(..PIECES.len())]),
            _ => chars[at] = chars[random.usize(..chars.len())].clone(),
        }
    }
    chars.concat()
}

/// `LCA_FUZZ` multiplies the number of rounds, for a long run.
pub fn rounds(quick: usize) -> usize {
    quick * std::env::var("LCA_FUZZ").map_or(1, |factor| factor.parse().unwrap())
}

/// Texts in the spellings that no example has.
const SPELLINGS: [&str; 8] = [
    r"$(\lambda x{\type}U.\,\ve{t}_1)~(\frac{1}{\sqrt2}.Y_{\ve b} + \alpha^{2}.\ket{0})$",
    "id = \\f\\x. f x // one\nlet k := λ(x : A) (y : B) → x [forall X, X] # two\nlet n = k in id n",
    "assume p = 0.3, β = ½; (* a *) (2√2 α²).|01> + {- b -} (p + β)^2.t /* c */",
    "(λxy.x) (λf.λx.f(fx)) (succ 0) ; some words",
    "λx.λy.x + λx.λy.y + add-one\n2.x",
    "fun x => lambda y:All X. X. (e^(i*pi/4)).x",
    "(define (k x) (λ (y) x))\ndef 2 = f x = y → z",
    r"$\Gamma, x:U \vdash \ve t[\ve r/x] : [1,2].T$",
];

#[test]
fn damaged_sources_get_a_message_or_a_term() {
    let (mut random, mut refused) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..rounds(1_500) {
        let code = match random.bool() {
            true => crate::syntax::comments::without_comments(EXAMPLES[random.usize(..EXAMPLES.len())].text),
            false => SPELLINGS[random.usize(..SPELLINGS.len())].into(),
        };
        let source = Source::new("fuzz", &mutate(code.trim(), &mut random));
        let mut reader = Reader::new(PAPER, Choice::default(), MAX_SIZE);
        let reading = reader.read(&source.text);
        for diagnostic in reading.errors.iter().chain(&reading.warnings) {
            let shown = diagnostic.render(&source, false, Alphabet::Ascii);
            assert!(shown.contains('^') && !shown.contains('\u{1b}'), "{shown}");
            let corrected = diagnostic.correction.as_ref().map(|correction| correction.apply(&source.text));
            assert!(corrected.is_none_or(|corrected| corrected != *source.text), "{shown}");
            refused += 1;
        }
        for entry in &reading.entries {
            let mut again = super::reader(reader.system);
            again.scope.parameters = entry.scope.parameters.clone();
            assert!(again.term(&show(&entry.term)).is_ok_and(|term| term == entry.term), "{}", source.text);
        }
        crate::syntax::highlight::scopes(&crate::syntax::Rich::toned(&*source.text, crate::syntax::Tone::Term));
    }
    assert!(refused > 500);
}

#[test]
fn damaged_traces_get_a_verdict_or_a_message() {
    let (mut random, mut outcomes) = (fastrand::Rng::with_seed(2), [0; 3]);
    let (text, _) =
        exported(PAPER, &entry(PAPER, &format!("{GAMMA} def id = λx:U. x; id ((0.5).a + (0.5).a)")), Alphabet::Unicode);
    for _ in 0..rounds(800) {
        let source = Source::new("fuzz", &mutate(&text, &mut random));
        let verdict = verify(&source.text, &Reader::new(PAPER, Choice::default(), MAX_SIZE), None)
            .map_err(|error| error.render(&source, false, Alphabet::Unicode));
        let message = verdict.map(|verified| verified.mistakes.iter().map(mistake).count());
        outcomes[message.map_or(2, |message| usize::from(message > 0))] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 20), "{outcomes:?}");
}

#[test]
fn damaged_explorations_are_refused_or_open_as_lawful_steps() {
    let (mut random, mut opened) = (fastrand::Rng::with_seed(3), 0);
    let text = saved::save(&workspace("(λx:U. x + x) (2.(a + b)) + (ΛX. λy:X. y)@U; 1.x", PAPER), false);
    let by_place: String = text.split("\"term\":").collect::<Vec<_>>().join("\"foreign\":true,\"unused\":");
    for round in 0..rounds(1_500) {
        let Ok(workspace) = saved::open(&mutate(if round % 2 == 0 { &text } else { &by_place }, &mut random), MAX_SIZE)
        else {
            continue;
        };
        let history = &workspace.exploration().history;
        assert!((0..history.len()).all(|id| history.term(id).loose() == 0 && (round % 2 == 1 || !history[id].foreign)));
        opened += 1;
    }
    assert!(opened > 50, "{opened}");
}

#[test]
fn a_saved_exploration_needs_only_its_terms_and_rules() {
    let original = workspace("f (a + b + c) + 1.x + 1.x", PAPER);
    let text = saved::save(&original, false);
    let reopened = saved::open(&text.replace("\"place\"", "\"unused\""), MAX_SIZE).unwrap();
    assert_eq!(reopened.exploration().history.len(), original.exploration().history.len());
    assert!(reopened.exploration().term() == original.exploration().term());
}
