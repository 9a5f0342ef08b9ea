//! The comment that stands before a term, as the text of a task.

use std::iter::repeat_n;
use std::ops::Range;

use super::comments::{BLOCKS, comments, without_comments};
use super::items::items;
use super::parse::{is_term, named_children, try_parse};
use super::plain::Plain;
use super::{Scope, is_name_char};

/// The lines of a comment, without its marks.
fn lines(comment: &str) -> Vec<&str> {
    match BLOCKS.into_iter().find_map(|(open, close)| comment.strip_prefix(open)?.strip_suffix(close)) {
        Some(inside) => inside.lines().map(|line| line.trim().trim_start_matches('*').trim()).collect(),
        None => vec![comment.trim_start_matches("--:").trim_start_matches(['-', '/', '#']).trim()],
    }
}

/// Whether a line starts as an entry of a list does: `- `, `1. ` or `(a) `.
fn is_listed(line: &str) -> bool {
    let Some((mark, _)) = line.split_once(' ') else { return false };
    let label = mark.trim_start_matches('(').strip_suffix(')').filter(|label| label.len() == 1);
    let number = mark.strip_suffix('.').filter(|number| number.parse::<u8>().is_ok());
    mark == "-" || label.or(number).is_some()
}

/// The paragraphs of the comments at the end of `text`, which has no term. Declarations may follow them,
/// unless an empty line does. With `at_start`, a first comment that is set apart heads the whole file.
fn paragraphs(text: &str, at_start: bool) -> Vec<String> {
    let code: String = without_comments(text);
    let has_own_line = |span: &Range<usize>| match code[..span.start].trim_end_matches([' ', '\t']) {
        "" => at_start,
        before => before.ends_with('\n'),
    };
    let has_gap = |gap: Range<usize>| {
        text[gap].split_inclusive('\n').skip(1).any(|line| line.trim_ascii_start().is_empty() && line.ends_with('\n'))
    };
    let spans: Vec<Range<usize>> = comments(text).map(|comment| comment.span).filter(has_own_line).collect();
    let is_blank = |gap: Range<usize>| code[gap].trim().is_empty();
    let Some(last) = spans.last().filter(|last| is_blank(last.end..text.len()) || !has_gap(last.end..text.len()))
    else {
        return Vec::new();
    };
    let run = spans.chunk_by(|a, b| is_blank(a.end..b.start)).next_back().unwrap_or_default();
    let blocks = run.chunk_by(|a, b| !has_gap(a.end..b.start));
    let is_head = |block: &[Range<usize>]| at_start && block[0] == spans[0] && block.last() != Some(last);
    let mut found: Vec<String> = Vec::new();
    for block in blocks.filter(|block| !is_head(block)) {
        let mut goes_on: bool = false;
        for line in block.iter().flat_map(|span| lines(&text[span.clone()])) {
            match found.last_mut() {
                _ if line.is_empty() => {}
                Some(paragraph) if goes_on && !is_listed(line) => paragraph.extend([" ", line]),
                _ => found.push(line.into()),
            }
            goes_on = !line.is_empty();
        }
    }
    found
}

/// How many terms an item has. Only one that may be a definition with no `def`, or a setting, has to be parsed.
fn terms_in(item: &str, scope: &Scope) -> usize {
    if matches!(item.split(|c| !is_name_char(c)).next(), Some("def" | "type" | "assume")) {
        return 0;
    }
    let parsed = || {
        let tree = try_parse(&Plain::of(item, scope, true).ok()?.text)?;
        Some(named_children(tree.root_node()).iter().filter(|node| is_term(**node)).count())
    };
    if item.contains(['=', '#']) { parsed().unwrap_or(0) } else { 1 }
}

/// The paragraphs of the comment before each term of a text that has been read. `scope` is that at its end.
pub fn captions(text: &str, scope: &Scope) -> impl Iterator<Item = Vec<String>> {
    let (code, mut end) = (without_comments(text), 0);
    let terms = items(&code).into_iter().flat_map(move |span| repeat_n(span.clone(), terms_in(&code[span], scope)));
    terms.map(move |span| {
        let start: usize = std::mem::replace(&mut end, span.end);
        paragraphs(text.get(start..span.start).unwrap_or_default(), start == 0)
    })
}
