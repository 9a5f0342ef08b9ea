//! Draws the graph view: its summary, its layers or its list, and the selected term with the steps around it.

use ratatui::layout::Rect;

use super::routes::Drawing;
use super::{Focus, Found, GraphView};
use crate::calculus::recognise::find_step;
use crate::explain::change_symbol;
use crate::explain::findings::graph_summary;
use crate::search::graph::NodeId;
use crate::syntax::layout::Wrap;
use crate::syntax::rich::{counted, grouped};
use crate::syntax::{Rich, rich};
use crate::tui::state::State;
use crate::tui::widgets::canvas::{Canvas, SELECTION, after, below, cells, inside, narrowed, padded, row, top};
use crate::tui::widgets::cursor::pointer;

/// A larger term's steps are given by their rule alone, since finding the redex takes a search.
const SEARCHED: u32 = 3_000;
/// A drawing with more crossings says less than the list.
const CROSSINGS: usize = 12;

type Texts = foldhash::HashMap<(NodeId, NodeId, u16), Rich>;

impl Found {
    /// The step along an edge, after its rule.
    fn step(&self, from: NodeId, to: NodeId, width: u16, state: &State) -> Rich {
        let (term, graph) = (self.graph.term(from), &self.graph);
        let rule = graph.edges(from).iter().find(|edge| edge.to == to).and_then(|edge| edge.rules().next());
        let redex = (term.weight() <= SEARCHED).then(|| find_step(term, rule, graph.term(to), graph.system)).flatten();
        redex.map_or_else(
            || state.printer(width.into()).term(graph.term(to)),
            |redex| state.step_line(term, &redex, width.into()),
        )
    }

    /// The rules of an edge, and what it does to the type if anything.
    fn label(&self, from: NodeId, to: NodeId, state: &State) -> Rich {
        let Some(&edge) = self.graph.edges(from).iter().find(|edge| edge.to == to) else { return Rich::default() };
        let change = self.types.borrow_mut().change(&self.graph, from, edge, state.history());
        rich![
            Rich::scoped(edge.label(), "label"),
            if change.alters_type() { change_symbol(change) } else { Rich::default() }
        ]
    }
}

impl GraphView {
    pub fn draw_graph(&mut self, canvas: &mut Canvas<'_>, area: Rect, state: &State) {
        let Some(found) = &self.found else {
            canvas.frame(area, "Graph", true);
            return;
        };
        let depth = state.history()[state.exploration().position].depth;
        let beyond = self.here.is_none().then(|| format!("Your point, step {}, is not in it.", grouped(depth)).into());
        let summary = Rich::join(graph_summary(&found.graph, &found.analysis).into_iter().chain(beyond), " ");
        let rest = below(area, canvas.paragraph(padded(top(area, 3)), &summary, Wrap::Prose));
        let (most, mut old) = (usize::from(rest.height) / 2, std::mem::take(&mut self.texts));
        let detail = top(padded(inside(rest)), (most / 4).max(1));
        let ty = found
            .types
            .borrow_mut()
            .of(&found.graph, self.selected, state.history())
            .map(|ty| rich![Rich::dim(" : "), state.printer(detail.width.into()).ty(&ty)])
            .unwrap_or_default();
        let term = state
            .printer(0)
            .fitting((cells(detail) * 9 / 10).saturating_sub(ty.width()).max(usize::from(detail.width) / 2))
            .term(found.graph.term(self.selected));
        let term_rows =
            canvas.height(&rich![term.clone(), ty.clone()], detail.width, Wrap::Code).min(detail.height.into());
        let distance = format!(
            "Term #{}, {} from the start",
            self.selected,
            counted(found.graph.route(self.selected).count(), "step")
        );
        if self.drawn || self.focus.is_none() {
            self.lay_out(canvas, inside(rest).width, state);
        }
        if self.focus.is_none() {
            let size = self.drawing.size;
            self.drawn = size.1 > 0
                && self.drawing.crossings <= CROSSINGS
                && size.0 <= inside(rest).width.into()
                && size.1 <= 2 * usize::from(rest.height);
            self.focus = Some(if self.drawn { Focus::Drawing } else { Focus::List });
        }
        // The lower pane has what the upper one leaves, and a steady share when that is too little.
        let needed = 1 + if self.drawn { self.drawing.size.1 } else { self.len() };
        let steady = if self.drawn && self.focus == Some(Focus::Drawing) { most.min(5) } else { most.min(9) };
        let upper = top(rest, needed.min(usize::from(rest.height).saturating_sub(steady)) + 1);
        let lower = below(rest, usize::from(upper.height).saturating_sub(1));
        canvas.borders(&[upper, lower], Some(usize::from(self.focus == Some(Focus::Around))));
        canvas.title(row(lower, 0), distance, Rich::dim("steps around one term"));
        let used = canvas.judgement(top(padded(inside(lower)), term_rows), &term, &ty);
        self.draw_neighbours(canvas, below(inside(lower), used), &mut old, state);
        if self.drawn {
            self.draw_layers(canvas, upper, state);
        } else {
            canvas.title(row(upper, 0), "Graph", Rich::dim("the nearest terms first, each by a step that reaches it"));
            self.draw_list(canvas, inside(upper), &mut old, state);
        }
    }

    /// An edge's rules, and what its step did in the rest of the row.
    fn draw_step(
        &mut self,
        canvas: &mut Canvas<'_>,
        area: Rect,
        [from, to]: [NodeId; 2],
        old: &mut Texts,
        state: &State,
    ) {
        let Some(found) = &self.found else { return };
        let area = canvas.line(area, rich![found.label(from, to, state).padded(3), " "]);
        let key = (from, to, area.width);
        let text = old.remove(&key).unwrap_or_else(|| found.step(from, to, area.width, state));
        canvas.line(area, self.texts.entry(key).or_insert(text).clone());
    }

    /// The number of a node, with its signs.
    fn signs(&self, found: &Found, node: NodeId) -> Rich {
        let own = match self.here == Some(node) {
            true => Rich::scoped("●", "lca.key"),
            false => Rich::scoped(if self.visited.contains(&node) { "○" } else { "" }, "lca.key"),
        };
        let normal = Rich::scoped(
            if found.analysis.normal_forms.binary_search(&node).is_ok() { "■" } else { "" },
            "markup.heading",
        );
        let cycle = Rich::scoped(if found.analysis.on_cycle[node as usize] { "↺" } else { "" }, "warning");
        let unexplored = Rich::scoped(if node as usize >= found.graph.expanded() { "?" } else { "" }, "warning");
        rich![Rich::dim(format!("#{node}")), own, normal, cycle, unexplored]
    }

    /// Makes the drawing, with as much of each term as lets it fit the width.
    fn lay_out(&mut self, canvas: &mut Canvas<'_>, width: u16, state: &State) {
        let Some(found @ Found { graph, layers: Some(layers), .. }) =
            self.found.as_ref().filter(|_| self.laid_out.0 != width)
        else {
            return;
        };
        let labels: foldhash::HashMap<(NodeId, NodeId), Rich> = graph
            .nodes()
            .flat_map(|from| {
                graph.edges(from).iter().map(move |edge| ((from, edge.to), found.label(from, edge.to, state)))
            })
            .collect();
        for tenths in [10, 8, 6, 4, 2] {
            let text = |node: NodeId| {
                let level = layers.layer[node as usize];
                let share = (usize::from(width) * tenths / 10 / layers.rows[level].len()).saturating_sub(5);
                // An edge that closes a cycle is written beside its node.
                let back = graph.edges(node).iter().filter(|edge| layers.layer[edge.to as usize] <= level);
                let back = back.map(|edge| {
                    rich![
                        "  ",
                        labels[&(node, edge.to)].clone(),
                        Rich::scoped(format!(" back to #{}", edge.to), "warning")
                    ]
                });
                let (signs, back) = (self.signs(found, node), Rich::join(back, ""));
                let room = share.saturating_sub(signs.width() + 1 + back.width());
                let term = state.printer(0).bare(true).fitting(room).term(graph.term(node));
                rich![signs, if term.width() <= room { rich![" ", term] } else { Rich::default() }, back]
            };
            let texts: Vec<Rich> = graph.nodes().map(text).collect();
            self.drawing = Drawing::new(
                graph,
                layers,
                |node| canvas.width(&texts[node as usize]),
                |from, to| canvas.width(&labels[&(from, to)]),
            );
            self.laid_out = (width, texts);
            if self.drawing.size.0 <= width.into() {
                break;
            }
        }
    }

    fn draw_layers(&mut self, canvas: &mut Canvas<'_>, frame: Rect, state: &State) {
        let (Some(found), area) = (&self.found, inside(frame)) else { return };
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
        for (node, ((columns, y), shown)) in (0..).zip(self.drawing.nodes.iter().zip(self.laid_out.1.iter().cloned())) {
            let x = columns.start + columns.len().saturating_sub(canvas.width(&shown)) / 2;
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
        canvas.title(row(frame, 0), "Graph", self.viewport.more(self.drawing.size).unwrap_or_default());
    }

    fn draw_list(&mut self, canvas: &mut Canvas<'_>, area: Rect, old: &mut Texts, state: &State) {
        let (window, focused) = (self.list.window(area, 1, self.len()), self.focus == Some(Focus::List));
        let (digits, wide) = (window.end.to_string().len(), area.width >= 130);
        for (line, index) in window.enumerate() {
            let (Some(found), node, selected) = (&self.found, index as NodeId, index == self.list.selected) else {
                return;
            };
            let parent = found.graph.route(node).map(|(_, node)| node).chain([0]).nth(1);
            let area = narrowed(row(area, line), 1);
            let from = parent.map(|parent| format!("from #{parent}")).unwrap_or_else(|| "start".into());
            let head = rich![
                pointer(selected),
                self.signs(found, node).padded(digits + 4),
                Rich::dim(from).padded(digits + 7)
            ];
            let mut rest = canvas.line(area, head);
            // With room for it, the term stands beside the step.
            if wide || parent.is_none() {
                let own = if wide { after(rest, usize::from(rest.width) / 2) } else { rest };
                canvas.line(own, state.printer(0).bare(true).fitting(own.width.into()).term(found.graph.term(node)));
                rest = narrowed(rest, usize::from(own.width) + 2);
            }
            parent.into_iter().for_each(|parent| self.draw_step(canvas, rest, [parent, node], old, state));
            canvas.select(area, selected && focused);
        }
    }

    fn draw_neighbours(&mut self, canvas: &mut Canvas<'_>, area: Rect, old: &mut Texts, state: &State) {
        let Some(&centre) = self.trail.last() else { return };
        let digits = self.neighbours.iter().map(|neighbour| neighbour.1).max().unwrap_or(0).to_string().len();
        for (line, index) in self.cursor.window(area, 1, self.neighbours.len()).enumerate() {
            let (Some(found), (relation, node, edge)) = (&self.found, self.neighbours[index]) else { return };
            let (area, selected) =
                (narrowed(row(area, line), 1), self.focus == Some(Focus::Around) && index == self.cursor.selected);
            let word = Rich::scoped(relation, if edge.is_some() { "ui.text.inactive" } else { "markup.heading" });
            let rest =
                canvas.line(area, rich![pointer(selected), word.padded(5), self.signs(found, node).padded(digits + 4)]);
            match edge {
                Some(_) => self.draw_step(
                    canvas,
                    rest,
                    if relation == "to" { [centre, node] } else { [node, centre] },
                    old,
                    state,
                ),
                None if node == self.selected && self.focus != Some(Focus::Around) => {}
                None => {
                    _ = canvas
                        .line(rest, state.printer(0).bare(true).fitting(rest.width.into()).term(found.graph.term(node)))
                }
            }
            canvas.select(area, selected);
        }
    }
}
