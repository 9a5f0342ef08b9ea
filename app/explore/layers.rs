//! Arranges a small graph in layers, for drawing.

use crate::calculus::Sorting;
use crate::search::graph::{Graph, NodeId};

pub struct Layers {
    /// The nodes of each layer, left to right.
    pub rows: Vec<Vec<NodeId>>,
    /// The layer of each node. An edge goes down unless it closes a cycle.
    pub layer: Vec<usize>,
}

impl Layers {
    pub fn of(graph: &Graph) -> Layers {
        let order: Vec<NodeId> = graph.components().into_iter().rev().flatten().collect();
        let (mut layer, mut placed) = (vec![0; graph.len()], vec![false; graph.len()]);
        let mut sources: Vec<Vec<NodeId>> = vec![Vec::new(); graph.len()];
        for &node in &order {
            placed[node as usize] = true;
            for edge in graph.edges(node).iter().filter(|edge| !placed[edge.to as usize]) {
                layer[edge.to as usize] = layer[edge.to as usize].max(layer[node as usize] + 1);
                sources[edge.to as usize].push(node);
            }
        }
        let mut rows: Vec<Vec<NodeId>> = vec![Vec::new(); layer.iter().max().map_or(0, |last| last + 1)];
        graph.nodes().for_each(|node| rows[layer[node as usize]].push(node));
        // Each node goes under the middle of its sources, which spares most crossings.
        let mut position = vec![0.5; graph.len()];
        for row in &mut rows {
            let middle = |node: &NodeId| {
                let sources = &sources[*node as usize];
                sources.iter().map(|&source| position[source as usize]).sum::<f64>() / sources.len().max(1) as f64
            };
            row.arrange_by(|a, b| middle(a).total_cmp(&middle(b)));
            for (index, &node) in row.iter().enumerate() {
                position[node as usize] = (index as f64 + 0.5) / row.len() as f64;
            }
        }
        Layers { rows, layer }
    }
}
