//! Reads a value back as a normal form, going under binders with fresh variables.

use foldhash::HashMap;

use super::compile::{Binder, OpenType, Slot};
use super::heap::{Address, Header, resolve, tag};
use super::machine::Machine;
use crate::calculus::eval::node::{Built, Node};
use crate::calculus::{Stop, Term, Unit, UnitKind, deep};

enum Task {
    /// Read the object that the machine last set aside.
    Read,
    Finish(Node),
}

pub struct Reading {
    pub machine: Machine,
    tasks: Vec<Task>,
    built: Built,
    /// How many more nodes the result may have.
    room: u32,
}

impl Reading {
    pub fn new(machine: Machine, max_size: u32) -> Reading {
        Reading { machine, tasks: Vec::new(), built: Built::default(), room: max_size }
    }

    /// The normal form of the machine's focus, or `None` if that takes more than `until` steps.
    /// It can then be asked again.
    pub fn advance(&mut self, until: usize) -> Result<Option<Term>, Stop> {
        while self.machine.reduce(until)? {
            self.room = self.room.checked_sub(1).ok_or(Stop::Size)?;
            let Some(mut term) = self.open()? else { continue };
            loop {
                self.built.push(term);
                match self.tasks.pop() {
                    Some(Task::Finish(node)) => term = self.built.finish(node),
                    Some(Task::Read) => break self.machine.recall(),
                    None => return Ok(Some(self.built.pop())),
                }
            }
        }
        Ok(None)
    }

    /// The focus, if it is a variable. Otherwise the focus moves to its first child.
    fn open(&mut self) -> Result<Option<Term>, Stop> {
        let (focus, header) = resolve(&self.machine.heap.words, self.machine.focus);
        match header.tag() {
            tag::LEVEL => return Ok(Some(self.built.variable(header.number()))),
            tag::FREE => return Ok(Some(self.machine.program.names[header.number() as usize].clone())),
            tag::STUCK => {
                let fields: &[Address] = self.machine.heap.fields(focus, 2);
                let (function, argument) = (fields[0], fields[1]);
                if resolve(&self.machine.heap.words, argument).1.is_type() {
                    let unit = Types::new(&self.machine).object(argument, self.built.depth.types)?;
                    self.room = self.room.checked_sub(unit.summary().weight).ok_or(Stop::Size)?;
                    self.tasks.push(Task::Finish(Node::TyApp(unit)));
                } else {
                    self.tasks.extend([Task::Finish(Node::App), Task::Read]);
                    self.machine.set_aside(argument);
                }
                self.machine.focus = function;
            }
            _ => self.enter(focus, header)?,
        }
        Ok(None)
    }

    /// Goes under the next binder of a function, or of a partial application.
    fn enter(&mut self, focus: Address, header: Header) -> Result<(), Stop> {
        let (heap, depth) = (&self.machine.heap, &mut self.built.depth);
        let (function, arguments): (Address, &[Address]) = match header.tag() {
            tag::PARTIAL => (heap.fields(focus, 1)[0], &heap.fields(focus, 1 + header.number() as usize)[1..]),
            _ => (focus, &[]),
        };
        let binders: &[Binder] =
            &self.machine.program.blocks[Header(heap.words[function as usize]).number() as usize].binders;
        let in_slot = |slot: &Slot| match (*slot as usize).checked_sub(binders.len()) {
            Some(capture) => heap.fields(function, capture + 1)[capture],
            None => arguments[arguments.len() - 1 - *slot as usize],
        };
        let (node, variable): (Node, Header) = match &binders[arguments.len()] {
            Binder::Lam(name, annotation) => {
                let read = |(ty, slots): &(OpenType, Vec<Slot>)| {
                    Types::new(&self.machine).open(
                        ty,
                        &slots.iter().map(in_slot).collect::<Vec<Address>>(),
                        depth.types,
                    )
                };
                let annotation: Option<Unit> = annotation.as_ref().map(read).transpose()?;
                let weight: u32 = annotation.as_ref().map_or(0, |unit| unit.summary().weight);
                self.room = self.room.checked_sub(weight).ok_or(Stop::Size)?;
                depth.terms += 1;
                (Node::Lam(name.clone(), annotation), Header::new(tag::LEVEL, depth.terms - 1))
            }
            Binder::TyLam(name) => {
                depth.types += 1;
                (Node::TyLam(name.clone()), Header::new(tag::TYPE_LEVEL, depth.types - 1))
            }
        };
        self.tasks.push(Task::Finish(node));
        let variable: Address = self.machine.heap.allocate(variable);
        self.machine.give(variable);
        Ok(())
    }
}

/// Reads one type. `binders` is the number of Λs and ∀s around the place where a part will stand.
struct Types<'a> {
    machine: &'a Machine,
    read: HashMap<(Address, u32), Unit>,
}

impl<'a> Types<'a> {
    fn new(machine: &'a Machine) -> Types<'a> {
        Types { machine, read: HashMap::default() }
    }

    fn object(&mut self, address: Address, binders: u32) -> Result<Unit, Stop> {
        let Machine { heap, program, .. } = self.machine;
        let header = Header(heap.words[address as usize]);
        if header.tag() == tag::TYPE_LEVEL {
            return Ok(Unit::new(UnitKind::Bound(binders - 1 - header.number())));
        }
        if let Some(unit) = self.read.get(&(address, binders)) {
            return Ok(unit.clone());
        }
        let ty: &OpenType = program.blocks[header.number() as usize].ty.as_ref().expect("its header says so");
        let unit: Unit = deep(|| self.open(ty, heap.fields(address, ty.indices.len()), binders))?;
        self.read.insert((address, binders), unit.clone());
        Ok(unit)
    }

    fn open(&mut self, ty: &OpenType, captures: &[Address], binders: u32) -> Result<Unit, Stop> {
        let mut outcome: Result<(), Stop> = Ok(());
        let unit: Unit = ty.unit.map_loose(0, &mut |index, inner| {
            let capture: Address = captures[ty.indices.partition_point(|&other| other < index)];
            outcome.and_then(|()| self.object(capture, binders + inner)).unwrap_or_else(|stop| {
                outcome = Err(stop);
                Unit::new(UnitKind::Bound(0))
            })
        });
        outcome.and(if unit.summary().is_too_large() { Err(Stop::Type) } else { Ok(unit) })
    }
}
