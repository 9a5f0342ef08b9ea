//! The Term pane: the term with the selected redex marked in place, and a preview of its result.

use std::collections::BTreeSet;

use ratatui::layout::{Position, Rect};

use super::redex_list::RedexList;
use super::redexes::{letter_scope, schema};
use super::summands::redexes_for;
use crate::calculus::{Redex, Term};
use crate::explain::values::numeral_name;
use crate::explore::difference::difference;
use crate::syntax::rich::counted;
use crate::syntax::{Alphabet, Printer, Rich, rich};
use crate::tui::commands::Command;
use crate::tui::state::{State, too_large, warning};
use crate::tui::widgets::canvas::{Canvas, after, below, cells, inside, narrowed, padded, row, split_bottom, top};
use crate::tui::widgets::cursor::{Searched, in_unicode};
use crate::tui::widgets::marked_term::MarkedTerm;
use crate::tui::widgets::weights::table;

/// A combination of more terms is tabled only on request.
const TABLED: usize = 64;

struct Content {
    key: (u16, u16, Option<u32>, Alphabet),
    term: MarkedTerm,
    /// The result of the selected redex, under the rule's schema.
    preview: Option<MarkedTerm>,
    /// What the term stands for, or why there is no preview.
    remarks: Vec<Rich>,
}

impl Content {
    fn height(&self) -> usize {
        self.term.height() + self.preview.as_ref().map_or(0, |preview| 1 + preview.height()) + self.remarks.len()
    }
}

/// Underlines a redex, whose node is given. `with_parts` puts the letters of its schema under their parts.
pub fn mark_redex(shown: &mut MarkedTerm, redex: &Redex, node: &Term, with_parts: bool) {
    let extent: Vec<u32> = redex.extent(node);
    let whole = extent.first().zip(extent.last()).filter(|_| redex.is_contiguous());
    let span =
        whole.and_then(|(&first, &last)| Some(shown.printed.range(first)?.start..shown.printed.range(last)?.end));
    shown.signs.extend(span.map(|span| (span, '‾', "ui.text.inactive")));
    extent.into_iter().for_each(|at| shown.underscore(at));
    for (letter, range) in if with_parts { shown.printed.letters(redex, node) } else { Vec::new() } {
        let Some(scope) = letter_scope(letter) else { continue };
        shown.printed.rich.mark(range.clone(), scope);
        shown.signs.push((range, letter, scope));
    }
}

#[derive(Default)]
pub struct TermPane {
    pub cursor: u32,
    /// The place of a sum, and which of its summands are marked.
    marks: (u32, BTreeSet<u32>),
    content: Option<Content>,
    /// The rows needed at a width.
    need: Option<(u16, Option<u32>, usize)>,
}

impl TermPane {
    pub fn forget(&mut self) {
        (self.content, self.need) = (None, None);
    }

    /// Puts the cursor on the selected redex, or on the first summand that it is about.
    pub fn enter(&mut self, list: &RedexList) {
        let Some(redex) = list.shown().filter(|_| self.marks.1.is_empty()) else { return };
        let sum = redex.rule.split_child().and_then(|child| list.term.at(redex.at).places(redex.at).nth(child));
        self.cursor = sum.map_or(redex.at + u32::from(list.term.at(redex.at).is_sum()), |(at, _)| at + 1);
    }

    /// Returns whether there were any.
    pub fn clear_marks(&mut self, list: &mut RedexList) -> bool {
        let had = !std::mem::take(&mut self.marks.1).is_empty();
        if had {
            list.set_own(Vec::new(), false);
        }
        had
    }

    pub fn command(&mut self, command: Command, list: &mut RedexList, state: &mut State) -> bool {
        let term = list.term.clone();
        let path = term.locate(self.cursor);
        let parent = path.ancestors.last();
        let sibling = |by: isize| {
            let parent = parent?;
            let index = parent.index.saturating_add_signed(by).min(parent.term.children().len() - 1);
            parent.term.places(parent.at).nth(index).map(|(at, _)| at).filter(|&at| at != self.cursor)
        };
        let following = Some(self.cursor + path.subterm.size()).filter(|&at| at < term.size());
        let first_child = Some(self.cursor + 1).filter(|_| path.subterm.size() > 1);
        let target = match command {
            Command::Up => sibling(-1).or(parent.map(|parent| parent.at)),
            Command::Down => following.or(first_child),
            Command::Left => parent.map(|parent| parent.at),
            Command::Right => first_child,
            Command::PageUp => {
                sibling(-50).or(path.ancestors.iter().rev().take(50).next_back().map(|ancestor| ancestor.at))
            }
            Command::PageDown => sibling(50).or(Some((self.cursor + 100).min(term.size() - 1))),
            Command::First => sibling(isize::MIN).or(Some(0)),
            Command::Last => sibling(isize::MAX).or(Some(term.size() - 1)),
            Command::MarkSummand => {
                self.mark(list, state);
                return true;
            }
            _ => return false,
        };
        self.cursor = target.unwrap_or(self.cursor);
        list.select_at(self.cursor);
        true
    }

    fn mark(&mut self, list: &mut RedexList, state: &mut State) {
        let path = list.term.locate(self.cursor);
        let Some(sum) = path.ancestors.iter().rfind(|ancestor| ancestor.term.is_sum()) else {
            return state.say(rich!["Only a summand can be marked; ", state.key(Command::Right), " moves into a sum."]);
        };
        if self.marks.0 != sum.at {
            self.marks = (sum.at, BTreeSet::new());
        }
        if !self.marks.1.remove(&(sum.index as u32)) {
            self.marks.1.insert(sum.index as u32);
        }
        let own = if self.marks.1.is_empty() {
            Vec::new()
        } else {
            redexes_for(&list.term, sum.at, &self.marks.1, list.system)
        };
        list.set_own(own, !self.marks.1.is_empty());
    }

    pub fn tip(&self, list: &RedexList, state: &State) -> Rich {
        let marked = format!("{} marked. ", counted(self.marks.1.len(), "summand"));
        match list.selected().filter(|_| list.own > 0) {
            _ if self.marks.1.is_empty() => {
                rich!["Move to a summand, and ", state.key(Command::MarkSummand), " marks it for your own split."]
            }
            Some(redex) => rich![
                marked,
                state.key(Command::Accept),
                format!(" takes {}; ", redex.rule.id()),
                state.key(Command::Cancel),
                " clears the marks."
            ],
            None => rich![marked, "No rule takes exactly these; ", state.key(Command::Cancel), " clears the marks."],
        }
    }

    /// Says whether the click was on the cursor.
    pub fn click(&mut self, position: Position, list: &mut RedexList) -> bool {
        let Some(at) = self.content.as_ref().and_then(|content| content.term.place_at(position)) else { return false };
        list.select_at(at);
        std::mem::replace(&mut self.cursor, at) == at
    }

    /// Searches the whole term, elided parts too.
    pub fn find(&mut self, needle: &str, list: &mut RedexList, state: &State) -> Searched {
        let printed =
            Printer::folding(state.fold.then_some(&state.exploration().scope)).revealing(&list.term, &[self.cursor]);
        let (needle, from) = (in_unicode(needle), printed.range(self.cursor).map_or(0, |range| range.start));
        let offsets = || printed.rich.text.match_indices(&needle).map(|(offset, _)| offset);
        let later = offsets()
            .filter(|&offset| offset > from)
            .filter_map(|offset| printed.place_at(offset))
            .find(|&at| at != self.cursor);
        let Some(at) = later.or_else(|| printed.place_at(offsets().next()?)) else { return Searched::Nothing };
        self.cursor = at;
        list.select_at(at);
        Searched::Found
    }

    fn current(&self, list: &RedexList, pointed: Option<u32>, area: Rect, state: &State) -> MarkedTerm {
        let (term, redex) = (&list.term, list.shown());
        let node = term.at(redex.map_or(0, |redex| redex.at));
        let extent: Vec<u32> = redex.map(|redex| redex.extent(node)).unwrap_or_default();
        let marked: Vec<u32> = (0..)
            .zip(term.at(self.marks.0).places(self.marks.0))
            .filter(|(i, _)| self.marks.1.contains(i))
            .map(|(_, p)| p.0)
            .collect();
        // A β-redex keeps its function folded; other rules show the parts that their schema names.
        let inner = match redex {
            Some(redex) if redex.rule.substitutes() => vec![redex.at + 1],
            Some(redex) => redex.parts_in_view(node),
            None => Vec::new(),
        };
        let near_redex = pointed.is_none() || term.size() as usize <= cells(area) / 4;
        let places: Vec<u32> =
            pointed.into_iter().chain(extent.iter().copied().chain(inner).filter(|_| near_redex)).collect();
        let mut shown = MarkedTerm::new(term, &places, redex.is_some(), area, state);
        redex.into_iter().for_each(|redex| mark_redex(&mut shown, redex, node, true));
        marked.into_iter().for_each(|at| shown.sign(at, '━', "lca.key"));
        pointed.into_iter().for_each(|at| shown.printed.mark(at, "lca.cursor"));
        shown
    }

    fn remarks(list: &RedexList, width: u16, state: &State) -> Vec<Rich> {
        let combination = || state.combination(&list.term).filter(|found| found.terms.len() > 1);
        match numeral_name(&list.term) {
            Some(name) => vec![rich![Rich::dim("is "), name]],
            None if list.usable() > 0 || list.term.summands().len() > TABLED => Vec::new(),
            None => combination().map(|found| table(&found, &state.printer(0), width.into())).unwrap_or_default(),
        }
    }

    /// As much of the term and of its preview as fits in `area`.
    fn fill(&mut self, area: Rect, pointed: Option<u32>, list: &RedexList, state: &State) -> &mut Content {
        let (key, rows) = ((area.width, area.height, pointed, state.settings.alphabet()), usize::from(area.height));
        let content = self.content.take().filter(|content| content.key == key).unwrap_or_else(|| {
            let step = list
                .selected()
                .filter(|_| rows > 3)
                .map(|redex| (redex, redex.apply(&list.term, list.system, state.settings.config.max_size)));
            let Some((redex, Ok(result))) = step else {
                let remarks = match step {
                    Some((_, Err(stop))) => vec![warning(too_large(stop))],
                    _ => TermPane::remarks(list, area.width, state),
                };
                let term = self.current(list, pointed, split_bottom(area, remarks.len().min(rows * 2 / 3)).0, state);
                return Content { key, term, preview: None, remarks };
            };
            let mut changed = redex
                .results(&list.term, &result, list.system)
                .unwrap_or_else(|| difference(&list.term, &result)[1].clone());
            changed.sort_unstable();
            let preview = |rows: usize| MarkedTerm::new(&result, &changed, false, top(area, rows), state);
            // The preview takes its share first, then the term, and then the preview what is left.
            let share = (rows - 1) * 2 / 5;
            let mut after = preview(share);
            let term = self.current(list, pointed, top(area, rows - 1 - after.height().min(share)), state);
            if rows - 1 > term.height() + share && after.height() == share && result.size() as usize <= cells(area) {
                after = preview(rows - 1 - term.height());
            }
            changed.iter().for_each(|&at| after.printed.mark(at, "lca.result"));
            Content { key, term, preview: Some(after), remarks: Vec::new() }
        });
        self.content.insert(content)
    }

    pub fn text_area(inside: Rect) -> Rect {
        narrowed(after(inside, 3), 1)
    }

    /// The rows that it would fill of `inside`.
    pub fn need(&mut self, inside: Rect, pointed: Option<u32>, list: &RedexList, state: &State) -> usize {
        match self.need {
            _ if list.term.size() as usize > 2 * cells(inside) => inside.height.into(),
            Some((width, old, rows)) if (width, old) == (inside.width, pointed) => rows,
            _ => {
                let rows = self.fill(TermPane::text_area(inside), pointed, list, state).height();
                self.need.insert((inside.width, pointed, rows)).2
            }
        }
    }

    /// `pointed` is the place of this pane's cursor, or of the selection in the derivation.
    pub fn draw(
        &mut self,
        canvas: &mut Canvas<'_>,
        frame: Rect,
        pointed: Option<u32>,
        list: &RedexList,
        state: &State,
    ) {
        let size = Some(list.term.size()).filter(|&size| size > 200).map(|size| counted(size as usize, "node"));
        canvas.title(row(frame, 0), "Term", Rich::dim(size.unwrap_or_default()));
        let (inside, text) = (inside(frame), TermPane::text_area(inside(frame)));
        let rows = usize::from(text.height);
        // What was laid out to learn the need will do, if that need was met.
        let whole =
            self.content.as_ref().filter(|old| old.key.1 > text.height && old.height() <= rows).map(|old| old.key.1);
        let content = self.fill(Rect { height: whole.unwrap_or(text.height), ..text }, pointed, list, state);
        let wanted = content.height() - content.term.height();
        let used = content
            .term
            .draw(canvas, split_bottom(text, wanted.min(rows.saturating_sub(content.term.height()).max(rows / 2))).0);
        if let (Some(preview), Some(redex)) = (&mut content.preview, list.selected()) {
            let rule = rich![Rich::dim("── "), Rich::scoped(redex.rule.id(), "label"), "  ", schema(redex.rule), " "];
            let rest = canvas.line(padded(row(inside, used)), rule);
            canvas.line(rest, Rich::scoped("─".repeat(rest.width.into()), "ui.window"));
            let arrow = if state.settings.alphabet() == Alphabet::Ascii { "→" } else { " →" };
            canvas.line(row(inside, used + 1), Rich::scoped(arrow, "label"));
            preview.draw(canvas, below(text, used + 1));
        }
        let room = rows.saturating_sub(used);
        let gap = usize::from(content.remarks.len() > 1 && room > content.remarks.len());
        for (line, remark) in content.remarks.iter().enumerate().take(room) {
            let cut = line + 1 == room && room < content.remarks.len();
            let more = || rich![Rich::dim("… "), state.key(Command::Weights), Rich::dim(" shows the whole table")];
            canvas.line(row(text, used + gap + line), if cut { more() } else { remark.clone() });
        }
    }
}
