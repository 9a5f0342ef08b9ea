//! What `verify` found wrong with a line of a trace, and what would have been right.

use super::{Explainer, blocked, sentence, system_name};
use crate::calculus::limits::MAX_SIZE;
use crate::calculus::recognise::find_step;
use crate::calculus::stuck::stuck_places;
use crate::calculus::{Extent, OrderedSet, RuleSet, System, Term};
use crate::explore::diagnosis::{Attempt, Cause};
use crate::explore::verify::{Doubt, Mistake, Wrong};
use crate::syntax::diagnostic::with_code;
use crate::syntax::trace::bare;
use crate::syntax::{Rich, rich};

/// How many of a rule's results a message offers.
const OFFERED: usize = 4;
/// How many nodes of a term or type it quotes.
const QUOTED: usize = 200;
/// The cause of a wrong step is looked for in terms of up to this size.
const DIAGNOSED: u32 = 1_000;

pub fn mistake(mistake: &Mistake) -> Rich {
    let system: System = mistake.system;
    let explainer = Explainer { scope: &mistake.scope, rules: system.rules, fold: true };
    let mut out = explainer.printer().within(QUOTED);
    let wrong: Rich = match &mistake.wrong {
        Wrong::NoSuchRule(name) => format!("there is no rule {name} in {}", system_name(system)).into(),
        Wrong::Step { before, named, after } => step(before, named.as_ref(), after, system, explainer),
        Wrong::Steps { written, after, taken, steps } => {
            let short = (taken < steps).then(|| format!(" No way gets past {taken} of these {steps} steps."));
            rich![format!("{written} does not give "), out.term(after), ".", short.unwrap_or_default()]
        }
        Wrong::Unreachable { rule, before, after } => {
            let by: String = rule.as_ref().map(|rule| format!(" by {rule}")).unwrap_or_default();
            let normal: &str = if system.is_normal(before) { " The term before is a normal form." } else { "" };
            rich![format!("no steps{by} lead to "), out.term(after), ".", normal]
        }
        Wrong::Unequal { before, after } => {
            let step = find_step(before, None, after, system);
            let advice = step.map(|redex| format!(" That is a step by {}, so write →.", redex.rule.id()));
            let what: &str = " is not the term before: `=` only renames, reorders or unfolds.";
            rich![out.term(after), what, advice.unwrap_or_default()]
        }
        Wrong::Unchecked(written) => {
            let written: String = written.as_ref().map(|written| format!(" {written}")).unwrap_or_default();
            format!("the search for the steps{written} reached its limit; write some of the terms between them.").into()
        }
        Wrong::Unreadable(error) => sentence(rich!["this cannot be read: ", with_code(&error.summary())]),
        Wrong::NotSingle => "this stands for several steps; write each, or mark with `--many-steps`.".into(),
        Wrong::OutOfOrder { strategy, after, many: true, .. } => {
            rich![format!("the {} strategy does not give ", strategy.id()), out.term(after), " by these steps."]
        }
        Wrong::OutOfOrder { strategy, before, .. } => {
            let redex = strategy.first(before, system);
            let own = redex.and_then(|redex| Some((redex.rule.id(), redex.apply(before, system, MAX_SIZE).ok()?)));
            let own: Option<Rich> = own.map(|(rule, result)| rich![format!("takes {rule}, to "), out.term(&result)]);
            let own: Rich = own.unwrap_or_else(|| "has ended".into());
            rich![format!("this is a step, but the {} strategy ", strategy.id()), own, "."]
        }
        Wrong::TooLong => "the answer is longer than the limit, which `--max-steps` raises.".into(),
        Wrong::NoTypes => format!("{} has no types.", system.calculus.name()).into(),
        Wrong::OtherType { found, stated } => rich!["the type is ", out.ty(found), ", not ", out.ty(stated), "."],
        Wrong::NoType { term, failure, stated } => {
            rich![
                "the term does not have the type ",
                out.ty(stated),
                ", or any: ",
                explainer.failure(term, failure),
                "."
            ]
        }
        Wrong::HasType(found) => rich!["the term does have a type: ", out.ty(found), "."],
    };
    let doubt: String = match &mistake.doubt {
        Some(Doubt::Label(word)) => format!(" `{word}` is a variable here; as a label, write it `[{}]`.", bare(word)),
        Some(Doubt::Start) => " To begin another trace here, write `start` before the term.".into(),
        None => String::new(),
    };
    rich![wrong, doubt]
}

fn step(
    before: &Term,
    named: Option<&(String, RuleSet)>,
    after: &Term,
    system: System,
    explainer: Explainer<'_>,
) -> Rich {
    let (name, allowed) = named.map_or(("one step", RuleSet::ALL), |(name, rules)| (name.as_str(), *rules));
    let mut out = explainer.printer().within(QUOTED);
    let listed = || system.redexes(before, Extent::Short).take(5_000);
    let mut results: OrderedSet<Term> = OrderedSet::default();
    for redex in listed().filter(|redex| allowed.has(redex.rule)).take(50) {
        results.extend(redex.apply(before, system, MAX_SIZE).ok());
    }
    let mut message = rich![format!("{name} does not give "), out.term(after), "."];
    let rules: OrderedSet<&str> = listed().map(|redex| redex.rule.id()).collect();
    if !results.is_empty() {
        let offered = Rich::join(results.iter().take(OFFERED).map(|result| out.term(result)), "  or  ");
        message.push(rich![" It could give ", offered, if results.len() > OFFERED { "  or others." } else { "." }]);
    } else if let Some((redex, reason)) =
        system.blocked_redexes(before).take(1_000).find(|(redex, _)| named.is_some() && allowed.has(redex.rule))
    {
        message.push(format!(" Its side condition fails: {}.", blocked(redex.rule, reason)));
    } else if rules.is_empty() {
        message.push(" The term before is a normal form.");
    } else {
        message.push(format!(
            " It applies nowhere in the term before; the rules that do are {}.",
            Vec::from_iter(rules).join(", ")
        ));
    }
    if let Some((at, reason)) = stuck_places(before, system).next().filter(|_| results.is_empty()) {
        message.push(rich![" ", explainer.stuck(before, at, reason)]);
    }
    if let Some(other) = find_step(before, None, after, system) {
        message.push(format!(" The term written is a step by {}.", other.rule.id()));
    } else if before.weight().max(after.weight()) <= DIAGNOSED {
        let attempt = Attempt { before, after, at: None, rules: allowed, system };
        match attempt.cause() {
            Cause::Unchanged => message.push(" That is the same term, so write `=`."),
            // These have been said above.
            Cause::NotBasis(_) | Cause::Forbidden(_, Some(_)) if results.is_empty() => {}
            cause if cause.is_exact() => message.push(rich![" ", explainer.wrong_step(attempt, &cause)]),
            _ => {}
        }
    }
    message
}
