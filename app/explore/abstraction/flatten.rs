//! Writes a normal form of F_p as an Additive term: η-long, without types, with pairs as sums and `⋆` as `0`.
//! Expanding as far as the types allow makes equal terms look equal.
//!
//! Nothing is shifted or substituted on the way down, which would cost a whole term or type at each binder.
//! A variable is known by its level, and a type carries what its ∀s were given.

use rpds::Vector;

use crate::calculus::fp::{Fp, FpType, view, view_type};
use crate::calculus::{Context, Kind, Name, Term, Unit, UnitKind, deep};

/// `None` when that takes more than `room` steps.
pub fn flatten(normal: &Term, ty: &Unit, context: &Context, room: u64) -> Option<Term> {
    let mut flattener = Flattener { context, room, variables: Vec::new(), depth: 0 };
    flattener.summed(&mut |this, summands| this.long(normal, Closure::of(ty), summands))
}

/// A type, with the argument of each ∀ around it, if it has had one.
#[derive(Clone)]
struct Closure<'a> {
    unit: &'a Unit,
    arguments: Vector<Option<&'a Unit>>,
}

impl<'a> Closure<'a> {
    /// In a normal form no Λ has an argument, so a type that is written there needs none.
    fn of(unit: &'a Unit) -> Closure<'a> {
        Closure { unit, arguments: Vector::new() }
    }

    fn part(&self, unit: &'a Unit) -> Closure<'a> {
        let argument: Option<&Unit> = match unit.kind() {
            UnitKind::Bound(index) => {
                self.arguments.len().checked_sub(1 + *index as usize).and_then(|level| self.arguments[level])
            }
            _ => None,
        };
        argument.map_or_else(|| Closure { unit, arguments: self.arguments.clone() }, Closure::of)
    }

    fn body(mut self, body: &'a Unit, argument: Option<&'a Unit>) -> Closure<'a> {
        self.arguments.push_back_mut(argument);
        self.part(body)
    }
}

#[derive(Clone, Copy)]
enum Head<'a> {
    Written(&'a Term),
    /// A variable that η has added, by its level.
    Added(u32),
}

#[derive(Clone)]
enum Elimination<'a> {
    /// An added variable, by its level.
    Argument(u32, Closure<'a>),
    Projection(usize),
}

/// A term that is no pair or abstraction, under what the expansion has applied to it so far.
struct Neutral<'a> {
    head: Head<'a>,
    spine: Vec<Elimination<'a>>,
    /// Its prefixes as they were last written, which the parts of a product share, and under how many λs.
    written: (Vec<Term>, u32),
}

impl<'a> Neutral<'a> {
    fn new(head: Head<'a>) -> Neutral<'a> {
        Neutral { head, spine: Vec::new(), written: (Vec::new(), 0) }
    }

    fn pop(&mut self) {
        self.written.0.truncate(self.spine.len());
        self.spine.pop();
    }
}

fn project(side: usize, pair: Term) -> Term {
    Term::app(Term::free(Name::new(["π₁", "π₂"][side])), pair)
}

/// Adds the summands of some term to a list.
type Summands<'f, 'a> = &'f mut dyn FnMut(&mut Flattener<'a>, &mut Vec<Term>) -> Option<()>;

struct Flattener<'a> {
    context: &'a Context,
    room: u64,
    /// The λs of the normal form around this place, each with its level in the result and its type.
    variables: Vec<(u32, Closure<'a>)>,
    /// The λs of the result around this place.
    depth: u32,
}

impl<'a> Flattener<'a> {
    fn spend(&mut self, steps: u32) -> Option<()> {
        self.room.checked_sub(steps.into()).map(|left| self.room = left)
    }

    fn summed(&mut self, add: Summands<'_, 'a>) -> Option<Term> {
        let mut summands: Vec<Term> = Vec::new();
        add(self, &mut summands).map(|()| Term::sum(summands))
    }

    fn function(&mut self, name: Name, body: Summands<'_, 'a>) -> Option<Term> {
        self.depth += 1;
        let body: Term = self.summed(body)?;
        self.depth -= 1;
        Some(Term::lam(name, None, body))
    }

    fn long(&mut self, term: &'a Term, ty: Closure<'a>, summands: &mut Vec<Term>) -> Option<()> {
        self.spend(1)?;
        deep(|| match (view_type(ty.unit), view(term)) {
            (FpType::Product(a, b), Fp::Pair(left, right)) => {
                self.long(left, ty.part(a), summands)?;
                self.long(right, ty.part(b), summands)
            }
            (FpType::Arrow(domain, codomain), Fp::Plain(Kind::Lam(name, _, body))) => {
                self.variables.push((self.depth, ty.part(domain)));
                let function =
                    self.function(name.0.clone(), &mut |this, inner| this.long(body, ty.part(codomain), inner));
                self.variables.pop();
                function.map(|function| summands.push(function))
            }
            (FpType::Forall(_, body), Fp::Plain(Kind::TyLam(_, inner))) => {
                self.long(inner, ty.body(body, None), summands)
            }
            _ => self.expand(&mut Neutral::new(Head::Written(term)), ty, summands),
        })
    }

    fn expand(&mut self, neutral: &mut Neutral<'a>, ty: Closure<'a>, summands: &mut Vec<Term>) -> Option<()> {
        self.spend(1)?;
        deep(|| match view_type(ty.unit) {
            FpType::One => Some(()),
            FpType::Variable => self.write(neutral).map(|term| summands.push(term)),
            FpType::Forall(_, body) => self.expand(neutral, ty.body(body, None), summands),
            FpType::Product(a, b) => [a, b].into_iter().enumerate().try_for_each(|(side, part)| {
                neutral.spine.push(Elimination::Projection(side));
                self.expand(neutral, ty.part(part), summands).map(|()| neutral.pop())
            }),
            FpType::Arrow(domain, codomain) => {
                neutral.spine.push(Elimination::Argument(self.depth, ty.part(domain)));
                let body: Summands<'_, 'a> = &mut |this, inner| this.expand(neutral, ty.part(codomain), inner);
                summands.push(self.function(Name::new("x"), body)?);
                neutral.pop();
                Some(())
            }
        })
    }

    fn write(&mut self, neutral: &mut Neutral<'a>) -> Option<Term> {
        let (prefixes, depth) = &mut neutral.written;
        if std::mem::replace(depth, self.depth) != self.depth {
            prefixes.clear();
        }
        // What is shared is still printed and compared at each of its places.
        self.spend(prefixes.last().map_or(0, |shared| shared.size() / 2))?;
        if prefixes.is_empty() {
            prefixes.push(match neutral.head {
                Head::Written(term) => self.neutral(term)?.0,
                Head::Added(level) => Term::bound(self.depth - 1 - level),
            });
        }
        for elimination in &neutral.spine[prefixes.len() - 1..] {
            self.spend(1)?;
            let prefix: Term = prefixes.last()?.clone();
            prefixes.push(match elimination {
                Elimination::Projection(side) => project(*side, prefix),
                Elimination::Argument(level, ty) => {
                    let mut variable = Neutral::new(Head::Added(*level));
                    Term::app(prefix, self.summed(&mut |this, inner| this.expand(&mut variable, ty.clone(), inner))?)
                }
            });
        }
        prefixes.last().cloned()
    }

    /// A variable under applications and projections, with its type.
    fn neutral(&mut self, term: &'a Term) -> Option<(Term, Closure<'a>)> {
        self.spend(1)?;
        let inner: &Term = match view(term) {
            Fp::Plain(Kind::Free(name)) => return Some((term.clone(), Closure::of(self.context.get(name)?))),
            Fp::Plain(Kind::Bound(index)) => {
                let (level, ty) = self.variables.iter().rev().nth(*index as usize)?;
                return Some((Term::bound(self.depth - 1 - level), ty.clone()));
            }
            Fp::Project(_, pair) => pair,
            _ => term.children().first()?,
        };
        let (head, ty) = deep(|| self.neutral(inner))?;
        match (view(term), view_type(ty.unit)) {
            (Fp::Plain(Kind::App([_, argument])), FpType::Arrow(domain, codomain)) => {
                let argument = self.summed(&mut |this, summands| this.long(argument, ty.part(domain), summands))?;
                Some((Term::app(head, argument), ty.part(codomain)))
            }
            (Fp::Plain(Kind::TyApp(_, argument)), FpType::Forall(_, body)) => {
                Some((head, ty.body(body, Some(argument))))
            }
            (Fp::Project(side, _), FpType::Product(a, b)) => Some((project(side, head), ty.part([a, b][side]))),
            _ => None,
        }
    }
}
