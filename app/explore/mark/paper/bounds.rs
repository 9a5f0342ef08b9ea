//! Guesses where an answer starts and ends, since a term on a line of its own may be a step or another start.

use foldhash::HashMap;

use super::{Paper, Progress};
use crate::calculus::Term;
use crate::syntax::trace::{Conclusion, Gap, Role, Statement, conclusion, words};

impl<'a, 's: 'a> Paper<'a, 's> {
    /// The task whose term a statement has, with that term as it is written, and the statement that is read as it.
    pub(super) fn identify(
        &mut self,
        statement: &Statement<'a>,
        titled: Option<usize>,
    ) -> Option<(usize, Term, Statement<'a>)> {
        let (sheet, margin) = (self.marker.sheet, statement.margin);
        for (reading, number) in self.links.as_first_term(statement, sheet.tallest) {
            let mut read: HashMap<usize, Option<Term>> = HashMap::default();
            let mut found: Vec<(usize, Term)> = Vec::new();
            for task in (0..sheet.tasks.len()).filter(|task| number.is_none_or(|number| number == task + 1)) {
                let scope: usize = self.marker.scopes.of(task);
                let term = read.entry(scope).or_insert_with(|| self.read(task, &reading));
                found.extend(term.as_ref().filter(|term| **term == sheet.tasks[task].term).map(|t| (task, t.clone())));
            }
            self.work += sheet.tasks.len() as u64 / 16;
            // A term may be set twice, and each answer counts once.
            let rank = |&(task, _): &(usize, Term)| {
                let (progress, is_named) =
                    (self.progress[task], [margin.hint, margin.number].contains(&Some(task + 1)));
                let is_next: bool =
                    if progress == Progress::Worked { task == self.latest } else { task >= self.latest };
                (titled != Some(task), progress, !is_named, !is_next)
            };
            if let Some((task, term)) = found.into_iter().min_by_key(rank) {
                return Some((task, term, reading));
            }
        }
        None
    }

    /// Whether a line that has a task's term is plainly meant as its start.
    pub(super) fn is_set_off(&self, statement: &Statement<'a>, task: usize) -> bool {
        let margin = statement.margin;
        self.open.as_ref().is_none_or(|open| {
            open.mistake.is_some()
                || statement.ends_item(self.links.code)
                || (open.is_item && margin.number == Some(task + 1))
                || (margin.gap == Gap::Words
                    && !statement.chained
                    && statement.role != Role::Step
                    && (open.has_arrows || !open.has_steps))
        })
    }

    /// Takes a line that has a task's term for the open answer, if it fits there.
    pub(super) fn goes_on(&mut self, statement: &mut Statement<'a>, term: &Term) -> bool {
        let Some(open) = &self.open else { return false };
        let (task, is_near) = (open.task, statement.margin.gap == Gap::None);
        let repeats: bool = *term == open.term
            && !(self.is_final(&open.term) && (open.has_steps || statement.margin.gap != Gap::None))
            && (!open.has_steps || (is_near && statement.chained));
        if repeats {
            return self.state(Statement { role: Role::Start, ..statement.clone() }, false);
        }
        let is_like_step: bool = statement.role == Role::Step || (statement.role == Role::Bare && !open.has_arrows);
        let before: Term = open.term.clone();
        let judged = is_like_step.then(|| self.judge(task, statement, Some(&before))).flatten();
        judged
            .filter(|judged| judged.wrong.is_none() && judged.steps > 0)
            .map(|judged| self.advance(statement, judged))
            .is_some()
    }

    pub(super) fn restates(&mut self, statement: &Statement<'a>) -> bool {
        let Some((task, before)) = self.open.as_ref().map(|open| (open.task, open.term.clone())) else { return false };
        self.read(task, statement) == Some(before) && self.state(statement.clone(), false)
    }

    /// Checks `Answer: t` or `Type: T` under an answer. False for any other sentence.
    fn concludes(&mut self, statement: &Statement<'a>) -> bool {
        let (code, sheet) = (self.links.code, self.marker.sheet);
        let Some((task, last)) = self.open.as_ref().map(|open| (open.task, open.term.clone())) else { return false };
        let text: &str = statement.text(code);
        let is_known =
            |word: &str| word.chars().count() == 1 || word.parse::<u64>().is_ok() || sheet.words.contains(word);
        match conclusion(&code[..statement.body.start]).filter(|_| words(text).all(is_known)) {
            Some(Conclusion::Term) => self.read(task, statement).is_some_and(|term| {
                // The claim that it is the last term is a step, if it is another.
                self.state(Statement { role: Role::Step, ..statement.clone() }, term != last)
            }),
            Some(Conclusion::Type) => {
                let verdict = self.within(task, |claims, _, _| claims.check_type(statement, &last, text));
                verdict.map(|wrong| wrong.map(|wrong| self.fail(statement, wrong))).is_some()
            }
            None => false,
        }
    }

    /// What follows another sentence counts only if it repeats the term so far, and steps follow.
    pub(super) fn aside(&mut self, mut statement: Statement<'a>) -> bool {
        let is_open: bool = self.open.as_ref().is_some_and(|open| open.mistake.is_none());
        if is_open && !statement.chained && statement.margin.gap == Gap::None && self.concludes(&statement) {
            return true;
        }
        if !(statement.chained && is_open && self.restates(&statement)) {
            while let Some(next) = statement.chained.then(|| self.next()).flatten() {
                statement = next;
            }
            // It may have been the next task, miscopied.
            if self.open.as_ref().is_some_and(|open| self.is_final(&open.term))
                && statement.text(self.links.code).contains('(')
            {
                self.close();
            }
        }
        true
    }

    /// Whether a term that is no step from the one above is more likely the start of something else.
    pub(super) fn seems_apart(&self, statement: &Statement<'a>, is_readable: bool) -> bool {
        let Some(open) = self.open.as_ref().filter(|_| statement.role == Role::Bare) else { return false };
        let (is_final, margin) = (self.is_final(&open.term), statement.margin);
        let leads: bool = statement.chained || self.links.peek().is_some_and(|next| next.role == Role::Step);
        let is_alone: bool = !leads && margin.gap == Gap::None && margin.number.is_none();
        let looks_first: bool = (open.has_arrows && !(is_alone && is_readable))
            || leads
            || statement.ends_item(self.links.code)
            || (is_final && !open.has_steps);
        let signs: usize = [is_final, looks_first, margin.gap != Gap::None].into_iter().filter(|sign| *sign).count();
        signs > 1 || (open.is_item && margin.number.is_some() && (open.has_steps || looks_first))
    }
}
