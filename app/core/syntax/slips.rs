//! Warnings about valid texts that were probably meant as something else.

use std::ops::Range;

use foldhash::{HashMap, HashSet};
use tree_sitter::Node;

use super::correction::Correction;
use super::diagnostic::excerpt;
use super::parse::{children, last, named_children};
use super::{Diagnostic, Scope, is_name_char};
use crate::calculus::{Name, deep};

/// A longer name is not taken apart, and a longer run of binders is not compared.
const LONGEST: usize = 32;

/// The places of an item that lowering found worth a second look.
#[derive(Default)]
pub struct Doubts {
    /// The arguments that start a line, each with the end of its function.
    pub line_starts: Vec<(usize, Range<usize>)>,
    /// The arguments that are `0`.
    pub nulls: Vec<Range<usize>>,
    /// The first few sums that stand under a binder and end in one.
    pub open_sums: Vec<Range<usize>>,
    /// The first `-` that stands between two names.
    pub hyphen: Option<usize>,
    /// Whether the item has a sum or a scalar.
    pub algebraic: bool,
}

pub fn two_lines(line_starts: &[(usize, Range<usize>)], code: &str) -> Option<Diagnostic> {
    line_starts.first()?;
    // No item can start inside parentheses.
    let depths = code.bytes().scan(0, |depth: &mut i32, byte| {
        *depth += i32::from(byte == b'(') - i32::from(byte == b')');
        Some(*depth)
    });
    let inside: Vec<bool> = depths.map(|depth| depth > 0).collect();
    let line_starts: Vec<&(usize, Range<usize>)> = line_starts.iter().filter(|(end, _)| !inside[end - 1]).collect();
    let correction = Correction::all(line_starts.iter().map(|&&(end, _)| (end..end, ";".into())));
    let help = format!("to start a new item, end the line above with `;`, as in `{}`", correction.quoted(code));
    let warning =
        Diagnostic::warning(line_starts.first()?.1.clone(), "this line is read as an argument of the line above");
    Some(warning.corrected_by(correction).help(help + "; to go on, indent this line"))
}

/// Whether a term applies a function that is named for arithmetic.
pub fn sounds_numeric(code: &str) -> bool {
    const WORDS: &str = "suc succ successor inc pred dec add plus sum sub minus mul mult times pow power exp \
                         fac fact factorial fib double even odd iszero is_zero leq eq";
    code.split(|c| !is_name_char(c)).any(|word| WORDS.split(' ').any(|known| known.eq_ignore_ascii_case(word)))
}

pub fn null_for_numeral(nulls: &[Range<usize>], code: &str, scope: &Scope) -> Option<Diagnostic> {
    let zero = if scope.terms.get(&Name::new("zero")).is_some() { "zero" } else { "(λf x. x)" };
    let correction = Correction::all(nulls.iter().map(|null| (null.clone(), zero.into())));
    let message = "`0` is read as the null term, which swallows its function, and not as a numeral";
    Some(Diagnostic::warning(nulls.first()?.clone(), message).meaning(code, correction))
}

/// The hyphenated name around the `-` at `at`, unless it looks like the difference `x-y`.
pub fn hyphenated(code: &str, at: usize) -> Option<Range<usize>> {
    let (before, after) = (code.get(..at)?, code.get(at..)?.strip_prefix('-')?);
    let (head, tail) = (before.trim_end_matches(is_name_char), after.trim_start_matches(is_name_char));
    let sides = [&before[head.len()..], &after[..after.len() - tail.len()]];
    let are_names = sides.iter().all(|side| side.starts_with(char::is_alphabetic));
    (are_names && sides.iter().any(|side| side.chars().count() > 1)).then(|| head.len()..code.len() - tail.len())
}

/// Makes one name of each hyphenated one.
pub fn joined(code: &str) -> Correction {
    let hyphens = code.match_indices('-').filter(|(at, _)| hyphenated(code, *at).is_some());
    Correction::all(hyphens.map(|(at, _)| (at..at + 1, "_".into())))
}

pub fn difference(code: &str, hyphen: usize) -> Option<Diagnostic> {
    let span = hyphenated(code, hyphen)?;
    let message = format!("`{}` is read as one term minus another, and not as one name", excerpt(&code[span.clone()]));
    Some(Diagnostic::warning(span, message).meaning(code, joined(code)))
}

fn is_binding(node: Node<'_>) -> bool {
    matches!(node.kind(), "abstraction" | "type_abstraction")
}

/// The names that a λ or a Λ binds.
fn bound_names(binding: Node<'_>) -> Vec<Node<'_>> {
    let mut parts = named_children(binding);
    parts.pop();
    if binding.kind() == "type_abstraction" {
        return parts;
    }
    parts.into_iter().flat_map(named_children).filter(|name| name.kind() == "identifier").collect()
}

/// The function that a sum ends in, scaled or not, if it has no parentheses.
pub fn last_function(sum: Node<'_>) -> Option<Node<'_>> {
    let mut summands = std::iter::successors(Some(last(sum)), |node| (node.kind() == "scaled").then(|| last(*node)));
    summands.find(|node| is_binding(*node))
}

/// The names of a run of binders, and the body after them.
fn run<'c, 't>(mut node: Node<'t>, code: &'c str) -> (Vec<&'c str>, Node<'t>) {
    let mut names: Vec<&str> = Vec::new();
    while is_binding(node) && names.len() <= LONGEST {
        names.extend(bound_names(node).into_iter().map(|name| &code[name.byte_range()]));
        node = last(node);
    }
    (names, node)
}

/// `λx. x + λx. x`
pub fn swallowed_function(item: Node<'_>, span: &Range<usize>, code: &str) -> Option<Diagnostic> {
    let mut sum = item.named_descendant_for_byte_range(span.start, span.end)?;
    let second = last_function(sum)?;
    let names = run(second, code).0;
    let above = std::iter::successors(sum.parent(), Node::parent).take_while(|node| is_binding(*node));
    let first = above.take(LONGEST).find(|node| run(*node, code).0 == names)?;
    let mut parentheses: Vec<(usize, &str)> = vec![(first.start_byte(), "("), (span.end, ")")];
    while let Some(next) = last_function(sum).filter(|next| run(*next, code).0 == names) {
        let parts = children(sum);
        parentheses.extend([(parts[parts.len() - 3].end_byte(), ")"), (next.start_byte(), "(")]);
        sum = run(next, code).1;
        if sum.kind() != "sum" {
            break;
        }
    }
    let correction = Correction::all(parentheses.into_iter().map(|(at, mark)| (at..at, mark.into())));
    let message = "this function is read as part of the body of the one before it, which reaches over `+`";
    Some(Diagnostic::warning(second.byte_range(), message).meaning(code, correction))
}

/// The letters of a binder that may stand for one variable each.
fn letters(name: &str) -> Vec<&str> {
    let letters: Vec<&str> = name.split_inclusive(|_| true).take(7).collect();
    let distinct = letters.iter().enumerate().all(|(index, letter)| !letters[..index].contains(letter));
    if (2..7).contains(&letters.len()) && distinct && name.chars().all(char::is_alphabetic) {
        letters
    } else {
        Vec::new()
    }
}

/// Cuts a name into pieces that `is_piece` accepts.
fn pieces(name: &str, is_piece: impl Fn(&str) -> bool) -> Option<Vec<&str>> {
    // For each offset, where the first piece ends in a way to spell the rest.
    let mut ends: Vec<Option<usize>> = vec![None; Some(name.len()).filter(|&length| length <= LONGEST)?];
    for start in (0..name.len()).rev() {
        let fits =
            |&end: &usize| ends.get(end).is_none_or(Option::is_some) && name.get(start..end).is_some_and(&is_piece);
        ends[start] = (start + 1..=name.len()).rev().find(fits);
    }
    let cuts: Vec<usize> = std::iter::successors(Some(0), |&start| *ends.get(start)?).collect();
    (cuts.len() > 1).then(|| cuts.windows(2).map(|cut| &name[cut[0]..cut[1]]).collect())
}

struct Speller<'c, 't> {
    code: &'c str,
    undeclared: &'c HashSet<&'c str>,
    /// The binders in reach, under their names and under their letters.
    in_reach: HashMap<&'c str, Vec<Node<'t>>>,
    /// The binders that are used under their whole names, by place.
    used: HashSet<usize>,
    split: Vec<Node<'t>>,
    changes: Vec<(Range<usize>, String)>,
    first: Option<Node<'t>>,
}

impl<'t> Speller<'_, 't> {
    fn visit(&mut self, node: Node<'t>, is_argument: bool) {
        let code = self.code;
        let spellings = |name: &Node<'_>| [vec![&code[name.byte_range()]], letters(&code[name.byte_range()])].concat();
        deep(|| match node.kind() {
            "identifier" => self.variable(node, is_argument),
            "abstraction" => {
                let names = bound_names(node);
                for name in &names {
                    spellings(name).into_iter().for_each(|piece| self.in_reach.entry(piece).or_default().push(*name));
                }
                self.visit(last(node), false);
                for piece in names.iter().flat_map(spellings) {
                    self.in_reach.entry(piece).or_default().pop();
                }
            }
            kind => {
                let parts =
                    named_children(node).into_iter().enumerate().skip(usize::from(kind.ends_with("definition")));
                parts.for_each(|(index, part)| self.visit(part, kind == "application" && index == 1));
            }
        });
    }

    fn variable(&mut self, node: Node<'t>, is_argument: bool) {
        let (code, name) = (self.code, &self.code[node.byte_range()]);
        let binders = |piece: &str| self.in_reach.get(piece).map_or(&[][..], Vec::as_slice);
        if let Some(binder) = binders(name).iter().rev().take(LONGEST).find(|b| code[b.byte_range()] == *name) {
            self.used.insert(binder.start_byte());
        } else if self.undeclared.contains(name)
            && let Some(pieces) = pieces(name, |piece| !binders(piece).is_empty())
        {
            let owners =
                pieces.iter().filter_map(|piece| binders(piece).last().filter(|b| code[b.byte_range()] != **piece));
            self.split.extend(owners);
            let spaced = pieces.join(" ");
            self.changes.push((
                node.byte_range(),
                if is_argument && pieces.len() > 1 { format!("({spaced})") } else { spaced },
            ));
            self.first.get_or_insert(node);
        }
    }
}

/// `λxy.x` and `λf.λx.f(fx)`. `binders` are all the names that the item binds.
pub fn one_letter_names<'c>(
    item: Node<'_>,
    code: &'c str,
    undeclared: &HashSet<&'c str>,
    binders: impl Iterator<Item = &'c str>,
) -> Option<Diagnostic> {
    let all: HashSet<&str> = binders.flat_map(|name| letters(name).into_iter().chain([name])).collect();
    undeclared.iter().find(|name| !all.is_empty() && pieces(name, |piece| all.contains(piece)).is_some())?;
    let (in_reach, used, split, changes) = Default::default();
    let mut speller = Speller { code, undeclared, in_reach, used, split, changes, first: None };
    speller.visit(item, false);
    // `λself. f self` is meant as it is.
    if speller.split.iter().any(|binder| speller.used.contains(&binder.start_byte())) {
        return None;
    }
    let name = speller.first?.byte_range();
    let binder = speller.split.first().map(|binder| format!(", and `{}` as one name", &code[binder.byte_range()]));
    let message = format!("`{}` is read as one free variable{}", &code[name.clone()], binder.unwrap_or_default());
    let spaced =
        speller.split.iter().map(|binder| (binder.byte_range(), letters(&code[binder.byte_range()]).join(" ")));
    Some(Diagnostic::warning(name, message).meaning(code, Correction::all(speller.changes.into_iter().chain(spaced))))
}

/// `t ; some words`, where the item at `span` is the words. Those that `failed` to read may have punctuation.
pub fn words_for_comment(code: &str, span: &Range<usize>, scope: &Scope, failed: bool) -> Option<Diagnostic> {
    let earlier = code[..span.start].trim_end_matches([' ', '\t']).strip_suffix(';')?;
    let rest = code[span.start..].split_inclusive([';', '\n']).next().filter(|rest| !rest.ends_with(';'))?.trim_end();
    let line = earlier.rsplit('\n').next().filter(|line| !line.trim().is_empty())?;
    let words: Vec<&str> = match failed {
        true => rest.split_whitespace().take(2).map(|word| word.trim_end_matches([',', '.', '!', '?'])).collect(),
        false => rest.split_whitespace().take(LONGEST).collect(),
    };
    let is_word = |word: &&str| {
        word.starts_with(|c: char| c.is_alphabetic())
            && word.chars().all(is_name_char)
            && !["def", "type", "assume", "let", "fun", "lambda"].contains(word)
            && !scope.knows(&Name::new(word))
    };
    let is_new = |word: &&str| word.len() > 2 && word.chars().all(char::is_alphabetic) && !line.contains(*word);
    // After a declaration, a term of unknown names is more likely a slip in one of them.
    let declares = line.rsplit(';').next().is_some_and(|item| item.contains('=') || item.trim().starts_with("assume"));
    let is_prose = words.iter().all(is_word) && words.iter().any(is_new) && (!failed || words.len() == 2);
    (is_prose && (!declares || line.ends_with(' '))).then(|| {
        let message = "`;` ends an item and starts no comment, so these words are read as another term";
        let correction = Correction::insert(span.start, "-- ");
        Diagnostic::warning(span.start..span.start + rest.len(), message).meaning(code, correction)
    })
}
