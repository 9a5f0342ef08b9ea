//! Reduction graphs and Figure 1, drawn.

use super::boxes::{Piece, WIDTH, lines, pairs, stacked, table};
use crate::export::diagram::{CORNERS, corner_table};
use crate::export::document::Picture;
use crate::export::latex_text::whole;
use crate::syntax::layout::Wrap;
use crate::syntax::{Rich, rich};

pub fn graph(picture: &Picture) -> Vec<Piece> {
    let Some(layers) = &picture.layers else {
        let rows = picture.nodes.iter().enumerate().map(|(index, node)| {
            let edges: Vec<String> = node.edges.iter().map(|(to, label)| format!("{label}→{to}")).collect();
            let edges = if node.normal { "normal form".into() } else { edges.join(", ") };
            vec![
                vec![index.to_string()],
                lines(&node.term, WIDTH, Wrap::Code),
                lines(&edges.into(), WIDTH, Wrap::Prose),
            ]
        });
        return table("rll", rows);
    };
    const LABEL: usize = 36;
    let mut out =
        String::from("\\begin{tikzpicture}[>=stealth, term/.style={draw=gray, rounded corners, fill=white}]\n");
    let (mut y, mut places) = (0.0, vec![(0, 0.0, 0.0); picture.nodes.len()]);
    let mut half_widths: Vec<f64> = Vec::new();
    for (depth, layer) in layers.iter().enumerate() {
        let width = |id: &u32| picture.nodes[*id as usize].term.width().min(LABEL) as f64 * 0.19 + 1.2;
        half_widths.push(layer.iter().map(width).sum::<f64>() / 2.0);
        let (mut x, mut tallest) = (-half_widths[depth], 1);
        for id in layer {
            let node = &picture.nodes[*id as usize];
            let mut label = lines(&node.term, LABEL, Wrap::Code);
            label.extend(node.ty.iter().flat_map(|ty| lines(&rich![": ", ty.clone()], LABEL, Wrap::Code)));
            let look = if node.normal {
                ", double"
            } else if node.on_cycle {
                ", dashed"
            } else {
                ""
            };
            let centre = x + width(id) / 2.0;
            out += &format!(
                "\\node[term, anchor=north{look}] (n{id}) at ({centre:.2}, {y:.2}) {{{}}};\n",
                stacked(&label, 'c', 'c')
            );
            (x, tallest, places[*id as usize]) = (x + width(id), tallest.max(label.len()), (depth, centre, y));
        }
        y -= tallest as f64 * 0.45 + 1.6;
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
            out += &format!("\\draw[->] (n{from}) {route} node {{{label}}} (n{to});\n");
        }
    }
    vec![(out + "\\end{scope}\n\\end{tikzpicture}", (-y * 2.4) as usize)]
}

pub fn diagram(corners: &[[Rich; 3]; 2], verdicts: &[Rich; 2]) -> Vec<Piece> {
    let short = corners.iter().flatten().all(|corner| corner.width() <= 3 * WIDTH / 2);
    let cell = |row: usize, column: usize| {
        let shown = if short { corners[row][column].clone() } else { CORNERS[row][column].into() };
        stacked(&lines(&shown, WIDTH / 2, Wrap::Code), 'c', 'c')
    };
    let row = |row: usize| {
        let (sigma, translate) =
            (r"$\xrightarrow{\quad\sigma\quad}$", r"$\xrightarrow{\quad[\cdot]_{\mathsf{D}}\quad}$");
        format!("{} & {sigma} & {} & {translate} & {}", cell(row, 0), cell(row, 1), cell(row, 2))
    };
    let [left, right] = verdicts.each_ref().map(|verdict| format!("{{\\footnotesize {}}}", whole(verdict)));
    let down = |order: &str, index: &str| {
        format!("$\\llap{{$\\scriptstyle {order}$}}\\Big\\downarrow\\rlap{{$\\scriptstyle\\downarrow_{{{index}}}$}}$")
    };
    let middle =
        format!("{} & {left} & {} & {right} & {}", down("", ""), down(r"(\lesssim)", "A"), down(r"(\lessapprox)", "F"));
    let figure = format!(
        "\\begin{{tabular}}{{@{{}}ccccc@{{}}}}\n{} \\\\[2ex]\n{middle} \\\\[2ex]\n{}\n\\end{{tabular}}",
        row(0),
        row(1)
    );
    [vec![(figure, 12)], if short { Vec::new() } else { pairs(&corner_table(corners)) }].concat()
}
