//! A cheap hash of a call, which variants share.

use std::hash::BuildHasher;

use s_res_term::{Shape, Terms};

use crate::heap::{Cell, Heap};

/// How many cells of a call its fingerprint covers.
const PRINTED: usize = 24;

/// The hash, and whether it covers the whole atom.
pub fn fingerprint(heap: &Heap, atom: Cell) -> (u64, bool) {
    let (mut queue, mut length) = ([Cell::NIL; PRINTED], 1);
    let (mut words, mut whole) = ([0; PRINTED], true);
    queue[0] = heap.deref(atom);
    for i in 0..PRINTED {
        words[i] = match heap.shape(queue[i]) {
            Shape::Var(_) => {
                8 * queue.iter().position(|&earlier| earlier == queue[i]).unwrap_or(i) as u64
            }
            Shape::Compound(symbol) => {
                let arity = heap.store.arity(symbol);
                whole &= length + arity <= PRINTED;
                for j in 0..arity.min(PRINTED - length) {
                    queue[length] = heap.deref(heap.arg(queue[i], j));
                    length += 1;
                }
                Cell::header(symbol).0
            }
            _ if queue[i].is_pointer() => {
                whole = false;
                1
            }
            _ => queue[i].0,
        };
    }
    (
        std::hash::BuildHasherDefault::<std::hash::DefaultHasher>::default()
            .hash_one(&words[..length]),
        whole,
    )
}
