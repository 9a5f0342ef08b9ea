//! A term laid out to a width, with signs under some of its parts.

use std::ops::Range;

use ratatui::layout::{Position, Rect};

use crate::calculus::Term;
use crate::syntax::Rich;
use crate::syntax::layout::{self, Line, Wrap, fit};
use crate::syntax::printed::Printed;
use crate::tui::state::State;
use crate::tui::widgets::canvas::{Canvas, after, cells, fit_prefix, row};

/// How many places are kept in sight at once.
const REVEALED: usize = 24;

pub struct MarkedTerm {
    pub printed: Printed,
    lines: Vec<Line>,
    /// Later signs lie over earlier ones. A letter is drawn once, and any other sign throughout.
    pub signs: Vec<(Range<usize>, char, &'static str)>,
    /// The offset to keep in sight.
    anchor: usize,
    /// The lines drawn last, each with its row.
    drawn: Vec<(Rect, usize)>,
}

fn overlap(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start < b.end && b.start < a.end
}

impl MarkedTerm {
    /// Keeps the first of `places` in sight, and as many others as it can. Shows what fits in `area`,
    /// with rows for signs under the places if it is to be `signed`.
    pub fn new(term: &Term, places: &[u32], signed: bool, area: Rect, state: &State) -> MarkedTerm {
        let (places, alphabet, width) = (&places[..places.len().min(REVEALED)], state.settings.alphabet(), area.width);
        let fits = |printed: &Printed| {
            let printed = printed.clone().spell(alphabet);
            let lines = fit(&printed.rich.text, width.into(), Wrap::Code);
            let ranges: Vec<Range<usize>> = places.iter().filter_map(|&at| printed.range(at)).collect();
            let under = |line: &&Line| signed && ranges.iter().any(|range| overlap(range, &line.range));
            lines.len() + lines.iter().filter(under).count() <= area.height.into()
        };
        let printed = state.printer(cells(area) / 2).revealing_while(term, places, fits).spell(alphabet);
        let anchor = places.first().and_then(|&at| printed.range(at)).map_or(0, |range| range.start);
        MarkedTerm {
            lines: fit(&printed.rich.text, width.into(), Wrap::Code),
            printed,
            signs: Vec::new(),
            anchor,
            drawn: Vec::new(),
        }
    }

    /// Draws a scope over the node at `at`, and a sign under it.
    pub fn sign(&mut self, at: u32, sign: char, scope: &'static str) {
        self.printed.mark(at, scope);
        self.signs.extend(self.printed.range(at).map(|range| (range, sign, scope)));
    }

    /// Sets off the node at `at` as a redex is.
    pub fn underscore(&mut self, at: u32) {
        self.printed.mark(at, "lca.redex");
        self.signs.extend(self.printed.range(at).map(|range| (range, '‾', "ui.text.inactive")));
    }

    fn underline(&self, line: &Line) -> Option<Rich> {
        let text = &self.printed.rich.text;
        let signs = self.signs.iter().filter(|sign| overlap(&sign.0, &line.range));
        let mut columns: Vec<(char, &'static str)> = Vec::new();
        for (range, sign, scope) in signs {
            let column =
                |offset: usize| layout::width(&text[line.range.start..offset.clamp(line.range.start, line.range.end)]);
            let (from, to) = (column(range.start), column(range.end));
            columns.resize(columns.len().max(to), (' ', ""));
            columns[from..to].fill((if sign.is_alphabetic() { '‾' } else { *sign }, scope));
            if sign.is_alphabetic() && range.start >= line.range.start && from < to {
                columns[(from + to - 1) / 2].0 = *sign;
            }
        }
        let runs = columns
            .chunk_by(|a, b| a.1 == b.1)
            .map(|run| Rich::scoped(run.iter().map(|cell| cell.0).collect::<String>(), run[0].1));
        (!columns.is_empty()).then(|| Rich::join(runs, ""))
    }

    pub fn height(&self) -> usize {
        let signed = |line: &&Line| self.signs.iter().any(|sign| overlap(&sign.0, &line.range));
        self.lines.len() + self.lines.iter().filter(signed).count()
    }

    /// Returns the rows used. The column to the right of `area` says if there is more.
    pub fn draw(&mut self, canvas: &mut Canvas<'_>, area: Rect) -> usize {
        let (styled, rows) = (canvas.styled(&self.printed.rich), usize::from(area.height));
        let anchor = self.lines.partition_point(|line| line.range.end <= self.anchor);
        let hidden = self.height().saturating_sub(rows);
        let first = anchor.saturating_sub(rows / 4).min(hidden);
        let (margin, mut used) = (Rect { x: area.right(), width: 1, ..area }, 0);
        self.drawn.clear();
        for (index, line) in self.lines.iter().enumerate().skip(first) {
            if used >= rows {
                canvas.line(row(margin, rows.saturating_sub(1)), Rich::dim("↓"));
                break;
            }
            canvas.part(row(area, used), line.indent as isize, &styled, line.range.clone());
            self.drawn.push((after(row(area, used), line.indent), index));
            used += 1;
            if let Some(underline) = self.underline(line) {
                canvas.line(after(row(area, used), line.indent), underline);
                used += 1;
            }
        }
        canvas.line(row(margin, 0), Rich::dim(if first > 0 { "↑" } else { "" }));
        used.min(rows)
    }

    pub fn place_at(&self, position: Position) -> Option<u32> {
        let (area, index) = self.drawn.iter().find(|(area, _)| area.contains(position))?;
        let range = self.lines[*index].range.clone();
        let offset = range.start + fit_prefix(&self.printed.rich.text[range.clone()], usize::from(position.x - area.x));
        self.printed.place_at(offset).filter(|_| offset < range.end)
    }
}
