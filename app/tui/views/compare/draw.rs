//! Draws a comparison as a diamond: the fork above, a side in each column, and the meeting below.

use ratatui::layout::{Constraint, Layout, Rect};

use super::Compare;
use super::timeline::Row;
use crate::explain::{change_symbol, findings};
use crate::explore::join::Verdict;
use crate::explore::{History, PointId};
use crate::syntax::layout::Wrap;
use crate::syntax::rich::{counted, grouped};
use crate::syntax::{Rich, rich};
use crate::tui::panes::paths::{rule_id, type_change};
use crate::tui::panes::redexes::{draw_rows, normal_form};
use crate::tui::state::State;
use crate::tui::widgets::canvas::{Canvas, below, inside, narrowed, padded, row, split_bottom, top};
use crate::tui::widgets::marked_term::MarkedTerm;

/// The line that leads from the middle to both columns, or from both back to the middle.
fn brace(canvas: &mut Canvas<'_>, area: Rect, [left, middle, right]: [&str; 3], scope: &'static str) {
    let arm = "─".repeat(usize::from(area.width / 4).saturating_sub(1));
    canvas.centred(area, Rich::scoped(format!("{left}{arm}{middle}{arm}{right}"), scope));
}

/// A label, and a point's term in what is left of `width`.
fn term_after(label: Rich, history: &History, id: PointId, width: usize, state: &State) -> Rich {
    let mut printer = state.printer(0).fitting(width.saturating_sub(label.width()));
    let size = || Rich::dim(counted(history[id].weight as usize, "node"));
    rich![label, history.cheap_term(id).map_or_else(size, |term| printer.term(&term))]
}

impl Compare {
    fn outcome(&self, state: &State) -> Vec<Rich> {
        let taken: [usize; 2] = [0, 1].map(|side| self.history(side, state)[self.sides[side].end].depth);
        match &self.join {
            Some(join) => findings::verdict(join, taken, state.explainer()),
            None if !self.across_calculi() => vec![Rich::dim("searching…")],
            None if self.ends_agree() => vec![rich![
                "They agree: ",
                findings::both_reach(&self.sides[0].redexes.term, taken, state.explainer()),
                "."
            ]],
            None if self.sides.iter().all(|side| side.redexes.usable() == 0) => {
                vec!["The two calculi give different normal forms.".into()]
            }
            None => vec!["The two ends differ.".into()],
        }
    }

    fn ends_agree(&self) -> bool {
        self.sides[0].redexes.term == self.sides[1].redexes.term
    }

    fn draw_step(&self, canvas: &mut Canvas<'_>, area: Rect, side: usize, id: PointId, state: &State) -> (u16, Rich) {
        let history = self.history(side, state);
        let (depth, end) = (history[id].depth, history[self.sides[side].end].depth);
        let sign = match depth.cmp(&end) {
            std::cmp::Ordering::Less => Rich::dim("○"),
            std::cmp::Ordering::Equal => Rich::scoped("●", "lca.key"),
            std::cmp::Ordering::Greater => Rich::scoped("+", "lca.key"),
        };
        let digits = history[self.last(side)].depth.to_string().len();
        let rest = match history[id].change {
            // The step matters more than the type, which the line below gives when the step is selected.
            change if area.width < 50 && change.alters_type() => canvas.right(area, change_symbol(change)),
            _ => canvas.right(area, type_change(history, id, usize::from(area.width) / 3, state)),
        };
        let rest = canvas
            .line(rest, rich![sign, format!(" {depth:>digits$} "), Rich::scoped(rule_id(history, id), "label"), " "]);
        let known = self.timeline.texts.get(&(side, id, rest.width)).cloned();
        let text = known.unwrap_or_else(|| state.point_line(history, id, rest.width.into()));
        canvas.line(rest, text.clone());
        (rest.width, text)
    }

    fn draw_timeline(&mut self, canvas: &mut Canvas<'_>, columns: [Rect; 2], state: &State) {
        let (whole, mut texts) = (columns[0].union(columns[1]), foldhash::HashMap::default());
        for (line, index) in self.timeline.cursor.window(whole, 1, self.timeline.rows.len()).enumerate() {
            let (areas, selected) =
                (columns.map(|column| row(column, line)), !self.picking && index == self.timeline.cursor.selected);
            let mut own = areas[self.active];
            match self.timeline.rows[index].1 {
                Row::Steps(points) => {
                    for (side, id) in (0..2).filter_map(|side| Some((side, points[side]?))) {
                        let (width, text) = self.draw_step(canvas, padded(areas[side]), side, id, state);
                        texts.insert((side, id, width), text);
                    }
                }
                Row::Hidden(counts) => {
                    for (area, count) in areas.into_iter().zip(counts).filter(|(_, count)| *count > 0) {
                        canvas.line(padded(area), Rich::dim(format!("⋮ {} more", grouped(count))));
                    }
                }
                Row::Shared([left, _], alike) => {
                    own = row(whole, line);
                    let label = if alike > 1 {
                        format!("═ {} alike, to ", counted(alike, "step"))
                    } else {
                        "═ both at ".into()
                    };
                    let text = term_after(
                        Rich::scoped(label, "diff.plus"),
                        self.history(0, state),
                        left,
                        narrowed(own, 2).width.into(),
                        state,
                    );
                    canvas.clear(own);
                    canvas.line(padded(own), text);
                }
            }
            canvas.line(own, Rich::scoped(if selected { "▸" } else { "" }, "lca.key"));
            canvas.select(own, selected);
        }
        self.timeline.texts = texts;
    }

    /// The term at which a side ends, with what the other end lacks underlined.
    fn end(&self, side: usize, area: Rect, state: &State) -> MarkedTerm {
        let side = &self.sides[side];
        let mut term = MarkedTerm::new(&side.redexes.term, &side.different, false, area, state);
        side.different.iter().for_each(|&at| term.printed.mark(at, "lca.result"));
        term
    }

    pub fn draw_diamond(&mut self, canvas: &mut Canvas<'_>, area: Rect, state: &State) {
        let (history, width) = (state.history(), usize::from(padded(area).width));
        let ty = history[self.fork]
            .ty
            .as_ref()
            .map(|ty| rich![Rich::dim(" : "), state.printer(width / 4).ty(ty)])
            .unwrap_or_default();
        let label = Rich::dim(format!("they part at step {}  ", grouped(history[self.fork].depth)));
        canvas.centred(
            padded(row(area, 0)),
            rich![term_after(label, history, self.fork, width.saturating_sub(ty.width()), state), ty],
        );
        brace(canvas, row(area, 1), ["╭", "┴", "╮"], "ui.text.inactive");
        let outcome = self.outcome(state);
        let joined = matches!(self.join.as_ref().map(|join| &join.verdict), Some(Verdict::Joined { .. }));
        let lines: Vec<usize> =
            outcome.iter().map(|text| canvas.height(text, padded(area).width, Wrap::Prose).min(2)).collect();
        let middle = split_bottom(below(area, 2), lines.iter().sum::<usize>() + usize::from(joined)).0;
        let frames: [Rect; 2] = Layout::horizontal([Constraint::Fill(1); 2]).areas(middle);
        let room = usize::from(inside(middle).height);
        // Below the steps are the two ends with their redexes, unless the verdict says all there is to say of them.
        let mut ends = [0, 1].map(|side| self.end(side, top(padded(inside(frames[side])), (room / 5).max(1)), state));
        let term_rows =
            if self.ends_agree() { 0 } else { ends.iter().map(MarkedTerm::height).max().unwrap_or(0).min(room / 4) };
        let listed = self.sides.iter().map(|side| side.redexes.items.len()).max().unwrap_or(0).min((room / 5).max(1));
        let foot = if term_rows + listed > 0 { 1 + term_rows + listed } else { 0 };
        self.timeline.fit(room.saturating_sub(foot));
        let rows = self.timeline.rows.len().max(1).min(room.saturating_sub(foot));
        self.columns = frames.map(|frame| top(frame, rows + foot + 2));
        for (index, (frame, end)) in self.columns.into_iter().zip(&mut ends).enumerate() {
            let steps = counted(self.history(index, state)[self.sides[index].end].depth, "step");
            let lower =
                below(canvas.frame(frame, format!("{}, {steps}", self.sides[index].title), index == self.active), rows);
            let (side, pointing) = (&mut self.sides[index], self.picking && index == self.active);
            let title = if side.redexes.usable() == 0 {
                normal_form()
            } else {
                Rich::dim(format!(
                    "its end, with {} redex{}",
                    side.redexes.count_text(),
                    if side.redexes.usable() == 1 { "" } else { "es" }
                ))
            };
            let rest = canvas.line(row(lower, 0), rich![Rich::dim("─ "), title, " "]);
            canvas.line(rest, Rich::dim("─".repeat(rest.width.into())));
            end.draw(canvas, padded(top(below(lower, 1), term_rows)));
            draw_rows(
                &mut side.redexes,
                canvas,
                below(lower, 1 + term_rows),
                pointing,
                side.own.as_ref().unwrap_or(history),
                state,
            );
        }
        self.draw_timeline(canvas, self.columns.map(|frame| top(inside(frame), rows)), state);
        if let (place, count @ 2..) = self.timeline.place() {
            canvas.caption(split_bottom(self.columns[0], 1).1, Rich::dim(format!("difference {place} of {count}")));
        }
        let mut footer = below(area, 2 + usize::from(self.columns[0].height));
        if joined {
            brace(canvas, row(footer, 0), ["╰", "┬", "╯"], "diff.plus");
            footer = below(footer, 1);
        }
        for (text, rows) in outcome.into_iter().zip(lines) {
            match rows {
                1 => canvas.centred(row(footer, 0), text),
                _ => _ = canvas.paragraph(padded(top(footer, rows)), &text, Wrap::Prose),
            }
            footer = below(footer, rows);
        }
    }
}
