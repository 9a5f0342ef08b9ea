//! Graphviz.

use super::document::Picture;
use super::{Block, Document};
use crate::syntax::layout::{Wrap, fit};
use crate::syntax::{Alphabet, Rich, rich};

/// A label of centred lines. Graphviz limits the length of one string, so each line is its own.
fn label(texts: &[Rich], alphabet: Alphabet, style: Wrap) -> String {
    let mut lines: Vec<String> = Vec::new();
    for text in texts {
        let text = text.clone().spell(alphabet).text;
        let escaped = |line: &str| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        lines.extend(
            fit(&text, if style == Wrap::Code { 60 } else { 100 }, style)
                .into_iter()
                .map(|line| escaped(&text[line.range])),
        );
    }
    let long = lines.iter().map(String::len).sum::<usize>() > 4000;
    format!("\"{}\"", lines.join(if long { "\\n\" + \"" } else { "\\n" }))
}

/// The nodes and edges of one graph, with `prefix` before the number of each node.
fn statements(picture: &Picture, prefix: &str, alphabet: Alphabet) -> String {
    let mut out = String::new();
    for (index, node) in picture.nodes.iter().enumerate() {
        let texts: Vec<Rich> =
            std::iter::once(node.term.clone()).chain(node.ty.clone().map(|ty| rich![": ", ty])).collect();
        let look = if node.normal {
            ", peripheries=2"
        } else if node.on_cycle {
            ", style=\"rounded,dashed\""
        } else {
            ""
        };
        out += &format!("  {prefix}{index} [label={}{look}];\n", label(&texts, alphabet, Wrap::Code));
        for (to, rules) in &node.edges {
            out += &format!("  {prefix}{index} -> {prefix}{to} [label=\"{rules}\"];\n");
        }
    }
    out
}

/// One digraph, since `dot -o` draws only one. Several graphs become its clusters.
pub fn render(document: &Document, alphabet: Alphabet) -> String {
    const STYLE: &str = "  labelloc=t;\n  node [shape=box, style=rounded];\n  edge [fontsize=10];\n";
    let (mut graphs, mut caption): (Vec<(String, &Picture)>, Vec<Rich>) = Default::default();
    for block in &document.blocks {
        match block {
            Block::Heading(title) => caption = vec![title.into()],
            Block::Note(text) => caption.push(text.clone()),
            Block::Items(_, items) => caption.extend(items.iter().take(20).cloned()),
            Block::Graph(picture) => graphs.push((label(&caption, alphabet, Wrap::Prose), picture)),
            _ => {}
        }
    }
    let cluster = |((caption, picture), number): (&(String, &Picture), usize)| {
        let body = statements(picture, &format!("g{number}n"), alphabet);
        format!("subgraph cluster_{number} {{\n  label={caption};\n{body}}}\n")
    };
    let body = match graphs.as_slice() {
        [(caption, picture)] => format!("  label={caption};\n{STYLE}{}", statements(picture, "n", alphabet)),
        _ => format!("{STYLE}{}", graphs.iter().zip(1..).map(cluster).collect::<String>()),
    };
    format!("digraph reductions {{\n{body}}}\n")
}
