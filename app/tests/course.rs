//! What the texts of the course say is what lca does.

use super::{PAPER, REPAIRED, entries, reader, reducts, show, term, ty};
use crate::calculus::order::Order;
use crate::calculus::{Extent, OrderedSet, Rule, System, Term, Type};
use crate::store::examples::COURSE;
use crate::syntax::Scope;
use crate::syntax::caption::captions;

struct Task {
    text: String,
    term: Term,
    scope: Scope,
}

fn tasks() -> Vec<Task> {
    let texts = captions(COURSE.text, &Scope::default()).map(|text| text.join(" ")).collect::<Vec<_>>();
    let tasks = entries(PAPER, COURSE.text).into_iter().zip(texts);
    tasks.map(|(entry, text)| Task { text, term: entry.term, scope: entry.scope }).collect()
}

/// The task whose text makes this claim.
fn saying(claim: &str) -> Task {
    tasks().into_iter().find(|task| task.text.contains(claim)).unwrap_or_else(|| panic!("no task says {claim}"))
}

/// Every path to a normal form, but for steps that change nothing.
fn paths(term: &Term, system: System) -> Vec<Vec<(&'static str, Term)>> {
    let steps = reducts(system, term, Extent::Full).into_iter().filter(|(_, next)| next != term);
    let onward = |step: (&'static str, Term)| {
        paths(&step.1, system).into_iter().map(move |rest| [vec![step.clone()], rest].concat())
    };
    if system.is_normal(term) { vec![Vec::new()] } else { steps.flat_map(onward).collect() }
}

impl Task {
    fn type_of(&self, term: &Term, system: System) -> Option<Type> {
        system.type_of(term, &self.scope.context).unwrap().ok()
    }

    fn terms(&self) -> OrderedSet<Term> {
        paths(&self.term, PAPER).into_iter().flatten().map(|step| step.1).chain([self.term.clone()]).collect()
    }

    /// The types before and after its first step by `rule`.
    fn types_across(&self, rule: &str) -> [Option<Type>; 2] {
        let after = reducts(PAPER, &self.term, Extent::Short).into_iter().find(|step| step.0 == rule).unwrap().1;
        [&self.term, &after].map(|term| self.type_of(term, PAPER))
    }
}

#[test]
fn every_task_has_a_text_and_one_normal_form() {
    assert!(reader(PAPER).read(COURSE.text).warnings.is_empty());
    for task in tasks() {
        let ends = paths(&task.term, PAPER).into_iter().map(|path| path.last().map(|step| step.1.clone()));
        assert!(task.text.len() > 60 && ends.collect::<OrderedSet<_>>().len() == 1, "{}", task.text);
    }
}

#[test]
fn each_rule_of_the_paper_is_quoted_as_the_table_has_it_in_a_task_that_uses_it() {
    for rule in PAPER.reductions() {
        let task = saying(&format!("`{}`", rule.schema()));
        let before = task.text.split(rule.schema()).next().unwrap();
        assert_eq!(Rule::all().max_by_key(|other| before.rfind(other.id())), Some(rule), "{}", task.text);
        let is_used = paths(&task.term, PAPER).iter().flatten().any(|step| step.0 == rule.id());
        // A5 is only named, as the mirror of A6.
        assert_eq!(is_used, rule != Rule::A5, "{}", task.text);
    }
}

#[test]
fn what_is_said_of_steps_holds() {
    let first = |claim: &str| reducts(PAPER, &saying(claim).term, Extent::Full);
    assert_eq!(first("This term has two").len(), 2);
    assert_eq!(show(&first("would capture it")[0].1), "λy':U. h y y'");
    assert!(first("press n if there is none").is_empty());
    assert_eq!(show(&first("in every annotation")[0].1), "(λx:U. x) a");
    assert!(reducts(PAPER, &term(PAPER, "u"), Extent::Full).is_empty());
    assert!(saying("`h a b`, and none ever appears").terms().iter().all(|term| !show(term).contains("h a b")));
    let lengths = paths(&saying("one path has two steps and the others three").term, PAPER);
    assert_eq!(lengths.iter().map(Vec::len).collect::<Vec<_>>(), [2, 3, 3]);
    let looping = saying("has no type, and steps only to itself");
    let omega = looping.term.at(1);
    assert!(looping.type_of(omega, PAPER).is_none() && reducts(PAPER, omega, Extent::Full) == [("B1", omega.clone())]);
}

#[test]
fn what_is_said_of_types_holds() {
    let four = saying("gives four summands");
    assert!(four.terms().iter().all(|term| four.type_of(term, PAPER) == Some(ty(PAPER, "U + U + V + V"))));
    for (claim, rule, before, after) in [
        ("this sum has type `2.U`", "F1", "2.U", "3.U"),
        ("each half here has the empty type", "F1", "0", "V"),
        ("counts two copies of V", "E5", "2.V", "3.V"),
        ("a type can only grow", "F1", "U + V", "2.U + V"),
        ("then U → T ≼ U → R", "F1", "U → U", "U → 2.U"),
    ] {
        let [before, after] = [before, after].map(|text| ty(PAPER, text));
        assert!(Order::new(PAPER.rules).holds(&before, &after), "{claim}");
        assert_eq!(saying(claim).types_across(rule), [Some(before), Some(after)], "{claim}");
    }
    let gap = saying("With `--rules repaired`, lca closes the gap");
    assert!(matches!(gap.types_across("F1"), [Some(_), None]));
    assert!(gap.terms().iter().all(|term| gap.type_of(term, REPAIRED).is_some()));
    // No type is asked for before the floor has been taught.
    let early = tasks().into_iter().take_while(|task| !task.text.contains("floor"));
    for task in early.filter(|task| task.type_of(&task.term, PAPER).is_some()) {
        assert!(task.terms().iter().all(|term| task.type_of(term, PAPER) == task.type_of(&task.term, PAPER)));
    }
}
