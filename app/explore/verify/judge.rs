//! Judges one line of a trace, under each way that it can be read.

use super::Wrong;
use super::claims::{Claims, mentions};
use super::foresight::Foresight;
use super::steps::{Checker, Demands};
use crate::calculus::{RuleSet, Term};
use crate::syntax::trace::{Links, Statement, Steps, bare, rule_list, rules_named, with_loose_rule, words};

pub struct Judged {
    pub term: Term,
    /// The steps that lead to it, if they are right.
    pub steps: usize,
    pub wrong: Option<Wrong>,
}

pub struct Judge {
    checker: Checker,
    foresight: Foresight,
}

impl Judge {
    pub fn new(demands: Demands) -> Judge {
        Judge { checker: Checker::new(demands), foresight: Foresight::default() }
    }

    pub fn start_file(&mut self) {
        (self.checker.spent, self.foresight) = Default::default();
    }

    pub fn start_path(&mut self, term: &Term) {
        self.checker.led = Some(term.clone());
    }

    /// Judges a step from `before`, or else a first term. `None` if it cannot be read. Where a step follows a
    /// stated type on its line, `statement` is cut short, and the rest is put back.
    pub fn line<'a>(
        &mut self,
        claims: &mut Claims,
        links: &mut Links<'a>,
        statement: &mut Statement<'a>,
        before: Option<&Term>,
    ) -> Option<Judged> {
        let (rules, demands) = (named_steps(statement), self.checker.demands);
        let is_free: bool = demands.strategy.is_none() && !(demands.single_steps && is_folded(statement));
        if let Some(before) = before.filter(|_| is_free && !rules.is_empty())
            && let Some(term) = claims.foresee(&mut self.foresight, before, &rules, statement.text(links.code))
        {
            return Some(Judged { term, steps: rules.len(), wrong: None });
        }
        // An export made sure that a folded row can be found from the line above as it reads back.
        let written: Option<Term> = before.filter(|_| is_folded(statement)).and_then(|term| claims.as_written(term));
        let before: Option<&Term> = written.as_ref().or(before);
        let judged: Option<Judged> = self.readings(claims, links.code, statement, before);
        if judged.as_ref().is_none_or(|judged| judged.wrong.is_some())
            && let Some(at) = end_of_type(claims, links, statement)
        {
            *statement = links.cut(statement, at);
            return self.readings(claims, links.code, statement, before);
        }
        judged
    }

    fn readings(
        &mut self,
        claims: &mut Claims,
        code: &str,
        statement: &Statement<'_>,
        before: Option<&Term>,
    ) -> Option<Judged> {
        let text: &str = statement.text(code);
        let mut best: Option<Judged> = self.claim(claims, statement, before, statement.rule, text);
        let is_right = |judged: &Option<Judged>| judged.as_ref().is_some_and(|judged| judged.wrong.is_none());
        for (word, rest) in with_loose_rule(text).filter(|_| statement.rule.is_none() && before.is_some()) {
            if is_right(&best) {
                break;
            }
            let is_variable: bool = claims.is_variable(word, before);
            if is_variable && !(statement.attached && text.starts_with(word)) {
                continue;
            }
            let other: Option<Judged> = self.claim(claims, statement, before, Some(bare(word)), rest.trim());
            if (is_variable && is_right(&other))
                || (!is_variable && other.as_ref().is_some_and(|other| !mentions(&other.term, word)))
            {
                best = other;
            }
        }
        best
    }

    fn claim(
        &mut self,
        claims: &mut Claims,
        statement: &Statement<'_>,
        before: Option<&Term>,
        rule: Option<&str>,
        text: &str,
    ) -> Option<Judged> {
        let (term, stated) = claims.read(statement, text)?;
        let misstated: Option<Wrong> = stated.map_or(Some(None), |ty| claims.check_type(statement, &term, ty))?;
        Some(match before.map_or(Ok(0), |before| self.checker.check(&claims.reader, statement, rule, before, &term)) {
            Ok(steps) => Judged { term, steps, wrong: misstated },
            Err(wrong) => Judged { term, steps: 0, wrong: Some(wrong) },
        })
    }
}

fn is_folded(statement: &Statement<'_>) -> bool {
    statement.rule.and_then(rule_list).is_some()
}

/// The rules of each step of a line that names them all, and has few.
fn named_steps(statement: &Statement<'_>) -> Vec<RuleSet> {
    const FEW: usize = 1_000;
    let Some(rule) = statement.rule.filter(|_| statement.steps == Steps::ONE) else { return Vec::new() };
    let runs: Vec<(&str, usize)> = rule_list(rule).unwrap_or_else(|| vec![(rule, 1)]);
    let each = runs.into_iter().flat_map(|(name, count)| std::iter::repeat_n(rules_named(name), count));
    Some(each.take(FEW).collect::<Vec<RuleSet>>()).filter(|rules| rules.len() < FEW).unwrap_or_default()
}

/// The arrow of `t : T → r`, where T is the type of t, and what follows is not the rest of a type.
fn end_of_type<'a>(claims: &mut Claims, links: &Links<'a>, statement: &Statement<'a>) -> Option<usize> {
    let text: &str = statement.text(links.code);
    let (term, ty) = claims.read(statement, text)?;
    let (ty, end) = (ty?, statement.body.start + text.len());
    let whole: Option<Option<Wrong>> = claims.check_type(statement, &term, ty);
    // The right type ends there; failing that, the first that can be read, if the whole cannot.
    let cut = |at: usize| Some((claims.check_type(statement, &term, &links.code[end - ty.len()..at])?.is_some(), at));
    let (is_wrong, at) = links.arrows(statement, end - ty.len()).into_iter().filter_map(cut).min()?;
    if is_wrong {
        return whole.is_none().then_some(at);
    }
    let is_term = |word: &str| word == "0" || claims.is_variable(word, Some(&term));
    whole
        .is_none_or(|wrong| wrong.is_some() && words(&links.code[at..statement.body.end]).take(8).any(is_term))
        .then_some(at)
}
