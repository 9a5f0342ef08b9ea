//! Checks that the steps which an arrow stands for lead from one term to the next.

use super::Wrong;
use crate::calculus::recognise::find_step;
use crate::calculus::{Rule, RuleSet, Term};
use crate::explore::reach::{Reach, Reached, WORDS};
use crate::explore::replay::{EFFORT, FOLLOWING, LONGEST, Replayed, Sequence};
use crate::syntax::Reader;
use crate::syntax::diagnostic::excerpt;
use crate::syntax::trace::{Role, Statement, Steps, is_renaming, rule_list, rules_named};

/// What each step that the user allows adds to the effort of a search.
const PER_STEP: u64 = 200;
/// After this many searches have reached their limit, the others get little effort.
const IN_VAIN: usize = 4;

/// The number of steps, if they are right.
pub type Checked = Result<usize, Wrong>;

pub struct Checker {
    max_steps: Option<usize>,
    in_vain: usize,
}

/// The rules in force that a name stands for.
fn in_force(reader: &Reader, name: &str) -> Result<RuleSet, Wrong> {
    let rules: RuleSet = rules_named(name).and(reader.system.reductions());
    if rules.is_empty() { Err(Wrong::NoSuchRule(excerpt(name))) } else { Ok(rules) }
}

impl Checker {
    pub fn new(max_steps: Option<usize>) -> Checker {
        Checker { max_steps, in_vain: 0 }
    }

    pub fn check(
        &mut self,
        reader: &Reader,
        statement: &Statement<'_>,
        rule: Option<&str>,
        before: &Term,
        after: &Term,
    ) -> Checked {
        let steps: Steps = if rule.is_some_and(is_renaming) { Steps::NONE } else { statement.steps };
        if steps == Steps::NONE {
            let unequal = || Wrong::Unequal { before: before.clone(), after: after.clone() };
            return (before == after).then_some(0).ok_or_else(unequal);
        }
        if steps == Steps::ONE && rule.and_then(rule_list).is_none() {
            // `r → s` under `t → r` starts by saying where it is.
            let restates: bool = statement.role == Role::Bare && statement.chained && before == after;
            return one_step(reader, rule, before, after).or_else(|wrong| restates.then_some(0).ok_or(wrong));
        }
        let whole: u64 = PER_STEP.saturating_mul(self.max_steps.unwrap_or(0) as u64).saturating_add(EFFORT);
        let (mut effort, mut words) = match self.in_vain < IN_VAIN {
            true => (whole, FOLLOWING),
            false => (whole / 100, whole / 100 * WORDS),
        };
        let checked: Checked = self.search(reader, (steps, rule), [before, after], &mut effort, &mut words);
        self.in_vain += usize::from(matches!(checked, Err(Wrong::Unchecked(_))));
        checked
    }

    fn search(
        &self,
        reader: &Reader,
        (steps, rule): (Steps, Option<&str>),
        [before, after]: [&Term; 2],
        effort: &mut u64,
        words: &mut u64,
    ) -> Checked {
        let (system, max_size) = (reader.system, reader.max_size());
        let named = |name: Option<&str>| name.map_or(Ok(RuleSet::ALL), |name| in_force(reader, name));
        let (written, runs): (String, Vec<(Option<&str>, usize)>) = match (rule.and_then(rule_list), steps) {
            (Some(list), _) => {
                (excerpt(rule.unwrap_or_default()), list.into_iter().map(|(name, n)| (Some(name), n)).collect())
            }
            (None, Steps::Exactly(count)) => (format!("→^{count}"), vec![(rule, count)]),
            (None, _) => {
                let (rules, reflexive) = (named(rule)?, steps == Steps::Any);
                let max_steps: usize = self.max_steps.unwrap_or(LONGEST);
                return match (Reach { before, after, rules, reflexive, system, max_size, max_steps }).search(effort) {
                    Reached::In(steps) => Ok(steps),
                    Reached::Never => Err(Wrong::Unreachable {
                        rule: rule.map(excerpt),
                        before: before.clone(),
                        after: after.clone(),
                    }),
                    Reached::Unknown => Err(Wrong::Unchecked(None)),
                };
            }
        };
        let mut rules: Vec<RuleSet> = Vec::new();
        for (name, count) in runs {
            let named: RuleSet = named(name)?;
            if count > LONGEST - rules.len() {
                return Err(Wrong::Unchecked(Some(written)));
            }
            rules.extend(std::iter::repeat_n(named, count));
        }
        match (Sequence { before, rules: &rules, after, system, max_size }).replay_within(effort, words) {
            Replayed::Leads => Ok(rules.len()),
            Replayed::Fails(taken) => Err(Wrong::Steps { written, after: after.clone(), taken, steps: rules.len() }),
            Replayed::Unknown => Err(Wrong::Unchecked(Some(written))),
        }
    }
}

fn one_step(reader: &Reader, name: Option<&str>, before: &Term, after: &Term) -> Checked {
    let named: Option<RuleSet> = name.map(|name| in_force(reader, name)).transpose()?;
    let gives_after = |rule: Option<Rule>| find_step(before, rule, after, reader.system).is_some();
    if named.map_or_else(|| gives_after(None), |rules| rules.map(Some).any(gives_after)) {
        return Ok(1);
    }
    Err(Wrong::Step { before: before.clone(), named: name.map(excerpt).zip(named), after: after.clone() })
}
