//! Reduces an object to its head: a Krivine machine that updates each argument with its value.
//!
//! Where B1 takes only a basis term, an argument is evaluated just before it would be bound.

use super::compile::{Binder, Operand, Program};
use super::heap::{Address, Header, Heap, MOST_WORDS, NOWHERE, resolve, tag};
use crate::calculus::Stop;

/// The heap is first collected at this many words, which fit a processor's cache.
const SMALLEST_HEAP: usize = 1 << 17;
/// Between collections the heap grows to this many times what is live.
const GROWTH: usize = 3;

/// An evaluation that waits for the one in hand.
struct Frame {
    /// The delayed application to update. For `NOWHERE`, a function on the stack waits for its argument.
    target: Address,
    base: u32,
}

pub struct Machine {
    pub program: Program,
    pub heap: Heap,
    /// The object being reduced.
    pub focus: Address,
    /// From `base` to `height` are the arguments of the focus, last first.
    stack: Vec<Address>,
    base: usize,
    height: usize,
    frames: Vec<Frame>,
    slots: Vec<Address>,
    by_value: bool,
    /// The heap is collected once its top passes this.
    limit: usize,
    /// How many words may be live.
    room: usize,
    /// The steps of B1 and B2 so far.
    pub steps: usize,
}

enum Pause {
    Reduced,
    Steps,
    Full,
}

/// What keeps a function from binding one of its arguments.
enum Obstacle {
    Delayed(Address),
    /// The argument after this many can never be bound.
    Stuck(usize),
}

impl Machine {
    pub fn new(program: Program, by_value: bool, room: usize) -> Machine {
        Machine {
            heap: Heap::new(&program.constants),
            focus: NOWHERE,
            stack: Vec::new(),
            base: 0,
            height: 0,
            frames: Vec::new(),
            slots: vec![NOWHERE; program.margin],
            by_value,
            limit: 0,
            room: room.min(MOST_WORDS / (GROWTH + 1)),
            steps: 0,
            program,
        }
    }

    /// Keeps an object for `recall`. The focus must be reduced.
    pub fn set_aside(&mut self, address: Address) {
        self.give(address);
        self.base = self.height;
    }

    pub fn recall(&mut self) {
        self.height -= 1;
        (self.focus, self.base) = (self.stack[self.height], self.height);
    }

    /// Applies the focus to one more argument.
    pub fn give(&mut self, argument: Address) {
        self.stack[self.height] = argument;
        self.height += 1;
    }

    /// Whether the focus became a value before there were more than `until` steps. Then there is
    /// room for one small object, and for two on the stack.
    pub fn reduce(&mut self, until: usize) -> Result<bool, Stop> {
        loop {
            match self.run(until) {
                Pause::Reduced => return Ok(true),
                Pause::Steps => return Ok(false),
                Pause::Full => self.make_room()?,
            }
        }
    }

    fn make_room(&mut self) -> Result<(), Stop> {
        let margin: usize = self.program.margin;
        let roots: usize = self.height + 2 * self.frames.len();
        if self.height + margin >= self.stack.len() {
            self.stack.resize(2 * (self.height + margin) + 1024, NOWHERE);
        }
        if self.heap.top > self.limit {
            // A large heap grows less, to keep within the room.
            let limit_for = |live: usize| live + ((GROWTH - 1) * (live + roots)).clamp(SMALLEST_HEAP, self.room / 2);
            let mut collection = self.heap.collect(limit_for(self.heap.top) + margin, &self.program.captures);
            let targets = self.frames.iter_mut().map(|frame| &mut frame.target);
            for root in self.stack[..self.height].iter_mut().chain(targets).chain([&mut self.focus]) {
                *root = collection.keep(*root);
            }
            collection.finish();
            self.limit = limit_for(self.heap.top);
            return if self.heap.top + roots > self.room { Err(Stop::Memory) } else { Ok(()) };
        }
        if roots > self.room { Err(Stop::Memory) } else { Ok(()) }
    }

    fn run(&mut self, until: usize) -> Pause {
        let Machine { program, frames, limit, by_value, .. } = self;
        let (words, stack, slots) = (&mut self.heap.words[..], &mut self.stack[..], &mut self.slots[..]);
        let (blocks, captures, limit) = (&program.blocks[..], &program.captures[..], *limit);
        let (checks, ceiling) = (*by_value || program.has_types, stack.len().saturating_sub(program.margin));
        let (mut focus, mut top, mut steps) = (self.focus, self.heap.top, self.steps);
        let (mut base, mut height) = (self.base, self.height);
        let pause: Pause = loop {
            if top > limit || height >= ceiling {
                break Pause::Full;
            }
            let header: Header;
            (focus, header) = resolve(words, focus);
            let (at, number) = (focus as usize, header.number() as usize);
            let mut arity: usize = 0;
            if header.tag() == tag::DELAYED {
                match frames.last() {
                    // Its value is that of the application in hand, so a loop needs no stack.
                    Some(frame) if height == base && frame.target != NOWHERE => {
                        words[at] = Header::new(tag::LINK, frame.target).0;
                    }
                    _ => {
                        words[at] = Header::new(tag::RUNNING, 0).0;
                        frames.push(Frame { target: focus, base: base as u32 });
                        base = height;
                    }
                }
            } else if height == base {
                let Some(frame) = frames.pop() else { break Pause::Reduced };
                base = frame.base as usize;
                if frame.target == NOWHERE {
                    height -= 1;
                    focus = stack[height];
                } else {
                    words[frame.target as usize] = Header::new(tag::LINK, focus).0;
                }
                continue;
            } else if header.tag() == tag::PARTIAL {
                (0..number).for_each(|index| stack[height + index] = words[at + 2 + index]);
                (focus, height) = (words[at + 1], height + number);
                continue;
            } else if header.tag() != tag::FUNCTION {
                height -= 1;
                focus = stuck(words, &mut top, focus, stack[height]);
                continue;
            } else {
                let binders: &[Binder] = &blocks[number].binders;
                arity = binders.len();
                match if checks { obstacle(words, binders, &mut stack[base..height], *by_value) } else { None } {
                    Some(Obstacle::Delayed(argument)) => {
                        frames.push(Frame { target: NOWHERE, base: base as u32 });
                        stack[height] = focus;
                        (focus, height, base) = (argument, height + 1, height + 1);
                        continue;
                    }
                    Some(Obstacle::Stuck(bound)) => {
                        let function = partial(words, &mut top, focus, &stack[height - bound..height]);
                        height -= bound + 1;
                        focus = stuck(words, &mut top, function, stack[height]);
                        continue;
                    }
                    None if height - base < arity => {
                        (focus, height) = (partial(words, &mut top, focus, &stack[base..height]), base);
                        continue;
                    }
                    None if steps + arity > until => break Pause::Steps,
                    None => {}
                }
                (0..arity).for_each(|index| slots[index] = stack[height - 1 - index]);
                (height, steps) = (height - arity, steps + arity);
            }
            (0..captures[number] as usize).for_each(|index| slots[arity + index] = words[at + 1 + index]);
            for operand in &blocks[number].body {
                focus = match operand {
                    Operand::Slot(slot) => slots[*slot as usize],
                    Operand::Constant(address) => *address,
                    Operand::Closure(header, captured) => {
                        let address: usize = top;
                        words[address] = header.0;
                        (1..).zip(captured).for_each(|(index, slot)| words[address + index] = slots[*slot as usize]);
                        top += 1 + captured.len();
                        address as Address
                    }
                };
                stack[height] = focus;
                height += 1;
            }
            // The last operand is the head.
            height -= 1;
        };
        (self.focus, self.heap.top, self.steps, self.base, self.height) = (focus, top, steps, base, height);
        pause
    }
}

#[inline]
fn stuck(words: &mut [u32], top: &mut usize, function: Address, argument: Address) -> Address {
    words[*top..*top + 3].copy_from_slice(&[Header::new(tag::STUCK, 0).0, function, argument]);
    *top += 3;
    *top as Address - 3
}

#[inline]
fn partial(words: &mut [u32], top: &mut usize, function: Address, arguments: &[Address]) -> Address {
    if arguments.is_empty() {
        return function;
    }
    let address: usize = *top;
    (words[address], words[address + 1]) = (Header::new(tag::PARTIAL, arguments.len() as u32).0, function);
    (2..).zip(arguments).for_each(|(index, argument)| words[address + index] = *argument);
    *top += 2 + arguments.len();
    address as Address
}

#[inline]
fn obstacle(words: &[u32], binders: &[Binder], arguments: &mut [Address], by_value: bool) -> Option<Obstacle> {
    binders.iter().zip(arguments.iter_mut().rev()).enumerate().find_map(|(index, (binder, argument))| {
        let header: Header;
        (*argument, header) = resolve(words, *argument);
        match header.tag() {
            _ if header.is_type() != matches!(binder, Binder::TyLam(_)) => Some(Obstacle::Stuck(index)),
            tag::DELAYED if by_value => Some(Obstacle::Delayed(*argument)),
            tag::STUCK if by_value => Some(Obstacle::Stuck(index)),
            _ => None,
        }
    })
}
