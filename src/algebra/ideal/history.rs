//! A whole run of Buchberger's algorithm, for `steps`.

use super::buchberger::{Buchberger, Event};
use super::frames::{elements, in_frame};
use crate::fault::Outcome;
use crate::poly::{Context, Poly};

pub struct History {
    pub events: Vec<Event>,
    /// Monic, oldest first.
    pub found: Vec<Poly>,
    /// For each element of the reduced basis, the one found that it came from.
    pub kept: Vec<usize>,
    pub basis: Vec<Poly>,
}

pub fn history(generators: &[Poly], cx: &Context) -> Outcome<History> {
    cx.ring.require_field()?;
    in_frame(generators, cx, |frame, terms| {
        let mut search = Buchberger::new(frame.packing, terms, false, cx);
        search.events = Some(Vec::new());
        while search.step()? {}
        let all_monic = |all| elements(frame, all, cx);
        Ok(History {
            events: search.events.take().unwrap_or_default(),
            found: all_monic(search.found().cloned().collect())?,
            kept: search.minimal().iter().rev().map(|at| at - generators.len()).collect(),
            basis: all_monic(search.reduced_basis()?)?,
        })
    })
}
