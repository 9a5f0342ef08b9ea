//! Replays a text trace, exported or written by hand, against the full relation.

mod claims;
mod foresight;
mod judge;
mod steps;

pub use claims::{Claims, mentions};
pub use judge::{Judge, Judged};
pub use steps::Demands;

use crate::calculus::typing::Failure;
use crate::calculus::{RuleSet, System, Term, Type};
use crate::search::Strategy;
use crate::syntax::trace::{Links, Role, Statement, Trace};
use crate::syntax::{Diagnostic, Reader, Scope};

#[derive(Clone)]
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
    /// No number of steps gives `after`, by the rules that the line names.
    Unreachable {
        rule: Option<String>,
        before: Term,
        after: Term,
    },
    /// The two sides of `=` are different terms.
    Unequal {
        before: Term,
        after: Term,
    },
    /// Not known to be wrong: the search for the steps, which the line may have listed, reached its limit.
    Unchecked(Option<String>),
    Unreadable(Box<Diagnostic>),
    /// The line stands for several steps, where single ones are demanded.
    NotSingle,
    /// The strategy that is demanded takes another step, or with `many` never gives `after`.
    OutOfOrder {
        strategy: Strategy,
        before: Term,
        after: Term,
        many: bool,
    },
    /// Not known to be wrong: the work on its answer reached the limit.
    TooLong,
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
    pub system: System,
    pub scope: Scope,
    pub wrong: Wrong,
    pub doubt: Option<Doubt>,
}

impl Mistake {
    pub fn new(statement: &Statement<'_>, reader: &Reader, wrong: Wrong) -> Mistake {
        let label = statement.unless.map(|(word, ..)| Doubt::Label(word.into()));
        let doubt = label.or((statement.role == Role::Bare).then_some(Doubt::Start));
        let doubt = doubt.filter(|_| matches!(wrong, Wrong::Step { .. }));
        Mistake { line: statement.line, system: reader.system, scope: reader.scope.clone(), wrong, doubt }
    }

    /// Whether the line is known to be wrong, and not only past a limit.
    pub fn is_certain(&self) -> bool {
        match &self.wrong {
            Wrong::Unchecked(_) | Wrong::TooLong => false,
            Wrong::Unreadable(error) => error.severity != crate::syntax::diagnostic::Severity::Limit,
            _ => true,
        }
    }
}

pub struct Verified {
    /// Of the last term.
    pub system: System,
    /// The steps found right before the first mistake.
    pub steps: usize,
    /// The first term and the last, as they were written.
    pub start: Term,
    pub last: Term,
    pub mistakes: Vec<Mistake>,
}

/// After this many lines that cannot be read, the text is no trace, and reading ends.
const UNREADABLE: usize = 20;

struct Verifier<'a> {
    links: Links<'a>,
    blank: &'a Reader,
    claims: Claims,
    judge: Judge,
    current: Option<Term>,
    /// Whether the term before could not be read, so that the next step starts from nothing.
    lost: bool,
    verified: Option<Verified>,
}

/// `Err` is for a trace that cannot be read before any line is wrong. Each scope starts from `blank`.
pub fn verify(text: &str, blank: &Reader, max_steps: Option<usize>) -> Result<Verified, Diagnostic> {
    let (trace, judge) = (Trace::new(text), Judge::new(Demands { max_steps, ..Demands::default() }));
    let (links, claims) = (Links::new(&trace), Claims::new(blank.clone()));
    let mut this = Verifier { links, blank, claims, judge, current: None, lost: false, verified: None };
    let mut unreadable: usize = 0;
    while let Some(mut statement) = this.links.next(&|word| this.claims.is_variable(word, this.current.as_ref())) {
        let read = match statement.role {
            Role::Item | Role::Pragma => this.item(&statement),
            _ => this.term(&mut statement),
        };
        let Err(error) = read else { continue };
        let Some(verified) = this.verified.as_mut().filter(|verified| !verified.mistakes.is_empty()) else {
            return Err(error);
        };
        verified.mistakes.push(Mistake::new(&statement, &this.claims.reader, Wrong::Unreadable(error.into())));
        unreadable += 1;
        if unreadable == UNREADABLE {
            break;
        }
    }
    let end = text.trim_end().len();
    this.verified.ok_or_else(|| Diagnostic::error(end..end, "there is no trace here").help("`lca trace` writes one"))
}

impl<'a> Verifier<'a> {
    fn item(&mut self, item: &Statement<'a>) -> Result<(), Diagnostic> {
        let text: &str = &self.links.code[item.body.clone()];
        let is_known = |word: &str| self.claims.is_variable(word, None);
        if !item.chained && self.current.is_none() && self.links.open_equation(item, &is_known) {
            return Ok(());
        }
        let is_setting: bool = item.role == Role::Pragma && !text.starts_with("#import");
        let mut reader: Reader = match is_setting && self.current.take().is_some() {
            true => self.blank.clone(),
            false => self.claims.reader.clone(),
        };
        let earlier: usize = reader.scope.shadowed();
        let mut reading = reader.read(text);
        if let Some(error) = reading.errors.into_iter().next() {
            // Steps may follow the items on their line.
            return if self.links.split(item) { Ok(()) } else { Err(error.moved(item.body.start)) };
        }
        self.current = self.current.take().map(|term| reader.scope.carry(&term, earlier));
        self.claims = Claims::new(reader);
        if let Some(entry) = reading.entries.pop() {
            self.reach(entry.term);
        }
        Ok(())
    }

    fn term(&mut self, statement: &mut Statement<'a>) -> Result<(), Diagnostic> {
        let before: Option<Term> = self.current.take().filter(|_| statement.role != Role::Start);
        if before.is_none() && statement.role == Role::Step && !self.lost {
            let error = Diagnostic::error(statement.body.clone(), "this step has no term before it");
            return Err(error.help("write the first term on a line above"));
        }
        let Some(judged) = self.judge.line(&mut self.claims, &mut self.links, statement, before.as_ref()) else {
            self.lost = true;
            return Err(self.claims.diagnose(self.links.code, statement));
        };
        let mistake = judged.wrong.map(|wrong| Mistake::new(statement, &self.claims.reader, wrong));
        let verified: &mut Verified = self.reach(judged.term);
        verified.mistakes.extend(mistake);
        verified.steps += if verified.mistakes.is_empty() { judged.steps } else { 0 };
        Ok(())
    }

    /// Goes on from a term, whether it is right or not.
    fn reach(&mut self, term: Term) -> &mut Verified {
        let system: System = self.claims.reader.system;
        (self.current, self.lost) = (Some(term.clone()), false);
        let first = || Verified { system, steps: 0, start: term.clone(), last: term.clone(), mistakes: Vec::new() };
        let verified: &mut Verified = self.verified.get_or_insert_with(first);
        (verified.system, verified.last) = (system, term);
        verified
    }
}
