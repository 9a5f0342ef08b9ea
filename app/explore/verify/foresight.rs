//! Knows a line that lca wrote without parsing it: the step is taken, and its result printed and compared.
//!
//! That is ten times as fast, and says the same, since printed text reads back. Any other line is parsed.

use std::ops::Range;

use crate::calculus::{Extent, Kind, Name, OrderedSet, Redex, RuleSet, Term, Type};
use crate::search::Strategy;
use crate::syntax::{Alphabet, Printer, Reader, Rich, Scope};

/// How many redexes are tried where two lines first differ, and how many are looked at.
const TRIED: usize = 3;
const LOOKED_AT: usize = 10_000;
/// After this many misses in a row, only one line in as many is tried.
const PATIENCE: usize = 8;
/// The words that the steps of a folded row may allocate.
const FOLLOWED: u64 = 1_000_000;

/// A line that has been recognised.
pub struct Seen<'t> {
    pub last: Redex,
    pub term: Term,
    /// The texts of the term, and of the type after it.
    pub text: &'t str,
    pub stated: Option<&'t str>,
}

pub struct Foresight {
    /// The one that last served comes first. `None` goes by the text.
    guides: [Option<Strategy>; 3],
    folds: bool,
    misses: usize,
}

impl Default for Foresight {
    fn default() -> Foresight {
        Foresight { guides: [Some(Strategy::Outermost), Some(Strategy::Innermost), None], folds: true, misses: 0 }
    }
}

/// How many bytes of each agree, where a space of `printed` stands for any run of spaces and line breaks.
fn common(printed: &str, text: &str) -> (usize, usize) {
    let (text, mut next): (&[u8], usize) = (text.as_bytes(), 0);
    for (index, byte) in printed.bytes().enumerate() {
        let run: usize = match byte {
            b' ' => text[next..].iter().take_while(|byte| byte.is_ascii_whitespace()).count(),
            _ => usize::from(text.get(next) == Some(&byte)),
        };
        if run == 0 {
            return (index, next);
        }
        next += run;
    }
    (printed.len(), next)
}

fn alphabet_of(text: &str) -> Alphabet {
    if text.is_ascii() { Alphabet::Ascii } else { Alphabet::Unicode }
}

/// What follows `printed` in `text`, in either alphabet.
fn after_printed(printed: Rich, text: &str) -> Option<&str> {
    let printed: Rich = printed.spell(alphabet_of(text));
    let (matched, end) = common(&printed.text, text);
    (matched == printed.text.len()).then(|| text[end..].trim_start())
}

/// A variable does not read back where a definition has taken its name.
fn are_undefined([terms, types]: &[OrderedSet<Name>; 2], scope: &Scope) -> bool {
    terms.iter().all(|name| scope.terms.get(name).is_none()) && types.iter().all(|name| scope.types.get(name).is_none())
}

/// Whether the printed term would be read as this very term, and so each of its reducts too.
pub fn reads_back(term: &Term, reader: &Reader) -> bool {
    let mut names: [OrderedSet<Name>; 2] = Default::default();
    let [terms, types] = &mut names;
    term.collect_free_names(terms, types);
    let is_declared = |node: &Term| matches!(node.kind(), Kind::Free(name) if reader.scope.context.get(name).is_some());
    let gains_constants = || term.walk(Term::has_free_names).any(|(_, node)| is_declared(node));
    are_undefined(&names, &reader.scope) && !(reader.system.calculus.has_side_conditions() && gains_constants())
}

impl Foresight {
    fn printer<'a>(&self, scope: &'a Scope) -> Printer<'a> {
        Printer::folding(self.folds.then_some(scope))
    }

    pub fn is_printed_type(&self, ty: &Type, text: &str, scope: &Scope) -> bool {
        let mut names: [OrderedSet<Name>; 2] = Default::default();
        ty.collect_free_names(&mut names[1]);
        are_undefined(&names, scope) && after_printed(self.printer(scope).ty(ty), text) == Some("")
    }

    /// The result of a step by each of `rules` in turn, if `text` starts with it.
    pub fn steps<'t>(&mut self, reader: &Reader, before: &Term, rules: &[RuleSet], text: &'t str) -> Option<Seen<'t>> {
        self.misses += 1;
        if self.misses > PATIENCE && !self.misses.is_multiple_of(PATIENCE) {
            return None;
        }
        let mut tried: Vec<Term> = Vec::new();
        for (index, guide) in self.guides.into_iter().enumerate() {
            let results: Vec<(Redex, Term)> = match (guide, rules) {
                (Some(strategy), _) => Vec::from_iter(follow(strategy, reader, before, rules)),
                (None, [rules]) => self.where_it_differs(reader, before, *rules, text),
                (None, _) => Vec::new(),
            };
            for (last, term) in results {
                if !tried.contains(&term)
                    && let Some(rest) = after_printed(self.printer(&reader.scope).term(&term), text)
                    && (rest.is_empty() || rest.starts_with(':'))
                {
                    self.guides[..=index].rotate_right(1);
                    self.misses = 0;
                    let text: &str = &text[..text.len() - rest.len()];
                    return Some(Seen { last, term, text, stated: rest.strip_prefix(':').map(str::trim) });
                }
                tried.push(term);
            }
        }
        self.folds ^= self.misses.is_multiple_of(2);
        None
    }

    /// The innermost redexes around the place where `text` parts from the term before.
    fn where_it_differs(&self, reader: &Reader, before: &Term, rules: RuleSet, text: &str) -> Vec<(Redex, Term)> {
        let printed = self.printer(&reader.scope).revealing(before, &[]).spell(alphabet_of(text));
        let (offset, _) = common(&printed.rich.text, text);
        // A parenthesis may have come or gone.
        let holds_offset = |range: Range<usize>| (range.start.saturating_sub(1)..=range.end).contains(&offset);
        let is_around = |redex: &Redex| rules.has(redex.rule) && printed.range(redex.at).is_some_and(holds_offset);
        let around: Vec<Redex> =
            reader.system.redexes(before, Extent::Short).take(LOOKED_AT).filter(is_around).collect();
        let result = |redex: &Redex| redex.apply(before, reader.system, reader.max_size()).ok();
        around.into_iter().rev().take(TRIED).filter_map(|redex| result(&redex).map(|term| (redex, term))).collect()
    }
}

/// The last step of a strategy that goes by these rules, and its result.
fn follow(strategy: Strategy, reader: &Reader, before: &Term, rules: &[RuleSet]) -> Option<(Redex, Term)> {
    let (mut term, mut last, mut words): (Term, Option<Redex>, u64) = (before.clone(), None, 0);
    for rules in rules {
        let redex: Redex = strategy.first(&term, reader.system)?;
        if !rules.has(redex.rule) || words > FOLLOWED {
            return None;
        }
        words += redex.cost(&term);
        term = redex.apply(&term, reader.system, reader.max_size()).ok()?;
        last = Some(redex);
    }
    Some((last?, term))
}
