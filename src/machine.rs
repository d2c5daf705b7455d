//! The memory and threads that a session may use, and what the system allows of each.

use std::cell::{Cell, RefCell};
use std::path::Path;
use std::sync::{Arc, OnceLock, Weak};

use rayon::prelude::*;

/// Enough for the deepest nesting that the language allows. Only what is used is ever touched.
pub const STATEMENT_STACK: usize = 256 << 20;
/// Room for a recursive polynomial with a level for each of 10,000 variables.
const WORKER_STACK: usize = 32 << 20;
/// The address space that glibc's allocator reserves for a thread.
const ARENA: usize = 64 << 20;
/// The program, its small threads and their arenas.
const PROGRAM: usize = 32 << 20;

/// The resources that all statements of a session share.
pub struct Machine {
    asked_memory: Option<usize>,
    asked_threads: Option<usize>,
    /// Bytes now allocated by the process.
    pub meter: fn() -> usize,
    memory_limit: OnceLock<usize>,
    threads: OnceLock<usize>,
    pool: OnceLock<Option<rayon::ThreadPool>>,
}

impl Machine {
    /// `None` means the default, which is worked out on first need to keep start-up short.
    pub fn new(threads: Option<usize>, memory_limit: Option<usize>, meter: fn() -> usize) -> Self {
        let (asked_memory, asked_threads) = (memory_limit, threads);
        let (memory_limit, threads, pool) = Default::default();
        Machine { asked_memory, asked_threads, meter, memory_limit, threads, pool }
    }

    /// The limit, or `None` while `bytes` is too little for the default to matter.
    pub fn limit_near(&self, bytes: f64) -> Option<usize> {
        if bytes < f64::from(16 << 20) {
            return self.asked_memory;
        }
        Some(*self.memory_limit.get_or_init(|| {
            let for_data = address_space().saturating_sub(reserved(self.threads()));
            match self.asked_memory {
                Some(asked) => asked.min(for_data / 4 * 3),
                None => physical_memory().min(for_data) / 2,
            }
            .max(self.asked_memory.unwrap_or(usize::MAX).min(16 << 20))
        }))
    }

    /// Fewer than were asked for, if their stacks would take half of the address space.
    pub fn threads(&self) -> usize {
        *self.threads.get_or_init(|| {
            let cores = || std::thread::available_parallelism().map_or(1, usize::from);
            let (wanted, room) = (self.asked_threads.unwrap_or_else(cores), address_space() / 2);
            (2..=wanted).rfind(|&threads| reserved(threads) <= room).unwrap_or(1)
        })
    }

    /// `None` for one thread, or if the system refuses more.
    pub fn pool(&self) -> Option<&rayon::ThreadPool> {
        let build = || {
            let builder = rayon::ThreadPoolBuilder::new().stack_size(WORKER_STACK);
            builder.num_threads(self.threads()).build().ok()
        };
        self.pool.get_or_init(|| (self.threads() > 1).then(build).flatten()).as_ref()
    }
}

thread_local!(static CURRENT: RefCell<Weak<Machine>> = const { RefCell::new(Weak::new()) });

/// Runs a loop on the widest vectors that the processor has. Only code that is marked `inline(always)` gets them,
/// the closure included.
#[inline(always)]
pub fn in_vectors<T>(work: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(work)
}

/// Lends the machine's threads to `share` on this one.
pub fn adopt(machine: &Arc<Machine>) {
    CURRENT.set(Arc::downgrade(machine));
}

/// Maps `work` over `items`, for operators, which are handed no machine.
pub fn share<T: Sync, U: Send>(items: &[T], work: impl Fn(&T) -> U + Send + Sync) -> Vec<U> {
    match CURRENT.with_borrow(Weak::upgrade).as_deref().and_then(Machine::pool) {
        Some(pool) => pool.install(|| items.par_iter().map(work).collect()),
        None => items.iter().map(work).collect(),
    }
}

impl Default for Machine {
    fn default() -> Self {
        Machine::new(None, None, || 0)
    }
}

/// Whether this thread has used half of a statement's stack since it first asked. The other half
/// is enough for any one expression.
pub fn stack_is_half_full() -> bool {
    thread_local!(static START: Cell<usize> = const { Cell::new(0) });
    let marker = 0u8;
    let here = std::ptr::from_ref(std::hint::black_box(&marker)).addr();
    if START.get() == 0 {
        START.set(here);
    }
    START.get().abs_diff(here) > STATEMENT_STACK / 2
}

/// The address space that holds no data: stacks and arenas, with one each for Ctrl-C and progress.
fn reserved(threads: usize) -> usize {
    let workers = if threads > 1 { threads } else { 0 };
    PROGRAM + STATEMENT_STACK + 3 * ARENA + workers * (WORKER_STACK + ARENA)
}

/// What `ulimit` allows.
fn address_space() -> usize {
    #[cfg(unix)]
    let limits = [rlimit::Resource::AS, rlimit::Resource::DATA].map(|limit| limit.get_soft().ok());
    #[cfg(not(unix))]
    let limits: [Option<u64>; 0] = [];
    least(limits.into_iter().flatten())
}

fn physical_memory() -> usize {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    let groups = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    least(group_limits(&groups, Path::new("/sys/fs/cgroup")).chain([system.total_memory()]))
}

fn least(limits: impl Iterator<Item = u64>) -> usize {
    let least = limits.filter(|&bytes| bytes > 0).min();
    least.and_then(|bytes| usize::try_from(bytes).ok()).unwrap_or(usize::MAX)
}

/// The memory limits of the process's control groups and of all those above them, where Slurm,
/// systemd and containers put theirs. `groups` has lines `id:controllers:path`.
fn group_limits<'a>(groups: &'a str, root: &'a Path) -> impl Iterator<Item = u64> + 'a {
    let hierarchies = groups.lines().filter_map(|line| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        let (mount, files): (_, &[&str]) = match controllers {
            "" => ("", &["memory.max", "memory.high"]),
            _ if controllers.split(',').any(|name| name == "memory") => {
                ("memory", &["memory.limit_in_bytes"])
            }
            _ => return None,
        };
        Some((mount, Path::new(path.trim_start_matches('/')), files))
    });
    let files = hierarchies.flat_map(move |(mount, path, files)| {
        let folders = path.ancestors().map(move |group| root.join(mount).join(group));
        folders.flat_map(move |folder| files.iter().map(move |file| folder.join(file)))
    });
    files.filter_map(|file| std::fs::read_to_string(file).ok()?.trim().parse().ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_of_any_enclosing_group_is_found() {
        let root = tempfile::tempdir().unwrap();
        for (file, limit) in [
            ("slurm/job/memory.max", "1000\n"),
            ("slurm/job/step/memory.max", "max\n"),
            ("slurm/other/memory.max", "5\n"),
            ("memory/old/memory.limit_in_bytes", "700\n"),
        ] {
            let file = root.path().join(file);
            std::fs::create_dir_all(file.parent().unwrap()).unwrap();
            std::fs::write(file, limit).unwrap();
        }
        assert_eq!(least(group_limits("0::/slurm/job/step\n", root.path())), 1000);
        assert_eq!(
            least(group_limits("5:cpu:/slurm/other\n4:memory:/old/job\n", root.path())),
            700
        );
        assert_eq!(least(group_limits("0::/\n", root.path())), usize::MAX);
    }
}
