//! Guesses the slip behind a type error, and says how to mend it.

use super::{Explainer, QUOTED, name};
use crate::calculus::terms::term::{Ancestor, Path};
use crate::calculus::typing::{Failure, TypeError, Typer};
use crate::calculus::{Kind, Name, OrderedSet, Term, Type, Unit, UnitKind};
use crate::syntax::family::matching;
use crate::syntax::{Rich, Tone, rich};

/// The known name that `unknown` is most likely a slip for.
fn nearest<'a>(unknown: &Name, known: impl Iterator<Item = &'a Name>) -> Option<&'a Name> {
    let length = unknown.as_str().chars().count();
    let distance =
        |known: &Name| strsim::osa_distance(&known.as_str().to_lowercase(), &unknown.as_str().to_lowercase());
    let candidates = known.filter(|known| *known != unknown && length <= 64).map(|known| (distance(known), known));
    let (distance, name) = candidates.min_by_key(|(distance, _)| *distance)?;
    (distance < length && distance <= length.div_ceil(3)).then_some(name)
}

fn too_early(name: Rich, keyword: &str) -> Rich {
    rich![name, format!(" is used before its `{keyword}`; move that above its first use")]
}

/// The variables of the ∀s that a type starts with, and the unit type under them.
fn quantified(mut unit: &Unit) -> (Vec<&Name>, &Unit) {
    let mut names: Vec<&Name> = Vec::new();
    while let UnitKind::Forall(hint, body) = unit.kind()
        && let Some(inner) = body.as_unit().filter(|_| names.len() < QUOTED)
    {
        names.push(&hint.0);
        unit = inner;
    }
    (names, unit)
}

fn domain(unit: &Unit) -> Option<&Unit> {
    if let UnitKind::Arrow(domain, _) = unit.kind() { Some(domain) } else { None }
}

/// Whether the way down goes into the function of an application.
fn is_call(above: &Ancestor<'_>) -> bool {
    above.index == 0 && matches!(above.term.kind(), Kind::App(_))
}

/// The one unit type that a type has copies of.
fn only(ty: &Type) -> Option<Unit> {
    if let [(unit, _)] = ty.summands() { Some(unit.clone()) } else { None }
}

impl Explainer<'_> {
    /// `stated` is a part of `term` with the type that its definition states.
    pub fn hint(&self, term: &Term, failure: &Failure, stated: Option<(&Term, &Type)>) -> Option<Rich> {
        let (at, node) = (failure.at, term.at(failure.at));
        let hint = match (&failure.error, node.kind()) {
            (TypeError::Undeclared(unknown), _) => Some(self.undeclared(unknown, term, at)),
            (TypeError::Unannotated(variable), _) => self.annotation(term, at, stated).map(|(unit, source)| {
                let annotation = self.printer_at(term, at).unit(&unit).text;
                rich!["write ", Rich::toned(format!("λ{variable}:{annotation}"), Tone::Term), ", ", source]
            }),
            (TypeError::NotAFunction { function, .. }, Kind::App([head, _])) => {
                let (names, body) = quantified(function);
                self.instantiation(term, at, head, &names, &self.determined(term, at, body, names.len()))
            }
            (TypeError::WrongArgument { domain, argument }, Kind::App([_, given])) => {
                let (names, body) = quantified(argument);
                matching(body, names.len(), domain)
                    .and_then(|found| self.instantiation(term, at, given, &names, &found))
            }
            (TypeError::NotAForall(ty), Kind::TyApp(_, argument)) => {
                match (only(ty).as_ref().and_then(domain), argument.kind()) {
                    (Some(_), UnitKind::Free(word)) if self.term_names(term, at).any(|known| known == word) => {
                        Some(rich![name(word), " is a term, so it is applied without @"])
                    }
                    (Some(_), _) => Some("this function takes a term next, and no more types".into()),
                    (None, _) => None,
                }
            }
            _ => None,
        };
        hint.or_else(|| self.misspelt_type(&failure.error))
    }

    /// How to give a polymorphic `part` of the node at `at` its types, as far as they are `found`.
    fn instantiation(
        &self,
        term: &Term,
        at: u32,
        part: &Term,
        names: &[&Name],
        found: &[Option<Unit>],
    ) -> Option<Rich> {
        let given =
            |(index, name): (usize, &&Name)| found.get(index).cloned().flatten().unwrap_or(Unit::free((*name).clone()));
        let mended: Term = names.iter().enumerate().map(given).fold(part.clone(), Term::ty_app);
        let open = names.iter().enumerate().filter(|(index, _)| found.get(*index).is_none_or(Option::is_none));
        let open: Vec<Rich> = open.map(|(_, name)| Rich::toned(name.as_str(), Tone::Type)).collect();
        let rest = (!open.is_empty()).then(|| rich![", with your own type for ", Rich::join(open, " and ")]);
        let mended = self.printer_at(term, at).term(&mended);
        (!names.is_empty()).then(|| rich!["an @ is missing: write ", mended, rest.unwrap_or_default()])
    }

    /// What the arguments, from the application at `at` on, make of the variables of `binders` ∀s around `function`.
    fn determined(&self, term: &Term, at: u32, function: &Unit, binders: usize) -> Vec<Option<Unit>> {
        let (path, mut found): (Path<'_>, Vec<Option<Unit>>) = (term.locate(at), vec![None; binders]);
        let outer = path.ancestors.iter().rev().take_while(|call| is_call(call)).map(|call| (call.at, call.term));
        let mut rest: Option<Unit> = Some(function.clone());
        for (at, call) in std::iter::once((at, path.subterm)).chain(outer).take(QUOTED) {
            let Some(UnitKind::Arrow(wanted, result)) = rest.as_ref().map(Unit::kind) else { break };
            let given = call.places(at).last().and_then(|(at, _)| self.type_at(term, at));
            let new = given.and_then(|given| matching(wanted, binders, &given)).unwrap_or_default();
            found.iter_mut().zip(new).for_each(|(known, new)| *known = known.take().or(new));
            rest = only(result);
        }
        found
    }

    fn type_at(&self, term: &Term, at: u32) -> Option<Unit> {
        only(&Typer::new(self.rules, &self.scope.context).type_at(term, at).ok()?)
    }

    /// The annotation that the λ at `at` must have, and what determines it.
    fn annotation(&self, term: &Term, at: u32, stated: Option<(&Term, &Type)>) -> Option<(Unit, &'static str)> {
        let path = term.locate(at);
        let is_stated = |node: &Term| stated.is_some_and(|(body, _)| body.address() == node.address());
        // The binders directly around it, and what stands above those.
        let mut above = path.ancestors.as_slice();
        let mut top: &Term = path.subterm;
        while let [rest @ .., parent] = above
            && parent.term.binder().is_some()
            && !is_stated(top)
        {
            (above, top) = (rest, parent.term);
        }
        let binders = &path.ancestors[above.len()..];
        let follow = |expected: Unit| {
            let inner = binders.iter().try_fold(expected, |unit, binder| match (binder.term.kind(), unit.kind()) {
                (Kind::Lam(..), UnitKind::Arrow(_, body)) | (Kind::TyLam(..), UnitKind::Forall(_, body)) => only(body),
                _ => None,
            });
            domain(&inner?).cloned()
        };
        if let Some((_, ty)) = stated.filter(|_| is_stated(top)) {
            return Some((follow(only(ty)?)?, "as the stated type has it"));
        }
        let parent = above.last()?;
        if parent.index == 1 && matches!(parent.term.kind(), Kind::App(_)) {
            let function = self.type_at(term, parent.at + 1)?;
            return Some((follow(domain(&function)?.clone())?, "as the function that takes it expects"));
        }
        let mut spine = above.iter().rev().take_while(|call| is_call(call));
        let call =
            spine.nth(binders.len()).filter(|_| binders.iter().all(|b| matches!(b.term.kind(), Kind::Lam(..))))?;
        Some((self.type_at(term, call.term.places(call.at).last()?.0)?, "the type of its argument"))
    }

    /// Whether the text defines a type of this name, here or further on.
    fn is_type_name(&self, word: &Name) -> bool {
        let ahead = self.scope.ahead.as_deref().map(|(_, types)| types);
        ahead.into_iter().chain([&self.scope.types]).any(|types| types.get(word).is_some())
    }

    fn undeclared(&self, unknown: &Name, term: &Term, at: u32) -> Rich {
        let ahead = self.scope.ahead.as_deref().map(|(terms, _)| terms);
        if ahead.into_iter().chain([&self.scope.terms]).any(|terms| terms.get(unknown).is_some()) {
            return too_early(name(unknown), "def");
        }
        let path = term.locate(at);
        let call = path.ancestors.last().filter(|parent| matches!(parent.term.kind(), Kind::App(_)));
        let binds = |above: &Term| matches!(above.kind(), Kind::TyLam(hint, _) if hint.0 == *unknown);
        let is_type = self.is_type_name(unknown)
            || self.scope.context.mentions_type(unknown)
            || path.ancestors.iter().any(|above| binds(above.term));
        let polymorphic = call.filter(|call| call.index == 1).filter(|call| {
            self.type_at(term, call.at + 1).is_some_and(|unit| matches!(unit.kind(), UnitKind::Forall(..)))
        });
        let as_type = Rich::toned(unknown.as_str(), Tone::Type);
        match polymorphic {
            Some(call) if is_type || unknown.as_str().starts_with(char::is_uppercase) => {
                let mended = Term::ty_app(call.term.children()[0].clone(), Unit::free(unknown.clone()));
                rich!["a type is applied with @: write ", self.printer_at(term, call.at).term(&mended)]
            }
            _ if is_type && (call.is_some() || self.is_type_name(unknown)) => {
                rich![as_type, " is a type, and a type is applied with @"]
            }
            _ => match nearest(unknown, self.term_names(term, at)) {
                Some(near) => rich!["did you mean ", name(near), "?"],
                None => {
                    let arrow = if call.is_some_and(|call| call.index == 0) { " → V" } else { "" };
                    rich!["declare it with ", Rich::toned(format!("assume {unknown} : U{arrow}"), Tone::Term)]
                }
            },
        }
    }

    /// The names that a term at `at` may use.
    fn term_names<'s>(&'s self, term: &'s Term, at: u32) -> impl Iterator<Item = &'s Name> {
        let [terms, _] = self.scope.suggestions();
        let bound = term.locate(at).ancestors.into_iter().filter(|above| matches!(above.term.kind(), Kind::Lam(..)));
        bound.filter_map(|above| above.term.binder()).chain(terms)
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
        if let Some(early) = names.iter().take(QUOTED).find(|name| self.is_type_name(name)) {
            return Some(too_early(Rich::toned(early.as_str(), Tone::Type), "type"));
        }
        let [_, defined] = self.scope.suggestions();
        names.iter().take(QUOTED).filter(|name| name.as_str().chars().count() > 2).find_map(|unknown| {
            let assumed = names
                .iter()
                .filter(|name| self.scope.context.mentions_type(name) && !self.scope.context.mentions_type(unknown));
            let near = nearest(unknown, defined.iter().copied().chain(assumed))?;
            let [unknown, near] = [unknown, near].map(|name| Rich::toned(name.as_str(), Tone::Type));
            Some(rich!["did you mean ", near, " for ", unknown, "?"])
        })
    }
}
