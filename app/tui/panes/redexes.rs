//! The Redex pane: each redex with its rule, its schema and its effect on the type.

use ratatui::layout::Rect;

use super::redex_list::RedexList;
use crate::calculus::Rule;
use crate::calculus::stuck::stuck_places;
use crate::calculus::typing::Change;
use crate::explain::{change_scope, change_symbol};
use crate::syntax::layout::Wrap;
use crate::syntax::{Rich, rich};
use crate::tui::state::State;
use crate::tui::widgets::canvas::{Canvas, after, below, narrowed, padded, row, top};
use crate::tui::widgets::cursor::pointer;

/// How many stuck applications are explained.
const EXPLAINED: usize = 3;

/// The scope of a letter of a schema, shared with the part of the term that it stands for.
pub fn letter_scope(letter: char) -> Option<&'static str> {
    match letter {
        'u' | 't' => Some("lca.meta.u"),
        'v' | 'b' => Some("lca.meta.v"),
        'w' => Some("lca.meta.w"),
        'α' => Some("lca.meta.alpha"),
        'β' => Some("lca.meta.beta"),
        _ => None,
    }
}

pub fn schema(rule: Rule) -> Rich {
    let mut schema = Rich::from(rule.schema());
    for (offset, letter) in rule.schema().char_indices() {
        letter_scope(letter).into_iter().for_each(|scope| schema.mark(offset..offset + letter.len_utf8(), scope));
    }
    schema
}

pub fn draw(list: &mut RedexList, canvas: &mut Canvas<'_>, area: Rect, focused: bool, state: &State) {
    let mut inside = canvas.frame(area, format!("Redexes {}", list.count_text()), focused);
    if list.usable() == 0 {
        let heading = rich![
            Rich::scoped("■ Normal form", "diff.plus"),
            Rich::dim(if inside.width < 34 { "" } else { ": no rule applies." })
        ];
        inside = below(inside, canvas.paragraph(padded(inside), &heading, Wrap::Prose));
        for (at, reason) in
            stuck_places(&list.term, list.system).take(if list.items.is_empty() { EXPLAINED } else { 0 })
        {
            inside = below(inside, 1);
            inside = below(
                inside,
                canvas.paragraph(padded(inside), &state.explainer().stuck(&list.term, at, reason), Wrap::Prose),
            );
        }
    }
    for (line, index) in list.cursor.window(inside, 2, list.items.len()).enumerate() {
        let (item, selected) = (top(below(inside, 2 * line), 2), index == list.cursor.selected && !list.marks_unusable);
        let (rule, reason) = (list.items[index].rule, list.reason(index));
        let (change, _) = list.outcome(index, state.history());
        let first = canvas.right(narrowed(row(item, 0), 1), change_symbol(change));
        let head = if selected { schema(rule) } else { Rich::dim(rule.schema()) };
        let id = if reason.is_some() { Rich::dim(rule.id()) } else { Rich::scoped(rule.id(), "label") };
        canvas.line(
            if change == Change::Untyped { row(item, 0) } else { first },
            rich![pointer(selected), id, " ", head],
        );
        let remark = match (&reason, change) {
            (Some(reason), _) => Rich::scoped(reason, "warning"),
            _ if index < list.own => Rich::scoped("marked", "info"),
            (_, Change::Untyped) => Rich::default(),
            (_, change) => Rich::scoped(change.id(), change_scope(change)),
        };
        let text = list.text(index, inside.width.into(), state);
        // Where room is short the indent gives way first, and then the word that ≡ already says.
        let spare = usize::from(inside.width).saturating_sub(canvas.width(&text) + canvas.width(&remark) + 2);
        let (indent, remark) =
            if spare < 5 && remark.text == "same" { (5, Rich::default()) } else { (spare.clamp(2, 5), remark) };
        let second = canvas.right(narrowed(after(row(item, 1), indent), 1), remark);
        canvas.line(second, if reason.is_some() { text.over("ui.text.inactive") } else { text });
        canvas.select(item, selected);
    }
}

/// One row for each redex, for views with less room.
pub fn draw_compact(list: &mut RedexList, canvas: &mut Canvas<'_>, area: Rect, focused: bool, state: &State) {
    if list.items.is_empty() {
        canvas.line(padded(area), Rich::scoped("■ Normal form", "diff.plus"));
    }
    for (line, index) in list.cursor.window(area, 1, list.items.len()).enumerate() {
        let selected = focused && index == list.cursor.selected;
        let text = rich![
            pointer(selected),
            Rich::scoped(list.items[index].rule.id(), "label"),
            " ",
            list.text(index, area.width.into(), state)
        ];
        let rest = canvas.right(row(area, line), Rich::scoped(list.reason(index).unwrap_or_default(), "warning"));
        canvas.line(rest, text);
        canvas.select(row(area, line), selected);
    }
}
