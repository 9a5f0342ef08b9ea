//! Draws the graph view: its summary, its layers or neighbourhood, and the selected term.

use ratatui::layout::Rect;

use super::routes::Drawing;
use super::{Found, GraphView};
use crate::calculus::Type;
use crate::calculus::typing::Change;
use crate::explain::change_symbol;
use crate::explain::findings::graph_summary;
use crate::explore::graph::NodeId;
use crate::syntax::layout::Wrap;
use crate::syntax::rich::counted;
use crate::syntax::{Rich, rich};
use crate::tui::state::State;
use crate::tui::widgets::canvas::{Canvas, SELECTION, below, cells, padded, row, split_bottom, top};
use crate::tui::widgets::cursor::pointer;

impl Found {
    fn ty(&self, node: NodeId, state: &State) -> Option<Type> {
        self.graph
            .system
            .calculus
            .is_typed()
            .then(|| state.history().typer.borrow_mut().type_of(self.graph.term(node)).ok())
            .flatten()
    }

    /// The rules of an edge, and what it does to the type if anything.
    fn label(&self, from: NodeId, to: NodeId, state: &State) -> Rich {
        let rules =
            self.graph.edges(from).iter().find(|edge| edge.to == to).map(|edge| edge.label()).unwrap_or_default();
        let change =
            Change::between(self.ty(from, state).as_ref(), self.ty(to, state).as_ref(), self.graph.system.rules);
        rich![Rich::scoped(rules, "label"), if change.alters_type() { change_symbol(change) } else { Rich::default() }]
    }
}

impl GraphView {
    pub fn draw_graph(&mut self, canvas: &mut Canvas<'_>, area: Rect, state: &State) {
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
            counted(found.graph.route(self.selected).count(), "step")
        );
        let detail = padded(canvas.frame(footer, title, false));
        let ty = found
            .ty(self.selected, state)
            .map(|ty| rich![Rich::dim(" : "), state.printer(detail.width.into()).ty(&ty)])
            .unwrap_or_default();
        canvas.judgement(detail, &state.printer(cells(detail)).term(found.graph.term(self.selected)), &ty);
        let inside = canvas.frame(main, if self.browsing { "Graph, around one term" } else { "Graph" }, true);
        if self.browsing {
            self.draw_neighbours(canvas, inside, state)
        } else {
            self.draw_layers(canvas, main, inside, state)
        }
    }

    /// The signs of a node, then its term in about `width` columns.
    fn text(&self, found: &Found, node: NodeId, width: usize, state: &State) -> Rich {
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
            state.printer(width).term(found.graph.term(node))
        ]
    }

    fn draw_layers(&mut self, canvas: &mut Canvas<'_>, frame: Rect, area: Rect, state: &State) {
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
                rich![
                    "  ",
                    found.label(node, edge.to, state),
                    Rich::scoped(format!(" back to #{}", edge.to), "warning")
                ]
            });
            (self.text(found, node, share(node), state), Rich::join(back, ""))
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
            |from, to| canvas.width(&found.label(from, to, state)),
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
                    found.label(port.from, port.to, state)
                ],
            );
        }
        for (node, ((columns, y), (term, back))) in (0..).zip(self.drawing.nodes.iter().zip(texts)) {
            let width = widths[node as usize];
            let shown = rich![term, back];
            let x = columns.start + (columns.len() - width) / 2;
            canvas.at(
                area,
                origin,
                (x, *y),
                &if node == self.selected { shown.over("lca.result").over(SELECTION) } else { shown },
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

    fn draw_neighbours(&mut self, canvas: &mut Canvas<'_>, area: Rect, state: &State) {
        let (Some(found), Some(&centre)) = (&self.found, self.trail.last()) else { return };
        for (line, index) in self.cursor.window(area, 1, self.neighbours.len()).enumerate() {
            let ((relation, node, edge), selected) = (self.neighbours[index], index == self.cursor.selected);
            let label =
                edge.map(|_| {
                    if relation == "to" { found.label(centre, node, state) } else { found.label(node, centre, state) }
                })
                .unwrap_or_default();
            let relation = if edge.is_some() { Rich::dim(relation) } else { Rich::scoped(relation, "markup.heading") };
            let head = rich![pointer(selected), relation.padded(5), label.padded(6), " "];
            canvas.line(row(area, line), rich![head, self.text(found, node, area.width.into(), state)]);
            canvas.select(row(area, line), selected);
        }
    }
}
