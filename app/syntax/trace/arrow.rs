//! The ways people write the arrow of a step, and the name of its rule.
//!
//! `--` starts both an arrow and a comment, so this is where the two are told apart.

use crate::calculus::RuleSet;

pub struct Arrow<'a> {
    pub length: usize,
    /// What is written on the shaft, as in `--B1-->`.
    pub label: Option<&'a str>,
}

pub const HEADS: [char; 5] = ['>', '→', '⇒', '↦', '↠'];
pub const SHAFT: [char; 3] = ['-', '=', '~'];
/// No label is longer than this.
const LONGEST: usize = 80;

/// The arrow that `text` starts with. More forms count as one at the start of a line.
pub fn arrow(text: &str, starts_line: bool) -> Option<Arrow<'_>> {
    let rest = text.trim_start_matches(SHAFT);
    let tail = &text[..text.len() - rest.len()];
    let (offset, head) = rest.char_indices().take(LONGEST).find(|(_, c)| HEADS.contains(c))?;
    let length = tail.len() + offset + head.len_utf8();
    if offset == 0 {
        return (head != '>' || !tail.is_empty()).then_some(Arrow { length, label: None });
    }
    let written = rest[..offset].trim_end_matches(SHAFT);
    let (label, long) = (written.trim(), rest[written.len()..offset].starts_with("--"));
    let words: Vec<&str> = label.split_whitespace().filter(|word| !matches!(*word, "by" | "rule")).collect();
    let named = words.first().is_some_and(|word| is_like_rule(&bare(word).to_uppercase()) || is_beta(bare(word)));
    let one_part = words.len() == 1 || (label.starts_with(['(', '[', '{']) && label.ends_with([')', ']', '}']));
    let is_arrow = match (tail.starts_with("--"), written.starts_with(char::is_whitespace)) {
        _ if tail.is_empty() || written.contains('\n') || label.starts_with("--") || written.starts_with(':') => false,
        // `-1.(\x -> x)` is a term.
        (false, _) => named && one_part,
        (true, false) => named || (one_part && (head != '>' || written.len() < offset)),
        (true, true) if long => (named && words.len() <= 3) || (starts_line && words.len() == 1),
        // `-- a -> b` is a comment.
        (true, true) => starts_line && named && one_part,
    };
    is_arrow.then_some(Arrow { length, label: Some(bare(label.trim_start_matches("by ").trim_start_matches("rule "))) })
}

/// A rule's name without the brackets, subscript mark or colon around it.
pub fn bare(word: &str) -> &str {
    word.trim_start_matches(['(', '[', '{', '_', '^']).trim_end_matches([')', ']', '}', ':', ','])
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

/// The rules that a name stands for: one, or a whole group.
pub fn rules_named(name: &str) -> RuleSet {
    RuleSet::named(if is_beta(name) { "B" } else { name })
}
