//! Routes a small graph's edges between its layers, on a grid of characters.
//!
//! The edges from one node share a line until they part. Lines of different nodes only cross.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::calculus::Sorting;
use crate::explore::layers::Layers;
use crate::search::graph::{Graph, NodeId};

const UP: u8 = 1;
const DOWN: u8 = 2;
const LEFT: u8 = 4;
const RIGHT: u8 = 8;
const GLYPHS: [char; 16] = [' ', '│', '│', '│', '─', '╯', '╮', '┤', '─', '╰', '╭', '├', '─', '┴', '┬', '┼'];
const GAP: usize = 3;

/// Where an edge arrives, with its label to the right.
pub struct Port {
    pub place: (usize, usize),
    pub from: NodeId,
    pub to: NodeId,
}

#[derive(Default)]
pub struct Drawing {
    /// The columns and the row of each node.
    pub nodes: Vec<(Range<usize>, usize)>,
    pub ports: Vec<Port>,
    /// The directions that a line takes from each cell, and the node that it comes from.
    lines: BTreeMap<(usize, usize), (u8, NodeId)>,
    pub size: (usize, usize),
    pub crossings: usize,
}

/// A node, or the line of a node passing through a lower layer.
struct Item {
    node: NodeId,
    passing: bool,
    sources: Vec<NodeId>,
    columns: Range<usize>,
    /// The column at which each source's line comes in.
    inlets: Vec<usize>,
}

impl Drawing {
    /// `width` gives the columns of a node's text, and `label` those of an edge's.
    pub fn new(
        graph: &Graph,
        layers: &Layers,
        width: impl Fn(NodeId) -> usize,
        label: impl Fn(NodeId, NodeId) -> usize,
    ) -> Drawing {
        let depth = |node: NodeId| layers.layer[node as usize];
        let reach = |node: NodeId| graph.edges(node).iter().map(|edge| depth(edge.to)).max().unwrap_or(0);
        let mut drawing = Drawing { nodes: vec![(0..0, 0); graph.len()], ..Drawing::default() };
        // Coordinates start far from 0, since a lower layer may spread to the left.
        let margin = 100 * graph.len() + 1_000;
        let (mut above, mut y): (Vec<Item>, usize) = (Vec::new(), 0);
        for (level, nodes) in layers.rows.iter().enumerate() {
            let centre = |node: NodeId| {
                above
                    .iter()
                    .find(|item| item.node == node)
                    .map_or(margin, |item| (item.columns.start + item.columns.end) / 2)
            };
            let item = |node: NodeId, passing: bool| {
                let leads_here = |item: &&Item| graph.edges(item.node).iter().any(|edge| edge.to == node);
                let sources =
                    if passing { vec![node] } else { above.iter().filter(leads_here).map(|item| item.node).collect() };
                let labels: usize = sources.iter().map(|&from| if passing { 0 } else { label(from, node) + 2 }).sum();
                let columns = if passing { 1 } else { width(node).max(labels) };
                let middle = sources
                    .iter()
                    .map(|&from| centre(from))
                    .sum::<usize>()
                    .checked_div(sources.len())
                    .unwrap_or(margin);
                Item {
                    node,
                    passing,
                    sources,
                    columns: middle - columns / 2..middle - columns / 2 + columns,
                    inlets: Vec::new(),
                }
            };
            let passing = above.iter().filter(|item| reach(item.node) > level).map(|old| item(old.node, true));
            let mut items: Vec<Item> = nodes.iter().map(|&node| item(node, false)).chain(passing).collect();
            items.arrange_by_key(|item| item.columns.start + item.columns.end);
            spread(&mut items, &above, &label);
            if level > 0 {
                y = drawing.route(&above, &items, y);
            }
            for item in &items {
                match item.passing {
                    true => drawing.join((item.columns.start, y), UP | DOWN, item.node),
                    false => drawing.nodes[item.node as usize] = (item.columns.clone(), y),
                }
            }
            above = items;
        }
        drawing.trim(y + 1);
        drawing
    }

    fn join(&mut self, (x, y): (usize, usize), directions: u8, node: NodeId) {
        let cell = self.lines.entry((y, x)).or_insert((0, node));
        self.crossings += usize::from(cell.1 != node);
        match cell.1 == node {
            true => cell.0 |= directions,
            false if directions & (UP | DOWN) != 0 => *cell = (directions, node),
            false => {}
        }
    }

    /// Draws the lines from the layer in row `y` to the next, and returns that one's row.
    fn route(&mut self, above: &[Item], items: &[Item], y: usize) -> usize {
        let inlets: Vec<(NodeId, usize)> =
            items.iter().flat_map(|item| item.sources.iter().copied().zip(item.inlets.iter().copied())).collect();
        let mut tracks: Vec<Vec<Range<usize>>> = Vec::new();
        let mut buses: Vec<(NodeId, usize, Range<usize>, usize)> = Vec::new();
        for source in above.iter().filter(|source| inlets.iter().any(|inlet| inlet.0 == source.node)) {
            let own = || inlets.iter().filter(|inlet| inlet.0 == source.node).map(|inlet| inlet.1);
            let middle = (source.columns.start + source.columns.end) / 2;
            // It leaves straight above one of its own inlets if it can, and never above another's.
            let free =
                source.columns.clone().filter(|x| inlets.iter().all(|inlet| inlet.1 != *x || inlet.0 == source.node));
            let outlet = free
                .min_by_key(|&x| x.abs_diff(middle) + if own().any(|inlet| inlet == x) { 0 } else { 4 })
                .unwrap_or(middle);
            let span = own().fold(outlet..outlet + 1, |span, x| span.start.min(x)..span.end.max(x + 1));
            let clear =
                |track: &Vec<Range<usize>>| track.iter().all(|other| other.end < span.start || span.end < other.start);
            let track = tracks.iter().position(clear).unwrap_or(tracks.len());
            tracks.resize(tracks.len().max(track + 1), Vec::new());
            tracks[track].push(span.clone());
            buses.push((source.node, outlet, span, y + 1 + track));
        }
        let label_row = y + 1 + tracks.len();
        for (node, outlet, span, row) in buses {
            (y + 1..row).for_each(|y| self.join((outlet, y), UP | DOWN, node));
            self.join((outlet, row), UP, node);
            for x in span.clone() {
                self.join(
                    (x, row),
                    if x > span.start { LEFT } else { 0 } | if x + 1 < span.end { RIGHT } else { 0 },
                    node,
                );
            }
            for &(_, x) in inlets.iter().filter(|inlet| inlet.0 == node) {
                self.join((x, row), DOWN, node);
                (row + 1..=label_row).for_each(|y| self.join((x, y), UP | DOWN, node));
            }
        }
        for item in items.iter().filter(|item| !item.passing) {
            self.ports.extend(item.sources.iter().zip(&item.inlets).map(|(&from, &x)| Port {
                place: (x, label_row),
                from,
                to: item.node,
            }));
        }
        label_row + 1
    }

    /// Moves the drawing to the left edge.
    fn trim(&mut self, height: usize) {
        let columns = || {
            self.nodes
                .iter()
                .flat_map(|(columns, _)| [columns.start, columns.end])
                .chain(self.lines.keys().map(|&(_, x)| x))
        };
        let (left, right) = (columns().min().unwrap_or(1) - 1, columns().max().unwrap_or(0));
        self.nodes.iter_mut().for_each(|(columns, _)| *columns = columns.start - left..columns.end - left);
        self.ports.iter_mut().for_each(|port| port.place.0 -= left);
        self.lines = self.lines.iter().map(|(&(y, x), &cell)| ((y, x - left), cell)).collect();
        self.size = (right - left + 2, height);
    }

    /// Each cell of a line in these rows, with the node that the line comes from.
    pub fn cells(&self, rows: Range<usize>) -> impl Iterator<Item = ((usize, usize), char, NodeId)> {
        self.lines
            .range((rows.start, 0)..(rows.end, 0))
            .map(|(&(y, x), &(directions, node))| ((x, y), GLYPHS[usize::from(directions)], node))
    }
}

/// Moves the items of a layer apart, as little as it can, and places their inlets.
fn spread(items: &mut [Item], above: &[Item], label: &impl Fn(NodeId, NodeId) -> usize) {
    let (mut next, mut pushed): (usize, usize) = (0, 0);
    for item in items.iter_mut() {
        let shift = next.saturating_sub(item.columns.start);
        item.columns = item.columns.start + shift..item.columns.end + shift;
        (next, pushed) = (item.columns.end + GAP, pushed + shift);
    }
    let (back, mut next) = (pushed / items.len().max(1), 0);
    for item in items {
        let widths: Vec<usize> =
            item.sources.iter().map(|&from| if item.passing { 1 } else { label(from, item.node) + 2 }).collect();
        let (length, used) = (item.columns.len(), widths.iter().sum::<usize>());
        let inset = if widths.len() == 1 { (length / 2).min(length - used) } else { (length - used) / 2 };
        let inlets = |start: usize| {
            widths.iter().scan(start + inset, |x, width| Some(std::mem::replace(x, *x + width))).collect::<Vec<usize>>()
        };
        // A passing line leaves from its one column, so no other line may come in there.
        let blocked = |(x, from): (usize, &NodeId)| {
            above.iter().any(|old| old.passing && old.columns.start == x && old.node != *from)
        };
        let mut start = next.max(item.columns.start - back);
        while inlets(start).into_iter().zip(&item.sources).any(blocked) {
            start += 1;
        }
        (item.columns, item.inlets, next) = (start..start + length, inlets(start), start + length + GAP);
    }
}
