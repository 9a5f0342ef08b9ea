//! `check`: the types of terms or of definitions, with each error given once, where it was written.

use foldhash::HashSet;
use serde_json::{Value, json};

use super::args::Input;
use super::output::Session;
use super::{Error, Outcome, Status};
use crate::calculus::typing::{Failure, TypeError, Typing};
use crate::calculus::{Term, Type};
use crate::explain::faults::{Fault, Faults};
use crate::explain::{self, Explainer, untyped_calculus};
use crate::explore::definitions::{Typed, typed};
use crate::syntax::written::{Site, SiteKey, Written};
use crate::syntax::{Diagnostic, Reader, Rich, Scope, rich};

/// How many definitions are remarked on beside the terms.
const REMARKS: usize = 20;

/// `None` stands for an untyped calculus.
pub fn status_of(typing: Option<&Typing>) -> Status {
    match typing {
        Some(Ok(_)) => Status::Yes,
        Some(Err(failure)) if failure.error == TypeError::TooLarge => Status::Limit,
        _ => Status::No,
    }
}

pub fn check(session: &mut Session, input: &Input, definitions: bool) -> Outcome {
    let terms = session.terms(input)?;
    let reader = &terms.reader;
    let defines = |imported: bool| reader.written.iter().any(|item| item.name.is_some() && item.imported == imported);
    if terms.entries.is_empty() && !defines(false) && !defines(true) && !definitions {
        return Err(session.refuse_empty(terms));
    }
    let mut report = Report {
        fold: session.fold && !session.is_json(),
        session,
        reader,
        faults: Faults::new(reader),
        given: HashSet::default(),
        status: Status::Yes,
    };
    if definitions || terms.entries.is_empty() {
        report.definitions(listed_definitions(reader).collect())?;
    } else {
        for entry in &terms.entries {
            let typing = reader.system.type_of(&entry.term, &entry.scope.context);
            let answer = report.answer([&entry.term; 2], &entry.scope, typing.as_ref());
            report.print(Subject::Term(&entry.term), &entry.scope, answer)?;
        }
    }
    report.fold = report.session.fold;
    report.remarks(!definitions && !terms.entries.is_empty());
    Ok(report.status)
}

/// The text's own definitions. A text that only imports is a question about what it imports.
pub fn listed_definitions(reader: &Reader) -> impl Iterator<Item = &Written> {
    let definitions = || reader.written.iter().filter(|item| item.name.is_some());
    let imported = definitions().all(|item| item.imported);
    definitions().filter(move |item| item.imported == imported)
}

enum Subject<'a> {
    Term(&'a Term),
    Definition(&'a Written),
}

enum Answer<'a> {
    Type(Type),
    /// There is none, for a reason that has no place.
    Untyped(Rich),
    Fault(Fault<'a>),
    /// For the reason already given there.
    Again(Site<'a>),
    Misstated(Site<'a>, Diagnostic),
}

struct Report<'a> {
    session: &'a mut Session,
    reader: &'a Reader,
    faults: Faults<'a>,
    /// The errors given so far.
    given: HashSet<SiteKey>,
    fold: bool,
    status: Status,
}

impl<'a> Report<'a> {
    fn explainer<'s>(&self, scope: &'s Scope) -> Explainer<'s> {
        Explainer { scope, rules: self.reader.system.rules, fold: self.fold }
    }

    /// `written` is `term` before its shadowed variables were renamed.
    fn answer(&mut self, [term, written]: [&Term; 2], scope: &Scope, typing: Option<&Typing>) -> Answer<'a> {
        self.status = self.status.max(status_of(typing));
        let failure: &Failure = match typing {
            Some(Ok(ty)) => return Answer::Type(ty.clone()),
            Some(Err(failure)) => failure,
            None => return Answer::Untyped(untyped_calculus(self.reader.system.calculus).into()),
        };
        match self.faults.site(written, failure) {
            // Each line of JSON stands alone.
            Some(site) if self.given.insert(site.key()) || self.session.is_json() => {
                Answer::Fault(self.faults.at(site, term, failure, self.explainer(scope)))
            }
            Some(site) => Answer::Again(site),
            None => Answer::Untyped(self.explainer(scope).failure(term, failure)),
        }
    }

    fn misstated(&mut self, typed: &Typed<'a>) -> Option<(Site<'a>, Diagnostic)> {
        let error = typed.misstatement(self.reader, self.fold).filter(|_| typed.typing.is_ok())?;
        let site = Site { item: typed.item, span: error.span.clone() };
        self.status = self.status.max(Status::No);
        self.given.insert(site.key()).then_some((site, error))
    }

    fn definitions(&mut self, items: Vec<&'a Written>) -> Result<(), Error> {
        let (scope, all) = typed(self.reader, items.iter().copied());
        for item in items.into_iter().filter(|_| !self.reader.system.calculus.is_typed()) {
            let answer = self.answer([&item.body; 2], &scope, None);
            self.print(Subject::Definition(item), &scope, answer)?;
        }
        for typed in &all {
            let answer = match self.misstated(typed) {
                Some((site, error)) => Answer::Misstated(site, error),
                None => self.answer([&typed.body, &typed.item.body], &scope, Some(&typed.typing)),
            };
            self.print(Subject::Definition(typed.item), &scope, answer)?;
        }
        Ok(())
    }

    /// What else is wrong with the definitions, on standard error: a stated type that does not hold is
    /// an error, and with `unused` an error that no term has met is a warning.
    fn remarks(&mut self, unused: bool) {
        let items = self.reader.written.iter().filter(|item| item.stated.is_some() || (unused && !item.imported));
        let (scope, all) = typed(self.reader, items);
        let mut remarks: Vec<Diagnostic> = Vec::new();
        for typed in &all {
            let is_stated = typed.item.stated.is_some();
            let remark = match &typed.typing {
                Ok(_) => self.misstated(typed),
                Err(failure) => {
                    self.status = self.status.max(if is_stated { status_of(Some(&typed.typing)) } else { Status::Yes });
                    let site = self.faults.site(&typed.item.body, failure);
                    let site = site.filter(|site| is_stated || is_meant_to_type(site.item, failure));
                    site.filter(|site| remarks.len() < REMARKS && self.given.insert(site.key())).map(|site| {
                        let fault = self.faults.at(site, &typed.body, failure, self.explainer(&scope));
                        let error = fault.diagnostic();
                        (fault.site, if is_stated { error } else { error.into_warning() })
                    })
                }
            };
            remarks.extend(remark.map(|(site, remark)| remark.inside(&site.item.source, 0..0)));
        }
        if let Some(first) = all.first() {
            self.session.warn(&first.item.source, &remarks[..remarks.len().min(REMARKS)]);
        }
    }

    fn print(&mut self, subject: Subject<'_>, scope: &Scope, answer: Answer<'_>) -> Result<(), Error> {
        if self.session.is_json() {
            let line = self.json(subject, scope, answer);
            return self.session.raw(&line);
        }
        let mut printer = self.session.printer(scope);
        let subject: Rich = match subject {
            Subject::Term(term) => printer.term(term),
            Subject::Definition(item) => item.name.as_ref().map(explain::name).unwrap_or_default(),
        };
        let (label, reason, shown): (&str, Rich, Option<(Site<'_>, Diagnostic)>) = match answer {
            Answer::Type(ty) => return self.session.line(rich![subject, " : ", printer.ty(&ty)]),
            Answer::Untyped(reason) => ("no type", reason, None),
            Answer::Again(site) => {
                let name = site.item.name.as_ref().map(|name| rich!["it uses ", explain::name(name), "; "]);
                ("no type", rich![name.unwrap_or_default(), "see the error above"], None)
            }
            Answer::Fault(fault) => ("no type", fault.message.clone(), Some((fault.site.clone(), fault.diagnostic()))),
            Answer::Misstated(site, error) => ("wrong type", error.message.as_str().into(), Some((site, error))),
        };
        self.session.line(rich![subject, "\n  ", Rich::scoped(label, "error"), ": ", reason])?;
        let Some((site, error)) = shown else { return Ok(()) };
        let snippet = error.snippet(&site.item.source, self.session.settings.colour, self.session.settings.alphabet());
        self.session.raw(&format!("  --> {}\n", site.place()))?;
        snippet.lines().try_for_each(|line| self.session.raw(&format!("  {line}\n")))
    }

    fn json(&self, subject: Subject<'_>, scope: &Scope, answer: Answer<'_>) -> String {
        let (Subject::Term(term) | Subject::Definition(Written { body: term, .. })) = subject;
        let scope: Scope = scope.clone().of_term(term);
        let out = self.session.json(&scope, self.reader.system);
        let mut object: Value = match subject {
            Subject::Term(term) => json!({ "term": out.term(term) }),
            Subject::Definition(item) => json!({ "name": item.name.as_ref().map(|name| name.as_str()) }),
        };
        let (ty, error, site): (Option<Type>, Option<Rich>, Option<Site<'_>>) = match answer {
            Answer::Type(ty) => (Some(ty), None, None),
            Answer::Untyped(reason) => (None, Some(reason), None),
            Answer::Fault(fault) => (None, Some(fault.in_one_line()), Some(fault.site)),
            Answer::Again(site) => (None, Some(site.place().into()), Some(site)),
            Answer::Misstated(site, error) => (None, Some(error.summary().into()), Some(site)),
        };
        (object["type"], object["error"]) = (out.ty(ty.as_ref()).into(), error.map(|error| out.text(error)).into());
        if let Some(Site { item, span }) = site {
            let (line, column) = item.source.position(span.start);
            let definition = item.name.as_ref().map(|name| name.as_str());
            object["place"] =
                json!({ "file": item.source.name, "line": line, "column": column, "definition": definition });
        }
        out.line(object)
    }
}

/// A definition with no annotations is untyped on purpose.
fn is_meant_to_type(item: &Written, failure: &Failure) -> bool {
    // Only a term that weighs more than its nodes can hold a type.
    let mut annotated = item.body.walk(|node| node.weight() > node.size()).filter_map(|(_, node)| node.annotation());
    item.annotated || (!matches!(failure.error, TypeError::Unannotated(_)) && annotated.next().is_some())
}
