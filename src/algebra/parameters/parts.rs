//! The terms of a polynomial over the parameters.

use std::ops::Range;

use crate::algebra::fraction::Fraction;
use crate::fault::Outcome;
use crate::poly::{Collector, Context, Poly};

/// Those in `range`, counted from the greatest: each one's coefficient and monomial.
pub fn terms(f: &Fraction, range: Range<usize>, cx: &Context) -> Outcome<Vec<(Fraction, Poly)>> {
    let collector = Collector::over_parameters([f.top()], cx);
    let term = |(key, c): &(Vec<u64>, Poly)| Ok((f.with_top(c, cx)?, collector.monomial(key, cx)?));
    collector.split(f.top(), cx)?.iter().take(range.end).skip(range.start).map(term).collect()
}

/// The total degree in the true variables.
pub fn degree(f: &Poly, cx: &Context) -> Outcome<u64> {
    if !f.has_parameters() {
        return Ok(f.degree());
    }
    let collector = Collector::over_parameters([f], cx);
    Ok(collector
        .split(f, cx)?
        .iter()
        .map(|(key, _)| collector.packing.degree(key))
        .max()
        .unwrap_or(0))
}

/// `f` over its leading coefficient, if it has parameters; and otherwise as it is.
pub fn monic(f: Poly, cx: &Context) -> Outcome<Fraction> {
    match f.has_parameters() {
        true => Fraction::new(&f, &Collector::leading(&f, cx)?, cx),
        false => Ok(f.into()),
    }
}
