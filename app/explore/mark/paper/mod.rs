//! Goes through one student's file, and gives each line to the answer that it belongs to.

mod bounds;

use super::{Marker, Marks, Verdict};
use crate::calculus::Term;
use crate::explore::practice::SHOWN;
use crate::explore::verify::{Claims, Judge, Judged, Mistake, Wrong, mentions};
use crate::search::Strategy;
use crate::syntax::imports::LIBRARIES;
use crate::syntax::trace::{Gap, Links, Role, Statement, Steps, Trace, items_of};

/// How far the best answer to a task has come.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Progress {
    Untouched,
    Copied,
    Worked,
}

/// The answer that is being read.
struct Answer {
    task: usize,
    term: Term,
    /// The first, after which nothing is checked.
    mistake: Option<Mistake>,
    has_steps: bool,
    has_arrows: bool,
    /// Whether only its first line has a number, so that the next number is another task's.
    is_item: bool,
    /// The work at which it reaches its limit.
    limit: u64,
}

pub(super) struct Paper<'a, 's> {
    marker: &'a mut Marker<'s>,
    links: Links<'a>,
    marks: Marks,
    progress: Vec<Progress>,
    open: Option<Answer>,
    /// The task of the latest answer.
    latest: usize,
    /// Whether the lines since then are of work that belongs to no task.
    astray: bool,
    work: u64,
}

impl<'a, 's: 'a> Paper<'a, 's> {
    pub fn new(marker: &'a mut Marker<'s>, trace: &'a Trace, text: &'a str) -> Paper<'a, 's> {
        let tasks = || marker.sheet.tasks.iter();
        let (verdicts, shown) = (tasks().map(|_| Verdict::Missing(None)).collect(), text.matches(SHOWN).count());
        let marks = Marks { verdicts, strays: Vec::new(), unread: None, shown };
        let progress: Vec<Progress> = tasks().map(|_| Progress::Untouched).collect();
        let links = Links::of_answers(trace, text, &marker.sheet.words, marker.limit as usize);
        Paper { marker, links, marks, progress, open: None, latest: 0, astray: false, work: 0 }
    }

    fn limit(&self) -> u64 {
        3 * self.marker.limit
    }

    fn next(&mut self) -> Option<Statement<'a>> {
        let is_in_term = |word: &str| self.open.as_ref().is_some_and(|open| mentions(&open.term, word));
        self.links.next(&|word| self.marker.sheet.is_variable(word) || is_in_term(word))
    }

    pub fn mark(mut self) -> Marks {
        let mut heading: Option<Statement<'a>> = None;
        while let Some(statement) = self.next() {
            let text: &str = statement.text(self.links.code);
            if self.work > self.limit() {
                self.give_up(&statement);
                self.marks.unread = Some(statement.line);
                break;
            }
            match statement.role {
                Role::Heading => heading = Some(statement),
                Role::Item | Role::Pragma => self.item(&statement),
                // An arrow that was left open.
                _ if text.is_empty() => {}
                _ => self.line(statement, heading.take().map(|heading| heading.margin.number)),
            }
        }
        self.close();
        self.marks
    }

    /// Settings are the sheet's, and no file that a student names is read.
    fn item(&mut self, item: &Statement<'a>) {
        let (text, sheet) = (item.text(self.links.code), self.marker.sheet);
        if !item.chained && self.links.open_equation(item, &|word| sheet.is_variable(word)) {
            return;
        }
        match LIBRARIES.iter().find(|(name, _)| text.split_whitespace().eq(["#import", name])) {
            Some((_, library)) => {
                self.work += library.len() as u64;
                items_of(library).iter().for_each(|item| self.marker.scopes.add(item));
            }
            None => self.marker.scopes.add(text),
        }
    }

    /// `heading` stands just above the line, and may have a number.
    fn line(&mut self, mut statement: Statement<'a>, heading: Option<Option<usize>>) {
        let numbered = |number: Option<usize>| number?.checked_sub(1).filter(|&task| task < self.progress.len());
        let (titled, labelled) = (numbered(heading.flatten()), numbered(statement.margin.number));
        let stays = |open: &Answer| titled.map_or(!open.has_steps, |task| task == open.task);
        if heading.is_some() && !self.open.as_ref().is_some_and(stays) {
            self.close();
            self.astray = false;
        }
        let is_step: bool = statement.role == Role::Step;
        // `M = t` may name a task.
        let may_start =
            !is_step || statement.margin.borrowed || (statement.steps == Steps::NONE && self.open.is_none());
        if let Some((task, term, start)) = may_start.then(|| self.identify(&statement, titled)).flatten() {
            let is_set_off: bool = heading.is_some() || self.is_set_off(&statement, task);
            if is_set_off || !self.goes_on(&mut statement, &term) {
                self.links.skip_to(start.body.end);
                self.start(task, term, start.margin.number.is_some());
                self.state(Statement { role: Role::Start, ..start }, false);
            }
            return;
        }
        // Under its heading, an answer may leave out the task's term.
        if let Some(task) =
            titled.filter(|&task| is_step && self.open.is_none() && self.progress[task] < Progress::Worked)
        {
            self.start(task, self.marker.sheet.tasks[task].term.clone(), false);
        }
        let is_placed: bool = match (&self.open, statement.role) {
            (_, Role::Aside) => self.aside(statement.clone()),
            (None, _) => false,
            (Some(open), _) if open.mistake.is_some() => !open.is_item || is_step || labelled.is_none(),
            (_, Role::Start) => self.restates(&statement),
            _ => self.state(statement.clone(), true),
        };
        if !is_placed {
            self.stray(statement.line, titled.or(labelled.filter(|_| !is_step && !self.astray)), statement.margin.gap);
        }
    }

    /// Runs `job` in the scope of a task.
    fn within<R>(&mut self, task: usize, job: impl FnOnce(&mut Claims, &mut Links<'a>, &mut Judge) -> R) -> R {
        let Marker { scopes, judge, .. } = &mut *self.marker;
        let scope: usize = scopes.of(task);
        let claims: &mut Claims = scopes.claims(scope);
        let result: R = job(claims, &mut self.links, judge);
        self.work += std::mem::take(&mut claims.work);
        result
    }

    fn read(&mut self, task: usize, statement: &Statement<'a>) -> Option<Term> {
        let fits: bool = statement.body.len() as u64 <= self.marker.limit && self.work <= self.limit();
        let text: &str = Some(statement.text(self.links.code)).filter(|_| fits)?;
        self.within(task, |claims, _, _| claims.read(statement, text)).map(|(term, _)| term)
    }

    fn is_final(&self, term: &Term) -> bool {
        let system = self.marker.sheet.readers[0].system;
        let is_weak: bool = self.marker.demands.strategy == Some(Strategy::Weak);
        system.is_normal(term) || (is_weak && Strategy::is_only_weakly_normal(term, system))
    }

    fn judge(&mut self, task: usize, statement: &mut Statement<'a>, before: Option<&Term>) -> Option<Judged> {
        self.within(task, |claims, links, judge| judge.line(claims, links, statement, before))
    }

    /// Checks a line of the open answer: a step, or else the term so far with any type. False if it is no part of it.
    fn state(&mut self, mut statement: Statement<'a>, is_step: bool) -> bool {
        let Some(open) = &self.open else { return false };
        let (task, before) = (open.task, open.term.clone());
        if self.work + statement.body.len() as u64 > open.limit {
            self.give_up(&statement);
            return true;
        }
        let wrong: Option<Wrong> = match self.judge(task, &mut statement, is_step.then_some(&before)) {
            Some(Judged { wrong: Some(wrong), .. }) => Some(wrong),
            Some(judged) if is_step => {
                self.advance(&statement, judged);
                return true;
            }
            Some(_) => return true,
            None => None,
        };
        let is_other_term: bool = matches!(wrong, None | Some(Wrong::Step { .. }));
        if is_step && is_other_term && self.seems_apart(&statement, wrong.is_some()) {
            return false;
        }
        let wrong: Wrong = wrong.unwrap_or_else(|| {
            self.work += Claims::cost_of_error(statement.text(self.links.code));
            Wrong::Unreadable(self.within(task, |claims, links, _| claims.diagnose(links.code, &statement)).into())
        });
        self.fail(&statement, wrong);
        true
    }

    fn advance(&mut self, statement: &Statement<'a>, judged: Judged) {
        let Some(open) = &mut self.open else { return };
        (open.term, open.has_steps, self.progress[open.task]) = (judged.term, true, Progress::Worked);
        open.has_arrows |= statement.role == Role::Step;
        open.is_item &= statement.margin.number.is_none();
    }

    fn fail(&mut self, statement: &Statement<'a>, wrong: Wrong) {
        let Some(task) = self.open.as_ref().filter(|open| open.mistake.is_none()).map(|open| open.task) else { return };
        // The line may use a definition that was not read.
        let wrong: Wrong = if self.marker.scopes.is_cut_short { Wrong::TooLong } else { wrong };
        let mut mistake: Mistake = self.within(task, |claims, _, _| Mistake::new(statement, &claims.reader, wrong));
        // An answer needs no `start`.
        mistake.doubt.take_if(|_| statement.unless.is_none());
        self.progress[task] = Progress::Worked;
        if let Some(open) = &mut self.open {
            (open.mistake, open.has_steps) = (Some(mistake), true);
            open.is_item &= statement.margin.number.is_none() || statement.role == Role::Start;
        }
    }

    fn give_up(&mut self, statement: &Statement<'a>) {
        self.fail(statement, Wrong::TooLong);
    }

    fn start(&mut self, task: usize, term: Term, is_item: bool) {
        self.close();
        self.marker.judge.start_path(&self.marker.sheet.tasks[task].term);
        (self.latest, self.astray, self.progress[task]) = (task, false, self.progress[task].max(Progress::Copied));
        let limit: u64 = self.work + self.marker.limit;
        self.open = Some(Answer { task, term, mistake: None, has_steps: false, has_arrows: false, is_item, limit });
    }

    /// A later answer to a task replaces an earlier one, unless it is unfinished or only sums it up.
    fn close(&mut self) {
        let Some(Answer { task, term, mistake, has_steps, .. }) = self.open.take() else { return };
        let earlier: &Verdict = &self.marks.verdicts[task];
        let is_first: bool = matches!(earlier, Verdict::Missing(_) | Verdict::Unfinished(None));
        self.marks.verdicts[task] = match mistake {
            // A summary of the answer above.
            Some(Mistake { wrong: Wrong::NotSingle, .. }) if matches!(earlier, Verdict::Right) => return,
            Some(mistake) if mistake.is_certain() => Verdict::Wrong(mistake.into()),
            None if self.is_final(&term) && (has_steps || is_first) => Verdict::Right,
            mistake if is_first => Verdict::Unfinished(mistake.map(Box::new)),
            _ => return,
        };
    }

    fn stray(&mut self, line: usize, task: Option<usize>, gap: Gap) {
        self.close();
        let is_new: bool = !std::mem::replace(&mut self.astray, true) || gap != Gap::None;
        match task.map(|task| &mut self.marks.verdicts[task]) {
            Some(Verdict::Missing(found @ None)) => *found = Some(line),
            _ if is_new => self.marks.strays.push(line),
            _ => {}
        }
    }
}
