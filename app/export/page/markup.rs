//! Spells terms, types and prose in HTML. No character of a user's text is ever markup.

use std::ops::Range;

use crate::syntax::highlight::scopes;
use crate::syntax::rich::counted;
use crate::syntax::{Rich, Tone};

/// Whatever a text is, only this many of its bytes go on a page.
pub const LONGEST: usize = 100_000;

/// For an element's content, or an attribute in double quotes.
pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// An element's name, and its attributes. The common ones are short, since a page has so many.
type Element = (&'static str, &'static str);

const TYPE: Element = ("var", "");

fn element(scope: &str) -> Option<Element> {
    Some(match scope {
        "type" | "type.builtin" => TYPE,
        "function" | "label" | "markup.heading" => ("b", ""),
        "number" | "constant.builtin" => ("i", ""),
        "ui.text.inactive" | "keyword" => ("small", ""),
        "error" | "warning" | "diff.minus" => ("span", r#" class="bad""#),
        "diff.plus" | "lca.changed" => ("span", r#" class="good""#),
        _ => return None,
    })
}

/// `formulas` are the parts to set as code.
fn spell(rich: &Rich, formulas: Vec<Range<usize>>) -> String {
    // The elements around each byte, outermost first.
    let mut around: Vec<[Option<Element>; 3]> = vec![[None; 3]; rich.text.floor_char_boundary(LONGEST)];
    let mut paint = |range: Range<usize>, level: usize, element: Element| {
        around.iter_mut().take(range.end).skip(range.start).for_each(|byte| byte[level] = Some(element))
    };
    formulas.into_iter().for_each(|range| paint(range, 0, ("code", "")));
    rich.redex_parts().into_iter().for_each(|range| paint(range, 1, ("mark", "")));
    // A type has one colour, and needs no parsing.
    let (types, spans): (Vec<_>, Vec<_>) = rich.spans.iter().cloned().partition(|(_, tone)| *tone == Tone::Type);
    types.into_iter().for_each(|(range, _)| paint(range, 2, TYPE));
    let mut last_type: usize = 0;
    for (range, scope) in scopes(&Rich { text: rich.text.clone(), spans }) {
        let Some(element) = element(scope) else { continue };
        let joined: bool = element == TYPE && last_type > 0 && rich.text.get(last_type..range.start) == Some(" → ");
        paint(if joined { last_type..range.end } else { range.clone() }, 2, element);
        last_type = if element == TYPE { range.end } else { 0 };
    }
    let (mut out, mut open, mut offset): (String, [Option<Element>; 3], usize) = Default::default();
    for run in around.chunk_by(|a, b| a == b).chain([&[][..]]) {
        let wanted: [Option<Element>; 3] = run.first().copied().unwrap_or_default();
        let kept: usize = open.iter().zip(&wanted).take_while(|(a, b)| a == b).count();
        out.extend(open[kept..].iter().rev().flatten().flat_map(|(name, _)| ["</", name, ">"]));
        out.extend(wanted[kept..].iter().flatten().flat_map(|(name, attributes)| ["<", name, attributes, ">"]));
        let text: Range<usize> = rich.text.ceil_char_boundary(offset)..rich.text.ceil_char_boundary(offset + run.len());
        out += &escaped(&rich.text[text]);
        (open, offset) = (wanted, offset + run.len());
    }
    match rich.text[offset..].chars().count() {
        0 => out,
        rest => format!("{out}<small>… ({} left out)</small>", counted(rest, "character")),
    }
}

/// A text that is all formula, for the inside of a `code` element.
pub fn code(rich: &Rich) -> String {
    spell(rich, Vec::new())
}

/// A sentence, with its terms and types as code.
pub fn prose(rich: &Rich) -> String {
    spell(rich, rich.segments().into_iter().filter(|(_, tone)| tone.is_some()).map(|(range, _)| range).collect())
}

pub fn numbers(numbers: impl IntoIterator<Item = usize>) -> String {
    numbers.into_iter().map(|number| number.to_string()).collect::<Vec<String>>().join(" ")
}
