//! Takes one line of a trace apart: its number, its arrow, its rule and its term.

use std::borrow::Cow;
use std::ops::Range;

use super::arrow::{LONGEST, Steps, arrow, bare, is_group, is_like_rule, is_renaming, rule_list, rules_named};
use super::margin::Margin;
use crate::calculus::Rule;
use crate::syntax::latex::as_formula;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// `def`, `type` or `assume`.
    Item,
    Pragma,
    Start,
    /// After an arrow or `=`, a rule's name, or both.
    Step,
    /// The first term of a trace, or else a step that names no rule.
    Bare,
    /// In a student's file, `Task 2`. It has no body.
    Heading,
    /// In a student's file, what follows the words of a sentence.
    Aside,
}

/// A line with its continuations, or one of several steps on a line.
#[derive(Clone)]
pub struct Statement<'a> {
    pub role: Role,
    pub rule: Option<&'a str>,
    pub steps: Steps,
    pub line: usize,
    pub body: Range<usize>,
    /// A first word that could also be a variable, with the role and the start that the body then has.
    pub unless: Option<(&'a str, Role, usize)>,
    /// Whether that word touches the arrow, as in `→F`, so that it may be a rule though it names a variable.
    pub attached: bool,
    /// Whether its arrow could have been meant as a comment.
    pub like_comment: bool,
    /// Whether another step follows on its line.
    pub chained: bool,
    /// Whether it was cut out of a LaTeX formula.
    pub in_formula: bool,
    pub margin: Margin,
}

impl Statement<'_> {
    pub(super) fn plain(role: Role, line: usize, body: Range<usize>) -> Self {
        let (attached, like_comment, chained, in_formula, margin) = Default::default();
        let steps = Steps::ONE;
        Statement {
            role,
            rule: None,
            steps,
            line,
            body,
            unless: None,
            attached,
            like_comment,
            chained,
            in_formula,
            margin,
        }
    }

    /// Its body, without what ends an item, a sentence or a row of LaTeX.
    pub fn text<'c>(&self, code: &'c str) -> &'c str {
        let text: &str = code[self.body.clone()].trim_end_matches([';', ',', '.']).trim_end();
        text.strip_suffix("\\\\").map_or(text, str::trim_end)
    }

    /// Whether it ends with `;`, as the terms of a source do.
    pub fn ends_item(&self, code: &str) -> bool {
        code[..self.body.end].ends_with(';') || code[self.body.end..].starts_with(';')
    }

    /// A part of its body, as a formula of its own if it was cut out of one.
    pub fn whole<'c>(&self, part: &'c str) -> Cow<'c, str> {
        let is_cut: bool = self.in_formula || part.matches('$').count() % 2 == 1;
        if is_cut { as_formula(part).into() } else { part.into() }
    }
}

fn word(text: &str) -> (&str, &str) {
    // Only a list of rules is long, and a line may have no space at all.
    let ends = |&(at, c): &(usize, char)| {
        c.is_whitespace() || (at > LONGEST && !c.is_ascii_alphanumeric() && !",×*)]}:".contains(c))
    };
    let (word, rest) = text.split_at(text.char_indices().find(ends).map_or(text.len(), |(at, _)| at));
    (word, rest.trim_start())
}

/// Splits off a step's number, arrow and rule from the part of a line at `range`.
pub(super) fn statement(code: &str, range: Range<usize>, line: usize) -> Statement<'_> {
    let text = &code[range.clone()];
    let number: Option<usize> = word(text).0.trim_end_matches(['.', ')', ':']).parse().ok().filter(|&n| n > 0);
    let margin = Margin { number, ..Margin::default() };
    let plain = |role: Role, rest: &str| Statement {
        margin,
        ..Statement::plain(role, line, range.end - rest.len()..range.end)
    };
    let (first, after_first) = match text.trim_start_matches(|c: char| c.is_ascii_digit() || ".):".contains(c)) {
        rest if rest.starts_with("--") && rest.len() < text.len() => text.split_at(text.len() - rest.len()),
        _ => word(text),
    };
    if matches!(first, "def" | "type" | "assume") || first.starts_with('#') {
        return plain(if first.starts_with('#') { Role::Pragma } else { Role::Item }, text);
    }
    let is_followed = |rest: &str| !rest.is_empty() && !rest.starts_with([':', '+', '.', '*', '·', '×', '@']);
    let digits = first.trim_end_matches(['.', ')', ':']);
    let numbered = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    let rest = if numbered { after_first } else { text };
    let mut attached = false;
    let unnamed = match arrow(rest, true) {
        Some(found) => {
            attached = !rest[found.length..].starts_with(char::is_whitespace);
            Statement {
                rule: found.label,
                steps: found.steps,
                like_comment: rest.starts_with("--"),
                ..plain(Role::Step, rest[found.length..].trim_start())
            }
        }
        // `0 x` is a term, so a number on its own needs a wider gap or a bracket.
        None if numbered && is_followed(rest) && (text[first.len()..].starts_with("  ") || first != "0") => {
            plain(Role::Bare, rest)
        }
        None => plain(Role::Bare, text.strip_prefix('&').map_or(text, str::trim_start)),
    };
    let is_step: bool = unnamed.role == Role::Step;
    let rest = if is_step { &code[unnamed.body.clone()] } else { rest };
    let (written, after) = match word(rest) {
        // `→β(λx. t) b`
        (written, _) if attached && let Some(end @ 1..) = written.find(['(', 'λ']) => rest.split_at(end),
        split => split,
    };
    let name = bare(written);
    let labelled = |role: Role, body: &str| Statement {
        rule: (role == Role::Step).then_some(name),
        steps: unnamed.steps,
        like_comment: unnamed.like_comment,
        ..plain(role, body)
    };
    if unnamed.rule.is_none() && rule_list(name).is_some() {
        return labelled(Role::Step, after);
    }
    // No term starts with these.
    let marked = written.starts_with(['[', '{', '^']) || written.starts_with("_{") || written.ends_with(':');
    let second = arrow(after, true).filter(|found| found.label.is_none());
    let is_rule = || {
        let is_set_off: bool = marked || (is_step && written.starts_with('_'));
        let needs_arrow: bool = is_group(name) || is_renaming(name) || name.contains(',');
        let is_known: bool = is_renaming(name) || !rules_named(name).is_empty();
        is_like_rule(name) || (is_known && (is_set_off || (is_step && needs_arrow && second.is_none())))
    };
    let role = match () {
        // The term of `t →β` is on the next line.
        () if unnamed.rule.is_some() || !(is_followed(after) || (attached && after.is_empty())) => return unnamed,
        () if written.matches('(').count() > written.matches(')').count() => return unnamed,
        () if name == "start" && unnamed.role == Role::Bare => Role::Start,
        () if is_rule() => Role::Step,
        () => return unnamed,
    };
    let in_column = numbered && rest[written.len()..].starts_with("  ");
    let certain = marked || in_column || (role == Role::Start && numbered);
    Statement {
        unless: (!certain).then_some((written.trim_matches(['(', ')']), unnamed.role, unnamed.body.start)),
        attached,
        steps: second.as_ref().map_or(unnamed.steps, |found| found.steps),
        ..labelled(role, second.map_or(after, |found| after[found.length..].trim_start()))
    }
}

/// Other ways to read a step that names no rule: `β t`, `b1 t`, `t (B1)`, `t (by B1)` and `t by B1`. Each has the
/// rule as written, and the rest. Most could also be applications.
pub fn with_loose_rule(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let is_rule = |word: &str| Rule::from_id(bare(word)).is_some() || is_group(bare(word)) || is_renaming(bare(word));
    let leading = text.split_once(' ').filter(|(word, _)| is_rule(word));
    let trailing = text.rsplit_once(' ').and_then(|(rest, word)| {
        let by = rest.trim_end().strip_suffix(" by");
        // `t [A]` is a type application.
        let bracketed: bool = word.starts_with('(') || (word.starts_with('[') && bare(word).len() > 1);
        (is_rule(word) && (by.is_some() || bracketed || is_like_rule(word)))
            .then(|| (word, by.unwrap_or(rest).trim_end_matches(',')))
    });
    let remark = text.strip_suffix(')').and_then(|text| text.rsplit_once('(')).and_then(|(rest, remark)| {
        let word: &str = remark.trim_start_matches("by ").trim_start_matches("rule ").trim_end_matches("-reduction");
        (word.len() < remark.len() && is_rule(word)).then_some((word, rest))
    });
    leading.into_iter().chain(remark.or(trailing)).map(|(word, rest)| (word.trim_matches(['(', ')']), rest))
}
