//! What waits to be printed, and how.

use std::collections::HashSet;
use std::sync::Arc;

use crate::syntax::Source;

pub struct Console {
    /// Set by `latex`, for the statement after it.
    pub writes_latex: bool,
    /// They are printed before the next output.
    pub notes: Vec<String>,
    /// Those that `Evaluator::note` has been given, so that a loop does not repeat one.
    pub(super) noted: HashSet<String>,
    /// The undeclared variables met since the last notes were printed.
    pub(super) new_variables: Vec<String>,
    /// The statement that outputs are said to come from, and where in it.
    pub(super) place: (Arc<Source>, usize),
    /// Counts what a remembered call would fail to do again, such as printing.
    pub(super) effects: u64,
}

impl Console {
    pub fn new(source: Arc<Source>) -> Console {
        let (start, (notes, noted, new_variables)) = (source.span.start, Default::default());
        Console {
            writes_latex: false,
            notes,
            noted,
            new_variables,
            place: (source, start),
            effects: 0,
        }
    }
}
