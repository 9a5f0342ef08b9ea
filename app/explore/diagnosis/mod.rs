//! Why a written step is wrong. Each usual slip is made on purpose, and its result compared with the one written.

mod binders;
mod strides;
pub mod types;

use super::difference::difference;
use crate::calculus::limits::MAX_SIZE;
use crate::calculus::recognise::find_step;
use crate::calculus::redex::Blocked;
use crate::calculus::stuck::{Stuck, stuck_places};
use crate::calculus::{
    Extent, Kind, Name, OrderedSet, Redex, Rule, RuleSet, Rules, Scalar, System, Term, Unit, Weight, deep,
};

/// How many nodes the guesses of one kind may build, and how many guesses there may be.
const WORK: u32 = 200_000;
const GUESSES: usize = 200;
/// In a wider sum, no pair of unlike summands is tried.
const PAIRED: usize = 12;

/// The claim that `before` steps to `after`.
#[derive(Clone, Copy)]
pub struct Attempt<'a> {
    pub before: &'a Term,
    pub after: &'a Term,
    /// The place of the redex, if one was picked.
    pub at: Option<u32>,
    /// The rules that were named, or all.
    pub rules: RuleSet,
    pub system: System,
}

/// A place is in `before`, unless it says otherwise.
#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    Unchanged,
    /// B1 was taken at this place, whose argument is not a basis term.
    NotBasis(u32),
    /// A right step, by a rule that was not named or at a place that was not picked.
    Elsewhere(Redex),
    /// A binder of this name took a variable of the argument.
    Captured(Name),
    /// The argument also replaced a variable that an inner binder of this name binds.
    Shadowed(Name),
    /// A step by a rule that is not in force, or whose side condition fails.
    Forbidden(Rule, Option<Blocked>),
    /// Several right steps, by these rules.
    Steps(Vec<Rule>),
    /// The result of this redex, with the floors of its scalars.
    Floored(Redex),
    /// The result of this redex but for scalars, with the first wrong one that was written.
    Scalar(Redex, Option<Scalar>),
    /// What this rule would give, at a place that its left side does not fit.
    Unfit(Rule, u32),
    /// `after` steps to `before`.
    Backwards(Rule),
    /// The result of this redex but for the types in it, and whether a binder was written with none.
    Annotations(Redex, bool),
    /// The variable that the redex binds is still there.
    LeftOver(Name),
    /// A free variable that `before` does not have.
    Stranger(Name),
    /// There is no redex at the picked place, or else none at all.
    NoRedex(Option<(u32, Stuck)>),
    /// The first place in `after` where it parts from the nearest result, or none if it only lacks summands.
    Differs(Option<u32>),
}

impl Cause {
    /// Whether the very term that was written has been accounted for.
    pub fn is_exact(&self) -> bool {
        !matches!(self, Cause::LeftOver(_) | Cause::Stranger(_) | Cause::NoRedex(_) | Cause::Differs(_))
    }
}

/// The term with `map` of each node, from the leaves up.
fn rebuilt(term: &Term, map: &dyn Fn(Term) -> Term) -> Term {
    map(deep(|| term.map_children(|_, child| rebuilt(child, map))))
}

fn without_scalars(term: &Term) -> Term {
    rebuilt(term, &|node| node.as_scaled().map_or(&node, |(_, body)| body).clone())
}

fn without_types(term: &Term) -> Term {
    rebuilt(term, &|node| match node.kind() {
        Kind::Lam(name, _, body) => Term::lam(name.0.clone(), None, body.clone()),
        Kind::TyApp(function, _) => Term::ty_app(function.clone(), Unit::free(Name::new(""))),
        _ => node,
    })
}

/// The term with each scalar that has a floor rounded by `round`.
fn rounded(term: &Term, round: &dyn Fn(&Scalar) -> Weight) -> Term {
    rebuilt(term, &|node| match node.as_scaled() {
        Some((alpha, body)) if alpha.is_number() && alpha.sign().is_some_and(|sign| sign.is_ge()) => {
            Term::scale(round(alpha).scalar().unwrap_or(Scalar::ZERO), body.clone())
        }
        _ => node,
    })
}

fn free_names(term: &Term) -> OrderedSet<Name> {
    let mut names: OrderedSet<Name> = OrderedSet::default();
    term.collect_free_names(&mut names, &mut OrderedSet::default());
    names
}

impl Attempt<'_> {
    /// The step that makes the claim true, in the full relation.
    pub fn step(self) -> Option<Redex> {
        let listed = self.at.and_then(|at| {
            let mut found = self.system.redexes_at(self.before.at(at), at, Extent::Full).take(self.guesses());
            found.find(|redex| self.rules.has(redex.rule) && self.gives_after(redex))
        });
        let by = |rule: Option<Rule>| {
            find_step(self.before, rule, self.after, self.system).filter(|redex| self.is_aimed_at(redex.at))
        };
        listed.or_else(|| if self.rules == RuleSet::ALL { by(None) } else { self.rules.map(Some).find_map(by) })
    }

    /// Why the claim is false, given that it is.
    pub fn cause(self) -> Cause {
        if self.before == self.after {
            return Cause::Unchanged;
        }
        let named: Term = binders::with_printed_names(self.before);
        let this = Attempt { before: &named, ..self };
        let results: Vec<(Redex, Term)> = this.results();
        this.unbasic()
            .or_else(|| find_step(this.before, None, this.after, this.system).map(Cause::Elsewhere))
            .or_else(|| results.iter().find_map(|(redex, result)| binders::confusion(this, redex, result)))
            .or_else(|| this.forbidden())
            .or_else(|| strides::between(this.before, this.after, this.system).map(Cause::Steps))
            .or_else(|| this.scalars(&results))
            .or_else(|| this.unfit())
            .or_else(|| find_step(this.after, None, this.before, this.system).map(|back| Cause::Backwards(back.rule)))
            .or_else(|| this.annotations(&results))
            .unwrap_or_else(|| this.nearest(&results))
    }

    fn guesses(self) -> usize {
        ((WORK / self.before.weight().max(1)) as usize).clamp(2, GUESSES)
    }

    fn is_aimed_at(self, at: u32) -> bool {
        self.at.is_none_or(|picked| picked == at)
    }

    fn gives_after(self, redex: &Redex) -> bool {
        redex.apply(self.before, self.system, self.after.weight().max(MAX_SIZE)).is_ok_and(|term| term == *self.after)
    }

    /// The steps that may have been meant.
    fn meant(self) -> impl Iterator<Item = Redex> {
        let redexes = match self.at {
            Some(at) => self.system.redexes_at(self.before.at(at), at, Extent::Short),
            None => self.system.redexes(self.before, Extent::Short),
        };
        let rules: RuleSet = self.rules;
        redexes.take(10 * GUESSES).filter(move |redex| rules.has(redex.rule))
    }

    /// Those with their results, but for any that is far larger than what was written.
    fn results(self) -> Vec<(Redex, Term)> {
        let room: u32 = self.after.weight().saturating_mul(4).max(WORK / 10);
        let result = |redex: Redex| redex.apply(self.before, self.system, room).ok().map(|result| (redex, result));
        self.meant().take(self.guesses()).filter_map(result).collect()
    }

    fn unbasic(self) -> Option<Cause> {
        let waits = |node: &Term| match node.kind() {
            Kind::App([function, argument]) => matches!(function.kind(), Kind::Lam(..)) && !argument.is_basis(),
            _ => false,
        };
        // Where a right step gives the same, that is the likelier reading, unless this place was picked.
        let is_right = || find_step(self.before, None, self.after, self.system).is_some();
        let places = self.before.walk(|_| !self.system.calculus.is_by_name()).filter(|(_, node)| waits(node));
        let mut taken = places.take(self.guesses()).filter(|(at, _)| self.gives_after(&Redex::new(Rule::B1, *at)));
        taken.find(|(at, _)| self.at == Some(*at) || !is_right()).map(|(at, _)| Cause::NotBasis(at))
    }

    fn forbidden(self) -> Option<Cause> {
        let widest = Some(System::ca(Rules::Repaired)).filter(|_| !self.system.calculus.is_canonical())?;
        let redex = find_step(self.before, None, self.after, widest)?;
        let blocked = redex.blocked(self.before.at(redex.at), self.system).filter(|_| self.system.has(redex.rule));
        Some(Cause::Forbidden(redex.rule, blocked))
    }

    fn scalars(self, results: &[(Redex, Term)]) -> Option<Cause> {
        let bare: Term = without_scalars(self.after);
        let alike = results.iter().filter(|(_, result)| without_scalars(result) == bare);
        let (redex, result) = alike.min_by_key(|(_, result)| distance(result, self.after))?;
        let (path, floor) = (self.before.locate(redex.at), |alpha: &Scalar| Weight::from(alpha.floor()));
        let floors_first = path.replace(rounded(path.subterm, &floor));
        let is_floored = |term: &Term| *term == *self.after;
        if is_floored(&rounded(result, &floor))
            || redex.apply(&floors_first, self.system, MAX_SIZE).is_ok_and(|term| is_floored(&term))
        {
            return Some(Cause::Floored(redex.clone()));
        }
        let [_, mut wrong] = difference(result, self.after);
        wrong.sort_unstable();
        let written = wrong.iter().find_map(|&at| self.after.at(at).as_scaled()).map(|(alpha, _)| alpha.clone());
        Some(Cause::Scalar(redex.clone(), written))
    }

    fn unfit(self) -> Option<Cause> {
        let nodes = self.before.walk(|term| !term.is_pure()).filter(|(at, _)| self.is_aimed_at(*at));
        let mut guesses = nodes
            .flat_map(|(at, node)| forced(node, self.system).into_iter().map(move |(rule, result)| (rule, at, result)));
        let found = guesses.by_ref().take(4 * self.guesses()).find(|(rule, at, result)| {
            self.system.has(*rule) && self.before.locate(*at).replace(result.clone()) == *self.after
        });
        found.map(|(rule, at, _)| Cause::Unfit(rule, at))
    }

    fn annotations(self, results: &[(Redex, Term)]) -> Option<Cause> {
        let bare: Term = without_types(self.after);
        let (redex, result) = results.iter().find(|(_, result)| without_types(result) == bare)?;
        let unannotated =
            |term: &Term| term.walk(|_| true).filter(|(_, node)| matches!(node.kind(), Kind::Lam(_, None, _))).count();
        Some(Cause::Annotations(redex.clone(), unannotated(self.after) > unannotated(result)))
    }

    fn nearest(self, results: &[(Redex, Term)]) -> Cause {
        let Some((_, result)) = results.iter().min_by_key(|(_, result)| distance(result, self.after)) else {
            let stuck = || stuck_places(self.before, self.system).find(|(at, _)| self.is_aimed_at(*at));
            return if self.meant().next().is_some() { Cause::Differs(Some(0)) } else { Cause::NoRedex(stuck()) };
        };
        let known: OrderedSet<Name> = free_names(self.before);
        if let Some(name) = free_names(self.after).into_iter().find(|name| !known.contains(name)) {
            let binds = |redex: &Redex| self.before.at(redex.at + 1).binder() == Some(&name);
            let is_bound = results.iter().any(|(redex, _)| redex.rule == Rule::B1 && binds(redex));
            return if is_bound { Cause::LeftOver(name) } else { Cause::Stranger(name) };
        }
        Cause::Differs(difference(result, self.after)[1].iter().min().copied())
    }
}

/// How many nodes of the two lie in parts that differ.
pub fn distance(left: &Term, right: &Term) -> u64 {
    let sides = [left, right].into_iter().zip(difference(left, right));
    sides.flat_map(|(term, places)| places.into_iter().take(GUESSES).map(|at| u64::from(term.at(at).size()))).sum()
}

/// What `node` becomes by the rules that it nearly fits.
fn forced(node: &Term, system: System) -> Vec<(Rule, Term)> {
    match node.kind() {
        Kind::Scale(_, body) => vec![(Rule::E3, body.clone()), (Rule::E2, Term::zero())],
        Kind::App([other, zero] | [zero, other]) if zero.is_zero() => vec![(Rule::E1, other.clone())],
        Kind::Sum(summands) if summands.len() <= PAIRED => {
            let indices = || 0..summands.len() as u32;
            let pairs = indices().flat_map(|i| indices().map(move |j| (i, j)));
            let redexes = pairs.flat_map(|(i, j)| RuleSet::group(b'F').map(move |f| Redex::on(f, 0, vec![i], vec![j])));
            let factorised = redexes
                .filter(|redex| redex.has_shape(node, system))
                .filter_map(|redex| Some((redex.rule, redex.apply(node, system, MAX_SIZE).ok()?)));
            factorised.chain(summands.iter().any(Term::is_zero).then(|| (Rule::A6, Term::zero()))).collect()
        }
        _ => Vec::new(),
    }
}
