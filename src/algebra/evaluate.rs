//! Substitution of numbers, in one pass over terms that are sorted for Horner's rule.

use std::collections::hash_map::Entry;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::fault::Outcome;
use crate::poly::monomial::Packing;
use crate::poly::terms::pace;
use crate::poly::{Context, Order, Poly, Terms, Var};
use crate::ring::{Coeff, Int};

/// With fewer terms than this, the tables cost more than they save.
const MIN_TERMS: usize = 16;
/// Longer powers are better taken in halves than from a table.
const MAX_POWER_BITS: f64 = 4096.0;

/// `None` unless every replacement is a number; in several variables, one whose powers are few
/// and short.
pub fn at_numbers(
    poly: &Poly,
    replacements: &[(Var, Poly)],
    cx: &Context,
) -> Outcome<Option<Poly>> {
    if poly.term_count() < MIN_TERMS || replacements.iter().any(|(_, value)| !value.is_constant()) {
        return Ok(None);
    }
    let flat = poly.flat(cx)?;
    if let [var] = &flat.vars()[..]
        && let Some((_, value)) = replacements.iter().find(|(other, _)| other == var)
    {
        let parts =
            [value.as_constant().cloned().unwrap_or_default(), value.denominator().clone().into()];
        let mut halves = Halves { terms: flat.terms(), parts, powers: Default::default(), cx };
        let (sum, last) =
            (halves.sum(0..poly.term_count())?, halves.exponent(poly.term_count() - 1));
        let sum = Poly::constant(cx.ring.mul(&sum, halves.power(0, last)?));
        return sum
            .over(&(halves.power(1, flat.degree())?.integer() * poly.denominator()), cx)
            .map(Some);
    }
    let (mut denominator, mut tables, mut kept, mut replaced) =
        (poly.denominator().clone(), Vec::new(), Vec::new(), Vec::new());
    for (at, var) in flat.vars().iter().enumerate() {
        let Some((_, value)) = replacements.iter().find(|(other, _)| other == var) else {
            kept.push(at);
            continue;
        };
        let top = &value.as_constant().cloned().unwrap_or_default();
        let (bottom, degree) = (value.denominator(), flat.degree_in(var));
        let bits = if cx.ring.modulus().is_some() { 0.0 } else { top.log2().max(bottom.log2()) };
        let bits = bits + (top.parts().len() - 1) as f64;
        if degree > 4 * poly.term_count() as u64 || bits * degree as f64 > MAX_POWER_BITS {
            return Ok(None);
        }
        tables.push(powers(top, bottom, degree, cx)?);
        denominator *= &bottom.pow(degree);
        replaced.push(at);
    }
    let mut position = vec![0; flat.vars().len()];
    kept.iter().chain(&replaced).enumerate().for_each(|(new, &old)| position[old] = new);
    let packing = Packing::new(Order::Lex, position.len(), flat.degree());
    let horner = Horner {
        terms: flat.terms().resorted(packing, &position, cx)?,
        first: kept.len(),
        tables,
        cx,
    };

    let (frame, terms) = (flat.frame(), &horner.terms);
    let (mut monomials, mut values, mut start) = (Vec::new(), Vec::new(), 0);
    while start < terms.len() {
        let kept_part =
            |at: usize| (0..kept.len()).map(move |v| packing.exponent(terms.monomial(at), v));
        let end = (start..terms.len())
            .find(|&at| kept_part(at).ne(kept_part(start)))
            .unwrap_or(terms.len());
        let mut monomial = frame.packing.one();
        kept.iter()
            .zip(kept_part(start))
            .for_each(|(&v, e)| frame.packing.raise(&mut monomial, v, e));
        monomials.extend(monomial);
        values.push(horner.sum(start..end, 0)?);
        start = end;
    }
    let terms = Terms::from_unsorted(frame.packing, &monomials, values, cx)?;
    Poly::from_distributed(frame.holding(terms), cx)?.over(&denominator, cx).map(Some)
}

/// The powers of `top / bottom`, each over `bottom^degree`.
fn powers(top: &Coeff, bottom: &Int, degree: u64, cx: &Context) -> Outcome<Vec<Coeff>> {
    let mut table = vec![cx.ring.reduce(bottom.pow(degree).into())];
    for exponent in 0..degree as usize {
        pace(exponent, &table[exponent], &cx.budget)?;
        let next = cx.ring.mul(&table[exponent], top);
        table.push(if bottom.is_one() { next } else { next.over(bottom) });
    }
    Ok(table)
}

/// Horner's rule in one variable, on halves, which keeps long products balanced.
struct Halves<'a> {
    terms: &'a Terms,
    /// The number's numerator and denominator.
    parts: [Coeff; 2],
    powers: [FxHashMap<u64, Coeff>; 2],
    cx: &'a Context,
}

impl Halves<'_> {
    fn exponent(&self, at: usize) -> u64 {
        self.terms.packing().degree(self.terms.monomial(at))
    }

    fn power(&mut self, part: usize, exponent: u64) -> Outcome<&Coeff> {
        Ok(match self.powers[part].entry(exponent) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(slot) => slot.insert(self.cx.ring.pow(
                &self.parts[part],
                &exponent.into(),
                &self.cx.budget,
            )?),
        })
    }

    /// The numerator of these terms' value over their lowest power.
    fn sum(&mut self, Range { start, end }: Range<usize>) -> Outcome<Coeff> {
        if end - start == 1 {
            return Ok(self.terms.coefficients()[start].clone());
        }
        let middle = if end - start <= MIN_TERMS { end - 1 } else { start.midpoint(end) };
        let mut high = self.sum(start..middle)?;
        high *= self.power(0, self.exponent(middle - 1) - self.exponent(end - 1))?;
        pace(middle, &high, &self.cx.budget)?;
        if self.parts[1].is_one() && middle + 1 == end {
            return Ok(self.cx.ring.add(high, &self.terms.coefficients()[middle]));
        }
        let mut low = self.sum(middle..end)?;
        low *= self.power(1, self.exponent(start) - self.exponent(middle))?;
        Ok(self.cx.ring.add(high, &low))
    }
}

struct Horner<'a> {
    /// In lexicographic order, with the replaced variables from `first` on.
    terms: Terms,
    first: usize,
    tables: Vec<Vec<Coeff>>,
    cx: &'a Context,
}

impl Horner<'_> {
    /// Of terms that agree in the variables before `level`.
    fn sum(&self, chosen: Range<usize>, level: usize) -> Outcome<Coeff> {
        let (ring, packing) = (&self.cx.ring, self.terms.packing());
        let exponent = |at: usize, level: usize| {
            packing.exponent(self.terms.monomial(at), self.first + level) as usize
        };
        let times = |mut value: Coeff, at: usize, level: usize| {
            value *= &self.tables[level][exponent(at, level)];
            ring.reduce(value)
        };
        let (mut total, mut start) = (Coeff::ZERO, chosen.start);
        // Terms that agree down to some level need no recursion above it.
        let Some(parting) =
            (level..self.tables.len()).find(|&l| exponent(start, l) != exponent(chosen.end - 1, l))
        else {
            let value = self.terms.coefficients()[start].clone();
            pace(start, &value, &self.cx.budget)?;
            return Ok((level..self.tables.len()).fold(value, |value, l| times(value, start, l)));
        };
        while start < chosen.end {
            let end = (start..chosen.end)
                .find(|&at| exponent(at, parting) != exponent(start, parting))
                .unwrap_or(chosen.end);
            total = ring.add(times(self.sum(start..end, parting + 1)?, start, parting), &total);
            start = end;
        }
        Ok((level..parting).fold(total, |value, l| times(value, chosen.start, l)))
    }
}
