//! Hands out the statements of a trace one step at a time, though a line may hold several: `t → r = s`.

use std::collections::VecDeque;
use std::ops::Range;

use super::Trace;
use super::arrow::{SHAFT, Steps, arrow};
use super::statement::{Role, Statement, statement};
use crate::syntax::comments::literal;
use crate::syntax::items::{items, starts_with_equation};
use crate::syntax::parse::try_parse;
use crate::syntax::plain::Plain;
use crate::syntax::{Scope, is_name_char};

/// Each try parses the term so far, so a term with more doubtful arrows than this ends its chain.
const TRIES: usize = 32;

/// What the text outside all brackets is part of. Types and binders have arrows too.
#[derive(Clone, Copy)]
enum Within {
    Term,
    Binder,
    /// With the number of its ∀s that still lack their dot.
    Annotation(usize),
    /// The type after a term, with the place of its last arrow.
    Type(Option<usize>),
}

pub struct Links<'a> {
    pub code: &'a str,
    pending: VecDeque<Statement<'a>>,
}

/// The characters of `body` with their places, and whether each is outside all brackets. Kets are left out.
fn scan(code: &str, body: Range<usize>) -> impl Iterator<Item = (usize, char, bool)> {
    let (mut next, mut depth): (usize, usize) = (body.start, 0);
    std::iter::from_fn(move || {
        // Most characters are letters, and mean nothing here.
        let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b' ';
        let at = next + code.as_bytes()[next..body.end].iter().position(|byte| !is_plain(byte))?;
        let c: char = code[at..].chars().next()?;
        next = at + if c == '|' { literal(&code[at..body.end]).unwrap_or(1) } else { c.len_utf8() };
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        Some((at, c, depth == 0))
    })
}

impl<'a> Links<'a> {
    pub fn new(trace: &'a Trace) -> Links<'a> {
        Links { code: &trace.code, pending: trace.statements().into() }
    }

    pub fn peek(&self) -> Option<&Statement<'a>> {
        self.pending.front()
    }

    /// A first word that `is_variable` goes to the term, and only then is `unless` kept.
    pub fn next(&mut self, is_variable: &dyn Fn(&str) -> bool) -> Option<Statement<'a>> {
        let resolved = |next: Statement<'a>| match next.unless.filter(|(word, ..)| is_variable(word)) {
            Some((_, role, start)) => Statement { role, rule: None, body: start..next.body.end, ..next },
            None => Statement { unless: None, ..next },
        };
        let mut next: Statement<'a> = resolved(self.pending.pop_front()?);
        // An arrow at the end of a line, or alone on one, belongs to the step below it.
        while let Some(below) = self.pending.pop_front_if(|below| next.body.is_empty() && goes_on_in(&next, below)) {
            let below: Statement<'a> = resolved(below);
            let steps: Steps = if next.steps == Steps::ONE { below.steps } else { next.steps };
            next = Statement { role: Role::Step, rule: below.rule.or(next.rule), steps, ..below };
        }
        let is_term: bool = !matches!(next.role, Role::Item | Role::Pragma);
        Some(match is_term.then(|| self.joint(&next)).flatten() {
            Some(at) => self.cut(&next, at),
            None => next,
        })
    }

    /// The part of `whole` before the arrow at `at`. The rest comes next.
    pub fn cut(&mut self, whole: &Statement<'a>, at: usize) -> Statement<'a> {
        let head: &str = &self.code[whole.body.start..at];
        let in_formula: bool = whole.in_formula || head.matches('$').count() % 2 == 1;
        let rest = statement(self.code, at..whole.body.end, whole.line + head.matches('\n').count());
        self.pending.push_front(Statement { in_formula, ..rest });
        let body = whole.body.start..whole.body.start + head.trim_end().len();
        Statement { body, chained: true, in_formula, ..whole.clone() }
    }

    /// The length of the arrow at `at`, if one starts there.
    fn arrow_at(&self, at: usize, body: &Range<usize>) -> Option<usize> {
        let (before, rest) = (&self.code[body.start..at], &self.code[at..body.end]);
        let is_inside: bool = (before.ends_with(SHAFT) && !rest.starts_with('\\')) || before.ends_with(':');
        (!before.is_empty() && !is_inside).then(|| arrow(rest, false))?.map(|found| found.length)
    }

    /// Where the arrow of the statement's second step is.
    fn joint(&self, whole: &Statement<'a>) -> Option<usize> {
        let (code, body) = (self.code, &whole.body);
        let (mut within, mut doubtful, mut tries, mut past): (Within, bool, usize, usize) = (Within::Term, false, 0, 0);
        for (at, c, outside) in scan(code, body.clone()) {
            match within {
                // No type has these, so the arrow before them was a step's.
                Within::Type(Some(last)) if c == ':' || c == 'λ' => return Some(last),
                _ if !outside || at < past => continue,
                _ => {}
            }
            let (before, rest) = (&code[body.start..at], &code[at..body.end]);
            let length: Option<usize> = self.arrow_at(at, body);
            past = at + length.unwrap_or(0);
            within = match (within, c) {
                (Within::Type(_), _) if let Some(length) = length => match &rest[..length] {
                    "→" | "->" | "\\to" | "\\rightarrow" => Within::Type(Some(at)),
                    _ => return Some(at),
                },
                (Within::Term | Within::Binder, _) if length.is_some() => {
                    let is_let = || c == '=' && before.split_whitespace().rev().nth(1) == Some("let");
                    if !is_let() && (!doubtful || (tries < TRIES && is_well_formed(&whole.whole(before)))) {
                        return Some(at);
                    }
                    tries += 1;
                    Within::Term
                }
                (Within::Term | Within::Annotation(_), 'λ') | (Within::Term, '\\') => {
                    doubtful = true;
                    Within::Binder
                }
                (Within::Term, ':') if !rest.starts_with(":=") && !follows_comma(before) => Within::Type(None),
                (Within::Term | Within::Binder, ':') if !rest.starts_with(":=") => Within::Annotation(0),
                (Within::Binder, '.') => Within::Term,
                (Within::Annotation(open), '∀') => Within::Annotation(open + 1),
                (Within::Annotation(open), '.' | ',') if open > 0 => Within::Annotation(open - 1),
                (Within::Annotation(_), '.') if !before.trim_end_matches(is_name_char).ends_with("forall ") => {
                    Within::Term
                }
                _ => within,
            };
        }
        None
    }

    /// The arrows in a statement from `start` on. Only the right type can tell where `t : T → r` ends.
    pub fn arrows(&self, whole: &Statement<'a>, start: usize) -> Vec<usize> {
        let outside = scan(self.code, start..whole.body.end).filter(|(.., outside)| *outside);
        outside.map(|(at, ..)| at).filter(|&at| self.arrow_at(at, &whole.body).is_some()).take(TRIES).collect()
    }

    /// Puts back the items of a statement that has several, each on its own. A term after an item starts a path.
    pub fn split(&mut self, whole: &Statement<'a>) -> bool {
        let (start, spans) = (whole.body.start, items(&self.code[whole.body.clone()]));
        let (mut parts, mut line, mut counted): (Vec<Statement<'a>>, usize, usize) = (Vec::new(), whole.line, start);
        for span in spans.iter().filter(|_| spans.len() > 1).map(|span| start + span.start..start + span.end) {
            line += self.code[std::mem::replace(&mut counted, span.start)..span.start].matches('\n').count();
            let part = statement(self.code, span.clone(), line);
            parts.push(match part.role {
                _ if starts_with_equation(&self.code[span.clone()]) => Statement::plain(Role::Item, line, span),
                _ if parts.is_empty() => Statement { body: span, ..whole.clone() },
                Role::Bare => Statement { role: Role::Start, ..part },
                _ => part,
            });
        }
        parts.into_iter().rev().for_each(|part| self.pending.push_front(part));
        spans.len() > 1
    }

    /// Puts back an item `n = t` that steps follow, as the start of their path. If `n` is new, it names `t` first.
    pub fn open_equation(&mut self, item: &Statement<'a>, is_variable: &dyn Fn(&str) -> bool) -> bool {
        let whole = Statement::plain(Role::Start, item.line, item.body.clone());
        let text: &str = &self.code[item.body.clone()];
        let Some(sign) = starts_with_equation(text).then(|| self.joint(&whole)).flatten() else { return false };
        let value: Statement<'a> = statement(self.code, sign..item.body.end, item.line);
        let joint: Option<usize> = self.joint(&value);
        if value.steps != Steps::NONE || (joint.is_none() && self.peek().is_none_or(|next| next.role != Role::Step)) {
            return false;
        }
        if is_variable(self.code[item.body.start..sign].trim_end()) {
            self.pending.push_front(whole);
        } else {
            let start = value.unless.map_or(value.body.start, |(.., start)| start);
            self.pending.push_front(Statement { body: start..item.body.end, ..whole });
            let definition = item.body.start..joint.unwrap_or(item.body.end);
            self.pending.push_front(Statement { chained: true, ..Statement::plain(Role::Item, item.line, definition) });
        }
        true
    }
}

fn goes_on_in(arrow: &Statement<'_>, below: &Statement<'_>) -> bool {
    below.role == Role::Bare || (below.role == Role::Step && (arrow.rule.is_none() || below.rule.is_none()))
}

/// Whether a colon after `before` is that of a further binder, as in `λx:U, y:V. t`.
fn follows_comma(before: &str) -> bool {
    before.trim_end_matches(|c| is_name_char(c) || c == ' ').ends_with(',')
}

fn is_well_formed(term: &str) -> bool {
    Plain::of(term, &Scope::default(), true).is_ok_and(|plain| try_parse(&plain.text).is_some())
}
