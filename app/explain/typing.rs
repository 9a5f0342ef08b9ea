//! The typing rules in words: their schemas, their instances, and why one fails.

use super::{Explainer, QUOTED, name, short};
use crate::calculus::derivation::TypingRule;
use crate::calculus::typing::systems::Weights;
use crate::calculus::typing::{Failure, TypeError, Typer};
use crate::calculus::{Count, Kind, Name, OrderedSet, Rules, Scalar, Term, Type, UnitKind};
use crate::syntax::scalar_text::scalar_text;
use crate::syntax::{Printer, Rich, Tone, rich};

/// The side condition of sI, given the value of its scalar.
pub fn weight(alpha: &Scalar, value: Option<&Scalar>, rules: Rules) -> String {
    let alpha = short(scalar_text(alpha));
    match (rules.weights(), value) {
        (Weights::Floor, Some(value)) => format!("⌊{alpha}⌋ = {}", short(rules.weigh(value).to_string())),
        (Weights::Floor, None) => format!("⌊{alpha}⌋ has no value"),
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
        },
        TypingRule::Eq => "t : T and T ≡ R  give  t : R",
    }
}

/// The known name that `unknown` is most likely a slip for.
fn nearest<'a>(unknown: &Name, known: impl Iterator<Item = &'a Name>) -> Option<&'a Name> {
    let length = unknown.as_str().chars().count();
    let distance =
        |known: &Name| strsim::osa_distance(&known.as_str().to_lowercase(), &unknown.as_str().to_lowercase());
    let candidates = known.filter(|known| *known != unknown && length <= 64).map(|known| (distance(known), known));
    let (distance, name) = candidates.min_by_key(|(distance, _)| *distance)?;
    (distance < length && distance <= length.div_ceil(3)).then_some(name)
}

impl<'a> Explainer<'a> {
    fn printer_at(&self, term: &Term, at: u32) -> Printer<'a> {
        self.printer().judging(&self.scope.context).under(term, at)
    }

    /// The rule that fails, where, and the types that disagree.
    pub fn failure(&self, term: &Term, failure: &Failure) -> Rich {
        let node = term.at(failure.at);
        let place = self.printer_at(term, failure.at).term(node);
        rich![TypingRule::of(node).id(), " fails at ", place, ": ", self.cause(term, failure)]
    }

    pub fn cause(&self, term: &Term, failure: &Failure) -> Rich {
        rich![self.mismatch(term, failure), self.misspelt_type(&failure.error).unwrap_or_default()]
    }

    /// Any unknown name is a type variable, so a slip shows only when two types disagree.
    fn misspelt_type(&self, error: &TypeError) -> Option<Rich> {
        let mut names = OrderedSet::default();
        match error {
            TypeError::WrongArgument { domain: a, argument: b }
            | TypeError::MixedDomains(a, b)
            | TypeError::MixedArguments(a, b) => {
                [a, b].into_iter().for_each(|unit| unit.collect_free_names(&mut names));
            }
            TypeError::NotAFunction { function, .. } => function.collect_free_names(&mut names),
            TypeError::NotAForall(ty) => ty.collect_free_names(&mut names),
            _ => {}
        }
        let defined = self.scope.types.in_order();
        names.iter().take(QUOTED).filter(|name| name.as_str().chars().count() > 2).find_map(|unknown| {
            let assumed = names
                .iter()
                .filter(|name| self.scope.context.mentions_type(name) && !self.scope.context.mentions_type(unknown));
            let near = nearest(unknown, defined.iter().map(|definition| &definition.name).chain(assumed))?;
            let [unknown, near] = [unknown, near].map(|name| Rich::toned(name.as_str(), Tone::Type));
            Some(rich!["; did you mean ", near, " for ", unknown, "?"])
        })
    }

    fn mismatch(&self, term: &Term, failure: &Failure) -> Rich {
        let mut out = self.printer_at(term, failure.at);
        match &failure.error {
            TypeError::Undeclared(unknown) => {
                let advice = match self.nearest_variable(unknown, term, failure.at) {
                    Some(near) => rich!["; did you mean ", name(&near), "?"],
                    None => {
                        let applied = term
                            .locate(failure.at)
                            .ancestors
                            .last()
                            .is_some_and(|a| matches!(a.term.kind(), Kind::App(_)) && a.index == 0);
                        rich![
                            "; declare it with ",
                            Rich::toned(
                                format!("assume {unknown} : U{}", if applied { " → V" } else { "" }),
                                Tone::Term
                            )
                        ]
                    }
                };
                rich![name(unknown), " is not in Γ", advice]
            }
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
                Rich::scoped(parameter.as_str(), "number"),
                " has no value; give it one with ",
                Rich::toned(format!("assume {parameter} = 0.5"), Tone::Term),
                format!(" or --set {parameter}=0.5")
            ],
            TypeError::TooLarge => rich!["the type is past the size limit"],
        }
    }

    fn nearest_variable(&self, unknown: &Name, term: &Term, at: u32) -> Option<Name> {
        let path = term.locate(at);
        let bound = path
            .ancestors
            .iter()
            .filter_map(|a| if let Kind::Lam(hint, ..) = a.term.kind() { Some(&hint.0) } else { None });
        nearest(unknown, bound.chain(self.scope.term_names())).cloned()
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
        let total = |ty: &Type| short(ty.summands().iter().map(|(_, count)| count).sum::<Count>().to_string());
        match node.kind() {
            Kind::Scale(alpha, _) => {
                Some(weight(alpha, typer.context.values.of(alpha).ok().as_ref(), self.rules).into())
            }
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
