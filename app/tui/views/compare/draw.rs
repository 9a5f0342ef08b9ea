//! Draws a comparison as a diamond: the fork above, a side in each column, and the meeting below.

use ratatui::layout::{Constraint, Layout, Rect};

use super::{Compare, Side};
use crate::calculus::typing::Change;
use crate::explain::change_symbol;
use crate::explain::findings;
use crate::explore::join::Verdict;
use crate::explore::{History, PointId};
use crate::syntax::layout::Wrap;
use crate::syntax::rich::counted;
use crate::syntax::{Rich, rich};
use crate::tui::panes::redexes::draw_rows;
use crate::tui::state::State;
use crate::tui::widgets::canvas::{Canvas, after, below, padded, row, split_bottom, top};

fn type_text(history: &History, id: PointId, width: usize, state: &State) -> Rich {
    match (&history[id].ty, history[id].change) {
        (Some(ty), Change::Same | Change::Regained) => rich![Rich::dim(" : "), state.printer(width).ty(ty)],
        (Some(ty), change) => rich![Rich::dim(" : "), state.printer(width).ty(ty), " ", change_symbol(change)],
        (None, Change::Lost) => Rich::scoped(" ✗ type lost", "error"),
        (None, _) => Rich::default(),
    }
}

/// The line that leads from the middle to both columns, or from both back to the middle.
fn brace(canvas: &mut Canvas<'_>, area: Rect, [left, middle, right]: [&str; 3], scope: &'static str) {
    let arm = "─".repeat(usize::from(area.width / 4).saturating_sub(1));
    canvas.centred(area, Rich::scoped(format!("{left}{arm}{middle}{arm}{right}"), scope));
}

fn draw_steps(side: &mut Side, fork: PointId, canvas: &mut Canvas<'_>, mut area: Rect, state: &State) {
    let (history, last) =
        side.onward.as_ref().map_or((side.history(state), side.end), |(history, meet)| (history, *meet));
    // In another calculus the first term may already look different.
    let mut points = history.path(last).split_off(history[fork].depth + usize::from(side.own.is_none()));
    if side.end == fork && side.own.is_none() {
        points.insert(0, fork);
    }
    let (rows, width) = (usize::from(area.height), usize::from(area.width));
    let end = points.iter().position(|&id| id == side.end).unwrap_or(0);
    let each = (rows / points.len().max(1)).clamp(1, 4);
    let for_end = rows.saturating_sub((points.len() - 1) * each).max(rows / 3).max(1);
    let fitting = 1 + rows.saturating_sub(for_end) / each;
    let anchored = (end + 1 + (points.len() - 1 - end).min(fitting / 2)).saturating_sub(fitting);
    let first = anchored.saturating_add_signed(side.scrolled).min(points.len().saturating_sub(fitting));
    let digits = history[last].depth.to_string().len();
    for (index, &id) in points.iter().enumerate().skip(first).take(fitting) {
        let sign = match index.cmp(&end) {
            std::cmp::Ordering::Less => Rich::dim("○"),
            std::cmp::Ordering::Equal => Rich::scoped("●", "lca.key"),
            std::cmp::Ordering::Greater => Rich::scoped("+", "diff.plus"),
        };
        let rule = Rich::scoped(history[id].rule().filter(|_| id != fork).map_or("  ", |rule| rule.id()), "label");
        let head =
            canvas.line(row(area, 0), rich![sign, Rich::dim(format!(" {:>digits$} ", history[id].depth)), rule, " "]);
        let text = after(top(area, if index == end { for_end } else { each }), usize::from(head.x - area.x));
        let term = if index == end {
            let mut printed = state
                .printer(width * for_end)
                .revealing(&side.redexes.term, &side.different[..side.different.len().min(12)]);
            side.different.iter().for_each(|&at| printed.mark(at, "lca.changed"));
            printed.rich
        } else {
            term_text(history, id, width * each, state)
        };
        area = below(area, canvas.judgement(text, &term, &type_text(history, id, width, state)));
    }
    side.scrolled = first as isize - anchored as isize;
}

impl Compare {
    fn outcome(&self, state: &State) -> Vec<Rich> {
        match &self.join {
            Some(join) => findings::verdict(join, state.explainer()),
            None if !self.across_calculi() => vec![Rich::dim("searching…")],
            None if self.sides[0].redexes.term == self.sides[1].redexes.term => {
                vec!["The two ends are the same term.".into()]
            }
            None if self.sides.iter().all(|side| side.redexes.usable() == 0) => {
                vec!["The two calculi give different normal forms.".into()]
            }
            None => vec!["The two ends differ.".into()],
        }
    }

    pub fn draw_diamond(&mut self, canvas: &mut Canvas<'_>, area: Rect, state: &State) {
        let (history, width) = (state.history(), usize::from(area.width));
        let fork = rich![
            Rich::dim(format!("step {}  ", history[self.fork].depth)),
            term_text(history, self.fork, width, state)
        ];
        canvas.centred(padded(row(area, 0)), rich![fork, type_text(history, self.fork, width / 2, state)]);
        brace(canvas, row(area, 1), ["╭", "┴", "╮"], "ui.text.inactive");
        let outcome = self.outcome(state);
        let joined = matches!(self.join.as_ref().map(|join| &join.verdict), Some(Verdict::Joined { .. }));
        let lines: Vec<usize> =
            outcome.iter().map(|text| canvas.height(text, padded(area).width, Wrap::Prose).min(2)).collect();
        let (middle, mut footer) = split_bottom(below(area, 2), lines.iter().sum::<usize>() + usize::from(joined));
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
        self.columns = Layout::horizontal([Constraint::Fill(1); 2]).areas(middle);
        let listed = self
            .sides
            .iter()
            .map(|side| side.redexes.items.len())
            .max()
            .unwrap_or(0)
            .clamp(1, (usize::from(middle.height) / 5).max(1));
        for (index, (side, column)) in self.sides.iter_mut().zip(self.columns).enumerate() {
            let steps = counted(side.history(state)[side.end].depth - side.history(state)[self.fork].depth, "step");
            let inside = canvas.frame(column, format!("{}, {steps}", side.title), index == self.active);
            let (path, list) = split_bottom(inside, listed + 1);
            draw_steps(side, self.fork, canvas, padded(path), state);
            let title = format!("─ redexes {} ", side.redexes.count_text());
            canvas.line(
                row(list, 0),
                Rich::dim(title.clone() + &"─".repeat(usize::from(list.width).saturating_sub(title.chars().count()))),
            );
            draw_rows(&mut side.redexes, canvas, below(list, 1), index == self.active, history, state);
        }
    }
}

fn term_text(history: &History, id: PointId, width: usize, state: &State) -> Rich {
    state.printer(width).term(&history.term(id))
}
