//! Sums, from two summands to millions.

use std::sync::Arc;

use super::Evaluator;
use crate::fault::Outcome;
use crate::poly::distributed::Frame;
use crate::poly::gather::Gatherer;
use crate::poly::{Context, Poly, ReadMethod, Repr, Terms, Var};
use crate::ring::{Coeff, Int, Ring};
use crate::session::error::{At, Eval};
use crate::session::settings::Settings;
use crate::session::value::Value;
use crate::syntax::{Expr, ExprKind, Parser, PlainTerms, Span};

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

    fn add_poly(&mut self, poly: Poly) -> Outcome<()> {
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
        let cx = self.cx.clone();
        let most_merged = if cx.repr == Repr::Distributed { 2 } else { SHORT_SUM };
        if summands.len() > most_merged
            || summands.iter().any(|summand| matches!(summand.kind, ExprKind::Plain(_)))
        {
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
                        .add(&self.as_poly(&value, summand.span)?, &cx)
                        .at(span)?,
                ),
            };
        }
        Ok(sum)
    }

    pub fn add_to(&mut self, total: &mut Total, summand: &Expr) -> Eval<()> {
        let span = summand.span;
        if let ExprKind::Plain(run) = &summand.kind {
            return match self.plain_variables(run, span) {
                Some(vars) => add_run(total, run, &vars, &self.session.settings).at(span),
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
            return Ok(());
        }
        total.add_poly(self.as_poly(value, span)?).at(span)
    }

    /// The variable for each of a run's names; `None` if it needs the general path.
    pub fn plain_variables(&mut self, run: &PlainTerms, span: Span) -> Option<Vec<Var>> {
        let is_unit = |(_, denominator): &(usize, Int)| {
            Poly::integer(denominator.clone(), &self.cx).is_constant_unit(&self.cx)
        };
        if run.names.is_empty() || !run.denominators.iter().all(is_unit) {
            return None;
        }
        run.names
            .iter()
            .map(|name| self.plain_variable(name, Span::new(span.start, span.start)))
            .collect()
    }

    /// A run of plain terms as the grammar alone reads it.
    pub fn reparsed(&self, run: &Expr) -> Eval<Expr> {
        let callable = &|name: &str| self.session.callable(name);
        let parser =
            Parser { text: &self.source.text, callable, fast: false, budget: &self.cx.budget };
        Ok(parser.expressions(run.span)?.remove(0))
    }
}

fn add_run(total: &mut Total, run: &PlainTerms, vars: &[Var], settings: &Settings) -> Outcome<()> {
    let cx = total.cx;
    let mut frame_vars = vars.to_vec();
    // Polynomials that share one list of variables need no repacking to be combined.
    if settings.declared().len() <= (2 * vars.len()).min(MAX_SHARED_VARIABLES) {
        frame_vars.extend(settings.declared().iter().map(|name| settings.var(name)));
    }
    frame_vars.sort();
    frame_vars.dedup();
    let degree = run
        .monomials()
        .map(|powers| powers.iter().map(|&(_, exponent)| u64::from(exponent)).sum())
        .max();
    let frame = Frame::new(Arc::from(frame_vars), degree.unwrap_or(0), cx)?;
    let (packing, positions) = (frame.packing, frame.positions(vars));
    cx.budget.foresee(run.numerators.len() as f64 * Terms::bytes_per_term(&packing))?;
    let mut monomials = vec![0; run.numerators.len() * packing.words()];
    for (powers, monomial) in run.monomials().zip(monomials.chunks_exact_mut(packing.words())) {
        powers.iter().for_each(|&(name, exponent)| {
            packing.raise(monomial, positions[name as usize], exponent.into())
        });
    }

    let mut values: Vec<Coeff> = run.numerators.iter().cloned().map(Coeff::from).collect();
    let mut common = Int::ONE;
    if cx.ring == Ring::Rationals && !run.denominators.is_empty() {
        common = run
            .denominators
            .iter()
            .fold(common, |lcm, (_, d)| if lcm.exact_div(d).is_some() { lcm } else { lcm.lcm(d) });
        cx.budget.foresee(values.len() as f64 * common.bits() as f64 / 8.0)?;
        let mut denominators = run.denominators.iter().peekable();
        for (term, value) in values.iter_mut().enumerate() {
            *value *= &denominators
                .next_if(|(at, _)| *at == term)
                .map_or_else(|| common.clone(), |(_, d)| common.over(d))
                .into();
        }
    } else {
        for (term, denominator) in &run.denominators {
            values[*term] *= &cx.ring.inverse(&denominator.clone().into()).unwrap_or_default();
        }
    }

    let flat_cx = cx.in_repr(Repr::Distributed);
    let stored = |terms: Terms| {
        Poly::from_distributed(frame.holding(terms), &flat_cx)?.over(&common, &flat_cx)
    };
    if cx.methods.read == ReadMethod::Auto {
        return total.add_poly(stored(Terms::from_unsorted(packing, &monomials, values, cx)?)?);
    }
    let mut terms = monomials.chunks_exact(packing.words()).zip(values);
    terms.try_for_each(|(monomial, value)| {
        total.add_poly(stored(Terms::single(packing, monomial, cx.ring.reduce(value)))?)
    })
}
