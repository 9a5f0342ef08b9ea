//! A small graph as a picture, with a numbered link for each term.

use crate::export::document::PictureNode;
use crate::search::graph::NodeId;

const RADIUS: f64 = 15.0;
const ACROSS: f64 = 58.0;
const DOWN: f64 = 56.0;

type Point = (f64, f64);

/// The point on a node's rim that faces `towards`.
fn rim(centre: Point, towards: Point) -> String {
    let (x, y) = (towards.0 - centre.0, towards.1 - centre.1);
    let scale: f64 = (RADIUS + 2.0) / x.hypot(y);
    format!("{:.0} {:.0}", centre.0 + x * scale, centre.1 + y * scale)
}

/// The curve of an edge. One that does not go to the next layer bends, to clear the nodes between.
fn curve(from: Point, to: Point) -> String {
    if from == to {
        let [above, below] = [-30.0, 30.0].map(|y| (from.0 + 42.0, from.1 + y));
        return format!("M{}C{} {} {} {} {}", rim(from, above), above.0, above.1, below.0, below.1, rim(from, below));
    }
    let (x, y) = (to.0 - from.0, to.1 - from.1);
    let bend: f64 = if y == DOWN { 0.0 } else { ACROSS * 0.9 / x.hypot(y) };
    let control: Point = (from.0 + x / 2.0 + y * bend, from.1 + y / 2.0 - x * bend);
    format!("M{}Q{:.0} {:.0} {}", rim(from, control), control.0, control.1, rim(to, control))
}

/// `prefix` goes before the number of a node in its id.
pub fn draw(nodes: &[PictureNode], layers: &[Vec<NodeId>], prefix: &str) -> String {
    let width: f64 = ACROSS * (layers.iter().map(Vec::len).max().unwrap_or(1) + 1) as f64;
    let (height, mut centres): (f64, Vec<Point>) = (DOWN * layers.len() as f64, vec![(0.0, 0.0); nodes.len()]);
    for (depth, layer) in layers.iter().enumerate() {
        for (place, &node) in layer.iter().enumerate() {
            let x: f64 = width / 2.0 + ACROSS * (place as f64 - (layer.len() - 1) as f64 / 2.0);
            centres[node as usize] = (x, DOWN * (depth as f64 + 0.5));
        }
    }
    let mut out = format!(
        "<svg class=\"map\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" role=\"group\" \
         aria-label=\"The graph\"><marker id=\"{prefix}tip\" viewBox=\"0 0 8 8\" refX=\"7\" refY=\"4\" markerWidth=\"7\" \
         markerHeight=\"7\" markerUnits=\"userSpaceOnUse\" orient=\"auto\"><polygon points=\"0,0 8,4 0,8\"/></marker>\n"
    );
    for (from, node) in nodes.iter().enumerate() {
        for (to, rules) in &node.edges {
            let curve: String = curve(centres[from], centres[*to as usize]);
            out += &format!(
                "<path data-edge=\"{from} {to}\" d=\"{curve}\" marker-end=\"url(#{prefix}tip)\"><title>{rules}</title></path>\n"
            );
        }
    }
    for (number, (node, (x, y))) in nodes.iter().zip(centres).enumerate() {
        let (class, remark) = if node.normal { (" class=\"normal\"", ", a normal form") } else { ("", "") };
        out += &format!(
            "<a href=\"#{prefix}{number}\"{class} aria-label=\"Term {number}{remark}\">\
             <circle cx=\"{x}\" cy=\"{y}\" r=\"{RADIUS}\"/><text x=\"{x}\" y=\"{y}\">{number}</text></a>\n"
        );
    }
    out + "</svg>\n"
}
