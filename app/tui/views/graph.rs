//! The graph view: a small graph in layers, and any graph by the neighbourhood of one term.

use std::sync::Arc;

use foldhash::HashSet;
use ratatui::layout::{Position, Rect};

use super::graph_drawing::Drawing;
use crate::calculus::typing::Change;
use crate::calculus::{Budget, Type};
use crate::explore::graph::{Analysis, Edge, Graph, NodeId};
use crate::explore::history::ROOT;
use crate::explore::layers::Layers;
use crate::export::document::DRAWN;
use crate::export::findings::graph_summary;
use crate::syntax::explain::change_symbol;
use crate::syntax::layout::Wrap;
use crate::syntax::{Rich, rich};
use crate::tui::canvas::{Canvas, below, cells, padded, row, split_bottom, top};
use crate::tui::commands::Command;
use crate::tui::cursor::{Cursor, Viewport, pointer};
use crate::tui::subject::Subject;
use crate::tui::task::{Progress, Task};
use crate::tui::view::{Context, Hints, LEFT_RIGHT, Request, Stamp, UP_DOWN, View};

/// How many terms the first search goes to.
const FIRST_TERMS: usize = 20_000;
/// How many points of a history are looked up in the graph.
const LOOKED_UP: usize = 2_000;

struct Found {
    graph: Arc<Graph>,
    analysis: Analysis,
    layers: Option<Layers>,
}

/// A row of the neighbourhood: how the node is related to the centre, and by which edge.
type Neighbour = (&'static str, NodeId, Option<Edge>);

#[derive(Default)]
pub struct GraphView {
    task: Option<Task<Found>>,
    found: Option<Found>,
    max_terms: usize,
    /// The nodes that the user's paths pass through, and the current one.
    visited: HashSet<NodeId>,
    here: Option<NodeId>,
    selected: NodeId,
    browsing: bool,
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
    }
}

impl Found {
    fn ty(&self, node: NodeId, cx: &Context) -> Option<Type> {
        self.graph
            .system
            .calculus
            .is_typed()
            .then(|| cx.history().typer.borrow_mut().type_of(self.graph.term(node)).ok())
            .flatten()
    }

    /// The rules of an edge, and what it does to the type if anything.
    fn label(&self, from: NodeId, to: NodeId, cx: &Context) -> Rich {
        let rules =
            self.graph.edges(from).iter().find(|edge| edge.to == to).map(|edge| edge.label()).unwrap_or_default();
        let change = Change::between(self.ty(from, cx).as_ref(), self.ty(to, cx).as_ref(), self.graph.system.rules);
        rich![
            Rich::scoped(rules, "label"),
            if matches!(change, Change::Same | Change::Untyped) { Rich::default() } else { change_symbol(change) }
        ]
    }
}

impl GraphView {
    pub fn new(cx: &Context) -> GraphView {
        let (term, system, max_terms) =
            (cx.history().term(ROOT), cx.history().system, cx.settings.config.max_terms.unwrap_or(FIRST_TERMS));
        let task = cx.spawn(("Mapping the graph", "term"), move |budget: &Budget| {
            analysed(Graph::explore(&term, system, max_terms, budget))
        });
        GraphView { task, max_terms, ..GraphView::default() }
    }

    fn go_on(&mut self, cx: &mut Context) {
        let Some(graph) =
            self.found.as_ref().map(|found| Arc::clone(&found.graph)).filter(|graph| !graph.is_complete())
        else {
            return cx.say(if self.task.is_some() { "" } else { "The graph is complete." });
        };
        self.max_terms = self.max_terms.saturating_mul(2);
        let max_terms = self.max_terms;
        self.task = cx.spawn(("Mapping the graph", "term"), move |budget| {
            let mut graph = Graph::clone(&graph);
            graph.grow(max_terms, budget);
            analysed(graph)
        });
    }

    fn trace_paths(&mut self, cx: &Context) {
        let (Some(Found { graph, .. }), history) = (&self.found, cx.history()) else { return };
        self.visited = history.subtree(ROOT).take(LOOKED_UP).filter_map(|id| graph.find(&history.term(id))).collect();
        self.here = graph.find(&cx.exploration().term());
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
        self.selected = node;
    }

    /// Moves the explorer to the selected term, by a shortest path from a point that it has.
    fn visit(&self, cx: &mut Context) {
        let (Some(graph), target) = (self.found.as_ref().map(|found| Arc::clone(&found.graph)), self.selected) else {
            return;
        };
        cx.requests.push(Request::Close);
        cx.extend(move |history, _| {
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
            Box::new(move |cx| cx.go(end.unwrap_or(known)))
        });
    }

    /// The signs of a node, then its term in about `width` columns.
    fn text(&self, found: &Found, node: NodeId, width: usize, cx: &Context) -> Rich {
        let own = match self.here == Some(node) {
            true => Rich::scoped("●", "lca.key"),
            false => Rich::scoped(if self.visited.contains(&node) { "○" } else { "" }, "lca.key"),
        };
        let normal =
            Rich::scoped(if found.analysis.normal_forms.binary_search(&node).is_ok() { "■" } else { "" }, "diff.plus");
        let cycle = Rich::scoped(if found.analysis.on_cycle[node as usize] { "↺" } else { "" }, "warning");
        let unexplored = Rich::scoped(if node as usize >= found.graph.expanded() { "?" } else { "" }, "warning");
        rich![
            Rich::dim(format!("#{node}")),
            own,
            normal,
            cycle,
            unexplored,
            " ",
            cx.printer(width).term(found.graph.term(node))
        ]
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
        self.selected = match command {
            Command::First => 0,
            Command::Last => found.analysis.normal_forms.first().copied().unwrap_or(graph.len() as NodeId - 1),
            Command::Up | Command::Down | Command::Left | Command::Right => (0..)
                .zip(&self.drawing.nodes)
                .filter(|(_, place)| wanted(place))
                .min_by_key(distance)
                .map_or(self.selected, |(node, _)| node),
            _ => return false,
        };
        true
    }

    fn draw_layers(&mut self, canvas: &mut Canvas<'_>, frame: Rect, area: Rect, cx: &Context) {
        let Some(found @ Found { graph, layers: Some(layers), .. }) = &self.found else { return };
        let share = |node: NodeId| {
            (usize::from(area.width).saturating_sub(6) / layers.rows[layers.layer[node as usize]].len())
                .saturating_sub(3)
                .clamp(12, 70)
        };
        let text = |node: NodeId| {
            // An edge that closes a cycle is written beside its node.
            let back =
                graph.edges(node).iter().filter(|edge| layers.layer[edge.to as usize] <= layers.layer[node as usize]);
            let back = back.map(|edge| {
                rich!["  ", found.label(node, edge.to, cx), Rich::scoped(format!(" back to #{}", edge.to), "warning")]
            });
            (self.text(found, node, share(node), cx), Rich::join(back, ""))
        };
        let texts: Vec<(Rich, Rich)> = graph.nodes().map(text).collect();
        let width = |node: NodeId| {
            canvas.width(&texts[node as usize].0).min(share(node)) + canvas.width(&texts[node as usize].1)
        };
        let widths: Vec<usize> = graph.nodes().map(width).collect();
        self.drawing = Drawing::new(
            graph,
            layers,
            |node| widths[node as usize],
            |from, to| canvas.width(&found.label(from, to, cx)),
        );
        let (columns, y) = self.drawing.nodes[self.selected as usize].clone();
        self.viewport.show(area, self.drawing.size, (columns, y.saturating_sub(1)..y + 2));
        let (area, origin) = (self.viewport.area, self.viewport.origin);
        for (place, glyph, from) in self.drawing.cells(origin.1..origin.1 + usize::from(area.height)) {
            canvas.at(
                area,
                origin,
                place,
                &Rich::scoped(
                    glyph.to_string(),
                    if from == self.selected { "lca.border.focus" } else { "ui.text.inactive" },
                ),
            );
        }
        for port in &self.drawing.ports {
            let own = self.visited.contains(&port.from) && self.visited.contains(&port.to);
            canvas.at(
                area,
                origin,
                port.place,
                &rich![
                    Rich::scoped("▾", if own { "lca.key" } else { "ui.text.inactive" }),
                    found.label(port.from, port.to, cx)
                ],
            );
        }
        for (node, ((columns, y), (term, back))) in (0..).zip(self.drawing.nodes.iter().zip(texts)) {
            let width = widths[node as usize];
            let shown = rich![canvas.shortened(term, width - canvas.width(&back)), back];
            let x = columns.start + (columns.len() - width) / 2;
            canvas.at(
                area,
                origin,
                (x, *y),
                &if node == self.selected { shown.over("lca.result").over("ui.selection") } else { shown },
            );
            canvas.at(
                area,
                origin,
                (x - 1, *y),
                &Rich::scoped(if node == self.selected { "▸" } else { "" }, "lca.key"),
            );
        }
        self.viewport
            .more(self.drawing.size)
            .into_iter()
            .for_each(|more| canvas.caption(split_bottom(frame, 1).1, more));
    }

    fn draw_neighbours(&mut self, canvas: &mut Canvas<'_>, area: Rect, cx: &Context) {
        let (Some(found), Some(&centre)) = (&self.found, self.trail.last()) else { return };
        for (line, index) in self.cursor.window(area, 1, self.neighbours.len()).enumerate() {
            let ((relation, node, edge), selected) = (self.neighbours[index], index == self.cursor.selected);
            let label = edge
                .map(|_| if relation == "to" { found.label(centre, node, cx) } else { found.label(node, centre, cx) })
                .unwrap_or_default();
            let relation = if edge.is_some() { Rich::dim(relation) } else { Rich::scoped(relation, "markup.heading") };
            let head = rich![pointer(selected), relation.padded(5), label.padded(6), " "];
            canvas.line(row(area, line), rich![head, self.text(found, node, area.width.into(), cx)]);
            canvas.select(row(area, line), selected);
        }
    }
}

impl View for GraphView {
    fn name(&self) -> &'static str {
        "graph"
    }

    fn draw(&mut self, canvas: &mut Canvas<'_>, area: Rect, cx: &Context) {
        let Some(found) = &self.found else {
            canvas.frame(area, "Graph", true);
            return;
        };
        let summary = Rich::join(graph_summary(&found.graph, &found.analysis), " ");
        let rest = below(area, canvas.paragraph(padded(top(area, 3)), &summary, Wrap::Prose));
        let (main, footer) = split_bottom(rest, (usize::from(area.height) / 7).clamp(1, 5) + 2);
        let title = format!(
            "Term #{}, {} from the start",
            self.selected,
            crate::syntax::rich::counted(found.graph.route(self.selected).count(), "step")
        );
        let detail = padded(canvas.frame(footer, title, false));
        let ty = found
            .ty(self.selected, cx)
            .map(|ty| rich![Rich::dim(" : "), cx.printer(detail.width.into()).ty(&ty)])
            .unwrap_or_default();
        canvas.judgement(detail, &cx.printer(cells(detail)).term(found.graph.term(self.selected)), &ty);
        let inside = canvas.frame(main, if self.browsing { "Graph, around one term" } else { "Graph" }, true);
        if self.browsing {
            self.draw_neighbours(canvas, inside, cx)
        } else {
            self.draw_layers(canvas, main, inside, cx)
        }
    }

    fn command(&mut self, command: Command, cx: &mut Context) -> bool {
        match command {
            Command::Accept => self.visit(cx),
            Command::Normalise => self.go_on(cx),
            Command::NextPane | Command::PreviousPane => {
                self.browsing = !self.browsing || self.found.as_ref().is_none_or(|found| found.layers.is_none());
                self.centre_on(self.selected);
            }
            _ if !self.browsing => return self.viewport.pan(command) || self.move_in_layers(command),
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

    fn hints(&self, _: &Context) -> Hints {
        use Command::*;
        let mut hints: Hints = match self.browsing {
            true => vec![(UP_DOWN, "pick"), (LEFT_RIGHT, "back, centre"), (&[Accept], "go there")],
            false => vec![(&[Up, Down, Left, Right], "move"), (&[Accept], "go there")],
        };
        hints.extend(
            self.found.as_ref().filter(|found| !found.graph.is_complete()).map(|_| (&[Normalise][..], "go on")),
        );
        hints.extend([(&[Export][..], "export"), (&[Cancel], "close")]);
        hints.extend(
            self.found
                .as_ref()
                .and_then(|found| found.layers.as_ref())
                .map(|_| (&[NextPane][..], if self.browsing { "layers" } else { "list" })),
        );
        hints
    }

    fn tip(&self, _: &Context) -> Option<Rich> {
        Some(Rich::dim("● here  ○ your paths  ■ normal  ↺ cycle  ? unexplored  ≺ stronger  ✗ lost"))
    }

    fn refresh(&mut self, old: Stamp, cx: &mut Context) -> bool {
        if !old.same_history(cx.stamp()) {
            *self = GraphView::new(cx);
        }
        self.trace_paths(cx);
        true
    }

    fn poll(&mut self, cx: &mut Context) {
        let Some(found) = Task::finish(&mut self.task) else { return };
        self.browsing |= found.layers.is_none();
        let first = self.found.replace(found).is_none();
        self.trace_paths(cx);
        self.centre_on(self.here.filter(|_| first).unwrap_or(self.selected));
    }

    fn progress(&self) -> Option<&Progress> {
        Task::progress(&self.task)
    }

    fn click(&mut self, position: Position, cx: &mut Context) {
        let hit = match self.browsing {
            true => self.cursor.click(position, self.neighbours.len()).map(|_| self.neighbours[self.cursor.selected].1),
            false => self
                .viewport
                .place(position)
                .and_then(|(x, y)| {
                    (0..).zip(&self.drawing.nodes).find(|(_, place)| place.0.contains(&x) && place.1 == y)
                })
                .map(|hit| hit.0),
        };
        if hit.is_some_and(|node| std::mem::replace(&mut self.selected, node) == node) {
            self.visit(cx);
        }
    }

    fn find(&mut self, needle: &str, cx: &Context) -> bool {
        let (Some(Found { graph, .. }), mut cursor) = (&self.found, Cursor::default()) else { return false };
        cursor.selected = self.selected as usize;
        let found = cursor.find(needle, graph.len(), |node| {
            format!("#{node} {}", cx.printer(300).term(graph.term(node as NodeId)).text)
        });
        self.centre_on(cursor.selected as NodeId);
        found
    }

    fn subject(&self, _: &Context) -> Option<Subject> {
        self.found.as_ref().map(|found| Subject::Graph(Arc::clone(&found.graph)))
    }
}
