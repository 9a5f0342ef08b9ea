//! LaTeX: a document whose pages fit what is on them, a fragment for a paper, or slides.

pub mod beamer;
mod boxes;
mod figure;
pub mod fragment;
mod proof;
pub mod standalone;

use super::document::Picture;
use super::{Block, Document};

fn packages(document: &Document) -> String {
    let draws = document.blocks.iter().any(|block| matches!(block, Block::Graph(Picture { layers: Some(_), .. })));
    let tikz: &str = if draws { r"\usepackage{tikz}\usetikzlibrary{backgrounds}" } else { "" };
    format!("\\usepackage{{amsmath,amssymb}}{tikz}")
}

/// The macros that a user may define first.
fn hooks(body: &str) -> String {
    [include_str!("hooks.tex"), if body.contains(r"\lcaredex") { include_str!("redex.tex") } else { "" }].concat()
}
