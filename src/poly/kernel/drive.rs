//! Runs a kernel's stretches on all threads and takes their results in order, so that the
//! answer never depends on the number of threads.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::sum::{Kernel, Want};
use crate::budget::{Counts, lock};
use crate::fault::Outcome;
use crate::poly::monomial::Packing;
use crate::poly::{Context, Scan, Terms};

/// Calls `work` on 0, 1, ... below `end`. `work` may lower `end`.
fn share(
    end: &AtomicUsize,
    cx: &Context,
    work: impl Fn(usize) -> Outcome<()> + Sync,
) -> Outcome<()> {
    let (next, total) = (AtomicUsize::new(0), end.load(Relaxed));
    let workers = if total > 1 { cx.budget.threads().min(total) } else { 1 };
    let worker = |()| {
        loop {
            let index = next.fetch_add(1, Relaxed);
            if index >= end.load(Relaxed) {
                return Ok(());
            }
            if total >= 64 {
                cx.budget.report("stretches of the product", index as u64, total as u64);
            }
            cx.budget.poll().and_then(|()| work(index)).inspect_err(|_| end.store(0, Relaxed))?;
        }
    };
    cx.budget.map(vec![(); workers], true, worker).map(drop)
}

pub fn collect(kernel: &dyn Kernel, packing: Packing, cx: &Context) -> Outcome<Terms> {
    // The sum so far, the next stretch it needs, and stretches that finished ahead of their turn.
    let shared = Mutex::new((Terms::new(packing), 0, BTreeMap::new()));
    // Lists are reused, since fresh memory costs as much as the terms written to it.
    let spare = Mutex::new(Vec::new());
    share(&AtomicUsize::new(kernel.stretches()), cx, |index| {
        let empty = lock(&spare).pop().unwrap_or(Terms::new(packing));
        let terms = kernel.run(index, Want::All, empty, cx)?;
        let (sum, due, waiting) = &mut *lock(&shared);
        waiting.insert(index, terms);
        while let Some(mut terms) = waiting.remove(due) {
            sum.append(&mut terms, &cx.budget)?;
            lock(&spare).push(terms);
            *due += 1;
        }
        Ok(())
    })?;
    let sum = std::mem::replace(&mut lock(&shared).0, Terms::new(packing));
    count_held(&sum, cx);
    Ok(sum)
}

pub fn first_term(
    kernel: &dyn Kernel,
    packing: Packing,
    scan: Scan,
    cx: &Context,
) -> Outcome<Terms> {
    let count = kernel.stretches();
    let (end, found) = (AtomicUsize::new(count), Mutex::new(BTreeMap::new()));
    share(&end, cx, |turn| {
        let stretch = if scan == Scan::Leading { turn } else { count - 1 - turn };
        let terms = kernel.run(stretch, Want::End(scan), Terms::new(packing), cx)?;
        if !terms.is_empty() {
            let at = if scan == Scan::Leading { 0 } else { terms.len() - 1 };
            end.fetch_min(turn, Relaxed);
            lock(&found).insert(turn, terms.slice(at..at + 1));
        }
        Ok(())
    })?;
    Ok(lock(&found).pop_first().map_or(Terms::new(packing), |(_, term)| term))
}

pub fn count_held(terms: &Terms, cx: &Context) {
    cx.budget.count(Counts { peak_terms: terms.len() as u64, ..Counts::default() });
}
