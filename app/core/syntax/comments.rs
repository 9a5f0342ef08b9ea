//! Finds the comments of a text, which go before it is cut into items.

use std::ops::Range;

use super::is_name_char;
use crate::calculus::{Calculus, Rules};

pub const BLOCKS: [(&str, &str); 3] = [("/*", "*/"), ("{-", "-}"), ("(*", "*)")];

pub struct Comment {
    pub span: Range<usize>,
    /// False for a block comment that runs into the end of the text.
    pub closed: bool,
}

/// The length of the ket that `text` starts with, as in `|01⟩` or `|->`.
pub fn ket(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('|')?;
    let rest = inside.trim_start_matches(|c: char| c.is_alphanumeric() || c == '+' || c == '-');
    rest.strip_prefix(['⟩', '>']).filter(|_| rest.len() < inside.len()).map(|after| text.len() - after.len())
}

/// The length of the ket or quoted path that `text` starts with. No mark means anything inside one.
pub fn literal(text: &str) -> Option<usize> {
    let Some(inside) = text.strip_prefix('"') else { return ket(text) };
    inside.find(['"', '\n']).filter(|&end| inside[end..].starts_with('"')).map(|end| end + 2)
}

/// Where the first `--` outside a literal is.
pub fn dashes(text: &str) -> Option<usize> {
    let mut next: usize = text.contains('-').then_some(0)?;
    loop {
        let at = next + text[next..].find(['-', '|', '"'])?;
        if text[at..].starts_with("--") {
            return Some(at);
        }
        next = at + literal(&text[at..]).unwrap_or(1);
    }
}

/// Whether the text after a `#` and a space is a setting, as `# rules paper` is.
fn is_setting(text: &str) -> bool {
    let mut rest = text;
    let [key, value] = [(); 2].map(|()| {
        rest = rest.trim_start();
        while rest.starts_with("--") {
            rest = rest.trim_start_matches(|c| c != '\n').trim_start();
        }
        let word;
        (word, rest) = rest.split_at(rest.find(|c| !is_name_char(c)).unwrap_or(rest.len()));
        word
    });
    let is_known = match key {
        "calculus" => Calculus::from_id(value).is_some(),
        "rules" => Rules::from_id(value).is_some(),
        _ => return false,
    };
    // A misspelt value is refused, and not skipped.
    let line = text.lines().next().unwrap_or_default();
    is_known || line.trim_end().trim_end_matches(';').split_whitespace().eq([key, value])
}

/// Whether a brace after `before` opens an argument in LaTeX, as in `\frac{-1}{2}`.
fn takes_argument(before: &str) -> bool {
    let head = before.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    (head.len() < before.len() && head.ends_with('\\'))
        || (before.ends_with(['^', '_', '}']) && !before.ends_with("-}"))
}

/// The length of a block comment. Those of ML and Haskell nest.
fn block(text: &str, (open, close): (&str, &str)) -> Option<usize> {
    let (bytes, mut depth, mut at): (&[u8], usize, usize) = (text.as_bytes(), 1, open.len());
    while depth > 0 {
        match bytes.get(at..at + 2)? {
            pair if pair == close.as_bytes() => (depth, at) = (depth - 1, at + 2),
            pair if pair == open.as_bytes() && open != "/*" => (depth, at) = (depth + 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

pub fn comments(text: &str) -> impl Iterator<Item = Comment> {
    let mut next: usize = 0;
    std::iter::from_fn(move || {
        loop {
            let at = next + text.as_bytes()[next..].iter().position(|byte| b"-/#{(|\"".contains(byte))?;
            let (before, rest) = text.split_at(at);
            let after = rest.trim_start_matches('#');
            let hashes = rest.len() - after.len();
            let spaced = hashes > 0 && after.chars().next().is_none_or(char::is_whitespace);
            let opened = BLOCKS.into_iter().find(|(open, _)| rest.starts_with(open));
            let length = match opened.filter(|_| !(rest.starts_with('{') && takes_argument(before))) {
                Some(marks) => block(rest, marks),
                None if rest.starts_with("--") || rest.starts_with("//") || (spaced && !is_setting(&rest[1..])) => {
                    Some(rest.find('\n').unwrap_or(rest.len()))
                }
                None => {
                    next = at + literal(rest).unwrap_or(hashes.max(1));
                    continue;
                }
            };
            next = at + length.unwrap_or(rest.len());
            return Some(Comment { span: at..next, closed: length.is_some() });
        }
    })
}

/// The text with spaces in place of some comments, byte for byte. One that is never closed keeps
/// its opening mark, which no parse takes.
pub fn blanked(text: &str, comments: impl Iterator<Item = Comment>) -> String {
    let mut code = String::with_capacity(text.len());
    for Comment { span, closed } in comments {
        let start = if closed { span.start } else { span.start + 2 };
        code.push_str(&text[code.len()..start]);
        code.extend(text[start..span.end].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
    }
    code.push_str(&text[code.len()..]);
    code
}

/// The text with spaces in place of its comments, byte for byte.
pub fn without_comments(text: &str) -> String {
    let mut code = blanked(text, comments(text));
    // To the grammar, `# rules` starts a comment. So the mark of a setting moves past its spaces.
    let mut next: usize = 0;
    while let Some(at) = code[next..].find(['#', '"']).map(|found| next + found) {
        let gap = code[at + 1..].len() - code[at + 1..].trim_start_matches([' ', '\t']).len();
        if code[at..].starts_with('#') {
            code.replace_range(at..=at + gap, &(" ".repeat(gap) + "#"));
        }
        next = at + literal(&code[at..]).unwrap_or(gap + 1);
    }
    code
}
