//! Which names Coq can read, and which a certificate must leave to it.

use crate::calculus::RuleSet;

/// Coq's keywords, and the library's words that a certificate itself uses.
const RESERVED: &str = "_ as at by cofix else end exists exists2 fix for forall fun if in let match mod return then \
    using where with Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Prop SProp Set Theorem Type Variable \
    variable type_variable named_unit named_type normal untypable joinable reaches_only nil";

pub fn is_reserved(word: &str) -> bool {
    RESERVED.split(' ').chain(RuleSet::ALL.map(|rule| rule.id())).any(|reserved| reserved == word)
}

/// Coq's tables of Unicode are older than Rust's, so these are only the letters that it is tested with.
fn is_letter(c: char) -> bool {
    let known = matches!(c, 'A'..='z' | 'À'..='ſ' | 'Ά'..='ώ' | 'Ѐ'..='џ' | 'ぁ'..='ん' | 'ァ'..='ン' | '一'..='龥');
    known && c.is_alphabetic() && !matches!(c, 'λ' | 'Λ')
}

/// The identifier nearest to `name`. Any other letter becomes its code point.
pub fn spelling(name: &str) -> String {
    let mut out = String::new();
    for c in name.chars() {
        match c {
            '0'..='9' | '₀'..='₉' | '\'' | '′' => {
                out.extend(out.is_empty().then_some('_'));
                out.push(if c == '′' { '\'' } else { c });
            }
            _ if is_letter(c) => out.push(c),
            _ if c.is_ascii() => out.push('_'),
            _ => out += &format!("u{:04X}", u32::from(c)),
        }
    }
    out
}
