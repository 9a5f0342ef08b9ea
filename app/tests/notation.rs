//! The spellings that are read, warned about and refused.

use super::*;
use crate::syntax::Diagnostic;

/// The terms of a text that draws no diagnostic, as they are printed.
pub fn read(system: System, text: &str) -> String {
    let reading = reader(system).read(text);
    assert!(
        reading.errors.is_empty() && reading.warnings.is_empty(),
        "{text}: {:?}",
        (reading.errors, reading.warnings)
    );
    reading.entries.iter().map(|entry| show(&entry.term)).collect::<Vec<String>>().join("; ")
}

pub fn all_read(rows: &[(&str, &str)]) {
    rows.iter().for_each(|(text, printed)| assert_eq!(read(PAPER, text), *printed, "{text}"));
}

/// Checks the cause, and that the correction is the one meant and reads cleanly. An empty one is none.
fn check(system: System, found: Option<&Diagnostic>, (text, cause, meant): (&str, &str, &str)) {
    let found = found.unwrap_or_else(|| panic!("{text} draws nothing"));
    assert!(found.summary().contains(cause), "{text}: {}", found.summary());
    assert_eq!(found.correction.as_ref().map(|correction| correction.apply(text)).unwrap_or_default(), meant, "{text}");
    read(system, meant);
}

pub fn all_refused(system: System, rows: &[(&str, &str, &str)]) {
    rows.iter().for_each(|row| check(system, reader(system).read(row.0).errors.first(), *row));
}

fn all_warned(system: System, rows: &[(&str, &str, &str)]) {
    for row in rows {
        let reading = reader(system).read(row.0);
        assert!(
            reading.errors.is_empty() && reading.warnings.len() == 1,
            "{}: {:?}",
            row.0,
            (reading.errors, reading.warnings)
        );
        check(system, reading.warnings.first(), *row);
    }
}

#[test]
fn binders_and_type_applications() {
    all_read(&[
        ("λ(x : A). t", "λx:A. t"),
        ("λ(x : A) (y : B) → t", "λx:A. λy:B. t"),
        ("\\f (x y : A → B) z -> t", "λf. λx:A → B. λy:A → B. λz. t"),
        ("\\f\\x. f x", "λf. λx. f x"),
        ("λx:A λy:B. x", "λx:A. λy:B. x"),
        ("λx:forall X, X → X. x", "λx:∀X. X → X. x"),
        ("t [U] x [∀X. X] [A → B]", "t@U x@(∀X. X)@(A → B)"),
    ]);
}

#[test]
fn definitions() {
    all_read(&[
        ("n = a; m := b; let k = c; n m k", "a b c"),
        (
            "id = λx. x\nk := λx y. x\nlet s = k\n  id\ndef t = s\nassume a : U\ntype T = U;\nt a",
            "(λx. λy. x) (λx. x) a",
        ),
        ("a b\nn = c;\nn", "a b; c"),
        ("λy. let n = y y in λy. n y", "λy. λy'. y y y'"),
        ("let n = a in let n = n n in (λn. n) n", "(λn. n) (a a)"),
        ("ΛX. let n = λx:X. x in ΛY. n", "ΛX. ΛY. λx:X. x"),
        ("f = λx.\n  let y = x in\n  let z = y in z;\nf", "λx. x"),
        ("let a = let b = c in b in a (in)", "c in"),
    ]);
    all_refused(
        PAPER,
        &[
            ("let f = λx. f x in f", "mentions itself", ""),
            ("f x y = x; f", "after the `=`", "f = λx y. x; f"),
            ("α = 0.3; α.t", "`assume`", "assume α = 0.3; α.t"),
        ],
    );
}

#[test]
fn comments() {
    all_read(&[
        ("a // b; c\n d", "a d"),
        ("# a title; of sorts\n#\n## more\na # b", "a"),
        ("a /* b;\n -- */ c", "a c"),
        ("a {- b {- c; -} -} d (* e (* f *) *) g", "a d g"),
        ("a -- (* b\n c", "a c"),
        ("# rules of the game\na", "a"),
    ]);
    all_refused(PAPER, &[("a (* b; c", "never closed", ""), ("# rules repared\na", "unknown value", "")]);
}

#[test]
fn scalars() {
    all_read(&[
        ("½.t + 1/√2.t + (2√2).t + (1/2^3).t", "(0.5).t + (√2/2).t + (2*√2).t + (0.125).t"),
        ("(α²).t + (αβ).t + (α×β).t + (β α).t", "(α^2).t + (α*β).t + (α*β).t + (α*β).t"),
        ("(αβ²).t + (2α²β).t + ((α + 1)(α + 2)/2).t", "(α*β^2).t + (2*α^2*β).t + (0.5*α^2 + 1.5*α + 1).t"),
        ("α₁'.t + α*t + α^2.t + (2^(-2)).t + (α^0).t", "α₁'.t + α.t + (α^2).t + (0.25).t + 1.t"),
        ("assume p = 0.3, αβ = 1; p.t + (p + αβ).t + (p*p).t", "p.t + (p + αβ).t + (p^2).t"),
    ]);
    all_refused(
        PAPER,
        &[
            ("λf.x.f x", "no scalar", "λf.λx.f x"),
            ("(2*p).t", "assume p = ", ""),
            ("λα. α.t", "term variable", ""),
            ("assume α : U; α.t", "term variable", ""),
            ("def d = α; α.d", "term variable", ""),
            ("α.t + α", "is a parameter", ""),
            ("def d = α.t; assume α : U; d", "is a parameter", ""),
            ("(1/α).t", "only a number can divide", ""),
            ("(1/2√2).t", "`(1/2*√2).t` or `(1/(2√2)).t`", ""),
            ("(2^α).t", "whole number", ""),
            ("(√α).t", "only a rational", ""),
            ("(1 - α).t", "no negative coefficients", ""),
            ("assume α = -1; t", "no negative scalars", ""),
            ("assume α = β; t", "a value is a number", ""),
            ("assume i = 1; t", "its own meaning", ""),
            ("(α^10001).t", "degree 10,000", ""),
            ("((α + β + γ + 1)^30).t", "5,000 numbers and parameters", ""),
            ("(9^999999999).t", "100,000 digits", ""),
            ("λx:[1,2].U. x", "natural number", ""),
        ],
    );
}

#[test]
fn kets() {
    all_read(&[("|0⟩ + |01> + |+⟩ |--⟩ -- |1⟩", "|0⟩ + |01⟩ + |+⟩ |--⟩"), ("|-> = a\n|1> = b; |-⟩ |1⟩", "a b")]);
    let ascii = Printer::plain().term(&term(PAPER, "λ|0⟩. |0⟩ |-⟩")).spell(crate::syntax::Alphabet::Ascii).text;
    assert_eq!((ascii.as_str(), read(PAPER, &ascii).as_str()), ("\\|0>. |0> |->", "λ|0⟩. |0⟩ |-⟩"));
}

#[test]
fn what_was_valid_keeps_its_meaning() {
    all_read(&[
        ("assume let in fun lambda α β : U; 2.α + β; let in (fun lambda)", "2.α + β; let in (fun lambda)"),
        ("\\alpha. t; \\lambda. lambda; /\\Lambda X. t", "λalpha. t; λlambda. lambda; ΛLambda. ΛX. t"),
        ("#rules paper def\nn = a; n", "a"),
        ("def\nn = a; type\nT = U; n", "a"),
    ]);
    assert_eq!(read(PAPER, "λx:(i). 0. x; λx:U → (0). 2. x"), "λx:i. 0.x; λx:U → 0. 2.x");
    for text in ["# calculus lin\nx", "#\ncalculus\nlin x", "# -- c\ncalculus lin; x"] {
        assert_eq!(crate::syntax::Choice::declared_in(text).calculus, Some(Calculus::Lin), "{text}");
    }
}

#[test]
fn likely_slips_draw_a_warning_with_what_was_meant() {
    all_warned(
        PAPER,
        &[
            ("(λxy.x) a b", "`xy` as one name", "(λx y.x) a b"),
            ("λf.λx.f(fx)", "`fx` is read as one free variable", "λf.λx.f(f x)"),
            ("λxyz.xz(yz)", "`xz`", "λx y z.x z(y z)"),
            ("succ 0", "null term", "succ (λf x. x)"),
            ("zero = λs z. z; (λn.n) 0", "null term", "zero = λs z. z; (λn.n) zero"),
            ("λx.λy.x + λx.λy.y", "part of the body", "(λx.λy.x) + (λx.λy.y)"),
            ("λz. λx.x + 2.λx.z + λx.a", "part of the body", "λz. (λx.x) + 2.(λx.z) + (λx.a)"),
            ("t ; some words\n", "no comment", "t ; -- some words\n"),
            ("λx. x\nλy. y\na", "an argument of the line above", "λx. x;\nλy. y;\na"),
            ("(lambda (x y) (x y))", "S-expression", "(λx y. (x y))"),
        ],
    );
    all_warned(LIN, &[("add-one x", "minus", "add_one x")]);
    assert_eq!(show(&term(PAPER, "(λxy.x) a")), "(λxy. x) a");
    for fine in
        ["assume fx : U; λf x. fx", "λself. f self", "λx'. x", "succ 0; a + b", "f 0", "λx. x + λy. y", "a b; c d"]
    {
        read(PAPER, fine);
    }
    read(PAPER, "f (g a\n(g b))");
    read(LIN, "x-y + add - one");
}

#[test]
fn other_notations_are_refused_by_name() {
    all_refused(
        PAPER,
        &[
            ("fun x => t", "`fun` binds nothing", "λx. t"),
            ("fun (x : A) => fun y -> x", "`fun`", "λ(x : A). λy. x"),
            ("lambda x:A. t", "`lambda`", "λx:A. t"),
            ("(lambda x: x) y", "`lambda`", "(λx. x) y"),
            ("\\x => x", "ends in a dot", "\\x. x"),
            ("λx:ΠX. X. x", "`Π`", "λx:∀X. X. x"),
            ("assume a : All X. X → X; a", "`All`", "assume a : ∀X. X → X; a"),
            ("def 2 = λf x. f (f x); a", "starts with a letter", "def two = λf x. f (f x); a"),
            ("(λ (x) (x x))", "S-expression", "(λx. (x x))"),
            ("(define (k x y) (λ (z) x))", "S-expression", "def k = λx y. (λz. x);"),
            ("add-one x", "read as minus", "add_one x"),
            ("def add-one = λx. x; a", "no `-`", "def add_one = λx. x; a"),
            ("t ; it works, really!", "no comment", "t ; -- it works, really!"),
            ("2.x\n3.y", "`;`", "2.x;\n3.y"),
            ("½|0⟩", "by a dot", "½.|0⟩"),
            ("def f x y = x; f", "after the `=`", "def f = λx y. x; f"),
            ("f (let a = b)", "no `in`", ""),
            ("0,5.x", "not a comma", "0.5.x"),
            ("f 2.x + y", "parentheses", "f (2.x) + y"),
        ],
    );
    all_refused(
        LIN,
        &[
            ("(e^(i*pi/4)).t", "no `e` or `pi`", "((√2/2 + i*√2/2)).t"),
            ("exp(-iπ/2).t", "no `e` or `pi`", "(-i).t"),
            ("(e^(i*pi/5)).t", "use a parameter", ""),
        ],
    );
}

#[test]
fn each_spelling_is_highlighted() {
    use crate::syntax::{Rich, Tone, highlight::scopes};
    let text = "k = α.x (* c *)\nid = \\lambda y.\\,y // d";
    let scopes = scopes(&Rich::toned(text, Tone::Term));
    let scope = |part: &str| scopes.iter().rfind(|(range, _)| text[range.clone()] == *part).map(|found| found.1);
    let expected = ["function", "number", "comment", "keyword.function", "comment"];
    assert_eq!(["k", "α", "(* c *)", "\\lambda", "// d"].map(scope), expected.map(Some));
}

#[test]
fn each_encoding_is_read_whole_or_refused() {
    let read = |bytes: &[u8]| crate::syntax::decode::decode(bytes).map(|decoded| decoded.text);
    assert_eq!(read(b"\x80 \x85 \x8e \x92 \x97 \x9f \xa0\xd7\xff").as_deref(), Ok("€ … Ž ’ — Ÿ \u{a0}×ÿ"));
    assert_eq!(read(b"\xff\xfe\x35\xd8\x39\xdd").as_deref(), Ok("𝔹"));
    assert_eq!(read(b"\xfe\xff\xd8\x35\xdd\x39").as_deref(), Ok("𝔹"));
    for damaged in [&b"\xff\xfea\0b"[..], b"\xff\xfe\x35\xd8a\0", b"\xef\xbb\xbfa\xff"] {
        assert!(read(damaged).is_err_and(|error| error.contains("damaged")), "{damaged:?}");
    }
}
