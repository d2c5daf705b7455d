//! `compare`.

use super::effect::{Effect, apply, effect};
use crate::algebra::division::sequence as prs;
use crate::algebra::gcd;
use crate::budget::Budget;
use crate::display::output::named_counts;
use crate::display::table::{Align, table};
use crate::display::working::sequence;
use crate::display::{Style, grouped};
use crate::error::{At, Eval, refuse};
use crate::fault::{Fault, Outcome};
use crate::functions::{function, sequence_operands};
use crate::meaning::Topic;
use crate::poly::{Context, MulMethod, Repr, VerifyMethod};
use crate::run::Evaluator;
use crate::state::settings::{REPRS, SWITCHES, Settings, spelling};
use crate::syntax::{Action, Argument, Expr, ExprKind, Joint, Span, Statement};
use crate::value::Value;
use std::sync::Arc;
use std::time::Instant;

pub const TOPICS: &[Topic] = &[Topic {
    name: "compare",
    usage: "compare STATEMENT",
    meaning: "Runs the statement by every method and representation that applies, checks that they agree, and tabulates the costs.",
    example: "> compare (x + 1)*(x - 1)\nx^2 - 1\n...",
}];

fn compare_sequences(ev: &mut Evaluator, arguments: &[Argument], span: Span) -> Eval<()> {
    let call = &mut function("prs").prepare(ev, arguments, span)?;
    let (pair, var, _) = sequence_operands(call)?;
    let ((f, g, var), cx) = (call.without_denominators(pair, var)?, call.cx());
    let mut kinds = Vec::new();
    for (name, kind) in prs::Kind::NAMED.into_iter().rev() {
        if kind != prs::Kind::Primitive || cx.ring.has_gcds() {
            let started = Instant::now();
            let rows = gcd::remainder_sequence(&f, &g, &var, kind, cx).at(span)?;
            kinds.push((name, rows, started.elapsed().as_secs_f64()));
        }
    }
    let last = |rows: &[prs::Row]| rows.last().map(|row| (rows.len(), row.poly.degree()));
    if kinds.iter().any(|(_, rows, _)| last(rows) != last(&kinds[0].1)) {
        return Err(Fault::Internal("the sequences disagreed")).at(span);
    }
    let markup = sequence::comparison(&kinds);
    ev.text(markup)
}

pub fn compare(ev: &mut Evaluator, statement: &Statement) -> Eval<()> {
    match &statement.action {
        Action::Measured(inner, _) => refuse(
            inner.span,
            "`compare` already times and counts its statement",
            "leave this word out",
        ),
        Action::Show(expr) if let Some(arguments) = expr.as_call_of("prs") => {
            compare_sequences(ev, arguments, expr.span)
        }
        _ => compare_methods(ev, statement),
    }
}

fn compare_methods(ev: &mut Evaluator, statement: &Statement) -> Eval<()> {
    let span = statement.span;
    let expected = effect(ev, statement)?;
    let headings = ["representation", "method", "seconds"]
        .into_iter()
        .chain(named_counts(Default::default()).map(|(name, _)| name));
    let mut rows = vec![headings.map(String::from).collect::<Vec<_>>()];
    for (method, settings) in variations(&ev.state.settings, &statement.action) {
        let mut state = ev.state.clone();
        state.adopt(settings, &ev.cx.budget).at(span)?;
        let cx = state.settings.context(&ev.cx.budget);
        let mut attempt = |budget: &Arc<Budget>| {
            let mut fork = ev.fork(&mut state);
            fork.cx.budget = budget.clone();
            effect(&mut fork, statement)
        };
        // Counting takes time of its own, so it gets a separate run.
        let started = Instant::now();
        let other = attempt(&cx.budget)?;
        let (seconds, counting) =
            (started.elapsed().as_secs_f64(), Arc::new(ev.cx.budget.counting()));
        let same_scan = cx.methods.scan == ev.state.settings.methods.scan;
        if !agree(&expected, other, same_scan, &ev.cx.clone()).at(span)? {
            return Err(Fault::Internal("two methods disagreed")).at(span);
        }
        attempt(&counting)?;
        let figures = named_counts(counting.counts()).map(|(_, count)| grouped(count));
        rows.push(
            [spelling(REPRS, cx.repr).into(), method, format!("{seconds:.6}")]
                .into_iter()
                .chain(figures)
                .collect(),
        );
    }
    apply(ev, expected, span)?;
    let columns =
        [&[(Align::Left, Style::Plain); 2][..], &[(Align::Right, Style::Plain); 5]].concat();
    let mut out = table(&rows, &columns);
    out.line(Style::Good, "all results are equal");
    ev.text(out)
}

/// The settings to try, each with the `set` choices that mark it: every choice of each switch
/// that bears on the statement, and then the recursive representations' own arithmetic.
fn variations(current: &Settings, action: &Action) -> Vec<(String, Settings)> {
    let exprs: Vec<&Expr> = match action {
        Action::Show(expr) | Action::Assign { value: expr, .. } => vec![expr],
        Action::Verify { sides, certificate } => {
            sides.iter().chain(certificate.as_ref().map(|c| &c.combination)).collect()
        }
        Action::Hypothesis { sides, .. } | Action::Prove(sides) => sides.iter().collect(),
        _ => Vec::new(),
    };
    let has = |holds: &dyn Fn(&Expr) -> bool| exprs.iter().any(|expr| expr.find(holds).is_some());
    let calls =
        |expr: &Expr, names: &[&str]| names.iter().any(|name| expr.as_call_of(name).is_some());
    let is_long_sum = |expr: &Expr| {
        matches!(&expr.kind, ExprKind::Sum(parts) if parts.len() > 2)
            || calls(expr, &["sum", "read"])
    };
    let is_verify = matches!(action, Action::Verify { .. });
    let applies = |switch: &str| match switch {
        "verify" | "scan" => is_verify,
        "buckets" => {
            is_verify
                && has(
                    &|expr| matches!(&expr.kind, ExprKind::Product(parts) if parts.iter().any(|(_, part)| is_long_sum(part.bare()))),
                )
        }
        "mul" => {
            !is_verify
                && has(&|expr| {
                    matches!(
                        expr.kind,
                        ExprKind::Product(_) | ExprKind::Power(_) | ExprKind::Call { .. }
                    )
                })
        }
        "read" => !is_verify && has(&is_long_sum),
        "lead" => {
            let divides = |expr: &Expr| matches!(&expr.kind, ExprKind::Product(parts) if parts.iter().any(|(joint, part)| *joint == Joint::Over && !matches!(part.kind, ExprKind::Number { .. })));
            matches!(action, Action::Prove(_))
                || has(&|expr| divides(expr) || calls(expr, &["reduce", "groebner", "lift"]))
        }
        "groebner" => has(&|expr| calls(expr, &["groebner", "eliminate", "dim"])),
        _ => false,
    };
    let changed = |change: &dyn Fn(&mut Settings)| {
        let mut settings = current.clone();
        change(&mut settings);
        settings
    };
    let mut all = Vec::new();
    for switch in SWITCHES.iter().filter(|switch| applies(switch.name)) {
        for choice in switch.choices {
            let settings = changed(&|settings| {
                settings.repr = Repr::Distributed;
                (switch.set)(&mut settings.methods, choice);
            });
            all.push((format!("{} {choice}", switch.name), settings));
        }
    }
    if all.is_empty() {
        all.push((String::new(), changed(&|settings| settings.repr = Repr::Distributed)));
    }
    for repr in [Repr::RecursiveSparse, Repr::RecursiveDense] {
        if is_verify {
            all.push((
                "verify heap".into(),
                changed(&|settings| {
                    (settings.repr, settings.methods.verify) = (repr, VerifyMethod::Heap)
                }),
            ));
        }
        let own = changed(&|settings| {
            (settings.repr, settings.methods.verify, settings.methods.mul) =
                (repr, VerifyMethod::Expand, MulMethod::Heap)
        });
        all.push((
            if is_verify {
                "verify expand"
            } else if applies("mul") {
                "mul heap"
            } else {
                ""
            }
            .into(),
            own,
        ));
    }
    all
}

/// Whether two runs gave the same result. `expected` is laid out for `cx`.
fn agree(expected: &Effect, found: Effect, same_scan: bool, cx: &Context) -> Outcome<bool> {
    let same = |a: &Value, b: &Value| {
        Ok(a.equals(&b.map_polys(|poly| poly.stored_for(cx))?, cx)? == Some(true))
    };
    match (expected, found) {
        (Effect::Show(a), Effect::Show(b)) => same(a, &b),
        (Effect::Bind(a), Effect::Bind(b)) => {
            a.iter().zip(b).try_fold(true, |all, (a, b)| Ok(all && same(&a.1.value, &b.1.value)?))
        }
        (Effect::Verdict(a), Effect::Verdict(b)) => match (&a.witness, b.witness) {
            (Some(a), Some(b)) => Ok(!same_scan || same(a, &b)?),
            (a, b) => Ok(a.is_none() && b.is_none()),
        },
        _ => Ok(false),
    }
}
