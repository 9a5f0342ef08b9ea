//! Replays a text trace, exported or written by hand, against the full relation.

use std::collections::VecDeque;

use crate::calculus::recognise::find_step;
use crate::calculus::stuck::stuck_places;
use crate::calculus::{Extent, Kind, Name, OrderedSet, Rule, System, Term, Type};
use crate::explain::{Explainer, NO_TYPE, blocked, system_name};
use crate::syntax::trace::{Role, Statement, Trace, bare, rules_named, skips_steps, with_loose_rule};
use crate::syntax::{Choice, Diagnostic, Reader, Rich, rich};

pub struct Mistake {
    pub line: usize,
    pub message: Rich,
}

pub struct Verified {
    pub system: System,
    /// The steps found right.
    pub steps: usize,
    pub ends_normal: bool,
    pub mistake: Option<Mistake>,
}

/// How many of a rule's results a message offers.
const OFFERED: usize = 4;

/// A term, and the type stated for it if there is one: `Some(None)` says that it has none.
type Claim = (Term, Option<Option<Type>>);

fn claim(reader: &Reader, text: &str) -> Result<Claim, Diagnostic> {
    let text = text.trim_end_matches(';');
    // The comments are gone, so this is an arrow, which the reader would skip.
    if let Some(at) = text.find("--") {
        return Err(Diagnostic::error(at..at + 2, "this arrow follows no term").help("write one step on each line"));
    }
    // A type has no colon, so only the last one can separate; it may also be a binder's.
    let split = text.rsplit_once(':').map(|(term, ty)| (reader.term(term), term.len() + 1, ty));
    match split {
        Some((Ok(term), _, ty)) if ty.trim() == NO_TYPE => Ok((term, Some(None))),
        Some((Ok(term), start, ty)) => Ok((term, Some(Some(reader.ty(ty).map_err(|error| error.moved(start))?)))),
        Some((Err(error), start, ty))
            if text[..start].ends_with(" :") && (ty.trim() == NO_TYPE || reader.ty(ty).is_ok()) =>
        {
            reader.term(text).map(|term| (term, None)).map_err(|_| error)
        }
        _ => Ok((reader.term(text)?, None)),
    }
}

/// `Err` is for a trace that cannot be read; a wrong step is a `Mistake`.
pub fn verify(text: &str, default: System, choice: Choice, max_size: u32) -> Result<Verified, Diagnostic> {
    let trace = Trace::new(text);
    let mut reader = Reader::new(default, choice, max_size);
    let mut verified = Verified { system: reader.system, steps: 0, ends_normal: false, mistake: None };
    let (mut current, mut started): (Option<Term>, bool) = (None, false);
    let mut pending: VecDeque<Statement<'_>> = trace.statements().into();
    while let Some(statement) = pending.pop_front() {
        if matches!(statement.role, Role::Item | Role::Pragma) {
            if statement.role == Role::Pragma && current.take().is_some() {
                reader = Reader::new(default, choice, max_size);
            }
            let earlier = reader.scope.clone();
            let mut reading = reader.read(&trace.code[statement.body.clone()]);
            reading.errors.into_iter().next().map_or(Ok(()), |error| Err(error.moved(statement.body.start)))?;
            current =
                reading.entries.pop().map(|entry| entry.term).or_else(|| Some(reader.scope.carry(&current?, &earlier)));
            started |= current.is_some();
            continue;
        }
        let explainer = Explainer { scope: &reader.scope, rules: reader.system.rules, fold: true };
        let checker = Checker { reader: &reader, system: reader.system, explainer };
        let statement = checker.resolve(statement, current.as_ref());
        let judged = match checker.statement(&trace.code, &statement, current.as_ref()) {
            Ok(judged) => judged,
            Err(error) => {
                let chain = trace.chain(&statement, |text| reader.term(text).is_ok());
                if chain.len() == 1 {
                    return Err(error);
                }
                chain.into_iter().rev().for_each(|link| pending.push_front(link));
                continue;
            }
        };
        verified.system = reader.system;
        if let Some(message) = judged.wrong {
            verified.mistake = Some(Mistake { line: statement.line, message });
            return Ok(verified);
        }
        verified.steps += usize::from(judged.is_step);
        verified.ends_normal = reader.system.is_normal(&judged.term);
        (current, started) = (Some(judged.term), true);
    }
    let end = text.trim_end().len();
    started
        .then_some(verified)
        .ok_or_else(|| Diagnostic::error(end..end, "there is no trace here").help("`lca trace` writes one"))
}

/// Whether a variable of `term`, free or bound, has this name.
fn mentions(term: &Term, word: &str) -> bool {
    term.walk(|_| true).any(|(_, node)| match node.kind() {
        Kind::Free(name) | Kind::Constant(name) => name.as_str() == word,
        Kind::Lam(hint, ..) => hint.0.as_str() == word,
        _ => false,
    })
}

struct Judged {
    term: Term,
    is_step: bool,
    wrong: Option<Rich>,
}

struct Checker<'a> {
    reader: &'a Reader,
    system: System,
    explainer: Explainer<'a>,
}

impl Checker<'_> {
    fn is_variable(&self, word: &str, current: Option<&Term>) -> bool {
        let (scope, name) = (&self.reader.scope, Name::new(word));
        scope.context.get(&name).is_some()
            || scope.terms.get(&name).is_some()
            || current.is_some_and(|term| mentions(term, word))
    }

    /// Gives a statement's first word to its term if it names a variable, and keeps `unless` only then.
    fn resolve<'s>(&self, statement: Statement<'s>, current: Option<&Term>) -> Statement<'s> {
        match statement.unless.filter(|(word, ..)| self.is_variable(word, current)) {
            Some((_, role, start)) => Statement { role, rule: None, body: start..statement.body.end, ..statement },
            None => Statement { unless: None, ..statement },
        }
    }

    /// Judges a step or a first term.
    fn statement(&self, code: &str, statement: &Statement<'_>, current: Option<&Term>) -> Result<Judged, Diagnostic> {
        let (role, rule, start) = (statement.role, statement.rule, statement.body.start);
        let (text, before) = (&code[start..statement.body.end], current.filter(|_| role != Role::Start));
        let refusal = |message: &str, help: &str| Err(Diagnostic::error(statement.body.clone(), message).help(help));
        if before.is_none() && role == Role::Step {
            return refusal("this step has no term before it", "write the first term on a line above");
        }
        if skips_steps(code, statement) {
            return refusal("this arrow stands for any number of steps", "only single steps are checked; write each");
        }
        let mut judged = self.claim(before, rule, text);
        if rule.is_none() && before.is_some() && !matches!(judged, Ok(Judged { wrong: None, .. })) {
            let readings = with_loose_rule(text).filter(|(word, _)| !self.is_variable(word, current)).filter_map(
                |(word, rest)| {
                    self.claim(before, Some(bare(word)), rest).ok().filter(|judged| !mentions(&judged.term, word))
                },
            );
            judged = readings.min_by_key(|judged| judged.wrong.is_some()).map_or(judged, Ok);
        }
        let mut judged = judged.map_err(|error| match error.moved(start) {
            error if statement.like_comment && error.help.is_none() => {
                error.help("this follows an arrow, so it is read as a step; to make it a comment, start it with `--:`")
            }
            error => error,
        })?;
        if let Some(message) = judged.wrong.as_mut().filter(|_| before.is_some()) {
            match statement.unless {
                Some((word, ..)) => {
                    message.push(format!(" `{word}` is a variable here; as a label, write it `[{}]`.", bare(word)))
                }
                None if role == Role::Bare => {
                    message.push(" To begin another trace here, write `start` before the term.")
                }
                None => {}
            }
        }
        Ok(judged)
    }

    fn claim(&self, before: Option<&Term>, rule: Option<&str>, text: &str) -> Result<Judged, Diagnostic> {
        let (term, stated) = claim(self.reader, text)?;
        let wrong =
            before.and_then(|before| self.step(before, rule, &term)).or_else(|| self.stated_type(&term, stated?));
        Ok(Judged { term, is_step: before.is_some(), wrong })
    }

    /// What is wrong with the step, if anything.
    fn step(&self, before: &Term, rule: Option<&str>, after: &Term) -> Option<Rich> {
        let system = self.system;
        let known: Option<Vec<Rule>> = rule.map(|name| rules_named(name).filter(|&rule| system.has(rule)).collect());
        if let (Some(name), Some([])) = (rule, known.as_deref()) {
            return Some(format!("there is no rule {name} in {}", system_name(system)).into());
        }
        let allows = |rule: Rule| known.as_ref().is_none_or(|known| known.contains(&rule));
        let gives_after = |rule: Option<Rule>| find_step(before, rule, after, system).is_some();
        if known.as_ref().map_or_else(|| gives_after(None), |known| known.iter().any(|&rule| gives_after(Some(rule)))) {
            return None;
        }
        let mut out = self.explainer.printer().within(200);
        let listed = || system.redexes(before, Extent::Short).take(5_000);
        let mut results: OrderedSet<Term> = OrderedSet::default();
        for redex in listed().filter(|redex| allows(redex.rule)).take(50) {
            results.extend(redex.apply(before, system, crate::calculus::limits::MAX_SIZE).ok());
        }
        let name = rule.unwrap_or("one step");
        let mut message = rich![format!("{name} does not give "), out.term(after), "."];
        let rules: OrderedSet<&str> = listed().map(|redex| redex.rule.id()).collect();
        if !results.is_empty() {
            let offered = Rich::join(results.iter().take(OFFERED).map(|result| out.term(result)), "  or  ");
            message.push(rich![" It could give ", offered, if results.len() > OFFERED { "  or others." } else { "." }]);
        } else if let Some((redex, reason)) =
            system.blocked_redexes(before).take(1_000).find(|(redex, _)| known.is_some() && allows(redex.rule))
        {
            message.push(format!(" Its side condition fails: {}.", blocked(redex.rule, reason)));
        } else if rules.is_empty() {
            message.push(" The term before is a normal form.");
        } else {
            message.push(format!(
                " It applies nowhere in the term before; the rules that do are {}.",
                Vec::from_iter(rules).join(", ")
            ));
        }
        if let Some((at, reason)) = stuck_places(before, system).next().filter(|_| results.is_empty()) {
            message.push(rich![" ", self.explainer.stuck(before, at, reason)]);
        }
        if let Some(other) = find_step(before, None, after, system) {
            message.push(format!(" The term written is a step by {}.", other.rule.id()));
        }
        Some(message)
    }

    fn stated_type(&self, term: &Term, stated: Option<Type>) -> Option<Rich> {
        let mut out = self.explainer.printer().within(200);
        match (stated, self.system.type_of(term, &self.explainer.scope.context)) {
            (Some(_), None) => Some(format!("{} has no types.", self.system.calculus.name()).into()),
            (Some(stated), Some(Ok(ty))) if stated != ty => {
                Some(rich!["the type is ", out.ty(&ty), ", not ", out.ty(&stated), "."])
            }
            (Some(stated), Some(Err(failure))) => Some(rich![
                "the term does not have the type ",
                out.ty(&stated),
                ", or any: ",
                self.explainer.failure(term, &failure),
                "."
            ]),
            (None, Some(Ok(ty))) => Some(rich!["the term does have a type: ", out.ty(&ty), "."]),
            _ => None,
        }
    }
}
