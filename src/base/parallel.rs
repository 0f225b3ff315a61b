//! Work on the cases of one structure, shared among threads.

use rayon::prelude::*;

/// A thread is worth waking for this many members times cases.
const SHARE: usize = 2000;

/// Maps each case of a structure with that many members, or the other way round. The results keep their order.
pub fn each_case<T: Sync, R: Send>(cases: &[T], members: usize, work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    if cases.len() * members < SHARE {
        return cases.iter().map(work).collect();
    }
    cases.par_iter().with_min_len(SHARE.div_ceil(members.max(1))).map(&work).collect()
}

/// Does two pieces of work on so many members times cases, or rows.
pub fn both<A: Send, B: Send>(
    size: usize,
    one: impl FnOnce() -> A + Send,
    other: impl FnOnce() -> B + Send,
) -> (A, B) {
    if size < SHARE { (one(), other()) } else { rayon::join(one, other) }
}
