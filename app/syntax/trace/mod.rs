//! Cuts a text trace into items and steps. Whatever looks like a step becomes one, never a comment.

mod arrow;
mod links;
mod statement;

use std::ops::Range;

pub use arrow::{Steps, bare, is_renaming, rule_list, rules_named};
use arrow::{arrow, is_like_rule};
pub use links::Links;
use statement::statement;
pub use statement::{Role, Statement, with_loose_rule};

use super::comments::{blanked, comments, dashes};
use super::decode::clean;
use super::items::starts_with_equation;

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
        let text = blanked(text, comments(text).filter(|comment| !text[comment.span.start..].starts_with("--")));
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

    fn statements(&self) -> Vec<Statement<'_>> {
        let mut statements: Vec<Statement<'_>> = Vec::new();
        let (mut body_column, mut first_column, mut unclosed): (usize, usize, isize) = (0, 0, 0);
        let mut has_path = false;
        for (line, range) in &self.pieces {
            let raw = &self.code[range.clone()];
            let (text, indent) = (raw.trim(), raw.len() - raw.trim_start().len());
            if text.is_empty() {
                continue;
            }
            // A long list of rules has its term on the line below.
            let is_list = |last: &&mut Statement<'_>| last.body.is_empty() && last.rule.and_then(rule_list).is_some();
            if let Some(last) = statements.last_mut().filter(is_list) {
                last.body = range.start + indent..range.start + indent + text.len();
                (body_column, unclosed) =
                    (indent, text.matches('(').count() as isize - text.matches(')').count() as isize);
                continue;
            }
            let next = statement(&self.code, range.start + indent..range.start + indent + text.len(), *line);
            // Among steps, `t = r` would be a claim that goes unchecked.
            let sign = text.find('=').map_or("", |at| &text[at..]);
            let defines =
                !has_path && starts_with_equation(text) && arrow(sign, false).is_none_or(|a| a.label.is_none());
            let next = if defines && !text.contains(" in ") { Statement { role: Role::Item, ..next } } else { next };
            let body = &self.code[next.body.clone()];
            let continues = statements.last().is_some_and(|last| match last.role {
                _ if dashes(text).is_some() => false,
                Role::Pragma => false,
                Role::Item => !self.code[last.body.clone()].ends_with(';') && indent > first_column,
                _ if last.body.is_empty() => false,
                _ if body_column > first_column && indent >= body_column => true,
                _ => text.starts_with(['+', ':']) || (next.role == Role::Bare && unclosed > 0),
            });
            if let Some(last) = statements.last_mut().filter(|_| continues) {
                last.body.end = next.body.end;
            } else {
                has_path |= !matches!(next.role, Role::Item | Role::Pragma);
                (first_column, unclosed) = (indent, 0);
                body_column = indent + text[..text.len() - body.len()].chars().count();
                statements.push(next);
            }
            unclosed += body.matches('(').count() as isize - body.matches(')').count() as isize;
        }
        statements
    }
}
