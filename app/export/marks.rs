//! Prints a term with a redex in sight, for the formats that can mark it.

use std::ops::Range;

use crate::calculus::{Redex, Term};
use crate::syntax::printed::Printed;
use crate::syntax::rich::REDEX;
use crate::syntax::{Printer, Rich};

/// The places to keep in sight, so that no definition's name hides why the rule applies.
pub fn in_view(term: &Term, redex: &Redex) -> Vec<u32> {
    let node: &Term = term.at(redex.at);
    let inner: Vec<u32> = if redex.rule.substitutes() { vec![redex.at + 1] } else { redex.parts_in_view(node) };
    [redex.extent(node), inner].concat()
}

/// The text of a redex, in order. It has several parts when it takes summands that are not neighbours.
pub fn extent(printed: &Printed, term: &Term, redex: &Redex) -> Vec<Range<usize>> {
    let (text, places): (&str, Vec<u32>) = (&printed.rich.text, redex.extent(term.at(redex.at)));
    let mut parts: Vec<Range<usize>> = Vec::new();
    for part in places.iter().filter_map(|&at| printed.range(at)) {
        let enclosed =
            usize::from(places.len() > 1 && text[..part.start].ends_with('(') && text[part.end..].starts_with(')'));
        let part: Range<usize> = part.start - enclosed..part.end + enclosed;
        match parts.last_mut() {
            Some(last) if text.get(last.end..part.start).is_none_or(|between| between == " + ") => last.end = part.end,
            _ => parts.push(part),
        }
    }
    parts
}

pub fn marked(printer: Printer<'_>, term: &Term, redex: &Redex) -> Rich {
    let mut printed: Printed = printer.revealing(term, &in_view(term, redex));
    extent(&printed, term, redex).into_iter().for_each(|part| printed.rich.mark(part, REDEX));
    printed.rich
}
