//! Sums, from two summands to millions.

use super::Evaluator;
use super::plain::{Meanings, Packed};
use crate::error::{At, Blame, Eval};
use crate::fault::Outcome;
use crate::poly::{Poly, ReadMethod, Repr, Terms};
use crate::state::settings::Settings;
use crate::syntax::{Expr, ExprKind, PlainTerms, Span};
use crate::value::{Total, Value};

/// Up to this many recursive summands are added pairwise, by the recursive merge.
const SHORT_SUM: usize = 8;

/// A run takes all the declared variables into its frame only if there are this few.
const MAX_SHARED_VARIABLES: usize = 256;

impl Evaluator<'_> {
    pub(super) fn sum(&mut self, summands: &[Expr], span: Span) -> Eval<Value> {
        let most_merged = if self.cx.repr == Repr::Distributed { 2 } else { SHORT_SUM };
        if summands.len() > most_merged
            || summands.iter().any(|summand| matches!(summand.kind, ExprKind::Plain(_)))
        {
            let cx = self.cx.clone();
            let mut total = Total::new(&cx);
            summands.iter().try_for_each(|summand| self.add_to(&mut total, summand))?;
            return total.finish().at(span);
        }
        let mut sum = self.value(&summands[0])?;
        for summand in &summands[1..] {
            let value = self.value(summand)?;
            sum = sum.add(&value, &self.cx).blame_among(
                [summands[0].span, summand.span],
                span,
                &self.cx,
            )?;
        }
        Ok(sum)
    }

    /// A run that stands alone, as an item of a long list does.
    pub(super) fn plain(&mut self, run: &PlainTerms, expr: &Expr) -> Eval<Value> {
        let Some(meanings) = self.plain_meanings(run, expr.span) else {
            return self.reparsed(expr).and_then(|whole| self.value(&whole));
        };
        let mut total = Total::new(&self.cx);
        add_run(&mut total, run, &meanings, &self.state.settings)
            .and_then(|()| total.finish())
            .at(expr.span)
    }

    pub fn add_to(&mut self, total: &mut Total, summand: &Expr) -> Eval<()> {
        let span = summand.span;
        if let ExprKind::Plain(run) = &summand.kind {
            return match self.plain_meanings(run, span) {
                Some(meanings) => add_run(total, run, &meanings, &self.state.settings).at(span),
                None => self
                    .reparsed(summand)?
                    .summands()
                    .iter()
                    .try_for_each(|term| self.add_to(total, term)),
            };
        }
        let value = self.value(summand)?;
        self.add_value(total, value, span)
    }

    pub fn add_value(&self, total: &mut Total, value: Value, span: Span) -> Eval<()> {
        self.met_count.update(|met| met || matches!(value.plain(), Value::Count(_)));
        total.add(value).blame(span, &self.cx)
    }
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
