//! Reads the weight before the dot of a type, if the rules in force have it.

use tree_sitter::Node;

use super::diagnostic::excerpt;
use super::parse::named_children;
use super::{Diagnostic, lower_scalar};
use crate::calculus::{Count, Rules, Weight, Weights};

pub fn weight(node: Node<'_>, code: &str, rules: Rules) -> Result<Weight, Diagnostic> {
    let text = &code[node.byte_range()];
    let lacking = |what: &str, other: Rules| {
        let own = match rules.weights() {
            Weights::Floor => "a natural number",
            Weights::Interval => "an interval",
            Weights::Truth => "0 or 1",
            Weights::Exact => "a scalar",
        };
        let message = format!("`{}` is {what}, and a weight of the {} rules is {own}", excerpt(text), rules.id());
        let nesting = if node.kind() == "number" { "; to nest two counts, write `2.(3.T)`" } else { "" };
        Diagnostic::error(node.byte_range(), message)
            .help(format!("the {0} rules have it: use `--rules {0}`, or `#rules {0}`{nesting}", other.id()))
    };
    match (node.kind(), rules.weights()) {
        ("number", _) if !text.contains('.') => Ok(lower_scalar::number(node, code)?.floor().into()),
        ("interval", Weights::Interval) => interval(node, code),
        ("interval", _) => Err(lacking("an interval", Rules::Interval)),
        (_, Weights::Exact) => {
            let mut parameter = |span| {
                Err(Diagnostic::error(span, "a weight in a type is a number, with no parameter")
                    .help("write its value"))
            };
            lower_scalar::value(node, code, &mut parameter).map(Weight::exactly)
        }
        _ => Err(lacking("a scalar", Rules::Exact)),
    }
}

fn interval(node: Node<'_>, code: &str) -> Result<Weight, Diagnostic> {
    let end = |end: Node<'_>| match code[end.byte_range()].contains('.') {
        true => Err(Diagnostic::error(end.byte_range(), "the ends of an interval are natural numbers")
            .help("0.5 weighs `[0,1]`: its floor, and its ceiling")),
        false => Ok(lower_scalar::number(end, code)?.floor()),
    };
    let ends: Vec<Count> = named_children(node).into_iter().map(end).collect::<Result<_, Diagnostic>>()?;
    match <[Count; 2]>::try_from(ends) {
        Ok([lower, upper]) if lower <= upper => Ok(Weight::interval(lower, upper)),
        _ => Err(Diagnostic::error(node.byte_range(), "this interval is empty").help("write the lower end first")),
    }
}
