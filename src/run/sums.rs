//! Sums, from two summands to millions.

use std::rc::Rc;

use super::packing::Packed;
use super::{Evaluator, lookup};
use crate::error::{At, Blame, Eval};
use crate::fault::Outcome;
use crate::meaning::{self, Meanings, Sense};
use crate::poly::{Poly, ReadMethod, Repr, Terms};
use crate::state::settings::Settings;
use crate::syntax::{Expr, ExprKind, PlainTerms, Span};
use crate::value::{Total, Value};

/// Up to this many recursive summands are added pairwise, by the recursive merge.
const SHORT_SUM: usize = 8;

/// A run takes all the declared variables into its frame only if there are this few.
const MAX_SHARED_VARIABLES: usize = 256;

pub fn sum(ev: &mut Evaluator, summands: &[Expr], span: Span) -> Eval<Value> {
    let most_merged = if ev.cx.repr == Repr::Distributed { 2 } else { SHORT_SUM };
    if summands.len() > most_merged
        || summands.iter().any(|summand| matches!(summand.kind, ExprKind::Plain(_)))
    {
        let cx = ev.cx.clone();
        let mut total = Total::of_any_shape(&cx);
        summands.iter().try_for_each(|summand| add_to(ev, &mut total, summand))?;
        return total.finish().at(span);
    }
    let mut sum = ev.value(&summands[0])?;
    for summand in &summands[1..] {
        let value = ev.value(summand)?;
        sum =
            sum.add(&value, &ev.cx).blame_among([summands[0].span, summand.span], span, &ev.cx)?;
    }
    Ok(sum)
}

/// What the names of a run of plain terms stand for; `None` if they are not all variables.
pub fn variables_of(ev: &mut Evaluator, run: &PlainTerms, span: Span) -> Eval<Option<Meanings>> {
    let is_general = ev.program.sense(&run.mark).is_some();
    let meanings = if is_general { None } else { meaning::read_plainly(&ev.names(), run, span) };
    meanings.iter().flat_map(|all| &all.vars).try_for_each(|var| lookup::meet(ev, var, span))?;
    Ok(meanings)
}

/// A run of plain terms as the grammar reads it. In a loop or a `def`, it is read only once.
pub fn in_general(ev: &mut Evaluator, run: &PlainTerms, span: Span) -> Eval<Rc<Expr>> {
    if let Some(Sense::Terms(sum)) = ev.program.sense(&run.mark) {
        return Ok(sum.clone());
    }
    let sum = Rc::new(meaning::parse_fully(&ev.names(), span)?);
    if (ev.around.in_loop || !ev.scope.is_outermost()) && ev.script.origin.reads == 0 {
        ev.settle(|program, names| program.settle_expr(&sum, names));
        ev.program.mark(&run.mark, Sense::Terms(sum.clone()));
    }
    Ok(sum)
}

/// A run that stands alone, as an item of a long list does.
pub fn plain(ev: &mut Evaluator, run: &PlainTerms, span: Span) -> Eval<Value> {
    let Some(meanings) = variables_of(ev, run, span)? else {
        return in_general(ev, run, span).and_then(|sum| ev.value(&sum));
    };
    let mut total = Total::new(&ev.cx);
    add_run(&mut total, run, &meanings, &ev.state.settings).and_then(|()| total.finish()).at(span)
}

pub fn add_to(ev: &mut Evaluator, total: &mut Total, summand: &Expr) -> Eval<()> {
    let span = summand.span;
    if let (ExprKind::Plain(run), false) = (&summand.kind, total.is_list()) {
        return match variables_of(ev, run, span)? {
            Some(meanings) => add_run(total, run, &meanings, &ev.state.settings).at(span),
            None => in_general(ev, run, span)?
                .summands()
                .iter()
                .try_for_each(|term| add_to(ev, total, term)),
        };
    }
    let value = ev.value(summand)?;
    ev.met_count.update(|met| met || matches!(value.plain(), Value::Count(_)));
    total.add(value).blame(span, &ev.cx)
}

fn add_run(
    total: &mut Total,
    run: &PlainTerms,
    meanings: &Meanings,
    settings: &Settings,
) -> Outcome<()> {
    let (cx, declared) = (total.cx, settings.declared());
    // Polynomials that share one list of variables need no repacking to be combined.
    let shares = declared.len() <= (2 * meanings.vars.len()).min(MAX_SHARED_VARIABLES);
    let shared = declared.iter().take_while(|_| shares).map(|name| settings.var(name));
    let frame = meanings.frame(run, shared.collect(), cx)?;
    let Packed { monomials, values, denominator } = meanings.pack(run, &frame, cx)?;
    let packing = frame.packing;
    let flat_cx = cx.in_repr(Repr::Distributed);
    let stored = |terms: Terms| {
        Poly::from_distributed(frame.holding(terms), &flat_cx)?.over(&denominator, &flat_cx)
    };
    if cx.methods.read == ReadMethod::Auto {
        return total.add_poly(stored(Terms::from_unsorted(packing, &monomials, values, cx)?)?);
    }
    let mut terms = monomials.chunks_exact(packing.words()).zip(values);
    terms.try_for_each(|(monomial, value)| {
        total.add_poly(stored(Terms::single(packing, monomial, cx.ring.reduce(value)))?)
    })
}
