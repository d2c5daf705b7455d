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
    work: &(dyn Fn(usize) -> Outcome<()> + Sync),
) -> Outcome<()> {
    let (next, total) = (AtomicUsize::new(0), end.load(Relaxed));
    let workers = if total > 1 { cx.budget.threads().min(total) } else { 1 };
    let worker = |()| {
        loop {
            let index = next.fetch_add(1, Relaxed);
            if index >= end.load(Relaxed) {
                return Ok(());
            }
            if total >= 32 {
                cx.budget.report("stretches of the product", index as u64, total as u64);
            }
            cx.budget.poll().and_then(|()| work(index)).inspect_err(|_| end.store(0, Relaxed))?;
        }
    };
    cx.budget.map(vec![(); workers], true, worker).map(drop)
}

/// The whole sum; or, if it has more than `limit` terms, some part that has too.
pub fn collect(
    kernel: &dyn Kernel,
    packing: Packing,
    limit: usize,
    cx: &Context,
) -> Outcome<Terms> {
    cx.budget.name_method(kernel.name());
    // The sum so far, the next stretch it needs, and stretches that finished ahead of their turn.
    let shared = Mutex::new((Terms::new(packing), 0, BTreeMap::new()));
    // Lists are reused, since fresh memory costs as much as the terms written to it.
    let spare = Mutex::new(Vec::new());
    let end = AtomicUsize::new(kernel.stretches());
    share(&end, cx, &|index| {
        let empty = lock(&spare).pop().unwrap_or(Terms::new(packing));
        let terms = kernel.run(index, Want::Within(limit), empty, cx)?;
        let (sum, due, waiting) = &mut *lock(&shared);
        waiting.insert(index, terms);
        while let Some(mut terms) = waiting.remove(due).filter(|_| sum.len() <= limit) {
            sum.append(&mut terms, &cx.budget)?;
            lock(&spare).push(terms);
            *due += 1;
        }
        if sum.len() > limit {
            end.store(0, Relaxed);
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
    cx.budget.name_method(kernel.name());
    let count = kernel.stretches();
    // The earliest turn that has a term, and that term.
    let (end, found) = (AtomicUsize::new(count), Mutex::new((count, Terms::new(packing))));
    share(&end, cx, &|turn| {
        let stretch = if scan == Scan::Leading { turn } else { count - 1 - turn };
        let terms = kernel.run(stretch, Want::End(scan), Terms::new(packing), cx)?;
        if !terms.is_empty() {
            let at = if scan == Scan::Leading { 0 } else { terms.len() - 1 };
            end.fetch_min(turn, Relaxed);
            let mut found = lock(&found);
            if turn < found.0 {
                *found = (turn, terms.slice(at..at + 1));
            }
        }
        Ok(())
    })?;
    Ok(std::mem::replace(&mut lock(&found).1, Terms::new(packing)))
}

pub fn count_held(terms: &Terms, cx: &Context) {
    cx.budget.count(Counts { peak_terms: terms.len() as u64, ..Counts::default() });
}
