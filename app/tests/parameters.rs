//! Scalars with parameters: their arithmetic, their limits, and what values do to them.

use fastrand::Rng;

use super::*;
use crate::calculus::canonical::canonical;
use crate::calculus::checker::check_derivation;
use crate::calculus::eval::evaluate;
use crate::calculus::limits::MAX_DEGREE;
use crate::calculus::typing::TypeError;
use crate::calculus::{Kind, Name, Scalar, Unvalued, Values};
use crate::explore::Strategy;
use crate::explore::normalize::by_steps;
use crate::syntax::scalar_text::scalar_text;

const NAMES: [&str; 3] = ["α", "β", "γ₁'"];

fn parameter(name: &str) -> Scalar {
    Scalar::parameter(Name::new(name))
}

fn number(random: &mut Rng) -> Scalar {
    Scalar::ratio(random.i64(0..5), random.i64(1..4))
}

fn polynomial(random: &mut Rng, depth: u32) -> Scalar {
    match random.u32(..if depth == 0 { 3 } else { 5 }) {
        0 => number(random),
        1 | 2 => parameter(NAMES[random.usize(..NAMES.len())]),
        3 => polynomial(random, depth - 1).add(&polynomial(random, depth - 1)),
        _ => polynomial(random, depth - 1).mul(&polynomial(random, depth - 1)),
    }
}

fn values(random: &mut Rng) -> Values {
    let mut values = Values::default();
    NAMES.iter().for_each(|name| values.set(Name::new(name), number(random)));
    values
}

fn with_parameters(term: &Term, random: &mut Rng) -> Term {
    match term.kind() {
        Kind::Scale(_, body) => Term::scale(polynomial(random, 2), with_parameters(body, random)),
        _ => term.map_children(|_, child| with_parameters(child, random)),
    }
}

/// Seeded terms that have parameters, each with values for them.
fn parametric(count: usize) -> impl Iterator<Item = (System, Term, Values)> {
    let mut random = Rng::with_seed(14);
    generated(count, false)
        .map(move |(system, term)| (system, with_parameters(&term, &mut random), values(&mut random)))
        .filter(|(_, term, _)| !term.parameters().is_empty())
}

#[test]
fn equal_polynomials_have_one_form() {
    let mut random = Rng::with_seed(1);
    for _ in 0..300 {
        let ([a, b, c], values) = ([(); 3].map(|()| polynomial(&mut random, 3)), values(&mut random));
        let [left, right] = [a.add(&b).mul(&c), c.mul(&b).add(&a.mul(&c))];
        assert_eq!((scalar_text(&left), &left), (scalar_text(&right), &right));
        assert_eq!(left.add(&right.neg()), Scalar::ZERO);
        let [x, y, z] = [a, b, c].map(|scalar| values.of(&scalar).unwrap());
        assert_eq!(values.of(&left), Ok(x.add(&y).mul(&z)));
    }
    let sum = parameter("β").add(&Scalar::ratio(-1, 3)).add(&parameter("α"));
    assert_eq!(scalar_text(&sum.mul(&sum)), "α^2 + 2*α*β + β^2 - 2/3*α - 2/3*β + 1/9");
}

#[test]
fn polynomials_and_their_values_have_limits() {
    let highest = parameter("α").pow(MAX_DEGREE).unwrap();
    let past = highest.mul(&parameter("β"));
    assert!(past.is_too_large() && past.add(&past.neg()).is_too_large());
    assert_eq!(NAMES.map(parameter).iter().fold(Scalar::ONE, |sum, next| sum.add(next)).pow(20), None);
    let mut values = Values::default();
    assert_eq!(values.of(&highest), Err(Unvalued::Parameter(Name::new("α"))));
    values.set(Name::new("α"), Scalar::ratio(1 << 40, 1));
    assert_eq!(values.of(&highest), Err(Unvalued::TooLarge));
}

#[test]
fn giving_values_commutes_with_normalising() {
    let (budget, mut compared) = (Budget::new(None, 2_000).with_steps(200), 0);
    for (system, term, values) in parametric(300) {
        for system in [system, ALG] {
            let start = |term: Term| if system == ALG { canonical(&term, MAX_SIZE).unwrap() } else { term };
            let valued = |term: &Term| normal(system, &start(term.with_values(&values).unwrap()));
            let term = start(term.clone());
            let Ok(general) = by_steps(&term, system, Strategy::Outermost, &budget) else { continue };
            assert!(evaluate(&term, system, &budget).ok().is_none_or(|fast| fast == general), "{}", show(&term));
            if let (Some(before), Some(after)) = (valued(&term), valued(&general)) {
                assert!(before == after, "{}", show(&term));
                compared += 1;
            }
        }
    }
    assert!(compared > 500, "{compared}");
}

#[test]
fn a_term_has_the_type_that_its_values_give_it() {
    let mut typed = 0;
    for (system, term, values) in parametric(200) {
        let mut context = typer(system).context;
        let without = context.clone();
        assert!(Typer::new(system.rules, &without).type_of(&term).is_err(), "{}", show(&term));
        let expected = Typer::new(system.rules, &without).type_of(&term.with_values(&values).unwrap());
        context.values = values;
        let derivation = Typer::new(system.rules, &context).derive(&term, 0, &mut |_, _, _| true);
        assert_eq!(derivation.typing, expected, "{}", show(&term));
        if expected.is_ok() {
            assert_eq!(check_derivation(&derivation, &context, system.rules), Ok(()));
            assert_eq!(check_derivation(&derivation, &without, system.rules), Err("sI"));
            typed += 1;
        }
    }
    assert!(typed > 50, "{typed}");
    let failure = typer(PAPER).type_of(&Term::scale(parameter("α"), Term::zero())).unwrap_err();
    assert_eq!(failure.error, TypeError::NoValue(Name::new("α")));
}
