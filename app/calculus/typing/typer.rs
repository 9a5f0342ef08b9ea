//! Applies the typing rules over a term, under its binders, and remembers the answers.

use foldhash::HashMap;

use super::order::Order;
use super::rules::{TypeError, conclude};
use crate::calculus::limits::MAX_SIZE;
use crate::calculus::terms::term::Path;
use crate::calculus::{Context, Kind, Name, Redex, Rules, System, Term, Type, Unit, deep};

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
        let in_context = || match term.kind() {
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
            _ => unreachable!("only ax looks in Γ"),
        };
        conclude(term, premises, in_context, &self.context.values, &mut self.order)
    }
}

impl System {
    /// `None` in an untyped calculus.
    pub fn type_of(self, term: &Term, context: &Context) -> Option<Typing> {
        self.calculus.is_typed().then(|| Typer::new(self.rules, context).type_of(term))
    }
}
