//! What one statement may spend and has spent: cancellation, memory, threads, counts, progress.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Instant;

use rayon::prelude::*;

use crate::fault::{Fault, Outcome};

/// Room for a recursive polynomial with a level for each of 10,000 variables.
const WORKER_STACK: usize = 32 << 20;
/// Smaller allocations are left to the next poll, which saves looking up the limit.
const UNCHECKED_BYTES: f64 = 4096.0;

/// The resources that all statements of a session share.
pub struct Machine {
    memory_limit: OnceLock<usize>,
    /// Bytes now allocated by the process.
    meter: fn() -> usize,
    threads: OnceLock<usize>,
    pool: OnceLock<Option<rayon::ThreadPool>>,
}

impl Machine {
    /// `None` means the default, which is worked out on first need to keep start-up short.
    pub fn new(threads: Option<usize>, memory_limit: Option<usize>, meter: fn() -> usize) -> Self {
        let preset = |value: Option<usize>| value.map_or_else(OnceLock::new, OnceLock::from);
        Machine {
            memory_limit: preset(memory_limit),
            meter,
            threads: preset(threads),
            pool: OnceLock::new(),
        }
    }

    /// The limit, or `None` while `bytes` is too little for the default to matter.
    fn limit_near(&self, bytes: f64) -> Option<usize> {
        if bytes < f64::from(16 << 20) {
            return self.memory_limit.get().copied();
        }
        Some(*self.memory_limit.get_or_init(|| usable_memory() / 2))
    }

    fn threads(&self) -> usize {
        *self.threads.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from))
    }

    /// `None` for one thread, or if the system refuses more.
    fn pool(&self) -> Option<&rayon::ThreadPool> {
        let build = || {
            let builder = rayon::ThreadPoolBuilder::new().stack_size(WORKER_STACK);
            builder.num_threads(self.threads()).build().ok()
        };
        self.pool.get_or_init(|| (self.threads() > 1).then(build).flatten()).as_ref()
    }
}

impl Default for Machine {
    fn default() -> Self {
        Machine::new(None, None, || 0)
    }
}

/// The least of physical memory, the container's limit and the process's own limits.
fn usable_memory() -> usize {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    let mut limits = vec![system.total_memory()];
    limits.extend(system.cgroup_limits().map(|cgroup| cgroup.total_memory));
    #[cfg(unix)]
    for resource in [rlimit::Resource::AS, rlimit::Resource::DATA] {
        limits.extend(resource.get_soft());
    }
    let least = limits.into_iter().filter(|&bytes| bytes > 0).min();
    least.and_then(|bytes| usize::try_from(bytes).ok()).unwrap_or(usize::MAX)
}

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
    counts: Option<Mutex<Counts>>,
}

impl Budget {
    pub fn new(machine: Arc<Machine>) -> Self {
        Budget { machine, cancelled: Arc::default(), progress: Arc::default(), counts: None }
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
            self.foresee(growth as f64 * size_of::<T>() as f64)?;
            items.reserve_exact(growth);
        }
        Ok(())
    }

    #[inline]
    pub fn count(&self, work: Counts) {
        if let Some(counts) = &self.counts {
            let mut counts = lock(counts);
            counts.comparisons += work.comparisons;
            counts.term_products += work.term_products;
            counts.peak_heap_entries = counts.peak_heap_entries.max(work.peak_heap_entries);
            counts.peak_terms = counts.peak_terms.max(work.peak_terms);
        }
    }

    pub fn is_counting(&self) -> bool {
        self.counts.is_some()
    }

    pub fn counts(&self) -> Counts {
        self.counts.as_ref().map(|counts| *lock(counts)).unwrap_or_default()
    }

    pub fn report(&self, task: &'static str, done: u64, total: u64) {
        let mut progress = lock(&self.progress);
        *progress = Progress { task, done, total, ..*progress };
    }

    pub fn begin_statement(&self) {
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
        match (worth_sharing && items.len() > 1).then(|| self.machine.pool()).flatten() {
            Some(pool) => pool.install(|| items.into_par_iter().map(work).collect()),
            None => items.into_iter().map(work).collect(),
        }
    }
}

/// Every mutex here guards data that stays valid if its holder panics.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
