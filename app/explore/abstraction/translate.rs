//! Translates a typable Additive term into System F with pairs, rule by rule. Sums are trees that lean left.

use std::cell::RefCell;

use foldhash::HashMap;

use super::{Corner, Missing};
use crate::calculus::fp::typing::FpChecker;
use crate::calculus::fp::{self, FpType, view_type};
use crate::calculus::limits::admit;
use crate::calculus::order::Order;
use crate::calculus::subst::Depth;
use crate::calculus::typing::Typer;
use crate::calculus::{Context, Kind, Name, Rules, Term, Type, Unit, UnitKind, deep};

/// `[t]`, which the F_p checker has found to have the type `|T|` in the context `|Γ|`.
#[derive(Clone, Debug)]
pub struct Translation {
    pub term: Term,
    pub ty: Unit,
    pub context: Context,
}

/// An F_p term with its type.
type Typed = (Term, Unit);

pub fn translate(term: &Term, typer: &mut Typer, max_size: u32) -> Corner<Translation> {
    let source_type = typer.type_of(term).map_err(|_| Missing::NoType)?;
    let translator = Translator { rules: typer.rules, max_size, units: RefCell::default() };
    let (translated, ty) = translator.term(term, typer)?;
    let mut context: Context = Context::default();
    for (name, unit) in typer.context.used_by(term) {
        context.assume(name.clone(), translator.unit(unit)?);
    }
    let confirmed = FpChecker::new(&context).infer(&translated).is_some_and(|found| found == ty)
        && as_sum(&ty) == as_sum(&translator.ty(&source_type)?);
    confirmed.then_some(Translation { term: translated, ty, context }).ok_or(Missing::Rejected)
}

/// The Additive type that an F_p type is one tree for.
fn as_sum(tree: &Unit) -> Type {
    let leaf = |unit: &Unit| {
        deep(|| match view_type(unit) {
            FpType::Arrow(domain, codomain) => Unit::arrow(as_unit(domain), as_sum(codomain)),
            FpType::Forall(name, body) => Unit::forall(name.clone(), as_sum(body)),
            _ => unit.clone(),
        })
    };
    let (mut pending, mut leaves): (Vec<&Unit>, Vec<Type>) = (vec![tree], Vec::new());
    while let Some(unit) = pending.pop() {
        match view_type(unit) {
            FpType::One => {}
            FpType::Product(left, right) => pending.extend([right, left]),
            _ => leaves.push(leaf(unit).into()),
        }
    }
    Type::sum(&leaves)
}

fn as_unit(leaf: &Unit) -> Unit {
    as_sum(leaf).as_unit().unwrap_or(leaf).clone()
}

struct Translator {
    rules: Rules,
    max_size: u32,
    /// By address: a unit type, kept so that the address stays its own, and its translation.
    units: RefCell<HashMap<usize, (Unit, Unit)>>,
}

impl Translator {
    /// `|T|`. Counts of 0 are dropped.
    fn ty(&self, ty: &Type) -> Corner<Unit> {
        let mut tree: Option<Unit> = None;
        for (unit, count) in ty.summands().iter().filter(|(_, count)| !count.is_zero()) {
            let leaf = self.unit(unit)?;
            for _ in 0..count.count().and_then(|count| u32::try_from(count).ok()).ok_or(Missing::TooLarge)? {
                let grown = tree.map_or_else(|| leaf.clone(), |left| fp::product(left, leaf.clone()));
                tree = Some(Some(grown).filter(|tree| !tree.summary().is_too_large()).ok_or(Missing::TooLarge)?);
            }
        }
        Ok(tree.unwrap_or_else(fp::one))
    }

    fn unit(&self, unit: &Unit) -> Corner<Unit> {
        if let Some((_, known)) = self.units.borrow().get(&unit.address()) {
            return Ok(known.clone());
        }
        let translated: Unit = deep(|| match unit.kind() {
            UnitKind::Arrow(domain, codomain) => Ok(fp::arrow(self.unit(domain)?, self.ty(codomain)?)),
            UnitKind::Forall(name, body) => Ok(Unit::forall(name.0.clone(), self.ty(body)?.into())),
            _ => Ok(unit.clone()),
        })?;
        // The type of a variable is made anew at each use if it is open.
        if unit.summary().depth > 0 && unit.summary().loose == 0 {
            self.units.borrow_mut().insert(unit.address(), (unit.clone(), translated.clone()));
        }
        Ok(translated)
    }

    fn checked(&self, (term, ty): Typed) -> Corner<Typed> {
        let term = admit(term, self.max_size).ok().filter(|_| !ty.summary().is_too_large());
        Ok((term.ok_or(Missing::TooLarge)?, ty))
    }

    fn pair(&self, left: Typed, right: Typed) -> Corner<Typed> {
        self.checked((fp::pair(left.0, right.0), fp::product(left.1, right.1)))
    }

    /// Trees stay as the rules build them. Eq becomes a coercion only where a rule needs one shape.
    fn term(&self, term: &Term, typer: &mut Typer) -> Corner<Typed> {
        let mut premise = |index: usize| typer.inside(term, |typer| self.term(&term.children()[index], typer));
        self.checked(match term.kind() {
            Kind::Zero => (fp::star(), fp::one()),
            Kind::Sum(summands) => {
                (1..summands.len()).try_fold(premise(0)?, |left, index| self.pair(left, premise(index)?))?
            }
            Kind::Lam(name, Some(domain), _) => {
                let (domain, (body, codomain)) = (self.unit(domain)?, premise(0)?);
                (Term::lam(name.0.clone(), Some(domain.clone()), body), fp::arrow(domain, codomain))
            }
            Kind::TyLam(name, _) => {
                let (body, ty) = self.for_forall_rule(premise(0)?)?;
                (Term::ty_lam(name.0.clone(), body), Unit::forall(name.0.clone(), ty.into()))
            }
            Kind::TyApp(..) => {
                let (head, arguments) = term.type_arguments();
                let arguments: Vec<Unit> = arguments.iter().map(|unit| self.unit(unit)).collect::<Corner<_>>()?;
                self.instantiate(deep(|| self.term(head, typer))?, &arguments)?
            }
            Kind::App(_) => {
                let arguments = premise(1)?;
                self.graft(premise(0)?, &mut |(function, ty)| {
                    let FpType::Arrow(domain, codomain) = view_type(&ty) else { return Err(Missing::Rejected) };
                    self.graft(arguments.clone(), &mut |argument| {
                        Ok((Term::app(function.clone(), self.coerce(argument, domain)?), codomain.clone()))
                    })
                })?
            }
            _ => (term.clone(), self.ty(&typer.infer(term).map_err(|_| Missing::NoType)?)?),
        })
    }

    /// The paper's ∀ rules need a unit type, so the 1s around it are projected away.
    fn for_forall_rule(&self, typed: Typed) -> Corner<Typed> {
        if self.rules.has_linear_forall() { Ok(typed) } else { leaves(typed).pop().ok_or(Missing::Rejected) }
    }

    /// ∀E for each of `arguments`.
    fn instantiate(&self, mut typed: Typed, mut arguments: &[Unit]) -> Corner<Typed> {
        while !arguments.is_empty() {
            typed = self.for_forall_rule(typed)?;
            // The leaves of a tree may have rows of different lengths.
            let mut taken: usize = 1;
            let offered: &[Unit] =
                if let FpType::Forall(..) = view_type(&typed.1) { arguments } else { &arguments[..1] };
            typed = self.graft(typed, &mut |(function, ty)| {
                let (instance, count) = fp::instantiate(&ty, offered, self.max_size).ok_or(Missing::TooLarge)?;
                taken = Some(count).filter(|&count| count > 0).ok_or(Missing::Rejected)?;
                Ok((offered[..count].iter().cloned().fold(function, Term::ty_app), instance))
            })?;
            arguments = &arguments[taken..];
        }
        Ok(typed)
    }

    /// Follows the tree of a type, with `leaf` applied to the projection at each leaf, and `⋆` at each 1.
    fn graft(&self, (term, ty): Typed, leaf: &mut dyn FnMut(Typed) -> Corner<Typed>) -> Corner<Typed> {
        deep(|| match view_type(&ty) {
            FpType::One => Ok((fp::star(), fp::one())),
            FpType::Product(left, right) => {
                let left = self.graft((fp::project(0, term.clone()), left.clone()), leaf)?;
                self.pair(left, self.graft((fp::project(1, term), right.clone()), leaf)?)
            }
            _ => self.checked(leaf((term, ty.clone()))?),
        })
    }

    /// Converts to a type that is isomorphic or less precise, dropping any surplus.
    fn coerce(&self, (term, from): Typed, to: &Unit) -> Corner<Term> {
        if from == *to {
            return Ok(term);
        }
        let (wanted, given) = (as_sum(to), as_sum(&from));
        let mut pairings = Order::new(Rules::Paper).pair(&wanted, &given).map_err(|_| Missing::Rejected)?;
        let mut spare: Vec<(Unit, Typed)> =
            leaves((term, from)).into_iter().map(|leaf| (as_unit(&leaf.1), leaf)).collect();
        let coerced = self.graft((fp::star(), to.clone()), &mut |(_, target)| {
            let class = as_unit(&target);
            let pairing = pairings.iter_mut().find(|p| !p.count.is_zero() && wanted.summands()[p.from].0 == class);
            let pairing = pairing.ok_or(Missing::Rejected)?;
            pairing.count -= 1u8;
            let source =
                spare.iter().position(|(unit, _)| *unit == given.summands()[pairing.to].0).ok_or(Missing::Rejected)?;
            Ok((self.coerce_leaf(spare.remove(source).1, &target)?, target))
        });
        Ok(coerced?.0)
    }

    fn coerce_leaf(&self, (term, from): Typed, to: &Unit) -> Corner<Term> {
        Ok(match (view_type(&from), view_type(to)) {
            _ if from == *to => term,
            (FpType::Arrow(domain, codomain), FpType::Arrow(new_domain, new_codomain)) => {
                let argument = self.coerce((Term::bound(0), new_domain.clone()), domain)?;
                let call = Term::app(term.shift(Depth { terms: 1, types: 0 }), argument);
                Term::lam(
                    Name::new("x"),
                    Some(new_domain.clone()),
                    self.coerce((call, codomain.clone()), new_codomain)?,
                )
            }
            (FpType::Forall(name, body), FpType::Forall(_, new_body)) => {
                let instance = Term::ty_app(term.shift(Depth { terms: 0, types: 1 }), Unit::new(UnitKind::Bound(0)));
                Term::ty_lam(name.clone(), self.coerce((instance, body.clone()), new_body)?)
            }
            _ => return Err(Missing::Rejected),
        })
    }
}

/// The projections of a term at the leaves of its type, left to right.
fn leaves(typed: Typed) -> Vec<Typed> {
    let (mut pending, mut leaves): (Vec<Typed>, Vec<Typed>) = (vec![typed], Vec::new());
    while let Some((term, ty)) = pending.pop() {
        match view_type(&ty) {
            FpType::One => {}
            FpType::Product(left, right) => {
                pending.extend([(fp::project(1, term.clone()), right.clone()), (fp::project(0, term), left.clone())]);
            }
            _ => leaves.push((term, ty)),
        }
    }
    leaves
}
