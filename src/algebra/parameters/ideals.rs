//! Ideals over the parameters. Where none occurs, each operation is the one in `ideal/`.

use super::basis::{Element, Reducer};
use super::parts::terms;
use crate::algebra::fraction::{Fraction, FractionSum};
use crate::algebra::ideal::{self, Lifted};
use crate::fault::{Fault, Outcome};
use crate::poly::{Collector, Context, Order, Poly};

/// In products of words: some hundredths of a second.
const HEAD_START_EFFORT: u64 = 1 << 21;

/// `None` if any has a parameter.
fn without_parameters<'a>(all: impl IntoIterator<Item = &'a Fraction>) -> Option<Vec<Poly>> {
    all.into_iter().map(|f| f.as_poly().filter(|f| !f.has_parameters()).cloned()).collect()
}

fn fractions(polys: Vec<Poly>) -> Vec<Fraction> {
    polys.into_iter().map(Fraction::from).collect()
}

pub fn groebner(generators: &[Fraction], cx: &Context) -> Outcome<Vec<Fraction>> {
    if let Some(polys) = without_parameters(generators) {
        return ideal::groebner(&polys, cx).map(fractions);
    }
    let collector = &Collector::over_parameters(generators.iter().map(Fraction::top), cx);
    let reducer = Reducer { collector, cx };
    let start = head_start(generators, cx)?;
    let elements = reducer.generators(start.as_deref().unwrap_or(generators), false)?;
    reducer.basis(elements)?.iter().map(|f| reducer.monic(f)).collect()
}

/// A lex basis with the parameters as the least variables, if one comes quickly. It is a basis over them
/// too, and spares the swelling of coefficients on the way there.
fn head_start(generators: &[Fraction], cx: &Context) -> Outcome<Option<Vec<Fraction>>> {
    if cx.order != Order::Lex {
        return Ok(None);
    }
    let tops: Vec<Poly> = generators.iter().map(|f| f.top().clone()).collect();
    Ok(ideal::by_buchberger(&tops, HEAD_START_EFFORT, cx)?.map(fractions))
}

/// The reduced basis over the parameters, from one that `operation` finds with them as variables. That
/// serves for elimination, and for all that is built on it, since it commutes with taking fractions.
pub fn as_variables(
    ideals: [&[Fraction]; 2],
    cx: &Context,
    operation: impl FnOnce(&[Poly], &[Poly]) -> Outcome<Vec<Poly>>,
) -> Outcome<Vec<Fraction>> {
    let [left, right] = ideals.map(|all| all.iter().map(|f| f.top().clone()).collect::<Vec<_>>());
    let found = fractions(operation(&left, &right)?);
    if without_parameters(&found).is_some() { Ok(found) } else { groebner(&found, cx) }
}

/// Those of the reduced basis, over a field.
pub fn leading_monomials(generators: &[Fraction], cx: &Context) -> Outcome<Vec<Poly>> {
    cx.ring.require_field()?;
    groebner(generators, cx)?.iter().map(|f| Ok(terms(f, 0..1, cx)?.remove(0).1)).collect()
}

/// In a ring of `variables` true variables; `None` for the unit ideal.
pub fn dimension(
    generators: &[Fraction],
    variables: usize,
    cx: &Context,
) -> Outcome<Option<usize>> {
    if let Some(polys) = without_parameters(generators) {
        return ideal::dimension::dimension(&polys, variables, cx);
    }
    let collector =
        &Collector::new(Poly::true_vars_of(generators.iter().map(Fraction::top)), Order::Grevlex);
    let reducer = Reducer { collector, cx };
    let basis = reducer.basis(reducer.generators(generators, false)?)?;
    let leads = basis.iter().map(|f| collector.monomial(&f.terms[0].0, cx));
    ideal::dimension::of_basis(&leads.collect::<Outcome<Vec<_>>>()?, variables, cx)
}

/// `(quotients, r)` with `f = dot(quotients, divisors) + r`, taking the first divisor that fits.
pub fn reduce(
    f: &Fraction,
    divisors: &[Fraction],
    cx: &Context,
) -> Outcome<(Vec<Fraction>, Fraction)> {
    if let Some(polys) = without_parameters([f].into_iter().chain(divisors)) {
        let (quotients, remainder) = ideal::reduce(&polys[0], &polys[1..], cx)?;
        return Ok((fractions(quotients), remainder.into()));
    }
    let collector = &Collector::over_parameters(divisors.iter().chain([f]).map(Fraction::top), cx);
    divided(f, divisors, &Reducer { collector, cx }, Ok)
}

/// Cofactors that put `f` in the ideal; or else its normal form in grevlex.
pub fn lift(
    f: &Fraction,
    generators: &[Fraction],
    cx: &Context,
) -> Outcome<Result<Vec<Fraction>, Fraction>> {
    if let Some(polys) = without_parameters([f].into_iter().chain(generators)) {
        return Ok(match ideal::lift(&polys[0], &polys[1..], cx)? {
            Lifted::Cofactors(cofactors) => Ok(fractions(cofactors)),
            Lifted::NormalForm(rest) => Err(rest.into()),
        });
    }
    let vars = Poly::true_vars_of(generators.iter().chain([f]).map(Fraction::top));
    let reducer = &Reducer { collector: &Collector::new(vars, Order::Grevlex), cx };
    let (cofactors, rest) = divided(f, generators, reducer, |all| reducer.basis(all))?;
    if !rest.is_zero() {
        return Ok(Err(rest));
    }
    let products = cofactors.iter().zip(generators).map(|(c, g)| c.mul(g, cx));
    let holds = FractionSum::of(products, cx)?.equals(f, cx)?;
    holds.then_some(Ok(cofactors)).ok_or(Fault::Internal("the cofactors found did not verify"))
}

/// Divides `f` by what `prepare` makes of the generators, and gives cofactors of the generators.
fn divided(
    f: &Fraction,
    generators: &[Fraction],
    reducer: &Reducer,
    prepare: impl FnOnce(Vec<Element>) -> Outcome<Vec<Element>>,
) -> Outcome<(Vec<Fraction>, Fraction)> {
    let cx = reducer.cx;
    // With f as one more generator, its cofactor is what the remainder has been scaled by.
    let mut elements = reducer.generators(&[generators, std::slice::from_ref(f)].concat(), true)?;
    let dividend = elements.remove(generators.len());
    let mut rest = reducer.remainder(dividend, &prepare(elements)?.iter().collect::<Vec<_>>())?;
    let scale = rest.cofactors.remove(generators.len());
    let quotients = rest.cofactors.iter().map(|c| c.div(&scale, cx)?.neg(cx));
    let remainder = Fraction::from(reducer.collector.join(&rest.terms, cx)?).div(&scale, cx)?;
    Ok((quotients.collect::<Outcome<_>>()?, remainder))
}

pub fn s_polynomial(f: &Fraction, g: &Fraction, cx: &Context) -> Outcome<Fraction> {
    if let Some(polys) = without_parameters([f, g]) {
        return ideal::s_polynomial(&polys[0], &polys[1], cx).map(Fraction::from);
    }
    let Some(((a, m), (b, n))) = terms(f, 0..1, cx)?.pop().zip(terms(g, 0..1, cx)?.pop()) else {
        return Ok(Poly::ZERO.into());
    };
    let shifts = Fraction::new(&n, &m, cx)?;
    let left = f.div(&a, cx)?.mul(&shifts.top().clone().into(), cx)?;
    left.sub(&g.div(&b, cx)?.mul(&shifts.bottom().clone().into(), cx)?, cx)
}
