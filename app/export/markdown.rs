//! Markdown, with terms as code so that no name is read as markup.

use super::diagram::corner_table;
use super::text::Writer;
use super::{Block, Document};
use crate::syntax::{Alphabet, Rich};

fn inline(rich: &Rich, alphabet: Alphabet) -> String {
    let rich = rich.clone().spell(alphabet);
    let mut out = String::new();
    for (range, tone) in rich.segments() {
        let text = &rich.text[range];
        if tone.is_some() {
            out.push_str(&format!("`{text}`"));
            continue;
        }
        for c in text.chars() {
            out.extend("\\`*_[]<>|#&~$".contains(c).then_some('\\'));
            out.push(c);
        }
    }
    out
}

fn table(header: &[&str], rows: impl Iterator<Item = Vec<Rich>>, alphabet: Alphabet) -> String {
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let head = line(header.iter().map(|title| title.to_string()).collect()) + &line(vec!["---".into(); header.len()]);
    rows.fold(head, |table, row| table + &line(row.iter().map(|cell| inline(cell, alphabet)).collect()))
}

fn fenced(language: &str, lines: impl Iterator<Item = String>) -> String {
    format!("```{language}\n{}```\n", lines.map(|line| line + "\n").collect::<String>())
}

pub fn render(document: &Document, alphabet: Alphabet) -> String {
    let pairs = |rows: &[(Rich, Rich)]| {
        table(&["Part", "Value"], rows.iter().map(|(a, b)| vec![a.clone(), b.clone()]), alphabet)
    };
    let block = |block: &Block| {
        Some(match block {
            Block::Heading(title) => format!("## {}\n", inline(&title.into(), alphabet)),
            Block::Note(text) => inline(text, alphabet) + "\n",
            Block::Items(_, items) if items.is_empty() => return None,
            Block::Items(_, items) => fenced("lca", items.iter().map(|item| item.clone().spell(alphabet).text)),
            Block::Path(rows) => {
                let cells = rows.iter().map(|row| {
                    vec![
                        row.number.to_string().into(),
                        row.label(", ").into(),
                        row.term.clone(),
                        row.ty.clone().unwrap_or_default(),
                        (&row.remark).into(),
                    ]
                });
                table(&["Step", "Rule", "Term", "Type", "Remark"], cells, alphabet)
            }
            Block::Proof(tree) => {
                let mut writer = Writer::new(alphabet);
                writer.proof(tree);
                fenced("text", writer.lines.iter().map(|line| line.plain()))
            }
            Block::Graph(picture) => {
                let cells = picture.nodes.iter().enumerate().map(|(index, node)| {
                    let edges: Vec<String> = node.edges.iter().map(|(to, label)| format!("{label} → {to}")).collect();
                    let edges = if node.normal { "normal form".into() } else { edges.join("; ") };
                    vec![index.to_string().into(), node.term.clone(), node.ty.clone().unwrap_or_default(), edges.into()]
                });
                table(&["Node", "Term", "Type", "Steps"], cells, alphabet)
            }
            Block::Table(rows) => pairs(rows),
            Block::Grid(rows) => {
                let heads: Vec<&str> = rows[0].iter().map(|head| head.text.as_str()).collect();
                table(&heads, rows[1..].iter().cloned(), alphabet)
            }
            Block::Diagram(corners, _) => pairs(&corner_table(corners)),
        })
    };
    document.blocks.iter().filter_map(block).collect::<Vec<String>>().join("\n")
}
