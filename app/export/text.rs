//! Plain text, aligned for an email. A trace written here reads back through `verify`.

use std::ops::Range;
use std::rc::Rc;

use super::diagram::corner_table;
use super::document::Picture;
use super::proof_tree::ProofTree;
use super::rows::Row;
use super::{Block, Document};
use crate::syntax::layout::{Wrap, width, wrap};
use crate::syntax::trace::comment_mark;
use crate::syntax::{Alphabet, Rich, rich};

/// The width at which a term or a note wraps.
const WIDTH: usize = 76;
/// A longer list of rules gets a line of its own.
const LABEL: usize = 12;
/// A deeper node of a proof is indented no further, and gives its depth as a number.
const DEEPEST: usize = 40;

/// Parts of texts. A wrapped term is highlighted whole, so a line only points into it.
#[derive(Clone, Default)]
pub struct Line(pub Vec<(Rc<Rich>, Range<usize>)>);

impl Line {
    pub fn plain(&self) -> String {
        self.0.iter().map(|(rich, range)| &rich.text[range.clone()]).collect()
    }

    fn width(&self) -> usize {
        self.0.iter().map(|(rich, range)| width(&rich.text[range.clone()])).sum()
    }

    fn push(&mut self, rich: impl Into<Rich>) {
        let rich: Rich = rich.into();
        let range = 0..rich.text.len();
        self.0.push((Rc::new(rich), range));
    }

    fn pad(&mut self, column: usize) {
        self.push(" ".repeat(column.saturating_sub(self.width())));
    }
}

pub struct Writer {
    pub lines: Vec<Line>,
    alphabet: Alphabet,
}

impl Writer {
    pub fn new(alphabet: Alphabet) -> Writer {
        Writer { lines: Vec::new(), alphabet }
    }

    /// Starts a line.
    pub fn line(&mut self, text: impl Into<Rich>) {
        self.lines.push(Line::default());
        self.append(text);
    }

    fn last(&mut self) -> &mut Line {
        if self.lines.is_empty() {
            self.lines.push(Line::default());
        }
        let last = self.lines.len() - 1;
        &mut self.lines[last]
    }

    fn append(&mut self, text: impl Into<Rich>) {
        let text = text.into().spell(self.alphabet);
        self.last().push(text);
    }

    /// Appends a text, wrapped under its own start, where each further line starts with `margin`.
    fn wrapped(&mut self, text: Rich, style: Wrap, margin: Option<&Rich>) {
        let (text, column) = (Rc::new(text.spell(self.alphabet)), self.last().width());
        for (index, piece) in wrap(&text.text, WIDTH, style).into_iter().enumerate() {
            if index > 0 {
                self.line(margin.cloned().unwrap_or_default());
                self.last().pad(column + piece.indent);
            }
            self.last().0.push((Rc::clone(&text), piece.range));
        }
    }

    fn gap(&mut self) {
        if self.lines.last().is_some_and(|line| line.width() > 0) {
            self.line("");
        }
    }

    fn prose(&mut self, text: Rich, commented: bool) {
        let margin = Rich::scoped(if commented { "-- " } else { "" }, "comment");
        let first = self.lines.len();
        self.line(margin.clone());
        self.wrapped(text, Wrap::Prose, Some(&margin));
        for line in self.lines[first..].iter_mut().filter(|_| commented) {
            let mark = comment_mark(&line.plain()[margin.text.len()..]);
            line.0[0] = (Rc::new(Rich::scoped(mark, "comment")), 0..mark.len());
        }
    }

    fn path(&mut self, rows: &[Row]) {
        let alphabet = self.alphabet;
        let width = |text: &Rich| text.width_in(alphabet);
        let digits = rows.last().map_or(1, |row| row.number.to_string().len());
        let labels: Vec<Rich> = rows.iter().map(|row| Rich::scoped(row.label(","), "label")).collect();
        let label_width = labels.iter().map(width).filter(|&w| w <= LABEL).max().unwrap_or(0).max("start".len());
        let term_column = digits + label_width + 4;
        let type_column =
            term_column + rows.iter().map(|row| width(&row.term)).filter(|&w| w <= WIDTH).max().unwrap_or(0) + 2;
        let type_width = rows.iter().filter_map(|row| row.ty.as_ref()).map(width).filter(|&w| w <= WIDTH / 2).max();
        for (row, label) in rows.iter().zip(labels) {
            let own_line = width(&label) > LABEL;
            self.line(rich![Rich::dim(format!("{:>digits$}", row.number)), "  ", label]);
            if own_line {
                self.line("");
            }
            self.last().pad(term_column);
            let first = self.lines.len();
            self.wrapped(row.term.clone(), Wrap::Code, None);
            if let Some(ty) = &row.ty {
                let own_line = self.lines.len() > first || ty.width() > WIDTH / 2;
                if own_line {
                    self.line("");
                }
                self.last().pad(if own_line { term_column } else { type_column });
                self.append(Rich::dim(": "));
                self.wrapped(ty.clone(), Wrap::Code, None);
            }
            if !row.remark.is_empty() {
                self.last().pad(type_column + type_width.map_or(0, |width| width + 2));
                self.last().push(Rich::scoped(format!("  {}{}", comment_mark(&row.remark), row.remark), "comment"));
            }
        }
    }

    pub fn proof(&mut self, tree: &ProofTree) {
        for (depth, node) in tree.nodes() {
            let level = if depth > DEEPEST { format!("({depth}) ") } else { String::new() };
            let rule =
                Rich::scoped(node.rule, if node.failed { "error" } else { "label" }).spell(self.alphabet).padded(3);
            self.line(rich![Rich::dim("│ ".repeat(depth.min(DEEPEST)) + &level), rule, " ", node.judgement.clone()]);
            if !node.note.text.is_empty() || node.folded {
                self.append(Rich::dim(rich!["   ", node.note.clone(), if node.folded { " ⋮" } else { "" }]));
            }
        }
    }

    fn graph(&mut self, picture: &Picture) {
        let digits = picture.nodes.len().to_string().len() + 1;
        for (index, node) in picture.nodes.iter().enumerate() {
            let ty = node.ty.clone().map(|ty| rich![Rich::dim("  : "), ty]).unwrap_or_default();
            let remark = if node.normal {
                "   (normal form)"
            } else if node.on_cycle {
                "   (on a cycle)"
            } else {
                ""
            };
            self.line(rich![
                Rich::dim(format!("{:>digits$}  ", format!("#{index}"))),
                node.term.clone(),
                ty,
                Rich::scoped(remark, "info")
            ]);
            if !node.edges.is_empty() {
                let edges: Vec<String> = node.edges.iter().map(|(to, label)| format!("{label} → #{to}")).collect();
                self.line(Rich::dim(format!("{:digits$}    {}", "", edges.join("   "))));
            }
        }
    }

    fn grid(&mut self, rows: &[Vec<Rich>]) {
        let rows: Vec<Vec<Rich>> =
            rows.iter().map(|row| row.iter().map(|cell| cell.clone().spell(self.alphabet)).collect()).collect();
        let widths: Vec<usize> =
            (0..rows[0].len()).map(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0)).collect();
        for row in rows {
            let last: usize = row.len() - 1;
            let cells = row
                .into_iter()
                .enumerate()
                .map(|(column, cell)| cell.padded(if column < last { widths[column] } else { 0 }));
            self.line(Rich::join(cells, "  "));
        }
    }

    pub fn table(&mut self, rows: &[(Rich, Rich)]) {
        let column = rows.iter().map(|(label, _)| label.clone().spell(self.alphabet).width()).max().unwrap_or(0) + 4;
        for (label, text) in rows {
            self.line(Rich::scoped(rich!["  ", label.clone()], "label"));
            self.last().pad(column);
            self.wrapped(text.clone(), Wrap::Code, None);
        }
    }
}

pub fn render(document: &Document, alphabet: Alphabet) -> Vec<Line> {
    let mut out = Writer::new(alphabet);
    let is_trace = document.blocks.iter().any(|block| matches!(block, Block::Path(_)));
    let mut after_prose = false;
    for block in &document.blocks {
        if matches!(block, Block::Items(_, items) if items.is_empty() && !is_trace) {
            continue;
        }
        if !after_prose || !matches!(block, Block::Note(_) | Block::Items(..) | Block::Table(_)) {
            out.gap();
        }
        after_prose = matches!(block, Block::Heading(_) | Block::Note(_));
        match block {
            Block::Heading(title) => out.prose(Rich::scoped(title, "markup.heading"), is_trace),
            Block::Note(text) => out.prose(text.clone(), is_trace),
            Block::Items(system, items) => {
                if is_trace {
                    out.line(Rich::scoped(format!("#calculus {}", system.calculus.id()), "attribute"));
                    out.line(Rich::scoped(format!("#rules {}", system.rules.id()), "attribute"));
                    if !system.without.is_empty() {
                        out.line(Rich::scoped(format!("#without {}", system.without.label()), "attribute"));
                    }
                }
                for item in items {
                    out.line("");
                    out.wrapped(item.clone(), Wrap::Code, None);
                }
            }
            Block::Path(rows) => out.path(rows),
            Block::Proof(tree) => out.proof(tree),
            Block::Graph(picture) => out.graph(picture),
            Block::Table(rows) => out.table(rows),
            Block::Grid(rows) => out.grid(rows),
            Block::Diagram(corners, _) => out.table(&corner_table(corners)),
        }
    }
    out.lines
}
