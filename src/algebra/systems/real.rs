//! The real solutions of a system over Q, exact where a coordinate is rational or quadratic.

use std::cmp::Ordering;

use super::univariate::representations;
use crate::algebra::division::{Kind, Problem};
use crate::algebra::factor::factor;
use crate::algebra::modular::fractions::{Image, fractions};
use crate::algebra::real::{self, Exact, Number, ORDERING_DIGITS, Ratio};
use crate::dense::{Field, Residues, Span};
use crate::fault::Outcome;
use crate::poly::{Arrange, Context, Poly, Var};
use crate::ring::{Int, WordModulus};

const MAX_LOW_DEGREE: u64 = 16;

/// The distinct ones, least first, and how many others there are. `basis` is that of the equations, in
/// grevlex, and of dimension zero in `unknowns`.
pub fn solutions(
    equations: &[Poly],
    basis: &[Poly],
    unknowns: &[Var],
    digits: u64,
    cx: &Context,
) -> Outcome<(Vec<Vec<Number>>, u64)> {
    let (branches, vars) = (representations(equations, basis, cx)?, Poly::vars_of(basis));
    let (count, mut parts) = (branches.iter().map(|all| all.f.degree()).sum::<u64>(), Vec::new());
    for all in &branches {
        parts.extend(factor(&all.f, cx)?.powers.into_iter().map(|(part, _)| (all, part)));
    }
    let places = unknowns.iter().filter_map(|unknown| vars.binary_search(unknown).ok());
    // Each number comes with a rational that orders it.
    let mut found: Vec<Vec<(Number, Poly)>> = Vec::new();
    for (all, part) in parts {
        let roots = real::roots(&part, &all.var, cx)?;
        let numerators = places.clone().map(|at| &all.numerators[at]).filter(|_| !roots.is_empty());
        // Modulo a low factor, the polynomials become far shorter.
        let shortened = |poly: &Poly| match part.degree() <= MAX_LOW_DEGREE {
            true => {
                let problem =
                    Problem { f: poly, g: &part, var: &all.var, kind: Kind::Ordinary, cx };
                problem.over_field(false).map(|division| division.remainder)
            }
            false => Ok(poly.clone()),
        };
        let bottom = shortened(&all.denominator)?;
        let coordinates =
            numerators.map(|top| Coordinate::of([&shortened(top)?, &bottom], &part, cx));
        let coordinates = coordinates.collect::<Outcome<Vec<_>>>()?;
        found.extend(cx.budget.map(roots, part.degree() > 8, |mut root| {
            coordinates.iter().map(|coordinate| coordinate.at(&mut root, digits, cx)).collect()
        })?);
        cx.budget.report("solutions", found.len() as u64, count);
    }
    let not_real = count - found.len() as u64;
    found.arrange_by(|a, b| {
        let mut orders = a.iter().zip(b).map(|((_, a), (_, b))| a.compare_numbers(b, cx));
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    });
    let numbers =
        |point: Vec<(Number, Poly)>| point.into_iter().map(|(number, _)| number).collect();
    Ok((found.into_iter().map(numbers).collect(), not_real))
}

/// One unknown, at the roots of one irreducible factor.
enum Coordinate {
    Rational(Poly),
    /// With its two values, least first, and a ratio that is negative at the lesser.
    Quadratic(Ratio, Box<[Exact; 2]>, Ratio),
    Higher(Ratio),
}

impl Coordinate {
    fn of([top, bottom]: [&Poly; 2], part: &Poly, cx: &Context) -> Outcome<Coordinate> {
        let (ratio, number) = (Ratio::of(top, bottom, cx)?, |n: &Int| Poly::integer(n.clone(), cx));
        Ok(match &low_relation([top, bottom], part, cx)?[..] {
            [b, a] => Coordinate::Rational(number(&-b).over(a, cx)?),
            [c, b, a] => {
                let pairs = [(&number(&a.shifted_up(1)), top), (&number(b), bottom)];
                let side = Ratio::of(&Poly::sum_of_products(&pairs, cx)?, bottom, cx)?;
                Coordinate::Quadratic(ratio, Exact::surds([a, b, c], &cx.budget)?.into(), side)
            }
            _ => Coordinate::Higher(ratio),
        })
    }

    fn at(&self, root: &mut real::Root, digits: u64, cx: &Context) -> Outcome<(Number, Poly)> {
        let (ratio, exact) = match self {
            Coordinate::Rational(value) => {
                let exact =
                    Exact::rational(value.constant_numerator(), value.denominator().clone());
                return Ok((exact.into(), value.clone()));
            }
            Coordinate::Quadratic(ratio, values, side) => {
                let is_lesser = side.rounded_at(root, [1], &cx.budget)?[0].is_negative();
                (ratio, Some(values[usize::from(!is_lesser)].clone()))
            }
            Coordinate::Higher(ratio) => (ratio, None),
        };
        let [key, decimal] = ratio.rounded_at(root, [ORDERING_DIGITS, digits], &cx.budget)?;
        Ok((Number { exact, decimal: Some(decimal), imaginary: None }, key.value(cx)?))
    }
}

/// The minimal polynomial of `top / bottom` modulo `part`, from the constant up, if its degree is 1 or 2.
/// Powers that are independent modulo a prime are independent over Q.
fn low_relation([top, bottom]: [&Poly; 2], part: &Poly, cx: &Context) -> Outcome<Vec<Int>> {
    let (size, budget) = (part.degree() as usize, &cx.budget);
    let scale = top.denominator().lcm(bottom.denominator());
    let (top, bottom) = (&top.numerator_for(&scale, cx)?, &bottom.numerator_for(&scale, cx)?);
    let pairs = [(bottom, bottom), (bottom, top), (top, top)];
    let image = |prime: &WordModulus| {
        let modulus = part.to_dense(prime, cx)?;
        if modulus.len() <= size {
            return Ok(None);
        }
        let (residues, mut span) =
            (Residues::new(prime, modulus, budget)?, Span::new(prime, size, budget)?);
        for (a, b) in pairs {
            let reduced = |poly: &Poly| residues.reduce(poly.to_dense(prime, cx)?);
            let mut vector = residues.mul(&reduced(a)?, &reduced(b)?)?;
            vector.resize(size, 0);
            if let Some(relation) = span.include(vector)? {
                let values: Vec<_> =
                    relation.iter().map(|c| Field::neg(prime, c)).chain([1]).collect();
                return Ok(
                    (values.len() > 1).then(|| Image { shape: values.len(), rows: vec![values] })
                );
            }
        }
        Ok(Some(Image { shape: 0, rows: vec![Vec::new()] }))
    };
    fractions(WordModulus::primes(), budget, image, |_, mut rows| {
        let (values, mut sum) = (rows.remove(0).numerators, Poly::ZERO);
        for (value, (a, b)) in values.iter().zip(pairs) {
            sum = sum.add(&a.mul(b, cx)?.numerator_times(&value.clone().into(), cx)?, cx)?;
        }
        Ok(sum.exact_div(part, cx)?.map(|_| values))
    })
}
