//! The division algorithm in several variables. The terms of the quotients and the remainder were
//! found in descending order, so they give back every step.

use crate::algebra::ideal;
use crate::algebra::verify::confirms;
use crate::display::Style;
use crate::display::sheet::{Block, Sheet, math, words};
use crate::fault::{Fault, Outcome};
use crate::poly::Poly;
use crate::ring::Coeff;

pub fn write(f: &Poly, divisors: &[Poly], order: &str, sheet: &mut Sheet) -> Outcome<()> {
    let cx = sheet.cx;
    let (quotients, remainder) = ideal::reduce(f, divisors, cx)?;
    sheet.heading(&format!("Divide `@f` by a list in {order} order"));
    sheet.define([("@f".to_string(), f)].into_iter().chain(numbered("@g", divisors)))?;
    sheet.say("The leading term is cancelled by the first divisor whose leading term divides it. If none does, it goes to the remainder `@r`.");
    let monomial = |term: &Poly| term.map_numerator(&|_| Coeff::ONE, cx);
    let (mut pending, mut current) = (quotients.clone(), f.clone());
    let mut rows = vec![(math("@f"), math(sheet.show(f)?))];
    while !current.is_zero() && !sheet.is_full() {
        let (top, mut chosen) = (current.leading_term(cx)?, None);
        for (at, (quotient, divisor)) in pending.iter().zip(divisors).enumerate() {
            let term = quotient.leading_term(cx)?;
            if !term.is_zero()
                && monomial(&term.mul(&divisor.leading_term(cx)?, cx)?)?
                    .equals(&monomial(&top)?, cx)?
            {
                chosen = Some((at, term));
            }
        }
        let (label, taken) = match chosen {
            Some((at, term)) => {
                pending[at] = pending[at].sub(&term, cx)?;
                (
                    format!("minus `{}*@g_{}`", sheet.factor(&term)?, at + 1),
                    term.mul(&divisors[at], cx)?,
                )
            }
            None => ("to `@r`".into(), top),
        };
        current = current.sub(&taken, cx)?;
        rows.push((words(Style::Faint, &label), math(sheet.show(&taken)?)));
        rows.push((words(Style::Faint, "leaves"), math(sheet.show(&current)?)));
    }
    let one = Poly::one(cx);
    let pairs: Vec<_> = quotients.iter().zip(divisors).chain([(&remainder, &one)]).collect();
    if !confirms(vec![f.clone()], &pairs, cx)? {
        return Err(Fault::Internal("the division did not verify"));
    }
    sheet.gap();
    sheet.push(Block::Rows(rows));
    sheet.conclude();
    sheet.define(numbered("@q", &quotients).chain([("@r".into(), &remainder)]))?;
    let products: String = (1..=divisors.len()).map(|at| format!("@q_{at}*@g_{at} + ")).collect();
    sheet.checked(&format!("@f = {products}@r"));
    Ok(())
}

pub(super) fn numbered<'a>(
    letter: &str,
    polys: &'a [Poly],
) -> impl Iterator<Item = (String, &'a Poly)> {
    (1..).zip(polys).map(move |(number, poly)| (format!("{letter}_{number}"), poly))
}
