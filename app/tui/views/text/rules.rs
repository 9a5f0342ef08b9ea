//! The tables of the rules in force.

use super::{row, section};
use crate::calculus::derivation::TypingRule;
use crate::calculus::system::Scalars;
use crate::calculus::{Rule, Weights};
use crate::explain::{order_schemas, system_name, typing_schema};
use crate::syntax::Rich;
use crate::tui::panes::redexes::schema;
use crate::tui::state::State;
use crate::tui::widgets::scroller::Paragraph;

pub fn write(state: &State) -> Vec<Paragraph> {
    use TypingRule::*;
    let (system, mut page) = (state.workspace.system(), Vec::new());
    section(&mut page, &format!("Reduction in {}", system_name(system)));
    page.extend(Rule::all().filter(|&rule| system.has(rule)).map(|rule| row(rule.id(), schema(rule))));
    page.push(Paragraph::prose(Rich::dim(match system.calculus {
            calculus if calculus.has_side_conditions() => "F1 to F3, A3 and A4 need u closed and normal; A1 and A2 need that of u + v. An assumed variable counts as closed.",
            calculus if calculus.is_canonical() => "b is any term. Terms are kept in canonical form: linear under λ and in function position, but not in arguments.",
            _ => "b is a variable, a λ or a Λ. The rules apply everywhere, modulo associativity and commutativity of +.",
        })));
    if system.calculus.is_typed() {
        section(&mut page, "Typing");
        let rules = [Ax, AxZero, ArrowI, ArrowE, ForallI, ForallE, SumI, ScalarI, Eq].into_iter();
        let rules = rules.filter(|&rule| rule != ScalarI || system.calculus.scalars() != Scalars::None);
        page.extend(rules.map(|rule| row(rule.id(), typing_schema(rule, system.rules))));
        page.extend(system.rules.keeps_zero().then(|| {
            Paragraph::prose(Rich::dim(match system.rules.weights() {
                Weights::Floor => "A count may be 0: 0.V says that V may be present.",
                Weights::Interval => {
                    "[m,n].V says that V weighs from m to n, and n.V is [n,n].V. + and × act on each end."
                }
                Weights::Truth => {
                    "A weight is 0 or 1, and 1 + 1 = 1. 0.V says that V may be present, with the scalar 0."
                }
                Weights::Exact => {
                    "A weight is a scalar. 0.V says that V may be present, with scalars that add up to 0."
                }
            }))
        }));
        section(&mut page, "The order ≼");
        page.extend(order_schemas(system.rules).map(|(name, schema)| row(name, schema)));
    }
    page
}
