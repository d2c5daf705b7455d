//! Sums and products of many values, which arrive one at a time.

use super::{Fit, Value};
use crate::algebra::balanced::Tree;
use crate::algebra::fraction::{Fraction, FractionSum};
use crate::fault::Outcome;
use crate::poly::gather::Gatherer;
use crate::poly::{Context, Poly};
use crate::ring::Int;

/// A running sum, which stays an integer for as long as its summands are.
pub struct Total<'a> {
    whole: Int,
    is_count: bool,
    /// Takes over from `whole` at the first polynomial.
    gatherer: Option<Gatherer<'a>>,
    fractions: FractionSum,
    /// The sum itself, if the first summand was a list.
    list: Option<Value>,
    may_start_list: bool,
    pub cx: &'a Context,
}

impl<'a> Total<'a> {
    pub fn new(cx: &'a Context) -> Self {
        Total {
            whole: Int::ZERO,
            is_count: false,
            gatherer: None,
            fractions: FractionSum::default(),
            list: None,
            may_start_list: false,
            cx,
        }
    }

    /// One whose summands may instead all be vectors or matrices.
    pub fn of_any_shape(cx: &'a Context) -> Self {
        Total { may_start_list: true, ..Total::new(cx) }
    }

    pub fn add(&mut self, summand: Value) -> Fit<()> {
        if let Some(list) = &mut self.list {
            *list = list.add(&summand, self.cx)?;
            return Ok(());
        }
        if std::mem::take(&mut self.may_start_list) && summand.depth() > 0 {
            self.list = Some(summand);
            return Ok(());
        }
        if let (None, Some((integer, is_count))) = (&self.gatherer, summand.whole()) {
            self.whole += integer;
            self.is_count |= is_count;
            return Ok(());
        }
        if let Some(fraction) = summand.as_fraction() {
            return Ok(self.fractions.add(fraction.clone(), self.cx)?);
        }
        let poly = if let Value::Poly(poly) = summand {
            poly
        } else {
            summand.operand(0, self.cx)?.into_owned()
        };
        Ok(self.add_poly(poly)?)
    }

    pub fn is_list(&self) -> bool {
        self.list.is_some()
    }

    /// The sum must be no list.
    pub fn add_poly(&mut self, poly: Poly) -> Outcome<()> {
        self.may_start_list = false;
        let integer = std::mem::replace(&mut self.whole, Int::ZERO);
        let gatherer = self.gatherer.get_or_insert_with(|| Gatherer::new(self.cx));
        if !integer.is_zero() {
            gatherer.add(Poly::integer(integer, self.cx))?;
        }
        gatherer.add(poly)
    }

    /// Removes the sum of the fractions, if there were any.
    pub fn take_fractions(&mut self) -> Outcome<Option<Fraction>> {
        let fractions = std::mem::take(&mut self.fractions);
        (!fractions.is_empty()).then(|| fractions.finish(self.cx)).transpose()
    }

    pub fn finish(mut self) -> Outcome<Value> {
        if let Some(list) = self.list {
            return Ok(list);
        }
        if let Some(fraction) = self.take_fractions()? {
            let cx = self.cx;
            let rest = self.finish()?.to_poly(cx).unwrap_or(Poly::ZERO);
            return fraction.add(&rest.into(), cx).map(Value::from);
        }
        match self.gatherer {
            Some(gatherer) => gatherer.finish().map(Value::Poly),
            None => Ok(Value::from_whole(self.whole, self.is_count)),
        }
    }

    /// The sum left as a geobucket's buckets. The fractions must have been taken.
    pub fn into_buckets(mut self) -> Outcome<Vec<Poly>> {
        self.add_poly(Poly::ZERO)?;
        self.gatherer.map_or(Ok(Vec::new()), Gatherer::into_buckets)
    }
}

/// A running product whose operands stay of like size.
#[derive(Default)]
pub struct Balanced(Tree<Value>);

impl Balanced {
    pub fn include(&mut self, factor: Value, cx: &Context) -> Fit<()> {
        cx.budget.poll()?;
        let last = if factor.whole().is_some() || factor.depth() > 0 {
            factor
        } else {
            factor.fraction_operand(0, cx)?.into()
        };
        self.0.push(last, |a, b| a.mul(b, cx))
    }

    pub fn finish(self, cx: &Context) -> Fit<Value> {
        self.0.finish(Value::Integer(Int::ONE), |a, b| a.mul(b, cx))
    }
}
