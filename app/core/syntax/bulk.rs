//! Whether a long text could be a term within the limit on size, which is known without parsing it.

use super::is_name_char;
use crate::calculus::limits::MAX_SIZE;

/// What a node of a term may take in print. `(1/√2).x + ` is two nodes, and a name counts as two symbols.
const SYMBOLS: usize = 5;
const BYTES: usize = 20;

/// Parsing takes time and memory for each symbol, and little for the length of a name.
pub fn may_fit(text: &str, max_size: u32) -> bool {
    let nodes: usize = max_size.max(MAX_SIZE) as usize;
    text.len() <= nodes.saturating_mul(BYTES) && symbols(text) <= nodes.saturating_mul(SYMBOLS)
}

pub fn symbols(text: &str) -> usize {
    let (mut symbols, mut in_number, mut in_name): (usize, bool, bool) = (0, false, false);
    for c in text.chars() {
        let is_name: bool = is_name_char(c) && (in_name || !c.is_ascii_digit());
        let is_number: bool = c.is_ascii_digit() && !is_name;
        symbols += match (is_name, is_number) {
            (true, _) => 2 * usize::from(!in_name),
            (_, true) => usize::from(!in_number),
            _ => usize::from(!c.is_whitespace()),
        };
        (in_name, in_number) = (is_name, is_number);
    }
    symbols
}
