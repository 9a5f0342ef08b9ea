//! The settings and imports that a text names, found without reading its terms.

use std::ops::Range;

use tree_sitter::Node;

use super::comments::without_comments;
use super::items::items;
use super::parse::{named_children, nth, parse};
use super::{Choice, Scope};
use crate::calculus::limits::MAX_SIZE;
use crate::calculus::{Calculus, RuleSet, Rules};

/// All that follows a pragma's key, which may be a list.
pub fn value_of(pragma: Node<'_>) -> Range<usize> {
    nth(pragma, 2).start_byte()..pragma.end_byte()
}

/// Several `#without` lines add up, and `none` starts again.
pub fn also_without(so_far: RuleSet, value: &str) -> Result<RuleSet, String> {
    RuleSet::parse(value).map(|rules| if rules.is_empty() { rules } else { rules.or(so_far) })
}

/// The key and the value of each pragma at the start of an item.
fn pragmas(item: &str) -> Vec<(&str, &str)> {
    let Some(Ok(tree)) = item.starts_with('#').then(|| parse(item, &Scope::default(), MAX_SIZE)) else {
        return Vec::new();
    };
    let nodes = named_children(tree.root_node()).into_iter().filter(|node| node.kind() == "pragma");
    nodes.map(|node| (&item[nth(node, 1).byte_range()], &item[value_of(node)])).collect()
}

/// What follows each `#import`.
pub fn imports_in(text: &str) -> Vec<String> {
    let code = without_comments(text);
    let all = items(&code).into_iter().flat_map(|span| pragmas(&code[span]));
    all.filter(|(key, _)| *key == "import").map(|(_, value)| value.into()).collect()
}

impl Choice {
    pub fn declared_in(text: &str) -> Choice {
        let (code, mut choice) = (without_comments(text), Choice::default());
        let leading = items(&code).into_iter().map(|span| &code[span]).take_while(|item| item.starts_with('#'));
        for (key, value) in leading.flat_map(pragmas) {
            match key {
                "calculus" => choice.calculus = Calculus::from_id(value),
                "rules" => choice.rules = Rules::from_id(value),
                "without" => choice.without = also_without(choice.without.unwrap_or(RuleSet::NONE), value).ok(),
                _ => {}
            }
        }
        choice
    }
}
