//! Colours terms and types with `tree-sitter-highlight` and the grammar's own queries.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::LazyLock;

use tree_sitter_highlight::{HighlightConfiguration, HighlightEvent, Highlighter};

use super::comments::{comments, without_comments};
use super::items::items;
use super::{Rich, Tone, latex};
use crate::calculus::OrderedSet;

pub type Scopes = Vec<(Range<usize>, &'static str)>;

static CONFIGURATION: LazyLock<(HighlightConfiguration, Vec<String>)> = LazyLock::new(|| {
    let (highlights, locals) = (tree_sitter_lca::HIGHLIGHTS_QUERY, tree_sitter_lca::LOCALS_QUERY);
    let mut configuration = HighlightConfiguration::new(super::parse::language(), "lca", highlights, "", locals)
        .expect("the grammar's tests check its queries");
    let names: Vec<String> =
        configuration.names().iter().filter(|n| !n.starts_with("local.")).map(|n| n.to_string()).collect();
    configuration.configure(&names);
    // Themes may set `number`, which falls back on the editors' name for it.
    (
        configuration,
        names.into_iter().map(|name| if name == "constant.numeric" { "number".into() } else { name }).collect(),
    )
});

thread_local! {
    static HIGHLIGHTER: RefCell<Highlighter> = RefCell::new(Highlighter::new());
}

/// A longer or deeper text is left uncoloured: queries take time that grows with the square of the depth.
const LONGEST: usize = 2 << 20;
const DEEPEST: usize = 45_000;

/// An upper bound on the depth of a printed text's tree: each space or dot may open a level.
fn nesting(text: &str) -> usize {
    let (mut groups, mut depth, mut deepest): (Vec<usize>, usize, usize) = Default::default();
    for byte in text.bytes() {
        match byte {
            b'(' => {
                groups.push(depth);
                depth += 1;
            }
            b')' => depth = groups.pop().unwrap_or(0),
            b'+' => depth = groups.last().map_or(0, |outer| outer + 1),
            b' ' | b'.' | b'@' => depth += 1,
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}

fn highlight(source: &[u8]) -> Scopes {
    let (configuration, names) = &*CONFIGURATION;
    HIGHLIGHTER.with_borrow_mut(|highlighter| {
        let (mut scopes, mut open): (Scopes, Vec<usize>) = Default::default();
        let events = highlighter.highlight(configuration, source, None, None, |_| None);
        for event in events.into_iter().flatten().map_while(Result::ok) {
            match event {
                HighlightEvent::HighlightStart(highlight) => open.push(highlight.0),
                HighlightEvent::HighlightEnd => drop(open.pop()),
                HighlightEvent::Source { start, end } => {
                    scopes.extend(open.last().map(|&i| (start..end, names[i].as_str())))
                }
            }
        }
        scopes
    })
}

/// Highlights a text as the reader takes it apart: comments first, then items, some of them LaTeX.
fn highlight_items(text: &str) -> Scopes {
    let code = without_comments(text);
    let (mut plain, mut scopes): (Vec<u8>, Scopes) = (code.clone().into_bytes(), Scopes::new());
    let mut ends: Vec<usize> = Vec::new();
    for span in items(&code) {
        let item = &code[span.clone()];
        if latex::is_marked(item) {
            let inside = highlight(latex::as_formula(item).as_bytes()).into_iter();
            let inside = inside.filter(|(range, _)| range.start > 0 && range.end <= item.len() + 1);
            scopes
                .extend(inside.map(|(range, scope)| (span.start + range.start - 1..span.start + range.end - 1, scope)));
            plain[span.clone()].fill(b' ');
        }
        ends.extend(Some(span.end).filter(|&end| plain.get(end).is_some_and(u8::is_ascii_whitespace)));
    }
    ends.iter().for_each(|&end| plain[end] = b';');
    scopes.extend(highlight(&plain).into_iter().filter(|(range, _)| ends.binary_search(&range.start).is_err()));
    scopes.extend(comments(text).map(|comment| (comment.span, "comment")));
    scopes
}

/// The scopes of a text, with those of its terms and types worked out. Later ones lie on top.
pub fn scopes(rich: &Rich) -> Scopes {
    let mut source = rich.text.clone().into_bytes();
    // An elided part stands in as a name, or as digits, so that the rest still parses.
    for (range, _) in rich.spans.iter().filter(|(_, tone)| *tone == Tone::Elided) {
        let in_number = rich.text[..range.start].ends_with(|c: char| c.is_ascii_digit());
        source[range.clone()].fill(if in_number { b'0' } else { b'_' });
    }
    // System F with pairs borrows the grammar too: a pair stands in as a sum.
    let has_pairs = rich.text.contains(['⟨', '⋆']) || rich.text.contains(" × ");
    for (offset, c) in rich.text.char_indices().take_while(|_| has_pairs) {
        let stand_in = match c {
            '⟨' => b'(',
            '⟩' => b')',
            '⋆' => b'0',
            '×' | ',' => b'+',
            _ => continue,
        };
        source[offset..offset + c.len_utf8()].fill(b' ');
        source[offset] = stand_in;
    }
    let mut scopes = Scopes::new();
    for (range, tone) in &rich.spans {
        let prefix: &[u8] = match tone {
            Tone::Term | Tone::Type if range.len() > LONGEST || nesting(&rich.text[range.clone()]) > DEEPEST => {
                continue;
            }
            Tone::Term => b"",
            Tone::Type => b"type T=",
            Tone::Elided => {
                scopes.push((range.clone(), "ui.text.inactive"));
                continue;
            }
            Tone::Scope(scope) => {
                scopes.push((range.clone(), scope));
                continue;
            }
        };
        let moved = |offset: usize| range.start + offset - prefix.len();
        let text = [prefix, &source[range.clone()]].concat();
        let is_written = |text: &&str| text.bytes().any(|byte| b"\n\\$~{#/*".contains(&byte));
        let found = str::from_utf8(&text).ok().filter(is_written).map_or_else(|| highlight(&text), highlight_items);
        scopes.extend(
            found
                .into_iter()
                .filter(|(r, _)| r.start >= prefix.len())
                .map(|(r, scope)| (moved(r.start)..rich.text.ceil_char_boundary(moved(r.end)), scope)),
        );
    }
    scopes
}

/// A scope over an earlier layer. Layers count from 1, and 0 is the bare text.
#[derive(PartialEq, Eq, Hash)]
pub struct Layer {
    pub below: usize,
    pub scope: &'static str,
}

/// The whole of a text, in runs with their top layers, and the layers, of which a long text has few.
pub fn layers(rich: &Rich) -> (Vec<(Range<usize>, usize)>, Vec<Layer>) {
    let (mut layers, mut by_byte): (OrderedSet<Layer>, Vec<usize>) = (OrderedSet::default(), vec![0; rich.text.len()]);
    for (range, scope) in scopes(rich) {
        for run in by_byte.get_mut(range).unwrap_or_default().chunk_by_mut(|a, b| a == b) {
            run.fill(1 + layers.insert_full(Layer { below: run[0], scope }).0);
        }
    }
    let mut runs: Vec<(Range<usize>, usize)> = Vec::new();
    for (offset, c) in rich.text.char_indices() {
        match runs.last_mut().filter(|(_, layer)| *layer == by_byte[offset]) {
            Some((range, _)) => range.end = offset + c.len_utf8(),
            None => runs.push((offset..offset + c.len_utf8(), by_byte[offset])),
        }
    }
    (runs, layers.into_iter().collect())
}
