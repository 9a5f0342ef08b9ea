//! Draws a comparison as a diamond: the fork above, a side in each column, and the meeting below.

use ratatui::layout::{Constraint, Layout, Rect};

use super::Compare;
use super::timeline::Row;
use crate::explain::step::Step;
use crate::explain::{change_symbol, findings};
use crate::explore::{History, PointId};
use crate::search::join::Verdict;
use crate::syntax::layout::Wrap;
use crate::syntax::rich::{counted, grouped};
use crate::syntax::{Rich, Tone, rich};
use crate::tui::panes::paths::{rule_id, type_change};
use crate::tui::panes::redexes::{draw_rows, normal_form};
use crate::tui::state::State;
use crate::tui::widgets::canvas::{Canvas, after, below, inside, narrowed, padded, row, split_bottom, top};
use crate::tui::widgets::marked_term::MarkedTerm;

/// A column under this width may give a step two lines, as its first few steps decide.
const NARROW: u16 = 56;
const SAMPLED: usize = 6;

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
    fn outcome(&self, width: usize, state: &State) -> Vec<Rich> {
        let taken: [usize; 2] = [0, 1].map(|side| self.history(side, state)[self.sides[side].end].depth);
        match &self.join {
            Some(join) => {
                let mut lines = findings::verdict(join, taken, state.explainer());
                // The counts after the term must fit in the verdict's two lines too.
                if let (Verdict::Joined { meet, .. }, Some(line)) = (&join.verdict, lines.first_mut())
                    && line.width() > width * 3 / 2
                    && let Some((range, _)) = line.spans.iter().find(|span| span.1 == Tone::Term).cloned()
                {
                    *line = line.replaced(range, state.printer(0).fitting(width * 2 / 3).term(meet));
                }
                lines
            }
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

    /// Whether a column is too narrow to give its first steps whole on one line.
    fn wants_two_lines(&self, column: Rect, state: &State) -> bool {
        let cut = |side: usize| {
            self.timeline.path(side).iter().take(SAMPLED).any(|&id| {
                let (history, id) = (self.history(side, state), self.first_step(side, id, state));
                state.point_line(history, id, usize::from(column.width).saturating_sub(12)).text.contains('…')
            })
        };
        column.width < NARROW && (0..2).any(cut)
    }

    /// Draws the row of `id`, or its `second` line. Returns its texts, with the width that they were made for.
    fn draw_step(
        &self,
        canvas: &mut Canvas<'_>,
        area: Rect,
        (side, id): (usize, PointId),
        second: bool,
        state: &State,
    ) -> (u16, [Rich; 3]) {
        let (history, first) = (self.history(side, state), self.first_step(side, id, state));
        let (depth, end) = (history[id].depth, history[self.sides[side].end].depth);
        let sign = match depth.cmp(&end) {
            std::cmp::Ordering::Less => Rich::dim("○"),
            std::cmp::Ordering::Equal => Rich::scoped("●", "lca.key"),
            std::cmp::Ordering::Greater => Rich::scoped("+", "lca.key"),
        };
        let (digits, passed) = (history[self.last(side)].depth.to_string().len(), depth - history[first].depth);
        let changed = history.ancestry(id).take(passed + 1).find(|&id| history[id].change.alters_type());
        let ty = changed.map(|id| match area.width {
            // The step matters more than the type, which the line below gives when the step is selected.
            ..50 => change_symbol(history[id].change),
            width => type_change(history, id, usize::from(width) / 3, state),
        });
        let badges = Rich::join((passed > 0).then(|| Rich::dim(format!("+{passed}"))).into_iter().chain(ty), " ");
        let head = rich![
            sign,
            format!(" {:>digits$} ", history[first].depth),
            Rich::scoped(rule_id(history, first), "label"),
            " "
        ];
        let rest = if second {
            narrowed(area, badges.width() + usize::from(badges.width() > 0))
        } else {
            canvas.right(area, badges)
        };
        let width = after(rest, head.width()).width;
        let texts = self.timeline.texts.get(&(side, id, width)).cloned().unwrap_or_else(|| {
            let step = history[first].from.as_ref().filter(|_| self.timeline.tall);
            match step.and_then(|(parent, redex)| Some((history.cheap_term(*parent)?, redex))) {
                Some((term, redex)) => {
                    state.spelt_within(width.into(), |width| Step::new(&term, redex).lines(state.printer(width), width))
                }
                None => [Rich::default(), state.point_line(history, first, width.into()), Rich::default()],
            }
        });
        let [name, redex, result] = texts.clone();
        match second {
            true => canvas.line(area, rich![rich!["  ", name, " "].padded(head.width()), result]),
            false => canvas.line(rest, rich![head, redex]),
        };
        (width, texts)
    }

    fn draw_timeline(&mut self, canvas: &mut Canvas<'_>, columns: [Rect; 2], state: &State) {
        let (whole, mut texts) = (columns[0].union(columns[1]), foldhash::HashMap::default());
        for (line, index) in self.timeline.cursor.window(whole, 1, self.timeline.rows.len()).enumerate() {
            let (areas, selected) =
                (columns.map(|column| row(column, line)), !self.picking && index == self.timeline.cursor.selected);
            let mut own = areas[self.active];
            match self.timeline.rows[index].1 {
                shown @ (Row::Steps(points) | Row::Results(points)) => {
                    for (side, id) in (0..2).filter_map(|side| Some((side, points[side]?))) {
                        let (width, text) = self.draw_step(
                            canvas,
                            padded(areas[side]),
                            (side, id),
                            shown == Row::Results(points),
                            state,
                        );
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
                        let unit = if state.settings.config.skip.is_empty() { "step" } else { "row" };
                        format!("═ {} alike, to ", counted(alike, unit))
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
            let continued = matches!(self.timeline.rows[index].1, Row::Results(_));
            canvas.select(own, selected || (continued && !self.picking && index == self.timeline.cursor.selected + 1));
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
        let parting = if self.timeline.parts_at_once() { "they part at" } else { "both start from" };
        let label = Rich::dim(format!("{parting} step {}  ", grouped(history[self.fork].depth)));
        canvas.centred(
            padded(row(area, 0)),
            rich![term_after(label, history, self.fork, width.saturating_sub(ty.width()), state), ty],
        );
        brace(canvas, row(area, 1), ["╭", "┴", "╮"], "ui.text.inactive");
        let outcome = self.outcome(width, state);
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
        if std::mem::replace(&mut self.timeline.width, frames[0].width) != frames[0].width {
            self.timeline.fit(room, self.wants_two_lines(frames[0], state));
        }
        let most = (room / 5).max(room.saturating_sub(self.timeline.need(room) + 1 + term_rows)).max(1);
        let listed = self.sides.iter().map(|side| side.redexes.items.len()).max().unwrap_or(0).min(most);
        let foot = if term_rows + listed > 0 { 1 + term_rows + listed } else { 0 };
        self.timeline.fit(room.saturating_sub(foot), self.timeline.tall);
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
