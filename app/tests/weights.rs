//! Seeded properties of the type systems whose weights are intervals, truth values and scalars.

use std::collections::HashSet;

use super::*;
use crate::calculus::checker::{check_derivation, check_order};
use crate::calculus::order::{Obstacle, Order};
use crate::calculus::order_proof::{OrderProof, OrderRule};
use crate::calculus::typing::Change;
use crate::calculus::{Name, Scalar, Unit, UnitKind, Weight};
use crate::explore::falsify::{Claim, falsify};
use crate::syntax::Alphabet;

const INTERVAL: System = System::new(Calculus::Ca, Rules::Interval);
const TRUTH: System = System::new(Calculus::Ca, Rules::Truth);
const EXACT: System = System::new(Calculus::Ca, Rules::Exact);
const WEIGHED: [System; 3] = [INTERVAL, TRUTH, EXACT];

/// The proof, if there is one. It must agree with the decision, and pass the checker.
fn proved(system: System, left: &Type, right: &Type) -> Option<OrderProof> {
    let shown = || [left, right].map(|ty| Printer::plain().ty(ty).text);
    let proof = Order::new(system.rules).prove(left, right).ok();
    assert_eq!(proof.is_some(), Order::new(system.rules).holds(left, right), "{:?}", shown());
    let proof = proof?;
    assert_eq!((&proof.left, &proof.right, check_order(&proof, system.rules)), (left, right, Ok(())), "{:?}", shown());
    Some(proof)
}

fn holds(system: System, left: &str, right: &str) -> bool {
    proved(system, &ty(system, left), &ty(system, right)).is_some()
}

#[test]
fn each_step_keeps_a_type_above_the_last_with_a_checked_proof() {
    for system in WEIGHED {
        let (mut generator, mut typer, mut changed) = (Generator::new(system.rules, 7), typer(system), 0);
        for _ in 0..600 {
            let term = generator.term();
            let derivation = typer.derive(&term, 0, &mut |_, _, _| true);
            assert_eq!(check_derivation(&derivation, &generator.context, system.rules), Ok(()), "{}", show(&term));
            let before = typer.type_of(&term).unwrap();
            for redex in system.redexes(&term, Extent::Full).take(12) {
                let after = typer.type_of(&redex.apply(&term, system, MAX_SIZE).unwrap());
                let after = after.unwrap_or_else(|_| panic!("{:?} at {}", redex.rule, show(&term)));
                assert!(proved(system, &before, &after).is_some(), "{:?} at {}", redex.rule, show(&term));
                changed += usize::from(before != after);
            }
        }
        assert!(changed > 15, "{system:?} {changed}");
    }
}

#[test]
fn the_search_refutes_no_claim_and_leaves_out_the_abstraction() {
    for system in WEIGHED {
        let findings = falsify(system, 1, documents::rounds(60), &Budget::default()).findings;
        let found = findings.into_iter().map(|found| (found.claim, found.counterexample.map(|(term, _)| show(&term))));
        assert_eq!(Vec::from_iter(found), Vec::from_iter(Claim::ALL[..3].iter().map(|&claim| (claim, None))));
    }
}

#[test]
fn terms_and_types_read_back() {
    for system in WEIGHED {
        let mut generator = Generator::new(system.rules, 9);
        for alphabet in [Alphabet::Unicode, Alphabet::Ascii].repeat(200) {
            let (original, written) = (generator.term(), generator.ty(3));
            let text = Printer::plain().term(&original).spell(alphabet).text;
            assert!(term(system, &text) == original, "{text}");
            assert_eq!(ty(system, &Printer::plain().ty(&written).spell(alphabet).text), written);
        }
    }
}

#[test]
fn the_order_is_transitive_and_has_checked_proofs_that_use_every_rule() {
    for system in WEIGHED {
        let mut generator = Generator::new(system.rules, 11);
        let types: Vec<Type> = (0..160).map(|_| generator.ty(2)).collect();
        let mut rules: HashSet<&str> = HashSet::new();
        let mut above = |left: &Type| -> HashSet<usize> {
            let proofs = types.iter().enumerate().filter_map(|(to, right)| Some((to, proved(system, left, right)?)));
            proofs.map(|(to, proof)| (rules.extend(proof.nodes().map(|node| node.rule.id())), to).1).collect()
        };
        let above: Vec<HashSet<usize>> = types.iter().map(&mut above).collect();
        assert!(above.iter().all(|set| set.iter().all(|&middle| above[middle].is_subset(set))));
        let all = crate::explain::order_schemas(system.rules).map(|(name, _)| name);
        // Random types seldom have the same exact weights, so those have a test of their own.
        let unused: Vec<&str> = all.filter(|name| !rules.contains(name)).collect();
        assert!(unused.is_empty() || system == EXACT, "{system:?} {unused:?}");
    }
}

/// A type with the same exact weights, spread over other summands that may be present.
fn respread(ty: &Type, random: &mut fastrand::Rng) -> Type {
    let vary = |unit: &Unit, random: &mut fastrand::Rng| match unit.kind() {
        UnitKind::Arrow(domain, body) => {
            let domain = respread(&domain.clone().into(), random).summands()[0].0.clone();
            Unit::arrow(domain, respread(body, random))
        }
        UnitKind::Forall(name, body) => Unit::forall(name.0.clone(), respread(body, random)),
        _ => unit.clone(),
    };
    let mut summands: Vec<(Unit, Weight)> = Vec::new();
    for (unit, weight) in ty.summands() {
        let moved = random.i32(-1..=1);
        let [part, opposite] = [moved, -moved].map(|number| Weight::exactly(Scalar::whole(number)));
        summands.extend([(vary(unit, random), Weight::total([weight, &opposite])), (vary(unit, random), part)]);
    }
    summands.extend(random.bool().then(|| (Unit::free(Name::new(["A", "B"][random.usize(..2)])), Weight::ZERO)));
    Type::new(summands)
}

#[test]
fn exact_weights_move_between_summands_of_one_class() {
    let (mut generator, mut random, mut cancelled) = (Generator::new(Rules::Exact, 3), fastrand::Rng::with_seed(3), 0);
    for _ in 0..300 {
        let base = generator.ty(2);
        let [left, right] = [(); 2].map(|()| respread(&base, &mut random));
        // Now each summand on the right is announced, and it takes none of the weight from its twin.
        let left = Type::sum([&left, &right.times(&Weight::ZERO, Rules::Exact)]);
        let proof = proved(EXACT, &left, &right).unwrap();
        cancelled += usize::from(proof.nodes().any(|node| node.rule == OrderRule::Tr));
    }
    assert!(cancelled > 50, "{cancelled}");
}

#[test]
fn a_proof_that_cancels_at_each_level_stops_at_the_limit() {
    let cancelling = |depth: usize| {
        let nested = |leaf: &str| (0..depth).fold(format!("U → 0.{leaf}"), |inner, _| format!("(U → ({inner})) → U"));
        ty(EXACT, &format!("({}) + (-1).({})", nested("A"), nested("B")))
    };
    assert!(proved(EXACT, &cancelling(4), &Type::zero()).is_some());
    let (mut order, deep) = (Order::new(Rules::Exact), cancelling(900));
    assert!(order.holds(&deep, &Type::zero()));
    assert_eq!(order.prove(&deep, &Type::zero()).err(), Some(Obstacle::TooLarge));
}

#[test]
fn deep_types_are_compared_level_by_level() {
    for system in WEIGHED {
        let [left, right] = ["0.A + B", "B"].map(|end| {
            let arrow = |inner: Type, _| Type::from(Unit::arrow(Unit::free(Name::new("U")), inner));
            (0..30_000).fold(ty(system, end), arrow)
        });
        assert_eq!(Change::between(Some(&left), Some(&right), system.rules), Change::Stronger);
    }
}

#[test]
fn the_two_ends_of_intervals_flow_separately() {
    assert!(holds(INTERVAL, "[1,2].(U → [0,2].X) + [0,3].(U → [0,1].X)", "[1,4].(U → X) + [0,1].(U → 2.X)"));
    assert!(!holds(INTERVAL, "[1,2].(U → [0,2].X) + [0,3].(U → [0,1].X)", "[1,2].(U → X) + [0,3].(U → 2.X)"));
    assert!(holds(INTERVAL, "[1,3].T", "2.T") && !holds(INTERVAL, "2.T", "[1,3].T") && !holds(INTERVAL, "T", "2.T"));
}

#[test]
fn counts_stay_exact_at_any_size() {
    let big = format!("1{}", "0".repeat(60));
    let typed = |system: System, scalar: &str| type_of(system, &format!("assume t : T; ({big} + {scalar}).t + t"));
    let more = |by: u8| format!("{}{by}", &big[..60]);
    assert_eq!(typed(INTERVAL, "1/3"), Some(ty(INTERVAL, &format!("[{},{}].T", more(1), more(2)))));
    assert_eq!(typed(EXACT, "1/3"), Some(ty(EXACT, &format!("({} + 1/3).T", more(1)))));
    assert_eq!(typed(EXACT, "2"), Some(ty(EXACT, &format!("{}.T", more(3)))));
}

#[test]
fn truth_values_stay_so_when_a_substitution_merges_summands() {
    let text = "assume u : U; (ΛX. λx:X. x + u)@U";
    assert_eq!(type_of(TRUTH, text), Some(ty(TRUTH, "U → U")));
    assert_eq!(normal_text(TRUTH, "(ΛX. λh:U → X + U. h)@U"), "λh:U → U. h");
    assert_eq!(normal_text(EXACT, "(ΛX. λh:U → X + U. h)@U"), "λh:U → 2.U. h");
}

#[test]
fn a_step_between_types_that_are_below_each_other_is_same() {
    for system in [REPAIRED, TRUTH, EXACT, INTERVAL] {
        let [before, after] = ["(U → 0.X) + 0.(U → 0)", "U → 0.X"].map(|text| ty(system, text));
        assert_eq!(Change::between(Some(&before), Some(&after), system.rules).id(), "same");
    }
}

#[test]
fn the_checker_knows_which_way_each_weight_may_go() {
    let accepts = |written: System, left: &str, right: &str, rules: Rules| {
        let (left, right) = (ty(written, left), ty(written, right));
        let [(unit, alpha), (_, beta)] = [&left, &right].map(|side| side.summands()[0].clone());
        let proof = OrderProof { rule: OrderRule::Wk { unit, alpha, beta }, left, right, premises: Vec::new() };
        check_order(&proof, rules).is_ok()
    };
    let by = |written: System, left: &str, right: &str| {
        Rules::ALL.map(|rules| u8::from(accepts(written, left, right, rules)))
    };
    assert_eq!(by(REPAIRED, "U", "2.U"), [1, 1, 0, 0, 0]);
    assert_eq!(by(REPAIRED, "U", "0.U"), [0, 0, 0, 1, 0]);
    assert_eq!(by(INTERVAL, "[1,3].U", "2.U"), [0, 0, 1, 0, 0]);
    assert_eq!(by(INTERVAL, "2.U", "[1,3].U"), [0; 5]);
    assert_eq!(by(EXACT, "(0.5).U", "U"), [0; 5]);
}

#[test]
fn the_checker_accepts_a_derivation_only_under_its_own_weights() {
    let scaled = term(REPAIRED, "(2.5).a");
    for own in &Rules::ALL[1..] {
        let mut typer = typer(System::ca(*own));
        let derivation = typer.derive(&scaled, 0, &mut |_, _, _| true);
        let accepted =
            Rules::ALL[1..].iter().filter(|&&rules| check_derivation(&derivation, &typer.context, rules).is_ok());
        assert_eq!(Vec::from_iter(accepted), [own]);
    }
}
