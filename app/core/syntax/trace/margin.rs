//! What students write around their work: `Name: …`, `Task 2`, `(a)`, and sentences.

use foldhash::HashSet;

use super::arrow::{arrow, is_group, is_like_rule};
use crate::syntax::imports::LIBRARIES;
use crate::syntax::is_name_char;
use crate::syntax::items::starts_with_equation;

const HEADINGS: &str = "task exercise exercice ejercicio aufgabe problem question part answer solution ex q no nr";
const STEPS: &str = "step line";
/// No label is longer than this, and no more words tell whether a line is a sentence.
const SHORT: usize = 12;

/// What stands between a statement and the one above.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub enum Gap {
    #[default]
    None,
    Blank,
    /// A comment or a sentence.
    Words,
}

/// What may tell a step from the start of another answer.
#[derive(Clone, Copy, Default)]
pub struct Margin {
    pub gap: Gap,
    /// Of a step or of a task. `(b)` is 2.
    pub number: Option<usize>,
    /// The task that a comment above names.
    pub hint: Option<usize>,
    /// Where the line starts, if it has a label, which could also be a part of the term.
    pub label: Option<usize>,
    /// Whether its arrow ends the line above.
    pub borrowed: bool,
}

/// A line without its labels and sentences.
#[derive(Default)]
pub(super) struct Cleared<'a> {
    pub rest: &'a str,
    pub number: Option<usize>,
    pub is_heading: bool,
    pub has_prose: bool,
}

/// Tells sentences from terms by their words.
pub struct Vocabulary<'a> {
    sheet: &'a HashSet<String>,
    /// Those of the terms so far.
    own: HashSet<&'a str>,
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_name_char(c)).filter(|word| !word.is_empty())
}

fn split_while(text: &str, part: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.len() - text.trim_start_matches(part).len())
}

/// The number of `2`, `2a`, `2(a`, `2.1`, `b` or `ii`.
fn number(core: &str) -> Option<usize> {
    const ROMAN: [&str; 10] = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"];
    let (digits, rest) = split_while(core, |c| c.is_ascii_digit());
    match rest.as_bytes() {
        _ if digits.is_empty() && rest.len() > 1 => ROMAN.iter().position(|roman| *roman == rest).map(|at| at + 1),
        [letter] if digits.is_empty() => letter.is_ascii_alphabetic().then_some(usize::from(letter % 32)),
        [] | [b'a'..=b'z'] | [b'(', b'a'..=b'z'] | [b'.', b'0'..=b'9'] => digits.parse().ok(),
        _ => None,
    }
}

fn first_word(text: &str) -> Option<(&str, &str)> {
    let end: usize = text.char_indices().take(SHORT).find(|(_, c)| c.is_whitespace()).map_or(text.len(), |(at, _)| at);
    (end < SHORT).then(|| (&text[..end], text[end..].trim_start()))
}

/// `2.`, `(a)`, `#3` or a bullet, with its number and what follows.
fn label(text: &str) -> Option<(Option<usize>, &str)> {
    let (digits, after) = split_while(text, |c| c.is_ascii_digit());
    if let Some(rest) = after.strip_prefix(')').filter(|_| !digits.is_empty()) {
        return Some((digits.parse().ok(), rest.trim_start_matches(['.', ':']).trim_start()));
    }
    let (word, rest) = first_word(text)?;
    let core: &str = word.trim_start_matches(['(', '[', '#']).trim_end_matches([')', ']', '.', ':']);
    let is_label: bool = match core {
        "-" | "*" | "•" => return (word == core && !rest.is_empty()).then_some((None, rest)),
        // The null term, and a step's rule.
        _ if word == "0" || word == "(0)" || (is_group(core) && word.starts_with(['(', '['])) => false,
        _ if word.starts_with(['(', '[']) => word.contains([')', ']']),
        _ if core.starts_with(char::is_alphabetic) => {
            word.ends_with([')', '.']) && (word.ends_with(')') || !rest.is_empty())
        }
        _ => core.len() < word.len() || (rest.is_empty() && digits == word),
    };
    number(core).filter(|_| is_label).map(|number| (Some(number), rest))
}

/// `Task 2:`, if its word is in `list`, with its number and what follows.
fn titled<'a>(text: &'a str, list: &str) -> Option<(&'a str, usize, &'a str)> {
    let (title, rest) = split_while(text.trim_start_matches('*'), |c| c.is_ascii_alphabetic());
    list.split(' ').find(|known| known.eq_ignore_ascii_case(title))?;
    let rest: &str = rest.trim_start_matches(['.', ' ', '\t', '#']);
    let (word, after) = split_while(rest, |c| c.is_ascii_alphanumeric() || "().".contains(c));
    let number: usize = number(word.trim_start_matches('(').trim_end_matches([')', '.']))?;
    let after: &str = after.trim_start_matches([':', '*', ' ', '\t']);
    Some((title, number, after.strip_prefix("- ").unwrap_or(after).trim_start()))
}

/// A line without what may follow a last term, to say that it is the last.
pub(super) fn without_flourish(line: &str) -> &str {
    const REMARKS: [&str; 4] = [" (normal form)", " (in normal form)", " (Normal form)", " (NF)"];
    let line: &str = line.trim_end_matches(['✓', '✔', '∎', '□', '↛', ' ']);
    REMARKS.iter().find_map(|remark| line.strip_suffix(remark)).map_or(line, str::trim_end)
}

/// What a student says of the work above.
pub enum Conclusion {
    Term,
    Type,
}

/// What the text after `before` is said to be, as in `Answer:` or `The normal form is`.
pub fn conclusion(before: &str) -> Option<Conclusion> {
    let line: String = before[before.rfind('\n').unwrap_or(0)..].trim().to_lowercase();
    let subject: &str = line.trim_end_matches([':', ' ']);
    let subject: &str = subject.strip_suffix(" is").unwrap_or(subject);
    let is = |name: &str| subject.strip_suffix(name).is_some_and(|rest| rest.is_empty() || rest.ends_with(' '));
    match () {
        () if ["answer", "result", "normal form", "nf"].into_iter().any(is) => Some(Conclusion::Term),
        () => is("type").then_some(Conclusion::Type),
    }
}

/// The task that a comment starts by naming.
pub(super) fn named_in(comment: &str) -> Option<usize> {
    let text: &str = comment.trim_start_matches(['-', '/', '#', ':', ' ', '\t']);
    titled(text, HEADINGS).map(|(_, number, _)| number).or_else(|| label(text)?.0)
}

impl<'a> Vocabulary<'a> {
    pub fn new(sheet: &'a HashSet<String>) -> Vocabulary<'a> {
        Vocabulary { sheet, own: HashSet::from_iter(["start", "beta", "forall"]) }
    }

    fn knows(&self, word: &str) -> bool {
        self.sheet.contains(word) || self.own.contains(word)
    }

    /// Whether `n = t` is a definition, and not a step.
    pub(super) fn defines(&self, equation: &str) -> bool {
        equation.ends_with(';')
            || words(equation).next().is_some_and(|name| name == "let" || !self.sheet.contains(name))
    }

    /// What follows the sentence that `text` starts with.
    fn after_prose(&self, text: &'a str) -> Option<&'a str> {
        let is_rule_off = text.len() > 2 && !text.contains(|c: char| c.is_alphanumeric() || "()".contains(c));
        if (is_rule_off && arrow(text, true).is_none_or(|_| text.starts_with("===")))
            || ["\\begin{", "\\end{"].iter().any(|mark| text.starts_with(mark))
        {
            return Some("");
        }
        if starts_with_equation(text) || matches!(words(text).next(), Some("def" | "type" | "assume")) {
            return None;
        }
        let (mut rest, mut after, mut count, mut strange): (&str, &str, usize, usize) = (text, text, 0, 0);
        let mut starts_strange = false;
        while let (word, next) = split_while(rest, is_name_char)
            && !word.is_empty()
            && count < SHORT
            && !is_like_rule(word)
        {
            rest = next.trim_start_matches([' ', '\t', ',']);
            rest =
                rest.strip_prefix(['.', '-']).filter(|rest| !rest.starts_with(['>', '-'])).unwrap_or(rest).trim_start();
            if word.chars().filter(|c| c.is_alphabetic()).count() > 1 && !self.knows(word) {
                (after, strange, starts_strange) = (rest, strange + 1, starts_strange || count == 0);
            }
            count += 1;
        }
        let is_field: bool = strange > 0 && rest.starts_with(':') && !text[..text.len() - rest.len()].ends_with(' ');
        let after: &str = rest.strip_prefix(':').map_or(after, str::trim_start);
        (starts_strange || is_field || (strange > 1 && 2 * strange >= count)).then_some(after)
    }

    /// A line that may go on from the one above has no `labels`, since a term may have `x)` or `X.`.
    pub(super) fn clear(&mut self, line: &'a str, labels: bool) -> Cleared<'a> {
        let mut cleared = Cleared { rest: line, ..Cleared::default() };
        for _ in 0..if labels { 3 } else { 0 } {
            let titled = |list: &str| titled(cleared.rest, list).filter(|(title, ..)| !self.knows(title));
            let (number, rest, is_heading) = match (titled(HEADINGS), titled(STEPS), label(cleared.rest)) {
                (Some((_, number, rest)), ..) => (Some(number), rest, true),
                (_, Some((_, number, rest)), _) => (Some(number), rest, false),
                (.., Some((number, rest))) => (number, rest, rest.is_empty()),
                _ => break,
            };
            (cleared.number, cleared.rest) = (cleared.number.or(number), rest);
            cleared.is_heading |= is_heading;
        }
        match self.after_prose(cleared.rest) {
            Some(rest) => (cleared.rest, cleared.has_prose) = (rest, true),
            None => self.own.extend(words(cleared.rest)),
        }
        if line.starts_with("#import") {
            self.own.extend(LIBRARIES.iter().filter(|(name, _)| line.contains(name)).flat_map(|(_, text)| words(text)));
        }
        cleared
    }
}
