//! Cuts a text without comments into items, so that a mistake never hides the items after it.

use std::ops::Range;

use super::comments::{ket, literal};
use super::is_name_char;

/// The name that `text` starts with, and what follows it after any spaces.
fn name(text: &str) -> (&str, &str) {
    let length = ket(text).unwrap_or_else(|| text.find(|c| !is_name_char(c)).unwrap_or(text.len()));
    (&text[..length], text[length..].trim_start_matches([' ', '\t']))
}

/// Whether `text` starts with `n =`, `n :=` or `let n =`.
pub fn starts_with_equation(text: &str) -> bool {
    let is_sign = |rest: &str| {
        rest.strip_prefix(':').unwrap_or(rest).strip_prefix('=').is_some_and(|after| !after.starts_with(['>', '=']))
    };
    match name(text) {
        ("", _) => false,
        ("let", rest) => is_sign(name(rest).1),
        (_, rest) => is_sign(rest),
    }
}

fn starts_definition(line: &str) -> bool {
    let latex =
        || line.strip_prefix('$').and_then(|rest| rest.split(['$', '\n']).next()).is_some_and(|f| f.contains('='));
    matches!(name(line).0, "def" | "type" | "assume") || starts_with_equation(line) || latex()
}

/// What is known of the item so far.
#[derive(Default)]
struct Open<'a> {
    start: usize,
    /// Where the settings that it starts with end, and the word after them.
    settings: usize,
    keyword: &'a str,
    /// Where its last line with anything on it ends.
    end: usize,
    depth: usize,
    has_equals: bool,
    has_colon: bool,
}

impl<'a> Open<'a> {
    fn at(start: usize, code: &'a str) -> Open<'a> {
        let mut rest = &code[start..];
        while let Some(setting) = rest.trim_start().strip_prefix('#') {
            let value = name(setting.trim_start()).1.trim_start();
            rest = &value[literal(value).unwrap_or(name(value).0.len())..];
        }
        Open { start, settings: code.len() - rest.len(), keyword: name(rest.trim_start()).0, ..Open::default() }
    }

    /// Whether a line that starts a definition is no part of this item. `def` on one line may have
    /// its name on the next, and a `let` may stand in a term.
    fn ends_before(&self, line: &str, code: &str) -> bool {
        let so_far = &code[self.start..self.end];
        let is_headed = match self.keyword {
            "def" | "type" => self.has_equals,
            "assume" => self.has_equals || self.has_colon,
            _ => self.end > self.settings && (self.keyword != "let" || self.has_equals || !so_far.ends_with("let")),
        };
        let last_word = &so_far[so_far.trim_end_matches(is_name_char).len()..];
        let is_complete = self.depth == 0
            && (so_far.ends_with([')', ']', '}', '$', '⟩', '>', '"', '\u{304}']) || !last_word.is_empty())
            && !so_far.ends_with("->")
            && last_word != "in";
        is_headed && (is_complete || name(line).0 != "let")
    }
}

/// Where each item stands. A `;` ends one, and so does a line that starts a definition.
pub fn items(code: &str) -> Vec<Range<usize>> {
    let (mut items, mut open, mut next): (Vec<Range<usize>>, Option<Open<'_>>, usize) = Default::default();
    let mut starts_line = true;
    while let Some(c) = code[next..].chars().next() {
        let (at, rest) = (next, &code[next..]);
        next += match c {
            '|' | '"' => literal(rest).unwrap_or(1),
            // A space, in LaTeX.
            '\\' if rest.starts_with("\\;") => 2,
            _ => c.len_utf8(),
        };
        if c.is_whitespace() {
            starts_line |= c == '\n';
            continue;
        }
        let is_over = |open: &mut Open<'_>| {
            c == ';'
                || (starts_line
                    && (open.end == open.settings || (starts_definition(rest) && open.ends_before(rest, code))))
        };
        items.extend(open.take_if(is_over).map(|open| open.start..open.end));
        starts_line = false;
        if c != ';' {
            let open = open.get_or_insert_with(|| Open::at(at, code));
            open.end = next;
            match c {
                '(' => open.depth += 1,
                ')' => open.depth = open.depth.saturating_sub(1),
                '=' => open.has_equals = true,
                ':' => open.has_colon = true,
                _ => {}
            }
        }
    }
    items.extend(open.map(|open| open.start..open.end));
    items
}
