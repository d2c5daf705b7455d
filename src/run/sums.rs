//! Sums, from two summands to millions.

use super::Evaluator;
use super::plain::{Meanings, Packed};
use crate::error::{At, Eval};
use crate::fault::Outcome;
use crate::poly::gather::Gatherer;
use crate::poly::{Context, Poly, ReadMethod, Repr, Terms};
use crate::ring::Int;
use crate::state::settings::Settings;
use crate::syntax::{Expr, ExprKind, PlainTerms, Span};
use crate::value::Value;

/// Up to this many recursive summands are added pairwise, by the recursive merge.
const SHORT_SUM: usize = 8;

/// A run takes all the declared variables into its frame only if there are this few.
const MAX_SHARED_VARIABLES: usize = 256;

/// A running sum, which stays an integer for as long as its summands are.
pub struct Total<'a> {
    /// With whether it is a count.
    whole: Option<(Int, bool)>,
    gatherer: Gatherer<'a>,
    cx: &'a Context,
}

impl<'a> Total<'a> {
    pub fn new(cx: &'a Context) -> Self {
        Total { whole: Some((Int::ZERO, false)), gatherer: Gatherer::new(cx), cx }
    }

    pub fn add_poly(&mut self, poly: Poly) -> Outcome<()> {
        if let Some((integer, _)) = self.whole.take() {
            self.gatherer.add(Poly::integer(integer, self.cx))?;
        }
        self.gatherer.add(poly)
    }

    pub fn finish(self) -> Outcome<Value> {
        match self.whole {
            Some((integer, is_count)) => Ok(Value::from_whole(integer, is_count)),
            None => self.gatherer.finish().map(Value::Poly),
        }
    }

    /// The sum left as a geobucket's buckets.
    pub fn into_buckets(mut self) -> Outcome<Vec<Poly>> {
        self.add_poly(Poly::ZERO)?;
        self.gatherer.into_buckets()
    }
}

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
            sum = match sum.whole().zip(value.whole()) {
                Some(((a, a_counts), (b, b_counts))) => {
                    Value::from_whole(a + b, a_counts || b_counts)
                }
                None => Value::Poly(
                    self.as_poly(&sum, summands[0].span)?
                        .add(&self.as_poly(&value, summand.span)?, &self.cx)
                        .at(span)?,
                ),
            };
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
        self.add_value(total, &value, span)
    }

    pub fn add_value(&self, total: &mut Total, value: &Value, span: Span) -> Eval<()> {
        if let (Some((sum, counts)), Some((integer, is_count))) = (&mut total.whole, value.whole())
        {
            *sum += integer;
            *counts |= is_count;
            self.met_count.update(|met| met || is_count);
            return Ok(());
        }
        total.add_poly(self.as_poly(value, span)?).at(span)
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
