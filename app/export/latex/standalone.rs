//! A document whose pages fit what is on them.

use super::boxes::{Piece, WIDTH, labelled, lines, table};
use super::figure::{Drawing, ROOMY, edges, figure};
use super::proof::Shape;
use super::{hooks, packages};
use crate::export::diagram::corner_table;
use crate::export::document::Picture;
use crate::export::rows::Row;
use crate::export::{Block, Document};
use crate::syntax::latex::spell::whole;
use crate::syntax::layout::Wrap;
use crate::syntax::{Rich, rich};

const RULES_PER_LINE: usize = 4;
const LINES_PER_PAGE: usize = 160;
const PROOFS: Shape = Shape { line: WIDTH + WIDTH / 4, width: 150, height: 10, rows: 7, reveals: false };

fn path(rows: &[Row]) -> Vec<Piece> {
    let cells = |row: &Row| {
        let runs = row.runs();
        let arrow = runs
            .chunks(RULES_PER_LINE)
            .enumerate()
            .map(|(line, runs)| labelled(if line == 0 { r"\to" } else { r"\phantom{\to}" }, &runs.join(",")));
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

fn graph(picture: &Picture) -> Vec<Piece> {
    if let Some(drawing) = Drawing::of(picture, ROOMY, false) {
        return vec![(drawing.latex, (drawing.height * 2.4) as usize)];
    }
    let rows = picture.nodes.iter().enumerate().map(|(index, node)| {
        vec![vec![index.to_string()], lines(&node.term, WIDTH, Wrap::Code), lines(&edges(node), WIDTH, Wrap::Prose)]
    });
    table("rll", rows)
}

fn diagram(corners: &[[Rich; 3]; 2], verdicts: &[Rich; 2]) -> Vec<Piece> {
    let short = corners.iter().flatten().all(|corner| corner.width() <= 3 * WIDTH / 2);
    let figure: String = figure(short.then_some(corners), verdicts);
    [vec![(figure, 12)], if short { Vec::new() } else { pairs(&corner_table(corners)) }].concat()
}

pub fn render(document: &Document) -> String {
    let prose = |rich: &Rich| table("l", std::iter::once(vec![lines(rich, WIDTH + WIDTH / 4, Wrap::Prose)]));
    let pieces = document.blocks.iter().flat_map(|block| match block {
        Block::Heading(title) => vec![(format!("\\textbf{{{}}}", whole(&title.into())), 2)],
        Block::Note(note) => prose(note),
        Block::Items(_, items) => table("l", items.iter().map(|item| vec![lines(item, WIDTH, Wrap::Code)])),
        Block::Path(rows) => path(rows),
        Block::Proof(tree) => super::proof::pieces(tree, PROOFS).into_iter().map(|(piece, _)| piece).collect(),
        Block::Graph(picture) => graph(picture),
        Block::Table(rows) => pairs(rows),
        Block::Grid(rows) => {
            let cells = rows.iter().map(|row| row.iter().map(|cell| vec![whole(cell)]).collect());
            table(&"l".repeat(rows[0].len()), cells)
        }
        Block::Diagram(corners, verdicts) => diagram(corners, verdicts),
    });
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
    let body: String = pages.iter().map(page).collect();
    format!(
        "\\documentclass[multi=lcapage,border=12pt]{{standalone}}\n{}\n\\newenvironment{{lcapage}}{{}}{{}}\n\
         {}\\begin{{document}}\n{body}\\end{{document}}\n",
        packages(document),
        hooks(&body)
    )
}
