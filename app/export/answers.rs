//! The answers of a practice, as one text trace.

use std::path::Path;

use super::document::Author;
use super::{Block, Document, Format};
use crate::calculus::{RuleSet, Term};
use crate::explain::system_name;
use crate::explore::Workspace;
use crate::explore::history::ROOT;
use crate::explore::practice::{By, Credit, SHOWN};
use crate::explore::workspace::Exploration;
use crate::syntax::Scope;
use crate::syntax::rich::counted;

/// Why the answers must not get this name.
pub fn misnamed(path: &Path) -> Option<String> {
    let is_other = Format::of_path(path).is_some_and(|format| format != Format::Text);
    let is_source = path.extension().is_some_and(|extension| extension == "lca");
    (is_other || is_source || super::misnamed(path).is_some())
        .then(|| "the answers are a text trace, for `lca verify` and `lca mark`; name it .txt".into())
}

/// Whether nothing was declared between two terms.
fn share_a_scope(a: &Exploration, b: &Exploration) -> bool {
    let counts = |scope: &Scope| (scope.terms.count(), scope.types.count(), scope.shadowed());
    let [first, second] = [a, b].map(|task| &task.scope.context);
    counts(&a.scope) == counts(&b.scope) && first.values == second.values && first.variables() == second.variables()
}

fn remark(credit: Credit) -> Option<String> {
    match credit {
        Credit { term: Some(By::Lca), .. } => Some(SHOWN.into()),
        Credit { ty: Some(By::Lca), .. } => Some(format!("type {SHOWN}")),
        _ => None,
    }
}

impl Author<'_> {
    fn task(&mut self, number: usize, text: Vec<String>, task: &Exploration) {
        self.push(Block::Heading(format!("Task {number}")));
        text.into_iter().for_each(|paragraph| self.note(paragraph));
        let (history, is_done) = (&task.history, task.solution().is_some());
        // Its first line alone would pass for the claim that it is normal.
        if history[ROOT].normal && !is_done {
            return self.note("Not answered.");
        }
        let path = history.path(task.handed_in());
        let mut rows = self.rows(history, &path);
        for (row, shown) in rows.iter_mut().zip(&path).filter_map(|(row, &id)| Some((row, remark(history[id].credit)?)))
        {
            row.remark = if row.remark.is_empty() { shown } else { format!("{shown}; {}", row.remark) };
        }
        self.push(Block::Path(rows));
    }
}

pub fn answers(workspace: &Workspace, fold: bool) -> Document {
    let (tasks, system, mut document) = (&workspace.explorations, workspace.system(), Document::default());
    let done: usize = tasks.iter().filter(|task| task.solution().is_some()).count();
    let shown: usize = tasks.iter().map(|task| task.history.shown(task.handed_in())).sum();
    document.blocks.extend([
        Block::Heading(format!("Answers to {}, in {}", workspace.title(), system_name(system).replace(" ·", ","))),
        Block::Note(
            format!("{done} of {} done, with {} shown.", counted(tasks.len(), "task"), counted(shown, "answer")).into(),
        ),
    ]);
    let mut texts = (1..).zip(workspace.task_texts());
    for group in tasks.chunk_by(share_a_scope) {
        let (terms, start): (Vec<Term>, usize) =
            (group.iter().map(|task| task.history.term(ROOT)).collect(), document.blocks.len());
        let mut scope: Scope = group[0].scope.clone();
        terms.iter().flat_map(Term::parameters).for_each(|name| scope.parameters.insert_mut(name));
        let mut author = Author { document: &mut document, scope: &scope, fold, skip: RuleSet::NONE };
        author.assume_for(&terms, system, true);
        group.iter().zip(texts.by_ref()).for_each(|(task, (number, text))| author.task(number, text, task));
        author.define_named(start);
    }
    document
}
