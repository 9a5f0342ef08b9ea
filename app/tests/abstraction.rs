use super::*;
use crate::calculus::fp;
use crate::calculus::order::Order;
use crate::explore::abstraction::below::below;
use crate::explore::abstraction::translate::translate;
use crate::explore::abstraction::{Diagram, Missing, left_square, sigma};

fn diagram(system: System, text: &str) -> Diagram {
    let entry = entry(system, &format!("{GAMMA} {text}"));
    Diagram::of(&entry.term, &entry.scope.context, system, &Budget::default()).unwrap()
}

#[test]
fn sigma_keeps_types_and_its_translation_checks() {
    for (system, term) in generated(1_500, true) {
        let (mut typer, additive) = (typer(system), sigma(&term, MAX_SIZE).unwrap());
        let (before, after) = (typer.type_of(&term).unwrap(), typer.type_of(&additive).unwrap());
        assert!(
            if system == PAPER { before == after } else { Order::new(system.rules).holds(&before, &after) },
            "{}",
            show(&term)
        );
        // The translation is returned only once the F_p checker has confirmed it.
        assert_eq!(translate(&additive, &mut typer, MAX_SIZE).err(), None, "{}", show(&term));
    }
}

#[test]
fn both_squares_hold_under_the_repaired_rules() {
    for (system, term) in generated(documents::rounds(200), true).filter(|(system, _)| *system == REPAIRED) {
        assert!(left_square(&term, system, &Budget::default()).unwrap().witness.is_ok(), "{}", show(&term));
        assert_ne!(diagram(system, &show(&term)).right.unwrap().id(), "fails", "{}", show(&term));
    }
}

#[test]
fn a_row_of_type_arguments_is_translated_as_one_by_one() {
    let translated = |system, text: &str| {
        let Entry { term, scope } = entry(system, &format!("assume k : ∀X. X; assume h : ∀X. ∀Y. X → Y → X; {text}"));
        let found = translate(&term, &mut Typer::new(system.rules, &scope.context), MAX_SIZE).unwrap();
        (found.term, Type::from(found.ty), term)
    };
    for (text, expected) in [("h@U@V", "U → V → U"), ("k@(∀Y. ∀Z. Y → Z)@U@V", "U → V"), ("k@(∀Y. Y)@(∀Y. Y)@V", "V")]
    {
        let (translation, found, source) = translated(PAPER, text);
        assert!(translation == source && found == ty(PAPER, expected), "{text}");
    }
    let (_, found, _) = translated(REPAIRED, "(h + k)@(∀X. X)@V");
    let [first, second] = ["(∀X. X) → V → ∀X. X", "V"].map(|text| ty(PAPER, text).as_unit().unwrap().clone());
    assert!(found == fp::product(first, second).into());
}

#[test]
fn the_left_square_fails_as_printed() {
    let text = "def id = ΛX. λx:X. x; ((0.9).id + (1.1).id)@U";
    assert!(diagram(PAPER, text).left.unwrap().witness.is_err());
    assert_eq!(diagram(PAPER, text).right.unwrap_err(), Missing::NoType);
    assert!(diagram(REPAIRED, text).left.unwrap().witness.is_ok());
}

#[test]
fn the_right_square_has_its_verdicts() {
    let verdict = |text| diagram(PAPER, text).right.unwrap().id();
    assert_eq!(verdict("(f + g) a"), "literal");
    assert_eq!(verdict("(0.9).a + (1.1).a"), "literal");
    assert_eq!(verdict("a + (0.5).b + (0.5).b"), "isomorphic");
}

#[test]
fn the_translation_grafts_trees_and_coerces() {
    let normal =
        |system, text| Printer::plain().fp_term(diagram(system, text).rows[0].fp_normal.as_ref().unwrap()).text;
    assert_eq!(normal(PAPER, "(f + g) (a + b)"), "⟨⟨f a, f b⟩, ⟨g a, g b⟩⟩");
    assert_eq!(normal(PAPER, "(λh:U → U + V. h a) (λx:U. c + x)"), "⟨a, c⟩");
    assert_eq!(normal(REPAIRED, "(λh:U → U. h a) (λx:U. x + x)"), "a");
}

#[test]
fn stepping_in_fp_reaches_the_normal_form() {
    let row = &diagram(PAPER, "(λx:U. (f + g) x) (a + b)").rows[0];
    let mut term = fp::erase(&row.fp.as_ref().unwrap().term);
    while let Some(at) = { fp::redexes(&term).next().map(|(at, _)| at) } {
        term = fp::step(&term, at, MAX_SIZE).unwrap();
    }
    assert!(term == fp::erase(row.fp_normal.as_ref().unwrap()));
}

#[test]
fn below_gives_a_witness_or_an_obstacle() {
    let compare = |left: &str, right: &str| below(&term(PAPER, left), &term(PAPER, right));
    let upper = term(PAPER, "f (x + y) + f (x + x) + z");
    let witness = compare("f x + f y + 0", &show(&upper)).unwrap();
    let mut lost: Vec<_> = witness.surplus.iter().map(|&at| show(upper.at(at))).collect();
    lost.sort();
    assert_eq!((witness.pairs.len(), lost), (2, vec!["x".into(), "x".into(), "z".into()]));
    assert_eq!(show(&compare("x + x + y", "x + y + y").unwrap_err().0), "x + x");
    assert!(compare("λx:U. x", "λx:V. x").is_err());
}

#[test]
fn a_huge_count_is_refused() {
    assert_eq!(diagram(PAPER, "1000000000.a").rows[0].additive.clone().err(), Some(Missing::TooLarge));
}

/// The coercion must keep one of two copies, and no choice agrees with every later step.
#[test]
fn the_right_square_fails_where_a_coercion_drops_a_summand() {
    let found = diagram(REPAIRED, "assume k : (U → U) → V; k (λx:U. (0.5).(2.a) + b)");
    assert_eq!((found.left.unwrap().witness.is_ok(), found.right.unwrap().id()), (true, "fails"));
}
