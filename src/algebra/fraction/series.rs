//! Power series at 0, and Padé's way back from them.

use super::Fraction;
use super::division::{euclid_until, over_field};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Univariate, Var};

/// Over Z and Q, the most terms in a denominator for which its recurrence beats Newton's method.
const MAX_RECURRENCE: usize = 256;
const MAX_SCALED_RECURRENCE: usize = 12;

/// The terms below `var^length`; `None` if 0 is a pole. With its coefficients reversed, a series is the
/// quotient of a division, so it takes the denominator's recurrence or Newton's method, as that does.
pub fn series(f: &Fraction, var: &Var, length: u64, cx: &Context) -> Outcome<Option<Fraction>> {
    let (top, bottom) = (Univariate::of(f.top(), var, cx)?, Univariate::of(f.bottom(), var, cx)?);
    if bottom.coefficient(0).is_zero() {
        return Ok(None);
    }
    let (top, bottom) = (below(&top, length), below(&bottom, length.max(1)));
    let [.., (step, _), _] = bottom.terms() else {
        return Fraction::new(&top.to_poly(var, cx)?, &bottom.leading(), cx).map(Some);
    };
    cx.budget.foresee((length / step) as f64 * size_of::<Poly>() as f64)?;
    let (count, constant) = (bottom.terms().len(), bottom.coefficient(0));
    // The recurrence costs a product for each term below the line, and scales by the constant at every step.
    let is_unit = constant.constant_numerator().abs().is_one() && f.bottom().denominator().is_one();
    if cx.ring.is_ordered()
        && count > if is_unit { MAX_RECURRENCE } else { MAX_SCALED_RECURRENCE }
        && Poly::vars_of([f.top(), f.bottom()]).len() == 1
        && f.bottom().is_dense()
    {
        let field = &cx.in_ring(cx.ring.with_fractions());
        let found =
            by_newton([&top.to_poly(var, cx)?, &bottom.to_poly(var, cx)?], var, length, field)?;
        if cx.ring.has_fractions() || found.denominator().is_one() {
            return Ok(Some(found.into()));
        }
    }
    let reach = (length - 1).saturating_add(bottom.degree());
    let pair = [reversed(&top, reach, var, cx)?, reversed(&bottom, bottom.degree(), var, cx)?];
    let [quotient, _] = over_field(pair.map(Fraction::from).each_ref(), var, cx)?;
    let terms = Univariate::of(quotient.top(), var, cx)?;
    quotient.with_top(&reversed(&terms, length - 1, var, cx)?, cx).map(Some)
}

/// Over Q, in one variable. Each step doubles the terms of the reciprocal that are right.
fn by_newton([top, bottom]: [&Poly; 2], var: &Var, length: u64, cx: &Context) -> Outcome<Poly> {
    let cut = |f: &Poly, length: u64| {
        let mut values = f.numerator().to_integers(cx)?;
        values.truncate(length as usize);
        Poly::from_integers(values, var, cx)?.over(f.denominator(), cx)
    };
    let mut reciprocal = Poly::one(cx).known_quotient(&cut(bottom, 1)?, cx)?;
    for halvings in (0..length.next_power_of_two().ilog2()).rev() {
        let known = length.div_ceil(1 << halvings);
        let error =
            Poly::one(cx).sub(&cut(&cut(bottom, known)?.mul(&reciprocal, cx)?, known)?, cx)?;
        reciprocal = reciprocal.add(&cut(&reciprocal.mul(&error, cx)?, known)?, cx)?;
    }
    cut(&top.mul(&reciprocal, cx)?, length)
}

fn below(f: &Univariate, length: u64) -> Univariate {
    Univariate::new(f.terms().iter().filter(|(e, _)| *e < length).cloned().collect())
}

/// `var^degree * f(1/var)`.
fn reversed(f: &Univariate, degree: u64, var: &Var, cx: &Context) -> Outcome<Poly> {
    let terms = f.terms().iter().rev().map(|(e, c)| (degree - e, c.clone()));
    Univariate::new(terms.collect()).to_poly(var, cx)
}

/// The fraction of degrees at most `m` over `n` that has the terms of `series`, which are below
/// `var^(m + n + 1)`. A row of Euclid's table gives it, if there is one (von zur Gathen and Gerhard,
/// "Modern Computer Algebra", section 5.9).
pub fn pade(
    series: &Fraction,
    [m, n]: [u64; 2],
    var: &Var,
    cx: &Context,
) -> Outcome<Option<Fraction>> {
    let modulus = Poly::power_of(var, m.saturating_add(n).saturating_add(1), cx)?;
    let [top, _, bottom] = euclid_until([&modulus, series.top()], var, Some(m), cx)?;
    let has_pole = Univariate::of(&bottom, var, cx)?.coefficient(0).is_zero();
    (!has_pole).then(|| Fraction::new(&top, &bottom.mul(series.bottom(), cx)?, cx)).transpose()
}
