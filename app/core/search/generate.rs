//! Random typable terms, biased towards what strains the theorems: scalars below 1, repeated
//! summands, self-application, and where the rules have them scalars that cancel.

use fastrand::Rng;

use crate::calculus::subst::Depth;
use crate::calculus::surd::Surd;
use crate::calculus::typing::Typer;
use crate::calculus::{Context, Count, Name, Rules, Scalar, Term, Type, Unit, UnitKind, Weight, Weights};

pub struct Generator {
    pub context: Context,
    /// When false, parts that have no type are kept.
    pub typable: bool,
    random: Rng,
    rules: Rules,
    constants: Vec<Term>,
    bases: [Unit; 2],
    depth: Depth,
}

const SCALARS: [(i64, i64); 12] =
    [(1, 2), (1, 2), (1, 2), (1, 3), (2, 3), (9, 10), (11, 10), (3, 2), (0, 1), (1, 1), (2, 1), (3, 1)];

impl Generator {
    /// Its terms stand in the context `a b : U; c : V; f : U → U; g : U → V`.
    pub fn new(rules: Rules, seed: u64) -> Generator {
        let [u, v] = ["U", "V"].map(|name| Unit::free(Name::new(name)));
        let arrow = |to: &Unit| Unit::arrow(u.clone(), to.clone().into());
        let declared = [("a", u.clone()), ("b", u.clone()), ("c", v.clone()), ("f", arrow(&u)), ("g", arrow(&v))];
        let mut context = Context::default();
        declared.iter().for_each(|(name, unit)| context.assume(Name::new(name), unit.clone()));
        let constants = declared.iter().map(|(name, _)| Term::free(Name::new(name))).collect();
        Generator {
            context,
            typable: true,
            random: Rng::with_seed(seed),
            rules,
            constants,
            bases: [u, v],
            depth: Depth::default(),
        }
    }

    pub fn term(&mut self) -> Term {
        let fuel = self.random.u32(2..=14);
        self.sized(&mut Typer::new(self.rules, &self.context), fuel)
    }

    fn scalar(&mut self) -> Scalar {
        let (above, below) = SCALARS[self.random.usize(..SCALARS.len())];
        let size = Scalar::ratio(above, below);
        match self.rules.weighs_any_scalar().then(|| self.random.u32(..12)) {
            Some(0..4) => size.neg(),
            Some(4) => size.mul(&Surd::i().into()),
            _ => size,
        }
    }

    fn weight(&mut self) -> Weight {
        let count: Weight = Count::from([0u8, 1, 1, 1, 2, 3][self.random.usize(..6)]).into();
        if self.rules.weights() == Weights::Floor || self.random.bool() {
            return count;
        }
        count.times(&self.rules.weigh(&self.scalar()))
    }

    pub fn ty(&mut self, fuel: u32) -> Type {
        let width = [0, 1, 1, 1, 1, 2, 2, 3][self.random.usize(..8)];
        let parts = (0..width).map(|_| Type::copies(&self.unit(fuel), &self.weight(), self.rules));
        Type::sum(&parts.collect::<Vec<Type>>()).under(self.rules)
    }

    fn unit(&mut self, fuel: u32) -> Unit {
        match self.random.u32(..10) {
            0..3 if fuel > 0 => Unit::arrow(self.unit(fuel - 1), self.ty(fuel - 1)),
            3 if fuel > 0 => {
                self.depth.types += 1;
                let body = if self.rules.has_linear_forall() { self.ty(fuel - 1) } else { self.unit(fuel - 1).into() };
                self.depth.types -= 1;
                Unit::forall(Name::new("X"), body)
            }
            4..8 if self.depth.types > 0 => Unit::new(UnitKind::Bound(self.random.u32(..self.depth.types))),
            roll => self.bases[usize::from(roll == 9)].clone(),
        }
    }

    fn atom(&mut self) -> Term {
        match self.random.u32(..20) {
            0 => Term::zero(),
            1..15 if self.depth.terms > 0 => {
                Term::bound(self.random.u32(..self.depth.terms).min(self.random.u32(..self.depth.terms)))
            }
            _ => self.constants[self.random.usize(..self.constants.len())].clone(),
        }
    }

    /// A term that is typable under the binders that `typer` has entered.
    fn sized(&mut self, typer: &mut Typer, fuel: u32) -> Term {
        for _ in 0..if fuel > 1 { 4 } else { 0 } {
            let candidate = self.candidate(typer, fuel);
            if candidate.size() < 200 && (!self.typable || typer.infer(&candidate).is_ok()) {
                return candidate;
            }
        }
        self.atom()
    }

    fn candidate(&mut self, typer: &mut Typer, fuel: u32) -> Term {
        let some = self.random.u32(1..fuel);
        match self.random.u32(..20) {
            0..4 => {
                let domain = self.unit(1);
                self.abstraction(typer, Some(domain), fuel - 1)
            }
            4 => self.abstraction(typer, None, fuel - 1),
            5 | 6 => Term::sum([self.sized(typer, some), self.sized(typer, fuel - some)]),
            7..10 => {
                let term = self.sized(typer, fuel - 1);
                self.combine(term)
            }
            10..14 => {
                let argument = self.sized(typer, some);
                let given = typer.infer(&argument).ok().and_then(|ty| Some(ty.summands().first()?.0.clone()));
                let domain = given.unwrap_or_else(|| self.bases[0].clone());
                let domain = if self.rules.subsumes() && self.random.bool() { self.weaken(&domain) } else { domain };
                let mut function = self.abstraction(typer, Some(domain.clone()), fuel - some);
                if self.random.u32(..5) == 0 {
                    function = Term::sum([function, self.abstraction(typer, Some(domain), 2)]);
                }
                Term::app(self.sometimes_combine(function), argument)
            }
            14 | 15 => Term::app(self.sized(typer, some.min(3)), self.sized(typer, fuel - some)),
            16 => {
                let function = if self.random.u32(..4) == 0 {
                    self.sized(typer, fuel - 1)
                } else {
                    self.abstraction(typer, None, fuel - 1)
                };
                Term::ty_app(self.sometimes_combine(function), self.unit(1))
            }
            _ => {
                let domain = self.bases[0].clone();
                let term = if self.random.bool() {
                    self.abstraction(typer, Some(domain), some)
                } else {
                    self.sized(typer, some / 2)
                };
                Term::app(self.combine(term.clone()), term)
            }
        }
    }

    /// A λ with this domain, or a Λ.
    fn abstraction(&mut self, typer: &mut Typer, domain: Option<Unit>, fuel: u32) -> Term {
        let outside = self.depth;
        let binder = match domain {
            Some(_) => Term::lam(
                Name::new(["x", "y", "z", "a"][self.random.usize(..=outside.terms.min(3) as usize)]),
                domain,
                Term::zero(),
            ),
            None => Term::ty_lam(
                Name::new(["X", "Y", "U"][self.random.usize(..=outside.types.min(2) as usize)]),
                Term::zero(),
            ),
        };
        self.depth = outside.inside(&binder);
        let body = typer.inside(&binder, |typer| self.sized(typer, fuel));
        self.depth = outside;
        binder.with_child(0, body)
    }

    fn sometimes_combine(&mut self, term: Term) -> Term {
        if self.random.u32(..3) == 0 { self.combine(term) } else { term }
    }

    /// A linear combination of one term. Some add up to the term itself, with a floor that hides it.
    fn combine(&mut self, term: Term) -> Term {
        let scaled = |scalar: Scalar| Term::scale(scalar, term.clone());
        match self.random.u32(..if self.rules.weighs_any_scalar() { 10 } else { 8 }) {
            8 => Term::sum([term.clone(), scaled(Scalar::whole(-1))]),
            9 => {
                let alpha = self.scalar();
                Term::sum([scaled(alpha.neg()), scaled(alpha)])
            }
            0 | 1 => scaled(self.scalar()),
            2 => Term::sum([scaled(self.scalar()), scaled(self.scalar())]),
            3 => Term::sum([scaled(self.scalar()), term.clone()]),
            4 => Term::sum([term.clone(), term.clone()]),
            5 => Term::scale(self.scalar(), scaled(self.scalar())),
            6 => Term::scale(Scalar::ratio(1, 2), scaled(Scalar::whole(2))),
            _ => Term::sum([scaled(Scalar::ratio(1, 2)), scaled(Scalar::ratio(1, 2))]),
        }
    }

    /// A less precise type, to exercise the ≼ premise of the repaired →E.
    fn weaken(&mut self, unit: &Unit) -> Unit {
        let UnitKind::Arrow(domain, codomain) = unit.kind() else { return unit.clone() };
        let rules = self.rules;
        let lower = |weight: &Weight| match (rules.weights(), weight.ends()) {
            (Weights::Floor, Some([count, _])) => (count / 2u8).into(),
            (Weights::Interval, Some([lower, upper])) => Weight::interval(lower / 2u8, upper + 1u8),
            (Weights::Truth, _) => Weight::ONE,
            _ => weight.clone(),
        };
        let mut summands: Vec<(Unit, Weight)> =
            codomain.summands().iter().map(|(unit, weight)| (self.weaken(unit), lower(weight))).collect();
        if rules.weights() != Weights::Floor && self.random.bool() {
            summands.push((self.unit(0), Weight::ZERO));
        }
        Unit::arrow(domain.clone(), Type::new(summands).under(rules))
    }
}
