//! The typing rules. One engine serves the paper's rules and the repaired ones.

use foldhash::HashMap;

use super::order::Order;
use crate::calculus::limits::MAX_SIZE;
use crate::calculus::terms::term::Path;
use crate::calculus::{Context, Count, Kind, Name, Redex, Rules, System, Term, Type, Unit, UnitKind, deep};

/// Why a rule does not apply to premises that were themselves derived.
#[derive(Clone, Debug, PartialEq)]
pub enum TypeError {
    Undeclared(Name),
    Unannotated(Name),
    /// →E: a summand of the function's type is not an arrow.
    NotAFunction {
        function: Unit,
        argument: Type,
    },
    /// →E: two arrows take different types.
    MixedDomains(Unit, Unit),
    /// →E: the argument's summands differ, and there is no arrow to compare them with.
    MixedArguments(Unit, Unit),
    WrongArgument {
        domain: Unit,
        argument: Unit,
    },
    /// ∀I: the body's type is not a unit type.
    NotAUnit(Type),
    /// ∀E
    NotAForall(Type),
    TooLarge,
}

/// The leftmost-innermost place where typing fails.
#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    pub at: u32,
    pub error: TypeError,
}

pub type Typing = Result<Type, Failure>;

/// Smaller terms are typed again rather than looked up.
const WORTH_CACHING: u32 = 24;
/// The cache keeps its terms alive, so it is emptied once it holds this many children.
const CACHE_LOAD: usize = 200_000;

pub struct Typer {
    pub rules: Rules,
    pub context: Context,
    /// The variables of Γ met so far: a quicker map, and one type for each.
    declared: HashMap<Name, Type>,
    /// The λs around the current node: the annotation, and how many Λs stand outside it.
    variables: Vec<(Result<Unit, Name>, u32)>,
    type_binders: u32,
    /// Each chain of binders seen has a number, so that open terms can be cached too.
    chains: HashMap<(usize, Option<Result<Unit, Name>>), usize>,
    chain: usize,
    cache: HashMap<(usize, usize), (Term, Typing)>,
    load: usize,
    order: Order,
}

/// A copy starts with empty caches.
impl Clone for Typer {
    fn clone(&self) -> Typer {
        Typer::new(self.rules, &self.context)
    }
}

impl Typer {
    pub fn new(rules: Rules, context: &Context) -> Typer {
        Typer {
            rules,
            context: context.clone(),
            declared: HashMap::default(),
            variables: Vec::new(),
            type_binders: 0,
            chains: HashMap::default(),
            chain: 0,
            cache: HashMap::default(),
            load: 0,
            order: Order::new(rules),
        }
    }

    pub fn type_of(&mut self, term: &Term) -> Typing {
        self.within(&term.locate(0), |typer| typer.infer(term))
    }

    /// The type of a subterm, under the binders around it. A failure's place counts from there.
    pub fn type_at(&mut self, term: &Term, at: u32) -> Typing {
        let path = term.locate_in_scope(at);
        self.within(&path, |typer| typer.infer(path.subterm))
    }

    /// The types of a redex's two sides. Typing is compositional, so when they are equal the step
    /// keeps the type of the whole term.
    pub fn type_sides(&mut self, term: &Term, redex: &Redex) -> Option<(Type, Type)> {
        let path = term.locate_in_scope(redex.at);
        let right = redex.contract(path.subterm, MAX_SIZE).ok()?;
        self.within(&path, |typer| Some((typer.infer(&redex.matched(path.subterm)).ok()?, typer.infer(&right).ok()?)))
    }

    /// The type of `after`, given that `redex` leads to it from `before`, whose type is `known`.
    pub fn type_after(&mut self, before: &Term, known: Option<&Type>, redex: &Redex, after: &Term) -> Option<Type> {
        if known.is_some() && self.type_sides(before, redex).is_some_and(|(left, right)| left == right) {
            return known.cloned();
        }
        self.type_of(after).ok()
    }

    /// Runs `body` under the binders on a path from the root.
    pub(super) fn within<R>(&mut self, path: &Path<'_>, body: impl FnOnce(&mut Typer) -> R) -> R {
        if self.load + self.chains.len() > CACHE_LOAD {
            *self = self.clone();
        }
        path.ancestors.iter().for_each(|ancestor| self.enter(ancestor.term));
        let result = body(self);
        self.variables.clear();
        (self.type_binders, self.chain) = (0, 0);
        result
    }

    fn enter(&mut self, term: &Term) {
        let binder = match term.kind() {
            Kind::Lam(name, annotation, _) => {
                let annotation = annotation.clone().ok_or_else(|| name.0.clone());
                self.variables.push((annotation.clone(), self.type_binders));
                Some(annotation)
            }
            Kind::TyLam(..) => {
                self.type_binders += 1;
                None
            }
            _ => return,
        };
        let fresh = self.chains.len() + 1;
        self.chain = *self.chains.entry((self.chain, binder)).or_insert(fresh);
    }

    /// Runs `body` in the context of the premises of `term`.
    pub fn inside<R>(&mut self, term: &Term, body: impl FnOnce(&mut Typer) -> R) -> R {
        let outside = (self.variables.len(), self.type_binders, self.chain);
        self.enter(term);
        let result = deep(|| body(self));
        self.variables.truncate(outside.0);
        (self.type_binders, self.chain) = (outside.1, outside.2);
        result
    }

    /// The type of `term` under the binders entered so far.
    pub fn infer(&mut self, term: &Term) -> Typing {
        let key = (term.address(), if term.loose() == 0 { 0 } else { self.chain });
        let cached = term.size() >= WORTH_CACHING;
        if cached && let Some((_, typing)) = self.cache.get(&key) {
            return typing.clone();
        }
        let premises: Result<Vec<Type>, Failure> = match term.kind() {
            Kind::Lam(name, None, _) => Err(Failure { at: 0, error: TypeError::Unannotated(name.0.clone()) }),
            _ => self.inside(term, |typer| {
                let premise = |(at, child)| typer.infer(child).map_err(|inner| Failure { at: at + inner.at, ..inner });
                term.places(0).map(premise).collect()
            }),
        };
        let typing = premises.and_then(|premises| match self.conclude(term, &premises) {
            Ok(ty) if ty.summary().is_too_large() => Err(Failure { at: 0, error: TypeError::TooLarge }),
            other => other.map_err(|error| Failure { at: 0, error }),
        });
        if cached {
            // A failure leaves the later children unseen, and the cache still keeps them alive.
            let unseen = |failure: &Failure| {
                term.places(0).filter(|(at, _)| *at > failure.at).map(|(_, child)| child.size() as usize).sum()
            };
            self.load += term.children().len() + typing.as_ref().err().map_or(0, unseen);
            self.cache.insert(key, (term.clone(), typing.clone()));
        }
        typing
    }

    fn conclude(&mut self, term: &Term, premises: &[Type]) -> Result<Type, TypeError> {
        match term.kind() {
            Kind::Bound(index) => {
                let (annotation, outside) = &self.variables[self.variables.len() - 1 - *index as usize];
                let unit = annotation.clone().map_err(TypeError::Unannotated)?;
                Ok(unit.shift(self.type_binders - outside).into())
            }
            Kind::Free(name) | Kind::Constant(name) => match self.declared.get(name) {
                Some(ty) => Ok(ty.clone()),
                None => {
                    let unit = self.context.get(name).ok_or_else(|| TypeError::Undeclared(name.clone()))?;
                    Ok(self.declared.entry(name.clone()).or_insert(unit.clone().into()).clone())
                }
            },
            Kind::Zero => Ok(Type::zero()),
            Kind::Lam(name, annotation, _) => {
                let domain = annotation.clone().ok_or_else(|| TypeError::Unannotated(name.0.clone()))?;
                Ok(Unit::arrow(domain, premises[0].clone()).into())
            }
            Kind::TyLam(name, _) => match self.rules {
                Rules::Paper if premises[0].as_unit().is_none() => Err(TypeError::NotAUnit(premises[0].clone())),
                _ => Ok(Unit::forall(name.0.clone(), premises[0].clone()).into()),
            },
            Kind::App(_) => self.arrow_elimination(&premises[0], &premises[1]),
            Kind::TyApp(_, argument) => self.forall_elimination(&premises[0], argument),
            Kind::Scale(alpha, _) => Ok(premises[0].times(&alpha.floor(), self.rules)),
            Kind::Sum(_) => Ok(Type::sum(premises)),
        }
    }

    fn arrow_elimination(&mut self, function: &Type, argument: &Type) -> Result<Type, TypeError> {
        let mut arrows: Vec<(&Unit, &Type, &Count)> = Vec::new();
        for (unit, count) in function.summands() {
            let UnitKind::Arrow(domain, codomain) = unit.kind() else {
                return Err(TypeError::NotAFunction { function: unit.clone(), argument: argument.clone() });
            };
            if self.rules == Rules::Paper && arrows.first().is_some_and(|first| first.0 != domain) {
                return Err(TypeError::MixedDomains(arrows[0].0.clone(), domain.clone()));
            }
            for (given, _) in argument.summands() {
                if domain != given && (self.rules == Rules::Paper || !self.order.units(domain, given)) {
                    return Err(TypeError::WrongArgument { domain: domain.clone(), argument: given.clone() });
                }
            }
            arrows.push((domain, codomain, count));
        }
        if let (Rules::Paper, [(first, _), (second, _), ..]) = (self.rules, argument.summands()) {
            return Err(TypeError::MixedArguments(first.clone(), second.clone()));
        }
        if argument.summands().is_empty() {
            return Ok(Type::zero());
        }
        let beta: Count = argument.summands().iter().map(|(_, count)| count).sum();
        let parts: Vec<Type> = arrows.iter().map(|(_, ty, count)| ty.times(&(*count * &beta), self.rules)).collect();
        Ok(if let [only] = parts.as_slice() { only.clone() } else { Type::sum(&parts) })
    }

    fn forall_elimination(&self, function: &Type, argument: &Unit) -> Result<Type, TypeError> {
        if self.rules == Rules::Paper && function.as_unit().is_none() {
            return Err(TypeError::NotAForall(function.clone()));
        }
        let instance = |(unit, count): &(Unit, Count)| match unit.kind() {
            UnitKind::Forall(_, body) => {
                Ok(body.substitute(argument, MAX_SIZE).ok_or(TypeError::TooLarge)?.times(count, self.rules))
            }
            _ => Err(TypeError::NotAForall(function.clone())),
        };
        Ok(Type::sum(&function.summands().iter().map(instance).collect::<Result<Vec<Type>, TypeError>>()?))
    }
}

impl System {
    /// `None` in an untyped calculus.
    pub fn type_of(self, term: &Term, context: &Context) -> Option<Typing> {
        self.calculus.is_typed().then(|| Typer::new(self.rules, context).type_of(term))
    }
}

/// How the type after a step compares with the type before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Same,
    Stronger,
    Lost,
    Regained,
    Untyped,
    Unrelated,
}

impl Change {
    pub fn between(before: Option<&Type>, after: Option<&Type>, rules: Rules) -> Change {
        match (before, after) {
            (Some(before), Some(after)) if before == after => Change::Same,
            (Some(before), Some(after)) if Order::new(rules).holds(before, after) => Change::Stronger,
            (Some(_), Some(_)) => Change::Unrelated,
            (Some(_), None) => Change::Lost,
            (None, Some(_)) => Change::Regained,
            (None, None) => Change::Untyped,
        }
    }

    pub fn id(self) -> &'static str {
        ["same", "stronger", "lost", "regained", "untyped", "unrelated"][self as usize]
    }

    pub fn alters_type(self) -> bool {
        !matches!(self, Change::Same | Change::Untyped)
    }

    /// Whether such a step refutes subject reduction.
    pub fn breaks_subject_reduction(self) -> bool {
        matches!(self, Change::Lost | Change::Unrelated)
    }
}
