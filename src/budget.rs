//! What one statement may spend and has spent: cancellation, memory, threads, counts, progress.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use rayon::prelude::*;

use crate::fault::{Fault, Outcome};
use crate::machine::{self, Machine};

/// Smaller allocations are left to the next poll, which saves looking up the limit.
const UNCHECKED_BYTES: f64 = 4096.0;

/// Work done by an algorithm. Loops count in locals and report once, so counting is free.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub comparisons: u64,
    pub term_products: u64,
    pub peak_heap_entries: u64,
    pub peak_terms: u64,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    /// When the statement under way began, if one is.
    pub started: Option<Instant>,
    pub task: &'static str,
    pub done: u64,
    /// Zero when the end is not known.
    pub total: u64,
}

#[derive(Default)]
pub struct Budget {
    machine: Arc<Machine>,
    cancelled: Arc<AtomicBool>,
    progress: Arc<Mutex<Progress>>,
    /// With the methods that made the products, in the order of their first use.
    counts: Option<Mutex<(Counts, Vec<&'static str>)>>,
}

impl Budget {
    pub fn new(machine: Arc<Machine>) -> Self {
        Budget::until(Arc::default(), machine)
    }

    pub fn until(cancelled: Arc<AtomicBool>, machine: Arc<Machine>) -> Self {
        Budget { machine, cancelled, progress: Arc::default(), counts: None }
    }

    /// The same budget, with counters that start from zero.
    pub fn counting(&self) -> Self {
        Budget {
            machine: self.machine.clone(),
            cancelled: self.cancelled.clone(),
            progress: self.progress.clone(),
            counts: Some(Mutex::default()),
        }
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    /// Ignores memory, so that `clear` still runs when that is full.
    pub fn poll_cancelled(&self) -> Outcome<()> {
        if self.is_cancelled() { Err(Fault::Interrupted) } else { Ok(()) }
    }

    /// Long loops call this every millisecond or so.
    pub fn poll(&self) -> Outcome<()> {
        self.poll_cancelled()?;
        let used = (self.machine.meter)();
        match self.machine.limit_near(used as f64) {
            Some(limit) if used > limit => Err(Fault::TooLarge { needed: None, limit }),
            _ => Ok(()),
        }
    }

    /// Refuses, before the work starts, a result that will take `bytes` more.
    pub fn foresee(&self, bytes: f64) -> Outcome<()> {
        if bytes < UNCHECKED_BYTES {
            return Ok(());
        }
        let total = bytes + (self.machine.meter)() as f64;
        match self.machine.limit_near(total) {
            Some(limit) if total > limit as f64 => {
                Err(Fault::TooLarge { needed: (bytes > limit as f64).then_some(bytes), limit })
            }
            _ => self.poll(),
        }
    }

    /// Refuses what would take `bytes` in all, even with nothing else in memory.
    pub fn admit(&self, bytes: f64) -> Outcome<()> {
        match self.machine.limit_near(bytes) {
            Some(limit) if bytes > limit as f64 => {
                Err(Fault::TooLarge { needed: Some(bytes), limit })
            }
            _ => Ok(()),
        }
    }

    /// Makes room for `extra` more items, unless that would pass the memory limit.
    #[inline]
    pub fn reserve<T>(&self, items: &mut Vec<T>, extra: usize) -> Outcome<()> {
        if items.capacity() - items.len() < extra {
            let growth = extra.max(items.len() / 2).max(4);
            self.admit((items.len() + growth) as f64 * size_of::<T>() as f64)?;
            self.foresee(growth as f64 * size_of::<T>() as f64)?;
            items.reserve_exact(growth);
        }
        Ok(())
    }

    #[inline]
    pub fn count(&self, work: Counts) {
        if let Some(counts) = &self.counts {
            let counts = &mut lock(counts).0;
            counts.comparisons += work.comparisons;
            counts.term_products += work.term_products;
            counts.peak_heap_entries = counts.peak_heap_entries.max(work.peak_heap_entries);
            counts.peak_terms = counts.peak_terms.max(work.peak_terms);
        }
    }

    #[inline]
    pub fn name_method(&self, name: &'static str) {
        if let Some(counts) = &self.counts {
            let methods = &mut lock(counts).1;
            methods.extend((!methods.contains(&name)).then_some(name));
        }
    }

    pub fn methods(&self) -> Vec<&'static str> {
        self.counts.as_ref().map(|counts| lock(counts).1.clone()).unwrap_or_default()
    }

    pub fn is_counting(&self) -> bool {
        self.counts.is_some()
    }

    pub fn counts(&self) -> Counts {
        self.counts.as_ref().map(|counts| lock(counts).0).unwrap_or_default()
    }

    pub fn report(&self, task: &'static str, done: u64, total: u64) {
        let mut progress = lock(&self.progress);
        *progress = Progress { task, done, total, ..*progress };
    }

    pub fn begin_statement(&self) {
        machine::adopt(&self.machine);
        *lock(&self.progress) = Progress { started: Some(Instant::now()), ..Progress::default() };
    }

    pub fn restart_clock(&self) {
        lock(&self.progress).started.iter_mut().for_each(|started| *started = Instant::now());
    }

    pub fn end_statement(&self) {
        *lock(&self.progress) = Progress::default();
    }

    pub fn progress(&self) -> Progress {
        *lock(&self.progress)
    }

    pub fn threads(&self) -> usize {
        self.machine.threads()
    }

    /// Maps `work` over `items`, keeping their order; on all threads if `worth_sharing`.
    pub fn map<T: Send, U: Send>(
        &self,
        items: Vec<T>,
        worth_sharing: bool,
        work: impl Fn(T) -> Outcome<U> + Send + Sync,
    ) -> Outcome<Vec<U>> {
        self.map_by_reference(items, worth_sharing, &work)
    }

    /// Compiled for each pair of types, and not for each caller's closure.
    fn map_by_reference<T: Send, U: Send>(
        &self,
        items: Vec<T>,
        worth_sharing: bool,
        work: &(dyn Fn(T) -> Outcome<U> + Sync),
    ) -> Outcome<Vec<U>> {
        let count = items.len();
        let mut results = Vec::with_capacity(count);
        let Some(pool) = (worth_sharing && count > 1).then(|| self.machine.pool()).flatten() else {
            for item in items {
                results.push(work(item)?);
            }
            return Ok(results);
        };
        let mut slots = Vec::with_capacity(count);
        for item in items {
            slots.push(Mutex::new((Some(item), None)));
        }
        for_each_index(pool, count, &|at| {
            let (item, result) = &mut *lock(&slots[at]);
            *result = item.take().map(work).transpose()?;
            Ok(())
        })?;
        for slot in &slots {
            results.push(lock(slot).1.take().expect("every item was worked on"));
        }
        Ok(results)
    }
}

/// Not generic, so that rayon's machinery is compiled once and not for every caller.
fn for_each_index(
    pool: &rayon::ThreadPool,
    count: usize,
    work: &(dyn Fn(usize) -> Outcome<()> + Sync),
) -> Outcome<()> {
    pool.install(|| (0..count).into_par_iter().try_for_each(work))
}

/// Every mutex here guards data that stays valid if its holder panics.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
