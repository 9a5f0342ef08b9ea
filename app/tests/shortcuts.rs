//! The shortcuts of `lca-core` against the plain ways. Tests of its own would compile that crate a second time.

use super::{PAPER, show, term};
use crate::calculus::{Budget, Context, Name, Rules, Scalar, Sorting, Unit};
use crate::search::generate::Generator;
use crate::syntax::bulk::symbols;
use crate::syntax::referent::{Part, Referent};
use crate::syntax::uses::Uses;

#[test]
fn the_sets_of_used_variables_have_what_a_search_finds() {
    let (names, mut found) = (["a", "f", "U", "V"].map(Name::new), [0; 2]);
    let mut generator = Generator::new(Rules::Paper, 7);
    for term in (0..120).map(|_| generator.term()) {
        let mut uses = Uses::default();
        for body in term.walk(|_| true).flat_map(|(_, node)| [Part::Term(node), Part::Annotations(node)]) {
            for referent in (0..4).map(Referent::Bound).chain(names.iter().map(Referent::Free)) {
                let has = uses.set_has(body, referent);
                assert_eq!(has, referent.search(body, &mut 0), "{}", show(&term));
                found[usize::from(matches!(referent, Referent::Bound(1..)))] += usize::from(has);
            }
        }
    }
    assert!(found.iter().all(|&count| count > 20), "{found:?}");
}

#[test]
fn a_name_counts_as_two_symbols_however_long() {
    let texts = ["", " \n", "successor", "x12'", "12x", "λx1. x1", "(1/√2).x + ", "1000000"];
    assert_eq!(texts.map(symbols), [0, 0, 2, 2, 3, 6, 10, 1]);
}

#[test]
fn the_first_variables_are_those_that_the_whole_list_starts_with() {
    let (mut random, mut context) = (fastrand::Rng::with_seed(1), Context::default());
    for round in 0..60 {
        let name = Name::new(&format!("x{}", random.u8(..12)));
        context.assume(name, Unit::free(Name::new(&format!("T{round}"))));
        let all = context.variables();
        (0..14).for_each(|most| assert_eq!(context.first(most), all[..most.min(all.len())]));
    }
}

#[test]
fn arranging_is_the_standard_stable_sort() {
    let mut random = fastrand::Rng::with_seed(1);
    for length in 0..60 {
        let mut expected: Vec<(u8, usize)> = (0..length).map(|index| (random.u8(..6), index)).collect();
        let (mut by, mut by_key) = (expected.clone(), expected.clone());
        expected.sort_unstable();
        by.arrange_by(|a, b| a.0.cmp(&b.0));
        by_key.arrange_by_key(|item| item.0);
        assert_eq!((&by, &by_key), (&expected, &expected));
    }
}

#[test]
fn adding_a_product_at_once_is_multiplying_and_then_adding() {
    let (mut random, mut taken) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..400 {
        let [sum, alpha, beta] = [(); 3].map(|()| {
            let power = Scalar::ratio(random.i64(1..4), [3, 3, 6, 7][random.usize(..4)]).pow(random.u32(..90)).unwrap();
            power.mul(&Scalar::whole(random.i32(-9..9)))
        });
        if let Some(found) = sum.add_product(&alpha, &beta) {
            assert_eq!(found, sum.add(&alpha.mul(&beta)));
            taken += 1;
        }
    }
    assert!((50..350).contains(&taken), "{taken}");
}

#[test]
fn a_product_past_the_limit_is_not_hidden_by_a_sum_that_is_within_it() {
    let alpha = Scalar::whole(2).pow(crate::calculus::limits::MAX_BITS as u32 - 1).unwrap();
    let (beta, sum) = (Scalar::whole(2), alpha.neg());
    let product = alpha.mul(&beta);
    assert!(product.is_too_large() && !sum.is_too_large() && sum.add(&product) == alpha);
    assert!(sum.add_product(&alpha, &beta).is_none());
}

#[test]
fn a_long_random_walk_keeps_exact_probabilities() {
    let text = "def flip = λs. s (λu. (1/3).(λa b. a) + (2/3).(λa b. b)) (λu. (2/3).(λa b. a) + (1/3).(λa b. b)) s;
                def ten = λf x. f (f (f (f (f (f (f (f (f (f x))))))))); ten (ten flip) (λa b. a) p q";
    let found = crate::search::normalize::normalize(&term(PAPER, text), PAPER, &Budget::default()).ok();
    assert!(found == Some(term(PAPER, "(1/2 + 1/(2*3^100)).p + (1/2 - 1/(2*3^100)).q")));
}
