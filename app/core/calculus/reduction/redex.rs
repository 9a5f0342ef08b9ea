//! One instance of a rule at one place, and what it rewrites to.

use super::canonical::canonical;
use super::partial::{self, Amounts};
use super::pattern::Letter;
use crate::calculus::limits::admit;
use crate::calculus::{Rule, Stop, System, Term};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Redex {
    pub rule: Rule,
    pub at: u32,
    /// Indices of summands: the `0` of E1, the left operand in group F, or one side of a split in order.
    pub part: Vec<u32>,
    /// The summands of the right operand in group F.
    pub other: Vec<u32>,
    /// For a step of λalg on part of a summand.
    pub amounts: Option<Amounts>,
}

/// Why a side condition refuses an instance of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blocked {
    NotClosed,
    NotNormal,
}

impl Redex {
    pub fn new(rule: Rule, at: u32) -> Redex {
        Redex::on(rule, at, Vec::new(), Vec::new())
    }

    pub fn on(rule: Rule, at: u32, part: Vec<u32>, other: Vec<u32>) -> Redex {
        Redex { rule, at, part, other, amounts: None }
    }

    /// Which of `width` summands the redex takes. `None` if an index is repeated or out of range.
    pub(super) fn taken(&self, width: usize) -> Option<Vec<bool>> {
        let mut taken = vec![false; width];
        for &index in self.part.iter().chain(&self.other) {
            if std::mem::replace(taken.get_mut(index as usize)?, true) {
                return None;
            }
        }
        Some(taken)
    }

    /// The instance of the rule's left side, given the node at the redex's place.
    pub fn matched(&self, node: &Term) -> Term {
        if !self.rule.factorises() {
            return node.clone();
        }
        let mut indices = [self.part.as_slice(), &self.other].concat();
        indices.sort_unstable();
        Term::sum(indices.iter().filter_map(|&index| node.summands().get(index as usize).cloned()))
    }

    /// The instance of the rule's right side. It looks at shapes only, so that a history can be
    /// replayed under rules that lack one of its steps; `holds` says whether the step is lawful.
    pub fn contract(&self, node: &Term, max_size: u32) -> Result<Term, Stop> {
        self.read(node, |instance| instance.build(self.rule.right(), max_size)).ok_or(Stop::Size)
    }

    /// The whole term after the step. The result stands where the redex stood.
    pub fn apply(&self, term: &Term, system: System, max_size: u32) -> Result<Term, Stop> {
        let path = term.locate(self.at);
        let mut result = self.contract(path.subterm, max_size)?;
        if self.rule.factorises() {
            let summands = path.subterm.summands();
            let taken = self.taken(summands.len()).ok_or(Stop::Size)?;
            let mut contractum = Some(result);
            result = Term::sum(
                summands
                    .iter()
                    .zip(taken)
                    .filter_map(|(s, taken)| if taken { contractum.take() } else { Some(s.clone()) }),
            );
        }
        let whole = match &self.amounts {
            None => path.replace(result),
            Some(amounts) => partial::replace(&path, self.at, result, amounts),
        };
        let result = admit(whole, max_size)?;
        if system.calculus.is_canonical() { canonical(&result, max_size) } else { Ok(result) }
    }

    /// About how many machine words the step allocates: the measure of work and of memory.
    pub fn cost(&self, term: &Term) -> u64 {
        const NODE: u64 = 12;
        let (mut node, mut here, mut cost) = (term, 0, 0);
        while let Some((at, child)) = node.places(here).take_while(|(at, _)| *at <= self.at).last() {
            cost += NODE + node.children().len() as u64;
            (node, here) = (child, at);
        }
        let copied = match self.rule {
            rule if rule.substitutes() => NODE * u64::from(node.children().first().map_or(0, Term::weight)),
            _ => node.children().iter().map(|child| 1 + child.children().len() as u64).sum(),
        };
        let digits = |term: &Term| term.as_scaled().map_or(0, |(alpha, _)| u64::from(alpha.weight().min(1 << 12)));
        let digits = digits(node) + node.children().iter().map(digits).max().unwrap_or(0);
        cost + 3 * NODE + copied + digits * (2 + digits / 4)
    }

    /// Whether this is a step of `system` from `term`.
    pub fn holds(&self, term: &Term, system: System) -> bool {
        let node = term.at(self.at);
        self.at < term.size()
            && system.has(self.rule)
            && self.fits(node, system, true)
            && self.blocked(node, system).is_none()
            && (self.amounts.is_none() || (system.calculus.is_canonical() && self.amounts_fit(term)))
    }

    /// Whether the step can be replayed on `term`. Which summands are equal depends on the rules
    /// in force, so that is not asked.
    pub fn has_shape(&self, term: &Term, system: System) -> bool {
        self.at < term.size() && self.fits(term.at(self.at), system, false)
    }

    fn fits(&self, node: &Term, system: System, compare: bool) -> bool {
        let fits = self.read(node, |found| {
            Some((found.is_basic() || system.calculus.is_by_name()) && (!compare || found.agrees()))
        });
        fits == Some(true) && (!self.rule.factorises() || self.taken(node.children().len()).is_some())
    }

    /// The side condition that this instance breaks.
    pub fn blocked(&self, node: &Term, system: System) -> Option<Blocked> {
        match self.rule.split_child() {
            _ if !system.calculus.guards(self.rule) => None,
            Some(child) => system.objection(self.rule, node.children().get(child)?),
            None => system.objection(self.rule, &self.read(node, |instance| instance.term(Letter::U))?),
        }
    }
}

impl System {
    /// What the side condition of `rule`, if it has one, holds against its subject.
    pub(super) fn objection(self, rule: Rule, subject: &Term) -> Option<Blocked> {
        if !self.calculus.guards(rule) {
            None
        } else if !subject.is_closed() {
            Some(Blocked::NotClosed)
        } else {
            (!self.is_normal(subject)).then_some(Blocked::NotNormal)
        }
    }
}
