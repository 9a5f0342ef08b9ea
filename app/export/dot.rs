//! Graphviz.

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

pub fn render(document: &Document, alphabet: Alphabet) -> String {
    let (mut out, mut caption): (String, Vec<Rich>) = Default::default();
    for block in &document.blocks {
        match block {
            Block::Heading(title) => caption = vec![title.into()],
            Block::Note(text) => caption.push(text.clone()),
            Block::Items(_, items) => caption.extend(items.iter().take(20).cloned()),
            Block::Graph(picture) => {
                out += &format!(
                    "digraph reductions {{\n  label={};\n  labelloc=t;\n",
                    label(&caption, alphabet, Wrap::Prose)
                );
                out += "  node [shape=box, style=rounded];\n  edge [fontsize=10];\n";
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
                    out += &format!("  n{index} [label={}{look}];\n", label(&texts, alphabet, Wrap::Code));
                    node.edges
                        .iter()
                        .for_each(|(to, rules)| out += &format!("  n{index} -> n{to} [label=\"{rules}\"];\n"));
                }
                out += "}\n";
            }
            _ => {}
        }
    }
    out
}
