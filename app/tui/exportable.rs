//! Something on screen that can be exported or copied, with all that it needs to leave the thread.

use std::path::Path;
use std::sync::Arc;

use crate::calculus::{Calculus, RuleSet, Rules, Stop, System, Term, Type};
use crate::explore::abstraction::Diagram;
use crate::explore::forks::Forks;
use crate::explore::history::{ROOT, Twin};
use crate::explore::overlaps::Overlaps;
use crate::explore::run::MAX_PRINTED;
use crate::explore::{History, PointId, Workspace};
use crate::export::coq::{self, Certificate, Subject};
use crate::export::document::Author;
use crate::export::json::Json;
use crate::export::{Document, Format, render};
use crate::search::graph::Graph;
use crate::search::join::Join;
use crate::syntax::{Alphabet, Scope};

#[derive(Clone)]
pub enum Exportable {
    Path(Box<History>, PointId),
    History(Box<History>),
    Derivation(Term),
    Order(Type, Type),
    Comparison(Box<[(History, PointId, PointId); 2]>, Option<Join>),
    Graph(Arc<Graph>),
    Forks(Arc<Forks>),
    Overlaps(Arc<Overlaps>),
    Diagram(Box<Diagram>),
}

pub struct Style {
    pub scope: Scope,
    pub system: System,
    pub fold: bool,
    pub skip: RuleSet,
    pub alphabet: Alphabet,
}

impl Exportable {
    pub fn name(&self) -> &'static str {
        match self {
            Exportable::Path(..) => "path",
            Exportable::History(_) => "history",
            Exportable::Derivation(_) => "derivation",
            Exportable::Order(..) => "proof",
            Exportable::Comparison(..) => "comparison",
            Exportable::Graph(_) => "graph",
            Exportable::Forks(_) => "forks",
            Exportable::Overlaps(_) => "overlaps",
            Exportable::Diagram(_) => "diagram",
        }
    }

    /// Why the exportable cannot be written in this format, if so.
    pub fn refusal(&self, format: Format) -> Option<String> {
        let weight = |history: &History, end: PointId| {
            history.ancestry(end).map(|id| u64::from(history[id].weight)).sum::<u64>()
        };
        let nodes = match self {
            Exportable::Path(history, end) => weight(history, *end),
            Exportable::History(history) => history.subtree(ROOT).map(|id| u64::from(history[id].weight)).sum(),
            Exportable::Comparison(sides, _) => sides.iter().map(|(history, _, end)| weight(history, *end)).sum(),
            _ => 0,
        };
        match format {
            Format::Dot if !matches!(self, Exportable::Graph(_)) => {
                Some("DOT is for graphs; export from the graph view.".into())
            }
            // A page leaves out what it has no room for.
            Format::Html => None,
            _ if nodes > 10 * MAX_PRINTED => {
                Some(format!("This {} is too large to write out; save it as .lcx instead.", self.name()))
            }
            _ => None,
        }
    }

    /// A text trace must verify, so one with steps of other rules moves to a rule set that
    /// has them all. Returns whether it did.
    pub fn take_lawful_rules(&mut self, workspace: &Workspace, style: &mut Style) -> bool {
        let (mut histories, points): (Vec<&mut History>, Vec<PointId>) = match self {
            Exportable::Path(history, end) => {
                let points = history.path(*end);
                (vec![history], points)
            }
            Exportable::History(history) => {
                let points = history.subtree(ROOT).collect();
                (vec![history], points)
            }
            Exportable::Comparison(sides, _) if sides[0].0.system == sides[1].0.system => {
                let points = sides.iter().flat_map(|(history, _, end)| history.ancestry(*end)).collect();
                (sides.iter_mut().map(|side| &mut side.0).collect(), points)
            }
            _ => return false,
        };
        let lawful = |history: &History| points.iter().all(|&id| !history[id].foreign);
        let others = [workspace.other_rules()].into_iter().chain(Rules::ALL).filter(|_| !lawful(histories[0]));
        // With every reduction rule on again, if some are off.
        let whole =
            (!style.system.without.is_empty() && !lawful(histories[0])).then(|| workspace.without(RuleSet::NONE).ok());
        let whole = whole.flatten();
        let others = others.filter_map(|rules| whole.as_ref().unwrap_or(workspace).under_rules(rules).ok());
        let mut others = whole.clone().into_iter().chain(others);
        let Some(other) = others.find(|other| lawful(&other.exploration().history)) else { return false };
        histories.iter_mut().for_each(|history| **history = other.exploration().history.clone());
        (style.scope, style.system) = (other.exploration().scope.clone(), other.system());
        true
    }

    pub fn certificate(&self, path: &Path, style: &Style) -> Result<String, String> {
        let subject = match self {
            Exportable::Path(history, end) => Subject::Path(history, *end),
            Exportable::History(history) => Subject::History(history),
            Exportable::Derivation(term) => Subject::Typing(term),
            Exportable::Order(left, right) => Subject::Order(left, right),
            Exportable::Comparison(sides, join) => {
                Subject::Join(sides.each_ref().map(|(history, from, to)| (history, *from, *to)), join.as_ref())
            }
            _ => return Err(format!("{}.", coq::SUBJECTS)),
        };
        let mut certificate = Certificate::default();
        let added = certificate.add(subject, &style.scope, style.system, style.fold);
        added.map_err(|refusal| format!("No certificate: {}.", refusal.reason))?;
        coq::misnamed(path).map_or_else(|| Ok(certificate.render()), Err)
    }

    pub fn render(&self, format: Format, style: &Style) -> String {
        let Style { ref scope, system, fold, alphabet, skip } = *style;
        let (out, mut document) = (Json { scope, system, alphabet, skip }, Document { format, ..Document::default() });
        let mut author = Author { document: &mut document, scope, fold, skip };
        let json = format == Format::Json;
        match self {
            Exportable::Path(history, end) if json => {
                let cycle = matches!(history.twin(*end), Some(Twin::Ancestor(_))).then_some(Stop::Cycle);
                return out.line(out.path(history, ROOT, *end, cycle));
            }
            Exportable::Path(history, end) => author.trace(history, *end, None),
            Exportable::History(history) if json => return out.line(out.history(history)),
            Exportable::History(history) => author.history(history),
            Exportable::Derivation(term) if json => return out.derivation(term).0,
            Exportable::Derivation(term) => _ = author.derivation(term, system),
            Exportable::Order(left, right) if json => return out.line(out.order(left, right)),
            Exportable::Order(left, right) => _ = author.order(left, right, system),
            Exportable::Comparison(sides, join) => {
                let sides = sides.each_ref().map(|(history, from, to)| (history, *from, *to));
                if json {
                    return out.line(out.comparison(sides, join.as_ref()));
                }
                author.comparison(sides, join.as_ref());
            }
            Exportable::Graph(graph) if json => return out.line(out.graph(graph, true)),
            Exportable::Graph(graph) => _ = author.graph(graph),
            Exportable::Forks(forks) if json => return out.line(out.forks(forks)),
            Exportable::Forks(forks) => author.forks(forks),
            Exportable::Overlaps(overlaps) if json => return out.overlaps(overlaps),
            Exportable::Overlaps(overlaps) => Author { fold: false, ..author }.overlaps(overlaps),
            Exportable::Diagram(diagram) if json => return out.line(out.diagram(diagram)),
            Exportable::Diagram(diagram) => author.diagram(diagram, system.in_calculus(Calculus::Ca)),
        }
        render(&document, format, alphabet)
    }
}
