//! Every generated proof passes the checker, and no tampered one does.

use super::*;
use crate::calculus::checker::{check_derivation, check_order};
use crate::calculus::derivation::{Derivation, TypingRule};
use crate::calculus::order::{Obstacle, Order};
use crate::calculus::order_proof::{OrderProof, OrderRule};

fn stray(system: System, ty: &Type) -> Type {
    Type::sum([ty, &super::ty(system, "Stray")])
}

fn derive(system: System, term: &Term) -> Derivation {
    typer(system).derive(term, 0, &mut |_, _, _| true)
}

#[test]
fn derivations_check_and_tampered_ones_do_not() {
    let mut random = fastrand::Rng::with_seed(3);
    for (system, term) in generated(700, true) {
        let (context, derivation) = (typer(system).context, derive(system, &term));
        assert_eq!(check_derivation(&derivation, &context, system.rules), Ok(()), "{}", show(&term));
        for kind in 0..4 {
            let mut tampered = derivation.clone();
            let mut node = &mut tampered;
            while !node.premises.is_empty() && random.bool() {
                let index = random.usize(..node.premises.len());
                node = &mut node.premises[index];
            }
            match kind {
                0 => node.typing = Ok(stray(system, node.typing.as_ref().unwrap())),
                1 => node.rule = if node.rule == TypingRule::Ax { TypingRule::AxZero } else { TypingRule::Ax },
                2 => node.term = super::term(system, "stray"),
                _ if node.premises.pop().is_none() => node.premises.push(derivation.clone()),
                _ => {}
            }
            assert!(check_derivation(&tampered, &context, system.rules).is_err(), "{kind} {}", show(&term));
        }
    }
}

#[test]
fn the_checker_tells_the_rule_sets_apart() {
    for text in ["(λf:U → U. f) (λx:U. 2.x)", "ΛX. a + a", "(2.(ΛX. a))@U"] {
        let derivation = derive(REPAIRED, &term(REPAIRED, text));
        assert_eq!(check_derivation(&derivation, &typer(PAPER).context, Rules::Repaired), Ok(()));
        assert!(check_derivation(&derivation, &typer(PAPER).context, Rules::Paper).is_err());
    }
}

#[test]
fn eq_appears_only_where_it_does_work() {
    let rule = |text| derive(PAPER, &term(PAPER, text)).rule;
    assert_eq!(
        ["a + 0", "a + c + b", "a + b + c", "a"].map(rule),
        [TypingRule::Eq, TypingRule::Eq, TypingRule::SumI, TypingRule::Ax]
    );
    assert_eq!(derive(PAPER, &term(PAPER, "(λh:U → U + V. h) (λx:U. c + x)")).premises[1].rule, TypingRule::Eq);
}

fn tamper(proof: &mut OrderProof, system: System, random: &mut fastrand::Rng) {
    match random.usize(..proof.premises.len() + 2) {
        0 => proof.left = stray(system, &proof.left),
        1 => proof.right = stray(system, &proof.right),
        index => tamper(&mut proof.premises[index - 2], system, random),
    }
}

#[test]
fn proofs_of_the_order_check_and_tampered_ones_do_not() {
    let mut random = fastrand::Rng::with_seed(5);
    for system in [PAPER, REPAIRED] {
        let mut generator = Generator::new(system.rules, 11);
        let types: Vec<_> = (0..250).map(|_| generator.ty(2)).collect();
        let mut rules = std::collections::HashSet::new();
        for (left, right) in types.iter().flat_map(|left| types.iter().map(move |right| (left, right))) {
            let Ok(mut proof) = Order::new(system.rules).prove(left, right) else { continue };
            assert_eq!((&proof.left, &proof.right, check_order(&proof, system.rules)), (left, right, Ok(())));
            rules.extend(proof.nodes().map(|node| node.rule.id()));
            tamper(&mut proof, system, &mut random);
            assert!(check_order(&proof, system.rules).is_err());
        }
        assert_eq!(rules.len(), if system == PAPER { 6 } else { 7 }, "{rules:?}");
    }
}

#[test]
fn weakening_only_goes_up() {
    let (one, two) = (ty(PAPER, "U"), ty(PAPER, "2.U"));
    let rule = OrderRule::Wk {
        unit: one.as_unit().unwrap().clone(),
        alpha: two.summands()[0].1.clone(),
        beta: one.summands()[0].1.clone(),
    };
    assert_eq!(
        check_order(&OrderProof { rule, left: two, right: one, premises: Vec::new() }, Rules::Paper),
        Err("Sub-Wk")
    );
}

#[test]
fn a_proof_does_not_grow_with_its_counts() {
    let size = |n: &str| {
        let (left, right) = (format!("{n}.(U → X) + {n}.(U → Y)"), format!("{n}.(U → X + Y) + {n}0.(U → 2.X)"));
        let proof = Order::new(Rules::Paper).prove(&ty(PAPER, &left), &ty(PAPER, &right)).unwrap();
        assert_eq!(check_order(&proof, Rules::Paper), Ok(()));
        proof.nodes().count()
    };
    assert_eq!(size("3"), size(&format!("1{}", "0".repeat(30))));
}

#[test]
fn the_obstacle_names_the_summands_without_partners() {
    let obstacle =
        Order::new(Rules::Paper).prove(&ty(PAPER, "A + (U → X) + (U → Y)"), &ty(PAPER, "A + (U → X + Y)")).unwrap_err();
    assert_eq!(
        obstacle,
        Obstacle::Unmatched { summands: ty(PAPER, "(U → X) + (U → Y)"), partners: ty(PAPER, "U → X + Y") }
    );
}
