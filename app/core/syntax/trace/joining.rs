//! Joins the lines of a trace that go on from one another.

use std::ops::Range;

use super::Trace;
use super::arrow::{arrow, rule_list};
use super::margin::{Cleared, Gap, Margin, Vocabulary, named_in, without_flourish};
use super::statement::{Role, Statement, statement};
use crate::syntax::comments::dashes;
use crate::syntax::items::starts_with_equation;

/// The parentheses that a text opens, less those that it closes.
fn balance(text: &str) -> isize {
    text.bytes().map(|byte| isize::from(byte == b'(') - isize::from(byte == b')')).sum()
}

/// A student's file, where terms stand among other words: its text with the comments, and the words that are known.
pub struct Answers<'a> {
    pub text: &'a str,
    pub vocabulary: Vocabulary<'a>,
}

#[derive(Default)]
struct Joiner<'a> {
    code: &'a str,
    statements: Vec<Statement<'a>>,
    /// Of the last statement.
    first_column: usize,
    body_column: usize,
    unclosed: isize,
    /// Whether a sentence has ended it.
    ended: bool,
    has_path: bool,
    in_comment: bool,
    /// For the next statement.
    margin: Margin,
}

pub(super) fn statements<'a>(trace: &'a Trace, mut answers: Option<Answers<'a>>) -> Vec<Statement<'a>> {
    let mut joiner = Joiner { code: &trace.code, ..Joiner::default() };
    // How many open parentheses the text from each piece on closes.
    let mut closes: Vec<isize> = vec![0; trace.pieces.len() + 1];
    let balances: Vec<isize> = trace.pieces.iter().map(|(_, range)| balance(&trace.code[range.clone()])).collect();
    (0..balances.len()).rev().for_each(|index| closes[index] = (closes[index + 1] - balances[index]).max(0));
    for ((line, range), closes) in trace.pieces.iter().zip(closes) {
        joiner.piece(*line, range.clone(), closes, answers.as_mut());
    }
    joiner.statements
}

impl<'a> Joiner<'a> {
    /// Whether a line that is indented this far goes on from the last statement for that reason.
    fn is_under_last(&self, indent: usize) -> bool {
        self.statements.last().filter(|_| self.margin.gap == Gap::None).is_some_and(|last| match last.role {
            Role::Item => !self.code[last.body.clone()].ends_with(';') && indent > self.first_column,
            _ => self.body_column > self.first_column && indent >= self.body_column,
        })
    }

    fn piece(&mut self, line: usize, range: Range<usize>, closes: isize, answers: Option<&mut Answers<'a>>) {
        let raw: &'a str = self.code[range.clone()].trim_end();
        let raw: &'a str = if answers.is_some() { without_flourish(raw) } else { raw };
        let (text, end) = (raw.trim_start(), range.start + raw.len());
        let indent: usize = raw.len() - text.len();
        let Some(Answers { text: written, vocabulary }) = answers else {
            // Among steps, `t = r` is a claim.
            return self.add(line, end - text.len()..end, indent, closes, !self.has_path);
        };
        if text.is_empty() {
            let comment: &str =
                written[range.start..].lines().next().unwrap_or_default().trim_start_matches(['>', ' ']);
            let gap: Gap = if comment.trim().is_empty() { Gap::Blank } else { Gap::Words };
            self.margin.gap = if gap > self.margin.gap { gap } else { self.margin.gap };
            // A task that was left out has a comment too, so the last block counts, and in it the first line.
            let (named, earlier) = (named_in(comment), self.margin.hint);
            self.margin.hint = if self.in_comment { earlier.or(named) } else { named.or(earlier) };
            self.in_comment = gap == Gap::Words;
            return;
        }
        let may_go_on: bool = self.is_under_last(indent) || (self.unclosed > 0 && indent > self.first_column);
        let Cleared { rest, number, is_heading, has_prose } = vocabulary.clear(text, !may_go_on);
        let (start, indent) = (end - rest.len(), raw.len() - rest.len());
        self.ended |= rest.len() < text.len();
        if is_heading {
            let margin = Margin { number, ..Margin::default() };
            self.statements.push(Statement { margin, ..Statement::plain(Role::Heading, line, start..start) });
        }
        if rest.is_empty() {
            self.margin.gap = Gap::Words;
            return;
        }
        self.margin.number = number;
        self.margin.label = (rest.len() < text.len() && !has_prose).then_some(end - text.len());
        if has_prose && arrow(rest, true).is_none() {
            return self.push(Statement::plain(Role::Aside, line, start..end), start, indent);
        }
        let among_items = |last: &Statement<'_>| last.role == Role::Item || last.ends_item(self.code);
        let may_define: bool = vocabulary.defines(rest) || self.statements.last().is_some_and(among_items);
        self.add(line, start..end, indent, closes, may_define);
    }

    fn add(&mut self, line: usize, range: Range<usize>, indent: usize, closes: isize, may_define: bool) {
        let (code, text): (&'a str, &str) = (self.code, &self.code[range.clone()]);
        if text.is_empty() {
            return;
        }
        // A long list of rules has its term on the line below.
        let is_list = |last: &&mut Statement<'_>| last.body.is_empty() && last.rule.and_then(rule_list).is_some();
        if let Some(last) = self.statements.last_mut().filter(is_list).filter(|_| !self.ended) {
            (last.body, self.body_column, self.unclosed) = (range, indent, balance(text));
            return;
        }
        // Most lines of a long term go on from the one above, and need not be taken apart.
        let next = || {
            let is_sign =
                || text.find('=').and_then(|at| arrow(&text[at..], false)).is_none_or(|sign| sign.label.is_none());
            match may_define && starts_with_equation(text) && is_sign() && !text.contains(" in ") {
                true => Statement::plain(Role::Item, line, range.clone()),
                false => statement(code, range.clone(), line),
            }
        };
        let continues = self.statements.last().is_some_and(|last| match last.role {
            _ if self.ended || dashes(text).is_some() || last.body.is_empty() => false,
            Role::Pragma | Role::Aside => false,
            Role::Item => self.is_under_last(indent),
            _ if self.is_under_last(indent) || text.starts_with(['+', ':']) => true,
            // A parenthesis that nothing closes is a slip in its own line.
            _ => {
                next().role == Role::Bare
                    && ((1..=closes).contains(&self.unclosed) || self.code[last.body.clone()].ends_with('+'))
            }
        });
        match self.statements.last_mut().filter(|_| continues) {
            Some(last) => {
                (last.body.end, self.margin) = (range.end, Margin::default());
                self.unclosed += balance(text);
            }
            None => self.push(next(), range.start, indent),
        }
    }

    /// `start` is where its text starts, in the column `indent`.
    fn push(&mut self, mut next: Statement<'a>, start: usize, indent: usize) {
        self.has_path |= !matches!(next.role, Role::Item | Role::Pragma);
        (self.first_column, self.unclosed, self.ended) = (indent, balance(&self.code[next.body.clone()]), false);
        self.body_column = indent + self.code[start..next.body.start].chars().count();
        next.margin = Margin { number: self.margin.number.or(next.margin.number), ..std::mem::take(&mut self.margin) };
        self.statements.push(next);
    }
}
