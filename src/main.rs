use std::alloc::System;
use std::process::ExitCode;

use cap::Cap;

/// Only counts. The limit is enforced by polling, so that reaching it is an error, not an abort.
#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

fn main() -> ExitCode {
    polycalc::run_command_line(|| ALLOCATOR.allocated())
}
