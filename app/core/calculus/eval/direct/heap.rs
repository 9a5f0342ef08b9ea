//! Objects in one array of words, and the copying collector that frees them.

/// The index of an object's header. Its fields follow, and each is an address.
pub type Address = u32;
/// No object is here.
pub const NOWHERE: Address = 0;

/// A header is a number above one of these tags.
pub mod tag {
    /// Another object stands for this one: its address. It has no fields.
    pub const LINK: u32 = 0;
    /// An application that has not been evaluated: its block, then its captures.
    pub const DELAYED: u32 = 1;
    /// A run of λs and Λs: its block, then its captures.
    pub const FUNCTION: u32 = 2;
    /// A function with too few arguments: their number, then the function and the arguments, last first.
    pub const PARTIAL: u32 = 3;
    /// An application that cannot reduce: the function and the argument.
    pub const STUCK: u32 = 4;
    /// The variable of a λ that is being read back: its level.
    pub const LEVEL: u32 = 5;
    /// A free variable: its index among the program's names.
    pub const FREE: u32 = 6;
    /// A delayed application that is being evaluated, and so needs its captures no longer.
    pub const RUNNING: u32 = 7;
    /// A type: its block, then its captures.
    pub const TYPE: u32 = 8;
    /// The variable of a Λ that is being read back: its level.
    pub const TYPE_LEVEL: u32 = 9;
    /// Only during a collection: the new address.
    pub const MOVED: u32 = 10;
}

const TAG_BITS: u32 = 4;
/// An address has to fit a header.
pub const MOST_WORDS: usize = 1 << (32 - TAG_BITS);

/// An array is made larger than it need be, up to this many words.
const SPARE_WORDS: usize = 1 << 26;

#[derive(Clone, Copy)]
pub struct Header(pub u32);

impl Header {
    pub fn new(tag: u32, number: u32) -> Header {
        Header(number << TAG_BITS | tag)
    }

    pub fn tag(self) -> u32 {
        self.0 & ((1 << TAG_BITS) - 1)
    }

    pub fn number(self) -> u32 {
        self.0 >> TAG_BITS
    }

    pub fn is_type(self) -> bool {
        matches!(self.tag(), tag::TYPE | tag::TYPE_LEVEL)
    }
}

/// The object at the end of a chain of links.
#[inline]
pub fn resolve(words: &[u32], mut address: Address) -> (Address, Header) {
    loop {
        let header = Header(words[address as usize]);
        if header.tag() != tag::LINK {
            return (address, header);
        }
        address = header.number();
    }
}

pub struct Heap {
    pub words: Vec<u32>,
    /// The first free word.
    pub top: usize,
    /// The objects before this word have no fields and never move, so code can name them.
    constants: usize,
    spare: Vec<u32>,
}

/// One collection. Each root is passed to `keep`, and `finish` keeps what they reach.
pub struct Collection<'a> {
    heap: &'a mut Heap,
    old: Vec<u32>,
    /// How many variables each block captures.
    captures: &'a [u32],
}

impl Heap {
    pub fn new(constants: &[Header]) -> Heap {
        let words: Vec<u32> = constants.iter().map(|header| header.0).collect();
        Heap { top: words.len(), constants: words.len(), words, spare: Vec::new() }
    }

    pub fn fields(&self, address: Address, count: usize) -> &[Address] {
        &self.words[address as usize + 1..][..count]
    }

    pub fn allocate(&mut self, header: Header) -> Address {
        self.words[self.top] = header.0;
        self.top += 1;
        self.top as Address - 1
    }

    /// Starts to move the live objects to an array of at least `size` words.
    pub fn collect<'a>(&'a mut self, size: usize, captures: &'a [u32]) -> Collection<'a> {
        let mut new: Vec<u32> = std::mem::take(&mut self.spare);
        if new.len() < size {
            drop(new);
            // Fresh pages are slow to get, and those that are never written cost nothing.
            new = vec![0; (8 * size).min(size.max(SPARE_WORDS))];
        }
        new[..self.constants].copy_from_slice(&self.words[..self.constants]);
        self.top = self.constants;
        Collection { old: std::mem::replace(&mut self.words, new), heap: self, captures }
    }
}

impl Collection<'_> {
    #[inline]
    fn size(&self, header: Header) -> usize {
        1 + match header.tag() {
            tag::DELAYED | tag::FUNCTION | tag::TYPE => self.captures[header.number() as usize] as usize,
            tag::PARTIAL => 1 + header.number() as usize,
            tag::STUCK => 2,
            _ => 0,
        }
    }

    /// The new address of an object.
    #[inline]
    pub fn keep(&mut self, address: Address) -> Address {
        let (address, header) = resolve(&self.old, address);
        if header.tag() == tag::MOVED {
            return header.number();
        }
        if (address as usize) < self.heap.constants {
            return address;
        }
        let (from, to, size) = (address as usize, self.heap.top, self.size(header));
        (0..size).for_each(|word| self.heap.words[to + word] = self.old[from + word]);
        self.old[from] = Header::new(tag::MOVED, to as u32).0;
        self.heap.top += size;
        to as Address
    }

    pub fn finish(mut self) {
        for constant in 1..self.heap.constants {
            if Header(self.old[constant]).tag() == tag::LINK {
                self.heap.words[constant] = Header::new(tag::LINK, self.keep(constant as Address)).0;
            }
        }
        let mut next: usize = self.heap.constants;
        while next < self.heap.top {
            let end: usize = next + self.size(Header(self.heap.words[next]));
            for field in next + 1..end {
                self.heap.words[field] = self.keep(self.heap.words[field]);
            }
            next = end;
        }
        self.heap.spare = self.old;
    }
}
