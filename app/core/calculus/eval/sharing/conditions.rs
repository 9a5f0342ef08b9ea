//! The side conditions of λlin: groups F and A take only what is closed and normal.
//!
//! A value is read back before they take it. So one that has no normal form blocks them for ever,
//! as it does the stepper, and one that loses its variables on the way counts as closed.

use foldhash::HashMap;

use super::linear::{Combination, Sum};
use super::machine::{Id, Machine, Value};
use crate::calculus::{Stop, Term};

#[derive(Clone, Copy, Default)]
enum Standing {
    #[default]
    Unread,
    Open,
    /// The first value that had the same normal form.
    Closed(Id),
}

#[derive(Default)]
pub struct Conditions {
    /// By value.
    standings: Vec<Standing>,
    /// By normal form, and by the number of Λs around it where it needs them.
    firsts: HashMap<(Term, u32), Id>,
}

impl Machine<'_> {
    /// `None` for an open value. Closed ones have one class when they have one normal form.
    #[inline]
    fn class(&mut self, id: Id) -> Result<Option<Id>, Stop> {
        match self.conditions.standings.get(id as usize).copied().unwrap_or_default() {
            Standing::Closed(first) => Ok(Some(first)),
            Standing::Open => Ok(None),
            Standing::Unread => self.classify(id),
        }
    }

    fn classify(&mut self, id: Id) -> Result<Option<Id>, Stop> {
        let normal: Term = self.nested(|this| this.read_combination(Combination::One(id)))?;
        let binders: u32 = if normal.loose_types() == 0 { 0 } else { self.built.depth.types };
        let class: Option<Id> =
            normal.is_closed().then(|| *self.conditions.firsts.entry((normal, binders)).or_insert(id));
        self.conditions.standings.resize(self.values.len(), Standing::Unread);
        self.conditions.standings[id as usize] = class.map_or(Standing::Open, Standing::Closed);
        Ok(class)
    }

    /// Whether group F adds up copies of this value.
    pub fn factorises(&mut self, id: Id) -> Result<bool, Stop> {
        Ok(!self.system.calculus.has_side_conditions() || self.class(id)?.is_some())
    }

    /// The combination once group F is done with it, and whether group A may then take it apart.
    pub fn factorised(&mut self, combination: Combination) -> Result<(Combination, bool), Stop> {
        let Combination::Many(parts) = &combination else { return Ok((combination, true)) };
        let (mut closed, mut distinct): (bool, bool) = (true, true);
        for (id, _) in parts.iter() {
            let class: Option<Id> = self.class(*id)?;
            closed &= class.is_some();
            distinct &= class.is_none_or(|first| first == *id);
        }
        if distinct {
            return Ok((combination, closed));
        }
        let mut sum = Sum::default();
        for (id, alpha) in parts.iter() {
            let key: Id = self.class(*id)?.unwrap_or(*id);
            self.add_part(&mut sum, key, (*id, alpha.clone()))?;
        }
        let sum: Combination = sum.finish();
        let splits: bool = closed || matches!(sum, Combination::One(_));
        Ok((sum, splits))
    }

    /// One side of an application: the summands that group A takes it apart into.
    #[inline]
    pub fn operand(&mut self, side: Combination) -> Result<Combination, Stop> {
        if matches!(side, Combination::One(_)) || !self.system.calculus.has_side_conditions() {
            return Ok(side);
        }
        match self.factorised(side)? {
            (side, true) => Ok(side),
            (side, false) => {
                let index: u32 = self.set_aside(side)?;
                self.intern(Value::Blocked(index)).map(Combination::One)
            }
        }
    }
}
