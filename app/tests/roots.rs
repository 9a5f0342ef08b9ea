//! Square roots whose radicands hide squares of primes too large for trial division.

use dashu_ratio::RBig;

use super::*;
use crate::calculus::surd::Surd;
use crate::calculus::{Count, Scalar};
use crate::store::saved;

#[test]
fn a_hidden_square_comes_out_of_a_product() {
    assert_eq!(normal_text(PAPER, "(√69341032727).((√4127).a)"), "16916573.a");
    assert_eq!(show(&term(PAPER, "(16916574 - √69341032727*√4127).a")), "1.a");
    assert_eq!(type_of(PAPER, "assume a : U; (√138682065454*√4127*√2).a"), Some(ty(PAPER, "33833146.U")));
}

#[test]
fn arithmetic_agrees_with_the_same_roots_taken_prime_by_prime() {
    const PRIMES: [u64; 5] = [2, 4099, 4127, 1_000_003, 2_305_843_009_213_693_951];
    let mut random = fastrand::Rng::with_seed(4);
    let root = |n: Count| Scalar::from(Surd::sqrt(&RBig::from(n)));
    let mut number = || {
        (0..random.usize(1..3)).fold([Scalar::ZERO, Scalar::ZERO], |[whole, factored], _| {
            let factors: Vec<Count> = (0..random.usize(..6)).map(|_| PRIMES[random.usize(..5)].into()).collect();
            let times = Scalar::whole([1, -1, 4099][random.usize(..3)]);
            let product = factors.iter().fold(times.clone(), |product, prime| product.mul(&root(prime.clone())));
            [whole.add(&times.mul(&root(factors.iter().product()))), factored.add(&product)]
        })
    };
    for _ in 0..400 {
        let (a, b, c) = (number(), number(), number());
        let [hidden, plain] = [0, 1].map(|way| a[way].mul(&b[way]).add(&c[way]));
        assert_eq!(hidden, plain);
        assert!(hidden.add(&plain.neg()).is_zero() && hidden.floor() == plain.floor());
        assert!(hidden.is_zero() || hidden.inverse().unwrap().mul(&plain).is_one());
    }
}

#[test]
fn an_exploration_saved_with_a_square_under_a_root_opens() {
    let workspace = saved::open(include_str!("../../tests/saved/hidden-square.lcx"), MAX_SIZE).unwrap();
    assert_eq!(show(&workspace.exploration().term()), "16916574.a");
}
