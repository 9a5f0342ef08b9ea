//! The tables of the rules in force, where reduction rules are switched off and on.

use ratatui::layout::Rect;

use super::{TextView, row, section};
use crate::calculus::derivation::TypingRule;
use crate::calculus::system::Scalars;
use crate::calculus::{Rule, RuleSet, System, Weights};
use crate::explain::{order_schemas, system_name, typing_schema};
use crate::syntax::{Rich, rich};
use crate::tui::actions::workspace::toggle_rules;
use crate::tui::commands::Command;
use crate::tui::panes::redexes::schema;
use crate::tui::state::{Stamp, State};
use crate::tui::views::{Hints, UP_DOWN, View};
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::cursor::Searched;
use crate::tui::widgets::scroller::Paragraph;

/// The rows after the first heading: each group that has several rules, and each rule.
fn switches(system: System) -> Vec<(RuleSet, Option<Rule>)> {
    let rules: Vec<Rule> = system.whole().reductions().collect();
    let rows = |group: &[Rule]| {
        let whole = (group.len() > 1).then(|| (RuleSet::named(&group[0].id()[..1]), None));
        whole.into_iter().chain(group.iter().map(|&rule| (RuleSet::of(&[rule]), Some(rule)))).collect::<Vec<_>>()
    };
    rules.chunk_by(|a, b| a.id()[..1] == b.id()[..1]).flat_map(rows).collect()
}

pub struct RulesView {
    text: TextView,
}

impl RulesView {
    pub fn new(state: &State) -> RulesView {
        let mut text = TextView::new("Rules", write, state);
        text.scroller.select(Some(1));
        RulesView { text }
    }

    fn selected(&self, state: &State) -> Option<RuleSet> {
        Some(switches(state.workspace.system()).get(self.text.scroller.selected()?.checked_sub(1)?)?.0)
    }
}

impl View for RulesView {
    fn name(&self) -> &'static str {
        self.text.name()
    }

    fn draw(&mut self, canvas: &mut Canvas<'_>, area: Rect, state: &State) {
        self.text.draw(canvas, area, state);
    }

    fn command(&mut self, command: Command, state: &mut State) -> bool {
        let (here, last) = (self.text.scroller.selected().unwrap_or(1), write(state).len() - 1);
        match (command, self.selected(state)) {
            (Command::Accept | Command::MarkSummand, Some(rules)) => toggle_rules(state, rules),
            (Command::Accept | Command::MarkSummand, None) => state.say("Only reduction rules can be switched off."),
            (Command::Up, _) => self.text.scroller.select(Some(here.saturating_sub(1).max(1))),
            (Command::Down, _) => self.text.scroller.select(Some(last.min(here + 1))),
            _ => return self.text.command(command, state),
        }
        true
    }

    fn hints(&self, _: &State) -> Hints {
        use Command::*;
        vec![
            (UP_DOWN, "pick"),
            (&[MarkSummand], "on, off"),
            (&[PageDown], "page"),
            (&[Cancel], "close"),
            (&[Overlaps], "overlaps"),
        ]
    }

    fn refresh(&mut self, old: Stamp, state: &mut State) -> bool {
        let selected = self.text.scroller.selected();
        self.text.refresh(old, state);
        self.text.scroller.select(selected);
        true
    }

    fn find(&mut self, needle: &str, state: &State) -> Searched {
        self.text.find(needle, state)
    }
}

fn write(state: &State) -> Vec<Paragraph> {
    use TypingRule::*;
    let (system, mut page) = (state.workspace.system(), Vec::new());
    section(&mut page, &format!("Reduction in {}", system_name(system)));
    page.extend(switches(system).into_iter().map(|(mut rules, rule)| {
        let (label, text) = rule
            .map_or((rules.label(), Rich::dim("the whole group")), |rule| (format!("  {}", rule.id()), schema(rule)));
        let is_on = rules.any(|rule| system.has(rule));
        row(&label, if is_on { text } else { rich![text.over("ui.text.inactive"), Rich::scoped("  off", "warning")] })
    }));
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
