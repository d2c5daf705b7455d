//! Power series at 0, and Padé's way back from them.

use super::Fraction;
use super::division::{euclid_until, over_field};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Univariate, Var};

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
    let reach = (length - 1).saturating_add(bottom.degree());
    let pair = [reversed(&top, reach, var, cx)?, reversed(&bottom, bottom.degree(), var, cx)?];
    let [quotient, _] = over_field(pair.map(Fraction::from).each_ref(), var, cx)?;
    let terms = Univariate::of(quotient.top(), var, cx)?;
    quotient.with_top(&reversed(&terms, length - 1, var, cx)?, cx).map(Some)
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
