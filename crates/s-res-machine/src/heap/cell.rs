//! One word of the machine's heap.

use s_res_term::Symbol;

/// A tag in the low three bits, and a payload.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Cell(pub u64);

/// The address of a variable, which may have been bound since.
pub const REFERENCE: u64 = 0;
/// The address of a header, which the arguments follow.
pub const STRUCTURE: u64 = 1;
pub const ATOM: u64 = 2;
pub const INT: u64 = 3;
/// A float or a big integer, laid out like a structure of small integers.
pub const NUMBER: u64 = 4;
/// An unbound variable, in its own place on the heap and nowhere else.
pub const UNBOUND: u64 = 5;
pub const HEADER: u64 = 6;
/// A string or a barrier.
pub const OTHER: u64 = 7;

const WATCHED: u64 = 8;
const BARRIER: u64 = 8;

/// The rank of a variable or structure that no occurs check has seen.
pub const UNRANKED: u32 = u32::MAX;

/// Why a frame remembers a height of the choice stack.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Barrier {
    Cut,
    /// A negation or a `findall`, which nothing assumed outside may enter.
    Opaque,
    Catch,
}

impl Cell {
    pub const NIL: Self = Self::atom(s_res_term::sym::NIL);
    pub const NEW_VARIABLE: Self = Self(UNBOUND).with_rank(UNRANKED);

    #[inline(always)]
    pub const fn tag(self) -> u64 {
        self.0 & 7
    }

    #[inline(always)]
    pub const fn pointer(tag: u64, address: usize) -> Self {
        Self((address as u64) << 3 | tag)
    }

    #[inline(always)]
    pub const fn reference(address: usize) -> Self {
        Self::pointer(REFERENCE, address)
    }

    #[inline(always)]
    pub const fn structure(address: usize) -> Self {
        Self::pointer(STRUCTURE, address)
    }

    #[inline(always)]
    pub const fn address(self) -> usize {
        (self.0 >> 3) as usize
    }

    #[inline(always)]
    pub fn followed(mut self, cells: &[Self]) -> Self {
        while self.tag() == REFERENCE {
            let next = cells[self.address()];
            if next.tag() == UNBOUND {
                break;
            }
            self = next;
        }
        self
    }

    /// The dereferenced term at an address.
    #[inline(always)]
    pub fn value_at(cells: &[Self], address: usize) -> Self {
        let cell = cells[address];
        if cell.tag() == UNBOUND { Self::reference(address) } else { cell.followed(cells) }
    }

    /// Whether a dereferenced term is a variable that nothing waits for.
    #[inline(always)]
    pub fn is_plain_variable(self, cells: &[Self]) -> bool {
        self.tag() == REFERENCE && !cells[self.address()].is_watched()
    }

    /// The term that it is, at an address of the heap.
    #[inline(always)]
    pub const fn placed_at(self, address: usize) -> Self {
        if self.tag() == UNBOUND { Self::reference(address) } else { self }
    }

    #[inline(always)]
    pub const fn is_pointer(self) -> bool {
        matches!(self.tag(), REFERENCE | STRUCTURE | NUMBER)
    }

    #[inline(always)]
    pub const fn atom(symbol: Symbol) -> Self {
        Self::pointer(ATOM, symbol.index())
    }

    #[inline(always)]
    pub const fn header(symbol: Symbol) -> Self {
        Self::pointer(HEADER, symbol.index()).with_rank(UNRANKED)
    }

    /// Of an atom or a header.
    #[inline(always)]
    pub const fn symbol(self) -> Symbol {
        Symbol::from_index((self.0 as u32 >> 3) as usize)
    }

    #[inline(always)]
    pub fn int(value: i64) -> Option<Self> {
        (value << 3 >> 3 == value).then_some(Self((value << 3) as u64 | INT))
    }

    #[inline(always)]
    pub const fn small(value: i32) -> Self {
        Self(((value as i64) << 3) as u64 | INT)
    }

    #[inline(always)]
    pub const fn count(value: usize) -> Self {
        Self::pointer(INT, value)
    }

    #[inline(always)]
    pub const fn value(self) -> i64 {
        self.0 as i64 >> 3
    }

    pub const fn string(text: Symbol) -> Self {
        Self((text.index() as u64) << 32 | OTHER)
    }

    pub const fn text(self) -> Symbol {
        Symbol::from_index((self.0 >> 32) as usize)
    }

    #[inline(always)]
    pub const fn barrier(height: usize, kind: Barrier) -> Self {
        Self((height as u64) << 32 | (kind as u64) << 4 | BARRIER | OTHER)
    }

    #[inline(always)]
    pub const fn height(self) -> usize {
        (self.0 >> 32) as usize
    }

    pub fn as_barrier(self) -> Option<(usize, Barrier)> {
        let kind = || [Barrier::Cut, Barrier::Opaque, Barrier::Catch][(self.0 >> 4 & 3) as usize];
        (self.0 & 15 == BARRIER | OTHER).then(|| (self.height(), kind()))
    }

    /// Of a header or an unbound variable.
    #[inline(always)]
    pub const fn rank(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    pub const fn with_rank(self, rank: u32) -> Self {
        Self((rank as u64) << 32 | self.0 as u32 as u64)
    }

    /// Of an unbound variable: some pending goal waits for it.
    #[inline(always)]
    pub const fn is_watched(self) -> bool {
        self.0 & WATCHED != 0
    }

    /// Of an unbound variable.
    pub const fn attribute(self) -> Option<u32> {
        (self.0 as u32 >> 4).checked_sub(1)
    }

    pub const fn with_attribute(self, attribute: u32) -> Self {
        Self(((attribute + 1) << 4) as u64 | WATCHED | UNBOUND).with_rank(self.rank())
    }

    pub const fn watched(self) -> Self {
        Self(self.0 | WATCHED)
    }
}
