//! Puts the results of searches into words, for screens and exports alike.

use super::Explainer;
use crate::calculus::order::Order;
use crate::calculus::typing::{Change, Typer};
use crate::calculus::{Context, Rules, Stop, System, Term, Type};
use crate::explore::falsify::Evidence;
use crate::explore::watch::watch;
use crate::explore::{History, PointId};
use crate::search::graph::{Analysis, Graph, Longest};
use crate::search::join::{Join, Verdict};
use crate::syntax::rich::{counted, grouped};
use crate::syntax::{Printer, Rich, rich};

/// The steps on the way to `end` that refute one of the paper's claims.
pub fn counterexamples(history: &History, end: PointId, explainer: Explainer<'_>) -> Vec<Rich> {
    let watch = watch(history, end);
    let mut out = explainer.printer();
    let title = |claim: &str| Rich::scoped(format!("Counterexample to {claim}"), "error");
    let mut findings: Vec<Rich> = Vec::new();
    if let Some(id) = watch.broken {
        let term = history.term(id);
        let cause = match history.typer.borrow_mut().type_of(&term) {
            Err(failure) => rich!["loses the type. ", explainer.failure(&term, &failure)],
            Ok(ty) => rich!["gives the type ", out.ty(&ty), ", which is not above the one before"],
        };
        let step = format!(": step {} ", history[id].depth);
        findings.push(rich![title("subject reduction"), step, cause, ".", under_repair(history, id, explainer)]);
    }
    if let Some((first, again)) = watch.cycle {
        let steps = format!(
            ": the path has a typable term, and step {} returns to step {}.",
            history[again].depth, history[first].depth
        );
        let typed = history.path(again).into_iter().find(|&id| history[id].ty.is_some()).unwrap_or(first);
        findings.push(rich![title("strong normalisation"), steps, under_repair(history, typed, explainer)]);
    }
    findings
}

fn under_repair(history: &History, id: PointId, explainer: Explainer<'_>) -> Rich {
    if history.system.rules != Rules::Paper {
        return Rich::default();
    }
    let (term, explainer) = (history.term(id), Explainer { rules: Rules::Repaired, ..explainer });
    let mut typer = Typer::new(Rules::Repaired, &explainer.scope.context);
    match typer.type_of(&term) {
        Ok(ty) => rich![" The repaired rules give it the type ", explainer.printer().ty(&ty), "."],
        Err(failure) => {
            let start = history.term(history[id].parent().filter(|_| history[id].ty.is_none()).unwrap_or(id));
            let (term, failure) = typer.type_of(&start).err().map_or((term, failure), |earlier| (start, earlier));
            rich![" The repaired rules reject the term: ", explainer.cause(&term, &failure), "."]
        }
    }
}

/// How the types of two ends relate under ≼.
pub fn relation(types: [Option<&Type>; 2], explainer: Explainer<'_>) -> Rich {
    let (mut out, mut order) = (explainer.printer(), Order::new(explainer.rules));
    match types {
        [Some(left), Some(right)] => {
            let (symbol, remark) = match (left == right, order.holds(left, right), order.holds(right, left)) {
                (true, ..) => (" ≡ ", "the same type"),
                (_, true, true) => (" ≼ ", "each is as precise as the other"),
                (_, true, _) => (" ≺ ", "the right end is more precise"),
                (_, _, true) => (" ≻ ", "the left end is more precise"),
                _ => (" and ", "unrelated under ≼"),
            };
            rich!["Types: ", out.ty(left), symbol, out.ty(right), Rich::dim(format!(", {remark}."))]
        }
        [Some(ty), None] => rich!["Types: ", out.ty(ty), " on the left, and none on the right."],
        [None, Some(ty)] => rich!["Types: none on the left, and ", out.ty(ty), " on the right."],
        [None, None] => "Neither end has a type.".into(),
    }
}

/// `both reach two, in 84 and 68 steps`
pub fn both_reach(term: &Term, steps: [usize; 2], explainer: Explainer<'_>) -> Rich {
    let numeral =
        super::values::numeral_name(term).filter(|_| !explainer.printer().folds(term)).map(|name| rich![", ", name]);
    rich!["both reach ", explainer.printer().term(term), numeral.unwrap_or_default(), ", in ", in_steps(steps)]
}

fn in_steps([left, right]: [usize; 2]) -> String {
    if left == right { counted(left, "step") } else { format!("{} and {} steps", grouped(left), grouped(right)) }
}

/// `taken` has the steps by which each side came to the term that the search started from.
pub fn verdict(join: &Join, taken: [usize; 2], explainer: Explainer<'_>) -> Vec<Rich> {
    let mut out = explainer.printer();
    let all: &str = if join.by_whole_summands { " (all that whole summands reach)" } else { " (all there are)" };
    let [left, right] = [0, 1]
        .map(|side| format!("{}{}", counted(join.searched[side], "term"), if join.complete[side] { all } else { "" }));
    let searched = format!("{left} from the left, and {right} from the right");
    let mut lines = vec![match &join.verdict {
        Verdict::Joined { meet, sides } if taken != [0, 0] && sides.iter().all(Vec::is_empty) => {
            return vec![rich![Rich::scoped("joined", "diff.plus"), ": ", both_reach(meet, taken, explainer), "."]];
        }
        Verdict::Joined { meet, sides } => {
            let all = format!(": both reach it in {}", in_steps([0, 1].map(|side| taken[side] + sides[side].len())));
            let steps = format!(
                ", after {} on the left and {} on the right{}.",
                counted(sides[0].len(), "step"),
                grouped(sides[1].len()),
                if taken == [0, 0] { "" } else { &all }
            );
            return vec![rich![Rich::scoped("joined", "diff.plus"), " at ", out.term(meet), steps]];
        }
        Verdict::Distinct => rich![
            Rich::scoped("distinct", "error"),
            format!(": they have no common reduct. The search saw {searched}."),
            if join.by_whole_summands {
                " Since λalg is confluent, parts of summands cannot join them either."
            } else {
                ""
            }
        ],
        Verdict::Unknown => {
            let ending = if join.cancelled { "was cancelled" } else { "reached its limit" };
            rich![
                Rich::scoped("unknown", "warning"),
                format!(": no common reduct was found. The search {ending} after {searched}.")
            ]
        }
    }];
    lines.push(match &join.normal_forms {
        [Some(left), Some(right)] => {
            rich!["They have different normal forms: ", out.term(left), " and ", out.term(right), "."]
        }
        [Some(left), None] => rich!["The left has the normal form ", out.term(left), "; none was found on the right."],
        [None, Some(right)] => {
            rich!["The right has the normal form ", out.term(right), "; none was found on the left."]
        }
        [None, None] => "No normal form was found on either side.".into(),
    });
    lines
}

pub fn graph_summary(graph: &Graph, analysis: &Analysis) -> Vec<Rich> {
    let so_far = if graph.is_complete() { "" } else { " so far" };
    let (terms, edges) = (counted(graph.len(), "term"), counted(graph.edge_count(), "edge"));
    let cycles = if analysis.cyclic() { "cyclic".into() } else { format!("no cycle{so_far}") };
    let mut lines = vec![Rich::from(format!(
        "{terms}, {edges}, {}, {cycles}.",
        counted(analysis.normal_forms.len(), "normal form")
    ))];
    if let (Some(shortest), Some(longest)) = (analysis.shortest, analysis.longest) {
        let longest = match longest {
            Longest::Steps(steps) => counted(steps, "step"),
            Longest::Unbounded => "unbounded".into(),
        };
        lines.push(
            format!("To a normal form: shortest path {}, longest{so_far} {longest}.", counted(shortest, "step")).into(),
        );
    }
    lines.extend(super::confluence::whole_summands(graph.system).filter(|_| graph.edge_count() > 0).map(Rich::dim));
    lines.extend(graph.stop.map(|stop| {
        let reason = if stop == Stop::Cancelled { "was cancelled" } else { "reached its limit" };
        Rich::scoped(format!("The graph is incomplete: the search {reason}."), "warning")
    }));
    lines
}

/// A counterexample as a whole program, with the evidence in its comments.
pub fn program(term: &Term, evidence: &Evidence, context: &Context, system: System) -> Vec<Rich> {
    let (mut out, System { rules, without, .. }) = (Printer::plain(), system);
    let remark = match evidence {
        Evidence::Step(rule, result, change) => {
            let outcome =
                if *change == Change::Lost { ", which has no type." } else { ", whose type is not above the first." };
            rich![format!("This term has a type. {} gives ", rule.id()), out.term(result), outcome]
        }
        Evidence::Cycle(again) => {
            rich!["This term has a type, and reaches ", out.term(again), ", which reduces to itself."]
        }
        Evidence::NormalForms(a, b) => {
            rich!["This term has a type, and two normal forms: ", out.term(a), " and ", out.term(b), "."]
        }
        Evidence::Square(lower, upper) => {
            rich!["This term has a type, and the left square fails: ", out.term(lower), " ⋢ ", out.term(upper), "."]
        }
    };
    let item = |text: String| Rich::toned(text, crate::syntax::Tone::Term);
    let mut lines = vec![rich!["-- ", remark].over("comment")];
    lines.extend((rules != Rules::default()).then(|| item(format!("#rules {}", rules.id()))));
    lines.extend((!without.is_empty()).then(|| item(format!("#without {}", without.label()))));
    for (name, unit) in context.used_by(term) {
        lines.push(item(format!("assume {name} : {};", out.unit(unit).text)));
    }
    lines.push(out.term(term));
    lines
}
