//! System F with pairs. Its terms and types are ordinary ones over constants that no source text
//! can name, so they share substitution, equality and naming with λCA.

pub mod typing;

use std::sync::LazyLock;

use foldhash::{HashMap, HashSet};

use crate::calculus::limits::admit;
use crate::calculus::{Budget, Kind, Name, Stop, Term, Type, Unit, UnitKind, deep};

static CONSTANTS: LazyLock<[Term; 4]> =
    LazyLock::new(|| ["(π₁)", "(π₂)", "⟨⟩", "⋆"].map(|n| Term::constant(Name::new(n))));
static TYPE_CONSTANTS: LazyLock<[Unit; 2]> = LazyLock::new(|| ["(1)", "×"].map(|name| Unit::free(Name::new(name))));

pub enum Fp<'a> {
    Star,
    Pair(&'a Term, &'a Term),
    /// The side is 0 for π₁ and 1 for π₂.
    Project(usize, &'a Term),
    /// A variable, an abstraction or an application of either sort.
    Plain(&'a Kind),
}

pub enum FpType<'a> {
    One,
    Product(&'a Unit, &'a Unit),
    Arrow(&'a Unit, &'a Unit),
    Forall(&'a Name, &'a Unit),
    Variable,
}

pub fn star() -> Term {
    CONSTANTS[3].clone()
}

pub fn pair(left: Term, right: Term) -> Term {
    Term::app(Term::app(CONSTANTS[2].clone(), left), right)
}

pub fn project(side: usize, pair: Term) -> Term {
    Term::app(CONSTANTS[side].clone(), pair)
}

pub fn view(term: &Term) -> Fp<'_> {
    match term.kind() {
        Kind::App([function, argument]) => match function.kind() {
            Kind::App([head, left]) if *head == CONSTANTS[2] => Fp::Pair(left, argument),
            _ => match CONSTANTS[..2].iter().position(|projection| projection == function) {
                Some(side) => Fp::Project(side, argument),
                None => Fp::Plain(term.kind()),
            },
        },
        _ if *term == CONSTANTS[3] => Fp::Star,
        kind => Fp::Plain(kind),
    }
}

/// The immediate subterms, as F_p sees them.
pub fn parts(term: &Term) -> Vec<&Term> {
    match view(term) {
        Fp::Pair(left, right) => vec![left, right],
        Fp::Project(_, pair) => vec![pair],
        _ => term.children().iter().collect(),
    }
}

pub fn one() -> Unit {
    TYPE_CONSTANTS[0].clone()
}

pub fn product(left: Unit, right: Unit) -> Unit {
    arrow(arrow(TYPE_CONSTANTS[1].clone(), left), right)
}

pub fn arrow(domain: Unit, codomain: Unit) -> Unit {
    Unit::arrow(domain, codomain.into())
}

pub fn view_type(unit: &Unit) -> FpType<'_> {
    fn only(ty: &Type) -> &Unit {
        ty.as_unit().unwrap_or(&TYPE_CONSTANTS[0])
    }
    match unit.kind() {
        UnitKind::Arrow(domain, right) => match domain.kind() {
            UnitKind::Arrow(head, left) if *head == TYPE_CONSTANTS[1] => FpType::Product(only(left), only(right)),
            _ => FpType::Arrow(domain, only(right)),
        },
        UnitKind::Forall(name, body) => FpType::Forall(&name.0, only(body)),
        _ if *unit == TYPE_CONSTANTS[0] => FpType::One,
        _ => FpType::Variable,
    }
}

/// ∀E on the first of `arguments`, as many as `ty` has ∀s in a row, and how many that is. One at a time, each would
/// rebuild all the rest of the type. `None` past the limit on size.
pub fn instantiate(ty: &Unit, arguments: &[Unit], max_size: u32) -> Option<(Unit, usize)> {
    let bodies = std::iter::successors(Some(ty), |ty| match view_type(ty) {
        FpType::Forall(_, body) => Some(body),
        _ => None,
    });
    let (count, body) = (0..=arguments.len()).zip(bodies).last()?;
    let instance: Type = Type::from(body.clone()).substitute_all(&arguments[..count], max_size)?;
    Some((instance.as_unit()?.clone(), count))
}

/// The term without its types, as the paper writes it.
pub fn erase(term: &Term) -> Term {
    deep(|| match term.kind() {
        Kind::TyLam(_, body) | Kind::TyApp(body, _) => erase(body),
        Kind::Lam(name, _, body) => Term::lam(name.0.clone(), None, erase(body)),
        _ => term.map_children(|_, child| erase(child)),
    })
}

/// The rule that applies at this very node.
pub fn rule_at(term: &Term) -> Option<&'static str> {
    match (view(term), term.children().first().map(Term::kind)) {
        (Fp::Project(side, pair), _) => matches!(view(pair), Fp::Pair(..)).then_some(["π₁", "π₂"][side]),
        (Fp::Plain(Kind::App(_)), Some(Kind::Lam(..))) | (Fp::Plain(Kind::TyApp(..)), Some(Kind::TyLam(..))) => {
            Some("β")
        }
        _ => None,
    }
}

/// The places of the redexes, leftmost-outermost first.
pub fn redexes(term: &Term) -> impl Iterator<Item = (u32, &'static str)> {
    term.walk(|_| true).filter_map(|(at, node)| Some((at, rule_at(node)?)))
}

fn contract(redex: &Term, max_size: u32) -> Result<Term, Stop> {
    let body = || redex.children().first().and_then(|function| function.children().first());
    let result = match view(redex) {
        Fp::Project(side, pair) => parts(pair).get(side).copied().cloned(),
        Fp::Plain(Kind::App([_, argument])) => body().and_then(|body| body.substitute(argument, max_size)),
        Fp::Plain(Kind::TyApp(_, unit)) => body().and_then(|body| body.substitute_type(unit, max_size)),
        _ => None,
    };
    admit(result.ok_or(Stop::Size)?, max_size)
}

/// Contracts the redex at `at`.
pub fn step(term: &Term, at: u32, max_size: u32) -> Result<Term, Stop> {
    let path = term.locate(at);
    admit(path.replace(contract(path.subterm, max_size)?), max_size)
}

/// Innermost first, which is safe for typed terms and shares the work on repeated parts.
pub fn normalise(term: &Term, budget: &Budget) -> Result<Term, Stop> {
    Normaliser { budget, done: HashMap::default(), results: HashSet::default(), nesting: 0 }.term(term)
}

struct Normaliser<'a> {
    budget: &'a Budget,
    done: HashMap<Term, Term>,
    /// The addresses of the values of `done`. A step hands them back, and comparing them would walk them.
    results: HashSet<usize>,
    nesting: usize,
}

impl Normaliser<'_> {
    fn term(&mut self, term: &Term) -> Result<Term, Stop> {
        if term.children().is_empty() || self.results.contains(&term.address()) {
            return Ok(term.clone());
        }
        if let Some(normal) = self.done.get(term) {
            return Ok(normal.clone());
        }
        self.budget.check()?;
        self.nesting += 1;
        if self.done.len().max(self.nesting) > self.budget.max_size as usize {
            return Err(Stop::Size);
        }
        let children =
            deep(|| term.children().iter().map(|child| self.term(child)).collect::<Result<Vec<Term>, Stop>>())?;
        let mut normal = admit(term.map_children(|index, _| children[index].clone()), self.budget.max_size)?;
        if rule_at(&normal).is_some() {
            normal = deep(|| self.term(&contract(&normal, self.budget.max_size)?))?;
        }
        self.nesting -= 1;
        // A step may have led through an equal term, whose result then stays the one that is kept.
        let normal: &Term = self.done.entry(term.clone()).or_insert(normal);
        self.results.insert(normal.address());
        Ok(normal.clone())
    }
}
