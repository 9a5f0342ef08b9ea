//! Cuts a term with no sum, scalar or `0` into blocks, each of which pushes one application.

use foldhash::HashMap;

use super::heap::{Address, Header, tag};
use crate::calculus::subst::Depth;
use crate::calculus::{Kind, Name, OrderedSet, Stop, Term, Unit, UnitKind, deep};

/// A variable of a running block: its arguments come first, and then its captures.
pub type Slot = u32;

/// A partial application copies its arguments, so a long run of binders is cut.
pub const MAX_ARITY: usize = 8;

pub enum Operand {
    Slot(Slot),
    Constant(Address),
    /// A new object, with these captures.
    Closure(Header, Box<[Slot]>),
}

/// A type, and its loose indices in order.
pub struct OpenType {
    pub unit: Unit,
    pub indices: Vec<u32>,
}

pub enum Binder {
    /// With the slot of each loose index of the annotation.
    Lam(Name, Option<(OpenType, Vec<Slot>)>),
    TyLam(Name),
}

#[derive(Default)]
pub struct Block {
    pub binders: Box<[Binder]>,
    /// The arguments of the body, last first, and then its head.
    pub body: Box<[Operand]>,
    /// What the block is, if it is a type.
    pub ty: Option<Box<OpenType>>,
}

#[derive(Default)]
pub struct Program {
    pub blocks: Vec<Block>,
    /// How many variables each block captures.
    pub captures: Vec<u32>,
    /// The objects that capture nothing, by address.
    pub constants: Vec<Header>,
    pub names: Vec<Term>,
    pub has_types: bool,
    /// No block has more slots, or adds more words to the heap or the stack.
    pub margin: usize,
}

/// A bound variable, by its level.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Variable {
    Term(u32),
    Type(u32),
}

type Slots = OrderedSet<Variable>;

struct Compiler {
    program: Program,
    /// By address, so that a definition is compiled once, and evaluated once.
    closed: HashMap<usize, Address>,
    room: usize,
}

/// The program, and the address of the term. `room` bounds the number of captures.
pub fn compile(term: &Term, room: usize) -> Result<(Program, Address), Stop> {
    let constants: Vec<Header> = vec![Header::new(tag::RUNNING, 0)];
    let program = Program { constants, margin: MAX_ARITY + 8, ..Program::default() };
    let mut compiler = Compiler { program, closed: HashMap::default(), room };
    let start: Address = compiler.closed(term)?;
    Ok((compiler.program, start))
}

fn slot(slots: &mut Slots, variable: Variable) -> Slot {
    slots.insert_full(variable).0 as Slot
}

fn open_type(unit: &Unit, depth: Depth, slots: &mut Slots) -> (OpenType, Vec<Slot>) {
    let indices: Vec<u32> = unit.loose_indices();
    let slots: Vec<Slot> = indices.iter().map(|index| slot(slots, Variable::Type(depth.types - 1 - index))).collect();
    (OpenType { unit: unit.clone(), indices }, slots)
}

impl Compiler {
    fn constant(&mut self, header: Header) -> Address {
        self.program.constants.push(header);
        self.program.constants.len() as Address - 1
    }

    fn closed(&mut self, term: &Term) -> Result<Address, Stop> {
        if let Some(&address) = self.closed.get(&term.address()) {
            return Ok(address);
        }
        let header: Header = if term.children().is_empty() {
            self.program.names.push(term.clone());
            Header::new(tag::FREE, self.program.names.len() as u32 - 1)
        } else {
            deep(|| self.block(term, Depth::default()))?.0
        };
        let address: Address = self.constant(header);
        self.closed.insert(term.address(), address);
        Ok(address)
    }

    fn operand(&mut self, term: &Term, depth: Depth, slots: &mut Slots) -> Result<Operand, Stop> {
        Ok(match term.kind() {
            Kind::Bound(index) => Operand::Slot(slot(slots, Variable::Term(depth.terms - 1 - index))),
            _ if term.is_self_contained() => Operand::Constant(self.closed(term)?),
            _ => {
                let (header, captures) = deep(|| self.block(term, depth))?;
                Operand::Closure(header, captures.into_iter().map(|variable| slot(slots, variable)).collect())
            }
        })
    }

    fn type_operand(&mut self, unit: &Unit, depth: Depth, slots: &mut Slots) -> Result<Operand, Stop> {
        self.program.has_types = true;
        let (ty, captures) = open_type(unit, depth, slots);
        if matches!(unit.kind(), UnitKind::Bound(_)) {
            return Ok(Operand::Slot(captures[0]));
        }
        let header = self.emit(tag::TYPE, Block { ty: Some(Box::new(ty)), ..Block::default() }, captures.len())?;
        Ok(Operand::Closure(header, captures.into()))
    }

    /// Compiles an abstraction or an application, and returns what it captures.
    fn block(&mut self, whole: &Term, mut depth: Depth) -> Result<(Header, Vec<Variable>), Stop> {
        let (mut term, mut slots, mut entered): (&Term, Slots, Vec<(&Term, Depth)>) =
            (whole, Slots::default(), Vec::new());
        while term.binder().is_some() && entered.len() < MAX_ARITY {
            let is_lam: bool = matches!(term.kind(), Kind::Lam(..));
            self.program.has_types |= !is_lam;
            slots.insert(if is_lam { Variable::Term(depth.terms) } else { Variable::Type(depth.types) });
            entered.push((term, depth));
            (depth, term) = (depth.inside(term), &term.children()[0]);
        }
        let binder = |(term, depth): (&Term, Depth)| match term.kind() {
            Kind::Lam(name, unit, _) => {
                Some(Binder::Lam(name.0.clone(), unit.as_ref().map(|unit| open_type(unit, depth, &mut slots))))
            }
            _ => term.binder().cloned().map(Binder::TyLam),
        };
        let binders: Box<[Binder]> = entered.into_iter().filter_map(binder).collect();
        let mut body: Vec<Operand> = Vec::new();
        // A closed application, such as `fix f`, is left whole so that its value is kept.
        while term.address() == whole.address() || !term.is_self_contained() {
            body.push(match term.kind() {
                Kind::App([_, argument]) => self.operand(argument, depth, &mut slots)?,
                Kind::TyApp(_, unit) => self.type_operand(unit, depth, &mut slots)?,
                _ => break,
            });
            term = &term.children()[0];
        }
        body.push(self.operand(term, depth, &mut slots)?);
        let captures: Vec<Variable> = slots.into_iter().skip(binders.len()).collect();
        let tag: u32 = if binders.is_empty() { tag::DELAYED } else { tag::FUNCTION };
        Ok((self.emit(tag, Block { binders, body: body.into(), ty: None }, captures.len())?, captures))
    }

    fn emit(&mut self, tag: u32, block: Block, captures: usize) -> Result<Header, Stop> {
        self.room = self.room.checked_sub(1 + captures).ok_or(Stop::Memory)?;
        let words = |operand: &Operand| if let Operand::Closure(_, slots) = operand { 1 + slots.len() } else { 1 };
        let needed: usize = block.body.iter().map(words).sum::<usize>().max(MAX_ARITY + captures);
        self.program.margin = self.program.margin.max(needed);
        self.program.blocks.push(block);
        self.program.captures.push(captures as u32);
        Ok(Header::new(tag, self.program.blocks.len() as u32 - 1))
    }
}
