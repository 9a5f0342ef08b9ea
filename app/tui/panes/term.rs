//! The Term pane: the term with the selected redex marked in place, and a preview of its result.

use std::collections::BTreeSet;

use ratatui::layout::{Position, Rect};

use super::redex_list::RedexList;
use super::redexes::letter_scope;
use super::summands::redexes_for;
use crate::calculus::places::Binding;
use crate::calculus::{Redex, Rule};
use crate::explore::difference::difference;
use crate::syntax::layout::Wrap;
use crate::syntax::rich::counted;
use crate::syntax::{Alphabet, Printer, Rich, rich};
use crate::tui::commands::Command;
use crate::tui::state::{State, TOO_LARGE, warning};
use crate::tui::widgets::canvas::{Canvas, after, below, cells, narrowed, row, split_bottom, top};
use crate::tui::widgets::cursor::{Searched, in_unicode};
use crate::tui::widgets::marked_term::MarkedTerm;

struct Content {
    key: (Rect, Option<u32>, Alphabet),
    term: MarkedTerm,
    preview: Option<Result<MarkedTerm, Rich>>,
}

#[derive(Default)]
pub struct TermPane {
    pub cursor: u32,
    /// The place of a sum, and which of its summands are marked.
    marks: (u32, BTreeSet<u32>),
    content: Option<Content>,
}

impl TermPane {
    pub fn forget(&mut self) {
        self.content = None;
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
        let inside = Some(self.cursor + 1).filter(|_| path.subterm.size() > 1);
        let target = match command {
            Command::Up => sibling(-1).or(parent.map(|parent| parent.at)),
            Command::Down => following.or(inside),
            Command::Left => parent.map(|parent| parent.at),
            Command::Right => inside,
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
        let (extent, bindings) = redex.map(|redex| (redex.extent(node), redex.bindings(node))).unwrap_or_default();
        let marked: Vec<u32> = (0..)
            .zip(term.at(self.marks.0).places(self.marks.0))
            .filter(|(i, _)| self.marks.1.contains(i))
            .map(|(_, p)| p.0)
            .collect();
        // A β-redex keeps its function folded; other rules show the parts that their schema names.
        let inner = match redex {
            Some(Redex { rule: Rule::B1 | Rule::B2, at, .. }) => vec![at + 1],
            Some(redex) => redex.parts_in_view(node),
            None => Vec::new(),
        };
        let near_redex = pointed.is_none() || term.size() as usize <= cells(area) / 4;
        let places: Vec<u32> =
            pointed.into_iter().chain(extent.iter().copied().chain(inner).filter(|_| near_redex)).collect();
        let mut shown =
            MarkedTerm::new(state.printer(cells(area) / 2), term, &places, area.width, state.settings.alphabet());
        let whole = extent.first().zip(extent.last()).filter(|_| redex.is_some_and(|redex| redex.is_contiguous()));
        let span =
            whole.and_then(|(&first, &last)| Some(shown.printed.range(first)?.start..shown.printed.range(last)?.end));
        shown.signs.extend(span.map(|span| (span, '‾', "ui.text.inactive")));
        for &at in &extent {
            shown.printed.mark(at, "lca.redex");
            shown.signs.extend(shown.printed.range(at).map(|range| (range, '‾', "ui.text.inactive")));
        }
        for binding in bindings {
            let (letter, range) = match binding {
                Binding::Term(letter, at) => (letter, shown.printed.range(at)),
                Binding::Scalar(letter, at) => (letter, shown.printed.scalar_range(at)),
            };
            let Some((range, scope)) = range.zip(letter_scope(letter)) else { continue };
            shown.printed.rich.mark(range.clone(), scope);
            shown.signs.push((range, letter, scope));
        }
        marked.into_iter().for_each(|at| shown.sign(at, '━', "lca.changed"));
        pointed.into_iter().for_each(|at| shown.printed.mark(at, "lca.cursor"));
        shown
    }

    fn preview(list: &RedexList, area: Rect, state: &State) -> Option<Result<MarkedTerm, Rich>> {
        let redex = list.selected()?;
        let Ok(result) = redex.apply(&list.term, list.system, state.settings.config.max_size) else {
            return Some(Err(warning(TOO_LARGE)));
        };
        let mut changed = redex
            .results(&list.term, &result, list.system)
            .unwrap_or_else(|| difference(&list.term, &result)[1].clone());
        changed.sort_unstable();
        let mut shown =
            MarkedTerm::new(state.printer(cells(area) / 2), &result, &changed, area.width, state.settings.alphabet());
        changed.into_iter().for_each(|at| shown.printed.mark(at, "lca.result"));
        Some(Ok(shown))
    }

    /// `pointed` is the place of this pane's cursor, or of the selection in the derivation.
    pub fn draw(
        &mut self,
        canvas: &mut Canvas<'_>,
        area: Rect,
        focused: bool,
        pointed: Option<u32>,
        list: &RedexList,
        state: &State,
    ) {
        let inside = narrowed(canvas.frame(area, "Term", focused), 1);
        if list.term.size() > 200 {
            canvas.caption(split_bottom(area, 1).1, Rich::dim(counted(list.term.size() as usize, "node")));
        }
        let (text, key) = (after(inside, 3), (inside, pointed, state.settings.alphabet()));
        let half = top(text, usize::from(text.height).div_ceil(2));
        let mut content = self.content.take().filter(|content| content.key == key).unwrap_or_else(|| {
            let preview = TermPane::preview(list, half, state);
            Content {
                key,
                term: self.current(list, pointed, if preview.is_some() { half } else { text }, state),
                preview,
            }
        });
        let wanted = content.preview.as_ref().map_or(0, |preview| preview.as_ref().map_or(2, MarkedTerm::height));
        let reserved = wanted
            .min(usize::from(text.height).saturating_sub(content.term.height()).max(usize::from(text.height) * 2 / 5));
        let used = content.term.draw(canvas, split_bottom(text, reserved).0);
        if let Some(preview) = &mut content.preview {
            canvas.line(row(inside, used), Rich::scoped(if key.2 == Alphabet::Ascii { "→" } else { " →" }, "label"));
            match preview {
                Ok(shown) => shown.draw(canvas, below(text, used)),
                Err(reason) => canvas.paragraph(below(text, used), reason, Wrap::Prose),
            };
        }
        self.content = Some(content);
    }
}
