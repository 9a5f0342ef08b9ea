//! Applies the typing rules over a term, under its binders, and remembers the answers.

use foldhash::HashMap;

use super::order::Order;
use super::rules::{TypeError, conclude};
use crate::calculus::limits::MAX_SIZE;
use crate::calculus::terms::term::Path;
use crate::calculus::{Context, Kind, Name, Redex, Rules, System, Term, Type, Unit, UnitKind, Weight, deep};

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
/// It keeps their types too, and each level of a deep term may have a wide one of its own.
const CACHE_SUMMANDS: usize = 4_000_000;
/// A sum of more summands is wide.
const WIDE: usize = 256;
/// So many `@`s in a row are substituted together.
const LONG_SPINE: usize = 16;
/// So many levels of sums and scalars are added up together.
const NESTED: usize = 64;

struct Variable {
    annotation: Result<Unit, Name>,
    /// How many Λs stand outside its λ.
    outside: u32,
    /// Its type at its last use, and the Λs around that. An open type is rebuilt for each number of them.
    last: Option<(Type, u32)>,
}

pub struct Typer {
    pub rules: Rules,
    pub context: Context,
    /// The variables of Γ met so far: a quicker map, and one type for each.
    declared: HashMap<Name, Type>,
    /// The λs around the current node.
    variables: Vec<Variable>,
    type_binders: u32,
    /// Each chain of binders seen has a number, so that open terms can be cached too.
    chains: HashMap<(usize, Option<Result<Unit, Name>>), usize>,
    chain: usize,
    cache: HashMap<(usize, usize), (Term, Typing)>,
    load: usize,
    summands: usize,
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
            summands: 0,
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

    /// The types of a redex's two sides, for a preview. Typing is compositional, so when they are equal the step
    /// keeps the type of the whole term. A wide sum has as many splits as summands, and those are not typed one by one.
    pub fn type_sides(&mut self, term: &Term, redex: &Redex) -> Option<(Type, Type)> {
        let path = term.locate_in_scope(redex.at);
        if self.rules.is_linear_in(redex.rule)
            && path.subterm.children().iter().any(|child| child.children().len() > WIDE)
        {
            return self.within(&path, |typer| typer.infer(path.subterm).ok().map(|ty| (ty.clone(), ty)));
        }
        self.infer_sides(&path, redex)
    }

    fn infer_sides(&mut self, path: &Path<'_>, redex: &Redex) -> Option<(Type, Type)> {
        let right = redex.contract(path.subterm, MAX_SIZE).ok()?;
        self.within(path, |typer| Some((typer.infer(&redex.matched(path.subterm)).ok()?, typer.infer(&right).ok()?)))
    }

    /// The type of `after`, given that `redex` leads to it from `before`, whose type is `known`.
    pub fn type_after(&mut self, before: &Term, known: Option<&Type>, redex: &Redex, after: &Term) -> Option<Type> {
        let mut sides = || self.infer_sides(&before.locate_in_scope(redex.at), redex);
        if known.is_some() && sides().is_some_and(|(left, right)| left == right) {
            return known.cloned();
        }
        self.type_of(after).ok()
    }

    /// Runs `body` under the binders on a path from the root.
    pub(super) fn within<R>(&mut self, path: &Path<'_>, body: impl FnOnce(&mut Typer) -> R) -> R {
        if self.load + self.chains.len() > CACHE_LOAD {
            *self = Typer { declared: std::mem::take(&mut self.declared), ..self.clone() };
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
                self.variables.push(Variable {
                    annotation: annotation.clone(),
                    outside: self.type_binders,
                    last: None,
                });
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
        let typing: Typing = match type_applications(term).nth(LONG_SPINE) {
            Some(_) => self.instantiate(term),
            None if has_nested_sums(term) => self.add_up(term),
            None => self.by_rule(term),
        };
        if cached {
            // A failure leaves the later children unseen, and the cache still keeps them alive.
            let unseen = |failure: &Failure| {
                term.places(0).filter(|(at, _)| *at > failure.at).map(|(_, child)| child.size() as usize).sum()
            };
            self.load += term.children().len() + typing.as_ref().err().map_or(0, unseen);
            self.summands += typing.as_ref().map_or(0, |ty| match term.kind() {
                Kind::TyApp(..) => ty.summary().weight as usize,
                _ => ty.summands().len(),
            });
            if self.summands > CACHE_SUMMANDS {
                (self.cache, self.summands) = Default::default();
            }
            self.cache.insert(key, (term.clone(), typing.clone()));
        }
        typing
    }

    fn by_rule(&mut self, term: &Term) -> Typing {
        let premises: Vec<Type> = match term.kind() {
            Kind::Lam(name, None, _) => Err(Failure { at: 0, error: TypeError::Unannotated(name.0.clone()) }),
            _ => self.inside(term, |typer| {
                let premise = |(at, child)| typer.infer(child).map_err(|inner| Failure { at: at + inner.at, ..inner });
                term.places(0).map(premise).collect()
            }),
        }?;
        self.admitted(term, &premises).map_err(|error| Failure { at: 0, error })
    }

    /// ∀E on a row of `@`s. One at a time, each would rebuild all the rest of a type under a row of ∀s.
    fn instantiate(&mut self, term: &Term) -> Typing {
        let spine: Vec<&Term> = type_applications(term).collect();
        let arguments: Vec<Unit> = spine.iter().rev().filter_map(|node| node.annotation().cloned()).collect();
        let head: Typing = deep(|| self.infer(&spine[spine.len() - 1].children()[0]));
        let mut ty: Type = head.map_err(|inner| Failure { at: spine.len() as u32 + inner.at, ..inner })?;
        let (mut done, mut together): (usize, bool) = (0, true);
        while done < spine.len() {
            let bodies = std::iter::successors(forall_body(&ty), |body| forall_body(body));
            if let Some((count, body)) = (1..=spine.len() - done).zip(bodies).take_while(|_| together).last() {
                let instance = body.substitute_all(&arguments[done..done + count], MAX_SIZE);
                match instance.filter(|instance| !instance.summary().is_too_large()) {
                    Some(instance) => (ty, done) = (instance.under(self.rules), done + count),
                    // The rule finds which `@` is one too many.
                    None => together = false,
                }
                continue;
            }
            done += 1;
            let at: usize = spine.len() - done;
            ty = self.admitted(spine[at], &[ty]).map_err(|error| Failure { at: at as u32, error })?;
        }
        Ok(ty)
    }

    /// +I and sI on sums that nest deep. One at a time, each would copy all the summands of the type below it.
    fn add_up(&mut self, term: &Term) -> Typing {
        let (mut pending, mut parts): (Vec<(u32, &Term, Weight)>, Vec<Type>) =
            (vec![(0, term, Weight::ONE)], Vec::new());
        while let Some((at, node, outer)) = pending.pop() {
            // Where sI fails, the rule says why.
            let value = node.as_scaled().and_then(|(alpha, _)| self.context.values.of(alpha).ok());
            match value.map(|value| self.rules.weigh(&value).times(&outer)).filter(|weight| weight.size() <= MAX_SIZE) {
                Some(weight) => pending.push((at + 1, &node.children()[0], weight)),
                None if node.is_sum() => {
                    let start: usize = pending.len();
                    pending.extend(node.places(at).map(|(at, summand)| (at, summand, outer.clone())));
                    pending[start..].reverse();
                }
                None => {
                    let ty: Type = deep(|| self.infer(node)).map_err(|inner| Failure { at: at + inner.at, ..inner })?;
                    parts.push(ty.times(&outer, self.rules));
                }
            }
        }
        self.admitted(term, &parts).map_err(|error| Failure { at: 0, error })
    }

    fn admitted(&mut self, term: &Term, premises: &[Type]) -> Result<Type, TypeError> {
        Some(self.conclude(term, premises)?).filter(|ty| !ty.summary().is_too_large()).ok_or(TypeError::TooLarge)
    }

    fn conclude(&mut self, term: &Term, premises: &[Type]) -> Result<Type, TypeError> {
        let in_context = || match term.kind() {
            Kind::Bound(index) => {
                let level: usize = self.variables.len() - 1 - *index as usize;
                let Variable { annotation, outside, last } = &mut self.variables[level];
                let unit = annotation.clone().map_err(TypeError::Unannotated)?;
                last.take_if(|(_, binders)| *binders != self.type_binders);
                Ok(last
                    .get_or_insert_with(|| (unit.shift(self.type_binders - *outside).into(), self.type_binders))
                    .0
                    .clone())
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

/// The `@`s at the top of a term, the outermost first.
fn type_applications(term: &Term) -> impl Iterator<Item = &Term> {
    std::iter::successors(Some(term), |node| node.children().first())
        .take_while(|node| matches!(node.kind(), Kind::TyApp(..)))
}

fn has_nested_sums(term: &Term) -> bool {
    let deepest = std::iter::successors(Some(term), |node| node.children().iter().max_by_key(|child| child.depth()));
    term.is_sum()
        && term.depth() as usize >= NESTED
        && deepest.take(NESTED).all(|node| node.is_sum() || node.as_scaled().is_some())
}

fn forall_body(ty: &Type) -> Option<&Type> {
    if let UnitKind::Forall(_, body) = ty.as_unit()?.kind() { Some(body) } else { None }
}

impl System {
    /// `None` in an untyped calculus.
    pub fn type_of(self, term: &Term, context: &Context) -> Option<Typing> {
        self.calculus.is_typed().then(|| Typer::new(self.rules, context).type_of(term))
    }
}
