//! Right answers at sizes where the quick ways take over from the plain ones. tests/bench has their speed.

use super::*;
use crate::calculus::checker::{check_derivation, check_order};
use crate::calculus::matching::Redexes;
use crate::calculus::order::{Obstacle, Order};
use crate::calculus::typing::{Failure, TypeError};
use crate::calculus::{Count, Name, OrderedSet, Rule, Unit, Weight};
use crate::explain::Explainer;
use crate::explore::abstraction::Diagram;
use crate::explore::abstraction::below::below;

fn listed(items: impl Iterator<Item = usize>, separator: &str, item: impl Fn(usize) -> String) -> String {
    items.map(item).collect::<Vec<_>>().join(separator)
}

fn sum(items: impl Iterator<Item = usize>, summand: impl Fn(usize) -> String) -> String {
    listed(items, " + ", |n| format!("({})", summand(n)))
}

#[test]
fn wide_types_are_ordered_with_a_proof_or_the_summand_that_has_no_partner() {
    for (rules, lower, upper) in [
        (Rules::Paper, "#", "2.#"),
        (Rules::Repaired, "#", "2.#"),
        (Rules::Interval, "[1,2].#", "2.#"),
        (Rules::Truth, "#", "0.#"),
        (Rules::Exact, "# + 0.V", "#"),
    ] {
        let system = System::ca(rules);
        for (shape, [below, above]) in [
            ("U → (_)", [lower, upper]),
            ("∀X. X → (A + _)", [lower, upper]),
            ("(U → (A + _)) → V", [upper, lower]),
            ("U → (U → (_)) → V", [upper, lower]),
        ] {
            let summand = |part: &str, n: usize| shape.replace('_', &part.replace('#', &format!("T{n}")));
            let left = ty(system, &sum(0..60, |n| summand(below, n)));
            let right = |last| sum((0..59).chain([last]).rev(), |n| summand(above, n));
            let proof = Order::new(rules).prove(&left, &ty(system, &right(59))).unwrap();
            assert_eq!(check_order(&proof, rules), Ok(()), "{rules:?} {shape}");
            let lone = |part: &str, n: usize| ty(system, &summand(part, n));
            match Order::new(rules).obstacle(&left, &ty(system, &right(60))).unwrap() {
                Obstacle::Unmatched { summands, partners } => {
                    assert_eq!((summands, partners), (lone(below, 59), Type::zero()))
                }
                Obstacle::Unannounced(unit) => assert_eq!(Type::from(unit), lone(above, 60)),
                other => assert!(matches!(other, Obstacle::Unequal(..)) && rules == Rules::Exact),
            }
        }
    }
}

#[test]
fn a_summand_finds_its_partner_in_any_crowd() {
    for rules in Rules::ALL {
        let mut generator = Generator::new(rules, 5);
        let types: Vec<Type> = (0..150).map(|_| generator.ty(3)).collect();
        let wrapped =
            |ty: &Type| Unit::arrow(Unit::free(Name::new("U")), Type::sum([ty, &ty.times(&Weight::ZERO, rules)]));
        let vague = |n: usize| wrapped(&Type::sum([&types[n % 9], &types[n].times(&Weight::ZERO, rules)]));
        let units = types.iter().flat_map(Type::summands).map(|(unit, _)| unit.clone()).chain((0..40).map(vague));
        let all = Type::new(units.chain(types[..40].iter().map(wrapped)).map(|unit| (unit, Weight::ONE)));
        let units: Vec<&Unit> = all.summands().iter().map(|(unit, _)| unit).collect();
        let pairs = units.iter().flat_map(|a| units.iter().map(move |b| (*a, *b)));
        let mut order = Order::new(rules);
        let related: Vec<(&Unit, &Unit)> = pairs.filter(|(a, b)| a != b && order.units(a, b)).collect();
        assert!(related.len() >= 15, "{rules:?} {}", related.len());
        for &(below, above) in related.iter().step_by(related.len() / 15) {
            let without = |left_out: &Unit| {
                Type::new(units.iter().filter(|unit| **unit != left_out).map(|&unit| (unit.clone(), Weight::ONE)))
            };
            assert!(order.holds(&without(above), &without(below)), "{rules:?} {below:?} {above:?}");
        }
    }
}

#[test]
fn summands_that_take_each_others_partners_are_still_paired() {
    let counts = |items: &mut dyn Iterator<Item = usize>| ty(PAPER, &sum(items, |n| format!("U → {n}.T")));
    let (odd, even) = (counts(&mut (0..400).map(|n| 2 * n + 1)), counts(&mut (1..=400).rev().map(|n| 2 * n)));
    let pairings = Order::new(Rules::Paper).pair(&odd, &even).unwrap();
    assert_eq!(pairings.len(), 400);
    assert!(pairings.iter().all(|pairing| pairing.from + pairing.to == 399 && pairing.count == Count::ONE));
    let crowded = Type::sum([&odd, &ty(PAPER, "U → 1.T")]);
    assert!(!Order::new(Rules::Paper).holds(&crowded, &even));
}

#[test]
fn summands_that_differ_only_in_their_counts_are_paired_by_rank() {
    // The last has two counts that pull apart, so that its ranks mislead.
    type Shape = fn(usize, usize) -> String;
    let shapes: [(Rules, Shape); 4] = [
        (Rules::Paper, |n, up| format!("U → {}.T", 2 * n + 1 + up)),
        (Rules::Repaired, |n, up| format!("∀X. (X → {}.T) → X", 2 * n + 2 - up)),
        (Rules::Interval, |n, up| format!("U → [{},{}].T", 2 * n + up, 5_000 - 2 * n - up)),
        (Rules::Paper, |n, up| format!("U → ({}.T + {}.V)", 2 * n + 1 + up, 2_000 - 2 * n)),
    ];
    for (rules, shape) in shapes {
        let system = System::ca(rules);
        let (left, right) = (sum(0..520, |n| shape(n, 0)), sum((0..520).rev(), |n| shape(n, 1)));
        let (left, right) = (ty(system, &left), ty(system, &right));
        let proof = Order::new(rules).prove(&left, &right).unwrap();
        assert_eq!(check_order(&proof, rules), Ok(()), "{}", shape(0, 0));
        assert!(!Order::new(rules).holds(&right, &left), "{}", shape(0, 0));
    }
}

#[test]
fn wide_sums_of_terms_are_compared() {
    let lower = term(PAPER, &format!("{} + (λy. 0)", sum(0..80, |n| format!("λy. y x{n}"))));
    let upper = |last| term(PAPER, &sum((0..79).chain([last, 99]).rev(), |n| format!("λy. y (x{n} + z) + z")));
    let witness = below(&lower, &upper(79)).unwrap();
    let partner = witness.pairs.iter().find(|(lower, ..)| show(lower) == "λy. y x7").unwrap();
    assert_eq!((witness.pairs.len(), show(&partner.1)), (81, "λy. y (x7 + z) + z".into()));
    assert_eq!(show(&below(&lower, &upper(80)).unwrap_err().0), "λy. y x79");
}

#[test]
fn many_arrows_take_many_arguments() {
    let assumed = listed(0..30, " ", |n| format!("assume h{n} : (U → 0.V) → T{n}; assume k{n} : U → {n}.V;"));
    let text = format!("{assumed} ({}) ({})", sum(0..30, |n| format!("h{n}")), sum(0..30, |n| format!("k{n}")));
    let Entry { term, scope } = entry(REPAIRED, &text);
    let derivation = Typer::new(Rules::Repaired, &scope.context).derive(&term, 0, &mut |_, _, _| true);
    assert_eq!(derivation.typing, Ok(ty(REPAIRED, &sum(0..30, |n| format!("30.T{n}")))));
    assert_eq!(check_derivation(&derivation, &scope.context, Rules::Repaired), Ok(()));
    assert_eq!(type_of(REPAIRED, &text.replace("h29 : (U → 0.V)", "h29 : (U → V)")), None);
}

#[test]
fn deep_binders_are_renamed_only_where_they_would_capture() {
    let (lambdas, foralls, generics) = ("λx. ".repeat(200), "∀X. ".repeat(200), "ΛX. ".repeat(200));
    for (text, expected) in [
        (format!("λz. {lambdas}z"), format!("λz. {lambdas}z")),
        (format!("(λy. λz. {lambdas}λa. λb. y z) (λc. a)"), format!("λz. {lambdas}λa'. λb. a")),
        (format!("λz. λw. {lambdas}(λy. λw. {lambdas}y z) w"), format!("λz. λw. {lambdas}λw'. {lambdas}w z")),
        (format!("(ΛY. λx:{foralls}∀Z. {foralls}Y. x)@Z"), format!("λx:{foralls}∀Z'. {foralls}Z. x")),
        (
            format!("ΛZ. ΛW. {generics}(ΛY. ΛW. {generics}λx:Y → Z. x)@W"),
            format!("ΛZ. ΛW. {generics}ΛW'. {generics}λx:W → Z. x"),
        ),
    ] {
        assert_eq!(normal_text(PAPER, &text), expected);
    }
}

fn flattened(text: &str) -> String {
    let Entry { term, scope } = entry(REPAIRED, text);
    let square = Diagram::of(&term, &scope.context, REPAIRED, &Budget::default()).unwrap().right.unwrap();
    assert!(square.literal && square.witness.is_ok());
    show(&square.flattened[0])
}

#[test]
fn normal_forms_are_expanded_under_long_types() {
    assert_eq!(flattened(&format!("(ΛY. λx:{}Y. x)@U", "∀X. ".repeat(3_000))), "λx. x");
    let expanded =
        format!("{}h{}", listed(0..500, "", |n| format!("λx{n}. ")), listed(0..500, "", |n| format!(" x{n}")));
    assert_eq!(term(PAPER, &flattened(&format!("assume h : {}U; h", "U → ".repeat(500)))), term(PAPER, &expanded));
    assert_eq!(
        flattened("assume h : ∀X. X → (X + U); ΛY. λk:Y → (U + V). h@(Y → (U + V)) k"),
        "λk. (λx. π₁ (π₁ (h (λx. π₁ (k x) + π₂ (k x))) x) + π₂ (π₁ (h (λx. π₁ (k x) + π₂ (k x))) x)) \
         + π₂ (h (λx. π₁ (k x) + π₂ (k x)))"
    );
}

#[test]
fn a_long_row_of_type_arguments_is_typed_as_one_by_one() {
    let head = format!(
        "assume h : {}{}U;",
        listed(0..40, "", |n| format!("∀X{n}. ")),
        listed(0..40, "", |n| format!("X{n} → "))
    );
    let arguments = listed(0..40, "", |n| if n == 7 { "@(∀Z. Y)".into() } else { format!("@T{n}") });
    let expected =
        format!("∀Y. {}U", listed(0..40, "", |n| if n == 7 { "(∀Z. Y) → ".into() } else { format!("T{n} → ") }));
    assert_eq!(type_of(PAPER, &format!("{head} ΛY. h{arguments}")), Some(ty(PAPER, &expected)));
    // Each argument brings the next ∀, and a count stands between two.
    let own = format!("assume h : ∀X. 2.(∀Y. X); h{}@U@V", "@(∀X. X)".repeat(30));
    assert_eq!(type_of(REPAIRED, &own.replace("@U@V", "@U")), Some(ty(REPAIRED, "2.U")));
    let Entry { term, scope } = entry(REPAIRED, &format!("{own}@W"));
    let failure = Failure { at: 1, error: TypeError::NotAForall(ty(REPAIRED, "2.U")) };
    assert_eq!(Typer::new(Rules::Repaired, &scope.context).type_of(&term), Err(failure));
}

/// `x0 + α.(x1 + β.(… last))`, with some variables twice.
fn nested_sums(depth: usize, scalars: &[&str], last: &str) -> String {
    let assumed = listed(0..depth, " ", |n| format!("assume x{n} : T{};", n % 50));
    let opened = listed(0..depth, "", |n| format!("x{} + ({}).(", n % 60, scalars[n % scalars.len()]));
    format!("{assumed} {opened}{last}{}", ")".repeat(depth))
}

#[test]
fn deeply_nested_sums_are_typed_as_level_by_level() {
    for rules in Rules::ALL {
        let mut late_half = ["1"; 70];
        late_half[60] = "0.5";
        for scalars in [&["1", "2", "1.5"][..], &late_half, &["1", "0"]] {
            let Entry { term, scope } = entry(System::ca(rules), &nested_sums(70, scalars, "x1"));
            let derivation = Typer::new(rules, &scope.context).derive(&term, 0, &mut |_, _, _| true);
            assert_eq!(check_derivation(&derivation, &scope.context, rules), Ok(()), "{rules:?} {scalars:?}");
        }
    }
    let failure = |scalars: &[&str], last: &str| {
        let Entry { term, scope } = entry(PAPER, &nested_sums(70, scalars, last));
        Typer::new(Rules::Paper, &scope.context).type_of(&term).unwrap_err()
    };
    assert_eq!(failure(&["1"], "y"), Failure { at: 210, error: TypeError::Undeclared(Name::new("y")) });
    assert_eq!(failure(&["α", "1"], "x1"), Failure { at: 206, error: TypeError::NoValue(Name::new("α")) });
}

#[test]
fn nested_sums_are_normalised_in_one_pass() {
    let halves = listed(0..40, " + ", |n| format!("(1/{}).x{n}", 1u64 << n));
    for system in [PAPER, LIN, ALG] {
        let expected = term(system, &format!("{halves} + (1/{}).y", 1u64 << 40).replacen("(1/1).", "", 1));
        assert_eq!(normal(system, &term(system, &nested_sums(40, &["1/2"], "y"))), Some(expected));
    }
}

#[test]
fn redexes_that_repeat_a_result_are_passed_over_and_no_other() {
    let distinct = |system: System, term: &Term, redexes: Redexes| -> Vec<(Rule, Term)> {
        let results = redexes.map(|redex| (redex.rule, redex.apply(term, system, MAX_SIZE).unwrap()));
        results.collect::<OrderedSet<_>>().into_iter().collect()
    };
    for (typed, generated) in generated(300, false) {
        for system in [typed, System { rules: typed.rules, ..LIN }, System { rules: typed.rules, ..ALG }] {
            let term = term(system, &format!("(λx:U. x) (1.((λx:U. x) ((λx:U. x) (1.(1.({}))))))", show(&generated)));
            let [all, fewer] = [System::redexes, System::redexes_less_repeats].map(|f| f(system, &term, Extent::Short));
            assert_eq!(distinct(system, &term, fewer), distinct(system, &term, all));
        }
    }
    let chain = term(PAPER, &format!("{}a{}", "1.(".repeat(3_000), ")".repeat(3_000)));
    assert_eq!(PAPER.redexes_less_repeats(&chain, Extent::Short).count(), 2);
}

#[test]
fn a_variable_has_its_type_under_each_number_of_binders() {
    let text = "ΛY. λh:Y → Y. h + (ΛZ. h) + h + (ΛZ. ΛW. h)";
    assert_eq!(type_of(PAPER, text), Some(ty(PAPER, "∀Y. (Y → Y) → (2.(Y → Y) + (∀Z. Y → Y) + (∀Z. ∀W. Y → Y))")));
    let long = "U → ".repeat(200);
    let applied = |last: &str| format!("assume a : {long}U; assume f : ({long}U) → {long}{last}; f (f (f a))");
    assert_eq!(
        [applied("U"), applied("V")].map(|text| type_of(PAPER, &text)),
        [Some(ty(PAPER, &format!("{long}U"))), None]
    );
}

#[test]
fn a_split_of_a_typable_term_has_its_type() {
    for system in Rules::ALL.map(System::ca) {
        let (mut generator, mut typer, mut splits) = (Generator::new(system.rules, 13), typer(system), 0);
        for _ in 0..300 {
            let term = generator.term();
            for redex in
                system.redexes(&term, Extent::Full).filter(|redex| system.rules.is_linear_in(redex.rule)).take(8)
            {
                let after = redex.apply(&term, system, MAX_SIZE).unwrap();
                assert_eq!(typer.type_of(&after), Ok(typer.type_of(&term).unwrap()), "{}", show(&term));
                splits += 1;
            }
        }
        assert!(splits > 100, "{system:?} {splits}");
    }
}

#[test]
fn a_step_in_canonical_form_shares_the_summands_that_it_leaves() {
    for summand in ["(λy. y) x#", "(λy. y) (x# + 2.z)"] {
        let start =
            term(ALG, &format!("{} + 2.x0", sum(0..20, |n| format!("3.{}", summand.replace('#', &n.to_string())))));
        let after = &reducts(ALG, &start, Extent::Short)[0].1;
        let merged = if summand.contains('z') { "5.x0 + 6.z + " } else { "5.x0 + " };
        assert!(show(after).starts_with(merged), "{}", show(after));
        let is_kept = |summand: &&Term| start.summands().iter().any(|old| old.address() == summand.address());
        assert_eq!(after.summands().iter().filter(is_kept).count(), 19);
    }
}

#[test]
fn a_type_with_parameters_nests_deep() {
    let (open, close) = ("L (".repeat(4_000), ")".repeat(4_000));
    let written = format!("{}Y{}", "∀R. ((".repeat(4_000), ") → R) → R".repeat(4_000));
    let nested = term(PAPER, &format!("type L X = ∀R. (X → R) → R; ΛY. λx:{open}Y{close}. x"));
    assert!(nested == term(PAPER, &format!("ΛY. λx:{written}. x")));
    let uneven = term(PAPER, "type M A B C = ∀R. A → ∀S. B → A → R; ΛY. ΛZ. λx:M Y (M Z Y U) Z. x");
    assert_eq!(show(&uneven), "ΛY. ΛZ. λx:∀R. Y → ∀S. (∀R. Z → ∀S. Y → Z → R) → Y → R. x");
}

#[test]
fn a_chain_of_types_that_pass_their_parameters_on_is_shared() {
    let chain = listed(0..5_000, " ", |n| format!("type T{} X Y = T{n} X Y → Y;", n + 1));
    let last = term(PAPER, &format!("type T0 X Y = X; {chain} λx:T5000 U V. x"));
    assert!(last == term(PAPER, &format!("λx:{}U{}. x", "(".repeat(5_000), " → V)".repeat(5_000))));
    let swapped = term(PAPER, "type L X Y = X → Y; type M X Y = L Y X → L X Y → ∀Z. L Y Z; λx:M U V. x");
    assert_eq!(show(&swapped), "λx:(V → U) → (U → V) → ∀Z. V → Z. x");
}

#[test]
fn a_term_among_many_lists_its_own_values_and_gets_a_hint() {
    let text = listed(0..1_000, " ", |n| format!("assume p{n} = {n}; assume thing{n} : U; p{n}.thinq{n};"));
    let entries = entries(PAPER, &text);
    let values = |index: usize| entries[index].scope.values().map(|(name, _)| name.to_string()).collect::<Vec<_>>();
    assert_eq!([values(1), values(999)], [vec!["p0", "p1"], vec!["p999"]]);
    let Entry { term, scope } = &entries[999];
    let failure = PAPER.type_of(term, &scope.context).unwrap().unwrap_err();
    let hint = Explainer { scope, rules: Rules::Paper, fold: true }.hint(term, &failure, None);
    assert_eq!(hint.unwrap().text, "did you mean thing999?");
}

#[test]
fn a_place_on_a_long_line_has_its_column() {
    let source = Source::new("test", &format!("a\n{}\nb", "λ".repeat(5_000)));
    let places = [0, 2, 2 + 2 * 1_024, 2 + 2 * 4_999, 10_003].map(|offset| source.position(offset));
    assert_eq!(places, [(1, 1), (2, 1), (2, 1_025), (2, 5_000), (3, 1)]);
}
