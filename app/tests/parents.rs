//! λlin, λalg, and the scalars beyond the rationals.

use super::*;
use crate::calculus::redex::Blocked;
use crate::store::examples::Example;

fn example(system: System, name: &str, expected: &str) {
    let text = Example::find(name).unwrap().text;
    let all = entries(system, &format!("{text}; {expected}"));
    let (terms, expected) = all.split_at(all.len() / 2);
    for (entry, expected) in terms.iter().zip(expected) {
        assert_eq!(show(&normal(system, &entry.term).unwrap()), show(&expected.term));
    }
}

#[test]
fn the_quantum_examples_give_the_textbook_answers() {
    example(LIN, "hadamard", "true; false; (1/√2).true + (1/√2).false");
    example(LIN, "phase", "(1/√2).true + (i/√2).false; false; (i).false; false");
    example(LIN, "deutsch", "λk. k true false; (-1).λk. k true false; λk. k false false; (-1).λk. k false false");
}

#[test]
fn lin_blocks_what_is_not_closed_and_normal() {
    let blocked =
        |text| LIN.blocked_redexes(&term(LIN, text)).map(|(redex, why)| (redex.rule.id(), why)).collect::<Vec<_>>();
    assert_eq!(blocked(Example::find("y-combinator").unwrap().text), [("F3", Blocked::NotNormal)]);
    assert_eq!(blocked("x + x"), [("F3", Blocked::NotClosed)]);
    assert_eq!(blocked("λx. f (2.x)"), [("A4", Blocked::NotClosed)]);
    assert_eq!(blocked("assume a : U; f (a + a)"), [("A2", Blocked::NotNormal)]);
    assert_eq!(normal_text(LIN, "x + x"), "x + x");
    assert_eq!(normal_text(LIN, "def k = x; assume x y : U; k + x + y - y"), "2.x");
}

#[test]
fn alg_is_call_by_name_and_canonical() {
    assert_eq!(normal_text(ALG, "(λx. x x) (2.y + 3.z)"), "2.y (2.y + 3.z) + 3.z (2.y + 3.z)");
    assert_eq!(normal_text(PAPER, "(λx. x x) (2.y + 3.z)"), "2.y y + 3.z z");
    assert_eq!(show(&term(ALG, "λx. (x + x + 0) (f 0 + 1.f 0)")), "2.(λx. x (2.f 0))");
    assert_eq!(normal_text(ALG, "(λx. y) ((λx. x x) (λx. x x))"), "y");
    assert_eq!(normal_text(ALG, "(λx. y) 0"), "y");
    let sums = entries(ALG, &format!("{}; five; six", Example::find("church").unwrap().text));
    assert!((0..2).all(|index| normal(ALG, &sums[index].term) == Some(sums[index + 4].term.clone())));
}

#[test]
fn roots_are_exact() {
    assert_eq!(normal_text(PAPER, "(√2).((sqrt(2)).t)"), "2.t");
    assert_eq!(normal_text(PAPER, "(√2).t + (√2).t"), "(2*√2).t");
    let floor =
        |scalar: &str| Printer::plain().ty(&type_of(PAPER, &format!("assume t : T; ({scalar}).t")).unwrap()).text;
    assert_eq!(
        ["2*√2", "√2 + √3 + √5", "√(1000000000001*1000000000001) - 1000000000000", "√1000000000001", "√999999999999"]
            .map(floor),
        ["2.T", "5.T", "T", "1000000.T", "999999.T"]
    );
    assert_eq!(floor("√(1000000000000000000000000000000 - 1)"), "999999999999999.T");
    // 1000003 and 1000033 are primes that trial division does not reach.
    let hidden = "√(1000003*1000003*1000033)";
    assert!(term(PAPER, &format!("({hidden}).t")) == term(PAPER, "(1000003*√1000033).t"));
    assert_eq!(normal_text(PAPER, &format!("({hidden}).((√1000033).t)")), "1000036000099.t");
    assert_eq!(normal_text(LIN, &format!("assume t : T; ({hidden}).t - (1000003*√1000033).t")), "0");
    for (text, expected) in [
        ("√8 + √18", "5*√2"),
        ("√(3/4)", "√3/2"),
        ("√6 * √10", "2*√15"),
        ("1/(1 + √2)", "-1 + √2"),
        ("(√2 + √3 + √6 + i) / (√6 + √2 + i + √3) * 7", "7"),
        ("sqrt(-4) * i", "-2"),
        ("1/(1 + i)", "1/2 - i/2"),
    ] {
        let original = term(LIN, &format!("({text}).t"));
        assert_eq!(crate::syntax::scalar_text::scalar_text(original.as_scaled().unwrap().0), expected);
        assert!(term(LIN, &Printer::plain().term(&original).spell(crate::syntax::Alphabet::Ascii).text) == original);
    }
}
