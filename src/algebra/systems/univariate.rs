//! The solutions over Q as the roots of one polynomial (Rouillier, "Solving zero-dimensional systems
//! through the rational univariate representation").
//!
//! It is found modulo primes, and then proved. If f is square-free, and at each of its roots t the point
//! g(t)/f'(t) solves the equations and gives the linear form the value t, then these are deg f distinct
//! solutions. There can be no more than the dimension of the quotient, which is deg f.

use std::cmp::{Reverse, min_by_key};

use fastrand::Rng;

use crate::algebra::calculus::derivative;
use crate::algebra::factor::{factor, squarefree};
use crate::algebra::gcd::gcd;
use crate::algebra::ideal::{Quotient, fglm, groebner};
use crate::algebra::modular::fractions::{Image, Row, fractions};
use crate::algebra::substitute::substitute;
use crate::dense::{self, Field, Recurrence, Residues};
use crate::fault::{Fault, Outcome};
use crate::poly::{Arrange, Context, Poly, Var};
use crate::ring::WordModulus;

/// The answer has about as many digits as the square of the number of solutions.
const MAX_SOLUTIONS: usize = 1 << 13;
/// After this many forms have failed, repeated solutions are suspected.
const FORMS_BEFORE_RADICAL: u64 = 2;

pub struct Representation {
    pub var: Var,
    pub f: Poly,
    /// f'.
    pub denominator: Poly,
    /// For each variable of the equations, greatest first.
    pub numerators: Vec<Poly>,
}

/// Each solution is in exactly one. `basis` is that of the equations, in grevlex, and of dimension zero.
pub fn representations(
    equations: &[Poly],
    basis: &[Poly],
    cx: &Context,
) -> Outcome<Vec<Representation>> {
    let quotient = quotient_by(basis, cx)?;
    // Such an element is its variable's minimal polynomial, so its factors share out the solutions.
    for minimal in basis.iter().filter(|element| element.degree() > 1 && element.vars().len() == 1)
    {
        let parts = factor(minimal, cx)?.powers;
        if !matches!(parts[..], [(_, 1)]) {
            let branch = |(part, _): (Poly, i64)| {
                let with_part = |polys: &[Poly]| [polys, std::slice::from_ref(&part)].concat();
                representations(&with_part(equations), &groebner(&with_part(basis), cx)?, cx)
            };
            let branches = parts.into_iter().map(branch).collect::<Outcome<Vec<_>>>()?;
            return Ok(branches.into_iter().flatten().collect());
        }
    }
    representation(equations, quotient, cx).map(|whole| vec![whole])
}

fn representation(
    equations: &[Poly],
    mut quotient: Quotient,
    cx: &Context,
) -> Outcome<Representation> {
    let (mut primes, mut attempt) = (WordModulus::primes(), 0);
    loop {
        if attempt == FORMS_BEFORE_RADICAL {
            quotient = radical(quotient, cx)?;
        }
        // All but finitely many of these forms take distinct values at the solutions.
        let count = quotient.frame.vars.len() as u64;
        let weight = |v: u64| Poly::integer(attempt * attempt, cx).pow_u64(count - 1 - v, cx);
        let form = (0..count).map(weight).collect::<Outcome<Vec<_>>>()?;
        let image = |prime: &WordModulus| modulo(prime, &form, &quotient);
        let found = fractions(&mut primes, &cx.budget, image, |&separates, rows| {
            if !separates {
                return Ok(Some(None));
            }
            let found = Representation::of(rows, cx)?;
            Ok(found
                .solves([equations, &quotient.basis], &quotient.frame.vars, &form, cx)?
                .then_some(Some(found)))
        })?;
        if let Some(found) = found {
            return Ok(found);
        }
        attempt += 1;
    }
}

pub fn quotient_by(basis: &[Poly], cx: &Context) -> Outcome<Quotient> {
    Quotient::of(basis, MAX_SOLUTIONS, cx)?.ok_or(Fault::TooManySolutions(MAX_SOLUTIONS))
}

/// Seidenberg's lemma: an ideal with a square-free polynomial in each variable is radical.
fn radical(quotient: Quotient, cx: &Context) -> Outcome<Quotient> {
    let mut generators = quotient.basis.clone();
    for var in quotient.frame.vars.iter() {
        let minimal = fglm::basis(&quotient, std::slice::from_ref(var), cx)?.remove(0);
        let parts = squarefree(&minimal, cx)?.powers;
        if parts.iter().any(|(_, multiplicity)| *multiplicity > 1) {
            generators
                .push(Poly::product(&parts.into_iter().map(|(p, _)| p).collect::<Vec<_>>(), cx)?);
        }
    }
    if generators.len() == quotient.basis.len() {
        return Ok(quotient);
    }
    quotient_by(&groebner(&generators, cx)?, cx)
}

/// f and the numerators, with whether the form parts all the solutions. By Wiedemann's method: a random
/// linear map takes the powers of the form to a sequence whose recurrence is f.
fn modulo(prime: &WordModulus, form: &[Poly], quotient: &Quotient) -> Outcome<Option<Image<bool>>> {
    let (budget, size, mut actions) = (&quotient.cx.budget, quotient.dimension(), Vec::new());
    for (v, weight) in form.iter().enumerate().filter(|(_, weight)| !weight.is_zero()) {
        let Some(action) = quotient.action(v, prime)? else { return Ok(None) };
        actions.push((prime.reduce(&weight.constant_numerator()), action));
    }
    let Some(variables) = quotient.variables(prime)? else { return Ok(None) };
    let rng = &mut Rng::with_seed(prime.get());
    let mut map: Vec<u64> = (0..size).map(|_| prime.random(rng)).collect();
    // The sequences of 1, and of each variable, times the powers.
    let (mut recurrence, mut sequences) =
        (Recurrence::new(prime), vec![Vec::new(); 1 + variables.len()]);
    for step in 0..2 * size {
        budget.poll()?;
        recurrence.push(prime, map[0]);
        if step < size {
            let values = variables.iter().map(|vector| prime.dot(&map, vector));
            sequences
                .iter_mut()
                .zip([map[0]].into_iter().chain(values))
                .for_each(|(s, c)| s.push(c));
        }
        let mut next = vec![0; size];
        for (weight, action) in &actions {
            prime.add_multiple(&mut next, *weight, &action.pull_back(&map, prime));
        }
        map = next;
    }
    let f = recurrence.characteristic();
    if f.len() <= size || !dense::is_squarefree(prime, &f, budget)? {
        return Ok(Some(Image { shape: false, rows: Vec::new() }));
    }
    // Each sequence is the series at infinity of a polynomial over f, and a variable is a ratio of those.
    let top = |mut sequence: Vec<u64>| {
        sequence.reverse();
        dense::trim(prime, &mut sequence);
        Ok(dense::mul(prime, &sequence, &f, budget)?.into_iter().skip(size).collect::<Vec<_>>())
    };
    let mut tops = sequences.into_iter().map(top).collect::<Outcome<Vec<_>>>()?;
    let ([_, inverse, _], _) = dense::extended_gcd(prime, [tops.remove(0), f.clone()], budget)?;
    let residues = Residues::new(prime, f.clone(), budget)?;
    let (scale, mut rows) = (residues.mul(&inverse, &dense::derivative(prime, &f))?, vec![f]);
    for top in tops {
        let mut numerator = residues.mul(&top, &scale)?;
        numerator.resize(size, 0);
        rows.push(numerator);
    }
    Ok(Some(Image { shape: true, rows }))
}

impl Representation {
    fn of(rows: Vec<Row>, cx: &Context) -> Outcome<Representation> {
        let var = Var::fresh(0);
        let poly =
            |row: Row| Poly::from_integers(row.numerators, &var, cx)?.over(&row.denominator, cx);
        let mut numerators = rows.into_iter().map(poly).collect::<Outcome<Vec<_>>>()?;
        let f = numerators.remove(0);
        Ok(Representation { denominator: derivative(&f, &var, 1, cx)?, var, f, numerators })
    }

    /// The two `systems` have the same solutions, and the cheaper is checked.
    fn solves(
        &self,
        systems: [&[Poly]; 2],
        vars: &[Var],
        form: &[Poly],
        cx: &Context,
    ) -> Outcome<bool> {
        let vanishes = |value: Poly| Ok(value.exact_div(&self.f, cx)?.is_some());
        let t = Poly::power_of(&self.var, 1, cx)?;
        let minus_t = t.neg(cx)?;
        let pairs = form.iter().zip(&self.numerators).chain([(&minus_t, &self.denominator)]);
        if !gcd(&self.f, &self.denominator, cx)?.is_constant()
            || !vanishes(Poly::sum_of_products(&pairs.collect::<Vec<_>>(), cx)?)?
        {
            return Ok(false);
        }
        let mut point: Vec<_> = vars.iter().cloned().zip(self.numerators.iter().cloned()).collect();
        // A variable that is the form itself has just been shown to be t, which needs no denominator.
        let is_plain = form.iter().rev().skip(1).all(Poly::is_zero);
        let plain = point.last_mut().filter(|_| is_plain).map(|(var, value)| {
            *value = t;
            var.clone()
        });
        let degree =
            |term: &Poly| term.degree() - plain.as_ref().map_or(0, |var| term.degree_in(var));
        let by_degree = |equation: &Poly| {
            let mut terms = equation.terms(0..usize::MAX, cx)?;
            terms.arrange_by_key(|term| Reverse(degree(term)));
            Ok(terms)
        };
        let [first, second] =
            systems.map(|system| system.iter().map(by_degree).collect::<Outcome<Vec<_>>>());
        let cost = |system: &Vec<Vec<Poly>>| {
            system
                .iter()
                .flatten()
                .fold(0u64, |sum, term| sum.saturating_add(degree(term).saturating_pow(4)))
        };
        let holds = cx.budget.map(min_by_key(first?, second?, cost), true, |mut terms| {
            // The value times f' to the degree, by Horner's rule from the least degree up.
            let mut value = Poly::ZERO;
            for reached in 0..=terms.first().map_or(0, degree) {
                value = value.mul(&self.denominator, cx)?;
                while let Some(term) = terms.pop_if(|term| degree(term) == reached) {
                    value = value.add(&substitute(&term, &point, cx)?, cx)?;
                }
            }
            vanishes(value)
        })?;
        Ok(!holds.contains(&false))
    }
}
