//! Cuts a text trace into items and steps. Whatever looks like a step becomes one, never a comment.

mod arrow;

use std::ops::Range;

use arrow::{HEADS, SHAFT, arrow, is_beta, is_like_rule};
pub use arrow::{bare, rule_list, rules_named};

use super::comments::{blanked, comments, dashes};
use super::decode::clean;
use super::items::starts_with_equation;
use crate::calculus::Rule;

/// How a trace says that a term has no type. It cannot be read as a type.
pub const NO_TYPE: &str = "(no type)";

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// `def`, `type` or `assume`.
    Item,
    Pragma,
    Start,
    /// After an arrow, a rule's name, or both.
    Step,
    /// The first term of a trace, or else a step that names no rule.
    Bare,
}

/// A line with its continuations, or one of several steps on a line.
#[derive(Clone)]
pub struct Statement<'a> {
    pub role: Role,
    pub rule: Option<&'a str>,
    pub line: usize,
    pub body: Range<usize>,
    /// A first word that could also be a variable, with the role and the start that the body then has.
    pub unless: Option<(&'a str, Role, usize)>,
    /// Whether its arrow could have been meant as a comment.
    pub like_comment: bool,
}

/// What an export puts before a comment, so that it does not read back as a step.
pub fn comment_mark(comment: &str) -> &'static str {
    // A reader may take look-alikes for the plain characters.
    if arrow(&clean(&format!("-- {comment}")), true).is_some() { "--: " } else { "-- " }
}

/// Whether a step's body shows that its arrow was `→*` or the like.
pub fn skips_steps(code: &str, statement: &Statement<'_>) -> bool {
    let body = &code[statement.body.clone()];
    statement.role == Role::Step
        && (body.starts_with(['*', '>', '^', '⁺', '+']) || code[..statement.body.start].trim_end().ends_with('↠'))
}

fn word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

/// Splits off a step's number, arrow and rule from the part of a line at `range`.
fn statement(code: &str, range: Range<usize>, line: usize) -> Statement<'_> {
    let text = &code[range.clone()];
    let from = |rest: &str| range.end - rest.len();
    let plain = |role: Role, rest: &str| Statement {
        role,
        rule: None,
        line,
        body: from(rest)..range.end,
        unless: None,
        like_comment: false,
    };
    let (first, after_first) = match text.trim_start_matches(|c: char| c.is_ascii_digit() || ".):".contains(c)) {
        rest if rest.starts_with("--") && rest.len() < text.len() => text.split_at(text.len() - rest.len()),
        _ => word(text),
    };
    if matches!(first, "def" | "type" | "assume") || first.starts_with('#') {
        return plain(if first.starts_with('#') { Role::Pragma } else { Role::Item }, text);
    }
    let is_followed = |rest: &str| !rest.is_empty() && !rest.starts_with([':', '+']);
    let digits = first.trim_end_matches(['.', ')', ':']);
    let numbered = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    let rest = if numbered { after_first } else { text };
    let unnamed = match arrow(rest, true) {
        Some(found) => Statement {
            rule: found.label,
            like_comment: rest.starts_with("--"),
            ..plain(Role::Step, rest[found.length..].trim_start())
        },
        // `0 x` is a term, so a number on its own needs a wider gap or a bracket.
        None if numbered && is_followed(rest) && (text[first.len()..].starts_with("  ") || first != "0") => {
            plain(Role::Bare, rest)
        }
        None => plain(Role::Bare, text),
    };
    let rest = if unnamed.role == Role::Step { &code[unnamed.body.clone()] } else { rest };
    let (written, after) = word(rest);
    let name = bare(written);
    if unnamed.rule.is_none() && rule_list(name).is_some() {
        return Statement { rule: Some(name), like_comment: unnamed.like_comment, ..plain(Role::Step, after) };
    }
    // No term starts with these.
    let marked = written.starts_with(['[', '{']) || written.starts_with("_{") || written.ends_with(':');
    let subscript = unnamed.role == Role::Step && written.starts_with('_');
    let role = match () {
        () if unnamed.rule.is_some() || !is_followed(after) => return unnamed,
        () if written.matches('(').count() > written.matches(')').count() => return unnamed,
        () if name == "start" && unnamed.role == Role::Bare => Role::Start,
        () if is_like_rule(name) || ((marked || subscript) && !rules_named(name).is_empty()) => Role::Step,
        () => return unnamed,
    };
    let in_column = numbered && rest[written.len()..].starts_with("  ");
    let second = arrow(after, true).filter(|found| found.label.is_none());
    let certain = marked || in_column || (role == Role::Start && numbered);
    Statement {
        rule: (role == Role::Step).then_some(name),
        unless: (!certain).then_some((written.trim_matches(['(', ')']), unnamed.role, unnamed.body.start)),
        like_comment: unnamed.like_comment,
        ..plain(role, second.map_or(after, |found| after[found.length..].trim_start()))
    }
}

/// Other ways to read a step that names no rule: `β t`, `b1 t`, `t (B1)` and `t by B1`. Each has the
/// rule as written, and the rest. Most could also be applications.
pub fn with_loose_rule(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let is_rule = |word: &str| Rule::from_id(bare(word)).is_some() || is_beta(bare(word));
    let leading = text.split_once(' ').filter(|(word, _)| is_rule(word));
    let trailing = text.rsplit_once(' ').and_then(|(rest, word)| {
        let by = rest.trim_end().strip_suffix(" by");
        let set_off = by.is_some() || word.starts_with(['(', '[']) || is_like_rule(word);
        (is_rule(word) && set_off).then(|| (word, by.unwrap_or(rest)))
    });
    leading.into_iter().chain(trailing).map(|(word, rest)| (word.trim_matches(['(', ')']), rest))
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

    pub fn statements(&self) -> Vec<Statement<'_>> {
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
                // An arrow at the end of a line, or alone on one, belongs to the step below it.
                let takes_arrow = next.role == Role::Bare || (next.role == Role::Step && next.rule.is_none());
                let above = statements.pop_if(|last| {
                    last.body.is_empty() && (takes_arrow || (next.role == Role::Step && last.rule.is_none()))
                });
                statements.push(match above {
                    Some(above) if takes_arrow => Statement { role: Role::Step, rule: above.rule, ..next },
                    _ => next,
                });
            }
            unclosed += body.matches('(').count() as isize - body.matches(')').count() as isize;
        }
        statements
    }

    /// Cuts `t → r → s` into its steps. Types and binders have arrows too, so a cut is made only
    /// after what `is_term` accepts.
    pub fn chain<'a>(&'a self, whole: &Statement<'a>, is_term: impl Fn(&str) -> bool) -> Vec<Statement<'a>> {
        /// Each try parses the term so far, so a term with more arrows than this ends the chain.
        const TRIES: usize = 32;
        let (mut chain, mut last): (Vec<Statement<'a>>, Statement<'a>) = (Vec::new(), whole.clone());
        let (mut depth, mut tries, mut line): (isize, usize, usize) = (0, 0, whole.line);
        for (offset, c) in self.code[whole.body.clone()].char_indices() {
            let at = whole.body.start + offset;
            depth += isize::from(c == '(') - isize::from(c == ')');
            line += usize::from(c == '\n');
            let starts = (SHAFT.contains(&c) || HEADS.contains(&c)) && !self.code[..at].ends_with(SHAFT);
            if starts
                && depth == 0
                && at > last.body.start
                && tries < TRIES
                && arrow(&self.code[at..whole.body.end], false).is_some()
            {
                let term = self.code[last.body.start..at].trim_end();
                tries += 1;
                if is_term(term) {
                    chain.push(Statement { body: last.body.start..last.body.start + term.len(), ..last });
                    (last, tries) = (statement(&self.code, at..whole.body.end, line), 0);
                }
            }
        }
        chain.push(last);
        chain
    }
}
