//! LaTeX. The grammar parses a formula as TeX would, and its commands are then expanded; `spell` writes it.

mod expand;
pub mod spell;
pub mod symbols;

use std::ops::Range;

use super::comments::literal;
use super::correction::Correction;
use super::parse::{nth, try_parse};
use super::plain::Plain;
use super::{Diagnostic, Scope, is_name_char};

/// The words that follow a backslash, each with its place and the text after it.
fn commands(item: &str) -> impl Iterator<Item = (usize, &str, &str)> {
    item.match_indices('\\').filter(|(at, _)| !item[..*at].ends_with('/')).map(|(at, _)| {
        let rest = &item[at + 1..];
        let (word, after) = rest.split_at(rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len()));
        (at, word, after)
    })
}

/// Whether the item holds something that only LaTeX has. `\alpha. t` is an ordinary function.
pub fn is_marked(item: &str) -> bool {
    let is_mark = |(_, word, after): (usize, &str, &str)| match word {
        "" => after.starts_with([',', ';', '!', '[', ')']),
        "lambda" | "Lambda" if !after.starts_with(is_name_char) => {
            after.trim_start().starts_with(|c| is_name_char(c) || "\\({|".contains(c))
        }
        _ => after.trim_start().starts_with('{'),
    };
    let is_path = || item.find('"').is_some_and(|at| item.starts_with('#') && literal(&item[at..]).is_some());
    item.bytes().any(|byte| b"\\$~{".contains(&byte))
        && (item.contains(['$', '~']) || item.contains("_{") || item.contains("^{") || commands(item).any(is_mark))
        && !is_path()
}

/// What an item that is not valid as it stands would be as LaTeX, if it is valid as that.
pub fn unmarked(item: &str, scope: &Scope) -> Option<Plain<'static>> {
    let is_doubtful = commands(item).any(|(_, word, _)| expand::knows(word)) && try_parse(item).is_none();
    is_doubtful.then(|| expanded(item, scope).ok())?.filter(|plain| try_parse(&plain.text).is_some())
}

/// The expansion of an item, if it is LaTeX.
pub fn read(item: &str, scope: &Scope) -> Option<Result<Plain<'static>, Diagnostic>> {
    if is_marked(item) {
        return Some(one_formula(item).and_then(|()| expanded(item, scope)));
    }
    // `\alpha x` may be a function that lacks its dot, while `\ve t` is hardly one.
    let is_telling = |(_, word, _): (usize, &str, &str)| expand::knows(word) && !symbols::is_letter(word);
    commands(item).any(is_telling).then(|| unmarked(item, scope))?.map(Ok)
}

/// The item as one formula. Each character is one byte further on.
pub fn as_formula(item: &str) -> String {
    format!("${}$", item.replace('$', " "))
}

/// The places of the runs of `$`.
fn dollars(item: &str) -> Vec<Range<usize>> {
    let starts = item.match_indices('$').map(|(at, _)| at).filter(|&at| !item[..at].ends_with('$'));
    starts.map(|at| at..item.len() - item[at..].trim_start_matches('$').len()).collect()
}

/// Two formulas, with prose or nothing between them, are no application.
fn one_formula(item: &str) -> Result<(), Diagnostic> {
    let dollars = dollars(item);
    // Haskell's `f $ g x` is not `f g x`.
    let is_infix = |run: &&Range<usize>| {
        item[run.end..].starts_with(' ') && item[..run.start].trim_end().ends_with(|c| is_name_char(c) || c == ')')
    };
    let unpaired = dollars.last().filter(|_| dollars.len() % 2 == 1);
    if let Some(run) = dollars.iter().step_by(2).find(is_infix).filter(|_| !item.starts_with("assume")).or(unpaired) {
        return Err(Diagnostic::error(run.clone(), "this `$` encloses no formula")
            .help("LaTeX stands between two `$` in one item, and an argument is grouped with `(` and `)`"));
    }
    let gaps = dollars.get(1..).unwrap_or_default().chunks_exact(2).map(|pair| pair[0].end..pair[1].start);
    let gaps: Vec<Range<usize>> = gaps.filter(|gap| !item[gap.clone()].contains([':', '=', '+'])).collect();
    let Some(first) = gaps.first().filter(|_| !item.starts_with("assume")) else { return Ok(()) };
    let correction = Correction::all(gaps.iter().map(|gap| (gap.clone(), "; ".into())));
    Err(Diagnostic::error(first.end..first.end + 1, "a second formula starts here, in the same item")
        .meaning(item, correction))
}

fn expanded(item: &str, scope: &Scope) -> Result<Plain<'static>, Diagnostic> {
    // A formula that is copied from a sentence may bring its full stop.
    let item = Some(item.trim_end_matches(['.', ','])).filter(|rest| rest.ends_with('$')).unwrap_or(item);
    let tree = try_parse(&as_formula(item)).ok_or_else(|| malformed(item))?;
    expand::formula(nth(tree.root_node(), 0), item, scope)
}

fn malformed(item: &str) -> Diagnostic {
    let mut open: Vec<usize> = Vec::new();
    for (at, brace) in item.match_indices(['{', '}']).filter(|(at, _)| !item[..*at].ends_with('\\')) {
        if brace == "{" {
            open.push(at);
        } else if open.pop().is_none() {
            return Diagnostic::error(at..at + 1, "this `}` closes nothing").help("remove it, or add the missing `{`");
        }
    }
    match open.pop() {
        Some(at) => Diagnostic::error(at..at + 1, "this `{` is never closed").help("add the missing `}`"),
        None if item.ends_with('\\') => Diagnostic::error(item.len() - 1..item.len(), "this `\\` starts no command"),
        None => Diagnostic::error(0..item.len(), "this formula is empty"),
    }
}
