//! LaTeX: a fragment for a paper, or a document whose pages fit what is on them.

mod boxes;
mod figure;
mod proof;

use super::document::Picture;
use super::latex_text::whole;
use super::{Block, Document};
use crate::syntax::Rich;
use crate::syntax::layout::Wrap;
use boxes::{WIDTH, lines, pairs, path, table};
use figure::{diagram, graph};
use proof::proof;

const LINES_PER_PAGE: usize = 160;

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
    let steps = document.blocks.iter().any(|block| matches!(block, Block::Path(rows) if rows.len() > 1));
    let macros = [include_str!("hooks.tex"), if steps { include_str!("redex.tex") } else { "" }].concat();
    if !standalone {
        let body: String = pieces.map(|(piece, _)| format!("\n\\noindent {piece}\\par\\medskip\n")).collect();
        return format!("% Needs {packages}\n{macros}{body}");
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
         {macros}\\begin{{document}}\n{}\\end{{document}}\n",
        pages.iter().map(page).collect::<String>()
    )
}
