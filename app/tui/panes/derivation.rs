//! The Derivation pane: the current term's derivation as an outline. Only rows in sight are typed.

use foldhash::HashMap;
use ratatui::layout::{Position, Rect};

use super::redex_list::RedexList;
use crate::calculus::Term;
use crate::calculus::derivation::TypingRule;
use crate::calculus::typing::Failure;
use crate::explain;
use crate::export::proof_tree::{context_line, typing_text};
use crate::syntax::layout::Wrap;
use crate::syntax::{Rich, rich};
use crate::tui::commands::Command;
use crate::tui::state::State;
use crate::tui::widgets::canvas::{Canvas, after, narrowed, padded, row, split_bottom};
use crate::tui::widgets::cursor::{Cursor, Searched};

/// A term of up to this many nodes starts open, but for its definitions.
const SMALL: u32 = 150;

struct Row {
    at: u32,
    term: Term,
    depth: usize,
    open: bool,
}

#[derive(Default)]
pub struct DerivationPane {
    rows: Vec<Row>,
    cursor: Cursor,
    /// What the user has opened or folded.
    chosen: HashMap<u32, bool>,
    failure: Option<Failure>,
    /// The selected redex's place and its row.
    redex: Option<(u32, usize)>,
    /// The rule, the subject and the rest of each row printed, by place and width.
    texts: HashMap<(u32, u16, bool), [Rich; 3]>,
}

impl DerivationPane {
    pub fn place(&self) -> Option<u32> {
        self.rows.get(self.cursor.selected).map(|row| row.at)
    }

    /// The row of a place, or of the folded node that hides it.
    fn row_of(&self, at: u32) -> usize {
        self.rows.partition_point(|row| row.at <= at).saturating_sub(1)
    }

    pub fn rebuild(&mut self, list: &RedexList, state: &State) {
        if !list.system.calculus.is_typed() {
            return;
        }
        if self.rows.is_empty() && list.ty.is_none() {
            self.failure = state.history().typer.borrow_mut().type_of(&list.term).err();
        }
        let (selected, target) = (self.place(), list.shown().map(|redex| redex.at));
        let wanted: Vec<u32> = target.into_iter().chain(self.failure.as_ref().map(|failure| failure.at + 1)).collect();
        let printer = state.printer(0);
        self.rows.clear();
        let mut pending: Vec<(u32, &Term, usize)> = vec![(0, &list.term, 0)];
        while let Some((at, term, depth)) = pending.pop() {
            let leads_on = wanted.iter().any(|&place| place > at && place - at < term.size());
            let small = || at == 0 || (list.term.size() <= SMALL && !printer.folds(term));
            let open = term.size() > 1 && self.chosen.get(&at).copied().unwrap_or_else(|| leads_on || small());
            self.rows.push(Row { at, term: term.clone(), depth, open });
            let start = pending.len();
            pending.extend(term.places(at).take_while(|_| open).map(|(at, child)| (at, child, depth + 1)));
            pending[start..].reverse();
        }
        let moved = target != self.redex.map(|(at, _)| at) || selected.is_none();
        self.redex = target.map(|at| (at, self.row_of(at)));
        let failed = self.failure.as_ref().map(|failure| failure.at).filter(|_| selected.is_none());
        self.cursor.selected = self.row_of(failed.or(target.filter(|_| moved)).or(selected).unwrap_or(0));
    }

    pub fn command(&mut self, command: Command, list: &RedexList, state: &State) -> bool {
        let Some(&Row { at, ref term, depth, open }) = self.rows.get(self.cursor.selected) else { return false };
        match command {
            Command::Left | Command::Accept if open => _ = self.chosen.insert(at, false),
            Command::Right | Command::Accept if !open => _ = self.chosen.insert(at, term.size() > 1),
            Command::Right => return self.cursor.travel(Command::Down, self.rows.len()),
            Command::Left => {
                self.cursor.selected =
                    self.rows[..self.cursor.selected].iter().rposition(|row| row.depth < depth).unwrap_or(0);
                return true;
            }
            _ => return self.cursor.travel(command, self.rows.len()),
        }
        self.rebuild(list, state);
        true
    }

    pub fn click(&mut self, position: Position) -> bool {
        self.cursor.click(position, self.rows.len()) == Some(true)
    }

    fn texts(whole: &Term, row: &Row, width: u16, state: &State) -> [Rich; 3] {
        // A subterm that needs no outer binder spares the way down from the root.
        let (term, at) = if row.term.is_self_contained() { (&row.term, 0) } else { (whole, row.at) };
        let (node, typing) = (term.at(at), state.history().typer.borrow_mut().type_at(term, at));
        let mut printer = state.printer(width.into()).judging(&state.exploration().scope.context).under(term, at);
        let failed = typing.as_ref().is_err_and(|failure| failure.at == 0);
        let rule = Rich::scoped(TypingRule::of(node).id(), if failed { "error" } else { "label" }).padded(3);
        let floor = node
            .as_scaled()
            .map(|(alpha, _)| Rich::dim(format!("  {}", explain::weight(alpha, state.workspace.system().rules))))
            .unwrap_or_default();
        [
            rich![rule, Rich::dim(" ⊢ ")],
            printer.term(node),
            rich![Rich::dim(" : "), typing_text(&mut printer, &typing), floor],
        ]
    }

    pub fn find(&mut self, needle: &str, list: &RedexList, state: &State) -> Searched {
        let rows = &self.rows;
        self.cursor.find(needle, rows.len(), |index| {
            Rich::join(DerivationPane::texts(&list.term, &rows[index], 200, state), "").text
        })
    }

    pub fn tip(&self, term: &Term, state: &State) -> Option<Rich> {
        Some(state.explainer().rule_instance(term, self.place()?, &mut state.history().typer.borrow_mut()))
    }

    pub fn draw(&mut self, canvas: &mut Canvas<'_>, area: Rect, focused: bool, list: &RedexList, state: &State) {
        let inside = canvas.frame(area, "Derivation", focused);
        if !list.system.calculus.is_typed() {
            canvas.paragraph(
                padded(inside),
                &Rich::dim(explain::untyped_calculus(list.system.calculus) + "."),
                Wrap::Prose,
            );
            return;
        }
        canvas.caption(
            split_bottom(area, 1).1,
            context_line(&state.exploration().scope.context, &mut state.printer(30), 12),
        );
        let failure = self
            .failure
            .as_ref()
            .map(|failure| rich![Rich::scoped("✗ ", "error"), state.explainer().failure(&list.term, failure), "."]);
        let failure = failure.unwrap_or_default();
        let rows = canvas.height(&failure, padded(inside).width, Wrap::Prose).min(usize::from(inside.height) / 2);
        let (inside, footer) = split_bottom(inside, rows);
        canvas.paragraph(padded(footer), &failure, Wrap::Prose);
        let window = self.cursor.window(inside, 1, self.rows.len());
        // Deep rows are indented relative to the shallowest one in sight.
        let depths = || self.rows[window.clone()].iter().map(|row| row.depth);
        let most = usize::from(inside.width) / 3;
        let shift = if depths().max().unwrap_or(0) * 2 > most { depths().min().unwrap_or(0) } else { 0 };
        let step = if (depths().max().unwrap_or(0) - shift) * 2 > most { 1 } else { 2 };
        for (line, index) in window.clone().enumerate() {
            let (node, area) = (&self.rows[index], narrowed(row(inside, line), 1));
            let texts = self.texts.entry((node.at, inside.width, state.fold));
            let [rule, subject, rest] =
                texts.or_insert_with(|| DerivationPane::texts(&list.term, node, inside.width, state));
            canvas.line(
                area,
                Rich::scoped(if self.redex.is_some_and(|(_, row)| row == index) { "●" } else { " " }, "lca.meta.u"),
            );
            let sign = if node.term.size() == 1 {
                "  "
            } else if node.open {
                "▾ "
            } else {
                "▸ "
            };
            let head = rich![Rich::dim(sign), rule.clone()];
            let selected = focused && index == self.cursor.selected;
            let area = canvas.line(
                after(area, 1 + ((node.depth - shift) * step).min(most)),
                if selected { head.over("lca.cursor") } else { head },
            );
            canvas.judgement(area, subject, rest);
            canvas.select(row(inside, line), selected);
        }
    }
}
