//! Simultaneous substitution of fractions in a fraction.

use super::Fraction;
use crate::algebra::substitute::substitute;
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Univariate, Var};

/// `None` at a pole. To put p/q for x, both parts are made homogeneous in x and a new variable,
/// which get p and q. So only one gcd is taken, at the end.
pub fn substituted(
    f: &Fraction,
    by: &[(Var, Fraction)],
    cx: &Context,
) -> Outcome<Option<Fraction>> {
    let (mut top, mut bottom, mut values) = (f.top().clone(), f.bottom().clone(), Vec::new());
    for (var, value) in by {
        values.push((var.clone(), value.top().clone()));
        if value.as_poly().is_none() {
            let (partner, degree) =
                (Var::fresh(values.len()), top.degree_in(var).max(bottom.degree_in(var)));
            top = homogeneous(&top, [var, &partner], degree, cx)?;
            bottom = homogeneous(&bottom, [var, &partner], degree, cx)?;
            values.push((partner, value.bottom().clone()));
        }
    }
    let top = substitute(&top, &values, cx)?;
    if bottom.is_one() {
        return Ok(Some(top.into()));
    }
    let bottom = substitute(&bottom, &values, cx)?;
    (!bottom.is_zero()).then(|| Fraction::new(&top, &bottom, cx)).transpose()
}

fn homogeneous(f: &Poly, [var, partner]: [&Var; 2], degree: u64, cx: &Context) -> Outcome<Poly> {
    let filled =
        |(e, c): &(u64, Poly)| Ok((*e, c.mul(&Poly::power_of(partner, degree - e, cx)?, cx)?));
    let terms = Univariate::of(f, var, cx)?.terms().iter().map(filled).collect::<Outcome<_>>()?;
    Univariate::new(terms).to_poly(var, cx)
}
