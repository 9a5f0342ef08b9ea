//! Forks, overlaps, rules that are switched off, and the steps of λalg on part of a summand.

use foldhash::HashSet;

use super::*;
use crate::calculus::canonical::canonical;
use crate::calculus::recognise::find_step;
use crate::calculus::{RuleSet, Scalar, partial};
use crate::explore::forks::Forks;
use crate::explore::overlaps::Overlaps;
use crate::search::graph::Graph;
use crate::search::join::{Verdict, join};

const Y: &str = "def D = λx. b + x x; def Y = D D;";

fn without(rules: &str) -> System {
    System { without: RuleSet::parse(rules).unwrap(), ..PAPER }
}

fn verdict(system: System, left: &str, right: &str) -> &'static str {
    let ends = [left, right].map(|text| term(system, &format!("{Y} {text}")));
    let found = join(ends.each_ref(), system, 300, &Budget::new(Some(100), 300)).verdict;
    if let Verdict::Joined { meet, sides } = &found {
        for (start, steps) in ends.into_iter().zip(sides) {
            let end = steps.iter().fold(start, |term, redex| {
                assert!(redex.holds(&term, system));
                redex.apply(&term, system, MAX_SIZE).unwrap()
            });
            assert!(end == *meet);
        }
    }
    found.id()
}

#[test]
fn forks_agree_with_the_graph() {
    let (mut joined, mut distinct) = (0, 0);
    let small = generated(400, false).map(|(_, term)| term).filter(|term| term.size() < 16);
    for (term, system) in small.zip([PAPER, without("F2"), without("E6,A3,E5"), REPAIRED].into_iter().cycle()) {
        let reach = |term: &Term| {
            let graph = Graph::explore(term, system, 150, &Budget::default());
            graph.is_complete().then(|| graph.nodes().map(|node| graph.term(node).clone()).collect::<HashSet<Term>>())
        };
        if reach(&term).is_none() {
            continue;
        }
        let found = Forks::of(&term, system, 4_000, &Budget::default());
        let results: HashSet<Term> = reducts(system, &term, Extent::Short).into_iter().map(|step| step.1).collect();
        assert_eq!(found.forks.len(), results.len() * results.len().saturating_sub(1) / 2, "{}", show(&term));
        assert!(found.forks.is_sorted_by_key(|fork| !fork.overlap));
        for fork in &found.forks {
            let [left, right] = fork.sides.each_ref().map(|side| reach(&side.1).unwrap());
            match &fork.join.verdict {
                Verdict::Joined { meet, .. } => assert!(left.contains(meet) && right.contains(meet)),
                Verdict::Distinct => assert!(left.is_disjoint(&right) && fork.overlap, "{}", show(&term)),
                Verdict::Unknown => panic!("{}", show(&term)),
            }
            *if fork.meet().is_some() { &mut joined } else { &mut distinct } += 1;
        }
    }
    assert!(joined > 100 && distinct > 2, "{joined} {distinct}");
}

#[test]
fn each_rule_of_group_f_is_needed_by_another_and_the_group_by_none() {
    let open = |system| {
        let cells = Overlaps::of(system, &Budget::default()).cells;
        assert!(cells.len() > 10);
        cells
            .iter()
            .filter(|cell| cell.fork.meet().is_none())
            .map(|cell| cell.rules().map(|rule| rule.id()))
            .collect::<Vec<_>>()
    };
    assert_eq!((open(PAPER), open(REPAIRED), open(without("F"))), (vec![], vec![], vec![]));
    assert!(open(without("F2")).contains(&["E3", "F1"]));
    assert!(open(without("F3")).contains(&["E3", "F2"]));
    assert_eq!(verdict(without("F2"), "x + 2.x", "3.x"), "distinct");
    assert_eq!(verdict(without("F"), "Y + Y", "b + Y + Y"), "joined");
    assert_eq!(verdict(PAPER, "2.Y", "b + 2.Y"), "unknown");
}

#[test]
fn parts_of_summands_join_what_whole_ones_cannot() {
    let w = "((λx. x x) D)";
    assert_eq!(verdict(ALG, &format!("2.{w}"), &format!("(λx. b) D + 2.{w}")), "joined");
    assert_eq!(verdict(ALG, "2.Y", "b + 2.Y"), "joined");
    assert_eq!(verdict(ALG, "2.Y", "(1/3).b + 2.Y"), "joined");
    assert_eq!(verdict(ALG, "2.((λx. x) y)", "y"), "distinct");
}

#[test]
fn any_step_on_a_part_is_recognised_and_no_other() {
    let is_step = |from, to| find_step(&term(ALG, from), None, &term(ALG, to), ALG).is_some();
    assert!(is_step("2.((λx. x) y)", "y + (λx. x) y") && is_step("(λx. x) y", "(1/√2).y + (1 - 1/√2).((λx. x) y)"));
    assert!(is_step("2.(f (3.((λx. x) y)))", "f (3.((λx. x) y)) + f (y + 2.((λx. x) y))"));
    assert!(!is_step("2.((λx. x) y)", "y + 2.((λx. x) y)") && !is_step("2.((λx. x) y)", "3.y"));
    let (mut random, mut seen) = (fastrand::Rng::with_seed(1), 0);
    for (_, start) in generated(300, false).filter(|(_, term)| term.size() < 30) {
        let before = canonical(&start, MAX_SIZE).unwrap();
        for redex in ALG.redexes(&before, Extent::Full) {
            let step = partial::summands_around(&before, redex.at)
                .into_iter()
                .rev()
                .fold(redex, |redex, (at, alpha)| redex.of_part(at, alpha.mul(&Scalar::ratio(random.i64(1..=3), 3))));
            let after = step.apply(&before, ALG, MAX_SIZE).unwrap();
            assert!(
                step.holds(&before, ALG) && find_step(&before, None, &after, ALG).is_some(),
                "{} → {}",
                show(&before),
                show(&after)
            );
            seen += 1;
        }
    }
    assert!(seen > 100, "{seen}");
}
