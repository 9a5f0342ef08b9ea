//! The typing rules in words: their schemas, their instances, and why one fails.

use super::{Explainer, name, short};
use crate::calculus::derivation::TypingRule;
use crate::calculus::typing::systems::Weights;
use crate::calculus::typing::{Failure, TypeError, Typer};
use crate::calculus::{Kind, Name, Rules, Scalar, Term, Type, UnitKind};
use crate::explore::{History, PointId};
use crate::syntax::scalar_text::scalar_text;
use crate::syntax::weight_text::weight_text;
use crate::syntax::{Printer, Rich, Tone, rich};

/// A scalar in a sentence. A parameter is a name, and keeps its letters in ASCII.
pub(super) fn scalar(alpha: &Scalar) -> Rich {
    let text = short(scalar_text(alpha));
    if alpha.is_number() { text.into() } else { Rich::toned(text, Tone::Term) }
}

/// The side condition of sI, given the value of its scalar.
pub fn weight(alpha: &Scalar, value: Option<&Scalar>, rules: Rules) -> Rich {
    let alpha = scalar(alpha);
    match (rules.weights(), value.map(|value| short(weight_text(&rules.weigh(value))))) {
        (Weights::Floor, Some(weight)) => rich!["⌊", alpha, "⌋ = ", weight],
        (Weights::Floor, None) => rich!["⌊", alpha, "⌋ has no value"],
        (Weights::Interval, Some(weight)) => rich!["[⌊", alpha.clone(), "⌋,⌈", alpha, "⌉] = ", weight],
        (Weights::Exact, Some(weight)) if weight == alpha.text => rich!["the weight is ", weight],
        (_, Some(weight)) => rich![alpha, " weighs ", weight],
        (_, None) => rich![alpha, " has no value"],
    }
}

/// The schema of a typing rule.
pub fn typing_schema(rule: TypingRule, rules: Rules) -> &'static str {
    match rule {
        TypingRule::Ax => "Γ, x:U ⊢ x : U",
        TypingRule::AxZero => "Γ ⊢ 0 : 0",
        TypingRule::ArrowI => "Γ, x:U ⊢ t : T  gives  Γ ⊢ λx:U. t : U → T",
        TypingRule::ArrowE if rules.subsumes() => {
            "t : Σ mᵢ.(Uᵢ → Tᵢ), r : Σ nⱼ.Vⱼ and Uᵢ ≼ Vⱼ  give  t r : Σ (mᵢ×nⱼ).Tᵢ"
        }
        TypingRule::ArrowE => "t : Σ(U → Tᵢ), α arrows, and r : β.U  give  t r : Σ β.Tᵢ",
        TypingRule::ForallI if rules.has_linear_forall() => "t : T and X ∉ FV(Γ)  give  ΛX. t : ∀X. T",
        TypingRule::ForallI => "t : U and X ∉ FV(Γ)  give  ΛX. t : ∀X. U",
        TypingRule::ForallE if rules.has_linear_forall() => "t : Σ mᵢ.(∀X. Tᵢ)  gives  t@V : Σ mᵢ.Tᵢ[V/X]",
        TypingRule::ForallE => "t : ∀X. U  gives  t@V : U[V/X]",
        TypingRule::SumI => "t : T and r : R  give  t + r : T + R",
        TypingRule::ScalarI => match rules.weights() {
            Weights::Floor => "t : T  gives  α.t : ⌊α⌋.T",
            Weights::Interval => "t : T  gives  α.t : [⌊α⌋,⌈α⌉].T",
            Weights::Truth => "t : T  gives  α.t : T if α ≠ 0, and 0.t : 0.T",
            Weights::Exact => "t : T  gives  α.t : α.T",
        },
        TypingRule::Eq => "t : T and T ≡ R  give  t : R",
    }
}

fn within(definition: Option<&Name>) -> Rich {
    definition.map(|definition| rich!["in ", name(definition), ", "]).unwrap_or_default()
}

impl<'a> Explainer<'a> {
    pub(super) fn printer_at(&self, term: &Term, at: u32) -> Printer<'a> {
        self.printer().judging(&self.scope.context).under(term, at)
    }

    /// The definition that a place belongs to: the nearest one that is whole there, or that the nearest binder came from.
    fn definition_at(&self, term: &Term, at: u32) -> Option<Name> {
        let path = term.locate(at);
        let mut upwards = std::iter::once(path.subterm).chain(path.ancestors.iter().rev().map(|above| above.term));
        upwards.find_map(|node| match self.scope.terms.equal_to(node).find(|d| d.body.address() == node.address()) {
            Some(definition) => Some(Some(definition.name.clone())),
            None => node.binder().map(|_| node.origin().cloned()),
        })?
    }

    /// The rule that fails, where, the types that disagree, and what may mend it.
    pub fn failure(&self, term: &Term, failure: &Failure) -> Rich {
        let definition = self.definition_at(term, failure.at);
        self.with_hint(self.failure_in(definition.as_ref(), term, failure), term, failure)
    }

    /// The same with no hint, in a definition that the caller knows.
    pub fn failure_in(&self, definition: Option<&Name>, term: &Term, failure: &Failure) -> Rich {
        let node = term.at(failure.at);
        let place = self.printer_at(term, failure.at).opened(node);
        rich![within(definition), TypingRule::of(node).id(), " fails at ", place, ": ", self.mismatch(term, failure)]
    }

    /// `failure` without the rule and the subterm.
    pub fn cause(&self, term: &Term, failure: &Failure) -> Rich {
        let definition = self.definition_at(term, failure.at);
        self.with_hint(rich![within(definition.as_ref()), self.mismatch(term, failure)], term, failure)
    }

    /// Why a point has no type, in a typed calculus.
    pub fn why_untyped(&self, history: &History, id: PointId) -> Option<Rich> {
        let term = (history.system.calculus.is_typed() && history[id].ty.is_none()).then(|| history.term(id))?;
        let failure = history.typer.borrow_mut().type_of(&term).err()?;
        Some(self.failure(&term, &failure))
    }

    fn with_hint(&self, text: Rich, term: &Term, failure: &Failure) -> Rich {
        Rich::join([Some(text), self.hint(term, failure, None)].into_iter().flatten(), "; ")
    }

    fn mismatch(&self, term: &Term, failure: &Failure) -> Rich {
        let mut out = self.printer_at(term, failure.at);
        match &failure.error {
            TypeError::Undeclared(unknown) => rich![name(unknown), " is not in Γ"],
            TypeError::Unannotated(variable) => rich!["the binder of ", name(variable), " has no type annotation"],
            TypeError::NotAFunction { function, argument } => {
                rich![
                    "a term of type ",
                    out.unit(function),
                    " is applied to one of type ",
                    out.ty(argument),
                    ", and is not a function"
                ]
            }
            TypeError::MixedDomains(a, b) => {
                rich!["the functions must all take one type, and they take ", out.unit(a), " and ", out.unit(b)]
            }
            TypeError::MixedArguments(a, b) => {
                rich![
                    "the argument's summands must all have one type, and they have ",
                    out.unit(a),
                    " and ",
                    out.unit(b)
                ]
            }
            TypeError::WrongArgument { domain, argument } => {
                rich!["the function takes ", out.unit(domain), ", and the argument has type ", out.unit(argument)]
            }
            TypeError::NotAUnit(ty) => {
                rich![
                    "the body has type ",
                    out.inside(term.at(failure.at), |out, _| out.ty(ty)),
                    ", which is not a unit type"
                ]
            }
            TypeError::NotAForall(ty) if !self.rules.has_linear_forall() => {
                rich!["@ needs exactly one ∀ type, and has ", out.ty(ty)]
            }
            TypeError::NotAForall(ty) => rich!["@ needs a sum of ∀ types, and has ", out.ty(ty)],
            TypeError::NoValue(parameter) => rich![
                name(parameter),
                " has no value; give it one with ",
                Rich::toned(format!("assume {parameter} = 0.5"), Tone::Term),
                " or --set ",
                name(parameter),
                "=0.5"
            ],
            TypeError::TooLarge => rich!["the type is past the size limit"],
        }
    }

    /// The schema of the typing rule at a node, with this instance of it, or why it fails.
    pub fn rule_instance(&self, term: &Term, at: u32, typer: &mut Typer) -> Rich {
        let rule = TypingRule::of(term.at(at));
        let instance = match typer.type_at(term, at) {
            Err(failure) if failure.at == 0 => {
                Some(rich![Rich::scoped("Fails: ", "error"), self.cause(term, &Failure { at, ..failure }), "."])
            }
            _ => self.instance(term, at, typer).map(|instance| rich!["Here ", instance, "."]),
        };
        rich![
            Rich::scoped(rule.id(), "label"),
            "  ",
            typing_schema(rule, self.rules),
            ".  ",
            instance.unwrap_or_default()
        ]
    }

    fn instance(&self, term: &Term, at: u32, typer: &mut Typer) -> Option<Rich> {
        let node = term.at(at);
        let mut out = self.printer_at(term, at);
        let total = |ty: &Type| short(weight_text(&self.rules.total(ty.summands().iter().map(|(_, weight)| weight))));
        match node.kind() {
            Kind::Scale(alpha, _) => Some(weight(alpha, typer.context.values.of(alpha).ok().as_ref(), self.rules)),
            Kind::Lam(_, Some(unit), _) => Some(rich!["U := ", out.unit(unit)]),
            Kind::TyApp(_, unit) => Some(rich!["V := ", out.unit(unit)]),
            Kind::App([function, _]) => {
                let (left, right) =
                    (typer.type_at(term, at + 1).ok()?, typer.type_at(term, at + 1 + function.size()).ok()?);
                let domain = left.summands().first().and_then(|(unit, _)| match unit.kind() {
                    UnitKind::Arrow(domain, _) => Some(domain),
                    _ => None,
                });
                let unit = domain.or(right.summands().first().map(|(unit, _)| unit));
                let mut text = rich![format!("α = {}, β = {}, U ", total(&left), total(&right))];
                text.push(unit.map_or_else(|| rich!["is any"], |unit| rich![":= ", out.unit(unit)]));
                if let Some((given, _)) = right.summands().iter().find(|(given, _)| Some(given) != unit) {
                    text.push(rich![", V := ", out.unit(given)]);
                }
                Some(text)
            }
            _ => None,
        }
    }
}
