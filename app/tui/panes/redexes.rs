//! The Redex pane: each redex by the step that it would take, and its effect on the type if it has one.

use ratatui::layout::Rect;

use super::redex_list::RedexList;
use crate::calculus::Rule;
use crate::calculus::stuck::stuck_places;
use crate::explain::{self, change_scope, change_symbol};
use crate::explore::History;
use crate::syntax::layout::Wrap;
use crate::syntax::{Rich, rich};
use crate::tui::state::State;
use crate::tui::widgets::canvas::{Canvas, below, inside, narrowed, padded, row};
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

pub fn normal_form() -> Rich {
    Rich::scoped("■ Normal form", "markup.heading")
}

/// What is said in place of a list.
fn explanations(list: &RedexList, state: &State) -> Vec<Rich> {
    if list.usable() > 0 {
        return Vec::new();
    }
    let stuck = stuck_places(&list.term, list.system).take(if list.items.is_empty() { EXPLAINED } else { 0 });
    let reasons = stuck.map(|(at, reason)| state.explainer().stuck(&list.term, at, reason));
    let constants = (!list.items.is_empty()).then(|| explain::constants(&list.term, list.system)).flatten();
    [rich![normal_form(), Rich::dim(": no rule applies.")]].into_iter().chain(reasons).chain(constants).collect()
}

pub fn need(list: &RedexList, canvas: &mut Canvas<'_>, inside: Rect, state: &State) -> usize {
    let texts = explanations(list, state);
    list.items.len() + texts.iter().map(|text| canvas.height(text, padded(inside).width, Wrap::Prose)).sum::<usize>()
}

pub fn draw(list: &mut RedexList, canvas: &mut Canvas<'_>, frame: Rect, state: &State) {
    let mut area = inside(frame);
    for text in explanations(list, state) {
        area = below(area, canvas.paragraph(padded(area), &text, Wrap::Prose));
    }
    draw_rows(list, canvas, area, true, state.history(), state);
    let place = (list.items.len() > area.height.into())
        .then(|| format!("{} of {}", list.cursor.selected + 1, list.count_text()));
    canvas.title(row(frame, 0), format!("Redexes {}", list.count_text()), Rich::dim(place.unwrap_or_default()));
}

pub fn draw_rows(
    list: &mut RedexList,
    canvas: &mut Canvas<'_>,
    area: Rect,
    pointing: bool,
    history: &History,
    state: &State,
) {
    for (line, index) in list.cursor.window(area, 1, list.items.len()).enumerate() {
        let (area, selected) = (row(area, line), pointing && index == list.cursor.selected && !list.marks_unusable);
        let (rule, reason) = (list.items[index].rule, list.reason(index));
        let remark = match (&reason, list.outcome(index, history).0) {
            (Some(reason), _) => Rich::scoped(reason, "warning"),
            (_, change) if change.alters_type() => {
                rich![
                    change_symbol(change),
                    Rich::scoped(
                        if area.width < 50 { String::new() } else { format!(" {}", change.id()) },
                        change_scope(change)
                    )
                ]
            }
            _ => Rich::dim(if index < list.own { "your own" } else { "" }),
        };
        let id = Rich::scoped(rule.id(), if reason.is_some() { "ui.text.inactive" } else { "label" });
        let rest = canvas.right(narrowed(area, 1), remark);
        let rest = canvas.line(rest, rich![pointer(selected), id, "  "]);
        let text = list.text(index, rest.width.into(), state);
        canvas.line(rest, if reason.is_some() { text.over("ui.text.inactive") } else { text });
        canvas.select(area, selected);
    }
}
