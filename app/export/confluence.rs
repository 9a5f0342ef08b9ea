//! The forks of a term and the table of overlaps, as documents and as JSON.

use serde_json::{Value, json};

use super::Block;
use super::document::Author;
use super::json::Json;
use crate::calculus::{Rule, Stop, Term};
use crate::explain::confluence::{METHOD, forks_summary, outcome, overlaps_summary, sign};
use crate::explore::History;
use crate::explore::forks::{Fork, Forks};
use crate::explore::history::ROOT;
use crate::explore::overlaps::{Overlap, Overlaps};
use crate::syntax::{Rich, rich};

fn label(rule: Rule) -> Rich {
    Rich::scoped(rule.id(), "label")
}

fn heads<const N: usize>(names: [&str; N]) -> Vec<Rich> {
    names.map(|name| Rich::scoped(name, "markup.heading")).into()
}

impl Author<'_> {
    pub fn forks(&mut self, forks: &Forks) {
        self.heading("The forks of a term", forks.system);
        self.push(Block::Table(vec![("term".into(), self.printer().term(&forks.term))]));
        self.note(forks_summary(forks));
        for fork in forks.listed() {
            let mut rows: Vec<(Rich, Rich)> =
                fork.sides.iter().map(|(redex, result)| (label(redex.rule), self.printer().term(result))).collect();
            let ending = fork
                .meet()
                .map_or_else(|| outcome(fork, self.explainer(forks.system)), |meet| self.printer().term(meet));
            rows.push((rich![sign(fork), if fork.meet().is_some() { " at" } else { "" }], ending));
            self.push(Block::Table(rows));
        }
    }

    pub fn overlaps(&mut self, overlaps: &Overlaps) {
        self.heading("Where the rules overlap", overlaps.system);
        self.note(rich![overlaps_summary(overlaps), " ", METHOD]);
        let rules: Vec<Rule> = overlaps.system.reductions().collect();
        let line = |&a: &Rule| {
            [label(a)]
                .into_iter()
                .chain(
                    rules.iter().map(|&b| overlaps.cell(a, b).map_or_else(|| Rich::dim("·"), |cell| sign(&cell.fork))),
                )
                .collect()
        };
        let head: Vec<Rich> = [Rich::default()].into_iter().chain(rules.iter().copied().map(label)).collect();
        self.push(Block::Grid([head].into_iter().chain(rules.iter().map(line)).collect()));
        let row = |cell: &Overlap| {
            let ([left, right], mut out) = (&cell.fork.sides, self.printer());
            let rules = rich![label(left.0.rule), " ", label(right.0.rule)];
            vec![
                rules,
                out.term(&cell.term),
                out.term(&left.1),
                out.term(&right.1),
                outcome(&cell.fork, self.explainer(overlaps.system)),
            ]
        };
        let rows: Vec<Vec<Rich>> = [heads(["Rules", "Term", "By the first", "By the second", "They meet at"])]
            .into_iter()
            .chain(overlaps.cells.iter().map(row))
            .collect();
        self.document.blocks.extend((rows.len() > 1).then_some(Block::Grid(rows)));
    }
}

impl Json<'_> {
    fn fork(&self, term: &Term, fork: &Fork) -> Value {
        let [left, right] = [0, 1].map(|side| {
            let (history, end) = History::untyped(term, self.system).extended(ROOT, &fork.steps(side));
            let step = |&id: &usize| json!({ "rule": history[id].rule().map(Rule::id), "result": self.term(&history.term(id)) });
            let mut first = json!({ "rule": fork.sides[side].0.rule.id(), "result": self.term(&fork.sides[side].1) });
            first["to_meet"] = fork.meet().map(|_| history.path(end).iter().skip(2).map(step).collect::<Vec<Value>>()).into();
            first
        });
        json!({ "left": left, "right": right, "verdict": fork.join.verdict.id(), "meet": fork.meet().map(|meet| self.term(meet)) })
    }

    pub fn forks(&self, forks: &Forks) -> Value {
        let each = |fork: &Fork| {
            let mut object = self.fork(&forks.term, fork);
            object["overlap"] = fork.overlap.into();
            object
        };
        json!({ "term": self.term(&forks.term), "forks": forks.forks.iter().map(each).collect::<Vec<Value>>(), "stopped": forks.stop.map(Stop::id) })
    }

    /// One line for each pair of rules.
    pub fn overlaps(&self, overlaps: &Overlaps) -> String {
        let line = |cell: &Overlap| {
            let mut object = json!({ "rules": cell.rules().map(Rule::id), "term": self.term(&cell.term) });
            object.as_object_mut().into_iter().for_each(|fields| {
                fields.extend(self.fork(&cell.term, &cell.fork).as_object().cloned().unwrap_or_default())
            });
            self.line(object)
        };
        overlaps.cells.iter().map(line).collect()
    }
}
