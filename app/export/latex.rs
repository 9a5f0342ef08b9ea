//! LaTeX: a fragment for a paper, or a document whose pages fit what is on them.

use std::collections::VecDeque;

use super::diagram::{CORNERS, corner_table};
use super::document::Picture;
use super::latex_text::{text, whole};
use super::proof_tree::ProofTree;
use super::rows::Row;
use super::{Block, Document};
use crate::syntax::layout::{Wrap, fit};
use crate::syntax::{Rich, rich};

const RULES_PER_LINE: usize = 4;

const MACROS: &str = r"% \lcainfer{name}{premises}{conclusion}; define it first to use another proof package.
\providecommand{\lcainfer}[3]{\begin{tabular}[b]{@{}c@{}}#2\\\hline\rule{0pt}{2.5ex}#3\end{tabular}\,\raisebox{2.2ex}{\scriptsize#1}}
% \lcachar{code point}{character}, for characters outside the standard fonts.
\providecommand{\lcachar}[2]{\ifdefined\Umathcode#2\else{\scriptsize[U+#1]}\fi}
";

/// TeX limits the size of a box and the nesting of groups, so large things are cut into pieces.
const LINES_PER_PIECE: usize = 40;
const LINES_PER_PAGE: usize = 160;
const WIDTH: usize = 72;
const PROOF_WIDTH: usize = 150;
const PROOF_HEIGHT: usize = 10;

/// A box in text mode, with its height in lines.
type Piece = (String, usize);

fn lines(rich: &Rich, width: usize, style: Wrap) -> Vec<String> {
    let lines = fit(&rich.text, width, style).into_iter();
    lines.map(|line| format!("{}{}", r"\hspace*{.5em}".repeat(line.indent), text(rich, line.range))).collect()
}

fn stacked(lines: &[String], anchor: char, align: char) -> String {
    match lines {
        [only] => only.clone(),
        _ => format!("\\begin{{tabular}}[{anchor}]{{@{{}}{align}@{{}}}}{}\\end{{tabular}}", lines.join("\\\\\n")),
    }
}

/// Rows of cells, where each cell is a list of lines.
fn table(columns: &str, rows: impl Iterator<Item = Vec<Vec<String>>>) -> Vec<Piece> {
    let mut flat: Vec<String> = Vec::new();
    for cells in rows {
        for line in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
            flat.push(
                cells.iter().map(|cell| cell.get(line).map_or("", String::as_str)).collect::<Vec<&str>>().join(" & "),
            );
        }
    }
    let piece = |rows: &[String]| {
        (format!("\\begin{{tabular}}{{@{{}}{columns}@{{}}}}\n{}\n\\end{{tabular}}", rows.join(" \\\\\n")), rows.len())
    };
    flat.chunks(LINES_PER_PIECE).map(piece).collect()
}

fn path(rows: &[Row]) -> Vec<Piece> {
    let cells = |row: &Row| {
        let runs = row.runs();
        let arrow = runs.chunks(RULES_PER_LINE).enumerate().map(|(line, runs)| {
            let shaft = if line == 0 { r"\to" } else { r"\phantom{\to}" };
            format!("${shaft}_{{\\mathrm{{{}}}}}$", runs.join(",").replace('×', r"{\times}"))
        });
        let ty = row.ty.clone().map(|ty| lines(&rich![": ", ty], WIDTH / 2, Wrap::Code));
        let remark = lines(&(&row.remark).into(), WIDTH / 2, Wrap::Prose).into_iter().filter(|line| !line.is_empty());
        let remark = remark.map(|line| format!("{{\\footnotesize {line}}}")).collect();
        vec![
            vec![row.number.to_string()],
            Vec::from_iter(arrow),
            lines(&row.term, WIDTH, Wrap::Code),
            ty.unwrap_or_default(),
            remark,
        ]
    };
    table("rllll", rows.iter().map(cells))
}

fn pairs(rows: &[(Rich, Rich)]) -> Vec<Piece> {
    table("ll", rows.iter().map(|(label, value)| vec![vec![whole(label)], lines(value, WIDTH, Wrap::Code)]))
}

fn rule_name(node: &ProofTree) -> String {
    let name = match node.rule {
        "ax0" => r"\textsc{ax}$_{\bar{0}}$".into(),
        rule if rule.starts_with(['→', '∀']) => {
            format!("{}$_{{\\mathrm{{{}}}}}$", whole(&rule[..3].into()), &rule[3..]).replace("$$", "")
        }
        rule if rule.starts_with("Sub-Ctxt") => format!("\\textsc{{Sub-Ctxt}}$_{}$", &rule[8..]),
        rule => format!("\\textsc{{{}}}", whole(&rule.into())),
    };
    if node.note.text.is_empty() { name } else { format!("{name}\\ ({})", whole(&node.note)) }
}

struct Proofs<'a> {
    /// Subproofs that were given a name, and are still to be set.
    named: VecDeque<&'a ProofTree>,
    count: usize,
}

impl<'a> Proofs<'a> {
    /// The proof, with its width and height. A premise that does not fit in `room` is named instead.
    fn set(&mut self, node: &'a ProofTree, room: usize, depth: usize) -> (String, usize, usize) {
        let conclusion = lines(&node.judgement, WIDTH + WIDTH / 4, Wrap::Code);
        let own =
            |node: &ProofTree| node.judgement.width().min(WIDTH + WIDTH / 4) + node.rule.len() + node.note.width();
        let (mut rows, mut used, mut widest, mut height): (Vec<Vec<String>>, usize, usize, usize) =
            (vec![Vec::new()], 0, 0, 0);
        for (index, premise) in node.premises.iter().enumerate() {
            let reserved: usize = node.premises[index + 1..].iter().take(8).map(|later| own(later) + 3).sum();
            if used + own(premise).min(30) > room && used > 0 {
                rows.push(Vec::new());
                used = 0;
            }
            let free = room.saturating_sub(used);
            let fits = own(premise) <= free && depth < PROOF_HEIGHT && rows.len() < 8;
            let (set, width, tall) = if fits {
                self.set(premise, free.saturating_sub(reserved).max(own(premise)), depth + 1)
            } else {
                self.named.push_back(premise);
                self.count += 1;
                (format!("$\\mathcal{{D}}_{{{}}}$", self.count), 5, 1)
            };
            used += width + 3;
            (widest, height) = (widest.max(used), height.max(tall));
            rows.last_mut().into_iter().for_each(|row| row.push(set.clone()));
        }
        let rows: Vec<String> = rows.iter().map(|row| row.join("\\quad\n")).collect();
        let premises = if node.folded { r"$\vdots$".into() } else { rows.join("\\\\[1ex]\n") };
        let set = format!("\\lcainfer{{{}}}{{{premises}}}{{{}}}", rule_name(node), stacked(&conclusion, 't', 'l'));
        (set, widest.max(own(node)), height * rows.len() + conclusion.len() + 1)
    }
}

fn proof(tree: &ProofTree) -> Vec<Piece> {
    let mut proofs = Proofs { named: VecDeque::from([tree]), count: 0 };
    let mut pieces: Vec<Piece> = Vec::new();
    while let Some(node) = proofs.named.pop_front() {
        let name = if pieces.is_empty() { String::new() } else { format!("$\\mathcal{{D}}_{{{}}} =$ ", pieces.len()) };
        let (set, _, height) = proofs.set(node, PROOF_WIDTH, 0);
        pieces.push((name + &set, height));
    }
    pieces
}

fn graph(picture: &Picture) -> Vec<Piece> {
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

fn diagram(corners: &[[Rich; 3]; 2], verdicts: &[Rich; 2]) -> Vec<Piece> {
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

pub fn render(document: &Document, standalone: bool) -> String {
    let prose = |rich: &Rich| table("l", std::iter::once(vec![lines(rich, WIDTH + WIDTH / 4, Wrap::Prose)]));
    let pieces = document.blocks.iter().flat_map(|block| match block {
        Block::Heading(title) => vec![(format!("\\textbf{{{}}}", whole(&title.into())), 2)],
        Block::Note(note) => prose(note),
        Block::Items(_, items) => table("l", items.iter().map(|item| vec![lines(item, WIDTH, Wrap::Code)])),
        Block::Path(rows) => path(rows),
        Block::Proof(tree) => proof(tree),
        Block::Graph(picture) => graph(picture),
        Block::Table(rows) => pairs(rows),
        Block::Grid(rows) => {
            let cells = rows.iter().map(|row| row.iter().map(|cell| vec![whole(cell)]).collect());
            table(&"l".repeat(rows[0].len()), cells)
        }
        Block::Diagram(corners, verdicts) => diagram(corners, verdicts),
    });
    let draws = document.blocks.iter().any(|block| matches!(block, Block::Graph(Picture { layers: Some(_), .. })));
    let packages = format!(
        "\\usepackage{{amsmath,amssymb}}{}",
        if draws { r"\usepackage{tikz}\usetikzlibrary{backgrounds}" } else { "" }
    );
    if !standalone {
        let body: String = pieces.map(|(piece, _)| format!("\n\\noindent {piece}\\par\\medskip\n")).collect();
        return format!("% Needs {packages}\n{MACROS}{body}");
    }
    let mut pages: Vec<(Vec<String>, usize)> = Vec::new();
    for (piece, height) in pieces {
        match pages.last_mut().filter(|(_, used)| used + height <= LINES_PER_PAGE || *used < 20) {
            Some(page) => {
                page.0.push(piece);
                page.1 += height;
            }
            None => pages.push((vec![piece], height)),
        }
    }
    let page = |(pieces, _): &(Vec<String>, usize)| {
        let body = pieces.join("\n\\\\\\noalign{\\medskip}\n");
        format!("\\begin{{lcapage}}\\begin{{tabular}}{{@{{}}l@{{}}}}\n{body}\n\\end{{tabular}}\\end{{lcapage}}\n")
    };
    format!(
        "\\documentclass[multi=lcapage,border=12pt]{{standalone}}\n{packages}\n\\newenvironment{{lcapage}}{{}}{{}}\n\
         {MACROS}\\begin{{document}}\n{}\\end{{document}}\n",
        pages.iter().map(page).collect::<String>()
    )
}
