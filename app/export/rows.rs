//! The rows of a path: one for each step, or for each step with those that pass after it.

use super::document::Author;
use super::marks::marked;
use super::page::View;
use crate::calculus::limits::MAX_SIZE;
use crate::calculus::typing::Change;
use crate::calculus::{Redex, Rule, RuleSet, Term};
use crate::explain::values::numeral_name;
use crate::explore::{History, PointId};
use crate::search::replay::{EFFORT, LONGEST, Replayed, Sequence};
use crate::syntax::{Reader, Rich};

pub struct Row {
    pub number: usize,
    /// In order. The first row has none.
    pub rules: Vec<Rule>,
    /// Where the format can show it, the redex of the next step is marked.
    pub term: Rich,
    /// `None` in an untyped calculus.
    pub ty: Option<Rich>,
    pub remark: String,
    /// Only on a page.
    pub view: View,
}

impl Row {
    /// Its rules, with a count for each run of one.
    pub fn runs(&self) -> Vec<String> {
        let run =
            |run: &[Rule]| if run.len() == 1 { run[0].id().into() } else { format!("{}×{}", run[0].id(), run.len()) };
        self.rules.chunk_by(Rule::eq).map(run).collect()
    }

    pub fn label(&self, separator: &str) -> String {
        if self.rules.is_empty() { "start".into() } else { self.runs().join(separator) }
    }
}

impl Author<'_> {
    /// `points` is a path, whose first point is the start.
    pub(super) fn rows(&self, history: &History, points: &[PointId]) -> Vec<Row> {
        let Some((&start, steps)) = points.split_first() else { return Vec::new() };
        let mut pending: Vec<&[PointId]> = steps.chunk_by(|_, &next| history.passes(next, self.skip)).rev().collect();
        let (mut rows, mut before) = (vec![self.row(history, points, start, &[])], start);
        while let Some(steps) = pending.pop() {
            if steps.len() > 1 && !self.replays(history, before, steps, rows.last().map(|row| &row.term)) {
                let (first, second) = steps.split_at(steps.len() / 2);
                pending.extend([second, first]);
                continue;
            }
            rows.push(self.row(history, points, before, steps));
            before = steps[steps.len() - 1];
        }
        if let Some((name, last)) = numeral_name(&history.term(before)).zip(rows.last_mut()) {
            last.remark = if last.remark.is_empty() { name.text } else { format!("{}; {}", name.text, last.remark) };
        }
        rows
    }

    /// Whether `verify` will find these steps again, with room to spare. A row that it might not is cut in two.
    fn replays(&self, history: &History, from: PointId, steps: &[PointId], printed: Option<&Rich>) -> bool {
        let (system, after) = (history.system, history.term(steps[steps.len() - 1]));
        let max_size: u32 = steps.iter().map(|&id| history[id].weight).fold(MAX_SIZE, u32::max);
        // A definition's name may read back with its summands in another order, which a strategy follows.
        let reread = |text: &Rich| {
            let mut reader = Reader::new(system, system.into(), max_size);
            reader.scope = self.scope.clone();
            reader.term(&text.text).ok()
        };
        let before: Term = history.term(from);
        let before: Term = printed.filter(|_| !before.is_pure()).and_then(reread).unwrap_or(before);
        let rules: Vec<RuleSet> = steps.iter().map(|&id| history[id].rule().into_iter().collect()).collect();
        let sequence = Sequence { before: &before, rules: &rules, after: &after, system, max_size };
        steps.len() <= LONGEST && sequence.replay(EFFORT / 100) == Replayed::Leads
    }

    pub(super) fn row(&self, history: &History, path: &[PointId], before: PointId, steps: &[PointId]) -> Row {
        let id: PointId = steps.last().copied().unwrap_or(before);
        let (point, rules) = (&history[id], history.system.rules);
        let change: Change = match steps {
            [_] => point.change,
            _ => Change::between(history[before].ty.as_ref(), point.ty.as_ref(), rules),
        };
        let change = change.alters_type().then(|| format!("type {}", change.id()));
        let foreign = point.foreign.then(|| crate::explain::lacked(history, id));
        let remarks = [change, foreign, Some(point.name.clone()), Some(point.note.clone())].into_iter().flatten();
        let next = path.get(point.depth + 1 - history[path[0]].depth).filter(|_| self.document.format.marks_redexes());
        let redex: Option<&Redex> = next.and_then(|&next| Some(&history[next].from.as_ref()?.1));
        let term: Term = history.term(id);
        Row {
            number: point.depth,
            rules: steps.iter().filter_map(|&id| history[id].rule()).collect(),
            term: self.bounded(point.weight, redex.is_none(), &mut |mut printer| match redex {
                Some(redex) => marked(printer, &term, redex),
                None => printer.term(&term),
            }),
            view: View::default(),
            ty: self.type_text(point.ty.as_ref(), history.system),
            remark: remarks.filter(|remark| !remark.is_empty()).collect::<Vec<String>>().join("; ").replace('\n', " "),
        }
    }
}
