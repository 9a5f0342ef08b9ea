//! Cuts a text trace into items and steps. Whatever looks like a step becomes one, never a comment.

mod arrow;
mod joining;
mod links;
mod margin;
mod statement;

use std::ops::Range;

pub use arrow::{Steps, bare, is_renaming, rule_list, rules_named};
use arrow::{arrow, is_like_rule};
pub use links::Links;
pub use margin::{Conclusion, Gap, conclusion, words};
pub use statement::{Role, Statement, with_loose_rule};

use super::comments::{Comment, blanked, comments, dashes, without_comments};
use super::decode::clean;
use super::items::{items, starts_with_equation};

/// How a trace says that a term has no type. It cannot be read as a type.
pub const NO_TYPE: &str = "(no type)";

/// What an export puts before a comment, so that it does not read back as a step.
pub fn comment_mark(comment: &str) -> &'static str {
    // A reader may take look-alikes for the plain characters.
    if arrow(&clean(&format!("-- {comment}")), true).is_some() { "--: " } else { "-- " }
}

pub struct Trace {
    /// The text with its comments and an email's quoting blanked, byte for byte.
    pub code: String,
    /// The lines by number, each cut before any further arrow that starts with `--`.
    pieces: Vec<(usize, Range<usize>)>,
}

impl Trace {
    pub fn new(text: &str) -> Trace {
        // Only `--` may also start an arrow.
        let text = blanked(
            text,
            closed_comments(text).into_iter().filter(|comment| !text[comment.span.start..].starts_with("--")),
        );
        let mut trace = Trace { code: String::with_capacity(text.len()), pieces: Vec::new() };
        for (index, line) in text.split_inclusive('\n').enumerate() {
            let (offset, content) = (trace.code.len(), line.trim_end_matches('\n'));
            let quoted = line.len() - line.trim_start_matches(['>', ' ']).len();
            let (mut start, mut next, mut end): (usize, usize, usize) = (0, quoted, content.len());
            while let Some(at) = dashes(&content[next..]).map(|found| next + found) {
                let before = content[start.max(quoted)..at].trim_start_matches(|c: char| c.is_ascii_digit());
                let before = before.trim_start_matches(['.', ')', ':']).trim();
                let leads = next == quoted && (before.is_empty() || is_like_rule(bare(before)));
                let Some(found) = arrow(&content[at..], leads) else {
                    end = at;
                    break;
                };
                if !leads {
                    trace.pieces.push((index + 1, offset + start..offset + at));
                    start = at;
                }
                next = at + found.length;
            }
            trace.pieces.push((index + 1, offset + start..offset + end));
            let blank = |length: usize| " ".repeat(length);
            trace.code.extend([
                &blank(quoted),
                &line[quoted..end],
                &blank(content.len() - end),
                &line[content.len()..],
            ]);
        }
        trace
    }
}

/// The comments of a text. One that is never closed is a slip in its own line, and hides no others.
fn closed_comments(text: &str) -> Vec<Comment> {
    const SLIPS: usize = 64;
    let (mut found, mut from): (Vec<Comment>, usize) = (Vec::new(), 0);
    for _ in 0..SLIPS {
        let moved = |Comment { span, closed }| Comment { span: from + span.start..from + span.end, closed };
        found.extend(comments(&text[from..]).map(moved));
        let Some(last) = found.last_mut().filter(|last| !last.closed && last.span.start >= from) else { break };
        last.span.end = text[last.span.start..].find('\n').map_or(text.len(), |end| last.span.start + end);
        from = last.span.end;
    }
    found
}

/// The text of each item of a source.
pub fn items_of(text: &str) -> Vec<String> {
    let code: String = without_comments(text);
    items(&code).into_iter().map(|span| code[span].into()).collect()
}

/// The name that an item defines, and whether it is a type's.
pub fn defined_name(item: &str) -> Option<(String, bool)> {
    let mut words = item.split(|c: char| c.is_whitespace() || c == '=' || c == ':').filter(|word| !word.is_empty());
    let (name, is_type) = match words.next()? {
        "type" => (words.next()?, true),
        "def" => (words.next()?, false),
        _ if !starts_with_equation(item) || item.contains(" in ") => return None,
        "let" => (words.next()?, false),
        name => (name, false),
    };
    Some((name.replace('>', "⟩"), is_type))
}

/// The most lines that a term of a source is written on.
pub fn tallest_term(text: &str) -> usize {
    let is_term = |item: &&String| defined_name(item).is_none() && !item.starts_with("assume ");
    items_of(text).iter().filter(is_term).map(|item| item.lines().count()).max().unwrap_or(1)
}
