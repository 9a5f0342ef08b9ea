//! Scalars with parameters: their arithmetic, their limits, and what values do to them.

use fastrand::Rng;

use super::*;
use crate::calculus::canonical::canonical;
use crate::calculus::checker::check_derivation;
use crate::calculus::eval::evaluate;
use crate::calculus::limits::MAX_DEGREE;
use crate::calculus::typing::TypeError;
use crate::calculus::{Kind, Name, Scalar, Unvalued, Values};
use crate::explore::Workspace;
use crate::search::Strategy;
use crate::search::normalize::by_steps;
use crate::store::saved;
use crate::syntax::scalar_text::scalar_text;
use crate::syntax::{Alphabet, Choice};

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

#[test]
fn printing_reads_back_with_parameters() {
    for (system, start, _) in parametric(150) {
        for alphabet in [Alphabet::Unicode, Alphabet::Ascii] {
            let text = Printer::plain().term(&start).spell(alphabet).text;
            let reading = reader(system).read(&text);
            assert!(reading.warnings.is_empty() && reading.entries[0].term == start, "{text}");
        }
    }
    for text in ["(-i*β^2 + (1 + √2)*α - 1 + √3).x", "(-α).x", "(√2/2*p*α + 0.5*p).x", "p.x + let.(in.x)"] {
        assert_eq!(show(&term(LIN, &format!("assume p = 1, let = 2, in = 3; {text}"))), text);
    }
}

#[test]
fn a_binder_never_captures_a_parameter() {
    assert_eq!(normal_text(PAPER, "(λx. λα. x α) (λy. α.y)"), "λα'. α.α'");
}

#[test]
fn each_calculus_with_scalars_reduces_the_first_example() {
    let text = "assume y z : U; (λx. x x) (α.y + β.z)";
    assert_eq!([PAPER, LIN].map(|system| normal_text(system, text)), ["α.y y + β.z z"; 2]);
    assert_eq!(normal_text(ALG, text), "α.y (α.y + β.z) + β.z (α.y + β.z)");
    assert_eq!(normal_text(PAPER, "α.t + β.t + α.(α.r)"), "(α + β).t + (α^2).r");
    assert_eq!(normal_text(PAPER, "assume α = 0, β = 1; α.t + β.r"), "α.t + β.r");
    assert_eq!(normal_text(LIN, "assume t r : U; α.t - α.t + (1 - α).r + α.r"), "r");
}

fn explored(text: &str) -> Workspace {
    let source = Source::new("test.lca", text);
    let mut workspace = Workspace::open(source, Default::default(), &[], PAPER, Choice::default(), MAX_SIZE).unwrap();
    let exploration = workspace.exploration_mut();
    while let Some(redex) = PAPER.redexes(&exploration.term(), Extent::Short).next() {
        exploration.position = exploration.history.step(exploration.position, redex, MAX_SIZE).unwrap();
    }
    workspace
}

/// Each point's type and change.
fn types(workspace: &Workspace) -> Vec<String> {
    let history = &workspace.exploration().history;
    let text = |ty: &Type| Printer::plain().ty(ty).text;
    (0..history.len())
        .map(|id| history[id].ty.as_ref().map_or("none".into(), text) + " " + history[id].change.id())
        .collect()
}

fn set(workspace: &mut Workspace, name: &str, value: &str) {
    workspace.set_value(&Name::new(name), &workspace.read_value(value).unwrap());
}

const SUM: &str = "assume t : T; assume α = 1, β = 1.1; β.t + α.t";

#[test]
fn a_new_value_keeps_the_steps_and_types_them_anew() {
    let mut workspace = explored(SUM);
    assert_eq!(types(&workspace), ["2.T same", "2.T same"]);
    set(&mut workspace, "α", "9/10");
    let lowered = ["T same", "2.T stronger"];
    assert_eq!(types(&workspace), lowered);
    let shown = |(name, value): (&Name, Option<&Scalar>)| format!("{name}={}", scalar_text(value.unwrap()));
    assert_eq!(workspace.exploration().parameters().map(shown).collect::<Vec<String>>(), ["α=0.9", "β=1.1"]);
    assert_eq!(types(&saved::open(&saved::save(&workspace, false), MAX_SIZE).unwrap()), lowered);
    assert_eq!(types(&workspace.under_rules(Rules::Repaired).unwrap()), lowered);
    let reloaded = |text: &str| {
        types(
            &workspace.reloaded(Source::new("test.lca", text), Default::default(), PAPER, Choice::default()).unwrap().0,
        )
    };
    assert_eq!(reloaded(&format!("-- a remark\n{SUM}")), lowered);
    assert_eq!(reloaded(&SUM.replace("α = 1", "α = 2")), ["3.T same", "3.T same"]);
    for (text, cause) in
        [("-1", "no negative"), ("", "missing"), ("α", "is a number"), ("1/0", "zero"), ("1; x", "one number")]
    {
        assert!(workspace.read_value(text).unwrap_err().message.contains(cause), "{text}");
    }
}

#[test]
fn a_typed_value_is_for_the_term_on_screen() {
    let mut workspace = explored("assume t : T; α.t + α.t");
    assert_eq!(types(&workspace), ["none untyped"; 2]);
    workspace.add("assume α = 1/2").unwrap();
    assert_eq!(types(&workspace), ["0 same", "T stronger"]);
    set(&mut workspace, "α", "1");
    assert_eq!(types(&saved::open(&saved::save(&workspace, false), MAX_SIZE).unwrap()), ["2.T same"; 2]);
}

#[test]
fn saved_files_keep_their_values_and_their_old_readings() {
    let workspace = saved::open(include_str!("../../tests/saved/version-3.lcx"), MAX_SIZE).unwrap();
    assert_eq!(types(&workspace), ["T same", "2.T stronger"]);
    assert!(saved::save(&workspace, false).contains("\"version\":3"));
    let old = saved::open(include_str!("../../tests/saved/bound-lambda.lcx"), MAX_SIZE).unwrap();
    assert_eq!((show(&old.exploration().term()).as_str(), old.warnings.len()), ("λx. x", 1));
}
