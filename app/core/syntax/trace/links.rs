//! Hands out the statements of a trace one step at a time, though a line may hold several: `t → r = s`.

use std::collections::VecDeque;
use std::ops::Range;

use foldhash::HashSet;

use super::Trace;
use super::arrow::{SHAFT, Steps, arrow};
use super::joining::{Answers, statements};
use super::margin::{Gap, Margin, Vocabulary};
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
    /// A longer statement is not cut into steps.
    longest: usize,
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
        Links { code: &trace.code, pending: statements(trace, None).into(), longest: usize::MAX }
    }

    /// For a student's file, whose `text` also has labels and sentences. `known` are the words of the sheet.
    pub fn of_answers(trace: &'a Trace, text: &'a str, known: &'a HashSet<String>, longest: usize) -> Links<'a> {
        let answers = Answers { text, vocabulary: Vocabulary::new(known) };
        let split = |whole: Statement<'a>| parts(&trace.code, &whole).unwrap_or_else(|| vec![whole]);
        Links {
            code: &trace.code,
            pending: statements(trace, Some(answers)).into_iter().flat_map(split).collect(),
            longest,
        }
    }

    /// The ways to read a statement as a first term of up to `tallest` lines, each with the number that its task
    /// must then have. In `1.(λx. x) a` and `2. x`, the number may be a scalar or not.
    pub fn as_first_term(&self, first: &Statement<'a>, tallest: usize) -> Vec<(Statement<'a>, Option<usize>)> {
        let (Range { start, end }, with) = (first.body.clone(), |body| Statement { body, ..first.clone() });
        let below = self.pending.iter().take_while(|next| !first.chained && next.line < first.line + tallest);
        let below = below.take(tallest).take_while(|_| !first.ends_item(self.code));
        let mut readings: Vec<_> = below.map(|next| (with(start..next.body.end), None)).collect();
        readings.reverse();
        readings.push((first.clone(), None));
        readings.extend(first.margin.label.map(|label| (with(label..end), None)));
        let digits: usize = self.code[start..end].bytes().take_while(u8::is_ascii_digit).count();
        if let Ok(number) = self.code[start..start + digits].parse()
            && self.code[start + digits..end].starts_with('.')
            && first.margin.number.is_none()
        {
            readings.push((with(start + digits + 1..end), Some(number)));
        }
        readings
    }

    /// Drops the statements that end by this place.
    pub fn skip_to(&mut self, end: usize) {
        while self.pending.pop_front_if(|next| next.body.end <= end).is_some() {}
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
            let margin = Margin { borrowed: below.role == Role::Bare, ..below.margin };
            next = Statement { role: Role::Step, rule: below.rule.or(next.rule), steps, margin, ..below };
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
        let (code, body) = (self.code, Some(&whole.body).filter(|body| body.len() <= self.longest)?);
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

    /// Puts back the items of a statement that has several, each on its own.
    pub fn split(&mut self, whole: &Statement<'a>) -> bool {
        let Some(parts) = parts(self.code, whole) else { return false };
        parts.into_iter().rev().for_each(|part| self.pending.push_front(part));
        true
    }

    /// Puts back an item `n = t` that steps follow, as the start of their path. If `n` is new, it names `t` first.
    pub fn open_equation(&mut self, item: &Statement<'a>, is_variable: &dyn Fn(&str) -> bool) -> bool {
        let whole = Statement { role: Role::Start, ..item.clone() };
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

/// The items of a statement, if it has several. A term after an item starts a path.
fn parts<'a>(code: &'a str, whole: &Statement<'a>) -> Option<Vec<Statement<'a>>> {
    let (start, text) = (whole.body.start, &code[whole.body.clone()]);
    let spans = Some(text).filter(|text| text.contains([';', '='])).map(items).filter(|spans| spans.len() > 1)?;
    let (mut line, mut counted): (usize, usize) = (whole.line, start);
    let part = |(index, span): (usize, Range<usize>)| {
        let span: Range<usize> = start + span.start..start + span.end;
        line += code[std::mem::replace(&mut counted, span.start)..span.start].matches('\n').count();
        match statement(code, span.clone(), line) {
            _ if index == 0 => Statement { body: span, ..whole.clone() },
            _ if starts_with_equation(&code[span.clone()]) => Statement::plain(Role::Item, line, span),
            part if part.role == Role::Bare => Statement { role: Role::Start, ..part },
            part => part,
        }
    };
    Some(spans.into_iter().enumerate().map(part).collect())
}

fn goes_on_in(arrow: &Statement<'_>, below: &Statement<'_>) -> bool {
    let takes_arrow =
        below.role == Role::Bare || (below.role == Role::Step && (arrow.rule.is_none() || below.rule.is_none()));
    arrow.role == Role::Step && takes_arrow && below.margin.gap == Gap::None && below.margin.label.is_none()
}

/// Whether a colon after `before` is that of a further binder, as in `λx:U, y:V. t`.
fn follows_comma(before: &str) -> bool {
    before.trim_end_matches(|c| is_name_char(c) || c == ' ').ends_with(',')
}

fn is_well_formed(term: &str) -> bool {
    Plain::of(term, &Scope::default(), true).is_ok_and(|plain| try_parse(&plain.text).is_some())
}
