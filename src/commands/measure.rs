//! `time` and `stats`.

use std::sync::Arc;
use std::time::Instant;

use crate::display::output::Content;
use crate::error::Eval;
use crate::meaning::Topic;
use crate::run::Evaluator;
use crate::syntax::Statement;

pub const TOPICS: &[Topic] = &[
    Topic {
        name: "time",
        usage: "time STATEMENT",
        meaning: "Runs the statement, then prints the seconds it took.",
        example: "> time nterms((x + y + 1)^50)\n1326\n...",
    },
    Topic {
        name: "stats",
        usage: "stats STATEMENT",
        meaning: "Runs the statement, then prints what its algorithms counted, and which kernels made its products.",
        example: "> f = x^2 + 1; g = x + 2\n> stats f + g\nx^2 + x + 3\nstats: comparisons 3, term products 0, peak heap entries 0, peak terms 4",
    },
];

pub fn time(ev: &mut Evaluator, statement: &Statement) -> Eval<()> {
    let started = ev.parsing_since.unwrap_or_else(Instant::now);
    ev.perform(statement)?;
    ev.emit(Content::Time(started.elapsed().as_secs_f64()))
}

pub fn stats(ev: &mut Evaluator, statement: &Statement) -> Eval<()> {
    let counting = Arc::new(ev.cx.budget.counting());
    let outer = std::mem::replace(&mut ev.cx.budget, counting.clone());
    let result = ev.perform(statement);
    outer.count(counting.counts());
    counting.methods().into_iter().for_each(|method| outer.name_method(method));
    ev.cx.budget = outer;
    result.and_then(|()| ev.emit(Content::Stats(counting.counts(), counting.methods())))
}
