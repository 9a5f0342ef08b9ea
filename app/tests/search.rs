//! Joins, graphs, runs and the history tree.

use super::*;
use crate::calculus::{Rule, Stop};
use crate::explore::difference::difference;
use crate::explore::history::{ROOT, Twin};
use crate::explore::run::{Ending, Run, Until};
use crate::explore::{History, Workspace};
use crate::search::Strategy;
use crate::search::graph::{Graph, Longest};
use crate::search::join::{Join, Verdict, join};
use crate::syntax::Choice;

const Y: &str = "def Y = (λx. b + x x) (λx. b + x x); def Ω = (λx. x x) (λx. x x);";

fn joined(text: &str) -> Join {
    let ends = entries(PAPER, &format!("{Y} {text}"));
    let join = join([&ends[0].term, &ends[1].term], PAPER, 5_000, &Budget::default());
    if let Verdict::Joined { meet, sides } = &join.verdict {
        for (end, steps) in ends.iter().zip(sides) {
            let (history, last) = History::new(&end.term, &end.scope.context, PAPER).extended(ROOT, steps);
            assert!(history.term(last) == *meet && history.path(last).iter().all(|&id| !history[id].foreign));
        }
    }
    join
}

#[test]
fn joins_are_short_and_honest() {
    let lengths = |text| {
        if let Verdict::Joined { sides, .. } = joined(text).verdict {
            sides.map(|side| side.len())
        } else {
            panic!("{text}")
        }
    };
    assert_eq!(lengths("Y; b + b + Y"), [2, 0]);
    assert_eq!(lengths("1.a + b + Ω; a + 1.b + Ω"), [1, 1]);
    assert_eq!(joined("2.Y; b + 2.Y").verdict.id(), "unknown");
    assert_eq!(joined("Ω; 1.x").verdict.id(), "distinct");
    let endless = joined("(λx. y) (λz. Y); z");
    assert_eq!(
        (endless.verdict.id(), endless.normal_forms.map(|term| show(&term.unwrap()))),
        ("unknown", ["y".into(), "z".into()])
    );
}

#[test]
fn large_terms_join_at_their_normal_form() {
    assert_eq!(
        joined(
            "(2.f + 3.g + h + k) (5.x + y + z + w); (f + f + 3.g + k) (5.x + y + z + w) + h (2.x + 3.x + y + z + w)"
        )
        .verdict
        .id(),
        "joined"
    );
}

#[test]
fn graphs_count_as_maude_does_and_can_go_on() {
    for (text, count) in [("(f + g + h) (x + y + z)", 745), ("(2.f + 3.g) (5.x + 7.y)", 2_233)] {
        let whole = Graph::explore(&term(PAPER, text), PAPER, count, &Budget::default());
        let mut resumed = Graph::explore(&term(PAPER, text), PAPER, 100, &Budget::default());
        assert_eq!((resumed.len(), resumed.is_complete()), (100, false));
        resumed.grow(10_000, &Budget::default());
        assert_eq!((whole.len(), whole.is_complete()), (count, true));
        assert_eq!((resumed.len(), resumed.edge_count()), (count, whole.edge_count()));
    }
}

#[test]
fn graphs_report_cycles_and_path_lengths() {
    let analysis =
        |text| Graph::explore(&term(PAPER, &format!("{Y} {text}")), PAPER, 100, &Budget::default()).analyse();
    let summary = |text| (analysis(text).cyclic(), analysis(text).shortest, analysis(text).longest);
    assert_eq!(summary("0.(1.(1.x))"), (false, Some(1), Some(Longest::Steps(3))));
    assert_eq!(summary("0.Ω"), (true, Some(1), Some(Longest::Unbounded)));
    assert_eq!(summary("Ω"), (true, None, None));
}

fn history(text: &str) -> History {
    let entry = entry(PAPER, &format!("{Y} {GAMMA} {text}"));
    History::new(&entry.term, &entry.scope.context, PAPER)
}

#[test]
fn runs_stop_where_they_are_asked_to() {
    let run = |text, until| {
        let mut history = history(text);
        let (end, ending) = Run { until, ..Run::default() }.go(&mut history, ROOT, &Budget::default().with_steps(50));
        (history[end].depth, ending)
    };
    assert_eq!(run("(λh. λk. h a + k b) (λx. x) (λy. y)", Until::Choice), (1, Ending::Reached(Until::Choice)));
    assert_eq!(run("(λx:U. x + a) a", Until::Rule(Rule::F3)), (1, Ending::Reached(Until::Rule(Rule::F3))));
    assert_eq!(run("1.(1.((λx:U. (0.5).x + (0.5).a) a))", Until::TypeChange), (4, Ending::Reached(Until::TypeChange)));
    assert_eq!(run("Ω", Until::Normal), (1, Ending::Stopped(Stop::Cycle)));
    assert_eq!(run("Y", Until::Normal), (50, Ending::Stopped(Stop::Steps)));
}

#[test]
fn a_random_walk_leaves_a_loop_that_has_an_exit() {
    for seed in 0..20 {
        let run = Run { strategy: Strategy::Random, seed, ..Run::default() };
        assert_eq!(run.go(&mut history("0.Ω"), ROOT, &Budget::default()).1, Ending::Normal);
    }
}

#[test]
fn branches_know_their_twins_and_can_be_deleted() {
    let mut history = history("1.a + 1.c");
    let redexes: Vec<_> = PAPER.redexes(&history.term(ROOT), Extent::Short).collect();
    let [left, right] = [0, 1].map(|index| {
        let first = history.step(ROOT, redexes[index].clone(), MAX_SIZE).unwrap();
        Run::default().go(&mut history, first, &Budget::default()).0
    });
    assert_eq!((history.twin(right), history.nearest_branch(right)), (Some(Twin::Elsewhere(left)), Some(left)));
    let deleted = history.delete(history[left].parent().unwrap());
    assert_eq!((history.twin(right), history.nearest_branch(right)), (None, None));
    history.restore(&deleted);
    assert_eq!(history.subtree(ROOT).count(), 5);
}

#[test]
fn differences_are_found_modulo_ac() {
    let (left, right) = (term(PAPER, "a + λx. f (x + y) + b"), term(PAPER, "(λz. b + f (w + z)) + a"));
    let [ours, theirs] = difference(&left, &right);
    assert_eq!((ours.len(), show(left.at(ours[0])), show(right.at(theirs[0]))), (1, "y".into(), "w".into()));
}

pub fn workspace(text: &str, system: System) -> Workspace {
    let mut workspace =
        Workspace::open(Source::new("test.lca", text), Default::default(), &[], system, Choice::default(), MAX_SIZE)
            .unwrap();
    for exploration in &mut workspace.explorations {
        exploration.position = Run::default().go(&mut exploration.history, ROOT, &Budget::default()).0;
    }
    workspace
}

#[test]
fn switching_rules_keeps_the_history_and_marks_foreign_steps() {
    let foreign = |workspace: &Workspace| {
        (1..workspace.exploration().history.len())
            .map(|id| workspace.exploration().history[id].foreign)
            .collect::<Vec<_>>()
    };
    let paper = workspace("(2.(ΛX. λx:X. x))@U", REPAIRED).under_rules(Rules::Paper).unwrap();
    assert_eq!(foreign(&paper), [true, false]);
    assert_eq!(foreign(&paper.under_rules(Rules::Repaired).unwrap()), [false, false]);
    let repaired = workspace("(λx:U → (0.V). x) + (λx:U → 0. x)", PAPER).under_rules(Rules::Repaired).unwrap();
    assert_eq!(foreign(&repaired), [true]);
    assert_eq!(
        foreign(&crate::store::saved::open(&crate::store::saved::save(&repaired, false), MAX_SIZE).unwrap()),
        [true]
    );
}

#[test]
fn reloading_keeps_the_work_on_terms_that_did_not_change() {
    let old = workspace("1.a + f (b + c); 1.x", PAPER);
    let (new, dropped) = old
        .reloaded(Source::new("test.lca", "1.y; f (c + b) + 1.a"), Default::default(), old.system(), Default::default())
        .unwrap();
    assert_eq!((dropped, new.current, show(&new.exploration().term())), (1, 1, "f c + f b + a".into()));
    assert!(
        old.reloaded(Source::new("test.lca", "1.a + ("), Default::default(), old.system(), Default::default()).is_err()
    );
}
