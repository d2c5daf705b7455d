//! What a program that embeds a session can hold it to.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::machine::Machine;

/// What a [`Session`](crate::Session) may use. The default is that of the command line.
///
/// ```
/// use polycalc::{Limits, Session};
///
/// let mut session = Session::with_limits(Limits::default().memory(64 << 20).forbid_files());
/// assert!(session.run("(x + y + 1)^10000", drop).unwrap_err().message().contains("too large"));
/// assert!(session.run("read(\"Cargo.toml\")", drop).unwrap_err().message().contains("files"));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Limits {
    memory: Option<usize>,
    meter: Option<fn() -> usize>,
    threads: Option<usize>,
    pub(super) forbids_files: bool,
}

impl Limits {
    /// Refuses any result, or step towards one, that is foreseen to take more than `bytes`.
    /// With a [`meter`](Limits::meter), the limit is on all the memory in use.
    pub fn memory(self, bytes: usize) -> Limits {
        Limits { memory: Some(bytes), ..self }
    }

    /// Gives the session a way to ask how many bytes are in use, such as a counting allocator's.
    pub fn meter(self, bytes_in_use: fn() -> usize) -> Limits {
        Limits { meter: Some(bytes_in_use), ..self }
    }

    /// Computes on at most this many threads.
    pub fn threads(self, count: usize) -> Limits {
        Limits { threads: Some(count.clamp(1, 1024)), ..self }
    }

    /// Makes `read`, `load` and `save` errors.
    pub fn forbid_files(self) -> Limits {
        Limits { forbids_files: true, ..self }
    }

    pub(super) fn machine(&self) -> Machine {
        Machine::new(self.threads, self.memory, self.meter.unwrap_or(|| 0))
    }
}

/// Stops a run from another thread. Clones stop the same runs.
///
/// ```
/// use polycalc::{Cancel, Session};
///
/// let (mut session, cancel) = (Session::new(), Cancel::new());
/// let endless = "1; sum(sum(k, k=1..10^8), j=1..10^8)";
/// let stopped = session.run_until(&cancel, endless, |_| cancel.cancel());
/// assert!(stopped.unwrap_err().is_interrupted());
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancel(pub(super) Arc<AtomicBool>);

impl Cancel {
    /// One that has not been cancelled.
    pub fn new() -> Cancel {
        Cancel::default()
    }

    /// Ends the runs that were given this, now and later, with an error.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }
}
