//! The Derivation pane: the current term's derivation as an outline. Only rows in sight are typed.

use foldhash::HashMap;
use ratatui::layout::{Position, Rect};

use super::redex_list::RedexList;
use crate::calculus::Term;
use crate::calculus::derivation::TypingRule;
use crate::calculus::typing::Failure;
use crate::calculus::typing::outline::{Opening, Outline, Row};
use crate::explain;
use crate::export::proof_tree::{context_line, typing_text};
use crate::syntax::layout::Wrap;
use crate::syntax::{Rich, rich};
use crate::tui::commands::Command;
use crate::tui::state::State;
use crate::tui::widgets::canvas::{Canvas, after, below, inside, narrowed, padded, row, split_bottom, top};
use crate::tui::widgets::cursor::{Cursor, Searched};
use crate::tui::widgets::proof::way_down;

/// A term of up to this many nodes starts open, but for its definitions.
const SMALL: u32 = 150;

/// With fewer columns left for its subject, a judgement takes a further row.
const LEAST_SUBJECT: usize = 5;

#[derive(Default)]
pub struct DerivationPane {
    outline: Outline,
    cursor: Cursor,
    /// What the user has opened or folded.
    chosen: HashMap<u32, bool>,
    failure: Option<Failure>,
    /// The selected redex's place and its row.
    redex: Option<(u32, usize)>,
    /// The rule, the subject and the rest of each row printed, by place and width.
    texts: HashMap<(u32, u16), [Rich; 3]>,
    /// Where each row was last drawn.
    drawn: Vec<(Rect, usize)>,
}

impl DerivationPane {
    pub fn place(&self) -> Option<u32> {
        self.outline.rows().get(self.cursor.selected).map(|row| row.at)
    }

    /// Drops the printed texts, after their look has changed.
    pub fn forget(&mut self) {
        self.texts.clear();
    }

    pub fn rebuild(&mut self, list: &RedexList, state: &State) {
        if !list.system.calculus.is_typed() {
            return;
        }
        if self.outline.rows().is_empty() && list.ty.is_none() {
            self.failure = state.history().typer.borrow_mut().type_of(&list.term).err();
        }
        let (selected, target) = (self.place(), list.shown().map(|redex| redex.at));
        let wanted: Vec<u32> = target.into_iter().chain(self.failure.as_ref().map(|failure| failure.at + 1)).collect();
        let printer = state.printer(0);
        let unfolded = |term: &Term| !printer.folds(term);
        let others: Option<&dyn Fn(&Term) -> bool> = if list.term.size() <= SMALL { Some(&unfolded) } else { None };
        self.outline.lay_out(&list.term, Opening { chosen: &self.chosen, wanted: &wanted, others });
        let moved = target != self.redex.map(|(at, _)| at) || selected.is_none();
        self.redex = target.map(|at| (at, self.outline.row_of(at)));
        let failed = self.failure.as_ref().map(|failure| failure.at).filter(|_| selected.is_none());
        self.cursor.selected = self.outline.row_of(failed.or(target.filter(|_| moved)).or(selected).unwrap_or(0));
    }

    pub fn command(&mut self, command: Command, list: &RedexList, state: &State) -> bool {
        let Some(&Row { at, ref term, open, conclusion, .. }) = self.outline.rows().get(self.cursor.selected) else {
            return false;
        };
        match command {
            Command::Left | Command::Accept if open => _ = self.chosen.insert(at, false),
            Command::Right | Command::Accept if !open => _ = self.chosen.insert(at, term.size() > 1),
            Command::Right => return self.cursor.travel(Command::Down, self.outline.rows().len()),
            Command::Left => {
                self.cursor.selected = conclusion.unwrap_or(0);
                return true;
            }
            _ => return self.cursor.travel(command, self.outline.rows().len()),
        }
        self.rebuild(list, state);
        true
    }

    pub fn click(&mut self, position: Position) -> bool {
        let hit = self.drawn.iter().find(|(area, index)| area.contains(position) && *index < self.outline.rows().len());
        hit.is_some_and(|&(_, index)| std::mem::replace(&mut self.cursor.selected, index) == index)
    }

    /// The rule, the subject and the type, of which only the subject gives way to the width.
    fn texts(list: &RedexList, row: &Row, width: u16, state: &State) -> [Rich; 3] {
        // A subterm that needs no outer binder spares the way down from the root.
        let (term, at) = if row.term.is_self_contained() { (&row.term, 0) } else { (&list.term, row.at) };
        // The history knows the type of the whole, which would take a walk over all of it.
        let known = list.ty.clone().filter(|_| row.at == 0);
        let (node, typing) =
            (&row.term, known.map_or_else(|| state.history().typer.borrow_mut().type_at(term, at), Ok));
        let mut printer =
            state.printer(width.into()).with_whole_types().judging(&state.exploration().scope.context).under(term, at);
        let failed = typing.as_ref().is_err_and(|failure| failure.at == 0);
        let rule = Rich::scoped(TypingRule::of(node).id(), if failed { "error" } else { "label" }).padded(3);
        let floor = node
            .as_scaled()
            .map(|(alpha, _)| {
                let value = state.exploration().scope.context.values.of(alpha).ok();
                rich!["  ", explain::weight(alpha, value.as_ref(), state.workspace.system().rules)]
                    .over("ui.text.inactive")
            })
            .unwrap_or_default();
        let (rule, rest) =
            (rich![rule, Rich::dim(" ⊢ ")], rich![Rich::dim(" : "), typing_text(&mut printer, &typing), floor]);
        let room = usize::from(width).saturating_sub(rule.width() + rest.width());
        [rule, printer.fitting(if room < LEAST_SUBJECT { usize::from(width) / 4 } else { room }).term(node), rest]
    }

    pub fn find(&mut self, needle: &str, list: &RedexList, state: &State) -> Searched {
        let rows = self.outline.rows();
        self.cursor.find(needle, rows.len(), |index| {
            Rich::join(DerivationPane::texts(list, &rows[index], 200, state), "").text
        })
    }

    pub fn tip(&self, term: &Term, state: &State) -> Option<Rich> {
        Some(state.explainer().rule_instance(term, self.place()?, &mut state.history().typer.borrow_mut()))
    }

    /// Why there is no derivation, or no whole one.
    fn remark(&self, list: &RedexList, state: &State) -> Rich {
        match &self.failure {
            _ if !list.system.calculus.is_typed() => Rich::dim(explain::untyped_calculus(list.system.calculus) + "."),
            Some(failure) => rich![Rich::scoped("✗ ", "error"), state.explainer().failure(&list.term, failure), "."],
            None => Rich::default(),
        }
    }

    pub fn need(&self, canvas: &mut Canvas<'_>, inside: Rect, list: &RedexList, state: &State) -> usize {
        self.outline.rows().len() + canvas.height(&self.remark(list, state), padded(inside).width, Wrap::Prose)
    }

    pub fn has_failure(&self) -> bool {
        self.failure.is_some()
    }

    /// The rows to draw: of those scrolled away, the root and the nearest on the way to the selection stay.
    fn in_sight(&mut self, area: Rect, way: &[usize]) -> Vec<usize> {
        let mut kept: usize = 0;
        loop {
            let window = self.cursor.window(below(area, kept), 1, self.outline.rows().len());
            let gone = &way[..way.partition_point(|&index| index < window.start)];
            if kept >= gone.len().min(usize::from(area.height) / 2) {
                let kept = kept.min(gone.len());
                return gone
                    .iter()
                    .take(kept.min(1))
                    .chain(&gone[gone.len() - kept.saturating_sub(1)..])
                    .copied()
                    .chain(window)
                    .collect();
            }
            kept += 1;
        }
    }

    pub fn draw(&mut self, canvas: &mut Canvas<'_>, frame: Rect, focused: bool, list: &RedexList, state: &State) {
        let (remark, inside) = (self.remark(list, state), inside(frame));
        let most = usize::from(inside.height);
        let rows = canvas
            .height(&remark, padded(inside).width, Wrap::Prose)
            .min(if focused && !self.outline.rows().is_empty() { most / 2 } else { most });
        let (inside, footer) =
            if self.outline.rows().is_empty() { (top(inside, 0), inside) } else { split_bottom(inside, rows) };
        canvas.paragraph(padded(footer), &remark, Wrap::Prose);
        let way = self.outline.way(self.cursor.selected);
        let shown = self.in_sight(inside, &way);
        let context = &state.exploration().scope.context;
        let caption = match way.iter().all(|index| shown.contains(index)) || inside.is_empty() {
            _ if self.outline.rows().is_empty() => Rich::default(),
            true => context_line(context, &mut state.printer(30), 12),
            false => way_down(
                way.len(),
                |step| TypingRule::of(&self.outline.rows()[way[step]].term).id(),
                usize::from(frame.width).saturating_sub(20),
            ),
        };
        canvas.title(row(frame, 0), "Derivation", caption);
        // Only the depths in sight are given an indent, so a deep row keeps its width.
        let mut depths: Vec<usize> = shown.iter().map(|&index| self.outline.rows()[index].depth).collect();
        depths.sort_unstable();
        depths.dedup();
        let (widest, step) =
            (usize::from(inside.width) / 4, if depths.len() * 8 > inside.width.into() { 1 } else { 2 });
        let mut lines: Vec<(usize, usize, [Rich; 3], usize)> = Vec::new();
        for index in shown {
            let node = &self.outline.rows()[index];
            let indent = 1 + (depths.partition_point(|&depth| depth < node.depth) * step).min(widest);
            let width = narrowed(inside, indent + 3).width;
            let texts = self
                .texts
                .entry((node.at, width))
                .or_insert_with(|| DerivationPane::texts(list, node, width, state))
                .clone();
            let [rule, subject, rest] = texts.each_ref().map(|text| canvas.width(text));
            let wrapped = rule + subject.min(LEAST_SUBJECT) + rest > width.into();
            let height = 1 + if wrapped { canvas.height(&texts[2], width, Wrap::Prose) } else { 0 };
            lines.push((index, indent, texts, height));
        }
        // A type that takes further rows must not push the selection out.
        let selected = lines.iter().position(|line| line.0 == self.cursor.selected).unwrap_or(0);
        let fits =
            |first: &usize| lines[*first..=selected].iter().map(|line| line.3).sum::<usize>() <= inside.height.into();
        let (first, mut rest) = ((0..selected).find(fits).unwrap_or(selected), inside);
        self.drawn.clear();
        let gaps: Vec<usize> =
            lines.windows(2).filter(|pair| pair[1].0 > pair[0].0 + 1).map(|pair| pair[0].0).collect();
        for (index, indent, [rule, subject, ty], height) in lines.into_iter().skip(first) {
            let (node, area, selected) =
                (&self.outline.rows()[index], top(rest, height), focused && index == self.cursor.selected);
            canvas.line(
                area,
                Rich::scoped(if self.redex.is_some_and(|(_, row)| row == index) { "●" } else { " " }, "lca.key"),
            );
            let head = rich![
                Rich::dim(if node.term.size() == 1 {
                    "  "
                } else if gaps.contains(&index) {
                    "⋮ "
                } else if node.open {
                    "▾ "
                } else {
                    "▸ "
                }),
                rule
            ];
            let text = narrowed(after(area, indent), 1);
            let line = canvas.line(row(text, 0), if selected { head.over("lca.cursor") } else { head });
            if area.height > 1 {
                canvas.line(line, subject);
                canvas.paragraph(after(below(text, 1), 2), &ty, Wrap::Prose);
            } else {
                canvas.judgement(line, &subject, &ty);
            }
            canvas.select(area, selected);
            self.drawn.push((area, index));
            rest = below(rest, height);
        }
    }
}
