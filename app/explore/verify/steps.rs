//! Checks that the steps which an arrow stands for lead from one term to the next.

use foldhash::HashMap;

use super::Wrong;
use crate::calculus::recognise::find_step;
use crate::calculus::{Rule, RuleSet, Term};
use crate::search::Strategy;
use crate::search::reach::{Reach, Reached, WORDS, spend};
use crate::search::replay::{EFFORT, FOLLOWING, LONGEST, Replayed, Sequence};
use crate::syntax::Reader;
use crate::syntax::diagnostic::excerpt;
use crate::syntax::trace::{Role, Statement, Steps, is_renaming, rule_list, rules_named};

/// What each step that the user allows adds to the effort of a search.
const PER_STEP: u64 = 200;
/// Once the searches of a file have spent this many times the effort of one, the others get little.
const SEARCHES: u64 = 4;
/// How many searches are remembered.
const REMEMBERED: usize = 10_000;

/// The number of steps, if they are right.
pub type Checked = Result<usize, Wrong>;

/// What a trace must keep to, besides the rules.
#[derive(Clone, Copy, Default)]
pub struct Demands {
    pub strategy: Option<Strategy>,
    pub single_steps: bool,
    /// The user's limit on a search.
    pub max_steps: Option<usize>,
    /// Whether other files are waiting, so that searches are shorter, and count even when they succeed.
    pub brief: bool,
}

/// A search for `→*`: its ends, its rules, whether no step will do, and its effort.
type Question = ([Term; 2], RuleSet, bool, u64);

pub struct Checker {
    pub demands: Demands,
    pub spent: u64,
    /// The term so far as the strategy has it, whose summands may be in another order than was written.
    pub led: Option<Term>,
    /// Each answer with the effort that it left. A class makes the same claims again and again.
    answered: HashMap<Question, (Reached, u64)>,
}

/// The rules in force that a name stands for.
fn in_force(reader: &Reader, name: &str) -> Result<RuleSet, Wrong> {
    let rules: RuleSet = rules_named(name).and(reader.system.reductions());
    if rules.is_empty() { Err(Wrong::NoSuchRule(excerpt(name))) } else { Ok(rules) }
}

impl Checker {
    pub fn new(demands: Demands) -> Checker {
        Checker { demands, spent: 0, led: None, answered: HashMap::default() }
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
        let list: Option<Vec<(&str, usize)>> = rule.and_then(rule_list);
        if steps == Steps::ONE && list.is_none() {
            // `r → s` under `t → r` starts by saying where it is.
            let restates: bool = statement.role == Role::Bare && statement.chained && before == after;
            let checked = one_step(reader, rule, before, after).and_then(|_| self.in_order(reader, before, after));
            return checked.or_else(|wrong| restates.then_some(0).ok_or(wrong));
        }
        if self.demands.single_steps && !matches!(list.as_deref(), Some([(_, 1)])) {
            return Err(Wrong::NotSingle);
        }
        let Demands { max_steps, brief, .. } = self.demands;
        let allowed: u64 = PER_STEP.saturating_mul(max_steps.unwrap_or(0).min(1 << 40) as u64);
        let whole: u64 = allowed + if brief { EFFORT / 2 } else { EFFORT };
        let given: u64 = match self.spent / whole {
            ..SEARCHES => whole,
            spent if brief && spent >= 2 * SEARCHES => 0,
            _ => whole / 100,
        };
        let following: u64 = if given == whole && !brief { FOLLOWING } else { given * WORDS };
        let (mut effort, mut words) = (given, following);
        let checked: Checked = match (list, steps) {
            (Some(list), _) => {
                let runs: Vec<(Option<&str>, usize)> = list.into_iter().map(|(name, n)| (Some(name), n)).collect();
                self.replay(
                    reader,
                    excerpt(rule.unwrap_or_default()),
                    &runs,
                    [before, after],
                    [&mut effort, &mut words],
                )
            }
            (None, Steps::Exactly(count)) => {
                self.replay(reader, format!("→^{count}"), &[(rule, count)], [before, after], [&mut effort, &mut words])
            }
            (None, _) => self.reach(reader, rule, steps == Steps::Any, [before, after], &mut effort),
        };
        self.spent += match &checked {
            Err(Wrong::Unchecked(_)) => given,
            _ if brief => given - effort + (following - words) / WORDS,
            _ => 0,
        };
        checked
    }

    /// Terms are equal in any order of their summands, so the leftmost is that of the line above, or the strategy's own.
    fn orders<'t>(&'t self, before: &'t Term) -> impl Iterator<Item = &'t Term> {
        let is_other = move |led: &&Term| *led == before && led.address() != before.address() && !before.is_pure();
        self.led.iter().filter(is_other).chain([before])
    }

    fn in_order(&mut self, reader: &Reader, before: &Term, after: &Term) -> Checked {
        let Some(strategy) = self.demands.strategy else { return Ok(1) };
        let step = |term: &Term| {
            let redex = strategy.first(term, reader.system)?;
            redex.apply(term, reader.system, reader.max_size()).ok().filter(|result| result == after)
        };
        let led: Option<Term> = self.orders(before).find_map(step);
        self.led = Some(led.ok_or_else(|| out_of_order(strategy, [before, after], false))?);
        Ok(1)
    }

    fn reach(
        &mut self,
        reader: &Reader,
        rule: Option<&str>,
        reflexive: bool,
        [before, after]: [&Term; 2],
        effort: &mut u64,
    ) -> Checked {
        let rules: RuleSet = rule.map_or(Ok(RuleSet::ALL), |name| in_force(reader, name))?;
        let (system, max_size, max_steps) =
            (reader.system, reader.max_size(), self.demands.max_steps.unwrap_or(LONGEST));
        let reach = Reach { before, after, rules, reflexive, system, max_size, max_steps };
        let reached: Reached = if let Some(strategy) = self.demands.strategy {
            let each = self.orders(before).map(|before| Reach { before, ..reach }.by(strategy, effort));
            each.min().unwrap_or(Reached::Unknown)
        } else {
            if self.answered.len() > REMEMBERED || !self.demands.brief {
                self.answered.clear();
            }
            let known = self.answered.entry(([before.clone(), after.clone()], rules, reflexive, *effort));
            let (reached, left) = *known.or_insert_with(|| (reach.search(effort), *effort));
            *effort = left;
            reached
        };
        match (reached, self.demands.strategy) {
            (Reached::In(steps), _) => Ok(steps),
            (Reached::Unknown, _) => Err(Wrong::Unchecked(None)),
            (Reached::Never, Some(strategy)) => Err(out_of_order(strategy, [before, after], true)),
            (Reached::Never, None) => {
                Err(Wrong::Unreachable { rule: rule.map(excerpt), before: before.clone(), after: after.clone() })
            }
        }
    }

    /// `runs` are the rules in order, each with its count.
    fn replay(
        &self,
        reader: &Reader,
        written: String,
        runs: &[(Option<&str>, usize)],
        [before, after]: [&Term; 2],
        [effort, words]: [&mut u64; 2],
    ) -> Checked {
        let mut rules: Vec<RuleSet> = Vec::new();
        for &(name, count) in runs {
            let named: RuleSet = name.map_or(Ok(RuleSet::ALL), |name| in_force(reader, name))?;
            if count > LONGEST - rules.len() || spend(words, count as u64).is_none() {
                return Err(Wrong::Unchecked(Some(written)));
            }
            rules.extend(std::iter::repeat_n(named, count));
        }
        let sequence = Sequence { before, rules: &rules, after, system: reader.system, max_size: reader.max_size() };
        let replayed: Replayed = match self.demands.strategy {
            Some(strategy) => {
                let each = self.orders(before).map(|before| Sequence { before, ..sequence }.follow(strategy, words));
                each.min().unwrap_or(Replayed::Unknown)
            }
            None => sequence.replay_within(effort, words),
        };
        match (replayed, self.demands.strategy) {
            (Replayed::Leads, _) => Ok(rules.len()),
            (Replayed::Unknown, _) => Err(Wrong::Unchecked(Some(written))),
            (Replayed::Fails(_), Some(strategy)) => Err(out_of_order(strategy, [before, after], true)),
            (Replayed::Fails(taken), None) => {
                Err(Wrong::Steps { written, after: after.clone(), taken, steps: rules.len() })
            }
        }
    }
}

fn out_of_order(strategy: Strategy, [before, after]: [&Term; 2], many: bool) -> Wrong {
    Wrong::OutOfOrder { strategy, before: before.clone(), after: after.clone(), many }
}

fn one_step(reader: &Reader, name: Option<&str>, before: &Term, after: &Term) -> Checked {
    let named: Option<RuleSet> = name.map(|name| in_force(reader, name)).transpose()?;
    let gives_after = |rule: Option<Rule>| find_step(before, rule, after, reader.system).is_some();
    if named.map_or_else(|| gives_after(None), |rules| rules.map(Some).any(gives_after)) {
        return Ok(1);
    }
    Err(Wrong::Step { before: before.clone(), named: name.map(excerpt).zip(named), after: after.clone() })
}
