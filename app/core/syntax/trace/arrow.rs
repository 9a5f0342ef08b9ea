//! The ways people write the arrow of a step, and the name of its rule.
//!
//! `--` starts both an arrow and a comment, so this is where the two are told apart.

use crate::calculus::RuleSet;

/// How many steps an arrow stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Steps {
    /// None for `=`.
    Exactly(usize),
    /// `→*`
    Any,
    /// `→⁺`
    OneOrMore,
}

impl Steps {
    pub const NONE: Steps = Steps::Exactly(0);
    pub const ONE: Steps = Steps::Exactly(1);
}

pub struct Arrow<'a> {
    pub length: usize,
    /// What is written on the shaft, as in `--B1-->`, or before a star.
    pub label: Option<&'a str>,
    pub steps: Steps,
}

pub const HEADS: [char; 8] = ['>', '→', '⇒', '↦', '↠', '⇝', '⟹', '⟼'];
pub const SHAFT: [char; 3] = ['-', '=', '~'];
/// No label is longer than this.
pub const LONGEST: usize = 80;

const COMMANDS: [(&str, Steps); 3] = [
    ("to rightarrow longrightarrow Rightarrow Longrightarrow mapsto leadsto rightsquigarrow xrightarrow", Steps::ONE),
    ("twoheadrightarrow longtwoheadrightarrow xtwoheadrightarrow", Steps::Any),
    ("equiv", Steps::NONE),
];

/// The arrow or `=` that `text` starts with. More forms count as one at the start of a line.
pub fn arrow(text: &str, starts_line: bool) -> Option<Arrow<'_>> {
    // In LaTeX it may be aligned, or open a formula.
    let inner = text.strip_prefix('&').map_or(text, str::trim_start);
    let (opened, inner) = inner.strip_prefix('$').map_or((false, inner), |rest| (true, rest));
    let Arrow { length, mut label, mut steps } =
        drawn(inner, starts_line).or_else(|| command(inner)).or_else(|| equals(inner))?;
    let mut rest: &str = &inner[length..];
    if steps != Steps::NONE {
        if let Some((name, marked)) = label.and_then(with_power).filter(|(_, (_, after))| after.is_empty()) {
            (label, steps) = ((!name.is_empty()).then_some(name), marked.0);
        }
        let is_set_off = |name: &str, after: &str| name.is_empty() || after.starts_with([' ', '\n', '\t', '$']);
        if let Some((name, marked)) = with_power(rest).filter(|(name, (_, after))| is_set_off(name, after)) {
            (label, steps, rest) = (label.or((!name.is_empty()).then_some(name)), marked.0, marked.1);
        }
    }
    let rest = rest.strip_prefix('$').filter(|_| opened).unwrap_or(rest);
    Some(Arrow { length: text.len() - rest.len(), label, steps })
}

/// What stands in the braces that `text` starts with, and what follows them.
fn braced(text: &str) -> Option<(&str, &str)> {
    let (inside, mut depth): (&str, usize) = (text.strip_prefix('{')?, 1);
    let (end, _) = inside.char_indices().take(LONGEST).find(|&(_, c)| {
        depth = depth + usize::from(c == '{') - usize::from(c == '}');
        depth == 0
    })?;
    Some((&inside[..end], &inside[end + 1..]))
}

/// The mark that `text` starts with, such as `*`, `^{+}` or `³`, and what follows it.
fn power(text: &str) -> Option<(Steps, &str)> {
    const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    let (raised, text) = text.strip_prefix('^').map_or((false, text), |rest| (true, rest));
    let run =
        |from: usize, part: fn(char) -> bool| text.split_at(text.len() - text[from..].trim_start_matches(part).len());
    let (mark, rest) = match text.chars().next()? {
        '{' if raised => braced(text)?,
        '\\' => run(1, |c| c.is_ascii_alphabetic()),
        '0'..='9' if raised => run(0, |c| c.is_ascii_digit()),
        c if RAISED.contains(c) => run(0, |c| RAISED.contains(c)),
        c => text.split_at(c.len_utf8()),
    };
    let digit = |c: char| RAISED.chars().position(|raised| raised == c).or(c.to_digit(10).map(|d| d as usize));
    let count = || mark.chars().try_fold(0usize, |n, c| Some(n.saturating_mul(10).saturating_add(digit(c)?)));
    let steps = match mark.trim() {
        "*" | "⋆" | "★" | ">" => Steps::Any,
        "\\ast" | "\\star" if raised || rest.is_empty() => Steps::Any,
        "+" | "⁺" => Steps::OneOrMore,
        _ if raised || mark.starts_with(|c| RAISED.contains(c)) => Steps::Exactly(count()?),
        _ => return None,
    };
    Some((steps, rest))
}

/// The same after the name of some rules, as in `_β^*`. The name may be empty.
fn with_power(text: &str) -> Option<(&str, (Steps, &str))> {
    power(text).map(|marked| ("", marked)).or_else(|| {
        let (end, _) = text.char_indices().take(LONGEST).find(|(_, c)| " \n*⋆^⁺".contains(*c))?;
        let name: &str = bare(&text[..end]);
        power(&text[end..]).filter(|_| !rules_named(name).is_empty()).map(|marked| (name, marked))
    })
}

/// `\to`, `\xrightarrow{B1}`, `\overset{*}{\to}` and the like.
fn command(text: &str) -> Option<Arrow<'_>> {
    let letters: &str = text.strip_prefix('\\')?;
    let rest: &str = letters.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let word: &str = &letters[..letters.len() - rest.len()];
    let known = |word: &str| COMMANDS.iter().find(|(words, _)| words.split(' ').any(|w| w == word)).map(|row| row.1);
    let (label, steps, rest) = match word {
        "overset" | "stackrel" => {
            let (label, rest) = braced(rest)?;
            let (base, rest) = braced(rest)?;
            (label, known(base.trim().strip_prefix('\\')?)?, rest)
        }
        _ if word.starts_with('x') => braced(rest).zip(known(word)).map(|((label, rest), n)| (label, n, rest))?,
        // `\to. t` is a function.
        _ if rest.starts_with(['.', ':', '\'']) || rest.starts_with(char::is_alphanumeric) => return None,
        _ => ("", known(word)?, rest),
    };
    let label: &str = if with_power(label).is_some() { label } else { bare(label) };
    Some(Arrow { length: text.len() - rest.len(), label: (!label.is_empty()).then_some(label), steps })
}

fn equals(text: &str) -> Option<Arrow<'_>> {
    let sign: &str = ["==", "=", "≡"].into_iter().find(|sign| text.starts_with(sign))?;
    (!text[sign.len()..].starts_with('=')).then_some(Arrow { length: sign.len(), label: None, steps: Steps::NONE })
}

fn drawn(text: &str, starts_line: bool) -> Option<Arrow<'_>> {
    if !text.starts_with(SHAFT) && !text.starts_with(HEADS) {
        return None;
    }
    let rest = text.trim_start_matches(SHAFT);
    let tail = &text[..text.len() - rest.len()];
    let (offset, head) = rest.char_indices().take(LONGEST).find(|(_, c)| HEADS.contains(c))?;
    let length = tail.len() + offset + head.len_utf8();
    let steps: Steps = if head == '↠' { Steps::Any } else { Steps::ONE };
    if offset == 0 {
        return (head != '>' || !tail.is_empty()).then_some(Arrow { length, label: None, steps });
    }
    let written = rest[..offset].trim_end_matches(SHAFT);
    let (label, long) = (written.trim(), rest[written.len()..offset].starts_with("--"));
    let words: Vec<&str> = label.split_whitespace().filter(|word| !matches!(*word, "by" | "rule")).collect();
    let named = words.first().is_some_and(|word| is_like_rule(&bare(word).to_uppercase()) || is_beta(bare(word)));
    let one_part = words.len() == 1 || (label.starts_with(['(', '[', '{']) && label.ends_with([')', ']', '}']));
    let is_arrow = match (tail.starts_with("--"), written.starts_with(char::is_whitespace)) {
        _ if tail.is_empty() || written.contains('\n') || label.starts_with("--") || written.starts_with(':') => false,
        // `t -- > r`. At the start of a line it may quote an email.
        (true, _) if label.is_empty() && !starts_line => true,
        // `-1.(\x -> x)` is a term.
        (false, false) if written.len() < offset && (is_group(written) || with_power(written).is_some()) => one_part,
        (false, _) => named && one_part && (tail != "=" || written.len() < offset || !written.starts_with(' ')),
        (true, false) => named || (one_part && (head != '>' || written.len() < offset)),
        (true, true) if long => (named && words.len() <= 3) || (starts_line && words.len() == 1),
        // `-- a -> b` is a comment.
        (true, true) => starts_line && named && one_part,
    };
    let label: &str = bare(label.trim_start_matches("by ").trim_start_matches("rule "));
    is_arrow.then_some(Arrow { length, label: Some(label).filter(|label| !label.is_empty()), steps })
}

/// A rule's name without the brackets, subscript mark or colon around it.
pub fn bare(word: &str) -> &str {
    let name =
        word.trim_start_matches(['(', '[', '{', '_', '^']).trim_end_matches([')', ']', '}', ':', ',', '$', '\\']);
    ["\\mathrm{", "\\mathsf{", "\\text{"].iter().find_map(|font| name.strip_prefix(font)).unwrap_or(name)
}

/// Whether a word has the form of a rule's id, though there may be no such rule.
pub fn is_like_rule(word: &str) -> bool {
    matches!(word.as_bytes(), [group, b'0'..=b'9'] if !RuleSet::group(*group).is_empty())
}

/// The rules of a row of several steps, as in `B1,A2×3`, each with its count. No term is written so.
pub fn rule_list(word: &str) -> Option<Vec<(&str, usize)>> {
    let entry = |text| {
        let (name, count) = str::split_once(text, ['×', '*']).unwrap_or((text, "1"));
        let is_count = !count.is_empty() && count.bytes().all(|byte| byte.is_ascii_digit());
        let count: usize = count.parse().unwrap_or(usize::MAX);
        (is_like_rule(name) && is_count && count > 0).then_some((name, count))
    };
    word.split(',').map(entry).collect::<Option<Vec<(&str, usize)>>>().filter(|_| !is_like_rule(word))
}

pub fn is_beta(word: &str) -> bool {
    word == "β" || word.trim_start_matches('\\').eq_ignore_ascii_case("beta")
}

/// Whether a word names a whole group, as `A` and `β` do.
pub fn is_group(word: &str) -> bool {
    is_beta(word) || (word.len() == 1 && !RuleSet::named(word).is_empty())
}

/// Whether a label says that its line takes no step.
pub fn is_renaming(word: &str) -> bool {
    matches!(word.trim_start_matches('\\'), "α" | "alpha" | "AC" | "def")
}

/// The rules that a name stands for: one, a whole group, or those of several names with commas between them.
pub fn rules_named(names: &str) -> RuleSet {
    let named = |name: &str| Some(RuleSet::named(if is_beta(name) { "B" } else { name })).filter(|set| !set.is_empty());
    names.split(',').try_fold(RuleSet::NONE, |all, name| Some(all.or(named(name)?))).unwrap_or(RuleSet::NONE)
}
