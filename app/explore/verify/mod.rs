//! Replays a text trace, exported or written by hand, against the full relation.

use std::collections::VecDeque;

use super::replay::{EFFORT, LONGEST, Replayed, Sequence};
use crate::calculus::recognise::find_step;
use crate::calculus::typing::Failure;
use crate::calculus::{Kind, Name, Rule, RuleSet, System, Term, Type};
use crate::syntax::comments::dashes;
use crate::syntax::diagnostic::excerpt;
use crate::syntax::trace::{
    NO_TYPE, Role, Statement, Trace, bare, rule_list, rules_named, skips_steps, with_loose_rule,
};
use crate::syntax::{Diagnostic, Reader, Scope};

pub enum Wrong {
    NoSuchRule(String),
    /// `named` is the rule as the line wrote it, with the rules in force that it stands for.
    Step {
        before: Term,
        named: Option<(String, RuleSet)>,
        after: Term,
    },
    /// No steps by these rules give `after`. The longest way took `taken` of the `steps`.
    Steps {
        written: String,
        after: Term,
        taken: usize,
        steps: usize,
    },
    /// Not known to be wrong: the search for the steps by these rules reached its limit.
    Unchecked(String),
    /// A type is stated in an untyped calculus.
    NoTypes,
    OtherType {
        found: Type,
        stated: Type,
    },
    NoType {
        term: Term,
        failure: Failure,
        stated: Type,
    },
    /// The line says that there is none.
    HasType(Type),
}

/// What a wrong line may have been meant as.
pub enum Doubt {
    /// Its first word names a variable, and could be a label.
    Label(String),
    /// It is a bare term, and could begin another trace.
    Start,
}

pub struct Mistake {
    pub line: usize,
    pub scope: Scope,
    pub wrong: Wrong,
    pub doubt: Option<Doubt>,
}

pub struct Verified {
    pub system: System,
    /// The steps found right.
    pub steps: usize,
    pub ends_normal: bool,
    pub mistake: Option<Mistake>,
}

/// A term, and the type stated for it if there is one: `Some(None)` says that it has none.
type Claim = (Term, Option<Option<Type>>);

fn claim(reader: &Reader, text: &str) -> Result<Claim, Diagnostic> {
    let text = text.trim_end_matches(';');
    // The comments are gone, so this is an arrow, which the reader would skip.
    if let Some(at) = dashes(text) {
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

/// `Err` is for a trace that cannot be read; a wrong step is a `Mistake`. Each scope starts from `blank`.
pub fn verify(text: &str, blank: &Reader) -> Result<Verified, Diagnostic> {
    let (trace, max_size) = (Trace::new(text), blank.max_size());
    let mut reader = blank.clone();
    let mut verified = Verified { system: reader.system, steps: 0, ends_normal: false, mistake: None };
    let (mut current, mut started): (Option<Term>, bool) = (None, false);
    let mut pending: VecDeque<Statement<'_>> = trace.statements().into();
    while let Some(statement) = pending.pop_front() {
        if matches!(statement.role, Role::Item | Role::Pragma) {
            let imports = trace.code[statement.body.clone()].starts_with("#import");
            if statement.role == Role::Pragma && !imports && current.take().is_some() {
                reader = blank.clone();
            }
            let earlier = reader.scope.shadowed();
            let mut reading = reader.read(&trace.code[statement.body.clone()]);
            reading.errors.into_iter().next().map_or(Ok(()), |error| Err(error.moved(statement.body.start)))?;
            current =
                reading.entries.pop().map(|entry| entry.term).or_else(|| Some(reader.scope.carry(&current?, earlier)));
            started |= current.is_some();
            continue;
        }
        let checker = Checker { reader: &reader, system: reader.system, max_size };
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
        if let Some(wrong) = judged.wrong {
            let label = statement.unless.map(|(word, ..)| Doubt::Label(word.into()));
            let doubt = label.or((statement.role == Role::Bare).then_some(Doubt::Start)).filter(|_| judged.is_step);
            verified.mistake = Some(Mistake { line: statement.line, scope: reader.scope, wrong, doubt });
            return Ok(verified);
        }
        let listed = statement.rule.and_then(rule_list).map(|list| list.iter().map(|(_, count)| count).sum());
        verified.steps += listed.unwrap_or(usize::from(judged.is_step));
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
    wrong: Option<Wrong>,
}

struct Checker<'a> {
    reader: &'a Reader,
    system: System,
    max_size: u32,
}

impl Checker<'_> {
    fn is_variable(&self, word: &str, current: Option<&Term>) -> bool {
        let (scope, name) = (&self.reader.scope, Name::new(word));
        scope.knows(&name) || current.is_some_and(|term| mentions(term, word))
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
            return refusal(
                "this arrow stands for any number of steps",
                "write each step, or list the rules in order, as in `B1,E2×3`",
            );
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
        judged.map_err(|error| match error.moved(start) {
            error if statement.like_comment && error.help.is_none() => {
                error.help("this follows an arrow, so it is read as a step; to make it a comment, start it with `--:`")
            }
            error => error,
        })
    }

    fn claim(&self, before: Option<&Term>, rule: Option<&str>, text: &str) -> Result<Judged, Diagnostic> {
        let (term, stated) = claim(self.reader, text)?;
        let wrong =
            before.and_then(|before| self.step(before, rule, &term)).or_else(|| self.stated_type(&term, stated?));
        Ok(Judged { term, is_step: before.is_some(), wrong })
    }

    fn step(&self, before: &Term, name: Option<&str>, after: &Term) -> Option<Wrong> {
        if let Some((written, list)) = name.zip(name.and_then(rule_list)) {
            return self.steps(before, written, &list, after);
        }
        let named = name.map(|name| (name.to_string(), rules_named(name).and(self.system.reductions())));
        let gives_after = |rule: Option<Rule>| find_step(before, rule, after, self.system).is_some();
        let right = match &named {
            Some((name, rules)) if rules.is_empty() => return Some(Wrong::NoSuchRule(name.clone())),
            Some((_, rules)) => rules.map(Some).any(gives_after),
            None => gives_after(None),
        };
        (!right).then(|| Wrong::Step { before: before.clone(), named, after: after.clone() })
    }

    fn steps(&self, before: &Term, written: &str, list: &[(&str, usize)], after: &Term) -> Option<Wrong> {
        let (mut rules, written): (Vec<RuleSet>, String) = (Vec::new(), excerpt(written));
        for &(name, count) in list {
            match rules_named(name).and(self.system.reductions()) {
                RuleSet::NONE => return Some(Wrong::NoSuchRule(name.into())),
                _ if count > LONGEST - rules.len() => return Some(Wrong::Unchecked(written)),
                named => rules.extend(std::iter::repeat_n(named, count)),
            }
        }
        let sequence = Sequence { before, rules: &rules, after, system: self.system, max_size: self.max_size };
        match sequence.replay(EFFORT) {
            Replayed::Leads => None,
            Replayed::Fails(taken) => Some(Wrong::Steps { written, after: after.clone(), taken, steps: rules.len() }),
            Replayed::Unknown => Some(Wrong::Unchecked(written)),
        }
    }

    fn stated_type(&self, term: &Term, stated: Option<Type>) -> Option<Wrong> {
        match (stated, self.system.type_of(term, &self.reader.scope.context)) {
            (Some(_), None) => Some(Wrong::NoTypes),
            (Some(stated), Some(Ok(found))) => (stated != found).then_some(Wrong::OtherType { found, stated }),
            (Some(stated), Some(Err(failure))) => Some(Wrong::NoType { term: term.clone(), failure, stated }),
            (None, Some(Ok(found))) => Some(Wrong::HasType(found)),
            (None, _) => None,
        }
    }
}
