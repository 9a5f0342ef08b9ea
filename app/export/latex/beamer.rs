//! Beamer frames that reveal one step at a time. lca breaks the lines, to know when a frame is full,
//! and TeX scales down a frame that a theme or a font leaves less room for.

use super::boxes::{arrow, grid, lines, own_line, stacked, uncovered};
use super::figure::{Drawing, TIGHT, edges, figure};
use super::proof::{Shape, pieces};
use super::{hooks, packages};
use crate::export::diagram::corner_table;
use crate::export::document::Picture;
use crate::export::rows::Row;
use crate::export::{Block, Document};
use crate::syntax::latex::spell::whole;
use crate::syntax::layout::{Wrap, fit};
use crate::syntax::{Rich, rich};

/// The height under a frame's title, and the gap between two boxes, in points.
const ROOM: usize = 205;
const GAP: usize = 3;
/// The largest drawing, in centimetres, that is legible when it has been scaled to a frame.
const DRAWING: (f64, f64) = (18.0, 13.0);
const PROOFS: Shape = Shape { line: 70, width: 80, height: 6, rows: 1, reveals: true };

#[derive(Clone, Copy)]
struct Size {
    command: &'static str,
    columns: usize,
    /// From line to line, in points.
    leading: usize,
}

const NORMAL: Size = Size { command: r"\normalsize", columns: 60, leading: 14 };
const SMALL: Size = Size { command: r"\small", columns: 66, leading: 12 };
const FOOTNOTE: Size = Size { command: r"\footnotesize", columns: 72, leading: 11 };
const SCRIPT: Size = Size { command: r"\scriptsize", columns: 82, leading: 10 };

#[derive(Clone)]
struct Item {
    latex: String,
    height: usize,
}

impl Item {
    fn new(size: Size, latex: &str, lines: usize) -> Item {
        Item { latex: format!("{} {latex}", size.command), height: lines * size.leading + GAP }
    }

    /// Lines after a margin, in as many boxes as they need frames.
    fn all(size: Size, margins: [&str; 2], lines: &[String]) -> Vec<Item> {
        let chunks = lines.chunks((ROOM - GAP) / size.leading).enumerate();
        chunks
            .map(|(index, lines)| {
                Item::new(size, &(margins[index.min(1)].to_owned() + &stacked(lines, 't', 'l')), lines.len())
            })
            .collect()
    }
}

/// A numbered term: a row of a path, or a node of a graph.
struct Step<'a> {
    number: usize,
    /// With its width in columns.
    arrow: (String, usize),
    above: Option<Rich>,
    term: &'a Rich,
    /// Its type and remark, which go on its last line if they fit there.
    after: Vec<(Rich, Wrap)>,
}

impl<'a> Step<'a> {
    fn new(number: usize, term: &'a Rich, ty: Option<&Rich>, remark: Rich) -> Step<'a> {
        let after = ty.map(|ty| (rich![": ", ty.clone()], Wrap::Code)).into_iter().chain([(remark, Wrap::Prose)]);
        let after: Vec<(Rich, Wrap)> = after.filter(|(text, _)| !text.text.is_empty()).collect();
        Step { number, arrow: Default::default(), above: None, term, after }
    }

    fn of_row(row: &'a Row) -> Step<'a> {
        let above: Option<Rich> = own_line(row);
        Step {
            arrow: (arrow(row), 3 + if above.is_some() { 0 } else { row.runs().join(",").chars().count() }),
            above,
            ..Step::new(row.number, &row.term, row.ty.as_ref(), (&row.remark).into())
        }
    }

    fn lines(&self, columns: usize) -> Vec<String> {
        let last_width = |text: &Rich, style: Wrap| {
            fit(&text.text, columns, style).pop().map_or(0, |line| line.indent + text.text[line.range].chars().count())
        };
        let mut all: Vec<String> = self.above.iter().flat_map(|rules| lines(rules, columns, Wrap::Prose)).collect();
        all.extend(lines(self.term, columns, Wrap::Code));
        let mut used: usize = last_width(self.term, Wrap::Code);
        for (text, style) in &self.after {
            let look = |line: String| {
                if *style == Wrap::Prose { format!("\\textcolor{{structure.fg}}{{{line}}}") } else { line }
            };
            used += 2 + text.width();
            match all.last_mut().filter(|_| used <= columns) {
                Some(last) => *last += &format!("\\quad {}", look(whole(text))),
                None => {
                    all.extend(lines(text, columns, *style).into_iter().map(look));
                    used = last_width(text, *style);
                }
            }
        }
        all
    }
}

#[derive(Default)]
struct Slides {
    out: String,
    title: String,
    subtitle: String,
    /// The frame being filled, its height so far, and the overlays after its first.
    body: String,
    used: usize,
    later: usize,
}

impl Slides {
    fn end_frame(&mut self) {
        let (Slides { title, subtitle, .. }, body) = (&*self, &self.body);
        let subtitle: String = if subtitle.is_empty() { String::new() } else { format!("{{{subtitle}}}") };
        let frame = format!("\n\\begin{{frame}}[t]{{{title}}}{subtitle}\n\\lcaslide{{\n{body}}}\n\\end{{frame}}\n");
        self.out.extend((!body.is_empty()).then_some(frame));
        (self.body, self.used, self.later) = Default::default();
    }

    /// Adds a box that appears with the one before it, or else on an overlay of its own.
    fn add(&mut self, item: &Item, waits: bool) {
        if self.used + item.height > ROOM {
            self.end_frame();
        }
        self.later += usize::from(waits && !self.body.is_empty());
        self.body += &format!("\\hbox{{{}}}\n", uncovered(Some(self.later + 1), item.latex.clone()));
        self.used += item.height;
    }

    /// Adds a box that counts its own overlays from the first.
    fn add_revealing(&mut self, item: &Item, overlays: usize) {
        if self.later > 0 && overlays > 1 {
            self.end_frame();
        }
        self.add(item, self.later > 0);
        self.later += overlays - 1;
    }

    fn text(&mut self, size: Size, text: &Rich, style: Wrap) {
        Item::all(size, ["", ""], &lines(text, size.columns, style)).iter().for_each(|item| self.add(item, false));
    }

    fn pairs(&mut self, rows: &[(Rich, Rich)]) {
        for (label, text) in rows {
            let margins = [&format!("\\makebox[7em][l]{{{}}}", whole(label)), r"\hspace*{7em}"];
            let items: Vec<Item> = Item::all(FOOTNOTE, margins, &lines(text, FOOTNOTE.columns - 14, Wrap::Code));
            items.iter().for_each(|item| self.add(item, false));
        }
    }

    /// In a `chain`, a new frame repeats the step before, so that a redex is seen beside its result.
    fn steps(&mut self, steps: &[Step<'_>], chain: bool) {
        let digits: usize = steps.last().map_or(1, |step| step.number.to_string().len());
        let arrow: usize = steps.iter().map(|step| step.arrow.1).max().unwrap_or(0);
        let columns = |size: Size| size.columns - digits - arrow - 2;
        let holds = |&(size, most): &(Size, usize)| steps.iter().all(|step| step.lines(columns(size)).len() <= most);
        let size: Size = [(NORMAL, 2), (SMALL, 8)].into_iter().find(holds).map_or(SCRIPT, |(size, _)| size);
        let margin = |number: &str, label: &str| {
            format!(
                "\\makebox[{}em][r]{{{number}}}\\enspace\\makebox[{}em][l]{{{label}}}",
                digits as f64 / 2.0,
                arrow as f64 / 2.0 + 0.3
            )
        };
        let mut previous: Option<Item> = None;
        for (index, step) in steps.iter().enumerate() {
            let margins = [margin(&step.number.to_string(), &step.arrow.0), margin("", "")];
            for item in Item::all(size, [&margins[0], &margins[1]], &step.lines(columns(size))) {
                if self.used + item.height > ROOM {
                    self.end_frame();
                    previous
                        .iter()
                        .filter(|previous| chain && previous.height + item.height <= ROOM)
                        .for_each(|previous| self.add(previous, false));
                }
                self.add(&item, index > 0);
                previous = Some(item);
            }
        }
    }

    fn graph(&mut self, picture: &Picture) {
        if let Some(drawing) = Drawing::of(picture, TIGHT, true)
            .filter(|drawing| drawing.width <= DRAWING.0 && drawing.height <= DRAWING.1)
        {
            let item = Item::new(NORMAL, &drawing.latex, (drawing.height * 2.0) as usize);
            return self.add_revealing(&item, drawing.layers);
        }
        let nodes = picture.nodes.iter().enumerate();
        let steps: Vec<Step<'_>> =
            nodes.map(|(index, node)| Step::new(index, &node.term, node.ty.as_ref(), edges(node))).collect();
        self.steps(&steps, false);
    }

    fn diagram(&mut self, corners: &[[Rich; 3]; 2], verdicts: &[Rich; 2]) {
        let is_short: bool = corners.iter().all(|row| row.iter().map(Rich::width).sum::<usize>() <= SMALL.columns / 2);
        self.add(&Item::new(SMALL, &figure(is_short.then_some(corners), verdicts), 7), false);
        if !is_short {
            self.pairs(&corner_table(corners));
        }
    }

    fn block(&mut self, block: &Block, is_start: bool) {
        if self.used > 0 && !matches!(block, Block::Heading(_)) {
            self.body += "\\smallskip\n";
            self.used += GAP;
        }
        match block {
            Block::Heading(title) => {
                self.end_frame();
                self.subtitle = whole(&title.into());
                if is_start {
                    self.title = std::mem::take(&mut self.subtitle);
                }
            }
            Block::Note(note) => self.text(FOOTNOTE, note, Wrap::Prose),
            Block::Items(_, items) => {
                items.iter().for_each(|item| self.text(FOOTNOTE, item, Wrap::Code));
                // A long context has frames of its own, and a short one stays in sight.
                if items.len() > 4 || self.used > ROOM / 3 {
                    self.end_frame();
                }
            }
            Block::Path(rows) => self.steps(&rows.iter().map(Step::of_row).collect::<Vec<Step<'_>>>(), true),
            Block::Proof(tree) => {
                for ((latex, lines), overlays) in pieces(tree, PROOFS) {
                    self.add_revealing(&Item::new(FOOTNOTE, &latex, lines), overlays);
                }
            }
            Block::Graph(picture) => self.graph(picture),
            Block::Table(rows) => self.pairs(rows),
            Block::Grid(rows) => {
                for ((table, lines), _) in grid(rows) {
                    self.add(&Item::new(SCRIPT, &format!("\\tabcolsep3pt{table}"), lines), false);
                }
            }
            Block::Diagram(corners, verdicts) => self.diagram(corners, verdicts),
        }
    }
}

pub fn render(document: &Document) -> String {
    let mut slides = Slides::default();
    for (index, block) in document.blocks.iter().enumerate() {
        slides.block(block, document.starts.binary_search(&index).is_ok());
    }
    slides.end_frame();
    let (packages, hooks, frames) = (packages(document), hooks(&slides.out), &slides.out);
    let macros: &str = concat!(include_str!("shrink.tex"), include_str!("slides.tex"));
    format!(
        "% Needs {packages}\n% Frames to \\input in a Beamer talk. Compiled alone, this file starts a talk of its own.\n\
         \\def\\lcaStart{{\\documentclass{{beamer}}{packages}\\begin{{document}}\\def\\lcaStop{{\\end{{document}}}}}}\n\
         \\ifdefined\\frametitle\\def\\lcaStart{{}}\\def\\lcaStop{{}}\\fi\\lcaStart\n{hooks}{macros}{frames}\n\\lcaStop\n"
    )
}
