//! Every step taken from one term, as a tree in a vector.
//!
//! A step rebuilds the spine above its redex, which is costly in a deep or wide term. So a point
//! keeps its term only now and then, and the others are replayed from the nearest one that does.

use std::cell::RefCell;
use std::collections::VecDeque;

use foldhash::HashMap;

use super::practice::Credit;
use crate::calculus::limits::HIGHEST_MAX_SIZE;
use crate::calculus::recognise::find_step;
use crate::calculus::typing::{Change, Typer};
use crate::calculus::{Context, Redex, Rule, Stop, System, Term, Type};

pub type PointId = usize;
pub const ROOT: PointId = 0;

/// The words of memory that a step may take up, on average.
const WORDS_PER_STEP: u64 = 256;
const LONGEST_REPLAY: u64 = 56;
const RECENT: usize = 64;
const CHEAP: u32 = 5_000;

#[derive(Clone, Debug)]
pub struct Point {
    /// The point before, and the step from there.
    pub from: Option<(PointId, Redex)>,
    pub depth: usize,
    pub children: Vec<PointId>,
    /// Where "forward" leads.
    pub next: Option<PointId>,
    pub ty: Option<Type>,
    pub change: Change,
    /// Whether the step belongs only to the other rule set.
    pub foreign: bool,
    pub normal: bool,
    pub weight: u32,
    pub name: String,
    pub note: String,
    pub credit: Credit,
    pub deleted: bool,
    digest: u64,
    /// The first point with an equal term.
    class: PointId,
    kept: Option<Term>,
    replay: u64,
}

impl Point {
    pub fn parent(&self) -> Option<PointId> {
        self.from.as_ref().map(|(parent, _)| *parent)
    }

    pub fn rule(&self) -> Option<Rule> {
        self.from.as_ref().map(|(_, redex)| redex.rule)
    }
}

/// Another point with the same term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Twin {
    Ancestor(PointId),
    Elsewhere(PointId),
}

#[derive(Clone, Copy)]
pub enum Replay {
    ByPlace,
    /// For a term whose summands stand in another order, where the recorded places are wrong.
    ByResult,
}

/// The latest terms that were not kept, the newest first.
#[derive(Default)]
struct Recent(VecDeque<(PointId, Term)>);

/// A copy, such as the one being saved, does not hold on to them all.
impl Clone for Recent {
    fn clone(&self) -> Recent {
        Recent(self.0.iter().take(2).cloned().collect())
    }
}

#[derive(Clone)]
pub struct History {
    pub system: System,
    pub typer: RefCell<Typer>,
    typed: bool,
    points: Vec<Point>,
    by_digest: HashMap<u64, Vec<PointId>>,
    recent: RefCell<Recent>,
}

impl std::ops::Index<PointId> for History {
    type Output = Point;

    fn index(&self, id: PointId) -> &Point {
        &self.points[id]
    }
}

impl std::ops::IndexMut<PointId> for History {
    fn index_mut(&mut self, id: PointId) -> &mut Point {
        &mut self.points[id]
    }
}

impl History {
    pub fn new(term: &Term, context: &Context, system: System) -> History {
        History::start(term, context, system, system.calculus.is_typed())
    }

    /// For a subterm, whose variables may be bound outside it.
    pub fn untyped(term: &Term, system: System) -> History {
        History::start(term, &Context::default(), system, false)
    }

    fn start(term: &Term, context: &Context, system: System, typed: bool) -> History {
        let mut typer = Typer::new(system.rules, context);
        let ty = typed.then(|| typer.type_of(term).ok()).flatten();
        let (points, by_digest, recent) = Default::default();
        let mut history = History { system, typed, typer: RefCell::new(typer), points, by_digest, recent };
        history.push(None, term.clone(), ty, 0);
        history
    }

    fn push(&mut self, from: Option<(PointId, Redex)>, term: Term, ty: Option<Type>, cost: u64) -> PointId {
        let id = self.points.len();
        let parent = from.as_ref().map(|(parent, _)| &self.points[*parent]);
        let replay = parent.map_or(0, |parent| parent.replay + 1);
        let keep = replay >= (cost / WORDS_PER_STEP).min(LONGEST_REPLAY);
        let point = Point {
            depth: parent.map_or(0, |parent| parent.depth + 1),
            change: Change::between(
                parent.map_or(ty.as_ref(), |parent| parent.ty.as_ref()),
                ty.as_ref(),
                self.system.rules,
            ),
            class: self.first_equal(&term).map_or(id, |equal| self[equal].class),
            from,
            children: Vec::new(),
            next: None,
            ty,
            foreign: false,
            normal: self.system.is_normal(&term),
            weight: term.weight(),
            name: String::new(),
            note: String::new(),
            credit: Credit::default(),
            deleted: false,
            digest: term.digest(),
            kept: keep.then(|| term.clone()),
            replay: if keep { 0 } else { replay },
        };
        self.points.push(point);
        self.by_digest.entry(term.digest()).or_default().push(id);
        if !keep {
            self.remember(id, term);
        }
        id
    }

    fn remember(&self, id: PointId, term: Term) {
        let recent = &mut self.recent.borrow_mut().0;
        recent.push_front((id, term));
        recent.truncate(RECENT);
    }

    pub fn term(&self, id: PointId) -> Term {
        let mut pending: Vec<(PointId, &Redex)> = Vec::new();
        let mut here = id;
        let mut term = loop {
            let recent =
                || self.recent.borrow().0.iter().find(|(other, _)| *other == here).map(|(_, term)| term.clone());
            match (self[here].kept.clone().or_else(recent), &self[here].from) {
                (Some(term), _) => break term,
                (None, Some((parent, redex))) => pending.push((std::mem::replace(&mut here, *parent), redex)),
                (None, None) => unreachable!("the root keeps its term"),
            }
        };
        for (id, redex) in pending.into_iter().rev() {
            term = redex.apply(&term, self.system, HIGHEST_MAX_SIZE).expect("a recorded step was within the limits");
            self.remember(id, term.clone());
        }
        term
    }

    /// The term, if it is small or at hand, so that having it takes no long replay.
    pub fn cheap_term(&self, id: PointId) -> Option<Term> {
        let at_hand = self[id].kept.is_some() || self.recent.borrow().0.iter().any(|(other, _)| *other == id);
        (at_hand || self[id].weight <= CHEAP).then(|| self.term(id))
    }

    /// Two points have equal terms exactly when they have the same class.
    pub fn class(&self, id: PointId) -> PointId {
        self[id].class
    }

    /// Takes a step, or finds that it has been taken before.
    pub fn step(&mut self, from: PointId, redex: Redex, max_size: u32) -> Result<PointId, Stop> {
        let taken = self.children(from).find(|&child| self[child].from.as_ref().is_some_and(|(_, old)| *old == redex));
        let id = match taken {
            Some(id) => id,
            None => self.branch(from, redex, max_size)?,
        };
        self[from].next = Some(id);
        Ok(id)
    }

    /// Takes a step as a new point.
    pub fn branch(&mut self, from: PointId, redex: Redex, max_size: u32) -> Result<PointId, Stop> {
        let before = self.term(from);
        let after = redex.apply(&before, self.system, max_size)?;
        let ty = self
            .typed
            .then(|| self.typer.borrow_mut().type_after(&before, self[from].ty.as_ref(), &redex, &after))
            .flatten();
        let (foreign, cost) = (!redex.holds(&before, self.system), redex.cost(&before));
        let id = self.push(Some((from, redex)), after, ty, cost);
        self[id].foreign = foreign;
        self[from].children.push(id);
        self[from].next = Some(id);
        Ok(id)
    }

    /// Takes the step that leads to `result`, whatever the order of its summands.
    pub fn follow(&mut self, from: PointId, rule: Rule, result: &Term) -> Option<PointId> {
        let redex = find_step(&self.term(from), Some(rule), result, self.system)?;
        self.step(from, redex, HIGHEST_MAX_SIZE).ok()
    }

    /// Takes steps that are known to fit, and returns the last point.
    pub fn extend(&mut self, from: PointId, steps: &[Redex]) -> PointId {
        steps.iter().fold(from, |here, redex| self.step(here, redex.clone(), HIGHEST_MAX_SIZE).unwrap_or(here))
    }

    /// Like `extend`, on a copy.
    pub fn extended(&self, from: PointId, steps: &[Redex]) -> (History, PointId) {
        let mut copy = self.clone();
        let end = copy.extend(from, steps);
        (copy, end)
    }

    /// The same tree, grown on `copy`, which holds only another reading of the first term.
    /// Points keep their numbers.
    pub fn replayed(&self, mut copy: History, replay: Replay) -> Option<History> {
        for (id, point) in self.points.iter().enumerate() {
            if let Some((parent, redex)) = &point.from {
                let redex = match replay {
                    Replay::ByPlace => redex.clone(),
                    Replay::ByResult => find_step(&copy.term(*parent), Some(redex.rule), &self.term(id), copy.system)?,
                };
                copy.branch(*parent, redex, HIGHEST_MAX_SIZE).ok()?;
            }
            (copy[id].name, copy[id].note, copy[id].deleted) = (point.name.clone(), point.note.clone(), point.deleted);
            copy[id].credit = point.credit;
        }
        copy.points.iter_mut().zip(&self.points).for_each(|(new, old)| new.next = old.next);
        Some(copy)
    }

    /// Types every point anew, with other values for the parameters.
    pub fn retype(&mut self, context: &Context) {
        let mut typer = Typer::new(self.system.rules, context);
        for id in 0..if self.system.calculus.is_typed() { self.len() } else { 0 } {
            let (ty, change) = match &self[id].from {
                None => (typer.type_of(&self.term(id)).ok(), None),
                Some((parent, redex)) => {
                    let known = self[*parent].ty.as_ref();
                    let ty = typer.type_after(&self.term(*parent), known, redex, &self.term(id));
                    let change = Change::between(known, ty.as_ref(), self.system.rules);
                    (ty, Some(change))
                }
            };
            self[id].change = change.unwrap_or_else(|| Change::between(ty.as_ref(), ty.as_ref(), self.system.rules));
            self[id].ty = ty;
        }
        self.typer = RefCell::new(typer);
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn children(&self, id: PointId) -> impl DoubleEndedIterator<Item = PointId> {
        self[id].children.iter().copied().filter(|&child| !self[child].deleted)
    }

    /// The point, its parent, and so on to the root.
    pub fn ancestry(&self, id: PointId) -> impl Iterator<Item = PointId> {
        std::iter::successors(Some(id), |&id| self[id].parent())
    }

    /// The points from the root to `id`.
    pub fn path(&self, id: PointId) -> Vec<PointId> {
        let mut path: Vec<PointId> = self.ancestry(id).collect();
        path.reverse();
        path
    }

    /// A point and all that are below it and not deleted, each before its children.
    pub fn subtree(&self, id: PointId) -> impl Iterator<Item = PointId> {
        let mut pending = vec![id];
        std::iter::from_fn(move || pending.pop().inspect(|&id| pending.extend(self.children(id).rev())))
    }

    pub fn forward(&self, id: PointId) -> Option<PointId> {
        self[id].next.filter(|&next| !self[next].deleted).or_else(|| self.children(id).next_back())
    }

    /// Makes going forward from the root lead to `id`.
    pub fn lead_to(&mut self, mut id: PointId) {
        while let Some(parent) = self[id].parent() {
            self[parent].next = Some(std::mem::replace(&mut id, parent));
        }
    }

    /// Where going forward ends.
    pub fn tip(&self, id: PointId) -> PointId {
        std::iter::successors(Some(id), |&id| self.forward(id)).last().unwrap_or(id)
    }

    /// The last point that two paths share.
    pub fn fork(&self, mut left: PointId, mut right: PointId) -> PointId {
        // A child has a higher number than its parent.
        while left != right {
            let later = if left > right { &mut left } else { &mut right };
            *later = self[*later].parent().unwrap_or(ROOT);
        }
        left
    }

    /// The end of the branch that leaves the path through `id` nearest to it.
    pub fn nearest_branch(&self, id: PointId) -> Option<PointId> {
        let mut own = self.ancestry(id).chain(self.path(self.tip(id)).into_iter().skip(self[id].depth + 1));
        let sibling = own.find_map(|point| self.children(self[point].parent()?).rfind(|&child| child != point))?;
        Some(self.tip(sibling))
    }

    fn first_equal(&self, term: &Term) -> Option<PointId> {
        self.by_digest.get(&term.digest())?.iter().copied().find(|&id| self.term(id) == *term)
    }

    /// A point that has this term and is not deleted.
    pub fn find(&self, term: &Term) -> Option<PointId> {
        self.equals(self.first_equal(term)?).next()
    }

    fn equals(&self, id: PointId) -> impl DoubleEndedIterator<Item = PointId> {
        let same_digest = self.by_digest.get(&self[id].digest).into_iter().flatten().copied();
        same_digest.filter(move |&other| self[other].class == self[id].class && !self[other].deleted)
    }

    pub fn twin(&self, id: PointId) -> Option<Twin> {
        let others = || self.equals(id).filter(|&other| other != id);
        let ancestor = others().rfind(|&other| other < id && self.fork(other, id) == other);
        ancestor.map(Twin::Ancestor).or_else(|| others().find(|&other| self.fork(other, id) != id).map(Twin::Elsewhere))
    }

    /// Hides the branch from `id` on, and returns its points, for `restore`.
    pub fn delete(&mut self, id: PointId) -> Vec<PointId> {
        let branch: Vec<PointId> = self.subtree(id).collect();
        branch.iter().for_each(|&id| self.points[id].deleted = true);
        branch
    }

    pub fn restore(&mut self, branch: &[PointId]) {
        branch.iter().for_each(|&id| self.points[id].deleted = false);
    }
}
