//! The type checker of System F with pairs. It knows nothing of the translation that it checks.

use crate::calculus::fp::{self, Fp, FpType, view, view_type};
use crate::calculus::limits::MAX_SIZE;
use crate::calculus::{Context, Kind, Term, Type, Unit, deep};

pub struct FpChecker<'a> {
    /// Δ, with F_p types.
    context: &'a Context,
    variables: Vec<(Unit, u32)>,
    type_binders: u32,
}

impl<'a> FpChecker<'a> {
    pub fn new(context: &'a Context) -> FpChecker<'a> {
        FpChecker { context, variables: Vec::new(), type_binders: 0 }
    }

    /// The name of the rule for a term's head.
    pub fn rule(term: &Term) -> &'static str {
        match view(term) {
            Fp::Star => "1",
            Fp::Pair(..) => "×I",
            Fp::Project(side, _) => ["×El", "×Er"][side],
            Fp::Plain(Kind::Lam(..)) => "→I",
            Fp::Plain(Kind::App(_)) => "→E",
            Fp::Plain(Kind::TyLam(..)) => "∀I",
            Fp::Plain(Kind::TyApp(..)) => "∀E",
            Fp::Plain(_) => "Ax",
        }
    }

    /// Runs `body` in the context of the premises of `term`.
    pub fn inside<R>(&mut self, term: &Term, body: impl FnOnce(&mut Self) -> R) -> R {
        let outside = (self.variables.len(), self.type_binders);
        match term.kind() {
            Kind::Lam(_, Some(domain), _) => self.variables.push((domain.clone(), self.type_binders)),
            Kind::TyLam(..) => self.type_binders += 1,
            _ => {}
        }
        let result = deep(|| body(self));
        self.variables.truncate(outside.0);
        self.type_binders = outside.1;
        result
    }

    pub fn infer(&mut self, term: &Term) -> Option<Unit> {
        if let Kind::TyApp(..) = term.kind() {
            return self.instantiate(term);
        }
        let premises =
            self.inside(term, |this| fp::parts(term).iter().map(|p| this.infer(p)).collect::<Option<Vec<Unit>>>())?;
        self.conclude(term, &premises)
    }

    fn instantiate(&mut self, term: &Term) -> Option<Unit> {
        let (head, arguments) = term.type_arguments();
        let (mut ty, mut rest): (Unit, &[Unit]) = (deep(|| self.infer(head))?, &arguments);
        while !rest.is_empty() {
            let (instance, count) = fp::instantiate(&ty, rest, MAX_SIZE).filter(|(_, count)| *count > 0)?;
            (ty, rest) = (instance, &rest[count..]);
        }
        Some(ty)
    }

    pub fn conclude(&self, term: &Term, premises: &[Unit]) -> Option<Unit> {
        match (view(term), premises.first().map(view_type)) {
            (Fp::Star, _) => Some(fp::one()),
            (Fp::Pair(..), _) => Some(fp::product(premises[0].clone(), premises[1].clone())),
            (Fp::Project(side, _), Some(FpType::Product(left, right))) => Some([left, right][side].clone()),
            (Fp::Plain(Kind::Free(name)), _) => self.context.get(name).cloned(),
            (Fp::Plain(Kind::Bound(index)), _) => {
                let (unit, outside) = self.variables.iter().rev().nth(*index as usize)?;
                Some(unit.shift(self.type_binders - outside))
            }
            (Fp::Plain(Kind::Lam(_, domain, _)), _) => Some(fp::arrow(domain.clone()?, premises[0].clone())),
            (Fp::Plain(Kind::App(_)), Some(FpType::Arrow(domain, codomain))) => {
                (*domain == premises[1]).then(|| codomain.clone())
            }
            (Fp::Plain(Kind::TyLam(name, _)), _) => Some(Unit::forall(name.0.clone(), premises[0].clone().into())),
            (Fp::Plain(Kind::TyApp(_, argument)), Some(FpType::Forall(_, body))) => {
                Type::from(body.clone()).substitute(argument, MAX_SIZE)?.as_unit().cloned()
            }
            _ => None,
        }
    }
}
