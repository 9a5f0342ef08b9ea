//! Puts findings into words, for every screen and export to share. Knows no format, terminal or file.

pub mod findings;

use crate::calculus::derivation::TypingRule;
use crate::calculus::order::Obstacle;
use crate::calculus::redex::Blocked;
use crate::calculus::stuck::Stuck;
use crate::calculus::typing::systems::Weights;
use crate::calculus::typing::{Change, Failure, TypeError, Typer};
use crate::calculus::{
    Calculus, Count, Kind, Name, OrderedSet, Redex, Rule, Rules, Scalar, Stop, System, Term, Type, UnitKind,
};
use crate::syntax::rich::{counted, grouped};
use crate::syntax::scalar_text::scalar_text;
use crate::syntax::{Printer, Rich, Scope, Tone, rich};

/// How many nodes of a term or type a sentence quotes.
const QUOTED: usize = 40;
/// How a trace says that a term has no type. It cannot be read as a type.
pub const NO_TYPE: &str = "(no type)";

pub fn system_name(system: System) -> String {
    format!("{} · {} rules", system.calculus.name(), system.rules.id())
}

pub fn untyped_calculus(calculus: Calculus) -> String {
    format!("{} is untyped, so its terms have no derivation", calculus.name())
}

pub fn name(name: &Name) -> Rich {
    Rich::toned(name.as_str(), Tone::Term)
}

pub fn change_symbol(change: Change) -> Rich {
    match change {
        Change::Same => Rich::dim("≡"),
        Change::Stronger => Rich::scoped("≺", "diff.plus"),
        Change::Lost => Rich::scoped("✗", "error"),
        Change::Regained => Rich::scoped("✓", "diff.plus"),
        Change::Untyped => Rich::from(" "),
        Change::Unrelated => Rich::scoped("⋠", "error"),
    }
}

pub fn change_scope(change: Change) -> &'static str {
    match change {
        Change::Same | Change::Untyped => "ui.text.inactive",
        Change::Stronger | Change::Regained => "diff.plus",
        Change::Lost | Change::Unrelated => "error",
    }
}

pub fn ending(stop: Option<Stop>, steps: usize) -> String {
    let steps = counted(steps, "step");
    match stop {
        None => format!("Normal form after {steps}"),
        Some(Stop::Steps) => format!("Stopped at the limit on steps, after {steps}"),
        Some(Stop::Size) => format!("Stopped at the limit on size, after {steps}"),
        Some(Stop::Work) => format!("Stopped at the limit on total work, after {steps}; a high --max-steps raises it"),
        Some(Stop::Output) => {
            format!("Stopped at the limit on the size of the output, after {steps}; --max-steps lifts it")
        }
        Some(Stop::Cycle) => format!("Stopped after {steps}: the path has come back to an earlier term, a cycle"),
        Some(Stop::Cancelled) => format!("Cancelled after {steps}"),
    }
}

pub fn blocked(rule: Rule, reason: Blocked) -> String {
    let subject = if rule.split_child().is_some() { "u + v" } else { "u" };
    format!("{subject} is not {}", if reason == Blocked::NotClosed { "closed" } else { "normal" })
}

/// The side condition of sI.
pub fn weight(alpha: &Scalar, rules: Rules) -> String {
    match rules.weights() {
        Weights::Floor => format!("⌊{}⌋ = {}", short(scalar_text(alpha)), short(rules.weigh(alpha).to_string())),
    }
}

fn short(number: String) -> String {
    crate::syntax::diagnostic::excerpt(&number)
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

/// The rules of ≼, each with its schema.
pub fn order_schemas(rules: Rules) -> impl Iterator<Item = (&'static str, &'static str)> {
    let shared = [
        ("Sub-Wk", "α ≤ β  gives  α.T ≼ β.T"),
        ("Sub-Eq", "T ≡ R  gives  T ≼ R"),
        ("Sub-Tr", "T ≼ S and S ≼ R  give  T ≼ R"),
        ("Sub-Ctxt1", "T₁ ≼ T₂ and S₁ ≼ S₂  give  T₁ + S₁ ≼ T₂ + S₂"),
        ("Sub-Ctxt2", "U₂ ≼ U₁ and T₁ ≼ T₂  give  U₁ → T₁ ≼ U₂ → T₂"),
        ("Sub-Ctxt3", "T ≼ R  gives  ∀X. T ≼ ∀X. R"),
    ];
    shared.into_iter().chain(rules.keeps_zero().then_some(("Sub-Drop", "0.T ≼ 0")))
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

/// Explains things about the terms of one scope.
#[derive(Clone, Copy)]
pub struct Explainer<'a> {
    pub scope: &'a Scope,
    pub rules: Rules,
    pub fold: bool,
}

impl<'a> Explainer<'a> {
    pub fn printer(&self) -> Printer<'a> {
        Printer::folding(self.fold.then_some(self.scope)).within(QUOTED)
    }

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
            Kind::Scale(alpha, _) => Some(weight(alpha, self.rules).into()),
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

    /// What `after` has that `before` lacks, given that `before ≼ after`.
    pub fn gain(&self, before: &Type, after: &Type) -> Rich {
        let (gained, replaced) = (after.minus(before), before.minus(after));
        let mut out = self.printer();
        match (gained.summands(), replaced.summands()) {
            ([], _) => rich!["a summand that only might have been present is now known to be absent or more precise"],
            ([(unit, count)], []) => {
                let count = if count.is_one() { "one".into() } else { short(count.to_string()) };
                rich![count, " more ", out.unit(unit)]
            }
            (_, []) => rich!["gains ", out.ty(&gained)],
            _ => rich![out.ty(&replaced), " becomes ", out.ty(&gained)],
        }
    }

    /// One sentence on where the gain of a strengthening step came from.
    pub fn strengthening(&self, term: &Term, redex: &Redex, before: &Type, after: &Type) -> Rich {
        let left = redex.matched(term.at(redex.at));
        let scalar = |term: &Term| term.as_scaled().map(|(alpha, _)| alpha.clone());
        let floors = match (redex.rule, left.children()) {
            (Rule::F1, [a, b]) => scalar(a).zip(scalar(b)).map(|(a, b)| (a.add(&b), a, "+", b)),
            (Rule::E5, [inner]) => scalar(&left).zip(scalar(inner)).map(|(a, b)| (a.mul(&b), a, "×", b)),
            _ => None,
        };
        let reason = match floors {
            Some((whole, a, operator, b)) => {
                let [a, b, whole] = [a, b, whole].map(|alpha| short(scalar_text(&alpha)));
                format!("⌊{a}⌋ {operator} ⌊{b}⌋ < ⌊{whole}⌋")
            }
            None if redex.rule == Rule::B1 => "the argument is more precise than the binder's annotation".into(),
            None => format!("{} removed a part whose type had a count of 0", redex.rule.id()),
        };
        rich![self.gain(before, after), ", since ", reason]
    }

    /// Whether `left ≼ right` holds, and why, given the obstacle if there is one.
    pub fn order(&self, left: &Type, right: &Type, obstacle: Option<&Obstacle>) -> Rich {
        let reason = match obstacle {
            Some(obstacle) => rich![" does not hold: ", self.obstacle(obstacle)],
            None if left == right => " holds: the types are equivalent".into(),
            None => rich![" holds: ", self.gain(left, right)],
        };
        rich![self.printer().ty(left), " ≼ ", self.printer().ty(right), reason, "."]
    }

    pub fn obstacle(&self, obstacle: &Obstacle) -> Rich {
        let mut out = self.printer();
        match obstacle {
            Obstacle::Unmatched { summands, partners } if partners.summands().is_empty() => {
                rich![out.ty(summands), " has no partner: no summand on the right is at least as precise"]
            }
            Obstacle::Unmatched { summands, partners } => {
                rich![
                    out.ty(summands),
                    " has too few partners: each copy needs its own, and only ",
                    out.ty(partners),
                    " would do"
                ]
            }
            Obstacle::Unannounced(unit) => {
                rich![
                    out.unit(unit),
                    " on the right has no partner: no summand on the left says that it may be present"
                ]
            }
        }
    }

    pub fn stuck(&self, term: &Term, at: u32, reason: Stuck) -> Rich {
        let node = term.at(at);
        let mut out = self.printer().under(term, at);
        let (whole, culprit) = (out.term(node), out.term(node.children().last().unwrap_or(node)));
        let why = match reason {
            Stuck::NotBasis => rich![culprit, " is not a basis term. B1 substitutes only a variable, a λ or a Λ"],
            Stuck::TypeApplicationNotLinear => {
                rich![culprit, " is not a Λ, and the paper has no rule that moves @ into a sum, a scalar or 0"]
            }
            Stuck::TermForType => rich!["a Λ takes a type, written with @, and not a term"],
            Stuck::TypeForTerm => rich!["a λ takes a term, and not a type"],
            Stuck::ArgumentNotLinear => rich!["arguments are not linear in λalg"],
        };
        rich![whole, " does not reduce: ", why, "."]
    }
}

pub fn at_least(count: usize, complete: bool) -> String {
    format!("{}{}", grouped(count), if complete { "" } else { "+" })
}
