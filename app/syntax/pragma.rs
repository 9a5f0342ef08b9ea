//! The settings that a text names for itself, found without reading its terms.

use super::parse::{items, last, named_children, nth, parse, without_comments};
use super::{Choice, Scope};
use crate::calculus::{Calculus, Rules};

impl Choice {
    pub fn declared_in(text: &str) -> Choice {
        let (code, mut choice) = (without_comments(text), Choice::default());
        for item in items(&code).map(|span| &code[span]).take_while(|item| item.starts_with('#')) {
            let Ok(tree) = parse(item, &Scope::default()) else { break };
            for pragma in named_children(tree.root_node()).into_iter().filter(|node| node.kind() == "pragma") {
                let value = &item[last(pragma).byte_range()];
                match &item[nth(pragma, 1).byte_range()] {
                    "calculus" => choice.calculus = Calculus::from_id(value),
                    "rules" => choice.rules = Rules::from_id(value),
                    _ => {}
                }
            }
        }
        choice
    }
}
