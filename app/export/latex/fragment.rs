//! A fragment for a paper. Only TeX knows the width, so it breaks the lines and cuts the proofs.

use super::boxes::{Band, arrow, grid, own_line};
use super::figure::{Drawing, TIGHT, edges, figure};
use super::proof::rule_name;
use super::{hooks, packages};
use crate::calculus::deep;
use crate::export::diagram::corner_table;
use crate::export::document::Picture;
use crate::export::proof_tree::ProofTree;
use crate::export::rows::Row;
use crate::export::{Block, Document};
use crate::syntax::latex::spell::{flowing, whole};
use crate::syntax::layout::{Wrap, fit};
use crate::syntax::{Rich, rich};

/// TeX holds a paragraph and an argument in memory, and measures no box past 5 metres.
const PARAGRAPH: usize = 4_000;
const ROWS_PER_PIECE: usize = 100;
const MEASURED: usize = 100;
/// A fragment of more bytes or lines is not measured whole, as it is for a Beamer frame.
const SCALED: (usize, usize) = (60_000, 300);
/// A box cannot break across pages, so a longer judgement or side condition stands outside its proof.
const JUDGEMENT: usize = 300;
const CONDITION: usize = 24;
const PREMISES: usize = 12;
/// A larger drawing, in centimetres, is legible on no page.
const DRAWING: f64 = 60.0;

fn paragraphs(rich: &Rich, style: Wrap) -> Vec<String> {
    fit(&rich.text, PARAGRAPH, style).into_iter().map(|line| flowing(rich, line.range)).collect()
}

fn text(rich: &Rich) -> String {
    paragraphs(rich, Wrap::Prose).iter().map(|part| format!("\\lcatext{{{part}}}\n")).collect()
}

fn line(label: &str, rich: &Rich) -> String {
    let labels = std::iter::once(label).chain(std::iter::repeat(""));
    paragraphs(rich, Wrap::Code)
        .iter()
        .zip(labels)
        .map(|(part, label)| format!("\\lcaline{{{label}{part}}}\n"))
        .collect()
}

/// One entry of a list with hanging lines.
#[derive(Default)]
struct Entry {
    number: String,
    label: String,
    /// A label that needs a line of its own.
    above: Option<Rich>,
    term: Rich,
    ty: Rich,
    remark: Rich,
}

impl Entry {
    fn set(&self) -> String {
        let mut rows: Vec<[String; 3]> = Vec::new();
        for (column, rich) in
            self.above.iter().map(|above| (0, above)).chain([(0, &self.term), (1, &self.ty), (2, &self.remark)])
        {
            let parts = paragraphs(rich, if column == 2 { Wrap::Prose } else { Wrap::Code }).into_iter();
            for (index, part) in parts.enumerate() {
                // What runs on for several paragraphs is led by no second colon.
                let column: usize = if column == 1 && index > 0 { 0 } else { column };
                rows.extend((column == 0 || index > 0).then(Default::default));
                rows.last_mut().into_iter().for_each(|row| row[column] = part.clone());
            }
        }
        let leads = std::iter::once((self.number.as_str(), self.label.as_str())).chain(std::iter::repeat(("", "")));
        let row = |([term, ty, remark], (number, label)): (&[String; 3], (&str, &str))| {
            format!("\\lcarow{{{number}}}{{{label}}}{{{term}}}{{{ty}}}{{{remark}}}\n")
        };
        rows.iter().zip(leads).map(row).collect()
    }
}

fn entries(entries: Vec<Entry>) -> String {
    let mut out = String::new();
    let mut rest: &[Entry] = &entries;
    while !rest.is_empty() {
        let mut room: usize = 10 * PARAGRAPH;
        let fits = |entry: &&Entry| {
            std::mem::replace(&mut room, 0).checked_sub(entry.term.text.len()).map(|left| room = left).is_some()
        };
        let piece: &[Entry];
        (piece, rest) = rest.split_at(rest.iter().take(ROWS_PER_PIECE).take_while(fits).count().max(1));
        let is_short = |entry: &Entry| entry.above.is_none() && entry.term.width().max(entry.ty.width()) <= MEASURED;
        let rows: String = piece.iter().map(Entry::set).collect();
        out += &format!("\\lcarows{{{}}}{{\n{rows}}}\n", u8::from(piece.iter().all(is_short)));
    }
    out
}

fn path(rows: &[Row]) -> String {
    let entry = |row: &Row| Entry {
        number: row.number.to_string(),
        label: arrow(row),
        above: own_line(row),
        term: row.term.clone(),
        ty: row.ty.clone().unwrap_or_default(),
        remark: (&row.remark).into(),
    };
    entries(rows.iter().map(entry).collect())
}

fn pairs(rows: &[(Rich, Rich)]) -> String {
    entries(
        rows.iter()
            .map(|(label, term)| Entry { label: whole(label), term: term.clone(), ..Entry::default() })
            .collect(),
    )
}

/// Writes a proof with each rule after its premises.
#[derive(Default)]
struct Postfix {
    out: String,
    named: usize,
}

impl Postfix {
    /// The text, or if it is longer than `most` a name for it.
    fn short(&mut self, rich: &Rich, most: usize, letter: char) -> String {
        if rich.width() <= most {
            return flowing(rich, 0..rich.text.len());
        }
        self.named += 1;
        let name: String = format!("\\mathcal{{{letter}}}_{{{}}}", self.named);
        self.out += &(line(&format!("${name} =$ "), rich) + "\\medskip\n");
        format!("${name}$")
    }

    fn rule(&mut self, node: &ProofTree) {
        let count: usize = node.premises.len();
        self.named += usize::from(count > PREMISES);
        let list: usize = self.named;
        let name = |index: usize| format!("\\mathcal{{E}}_{{{list},{index}}}");
        for (premise, index) in node.premises.iter().zip(1..) {
            deep(|| self.rule(premise));
            self.out.extend((count > PREMISES).then(|| format!("\\lcaname{{{}}}\n", name(index))));
        }
        let given: Option<String> = match node.folded {
            true => Some(r"\vdots".into()),
            false => (count > PREMISES).then(|| format!("{}\\ \\cdots\\ {}", name(1), name(count))),
        };
        self.out.extend(given.iter().map(|given| format!("\\lcagiven{{${given}$}}\n")));
        let (judgement, condition) =
            (self.short(&node.judgement, JUDGEMENT, 'J'), self.short(&node.note, CONDITION, 'C'));
        let count: usize = if given.is_some() { 1 } else { count };
        self.out += &format!("\\lcarule{{{count}}}{{{}}}{{{judgement}}}\n", rule_name(node.rule, &condition));
    }
}

fn proof(tree: &ProofTree) -> String {
    let mut postfix = Postfix::default();
    postfix.rule(tree);
    format!("\\lcaproof\n{}\\lcaproved\n", postfix.out)
}

fn either(figure: &str, list: &str) -> String {
    format!("\\lcafit{{{figure}}}{{\n{list}}}\n")
}

fn graph(picture: &Picture) -> String {
    let nodes = picture.nodes.iter().enumerate().map(|(index, node)| Entry {
        number: index.to_string(),
        term: node.term.clone(),
        ty: node.ty.clone().unwrap_or_default(),
        remark: edges(node),
        ..Entry::default()
    });
    let list: String = entries(nodes.collect());
    match Drawing::of(picture, TIGHT, false).filter(|drawing| drawing.width.max(drawing.height) <= DRAWING) {
        Some(drawing) => either(&drawing.latex, &list),
        None => list,
    }
}

/// Where a table does not fit, each of its rows is a paragraph that names the columns.
fn table(rows: &[Vec<Rich>]) -> String {
    let record = |row: &Vec<Rich>| {
        let cells = rows[0].iter().zip(row).skip(1).filter(|(_, cell)| cell.text != "·");
        let cells = cells.map(|(head, cell)| rich![head.clone(), ": ", cell.clone()]);
        line(&format!("\\textbf{{{}}}\\quad ", whole(&row[0])), &Rich::join(cells, "; "))
    };
    let piece = |((table, _), rows): Band<'_>| either(&table, &rows.iter().map(record).collect::<String>());
    grid(rows).into_iter().map(piece).collect::<Vec<String>>().join("\\medskip\n")
}

fn diagram(corners: &[[Rich; 3]; 2], verdicts: &[Rich; 2]) -> String {
    let named: String = either(&figure(None, verdicts), "") + "\\medskip\n" + &pairs(&corner_table(corners));
    let is_short: bool = corners.iter().flatten().all(|corner| corner.width() <= MEASURED);
    if is_short { either(&figure(Some(corners), verdicts), &named) } else { named }
}

pub fn render(document: &Document) -> String {
    let block = |block: &Block| match block {
        Block::Heading(title) => format!("\\smallskip{{\\bfseries{}}}\\nobreak\n", text(&title.into()).trim_end()),
        Block::Note(note) => text(note),
        Block::Items(_, items) => items.iter().map(|item| line("", item)).collect(),
        Block::Path(rows) => path(rows),
        Block::Proof(tree) => proof(tree),
        Block::Graph(picture) => graph(picture),
        Block::Table(rows) => pairs(rows),
        Block::Grid(rows) => table(rows),
        Block::Diagram(corners, verdicts) => diagram(corners, verdicts),
    };
    let blocks: Vec<String> = document.blocks.iter().map(block).filter(|set| !set.is_empty()).collect();
    let body: String = blocks.join("\\medskip\n");
    let needed = [
        ("", include_str!("shrink.tex")),
        ("", include_str!("flow.tex")),
        (r"\lcarows", include_str!("rows.tex")),
        (r"\lcaproof", include_str!("proofs.tex")),
        (r"\lcafit", include_str!("fit.tex")),
    ];
    let macros: String = needed.iter().filter(|(name, _)| body.contains(name)).map(|(_, macros)| *macros).collect();
    let [open, close] = match body.len() <= SCALED.0 && body.lines().count() <= SCALED.1 {
        true => [r"\lcafragment{", "}"],
        false => [r"\lcabegin", r"\lcaend"],
    };
    format!("% Needs {}\n{}{macros}\n{open}\n{body}{close}\\medskip\n", packages(document), hooks(&body))
}
