//! What the exponents of a polynomial show, and changes to them alone.

use rustc_hash::FxHashMap;

use super::powers::Powers;
use crate::dense::{Field, with_field};
use crate::fault::{Fault, Outcome};
use crate::poly::distributed::Frame;
use crate::poly::monomial::checked_degree;
use crate::poly::{Arrange, Context, Poly, Terms, Var};

/// Every general method is dense in each variable, and at least quadratic.
pub const MAX_DEGREE: u64 = 100_000;

/// Refuses a degree too high for dense work.
pub fn require_modest(var: &Var, degree: u64) -> Outcome<()> {
    let refusal = || Fault::DegreeTooHigh { var: var.name().into(), degree, limit: MAX_DEGREE };
    if degree > MAX_DEGREE { Err(refusal()) } else { Ok(()) }
}

/// Of one variable that occurs.
pub struct Spread {
    pub var: Var,
    pub least: u64,
    pub greatest: u64,
    /// The gcd of its exponents.
    pub stride: u64,
}

pub fn spreads(f: &Poly, cx: &Context) -> Outcome<Vec<Spread>> {
    let flat = f.flat(cx)?;
    let spread = |(at, var): (usize, &Var)| {
        let mut spread = Spread { var: var.clone(), least: u64::MAX, greatest: 0, stride: 0 };
        for (monomial, _) in flat.terms().iter() {
            let exponent = flat.terms().packing().exponent(monomial, at);
            (spread.least, spread.greatest) =
                (spread.least.min(exponent), spread.greatest.max(exponent));
            if spread.stride != 1 {
                spread.stride = num_integer::gcd(spread.stride, exponent);
            }
        }
        spread
    };
    Ok(flat.vars().iter().enumerate().map(spread).filter(|spread| spread.greatest > 0).collect())
}

/// The one of least degree whose derivative is not zero. There must be no p-th root.
pub fn main_variable<'a>(spreads: &'a [Spread], cx: &Context) -> &'a Spread {
    let varying = spreads.iter().filter(|spread| !Poly::integer(spread.stride, cx).is_zero());
    varying.min_by_key(|spread| spread.greatest).expect("some exponent is no multiple of p")
}

/// The variables whose coefficients could have a common factor, since none of those is a single term. No
/// variable divides `f`.
pub fn may_have_content(f: &Poly, cx: &Context) -> Outcome<Vec<Var>> {
    let flat = f.flat(cx)?;
    let has_no_lone_term = |&(at, var): &(usize, &Var)| {
        let mut counts = FxHashMap::<u64, usize>::default();
        for (monomial, _) in flat.terms().iter() {
            *counts.entry(flat.terms().packing().exponent(monomial, at)).or_default() += 1;
        }
        f.degree_in(var) > 0 && counts.values().all(|&count| count > 1)
    };
    let mut vars: Vec<Var> = flat
        .vars()
        .iter()
        .enumerate()
        .filter(has_no_lone_term)
        .map(|(_, var)| var.clone())
        .collect();
    vars.arrange_by_key(|var| f.degree_in(var));
    Ok(vars)
}

/// The variables that divide `f`, and what is left.
pub fn without_monomial(f: &Poly, cx: &Context) -> Outcome<(Powers, Poly)> {
    let (mut powers, mut rest) = (Vec::new(), f.clone());
    for Spread { var, least, .. } in spreads(f, cx)?.into_iter().filter(|spread| spread.least > 0) {
        rest = with_exponent(&rest, &var, |exponent, _| exponent - least, cx)?;
        powers.push((Poly::power_of(&var, 1, cx)?, least));
    }
    Ok((powers, rest))
}

/// Over a finite field, the p-th root and p, if every exponent is a multiple of p. `f` is not constant.
pub fn frobenius_root(f: &Poly, spreads: &[Spread], cx: &Context) -> Outcome<Option<(Poly, u64)>> {
    let p = cx.ring.modulus().and_then(|p| p.to_u64());
    let Some(p) = p.filter(|p| spreads.iter().all(|spread| spread.stride % p == 0)) else {
        return Ok(None);
    };
    let lowered =
        |f: Poly, spread: &Spread| with_exponent(&f, &spread.var, |exponent, _| exponent / p, cx);
    let flat = f.flat(cx)?;
    let mut terms = Terms::with_capacity(*flat.terms().packing(), f.term_count(), &cx.budget)?;
    with_field!(cx.ring, |field| for (monomial, value) in flat.terms().iter() {
        // In GF(p^k), raising k times to the power p changes nothing.
        let raised = |power, _| cx.budget.poll().map(|()| Field::pow(field, &power, p));
        let root = (1..cx.ring.degree()).try_fold(field.image_of(value), raised)?;
        terms.push(monomial.iter().copied(), field.preimage(&root).unwrap_or_default());
    });
    let rooted = Poly::from_distributed(flat.frame().holding(terms), cx)?;
    Ok(Some((spreads.iter().try_fold(rooted, lowered)?, p)))
}

pub fn is_homogeneous(f: &Poly, cx: &Context) -> Outcome<bool> {
    let flat = f.flat(cx)?;
    Ok(flat
        .terms()
        .iter()
        .all(|(monomial, _)| flat.terms().packing().degree(monomial) == f.degree()))
}

/// In each term, `var` gets `change(its exponent, the total degree)`.
pub fn with_exponent(
    f: &Poly,
    var: &Var,
    change: impl Fn(u64, u64) -> u64,
    cx: &Context,
) -> Outcome<Poly> {
    let flat = f.flat(cx)?;
    let wide = Frame::covering([flat.vars(), &[var.clone()].into()], f.degree(), cx)?;
    let at = wide.positions(std::slice::from_ref(var))[0];
    let (terms, mut changed, mut degree) = (flat.in_frame(&wide, cx)?, Vec::new(), 0);
    for (monomial, value) in terms.iter() {
        let mut exponents = wide.packing.exponents(monomial);
        exponents[at] = change(exponents[at], wide.packing.degree(monomial));
        degree = degree.max(checked_degree(exponents.iter().map(|&e| u128::from(e)).sum())?);
        changed.push((exponents, value.clone()));
    }
    Poly::from_exponents(&Frame::new(wide.vars.clone(), degree, cx)?, changed, cx)?
        .ok_or(Fault::DegreeOverflow)
}
