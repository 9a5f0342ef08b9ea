//! Evaluates code to linear combinations of interned values. Nothing under a λ is touched.

use std::hash::BuildHasher;

use foldhash::HashMap;
use hashbrown::HashTable;

use super::MAX_STEPS;
use super::arithmetic::Arithmetic;
use super::compile::{Binder, Code, CodeId, Key, Program, TYPE};
use super::conditions::Conditions;
use super::linear::Combination;
use crate::calculus::eval::node::Built;
use crate::calculus::limits::MAX_SIZE;
use crate::calculus::subst::Depth;
use crate::calculus::{Budget, OrderedSet, Stop, System, Term, Unit, deep};

/// A value, or a type where one is expected.
pub type Id = u32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Value {
    Free(u32),
    /// The variable of a λ that is being read back, by level.
    Level(u32),
    /// A function, and where its captured values start.
    Closure(u32, u32),
    /// An application that cannot reduce.
    App(Id, Id),
    /// A stuck `@`: an index into `Machine::stuck`, and a type.
    TyApp(u32, Id),
    /// A side of an application that a side condition keeps whole: an index into `Machine::stuck`.
    Blocked(u32),
}

/// The variables in reach of running code.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    keys: &'a [Key],
    start: u32,
    sort: Option<Key>,
    argument: Id,
}

/// The room, in cells of eight bytes, for each node that a term may have.
const CELLS_PER_NODE: usize = 16;
/// About what an evaluation takes of the stack while it waits for another.
const CELLS_PER_FRAME: usize = 48;
/// Remembered results are forgotten once they hold this many summands.
const MEMO_LOAD: usize = 1_500_000;

pub struct Machine<'a> {
    pub program: &'a Program,
    pub system: System,
    pub budget: &'a Budget,
    pub values: Vec<Value>,
    captured: Vec<Id>,
    table: HashTable<(u32, Id)>,
    hasher: foldhash::fast::RandomState,
    pub types: OrderedSet<Unit>,
    pub stuck: OrderedSet<Combination>,
    /// `None` while the application is running.
    memo: HashMap<(Id, Id), Option<Combination>>,
    memo_load: usize,
    pub arithmetic: Arithmetic,
    pub conditions: Conditions,
    pub built: Built,
    pub read: HashMap<(Id, Depth), Term>,
    pub steps: usize,
    /// Work other than steps, in units of about one small multiplication.
    work: u64,
    room: usize,
    pause: &'a mut dyn FnMut(usize) -> Result<(), Stop>,
}

impl<'a> Machine<'a> {
    pub fn new(
        program: &'a Program,
        system: System,
        budget: &'a Budget,
        pause: &'a mut dyn FnMut(usize) -> Result<(), Stop>,
    ) -> Machine<'a> {
        Machine {
            program,
            system,
            budget,
            values: Vec::new(),
            captured: Vec::new(),
            table: HashTable::new(),
            hasher: Default::default(),
            types: OrderedSet::default(),
            stuck: OrderedSet::default(),
            memo: HashMap::default(),
            memo_load: 0,
            arithmetic: Arithmetic::default(),
            conditions: Conditions::default(),
            built: Built::default(),
            read: HashMap::default(),
            steps: 0,
            work: 0,
            room: CELLS_PER_NODE * budget.max_size.max(MAX_SIZE) as usize,
            pause,
        }
    }

    pub fn run(&mut self, code: CodeId) -> Result<Combination, Stop> {
        self.eval(code, Frame { keys: &[], start: 0, sort: None, argument: 0 })
    }

    fn step(&mut self) -> Result<(), Stop> {
        if self.steps >= self.budget.max_steps.unwrap_or(MAX_STEPS) {
            return Err(Stop::Steps);
        }
        self.steps += 1;
        self.spend(1)
    }

    pub fn spend(&mut self, work: u64) -> Result<(), Stop> {
        let before = self.work;
        self.work += work;
        if before >> 12 == self.work >> 12 {
            return Ok(());
        }
        let allowance = 3 * self.budget.max_steps.unwrap_or(0).max(MAX_STEPS) as u128;
        if u128::from(self.work) > allowance { Err(Stop::Work) } else { (self.pause)(self.steps) }
    }

    pub fn occupy(&mut self, cells: usize) -> Result<(), Stop> {
        self.room = self.room.checked_sub(cells).ok_or(Stop::Memory)?;
        Ok(())
    }

    /// The number of `value`. A closure's captures must be the tail of `self.captured`.
    pub fn intern(&mut self, value: Value) -> Result<Id, Stop> {
        let (values, captured) = (&self.values, &self.captured);
        let tail = if let Value::Closure(_, start) = value { start as usize } else { captured.len() };
        let hash = match value {
            Value::Closure(function, _) => self.hasher.hash_one((function, &captured[tail..])),
            other => self.hasher.hash_one(other),
        } as u32;
        let same = |&(other_hash, id): &(u32, Id)| {
            other_hash == hash
                && match (values[id as usize], value) {
                    (Value::Closure(f, start), Value::Closure(g, _)) => {
                        f == g && captured[start as usize..].starts_with(&captured[tail..])
                    }
                    (old, new) => old == new,
                }
        };
        // The table keeps half of each hash, so that growing it never visits the values.
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        if let Some(&(_, id)) = self.table.find(spread(hash), same) {
            self.captured.truncate(tail);
            return Ok(id);
        }
        self.occupy(3 + (self.captured.len() - tail).div_ceil(2))?;
        let id = self.values.len() as Id;
        self.values.push(value);
        self.table.insert_unique(spread(hash), (hash, id), |&(hash, _)| spread(hash));
        Ok(id)
    }

    /// The frame of a closure's captures alone.
    pub fn frame(&self, function: u32, start: u32) -> Frame<'a> {
        Frame { keys: &self.program.functions[function as usize].captures, start, sort: None, argument: 0 }
    }

    fn lookup(&self, key: Key, frame: Frame<'a>) -> Id {
        let key = match frame.sort {
            Some(sort) if key == sort => return frame.argument,
            Some(sort) if key % 2 == sort => key - 2,
            _ => key,
        };
        self.captured[frame.start as usize + frame.keys.partition_point(|&other| other < key)]
    }

    /// An annotation with the frame's types in place of its loose variables.
    pub fn eval_type(&mut self, unit: &Unit, frame: Frame<'a>) -> Result<Unit, Stop> {
        if unit.summary().loose == 0 {
            return Ok(unit.clone());
        }
        self.occupy(8 * unit.summary().weight as usize)?;
        let unit = unit.map_loose(0, &mut |index, _| self.types[self.lookup(2 * index + TYPE, frame) as usize].clone());
        if unit.summary().is_too_large() { Err(Stop::Type) } else { Ok(unit) }
    }

    /// The value of code that needs no work. A delayed argument stays delayed.
    fn atom(&mut self, code: CodeId, frame: Frame<'a>) -> Result<Option<Id>, Stop> {
        match self.program.code[code as usize] {
            Code::Variable(key) => Ok(Some(self.lookup(key, frame))),
            Code::Free(name) => self.intern(Value::Free(name)).map(Some),
            Code::Closure(function) => {
                let start = self.captured.len() as u32;
                for &key in &self.program.functions[function as usize].captures {
                    self.captured.push(self.lookup(key, frame));
                }
                self.intern(Value::Closure(function, start)).map(Some)
            }
            _ => Ok(None),
        }
    }

    pub fn binder(&self, id: Id) -> Option<&'a Binder> {
        match self.values[id as usize] {
            Value::Closure(function, _) => Some(&self.program.functions[function as usize].binder),
            _ => None,
        }
    }

    pub fn force(&mut self, id: Id) -> Result<Combination, Stop> {
        let delayed = self.system.calculus.is_by_name() && matches!(self.binder(id), Some(Binder::Delay));
        if delayed { self.enter(id, 0) } else { Ok(Combination::One(id)) }
    }

    pub fn eval(&mut self, code: CodeId, frame: Frame<'a>) -> Result<Combination, Stop> {
        if let Some(id) = self.atom(code, frame)? {
            return self.force(id);
        }
        self.nested(|this| this.eval_compound(code, frame))
    }

    #[inline]
    pub fn nested<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T, Stop>) -> Result<T, Stop> {
        self.occupy(CELLS_PER_FRAME)?;
        let result = deep(|| body(self));
        self.room += CELLS_PER_FRAME;
        result
    }

    fn eval_compound(&mut self, code: CodeId, frame: Frame<'a>) -> Result<Combination, Stop> {
        match &self.program.code[code as usize] {
            Code::App(function, argument) => {
                let functions = self.eval(*function, frame)?;
                let functions = self.operand(functions)?;
                if functions.is_zero() {
                    return Ok(functions);
                }
                let arguments = match self.atom(*argument, frame)? {
                    Some(id) => Combination::One(id),
                    None => self.eval(*argument, frame).and_then(|arguments| self.operand(arguments))?,
                };
                match (&functions, &arguments) {
                    (Combination::One(function), Combination::One(argument)) => self.apply(*function, *argument),
                    _ => self.distribute(&functions, &arguments),
                }
            }
            other => self.eval_linear(other, frame),
        }
    }

    pub fn apply(&mut self, function: Id, argument: Id) -> Result<Combination, Stop> {
        self.step()?;
        let basis = !matches!(self.values[argument as usize], Value::App(..) | Value::TyApp(..) | Value::Blocked(_));
        if basis && matches!(self.binder(function), Some(Binder::Lam(..))) {
            self.enter(function, argument)
        } else {
            self.intern(Value::App(function, argument)).map(Combination::One)
        }
    }

    pub fn instantiate(&mut self, functions: Combination, unit: Id) -> Result<Combination, Stop> {
        self.step()?;
        match functions {
            Combination::One(function) if matches!(self.binder(function), Some(Binder::TyLam(_))) => {
                self.enter(function, unit)
            }
            stuck => {
                let index = self.set_aside(stuck)?;
                self.intern(Value::TyApp(index, unit)).map(Combination::One)
            }
        }
    }

    /// The index of a combination in `self.stuck`.
    pub fn set_aside(&mut self, combination: Combination) -> Result<u32, Stop> {
        self.occupy(4 * combination.parts().count())?;
        Ok(self.stuck.insert_full(combination).0 as u32)
    }

    /// Runs the body of a closure, once for each argument.
    pub fn enter(&mut self, closure: Id, argument: Id) -> Result<Combination, Stop> {
        let Value::Closure(index, start) = self.values[closure as usize] else { return Ok(Combination::One(closure)) };
        let function = &self.program.functions[index as usize];
        let frame = Frame { sort: function.binder.sort(), argument, ..self.frame(index, start) };
        if matches!(self.program.code[function.body as usize], Code::Variable(_) | Code::Closure(_) | Code::Free(_)) {
            return self.eval(function.body, frame);
        }
        match self.memo.entry((closure, argument)) {
            std::collections::hash_map::Entry::Occupied(known) => return known.get().clone().ok_or(Stop::Cycle),
            std::collections::hash_map::Entry::Vacant(entry) => entry.insert(None),
        };
        let result = self.eval(function.body, frame)?;
        self.memo_load += result.parts().map(|(_, alpha)| 1 + alpha.weight() as usize).sum::<usize>();
        if self.memo_load > MEMO_LOAD {
            self.memo.clear();
            self.memo_load = 0;
        }
        self.memo.insert((closure, argument), Some(result.clone()));
        Ok(result)
    }
}
