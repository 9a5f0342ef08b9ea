//! The scope that each task's answer is read in: the sheet's, and the names that the student has added.

use foldhash::HashMap;

use super::Sheet;
use crate::calculus::Name;
use crate::explore::verify::Claims;
use crate::syntax::trace::defined_name;

/// What is kept from one file for the next, in scopes and in bytes of text.
const KEPT: usize = 2_000;
const LOAD: usize = 8 << 20;

pub struct Scopes<'s> {
    sheet: &'s Sheet,
    /// The sheet's come first. They are kept for the whole class, whose members write much the same.
    claims: Vec<Claims>,
    /// The scope that a definition makes of another, and the work of reading it.
    extended: HashMap<(usize, String), (usize, u64)>,
    /// The definitions of the present file so far: the name, whether it is a type's, and the text.
    own: Vec<(Name, bool, String)>,
    /// For each task, its scope and how many of those that has had.
    views: Vec<(usize, usize)>,
    /// The work that the file's definitions may still take, and whether some have been left out for want of it.
    allowance: u64,
    pub is_cut_short: bool,
}

impl<'s> Scopes<'s> {
    pub fn new(sheet: &'s Sheet) -> Scopes<'s> {
        let claims: Vec<Claims> = sheet.readers.iter().cloned().map(Claims::new).collect();
        let (extended, own, views) = Default::default();
        Scopes { sheet, claims, extended, own, views, allowance: 0, is_cut_short: false }
    }

    pub fn start_file(&mut self, allowance: u64) {
        if self.extended.len() > KEPT || self.claims.iter().map(|claims| claims.load).sum::<usize>() > LOAD {
            *self = Scopes::new(self.sheet);
        }
        self.own.clear();
        (self.allowance, self.is_cut_short) = (allowance, false);
        self.views = self.sheet.tasks.iter().map(|task| (task.reader, 0)).collect();
    }

    /// Takes note of an item if it is a definition. An assumption could only change a task.
    pub fn add(&mut self, item: &str) {
        self.own.extend(defined_name(item).map(|(name, is_type)| (Name::new(&name), is_type, item.into())));
    }

    /// Which scope a task has now. Tasks with the same number read any text alike.
    pub fn of(&mut self, task: usize) -> usize {
        let (scope, applied) = &mut self.views[task];
        while let Some((name, is_type, text)) = self.own.get(*applied).filter(|_| !self.is_cut_short) {
            *applied += 1;
            if self.sheet.fixes(task, name, *is_type) {
                continue;
            }
            self.is_cut_short = text.len() as u64 > self.allowance;
            if self.is_cut_short {
                break;
            }
            let cost: u64;
            (*scope, cost) = *self.extended.entry((*scope, text.clone())).or_insert_with(|| {
                let mut reader = self.claims[*scope].reader.clone();
                if !reader.read(text).errors.is_empty() {
                    return (*scope, Claims::cost_of_error(text));
                }
                let cost: u64 = Claims::cost(text, reader.scope.terms.get(name));
                self.claims.push(Claims::new(reader));
                (self.claims.len() - 1, cost)
            });
            self.allowance = self.allowance.saturating_sub(cost);
        }
        *scope
    }

    pub fn claims(&mut self, scope: usize) -> &mut Claims {
        &mut self.claims[scope]
    }
}
