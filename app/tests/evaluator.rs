//! The evaluator's two machines against the stepper, and its limits.

use fastrand::Rng;

use super::*;
use crate::calculus::eval::direct::Direct;
use crate::calculus::eval::{evaluate, sharing};
use crate::calculus::{Name, Scalar, Stop, Unit, UnitKind};
use crate::explain::values::numeral;
use crate::search::Strategy;
use crate::search::normalize::{by_steps, normalize};

const NUMERALS: &str = "def two = λs z. s (s z); def ten = λs z. s (s (s (s (s (s (s (s (s (s z)))))))));
    def succ = λn s z. s (n s z); def times = λm n s. m (n s); def true = λa b. a; def false = λa b. b;
    def pair = λa b k. k a b; def fix = λf. (λx. f (x x)) (λx. f (x x)); def not = λb. b false true;
    def pred = λn. n (λp. pair (p false) (succ (p false))) (pair false false) true;";

fn program(system: System, text: &str) -> Term {
    term(system, &format!("{NUMERALS} {text}"))
}

/// Untyped terms that are rich in redexes. `algebra` is the chance in 12 of a sum, a scalar or `0`.
struct Untyped {
    random: Rng,
    algebra: u32,
    types: bool,
}

impl Untyped {
    fn unit(&mut self, binders: u32, fuel: u32) -> Unit {
        match self.random.u32(..4) {
            0 if fuel > 0 => Unit::arrow(self.unit(binders, fuel - 1), self.unit(binders, fuel - 1).into()),
            1 if fuel > 0 => Unit::forall(Name::new("Y"), self.unit(binders + 1, fuel - 1).into()),
            _ if binders > 0 => Unit::new(UnitKind::Bound(self.random.u32(..binders))),
            _ => Unit::free(Name::new("U")),
        }
    }

    fn lam(&mut self, (terms, types): (u32, u32), fuel: u32) -> Term {
        let annotation = (self.types && self.random.bool()).then(|| self.unit(types, 2));
        Term::lam(Name::new("x"), annotation, self.term((terms + 1, types), fuel))
    }

    fn term(&mut self, depth @ (terms, types): (u32, u32), fuel: u32) -> Term {
        if fuel == 0 {
            return match self.random.u32(..10) {
                0..7 if terms > 0 => Term::bound(self.random.u32(..terms)),
                9 => Term::free(Name::new("y")),
                other => Term::constant(Name::new(["a", "b"][other as usize % 2])),
            };
        }
        let (left, fuel) = (self.random.u32(..fuel), fuel - 1);
        if self.random.u32(..12) < self.algebra {
            let scalar = [Scalar::whole(-1), Scalar::ratio(1, 2), Scalar::whole(2)][self.random.usize(..3)].clone();
            let part = self.term(depth, left);
            return match self.random.u32(..16) {
                0 => Term::zero(),
                1..4 => Term::scale(scalar, part),
                4..7 => Term::sum([Term::scale(scalar, part.clone()), part]),
                _ => Term::sum([part, self.term(depth, fuel - left)]),
            };
        }
        let ty_lam = |this: &mut Self| Term::ty_lam(Name::new("X"), this.term((terms, types + 1), fuel));
        match self.random.u32(..if self.types { 13 } else { 9 }) {
            0..3 => self.lam(depth, fuel),
            3..6 => Term::app(self.lam(depth, left), self.term(depth, (fuel - left) / 2)),
            6..9 => Term::app(self.term(depth, left), self.term(depth, fuel - left)),
            9 => ty_lam(self),
            10 => Term::ty_app(self.term(depth, fuel), self.unit(types, 2)),
            _ => Term::ty_app(ty_lam(self), self.unit(types, 2)),
        }
    }
}

fn untyped(count: usize, algebra: u32) -> impl Iterator<Item = Term> {
    let mut generator = Untyped { random: Rng::with_seed(3), algebra, types: false };
    (0..count).map(move |index| {
        generator.types = index % 3 == 0;
        generator.term((0, 0), 3 + index as u32 % 22)
    })
}

fn budget() -> Budget {
    Budget::new(Some(1_000), 3_000)
}

/// In turns of `turn` steps.
fn directly(term: &Term, system: System, budget: &Budget, turn: usize) -> Result<Term, Stop> {
    let mut machine = Direct::new(term, system, budget).unwrap();
    std::iter::repeat_with(|| machine.advance(turn)).find_map(Result::transpose).unwrap()
}

#[test]
fn each_machine_agrees_with_the_stepper_on_pure_terms() {
    let (mut compared, roomy) = (0, Budget::default());
    for (term, system) in untyped(documents::rounds(2_000), 0).zip([ALG, PAPER].into_iter().cycle()) {
        let Ok(expected) = by_steps(&term, system, Strategy::Outermost, &budget()) else { continue };
        // The printed text has the names of the binders too.
        let direct = directly(&term, system, &roomy, 1).map(|normal| show(&normal));
        assert_eq!(direct, Ok(show(&expected)), "{system:?} {}", show(&term));
        let shared = sharing::evaluate(&term, system, &roomy, &mut |_| Ok(()));
        assert!(shared == Ok(expected), "{system:?} {}", show(&term));
        compared += 1;
    }
    assert!(compared > 1_900, "{compared}");
}

#[test]
fn the_evaluator_keeps_the_side_conditions_of_lin() {
    let (mut compared, mut blocked) = (0, 0);
    for (term, rules) in untyped(documents::rounds(3_000), 4).zip([Rules::Paper, Rules::Repaired].into_iter().cycle()) {
        let system = System { rules, ..LIN };
        let Ok(expected) = by_steps(&term, system, Strategy::Outermost, &budget()) else { continue };
        let Ok(found) = evaluate(&term, system, &budget()) else { continue };
        assert!(found == expected, "{rules:?} {}\n{}\n{}", show(&term), show(&expected), show(&found));
        compared += 1;
        blocked += usize::from(system.blocked_redexes(&found).next().is_some());
    }
    assert!(compared > 2_700 && blocked > 500, "{compared} {blocked}");
}

#[test]
fn lin_takes_apart_only_what_has_a_closed_normal_form() {
    let fast =
        |text: &str| evaluate(&program(LIN, &format!("assume a b : U; {text}")), LIN, &budget()).map(|t| show(&t));
    assert_eq!(fast("((λk. (λi. i) k) + (λk. k)) y").unwrap(), "2.y");
    assert_eq!(fast("((λk. k) + (λk. true k a)) y + y").unwrap(), "2.y + y");
    assert_eq!(fast("λy. (a + (λk. false y k)) y").unwrap(), "λy. a y + y");
    assert_eq!(fast("λy. (a + (λk. y)) b").unwrap(), "λy. (a + (λk. y)) b");
    // λCA gives `0` and `2.a`.
    assert!(fast("fix - fix").is_err() && fast("(λx. a) (fix + b)").is_err());
}

#[test]
fn hadamard_twice_is_the_identity_on_a_register() {
    let each = |part: &str| (0..6).map(|index| part.replace('#', &index.to_string())).collect::<Vec<_>>().join(" ");
    let text = format!(
        "def H = λq. q (λo. (1/√2).(false - true)) (λo. (1/√2).(false + true)) (λx. x);
         def register = λ{0} k. k {0}; def all = λr. r (λ{0}. register {1}); all (all (register {2}))",
        each("x#"),
        each("(H x#)"),
        "true false false true true false"
    );
    let expected = program(LIN, "λk. k true false false true true false");
    assert!(evaluate(&program(LIN, &text), LIN, &Budget::default()) == Ok(expected));
}

#[test]
fn values_outlive_collections() {
    let term = program(ALG, "times ten ten pred (succ (succ (times two (times ten ten))))");
    assert_eq!(numeral(&directly(&term, ALG, &Budget::default(), 1_000).unwrap()), Some(102));
    let typed = "(ΛX. λx:X. λn. n (λk. k@(X → X) (λy:X. y)) x)@V a (times ten (times ten (times ten (times ten two))))";
    let term = program(ALG, typed);
    let shared = sharing::evaluate(&term, ALG, &Budget::default(), &mut |_| Ok(())).unwrap();
    assert!(directly(&term, ALG, &Budget::default(), 1_000) == Ok(shared));
}

#[test]
fn whichever_machine_is_better_gives_the_answer() {
    let budget = Budget::default().with_steps(400_000);
    let repeats = program(PAPER, &format!("{}not{} true", "two (".repeat(60), ")".repeat(60)));
    assert!(evaluate(&repeats, PAPER, &budget) == Ok(program(PAPER, "true")));
    assert_eq!(directly(&repeats, PAPER, &budget, 1 << 20).err(), Some(Stop::Steps));
    let varies = program(ALG, "times ten ten pred (succ (times ten ten))");
    assert_eq!(numeral(&evaluate(&varies, ALG, &budget).unwrap()), Some(1));
}

#[test]
fn a_deep_result_is_given_by_either_machine_and_reads_back() {
    let large = "times ten (times ten (times ten (times ten (succ ten))))";
    let normal = normalize(&program(ALG, large), ALG, &Budget::default()).unwrap();
    assert_eq!(numeral(&normal), Some(110_000));
    assert!(term(ALG, &show(&normal)) == normal);
    let doubled = normalize(&program(ALG, &format!("2.({large})")), ALG, &Budget::default()).unwrap();
    assert!(doubled == Term::scale(Scalar::whole(2), normal));
}

#[test]
fn a_stop_names_the_limit_that_was_met() {
    let stop =
        |system, text: &str, budget: Budget| normalize(&program(system, text), system, &budget).unwrap_err().stop;
    let thousand = "times ten (times ten ten)";
    assert_eq!(stop(ALG, thousand, Budget::new(None, 2_002)), Stop::Size);
    assert!(normalize(&program(ALG, thousand), ALG, &Budget::new(None, 2_003)).is_ok());
    assert_eq!(stop(ALG, thousand, Budget::default().with_steps(50)), Stop::Steps);
    assert_eq!(stop(ALG, "fix f", Budget::new(None, 10_000)), Stop::Size);
    assert_eq!(stop(ALG, "(λx. x x) (λx. x x)", Budget::default()), Stop::Cycle);
    let digits = "9".repeat(60_000);
    assert_eq!(stop(PAPER, &format!("{digits}.({digits}.x)"), Budget::default()), Stop::Scalar);
    let doubling = (0..24).fold("λx:X. x".to_string(), |body, _| format!("(ΛX. {body})@(X → X)"));
    assert_eq!(stop(PAPER, &doubling, Budget::new(None, 100_000_000)), Stop::Type);
}
