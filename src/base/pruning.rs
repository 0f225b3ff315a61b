//! The switch for the shortcuts of the search, so that a test can compare them with the full one.

#[cfg(test)]
thread_local! {
    static IS_FULL: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

#[cfg(not(test))]
pub fn is_pruning() -> bool {
    true
}

#[cfg(test)]
pub fn is_pruning() -> bool {
    !IS_FULL.get()
}

/// Runs some work on a thread of its own, where every search is full.
#[cfg(test)]
pub fn in_full<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).start_handler(|_| IS_FULL.set(true));
    pool.build().unwrap().install(work)
}
