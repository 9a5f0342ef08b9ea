//! Reduction graphs and Figure 1, drawn.

use super::boxes::{WIDTH, lines, stacked, uncovered};
use crate::export::diagram::CORNERS;
use crate::export::document::{Picture, PictureNode};
use crate::syntax::latex::spell::whole;
use crate::syntax::layout::Wrap;
use crate::syntax::{Rich, rich};

/// The steps from a node, for a graph that is listed.
pub fn edges(node: &PictureNode) -> Rich {
    let edges: Vec<String> = node.edges.iter().map(|(to, label)| format!("{label}→{to}")).collect();
    if node.normal { "normal form".into() } else { edges.join(", ").into() }
}

pub struct Drawing {
    pub latex: String,
    /// About so many centimetres.
    pub width: f64,
    pub height: f64,
    pub layers: usize,
}

/// The columns of a node's text, and the centimetres beside and below a node.
#[derive(Clone, Copy)]
pub struct Spacing(usize, f64, f64);

pub const ROOMY: Spacing = Spacing(36, 1.2, 1.6);
pub const TIGHT: Spacing = Spacing(20, 0.5, 1.1);

impl Drawing {
    /// `None` for a graph too large to draw. If it `reveals`, each layer waits for an overlay.
    pub fn of(picture: &Picture, Spacing(columns, beside, below): Spacing, reveals: bool) -> Option<Drawing> {
        let layers: &[Vec<u32>] = picture.layers.as_ref()?;
        let from_layer = |depth: usize, latex: String| uncovered(reveals.then_some(depth + 1), latex) + "\n";
        let mut out =
            String::from("\\begin{tikzpicture}[>=stealth, term/.style={draw=gray, rounded corners, fill=white}]\n");
        let (mut y, mut places) = (0.0, vec![(0, 0.0, 0.0); picture.nodes.len()]);
        let mut half_widths: Vec<f64> = Vec::new();
        for (depth, layer) in layers.iter().enumerate() {
            let width = |id: &u32| {
                let node: &PictureNode = &picture.nodes[*id as usize];
                node.term.width().max(node.ty.as_ref().map_or(0, |ty| ty.width() + 2)).min(columns) as f64 * 0.19
                    + beside
            };
            half_widths.push(layer.iter().map(width).sum::<f64>() / 2.0);
            let (mut x, mut tallest) = (-half_widths[depth], 1);
            for id in layer {
                let node = &picture.nodes[*id as usize];
                let mut label = lines(&node.term, columns, Wrap::Code);
                label.extend(node.ty.iter().flat_map(|ty| lines(&rich![": ", ty.clone()], columns, Wrap::Code)));
                let look = if node.normal {
                    ", double"
                } else if node.on_cycle {
                    ", dashed"
                } else {
                    ""
                };
                let centre = x + width(id) / 2.0;
                let text: String = stacked(&label, 'c', 'c');
                out += &from_layer(
                    depth,
                    format!("\\node[term, anchor=north{look}] (n{id}) at ({centre:.2}, {y:.2}) {{{text}}};"),
                );
                (x, tallest, places[*id as usize]) = (x + width(id), tallest.max(label.len()), (depth, centre, y));
            }
            y -= tallest as f64 * 0.45 + below;
        }
        out += "\\begin{scope}[on background layer, every node/.style={font=\\scriptsize, fill=white, inner sep=1pt, pos=0.4}]\n";
        for (from, node) in picture.nodes.iter().enumerate() {
            for (to, label) in &node.edges {
                let ((above, x1, y1), (below, x2, y2)) = (places[from], places[*to as usize]);
                // A long edge goes round the layers between: down on the right, and up on the left. The
                // control point is given, since TikZ overflows when it works out a long bend itself.
                let between = half_widths[above.min(below)..above.max(below)]
                    .iter()
                    .skip(1)
                    .fold(2.0, |most: f64, half| most.max(*half));
                let clear = (between + 0.4 * above.abs_diff(below) as f64) * if below > above { 1.0 } else { -1.0 };
                let control = (clear * 1.15 - (x1 + x2) / 8.0) / 0.75;
                let route = match () {
                    () if *to as usize == from => "to[loop right, looseness=3]".into(),
                    () if below == above + 1 => "--".into(),
                    () => format!(
                        ".. controls ({:.2}, {:.2}) ..",
                        control,
                        (y1 + y2) / 2.0 - if below == above { 1.5 } else { 0.0 }
                    ),
                };
                out += &from_layer(above.max(below), format!("\\draw[->] (n{from}) {route} node {{{label}}} (n{to});"));
            }
        }
        let width: f64 = 2.0 * half_widths.into_iter().fold(0.0, f64::max);
        Some(Drawing { latex: out + "\\end{scope}\n\\end{tikzpicture}", width, height: -y, layers: layers.len() })
    }
}

/// Figure 1. Without its `corners` it has their names, and only the signs of the verdicts.
pub fn figure(corners: Option<&[[Rich; 3]; 2]>, verdicts: &[Rich; 2]) -> String {
    let cell = |row: usize, column: usize| {
        let shown: Rich = corners.map_or_else(|| CORNERS[row][column].into(), |corners| corners[row][column].clone());
        stacked(&lines(&shown, WIDTH / 2, Wrap::Code), 'c', 'c')
    };
    let row = |row: usize| {
        let (sigma, translate) =
            (r"$\xrightarrow{\quad\sigma\quad}$", r"$\xrightarrow{\quad[\cdot]_{\mathsf{D}}\quad}$");
        format!("{} & {sigma} & {} & {translate} & {}", cell(row, 0), cell(row, 1), cell(row, 2))
    };
    let [left, right] = verdicts.each_ref().map(|verdict| {
        let sign: String = verdict.text.chars().take(1).filter(|c| !c.is_alphabetic()).collect();
        format!("{{\\footnotesize {}}}", whole(&if corners.is_some() { verdict.clone() } else { sign.into() }))
    });
    let down = |order: &str, index: &str| {
        format!("$\\llap{{$\\scriptstyle {order}$}}\\Big\\downarrow\\rlap{{$\\scriptstyle\\downarrow_{{{index}}}$}}$")
    };
    let middle =
        format!("{} & {left} & {} & {right} & {}", down("", ""), down(r"(\lesssim)", "A"), down(r"(\lessapprox)", "F"));
    format!(
        "\\begin{{tabular}}{{@{{}}ccccc@{{}}}}\n{} \\\\[2ex]\n{middle} \\\\[2ex]\n{}\n\\end{{tabular}}",
        row(0),
        row(1)
    )
}
