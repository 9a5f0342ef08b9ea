//! The cause of a wrong step or type, in words that do not give the right one away.

use super::typing::scalar;
use super::{Explainer, blocked, name, system_name, typing_schema};
use crate::calculus::derivation::TypingRule;
use crate::calculus::{Extent, Redex, Rule, RuleSet, Scalar, Term, Weights};
use crate::explore::diagnosis::types::TypeCause;
use crate::explore::diagnosis::{Attempt, Cause};
use crate::syntax::{Rich, rich};

/// The rules of more steps than these are not listed.
const LISTED: usize = 4;

fn with_schema(rule: Rule) -> String {
    format!("{} is {}", rule.id(), rule.schema())
}

fn several(rules: &[Rule]) -> String {
    let ids: Vec<&str> = rules.iter().map(|rule| rule.id()).collect();
    let steps: String = match ids.as_slice() {
        [first, second] => format!("two steps at once: {first}, then {second}"),
        _ if ids.len() <= LISTED => format!("{} steps at once: {}", ids.len(), ids.join(", ")),
        _ => "many steps at once".into(),
    };
    format!("That is {steps}. Write the term after one step.")
}

/// What a rule does with the scalars of its redex.
fn arithmetic(rule: Rule) -> &'static str {
    match rule {
        Rule::F1 => "F1 adds the two scalars",
        Rule::F2 => "F2 adds 1 for the copy that has no scalar",
        Rule::F3 => "F3 counts the two copies",
        Rule::E5 => "E5 multiplies the two scalars",
        Rule::E6 => "E6 gives the scalar to both parts",
        Rule::E2 | Rule::E3 | Rule::E4 => "This step drops its own scalar, and changes no other",
        _ => "This step changes the value of no scalar",
    }
}

impl Explainer<'_> {
    pub(super) fn subterm(&self, term: &Term, at: u32) -> Rich {
        self.printer().under(term, at).term(term.at(at))
    }

    pub(super) fn redex(&self, term: &Term, redex: &Redex) -> Rich {
        self.printer().under(term, redex.at).term(&redex.matched(term.at(redex.at)))
    }

    /// Whole sentences.
    pub fn wrong_step(&self, attempt: Attempt<'_>, cause: &Cause) -> Rich {
        let Attempt { before, after, at: picked, system, .. } = attempt;
        match cause {
            Cause::Unchanged => "That is the same term, up to bound names and the order of summands.".into(),
            Cause::NotBasis(at) => rich![
                "You substituted ",
                self.subterm(before, at + 1 + before.at(at + 1).size()),
                ", which is not a basis term. B1 takes only a variable, a λ or a Λ."
            ],
            Cause::Elsewhere(redex) => self.elsewhere(attempt, redex),
            Cause::Captured(variable) => rich![
                "The argument's ",
                name(variable),
                " is captured by another binder of that name. Rename that binder before you substitute."
            ],
            Cause::Shadowed(variable) => {
                rich!["An inner binder has its own ", name(variable), ", which the substitution must leave alone."]
            }
            Cause::Forbidden(rule, Some(reason)) => {
                format!("That would be {}, but its side condition fails: {}.", rule.id(), blocked(*rule, *reason))
                    .into()
            }
            Cause::Forbidden(rule, None) => {
                format!("That would be {}, a rule that {} lacks.", rule.id(), system_name(system).replace(" ·", ","))
                    .into()
            }
            Cause::Steps(rules) => several(rules).into(),
            Cause::Floored(_) => "You took a floor. Only types do that: a term keeps its exact scalars.".into(),
            Cause::Scalar(redex, written) => {
                let wrong = |alpha: &Scalar| rich![scalar(alpha), " is wrong"];
                let slip: Rich = written.as_ref().map_or_else(|| "one is missing".into(), wrong);
                rich!["A slip in a scalar: ", slip, ". ", arithmetic(redex.rule), "."]
            }
            Cause::Unfit(rule, at) => rich![
                format!("That is the result of another rule: {}, and ", with_schema(*rule)),
                self.subterm(before, *at),
                " does not have that form."
            ],
            Cause::Backwards(rule) => format!("That is a step backwards: {}.", with_schema(*rule)).into(),
            Cause::Annotations(_, true) => "A λ has lost its type. Each binder keeps one, as in λx:U. t.".into(),
            Cause::Annotations(redex, false) if redex.rule == Rule::B2 => {
                "Only the types are wrong. B2 puts its argument for every use of the Λ's variable.".into()
            }
            Cause::Annotations(..) => "Only the types are wrong: this step changes none of them.".into(),
            Cause::LeftOver(variable) => {
                rich![name(variable), " is still there, without its λ. The argument replaces every use of it."]
            }
            Cause::Stranger(variable) => {
                rich![name(variable), " is not a free variable of the term, and no step brings in a new one."]
            }
            Cause::NoRedex(Some((at, reason))) => self.stuck(before, *at, *reason),
            Cause::NoRedex(None) => match picked {
                Some(at) => rich![self.subterm(before, at), " is not a redex: it fits the left side of no rule."],
                None if system.is_normal(before) => "No rule applies anywhere in the term.".into(),
                None => "That rule applies nowhere in the term.".into(),
            },
            Cause::Differs(Some(0)) => "No single step gives that.".into(),
            Cause::Differs(Some(at)) => {
                rich!["No single step gives that. Look again at ", self.subterm(after, *at), "."]
            }
            Cause::Differs(None) => "No single step gives that: a summand is missing.".into(),
        }
    }

    fn elsewhere(&self, attempt: Attempt<'_>, redex: &Redex) -> Rich {
        let (id, written) = (redex.rule.id(), self.redex(attempt.before, redex));
        let Some(at) = attempt.at.filter(|&at| at != redex.at) else {
            return rich![format!("That is a step by another rule, {id}, on "), written, "."];
        };
        let own: RuleSet =
            attempt.system.redexes_at(attempt.before.at(at), at, Extent::Short).take(64).map(|own| own.rule).collect();
        let what: &str = if own.is_empty() || own.has(redex.rule) { "on another redex" } else { "by another rule" };
        let (picked, verdict) =
            (self.subterm(attempt.before, at), if own.is_empty() { ", which is none." } else { "." });
        rich![format!("That is a step {what}: {id} on "), written, ". You picked ", picked, verdict]
    }

    /// Whole sentences.
    pub fn wrong_type(&self, cause: TypeCause) -> Rich {
        let scaling: &str = typing_schema(TypingRule::ScalarI, self.rules);
        match cause {
            TypeCause::HasType => "The term does have a type.".into(),
            TypeCause::NoType => "That is not its type. Check that each typing rule still applies.".into(),
            TypeCause::Stale => "That is the type from before the step. The step has changed it.".into(),
            TypeCause::RoundedUp => format!("A slip in a floor: you rounded up. By sI, {scaling}.").into(),
            TypeCause::Weight if self.rules.weights() == Weights::Floor => {
                "A slip in a floor: a count is wrong. Take the floor of each scalar on its own, then add up.".into()
            }
            TypeCause::Weight => format!("A weight is wrong. By sI, {scaling}.").into(),
            TypeCause::Below => "That is ≼ the type, which is more precise. Write all of it.".into(),
            TypeCause::Other => "That is not its type. Type the parts first, and then the whole.".into(),
        }
    }
}
