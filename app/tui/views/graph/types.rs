//! The types of a graph's terms and what its edges do to them, found as they come into sight.

use foldhash::HashMap;

use crate::calculus::typing::Change;
use crate::calculus::{Rule, Type};
use crate::explore::History;
use crate::search::graph::{Edge, Graph, NodeId};

/// How many terms keep their types, which may be as large as they are.
const KEPT: usize = 16;
/// A screen of larger terms would take long to type.
const LARGE: u32 = 3_000;

#[derive(Default)]
pub struct Types {
    /// The latest last.
    recent: Vec<(NodeId, Option<Type>)>,
    changes: HashMap<(NodeId, NodeId), Change>,
}

impl Types {
    pub fn of(&mut self, graph: &Graph, node: NodeId, history: &History) -> Option<Type> {
        let ty: Option<Type> = match self.recent.iter().position(|(other, _)| *other == node) {
            Some(index) => self.recent.remove(index).1,
            None if graph.system.calculus.is_typed() => self
                .before_splits(graph, node, history)
                .or_else(|| history.typer.borrow_mut().type_of(graph.term(node)).ok()),
            None => None,
        };
        self.recent.drain(..self.recent.len().saturating_sub(KEPT));
        self.recent.push((node, ty.clone()));
        ty
    }

    /// The type of a large term that only splits lead to from a typable one.
    fn before_splits(&mut self, graph: &Graph, node: NodeId, history: &History) -> Option<Type> {
        let is_split =
            |&(rule, to): &(Rule, NodeId)| graph.term(to).size() > LARGE && graph.system.rules.is_linear_in(rule);
        let splits: usize = graph.route(node).take_while(is_split).count();
        let start: NodeId = graph.route(node).nth(splits).map_or(0, |(_, start)| start);
        (splits > 0).then(|| self.of(graph, start, history)).flatten()
    }

    pub fn change(&mut self, graph: &Graph, from: NodeId, edge: Edge, history: &History) -> Change {
        if let Some(&known) = self.changes.get(&(from, edge.to)) {
            return known;
        }
        let (rules, before) = (graph.system.rules, self.of(graph, from, history));
        let is_linear = graph.term(from).size() > LARGE && edge.rules().any(|rule| rules.is_linear_in(rule));
        let change: Change = match before {
            Some(_) if is_linear => Change::Same,
            _ => Change::between(before.as_ref(), self.of(graph, edge.to, history).as_ref(), rules),
        };
        *self.changes.entry((from, edge.to)).or_insert(change)
    }
}
