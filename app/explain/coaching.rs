//! The hints of practice, which tell a step or a type by degrees.

use super::typing::{scalar, weight};
use super::{Explainer, name, typing_schema};
use crate::calculus::derivation::TypingRule;
use crate::calculus::places::Binding;
use crate::calculus::stuck::stuck_places;
use crate::calculus::typing::Change;
use crate::calculus::{Kind, OrderedMap, Redex, System, Term};
use crate::explore::{History, PointId};
use crate::syntax::{Rich, rich};

/// How many summands of a part, or premises of a rule, are named.
const NAMED: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Degree {
    Place,
    Rule,
    Parts,
    Answer,
}

impl Degree {
    pub fn after(given: Option<Degree>) -> Degree {
        given.map_or(Degree::Place, |given| {
            [Degree::Rule, Degree::Parts, Degree::Answer, Degree::Answer][given as usize]
        })
    }

    pub fn name(self) -> &'static str {
        ["the place", "the rule", "the parts", "the answer"][self as usize]
    }
}

/// The place that decides the type after a step: where typing fails, or else where the result stands.
pub fn type_place(history: &History, id: PointId) -> u32 {
    let term: Term = history.term(id);
    let result = || {
        let (parent, redex) = history[id].from.as_ref()?;
        redex.results(&history.term(*parent), &term, history.system)?.first().copied()
    };
    history.typer.borrow_mut().type_of(&term).err().map(|failure| failure.at).or_else(result).unwrap_or(0)
}

impl Explainer<'_> {
    pub fn step_hint(&self, term: &Term, redex: &Redex, degree: Degree) -> Rich {
        match degree {
            Degree::Place => rich![self.redex(term, redex), " is a redex."],
            Degree::Rule => format!("{} is {}.", redex.rule.id(), redex.rule.schema()).into(),
            Degree::Parts => rich![self.parts(term, redex), "."],
            Degree::Answer => rich![self.rewriting(term, redex), "."],
        }
    }

    /// For a term that has no redex.
    pub fn normal_hint(&self, term: &Term, system: System, degree: Degree) -> Rich {
        match (degree, stuck_places(term, system).next()) {
            (Degree::Place, Some((at, _))) => rich!["look closely at ", self.subterm(term, at), "."],
            (Degree::Place, None) => "try each subterm in turn. A term need not have a redex.".into(),
            (Degree::Rule, _) => "a rule applies only where all of its left side fits.".into(),
            (Degree::Parts, Some((at, reason))) => self.stuck(term, at, reason),
            (Degree::Parts, None) => "no subterm fits a rule, with its side conditions.".into(),
            (Degree::Answer, _) => "this is a normal form.".into(),
        }
    }

    /// Why the step to a point changed the type as it did.
    pub fn change_of_type(&self, history: &History, id: PointId) -> Option<Rich> {
        let (parent, redex) = history[id].from.as_ref()?;
        let why: Rich = match (history[id].change, &history[*parent].ty, &history[id].ty) {
            (Change::Stronger, Some(before), Some(after)) => {
                self.strengthening(&history.term(*parent), redex, before, after)
            }
            _ => self.why_untyped(history, id)?,
        };
        Some(super::sentence(why))
    }

    /// `B1 turns (λx. x) a into a`
    pub fn rewriting(&self, term: &Term, redex: &Redex) -> Rich {
        let result = redex.contract(term.at(redex.at), crate::calculus::limits::MAX_SIZE);
        let result = result.map(|result| self.printer().under(term, redex.at).term(&result));
        rich![redex.rule.id(), " turns ", self.redex(term, redex), " into ", result.unwrap_or_else(|_| "…".into())]
    }

    /// What each letter of the schema stands for.
    fn parts(&self, term: &Term, redex: &Redex) -> Rich {
        let (node, mut letters) = (term.at(redex.at), OrderedMap::<char, Vec<Rich>>::default());
        if redex.rule.substitutes() {
            let letter: char = if node.annotation().is_some() { 'X' } else { 'x' };
            let mut printer = self.printer().under(term, redex.at);
            letters.extend(
                printer
                    .inside(&node.children()[0], |_, bound| bound)
                    .filter(|bound| bound.as_str() != letter.to_string())
                    .map(|bound| (letter, vec![name(&bound)])),
            );
        }
        // In group F, u occurs twice.
        let most: usize = if redex.rule.factorises() { redex.part.len() } else { usize::MAX };
        for binding in redex.bindings(node) {
            let (Binding::Term(letter, at) | Binding::Scalar(letter, at)) = binding;
            let found: &mut Vec<Rich> = letters.entry(letter).or_default();
            match binding {
                _ if found.len() >= most || found.len() > NAMED => {}
                _ if found.len() == NAMED => found.push("…".into()),
                Binding::Scalar(..) => found.extend(term.at(at).as_scaled().map(|(alpha, _)| scalar(alpha))),
                Binding::Term(..) => found.push(self.subterm(term, at)),
            }
        }
        letters.extend(node.annotation().map(|unit| ('U', vec![self.printer().under(term, redex.at).unit(unit)])));
        let each = letters.into_iter().map(|(letter, parts)| rich![format!("{letter} is "), Rich::join(parts, " + ")]);
        Rich::join(each, "; ")
    }

    pub fn type_hint(&self, history: &History, id: PointId, degree: Degree) -> Rich {
        let (term, at) = (history.term(id), type_place(history, id));
        let (node, rule) = (term.at(at), TypingRule::of(term.at(at)));
        match degree {
            Degree::Place => rich!["the change comes from ", self.subterm(&term, at), "."],
            Degree::Rule => format!("by {}, {}.", rule.id(), typing_schema(rule, self.rules)).into(),
            Degree::Parts => {
                let premises: Vec<u32> = node.places(at).take(NAMED).map(|(at, _)| at).collect();
                let typed = |&at: &u32| {
                    let ty = history.typer.borrow_mut().type_at(&term, at).ok()?;
                    Some(rich![self.subterm(&term, at), " has type ", self.printer_at(&term, at).ty(&ty)])
                };
                let factor = match node.kind() {
                    Kind::Scale(alpha, _) => {
                        Some(weight(alpha, self.scope.context.values.of(alpha).ok().as_ref(), self.rules))
                    }
                    _ => None,
                };
                let own = premises.is_empty().then_some(at);
                rich![Rich::join(premises.iter().chain(&own).filter_map(typed).chain(factor), "; "), "."]
            }
            Degree::Answer => match (&history[id].ty, self.why_untyped(history, id)) {
                (Some(ty), _) => rich!["the type is ", self.printer().ty(ty), "."],
                (None, why) => super::sentence(rich!["there is no type, since ", why.unwrap_or_default()]),
            },
        }
    }
}
