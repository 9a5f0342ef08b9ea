//! The graph view: a drawing in layers or a list of the terms, over the steps around the selected one.

mod draw;
mod routes;
mod types;

use std::cell::RefCell;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use ratatui::layout::{Position, Rect};

use crate::calculus::Budget;
use crate::explore::history::ROOT;
use crate::explore::layers::Layers;
use crate::export::document::DRAWN;
use crate::search::graph::{Analysis, Edge, Graph, NodeId};
use crate::syntax::Rich;
use crate::tui::commands::Command;
use crate::tui::exportable::Exportable;
use crate::tui::state::{Request, Stamp, State};
use crate::tui::task::{Progress, Task};
use crate::tui::views::{Hints, LEFT_RIGHT, UP_DOWN, View};
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::cursor::{Cursor, Searched, Viewport};
use routes::Drawing;
use types::Types;

/// How many terms the first search goes to.
const FIRST_TERMS: usize = 20_000;
/// How many points of a history are looked up in the graph.
const LOOKED_UP: usize = 2_000;

struct Found {
    graph: Arc<Graph>,
    analysis: Analysis,
    layers: Option<Layers>,
    types: RefCell<Types>,
}

/// A row of the neighbourhood: how the node is related to the centre, and by which edge.
type Neighbour = (&'static str, NodeId, Option<Edge>);

#[derive(Clone, Copy, PartialEq)]
enum Focus {
    Drawing,
    List,
    Around,
}

#[derive(Default)]
pub struct GraphView {
    task: Option<Task<Found>>,
    found: Option<Found>,
    max_terms: usize,
    /// The nodes that the user's paths pass through, and the current one.
    visited: HashSet<NodeId>,
    here: Option<NodeId>,
    selected: NodeId,
    /// `None` until the first frame has shown whether the drawing fits.
    focus: Option<Focus>,
    /// Whether the upper pane has the drawing, and not the list.
    drawn: bool,
    list: Cursor,
    /// The steps last drawn, by their ends and width.
    texts: HashMap<(NodeId, NodeId, u16), Rich>,
    /// The width that the drawing was made for, with the text of each node.
    laid_out: (u16, Vec<Rich>),
    neighbours: Vec<Neighbour>,
    /// The earlier centres, then the present one.
    trail: Vec<NodeId>,
    cursor: Cursor,
    viewport: Viewport,
    drawing: Drawing,
}

fn analysed(graph: Graph) -> Found {
    Found {
        analysis: graph.analyse(),
        layers: (graph.len() <= DRAWN).then(|| Layers::of(&graph)),
        graph: Arc::new(graph),
        types: RefCell::default(),
    }
}

impl GraphView {
    pub fn new(state: &State) -> GraphView {
        let (term, system, max_terms) = (
            state.history().term(ROOT),
            state.history().system,
            state.settings.config.max_terms.unwrap_or(FIRST_TERMS),
        );
        let task = state.spawn(("Mapping the graph", "term"), move |budget: &Budget| {
            analysed(Graph::explore(&term, system, max_terms, budget))
        });
        GraphView { task, max_terms, ..GraphView::default() }
    }

    fn len(&self) -> usize {
        self.found.as_ref().map_or(0, |found| found.graph.len())
    }

    fn go_on(&mut self, state: &mut State) {
        let Some(graph) =
            self.found.as_ref().map(|found| Arc::clone(&found.graph)).filter(|graph| !graph.is_complete())
        else {
            return state.say(if self.task.is_some() { "" } else { "The graph is complete." });
        };
        self.max_terms = self.max_terms.saturating_mul(2);
        let max_terms = self.max_terms;
        self.task = state.spawn(("Mapping the graph", "term"), move |budget| {
            let mut graph = Graph::clone(&graph);
            graph.grow(max_terms, budget);
            analysed(graph)
        });
    }

    fn trace_paths(&mut self, state: &State) {
        let (Some(Found { graph, types, .. }), history) = (&self.found, state.history()) else { return };
        // A parameter may have another value.
        types.take();
        self.visited = history.subtree(ROOT).take(LOOKED_UP).filter_map(|id| graph.find(&history.term(id))).collect();
        (self.texts, self.laid_out) = Default::default();
        self.here = graph.find(&state.exploration().term());
    }

    fn centre_on(&mut self, node: NodeId) {
        let Some(Found { graph, analysis, .. }) = &self.found else { return };
        let before = graph.edges_into(node).into_iter().map(|edge| ("from", edge.to, Some(edge)));
        self.neighbours = before.chain([("this", node, None)]).collect();
        self.cursor.selected = self.neighbours.len() - 1;
        self.neighbours.extend(graph.edges(node).iter().map(|edge| ("to", edge.to, Some(*edge))));
        self.neighbours.extend(
            analysis.normal_forms.iter().filter(|&&normal| normal != node).map(|&normal| ("end", normal, None)),
        );
        self.trail.extend((self.trail.last() != Some(&node)).then_some(node));
        (self.selected, self.list.selected) = (node, node as usize);
    }

    /// Selects a node in the upper pane, so that the way back starts there.
    fn select(&mut self, node: NodeId) {
        self.trail.clear();
        self.centre_on(node);
    }

    /// Moves the explorer to the selected term, by a shortest path from a point that it has.
    fn visit(&self, state: &mut State) {
        let (Some(graph), target) = (self.found.as_ref().map(|found| Arc::clone(&found.graph)), self.selected) else {
            return;
        };
        state.requests.push(Request::Close);
        state.extend(move |history, _| {
            let missing: Vec<_> =
                graph.route(target).take_while(|&(_, node)| history.find(graph.term(node)).is_none()).collect();
            let known = graph
                .route(target)
                .nth(missing.len())
                .and_then(|(_, node)| history.find(graph.term(node)))
                .unwrap_or(ROOT);
            let end = missing
                .into_iter()
                .rev()
                .try_fold(known, |here, (rule, node)| history.follow(here, rule, graph.term(node)));
            Box::new(move |state| state.go(end.unwrap_or(known)))
        });
    }

    fn move_in_layers(&mut self, command: Command) -> bool {
        let (Some(found), Some((columns, y))) = (&self.found, self.drawing.nodes.get(self.selected as usize)) else {
            return false;
        };
        let (graph, middle) = (&found.graph, |columns: &std::ops::Range<usize>| columns.start + columns.end);
        let linked = |a: NodeId, b: NodeId| {
            graph.edges(a).iter().any(|edge| edge.to == b) || graph.edges(b).iter().any(|edge| edge.to == a)
        };
        let wanted = |(other, row): &(std::ops::Range<usize>, usize)| match command {
            Command::Up => row < y,
            Command::Down => row > y,
            Command::Left => row == y && other.start < columns.start,
            _ => row == y && other.start > columns.start,
        };
        let distance = |(node, (other, row)): &(NodeId, &(std::ops::Range<usize>, usize))| {
            (row.abs_diff(*y), row != y && !linked(*node, self.selected), middle(other).abs_diff(middle(columns)))
        };
        let node = match command {
            Command::First => 0,
            Command::Last => found.analysis.normal_forms.first().copied().unwrap_or(graph.len() as NodeId - 1),
            Command::Up | Command::Down | Command::Left | Command::Right => (0..)
                .zip(&self.drawing.nodes)
                .filter(|(_, place)| wanted(place))
                .min_by_key(distance)
                .map_or(self.selected, |(node, _)| node),
            _ => return false,
        };
        self.select(node);
        true
    }
}

impl View for GraphView {
    fn name(&self) -> &'static str {
        "graph"
    }

    fn draw(&mut self, canvas: &mut Canvas<'_>, area: Rect, state: &State) {
        self.draw_graph(canvas, area, state);
    }

    fn command(&mut self, command: Command, state: &mut State) -> bool {
        match command {
            Command::Accept => self.visit(state),
            Command::Normalise => self.go_on(state),
            Command::NextPane | Command::PreviousPane => {
                let drawable = self.found.as_ref().is_some_and(|found| found.layers.is_some());
                let focus = match self.focus {
                    Some(Focus::Around) if drawable && !self.drawn => Focus::Drawing,
                    Some(Focus::Around) => Focus::List,
                    _ => Focus::Around,
                };
                (self.focus, self.drawn) =
                    (Some(focus), focus == Focus::Drawing || (self.drawn && focus == Focus::Around));
                self.centre_on(self.selected);
            }
            _ if self.focus == Some(Focus::Drawing) => {
                return self.viewport.pan(command) || self.move_in_layers(command);
            }
            Command::Right if self.focus == Some(Focus::List) => self.focus = Some(Focus::Around),
            _ if self.focus == Some(Focus::List) && self.list.travel(command, self.len()) => {
                self.select(self.list.selected as NodeId)
            }
            Command::Right => self.centre_on(self.selected),
            Command::Left => {
                let left = self.trail.pop().unwrap_or(0);
                let parent =
                    self.found.as_ref().and_then(|found| found.graph.route(left).nth(1)).map_or(0, |(_, node)| node);
                self.centre_on(self.trail.last().copied().unwrap_or(parent));
            }
            _ if self.cursor.travel(command, self.neighbours.len()) => {
                self.selected =
                    self.neighbours.get(self.cursor.selected).map_or(self.selected, |neighbour| neighbour.1);
            }
            _ => return false,
        }
        true
    }

    fn hints(&self, _: &State) -> Hints {
        use Command::*;
        let mut hints: Hints = match self.focus {
            Some(Focus::Around) => vec![(UP_DOWN, "pick"), (LEFT_RIGHT, "back, follow"), (&[Accept], "go there")],
            _ => vec![(&[Up, Down, Left, Right], "move"), (&[Accept], "go there")],
        };
        hints.extend(
            self.found.as_ref().filter(|found| !found.graph.is_complete()).map(|_| (&[Normalise][..], "go on")),
        );
        hints.extend([(&[Export][..], "export"), (&[Cancel], "close")]);
        let drawable = !self.drawn && self.found.as_ref().is_some_and(|found| found.layers.is_some());
        let next = if self.focus != Some(Focus::Around) {
            "steps"
        } else if drawable {
            "drawing"
        } else {
            "list"
        };
        hints.push((&[NextPane], next));
        hints
    }

    fn tip(&self, _: &State) -> Option<Rich> {
        Some(Rich::dim("● here  ○ your paths  ■ normal  ↺ cycle  ? unexplored  ≺ stronger  ✗ lost"))
    }

    fn refresh(&mut self, old: Stamp, state: &mut State) -> bool {
        if !old.same_history(state.stamp()) {
            *self = GraphView::new(state);
        }
        self.trace_paths(state);
        true
    }

    fn poll(&mut self, state: &mut State) {
        let Some(found) = Task::finish(&mut self.task) else { return };
        if found.layers.is_none() {
            (self.focus, self.drawn) = (self.focus.filter(|&focus| focus != Focus::Drawing), false);
        }
        let first = self.found.replace(found).is_none();
        self.trace_paths(state);
        self.centre_on(self.here.filter(|_| first).unwrap_or(self.selected));
    }

    fn progress(&self) -> Option<&Progress> {
        Task::progress(&self.task)
    }

    fn click(&mut self, position: Position, state: &mut State) {
        let upper = match self.drawn {
            true => self
                .viewport
                .place(position)
                .and_then(|(x, y)| self.drawing.nodes.iter().position(|place| place.0.contains(&x) && place.1 == y)),
            false => self.list.click(position, self.len()).map(|_| self.list.selected),
        };
        let old = self.selected;
        if let Some(node) = upper {
            self.focus = Some(if self.drawn { Focus::Drawing } else { Focus::List });
            self.select(node as NodeId);
        } else if self.cursor.click(position, self.neighbours.len()).is_some() {
            (self.focus, self.selected) = (Some(Focus::Around), self.neighbours[self.cursor.selected].1);
        } else {
            return;
        }
        if self.selected == old {
            self.visit(state);
        }
    }

    fn find(&mut self, needle: &str, state: &State) -> Searched {
        let (Some(Found { graph, .. }), mut cursor) = (&self.found, Cursor::default()) else {
            return Searched::Nothing;
        };
        cursor.selected = self.selected as usize;
        let found = cursor.find(needle, graph.len(), |node| {
            format!("#{node} {}", state.printer(300).term(graph.term(node as NodeId)).text)
        });
        self.centre_on(cursor.selected as NodeId);
        found
    }

    fn exportable(&self, _: &State) -> Option<Exportable> {
        self.found.as_ref().map(|found| Exportable::Graph(Arc::clone(&found.graph)))
    }
}
